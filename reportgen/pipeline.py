"""The one way through: read and validate, compute, present."""

import contextlib
import datetime
import unicodedata
from collections.abc import Callable, Iterator, Set
from pathlib import Path

from reportgen.analysis.cautions import refuse_cautions
from reportgen.analysis.results import Results, analyse_project
from reportgen.building.fingerprints import digest
from reportgen.building.locations import output_name
from reportgen.building.options import Options, fixed_date
from reportgen.building.outputs import publish
from reportgen.building.record import RECORD_FILE, Record, conditions
from reportgen.document.fonts import MissingGlyphError
from reportgen.document.pdf import LayoutError, require_pango
from reportgen.errors import InputError, Problem, refusal
from reportgen.project.characters import problems_at
from reportgen.project.core.section import ConflictError
from reportgen.project.loading import LoadedProject, load_project

Progress = Callable[[str], None]


def build_project(
    path: Path, out: Path, options: Options, progress: Progress = lambda _stage: None
) -> tuple[Results, Record]:
    progress("reading")
    loaded = read(path, options)
    folder = _output_folder(loaded, out)
    date = _date(loaded)
    require_pango()

    progress("computing")
    results = compute(loaded)

    from reportgen.document.deliverables import present

    with placed(loaded):
        files = present(loaded, results, date, options, progress)
    record = _record(loaded, results, date, options, files)
    publish(folder, files | {RECORD_FILE: record.to_bytes()})
    return results, record


def read(path: Path, options: Options) -> LoadedProject:
    loaded = load_project(path, options.as_of, options.baseline)
    if options.strict:
        refuse_cautions(loaded.project, loaded.document.path)
    return loaded


def compute(loaded: LoadedProject) -> Results:
    baseline = loaded.baseline.results if loaded.baseline else None
    with placed(loaded):
        return analyse_project(loaded.project, baseline, loaded.not_started)


def rehearse_build(loaded: LoadedProject, results: Results, unprintable: Set[str]) -> None:
    """Refuses what presenting would. A MachineError comes last, and only for want of Pango."""
    from reportgen.document.rehearsal import rehearse, try_styles_and_pictures

    document = loaded.project.document
    with placed(loaded):
        notebook = rehearse(loaded, results, _date(loaded), unprintable)
        pictures = document.logo or any(piece.pictures for piece in document.prose)
        if pictures or document.stylesheet or document.templates:
            try_styles_and_pictures(notebook)


@contextlib.contextmanager
def placed(loaded: LoadedProject) -> Iterator[None]:
    """Gives a place in the project's files to the faults that only later stages can find."""
    try:
        yield
    except ConflictError as conflict:
        raise loaded.refusal(conflict) from None
    except MissingGlyphError as missing:
        code = f"U+{ord(missing.character):04X} {unicodedata.name(missing.character, '')}".strip()
        message = (
            f'no font has the character "{missing.character}" ({code}), in "{missing.around}". '
            "Add a font that has it under document.fonts."
        )
        unplaced = Problem(str(loaded.document.path), message)
        raise InputError(next(problems_at(loaded, missing.character, message), unplaced)) from None
    except LayoutError as error:
        document = loaded.project.document
        for key in ("stylesheet", "templates", "logo", "fonts", "prose"):
            if getattr(document, key):
                message = f"the pages cannot be set with the project's own style or prose: {error}"
                raise InputError(loaded.document.problem(("document", key), message)) from None
        raise


def _date(loaded: LoadedProject) -> datetime.date:
    return loaded.project.document.date or fixed_date() or datetime.date.today()


def _output_folder(loaded: LoadedProject, out: Path) -> Path:
    folder = out / output_name(loaded.document.path)
    if loaded.document.path.resolve().is_relative_to(folder.resolve()):
        raise refusal(folder, "holds the project itself. Give --out another folder.")
    return folder


def _record(
    loaded: LoadedProject,
    results: Results,
    date: datetime.date,
    options: Options,
    files: dict[str, bytes],
) -> Record:
    document, context = loaded.project.document, loaded.context
    contents = {loaded.document.path.name: loaded.content} | context.contents
    return Record(
        name=results.name,
        revision=document.revision,
        date=date.isoformat(),
        milestone=document.milestone,
        marking=document.marking,
        verdicts={each.id: each.verdict for each in results.requirements},
        has_own_date=document.date is not None,
        conditions=conditions(options, document.date is not None),
        inputs={name: digest(content) for name, content in contents.items()} | context.watched,
        outputs={name: digest(content) for name, content in files.items()},
        cautions=list(map(str, results.cautions)),
    )
