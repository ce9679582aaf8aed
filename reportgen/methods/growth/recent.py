"""The bound on the present failure intensity that needs no model: that of the last stretch of test.

If failures are Poisson and the intensity did not rise within the stretch, its exact chi-square
bound holds for the intensity at its end, whatever course the intensity took.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reportgen.methods.growth.results import FEWEST_FAILURES, Array, Surge
from reportgen.methods.growth.steady import SteadyOutlook
from reportgen.methods.history import FailureHistory

LONGEST_SHARE = 0.25
# Many stretches are tried, and real failures come in clusters, so both are strict.
FEWEST_IN_SURGE, SURGE_LEVEL = 4, 1e-4


@dataclass(frozen=True)
class RecentStretch:
    """`share` is its length as a share of the test."""

    share: float
    failures: int


@dataclass(frozen=True)
class Floor:
    """The least that the present intensity is taken to be. The first stretch is the latest one.

    `steady_failures` are those whose constant rate over the whole test it may not go under.
    """

    stretches: tuple[RecentStretch, ...]
    steady_failures: int | None = None

    @np.errstate(divide="ignore")
    def raised(self, log_quantiles: Array, p: Array) -> Array:
        """Quantiles of log failures per length of test, none from 75% up below a stretch's bound.

        A stretch leaves the median as it is, and its rise comes in gradually above it.
        """
        level = np.maximum(p, 0.5)
        bounds = [special.gammaincinv(s.failures + 1, level) / s.share for s in self.stretches]
        shortfall = np.maximum(np.log(np.max(bounds, axis=0)) - log_quantiles, 0)
        raised = np.asarray(log_quantiles + shortfall * np.clip(4 * p - 2, 0, 1))
        if self.steady_failures is None:
            return raised
        steady = SteadyOutlook(self.steady_failures, 1.0).intensity_quantile(p)
        return np.asarray(np.maximum(raised, np.log(steady)))


def recent_stretch(edges: Array, counts: Array) -> RecentStretch:
    """Whole bins back from the end, to enough failures or a quarter of the test.

    A stretch with no failure goes back as far as that stays so.
    """
    shares, failures = 1 - edges[-2::-1], counts[::-1].cumsum()
    last = int(np.argmax((failures >= FEWEST_FAILURES) | (shares > LONGEST_SHARE - 1e-9)))
    last = max(last, int((failures == 0).sum()) - 1)
    return RecentStretch(float(shares[last]), int(failures[last]))


def find_surge(history: FailureHistory) -> Surge | None:
    """The closing stretch, if any, whose failures came far faster than those just before it.

    A bin would dilute it. Each stretch starts at a failure or at the end of a period, and is set
    against as many earlier failures by the exact binomial test of two Poisson rates.
    """
    times, end = np.array((0.0, *history.times)), history.end_time
    seen = np.array((0, *history.cumulative_counts))
    failures, spans = history.failures - seen, end - times
    earlier = np.maximum(
        np.searchsorted(seen, seen - np.maximum(failures, FEWEST_FAILURES), "right") - 1, 0
    )
    tried = (failures >= FEWEST_IN_SURGE) & (spans > 0) & (spans < LONGEST_SHARE * end)
    if not tried.any():
        return None
    before, share = (seen - seen[earlier])[tried], spans[tried] / spans[earlier][tried]
    chances = special.betainc(failures[tried], before + 1, share)
    least = int(np.argmin(chances))
    if chances[least] > SURGE_LEVEL:
        return None
    return Surge(int(failures[tried][least]), float(spans[tried][least]))


def find_floor(history: FailureHistory, edges: Array, counts: Array, monotone: bool) -> Floor:
    """By the last bins, or a surge within them if that was faster.

    The fifth failure shortens the stretch, or ends the constant rate of a test with few failures.
    A `monotone` floor keeps what held before it, so that one more failure at the end never helps.
    """
    latest = recent_stretch(edges, counts)
    if surge := find_surge(history):
        surging = RecentStretch(surge.span / history.end_time, surge.failures)
        latest = max(latest, surging, key=lambda stretch: stretch.failures / stretch.share)
    if not monotone:
        return Floor((latest,))
    fewer = (*range(min(int(counts[-1]), FEWEST_FAILURES)), counts[-1])
    earlier = (recent_stretch(edges, np.append(counts[:-1], last)) for last in fewer)
    before_closing = counts[edges[1:] < 1 - LONGEST_SHARE + 1e-9].sum()
    steady = FEWEST_FAILURES - 1 if before_closing < FEWEST_FAILURES else None
    return Floor((latest, *earlier), steady)
