"""The rows of a history, in the order of time: what the settings make of a table's rows."""

import functools
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from reportgen.errors import suggestion
from reportgen.readers.failures import shapes, trackers
from reportgen.readers.failures.data import NONE, EntryError, Layout, Options
from reportgen.readers.failures.filters import Filter, apply_filters
from reportgen.readers.failures.headings import COUNT_KEYS, TIME_KEYS
from reportgen.readers.failures.period_names import PeriodNames, filled_down, read_period_names
from reportgen.readers.tables.dates import read_dates
from reportgen.readers.tables.faults import rows_named
from reportgen.readers.tables.grid import Line, quoted
from reportgen.readers.tables.header import Column, loose
from reportgen.readers.tables.raw import RawTable

_CUMULATIVE = ("times", "period_ends", "cumulative_counts")
# What tells a row's place in time, the surest first.
_CLOCKS = ("periods", "period_ends", "times", "dates", "days")


@dataclass
class Selection:
    table: RawTable
    """With the rows whose time counts."""
    layout: Layout
    options: Options
    reasons: list[str | None]
    """For each of those rows, why its failures do not count, or None."""
    filters: list[Filter]
    whole: RawTable
    """With every row, as the filters saw them."""
    consulted: list[Column]
    runs_on: bool = False
    """Whether a cumulative column runs on through rows that took their time with them."""

    @property
    def counted(self) -> bool:
        return any(key in self.layout for key in COUNT_KEYS)

    @property
    def is_log(self) -> bool:
        return is_log(self.layout, self.options)

    @property
    def counting(self) -> RawTable:
        """With the rows whose failures count."""
        rows = [row for row, why in zip(self.table.rows, self.reasons, strict=True) if not why]
        return replace(self.table, rows=rows)

    @functools.cached_property
    def clock(self) -> Column | None:
        return next((self.layout[key] for key in _CLOCKS if key in self.layout), None)

    @functools.cached_property
    def names(self) -> PeriodNames | None:
        column = self.layout.get("periods") or self.clock
        if column is None or (column == self.layout.get("dates") and "periods" not in self.layout):
            return None
        cells = self.table.cells(column)
        names = read_period_names(cells, column.heading)
        for other in self.table.columns if names and names.unit else ():
            groups = self.table.cells(other)
            runs = itertools.groupby(zip(groups, cells, strict=True), lambda pair: pair[0])
            blocks = [[cell for _, cell in run] for _, run in runs]
            # January follows December, unless it starts the year again for another group.
            if names and shapes.in_blocks(groups) and len({block[0] for block in blocks}) == 1:
                parts = [read_period_names(block, column.heading) for block in blocks]
                if all(parts) and not groups[0].isdecimal() and other != column:
                    return replace(names, numbers=[n for p in parts if p for n in p.numbers])
        return names

    @functools.cached_property
    def places(self) -> list[float]:
        """Each row's place in time by `clock`. Empty if there is none, or it cannot be read."""
        if self.clock is None or not self.table.rows:
            return []
        if self.names:
            return [*map(float, self.names.numbers)]
        cells = filled_down(self.table.cells(self.clock))
        if "periods" in self.layout:
            order = {cell: float(n) for n, cell in enumerate(dict.fromkeys(cells))}
            return [order[cell] for cell in cells]
        if self.clock == self.layout.get("dates"):
            rows = [row for row in self.table.rows if self.table.cell(row, self.clock)]
            dates = read_dates(replace(self.table, notes=[]), self.clock, rows)
            days = {self.table.cell(r, self.clock): d for r, d in zip(rows, dates, strict=True)}
            return [float(days[cell].toordinal()) for cell in cells] if all(cells) else []
        values = shapes.rough(self.table, self.clock)
        return values if all(map(math.isfinite, values)) else []

    @functools.cached_property
    def periods(self) -> list[list[int]]:
        """The indexes of the rows that have the same place in time."""
        groups: dict[float, list[int]] = {}
        for index, place in enumerate(self.places):
            groups.setdefault(place, []).append(index)
        return list(groups.values())

    def of_rows(self, indexes: Sequence[int]) -> "Selection":
        table = replace(self.table, rows=[self.table.rows[index] for index in indexes])
        return replace(self, table=table, reasons=[self.reasons[index] for index in indexes])

    def without(self, reasons: Sequence[str | None]) -> "Selection":
        self.table.left_out.update(filter(None, reasons))
        return self.of_rows([index for index, reason in enumerate(reasons) if not reason])


def is_log(layout: Layout, options: Options) -> bool:
    """Whether dates alone tell the time, with a row for each failure or for a day's failures."""
    if "dates" not in layout or any(key in layout for key in (*TIME_KEYS, "cumulative_counts")):
        return False
    return "counts" not in layout or bool(options.count_by) or options.test_hours is not None


def select(found: RawTable, layout: Layout, options: Options) -> Selection:
    """Leaves `found` as it is, so that other settings can be tried on it."""
    whole = found.copy()
    if options.order == "newest-first":
        whole.rows.reverse()
    filters = apply_filters(whole, layout, options)
    consulted = [column for each in filters for column in each.columns]
    selection = Selection(
        whole, layout, options, _reasons(whole, filters), filters, whole, consulted
    )
    if selection.is_log and not options.format.uncorrected:
        pulls, columns = trackers.pull_requests(whole)
        selection = selection.without(["pull requests" if pull else None for pull in pulls])
        consulted += columns
    elif any(elsewhere := _reasons(whole, _with_own_time(filters, options))):
        runs_on = _runs_on(selection)
        selection = replace(selection.without(elsewhere), runs_on=runs_on)
    if "id" in layout:
        selection = selection.without(_repeats(selection))
    merging = options.repeated_periods in ("shared", "added")
    if options.order == "by-period" or merging:
        places = selection.places
        if not places and selection.table.rows:
            key = "repeated_periods" if merging else "order"
            raise EntryError('needs a column of periods or dates. Name it under "columns".', key)
        selection = selection.of_rows(sorted(range(len(places)), key=places.__getitem__))
    return _without_future(selection) if selection.counted else selection


def is_unfilled(table: RawTable, row: Line, counts: Sequence[Column], time: Column | None) -> bool:
    """Whether a row has no count, or only the 0 that a formula gives while its time is empty."""
    cells = {table.cell(row, column).strip("-–") for column in counts}
    return cells == {""} or bool(time and cells <= {"", "0"} and not table.cell(row, time))


def _reasons(table: RawTable, filters: Sequence[Filter]) -> list[str | None]:
    by_row = zip([None] * len(table.rows), *(each.reasons for each in filters), strict=True)
    return [next(filter(None, reasons), None) for reasons in by_row]


def _with_own_time(filters: Sequence[Filter], options: Options) -> list[Filter]:
    found = []
    for name in options.time_per or ():
        own = [f for f in filters if loose(name) in (loose(f.name), loose(f.columns[0].heading))]
        if not own and name != NONE:
            hint = suggestion(name, [*(each.name for each in filters), NONE])
            raise EntryError(
                f'{quoted(name)} is no key of "include" or "exclude". {hint}', "time_per"
            )
        found += own
    return found


def _runs_on(selection: Selection) -> bool:
    layout, table = selection.layout, selection.table
    totals = [shapes.rough(table, layout[key]) for key in _CUMULATIVE if key in layout]
    if selection.names and selection.clock == layout.get("period_ends"):
        totals[0] = selection.places
    repeated = selection.counted and len(selection.periods) < len(selection.places)
    return bool(totals) and all(map(shapes.never_fall, totals)) and not repeated


def _repeats(selection: Selection) -> list[str | None]:
    """A row that repeats another in full is left out. Two failures may not only share an id."""
    table, ids = selection.table, selection.layout["id"]
    severity = next((column for column in table.columns if column.key == "severity"), None)
    within = severity if selection.counted else None
    first: dict[tuple[str, str], Line] = {}
    reasons, clashes = [], []
    for row in table.rows:
        name = table.cell(row, ids)
        earlier = first.setdefault((name, table.cell(row, within) if within else ""), row)
        repeats = earlier is not row and bool(name)
        reasons.append(
            "repeats of an earlier row" if repeats and earlier.filled == row.filled else None
        )
        if repeats and not reasons[-1] and (selection.is_log or not selection.counted):
            clashes.append((row, earlier))
    if clashes:
        (row, earlier), *more = clashes
        also = f" So it is with {rows_named(table, [each for each, _ in more])}." if more else ""
        message = (
            f"{quoted(table.cell(row, ids))} is in {table.line_name(earlier)} too, with other "
            f"values.{also} Keep one row, if it is one failure."
        )
        raise table.refusal(row, ids, message, {"columns": {"id": NONE}})
    return reasons


def _without_future(selection: Selection) -> Selection:
    """A sheet is often laid out for the whole test, and filled in week by week."""
    table, layout = selection.table, selection.layout
    counts = [layout.get("counts") or layout["cumulative_counts"]]
    if table.rows and table.cell(table.rows[-1], counts[0]) == "0":
        # A total's formula gives 0 while its parts are empty. Where 0 is never written, it is 0.
        parts = shapes.parts_of(table, counts[0])
        counts = parts if any("0" in table.cells(part) for part in parts) else counts
    time = layout.get("period_lengths") or layout.get("period_ends")
    periods = selection.periods if selection.options.repeated_periods == "shared" else []
    filled = len(table.rows)
    for rows in reversed(periods or [[index] for index in range(filled)]):
        if not all(is_unfilled(table, table.rows[index], counts, time) for index in rows):
            break
        filled = rows[0]
    if not 0 < filled < len(table.rows) or selection.is_log or table.format.uncorrected:
        return selection
    lengths = layout.get("period_lengths")
    if planned := [r for r in table.rows[filled:] if lengths and table.cell(r, lengths).strip("0")]:
        message = (
            "is empty in a period that has test time, so the period was left out as not yet "
            "filled in. Write 0 if it had no failure, or take its time out if it is still to come."
        )
        table.caution(planned[0], counts[0], message)
    return selection.without([None] * filled + ["not yet filled in"] * (len(table.rows) - filled))
