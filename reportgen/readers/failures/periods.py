"""The periods of counts that come with no column of time."""

import datetime
import itertools
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from reportgen.readers.failures.data import EntryError, FailureData, Options, Span, shown
from reportgen.readers.failures.series import Series, assemble, check_order, with_note
from reportgen.units import HOURS_IN

DAY = datetime.timedelta(1)
_AS_A_LOG = {"count_by": "day"}


def assemble_counts(series: Series, options: Options) -> FailureData:
    """Gives `series`, which has no values yet, periods from "period", its dates or its unit."""
    rows, unit, layout = len(series.counts), series.unit, "failures per period"
    if series.dates and not options.period:
        unit = unit or "day"
        edges = itertools.pairwise([_first_day(series.dates, options) - DAY, *series.dates])
        lengths = [Span(Decimal((last - before).days), "day").to(unit) for before, last in edges]
        data = assemble(replace(series, values=lengths, unit=unit), options)
        data = replace(data, time_kind="calendar", timed_by_dates=True)
        data = with_note(data, "Each period runs from the end of the one before to its own date.")
    elif options.period:
        unit = unit or options.period.unit
        length = options.period.to(unit)
        data = assemble(replace(series, values=[length] * rows, unit=unit), options)
        layout += f" of {shown(length)} {unit}" if unit else f" of {shown(length)}"
    elif unit and HOURS_IN[unit] <= 1:
        raise EntryError(
            'the counts have no periods. Give them a "period length" or "period end" column, or '
            'in the project file "period", "period_lengths" or "period_ends".'
        )
    else:
        data = assemble(replace(series, values=[Decimal(1)] * rows), options)
        data = with_note(data, f"Each period was taken to be one {unit or 'unit of time'} long.")
    return replace(data, reading=replace(data.reading, layout=layout))


def last_days(firsts: Sequence[datetime.date], options: Options) -> list[datetime.date]:
    """The last day of each period, from the first day of each."""
    check_order("dates", firsts)
    if are_month_starts(firsts):
        following = (firsts[-1] + 31 * DAY).replace(day=1)
    elif step := _step(firsts):
        following = firsts[-1] + step
    elif options.end_date:
        following = options.end_date + DAY
    else:
        message = 'the last period has no end. In the project file, give "end_date".'
        raise EntryError(message, "dates", len(firsts) - 1)
    if options.end_date and firsts[-1] <= options.end_date:
        following = min(following - DAY, options.end_date) + DAY
    return [first - DAY for first in (*firsts[1:], following)]


def are_month_starts(dates: Sequence[datetime.date]) -> bool:
    return len(dates) > 1 and all(date.day == 1 for date in dates)


def _step(dates: Sequence[datetime.date]) -> datetime.timedelta | None:
    """The spacing of dates that keep to one, but for gaps."""
    gaps = [later - earlier for earlier, later in itertools.pairwise(dates)]
    step = min(gaps, default=None)
    return step if step and 2 * gaps.count(step) > len(gaps) else None


def _first_day(lasts: Sequence[datetime.date], options: Options) -> datetime.date:
    check_order("dates", lasts)
    for index, (before, date) in enumerate(itertools.pairwise(lasts), 1):
        if date == before:
            message = f"{date} is given twice. Keep to one row a period."
            raise EntryError(message, "dates", index, answers=[_AS_A_LOG])
    if options.start_date:
        if options.start_date > lasts[0]:
            raise EntryError(
                f"is later than the end of the first period, {lasts[0]}.", "start_date"
            )
        return options.start_date
    if are_month_starts([last + DAY for last in lasts]):
        return lasts[0].replace(day=1)
    # The last period may be cut short.
    if step := _step(lasts) or _step(lasts[:-1]):
        return lasts[0] - step + DAY
    message = 'the first period has no start. In the project file, give "start_date".'
    raise EntryError(message, "dates", 0, answers=[_AS_A_LOG])
