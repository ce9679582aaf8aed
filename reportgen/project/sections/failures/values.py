"""The kinds of value that the failures section takes."""

import datetime
import re
from decimal import Decimal
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, WithJsonSchema

from reportgen.project.core.section import ConflictError, Date, Section, Text
from reportgen.project.core.tables import Headings, Table
from reportgen.readers.failures.data import Span
from reportgen.readers.failures.series import LONGEST, SHORTEST
from reportgen.readers.quantities import Quantity, split_quantity
from reportgen.units import time_unit


def read_span(written: Any) -> Span:
    number, word = split_quantity(written, "a time, such as 40 or 40 h", bare=True)
    if number and not SHORTEST <= number <= LONGEST:
        raise ValueError(f"is outside the range from {SHORTEST:g} to {LONGEST:g}.")
    return Span(number, time_unit(word) if word else None)


def _positive(span: Span) -> Span:
    if not span.number:
        raise ValueError("must be more than 0.")
    return span


def _hours(written: Any) -> Quantity:
    if clock := re.fullmatch(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", str(written)):
        seconds = 3600 * int(clock[1]) + 60 * int(clock[2]) + Decimal(clock[3] or 0)
        return Quantity(float(seconds / 3600))
    return Quantity(float(read_span(written).to("h")))


def _as_list(written: Any) -> Any:
    return [written] if isinstance(written, str) else written


_NUMBER_OR_TEXT = WithJsonSchema({"type": ["string", "number"], "examples": [40, "40 h"]})
_VALUES = WithJsonSchema({"type": ["array", "string", "number", "boolean"]})

Time = Annotated[float, Field(ge=0)]
Count = Annotated[int, Field(ge=0)]
Length = Annotated[Span, PlainValidator(read_span), _NUMBER_OR_TEXT]
Period = Annotated[Length, AfterValidator(_positive)]
Names = Annotated[list[Text], Field(min_length=1), BeforeValidator(_as_list), _VALUES]
Filters = dict[Text, Names]


class TestDay(Section):
    """The test time on one date. Rows of the same date, as for two rigs, add up."""

    __test__: ClassVar[bool] = False
    headings: ClassVar[Headings] = {
        "date": ("day", "test date", "test day"),
        "hours": tuple(
            f"{kind} {word}"
            for kind in ("", "test", "execution", "CPU", "operating", "flight", "run", "rig")
            for word in ("hours", "hrs", "time", "duration")
        ),
    }

    date: Date
    """The day of the test."""
    hours: Annotated[Quantity, PlainValidator(_hours), _NUMBER_OR_TEXT]
    """The time for which the software ran: 7.5, 7:30 or 450 min."""


def hours_by_date(table: Table[TestDay]) -> dict[datetime.date, float]:
    hours: dict[datetime.date, Decimal] = {}
    for row in table.rows:
        hours[row.date] = hours.get(row.date, Decimal(0)) + Decimal(repr(float(row.hours)))
    if repeats := len(table.rows) - len(hours):
        table.note(f"Rows that repeat a date ({repeats:,}) were added to that date's hours.")
    totals = [hours[date] for date in sorted(hours)]
    if len(totals) > 5 and len({*totals}) > 5 and totals == sorted(totals) and totals[-1] > 24:
        message = "never fall, so they look like a running total. Give each day's own hours."
        raise ConflictError(f"the hours {message}", "test_hours")
    return {date: float(total) for date, total in hours.items()}
