"""An account of a failure intensity: one piece of evidence for each part, added up."""

import functools
import math
from collections.abc import Iterable
from dataclasses import dataclass

from reportgen.analysis.compliance.evidence import Evidence, EvidenceKind
from reportgen.methods.roll_up import SLACK, UncertainRate, roll_up
from reportgen.terms import TimeKind, Verdict


@dataclass(frozen=True)
class Part:
    """`name` is None for a test of the whole system. `weight` turns its rate into its portion."""

    name: str | None
    evidence: Evidence
    weight: float

    @property
    def portion(self) -> UncertainRate:
        return self.evidence.rate.scaled(self.weight)


@dataclass(frozen=True)
class Account:
    """Parts may be missing: with no evidence, or with none in this kind of time."""

    time_kind: TimeKind
    parts: tuple[Part, ...]
    lacking_evidence: tuple[str, ...] = ()
    lacking_conversion: tuple[str, ...] = ()

    @functools.cached_property
    def tested(self) -> UncertainRate:
        return roll_up([part.portion for part in self.parts if part.evidence.kind != "predicted"])

    @functools.cached_property
    def total(self) -> UncertainRate:
        """Predictions have no confidence limits, so they enter as exact."""
        return self.tested.shifted(math.fsum(p.portion.estimate for p in self.of("predicted")))

    @property
    def complete(self) -> bool:
        return bool(self.parts) and not (self.lacking_evidence or self.lacking_conversion)

    @property
    def any_tested(self) -> bool:
        return len(self.of("predicted")) < len(self.parts)

    @property
    def weakest(self) -> EvidenceKind:
        kinds: tuple[EvidenceKind, ...] = ("predicted", "estimated", "demonstrated")
        return next(kind for kind in kinds if self.of(kind))

    def of(self, kind: EvidenceKind) -> list[Part]:
        return [part for part in self.parts if part.evidence.kind == kind]

    def tests(self, *decisions: str) -> tuple[str, ...]:
        """The ids of the demonstrations in it that stand at one of these decisions."""
        tests = (part.evidence.test for part in self.parts)
        return tuple(test.id for test in tests if test and test.decision in decisions)

    def contributions(self) -> dict[str, float]:
        """Each named part's share of the estimate. Parts that always fail take all of it."""
        sizes = {part.name: part.portion.estimate for part in self.parts if part.name}
        if math.inf in sizes.values():
            sizes = {name: float(size == math.inf) for name, size in sizes.items()}
        total = math.fsum(sizes.values())
        return {name: size / total if total else 1 / len(sizes) for name, size in sizes.items()}

    def least_certain(self, confidence: float) -> str | None:
        """The tested part whose own bound lies furthest above its estimate."""
        gaps = {
            part.name: part.portion.bound(confidence) - part.portion.estimate
            for part in self.parts
            if part.name and part.evidence.kind != "predicted" and part.portion.estimate < math.inf
        }
        return max(gaps, key=gaps.__getitem__, default=None)

    def clears(self, objective: float, confidence: float) -> bool:
        return self.total.bound(confidence) <= objective * SLACK

    def verdict(self, objective: float, confidence: float) -> Verdict:
        # The parts that are missing could only add failures.
        if self.tested.estimate > objective * SLACK:
            return "not-met"
        if self.total.estimate > objective * SLACK:
            return "predicted-not-met"
        if not self.complete:
            return "no-evidence"
        # A bound keeps its confidence only if the test ends where its plan says.
        if self.tests("continue", "reject") or not self.clears(objective, confidence):
            return "not-shown"
        return "predicted-met" if self.of("predicted") else "met"

    def refutes(self, objective: float, confidence: float) -> bool:
        """Whether test shows, with this confidence, that the objective is missed."""
        return self.tested.estimate > objective and self.tested.lower_bound(confidence) > objective

    def after(self, other: "Account") -> bool:
        """Whether the test evidence in which it differs from another is the more recent."""
        own, others = set(self._test_evidence()), set(other._test_evidence())
        older = others - own
        return not older or any(new.after(old) for new in own - others for old in older)

    def _test_evidence(self) -> Iterable[Evidence]:
        return (part.evidence for part in self.parts if part.evidence.kind != "predicted")
