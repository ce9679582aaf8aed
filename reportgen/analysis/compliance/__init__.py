"""The compliance chapter: every kind of evidence side by side, and the verdicts that follow."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from reportgen.analysis.allocation import AllocationResults
from reportgen.analysis.compliance.comparison import ComponentComparison, compare
from reportgen.analysis.compliance.evidence import gather
from reportgen.analysis.compliance.precedence import EvidenceRules
from reportgen.analysis.compliance.requirements import Assessment, assess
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


def judge(
    project: Project,
    allocation: AllocationResults | None,
    prediction: PredictionResults | None,
    growth: Mapping[str, GrowthAnalysis],
    demonstrations: DemonstrationResults | None,
) -> Judgement:
    rules = EvidenceRules(gather(project, prediction, growth, demonstrations))
    assessed = (assess(project, need, rules, growth) for need in project.requirements)
    requirements = tuple(
        replace(each, next_step=next_step(project, each, demonstrations or ())) for each in assessed
    )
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
    return Judgement(requirements, compliance, _rates(project, allocation, prediction, growth))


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
