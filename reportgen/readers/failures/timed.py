"""A table of times or counts, as a history."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from reportgen.readers.failures import agreement, ambiguous_columns, closing
from reportgen.readers.failures.ambiguous_columns import Layout
from reportgen.readers.failures.cells import is_marked, read_counts, read_marks
from reportgen.readers.failures.data import EntryError, FailureData, Options
from reportgen.readers.failures.headings import (
    CENSORED,
    COUNT_KEYS,
    TIME_KEYS,
    meaning,
    starts_period,
)
from reportgen.readers.failures.periods import are_month_starts, assemble_counts, last_days
from reportgen.readers.failures.row_order import check_order
from reportgen.readers.failures.series import AFTER_AS_OF, Series, assemble
from reportgen.readers.tables.dates import read_dates
from reportgen.readers.tables.grid import listed
from reportgen.readers.tables.header import Column
from reportgen.readers.tables.numbers import settle_decimal_mark
from reportgen.readers.tables.raw import RawTable

T = TypeVar("T")


def read_timed(
    table: RawTable, layout: Layout, reasons: Sequence[str | None], options: Options
) -> FailureData:
    """`reasons` are the filters'. The time of a row that they leave out still passed."""
    numeric = [layout[key] for key in (*TIME_KEYS, *COUNT_KEYS) if key in layout]
    settle_decimal_mark(table, numeric)
    series = _series(table, layout, options)
    counts = [0 if reason else n for n, reason in zip(series.counts, reasons, strict=True)]
    series = replace(series, counts=counts)
    firsts = _first_rows(table, layout, series)
    if series.key in ("intervals", "period_lengths") and not (series.dates or series.days):
        check_order(table, layout.get("id"))
    if len(firsts) < len(table.rows):
        series = _merged(series, firsts)
    try:
        if series.dates and series.counted:
            series = _dated_by_ends(table, layout, series, options)
        if series.counted and not series.values:
            data = assemble_counts(series, options)
        else:
            if series.counted:
                options.refuse("period", because="cannot be given: the file has its own periods.")
            data = assemble(series, options)
    except EntryError as error:
        if len(error.keys) != 2:
            raise
        key, index = error.keys
        row = table.rows[firsts[int(index)]]
        column, message = layout.get(str(key)), error.message
        if column and key in ("times", "period_ends") and key not in options.columns:
            other = ambiguous_columns.remedy(
                table, column, "period_lengths" if series.counted else "intervals"
            )
            message += f" If the times are not cumulative: {other[0].lower()}{other[1:]}"
        raise table.refusal(row, column, message) from None
    left_out = data.reading.rows_left_out
    cut = [*firsts, len(table.rows)][len(firsts) - left_out.get(AFTER_AS_OF, 0)]
    idle = left_out.get("no test time", 0)
    table.left_out.update([reason for reason in reasons[:cut] if reason])
    table.left_out.update({"no test time": idle, AFTER_AS_OF: len(table.rows) - cut})
    names = [c.heading for c in sorted({*numeric}, key=lambda column: column.index)]
    names_shown = listed(names) if table.has_header else " and ".join(names)
    reading = replace(
        data.reading,
        layout=f"{data.reading.layout} (column{'s' * (len(names) > 1)} {names_shown})",
        rows_read=max(reasons[:cut].count(None) - idle, 0),
    )
    kind = meaning(layout[series.key].heading).time_kind if series.key in layout else None
    return replace(data, reading=reading, time_kind=data.time_kind or kind)


def _series(table: RawTable, layout: Layout, options: Options) -> Series:
    counted = any(key in layout for key in COUNT_KEYS)
    key, values, unit = agreement.timing(table, layout, options, counted)
    marks = _marks(table, layout)
    if not counted:
        counts = closing.without_labelled_rows(table, layout, key, marks)
    else:
        counts = agreement.counts(table, layout)
        if key in layout and table.rows and is_marked(table.cells(layout[key])[-1]):
            raise table.refusal(table.rows[-1], layout[key], "is negative or starred.")
        if marks and any(marks) and not any(counts) and key in layout:
            key, counts = "intervals" if key == "period_lengths" else "times", marks
            layout[key] = layout["period_lengths" if key == "intervals" else "period_ends"]
        elif marks and any(marks):
            counts = [count + mark for count, mark in zip(counts, marks, strict=True)]
            table.notes.append("A failure that ends a period was counted in that period.")
    if key == "intervals" and "times" not in layout and key not in options.columns:
        closing.refuse_unlabelled_total(table, layout, values)

    def filled(column: Column) -> RawTable:
        """The row that ends the test needs no day or date."""
        spare = key in ("intervals", "times") and counts[-1:] == [0]
        return (
            replace(table, rows=table.rows[:-1]) if spare and not table.cells(column)[-1] else table
        )

    days = read_counts(filled(layout["days"]), layout["days"]) if "days" in layout else None
    dated = layout.get("dates")
    dates = read_dates(table, dated, filled(dated).rows) if dated else None
    return Series(key, values, counts, unit, days, dates)


def _marks(table: RawTable, layout: Layout) -> list[int] | None:
    if "indicator" in layout:
        layout.pop(CENSORED, None)
        return read_marks(table, layout["indicator"])
    return (
        [1 - mark for mark in read_marks(table, layout[CENSORED])] if CENSORED in layout else None
    )


def _first_rows(table: RawTable, layout: Layout, series: Series) -> list[int]:
    """Where each period starts. CASRE gives a period one row for each severity."""
    if "id" not in layout:
        return list(range(len(table.rows)))
    ids, firsts = table.cells(layout["id"]), list[int]()
    for index, name in enumerate(ids):
        if not (series.counted and index and name and name == ids[index - 1]):
            firsts.append(index)
        elif series.values and series.values[index] != series.values[index - 1]:
            message = "differs from the row before, which is of the same period."
            raise table.refusal(table.rows[index], layout[series.key], message)
    return firsts


def _merged(series: Series, firsts: list[int]) -> Series:
    def picked(values: Sequence[T] | None) -> list[T]:
        return [values[first] for first in firsts] if values else []

    spans = itertools.pairwise([*firsts, len(series.counts)])
    counts = [sum(series.counts[first:after]) for first, after in spans]
    days, dates = picked(series.days) or None, picked(series.dates) or None
    return replace(series, values=picked(series.values), counts=counts, days=days, dates=dates)


def _dated_by_ends(table: RawTable, layout: Layout, series: Series, options: Options) -> Series:
    assert series.dates is not None
    heading = layout["dates"].heading
    if starts_period(heading) or are_month_starts(series.dates):
        table.notes.append("Each date was taken as the first day of its period.")
        return replace(series, dates=last_days(series.dates, options))
    if "end" not in heading.casefold() and series.values:
        table.notes.append("Each date was taken as the last day of its period.")
    return series
