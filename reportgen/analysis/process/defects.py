"""The measures of a table of defects: density, removal, and profiles by severity and cause."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from reportgen.analysis.process.rework import Located, ReworkResults, analyse_rework
from reportgen.analysis.size import SizeResult
from reportgen.methods.interval import Interval
from reportgen.methods.process import Flow, Removal, density, removal_in, share_of
from reportgen.project.schema import Project
from reportgen.project.sections.process import Process, Rework
from reportgen.project.sections.process.defects import Defect, loosened

_GRAVEST_FIRST = (
    *("catastrophic", "blocker", "critical", "hazardous", "severe", "serious", "high", "major"),
    *("marginal", "moderate", "medium", "minor", "low", "negligible", "trivial", "cosmetic"),
)


@dataclass(frozen=True)
class Group:
    """Defects that are alike in one respect. `name` is None for those that do not say."""

    name: str | None
    defects: int
    share: float
    open: int


@dataclass(frozen=True)
class Density:
    """`converted` is true where a size behind it was stated in another unit."""

    defects: int
    sloc: float | None
    per_ksloc: Interval | None
    per_function_point: Interval | None
    converted: bool
    ksloc: float | None


@dataclass(frozen=True)
class Phase:
    """`by_origin` splits `found` by the phase that made them. `removal` is of those with one."""

    name: str
    found: int
    introduced: int
    by_origin: tuple[int, ...]
    origin_unknown: int
    removal: Removal


@dataclass(frozen=True)
class DefectResults:
    """`correction_success` is the appendix's removal efficiency; `found_before_delivery` Jones's.

    `density` is over the components that the defects name, or over all if any names none.
    `gravest_open` is the gravest stated severity of which a defect is still open.
    """

    total: int
    corrected: int
    open: int
    status_unknown: int
    rejected: int
    after_as_of: int
    density: Density
    components: dict[str, Density]
    without_component: int
    corrections: int | None
    reworked: int | None
    correction_success: Interval | None
    found_before_delivery: Interval | None
    phases: tuple[Phase, ...]
    severities: tuple[Group, ...]
    causes: tuple[Group, ...]
    rework: ReworkResults | None
    gravest_open: Group | None


def analyse_defects(
    project: Project, process: Process, rows: Sequence[Defect], sizes: Mapping[str, SizeResult]
) -> DefectResults:
    reported = timely(process, rows)
    defects = [row for row in reported if row.status != "rejected"]
    located = [_locate(row, process) for row in defects]
    phases = _phases(process.all_phases, located)
    total, delivered = _count(defects), phases[-1].found
    named = [name for name in project.components if any(row.component == name for row in defects)]
    unnamed = _count(row for row in defects if row.component is None)
    # A failed correction was an attempt, even if the defect is open again.
    attempts = [row for row in defects if row.status != "open" or row.reworked]
    recorded = any(row.reworked is not None for row in attempts)
    corrections, reworked = _count(attempts), _count(row for row in attempts if row.reworked)
    severities = tuple(sorted(_groups(defects, lambda row: row.severity), key=_gravity))
    return DefectResults(
        total=total,
        corrected=_count(row for row in defects if row.status == "corrected"),
        open=_count(row for row in defects if row.status == "open"),
        status_unknown=_count(row for row in defects if row.status is None),
        rejected=_count(reported) - total,
        after_as_of=_count(rows) - _count(reported),
        density=_density(total, [sizes.get(n) for n in (project.components if unnamed else named)]),
        components={
            name: _density(_count(r for r in defects if r.component == name), [sizes.get(name)])
            for name in named
        },
        without_component=unnamed,
        corrections=corrections if recorded else None,
        reworked=reworked if recorded else None,
        correction_success=(
            share_of(corrections - reworked, corrections) if recorded and corrections else None
        ),
        found_before_delivery=share_of(total - delivered, total) if delivered else None,
        phases=phases,
        severities=severities,
        causes=tuple(_groups(defects, lambda row: row.cause)),
        rework=analyse_rework(located, process.rework or Rework()),
        gravest_open=next((group for group in severities if group.name and group.open), None),
    )


def timely(process: Process, rows: Sequence[Defect]) -> list[Defect]:
    """Without those found after the as-of date."""
    return [row for row in rows if not (row.date and process.as_of and row.date > process.as_of)]


def _count(rows: Iterable[Defect]) -> int:
    return sum(row.count for row in rows)


def _locate(row: Defect, process: Process) -> Located:
    found = process.phase_index(row.found)
    assert found is not None
    introduced = process.phase_index(row.introduced) if row.introduced else None
    return Located(introduced, found, row.count, row.effort)


def _density(defects: int, sizes: Sequence[SizeResult | None]) -> Density:
    def whole(measure: str) -> float | None:
        parts = [getattr(size, measure) if size else 0 for size in sizes]
        return sum(parts) if parts and all(parts) else None

    units = {size.unit for size in sizes if size}
    # Points that all come from lines would only repeat the density per KSLOC, less exactly.
    sloc, points = whole("sloc"), whole("function_points") if "function points" in units else None
    ksloc = sloc / 1000 if sloc else None
    return Density(
        defects=defects,
        sloc=sloc,
        per_ksloc=density(defects, ksloc) if ksloc else None,
        per_function_point=density(defects, points) if points else None,
        converted=bool((sloc and units != {"SLOC"}) or (points and len(units) > 1)),
        ksloc=ksloc,
    )


def _phases(names: Sequence[str], located: Sequence[Located]) -> tuple[Phase, ...]:
    traced: Counter[tuple[int, int]] = Counter()
    untraced: Counter[int] = Counter()
    for defect in located:
        if defect.introduced is None:
            untraced[defect.found] += defect.count
        else:
            traced[defect.introduced, defect.found] += defect.count
    flow: Flow = traced
    every = range(len(names))
    return tuple(
        Phase(
            name=name,
            found=sum(flow[made, index] for made in every) + untraced[index],
            introduced=sum(flow[index, found] for found in every),
            by_origin=tuple(flow[made, index] for made in every),
            origin_unknown=untraced[index],
            removal=removal_in(index, flow),
        )
        for index, name in enumerate(names)
    )


def _groups(defects: Sequence[Defect], name_of: Callable[[Defect], str | None]) -> list[Group]:
    """The commonest first, under the spelling that comes first. Nothing if no defect says."""
    import pandas

    records = [
        (loosened(name_of(row) or ""), name_of(row), row.count, row.count * (row.status == "open"))
        for row in defects
        if row.count
    ]
    if not any(key for key, *_ in records):
        return []
    table = pandas.DataFrame(records, columns=["key", "name", "defects", "open"])
    sums = table.groupby("key", sort=False).agg({"name": "first", "defects": "sum", "open": "sum"})
    total = _count(defects)
    groups = (
        Group(name if key else None, int(count), int(count) / total, int(still_open))
        for key, name, count, still_open in sums.itertuples()
    )
    return sorted(groups, key=lambda group: (group.name is None, -group.defects))


def _gravity(group: Group) -> tuple[bool, float, int, str]:
    """A scale of numbers goes by its numbers, and one of words by what they mean."""
    name = loosened(group.name or "")
    number = re.search(r"\d{1,9}", name)
    ranks = (rank for rank, word in enumerate(_GRAVEST_FIRST) if word in name.split())
    rank = next(ranks, len(_GRAVEST_FIRST))
    return group.name is None, int(number[0]) if number else float("inf"), rank, name
