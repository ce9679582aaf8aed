"""An account of a failure intensity: one piece of evidence for each part, added up."""

import functools
import math
from dataclasses import dataclass, replace

from reportgen.analysis.compliance.evidence import Evidence, EvidenceKind
from reportgen.methods.roll_up import SLACK, UncertainRate, roll_up
from reportgen.terms import SHORT, TimeKind, Verdict


@dataclass(frozen=True)
class Question:
    """Whether some parts, each running for its share of the time, stay within an objective."""

    shares: dict[str, float]
    objective: float
    confidence: float
    time: TimeKind | None = None
    per: str | None = None
    requirement: str | None = None

    @property
    def sole_part(self) -> str | None:
        return next(iter(self.shares)) if len(self.shares) == 1 else None

    def share_of(self, name: str | None) -> float:
        return 1.0 if name is None or self.per else self.shares[name]


@dataclass(frozen=True)
class Part:
    """`name` is None for a test of the whole system. It runs for `share` of the time.

    With `never_zero`, a test without a failure has its 50% bound for an estimate.
    """

    name: str | None
    evidence: Evidence
    time_kind: TimeKind
    share: float
    never_zero: bool = False

    @functools.cached_property
    def portion(self) -> UncertainRate:
        rate = self.evidence.rate_in(self.time_kind).scaled(self.share)
        if self.never_zero and self.unfailed:
            median = math.log(2) / self.evidence.length_in(self.time_kind)
            return replace(rate, estimate=median * self.share)
        return rate

    @property
    def unfailed(self) -> bool:
        return self.evidence.kind != "predicted" and not self.evidence.failures

    @property
    def seen(self) -> float:
        """The portion that failures or a prediction bear out."""
        return 0.0 if self.unfailed else self.portion.estimate


@dataclass(frozen=True)
class Account:
    """Parts may be missing: with no evidence, or with none in this kind of time.

    They are sampled in the order of their names, so that the file's order changes nothing.
    """

    time_kind: TimeKind
    parts: tuple[Part, ...]
    lacking_evidence: tuple[str, ...] = ()
    lacking_conversion: tuple[str, ...] = ()
    sampled_by_name: bool = True

    @functools.cached_property
    def tested(self) -> UncertainRate:
        parts = self.of("estimated", "demonstrated")
        if self.sampled_by_name:
            parts.sort(key=lambda part: part.name or "")
        return roll_up([part.portion for part in parts])

    @functools.cached_property
    def total(self) -> UncertainRate:
        """Predictions have no confidence limits, so they enter as exact."""
        return self.tested.shifted(self.seen("predicted"))

    @property
    def complete(self) -> bool:
        return bool(self.parts) and not (self.lacking_evidence or self.lacking_conversion)

    @property
    def any_tested(self) -> bool:
        return bool(self.of("estimated", "demonstrated"))

    @property
    def weakest(self) -> EvidenceKind:
        kinds: tuple[EvidenceKind, ...] = ("predicted", "estimated", "demonstrated")
        return next(kind for kind in kinds if self.of(kind))

    def of(self, *kinds: EvidenceKind) -> list[Part]:
        return [part for part in self.parts if part.evidence.kind in kinds]

    def seen(self, *kinds: EvidenceKind) -> float:
        return math.fsum(part.seen for part in self.of(*kinds))

    @property
    def used(self) -> set[Evidence]:
        """Each part's evidence, and the attempts that make it up."""
        return {each for part in self.parts for each in (part.evidence, *part.evidence.members)}

    @property
    def demonstrations(self) -> tuple[str, ...]:
        return tuple(id for part in self.parts for id in part.evidence.ids)

    @property
    def unaccepted(self) -> tuple[str, ...]:
        """The demonstrations, running or rejected, for which its bound does not count."""
        open = (part.evidence for part in self.parts if part.evidence.decision != "accept")
        return tuple(t.id for each in open for t in each.tests if t.decision != "accept")

    def contributions(self) -> dict[str, float]:
        """Each named part's share of the estimate. Parts that always fail take all of it."""
        return shares_of({part.name: part.portion.estimate for part in self.parts if part.name})

    def least_certain(self, confidence: float) -> str | None:
        """The tested part whose own bound lies furthest above its estimate."""
        gaps = {
            part.name: part.portion.bound(confidence) - part.portion.estimate
            for part in self.of("estimated", "demonstrated")
            if part.name and part.portion.estimate < math.inf
        }
        return max(gaps, key=gaps.__getitem__, default=None)

    def clears(self, question: Question) -> bool:
        return self.total.bound(question.confidence) <= question.objective * SLACK

    def shortfall(self, question: Question) -> Verdict | None:
        """A part that has not failed can leave a verdict open, but cannot make it fall short."""
        tested, allowed = self.seen("estimated", "demonstrated"), question.objective * SLACK
        if tested > allowed:
            return "not-met"
        return "predicted-not-met" if tested + self.seen("predicted") > allowed else None

    def verdict(self, question: Question) -> Verdict:
        # The parts that are missing could only add failures.
        if short := self.shortfall(question):
            return short
        if not self.complete:
            return "no-evidence"
        # A bound keeps its confidence only if the test ends where its plan says.
        if self.unaccepted or not self.clears(question):
            return "not-shown"
        return "predicted-met" if self.of("predicted") else "met"

    def refutes(self, question: Question) -> bool:
        """Whether test shows, with the question's confidence, that the objective is missed."""
        lower = self.tested.lower_bound(question.confidence)
        return min(self.tested.estimate, lower) > question.objective


@dataclass(frozen=True)
class Ruling:
    """`account` gives the verdict's figures, and `dissent` holds those that point the other way.

    `by_parts` is `account`, or else the sum of the parts where a test of the whole system decides.
    `withheld_for` names the demonstrations on whose account a bound that clears does not count.
    """

    verdict: Verdict
    account: Account
    by_parts: Account
    dissent: tuple[Account, ...]
    withheld_for: tuple[str, ...]
    too_short: tuple[Evidence, ...] = ()


def shares_of(sizes: dict[str, float]) -> dict[str, float]:
    if math.inf in sizes.values():
        sizes = {name: float(size == math.inf) for name, size in sizes.items()}
    total = math.fsum(sizes.values())
    return {name: size / total if total else 1 / len(sizes) for name, size in sizes.items()}


def disagrees(verdict: Verdict, other: Account, question: Question) -> bool:
    its = other.verdict(question)
    if verdict in SHORT:
        return its == "met" or (its == "predicted-met" and other.any_tested)
    return its == "not-met" or (its == "predicted-not-met" and verdict != "met")
