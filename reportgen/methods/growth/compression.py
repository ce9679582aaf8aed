"""The compression that a test and the operation after it imply."""

import bisect
import math
from functools import partial

import numpy as np
from scipy import special

from reportgen.methods.growth.product import product_of
from reportgen.methods.growth.results import Array, GrowthAnalysis
from reportgen.methods.history import FailureHistory
from reportgen.methods.interval import Interval

EARLY_FAILURES, EARLY_SHARE = 10, 0.25


def early_part(operation: FailureHistory, growing: bool) -> FailureHistory:
    """Where operation itself shows growth, only its start is of the software that left test."""
    if not growing or operation.failures <= EARLY_FAILURES:
        return operation
    enough = operation.times[bisect.bisect_left(operation.cumulative_counts, EARLY_FAILURES)]
    return operation.until(max(enough, EARLY_SHARE * operation.end_time))


def implied_compression(test: GrowthAnalysis, early: FailureHistory) -> Interval:
    """Time of operation for each unit of test time. It is one-sided if either had no failure."""
    forecast, seen = test.forecast, early.failures
    confidence = forecast.intensity.confidence
    tail = (1 - confidence) / (2 if seen and test.failures else 1)

    def mttf(shape: int, p: Array) -> Array:
        return np.asarray(early.end_time / special.gammainccinv(shape, p))

    def constant(shape: int, p: Array) -> Array:
        return np.asarray(special.gammaincinv(shape, p) / test.end_time)

    def limit(upper: bool) -> float:
        """Each count is taken on the side that widens the interval, as exact limits are."""
        exact = partial(constant, test.failures + upper)
        rate = exact if forecast.steady else forecast.outlook.intensity_quantile
        ratio, level = (
            product_of(rate, partial(mttf, seen + (not upper))),
            1 - tail if upper else tail,
        )
        return float(ratio(np.array([level]))[0])

    closing = forecast.intensity.estimate if test.failures else 0.0
    return Interval(
        closing * early.end_time / seen if seen else math.inf,
        limit(upper=False) if test.failures else 0.0,
        limit(upper=True) if seen else math.inf,
        confidence,
    )
