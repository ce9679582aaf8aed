"""What an estimate implies: the MTTF's sensitivity (Schmidt, 6.3) and its growth (2.3)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from reportgen.methods.exponential_model.estimators import mttf_of
from reportgen.methods.exponential_model.groups import Group
from reportgen.methods.growth.results import Array, Curve

CHANGES = (-0.2, -0.1, -0.05, 0.05, 0.1, 0.2)
CURVE_POINTS = 50
# The curves end at this multiple of the present MTTF, or of the present test time.
MOST_GROWTH, MOST_TIME = 4.0, 2.0


@dataclass(frozen=True)
class Change:
    """The MTTF's relative change when K or E_T alone is changed by the share `change`.

    `by_total_errors` is None where E_T would fall to the errors already corrected.
    """

    change: float
    by_k: float
    by_total_errors: float | None


@dataclass(frozen=True)
class Sensitivity:
    """`leverage` is the MTTF's fall, in per cent, for a small rise of one per cent in E_T."""

    leverage: float
    changes: tuple[Change, ...]


@dataclass(frozen=True)
class Correction:
    """One course of correction, from none at the start of test to E_c at the last failure.

    `rate` is errors per unit of time if constant, and α if exponential. `misfit` is the root mean
    square of its distance, in errors, from the record.
    """

    rate: float
    time_to_double: float
    misfit: float
    mttf: Curve


@dataclass(frozen=True)
class MttfGrowth:
    """`closer` names the course with the smaller misfit."""

    constant: Correction
    exponential: Correction
    closer: Literal["constant", "exponential"]


def sensitivity(total_errors: float, k: float, corrected: int) -> Sensitivity:
    rate = k * (total_errors - corrected)

    def effect(change: float) -> Change:
        mttf = mttf_of(total_errors * (1 + change), k, corrected)
        return Change(change, 1 / (1 + change) - 1, None if mttf is None else mttf * rate - 1)

    return Sensitivity(total_errors / (total_errors - corrected), tuple(map(effect, CHANGES)))


def mttf_growth(total_errors: float, k: float, points: Sequence[Group]) -> MttfGrowth:
    """Equation 11 for a constant rate of correction, and equation 13 for an exponential one."""
    now, remaining = points[-1].end, total_errors - points[-1].corrected
    times, corrected = np.array([(point.end, point.corrected) for point in points]).T

    def course(
        rate: float, left_at: Callable[[Array], Array], time_at: Callable[[Array], Array]
    ) -> Correction:
        doubled, furthest = time_at(remaining / np.array([2, MOST_GROWTH])).tolist()
        least = left_at(np.array(min(furthest, MOST_TIME * now)))
        # Even steps in the MTTF's logarithm follow the steep end of the curve.
        left = np.geomspace(total_errors, least, CURVE_POINTS)
        misfit = math.sqrt(np.mean((total_errors - left_at(times) - corrected) ** 2))
        return Correction(rate, doubled - now, misfit, Curve.through(time_at(left), 1 / (k * left)))

    steady = points[-1].corrected / now
    alpha = math.log(total_errors / remaining) / now
    constant = course(
        steady,
        lambda time: total_errors - steady * time,
        lambda left: (total_errors - left) / steady,
    )
    exponential = course(
        alpha,
        lambda time: total_errors * np.exp(-alpha * time),
        lambda left: np.log(total_errors / left) / alpha,
    )
    return MttfGrowth(
        constant, exponential, "exponential" if exponential.misfit < constant.misfit else "constant"
    )
