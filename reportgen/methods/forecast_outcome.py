"""How an earlier forecast fared against the failures that then came."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from reportgen.methods.history import FailureHistory
from reportgen.methods.interval import Interval

_CLOSE = 1e-9
# A forecast that covers less of the test since then says little about it.
LEAST_COVERED = 0.25


@dataclass(frozen=True)
class Fan:
    """Cumulative failures forecast at `times`, of which the first is the end of the data."""

    times: Sequence[float]
    estimate: Sequence[float]
    lower: Sequence[float]
    upper: Sequence[float]
    confidence: float


@dataclass(frozen=True)
class Outcome:
    """Failures in the test time `span` after the forecast was made, up to its horizon.

    There are no figures if the data that it was made from have since been `revised`, or if there
    is no further test that it covers (`not-tested`). `covered` is `span` as a share of all the test
    since.
    """

    status: Literal["held", "fewer", "more", "revised", "not-tested"]
    span: float | None = None
    forecast: Interval | None = None
    actual: int | None = None
    covered: float | None = None


def judge_forecast(then: FailureHistory, fan: Fan, now: FailureHistory) -> Outcome:
    """Both histories and the fan are in one unit of time."""
    start = then.end_time
    if not continues(now, then):
        return Outcome("revised")
    since = now.until(fan.times[-1] * (1 + _CLOSE))
    end = min(since.end_time, fan.times[-1])
    if end <= start * (1 + _CLOSE):
        return Outcome("not-tested")

    def ahead(curve: Sequence[float]) -> float:
        return round(float(np.interp(end, fan.times, curve)) - then.failures, 6)

    lower, upper = math.floor(ahead(fan.lower)), math.ceil(ahead(fan.upper))
    actual = since.failures - then.failures
    forecast = Interval(ahead(fan.estimate), lower, upper, fan.confidence)
    figures = end - start, forecast, actual, (end - start) / (now.end_time - start)
    if lower <= actual <= upper:
        return Outcome("held", *figures)
    return Outcome("fewer" if actual < lower else "more", *figures)


def continues(now: FailureHistory, then: FailureHistory) -> bool:
    if now.kind != then.kind or now.end_time < then.end_time * (1 - _CLOSE):
        return False
    shared = now.until(then.end_time * (1 + _CLOSE))
    whole = len(shared.times)
    # The last period may have been under way then, and have run on since.
    ran_on = (
        then.kind == "counts"
        and whole == len(then.times) - 1 < len(now.times)
        and now.counts[whole] >= then.counts[whole]
    )
    return (
        (ran_on or whole == len(then.times))
        and shared.counts == then.counts[:whole]
        and np.allclose(shared.times, then.times[:whole], rtol=1e-6, atol=0)
    )
