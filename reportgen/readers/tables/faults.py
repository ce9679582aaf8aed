"""What is wrong in a table's cells, told once for each cause."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple, Self

from reportgen.errors import Problem
from reportgen.readers.tables.grid import MAX_PROBLEMS, Line, joined, refuse_any
from reportgen.readers.tables.header import Column
from reportgen.readers.tables.raw import RawTable
from reportgen.readers.tables.reading import Question

NO_COLUMN = "none"

_MOST_ROWS = 8
# What differs between two messages of one cause: the cell's own text, and a guess at its meaning.
_PARTICULARS = re.compile(r'(Did you mean|The choices are).*|"[^"]*"|[-+]?\d[\d.,e+-]*')


class Fault(NamedTuple):
    line: Line
    column: Column | None
    message: str


class _Questions(Question):
    """Several problems that the same settings may settle. The advice follows the last."""

    def advised(self, advice: str) -> Self:
        *others, last = self.problems
        self.problems = (last,)
        self.args = self.problems = (*others, *super().advised(advice).problems)
        return self


def refuse_faults(
    table: RawTable, faults: Iterable[Fault | Problem], dispensable: Collection[str] = ()
) -> None:
    """Raises the first fault of each kind in each column, with the other rows that have it.

    If all are in `dispensable` columns, it offers to do without those.
    """
    alike: dict[tuple[Column | None, str], list[Fault]] = {}
    others = []
    for fault in faults:
        if isinstance(fault, Problem):
            others.append(fault)
        else:
            kind = cause_of(fault.message) if fault.column else fault.message
            alike.setdefault((fault.column, kind), []).append(fault)
    name = table.grid.row_name
    problems = [
        table.problem(line, column, message + likewise([name(each.line.number) for each in rest]))
        for (line, column, message), *rest in alike.values()
    ]
    keys = [column and column.key for column, _ in alike]
    if keys and not others and len(keys) <= MAX_PROBLEMS and {*keys} <= {*dispensable}:
        question = _Questions(problems[0], {"columns": dict.fromkeys(keys, NO_COLUMN)})
        question.args = question.problems = tuple(problems)
        raise question
    refuse_any([*problems, *others])


def cause_of(message: str) -> str:
    return _PARTICULARS.sub("", message)


def rows_named(table: RawTable, lines: Sequence[Line]) -> str:
    return _together([table.grid.row_name(line.number) for line in lines])


def likewise(rows: Sequence[str]) -> str:
    """What follows a message, given the other rows that it holds for, each as "row 7"."""
    return f" The same fault is in {_together(rows)}." if rows else ""


def _together(rows: Sequence[str]) -> str:
    """As in: rows 3, 4 and 9."""
    numbers = [row.split()[1] for row in rows]
    if len(numbers) > _MOST_ROWS:
        numbers[_MOST_ROWS - 1 :] = [f"{len(numbers) - _MOST_ROWS + 1:,} more"]
    return f"{rows[0].split()[0]}{'s' * (len(rows) > 1)} {joined(numbers)}"
