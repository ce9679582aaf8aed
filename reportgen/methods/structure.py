"""Reliability, MTTF and availability of a block diagram, solved as a fault tree.

Rates are failures per hour of the system's time. An item that has none never fails.
"""

import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from reportgen.methods.blocks import Block, CommonCause
from reportgen.methods.combination import Combination, Factor, Values
from reportgen.methods.fault_tree.compiling import Module
from reportgen.methods.fault_tree.logic import Gate, Logic
from reportgen.methods.fault_tree.probability import hazards, size_of
from reportgen.methods.fault_tree.solution import compiled
from reportgen.methods.roll_up import Array, UncertainRate

# No item's name holds a control character.
TOP, _GATE, _CAUSE = "\0top", "\0gate ", "\0cause "
# An item that fails at once is given this rate, which still multiplies.
_FASTEST = 1e30


@dataclass(frozen=True, eq=False)
class FailureLogic:
    """A block's failure. Its basic events are the items' own failures, and the `causes`."""

    logic: Logic
    modules: tuple[Module, ...]
    causes: dict[str, CommonCause]


@functools.lru_cache(maxsize=32)
def failure_logic(block: Block, causes: tuple[CommonCause, ...]) -> FailureLogic:
    """Raises LimitError if it is out of reach."""
    named = {f"{_CAUSE}{index}": cause for index, cause in enumerate(causes)}
    events = {name: [name] for name in block.items}
    for event, cause in named.items():
        for name in (name for lane in cause.lanes for name in lane):
            events[name].append(event)
    gates: dict[str, Gate] = {}

    def failure(lane: Block | str) -> str:
        if isinstance(lane, str):
            gate = Gate("or", tuple(events[lane]))
        else:
            lost = len(lane.lanes) - lane.needed + 1
            gate = Gate("at-least", tuple(map(failure, lane.lanes)), lost)
        gates[name := f"{_GATE}{len(gates)}"] = gate
        return name

    gates[TOP] = Gate("or", (failure(block),))
    logic = Logic(gates)
    return FailureLogic(logic, compiled(logic, TOP), named)


@dataclass(frozen=True, eq=False, kw_only=True)
class OfBlock(Combination):
    block: Block

    @classmethod
    def of(cls, block: Block, **more: Any) -> Self:
        causes = (cause for each in block.blocks() for cause in each.common_causes)
        factors: dict[Factor, float] = {("common-cause", c.name): c.beta for c in causes}
        return cls(block=block, factors=factors, **more)

    @functools.cached_property
    def failure(self) -> FailureLogic:
        causes = (cause for each in self.block.blocks() for cause in each.common_causes)
        return failure_logic(self.block, tuple(each for each in causes if self._beta(each)))

    def _beta(self, cause: CommonCause) -> float:
        return self.factors["common-cause", cause.name]

    @property
    def steps(self) -> int:
        return size_of(self.failure.modules)

    def event_rates(self, values: Values) -> dict[str, Array]:
        """A common cause takes its rate out of each lane's, in proportion to the lane's items."""
        none = np.zeros_like(next(iter(values.values()), np.zeros(1)))
        whole = {name: np.minimum(values.get(name, none), _FASTEST) for name in self.block.items}
        own = dict(whole)
        for event, cause in self.failure.causes.items():
            totals = [np.sum([whole[name] for name in lane], axis=0) for lane in cause.lanes]
            own[event] = self._beta(cause) * np.min(totals, axis=0)
            for lane, total in zip(cause.lanes, totals, strict=True):
                left = 1 - own[event] / np.where(total > 0, total, 1)
                own |= {name: own[name] * left for name in lane}
        return own


@dataclass(frozen=True, eq=False, kw_only=True)
class OverTime(OfBlock):
    """-ln R(t) / t: the mean rate of system failures over `hours`, with nothing repaired."""

    hours: float

    def figures(self, values: Values, drawn: bool = False) -> Array:
        exposed = {name: rate * self.hours for name, rate in self.event_rates(values).items()}
        return hazards(self.failure.modules, exposed) / self.hours


@dataclass(frozen=True, eq=False, kw_only=True)
class FirstFailure(OfBlock):
    """1 / MTTF, where the MTTF is the integral of R(t), with nothing repaired."""

    @property
    def steps(self) -> int:
        return 100 * super().steps

    def figures(self, values: Values, drawn: bool = False) -> Array:
        rates, modules = self.event_rates(values), self.failure.modules
        forever = {name: np.where(rate > 0, math.inf, 0.0) for name, rate in rates.items()}
        mortal = hazards(modules, forever) > 0
        found = np.zeros(len(mortal))
        if mortal.any():
            rates = {name: rate[mortal] for name, rate in rates.items()}
            found[mortal] = 1 / _mttf(modules, rates, 3e-3 if drawn else 1e-7)
        return found


def _mttf(modules: tuple[Module, ...], rates: Values, tolerance: float) -> Array:
    """The trapezoid rule in u, where t = exp(u - exp(-u)) over the sum of the rates.

    Its error is squared when the step is halved, so it ends far below the `tolerance` on a change.
    """
    unit = 1 / np.sum([*rates.values()], axis=0)

    def terms(u: Array) -> tuple[Array, float]:
        times = np.exp(u - np.exp(-u))[:, None] * unit
        exposed = {name: (times * rate).ravel() for name, rate in rates.items()}
        left = np.exp(-hazards(modules, exposed)).reshape(times.shape)
        return (left * times * (1 + np.exp(-u))[:, None]).sum(axis=0), float(left[-1].max())

    first, last, step = -4.0, 4.0, 1.0
    total, left = terms(np.arange(first, last))
    while left > tolerance**2:
        more, left = terms(np.arange(last, last := last + 2))
        total += more
    while True:
        before, step = total * step, step / 2
        total += terms(np.arange(first + step, last - 1, 2 * step))[0]
        if np.all(np.abs(total * step - before) <= tolerance * before) or step < 1e-3:
            return total * step


@dataclass(frozen=True, eq=False, kw_only=True)
class Downtime(OfBlock):
    """-ln of the steady availability, where each unit is repaired by itself as soon as it fails.

    `units` holds the items that are several units, all of them needed. `outage` is the hours
    that a failure of the whole lasts.
    """

    outage: float
    units: Mapping[str, int] = field(default_factory=dict)

    @classmethod
    def repaired(
        cls, block: Block, hours: Mapping[str, float], units: Mapping[str, int], outage: float
    ) -> Self:
        repairs: dict[Factor, float] = {("repair-time", name): hours[name] for name in block.items}
        factors = {**OverTime.of(block, hours=1.0).factors, **repairs}
        return cls(block=block, factors=factors, units=units, outage=outage)

    def figures(self, values: Values, drawn: bool = False) -> Array:
        return hazards(self.failure.modules, self.event_downtimes(values))

    def event_downtimes(self, values: Values) -> dict[str, Array]:
        """-ln of each event's availability. A common cause takes the slowest lane's repair."""
        rates, found = self.event_rates(values), {}
        for name in self.block.items:
            units, hours = self.units.get(name, 1), self.factors["repair-time", name]
            found[name] = units * np.log1p(rates[name] / units * hours)
        for event, cause in self.failure.causes.items():
            repairs = [self._mean_repair(lane, values) for lane in cause.lanes]
            found[event] = np.log1p(rates[event] * functools.reduce(np.maximum, repairs))
        return found

    def _mean_repair(self, lane: tuple[str, ...], values: Values) -> Array:
        rates = {name: np.minimum(values.get(name, 0.0), _FASTEST) for name in lane}
        down = sum(rate * self.factors["repair-time", name] for name, rate in rates.items())
        return np.asarray(down / np.maximum(sum(rates.values()), 1e-300))

    def of_whole(self, rate: UncertainRate) -> UncertainRate:
        return rate.through(lambda rates: np.log1p(rates * self.outage))
