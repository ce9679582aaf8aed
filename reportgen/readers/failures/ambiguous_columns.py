"""Columns whose heading leaves their meaning open: when their numbers settle it, and when not."""

import itertools
from collections.abc import Sequence

from reportgen.readers.failures.cells import read_times
from reportgen.readers.failures.data import shown
from reportgen.readers.failures.headings import meaning
from reportgen.readers.tables.grid import printable, rough_number
from reportgen.readers.tables.header import Column, loose
from reportgen.readers.tables.numbers import settle_decimal_mark
from reportgen.readers.tables.raw import RawTable

Layout = dict[str, Column]

_HEADINGS = {
    "intervals": "interval",
    "times": "cumulative time",
    "period_lengths": "period length",
    "period_ends": "period end",
    "counts": "FC",
    "cumulative_counts": "cumulative failures",
}


def rough(table: RawTable, column: Column) -> list[float]:
    return [*map(rough_number, table.cells(column))]


def is_numbering(values: Sequence[float]) -> bool:
    return bool(values) and all(value == number for number, value in enumerate(values, 1))


def remedy(table: RawTable, column: Column, *keys: str) -> str:
    headings = " or ".join(f'"{_HEADINGS[key]}"' for key in keys)
    settings = " or ".join(f'"columns: {{{key}: {printable(column.heading)}}}"' for key in keys)
    return f"Head the column {headings}, or in the project file give {settings}."


def refuse_if_like_counts(table: RawTable, column: Column) -> None:
    """For a file without a header, where small whole numbers may be either."""
    values = rough(table, column)
    if all(value.is_integer() for value in values) and (
        max(values) <= 100 or 4 * values.count(0) > len(values)
    ):
        advice = remedy(table, column, "intervals", "counts")
        message = f"with no header, these could be times or counts of failures. {advice}"
        raise table.refusal(table.rows[0], column, message)


def refuse_if_like_ids(table: RawTable, column: Column) -> None:
    """For a heading in the singular, such as "Bug", beside dates or times."""
    if all(value > 0 for value in rough(table, column)):
        remedy = (
            'Head the column "failures" or "id", or in the project file give '
            f'"columns: {{counts: {printable(column.heading)}}}" or the same with "id".'
        )
        raise table.refusal(table.rows[0], column, f"could count failures or name them. {remedy}")


def refuse_if_running_total(table: RawTable, column: Column) -> None:
    values = rough(table, column)
    if (
        len(values) > 4
        and len({*values}) > 3
        and all(a <= b for a, b in itertools.pairwise(values))
    ):
        advice = remedy(table, column, "counts", "cumulative_counts")
        message = f"never falls, so could be each period's failures or their total. {advice}"
        raise table.refusal(table.rows[0], column, message)


def is_cumulative(table: RawTable, layout: Layout, column: Column, counted: bool) -> bool:
    """Whether a bare "time" runs from the start of the test, and not from the row before."""
    keys = ("period_lengths", "period_ends") if counted else ("intervals", "times")
    choice = "the periods' lengths or their ends" if counted else "intervals or cumulative times"
    advice = remedy(table, column, *keys)
    others = {loose(other.heading) for other in layout.values()}
    if not table.rows or (loose(column.heading) == "t" and others & {"fc", "cfc"}):
        return True
    settle_decimal_mark(table, [column])
    values, _ = read_times(table, column, meaning(column.heading).unit)
    steps = list(itertools.pairwise(values))
    falls = [row for row, (before, value) in enumerate(steps, 1) if value < before]
    rises = sum(value > before for before, value in steps)
    pysrat = loose(column.heading) == "time" and bool(others & {"fault", "indicator"})
    # Intervals fall about as often as they rise. Cumulative times with a slip seldom fall.
    wavers = min(len(falls), rises) >= max(len(steps) / 5, 1 if pysrat or counted else 2)
    repeats = counted and 2 * (len(falls) + rises) <= len(steps)
    if "dates" in layout and not counted:
        # In a log, "hours" could as well be the length of an outage or of a repair.
        advice += ' If it is neither, "count_by: day" there counts the failures by their dates.'
    elif wavers or repeats or (pysrat and not rises) or (len(values) == 1):
        if not pysrat:
            what = "the periods' lengths" if counted else "times between failures"
            name = table.name(column)
            table.notes.append(f"The times in {name} do not run forward, so were taken as {what}.")
        return False
    elif counted and not pysrat and len(values) > 3 and {b - a for a, b in steps} == {values[0]}:
        return True
    if falls and len(falls) < rises and not wavers:
        before, value = (shown(values[falls[0] + offset]) for offset in (-1, 0))
        message = f"{value} is earlier than the row before ({before}). Correct it if these are "
        advice = remedy(table, column, keys[0])
        message += f"cumulative times. If they are not: {advice[0].lower()}{advice[1:]}"
        raise table.refusal(table.rows[falls[0]], column, message)
    raise table.refusal(table.rows[0], column, f"these could be {choice}. {advice}")
