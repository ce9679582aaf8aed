"""Turns a file's cells into the sections that its rows stand for."""

import datetime
import difflib
import re
import typing
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from pydantic import PlainValidator, ValidationError
from pydantic.fields import FieldInfo

from reportgen.errors import Problem
from reportgen.project.core.section import Section
from reportgen.project.core.validation import explain
from reportgen.readers.offers import FIRST_ROWS
from reportgen.readers.quantities import Amount, Quantity
from reportgen.readers.tables.cells import CellReader, Kind
from reportgen.readers.tables.faults import Fault, refuse_faults
from reportgen.readers.tables.grid import Format, Line, listed, printable, quoted
from reportgen.readers.tables.header import Column, Headings, loose, words_of
from reportgen.readers.tables.raw import RawTable
from reportgen.readers.tables.reading import Reading
from reportgen.readers.tables.table import Wanted, read_table
from reportgen.readers.yaml_document import key_path

Row = TypeVar("Row", bound=Section)


def keys_of(row_type: type[Section]) -> dict[str, FieldInfo]:
    return {info.alias or name: info for name, info in row_type.model_fields.items()}


@dataclass(frozen=True)
class Found(Generic[Row]):
    """A file's rows, each with its line, and the column that gave each key."""

    table: RawTable
    used: dict[str, Column]
    rows: list[tuple[Line, Row]]

    @property
    def reading(self) -> Reading:
        in_order = sorted(self.used.values(), key=lambda column: column.index)
        layout = f"a table with the columns {', '.join(map(_described, in_order))}"
        return self.table.reading(layout, in_order, len(self.rows))

    @property
    def settings(self) -> dict[str, Any]:
        """What was recognised, written out."""
        table = self.table
        columns = {key: table.reference(column) for key, column in self.used.items()}
        sheet = {"sheet": table.grid.sheet} if table.grid.sheet else {}
        return sheet if table.grid.kind == "yaml" else {**sheet, "columns": columns}

    @property
    def first_rows(self) -> list[list[str]]:
        cell, lines = self.table.cell, [line for line, _ in self.rows[:FIRST_ROWS]]
        shown = ([printable(cell(line, c)) for c in self.used.values()] for line in lines)
        return [[key.replace("_", " ") for key in self.used], *shown]


def read_rows(
    row_type: type[Row], path: Path, named: Mapping[str, str], stated: Format, context: Any
) -> Found[Row]:
    """Raises an InputError with all that is wrong in the rows."""
    fields = keys_of(row_type)
    required = {key for key, info in fields.items() if info.is_required()}
    table = read_table(path, wanted_for(row_type, required, named), stated)
    used = {key: column for key in fields if (column := table.column(key))}
    _check_columns(table, row_type, [key for key in fields if key in required or not used], used)
    return rows_in(table, row_type, used, context)


def rows_in(
    table: RawTable,
    row_type: type[Row],
    used: dict[str, Column],
    context: Any,
    dispensable: Collection[str] = (),
) -> Found[Row]:
    fields = keys_of(row_type)
    cells = CellReader(table, {column: _kind(fields[key]) for key, column in used.items()})
    rows, problems = [], list[Fault | Problem]()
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
                data[key] = cells.value(line, column)
            except ValueError as error:
                problems.append(Fault(line, column, str(error)))
                faulty.add(key)
        try:
            rows.append((line, row_type.model_validate(data, context=context)))
        except ValidationError as error:
            problems.extend(_problems(table, line, error, used, faulty))
    refuse_faults(table, problems, dispensable)
    return Found(table, used, rows)


def wanted_for(row_type: type[Section], required: set[str], named: Mapping[str, str]) -> Wanted:
    others: Headings = getattr(row_type, "headings", {})
    known = {loose(name): key for key, names in others.items() for name in names}
    known |= {loose(key): key for key in keys_of(row_type)}
    singular = {name.removesuffix("s"): key for name, key in known.items() if len(name) > 3}

    def recognise(heading: str) -> str | None:
        name = loose(heading)
        return known.get(name) or singular.get(name.removesuffix("s"))

    return Wanted(recognise, required.issubset, named)


def _check_columns(
    table: RawTable, row_type: type[Section], needed: list[str], used: dict[str, Column]
) -> None:
    if missing := [key for key in needed if key not in used]:
        names = [missing[0], *getattr(row_type, "headings", {}).get(missing[0], ())]
        known = wanted_for(row_type, set(), {}).key
        spare = [
            c for c in table.columns if not (c.key or known(c.heading)) and any(table.cells(c))
        ]
        alike = [column for column in spare if _resembles(column.heading, names)]
        # Any column passes for text, so an unlike one is tried only where the rest is known.
        likely = alike or (spare if used and len(missing) == len(spare) == 1 else [])
        found = f"Its columns are {listed(table.headings())}" if table.has_header else ""
        raise table.refusal(
            None,
            None,
            f"has no column for {listed(missing)}. {found or 'It has no header'}. Give a column "
            'that heading, or name it under "columns".',
            *({"columns": {missing[0]: table.reference(column)}} for column in likely),
        )
    if not table.rows:
        raise table.refusal(None, None, "has a header and no rows.")


def _resembles(heading: str, names: list[str]) -> bool:
    shared = any({*words_of(name)} <= {*words_of(heading)} for name in names)
    return shared or bool(difflib.get_close_matches(loose(heading), map(loose, names), 1, 0.75))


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


def _problems(
    table: RawTable, line: Line, error: ValidationError, used: dict[str, Column], faulty: set[str]
) -> Iterator[Fault | Problem]:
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
            yield Fault(line, column, message)


def _described(column: Column) -> str:
    same = loose(column.heading) == loose(column.key or "")
    name = quoted(column.heading) if column.heading else f"number {column.index + 1}"
    return name + ("" if same else f" (as {str(column.key).replace('_', ' ')})")
