"""What is known of each part's failure intensity, in one form whatever its source."""

import datetime
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from reportgen.analysis.demonstration.results import (
    Decision,
    DemonstrationResult,
    DemonstrationResults,
)
from reportgen.analysis.prediction import PredictionResults
from reportgen.methods.growth.results import GrowthAnalysis
from reportgen.methods.roll_up import UncertainRate
from reportgen.methods.time_base import TimeBase
from reportgen.project.objectives import requirement_named, shares_covered, span
from reportgen.project.schema import Project
from reportgen.project.sections.failures import Failures
from reportgen.terms import TimeKind

EvidenceKind = Literal["predicted", "estimated", "demonstrated"]
# The components and hardware items that something covers.
Scope = frozenset[str]


@dataclass(frozen=True, eq=False)
class Evidence:
    """Failures per hour of test while the part runs, or else per run if `per` names one.

    `length` is in those hours or runs. Demonstrations that count together are one piece of
    evidence, with its `members`. `dates` are those on which its first and its last test ended.
    """

    kind: EvidenceKind
    scope: Scope
    rate: UncertainRate
    time: TimeBase
    per: str | None = None
    failures: int = 0
    length: float = math.inf
    dates: tuple[datetime.date, datetime.date] | None = None
    tests: tuple[DemonstrationResult, ...] = ()
    decision: Decision | None = None
    build: str | None = None
    members: tuple["Evidence", ...] = ()

    def rate_in(self, kind: TimeKind) -> UncertainRate:
        return self.time.converted(self.rate, kind)

    def length_in(self, kind: TimeKind | None) -> float:
        return self.length * ((kind and self.time.hours_of(kind)) or self.time.reported_hours)

    @property
    def ids(self) -> tuple[str, ...]:
        return tuple(test.id for test in self.tests)


def gather(
    project: Project,
    prediction: PredictionResults | None,
    growth: Mapping[str, GrowthAnalysis],
    demonstrations: DemonstrationResults | None,
) -> Iterator[Evidence]:
    for name, item in project.hardware.items():
        yield predicted(name, item.rate, "operating")
    for name, found in (prediction.components if prediction else {}).items():
        yield predicted(name, found.rate, found.time_kind)
    for name, analysis in growth.items():
        failures = project.components[name].failures
        assert failures is not None
        yield _estimated(name, failures, analysis)
    yield from (_demonstrated(project, test) for test in demonstrations or () if test.observed)


def predicted(name: str, rate: float, time_kind: TimeKind) -> Evidence:
    return Evidence("predicted", Scope([name]), UncertainRate.exact(rate), TimeBase(time_kind))


def _estimated(name: str, failures: Failures, growth: GrowthAnalysis) -> Evidence:
    forecast, time = growth.forecast, failures.time_base
    # With no failure the forecast gives a 50% bound, which must not make a requirement "not met".
    estimate = forecast.intensity.estimate if growth.failures else 0.0
    rate = UncertainRate(estimate, lambda p: np.asarray(forecast.intensity_quantile(p)))
    date = failures.end_date or max(failures.history.dates or (), default=None)
    # A test that began after another ended after it too.
    date = date or failures.start_date
    return Evidence(
        "estimated",
        Scope([name]),
        rate.scaled(1 / time.hours_per_unit),
        time,
        failures=growth.failures,
        length=growth.end_time * time.hours_per_unit,
        dates=(date, date) if date else None,
    )


def _demonstrated(project: Project, test: DemonstrationResult) -> Evidence:
    need, seen = requirement_named(project, test.requirement), test.observed
    assert seen is not None
    shares = shares_covered(project, need)
    # A system of one component is that component, for the time that it runs.
    alone = sum(shares.values()) if len(shares) == 1 and not need.per else 1.0
    length = seen.duration or (seen.runs or 0) * (span(project, need) or 1.0)
    return Evidence(
        "demonstrated",
        Scope(shares),
        seen.rate.scaled(1 / alone),
        test.time_base,
        need.per,
        failures=seen.failures,
        length=length * alone,
        dates=(seen.date, seen.date) if seen.date else None,
        tests=(test,),
        decision=test.decision,
        build=test.build,
    )
