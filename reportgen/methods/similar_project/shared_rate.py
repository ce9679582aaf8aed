"""Whether two projects can share a detection rate: a likelihood-ratio test.

The paper only looks at whether one estimate lies inside the other's interval.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from scipy import special

from reportgen.methods.growth.results import FEWEST_FAILURES, Array
from reportgen.methods.history import FailureHistory
from reportgen.methods.interval import Interval
from reportgen.methods.solving import crossing, peak

# The range of b times the length of the test. A negative b is a failure rate that rises.
LEAST_DECAY, MOST_DECAY = -300.0, 1e6
# Scatter is measured in at most so many cells, each expecting at least so many failures.
MOST_CELLS, LEAST_EXPECTED = 30, 5.0
# Ratios of the rates are sought within this many powers of e of one.
REACH = 20.0
# A test that cannot exclude half or double the rate has not confirmed it.
TELLING_RATIO = 2.0
# From this dispersion on, intervals that ignore it call for a warning.
HIGH_DISPERSION = 2.0


class RateEvidence:
    """What one history says of b, with a at its best. Its times are multiplied by `scale`."""

    def __init__(self, history: FailureHistory, scale: float = 1.0) -> None:
        self.history, self.length = history, history.end_time * scale
        self._ends = np.array(history.times) / history.end_time
        self._counts = np.array(history.counts, dtype=float)
        counted = history.kind == "counts"
        self._widths = np.diff(self._ends, prepend=0) * counted
        self._starts = self._ends - self._widths

    @property
    def usable(self) -> bool:
        return self.history.failures >= FEWEST_FAILURES and len(self.history.times) >= 2

    def log_likelihood(self, rate: float) -> float:
        """Up to a constant."""
        decay = min(max(rate * self.length, LEAST_DECAY), MOST_DECAY)
        each = np.log(special.exprel(-decay * self._widths)) - decay * self._starts
        return float(self._counts @ each) - self.history.failures * math.log(special.exprel(-decay))

    @cached_property
    def best(self) -> tuple[float, float]:
        """The likeliest rate and its log-likelihood."""
        place, height = peak(
            lambda x: self.log_likelihood(math.sinh(x) / self.length),
            math.asinh(LEAST_DECAY),
            math.asinh(MOST_DECAY),
        )
        return math.sinh(place) / self.length, height

    @cached_property
    def scatter(self) -> tuple[float, int]:
        """Pearson's statistic about the best curve, and its degrees of freedom."""
        counted = self.history.kind == "counts"
        edges = self._ends if counted else np.linspace(0, 1, 1001)[1:]
        seen = np.append(0, self._counts.cumsum())[np.searchsorted(self._ends, edges, "right")]
        decay, total = self.best[0] * self.length, self.history.failures
        expected = total * edges * special.exprel(-decay * edges) / special.exprel(-decay)
        cells = _cell_ends(expected, max(LEAST_EXPECTED, total / MOST_CELLS))
        if len(cells) <= 2:
            return 0.0, 0
        observed, means = (np.diff(values[cells], prepend=0) for values in (seen, expected))
        return float(((observed - means) ** 2 / means).sum()), len(cells) - 2


def _cell_ends(expected: Array, least: float) -> list[int]:
    ends, reached = [], 0.0
    for index, value in enumerate(expected.tolist()):
        if min(value - reached, expected[-1] - value) >= least * (1 - 1e-6):
            ends.append(index)
            reached = value
    return [*ends, len(expected) - 1]


@dataclass(frozen=True)
class SharedRate:
    """`ratio` is this project's rate over the borrowed one, and holds 1 unless "rejected".

    `dispersion` is the variance of the counts over what chance gives; `statistic` is not yet
    divided by it. The test is `weak` where it leaves room for half or double the rate.
    Intervals that ignore the dispersion are too narrow by a factor of up to `understated_by`.
    """

    conclusion: Literal["tenable", "rejected"]
    weak: bool
    statistic: float
    dispersion: float
    understated_by: float
    p_value: float
    significance: float
    ratio: Interval
    slower_than_borrowed: bool
    overdispersed: bool


class RateComparison:
    """A history against an earlier one, or against a rate that is taken as exact."""

    def __init__(self, own: RateEvidence, earlier: RateEvidence | float) -> None:
        self.own, self.earlier = own, earlier
        both = [own, earlier] if isinstance(earlier, RateEvidence) else [own]
        self._freedom = sum(evidence.scatter[1] for evidence in both)
        pearson = sum(evidence.scatter[0] for evidence in both)
        self.dispersion = max(1.0, pearson / self._freedom) if self._freedom else 1.0

    def statistic(self, ratio: float = 1.0) -> float:
        """Twice the log-likelihood lost if this project's rate is `ratio` times the other's."""
        own, earlier = self.own, self.earlier
        if not isinstance(earlier, RateEvidence):
            return max(0.0, 2 * (own.best[1] - own.log_likelihood(ratio * earlier)))

        def jointly(place: float) -> float:
            rate = math.sinh(place) / earlier.length
            return own.log_likelihood(ratio * rate) + earlier.log_likelihood(rate)

        # The joint peak lies between the two, and only a positive rate can be borrowed.
        apart = (max(own.best[0], 0) / ratio, earlier.best[0])
        _, height = peak(jointly, *sorted(math.asinh(rate * earlier.length) for rate in apart))
        return max(0.0, 2 * (own.best[1] + earlier.best[1] - height))

    def p_value(self, ratio: float = 1.0) -> float:
        """By χ², or by F where failures come in bursts: whichever is slower to reject."""
        statistic = self.statistic(ratio)
        by_chance = float(special.chdtrc(1, statistic))
        if self.dispersion == 1:
            return by_chance
        return max(by_chance, float(special.fdtrc(1, self._freedom, statistic / self.dispersion)))

    def result(self, confidence: float) -> SharedRate:
        p_value, ratio = self.p_value(), self._ratio(confidence)
        return SharedRate(
            conclusion="rejected" if p_value < 1 - confidence else "tenable",
            weak=ratio.lower <= 1 / TELLING_RATIO or ratio.upper >= TELLING_RATIO,
            statistic=self.statistic(),
            dispersion=self.dispersion,
            understated_by=math.sqrt(self.dispersion),
            p_value=p_value,
            significance=round(1 - confidence, 12),
            ratio=ratio,
            slower_than_borrowed=ratio.estimate < 1,
            overdispersed=self.dispersion >= HIGH_DISPERSION,
        )

    def _ratio(self, confidence: float) -> Interval:
        """The ratios that the test does not reject. All are 0 if the failure rate is rising."""
        borrowed = self.earlier.best[0] if isinstance(self.earlier, RateEvidence) else self.earlier
        estimate = max(self.own.best[0], 0) / borrowed
        centre = math.log(min(max(estimate, math.exp(-REACH)), math.exp(REACH)))

        def slack(place: float) -> float:
            return self.p_value(math.exp(place)) - (1 - confidence)

        if slack(centre) <= 0:
            return Interval(estimate, estimate, estimate, confidence)
        lower, upper = (crossing(slack, centre, edge) for edge in (-REACH, REACH))
        return Interval(
            estimate,
            math.exp(lower) if lower > -REACH else 0.0,
            math.exp(upper) if upper < REACH else math.inf,
            confidence,
        )
