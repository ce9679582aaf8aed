"""Rows that look like data, and may be a plan, a summary or a mark."""

import itertools
from collections import Counter

from reportgen.readers.failures import shapes
from reportgen.readers.failures.data import Options
from reportgen.readers.failures.filters import filter_key
from reportgen.readers.failures.headings import PLANNED, TIME_KEYS
from reportgen.readers.failures.other_rows import label_shape
from reportgen.readers.failures.period_names import period_word, read_period_names
from reportgen.readers.failures.selection import Selection
from reportgen.readers.tables.grid import listed, printable
from reportgen.readers.tables.header import Column
from reportgen.readers.tables.reading import Settings

_LONGEST_LABEL = 25


def check(selection: Selection, stated: Options) -> None:
    if not selection.counted:
        _check_numbering(selection)
    elif stated.order is None and not _check_plans(selection, stated):
        _check_labels(selection)


def _answers(selection: Selection, column: Column, values: list[str]) -> tuple[Settings, Settings]:
    key = filter_key(selection.table, column)
    own = [*(selection.options.time_per or ()), key]
    return {"exclude": {key: values}, "time_per": own}, {"order": "as-written"}


def _check_plans(selection: Selection, stated: Options) -> bool:
    """Planned hours have no failures, which is just what a verdict rewards."""
    table = selection.table
    for column in (column for column in table.columns if column not in selection.consulted):
        cells = table.cells(column)
        words = [c for c in dict.fromkeys(cells) if len(c) <= _LONGEST_LABEL and PLANNED.search(c)]
        if words and len(words) < len({*cells}):
            row, answers = table.rows[cells.index(words[0])], _answers(selection, column, words)
            message = f"{listed(words)} may mark a plan, and no test that was run."
            if not stated.columns:
                raise table.refusal(row, column, message, *answers)
            table.caution(row, column, message, *answers, likely_wrong=True)
            return True
    return False


def _check_labels(selection: Selection) -> None:
    table = selection.table
    for column in table.columns[:3] if not selection.names else ():
        cells = [cell for cell in table.cells(column) if cell]
        for usual, count in Counter(map(label_shape, cells)).most_common(1):
            alike = [cell for cell in cells if label_shape(cell) == usual]
            names = read_period_names(alike, column.heading)
            named = period_word(column.heading) or (names and names.word)
            if names and named and len(cells) > count >= max(3, len(cells) * 2 / 3):
                odd = [cell for cell in dict.fromkeys(cells) if label_shape(cell) != usual]
                message = f"has {listed(odd)} among its periods, and each was counted as one more."
                table.caution(None, column, message, *_answers(selection, column, odd))
                return


def _check_numbering(selection: Selection) -> None:
    """With no header, a count of the rows, a closing mark or a second history looks like data."""
    table, layout = selection.table, selection.layout
    if table.has_header or len(table.rows) < 5 or "id" in layout:
        return
    first = shapes.rough(table, table.columns[0])
    if table.columns[0] in (layout.get(key) for key in TIME_KEYS):
        if table.above and first[0] == len(first) - 1:
            message = "is the number of rows below it, and was read as a time. Delete it if it is."
            table.caution(table.rows[0], table.columns[0], message)
        numbers = {row.number for row in table.rows}
        alone = [row for row in table.rows if not {row.number - 1, row.number + 1} & numbers]
        if table.above and 0 < 4 * len(alone) <= len(numbers):
            message = "stands apart, as a page number does, and was read as a time."
            table.caution(alone[0], table.columns[0], message)
        return
    breaks = [n for n, (a, b) in enumerate(itertools.pairwise(first), 1) if b != a + 1]
    if 0 < len(breaks) <= len(first) / 4:
        before, after = map(printable, table.cells(table.columns[0])[breaks[0] - 1 :][:2])
        message = (
            f"The numbers of the rows go from {before} to {after}, "
            "so not all of the rows may be failures of one history."
        )
        table.caution(table.rows[breaks[0]], table.columns[0], message)
