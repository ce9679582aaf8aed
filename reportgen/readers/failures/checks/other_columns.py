"""Unused columns that would change the history, if they hold its counts or its time."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from reportgen.readers.failures import shapes
from reportgen.readers.failures.cells import MARKS
from reportgen.readers.failures.data import NONE, Options
from reportgen.readers.failures.filters import filter_key
from reportgen.readers.failures.headings import (
    BARE_TIME,
    CENSORED,
    COUNT_KEYS,
    FAILURE,
    PLANNED,
    TIME_KEYS,
    meaning,
    names_a_class,
)
from reportgen.readers.failures.period_names import period_word, read_period_names
from reportgen.readers.failures.selection import Selection
from reportgen.readers.failures.source import PLUS, blocks_of, name_of, unnamed_numbers
from reportgen.readers.tables.header import Column, words_of
from reportgen.readers.tables.reading import Settings

_PASSED, _FAILED = re.compile("[scp]|ok|pass(ed)?|success"), re.compile("f|fail(ed|ure)?")
_HARMLESS = re.compile(r"priority|class|category|type|level|build|version|release|code|rig|unit")
_TELLING = re.compile(r"(?i)occurrences|\b(valid|relevant|chargeable)\b")
_OTHER_FAILURES = re.compile(
    r"(?i)\b(hangs|freezes|lock-?ups|regressions|resets|reboots|restarts|crashes|time-?outs)$"
)
_AS_PERIODS = {"intervals": "period_lengths", "times": "period_ends"}


class _Doubt(NamedTuple):
    """With "none" for `key` under "columns", the user says that no column is that."""

    key: str
    message: str
    answer: Settings
    stops: bool = True


def check(selection: Selection, stated: Options) -> None:
    table, layout = selection.table, selection.layout
    if stated.layout is None and selection.options.layout == "down" and blocks_of(table):
        message = "has further blocks to the right, with the same headings, which were not read."
        table.caution(None, None, message, {"layout": "blocks"}, {"layout": "down"})
        return
    used = {part.index for c in layout.values() for part in (c, *table.parts.get(c.index, ()))}
    used |= {column.index for column in selection.consulted}
    chosen = stated.columns.keys() & {*TIME_KEYS, "dates"} or stated.include or stated.exclude
    free = [c for c in table.columns if c.index not in used and any(table.cells(c))]
    unnamed = (
        {*free} & {*unnamed_numbers(table)} if not (stated.layout or selection.counted) else ()
    )
    if not all(shapes.never_fall(shapes.rough(table, column)) for column in unnamed):
        message = "holds numbers under no heading, which were not read."
        layouts = ({"layout": layout} for layout in ("along", "blocks", "down"))
        table.caution(None, free[0], message, *layouts)
        return
    doubted = {column: found for column in free if (found := [*_doubts(selection, column)])}
    # A total speaks for its parts.
    parts = {part for column in doubted for part in shapes.parts_of(table, column)}
    by_key: dict[str, list[tuple[Column, _Doubt]]] = {}
    for column in sorted(doubted, key=lambda column: bool(PLANNED.search(column.heading))):
        for doubt in doubted[column] if column not in parts else ():
            by_key.setdefault(doubt.key, []).append((column, doubt))
    for key, ((column, doubt), *others) in by_key.items():
        if stated.columns.get(key) == NONE:
            continue
        answers = doubt.answer, *(each.answer for _, each in others[:1]), {"columns": {key: NONE}}
        if doubt.stops and table.has_header and not chosen:
            raise table.refusal(None, column, doubt.message, *answers)
        table.caution(None, column, doubt.message, *answers, likely_wrong=doubt.stops)
    if not stated.columns.keys() & {*COUNT_KEYS, "id"}:
        _check_numbered_failures(selection)


def _check_numbered_failures(selection: Selection) -> None:
    """Rows that are numbered as failures, and yet hold counts of them."""
    table, layout = selection.table, selection.layout
    ids, counts = layout.get("id"), layout.get("counts")
    if not (ids and counts and FAILURE.search(ids.heading.casefold()) and len(table.rows) > 2):
        return
    values = shapes.rough(table, counts)
    for key, as_period in _AS_PERIODS.items():
        if as_period in layout and all(values) and shapes.is_numbering(shapes.rough(table, ids)):
            message = f"numbers each row as one failure, and {table.name(counts)} counts several."
            failures = {"columns": {as_period: None, key: name_of(table, layout[as_period])}}
            periods = {"columns": {"counts": name_of(table, counts)}}
            raise table.refusal(None, ids, message, failures, periods)


def _doubts(selection: Selection, column: Column) -> Iterator[_Doubt]:
    layout = selection.layout
    if selection.counted:
        yield from _beside_counts(selection, column)
    elif column.key not in (*TIME_KEYS, BARE_TIME, "id", "days", "ordinal", "severity"):
        # A tracker's rows have an id and many columns of numbers, such as votes and comments.
        tracked = selection.is_log and "id" in layout and not _TELLING.search(column.heading)
        told = layout.keys() & {"indicator", CENSORED} or tracked
        if not told and len({*selection.table.cells(column)}) > 1:
            yield from _beside_failures(selection, column)


def _beside_counts(selection: Selection, column: Column) -> Iterator[_Doubt]:
    table, layout = selection.table, selection.layout
    name, values = name_of(table, column), shapes.rough(table, column)
    if "counts" in layout and layout["counts"] in shapes.parts_of(table, column):
        message = f"is a total, of which {table.name(layout['counts'])} is only a part."
        yield _Doubt("cumulative_counts", message, {"columns": {"counts": name}}, stops=False)
    elif "counts" in layout and _OTHER_FAILURES.search(column.heading) and shapes.are_whole(values):
        total = {"columns": {"counts": f"{name_of(table, layout['counts'])}{PLUS}{name}"}}
        yield _Doubt("cumulative_counts", "may count further failures.", total, stops=False)
    if "period_lengths" in layout and words_of(column.heading) in (["actual"], ["actuals"]):
        message = "may give the test time as it was, and not as it was planned."
        yield _Doubt("period_ends", message, {"columns": {"period_lengths": name}}, stops=False)
    clock = layout.get("period_ends")
    by_calendar = clock is None or clock.key in ("days", "ordinal")
    if "period_lengths" in layout or selection.options.period or selection.is_log:
        return
    unnamed = (
        clock is None and "dates" not in layout and not (selection.names and selection.names.unit)
    )
    timely = meaning(column.heading).unit in ("s", "min", "h") or "effort" in words_of(
        column.heading
    )
    positive = all(value >= 0 for value in values) and any(values)
    if (
        column.key is None
        and not names_a_class(column.heading)
        and by_calendar
        and positive
        and (timely or (unnamed and all(values)))
    ):
        key = "period_ends" if shapes.always_rise(values) else "period_lengths"
        answer = {"columns": {"period_ends": None, key: name}}
        yield _Doubt("period_lengths", "may give each period's test time.", answer, stops=unnamed)


def _beside_failures(selection: Selection, column: Column) -> Iterator[_Doubt]:
    table, layout = selection.table, selection.layout
    name, cells = name_of(table, column), {cell.casefold() for cell in table.cells(column)}
    outcome = "may say which rows are failures."
    if all(_PASSED.fullmatch(cell) or _FAILED.fullmatch(cell) for cell in cells):
        failed = sorted(filter(_FAILED.fullmatch, cells))
        key = filter_key(table, column)
        yield _Doubt("indicator", outcome, {"include": {key: failed}, "time_per": [NONE]})
        return
    harmless = _HARMLESS.search(column.heading.casefold()) or period_word(column.heading)
    if harmless or column.key == "status":
        return
    if cells <= MARKS.keys() and (
        "id" not in layout or column.key or _TELLING.search(column.heading)
    ):
        failed = sorted(cell for cell in cells if MARKS[cell] != (column.key == CENSORED))
        marked = {"include": {filter_key(table, column): failed}}
        answer: Settings = marked if selection.is_log else {"columns": {"indicator": name}}
        yield _Doubt("indicator", outcome, answer, column.key is None and "id" not in layout)
        return
    values = shapes.rough(table, column)
    if (
        not (shapes.are_whole(values) and max(values) < 1000)
        or (shapes.mostly_count_on(values) and column.index == 0)
        or shapes.is_numbering(values)
    ):
        return
    key = next(key for key in (*TIME_KEYS, "dates") if key in layout)
    timing = layout[key]
    per_failure = "id" in layout or (key == "intervals" and timing.key == "intervals")
    per_failure |= bool({"ft", "failure", "failures"} & {*words_of(timing.heading)})
    known = (column.key in COUNT_KEYS and "id" not in layout) or _TELLING.search(column.heading)
    if (
        known
        or (timing.key != "intervals" and _by_periods(selection))
        or not (per_failure or shapes.never_fall(values))
    ):
        columns: dict[str, str | None] = {"counts": name}
        if shapes.look_like_running_total(values):
            columns = {"cumulative_counts": name}
        if key in _AS_PERIODS:
            columns |= {key: None, _AS_PERIODS[key]: name_of(table, timing)}
        yield _Doubt("counts", "may count the failures.", {"columns": columns}, "id" not in layout)


def _by_periods(selection: Selection) -> bool:
    """Whether there is just one row for each week, as there seldom is one failure."""
    table = selection.table
    for column in table.columns if len(table.rows) > 2 else ():
        names = read_period_names(table.cells(column), column.heading)
        if (
            names
            and names.word not in (None, "interval", "day")
            and shapes.always_rise(names.numbers)
        ):
            return names.numbers[-1] - names.numbers[0] < len(table.rows)
    return False
