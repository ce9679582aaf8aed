"""Parts that do not simply add up: one figure from their rates, and its uncertainty."""

import functools
import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from reportgen.methods.roll_up import Array, UncertainRate

# A stated figure within a combination, with the name of what it is stated for. More is worse.
Factor = tuple[Literal["common-cause", "repair-time", "outage", "share", "time-at-risk"], str]
Values = Mapping[str, Array]

FEWEST_DRAWS, USUAL_DRAWS, MOST_DRAWS = 2_000, 20_000, 100_000
# A bound is placed by sampling only where so many draws lie beyond it.
_LEAST_BEYOND = 50
# The steps of a decision diagram that all the draws together should take.
_WORK = 20_000_000
_NUDGE = 1e-4
# A search tries so many values at once, and narrows to 1e-12 of the one that it finds.
_LEAST, _MOST, _TRIED, _ROUNDS = 1e-20, 1e12, 36, 9


class Rivals(NamedTuple):
    """Lanes of parts, of which a common cause takes the least after so many `bystanders`."""

    lanes: Sequence[Sequence[str]]
    bystanders: int = 0


def raised_for(cause: str, names: Iterable[str], values: Values) -> Values:
    """The higher draws that a common cause itself takes of these parts, if there are any."""
    return {name: values[key] for name in names if (key := f"{cause}\0{name}") in values}


@dataclass(frozen=True, eq=False, kw_only=True)
class Combination(ABC):
    """Like a sum of failure intensities, its figure is 0 where nothing fails, and more is worse."""

    factors: Mapping[Factor, float] = field(default_factory=dict)

    @abstractmethod
    def figures(self, values: Values, drawn: bool = False) -> Array:
        """One for each column of the values. A part that is left out never fails.

        `drawn` says that the columns are draws, which need no great precision.
        """

    @property
    @abstractmethod
    def steps(self) -> int:
        """The work that one column takes."""

    @property
    def is_monotone(self) -> bool:
        """Whether no failure can ever help."""
        return True

    @property
    def ranged(self) -> frozenset[str]:
        """The parts whose value is stated with a range."""
        return frozenset()

    @property
    def rivals(self) -> Mapping[str, Rivals]:
        return {}

    def spreads(self, count: int) -> Values:
        """Draws of each part in `ranged`, as multiples of its value."""
        return {}

    def of_whole(self, rate: UncertainRate) -> UncertainRate:
        """The figure, from the failure intensity that a test of the whole has shown."""
        return rate

    def figure(self, values: Mapping[str, float]) -> float:
        return float(self.figures({name: np.array([each]) for name, each in values.items()})[0])

    def each_changed(self, values: Mapping[str, float], changed: Mapping[str, float]) -> Array:
        """The figures with one part at a time at its changed value."""
        columns = {name: np.full(len(changed), each) for name, each in values.items()}
        for index, (name, each) in enumerate(changed.items()):
            columns[name][index] = each
        return self.figures(columns)

    def influence(self, values: Mapping[str, float]) -> dict[str, float]:
        """What each part adds: its value times the figure's slope. In a sum, that is its value."""
        if math.inf in values.values():
            return dict(values)
        up, down = (
            self.each_changed(values, {name: each * times for name, each in values.items()})
            for times in (1 + _NUDGE, 1 - _NUDGE)
        )
        slopes = np.nan_to_num(np.maximum(up - down, 0) / (2 * _NUDGE), posinf=0)
        return dict(zip(values, slopes.tolist(), strict=True))

    def multiple_allowed(
        self, objective: float, weights: Mapping[str, float], given: Mapping[str, float]
    ) -> float:
        """The multiple of their weights at which some parts, beside the given, reach an objective.

        It is 0 if the given parts pass it alone, and infinite if no multiple reaches it.
        """
        low, high = _LEAST, _MOST
        for _ in range(_ROUNDS):
            tried = np.geomspace(low, high, _TRIED)
            values = {name: np.full_like(tried, each) for name, each in given.items()}
            beyond = self.figures(values | {n: w * tried for n, w in weights.items()}) > objective
            if beyond[0] or not beyond.any():
                return 0.0 if low == _LEAST and beyond[0] else math.inf if high == _MOST else low
            low, high = tried[beyond.argmax() - 1 :][:2].tolist()
        return low


def draws_for(combination: Combination, confidence: float = 0.9) -> int:
    usual = min(USUAL_DRAWS, max(FEWEST_DRAWS, _WORK // combination.steps // 1000 * 1000))
    return usual if usual * (1 - confidence) >= _LEAST_BEYOND else MOST_DRAWS


def combine(
    combination: Combination,
    uncertain: Mapping[str, UncertainRate],
    exact: Mapping[str, float],
    sources: Mapping[str, Hashable] | None = None,
) -> UncertainRate:
    """By seeded Latin hypercube sampling. Parts with one of `sources` in common share each draw."""
    names = sorted(uncertain)
    origins = [(sources or {}).get(name, name) for name in names]
    seats = {name: origins.index(origin) for name, origin in zip(names, origins, strict=True)}
    ranged = combination.ranged & exact.keys()

    def at(limits: Values, size: int) -> Array:
        return combination.figures({n: np.full(size, v) for n, v in exact.items()} | {**limits})

    @functools.cache
    def sample(count: int, lower: bool) -> Array:
        spreads = combination.spreads(count)
        values = {n: v * spreads.get(n, np.ones(count)) for n, v in exact.items()}
        values |= {n: uncertain[n].sample(seats[n], count, lower) for n in names}
        if lower or not names:
            return np.sort(combination.figures(values, drawn=True))
        values |= _raised(combination, values, seats)
        found = np.sort(combination.figures(values, drawn=True))
        return found if ranged else found * _allowance(combination, values, found)

    def limits(p: Array, lower: bool) -> Array:
        def own(levels: Array) -> Values:
            each = uncertain.items()
            return {n: (r.lower_limits if lower else r.quantiles)(levels) for n, r in each}

        if not ranged and len({*origins}) <= (1 if combination.is_monotone else 0):
            return at(own(p), len(p))
        # Many levels at once are for an average, which no tail decides.
        tail = float(min(p.min(), 1 - p.max())) if len(p) == 1 else 0.5
        count = draws_for(combination, 1 - tail)
        found = np.interp(p * count - 0.5, np.arange(count), sample(count, lower))
        if tail * count >= _LEAST_BEYOND:
            return np.asarray(found)
        # Far in the tail, Bonferroni's bound holds whatever the dependence.
        split, extreme = len(names) or 1, np.min if lower else np.max
        spreads = combination.spreads(count)
        widest = {n: np.array([exact[n] * extreme(spreads[n])]) for n in ranged}
        far = at({**own(p / split if lower else 1 - (1 - p) / split), **widest}, 1)
        return np.asarray(extreme([found, far], axis=0))

    estimate = combination.figure({**exact, **{n: r.estimate for n, r in uncertain.items()}})
    return UncertainRate(estimate, lambda p: limits(p, False), lambda p: limits(p, True))


def _raised(combination: Combination, values: Values, seats: Mapping[str, int]) -> Values:
    """The least of k tested lanes is the luckiest, so all are drawn at the level p^(1/k).

    That is Šidák's correction: the k limits then hold together with the confidence p.
    """
    found = {}
    for cause, (lanes, bystanders) in combination.rivals.items():
        tested = sorted({name for lane in lanes for name in lane if name in seats})
        apart = {frozenset(seats[name] for name in lane if name in seats) for lane in lanes}
        rivals = len(apart - {frozenset()})
        if rivals > 1:
            ranks = np.argsort(np.argsort(np.sum([values[name] for name in tested], axis=0)))
            count, power = len(ranks), 1 / min(rivals, len(lanes) - bystanders)
            places = ((ranks + 0.5) / count) ** power * count - 0.5
            for name in tested:
                ordered = np.sort(values[name])
                found[f"{cause}\0{name}"] = np.interp(places, np.arange(count), ordered)
    return found


def _allowance(combination: Combination, values: Values, figures: Array) -> float:
    """Scatter flatters a figure that follows the best lane, as an MTTF does.

    It does so once in the data and once more in the draws, so twice what the draws show is undone.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        centre = {name: np.exp(np.log(each).mean(keepdims=True)) for name, each in values.items()}
        bias = float(np.log(combination.figures(centre)[0]) - np.log(figures).mean())
    return math.exp(2 * bias) if combination.is_monotone and 0 < bias < 100 else 1.0
