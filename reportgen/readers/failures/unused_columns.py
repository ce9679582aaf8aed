"""Columns and rows that would change the history if they mean what they seem to."""

import math
import re

from reportgen.readers.failures.ambiguous_columns import Layout, rough
from reportgen.readers.failures.cells import MARKS
from reportgen.readers.failures.data import Options
from reportgen.readers.failures.headings import (
    BARE_TIME,
    COUNT_KEYS,
    PERIOD_START,
    TIME_KEYS,
)
from reportgen.readers.tables.grid import printable, quoted
from reportgen.readers.tables.header import Column, loose, words_of
from reportgen.readers.tables.raw import RawTable

_OUTCOME = re.compile(r"[fscp]|ok|pass(ed)?|fail(ed|ure)?|success")
_HISTORY = frozenset({"system", "project", "dataset", "history"})
_HARMLESS = re.compile(r"priority|class|category|type|level|build|version|release|code|rig|unit")


def refuse_oversights(table: RawTable, layout: Layout, options: Options) -> None:
    """Naming the column of time or dates says that the others have been thought of."""
    if any(key in options.columns for key in (*TIME_KEYS, "dates")) or not table.has_header:
        return
    filtered = bool(options.include or options.exclude)
    key = next((key for key in (*TIME_KEYS, "dates") if key in layout), None)
    for column in table.columns:
        if column.key == PERIOD_START and "period_ends" in layout:
            _check_starts(table, column, layout["period_ends"])
        if column.key not in (None, "status") or not column.heading or filtered:
            continue
        if key is None:
            if not options.period and all(value > 0 for value in rough(table, column)):
                raise table.refusal(
                    None,
                    column,
                    'may give the periods. Head it "period length" or "period end" if it does, '
                    'or else give "period" in the project file.',
                )
        elif doubt := _doubt(table, layout, column, key):
            setting = f'"columns: {{{key}: {printable(layout[key].heading)}}}"'
            remedy = f"If not, delete it, or give {setting} in the project file."
            raise table.refusal(None, column, f"{doubt} {remedy}")


def _doubt(table: RawTable, layout: Layout, column: Column, key: str) -> str | None:
    cells = {cell.casefold() for cell in table.cells(column)}
    if len(cells) < 2:
        return None
    if loose(column.heading) in _HISTORY:
        return 'may tell several histories apart. If so, choose one with "include".'
    told = any(other in layout for other in (*COUNT_KEYS, "indicator", "censored"))
    # A tracker's rows have an id and many columns of numbers, such as votes and comments.
    if told or (key == "dates" and "id" in layout):
        return None
    if all(map(_OUTCOME.fullmatch, cells)):
        return 'may say which rows are failures. If so, head it "failure" and write 1 or 0.'
    if _HARMLESS.search(column.heading.casefold()):
        return None
    values = rough(table, column)
    if cells <= MARKS.keys() and "id" not in layout:
        return 'may say which rows are failures. If so, head it "failure".'
    timing = layout[key]
    per_failure = key == "intervals" and timing.key != BARE_TIME
    per_failure |= bool({"ft", "failure", "failures"} & {*words_of(timing.heading)})
    whole = all(value.is_integer() and 0 <= value < 1000 for value in values)
    if whole and values != sorted(values) and not per_failure and "id" not in layout:
        return 'may count the failures. If so, head it "failures".'
    return None


def _check_starts(table: RawTable, starts: Column, ends: Column) -> None:
    befores = [0.0, *rough(table, ends)]
    for row, start, before in zip(table.rows, rough(table, starts), befores, strict=False):
        # Whole days or weeks are written as 1 to 7, 8 to 14.
        if not math.isnan(start + before) and start not in (before, before + 1):
            message = (
                f"{quoted(table.cell(row, starts))} leaves a gap or an overlap after {before:g}."
            )
            raise table.refusal(row, starts, f'{message} Give a "period length" column instead.')
