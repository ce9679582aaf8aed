"""What a file holds, and the ways to read it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.building.locations import PROJECT_FILE
from reportgen.errors import InputError, Problem, refusal
from reportgen.intake import kinds
from reportgen.intake.candidates import Candidate, Part
from reportgen.intake.claims import Standing, any_key, claims, failure_evidence
from reportgen.intake.kinds import Kind
from reportgen.intake.models import is_source, is_tree, source_part, tree_part
from reportgen.project.sections.process import Process
from reportgen.readers.offers import MOST_OFFERS
from reportgen.readers.tables.grid import Format, Grid, quoted
from reportgen.readers.tables.table import Wanted, filled_grids

Claims = dict[Kind, Standing]
# A workbook is chiefly these, whatever the order of its sheets.
_CHIEF = (kinds.FAILURES, kinds.FMEA)


@dataclass(frozen=True)
class Contents:
    """A part for each kind of thing in the file. At least one of them can be read."""

    parts: tuple[Part, ...]

    @property
    def candidates(self) -> list[Candidate]:
        """The likeliest reading of each part comes before any part's second."""
        firsts = [each for part in self.parts for each in part.candidates[:1]]
        return [*firsts, *(c for part in self.parts for c in part.candidates[1:])][:MOST_OFFERS]

    @property
    def certain(self) -> bool:
        """Whether there is one reading, which needs no settings but perhaps a unit of time."""
        return not (self.candidates[1:] or any(part.problems for part in self.parts))


def contents_of(path: Path, sheet: str | None = None, alone: bool = True) -> Contents:
    """Raises the refusal of its likeliest kind. Unless it is `alone`, it may be part of a tree."""
    try:
        if not path.exists():
            raise refusal(path, "there is no such file or folder.")
        if path.name == PROJECT_FILE:
            raise refusal(path, 'is a project file. "reportgen check" says how its files are read.')
        source = is_source(path)
        if not (source or is_tree(path)):
            return _tables(path, sheet)
        if sheet is not None:
            raise refusal(path, f"is not a spreadsheet, so it has no sheet {quoted(sheet)}.")
        return Contents((source_part(path) if source else tree_part(path, alone),))
    except OSError as error:
        raise refusal(path, f"cannot be read: {error.strerror}.") from None


def _tables(path: Path, sheet: str | None) -> Contents:
    try:
        grids = filled_grids(path, Wanted(any_key, bool, prose=False), Format(sheet))
    except InputError:
        grids = []  # A reader will say why, or find the setting that is needed.
    parts = _of_workbook(path, grids) if len(grids) > 1 else []
    if not parts:
        found = claims(grids[0]) if len(grids) == 1 else {kinds.FAILURES: Standing.FAILURES}
        parts = [_part(path, sheet, found)]
    if not any(part.candidates for part in parts):
        raise InputError(*parts[0].problems)
    return Contents(tuple(parts))


def _of_workbook(path: Path, grids: list[Grid]) -> list[Part]:
    parts: dict[Kind, Part] = {}
    for sheet, found in _telling_sheets(grids):
        earlier = parts.get(next(iter(found)))
        if earlier and len(earlier.candidates) >= MOST_OFFERS:
            continue
        part = _part(path, sheet, found)
        if earlier := parts.get(part.kind):
            # Each sheet's likeliest reading comes before any sheet's second.
            both = (*earlier.candidates, *part.candidates)
            sheets = [each.offer.reading.sheet for each in both]
            order = sorted(range(len(both)), key=lambda n: sheets[:n].count(sheets[n]))
            problems = (*earlier.problems, *part.problems)
            part = Part(part.kind, tuple(both[n] for n in order), problems)
        parts[part.kind] = part
    ranked = [parts.pop(kind) for kind in [*parts] if kind in _CHIEF] + [*parts.values()]
    return [_without_its_sheet(path, part) for part in ranked]


def _telling_sheets(grids: list[Grid]) -> Iterator[tuple[str | None, Claims]]:
    """Leaves out covers, legends and notes."""
    found = [claims(grid) for grid in grids]
    leading = [next(iter(each)) for each in found]
    evidence = [
        failure_evidence(grid) if kind is kinds.FAILURES else 0
        for grid, kind in zip(grids, leading, strict=True)
    ]
    needed = 2 if kinds.FMEA in leading else max(1, *evidence)
    for grid, own, kind, weight in zip(grids, found, leading, evidence, strict=True):
        if kind is not kinds.FAILURES or weight >= needed:
            yield grid.sheet, own


def _without_its_sheet(path: Path, part: Part) -> Part:
    """Adds what a project would say if it were left to find the sheet."""
    if part.problems:
        return part
    return replace(part, problems=part.kind.survey(path, None).problems)


def _part(path: Path, sheet: str | None, found: Claims) -> Part:
    candidates: list[Candidate] = []
    problems: dict[Kind, tuple[Problem, ...]] = {}
    for kind, standing in found.items():
        if standing is Standing.AFTER and not candidates:
            continue
        survey = kind.survey(path, sheet)
        own = [Candidate(kind, offer) for offer in survey.offers]
        problems[kind] = survey.problems or tuple(_conflicts(path, own[0]))
        if standing <= Standing.FAILURES or not problems[kind]:
            candidates += own
        if kind is kinds.FMEA and not candidates:
            break
    kind = candidates[0].kind if candidates else next(iter(found))
    return Part(kind, tuple(candidates[:MOST_OFFERS]), problems[kind])


def _conflicts(path: Path, candidate: Candidate) -> Iterator[Problem]:
    """What only the section around a table can refuse, such as a phase that is not known."""
    if candidate.kind.home.startswith("process."):
        section = Process.model_construct(**{candidate.kind.holds: candidate.offer.value})
        for conflict in section.conflicts():
            yield Problem(str(path), str(conflict).removeprefix(f"{path.name}, "))
