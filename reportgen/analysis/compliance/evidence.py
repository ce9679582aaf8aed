"""What is known of each part's failure intensity, in one form whatever its source."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from reportgen.analysis.demonstration.results import DemonstrationResult, DemonstrationResults
from reportgen.analysis.prediction import PredictionResults
from reportgen.methods.growth.results import GrowthAnalysis
from reportgen.methods.roll_up import UncertainRate
from reportgen.methods.time_base import TimeBase
from reportgen.project.objectives import requirement_named, shares_covered
from reportgen.project.schema import Project
from reportgen.project.sections.failures import Failures
from reportgen.terms import TimeKind

EvidenceKind = Literal["predicted", "estimated", "demonstrated"]
# A demonstration is "concluded" once its plan has accepted or rejected, and "running" till then.
Stage = Literal["concluded", "growth", "running", "predicted"]
# The components and hardware items that something covers.
Scope = frozenset[str]


@dataclass(frozen=True, eq=False)
class Evidence:
    """Failures per hour of test while the part runs, or else per run if `per` names one."""

    kind: EvidenceKind
    rate: UncertainRate
    time: TimeBase
    per: str | None = None
    test: DemonstrationResult | None = None
    date: datetime.date | None = None
    # Demonstrations count from 0 in the order of their making. Growth test comes before them.
    position: int = -1

    @property
    def stage(self) -> Stage:
        if self.test is None:
            return "growth" if self.kind == "estimated" else "predicted"
        return "running" if self.test.decision == "continue" else "concluded"

    def after(self, other: "Evidence") -> bool:
        if self.date and other.date and self.date != other.date:
            return self.date > other.date
        return self.position > other.position


# All the evidence on each scope, the latest first.
EvidenceByScope = Mapping[Scope, list[Evidence]]


def gather(
    project: Project,
    prediction: PredictionResults | None,
    growth: Mapping[str, GrowthAnalysis],
    demonstrations: DemonstrationResults | None,
) -> EvidenceByScope:
    found: list[tuple[Scope, Evidence]] = []
    for name, item in project.hardware.items():
        found.append((Scope([name]), _predicted(item.rate, "operating")))
    for name, predicted in (prediction.components if prediction else {}).items():
        found.append((Scope([name]), _predicted(predicted.rate, predicted.time_kind)))
    for name, analysis in growth.items():
        failures = project.components[name].failures
        assert failures is not None
        found.append((Scope([name]), growth_evidence(failures, analysis)))
    found += _demonstrated(project, demonstrations or ())
    by_scope: dict[Scope, list[Evidence]] = {}
    for scope, evidence in reversed(found):
        by_scope.setdefault(scope, []).append(evidence)
    return by_scope


def growth_evidence(failures: Failures, growth: GrowthAnalysis) -> Evidence:
    forecast = growth.forecast
    # With no failure the forecast gives a 50% bound, which must not make a requirement "not met".
    estimate = forecast.intensity.estimate if growth.failures else 0.0
    rate = UncertainRate(estimate, lambda p: np.asarray(forecast.intensity_quantile(p)))
    per_hour = rate.scaled(1 / failures.time_base.hours_per_unit)
    date = failures.end_date or max(failures.history.dates or (), default=None)
    return Evidence("estimated", per_hour, failures.time_base, date=date)


def _predicted(rate: float, time_kind: TimeKind) -> Evidence:
    return Evidence("predicted", UncertainRate.exact(rate), TimeBase(time_kind))


def _demonstrated(project: Project, tests: DemonstrationResults) -> list[tuple[Scope, Evidence]]:
    """In order of date if all have one. A concluded test replaces those before it for its
    requirement, which were of an earlier build."""
    found = []
    for test in tests:
        if test.observed is None:
            continue
        need = requirement_named(project, test.requirement)
        shares = shares_covered(project, need)
        # A system of one component is that component, for the time that it runs.
        alone = sum(shares.values()) if len(shares) == 1 and not need.per else 1.0
        rate, date = test.observed.rate.scaled(1 / alone), test.observed.date
        evidence = Evidence(
            "demonstrated", rate, TimeBase(test.time_kind, test.compression), need.per
        )
        found.append((Scope(shares), replace(evidence, test=test, date=date), need.id))
    if all(evidence.date for _, evidence, _ in found):
        found.sort(key=lambda entry: entry[1].date or datetime.date.min)
    last = {id: n for n, (_, evidence, id) in enumerate(found) if evidence.stage == "concluded"}
    return [
        (scope, replace(evidence, position=position))
        for position, (scope, evidence, id) in enumerate(found)
        if position >= last.get(id, 0)
    ]
