"""The mission, its phases and modes, and how long each component runs in it."""

import math
from collections.abc import Collection, Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from reportgen.errors import suggestion
from reportgen.project.core.quantities import Duration, Share
from reportgen.project.core.section import ComponentName, ConflictError, Section, Text
from reportgen.readers.quantities import Quantity

# Totals may be out by this share, so that thirds can be written as 33.3%.
TOLERANCE = 0.0011

Arrangement = Literal["concurrent", "sequential", "mixed"]


def _whole_time(written: Any) -> Any:
    if isinstance(written, list) and all(isinstance(name, str) for name in written):
        return dict.fromkeys(written, "1")
    return written


Activity = Annotated[
    dict[ComponentName, Share],
    BeforeValidator(_whole_time, json_schema_input_type=dict[str, Share] | list[str]),
]


def sum_fault(shares: Iterable[float]) -> str | None:
    """What is wrong with shares that should make a whole."""
    total = math.fsum(shares)
    if abs(total - 1) <= TOLERANCE:
        return None
    return f"the shares sum to {100 * total:.6g}%, and must sum to 100%."


def hours(value: float) -> Quantity:
    return Quantity(value, f"{value:,.6g} h" if value >= 1 else f"{60 * value:.4g} min")


class Phase(Section):
    """One part of the mission."""

    duration: Duration
    modes: dict[Text, Share] | None = None
    """The share of the phase that is spent in each of the mission's modes. They sum to 100%."""
    active: Activity | None = None
    """In place of modes: the components that run, as a list, or each with its share of the time."""

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"duration": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if self.modes is not None and self.active is not None:
            raise ConflictError("cannot stand beside modes, which say what is active.", "active")
        if self.modes is not None and (fault := sum_fault(self.modes.values())):
            raise ConflictError(fault, "modes")
        return self


class Mission(Section):
    """The use that the system is built for."""

    stated_duration: Duration | None = Field(None, alias="duration")
    """The length of one mission. Left out, it is the sum of the phases."""
    phases: dict[Text, Phase] = Field(default_factory=dict)
    """The parts of the mission, in order. A component that no phase or mode names runs for its
    own active_time, or else throughout."""
    modes: dict[Text, Activity] = Field(default_factory=dict)
    """For each mode, the components that run: a list, or each with its share of the time."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        stated, total = self.stated_duration, self._phase_total()
        if stated is None and not self.phases:
            raise ValueError('needs "duration" or "phases".')
        if stated and self.phases and abs(total / stated - 1) > TOLERANCE:
            message = f"is {stated.stated}, but the phases sum to {hours(total).stated}."
            raise ConflictError(message, "duration")
        for name, phase in self.phases.items():
            for mode in phase.modes or ():
                if mode not in self.modes:
                    message = f'mission.modes has no "{mode}". {suggestion(mode, self.modes)}'
                    raise ConflictError(message, "phases", name, "modes", mode)
        for mode in self.modes:
            if not any(mode in (phase.modes or ()) for phase in self.phases.values()):
                raise ConflictError("no phase spends any time in this mode.", "modes", mode)
        return self

    def _phase_total(self) -> float:
        return math.fsum(phase.duration for phase in self.phases.values())

    @property
    def duration(self) -> Quantity:
        return self.stated_duration or hours(self._phase_total())

    def active_time(self, component: str) -> Quantity:
        """By the phases, or else the whole mission."""
        if (times := self.times_by_phase(component)) is None:
            return self.duration
        total = math.fsum(times.values())
        return self.duration if math.isclose(total, self.duration) else hours(total)

    def times_by_phase(self, component: str) -> dict[str, float] | None:
        """A component's active hours in each phase, or None if no phase or mode names it."""
        activities = [*self.modes.values(), *(p.active or {} for p in self.phases.values())]
        if not any(component in activity for activity in activities):
            return None
        # Rounded durations and shares are stretched to make the whole.
        stretch = self.duration / self._phase_total()
        return {
            name: stretch * phase.duration * self._share(component, phase)
            for name, phase in self.phases.items()
        }

    def _share(self, component: str, phase: Phase) -> float:
        if phase.modes is None:
            return (phase.active or {}).get(component, 0.0)
        spent = phase.modes.items()
        running = math.fsum(share * self.modes[mode].get(component, 0) for mode, share in spent)
        return running / math.fsum(phase.modes.values())


def arrangement(active_shares: Collection[float]) -> Arrangement:
    """Whether the components all run throughout, take turns, or neither."""
    if all(share >= 1 - TOLERANCE for share in active_shares):
        return "concurrent"
    return "mixed" if sum_fault(active_shares) else "sequential"
