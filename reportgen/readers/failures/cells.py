"""The times, counts and marks in the cells of a failure table."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import TypeVar

from reportgen.readers.failures.data import Span
from reportgen.readers.failures.headings import UNIT, foreign_unit, meaning
from reportgen.readers.tables.faults import Fault, refuse_faults
from reportgen.readers.tables.grid import listed, quoted
from reportgen.readers.tables.header import Column
from reportgen.readers.tables.numbers import plain_number, with_plain_numbers
from reportgen.readers.tables.raw import RawTable, cell_fault
from reportgen.units import find_time_unit

T = TypeVar("T")

MISSING = frozenset({"", "-", "--", "–", "—", "?", ".", "n/a", "na", "nan", "null", "none", "tbd"})
MARKS = {
    **dict.fromkeys(("1", "1.0", "1,0", "true", "yes", "y"), 1),
    **dict.fromkeys(("0", "0.0", "0,0", "false", "no", "n"), 0),
}
CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?( ?[ap]m)?", re.I | re.A)

_CLOCK_UNITS = {"hh:mm": "h", "h:mm": "h", "mm:ss": "min", "m:ss": "min"}
_WITH_UNIT = re.compile(r"(.*[\d.]) ?([A-Za-z]+\.?)")
# T(k) is the kth time, and not one in thousands.
INDEXED = re.compile(r"[A-Za-z]\([ijknt]\)")
_TITLE_UNIT = re.compile(
    r"(?:\bunits?(?: of time)? ?[:=]? ?|\b(?:times?|intervals?)\b.{0,40}?(?:\bin |[(\[]))"
    r"(?:cpu |execution )?([a-z]+)\b(?! \d)"
)


def read_cells(table: RawTable, column: Column, read: Callable[[str], T]) -> list[T]:
    values, faults = [], []
    for row in table.rows:
        cell = table.cell(row, column)
        try:
            if cell.casefold() in MISSING:
                found = f"holds {quoted(cell)}" if cell else "is empty"
                if (row.number, column.index) in table.grid.merged:
                    found = "is merged with the cell of another period or failure"
                raise ValueError(f"{found}. A missing value is neither skipped nor taken as 0.")
            if fault := cell_fault(cell):
                raise ValueError(fault)
            values.append(read(cell))
        except ValueError as error:
            faults.append(Fault(row, column, str(error)))
    refuse_faults(table, faults)
    return values


def read_counts(table: RawTable, column: Column) -> list[int]:
    def count(cell: str) -> int:
        number = _number(cell, with_plain_numbers(cell, table.decimal_mark))
        if number != number.to_integral_value():
            raise ValueError(f"{quoted(cell)} is not a whole number.")
        return int(number)

    return read_cells(table, column, count)


def read_marks(table: RawTable, column: Column) -> list[int]:
    def mark(cell: str) -> int:
        if cell.casefold() not in MARKS:
            raise ValueError(f"{quoted(cell)} is not 1 or 0, yes or no.")
        return MARKS[cell.casefold()]

    return read_cells(table, column, mark)


def read_times(
    table: RawTable, column: Column, unit: str | None
) -> tuple[list[Decimal], str | None]:
    """The column in `unit`, or else in that of its first cell. A last row's mark is dropped."""
    cells = table.cells(column)
    marked = cells[-1] if cells and is_marked(cells[-1]) and cells.count(cells[-1]) == 1 else None

    clock = _CLOCK_UNITS.get((column.unit or "").casefold())

    def span(cell: str) -> Span:
        if cell == marked:
            cell = cell.strip("*-−() ")
        elif is_marked(cell):
            raise ValueError(
                f"{quoted(cell)} is negative, starred or in brackets. Only the last interval may "
                "be, to mark the failure-free stretch."
            )
        return _span(table, cell, clock or unit)

    spans = read_cells(table, column, span)
    if unit is None and (unit := next((span.unit for span in spans if span.unit), None)):
        for row, found in zip(table.rows, spans, strict=True):
            if found.number and not found.unit:
                raise table.refusal(row, column, "has no unit, as other rows have.")
    return [span.to(unit) for span in spans], unit


def is_marked(cell: str) -> bool:
    return cell.startswith(("*", "-", "−", "(")) or cell.endswith("*")


def unit_of(table: RawTable, column: Column, stated: str | None) -> str | None:
    """The unit that the file gives to a column, which `stated` must agree with if it is given."""
    if clock := _CLOCK_UNITS.get((column.unit or "").casefold()):
        return stated or clock
    own = meaning(column.heading).unit or meaning(column.unit or "").unit
    if column.unit and foreign_unit(column.unit) and not INDEXED.fullmatch(column.heading):
        if own or stated:
            message = f"is in {quoted(column.unit)}, which is not a plain unit of time."
            raise table.refusal(None, column, f"{message} Give the times in one, such as h.")
        table.notes.append(f"Time is in {quoted(column.unit)}, as the heading says.")
        return None
    own = own or unit_of_file(table, stated)
    check_unit(table, column, own, stated)
    return own or stated


def check_unit(table: RawTable, column: Column | None, own: str | None, stated: str | None) -> None:
    if own and stated and own != stated:
        message = f'the file gives the unit as "{own}", and "{stated}" was asked for.'
        raise table.refusal(None, column, message, {"unit": own})


def unit_of_file(table: RawTable, stated: str | None = None) -> str | None:
    """From a column of units, or a line above the table: "Seconds", "Times are in hours"."""
    for column in table.columns:
        if column.key == UNIT and any(units := [*map(find_time_unit, table.cells(column))]):
            for row, unit in zip(table.rows, units, strict=True):
                if unit != units[0]:
                    raise table.refusal(row, column, "is another unit than in the first row.")
            return units[0]
    given: dict[str, int] = {}
    for line in table.above:
        text = " ".join(line.filled)[:300].casefold()
        for unit in filter(None, map(find_time_unit, (text, *_TITLE_UNIT.findall(text)))):
            given.setdefault(unit, line.number)
    if len(given) > 1 and not table.format.uncorrected:
        if stated is None:
            message = f"names more than one unit of time above the table: {listed(given)}."
            raise table.refusal(None, None, message, *({"unit": unit} for unit in given))
        given = {stated: given[stated]} if stated in given else given
    for unit, number in given.items():
        table.notes.append(
            f'{f"Row {number}" if number else "The title"} gives the unit of time, "{unit}".'
        )
        return unit
    return None


def _span(table: RawTable, cell: str, unit: str | None) -> Span:
    if (clock := CLOCK.fullmatch(cell)) and not clock[4]:
        minutes = Decimal(60 * int(clock[1]) + int(clock[2]))
        if clock[3]:
            return Span(60 * minutes + Decimal(clock[3].replace(",", ".")), "s")
        if unit not in ("h", "min"):
            raise ValueError(f"{quoted(cell)} could be hours or minutes. Write it as h:mm:ss.")
        return Span(minutes, "min" if unit == "h" else "s")
    text = with_plain_numbers(cell, table.decimal_mark)
    if (parts := _WITH_UNIT.fullmatch(text[:100])) and (own := find_time_unit(parts[2])):
        return Span(_number(cell, parts[1]), own)
    return Span(_number(cell, text))


def _number(cell: str, text: str) -> Decimal:
    number = plain_number(text)
    if number is None:
        raise ValueError(f"{quoted(cell)} is not a number.")
    if number < 0:
        raise ValueError(f"{quoted(cell)} is negative.")
    return abs(number)
