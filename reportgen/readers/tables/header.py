"""Finds a table's header, and reads the name and the unit in each heading."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from reportgen.readers.tables.grid import Line, is_value
from reportgen.units import find_time_unit

# The other names of each key.
Headings = Mapping[str, tuple[str, ...]]

SEARCHED_ROWS = 50

_FULL_WIDTH = str.maketrans("（）［］", "()[]")
_BRACKETED = re.compile(r"(.*?) ?[(\[]([^()\[\]]*)[)\]][ *:]*")
_TRAILING = re.compile(r"(.+?)(?:[ _]in[ _]|[ _,/]+)([A-Za-z]+\.?|%)")


@dataclass(frozen=True)
class Column:
    """`key` is what the caller knows the column as, if it knows it at all."""

    index: int
    heading: str
    key: str | None = None
    unit: str | None = None


Recogniser = Callable[[str], str | None]


def loose(name: str) -> str:
    """A heading without its letter case, spaces and punctuation."""
    folded = unicodedata.normalize("NFKC", name).casefold().replace("#", "no")
    return re.sub(r"[\W_]+", "", folded)


def read_heading(index: int, heading: str, recognise: Recogniser) -> Column:
    """Tries the whole heading, and then the heading without a unit: "Time (h)", "time_h"."""
    text = " ".join(heading[:200].translate(_FULL_WIDTH).split())
    bracketed = _BRACKETED.fullmatch(text)
    unit = bracketed[2].strip() if bracketed else None
    name = bracketed[1] if bracketed else text
    # Brackets are punctuation to `loose`, so "Failure (s)" must not pass for "failures".
    if key := recognise(text) if not (unit and len(unit) < 2) else None:
        return Column(index, heading, key, unit)
    if key := recognise(name):
        return Column(index, heading, key, unit)
    trailing = _TRAILING.fullmatch(text)
    if trailing and (trailing[2] == "%" or find_time_unit(trailing[2])):
        return Column(index, heading, recognise(trailing[1]), trailing[2])
    return Column(index, heading, None, unit)


@dataclass(frozen=True)
class Header:
    """`position` counts among the rows that are not empty. Of two, the higher `rank` is better."""

    position: int
    columns: tuple[Column, ...]
    rank: tuple[int, bool]


def find_header(lines: Sequence[Line], recognise: Recogniser) -> Header | None:
    """The row near the top in which most headings are known."""
    best = None
    for position, line in enumerate(lines[:SEARCHED_ROWS]):
        following = lines[position + 1].filled if position + 1 < len(lines) else []
        if len(line.filled) == 1 and sum(map(is_value, following)) > 2:
            continue
        columns = _columns(line.cells, recognise)
        if not any(column.key for column in columns):
            continue
        if position and _is_upper_half(lines[position - 1], line):
            columns = _joined(lines[position - 1].cells, columns, recognise)
        rank = len({c.key for c in columns if c.key}), not any(map(is_value, line.filled))
        # A title can happen to be a heading's word; the header then comes straight after it.
        if best is None or rank > best.rank or (rank, position) == (best.rank, best.position + 1):
            best = Header(position, columns, rank)
    return best


def _columns(cells: Sequence[str], recognise: Recogniser) -> tuple[Column, ...]:
    return tuple(
        read_heading(index, cell, recognise) if cell else Column(index, "")
        for index, cell in enumerate(cells)
    )


def _is_upper_half(above: Line, line: Line) -> bool:
    adjacent = above.number + 1 == line.number
    return adjacent and len(above.filled) > 1 and not any(map(is_value, above.filled + line.filled))


def _joined(
    above: Sequence[str], columns: tuple[Column, ...], recognise: Recogniser
) -> tuple[Column, ...]:
    """A header on two rows: "Effects" over "Local", or "Item" over nothing."""
    joined, group = [], ""
    for column in columns:
        own = above[column.index] if column.index < len(above) else ""
        group = own or group
        if column.heading:
            names = [f"{group} {column.heading}", f"{column.heading} {group}"]
        else:
            names = [own]
        known = (c for name in names if (c := read_heading(column.index, name, recognise)).key)
        joined.append(next(known, column))
    return tuple(joined)


def words_of(text: str) -> list[str]:
    text = unicodedata.normalize("NFKC", text[:200]).replace("#", " no ")
    text = re.sub(r"(?i)(failure|fault|defect|error|bug|component)(\(s\)|/s\b)", r"\1s", text)
    return re.findall(r"[^\W_]+", re.sub("(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).casefold())
