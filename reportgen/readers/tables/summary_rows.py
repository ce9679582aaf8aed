"""Rows of totals and statistics among the data.

Any table loses the totals at its end. One that holds only numbers and dates, as a failure history
does, can be searched throughout.
"""

import itertools
import math
import re
import statistics
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from reportgen.readers.tables.grid import Line, is_value, quoted, rough_number
from reportgen.readers.tables.header import words_of
from reportgen.readers.tables.raw import RawTable
from reportgen.readers.tables.unseen import NO_RESULT

_TOTAL = re.compile(
    r"(grand |sub-? ?)?totals?( (failures|faults|defects|time|hours|count))?|summe|gesamt|totale"
)
_SUBTOTAL = re.compile(
    r".*\b(sub ?)?totals?|sub ?totals?\b.*|totals? (for|q\d|build|week|month)\b.*"
)
# These words can also be names, such as a function's, so the arithmetic must bear them out.
_SUM_OR_MEAN = re.compile(r"sum|σ|all|overall|average|mean")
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


def is_subtotal(line: Line) -> bool:
    label = _label(line)
    return label.startswith("sub") and bool(_TOTAL.fullmatch(label))


def closing_totals(rows: Sequence[Line]) -> int:
    """How many rows at the end are totals, or an average with totals above it."""
    label = _label(rows[-1])
    if _TOTAL.fullmatch(label):
        return 1
    if not _SUM_OR_MEAN.fullmatch(label):
        return 0
    above = rows[:-2] if _TOTAL.fullmatch(_label(rows[-2])) else rows[:-1]
    for stated, values in _by_column(rows[-1], above):
        total = sum(value for value in values if not math.isnan(value))
        expected = total / max(len(above), 1) if label in ("average", "mean") else total
        if total and len(above) > 1 and math.isclose(stated, expected, rel_tol=1e-3):
            return len(rows) - len(above)
    return 0


def drop_unlabelled_totals(table: RawTable) -> None:
    """A last row with a gap where every other row has a value, and a sum beside the gap."""
    if len(table.rows) < 3:
        return
    filled = [column for column in table.columns if table.cell(table.rows[-1], column)]
    gap = any(all(table.cells(column)[:-1]) for column in table.columns if column not in filled)
    numbers = (map(rough_number, table.cells(column)) for column in filled)
    if gap and all(last > 0 and math.isclose(last, sum(above)) for *above, last in numbers):
        table.rows.pop()
        table.left_out["totals"] += 1


def drop_summary_rows(table: RawTable) -> None:
    """Subtotals and statistics, wherever they stand: one label beside nothing but numbers.

    The arithmetic must bear the label out, since "Max" may be a tester and "Total loss" a failure.
    """
    labels = [_undated_label(table, row) for row in table.rows]
    uses, kept = Counter(labels), list[Line]()
    for row, label in zip(table.rows, labels, strict=True):
        is_total = bool(_SUBTOTAL.fullmatch(label))
        is_statistic = uses[label] == 1 and bool(_STATISTIC.fullmatch(label))
        if (is_total or "total" in label.split()) and _adds_up(row, kept, 2 - is_total):
            table.left_out["totals"] += 1
        elif is_statistic and _is_statistic(row, kept, label):
            table.left_out["statistics"] += 1
        elif is_total or (is_statistic and not is_value(row.filled[0])):
            written = next(cell for cell in row.filled if not is_value(cell))
            message = "looks like a summary, and the rows above do not give it."
            raise table.refusal(row, None, f"{quoted(written)} {message} Delete or reword it.")
        else:
            kept.append(row)
    table.rows = kept


def _only_words(line: Line) -> str:
    """The one cell of words in a row that otherwise holds numbers."""
    words = [cell for cell in line.filled if not is_value(cell) and cell not in "-–"]
    # A row of totals is still one if its formulas were never calculated.
    words = [cell for cell in words if cell != NO_RESULT]
    return words[0] if len(words) == 1 else ""


def _label(line: Line) -> str:
    return re.sub(r"[ :=]+[\d., ]*$", "", _only_words(line)[:60].casefold())


def _undated_label(table: RawTable, row: Line) -> str:
    words = _only_words(row)
    dates = (table.cell(row, column) for column in table.columns if column.key == "dates")
    return "" if any(date not in ("", words) for date in dates) else " ".join(words_of(words))


def _by_column(row: Line, above: Sequence[Line]) -> Iterator[tuple[float, list[float]]]:
    for index, cell in enumerate(row.cells):
        cells = (line.cells[index] if index < len(line.cells) else "" for line in above)
        yield rough_number(cell), [*map(rough_number, cells)]


def _is_statistic(row: Line, above: Sequence[Line], label: str) -> bool:
    measure = next(each for name, each in _STATISTICS.items() if re.fullmatch(name, label))
    return any(
        len(values) > 1
        and all(abs(value) < 1e100 for value in values)
        and math.isclose(stated, measure(values), rel_tol=0.02)
        for stated, values in _by_column(row, above)
    )


def _adds_up(row: Line, above: Sequence[Line], fewest: int) -> bool:
    """Whether, in some column, `row` is the sum of the `fewest` or more rows just above it."""
    return any(
        math.isclose(stated, total, rel_tol=1e-6)
        for stated, values in _by_column(row, above)
        for total in itertools.islice(itertools.accumulate(reversed(values)), fewest - 1, None)
    )
