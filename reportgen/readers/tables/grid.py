"""A file's cells before anything is known of their meaning."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal, NamedTuple

from reportgen.errors import InputError, Problem, refusal
from reportgen.readers.tables.reading import Caution, Settings

MAX_ROWS = 200_000
MAX_COLUMNS = 2_000
MAX_CELLS = 10_000_000
MAX_PROBLEMS = 50

DecimalMark = Literal["point", "comma"]
DateOrder = Literal["day-first", "month-first", "year-first"]

_INVISIBLE = re.compile("[\0\u200b\u200e\u200f\u2060\ufeff]")
_FIXED_SPACE = re.compile("[\xa0\u2007\u2009\u202f]")
_VALUE = re.compile(r"[-+−]?\.?\d[\d.,'’ :/T+Z-]*(?:[eE][-+]?\d+)? ?[*%]?")


@dataclass(frozen=True)
class Format:
    """What the user says of a file, to settle what the file leaves open."""

    sheet: str | None = None
    encoding: str | None = None
    decimal_mark: DecimalMark | None = None
    date_order: DateOrder | None = None
    uncorrected: bool = False
    """To verify an earlier notebook: read as before the correction "readings", faults and all."""

    def changed(self, settings: Settings) -> "Format":
        keys = ("sheet", "encoding", "decimal_mark", "date_order")
        return replace(self, **{key: settings[key] for key in keys if key in settings})


class Exact(str):
    """A number that a spreadsheet holds as a number, so that its spelling is not in doubt."""

    __slots__ = ()


class Line(NamedTuple):
    """A row and its number in the file. `record` is the mapping that a YAML row came from."""

    number: int
    cells: Sequence[str]
    record: dict[str, Any] | None = None

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Grid:
    path: Path
    kind: Literal["text", "sheet", "yaml"]
    lines: Sequence[Line]
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    notes: tuple[str, ...] = ()
    cautions: tuple[Caution, ...] = ()
    merged: frozenset[tuple[int, int]] = frozenset()
    """The row number and column index of each cell that a merge covers, its first cell apart."""
    by_item: bool = False
    """Whether the rows are numbered as items of a list, because some share a line of the file."""
    whole: bool = False
    """Whether the file counts its own rows, and has them all."""

    def place(self, row: int | None = None, file: str | None = None) -> str:
        return ", ".join(filter(None, [file or str(self.path), self.within(row)]))

    def within(self, row: int | None = None) -> str:
        parts = []
        if self.sheet is not None:
            parts.append(f"sheet {quoted(self.sheet)}")
        if row is not None:
            parts.append(self.row_name(row))
        return ", ".join(parts)

    def row_name(self, row: int) -> str:
        return f"{'item' if self.by_item else 'line' if self.kind == 'yaml' else 'row'} {row}"


def clean(cell: str) -> str:
    if cell.isascii():
        return cell.replace("\0", "").strip()
    return unicodedata.normalize("NFC", _FIXED_SPACE.sub(" ", _INVISIBLE.sub("", cell))).strip()


def is_value(cell: str) -> bool:
    """Whether a cell looks like a number or a date, and so not like a heading."""
    return bool(_VALUE.fullmatch(cell))


def printable(text: str) -> str:
    """A cell's text on one short line, with nothing in it that a terminal would obey."""
    line = "".join(c if c.isprintable() else "?" for c in " ".join(text[:200].split()))
    return f"{line[:60]}…" if len(line) > 60 else line


def quoted(text: str) -> str:
    return f'"{printable(text)}"'


def listed(names: Iterable[str]) -> str:
    shown = [quoted(name) for name in names]
    if len(shown) > 12:
        shown[12:] = [f"{len(shown) - 12} more"]
    return joined(shown)


def joined(phrases: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(phrases[:-1]), *phrases[-1:]]))


def check_size(place: object, rows: int, columns: int) -> None:
    sizes = ("rows", rows, MAX_ROWS), ("columns", columns, MAX_COLUMNS)
    for what, size, limit in (*sizes, ("cells", rows * columns, MAX_CELLS)):
        if size > limit:
            raise refusal(place, f"has more than the limit of {limit:,} {what}.")


def refuse_any(problems: Sequence[Problem]) -> None:
    """Raises the problems together, if there are any."""
    if more := problems[MAX_PROBLEMS:]:
        rest = Problem(more[0].place, f"{len(more):,} more problems, from here on, are not listed.")
        raise InputError(*problems[:MAX_PROBLEMS], rest)
    if problems:
        raise InputError(*problems)


def rough_number(cell: str) -> float:
    """Near enough to tell a column's shape. Anything but a number is NaN."""
    try:
        return float(cell.strip("*").replace(",", "."))
    except ValueError:
        return math.nan
