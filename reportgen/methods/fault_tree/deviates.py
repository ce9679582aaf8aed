"""The distributions that a stated number may have: each one's mean, and seeded draws of it."""

import hashlib
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from reportgen.methods.fault_tree.diagram import Floats

# Slow quantiles are found at so many of the draws' ranks, and interpolated between them.
_KNOTS = 400


@dataclass(frozen=True)
class Deviate:
    """`at` takes levels from 0 to 1 and then the arguments, which may be draws themselves.

    `needs` says in words what `is_valid` asks of the arguments.
    """

    mean: Callable[..., float]
    at: Callable[..., Floats]
    is_valid: Callable[..., Any]
    needs: str


def levels(key: str, count: int) -> Floats:
    """The middle of each of `count` strata, in an order that only the key decides."""
    seed = int.from_bytes(hashlib.sha256(key.encode()).digest()[:16], "big")
    return (np.random.default_rng(seed).permutation(count) + 0.5) / count


def _special() -> Any:
    # Reading a tree that has no range should not wait for SciPy.
    from scipy import special

    return special


def _score(level: Any) -> Floats:
    return np.asarray(_special().ndtri(level))


def _interpolated(quantile: Callable[..., Floats], p: Floats, *shapes: Any) -> Floats:
    if any(np.ndim(shape) for shape in shapes):
        return quantile(*shapes, p)
    scores = _score(p)
    knots = np.linspace(scores.min(), scores.max(), _KNOTS)
    return np.asarray(np.interp(scores, knots, quantile(*shapes, _special().ndtr(knots))))


def lognormal(p: Floats, first: Any, second: Any, level: Any = None) -> Floats:
    """The mean, and the quantile at `level` over the median; or the logarithm's mean and spread."""
    if level is None:
        return np.asarray(np.exp(first + second * _score(p)))
    spread = np.log(second) / _score(level)
    return np.asarray(first * np.exp(spread * _score(p) - spread**2 / 2))


def _lognormal_mean(first: float, second: float, level: float | None = None) -> float:
    return math.exp(first + second**2 / 2) if level is None else first


def _is_lognormal(first: Any, second: Any, level: Any = None) -> Any:
    if level is None:
        return second >= 0
    return (first >= 0) & (second >= 1) & (level > 0.5) & (level < 1)


def _bins(start: float, *pairs: float) -> tuple[Floats, Floats]:
    """The edges and the weights, from the lowest edge and then each bin's upper edge and weight."""
    return np.array([start, *pairs[::2]]), np.array(pairs[1::2])


def _histogram_mean(*arguments: float) -> float:
    edges, weights = _bins(*arguments)
    return math.fsum(weights * (edges[1:] + edges[:-1]) / 2) / math.fsum(weights)


def _histogram(p: Floats, *arguments: float) -> Floats:
    edges, weights = _bins(*arguments)
    return np.asarray(np.interp(p * weights.sum(), np.cumsum([0, *weights]), edges))


def _is_histogram(*arguments: Any) -> bool:
    if any(map(np.ndim, arguments)):
        return False
    edges, weights = _bins(*arguments)
    return bool((np.diff(edges) > 0).all() and weights.min() >= 0 and weights.any())


# By their names in Open-PSA.
DEVIATES = {
    "uniform": Deviate(
        lambda low, high: (low + high) / 2,
        lambda p, low, high: low + p * (high - low),
        lambda low, high: low <= high,
        "its lower limit first",
    ),
    "normal": Deviate(
        lambda mean, _deviation: mean,
        lambda p, mean, deviation: mean + deviation * _score(p),
        lambda _mean, deviation: deviation >= 0,
        "a standard deviation of 0 or more",
    ),
    "lognormal": Deviate(
        _lognormal_mean,
        lognormal,
        _is_lognormal,
        "a mean, an error factor of 1 or more and a level between 0.5 and 1, or else the mean "
        "and the standard deviation of the logarithm",
    ),
    "gamma": Deviate(
        lambda shape, scale: shape * scale,
        lambda p, shape, scale: scale * _interpolated(_special().gammaincinv, p, shape),
        lambda shape, scale: (shape > 0) & (scale > 0),
        "a shape and a scale above 0",
    ),
    "beta": Deviate(
        lambda alpha, beta: alpha / (alpha + beta),
        lambda p, alpha, beta: _interpolated(_special().betaincinv, p, alpha, beta),
        lambda alpha, beta: (alpha > 0) & (beta > 0),
        "two shapes above 0",
    ),
    "histogram": Deviate(
        _histogram_mean,
        _histogram,
        _is_histogram,
        "fixed edges that rise, and weights of 0 or more that are not all 0",
    ),
}
