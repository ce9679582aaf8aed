"""Recomputes a notebook from what its PDF carries, and compares. The PDF is untrusted."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from reportgen.analysis.results import Results
from reportgen.building.fingerprints import digest, program_digest
from reportgen.errors import InputError, refusal
from reportgen.project.loading import LoadedProject
from reportgen.readers.notebook_pdf import NotebookPdf
from reportgen.stored.baseline import RESULTS_FILE, parse_results
from reportgen.stored.corrections import METHOD_VERSION, corrections_after
from reportgen.stored.manifest import MANIFEST_FILE, Manifest
from reportgen.verification.corrected import Corrected, compute_without, find_corrected, method_of
from reportgen.verification.key_figures import check_earlier_pages
from reportgen.verification.printed import compare_print
from reportgen.verification.unpacking import load_carried, read_manifest
from reportgen.verification.values import (
    as_written,
    compare_values,
    keys_of_method,
    without_additions,
    worded_as,
)


@dataclass
class Verification:
    """`differences` fail it. `caveats` say what could not be recomputed.

    `corrected` is for an unaltered notebook of an earlier method.
    """

    pages: int = 0
    differences: list[str] = field(default_factory=list)
    caveats: list[str] = field(default_factory=list)
    corrected: Corrected | None = None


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
        stored = parse_results(Path(RESULTS_FILE), attachments[manifest.results.attachment])
        version = method_of(manifest.release) or stored.get("method_version")
        if type(version) is int and 1 <= version <= METHOD_VERSION:
            uncorrected = any(each.id == "readings" for each in corrections_after(version))
            loaded = load_carried(manifest, attachments, scratch, uncorrected)
            results = _recompute(found, pdf, manifest, loaded, stored, version)
            if version < METHOD_VERSION and not found.differences:
                _correct(found, loaded, results, manifest, attachments, scratch)
            return found
    except InputError as error:
        cause = _as_carried(error, scratch)
        found.differences.append(f"What the notebook carries cannot be used: {cause}")
        return found
    if type(version) is not int or version < 1:
        found.differences.append(f"{RESULTS_FILE} does not say which method made it.")
    elif not found.differences:
        raise refusal(
            path,
            f"was made by reportgen {manifest.release[:20]} with method {version}, and this "
            f"reportgen knows methods up to {METHOD_VERSION}. Upgrade it to verify this notebook.",
        )
    return found


def _recompute(
    found: Verification,
    pdf: NotebookPdf,
    manifest: Manifest,
    loaded: LoadedProject,
    stored: dict[str, Any],
    version: int,
) -> Results:
    later = corrections_after(version)
    results = compute_without(loaded, later)
    if (claimed := stored.get("method_version", 1)) != version:
        found.differences.append(
            f"{RESULTS_FILE} claims method {json.dumps(claimed)[:20]}, and reportgen "
            f"{manifest.release[:20]}, which made the notebook, has method {version}."
        )
    computed = as_written(results, version)
    due = worded_as(stored, computed) if later else computed
    if not later and manifest.program != program_digest():
        due = without_additions(computed, stored, keys_of_method(1))
    found.differences += compare_values(stored, due)
    differences, found.caveats = (
        check_earlier_pages(pdf, manifest, loaded.project, results)
        if later
        else compare_print(pdf, manifest, loaded, results)
    )
    found.differences += differences
    if due != computed:
        found.caveats.append(
            "This release describes in other words how its tables were read. Those words were not "
            "compared."
            if later
            else f"Another reportgen built this notebook, and its {RESULTS_FILE} lacks keys that "
            "this one writes."
        )
    return results


def _correct(
    found: Verification,
    loaded: LoadedProject,
    results: Results,
    manifest: Manifest,
    attachments: dict[str, bytes],
    scratch: Path,
) -> None:
    """Reads and computes by the present rules. What they refuse is no alteration."""
    reread, refusals = loaded, tuple[str, ...]()
    try:
        reread = load_carried(manifest, attachments, scratch)
    except InputError as error:
        refusals = tuple(_as_carried(problem, scratch) for problem in error.problems)
    try:
        found.corrected = replace(find_corrected(loaded, results, reread), refusals=refusals)
    except InputError as error:
        cause = error.problems[0].message
        found.caveats += [f"The present method refuses its inputs: {cause}", *refusals]


def _as_carried(problem: object, scratch: Path) -> str:
    return re.sub(re.escape(str(scratch)) + r"[\\/](?:\w+[\\/](?:d[\\/])*)?", "", str(problem))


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
