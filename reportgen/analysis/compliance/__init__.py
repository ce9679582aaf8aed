"""The compliance chapter: every kind of evidence side by side, and the verdicts that follow."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from reportgen.analysis.allocation import AllocationResults
from reportgen.analysis.compliance.assumptions import with_assumptions
from reportgen.analysis.compliance.chances import with_chance
from reportgen.analysis.compliance.comparison import ComponentComparison, compare
from reportgen.analysis.compliance.evidence import Evidence, gather
from reportgen.analysis.compliance.release_1 import FirstRules
from reportgen.analysis.compliance.requirements import Assessment, assess, question_of
from reportgen.analysis.compliance.rules import EvidenceRules
from reportgen.analysis.compliance.system_roll_up import SystemRollUp, roll_up_system
from reportgen.analysis.demonstration import DemonstrationResults
from reportgen.analysis.next_steps import next_step
from reportgen.analysis.prediction import PredictionResults
from reportgen.analysis.rates import ComponentRate, ComponentRates
from reportgen.methods.growth.results import GrowthAnalysis
from reportgen.project.core.quantities import RateSource
from reportgen.project.schema import Project


@dataclass(frozen=True)
class ComplianceResults:
    """The verdicts themselves are under `requirements`. A system of one part has no roll-up."""

    components: dict[str, ComponentComparison]
    roll_up: SystemRollUp | None
    # The requirement with the least margin.
    tightest: str | None
    # The components that test, or else their prediction, puts above their allocation.
    over_allocation: tuple[str, ...]
    predicted_over_allocation: tuple[str, ...]


@dataclass(frozen=True)
class Judgement:
    requirements: tuple[Assessment, ...]
    compliance: ComplianceResults | None
    rates: ComponentRates
    # With their chances of passing.
    demonstrations: DemonstrationResults | None


def judge(
    project: Project,
    allocation: AllocationResults | None,
    prediction: PredictionResults | None,
    growth: Mapping[str, GrowthAnalysis],
    demonstrations: DemonstrationResults | None,
) -> Judgement:
    rules = _rules(project, gather(project, prediction, growth, demonstrations))
    tests, assessments = {test.id: test for test in demonstrations or ()}, []
    for need in project.requirements:
        question = question_of(project, need)
        ruling = rules.rule(question)
        found = assess(project, need, rules, ruling, growth)
        if found.verdict != "no-evidence" and project.uses("evidence"):
            found = with_assumptions(
                found, need, rules, question, ruling, prediction, project.hardware
            )
        own = (test for test in tests.values() if test.requirement == need.id)
        tests |= {test.id: with_chance(test, found, ruling.account) for test in own}
        step = next_step(project, found, ruling.account, list(tests.values()))
        assessments.append(replace(found, next_step=step))
    requirements = tuple(assessments)
    compliance = None
    if requirements or project.hardware:
        rows = {n: compare(project, n, rules, allocation, prediction) for n in project.components}
        margins = {each.id: each.margin for each in requirements if each.margin is not None}
        compliance = ComplianceResults(
            rows,
            roll_up_system(project, rules, allocation),
            min(margins, key=margins.__getitem__, default=None),
            tuple(n for n, row in rows.items() if row.against_allocation == "not-met"),
            tuple(n for n, row in rows.items() if row.against_allocation == "predicted-not-met"),
        )
    rates = _rates(project, allocation, prediction, growth)
    return Judgement(requirements, compliance, rates, tuple(tests.values()) or None)


def _rules(project: Project, evidence: Iterable[Evidence]) -> EvidenceRules:
    if project.uses("evidence"):
        return EvidenceRules(evidence)
    tested = {name: each.failures for name, each in project.components.items() if each.failures}
    return FirstRules(
        evidence, (n for n, f in tested.items() if not (f.end_date or f.history.dates))
    )


def _rates(
    project: Project,
    allocation: AllocationResults | None,
    prediction: PredictionResults | None,
    growth: Mapping[str, GrowthAnalysis],
) -> ComponentRates:
    rates: dict[str, dict[RateSource, ComponentRate]] = {name: {} for name in project.components}
    for name, component in project.components.items():
        if allocation:
            allocated = allocation.components[name].rate
            rates[name]["allocated"] = ComponentRate(allocated, allocation.time_kind)
        if predicted := prediction and prediction.components.get(name):
            rates[name]["predicted"] = ComponentRate(predicted.rate, predicted.time_kind)
        if failures := component.failures:
            # The forecast's own figure, which is never 0, even after a test with no failure.
            in_test = growth[name].forecast.intensity.estimate / failures.time_base.hours_per_unit
            rates[name]["estimated"] = ComponentRate(
                in_test / failures.time_base.reported_hours,
                failures.time_base.reported_kind,
            )
    return rates
