"""Recomputes a notebook by its own method, and finds what later corrections do to it."""

import math
import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace

from reportgen import __version__
from reportgen.analysis.cautions import input_cautions
from reportgen.analysis.changes import compare, identified
from reportgen.analysis.results import Results
from reportgen.chapters import CHAPTERS
from reportgen.document import numbers
from reportgen.document.changes import SUBJECTS, figure_pair
from reportgen.document.wording import VERDICT_NAMES, achieved
from reportgen.pipeline import compute
from reportgen.project.loading import LoadedProject
from reportgen.project.schema import Project
from reportgen.readers.tables.grid import quoted
from reportgen.stored.baseline import StoredResults
from reportgen.stored.corrections import CORRECTIONS, Correction, corrections_after
from reportgen.verification.values import as_written, compare_values, worded_as

_MOST_MODE_MOVES = 20
# The chapter that prints each part of results.json.
_TITLES = {chapter.field: chapter.title for chapter in CHAPTERS.values()} | {
    "review": CHAPTERS["system"].title,
    "requirements": CHAPTERS["compliance"].title,
    "components": CHAPTERS["growth"].title,
    "cross_checks": CHAPTERS["cross-checks"].title,
}


@dataclass(frozen=True)
class Corrected:
    """The corrections that change a notebook, the chapters that they change, and what moves.

    `cautions` and `refusals` are the present reader's. If it refuses, the old reading stands in.
    """

    corrections: tuple[Correction, ...]
    chapters: tuple[str, ...]
    moves: tuple[str, ...]
    cautions: tuple[str, ...] = ()
    refusals: tuple[str, ...] = ()


def method_of(release: str) -> int | None:
    """The version of the method that a release has. None for a release later than this one."""
    if _order(release) > _order(__version__):
        return None
    return max((c.since for c in CORRECTIONS if _order(c.release) <= _order(release)), default=1)


def _order(release: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d{1,9}", release)[:3]]


def compute_without(loaded: LoadedProject, corrections: Iterable[Correction]) -> Results:
    project = loaded.project.without(each.id for each in corrections)
    return compute(replace(loaded, project=project))


def find_corrected(loaded: LoadedProject, then: Results, reread: LoadedProject) -> Corrected:
    """`loaded` and `then` are by the notebook's own method, and `reread` by the present reader."""
    version = then.method_version
    later, now = corrections_after(version), compute(reread)
    before = as_written(then, version)
    after = worded_as(before, as_written(now, version))
    known = input_cautions(loaded.project.without(["readings"]))
    doubts = () if reread.context.uncorrected else now.cautions
    cautions = tuple(str(each) for each in doubts if each not in known)
    changed = [key for key in before if key in _TITLES and compare_values(before[key], after[key])]
    # The changes since a baseline name the method, and so differ even where no figure does.
    if changed in ([], ["changes"]):
        return Corrected((), (), (), cautions)

    def differs(left_out: Collection[Correction], known: dict[str, object]) -> bool:
        as_read = loaded if any(each.id == "readings" for each in left_out) else reread
        tried = worded_as(known, as_written(compute_without(as_read, left_out), version))
        return any(compare_values(known[key], tried[key]) for key in changed)

    # One correction can hide the effect of another, or have none without it.
    effective = tuple(
        each
        for each in later
        if len(later) == 1 or differs(set(later) - {each}, before) or differs([each], after)
    )
    chapters = dict.fromkeys(_TITLES[key] for key in changed)
    old, new = (StoredResults.model_validate(each.to_dict()) for each in (then, now))
    moves = (
        *_headline_moves(old, new),
        *_other_moves(loaded.project, then, now),
        *_mode_moves(old, new),
    )
    return Corrected(effective, tuple(chapters), moves, cautions)


def _move(of: str, what: str, was: str, now: str) -> Iterator[str]:
    if was != now:
        yield f"{of}, {what}: was {was}; now {now}."


def _headline_moves(old: StoredResults, new: StoredResults) -> Iterator[str]:
    changes = compare(old, new)
    for each in changes.verdicts:
        was, is_now = (f'"{VERDICT_NAMES[v or "no-evidence"]}"' for v in (each.was, each.now))
        yield from _move(each.id, "verdict", was, is_now)
    for figure in changes.estimates:
        what = SUBJECTS[figure.subject]
        what = what if what.isupper() else what[0].lower() + what[1:]
        yield from _move(figure.of or "The system", what, *figure_pair(figure))


def _mode_moves(old: StoredResults, new: StoredResults) -> list[str]:
    before, after = (identified(each.fmea.modes if each.fmea else []) for each in (old, new))
    moves = [*_move("The FMEA", "failure modes", str(len(before)), str(len(after)))]
    for was, now in ((mode, after[key]) for key, mode in before.items() if key in after):
        name = quoted(was.mode) if was.id.startswith("#") else was.id
        for what, pair in (
            ("severity", (was.severity, now.severity)),
            ("risk", (was.present_risk, now.present_risk)),
            ("state", ["open" if mode.open else "not open" for mode in (was, now)]),
        ):
            moves += _move(name, what, *(each or "none" for each in pair))
    if more := moves[_MOST_MODE_MOVES:]:
        moves[_MOST_MODE_MOVES:] = [f"Changes to the FMEA that are not listed: {len(more):,}."]
    return moves


def _other_moves(project: Project, then: Results, now: Results) -> Iterator[str]:
    for need, *both in zip(project.requirements, then.requirements, now.requirements, strict=True):
        bounds = ("none" if e.bound is None else achieved(e.bound, need, True) for e in both)
        yield from _move(need.id, "one-sided bound", *bounds)
    before, after = _objectives(then), _objectives(now)
    for key in before | after:
        rates = (each.get(key, math.nan) for each in (before, after))
        shown = ("none" if math.isnan(r) else f"{numbers.exact(r, 3)} per h" for r in rates)
        yield from _move(*key, *shown)


def _objectives(results: Results) -> dict[tuple[str, str], float]:
    scheduled = results.calendar_time.components if results.calendar_time else {}
    fielded = results.fielded.components if results.fielded else {}
    return {
        (name, "objective of the schedule"): each.objective.failure_intensity
        for name, each in scheduled.items()
    } | {
        (name, "objective in the field"): each.objective.rate
        for name, each in fielded.items()
        if each.objective
    }
