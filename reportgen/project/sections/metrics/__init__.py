"""The limits on a unit, and the metrics that a component brings from elsewhere."""

from collections.abc import Iterator
from pathlib import PureWindowsPath
from typing import Annotated, Any, ClassVar, Self

from pydantic import Field, model_validator

from reportgen.methods.metrics import MCCABE_LIMIT
from reportgen.project.core.section import ConflictError, Section, Text, short_form
from reportgen.project.core.tables import Headings, Table
from reportgen.project.sections.metrics.source import Source

__all__ = ["Answers", "ComponentMetrics", "MetricsSettings", "Source", "UnitRow"]

Whole = Annotated[int, Field(ge=1, le=10**9)]
_UNIT = ("name", "unit", "unit name", "function", "function name", "subprogram", "method", "CSU")
_FILE = ("file name", "source file", "path")


class MetricsSettings(Section):
    """The most that the coding standard allows in one unit."""

    complexity_limit: Whole = MCCABE_LIMIT
    """McCabe complexity. A unit at the limit is within it."""
    nesting_limit: Whole | None = None
    """Depth of nested control structures."""
    sloc_limit: Whole | None = None
    """Source lines of code."""


class UnitRow(Section):
    """One unit, as another tool measured it."""

    headings: ClassVar[Headings] = {
        "name": (*_UNIT, "procedure", "routine"),
        "complexity": (
            *("McCabe", "McCabe complexity", "McCabe's complexity", "CCN", "CC", "v(G)", "STCYC"),
            *("cyclomatic", "cyclomatic complexity"),
        ),
        "sloc": ("NLOC", "LOC", "lines of code", "source lines", "code lines", "CountLineCode"),
        "file": _FILE,
        "line": ("start", "start line", "first line", "line number"),
        "nesting": ("nesting depth", "max nesting", "depth", "max depth", "STMIF"),
    }

    name: Text
    complexity: Whole
    """McCabe complexity."""
    sloc: Whole
    file: Text | None = None
    line: Whole | None = None
    nesting: Annotated[int, Field(ge=0, le=10**9)] | None = None


class Answers(Section):
    """A review's answers, yes or no, to the five questions on what one unit does."""

    headings: ClassVar[Headings] = {
        "name": tuple(name for name in _UNIT if name != "function"),
        "file": _FILE,
        "inputs_related": ("A",),
        "outputs_related": ("B",),
        "all_related": ("C",),
        "concise_name": ("D",),
        "understandable": ("E",),
    }

    name: Text
    file: Text | None = None
    """Needed only where two units have the same name."""
    inputs_related: bool
    """A. Do the inputs all belong together?"""
    outputs_related: bool
    """B. Do the outputs all belong together?"""
    all_related: bool
    """C. Do the inputs belong with the outputs?"""
    concise_name: bool
    """D. Can a short name say what the unit does?"""
    understandable: bool
    """E. Are the inputs and outputs enough to understand it?"""
    function_count: Whole | None = None
    """The review's own count of indivisible functions. Left out, one more than the noes."""


class ComponentMetrics(Section):
    """The file of a table of units, or these keys."""

    model_config = short_form({"type": "string"})

    units: Table[UnitRow] | None = None
    """Units measured by another tool. They add to any that are measured from `source`."""
    functional_complexity: Table[Answers] | None = None

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"units": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _has_rows(self) -> Self:
        if not any(table and table.rows for table in (self.units, self.functional_complexity)):
            raise ValueError('needs rows under "units" or "functional_complexity".')
        return self

    def conflicts(self, source: Source | None) -> Iterator[ConflictError]:
        if self.units:
            for found in _counted_twice(self.units, source):
                yield found.under("units")
        if answers := self.functional_complexity:
            seen = set()
            for index, row in enumerate(answers.rows):
                if (row.name, row.file) in seen:
                    found = answers.conflict(index, f'"{row.name}" is answered for twice.')
                    yield found.under("functional_complexity")
                seen.add((row.name, row.file))


def file_name(path: str | None) -> str:
    """What two tools' paths to one file have in common."""
    return PureWindowsPath(path or "").name.casefold()


def _counted_twice(table: Table[UnitRow], source: Source | None) -> Iterator[ConflictError]:
    measured = {
        (where, unit.name.casefold())
        for file in (source.files if source else ())
        for unit in (file.analysis.units if file.analysis else ())
        for where in (file_name(file.path), "")
    }
    seen = set()
    for index, row in enumerate(table.rows):
        if (file_name(row.file), row.name.casefold()) in measured:
            yield table.conflict(
                index, f'"{row.name}" is measured from "source" too, and would count twice.'
            )
            return
        # Without a line, two rows of one name may be overloads.
        if row.line and (row.file, row.line, row.name) in seen:
            yield table.conflict(index, f'"{row.name}" at line {row.line} is listed twice.')
        seen.add((row.file, row.line, row.name))
