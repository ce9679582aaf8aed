"""What a requirement on parts asks, and the evidence as it bears on that."""

import math
from collections.abc import Iterable
from dataclasses import replace

from reportgen.analysis.compliance.accounts import Question
from reportgen.analysis.compliance.evidence import Evidence, Excess
from reportgen.methods.blocks import Block
from reportgen.methods.roll_up import SLACK
from reportgen.methods.structure import OUTAGE, Downtime, OfBlock, StatedDowntime
from reportgen.project.objectives import (
    allowed_rate,
    block_covered,
    combination_of,
    outage_of,
    requirement_named,
    shares_covered,
    unrepaired_time,
)
from reportgen.project.schema import Project
from reportgen.project.sections.requirements import Requirement


def question_of(project: Project, need: Requirement, evidence: Iterable[Evidence] = ()) -> Question:
    shares, objective = shares_covered(project, need), allowed_rate(project, need)
    question = Question(shares, objective, need.confidence, need.time, need.per, need.id)
    model = combination_of(project, need)
    if _joins_tests(project) and not (need.per or isinstance(model, Downtime)):
        alone = model.block.single_points if model else frozenset(shares)
        question = replace(question, joinable=alone)
    if model is None:
        return question
    tested = {name for each in evidence if each.kind != "predicted" for name in each.scope}
    limits = _limits(model, objective, bool(need.availability), tested)
    spared = frozenset(shares) - model.block.single_points
    if need.availability and isinstance(model, Downtime) and OUTAGE in model.factors:
        question = replace(question, flaws={"outage": StatedDowntime.like(model)})
    return replace(question, model=model, limits=limits, spared=spared)


def _joins_tests(project: Project) -> bool:
    """A project with none of these keeps the verdicts that it had before there were any."""
    observed = any(item.observed for item in project.hardware.values())
    grouped = any(need.components for need in project.requirements)
    return bool(observed or grouped or project.failures or project.structure)


def _limits(
    model: OfBlock, objective: float, of_downtime: bool, tested: Iterable[str]
) -> dict[str | None, float]:
    """Parts with a spare never use up the objective alone, so they do it together."""
    single = model.block.single_points
    spared = dict.fromkeys((name for name in model.block.items if name not in single), 1.0)
    limits: dict[str | None, float] = {}
    if of_downtime and isinstance(model, Downtime):
        limits = {n: math.expm1(objective) / model.factors["repair-time", n] for n in single}
        limits[None] = math.expm1(objective) / model.outage
    if not spared.keys().isdisjoint(tested):
        limits |= dict.fromkeys(spared, model.multiple_allowed(objective, spared, {}))
    return limits


def through_structure(
    project: Project, need: Requirement, evidence: Iterable[Evidence]
) -> list[Evidence]:
    """A test of several parts together may count other failures than the requirement does."""
    block = None if need.per else block_covered(project, need)
    if block is None:
        return list(evidence)
    covered, found = {*block.items}, []
    hours = {project.items[name].repair_time for name in covered}
    for each in evidence:
        whole = each.scope == covered
        if len(each.scope) < 2 or not each.scope <= covered:
            found.append(each)
            continue
        if not (whole or block.fails_with(each.scope)):
            continue
        left, asked = _left_unrepaired(project, need, each, block.of_only(each.scope))
        excess: Excess | None = "no-repair" if left > asked * SLACK else None
        if need.availability and len(hours) > 1 and not (whole and outage_of(project, block)):
            excess = "outage"
        # A harder test that was passed says nothing against the easier requirement.
        passed = excess == "no-repair" and each.decision == "accept" and not need.availability
        if passed and each.rate.estimate > allowed_rate(project, need):
            continue
        found.append(
            replace(
                each,
                overcounts=each.overcounts or (excess if each.failures else None),
                undercounts="repair" if left * SLACK < asked else each.undercounts,
            )
        )
    return found


def _left_unrepaired(
    project: Project, need: Requirement, test: Evidence, block: Block | None
) -> tuple[float, float]:
    """For how long failed spares are left in a test, and by a requirement. Longer is worse."""
    if block is None or block.is_series:
        return 0.0, 0.0
    spares = (project.items[name] for name in block.items if name not in block.single_points)
    repair = max(item.repair_time or project.repair_time or 0.0 for item in spares)
    # A demonstration is run as its requirement says. A log is of service, or else of missions.
    needs = (requirement_named(project, each.requirement) for each in test.tests)
    logged = 0.0 if repair else project.active_time(None) or 0.0
    left = min((unrepaired_time(project, each) for each in needs), default=logged)
    # A spare that fails in a run is out for half of it, on average.
    return left, unrepaired_time(project, need) or (2 * repair if left else 0.0)
