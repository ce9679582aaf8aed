"""How the time of a test becomes hours of another kind."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from reportgen.methods.interval import Interval
from reportgen.terms import TimeKind
from reportgen.units import HOURS_IN

if TYPE_CHECKING:
    from reportgen.methods.roll_up import UncertainRate


@dataclass(frozen=True)
class TimeBase:
    """`compression` is the hours of operation that one hour of `kind` stands for.

    Where that is known only as a range, `compression` is the geometric mean of its ends.
    """

    kind: TimeKind
    compression: float | None = None
    unit: str = "h"
    compression_range: tuple[float, float] | None = None

    @property
    def hours_per_unit(self) -> float:
        return HOURS_IN[self.unit]

    @property
    def reported_kind(self) -> TimeKind:
        """Operating time, where a compression factor reaches it."""
        return "operating" if self.compression else self.kind

    @property
    def reported_hours(self) -> float:
        """The hours of the reported kind in one hour of test."""
        return self.compression or 1.0

    def hours_of(self, kind: TimeKind) -> float | None:
        """The hours of `kind` in one hour of test, or None where no stated factor leads there."""
        if kind == self.reported_kind:
            return self.reported_hours
        return 1.0 if kind == self.kind else None

    def range_of(self, kind: TimeKind) -> tuple[float, float]:
        """The least and the most that `hours_of` may be. A factor must lead there."""
        hours = self.hours_of(kind)
        assert hours is not None
        return (self.compression_range if kind == "operating" else None) or (hours, hours)

    def converted(self, rate: "UncertainRate", kind: TimeKind) -> "UncertainRate":
        """From failures per hour of test. Each limit takes the end of the range that widens it."""
        least, most = self.range_of(kind)
        return rate.scaled_apart(1 / most, 1 / (self.hours_of(kind) or 1), 1 / least)

    def in_operation(self, rate: Interval) -> Interval:
        """As `converted`, for an interval."""
        least, most = self.range_of("operating")
        estimate = rate.estimate / self.reported_hours
        return Interval(estimate, rate.lower / most, rate.upper / least, rate.confidence)

    def times(self, factor: float) -> "TimeBase":
        """As if an hour of test were worth so many times as much."""
        assert self.compression
        ends = self.compression_range
        scaled = ends and (ends[0] * factor, ends[1] * factor)
        return replace(self, compression=self.compression * factor, compression_range=scaled)
