"""Reliability, MTTF and availability of a block diagram, solved as a fault tree.

Rates are failures per hour of the system's time. An item that has none never fails.
"""

import functools
import math
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from reportgen.methods.blocks import Block, CommonCause
from reportgen.methods.combination import Combination, Factor, Rivals, Values, raised_for
from reportgen.methods.fault_tree.compiling import Module
from reportgen.methods.fault_tree.logic import Gate, Logic
from reportgen.methods.fault_tree.probability import hazards, sensitivities, size_of
from reportgen.methods.fault_tree.solution import compiled
from reportgen.methods.roll_up import Array, UncertainRate

# No item's name holds a control character.
TOP, _GATE, _CAUSE = "\0top", "\0gate ", "\0cause "
# An item that fails at once is given this rate, which still multiplies.
_FASTEST = 1e30
_NUDGE = 1e-5
OUTAGE: Factor = ("outage", "")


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
        factors: dict[Factor, float] = {("common-cause", c.name): c.beta for c in block.causes}
        return cls(block=block, factors=factors, **more)

    @functools.cached_property
    def failure(self) -> FailureLogic:
        return failure_logic(self.block, tuple(filter(self._beta, self.block.causes)))

    @property
    def rivals(self) -> dict[str, Rivals]:
        return {event: Rivals(c.lanes, c.bystanders) for event, c in self.failure.causes.items()}

    def _beta(self, cause: CommonCause) -> float:
        return self.factors["common-cause", cause.name]

    @property
    def steps(self) -> int:
        # An event costs as much as many nodes, which tells only where there are many events.
        return size_of(self.failure.modules) + 40 * max(0, len(self.block.items) - 50)

    def event_rates(self, values: Values, tie: float = 0.0) -> dict[str, Array]:
        """A common cause takes its rate out of each lane's, in proportion to the lane's items.

        Lanes within the share `tie` of the one that fails least count as that one, by their mean.
        """
        none = np.zeros_like(next(iter(values.values()), np.zeros(1)))
        whole = {name: np.minimum(values.get(name, none), _FASTEST) for name in self.block.items}
        own = dict(whole)
        for event, cause in self.failure.causes.items():
            totals, least = _lane_rates(cause, whole)
            if tie:
                least = totals.mean(axis=0, where=np.abs(totals - least) <= least * tie)
            own[event] = self._beta(cause) * least
            kept: dict[str, Array] = {}
            lefts = 1 - own[event] / np.where(totals > 0, totals, 1)
            # A lane that has less than the common cause to give keeps nothing.
            for lane, left in zip(cause.lanes, lefts, strict=True):
                kept |= {name: np.maximum(left, kept.get(name, 0.0)) for name in lane}
            own |= {name: own[name] * left for name, left in kept.items()}
            if raised := raised_for(event, kept, values):
                _, least = _lane_rates(cause, {**{name: whole[name] for name in kept}, **raised})
                own[event] = self._beta(cause) * np.minimum(least, _FASTEST)
        return own

    def figure(self, values: Mapping[str, float]) -> float:
        # A verdict asks for the same one several times.
        if (key := tuple(values.items())) not in self._known:
            self._known[key] = super().figure(values)
        return self._known[key]

    @functools.cached_property
    def _known(self) -> dict[tuple[tuple[str, float], ...], float]:
        return {}

    def exposures(self, values: Values, tie: float = 0.0) -> dict[str, Array]:
        """What the figure takes from each event."""
        return self.event_rates(values, tie)

    @abstractmethod
    def slopes(self, exposures: Mapping[str, float]) -> dict[str, float]:
        """Of the figure, by each event's exposure."""

    def influence(self, values: Mapping[str, float]) -> dict[str, float]:
        """By the events' importance, which the engine gives all at once."""
        if not values or math.inf in values.values():
            return dict(values)
        slopes = self.slopes(single(self.exposures(column(values))))
        nudges = _NUDGE * np.eye(len(values))
        up, down = (
            self.exposures(
                {
                    n: v * (1 + sign * row)
                    for (n, v), row in zip(values.items(), nudges, strict=True)
                },
                tie=3 * _NUDGE,
            )
            for sign in (1, -1)
        )
        change = np.sum([slope * (up[n] - down[n]) for n, slope in slopes.items()], axis=0)
        return dict(zip(values, (np.maximum(change, 0) / (2 * _NUDGE)).tolist(), strict=True))


def _lane_rates(cause: CommonCause, rates: Values) -> tuple[Array, Array]:
    """Of each of its lanes, and of the one from which it takes its own rate."""
    totals = np.array([sum(rates[name] for name in lane) for lane in cause.lanes])
    return totals, np.sort(totals, axis=0)[cause.bystanders]


def column(values: Mapping[str, float]) -> dict[str, Array]:
    return {name: np.array([value]) for name, value in values.items()}


def single(values: Values) -> dict[str, float]:
    return {name: float(value[0]) for name, value in values.items()}


def chances(exposures: Mapping[str, float]) -> dict[str, float]:
    return {name: -math.expm1(-each) for name, each in exposures.items()}


def _falls(modules: Sequence[Module], exposures: Mapping[str, float]) -> dict[str, float]:
    """The chance that the system works and that the event would fail it."""
    found = sensitivities(modules, chances(exposures))
    return {name: each.birnbaum * math.exp(-exposures[name]) for name, each in found.items()}


def _hazard_slopes(modules: Sequence[Module], exposures: Mapping[str, float]) -> dict[str, float]:
    """The same, given that the system works. If it cannot, no event is told from another."""
    works = math.exp(-hazards(modules, column(exposures))[0])
    return {n: fall / works if works else 1.0 for n, fall in _falls(modules, exposures).items()}


@dataclass(frozen=True, eq=False, kw_only=True)
class OverTime(OfBlock):
    """-ln R(t) / t: the mean rate of system failures over `hours`, with nothing repaired."""

    hours: float

    def figures(self, values: Values, drawn: bool = False) -> Array:
        exposed = {name: rate * self.hours for name, rate in self.event_rates(values).items()}
        return hazards(self.failure.modules, exposed) / self.hours

    def slopes(self, exposures: Mapping[str, float]) -> dict[str, float]:
        exposed = {name: rate * self.hours for name, rate in exposures.items()}
        return _hazard_slopes(self.failure.modules, exposed)


@dataclass(frozen=True, eq=False, kw_only=True)
class FirstFailure(OfBlock):
    """1 / MTTF, where the MTTF is the integral of R(t), with nothing repaired."""

    @property
    def steps(self) -> int:
        return 30 * super().steps

    def figures(self, values: Values, drawn: bool = False) -> Array:
        rates, modules = self.event_rates(values), self.failure.modules
        forever = {name: np.where(rate > 0, math.inf, 0.0) for name, rate in rates.items()}
        mortal = hazards(modules, forever) > 0
        found = np.zeros(len(mortal))
        if mortal.any():
            rates = {name: rate[mortal] for name, rate in rates.items()}
            _, weights, left = _survival(modules, rates, 1e-2 if drawn else 1e-7)
            found[mortal] = 1 / (weights * left).sum(axis=0)
        return found

    def slopes(self, exposures: Mapping[str, float]) -> dict[str, float]:
        modules, found = self.failure.modules, dict.fromkeys(exposures, 0.0)
        if not hazards(modules, {n: np.array([r and math.inf]) for n, r in exposures.items()})[0]:
            return found
        times, weights, left = (a[:, 0] for a in _survival(modules, column(exposures), 1e-3))
        mttf = float(weights @ left)
        counts = weights * np.minimum(left, 1 - left) > 1e-7 * mttf
        for time, weight in zip(times[counts].tolist(), weights[counts].tolist(), strict=True):
            for name, fall in _falls(modules, {n: r * time for n, r in exposures.items()}).items():
                found[name] += fall * (time / mttf) * (weight / mttf)
        return found


def _survival(
    modules: Sequence[Module], rates: Values, tolerance: float
) -> tuple[Array, Array, Array]:
    """Times, their weights in the integral, and R there, with a column for each case.

    It is the trapezoid rule in u, where t = exp(u - exp(-u)) over the sum of the rates. Its error
    is squared when the step is halved, so it ends far below the `tolerance` on a change.
    """
    unit = 1 / np.sum([*rates.values()], axis=0)

    def nodes(u: Array) -> tuple[Array, Array]:
        times = np.exp(u - np.exp(-u))[:, None] * unit
        return times, times * (1 + np.exp(-u))[:, None]

    def worked(times: Array, left: Array, wanted: NDArray[np.bool_]) -> Array:
        cases, at = wanted.nonzero()[1], times[wanted]
        exposed = {name: rate[cases] * at for name, rate in rates.items()}
        left[wanted] = np.exp(-hazards(modules, exposed, exact=False))
        return left

    u, step = np.arange(-4.0, 5.0), 1.0
    times = nodes(u)[0]
    left = worked(times, np.ones_like(times), times > tolerance * unit)
    while (alive := left[-1] > tolerance**2).any():
        times = nodes(more := u[-1] + np.arange(1, len(u) // 3 + 1))[0]
        later = worked(times, np.zeros_like(times), np.tile(alive, (len(more), 1)))
        u, left = np.concatenate([u, more]), np.concatenate([left, later])
    total = (nodes(u)[1] * left).sum(axis=0)
    while True:
        before, step = total, step / 2
        times, weights = nodes(middles := u[:-1] + step)
        # R only falls, so between two values that are nearly equal it need not be worked.
        wanted = (left[:-1] - left[1:]) * weights > tolerance**2 * total
        between = worked(times, (left[:-1] + left[1:]) / 2, wanted)
        total = total / 2 + step * (weights * between).sum(axis=0)
        gaps = np.arange(1, len(u))
        u, left = np.insert(u, gaps, middles), np.insert(left, gaps, between, axis=0)
        if np.all(np.abs(total - before) <= tolerance * before) or step < 1e-3:
            times, weights = nodes(u)
            return times, weights * step, left


@dataclass(frozen=True, eq=False, kw_only=True)
class Downtime(OfBlock):
    """-ln of the steady availability, where each unit is repaired by itself as soon as it fails.

    `units` holds the items that are several units, all of them needed.
    """

    units: Mapping[str, int] = field(default_factory=dict)

    @classmethod
    def repaired(
        cls,
        block: Block,
        hours: Mapping[str, float],
        units: Mapping[str, int],
        outage: float | None,
    ) -> Self:
        repairs: dict[Factor, float] = {("repair-time", name): hours[name] for name in block.items}
        factors = {**OverTime.of(block, hours=1.0).factors, **repairs}
        return cls(block=block, factors=factors | ({OUTAGE: outage} if outage else {}), units=units)

    @classmethod
    def like(cls, other: "Downtime") -> Self:
        """Another figure of the same repaired block."""
        return cls(block=other.block, factors=other.factors, units=other.units)

    @property
    def _repairs(self) -> list[float]:
        return [hours for (kind, _), hours in self.factors.items() if kind == "repair-time"]

    @property
    def outage(self) -> float:
        """The hours that a failure of the whole lasts: as stated, or else the longest repair."""
        return self.factors.get(OUTAGE) or max(self._repairs, default=0.0)

    def figures(self, values: Values, drawn: bool = False) -> Array:
        return hazards(self.failure.modules, self.exposures(values))

    def slopes(self, exposures: Mapping[str, float]) -> dict[str, float]:
        return _hazard_slopes(self.failure.modules, exposures)

    def down_alone(self, name: str, rate: Array | float) -> Array:
        """-ln of one item's availability."""
        units = self.units.get(name, 1)
        return np.asarray(units * np.log1p(rate / units * self.factors["repair-time", name]))

    def exposures(self, values: Values, tie: float = 0.0) -> dict[str, Array]:
        """-ln of each event's availability. A common cause takes the slowest lane's repair."""
        rates = self.event_rates(values, tie)
        found = {name: self.down_alone(name, rates[name]) for name in self.block.items}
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


@dataclass(frozen=True, eq=False, kw_only=True)
class Outages(Downtime):
    """Outages per hour of working, with repair: 1 over the mean time between them."""

    def figures(self, values: Values, drawn: bool = False) -> Array:
        # How fast -ln(availability) would rise, if for a moment repair stopped.
        # The moment is short beside every repair, but not so short that rounding swamps the rise.
        moment = 1e-6 * max(min(self._repairs), 1e-4 * max(self._repairs))
        down, rates = self.exposures(values), self.event_rates(values)
        later = {name: each + moment * rates[name] for name, each in down.items()}
        before, after = (hazards(self.failure.modules, each) for each in (down, later))
        with np.errstate(invalid="ignore"):
            return np.nan_to_num(after - before, nan=math.inf, posinf=math.inf) / moment

    def influence(self, values: Mapping[str, float]) -> dict[str, float]:
        # The events' importance is that for the downtime, which is another figure.
        return Combination.influence(self, values)

    def of_whole(self, rate: UncertainRate) -> UncertainRate:
        return rate


@dataclass(frozen=True, eq=False, kw_only=True)
class StatedDowntime(Downtime):
    """With every outage as long as is stated for the whole, whatever the parts' repairs take."""

    def figures(self, values: Values, drawn: bool = False) -> Array:
        return np.log1p(Outages.like(self).figures(values) * self.outage)
