"""A verdict for each requirement, with the figures that it rests on."""

import math
from collections.abc import Mapping
from dataclasses import replace

from reportgen.analysis.compliance.accounts import Account
from reportgen.analysis.compliance.assessment import Assessment, Dissent, FurtherTest, Intensities
from reportgen.analysis.compliance.evidence import EvidenceKind
from reportgen.analysis.compliance.precedence import EvidenceRules, Question
from reportgen.methods.demonstration import required_runs
from reportgen.methods.growth.results import GrowthAnalysis
from reportgen.methods.interval import reciprocal
from reportgen.project.objectives import allowed_rate, hardware_counted, shares_covered, span
from reportgen.project.schema import Project
from reportgen.project.sections.requirements import Requirement
from reportgen.terms import TimeKind

__all__ = ["Assessment", "assess", "question_of"]


def question_of(project: Project, requirement: Requirement) -> Question:
    return Question(
        shares_covered(project, requirement),
        allowed_rate(project, requirement),
        requirement.confidence,
        requirement.time,
        requirement.per,
        requirement.id,
    )


def assess(
    project: Project,
    requirement: Requirement,
    rules: EvidenceRules,
    growth: Mapping[str, GrowthAnalysis],
) -> Assessment:
    question = question_of(project, requirement)
    ruling = rules.rule(question)
    account, over = ruling.account, span(project, requirement)
    unconverted = _other_time_kinds(rules, question, account.time_kind)
    assessment = replace(
        _unassessed(project, requirement, question),
        verdict=question.verdict(account),
        time_kind=account.time_kind if account.parts or unconverted else None,
        lacking_evidence=account.lacking_evidence,
        lacking_conversion=account.lacking_conversion,
        other_time_kinds=unconverted,
        evidence_by_part={part.name: part.evidence.kind for part in account.parts if part.name},
        objective_used=account.total.estimate / question.objective if account.parts else None,
        dissent=tuple(
            Dissent(
                _distinctive(other, account),
                other.tests("accept", "reject", "continue"),
                question.verdict(other),
                requirement.in_measure(other.total.estimate, over),
            )
            for other in ruling.dissent
        ),
    )
    if assessment.verdict == "no-evidence":
        return assessment
    return _with_growth(_with_figures(assessment, requirement, account), project, question, growth)


def _unassessed(project: Project, requirement: Requirement, question: Question) -> Assessment:
    over, reliability = span(project, requirement), requirement.reliability
    expected_failures = -math.log1p(-requirement.confidence)
    return Assessment(
        id=requirement.id,
        verdict="no-evidence",
        component=requirement.component,
        measure=requirement.measure,
        required=float(getattr(requirement, requirement.measure)),
        over=None if over is None else float(over),
        confidence=requirement.confidence,
        intensity=Intensities(question.objective),
        failure_free_time=None if requirement.per else expected_failures / question.objective,
        failure_free_runs=required_runs(reliability, question.confidence) if reliability else None,
        per=requirement.per,
        includes_hardware=bool(hardware_counted(project, requirement)),
    )


def _with_figures(assessment: Assessment, need: Requirement, account: Account) -> Assessment:
    objective, estimate = assessment.intensity.objective, account.total.estimate
    bounded = account.complete and account.any_tested
    bound = account.total.bound(need.confidence) if bounded else None
    withheld = assessment.verdict == "not-shown" and account.clears(objective, need.confidence)
    return replace(
        assessment,
        intensity=Intensities(objective, estimate, bound),
        evidence=_decisive(assessment, account),
        estimate=need.in_measure(estimate, assessment.over),
        bound=None if bound is None else need.in_measure(bound, assessment.over),
        margin=objective * reciprocal(estimate if bound is None else bound),
        contributions=account.contributions() or None,
        demonstrations=account.tests("accept", "reject", "continue"),
        withheld_for=account.tests("continue", "reject") if withheld else (),
        least_certain=account.least_certain(need.confidence),
    )


def _decisive(assessment: Assessment, account: Account) -> EvidenceKind:
    """Tested parts that fail a requirement by themselves owe nothing to a prediction."""
    if assessment.verdict != "not-met":
        return account.weakest
    return "estimated" if account.of("estimated") else "demonstrated"


def _distinctive(other: Account, chosen: Account) -> EvidenceKind:
    """The kind of the evidence in which one account differs from the one that decides."""
    differing = [part for part in other.parts if part not in chosen.parts] or list(other.parts)
    return Account(other.time_kind, tuple(differing)).weakest


def _other_time_kinds(
    rules: EvidenceRules, question: Question, kind: TimeKind
) -> dict[str, TimeKind]:
    found: dict[str, TimeKind] = {}
    for name in question.shares:
        known = rules.on([name], question.per)
        tested = [each for each in known if each.kind != "predicted"]
        if aside := [each for each in tested or known if not each.time.hours_of(kind)]:
            found[name] = aside[0].time.reported_kind
    return found


def _with_growth(
    assessment: Assessment,
    project: Project,
    question: Question,
    growth: Mapping[str, GrowthAnalysis],
) -> Assessment:
    """Adds what the growth test of a sole component says of the test that is still needed."""
    name = assessment.sole_component
    if name is None or name not in growth or question.per:
        return assessment
    failures = project.components[name].failures
    assert failures is not None and assessment.time_kind is not None
    factor = failures.time_base.hours_of(assessment.time_kind)
    if factor is None:
        return assessment
    in_test, further = question.objective * factor / question.shares[name], None
    if assessment.evidence == "estimated" and assessment.verdict != "met":
        hours = failures.time_base.hours_per_unit
        needed = growth[name].forecast.time_to_reach(in_test * hours).scaled(hours)
        in_operation = needed.scaled(failures.compression) if failures.compression else None
        by_model = growth[name].selected_model.time_to_reach(in_test * hours) * hours
        further = FurtherTest(failures.time_kind, needed, in_operation, by_model)
    intensity = replace(assessment.intensity, objective_in_test=in_test)
    return replace(assessment, intensity=intensity, further_test=further)
