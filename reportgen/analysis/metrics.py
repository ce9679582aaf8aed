"""Size and complexity of each component, from its source code or another tool's table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reportgen.analysis.code_units import Limits, MeasuredUnit, UnitSummary, summarise, units_in
from reportgen.analysis.source_account import SourceAccount, account_for
from reportgen.methods.metrics import MCCABE_LIMIT, functional_complexity
from reportgen.project.schema import Project
from reportgen.project.sections.components import Component
from reportgen.project.sections.metrics import Answers, MetricsSettings, file_name
from reportgen.readers.quantities import Amount
from reportgen.readers.source.languages import ASSEMBLY, language_of

__all__ = ["MeasuredComponent", "MeasuredUnit", "MetricsResults", "analyse_metrics"]

LARGEST_SHOWN = 5
# Counting rules alone move a size by about this much.
_SAME_SIZE = 0.2


@dataclass(frozen=True)
class MeasuredComponent:
    """`sloc` counts all source lines, in units or not. `assembly_sloc` is a part of it.

    `units` can be empty, as for assembly. `coverage` compares `sloc` with a size stated in
    lines: "sample" or "larger" where they differ by more than counting rules explain, else
    "whole"; None where no size is stated in lines.
    """

    sloc: int
    assembly_sloc: int
    total_complexity: int
    units: tuple[MeasuredUnit, ...]
    summary: UnitSummary | None = None
    share_of_stated_size: float | None = None
    coverage: str | None = None


@dataclass(frozen=True)
class NotedUnit:
    """`exceeds` names the measures on which the unit is over a limit."""

    component: str
    unit: MeasuredUnit
    exceeds: tuple[str, ...]


@dataclass(frozen=True)
class ReviewedUnit:
    """`answers` are to questions A to E. `complexity` is McCabe's, if one measured unit matches."""

    component: str
    name: str
    answers: tuple[bool, ...]
    functional_complexity: int
    counted_by_review: bool
    complexity: int | None


@dataclass(frozen=True)
class MetricsResults:
    """`components` has those of which any line was counted; `sources` all that name source.

    `over_limit` has every unit over any limit, and `largest` the longest few of the rest.
    `unmeasured` has the project's other components. `multifunction_units` counts the reviewed
    units that do more than one thing.
    """

    components: dict[str, MeasuredComponent]
    limits: Limits
    sloc: int
    summary: UnitSummary
    over_limit: tuple[NotedUnit, ...]
    largest: tuple[NotedUnit, ...]
    sources: dict[str, SourceAccount]
    reviewed: tuple[ReviewedUnit, ...]
    unmeasured: tuple[str, ...]
    multifunction_units: int
    own_complexity_limit: bool


def analyse_metrics(project: Project) -> MetricsResults | None:
    given = {name: c for name, c in project.components.items() if c.source or c.metrics}
    if not given:
        return None
    settings = project.metrics or MetricsSettings()
    limits = Limits(settings.complexity_limit, settings.nesting_limit, settings.sloc_limit)
    sources = {name: account_for(c.source.files) for name, c in given.items() if c.source}
    measured = {
        name: found
        for name, c in given.items()
        if (found := _measure(c, sources.get(name), limits))
    }
    noted = [
        NotedUnit(name, unit, limits.exceeded_by(unit))
        for name, component in measured.items()
        for unit in component.units
    ]
    over = (entry for entry in noted if entry.exceeds)
    within = (entry for entry in noted if not entry.exceeds)
    reviewed = [
        entry for name, c in given.items() for entry in _review(name, c, measured.get(name))
    ]
    return MetricsResults(
        components=measured,
        limits=limits,
        sloc=sum(component.sloc for component in measured.values()),
        summary=summarise([entry.unit for entry in noted], limits),
        over_limit=tuple(
            sorted(over, key=lambda entry: (-entry.unit.complexity, -entry.unit.sloc))
        ),
        largest=tuple(sorted(within, key=lambda entry: -entry.unit.sloc)[:LARGEST_SHOWN]),
        sources=sources,
        reviewed=tuple(sorted(reviewed, key=lambda entry: -entry.functional_complexity)),
        unmeasured=tuple(name for name in project.components if name not in measured),
        multifunction_units=sum(entry.functional_complexity > 1 for entry in reviewed),
        own_complexity_limit=limits.complexity != MCCABE_LIMIT,
    )


def _measure(
    component: Component, account: SourceAccount | None, limits: Limits
) -> MeasuredComponent | None:
    files = component.source.files if component.source else ()
    table = component.metrics.units if component.metrics else None
    listed = [
        MeasuredUnit(row.file or "", row.name, row.line, row.complexity, row.sloc, row.nesting)
        for row in (table.rows if table else ())
    ]
    # A table may supply the units of a file of which only the lines could be counted.
    counted = {file_name(file.path) for file in files if file.analysis and file.analysis.sloc}
    further = [unit for unit in listed if file_name(unit.file) not in counted]
    sloc = (account.sloc if account else 0) + sum(unit.sloc for unit in further)
    if not sloc:
        return None
    assembly = sum(unit.sloc for unit in further if language_of(unit.file) == ASSEMBLY)
    if account and ASSEMBLY in account.languages:
        assembly += account.languages[ASSEMBLY].sloc
    units = (*units_in(files), *listed)
    size = component.size
    share = sloc / size.value if isinstance(size, Amount) and size.unit == "SLOC" else None
    return MeasuredComponent(
        sloc=sloc,
        assembly_sloc=assembly,
        total_complexity=sum(unit.complexity for unit in units),
        units=units,
        summary=summarise(units, limits),
        share_of_stated_size=share,
        coverage=None if share is None else _coverage(share),
    )


def _coverage(share: float) -> str:
    if abs(share - 1) <= _SAME_SIZE:
        return "whole"
    return "sample" if share < 1 else "larger"


def _review(
    name: str, component: Component, measured: MeasuredComponent | None
) -> Iterator[ReviewedUnit]:
    table = component.metrics.functional_complexity if component.metrics else None
    by_name: dict[str, list[MeasuredUnit]] = {}
    for unit in measured.units if measured else ():
        by_name.setdefault(unit.name.casefold(), []).append(unit)
    for row in table.rows if table else ():
        answers = (
            row.inputs_related,
            row.outputs_related,
            row.all_related,
            row.concise_name,
            row.understandable,
        )
        yield ReviewedUnit(
            component=name,
            name=row.name,
            answers=answers,
            functional_complexity=row.function_count or functional_complexity(answers),
            counted_by_review=row.function_count is not None,
            complexity=_complexity_of(row, by_name.get(row.name.casefold(), [])),
        )


def _complexity_of(row: Answers, namesakes: Sequence[MeasuredUnit]) -> int | None:
    matches = [u for u in namesakes if not row.file or file_name(u.file) == file_name(row.file)]
    return matches[0].complexity if len(matches) == 1 else None
