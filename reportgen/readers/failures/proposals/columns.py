"""What each column is, from its heading and its cells."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from reportgen.readers.failures import shapes, trackers
from reportgen.readers.failures.cells import CLOCK, INDEXED, MARKS, MISSING
from reportgen.readers.failures.data import NONE, Layout, Options
from reportgen.readers.failures.headings import (
    BARE_TIME,
    CENSORED,
    COUNT_KEYS,
    FAILURE,
    ORDINAL,
    TIME_KEYS,
    UNIT,
    meaning,
    names_a_class,
    wordy_count,
)
from reportgen.readers.failures.period_names import period_word, read_period_names
from reportgen.readers.failures.proposals.guesses import by_position, unrecognised
from reportgen.readers.failures.proposals.time_columns import propose_periods, settle_bare_time
from reportgen.readers.failures.selection import is_log, is_unfilled
from reportgen.readers.failures.shapes import is_numbering, rough
from reportgen.readers.failures.source import PLUS, combined, find_columns, name_of
from reportgen.readers.tables.dates import YEARS, holds_dates
from reportgen.readers.tables.grid import listed
from reportgen.readers.tables.header import Column, loose
from reportgen.readers.tables.raw import RawTable

_AS_PERIODS = {"intervals": "period_lengths", "times": "period_ends"}
_AS_LENGTHS = ("intervals", "period_lengths")
_TIMES = (BARE_TIME, *TIME_KEYS)
_TOTAL = re.compile(r"(grand|week|row)?(total|sum|all)(failures|faults|defects|bugs|errors)?|σ")


def propose_columns(table: RawTable, options: Options) -> dict[str, str]:
    """All of "columns": the user's, and a name for each other column that the reading needs."""
    named = find_columns(table, options.columns)
    if not table.has_header and not named.keys() & {*TIME_KEYS, *COUNT_KEYS, "dates"}:
        by_position(table)
    draft = _Draft(table, options, named)
    draft.correct_hints()
    if not options.format.uncorrected:
        draft.add_tracker_fields()
        draft.add_counts()
    layout = draft.layout()
    names = {key: name_of(table, column) for key, column in layout.items() if key not in named}
    return {**options.columns, **names}


@dataclass
class _Draft:
    """`keys` has what each column is so far taken for, by its index."""

    table: RawTable
    options: Options
    named: Layout

    def __post_init__(self) -> None:
        stated: dict[int, str | None] = {c.index: key for key, c in self.named.items()}
        if (periods := self.named.get("periods")) and periods.key in ("days", "id", ORDINAL):
            del stated[periods.index]
        free = {c.index: c.key for c in self.table.columns if c.key not in self.options.columns}
        parts = (part for c in self.named.values() for part in self.table.parts.get(c.index, ()))
        self.keys = free | dict.fromkeys(part.index for part in parts) | stated

    def having(self, *keys: str) -> list[Column]:
        return [column for column in self.table.columns if self.keys.get(column.index) in keys]

    def correct_hints(self) -> None:
        table, stated = self.table, {column.index for column in self.named.values()}
        corrected = {
            column.index: self._corrected(column, key)
            for column in table.columns
            if (key := self.keys.get(column.index)) and column.index not in stated
        }
        self.keys |= corrected

    def _corrected(self, column: Column, key: str) -> str | None:
        """The key that the cells bear out, unless the user has given its job to another column."""
        table, options, dated = self.table, self.options, bool(self.having("dates"))
        if key in (ORDINAL, "days", "id", *_TIMES) and holds_dates(table, column):
            return None if dated or "dates" in options.columns else "dates"
        cells = [cell.casefold() for cell in table.cells(column) if cell.casefold() not in MISSING]
        rivals = next((group for group in (_TIMES, COUNT_KEYS) if key in group), ())
        has_stand_in = any(any(table.cells(other)) for other in self.having(*rivals))
        logged = options.count_by is not None or options.test_hours is not None
        unused = (
            bool(table.rows) and not cells and (key in ("dates", "days", "id") or has_stand_in),
            any(other in self.named for other in rivals),
            logged and dated and key in (*_TIMES, "days"),
            dated and key in (BARE_TIME, "times") and _is_time_of_day(column, cells),
            key == "dates" and bool(cells) and all(c.isdecimal() and len(c) < 4 for c in cells),
            key == BARE_TIME and _is_calendar_year(table, column),
            key == "dates" and _names_periods(table, column),
            # A description under "Failure" or "Event", or a weekday under "Day".
            key in ("counts", "indicator", "days", CENSORED)
            and bool(cells)
            and all(cell not in MARKS and cell[0].isalpha() for cell in cells)
            and not (
                key == "days"
                and self.having(*COUNT_KEYS)
                and all(cell[-1].isdigit() for cell in cells)
            ),
        )
        if key == BARE_TIME and table.grid.kind == "yaml" and column.heading == "times":
            key = "times"
        if key == "id" and INDEXED.fullmatch(column.heading) and not table.format.uncorrected:
            key = "counts"
        if key in _AS_LENGTHS and self._numbers_the_periods(column):
            key = "id" if key == "intervals" or self.having(*_TIMES)[1:] else "period_ends"
        if key == UNIT and is_numbering(rough(table, column)) and not self.having(*_TIMES):
            key = BARE_TIME
        return None if any(unused) else key

    def _numbers_the_periods(self, column: Column) -> bool:
        """Beside counts, 1, 2, 3, 4, 5 under "Time period" are no lengths."""
        table = self.table
        counted = any(not is_numbering(rough(table, c)) for c in self.having(*COUNT_KEYS))
        long = len(table.rows) > 4 and not table.format.uncorrected
        return counted and long and is_numbering(rough(table, column))

    def add_tracker_fields(self) -> None:
        """A tracker dates a failure by its report. Its other dates plan the repair."""
        table, created = self.table, trackers.fields(self.table, "created")
        dates = [c for c in self.having("dates") if not trackers.is_field(c, "other date")]
        if "dates" in self.options.columns or not created:
            return
        if table.rows and not holds_dates(table, created[0]):
            return
        if not dates and self.having(*TIME_KEYS, *COUNT_KEYS) and not self.having("dates"):
            return
        planning = [column for column in self.having("dates") if column not in dates]
        self.keys |= dict.fromkeys(column.index for column in planning)
        self.keys |= {} if dates else {created[0].index: "dates"}

    def add_counts(self) -> None:
        """Counts under a heading that no list can hold: a total of classes, or a long phrase."""
        table = self.table
        per_failure = [c for c in self.having("intervals") if not is_numbering(rough(table, c))]
        logged = self.having("dates") and self.having("id") and not self.having(*_TIMES)
        stated = self.options.columns.keys() & {"intervals", "times", *COUNT_KEYS}
        if per_failure or logged or stated or self.having("counts", "indicator", CENSORED):
            return
        whole = shapes.count_columns(table)
        classes = [c for c in whole if names_a_class(c.heading)]
        totals = [c for c in whole if _TOTAL.fullmatch(loose(c.heading))]
        summed = [c for c in totals if len({*shapes.parts_of(table, c)} & {*classes}) > 1]
        rising = all(shapes.never_fall(shapes.counted(table, column)) for column in classes)
        if summed and not (rising and self.keys.get(summed[0].index)):
            self.keys[summed[0].index] = "counts"
        elif self.having("cumulative_counts"):
            return
        elif len(classes) > 1 and totals:
            names = [name_of(table, totals[0]), PLUS.join(name_of(table, c) for c in classes)]
            message = f"is not the sum of {listed(c.heading for c in classes)} in every row."
            raise table.refusal(
                None, totals[0], message, *({"columns": {"counts": n}} for n in names)
            )
        elif len(classes) > 1:
            self._ask_about_neighbours(whole, classes)
            self.keys[combined(table, classes, added=True).index] = "counts"
        else:
            free = (column for column in whole if not self.keys.get(column.index))
            self.keys |= {column.index: wordy_count(column.heading) for column in free}

    def _ask_about_neighbours(self, whole: list[Column], classes: list[Column]) -> None:
        """A column beside the classes may be one more, under a name of the team's own."""
        span = range(classes[0].index - 1, classes[-1].index + 2)
        others = [
            c for c in whole if c.index in span and c not in classes and not self.keys.get(c.index)
        ]
        others = [c for c in others if not (period_word(c.heading) or meaning(c.heading).unit)]
        if others := [c for c in others if not shapes.always_rise(rough(self.table, c))]:
            groups = sorted([*classes, *others], key=lambda column: column.index), classes
            sums = (PLUS.join(name_of(self.table, c) for c in group) for group in groups)
            message = f"may be a class of failures, as {listed(c.heading for c in classes)} are."
            raise self.table.refusal(
                None, others[0], message, *({"columns": {"counts": s}} for s in sums)
            )

    def layout(self) -> Layout:
        options, named = self.options, self.named
        table = self._filled_in()
        keys = ("dates", "days", "indicator", CENSORED, *COUNT_KEYS, *TIME_KEYS)
        layout = {key: column for key in keys if (column := self._only(table, key))} | named
        if ids := self.having("id"):
            layout["id"] = self._identity(ids[0], layout)
        bare = self.having(BARE_TIME)
        self._settle_counts(table, layout, bool(bare))
        if "indicator" in layout and CENSORED not in named:
            layout.pop(CENSORED, None)
        counted = any(key in layout for key in COUNT_KEYS)
        for key, as_period in _AS_PERIODS.items():
            if counted and key in layout and key not in named:
                if key == "intervals" and is_numbering(rough(table, layout[key])):
                    layout.setdefault("id", layout.pop(key))
                elif as_period not in layout:
                    layout[as_period] = layout.pop(key)
        if bare:
            settle_bare_time(table, layout, bare, counted)
        if is_log(layout, options):
            return {key: c for key, c in layout.items() if key in ("dates", "id", "counts")}
        if counted:
            propose_periods(table, layout, options, self.having("days", ORDINAL))
        elif not any(key in layout for key in TIME_KEYS):
            raise unrecognised(table)
        return {key: c for key, c in layout.items() if options.columns.get(key) != NONE}

    def _filled_in(self) -> RawTable:
        """Without the periods that are still to come, whose empty cells show nothing."""
        counts = self.having("counts") or self.having("cumulative_counts")
        time = next(iter(self.having(*_TIMES)), None)
        rows = [r for r in self.table.rows if not is_unfilled(self.table, r, counts, time)]
        singular = any(FAILURE.fullmatch(loose(column.heading)) for column in counts)
        return replace(self.table, rows=rows) if counts and rows and not singular else self.table

    def _only(self, table: RawTable, key: str) -> Column | None:
        found = self.having(key)
        if key == "dates" and len(found) > 1:
            found = [column for column in found if holds_dates(table, column)] or found
            found.sort(key=lambda column: trackers.is_field(column, "created"))
        if len(found) > 1 and not (key in TIME_KEYS and _in_proportion(table, found)):
            message = f"the columns {listed(c.heading for c in found)} could each be {key}."
            answers = ({"columns": {key: name_of(table, column)}} for column in found)
            raise table.refusal(None, None, message, *answers)
        # Of one time in two units, the larger numbers have lost least to rounding.
        return max(found, key=lambda column: rough(table, column)[-1:], default=None)

    def _identity(self, ids: Column, layout: Layout) -> Column:
        """Each repository numbers its own issues."""
        table = self.table
        cells, scopes = table.cells(ids), trackers.fields(table, "scope")
        if "id" in self.named or "dates" not in layout or not scopes:
            return ids
        scoped = {*zip(cells, table.cells(scopes[0]), strict=True)}
        return combined(table, [scopes[0], ids], False) if len(scoped) > len({*cells}) else ids

    def _settle_counts(self, table: RawTable, layout: Layout, bare: bool) -> None:
        """Under "failures" may stand counts, their total, 1 and 0, or the failure's number."""
        timed = bare or "intervals" in layout or "times" in layout
        totals = layout.get("cumulative_counts")
        if timed and totals and "counts" not in layout and loose(totals.heading) != "cfc":
            numbers = rough(table, totals)
            if len(numbers) > 2 and is_numbering(numbers) and "cumulative_counts" not in self.named:
                layout["id"] = layout.pop("cumulative_counts")
        if "counts" in layout and "counts" not in self.named and table.has_header:
            self._settle_failures(table, layout, timed, bare)
        if self.named.keys() & {"intervals", "times"}:
            for key in {*COUNT_KEYS} - self.named.keys():
                layout.pop(key, None)

    def _settle_failures(self, table: RawTable, layout: Layout, timed: bool, bare: bool) -> None:
        column, heading = layout["counts"], loose(layout["counts"].heading)
        if bare and heading == "fault":
            # Rsrat calls its indicator "type".
            for other in table.columns:
                if loose(other.heading) == "type" and {*table.cells(other)} <= MARKS.keys():
                    layout.setdefault("indicator", other)
            return
        if heading == "fc" or "cumulative_counts" in layout:
            return
        values, singular = rough(table, column), FAILURE.fullmatch(heading) is not None
        marks = [MARKS.get(cell.casefold()) for cell in table.cells(column)]
        numbers = values[:-1] if values and math.isnan(values[-1]) else values
        if (timed or singular) and is_numbering(numbers) and len(numbers) > 2 - singular:
            layout["id"] = layout.pop("counts")
        elif timed and None not in marks and (0 not in marks[:-1] or (singular and not bare)):
            layout.setdefault("indicator", layout.pop("counts"))
        elif singular and values and all(v > 0 for v in values) and (timed or "dates" in layout):
            name = name_of(table, column)
            keys = ("counts", "id") if shapes.look_like_counts(values) else ("id", "counts")
            answers = ({"columns": {key: name}} for key in keys)
            raise table.refusal(
                table.rows[0], column, "could count failures or name them.", *answers
            )


def _is_calendar_year(table: RawTable, column: Column) -> bool:
    years = all(
        cell.isdecimal() and len(cell) == 4 and int(cell) in YEARS
        for cell in table.cells(column)
        if cell
    )
    return years and period_word(column.heading) == "year" and not table.format.uncorrected


def _names_periods(table: RawTable, column: Column) -> bool:
    names = read_period_names(table.cells(column), "")
    return bool(names and names.unit) and not holds_dates(table, column)


def _is_time_of_day(column: Column, cells: list[str]) -> bool:
    clocks = [CLOCK.fullmatch(cell) for cell in cells]
    plain = loose(column.heading) in ("time", "timestamp", "failuretime", "timeoffailure")
    return plain and bool(cells) and all(clock and int(clock[1]) < 24 for clock in clocks)


def _in_proportion(table: RawTable, columns: Sequence[Column]) -> bool:
    """Whether they are one time in several units, but for rounding."""
    finest, *others = sorted((rough(table, c) for c in columns), key=lambda v: v[-1:], reverse=True)
    return len(finest) > 2 and all(
        any(
            all(abs(a / factor - b) <= 0.5 for a, b in zip(finest, values, strict=True))
            for factor in (1, 24, 60, 1000, 1440, 3600, 86_400)
        )
        and values[-1] > 5
        for values in others
    )
