"""A table of times or counts, as a history."""

import datetime
import itertools
import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TypeVar

from reportgen.readers.failures import agreement, closing
from reportgen.readers.failures.cells import (
    check_unit,
    is_marked,
    read_counts,
    read_marks,
    unit_of_file,
)
from reportgen.readers.failures.data import EntryError, FailureData, Layout, Options
from reportgen.readers.failures.headings import (
    CENSORED,
    COUNT_KEYS,
    TIME_KEYS,
    meaning,
    starts_period,
)
from reportgen.readers.failures.periods import are_month_starts, assemble_counts, last_days
from reportgen.readers.failures.selection import Selection
from reportgen.readers.failures.series import AFTER_AS_OF, Series, assemble
from reportgen.readers.failures.shapes import skips
from reportgen.readers.failures.source import name_of
from reportgen.readers.tables.dates import read_dates
from reportgen.readers.tables.grid import Line, listed
from reportgen.readers.tables.header import Column
from reportgen.readers.tables.numbers import settle_decimal_mark
from reportgen.readers.tables.raw import RawTable
from reportgen.units import HOURS_IN

T = TypeVar("T")

AS_STEPS = {"times": "intervals", "period_ends": "period_lengths"}
_BEFORE_A_NUMBER = re.compile(r"^(day|week|wk|month|[dwm])\.? ?(?=\d+$)", re.IGNORECASE)


def read_timed(selection: Selection) -> FailureData:
    """The time of a row whose failures a filter leaves out still passed."""
    table, layout, options = selection.table, selection.layout, selection.options
    numeric = [layout[key] for key in (*TIME_KEYS, *COUNT_KEYS) if key in layout]
    merging = options.repeated_periods in ("shared", "added") and selection.counted
    periods = selection.periods if merging else [[index] for index in range(len(table.rows))]
    series = _own_rows(selection, numeric, periods)
    counts = [0 if why else n for n, why in zip(series.counts, selection.reasons, strict=True)]
    dated = series.dates or series.days or (selection.names and _months(selection, periods))
    in_row_order = series.key not in AS_STEPS and not dated
    for before, after in skips(table, layout["id"])[:1] if in_row_order and "id" in layout else ():
        table.notes.append(
            f"The numbers in {table.name(layout['id'])} skip from {before} to {after}; "
            "no row was taken to be missing."
        )
    series = _merged(selection, replace(series, counts=counts), periods)
    try:
        data = _assembled(selection, series, periods)
    except EntryError as error:
        if len(error.keys) != 2:
            raise
        key, row = str(error.keys[0]), table.rows[periods[int(error.keys[1])][0]]
        column, answers = layout.get(key) or selection.clock, [*error.answers]
        if key in AS_STEPS and key in layout:
            answers.append({"columns": {key: None, AS_STEPS[key]: name_of(table, layout[key])}})
        falls = sum(b < a for a, b in itertools.pairwise(selection.places))
        answers += [{"order": "by-period"}] * (key == "dates" or 5 * falls <= len(table.rows))
        raise table.refusal(row, column, error.message, *answers) from None
    left_out = data.reading.rows_left_out
    cut = sum(map(len, periods[: len(periods) - left_out.get(AFTER_AS_OF, 0)]))
    idle = left_out.get("no test time", 0)
    table.left_out.update(filter(None, selection.reasons[:cut]))
    table.left_out.update({"no test time": idle, AFTER_AS_OF: len(table.rows) - cut})
    names = [c.heading for c in sorted({*numeric}, key=lambda column: column.index)]
    names_shown = listed(names) if table.has_header else " and ".join(names)
    noun = "row" if table.across else "column"
    reading = replace(
        data.reading,
        layout=f"{data.reading.layout} ({noun}{'s' * (len(names) > 1)} {names_shown})",
        rows_read=max(selection.reasons[:cut].count(None) - idle, 0),
    )
    timing = next((layout[key] for key in (series.key, *TIME_KEYS) if key in layout), None)
    kind = meaning(timing.heading).time_kind if timing else None
    rows = [[(table.rows[row], counts[row]) for row in periods[index]] for index in data.kept]
    return replace(data, reading=reading, time_kind=data.time_kind or kind, rows=rows)


def _own_rows(selection: Selection, numeric: list[Column], periods: list[list[int]]) -> Series:
    """A value for each row of the selection."""
    own = selection.table
    table = replace(own, rows=_spelled_out(selection, periods))
    settle_decimal_mark(table, numeric)
    own.decimal_mark = table.decimal_mark
    series = _series(table, selection.layout, selection.options)
    if not selection.runs_on:
        return series
    position = {id(row): index for index, row in enumerate(selection.whole.rows)}
    if series.key in AS_STEPS:
        steps = [end - start for start, end in itertools.pairwise([Decimal(0), *series.values])]
        series = replace(series, key=AS_STEPS[series.key], values=steps)
    return _picked(series, [position[id(row)] for row in own.rows])


def _spelled_out(selection: Selection, periods: list[list[int]]) -> list[Line]:
    """With 3 for "Week 3", and with what a period's first row says of it in its other rows too."""
    table, layout = selection.table, selection.layout
    shared = [layout[key] for key in ("days", "dates") if key in layout]
    if selection.options.repeated_periods == "shared":
        shared += [layout[key] for key in TIME_KEYS if key in layout]
    rows = table.rows
    if selection.runs_on:
        last = max(map(selection.whole.rows.index, rows[-1:]), default=-1)
        rows = selection.whole.rows[: last + 1]
    cells = [[*row.cells, *[""] * (len(table.columns) - len(row.cells))] for row in rows]
    # A merged number that is stored as text has been copied into each of its rows.
    amounts = [layout[key].index for key in (*TIME_KEYS, *COUNT_KEYS) if key in layout]
    for (row, own), index in itertools.product(zip(rows, cells, strict=True), amounts):
        if (row.number, index) in table.grid.merged and not table.format.uncorrected:
            own[index] = ""
    for first, *others in [] if selection.runs_on else periods:
        for other, column in itertools.product(others, shared):
            cells[other][column.index] = cells[other][column.index] or cells[first][column.index]
    for column in (layout[key] for key in ("days", "period_ends") if key in layout):
        for row in cells:
            if prefix := _BEFORE_A_NUMBER.match(row[column.index]):
                row[column.index] = row[column.index][prefix.end() :]
    return [row._replace(cells=own) for row, own in zip(rows, cells, strict=True)]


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
        elif marks and any(marks):
            counts = [count + mark for count, mark in zip(counts, marks, strict=True)]
            table.notes.append("A failure that ends a period was counted in that period.")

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
        return read_marks(table, layout["indicator"])
    return (
        [1 - mark for mark in read_marks(table, layout[CENSORED])] if CENSORED in layout else None
    )


def _picked(series: Series, rows: Sequence[int]) -> Series:
    def picked(values: Sequence[T] | None) -> list[T]:
        return [values[row] for row in rows if row < len(values)] if values else []

    days, dates = picked(series.days) or None, picked(series.dates) or None
    values, counts = picked(series.values), picked(series.counts)
    return replace(series, values=values, counts=counts, days=days, dates=dates)


def _merged(selection: Selection, series: Series, periods: list[list[int]]) -> Series:
    """A value for each period."""
    if len(periods) == len(series.counts):
        return series
    counts = [sum(series.counts[row] for row in rows) for rows in periods]
    merged = replace(_picked(series, [rows[0] for rows in periods]), counts=counts)
    if not series.values:
        return merged
    if selection.options.repeated_periods == "added":
        if series.key != "period_lengths" or series.key not in selection.layout:
            raise EntryError("needs a column of each row's own test time.", "repeated_periods")
        totals = (sum((series.values[row] for row in rows), Decimal(0)) for rows in periods)
        return replace(merged, values=[*totals])
    for first, *others in periods:
        if differing := [row for row in others if series.values[row] != series.values[first]]:
            row, column = selection.table.rows[differing[0]], selection.layout.get(series.key)
            message = "differs from the row before, which is of the same period."
            raise selection.table.refusal(row, column, message, {"repeated_periods": "added"})
    return merged


def _assembled(selection: Selection, series: Series, periods: list[list[int]]) -> FailureData:
    options, names = selection.options, selection.names
    if not series.counted:
        return assemble(series, options)
    months = names and not series.dates and _months(selection, periods)
    if months or series.dates:
        series = _dated_by_ends(selection, replace(series, dates=months or series.dates))
    if series.values:
        options.refuse("period", because="cannot be given: the file has its own periods.")
        return assemble(series, options)
    if series.dates or options.period or options.format.uncorrected:
        return assemble_counts(series, options)
    return _by_their_names(selection, series, periods)


def _months(selection: Selection, periods: list[list[int]]) -> list[datetime.date] | None:
    """Under a heading that says so, "Jan 2026" dates its period."""
    assert selection.names is not None and selection.clock is not None
    months = selection.names.months
    dated = months and "month" in selection.clock.heading.casefold()
    return [months[rows[0]] for rows in periods] if months and dated else None


def _dated_by_ends(selection: Selection, series: Series) -> Series:
    assert series.dates is not None
    table, column = selection.table, selection.layout.get("dates")
    if column is None or starts_period(column.heading) or are_month_starts(series.dates):
        table.notes.append("Each date was taken as the first day of its period.")
        return replace(series, dates=last_days(series.dates, selection.options))
    if "end" not in column.heading.casefold() and series.values:
        table.notes.append("Each date was taken as the last day of its period.")
    return series


def _by_their_names(selection: Selection, series: Series, periods: list[list[int]]) -> FailureData:
    """Counts with no column of time: weeks 36, 37 and 39 are four weeks."""
    names, table, options = selection.names, selection.table, selection.options
    if not (names and names.unit):
        title = replace(table, columns=(), notes=[])
        if not series.unit and (unit := unit_of_file(title)) and HOURS_IN[unit] > 1:
            series = replace(series, unit=unit)
            table.notes += title.notes
        return assemble_counts(series, options)
    unit, length = ("month", 3) if names.unit == "quarter" else (names.unit, 1)
    check_unit(table, selection.clock, unit, options.unit)
    numbers = [names.numbers[rows[0]] for rows in periods]
    steps = [1, *(max(later - earlier, 1) for earlier, later in itertools.pairwise(numbers))]
    lengths = [Decimal(length * step) for step in steps]
    data = assemble(replace(series, values=lengths, unit=unit), options)
    return replace(data, reading=replace(data.reading, layout=f"failures per {names.unit}"))
