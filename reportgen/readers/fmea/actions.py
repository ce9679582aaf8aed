"""The columns that track a mode's action: its status and its date."""

import re
from collections.abc import Mapping
from dataclasses import replace

from reportgen.readers.fmea.columns import entries
from reportgen.readers.fmea.layout import DITTO
from reportgen.readers.fmea.sheet import Sheet
from reportgen.readers.fmea.words import is_own_status, status_key
from reportgen.readers.tables.dates import read_dates
from reportgen.readers.tables.grid import listed
from reportgen.readers.tables.raw import cell_fault
from reportgen.readers.tables.reading import Settings

# From 1995 to 2050. Any other number may be a week, a build or a year.
_SERIAL = re.compile(r"(3[5-9]|4\d|5[0-4])\d{3}(\.\d+)?")
_MOST_WORDS = 12


def propose_statuses(sheet: Sheet, stated: Mapping[str, str]) -> Settings:
    """A word that is not known counts as open, since only a closed action earns credit."""
    if (column := sheet.used.get("status")) is None:
        return {}
    known = set(map(status_key, stated))
    cells = (cell for cell in entries(sheet.table, column) if cell.casefold() not in DITTO)
    own = {status_key(c): str(c) for c in cells if is_own_status(c) and not cell_fault(c)}
    if not (words := [word for key, word in own.items() if key not in known]):
        return {}
    opened = dict.fromkeys(words, "open")
    subject = f"statuses {listed(words)} were" if words[1:] else f"status {listed(words)} was"
    sheet.table.caution(
        None,
        column,
        f"The {subject} counted as open. Say for each word whether it is open, in-progress, "
        "implemented, closed or accepted.",
        {"statuses": opened} if len(words) <= _MOST_WORDS else {"columns": {"status": "none"}},
    )
    return {"statuses": {**stated, **opened}}


def date_serials(sheet: Sheet) -> None:
    """Writes out the dates that a spreadsheet has left as numbers, among any words under "Due"."""
    table = sheet.table
    if (column := sheet.used.get("due")) is None:
        return
    if rows := [row for row in table.rows if _SERIAL.fullmatch(table.cell(row, column))]:
        dated = read_dates(replace(table, rows=rows, columns=(column,)), column, rows)
        dates = {row.number: date.isoformat() for row, date in zip(rows, dated, strict=True)}
        for position, row in enumerate(table.rows):
            if date := dates.get(row.number):
                cells = [*row.cells[: column.index], date, *row.cells[column.index + 1 :]]
                table.rows[position] = row._replace(cells=cells)
