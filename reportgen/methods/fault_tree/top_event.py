"""A top event as a combination of the sources from which its basic events take their numbers."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from reportgen.methods.combination import Combination, Rivals, Values, raised_for
from reportgen.methods.fault_tree.compiling import Module
from reportgen.methods.fault_tree.probability import hazards, size_of
from reportgen.methods.roll_up import Array, UncertainRate

# Drawing an event and finding its probability take about as long as so many steps of a diagram.
_EVENT_STEPS = 4


@dataclass(frozen=True)
class Exposure:
    """An event's source is a failure rate that holds for `hours`, or else its probability.

    An event with no source has no bearing on the top.
    """

    source: str | None
    hours: float | None = None
    share: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class OfTopEvent(Combination):
    """-ln(1 - P). `factors` has the events' shares and stated times, and the groups' betas.

    A beta that has a range is no factor, but a source under its group's name.
    `draw` gives so many draws of the sources in `with_range`, as multiples of their values.
    A failure intensity of several sources together holds for `mission` hours.
    """

    modules: Sequence[Module]
    events: Mapping[str, Exposure]
    groups: Mapping[str, Sequence[str]] = field(default_factory=dict)
    coherent: bool = True
    with_range: frozenset[str] = frozenset()
    draw: Callable[[int], Values] = lambda _count: {}
    mission: float = math.inf

    @property
    def steps(self) -> int:
        return size_of(self.modules) + _EVENT_STEPS * len(self.events)

    @property
    def is_monotone(self) -> bool:
        return self.coherent

    @property
    def ranged(self) -> frozenset[str]:
        return self.with_range

    def spreads(self, count: int) -> Values:
        return self.draw(count)

    def of_whole(self, rate: UncertainRate) -> UncertainRate:
        return rate.scaled(self.mission)

    @property
    def rivals(self) -> dict[str, Rivals]:
        return {
            name: Rivals([[self.events[member].source or ""] for member in members])
            for name, members in self.groups.items()
        }

    def figures(self, values: Values, drawn: bool = False) -> Array:
        none = np.zeros_like(next(iter(values.values()), np.zeros(1)))
        own = {name: values.get(event.source or "", none) for name, event in self.events.items()}
        chances = {name: self._chance(name, value) for name, value in own.items()}
        for name, members in self.groups.items():
            beta = np.minimum(self.factors.get(("common-cause", name), values.get(name, none)), 1.0)
            chances[name] = beta * np.min([chances[member] for member in members], axis=0)
            chances |= {member: chances[member] - chances[name] for member in members}
            sources = {member: self.events[member].source or "" for member in members}
            if raised := raised_for(name, sources.values(), values):
                taken = [self._chance(m, raised.get(sources[m], own[m])) for m in members]
                chances[name] = beta * np.min(taken, axis=0)
        with np.errstate(divide="ignore"):
            exposed = {name: -np.log1p(-chance) for name, chance in chances.items()}
        return hazards(self.modules, exposed)

    def _chance(self, name: str, value: Array) -> Array:
        event, value = self.events[name], np.minimum(value, 1e30)
        if event.hours is not None:
            share = self.factors.get(("share", name), event.share)
            hours = self.factors.get(("time-at-risk", name), event.hours)
            hours = min(hours, max(event.hours, self.mission))
            value = -np.expm1(-value * (1.0 if share is None else share) * hours)
        return np.asarray(np.minimum(value, 1.0))
