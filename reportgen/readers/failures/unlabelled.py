"""Tables with no header, and periods that go by a name in place of a number or a date."""

import itertools
import math
import re
from dataclasses import replace

from reportgen.errors import InputError
from reportgen.readers.failures import ambiguous_columns
from reportgen.readers.failures.ambiguous_columns import rough
from reportgen.readers.failures.headings import BARE_TIME, ORDINAL
from reportgen.readers.tables.dates import holds_dates
from reportgen.readers.tables.grid import listed
from reportgen.readers.tables.raw import RawTable
from reportgen.units import find_time_unit

_PERIOD_NAMES = (
    (re.compile(r"(?:day|week|wk|month|[dwm])\.? ?(\d+)", re.I), r"\1", None),
    (re.compile(r"([a-z]{3,9})[- /]((?:19|20)\d\d)", re.I), r"1 \1 \2", "month"),
    (re.compile(r"((?:19|20)\d\d)[-/](\d\d?)"), r"\1-\2-01", "month"),
    (re.compile(r"(\d\d?)[-/]((?:19|20)\d\d)"), r"\2-\1-01", "month"),
)


def respell_period_names(table: RawTable) -> None:
    """Turns "Week 3" into its number, and "Jan 2026" into its first day."""
    for column in table.columns:
        for name, spelling, word in _PERIOD_NAMES if column.key in (ORDINAL, "days") else ():
            found = [name.fullmatch(cell) for cell in table.cells(column)]
            if all(found) and (word or "") in column.heading.casefold():
                for index, match in enumerate(filter(None, found)):
                    cells = list(table.rows[index].cells)
                    cells[column.index] = match.expand(spelling)
                    table.rows[index] = table.rows[index]._replace(cells=cells)


def name_by_position(table: RawTable) -> None:
    """CASRE's two layouts, Musa's, and a lone column with or without row numbers."""
    columns = [column for column in table.columns if any(table.cells(column))]
    values = [rough(table, column) for column in columns]
    casre = bool(table.above and find_time_unit(" ".join(table.above[-1].filled)))
    numbered = len(columns) > 1 and ambiguous_columns.is_numbering(values[0])
    keys: tuple[str, ...]
    if casre and len(columns) in (3, 4):
        timing = ("intervals",) if len(columns) == 3 else ("counts", "period_lengths")
        keys = ("id", *timing, "severity")
    elif len(columns) == 1 + numbered:
        keys = ("id", BARE_TIME) if numbered else (BARE_TIME,)
        if not holds_dates(table, columns[-1]):
            ambiguous_columns.refuse_if_like_counts(table, columns[-1])
    elif numbered and len(columns) == 3 and values[2] == sorted(values[2]):
        ambiguous_columns.refuse_if_like_counts(table, columns[1])
        sums = zip(itertools.accumulate(values[1]), values[2], strict=True)
        agreeing = sum(math.isclose(total, time, rel_tol=0.01) for total, time in sums)
        keys = ("id", BARE_TIME, "times" if 2 * agreeing > len(table.rows) else "days")
    else:
        raise unrecognised(table)
    table.columns = tuple(replace(c, key=key) for c, key in zip(columns, keys, strict=True))


def unrecognised(table: RawTable) -> InputError:
    found = (
        f"Its columns are {listed(table.headings())}" if table.has_header else "It has no header"
    )
    example = "its heading" if table.has_header else "2"
    return table.refusal(
        None,
        None,
        f'no failure data were recognised. {found}. Head a column "interval", "cumulative time", '
        '"date", or "failures" beside "period length" or "period end"; or name it in the project '
        f'file, as in "columns: {{intervals: {example}}}".',
    )
