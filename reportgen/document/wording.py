"""Phrases that more than one chapter or command needs."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from reportgen.document import numbers
from reportgen.methods.history import FailureHistory
from reportgen.readers.tables.reading import Reading
from reportgen.units import HOURS_IN

if TYPE_CHECKING:
    from reportgen.project.sections.requirements import Requirement


VERDICT_NAMES = {
    "met": "Met",
    "not-shown": "Not shown",
    "not-met": "Not met",
    "predicted-met": "Predicted met",
    "predicted-not-met": "Predicted not met",
    "no-evidence": "No evidence",
}


def achieved(value: float, requirement: "Requirement", is_bound: bool = False) -> str:
    """A figure in the requirement's own measure and unit, never rounded across it."""
    required = getattr(requirement, requirement.measure)
    rounding: numbers.Rounding = "nearest"
    if is_bound:
        rounding = "up" if requirement.measure in ("failure_intensity", "probability") else "down"
    if requirement.measure == "probability":
        return numbers.beside(value, required, rounding=rounding)
    if requirement.measure in ("reliability", "availability"):
        return numbers.probability(value, rounding=rounding, limit=required)
    span, hours = required.span
    if requirement.measure == "mttf":
        return numbers.with_unit(
            numbers.beside(value / hours, required / hours, rounding=rounding), span
        )
    text = numbers.beside(value * hours, required * hours, rounding=rounding)
    return text if math.isinf(value) else f"{text} " + f"per {span}".replace(" ", numbers.NBSP)


def display_unit(history: FailureHistory) -> tuple[str | None, float]:
    """The unit to print a history in, and how many of it make one of the history's own.

    Seconds and minutes give way to hours once the test is long enough to read better in them.
    """
    if history.unit is None or HOURS_IN[history.unit] >= 1:
        return history.unit, 1.0
    hours = HOURS_IN[history.unit]
    return ("h", hours) if history.end_time * hours >= 2 else (history.unit, 1.0)


def history_time(time: float, history: FailureHistory) -> str:
    """A time in the history's own unit, printed in its display unit."""
    unit, scale = display_unit(history)
    return numbers.with_unit(numbers.measured(time * scale), unit)


def history_rows(
    history: FailureHistory, most: int, tallies: Sequence[Mapping[str, int]] = ()
) -> list[list[str]]:
    """The printed rows of a history: all of them, or `most` evenly spaced with both ends."""
    count, intervals = len(history.times), history.intervals
    kept = range(count) if count <= most else [i * (count - 1) // (most - 1) for i in range(most)]
    times, gaps = (_aligned([each[index] for index in kept]) for each in (history.times, intervals))
    rows = []
    for index, time, gap in zip(kept, times, gaps, strict=True):
        middle = [gap, time] if history.kind == "times" else [time, f"{history.counts[index]:,}"]
        row = [f"{index + 1}", *middle]
        when = history.dates or history.days
        row += [str(when[index])] if when else []
        rows.append([*row, _classes(tallies[index], history.kind == "times")] if tallies else row)
    return rows


def _classes(tally: Mapping[str, int], timed: bool) -> str:
    named = {name or "No class": count for name, count in tally.items() if count}
    if timed and sum(named.values()) == 1:
        return next(iter(named))
    return ", ".join(f"{name}:{numbers.NBSP}{count:,}" for name, count in named.items()) or "–"


def _aligned(values: list[float]) -> list[str]:
    """To the same number of decimals, if a few are enough for all of them."""
    for places in range(5):
        if all(math.isclose(value, round(value, places), rel_tol=1e-8) for value in values):
            return [numbers.fixed(value, places) for value in values]
    return [numbers.exact(value, 6) for value in values]


def curled(message: str) -> str:
    """A message written for the terminal, with a page's quotation marks."""
    return re.sub('"([^"]*)"', r"“\1”", message)


def without_advice(message: str) -> str:
    """The sentences before the first that spells out a setting, if there are any."""
    doubt, setting, _ = message.partition("`")
    return doubt[: doubt.rindex(". ") + 1] if setting and ". " in doubt else message


def reading_statement(reading: Reading) -> str:
    """How a table was read, and what was left out of it."""
    if reading.file is None:
        sentences = [f"Written in the project file as {reading.layout}."]
    else:
        form = [
            reading.sheet and f"sheet “{reading.sheet}”",
            reading.encoding,
            reading.separator and f"{reading.separator}-separated",
            reading.decimal_mark and f"decimal {reading.decimal_mark}",
        ]
        details = ", ".join(part for part in form if part)
        source = f"{reading.file} ({details})" if details else reading.file
        sentences = [f"Read from {source} as {reading.layout}."]
    left_out = reading.rows_left_out
    if reading.file is not None or left_out:
        reasons = "; ".join(f"{reason}: {count:,}" for reason, count in left_out.items())
        reasons = next(iter(left_out)) if len(left_out) == 1 else reasons
        omitted = (
            f"{sum(left_out.values()):,} left out ({reasons})" if left_out else "none left out"
        )
        sentences.append(f"{numbers.counted(reading.rows_read, 'row')} used, {omitted}.")
    if reading.unused_columns:
        sentences.append(f"Columns not used: {numbers.listed(reading.unused_columns)}.")
    return curled(" ".join([*sentences, *reading.notes]))
