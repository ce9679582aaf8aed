"""Every file of a build, as bytes."""

import datetime
import io
import zipfile
from collections.abc import Callable, Mapping

from reportgen.analysis.results import Results
from reportgen.building.fingerprints import digest
from reportgen.building.options import Options
from reportgen.document.archival import Attachments
from reportgen.document.carried import describe
from reportgen.document.notebook import set_notebook
from reportgen.document.pdf import write_pdf
from reportgen.document.workbook import write_workbook
from reportgen.plain import to_json
from reportgen.project.loading import LoadedProject
from reportgen.stored.baseline import RESULTS_FILE
from reportgen.stored.manifest import MANIFEST_FILE


def present(
    loaded: LoadedProject,
    results: Results,
    date: datetime.date,
    options: Options,
    progress: Callable[[str], None],
) -> dict[str, bytes]:
    project, stored = loaded.project, to_json(results).encode()
    manifest, carried = describe(loaded, stored, date)

    def attachments(pages: list[str]) -> Attachments:
        listing = manifest.model_copy(update={"pages": pages}).model_dump_json(indent=2).encode()
        files = carried | {MANIFEST_FILE: listing}
        given = {file.attachment for file in manifest.given}
        return Attachments(files, frozenset(files.keys() - given), date)

    progress("drawing")
    notebook = set_notebook(project, results, date, manifest, options.package, options.jobs)
    progress("laying out pages")
    attach = attachments if project.document.embed_inputs else None
    files = {
        "notebook.pdf": write_pdf(notebook.for_pdf, notebook.resources, attach),
        "notebook.html": notebook.for_browser.encode(),
        RESULTS_FILE: stored,
        "worksheets.xlsx": write_workbook(project, results, date),
    }
    if notebook.briefing:
        progress("packaging")
        briefing = write_pdf(notebook.briefing, notebook.resources)
        files["package.zip"] = _zipped(files | {"briefing.pdf": briefing}, date)
    return files


def _zipped(files: Mapping[str, bytes], date: datetime.date) -> bytes:
    sums = "".join(f"{digest(content)}  {name}\n" for name, content in sorted(files.items()))
    year = min(max(date.year, 1980), 2107)  # all that a zip file can hold
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as package:
        for name, content in [*sorted(files.items()), ("SHA256SUMS", sums.encode())]:
            entry = zipfile.ZipInfo(name, (year, date.month, date.day, 0, 0, 0))
            entry.create_system, entry.external_attr = 3, 0o100644 << 16  # as on Unix, anywhere
            package.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return archive.getvalue()
