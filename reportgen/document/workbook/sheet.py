"""What a sheet holds, apart from how it is written."""

import datetime
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from reportgen.methods.interval import Interval

SYSTEM = "System"

Cell = str | int | float | bool | datetime.date | None
Row = TypeVar("Row")


@dataclass(frozen=True)
class Sheet:
    """One table. `about` is its line on the first sheet, and says what it leaves out."""

    name: str
    about: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def sheet_of(
    name: str, about: str, rows: Iterable[Row], columns: dict[str, Callable[[Row], Cell]]
) -> Sheet:
    """A sheet without the columns that no row fills."""
    cells = [[value(row) for value in columns.values()] for row in rows]
    filled = [n for n in range(len(columns)) if any(row[n] not in (None, "") for row in cells)]
    headings = list(columns)
    return Sheet(
        name, about, [headings[n] for n in filled], [[r[n] for n in filled] for r in cells]
    )


def interval_columns(
    name: str, unit: str, interval: Callable[[Row], Interval | None]
) -> dict[str, Callable[[Row], Cell]]:
    def column(end: str) -> Callable[[Row], Cell]:
        return lambda row: getattr(interval(row), end, None)

    ends = {"": "estimate", ", lower": "lower", ", upper": "upper"}
    return {f"{name}{label}{unit}": column(end) for label, end in ends.items()}


def words(value: str | None) -> str | None:
    """One of our own hyphenated values as it reads in a cell. Not for users' text."""
    return value and value[0].upper() + value[1:].replace("-", " ")
