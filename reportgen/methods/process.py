"""Measures of defects and their removal (Rome Laboratory, A.7). Phases are numbered from 0."""

from collections.abc import Mapping
from dataclasses import dataclass

from scipy import special

from reportgen.methods.interval import Interval

CONFIDENCE = 0.9
_TAIL = (1 - CONFIDENCE) / 2
# The growth in the cost of a correction for each phase of delay (Boehm 1981).
ESCALATION = 10.0

# Defects by the phase that made them and the phase that found them.
Flow = Mapping[tuple[int, int], int]


@dataclass(frozen=True)
class Removal:
    """`effectiveness` is None where nothing was there to find, or no later phase has reported."""

    present: int
    removed: int
    effectiveness: float | None


def density(defects: int, size: float) -> Interval:
    """With the exact Poisson limits."""
    lower = float(special.gammaincinv(defects, _TAIL)) if defects else 0.0
    upper = float(special.gammaincinv(defects + 1, 1 - _TAIL))
    return Interval(defects / size, lower / size, upper / size, CONFIDENCE)


def share_of(successes: int, trials: int) -> Interval:
    """With the exact binomial (Clopper-Pearson) limits."""
    failures = trials - successes
    lower = float(special.betaincinv(successes, failures + 1, _TAIL)) if successes else 0.0
    upper = float(special.betaincinv(successes + 1, failures, 1 - _TAIL)) if failures else 1.0
    return Interval(successes / trials, lower, upper, CONFIDENCE)


def removal_in(phase: int, flow: Flow) -> Removal:
    """Of the known defects that were in the product during a phase, those that it found."""
    present = sum(count for (made, found), count in flow.items() if made <= phase <= found)
    removed = sum(count for (_, found), count in flow.items() if found == phase)
    # What a phase missed shows only later, so the latest would always score 100%.
    tested_since = any(count and found > phase for (_, found), count in flow.items())
    return Removal(present, removed, removed / present if present and tested_since else None)


def relative_cost(phases_unseen: int, escalation: float) -> float:
    """The cost of a correction, where one in the phase that made the defect costs 1."""
    return float(escalation**phases_unseen)
