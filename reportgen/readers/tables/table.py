"""From a file of any kind to one table: its columns and its rows of data."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from reportgen.errors import Problem, refusal, suggestion
from reportgen.readers.tables import records
from reportgen.readers.tables.delimited import read_delimited
from reportgen.readers.tables.faults import NO_COLUMN, rows_named
from reportgen.readers.tables.grid import (
    Format,
    Grid,
    Line,
    is_value,
    listed,
    quoted,
    refuse_any,
)
from reportgen.readers.tables.header import (
    Column,
    Header,
    Recogniser,
    find_header,
    loose,
    read_heading,
)
from reportgen.readers.tables.raw import RawTable
from reportgen.readers.tables.reading import Question
from reportgen.readers.tables.trimming import data_rows, with_units
from reportgen.readers.tables.workbook import is_workbook, read_sheets
from reportgen.readers.text import decode, read_bytes

_NAME_THE_ENCODING = (
    'Save it as UTF-8, or name its code page in the project file, as in "encoding: windows-1251".'
)


@dataclass(frozen=True)
class Wanted:
    """What the caller looks for in a file."""

    recognise: Recogniser
    suffices: Callable[[set[str]], bool]
    """Whether a sheet with these keys could be the table."""
    named: Mapping[str, str] = field(default_factory=dict)
    """The headings that the user gave for keys. They take the place of any other."""
    prose: bool = True
    """False where only numbers and dates are read, so that the code page does not matter."""
    merged_numbers: bool = True
    """Whether a number that is merged down several rows belongs to each of them."""

    def key(self, heading: str) -> str | None:
        for key, name in self.named.items():
            if (loose(name) or name) == (loose(heading) or heading):
                return key
        found = self.recognise(heading)
        return None if found in self.named else found


def read_table(path: Path, wanted: Wanted, stated: Format) -> RawTable:
    table = table_in(read_grid(path, wanted, stated), wanted, stated)
    apply_named(table, wanted.named)
    return table


def read_grid(path: Path, wanted: Wanted, stated: Format) -> Grid:
    """The file's cells, or those of the one sheet that could hold the table."""
    grids = filled_grids(path, wanted, stated)
    return only_grid(grids, [grid for grid in grids if grids[1:] and could_hold(grid, wanted)])


def filled_grids(path: Path, wanted: Wanted, stated: Format) -> list[Grid]:
    grids = [
        grid for grid in read_grids(path, wanted, stated) if any(any(r.cells) for r in grid.lines)
    ]
    if not grids:
        raise refusal(path, "is empty." if stated.sheet is None else "that sheet is empty.")
    return grids


def could_hold(grid: Grid, wanted: Wanted) -> bool:
    header = find_header([line for line in grid.lines if any(line.cells)], wanted.key)
    if header is None or header.rank == (1, False):  # a label beside its value
        return False
    return wanted.suffices({column.key for column in header.columns if column.key})


def only_grid(grids: list[Grid], likely: list[Grid]) -> Grid:
    grid, *rivals = likely or grids
    if rivals:
        names = listed(str(each.sheet) for each in likely or grids)
        message = f'has several sheets: {names}. Choose one with "sheet", or with --sheet.'
        answers = ({"sheet": each.sheet} for each in likely or grids)
        raise Question(Problem(str(grid.path), message), *answers)
    if others := [str(other.sheet) for other in grids if other is not grid]:
        note = f"No such table was found on the other sheets: {listed(others)}."
        return replace(grid, notes=(*grid.notes, note))
    return grid


def read_grids(path: Path, wanted: Wanted, stated: Format) -> list[Grid]:
    data = read_bytes(path)
    is_records = path.suffix.lower() in records.SUFFIXES
    if stated.encoding and (is_records or is_workbook(data)):
        raise refusal(path, '"encoding" goes only with a CSV or other text table.')
    if is_workbook(data):
        return read_sheets(path, data, stated.sheet, wanted.merged_numbers, stated.uncorrected)
    if stated.sheet is not None:
        raise refusal(path, f"is not a spreadsheet, so it has no sheet {quoted(stated.sheet)}.")
    if is_records:
        return [records.read_records(path, stated.uncorrected)]
    decoded = decode(
        path, data, stated.encoding, ascii_suffices=not wanted.prose, remedy=_NAME_THE_ENCODING
    )
    return [read_delimited(path, decoded, wanted.key)]


def table_in(grid: Grid, wanted: Wanted, stated: Format) -> RawTable:
    lines = [line for line in grid.lines if any(line.cells)]
    # Numbers given for `columns` count the columns of a file without a header.
    by_number = bool(wanted.named) and all(name.isdecimal() for name in wanted.named.values())
    searched = lines[:1] if grid.kind == "yaml" else lines
    header = _unknown_header(lines)
    if header or not by_number:
        header = find_header(searched, wanted.key) or header
    if header:
        columns, above = header.columns, lines[: header.position]
        heading, body = lines[header.position], lines[header.position + 1 :]
    else:
        first = next(index for index, line in enumerate(lines) if _is_data(line))
        heading, above, body = None, lines[:first], lines[first:]
        numbers = enumerate(str(index + 1) for index in range(len(body[0].cells)))
        columns = tuple(Column(index, name, wanted.key(name)) for index, name in numbers)
    left_out = Counter({"above the table": len(above)})
    left_out["empty"] = sum(not any(r.cells) for r in grid.lines if r.number < lines[-1].number)
    if heading and body and (united := with_units(columns, body[0])):
        columns, body, left_out["units"] = united, body[1:], 1
    rows, aside = (body, Counter[str]()) if grid.kind == "yaml" else data_rows(body, heading)
    table = RawTable(
        grid, stated, columns, rows, bool(header), above, left_out + aside, [*grid.notes]
    )
    _check_shape(table)
    return table


def _is_data(line: Line) -> bool:
    return all(map(is_value, line.filled))


def _unknown_header(lines: list[Line]) -> Header | None:
    """A header of which no word is known, for messages to quote. None if there is no header."""
    first = next((index for index, line in enumerate(lines) if _is_data(line)), None)
    if first is None:
        position = max(range(min(len(lines), 10)), key=lambda index: len(lines[index].filled))
    elif first and len(lines[first - 1].filled) >= len(lines[first].filled):
        position = first - 1
    else:
        return None
    columns = tuple(Column(index, cell) for index, cell in enumerate(lines[position].cells))
    return Header(position, columns, (0, False))


def _check_shape(table: RawTable) -> None:
    width = len(table.columns)
    numeric = [line for line in table.above if _is_data(line) and len(line.filled) >= width]
    if numeric and (width > 1 or len(numeric) > 1):
        message = "holds numbers above the header. Keep to one table, with its header on top."
        raise table.refusal(numeric[0], None, message)
    check_widths(table)


def check_widths(table: RawTable) -> None:
    width, hint = len(table.columns), ""
    if table.grid.separator == "comma":
        hint = " A cell that holds a comma, even a decimal comma, needs quotation marks around it."
    long = [row for row in table.rows if any(row.cells[width:]) and table.grid.kind == "text"]
    if long:
        also = f" There are too many in {rows_named(table, long[1:])} too." if long[1:] else ""
        message = f"has {len(long[0].cells)} cells, for {width} columns.{hint}{also}"
        raise table.refusal(long[0], None, message)


def apply_named(table: RawTable, named: Mapping[str, str]) -> None:
    """Where no heading is so written, a number counts the columns and "none" says there is none."""
    columns, problems = list(table.columns), []
    for key, name in named.items():
        if any(column.key == key for column in table.columns) or name.casefold() == NO_COLUMN:
            continue
        number = int(name) if name.isdecimal() and len(name) < 6 else 0
        # A heading such as "Effort (h)" was looked up only without its unit.
        if same := [c for c in columns if c.key is None and c.heading == name]:
            columns[same[0].index] = replace(
                read_heading(same[0].index, name, lambda _: None), key=key
            )
            continue
        exists = 0 < number <= len(columns)
        if sum(loose(other) == loose(name) for other in named.values()) > 1 or (
            exists and columns[number - 1].key in named
        ):
            message = f'"columns" gives {quoted(name)} to more than one key.'
        elif exists:
            columns[number - 1] = replace(columns[number - 1], key=key)
            continue
        else:
            hint = suggestion(name, table.headings())
            message = f'has no column {quoted(name)}, which "columns" gives for {key}. {hint}'
        problems.append(table.problem(None, None, message))
    refuse_any(problems)
    table.columns = tuple(columns)
