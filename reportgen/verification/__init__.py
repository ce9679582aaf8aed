"""Recomputes a notebook from what its PDF carries, and compares. The PDF is untrusted."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from reportgen.building.fingerprints import digest
from reportgen.errors import InputError
from reportgen.pipeline import compute
from reportgen.readers.notebook_pdf import NotebookPdf
from reportgen.stored.baseline import parse_results
from reportgen.stored.manifest import MANIFEST_FILE, Manifest
from reportgen.verification.printed import compare_print
from reportgen.verification.unpacking import load_carried, read_manifest
from reportgen.verification.values import compare_values


@dataclass
class Verification:
    """`differences` fail it. `caveats` say what could not be recomputed."""

    pages: int = 0
    differences: list[str] = field(default_factory=list)
    caveats: list[str] = field(default_factory=list)


def verify(path: Path, scratch: Path) -> Verification:
    """`scratch` is an empty folder, and the only place written to."""
    pdf = NotebookPdf(path)
    attachments = pdf.attachments()
    manifest = read_manifest(path, attachments)
    found = Verification(pdf.page_count)
    found.differences += _altered_files(manifest, attachments)
    found.differences += _altered_pages(manifest, pdf)
    if any(file.attachment not in attachments for file in manifest.carried):
        return found
    try:
        loaded = load_carried(manifest, attachments, scratch)
        results = compute(loaded)
        stored = parse_results(Path("results.json"), attachments[manifest.results.attachment])
        for differences, caveats in (
            compare_values(stored, results.to_dict(), manifest.made_here),
            compare_print(pdf, manifest, loaded, results),
        ):
            found.differences += differences
            found.caveats += caveats
    except InputError as error:
        cause = re.sub(re.escape(str(scratch)) + r"[\\/](?:\w+[\\/](?:d[\\/])*)?", "", str(error))
        found.differences.append(f"What the notebook carries cannot be used: {cause}")
    return found


def _altered_files(manifest: Manifest, attachments: dict[str, bytes]) -> Iterator[str]:
    for file in manifest.carried:
        if file.attachment not in attachments:
            yield f"{file.name} is listed in the manifest and missing from the PDF."
        elif digest(attachments[file.attachment]) != file.sha256:
            yield f"{file.name} does not have the hash that the manifest lists."
    for name in sorted(attachments.keys() - {file.attachment for file in manifest.carried}):
        if name != MANIFEST_FILE:
            yield f"{name} is attached and is not in the manifest."


def _altered_pages(manifest: Manifest, pdf: NotebookPdf) -> Iterator[str]:
    if pdf.page_count != len(manifest.pages):
        yield f"The PDF has {pdf.page_count} pages, and was built with {len(manifest.pages)}."
    for index, recorded in enumerate(manifest.pages[: pdf.page_count]):
        if pdf.page_digest(index) != recorded:
            yield f"Page {index + 1} is not drawn as it was when it was built."
        if marks := pdf.marks(index):
            yield f"Page {index + 1} has marks laid over it: {', '.join(sorted(set(marks)))}."
