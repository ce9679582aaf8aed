"""Rows of a failure table that are no data: a second row of headings, subtotals, what is below."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from reportgen.readers.failures.headings import BARE_TIME, PLANNED, TELLING, hint
from reportgen.readers.tables.grid import Line, quoted, rough_number
from reportgen.readers.tables.header import Column
from reportgen.readers.tables.raw import RawTable
from reportgen.readers.tables.summary_rows import drop_summary_rows, drop_unlabelled_totals

_MONTH = re.compile(r"\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*")
_ALL = {"all", "total", "overall", "sum"}
# A year of days. No subtotal is searched for over more rows.
_LONGEST_SUM = 366


def drop_other_rows(table: RawTable) -> None:
    corrected = not table.format.uncorrected and table.grid.kind != "yaml"
    if corrected:
        _join_second_header(table)
        _drop_text_around(table)
        _drop_subtotals(table)
    drop_summary_rows(table)
    drop_unlabelled_totals(table)


def _is_text(row: Line) -> bool:
    return not any(re.match(r"[\W_]*\d|.*\d\d?[-/. ]\w+[-/. ]\d\d", c[:40]) for c in row.filled)


def _join_second_header(table: RawTable) -> None:
    """A heading such as "Failures" that spans "Major" and "Minor"."""
    if not (table.has_header and table.rows[1:] and table.rows[0].filled[1:]):
        return
    lower, group, joined = table.rows[0], "", []
    if not _is_text(lower) or _is_text(table.rows[1]) or all(c.heading for c in table.columns):
        return
    for column in table.columns:
        group, own = column.heading or group, table.cell(lower, column)
        heading = f"{group} {own}".strip() if own and own != group else column.heading
        joined.append(replace(column, heading=heading, key=hint(heading, table.format)))
    table.columns, table.rows = tuple(joined), table.rows[1:]


def _drop_text_around(table: RawTable) -> None:
    """What stands apart under the table, and the title of a block that repeats the header."""
    lines = [line for line in table.grid.lines if line.filled]
    following = {id(line): after for line, after in itertools.pairwise(lines)}
    headings = [column.heading for column in table.columns if column.heading]
    titles = {
        id(row)
        for row in table.rows
        if not row.filled[1:] and _is_text(row) and not PLANNED.search(row.filled[0])
        if (after := following.get(id(row))) and after.filled == headings
    }
    table.rows = [row for row in table.rows if id(row) not in titles]
    table.left_out["titles of further blocks"] += len(titles)
    empty = {line.number for line in table.grid.lines if not line.filled}
    for index, row in enumerate(table.rows[1:], 1):
        if row.number - 1 in empty and _is_text(row) and not table.across:
            below, table.rows = table.rows[index:], table.rows[:index]
            table.left_out["below the table"] += len(below)
            table.below = [*below, *table.below]
            if not all(map(_is_text, below)):
                message = f"{quoted(row.filled[0])} starts another table, which was not read."
                table.caution(
                    row, None, f"{message} Move it to a sheet of its own, or join the two."
                )
            return


def label_shape(cell: str) -> str:
    """The same for "Jan" and "Feb", or "W9" and "W10", and another for "Q1" or "Target"."""
    marked = re.sub(r"\d+([.,]\d+)?", "9", _MONTH.sub("M", cell[:40].casefold()))
    return marked if re.search("[9M]", marked) else re.sub(r"[^\W\d]+( [^\W\d]+)*", "a", marked)


def _drop_subtotals(table: RawTable) -> None:
    """A row that adds up the rows beside it in every column, and is not named as they are."""
    first = next((column for column in table.columns if any(table.cells(column))), None)
    if first is None or first.key in TELLING - {BARE_TIME, "dates"} or len(table.rows) < 3:
        return
    odd, of_all = _odd_rows(table, first)
    plain = [index for index in range(len(table.rows)) if index not in odd]
    if not odd or not plain:
        return
    columns = [[*map(rough_number, table.cells(c))] for c in table.columns if c != first]
    columns = [each for each in columns if all(math.isfinite(each[index]) for index in plain)]
    found = set()
    for index in odd:
        # Hours that the rows of one period share are not added up in its row of totals.
        own = [c for c in columns if index not in of_all or c[index] != c[index - 1]] or columns
        named = index in of_all or table.cell(table.rows[index], first)
        if (own[1:] or named) and any(_adds_up(own, index, odd, step) for step in (-1, 1)):
            found.add(index)
    table.rows = [row for index, row in enumerate(table.rows) if index not in found]
    table.left_out["totals"] += len(found)


def _odd_rows(table: RawTable, first: Column) -> tuple[set[int], set[int]]:
    """Those that are named unlike the others, and those among them that say "all"."""
    labels = [*map(label_shape, table.cells(first))]
    ((usual, _),) = Counter(filter(None, labels)).most_common(1)
    # Where a period is named only in its first row, an empty cell is usual too.
    shapes = {usual, ""} if 3 * labels.count("") > len(labels) else {usual}
    of_all = {
        n for n, row in enumerate(table.rows) if not _ALL.isdisjoint(map(str.lower, row.cells[:4]))
    }
    return of_all | {index for index, label in enumerate(labels) if label not in shapes}, of_all


def _adds_up(columns: Sequence[list[float]], index: int, odd: set[int], step: int) -> bool:
    """Whether it is the sum of two or more rows, as far as another odd row or the table's end."""
    stated, sums, rows = [column[index] for column in columns], [0.0] * len(columns), 0
    for other in range(index + step, index + step * _LONGEST_SUM, step) if any(stated) else ():
        ended = not 0 <= other < len(columns[0])
        if ended or other in odd:
            if rows > 1 and all(map(math.isclose, stated, sums)):
                return True
            if ended:
                break
        else:
            sums, rows = (
                [total + c[other] for total, c in zip(sums, columns, strict=True)],
                rows + 1,
            )
    return False
