"""An FMEA's header, which may take several rows and may have lost its merges."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from reportgen.readers.fmea.headings import factor_named, key_within, names_rpn, spelt, usual_key
from reportgen.readers.fmea.legends import meanings_in
from reportgen.readers.tables.grid import Line, is_value
from reportgen.readers.tables.header import Column, Recogniser, find_header, loose, read_heading
from reportgen.readers.tables.table import Wanted
from reportgen.readers.tables.trimming import with_units

_SEARCHED_ROWS = 200
_MOST_ROWS = 4
_RANGE = re.compile(r"\d{1,2} ?[-–] ?\d{1,3}")
_LATER_GROUP = re.compile(
    r"\b(residual|after|post|revised|results?|resulting|optimi\w+|re ?assess\w*|mitigated)\b"
)


@dataclass(frozen=True)
class Heading:
    """`names` are the ways to read its rows together, the fullest first."""

    column: Column
    names: tuple[str, ...]
    under_later: bool
    """Whether it stands under a heading such as "Action results"."""


@dataclass(frozen=True)
class FormHeader:
    """`top` and `bottom` count among the rows that are not empty."""

    top: int
    bottom: int
    headings: tuple[Heading, ...]
    plain: bool
    """Whether it is the header that any other table would be found to have."""


def likely_key(heading: str) -> str | None:
    """What a heading says with no help from its cells. A rating counts as its factor."""
    if len(heading) > 200 or is_value(heading):
        return None
    key = read_heading(0, heading, usual_key).key
    if factor := (not key or "rating" in key or "sever" in key) and factor_named(heading):
        return factor
    if key or len(re.split(r"[(\n]", heading)[0].split()) > 15:
        return key
    return "rpn" if names_rpn(heading) else key_within(heading)


def _by_name(named: Mapping[str, str]) -> Recogniser:
    return Wanted(lambda _: None, bool, named).key


def keys_in(line: Line, named: Mapping[str, str]) -> set[str]:
    if len(line.filled) < 2 or sum(map(is_value, line.filled)) > len(line.filled) / 4:
        return set()
    by_name = _by_name({key: name for key, name in named.items() if not name.isdecimal()})
    return {key for cell in line.filled[:80] if (key := by_name(cell) or likely_key(cell))}


def find_form_header(lines: Sequence[Line], named: Mapping[str, str]) -> FormHeader | None:
    plain = find_header(lines, usual_key)
    if (anchor := _anchor(lines, named, plain.position if plain else None)) is None:
        return None
    bottom = anchor
    while bottom + 1 < min(len(lines), anchor + _MOST_ROWS) and _continues(lines, anchor, bottom):
        bottom += 1
    top = anchor
    while top > max(0, anchor - 2) and _is_above(lines[top - 1], lines[top]):
        top -= 1
    headings = _headings(lines[top:anchor], lines[anchor : bottom + 1])
    if plain is None or plain.position != bottom:
        return FormHeader(anchor, bottom, headings, False)
    # A row of groups that the general reader joins to the header counts as above the table.
    headings = (
        tuple(
            replace(heading, column=column) if column.key or column.heading else heading
            for heading, column in zip(headings, plain.columns, strict=False)
        )
        + headings[len(plain.columns) :]
    )
    return FormHeader(bottom, bottom, headings, True)


def _anchor(lines: Sequence[Line], named: Mapping[str, str], plain: int | None) -> int | None:
    """The first row that heads an FMEA, or else the one that comes nearest to it."""
    scores = {}
    for position, line in enumerate(lines[:_SEARCHED_ROWS]):
        keys = keys_in(line, named)
        # Prose may happen to hold the words of headings, but is seldom just those words.
        exact = sum(bool(usual_key(spelt(cell))) for cell in line.filled[:80]) if keys else 0
        if {"mode", "severity"} <= keys and (len(keys) > 3 or exact == len(line.filled)):
            below = keys_in(lines[position + 1], named) if position + 1 == plain else set()
            return position + 1 if len(below) > len(keys) else position
        scores[position] = len(keys) + exact + 2 * ("mode" in keys)
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] > 1 else plain


def _is_words(line: Line) -> bool:
    return not any(is_value(cell) and not _RANGE.fullmatch(cell) for cell in line.filled)


def _is_hint(cell: str) -> bool:
    return bool(_RANGE.search(cell) or meanings_in(cell)[1:])


def _is_above(above: Line, line: Line) -> bool:
    is_title = len(above.filled) == 1 and bool(above.cells[0])
    return above.number + 1 == line.number and _is_words(above) and not is_title


def _continues(lines: Sequence[Line], anchor: int, bottom: int) -> bool:
    line, over = lines[bottom + 1], dict(enumerate(lines[anchor].cells))
    if with_units((), line) is not None or not _is_words(line):
        return False
    cells = {index: cell for index, cell in enumerate(line.cells) if cell}
    if cells == {index: cell for index, cell in over.items() if cell}:
        return False
    mode = next((index for index, cell in over.items() if likely_key(cell) == "mode"), None)
    if mode is None:
        keys = keys_in(line, {})
        under_gaps = any(not over.get(index) for index in cells)
        return len(keys) > 1 and ("mode" in keys or (under_gaps and "severity" in keys))
    if mode in cells and cells[mode] != over[mode] and likely_key(cells[mode]) != "mode":
        return False
    merged = any(cell == over.get(index) for index, cell in cells.items())
    spread = len(cells) > 1 and any(not over.get(index) for index in cells)
    if mode not in cells and all(map(_is_hint, cells.values())):
        return len(cells) > 1 or any(factor_named(over.get(index, "")) for index in cells)
    factors = len(cells) > 1 and all(map(factor_named, cells.values()))
    return merged or factors or (spread and mode not in cells)


def _headings(above: Sequence[Line], own: Sequence[Line]) -> tuple[Heading, ...]:
    rows = [dict(enumerate(line.cells)) for line in (*above, *own)]
    groups, headings = [""] * len(rows), []
    for index in range(max(len(line.cells) for line in own)):
        cells = [row.get(index, "") for row in rows]
        filled = [level for level, cell in enumerate(cells) if cell]
        if filled:
            # A group reaches to the right until the next on its row, or on one above, begins.
            groups[filled[0] :] = cells[filled[0] :]
        parts = list(dict.fromkeys(filter(None, groups))) if filled else []
        lower = list(dict.fromkeys(filter(None, groups[len(above) :]))) if filled else []
        text = " ".join(lower or parts[-1:])
        pairs = [f"{a} {b}" for a, b in (parts[-2:], parts[:-3:-1])] if parts[1:] else []
        names = tuple(dict.fromkeys([*pairs, text, *reversed(lower)]))
        known = (c for name in names if (c := read_heading(index, name, usual_key)).key)
        column = next(known, read_heading(index, text, usual_key))
        if hint := next(filter(_is_hint, (p for p in lower if p not in column.heading)), None):
            column = replace(column, unit=hint)
        later = any(_LATER_GROUP.search(spelt(part)) for part in parts[:-1])
        headings.append(Heading(column, names, later))
    return tuple(headings)


def apply_names(headings: Sequence[Heading], named: Mapping[str, str]) -> list[Column]:
    """The columns, with the keys that the project gives to headings in the place of any other."""
    by_name = _by_name(named)
    columns = [each.column for each in headings]
    columns = [replace(c, key=None) if c.key in named else c for c in columns]
    for key, name in named.items():
        if name.isdecimal() and all(column.heading != name for column in columns):
            continue
        exact = [c for c in columns if c.heading and loose(c.heading) == loose(name) != ""]
        if exact and by_name(exact[0].heading) == key:
            found = [read_heading(c.index, c.heading, by_name) for c in exact]
            found = [replace(c, key=key, unit=c.unit or columns[c.index].unit) for c in found]
        else:
            found = [
                column
                for each in headings
                for text in (each.column.heading, *each.names)
                if (column := read_heading(each.column.index, text, by_name)).key == key
            ]
        for column in reversed(found):
            columns[column.index] = column
    return columns
