"""E_T and K by moments, least squares and maximum likelihood (Schmidt, sections 3 and 5)."""

import itertools
import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from reportgen.methods.exponential_model.groups import Group
from reportgen.methods.exponential_model.likelihood import Likelihood

Status = Literal["estimated", "impossible", "no-estimate"]


@dataclass(frozen=True)
class Estimate:
    """An estimate is "impossible" if it leaves no error to find, or if K is not positive.

    `mttf` is that after the last correction, and only a possible estimate has one.
    """

    status: Status
    total_errors: float | None = None
    k: float | None = None
    mttf: float | None = None
    impossible_because: Literal["rate-rises", "already-found"] | None = None


def by_moments(groups: Sequence[Group]) -> Estimate:
    """Equations 16 and 17, averaged over the neighbouring pairs."""
    totals, slopes = [], []
    for first, second in itertools.pairwise(groups):
        if math.isclose(first.failure_rate, second.failure_rate):
            return Estimate("no-estimate")
        slopes.append((first.failure_rate - second.failure_rate) / second.failures)
        totals.append(first.corrected + first.failure_rate / slopes[-1])
    return _judged(statistics.fmean(totals), statistics.fmean(slopes), groups)


def by_least_squares(groups: Sequence[Group]) -> Estimate:
    """Equations 19 to 21: the line of corrected errors against failure rate."""
    rates = [group.failure_rate for group in groups]
    corrected = [group.corrected for group in groups]
    if math.isclose(min(rates), max(rates)) or abs(statistics.correlation(rates, corrected)) < 1e-9:
        return Estimate("no-estimate")
    slope, intercept = statistics.linear_regression(rates, corrected)
    return _judged(intercept, -1 / slope, groups)


def by_likelihood(groups: Sequence[Group]) -> Estimate:
    """Equations 22 and 23, summed over all the groups."""
    likelihood = Likelihood(groups)
    remaining = likelihood.remaining
    if math.isinf(remaining):
        return Estimate("no-estimate")
    return _judged(groups[-1].corrected + remaining, likelihood.k(remaining), groups)


def mttf_of(total_errors: float, k: float, corrected: float) -> float | None:
    """Equation 27, or None where the model has no positive failure rate."""
    # The margin keeps rounding error from passing for a sliver of an error left.
    possible = k > 0 and total_errors > corrected * (1 + 1e-12)
    return 1 / (k * (total_errors - corrected)) if possible else None


def _judged(total_errors: float, k: float, groups: Sequence[Group]) -> Estimate:
    mttf = mttf_of(total_errors, k, groups[-1].corrected)
    if mttf is not None:
        return Estimate("estimated", total_errors, k, mttf)
    return Estimate("impossible", total_errors, k, None, "already-found" if k > 0 else "rate-rises")
