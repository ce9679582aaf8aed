"""What a table's cells mean, given the kind of value that each column holds."""

import re
from collections.abc import Mapping
from typing import Any, Literal

from reportgen.readers.quantities import parse_duration, parse_rate, parse_size
from reportgen.readers.tables.dates import read_dates
from reportgen.readers.tables.grid import Exact, Line, quoted
from reportgen.readers.tables.header import Column
from reportgen.readers.tables.numbers import plain_number, settle_decimal_mark, with_plain_numbers
from reportgen.readers.tables.raw import RawTable, cell_fault
from reportgen.units import find_time_unit

Kind = Literal["text", "list", "date", "number", "share", "quantity"]
_NO_VALUE = frozenset({"", "-", "–", "—", "n/a", "na"})
_MULTIPLE = re.compile(r"thousand|million|000|\b(k|[km]s?loc)\b|\de-?\d|10\^|[x×] ?10", re.I)


class CellReader:
    """Gives each cell as it would be written in a project file."""

    def __init__(self, table: RawTable, kinds: Mapping[Column, Kind]) -> None:
        numeric = [c for c, kind in kinds.items() if kind in ("number", "share", "quantity")]
        settle_decimal_mark(table, numeric)
        self._table, self._kinds = table, kinds
        self._units = {column: _unit(table, column, kinds[column]) for column in numeric}
        self._dates = {c: _dates(table, c) for c, kind in kinds.items() if kind == "date"}

    def value(self, line: Line, column: Column) -> Any:
        cell, kind = self._table.cell(line, column), self._kinds[column]
        if line.record and isinstance(nested := line.record.get(column.heading), list | dict):
            return nested
        if fault := cell_fault(cell):
            raise ValueError(fault)
        if not cell or (kind not in ("text", "list") and cell.casefold() in _NO_VALUE):
            return None
        if column in self._units:
            return _number(with_plain_numbers(cell, self._table.decimal_mark), self._units[column])
        if column in self._dates:
            return self._dates[column][cell]
        return _items(cell) if kind == "list" else str(cell)


def _unit(table: RawTable, column: Column, kind: Kind) -> str:
    """The unit that the heading gives to a bare number under it."""
    if kind == "quantity":
        return column.unit or (column.heading if _is_unit(column.heading) else "")
    if column.unit and _MULTIPLE.search(column.unit):
        message = f"is in {quoted(column.unit)}, and needs the numbers in full."
        raise table.refusal(None, column, message)
    given = find_time_unit(column.unit or "")
    meant = {*map(find_time_unit, str(column.key).split("_"))} - {None}
    if given and meant and given not in meant:
        message = f"is in {quoted(str(column.unit))}, and is read as {column.key}. Convert it."
        raise table.refusal(None, column, message)
    if kind == "number" or "%" not in column.heading + (column.unit or ""):
        return ""
    numbers = [float(cell) for cell in table.cells(column) if isinstance(cell, Exact)]
    if numbers and 0 < max(numbers) <= 1:
        # A spreadsheet holds 0.9 for a cell that it shows as 90%.
        message = (
            f"{max(numbers):g} could be {max(numbers):g}% or {100 * max(numbers):g}%. "
            'Take "%" out of the heading, and format the cells as percentages.'
        )
        raise table.refusal(None, column, message)
    return "%"


def _is_unit(heading: str) -> bool:
    for parse in (parse_size, parse_duration, parse_rate):
        try:
            parse(f"1 {heading}")
        except ValueError:
            continue
        return True
    return False


def _number(text: str, unit: str) -> str:
    number = plain_number(text)
    if number is None:
        return text
    whole = abs(number) < 10**15 and number == int(number)
    return f"{int(number) if whole else text} {unit}".strip()


def _dates(table: RawTable, column: Column) -> dict[str, str]:
    rows = [row for row in table.rows if table.cell(row, column).casefold() not in _NO_VALUE]
    dates = zip(rows, read_dates(table, column, rows), strict=True)
    return {table.cell(row, column): date.isoformat() for row, date in dates}


def _items(cell: str) -> list[str]:
    # A comma parts identifiers, but belongs to a sentence.
    identifiers = re.fullmatch(r"[^\s,]+(\s*,\s*[^\s,]+)+", cell)
    parts = re.split("[,;]" if identifiers else "[;\n]", cell)
    return [part.strip() for part in parts if part.strip()]
