"""Numbers however they are spelled. One decimal mark is settled for a whole table."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from decimal import Decimal

from reportgen.readers.tables.grid import DecimalMark, Exact, Line, quoted
from reportgen.readers.tables.header import Column
from reportgen.readers.tables.raw import RawTable

_TOKEN = re.compile(r"(?:[.,](?=\d))?\d(?:[\d.,'’]|[ ](?=\d{3}(?!\d)))*", re.ASCII)
_PLAIN = re.compile(r"[+-]?(?:\d{1,40}\.?\d{0,40}|\.\d{1,40})(?:[eE][+-]?\d{1,3})?", re.ASCII)
_SPELLINGS: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(r"(\d*|[1-9]\d{0,2}([, '’])\d{3}(?:\2\d{3})*)(?:\.(\d*))?"),
    "comma": re.compile(r"(\d*|[1-9]\d{0,2}([. '’])\d{3}(?:\2\d{3})*)(?:,(\d+))?"),
}


def settle_decimal_mark(table: RawTable, columns: Sequence[Column]) -> None:
    """Finds the mark from the numbers that can be read in only one way, such as 0,5."""
    if table.format.decimal_mark:
        table.decimal_mark = table.format.decimal_mark
        return
    shown: dict[DecimalMark, tuple[Line, Column, str]] = {}
    doubtful: dict[Column, tuple[Line, str]] = {}
    for row, column, token in _tokens(table, columns):
        marks = [mark for mark in _SPELLINGS if _respelled(token, mark)]
        if len(marks) == 1:
            shown.setdefault(marks[0], (row, column, token))
        elif marks and ("." in token or "," in token):
            doubtful.setdefault(column, (row, token))
    if len(shown) > 1:
        (mark, (first, _, example)), (other, (row, column, token)) = shown.items()
        raise table.refusal(
            row,
            column,
            f"{quoted(token)} is written with a decimal {other}, but {quoted(example)} in "
            f"{table.grid.row_name(first.number)} with a decimal {mark}. "
            "Write all the numbers in one way.",
        )
    table.decimal_mark = next(iter(shown), None)
    for column, (row, token) in ({} if shown else doubtful).items():
        if not _is_point_by_custom(table, column, token):
            meanings = f"{token.replace(',', '.')} or {re.sub('[.,]', '', token)}"
            message = f"{quoted(token)} could be {meanings}, and no other number shows which."
            # Semicolons part the cells where the comma is the decimal mark.
            marks = sorted(_SPELLINGS, reverse=table.grid.separator != "semicolon")
            raise table.refusal(row, column, message, *({"decimal_mark": m} for m in marks))
        table.decimal_mark = "point"


def _tokens(table: RawTable, columns: Sequence[Column]) -> Iterator[tuple[Line, Column, str]]:
    for row in table.rows:
        for column in columns:
            cell = table.cell(row, column)
            if not (isinstance(cell, Exact) or cell.isdigit() or ":" in cell):
                for token in _TOKEN.findall(_ascii(cell)):
                    yield row, column, token


def _is_point_by_custom(table: RawTable, column: Column, token: str) -> bool:
    """For 1.234 or 1,234, where no other number shows the mark."""
    # Grouped thousands stand among smaller whole numbers; fixed decimals do not.
    among_whole = any(cell.isdigit() for cell in table.cells(column))
    if table.grid.separator in ("comma", "blanks or commas") or table.grid.kind == "yaml":
        return "." in token or among_whole
    return "." in token and not among_whole and table.grid.separator != "semicolon"


def _ascii(cell: str) -> str:
    if cell.isascii():
        return cell
    # Full-width digits only: NFKC on the whole cell would turn 10² into 102.
    narrow = re.sub("[！-～]+", lambda wide: unicodedata.normalize("NFKC", wide[0]), cell)
    return narrow.replace("−", "-")


def _respelled(token: str, mark: DecimalMark) -> str | None:
    found = _SPELLINGS[mark].fullmatch(token)
    if not found:
        return None
    whole = re.sub(r"\D", "", found[1]) or "0"
    return f"{whole}.{found[3]}" if found[3] else whole


def with_plain_numbers(cell: str, mark: DecimalMark | None) -> str:
    """The cell with a decimal point and no thousands separators in each of its numbers."""
    if isinstance(cell, Exact) or (cell.isdigit() and cell.isascii()):
        return cell

    def respell(token: re.Match[str]) -> str:
        plain = _respelled(token[0], mark or "point")
        if plain is None:
            raise ValueError(f"{quoted(cell)} is not a number with a decimal {mark or 'point'}.")
        return plain

    return _TOKEN.sub(respell, _ascii(cell))


def plain_number(text: str) -> Decimal | None:
    """The number that `text`, from with_plain_numbers, is."""
    return Decimal(text) if _PLAIN.fullmatch(text) else None
