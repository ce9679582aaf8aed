"""Spreadsheets: xlsx, xls and ods."""

import contextlib
import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from reportgen.errors import InputError, refusal, suggestion
from reportgen.readers.tables.grid import Exact, Grid, Line, check_size, clean, printable, quoted

MAX_UNPACKED_BYTES = 300_000_000
NO_RESULT = "#NO-RESULT!"

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(
    rb"<(?:\w+:)?c\s([^<>]*)(?<!/)>\s*(<(?:\w+:)?f\b[^<>]*>(?:[^<]*</(?:\w+:)?f>)?)?"
    rb"\s*(?:<(?:\w+:)?v>([^<]*))?"
)
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^<>]*)>")
_ODS_REPEAT = re.compile(rb"""-repeated=["'](\d{1,18})""")
_REFERENCE = re.compile(rb"""\br=["']([A-Z]{1,3})(\d{1,9})""")


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def read_sheets(path: Path, data: bytes, sheet: str | None, fill_numbers: bool) -> list[Grid]:
    """The sheet that is named, or else every visible one."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _damage_refused(path):
        parts = _sheet_parts(path, data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [found for found in book.sheets_metadata if found.typ == SheetTypeEnum.WorkSheet]
        if sheet is None:
            names = [found.name for found in sheets if found.visible == SheetVisibleEnum.Visible]
        else:
            names = [_named(path, sheet, [found.name for found in sheets])]
        grids = []
        for name in names:
            place = f"{path}, sheet {quoted(name)}"
            faults = _survey(place, data, parts[name]) if name in parts else {}
            found = book.get_sheet_by_name(name)
            last_row, last_column = found.end or (0, 0)
            check_size(place, last_row + 1, last_column + 1)
            rows = [[*map(_text, row)] for row in found.to_python(skip_empty_area=False)]
            _mark(rows, faults)
            ranges = found.merged_cell_ranges or []
            _fill_merged(rows, ranges, fill_numbers)
            merged = frozenset(
                (row + 1, column)
                for (top, left), (bottom, right) in ranges
                for row in range(top, min(bottom + 1, len(rows)))
                for column in range(left, min(right + 1, len(rows[row])))
                if (row, column) != (top, left)
            )
            lines = [Line(number, row) for number, row in enumerate(rows, 1)]
            grids.append(Grid(path, "sheet", lines, name, merged=merged))
        return grids


@contextlib.contextmanager
def _damage_refused(path: Path) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is not an Exception
        cause = printable(str(error))
        message = "It may be damaged, protected by a password, or another kind of file."
        raise refusal(path, f"cannot be read as a spreadsheet ({cause}). {message}") from None


def _named(path: Path, sheet: str, names: list[str]) -> str:
    alike = [name for name in names if clean(name).casefold() == clean(sheet).casefold()]
    if not alike:
        raise refusal(path, f"has no sheet {quoted(sheet)}. {suggestion(sheet, names)}")
    return sheet if sheet in alike else alike[0]


def _sheet_parts(path: Path, data: bytes) -> dict[str, str]:
    """Where in an xlsx file each sheet's XML is. Other formats give nothing."""
    from defusedxml.ElementTree import fromstring

    if not data.startswith(_ZIP):
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // 10**6
            raise refusal(path, f"unpacks to more than the limit of {limit} MB.")
        if "content.xml" in archive.namelist():
            _check_ods_size(path, archive.read("content.xml"))
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        sheets = fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet")
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    return {
        sheet.get("name", ""): f"xl/{targets[link].removeprefix('/').removeprefix('xl/')}"
        for sheet in sheets
        for attribute, link in sheet.items()
        if attribute.endswith("}id") and link in targets
    }


def _check_ods_size(path: Path, xml: bytes) -> None:
    """A few bytes can repeat a cell a million times, and calamine would write them all out."""
    row = column = rows = columns = 0
    for name, attributes in (tag.groups() for tag in _ODS_TAG.finditer(xml)):
        repeated = _ODS_REPEAT.search(attributes)
        times = int(repeated[1]) if repeated else 1
        if name == b"table":
            row = rows = columns = 0
        elif name == b"table-row":
            row, column = row + times, 0
        else:
            column += times
            if b"value" in attributes and (row > rows or column > columns):
                rows, columns = row, max(columns, column)
                check_size(path, rows, columns)


def _survey(place: str, data: bytes, part: str) -> dict[tuple[int, int], str]:
    """The cells that calamine would pass off as empty: errors, and formulas never calculated.

    The size is checked here too, since calamine sets memory aside up to the farthest cell.
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        xml = archive.read(part)
    faults, rows, columns = {}, 0, 0
    for cell in _FILLED_CELL.finditer(xml):
        attributes, formula, value = cell.groups()
        if not (reference := _REFERENCE.search(attributes)):
            continue
        row, column = int(reference[2]), 0
        for letter in reference[1]:
            column = 26 * column + letter - ord("A") + 1
        rows, columns = max(rows, row), max(columns, column)
        if b't="e"' in attributes:
            faults[row - 1, column - 1] = (value or b"#VALUE!").decode()
        elif formula and not value and b't="str"' not in attributes:
            faults[row - 1, column - 1] = NO_RESULT
    check_size(place, rows, columns)
    return faults


def _text(value: Any) -> str:
    if isinstance(value, str):
        return clean(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # Fifteen digits are what a spreadsheet shows; the rest is noise from its formulas.
        return Exact(f"{value:.15g}")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        sign = "-" * (value.days < 0)
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return str(value).removesuffix(" 00:00:00")


def _mark(rows: list[list[str]], faults: dict[tuple[int, int], str]) -> None:
    for (row, column), fault in faults.items():
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = fault


def _fill_merged(
    rows: list[list[str]], ranges: list[tuple[tuple[int, int], tuple[int, int]]], numbers: bool
) -> None:
    """A cell that is merged down several rows belongs to each of them."""
    used = [any(row) for row in rows]
    for (top, column), (bottom, _) in ranges:
        if top >= len(rows) or column >= len(rows[top]):
            continue
        if numbers or not isinstance(rows[top][column], Exact):
            for row in range(top + 1, min(bottom + 1, len(rows))):
                if used[row] and column < len(rows[row]):
                    rows[row][column] = rows[top][column]
