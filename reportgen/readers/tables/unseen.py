"""What a sheet holds that calamine does not report, read from the xlsx, ods or xls file itself."""

import io
import itertools
import re
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from reportgen.errors import refusal
from reportgen.readers.tables.grid import check_size, quoted

MAX_UNPACKED_BYTES = 300_000_000
NO_RESULT = "#NO-RESULT!"
ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

Cell = tuple[int, int]  # row and column, from 0

_XLSX_CELL = re.compile(
    rb"<(?:\w+:)?c\s([^<>]*)(?<!/)>\s*(<(?:\w+:)?f\b[^<>]*>(?:[^<]*</(?:\w+:)?f>)?)?"
    rb"\s*(?:<(?:\w+:)?v>([^<]*))?"
)
_XLSX_REFERENCE = re.compile(rb"""\br=["']([A-Z]{1,3})(\d{1,9})""")
_XLSX_HIDDEN = re.compile(rb"""<(?:\w+:)?row(?=[^<>]*\shidden=["'][1t])[^<>]*\sr=["'](\d{1,9})""")
# A spreadsheet takes this request out when it saves what it has calculated.
_XLSX_UNCALCULATED = re.compile(rb"""fullCalcOnLoad=["'][1t]|calcOnSave=["'][0f]""")

_ODS_TAG = re.compile(
    rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^<>]*)>"
    rb"(?:\s*(<text:p\b[^<>]*>)([^<]*))?"
)
_ODS_ATTRIBUTE = re.compile(rb"""([\w:-]+)=(?:"([^"]*)"|'([^']*)')""")
_ODS_NOTABLE = re.compile(rb"-repeated=|-spanned=|:formula=|:visibility=|error")
_ODS_SPREADSHEETS = re.compile(rb"<meta:generator>[^<]*(Office|Calligra|[Gg]numeric)")

# The records of an xls file, as [MS-XLS] names them.
_FORMULA, _BOUND_SHEET, _RECALC_ID, _BOOL_ERR, _ROW = 0x06, 0x85, 0x1C1, 0x205, 0x208
_BOF, _EOF = 0x809, 0x0A
_XLS_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


@dataclass
class Unseen:
    faults: dict[Cell, str] = field(default_factory=dict)
    """Errors, and formulas with nothing stored for them. calamine gives both as empty."""
    unconfirmed: dict[Cell, bool] = field(default_factory=dict)
    """Formulas that no spreadsheet saved, each with whether it holds 0, as a placeholder does."""
    merges: list[tuple[Cell, Cell]] = field(default_factory=list)
    hidden: list[range] = field(default_factory=list)


def check_archive(path: Path, data: bytes) -> None:
    if data.startswith(ZIP):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
                limit = MAX_UNPACKED_BYTES // 10**6
                raise refusal(path, f"unpacks to more than the limit of {limit} MB.")


def in_ods(path: Path, data: bytes) -> list[Unseen]:
    """For each sheet. Other formats give nothing.

    A few bytes can repeat a cell a million times, and calamine would write them all out as it
    opens the file, so the size is checked here.
    """
    sheets = [Unseen()]
    calculated = _ODS_SPREADSHEETS.search(_part(data, "meta.xml"))
    rows, column, widest = range(0), 0, 0
    for tag in _ODS_TAG.finditer(_part(data, "content.xml")):
        name, written, paragraph, text = tag.groups()
        found = _ODS_ATTRIBUTE.findall(written) if _ODS_NOTABLE.search(written) else ()
        given = {key.decode(): (double or single).decode() for key, double, single in found}
        if name == b"table":
            sheets.append(Unseen())
            rows, widest = range(0), 0
        elif name == b"table-row":
            rows, column = range(rows.stop, rows.stop + _count(given, "rows-repeated")), 0
            if given.get("table:visibility") in ("collapse", "filter"):
                sheets[-1].hidden.append(rows)
        else:
            columns = range(column, column := column + _count(given, "columns-repeated"))
            if not (b"value" in written or b":formula=" in written or b"-spanned=" in written):
                continue
            check_size(path, rows.stop, widest := max(widest, column))
            for cell in itertools.product(rows, columns) if given else ():
                shown = text.decode() if paragraph else None
                _note_ods_cell(sheets[-1], cell, given, shown, bool(calculated))
    return sheets[1:]


def _count(given: dict[str, str], what: str) -> int:
    return int(given.get(f"table:number-{what}", 1))


def _note_ods_cell(
    sheet: Unseen, cell: Cell, given: dict[str, str], shown: str | None, calculated: bool
) -> None:
    down, across = _count(given, "rows-spanned"), _count(given, "columns-spanned")
    if down * across > 1:
        sheet.merges.append((cell, (cell[0] + down - 1, cell[1] + across - 1)))
    kind, formula = given.get("office:value-type"), "table:formula" in given
    # Earlier programs store an error as the number 0, and only show it as what it is.
    shows_error = bool(shown and re.fullmatch(r"#[A-Z][A-Z/0]+[!?]?|Err:\d+", shown))
    if "error" in (kind, given.get("calcext:value-type")) or (formula and shows_error):
        sheet.faults[cell] = str(shown) if shows_error else "#VALUE!"
    elif formula and not calculated:
        if kind is None or (kind != "string" and not any(k.endswith("value") for k in given)):
            sheet.faults[cell] = NO_RESULT
        else:
            sheet.unconfirmed[cell] = given.get("office:value") in ("0", "0.0")


def in_xlsx(path: Path, data: bytes, name: str) -> Unseen:
    """The size is checked here too, since calamine sets memory aside up to the farthest cell."""
    from defusedxml.ElementTree import fromstring

    if not (book := _part(data, "xl/workbook.xml")):
        return Unseen()
    links = fromstring(_part(data, "xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    parts = {
        sheet.get("name"): f"xl/{targets[link].removeprefix('/').removeprefix('xl/')}"
        for sheet in fromstring(book).findall(".//{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id") and link in targets
    }
    xml, calculated = _part(data, parts.get(name, "")), not _XLSX_UNCALCULATED.search(book)
    sheet = Unseen(hidden=[range(int(n) - 1, int(n)) for n in _XLSX_HIDDEN.findall(xml)])
    rows = columns = 0
    for cell in _XLSX_CELL.finditer(xml):
        attributes, formula, value = cell.groups()
        if not (reference := _XLSX_REFERENCE.search(attributes)):
            continue
        row, column = int(reference[2]), 0
        for letter in reference[1]:
            column = 26 * column + letter - ord("A") + 1
        rows, columns = max(rows, row), max(columns, column)
        if b't="e"' in attributes:
            sheet.faults[row - 1, column - 1] = (value or b"#VALUE!").decode()
        elif formula and not value and b't="str"' not in attributes:
            sheet.faults[row - 1, column - 1] = NO_RESULT
        elif formula and not calculated:
            sheet.unconfirmed[row - 1, column - 1] = value == b"0" and b't="b"' not in attributes
    check_size(f"{path}, sheet {quoted(name)}", rows, columns)
    return sheet


def _part(data: bytes, name: str) -> bytes:
    if not data.startswith(ZIP):
        return b""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return archive.read(name) if name in archive.namelist() else b""


def in_xls(data: bytes, index: int) -> Unseen:
    import olefile

    with olefile.OleFileIO(io.BytesIO(data)) as container:
        stream = container.openstream("Workbook" if container.exists("Workbook") else "Book").read()
    book = [*_records(stream, 0)]
    starts = [int.from_bytes(body[:4], "little") for kind, body in book if kind == _BOUND_SHEET]
    # Spreadsheets name their engine of calculation. Libraries have none.
    calculated = any(kind == _RECALC_ID for kind, _ in book)
    sheet = Unseen()
    for kind, body in _records(stream, starts[index]):
        if kind not in (_ROW, _BOOL_ERR, _FORMULA):
            continue
        row, column = struct.unpack_from("<HH", body)
        # A formula's result is a number, unless it ends in two bytes of ones.
        result = body[6:14]
        other = result[0] if result.endswith(b"\xff\xff") else None
        if kind == _ROW and body[12] & 0x20:
            sheet.hidden.append(range(row, row + 1))
        elif (kind == _BOOL_ERR and body[7]) or (kind == _FORMULA and other == 2):
            code = body[6 if kind == _BOOL_ERR else 8]
            sheet.faults[row, column] = _XLS_ERRORS.get(code, "#VALUE!")
        elif kind == _FORMULA and not calculated:
            sheet.unconfirmed[row, column] = other == 3 or not any(result)  # 3 is empty text
    return sheet


def _records(stream: bytes, offset: int) -> Iterator[tuple[int, bytes]]:
    """Those of the workbook or sheet that starts at `offset`, without the charts inside it."""
    depth = 0
    while offset + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, offset)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[offset + 4 : offset + 4 + size]
        offset += 4 + size
