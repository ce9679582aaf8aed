"""Numbers that are read as each row's own, and look like a total."""

import itertools
import math

from reportgen.readers.failures import shapes
from reportgen.readers.failures.data import Options
from reportgen.readers.failures.selection import Selection
from reportgen.readers.failures.source import name_of
from reportgen.readers.tables.grid import quoted
from reportgen.readers.tables.header import Column, loose
from reportgen.readers.tables.reading import Settings

# Intervals grow as software improves, but by chance they seldom grow this many times in a row.
_LONG_RISE = 8
_AS_TOTAL = {"counts": "cumulative_counts", "intervals": "times", "period_lengths": "period_ends"}


def check(selection: Selection, stated: Options) -> None:
    layout = selection.layout
    if "cumulative_counts" in layout:
        _check_dips(selection, stated)
    elif "counts" in layout:
        _check_counts(selection, stated)
    if "period_ends" in layout and selection.counted:
        _check_origin(selection, layout["period_ends"])
    for key in ("intervals", "period_lengths"):
        if key in layout and _AS_TOTAL[key] not in layout:
            _check_steps(selection, stated, key)


def _as_total(selection: Selection, key: str) -> Settings:
    name = name_of(selection.table, selection.layout[key])
    return {"columns": {key: None, _AS_TOTAL[key]: name}}


def _by_period(selection: Selection, column: Column) -> list[float]:
    values = shapes.rough(selection.table, column)
    if selection.options.repeated_periods not in ("shared", "added"):
        return values
    return [sum(values[index] for index in rows) for rows in selection.periods]


def _check_counts(selection: Selection, stated: Options) -> None:
    table, column = selection.table, selection.layout["counts"]
    values = _by_period(selection, column)
    sure = shapes.look_like_running_total(values)
    if not (sure or (len(values) > 3 and len({*values}) > 2 and shapes.never_fall(values))):
        if shapes.rise_by_group(table, column):
            message = "rises within each group of rows, so could be a running total for each."
            table.caution(None, column, f"{message} Give each period's own failures.")
        return
    manner = "never falls" if shapes.never_fall(values) else "rises throughout but for a dip"
    message = f"{manner}, so could be each period's failures or their running total."
    # SFRAT's and pysrat's headings say which, and a short rise does not outweigh them.
    said = loose(column.heading) in ("fc", "fault") and len(values) < _LONG_RISE
    if sure and "counts" not in stated.columns and not said:
        as_it_is = {"columns": {"counts": name_of(table, column)}}
        raise table.refusal(
            table.rows[0], column, message, _as_total(selection, "counts"), as_it_is
        )
    table.caution(None, column, message, _as_total(selection, "counts"))


def _check_origin(selection: Selection, column: Column) -> None:
    """The reading of an hour meter would pass for a long test without a failure."""
    table, layout = selection.table, selection.layout
    ends, counts = shapes.rough(table, column), layout.get("counts") or layout["cumulative_counts"]
    if len(ends) > 3 and ends[0] > ends[-1] - ends[0] > 0 and table.cells(counts)[0] == "0":
        message = "The first period is over half of the whole test, and has no failure."
        message += " Count from the test's start."
        table.caution(table.rows[0], column, message)


def _check_dips(selection: Selection, stated: Options) -> None:
    table, column = selection.table, selection.layout["cumulative_counts"]
    values = shapes.rough(table, column)
    falls = [n for n, (a, b) in enumerate(itertools.pairwise(values), 1) if b < a]
    if not falls or "counts" in selection.layout:
        return
    row, cells, name = table.rows[falls[0]], table.cells(column), name_of(table, column)
    message = f"{cells[falls[0]]} is less than the row before ({cells[falls[0] - 1]})."
    as_counts = {"columns": {"cumulative_counts": None, "counts": name}}
    if not shapes.look_like_running_total(values):
        raise table.refusal(row, column, message, as_counts)
    if "cumulative_counts" not in stated.columns:
        raise table.refusal(row, column, message, {"columns": {"cumulative_counts": name}})
    table.caution(row, column, f"{message} The total was held level until it rose again.")


def _check_steps(selection: Selection, stated: Options, key: str) -> None:
    table, column = selection.table, selection.layout[key]
    values = shapes.rough(table, column)
    rising = shapes.never_fall(values) and len({*values}) >= _LONG_RISE
    # A period's hours have no reason to grow, as intervals have.
    swelling = key != "intervals" and len(values) > 5 and values[-1] > 4 * values[0]
    if rising or (swelling and shapes.look_like_running_total(values)):
        message = "rises throughout, so could be the time since the test began."
        table.caution(None, column, message, _as_total(selection, key), likely_wrong=True)
    lone = key == "intervals" and len(values) > 5 and len(table.rows[-1].filled) == 1
    if lone and values[-1] > 0 and math.isclose(values[-1], sum(values[:-1])):
        last = table.rows[-1]
        message = f"{quoted(last.filled[0])} is the sum of the rows above."
        message += " Delete it if it is their total."
        if key not in stated.columns:
            raise table.refusal(last, column, message, {"columns": {key: name_of(table, column)}})
        table.caution(last, column, message)
