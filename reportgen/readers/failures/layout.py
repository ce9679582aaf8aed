"""Settles what each column of a failure table is, or refuses to guess."""

import math
from dataclasses import replace

from reportgen.readers.failures import ambiguous_columns
from reportgen.readers.failures.ambiguous_columns import Layout, rough
from reportgen.readers.failures.cells import CLOCK, MARKS, MISSING
from reportgen.readers.failures.data import Options
from reportgen.readers.failures.headings import (
    BARE_TIME,
    CENSORED,
    COUNT_KEYS,
    FAILURE,
    ORDINAL,
    TIME_KEYS,
    meaning,
)
from reportgen.readers.failures.unlabelled import (
    name_by_position,
    respell_period_names,
    unrecognised,
)
from reportgen.readers.tables.dates import holds_dates
from reportgen.readers.tables.grid import listed
from reportgen.readers.tables.header import Column, loose
from reportgen.readers.tables.raw import RawTable

_AS_PERIODS = {"intervals": "period_lengths", "times": "period_ends"}
_PARTNERS = {"intervals": "times", "period_lengths": "period_ends"}
_PARTNERS |= {other: key for key, other in _PARTNERS.items()}


def settle_layout(table: RawTable, options: Options) -> Layout:
    """The columns by key. With neither times nor counts among them, the table is a dated log."""
    named = options.columns
    if not table.has_header and not any(key in named for key in (*TIME_KEYS, *COUNT_KEYS, "dates")):
        name_by_position(table)
    if any(column.key in COUNT_KEYS for column in table.columns):
        respell_period_names(table)
    table.columns = tuple(_checked(table, column, options) for column in table.columns)
    keys = ("dates", "days", "indicator", CENSORED, *COUNT_KEYS, *TIME_KEYS)
    layout = {key: column for key in keys if (column := table.column(key))}
    if ids := [column for column in table.columns if column.key == "id"]:
        layout["id"] = ids[0]
    bare = [column for column in table.columns if column.key == BARE_TIME]
    _settle_counts(table, layout, options, bool(bare))
    counted = any(key in layout for key in COUNT_KEYS)
    for key, as_period in _AS_PERIODS.items():
        if counted and key in layout and key not in named:
            if key == "intervals" and ambiguous_columns.is_numbering(rough(table, layout[key])):
                layout.setdefault("id", layout.pop(key))
            elif as_period not in layout:
                layout[as_period] = layout.pop(key)
    if bare:
        _settle_bare_time(table, layout, bare, counted)
    if counted and not options.period and not any(key in layout for key in TIME_KEYS):
        _use_ordinals(table, layout)
    _check_whole(table, layout, counted)
    return layout


def _checked(table: RawTable, column: Column, options: Options) -> Column:
    """The column with its key corrected by its cells, or by the keys that the user gave."""
    key, named = column.key, options.columns
    if key is None or key in named:
        return column
    if key in (BARE_TIME, ORDINAL, "days", "id", *TIME_KEYS) and holds_dates(table, column):
        taken = "dates" in named or any(other.key == "dates" for other in table.columns)
        return replace(column, key=None if taken else "dates")
    cells = [cell.casefold() for cell in table.cells(column) if cell.casefold() not in MISSING]
    is_log = options.count_by is not None or options.test_hours is not None
    dated = any(other.key == "dates" for other in table.columns)
    rivals = [group for group in ((BARE_TIME, *TIME_KEYS), COUNT_KEYS) if key in group]
    has_stand_in = any(
        other.key in group and any(table.cells(other))
        for group in rivals
        for other in table.columns
    )
    unused = (
        bool(table.rows) and not cells and (key in ("dates", "days", "id") or has_stand_in),
        any(other in named for group in rivals for other in group),
        is_log and dated and key in (BARE_TIME, *TIME_KEYS, "days"),
        dated and key in (BARE_TIME, "times") and _is_time_of_day(column, cells),
        key == "dates" and bool(cells) and all(c.isdecimal() and len(c) < 4 for c in cells),
        # A description under "Failure" or "Event", or a weekday under "Day".
        key in ("counts", "indicator", "days", CENSORED)
        and bool(cells)
        and all(cell not in MARKS and cell[0].isalpha() for cell in cells),
    )
    if key == BARE_TIME and table.grid.kind == "yaml" and column.heading == "times":
        key = "times"
    return replace(column, key=None if any(unused) else key)


def _is_time_of_day(column: Column, cells: list[str]) -> bool:
    clocks = [CLOCK.fullmatch(cell) for cell in cells]
    plain = loose(column.heading) in ("time", "timestamp", "failuretime", "timeoffailure")
    return plain and bool(cells) and all(clock and int(clock[1]) < 24 for clock in clocks)


def _settle_counts(table: RawTable, layout: Layout, options: Options, bare: bool) -> None:
    """Under "failures" may stand counts, their running total, 1 and 0, or the failure's number."""
    timed = bare or "intervals" in layout or "times" in layout
    totals = layout.get("cumulative_counts")
    if timed and totals and "counts" not in layout and loose(totals.heading) != "cfc":
        numbers = rough(table, totals)
        if len(numbers) > 2 and ambiguous_columns.is_numbering(numbers):
            layout["id"] = layout.pop("cumulative_counts")
    if "counts" not in layout or "counts" in options.columns or not table.has_header:
        return
    column, heading = layout["counts"], loose(layout["counts"].heading)
    if bare and heading == "fault":
        # Rsrat calls its indicator "type".
        for other in table.columns:
            if loose(other.heading) == "type" and {*table.cells(other)} <= MARKS.keys():
                layout.setdefault("indicator", other)
        return
    if heading == "fc" or "cumulative_counts" in layout:
        return
    values = rough(table, column)
    marks = [MARKS.get(cell.casefold()) for cell in table.cells(column)]
    singular = FAILURE.fullmatch(heading) is not None
    numbers = values[:-1] if values and math.isnan(values[-1]) else values
    if (
        (timed or singular)
        and ambiguous_columns.is_numbering(numbers)
        and len(numbers) > 2 - singular
    ):
        layout["id"] = layout.pop("counts")
    elif timed and None not in marks and (0 not in marks[:-1] or (singular and not bare)):
        layout.setdefault("indicator", layout.pop("counts"))
    else:
        if singular and table.rows and (timed or "dates" in layout):
            ambiguous_columns.refuse_if_like_ids(table, column)
        ambiguous_columns.refuse_if_running_total(table, column)


def _settle_bare_time(table: RawTable, layout: Layout, bare: list[Column], counted: bool) -> None:
    steps, ends = ("period_lengths", "period_ends") if counted else ("intervals", "times")
    known = [key for key in TIME_KEYS if key in layout]
    if len(known) > 1 or (known and len(bare) > 1):
        return
    if len(bare) > 1:
        names = listed(column.heading for column in bare)
        remedy = ambiguous_columns.remedy(table, bare[0], steps, ends)
        raise table.refusal(None, None, f"the columns {names} could each be the time. {remedy}")
    if known and table.has_header:
        # Whichever it is, it must agree with the other column.
        if meaning(bare[0].heading).time_kind in (
            None,
            meaning(layout[known[0]].heading).time_kind,
        ):
            layout[_PARTNERS[known[0]]] = bare[0]
    elif known:
        layout[steps] = bare[0]
    else:
        layout[
            ends if ambiguous_columns.is_cumulative(table, layout, bare[0], counted) else steps
        ] = bare[0]


def _use_ordinals(table: RawTable, layout: Layout) -> None:
    """Day, week or month numbers are the periods' ends, if nothing else tells the time."""
    ordinals = [column for column in table.columns if column.key in ("days", ORDINAL)]
    if not ordinals or "dates" in layout:
        return
    column = min(ordinals, key=lambda found: (found.key != "days", "month" in loose(found.heading)))
    values = rough(table, column)
    if len(values) > 1 and values[0] != 1 and not 0 < values[0] <= values[1] - values[0]:
        raise table.refusal(
            table.rows[0],
            column,
            'does not count from 1. Number the periods from 1, or give "period" in the project '
            "file.",
        )
    layout["period_ends"] = column


def _check_whole(table: RawTable, layout: Layout, counted: bool) -> None:
    timing = [key for key in TIME_KEYS if key in layout]
    if not (timing or counted or "dates" in layout):
        raise unrecognised(table)
    for key in timing:
        if key.startswith("period") != counted:
            fault = "cannot go with counts" if counted else 'needs a column of "failures" beside it'
            raise table.refusal(None, layout[key], f"as {key.replace('_', ' ')}, it {fault}.")
