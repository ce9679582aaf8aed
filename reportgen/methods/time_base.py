"""How the time of a test becomes hours of another kind."""

from dataclasses import dataclass

from reportgen.terms import TimeKind
from reportgen.units import HOURS_IN


@dataclass(frozen=True)
class TimeBase:
    """`compression` is the hours of operation that one hour of `kind` stands for."""

    kind: TimeKind
    compression: float | None = None
    unit: str = "h"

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
