"""Turns a file's cells into the sections that its rows stand for."""

import datetime
import re
import typing
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic import PlainValidator, ValidationError
from pydantic.fields import FieldInfo

from reportgen.errors import Problem
from reportgen.project.core.quantities import (
    Amount,
    Quantity,
    parse_duration,
    parse_rate,
    parse_size,
)
from reportgen.project.core.section import Section
from reportgen.project.core.validation import explain
from reportgen.readers.tables.dates import read_dates
from reportgen.readers.tables.grid import Exact, Format, Grid, Line, listed, quoted, refuse_any
from reportgen.readers.tables.header import Column, loose
from reportgen.readers.tables.numbers import plain_number, settle_decimal_mark, with_plain_numbers
from reportgen.readers.tables.raw import RawTable, cell_fault
from reportgen.readers.tables.reading import Reading
from reportgen.readers.tables.table import Wanted, read_table
from reportgen.readers.yaml_document import key_path
from reportgen.units import find_time_unit

Row = TypeVar("Row", bound=Section)
Headings = Mapping[str, tuple[str, ...]]
Kind = Literal["text", "list", "date", "number", "share", "quantity"]

_NO_VALUE = frozenset({"", "-", "–", "—", "n/a", "na"})
_MULTIPLE = re.compile(r"thousand|million|000|\b(k|[km]s?loc)\b|\de-?\d|10\^|[x×] ?10", re.I)


def keys_of(row_type: type[Section]) -> dict[str, FieldInfo]:
    return {info.alias or name: info for name, info in row_type.model_fields.items()}


def read_rows(
    row_type: type[Row], path: Path, named: Mapping[str, str], stated: Format, context: Any
) -> tuple[list[tuple[int, Row]], Grid, Reading]:
    """Each row with its number in the file, or an InputError with all that is wrong in them."""
    fields = keys_of(row_type)
    required = {key for key, info in fields.items() if info.is_required()}
    wanted = _wanted(row_type, required, named)
    table = read_table(path, wanted, stated)
    used = {key: column for key in fields if (column := table.column(key))}
    _check_columns(table, [key for key in fields if key in required or not used], used)
    _check_headings(table, row_type, {key: used[key] for key in used if key not in named})
    kinds = {column: _kind(fields[key]) for key, column in used.items()}
    numeric = [c for c, kind in kinds.items() if kind in ("number", "share", "quantity")]
    settle_decimal_mark(table, numeric)
    units = {column: _unit(table, column, kinds[column]) for column in numeric}
    dates = {column: _dates(table, column) for column, kind in kinds.items() if kind == "date"}

    def value(line: Line, column: Column) -> Any:
        cell = table.cell(line, column)
        if line.record and isinstance(nested := line.record.get(column.heading), list | dict):
            return nested
        if fault := cell_fault(cell):
            raise ValueError(fault)
        if not cell or (kinds[column] not in ("text", "list") and cell.casefold() in _NO_VALUE):
            return None
        if column in units:
            return _number(with_plain_numbers(cell, table.decimal_mark), units[column])
        if column in dates:
            return dates[column][cell]
        return _items(cell) if kinds[column] == "list" else str(cell)

    rows, problems = [], []
    for line in table.rows:
        # In YAML a key is typed for the purpose, so one that is not known is a mistake.
        data = {
            column.heading: line.record[column.heading]
            for column in table.columns
            if line.record and column.key is None and column.heading in line.record
        }
        faulty = set()
        for key, column in used.items():
            try:
                data[key] = value(line, column)
            except ValueError as error:
                problems.append(table.problem(line, column, str(error)))
                faulty.add(key)
        try:
            rows.append((line.number, row_type.model_validate(data, context=context)))
        except ValidationError as error:
            problems.extend(_problems(table, line, error, used, faulty))
    refuse_any(problems)
    in_order = sorted(used.values(), key=lambda column: column.index)
    layout = f"a table with the columns {', '.join(map(_described, in_order))}"
    return rows, table.grid, table.reading(layout, used.values(), len(rows))


def _wanted(row_type: type[Section], required: set[str], named: Mapping[str, str]) -> Wanted:
    others: Headings = getattr(row_type, "headings", {})
    known = {loose(name): key for key, names in others.items() for name in names}
    known |= {loose(key): key for key in keys_of(row_type)}
    singular = {name.removesuffix("s"): key for name, key in known.items() if len(name) > 3}

    def recognise(heading: str) -> str | None:
        name = loose(heading)
        return known.get(name) or singular.get(name.removesuffix("s"))

    return Wanted(recognise, required.issubset, named)


def _check_columns(table: RawTable, needed: list[str], used: dict[str, Column]) -> None:
    if missing := [key for key in needed if key not in used]:
        found = f"Its columns are {listed(table.headings())}" if table.has_header else ""
        raise table.refusal(
            None,
            None,
            f"has no column for {listed(missing)}. {found or 'It has no header'}. Give a column "
            f'that heading, or name it with "columns: {{{missing[0]}: its heading}}".',
        )
    if not table.rows:
        raise table.refusal(None, None, "has a header and no rows.")


def _check_headings(table: RawTable, row_type: type[Section], columns: dict[str, Column]) -> None:
    """A row type's `doubt_of` knows the headings that would give its numbers another meaning."""
    doubt_of = getattr(row_type, "doubt_of", lambda *_column: None)
    for key, column in columns.items():
        if doubt := doubt_of(key, column.heading, table.cells(column)):
            raise table.refusal(None, column, doubt)


def _parts(annotation: Any) -> Iterator[Any]:
    yield typing.get_origin(annotation) or annotation
    for argument in typing.get_args(annotation):
        yield from _parts(argument)


def _kind(info: FieldInfo) -> Kind:
    parts = [*_parts(info.annotation), *info.metadata]
    if list in parts or tuple in parts:
        return "list"
    if Quantity in parts or Amount in parts:
        return "quantity"
    if datetime.date in parts:
        return "date"
    if str in parts or not (float in parts or int in parts):
        return "text"
    return "share" if any(isinstance(part, PlainValidator) for part in parts) else "number"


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


def _problems(
    table: RawTable, line: Line, error: ValidationError, used: dict[str, Column], faulty: set[str]
) -> Iterator[Problem]:
    for found in explain(error):
        if isinstance(found, Problem):
            yield found
            continue
        keys, message = found
        if not keys and (missing := re.fullmatch(r'"(.*)" is missing\.', message)):
            keys, message = (missing[1],), "is empty, and needs a value."
        column = used.get(str(keys[0])) if keys else None
        if keys and (column is None or len(keys) > 1):
            message = f"{key_path(keys)}: {message}"
        # A cell that could not be read is reported already, and the row was checked without it.
        if not faulty or (keys and keys[0] not in faulty):
            yield table.problem(line, column, message)


def _described(column: Column) -> str:
    same = loose(column.heading) == loose(column.key or "")
    return quoted(column.heading) + ("" if same else f" (as {str(column.key).replace('_', ' ')})")
