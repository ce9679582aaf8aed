"""Spreadsheets: xlsx, xls and ods."""

import contextlib
import datetime
import io
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from reportgen.errors import InputError, refusal, suggestion
from reportgen.readers.tables import unseen
from reportgen.readers.tables.grid import (
    Exact,
    Grid,
    Line,
    check_size,
    clean,
    joined,
    printable,
    quoted,
)
from reportgen.readers.tables.reading import Caution
from reportgen.readers.tables.unseen import NO_RESULT as NO_RESULT
from reportgen.readers.tables.unseen import OLE, ZIP, Cell, Unseen

_ODS_DURATION = re.compile(
    r"(-?)P(?:(\d{1,5})D)?T(?:(\d{1,7})H)?(?:(\d{1,7})M)?(?:(\d{1,9}(?:\.\d+)?)S)?"
)
_DURATION = re.compile(r"-?\d+:\d\d:[\d.]+")


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, OLE))


def read_sheets(
    path: Path, data: bytes, sheet: str | None, fill_numbers: bool, uncorrected: bool = False
) -> list[Grid]:
    """The sheet that is named, or else every visible one."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _damage_refused(path):
        unseen.check_archive(path, data)
        ods = unseen.in_ods(path, data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [found for found in book.sheets_metadata if found.typ == SheetTypeEnum.WorkSheet]
        if sheet is None:
            names = [found.name for found in sheets if found.visible == SheetVisibleEnum.Visible]
        else:
            names = [_named(path, sheet, [found.name for found in sheets])]
        grids = []
        for name in names:
            index, extra = book.sheet_names.index(name), unseen.in_xlsx(path, data, name)
            if uncorrected:
                extra = Unseen(extra.faults)
            elif ods or data.startswith(OLE):
                extra = ods[index] if ods else unseen.in_xls(data, index)
            found = book.get_sheet_by_name(name)
            last_row, last_column = found.end or (0, 0)
            check_size(f"{path}, sheet {quoted(name)}", last_row + 1, last_column + 1)
            values = found.to_python(skip_empty_area=False)
            if not uncorrected:
                _restore_durations(values, bool(ods))
            rows = [[*map(_text, row)] for row in values]
            _mark(rows, extra.faults)
            cautions = [*_mark_placeholders(rows, extra.unconfirmed), *_hidden(rows, extra.hidden)]
            merges = [*(found.merged_cell_ranges or []), *extra.merges]
            _fill_merged(rows, merges, fill_numbers, fill_numbers or uncorrected)
            within = f"sheet {quoted(name)}"
            grids.append(
                Grid(
                    path,
                    "sheet",
                    [Line(number, row) for number, row in enumerate(rows, 1)],
                    name,
                    cautions=tuple(Caution(within, message) for message in cautions),
                    merged=frozenset(_covered(rows, merges)),
                )
            )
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


def _restore_durations(values: list[list[Any]], ods: bool) -> None:
    """From 24 h on, calamine gives a time as text in ods, and else as a date early in 1900."""
    timed = {n for row in values for n, value in enumerate(row) if isinstance(value, datetime.time)}
    for row in values:
        for column, value in enumerate(row):
            if ods and isinstance(value, str) and (found := _ODS_DURATION.fullmatch(value)):
                days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
                span = datetime.timedelta(days, seconds, minutes=minutes, hours=hours)
                row[column] = -span if found[1] else span
            elif column in timed and isinstance(value, datetime.date) and value.year == 1900:
                # Spreadsheets count a 29 February in 1900.
                origin = datetime.datetime(1899, 12, 31 if value.month < 3 else 30)
                row[column] = datetime.datetime.fromisoformat(value.isoformat()) - origin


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


def _mark(rows: list[list[str]], faults: dict[Cell, str]) -> None:
    for (row, column), fault in faults.items():
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = fault


def _mark_placeholders(rows: list[list[str]], unconfirmed: dict[Cell, bool]) -> Iterator[str]:
    """A program that stored a result for some formula is taken to have stored its zeros too."""
    if all(unconfirmed.values()):
        _mark(rows, dict.fromkeys(unconfirmed, NO_RESULT))
        return
    columns = Counter(column for _, column in unconfirmed)
    zeros = Counter(column for (_, column), zero in unconfirmed.items() if zero)
    if doubted := [_letters(n) for n, count in sorted(zeros.items()) if 1 < count == columns[n]]:
        yield (
            f"Every formula in column {joined(doubted)} holds 0, and no spreadsheet has calculated "
            "them. Recalculate the workbook in one, and save it."
        )


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _hidden(rows: list[list[str]], hidden: list[range]) -> Iterator[str]:
    within = (n for span in hidden for n in range(span.start, min(span.stop, len(rows))))
    if numbers := [str(n + 1) for n in within if any(rows[n])]:
        shown = numbers if len(numbers) < 7 else [*numbers[:5], f"{len(numbers) - 5:,} more"]
        which = f"Rows {joined(shown)} are" if numbers[1:] else f"Row {numbers[0]} is"
        yield (
            f"{which} hidden or filtered out, and hidden rows are read like any other. "
            "Show the rows that count, and delete any that do not."
        )


def _fill_merged(
    rows: list[list[str]], merges: list[tuple[Cell, Cell]], numbers: bool, durations: bool
) -> None:
    """A cell that is merged down several rows belongs to each of them."""
    used = [any(row) for row in rows]
    for (top, column), (bottom, _) in merges:
        if top >= len(rows) or column >= len(rows[top]):
            continue
        cell = rows[top][column]
        if numbers if isinstance(cell, Exact) else durations or not _DURATION.fullmatch(cell):
            for row in range(top + 1, min(bottom + 1, len(rows))):
                if used[row] and column < len(rows[row]):
                    rows[row][column] = cell


def _covered(rows: list[list[str]], merges: list[tuple[Cell, Cell]]) -> Iterator[Cell]:
    for (top, left), (bottom, right) in merges:
        for row in range(top, min(bottom + 1, len(rows))):
            for column in range(left + (row == top), min(right + 1, len(rows[row]))):
                yield row + 1, column
