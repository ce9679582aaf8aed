"""Reliability requirements: an MTTF, a failure intensity, or a reliability over a time or a run."""

import math
from typing import Self, get_args

from pydantic import model_validator

from reportgen.methods.interval import reciprocal
from reportgen.project.core.quantities import Confidence, Duration, OpenShare, Rate, StatedTimeKind
from reportgen.project.core.section import ComponentName, ConflictError, Section, Text
from reportgen.terms import Measure
from reportgen.units import find_time_unit


class Requirement(Section):
    """One requirement. It gives exactly one of mttf, failure_intensity and reliability."""

    id: Text
    text: Text | None = None
    """The requirement's own words."""
    component: ComponentName | None = None
    """The component that it binds. Left out, it binds the whole system."""
    mttf: Duration | None = None
    """The least mean time to failure."""
    failure_intensity: Rate | None = None
    """The greatest failure intensity."""
    reliability: OpenShare | None = None
    """The least probability of no failure in the time `over`, or in one `per`."""
    over: Duration | None = None
    """The time that `reliability` covers. Left out, it is the component's active time, or
    else the mission's duration."""
    per: Text | None = None
    """In place of `over`: the one occasion that `reliability` covers, such as run or demand."""
    hardware: bool | None = None
    """Whether a system requirement counts failures of the hardware items. Left out, it does."""
    confidence: Confidence = 0.9
    """The one-sided confidence at which the requirement must be shown."""
    time: StatedTimeKind | None = None
    """The kind of time meant. Left out, it is the kind that all the evidence is in, after any
    compression factor, and else operating time."""

    @model_validator(mode="after")
    def _one_measure(self) -> Self:
        given = self._given()
        if not given:
            raise ValueError("needs one of mttf, failure_intensity and reliability.")
        if len(given) > 1:
            raise ConflictError(
                f"cannot stand beside {given[0]}. Give each its own requirement.", given[1]
            )
        for key in ("over", "per"):
            if getattr(self, key) is not None and self.reliability is None:
                raise ConflictError("goes only with reliability.", key)
        for key in ("over", "time"):
            if getattr(self, key) is not None and self.per is not None:
                raise ConflictError(f"cannot stand beside per: one {self.per} is no time.", key)
        if self.per is not None and (self.per[0].isdigit() or find_time_unit(self.per)):
            message = 'names one occasion, such as run or demand. For a time, write "over: 1 h".'
            raise ConflictError(message, "per")
        if self.hardware is not None and self.component is not None:
            raise ConflictError("goes only with a requirement on the whole system.", "hardware")
        return self

    def _given(self) -> list[Measure]:
        return [key for key in get_args(Measure) if getattr(self, key) is not None]

    @property
    def measure(self) -> Measure:
        return self._given()[0]

    def objective(self, over: float | None) -> float:
        """The greatest failure intensity that satisfies it: per hour, or per run with `per`."""
        if self.mttf is not None:
            return 1 / self.mttf
        if self.failure_intensity is not None:
            return float(self.failure_intensity)
        assert self.reliability is not None and (self.per or over)
        return -math.log(self.reliability) / (1.0 if self.per or not over else over)

    def in_measure(self, intensity: float, over: float | None) -> float:
        """A failure intensity as this requirement's own measure: the inverse of `objective`."""
        if self.reliability is not None:
            return math.exp(-intensity * (over or 1.0))
        return reciprocal(intensity) if self.mttf is not None else intensity
