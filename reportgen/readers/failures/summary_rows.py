"""Rows of totals and statistics among the failures."""

import itertools
import math
import re
import statistics
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from reportgen.readers.failures.ambiguous_columns import rough
from reportgen.readers.failures.headings import (
    words_of,
)
from reportgen.readers.tables.grid import Line, is_value, quoted
from reportgen.readers.tables.raw import RawTable

_SUBTOTAL = re.compile(
    r".*\b(sub ?)?totals?|sub ?totals?\b.*|totals? (for|q\d|build|week|month)\b.*"
)
_STATISTICS: dict[str, Callable[[list[float]], float]] = {
    "average|avg|mean|mt[bt]f": statistics.fmean,
    "median": statistics.median,
    "max(imum)?": max,
    "min(imum)?": min,
    "count": len,
    "variance": statistics.variance,
    "st(d|andard)? ?dev(iation)?|sd": statistics.stdev,
}
_STATISTIC = re.compile("|".join(_STATISTICS))


def drop_unlabelled_totals(table: RawTable) -> None:
    """A last row with a gap where every other row has a value, and a sum beside the gap."""
    if len(table.rows) < 3:
        return
    filled = [column for column in table.columns if table.cell(table.rows[-1], column)]
    gap = any(all(table.cells(column)[:-1]) for column in table.columns if column not in filled)
    numbers = (rough(table, column) for column in filled)
    if gap and all(last > 0 and math.isclose(last, sum(above)) for *above, last in numbers):
        table.rows.pop()
        table.left_out["totals"] += 1


def drop_summary_rows(table: RawTable) -> None:
    """Subtotals and statistics, wherever they stand: one label beside nothing but numbers.

    The arithmetic must bear the label out, since "Max" may be a tester and "Total loss" a failure.
    """
    labels = [_label(table, row) for row in table.rows]
    uses, kept = Counter(labels), list[Line]()
    for row, label in zip(table.rows, labels, strict=True):
        is_total = bool(_SUBTOTAL.fullmatch(label))
        is_statistic = uses[label] == 1 and bool(_STATISTIC.fullmatch(label))
        if (is_total or "total" in label.split()) and _adds_up(table, row, kept, 2 - is_total):
            table.left_out["totals"] += 1
        elif is_statistic and _is_statistic(table, row, kept, label):
            table.left_out["statistics"] += 1
        elif is_total or (is_statistic and not is_value(row.filled[0])):
            written = next(cell for cell in row.filled if not is_value(cell))
            message = "looks like a summary, and the rows above do not give it."
            raise table.refusal(row, None, f"{quoted(written)} {message} Delete or reword it.")
        else:
            kept.append(row)
    table.rows = kept


def _label(table: RawTable, row: Line) -> str:
    """The only words in a row that has no date of its own."""
    words = [cell for cell in row.filled if not is_value(cell) and cell not in "-–"]
    dates = (table.cell(row, column) for column in table.columns if column.key == "dates")
    if len(words) != 1 or any(date not in ("", words[0]) for date in dates):
        return ""
    return " ".join(words_of(words[0]))


def _is_statistic(table: RawTable, row: Line, above: list[Line], label: str) -> bool:
    measure = next(each for name, each in _STATISTICS.items() if re.fullmatch(name, label))
    for column in table.columns:
        stated, *values = rough(replace(table, rows=[row, *above]), column)
        usable = len(values) > 1 and all(abs(value) < 1e100 for value in values)
        if usable and math.isclose(stated, measure(values), rel_tol=0.02):
            return True
    return False


def _adds_up(table: RawTable, row: Line, above: list[Line], fewest: int) -> bool:
    """Whether, in some column, `row` is the sum of the `fewest` or more rows just above it."""
    for column in table.columns:
        total, *values = rough(replace(table, rows=[row, *reversed(above)]), column)
        sums = itertools.islice(itertools.accumulate(values), fewest - 1, None)
        if any(math.isclose(total, each, rel_tol=1e-6) for each in sums):
            return True
    return False
