"""Whose time a row's is, which way the rows run, and what a period that comes twice means."""

import itertools
import re
from dataclasses import replace

from reportgen.readers.failures import shapes
from reportgen.readers.failures.data import NONE, Layout, Options, Order, Repeats
from reportgen.readers.failures.filters import Filter, filter_key
from reportgen.readers.failures.headings import PLANNED, names_a_class
from reportgen.readers.failures.period_names import read_period_names
from reportgen.readers.failures.roles import grouping, have_one_time, role_of
from reportgen.readers.failures.selection import Selection, is_log, select
from reportgen.readers.tables.grid import quoted
from reportgen.readers.tables.header import Column, loose
from reportgen.readers.tables.raw import RawTable
from reportgen.readers.tables.reading import Settings

_SEQUENCE = re.compile("(build|run|session)(no|number)?")
# With fewer rows, chance alone often puts the failures of each component together.
_FEWEST_FOR_BLOCKS = 6


def propose_rows(table: RawTable, layout: Layout, options: Options) -> Options:
    if is_log(layout, options):
        return options
    if options.format.uncorrected:
        merged = "id" in layout and layout.get("periods") == layout["id"]
        merged = merged and shapes.never_fall(select(table, layout, options).places)
        return replace(options, repeated_periods="shared" if merged else None)
    # The rows are looked at as they are written, and an id may start again in each group.
    unmerged = {key: column for key, column in layout.items() if key != "id"}
    as_written = replace(options, repeated_periods=None)
    if options.time_per is None and (options.include or options.exclude):
        whole = select(table, unmerged, as_written)
        own = [each.name for each in whole.filters if _has_own_time(whole, each)]
        options, as_written = (replace(o, time_per=own or None) for o in (options, as_written))
    rows = select(table, layout, as_written)
    if options.order is None and options.repeated_periods != "consecutive":
        options = replace(options, order=_order(rows))
        if options.order:
            table.notes.append("The rows run from the newest to the oldest, and were turned round.")
            rows = select(table, layout, replace(as_written, order=options.order))
    if options.repeated_periods is None and rows.counted and len(rows.periods) < len(rows.places):
        options = replace(options, repeated_periods=_repeats(rows))
    return options


def _has_own_time(whole: Selection, rule: Filter) -> bool:
    """Whether the rows that a filter leaves out were another test, or only other failures."""
    table, column = whole.table, rule.columns[0]
    reasons = dict(zip(map(id, whole.whole.rows), rule.reasons, strict=True))
    dropped = [bool(reasons[id(row)]) for row in table.rows]
    role, cells = role_of(whole, column), table.cells(column)
    left_out = {cell for cell, gone in zip(cells, dropped, strict=True) if gone}
    if not left_out or (whole.counted and all(map(PLANNED.search, left_out))):
        return bool(left_out)
    together = shapes.in_blocks(cells)
    if role == "failure":
        # A status on a whole period, such as "Invalid", may be that of the test.
        graded = (
            column.key == "severity" or rule.name == "severity" or all(map(names_a_class, left_out))
        )
        repeated = len(whole.periods) < len(whole.places)
        if graded or "period_lengths" not in whole.layout or (repeated and have_one_time(whole)):
            return False
    elif not whole.counted:
        cumulative = whole.layout.get("times")
        if cumulative and not shapes.never_fall(shapes.rough(table, cumulative)):
            return not shapes.run_backwards(shapes.rough(table, cumulative))
        ids = next((table.cells(c) for c in table.columns if c.key == "id"), [])
        if together and ids.count("1") == len({*cells}):
            return True
        grouped = together and len(cells) >= max(_FEWEST_FOR_BLOCKS, 2 * len({*cells}))
        if not grouped or (cumulative and role != "stage"):
            return False
    elif len(whole.periods) < len(whole.places):
        lost = any(all(dropped[index] for index in rows) for rows in whole.periods)
        if not (lost and have_one_time(whole)) or role == "stage":
            return True
    elif together:
        return True
    message = (
        "the rows that this filter leaves out may be another test, whose time does not count, "
        "or other failures in the same test."
    )
    own, shared = {"time_per": [rule.name]}, {"time_per": [NONE]}
    raise table.refusal(None, column, message, own, shared)


def _order(rows: Selection) -> Order | None:
    table, places = rows.table, rows.places
    if places and rows.clock:
        if shapes.never_fall(places):
            return None
        if shapes.run_backwards(places):
            return "newest-first"
        if "periods" in rows.layout and len({*places}) == len(places):
            raise _out_of_order(table, rows.clock, places, {"order": "by-period"})
    elif rows.layout.keys() & {"intervals", "period_lengths"} or rows.counted:
        measures = [column for key, column in rows.layout.items() if key != "id"]
        for column in (column for column in table.columns if column not in measures):
            _check_numbers(rows, column)
    return None


def _check_numbers(rows: Selection, column: Column) -> None:
    """Intervals have no order but that of their rows, so whatever numbers them must bear it out.

    Plain numbers of failures may never fall. Other labels only may not fall throughout.
    """
    table, is_id = rows.table, column == rows.layout.get("id")
    # The row that ends the test has no number.
    for labelled in (table, replace(table, rows=table.rows[:-1])):
        names = read_period_names(cells := labelled.cells(column), column.heading)
        numbered = is_id or column.key == "id" or _SEQUENCE.fullmatch(loose(column.heading))
        if not (names and all(cells) and (numbered or names.word)):
            continue
        places = [float(number) for number in names.numbers]
        if shapes.run_backwards(places):
            message = f"runs down from {quoted(cells[0])} to {quoted(cells[-1])}."
            answers = ({"order": order} for order in ("newest-first", "as-written"))
            raise table.refusal(table.rows[0], column, message, *answers)
        if is_id and all(map(str.isdecimal, cells)) and not shapes.never_fall(places):
            by_id = {"order": "by-period", "columns": {"periods": filter_key(table, column)}}
            raise _out_of_order(table, column, places, by_id)
        return


def _out_of_order(table: RawTable, column: Column, places: list[float], fix: Settings) -> Exception:
    index = next(n for n, (a, b) in enumerate(itertools.pairwise(places), 1) if b < a)
    before, after = (quoted(table.cells(column)[n]) for n in (index - 1, index))
    message = f"{after} comes after {before}. Put the rows in the order of time."
    return table.refusal(table.rows[index], column, message, fix, {"order": "as-written"})


def _repeats(rows: Selection) -> Repeats | None:
    assert rows.clock is not None
    table, by = rows.table, grouping(rows)
    # The groups of a filter that takes no time with it share the time, as severities do.
    sharing = by in rows.consulted and rows.options.time_per == [NONE]
    role = "failure" if sharing else by and role_of(rows, by)
    timed = "period_lengths" in rows.layout
    same, together = have_one_time(rows), shapes.never_fall(rows.places)
    repeated = [each for each in rows.periods if len(each) > 1]
    usual = 2 * sum(map(len, repeated)) >= len(rows.places)
    if rows.clock == rows.layout.get("period_ends") and together and not (by and usual):
        return None  # The time stood still, in a period without test.
    if role == "stage" and (timed or not together):
        return "consecutive"
    if same and (
        role == "failure"
        or (
            together
            and role != "part"
            and not rows.layout.keys() & {"period_lengths", "period_ends"}
        )
    ):
        return "shared"
    if timed and together and role not in ("part", "failure"):
        if not usual or (by is None and not same):
            return "consecutive"
        if not same:
            return "added"
    again = min(each[1] for each in repeated)
    first = next(each[0] for each in repeated if each[1] == again)
    name = table.cell(table.rows[first], rows.clock)
    message = f"{quoted(name)} is in {table.line_name(table.rows[first])} too"
    message += f", with another value in {table.name(by)}." if by else "."
    message += " Rows of one period may share its test time, each have their own, or follow on."
    choices = ["shared", "added"] if same else ["added"]
    choices.insert(0 if by is None and not together else len(choices), "consecutive")
    answers: list[Settings] = [{"repeated_periods": choice} for choice in choices]
    if by and role != "failure" and by not in rows.consulted:
        values = [value for value in dict.fromkeys(table.cells(by)) if value]
        values.sort(key=lambda value: loose(value) not in map(loose, rows.options.components))
        alone = [{"include": {filter_key(table, by): [value]}} for value in values[:2]]
        answers = [*alone, *answers] if role == "part" else [*answers[:2], *alone]
    raise table.refusal(table.rows[again], rows.clock, message, *answers)
