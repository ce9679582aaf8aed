"""Tells a table's data from the rows that people put around it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from reportgen.readers.tables.grid import Line
from reportgen.readers.tables.header import Column
from reportgen.readers.tables.summary_rows import closing_totals, is_subtotal
from reportgen.units import find_time_unit

REPEATED_HEADER = "repeated header"

_REMARK = re.compile(r"```.*|[#*]+ +\D.*|(notes?|source) ?:.*|(generated|exported) (at|on|by)\b.*")
_RULE = re.compile(r":?[-=_]{3,}:?")
_UNIT = re.compile(r"[(\[].*[)\]]|[-–#%]|units?|count|number|no\.?|text|date|(1?/|per ).+|k?s?loc")


def with_units(columns: Sequence[Column], line: Line) -> tuple[Column, ...] | None:
    """The columns with the units in `line`, if it is a row of units."""
    # A lone dash is more likely a missing value.
    if line.record is not None or "".join(line.filled) in ("-", "–"):
        return None
    if not all(_UNIT.fullmatch(cell.casefold()) or find_time_unit(cell) for cell in line.filled):
        return None
    units = dict(enumerate(cell.strip("()[] ") for cell in line.cells))
    return tuple(replace(c, unit=c.unit or units.get(c.index) or None) for c in columns)


def data_rows(lines: Sequence[Line], header: Line | None) -> tuple[list[Line], Counter[str]]:
    """The rows of data, and how many others there were for each reason."""
    rows, left_out = [], Counter[str]()
    for line in lines:
        if reason := _aside(line, header):
            left_out[reason] += 1
        else:
            rows.append(line)
    while len(rows) > 1 and (count := closing_totals(rows)):
        del rows[-count:]
        left_out["totals"] += count
    return rows, left_out


def _aside(line: Line, header: Line | None) -> str | None:
    filled = line.filled
    if header and filled == header.filled:
        return REPEATED_HEADER
    if all(map(_RULE.fullmatch, filled)):
        return "ruled line"
    if len(filled) == 1 and _REMARK.fullmatch(filled[0].casefold()):
        return "remark"
    return "totals" if is_subtotal(line) else None
