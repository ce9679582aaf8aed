"""Periods that repeat or are missing, and blocks of rows that may not follow one another."""

import itertools
import math
import statistics

from reportgen.readers.failures import shapes
from reportgen.readers.failures.data import Options
from reportgen.readers.failures.headings import PERIOD_START, TIME_KEYS
from reportgen.readers.failures.roles import grouping, have_one_time, role_of
from reportgen.readers.failures.selection import Selection
from reportgen.readers.failures.source import name_of
from reportgen.readers.tables.grid import quoted
from reportgen.readers.tables.header import Column
from reportgen.readers.tables.trimming import REPEATED_HEADER

# A weekend with a holiday on each side.
_LONGEST_BREAK = 5
_HOW_REPEATS_WERE_READ = {
    "shared": "Their failures were added up, and the period's time was counted once.",
    "added": "Their failures and their times were added up.",
    "consecutive": "Each was read as a further period, with its own time.",
}


def check(selection: Selection, stated: Options) -> None:
    table, layout = selection.table, selection.layout
    _check_own_time(selection, stated)
    if selection.counted and selection.clock and selection.places:
        _check_repeats(selection, stated, selection.clock)
        _check_gaps(selection, selection.clock)
        _check_length(selection, selection.clock)
    elif "period_lengths" in layout and not stated.order:
        _check_classes(selection)
    if "id" in layout and not selection.places and layout.keys() & {"intervals", "period_lengths"}:
        _check_numbers(selection, layout["id"])
    elif table.left_out[REPEATED_HEADER] and not selection.places and not stated.order:
        message = "has its header again, and nothing shows that the rows below it follow on."
        table.caution(None, None, message, {"order": "as-written"})
    for column in table.columns:
        if column.key == PERIOD_START and "period_ends" in layout:
            _check_starts(selection, stated, column)


def _check_own_time(selection: Selection, stated: Options) -> None:
    """Other software's test time, taken for this one's, is what makes a verdict too good."""
    if stated.time_per is not None:
        return
    for rule in selection.filters:
        column = rule.columns[0]
        cells = selection.whole.cells(column)
        if rule.name in (selection.options.time_per or ()):
            selection.table.notes.append(
                f"The rows left out by {selection.table.name(column)} were taken for another "
                "test, so their time does not count."
            )
        elif (
            any(rule.reasons)
            and role_of(selection, column) != "failure"
            and "intervals" in selection.layout
            and shapes.in_blocks(cells)
            and len({*cells}) < len(cells)
        ):
            message = (
                "has each value's rows together, so they may be separate tests. The time of the "
                "rows that the filter leaves out was counted."
            )
            selection.table.caution(None, column, message, {"time_per": [rule.name]})


def _check_repeats(selection: Selection, stated: Options, clock: Column) -> None:
    table, how = selection.table, selection.options.repeated_periods
    repeated = [rows for rows in selection.periods if len(rows) > 1]
    if not repeated or how is None:
        return
    by, same = grouping(selection), have_one_time(selection)
    role = by and role_of(selection, by)
    first = table.rows[repeated[0][0]]
    message = f"{quoted(table.cell(first, clock))} has several rows. {_HOW_REPEATS_WERE_READ[how]}"
    twice = role == "failure" and same and how != "shared"
    sure = stated.repeated_periods or role in ("failure", "stage")
    if twice or not sure:
        others = ["shared"] if twice else [*_HOW_REPEATS_WERE_READ]
        others.sort(key=lambda other: other != how)
        table.caution(first, clock, message, *({"repeated_periods": other} for other in others))
    elif how != "consecutive" and clock != selection.layout.get("id"):
        table.notes.append(f"Some periods have several rows. {_HOW_REPEATS_WERE_READ[how]}")


def _check_gaps(selection: Selection, clock: Column) -> None:
    table, layout, names = selection.table, selection.layout, selection.names
    timed = "period_lengths" in layout or selection.options.period is not None
    dated = names is None and clock == layout.get("dates")
    if not (dated or (names and (names.word or "periods" in layout))) or selection.runs_on:
        return
    steps = [b - a for a, b in itertools.pairwise(selection.places)]
    usual = statistics.median_low([step for step in steps if step > 0] or [1])
    daily = (dated and usual < 7) or bool(names and names.unit == "day")
    if (
        daily
        and names
        and not timed
        and "period_ends" not in layout
        and names.numbers[0] > 1
        and max(steps, default=1) > 1
    ):
        message = "starts above 1, and the days before the first row were not counted as test time."
        table.caution(None, clock, message, {"columns": {"period_ends": name_of(table, clock)}})
    if daily and (timed or steps.count(usual) * 2 <= len(steps)):
        return
    longest = _LONGEST_BREAK if daily and dated else usual * 1.5
    gaps = [index for index, step in enumerate(steps, 1) if step > longest]
    if not gaps or any(rule.columns[0] == clock for rule in selection.filters):
        return
    before, after = (quoted(table.cell(table.rows[n], clock)) for n in (gaps[0] - 1, gaps[0]))
    more = f", and there are {len(gaps):,} gaps in all" if gaps[1:] else ""
    taken = (
        "The missing periods were taken to have had no test. Give each a row, with 0 for none."
        if timed or not (dated or "period_ends" in layout or (names and names.unit))
        else "The missing periods count as test time without a failure. Give each a row, and "
        "the table a column of test hours if they had no test."
    )
    table.caution(table.rows[gaps[0]], clock, f"{after} follows {before}{more}. {taken}")


def _check_classes(selection: Selection) -> None:
    table = selection.table
    for column in table.columns:
        if column.key == "severity" and 1 < len({*table.cells(column)}) < len(table.rows):
            message = (
                "has several classes, and no column shows which rows share their test time. "
                "The time of every row was counted."
            )
            table.caution(None, column, message, {"order": "as-written"})


def _check_length(selection: Selection, clock: Column) -> None:
    """A sprint has no length of its own."""
    names, options = selection.names, selection.options
    timed = options.period or selection.layout.keys() & {*TIME_KEYS, "dates"}
    if names and names.word in ("sprint", "iteration", "cycle") and options.unit and not timed:
        message = f'Each {names.word} was taken to last one {options.unit}. Give "period" to say.'
        selection.table.caution(None, clock, message)


def _check_numbers(selection: Selection, ids: Column) -> None:
    skips, cells = shapes.skips(selection.table, ids), selection.table.cells(ids)
    # A tracker's numbers skip all the time, and do not start at 1.
    if skips and cells[0] == "1" and 4 * len(skips) < len(cells) and not selection.options.time_per:
        message = (
            f"goes from {skips[0][0]} to {skips[0][1]}, so a row may be missing. Add it, or number "
            "the rows again."
        )
        selection.table.caution(None, ids, message)


def _check_starts(selection: Selection, stated: Options, starts: Column) -> None:
    table = selection.table
    befores = [0.0, *shapes.rough(table, selection.layout["period_ends"])]
    for row, start, before in zip(table.rows, shapes.rough(table, starts), befores, strict=False):
        # Whole days or weeks are written as 1 to 7, 8 to 14.
        if not math.isnan(start + before) and start not in (before, before + 1):
            message = (
                f"{quoted(table.cell(row, starts))} leaves a gap or an overlap after {before:g}. "
                'Give a "period length" column instead.'
            )
            if "period_ends" not in stated.columns:
                raise table.refusal(row, starts, message)
            table.caution(row, starts, message)
            return
