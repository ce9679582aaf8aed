"""One component's allocated, predicted, estimated and demonstrated rates, side by side."""

import math
from dataclasses import dataclass

from reportgen.analysis.allocation import AllocationResults
from reportgen.analysis.compliance.accounts import Question
from reportgen.analysis.compliance.component_rates import present_estimate
from reportgen.analysis.compliance.evidence import Evidence
from reportgen.analysis.compliance.rules import EvidenceRules
from reportgen.analysis.prediction import PredictionResults
from reportgen.methods.interval import Interval
from reportgen.project.objectives import (
    hardware_counted,
    objectives_of,
    requirement_named,
    shares_covered,
)
from reportgen.project.schema import Project
from reportgen.terms import TimeKind, Verdict

INTERVAL_CONFIDENCE = 0.9


@dataclass(frozen=True)
class StatedRate:
    """An allocation or an objective."""

    rate: float
    time_kind: TimeKind


@dataclass(frozen=True)
class PredictedRate:
    """`lowest` and `highest` are the spread of the methods, not a confidence interval."""

    rate: float
    lowest: float
    highest: float
    time_kind: TimeKind

    @property
    def has_spread(self) -> bool:
        return self.highest > self.lowest


@dataclass(frozen=True)
class MeasuredRate:
    """An estimate of 0 means that no failure was seen."""

    rate: Interval
    time_kind: TimeKind
    demonstration: str | None
    running: bool


@dataclass(frozen=True)
class ComponentComparison:
    """Failures per hour while the component runs, in operating time where a factor reaches it.

    `required` has each requirement in time that covers this component alone. `demonstrated` is
    the attempts in time on its latest build, and `per_run` names those that give no rate per hour.
    `against_allocation` is the verdict that its allocation would get as a requirement.
    """

    active_share: float
    active_time: float | None
    time_by_phase: dict[str, float] | None
    required: dict[str, StatedRate]
    allocated: StatedRate | None
    predicted: PredictedRate | None
    estimated: MeasuredRate | None
    demonstrated: MeasuredRate | None
    per_run: tuple[str, ...]
    against_allocation: Verdict | None


def compare(
    project: Project,
    name: str,
    rules: EvidenceRules,
    allocation: AllocationResults | None,
    prediction: PredictionResults | None,
) -> ComponentComparison:
    allocated = standing = predicted = None
    if allocation and name in allocation.components:
        allocated = StatedRate(allocation.components[name].rate, allocation.time_kind)
        confidence = requirement_named(project, allocation.requirement).confidence
        question = Question({name: 1.0}, allocated.rate, confidence, allocated.time_kind)
        standing = rules.rule(question).verdict
    if stated := project.components[name].stated_rate:
        predicted = PredictedRate(stated, stated, stated, "operating")
    elif found := prediction and prediction.components.get(name):
        predicted = PredictedRate(found.rate, found.lowest, found.highest, found.time_kind)
    required = {
        each.requirement: StatedRate(
            each.rate, each.time_kind or rules.time_kind(Question({name: 1.0}, each.rate, 0.0))
        )
        for each in objectives_of(project, name)
        if project.uses("objectives")
        or not hardware_counted(project, requirement_named(project, each.requirement))
    }
    per_run = [
        id
        for need in project.requirements
        if need.per and list(shares_covered(project, need)) == [name]
        for each in rules.on([name], need.per)
        for id in each.ids
    ]
    estimated, time = present_estimate(project, name, rules), project.active_time(name)
    limits = [each.rate for each in required.values()]
    limits += [each.rate for each in (allocated, predicted) if each]
    latest = rules.latest_demonstration(
        Question({name: 1.0}, max(limits, default=math.inf), INTERVAL_CONFIDENCE)
    )
    return ComponentComparison(
        active_share=project.active_shares()[name],
        active_time=time and float(time),
        time_by_phase=project.mission.times_by_phase(name) if project.mission else None,
        required=required,
        allocated=allocated,
        predicted=predicted,
        estimated=_measured(estimated) if estimated else None,
        demonstrated=_measured(latest) if latest else None,
        per_run=tuple(dict.fromkeys(per_run)),
        against_allocation=standing,
    )


def _measured(evidence: Evidence) -> MeasuredRate:
    rate = evidence.rate_in(evidence.time.reported_kind)
    return MeasuredRate(
        rate.interval(INTERVAL_CONFIDENCE),
        evidence.time.reported_kind,
        evidence.ids[-1] if evidence.ids else None,
        evidence.decision == "continue",
    )
