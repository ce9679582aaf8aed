"""What is wrong in a table's cells, told once for each cause."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reportgen.errors import Problem
from reportgen.readers.tables.grid import Line, joined, refuse_any
from reportgen.readers.tables.header import Column
from reportgen.readers.tables.raw import RawTable

_MOST_ROWS = 8
# What differs between two messages of one cause: the cell's own text, and a guess at its meaning.
_PARTICULARS = re.compile(r'(Did you mean|The choices are).*|"[^"]*"|[-+]?\d[\d.,e+-]*')


class Fault(NamedTuple):
    line: Line
    column: Column | None
    message: str


def refuse_faults(table: RawTable, faults: Iterable[Fault | Problem]) -> None:
    """Raises the first fault of each kind in each column, with the other rows that have it."""
    alike: dict[object, list[Fault]] = {}
    others = []
    for fault in faults:
        if isinstance(fault, Problem):
            others.append(fault)
        else:
            kind = _PARTICULARS.sub("", fault.message) if fault.column else fault.message
            alike.setdefault((fault.column, kind), []).append(fault)
    problems = [
        table.problem(line, column, message + _likewise(table, [each.line for each in rest]))
        for (line, column, message), *rest in alike.values()
    ]
    refuse_any([*problems, *others])


def rows_named(table: RawTable, lines: Sequence[Line]) -> str:
    """As in: rows 3, 4 and 9."""
    numbers = [str(line.number) for line in lines]
    if len(numbers) > _MOST_ROWS:
        numbers[_MOST_ROWS - 1 :] = [f"{len(numbers) - _MOST_ROWS + 1:,} more"]
    word = "line" if table.grid.kind == "yaml" else "row"
    return f"{word}{'s' * (len(numbers) > 1)} {joined(numbers)}"


def _likewise(table: RawTable, lines: Sequence[Line]) -> str:
    return f" The same fault is in {rows_named(table, lines)}." if lines else ""
