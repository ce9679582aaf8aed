"""Risk and criticality of failure modes (MIL-STD-882E; MIL-STD-1629A, task 102)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

ELIMINATED = "eliminated"
# The source of a risk matrix that the project states, and of scales that have no matrix.
OWN, UNRATED = "programme", "own scales"
# Three ratios written as 0.33 pass for a whole.
RATIO_TOLERANCE = 0.0105


@dataclass(frozen=True)
class RiskScheme:
    """The scales of a risk assessment, each from worst to best.

    `severities` and `likelihoods` give each name's printed label. `matrix` gives the risk by
    likelihood and then severity, and is empty where the likelihoods imply no risk.
    """

    source: str
    severities: dict[str, str]
    critical: tuple[str, ...]
    likelihoods: dict[str, str]
    probability_limits: dict[str, float]
    risks: tuple[str, ...]
    needs_action: tuple[str, ...]
    matrix: dict[str, dict[str, str]]
    rating_scales: dict[str, tuple[int, int]] = field(default_factory=dict)
    """The worst and the best of each rating that is on a team's own scale."""

    @property
    def own_scales(self) -> bool:
        return self.source == UNRATED

    @property
    def gravest(self) -> str:
        """The critical severities, as in "the modes that are catastrophic or critical"."""
        if not self.own_scales:
            return " or ".join(filter(None, [", ".join(self.critical[:-1]), self.critical[-1]]))
        labels = [self.severities.get(name, name) for name in self.critical] or ["High"]
        return f"of severity {f'{labels[-1]} or worse' if labels[2:] else ' or '.join(labels)}"

    def risk(self, severity: str | None, likelihood: str | None) -> str | None:
        if likelihood == ELIMINATED:
            return ELIMINATED
        if severity is None or likelihood is None or not self.matrix:
            return None
        return self.matrix[likelihood][severity]

    def likelihood_of(self, probability: float) -> str:
        """The highest level whose lower limit is reached. No probability shows elimination."""
        for level, limit in self.probability_limits.items():
            if probability >= limit:
                return level
        return [level for level in self.likelihoods if level != ELIMINATED][-1]


@dataclass(frozen=True)
class Ratings:
    """Ratings, usually from 1 to 10. `rpn` is their product, if all that are in use are given."""

    severity: int | None
    occurrence: int | None
    detection: int | None
    rpn: int | None


def rate_priority(severity: int | None, occurrence: int | None, detection: int | None) -> Ratings:
    if severity is None or occurrence is None or detection is None:
        return Ratings(severity, occurrence, detection, None)
    return Ratings(severity, occurrence, detection, severity * occurrence * detection)


def mode_criticality(effect_probability: float, ratio: float, rate: float, time: float) -> float:
    """Cm: the expected number of times in one mission that a mode has its end effect."""
    return effect_probability * ratio * rate * time


def probability_in(missions: float, criticality: float) -> float:
    """The probability that the end effect occurs at least once in so many missions."""
    return -math.expm1(-criticality * missions)


def is_whole(ratios: Iterable[float]) -> bool:
    return abs(math.fsum(ratios) - 1) <= RATIO_TOLERANCE
