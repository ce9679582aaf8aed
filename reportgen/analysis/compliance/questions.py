"""What a requirement on parts asks, and the evidence as it bears on that."""

import math
from collections.abc import Iterable
from dataclasses import replace

from reportgen.analysis.compliance.accounts import Question
from reportgen.analysis.compliance.evidence import Evidence
from reportgen.methods.structure import Downtime, OfBlock
from reportgen.project.objectives import (
    allowed_rate,
    block_covered,
    combination_of,
    outage_of,
    shares_covered,
)
from reportgen.project.schema import Project
from reportgen.project.sections.requirements import Requirement


def question_of(project: Project, need: Requirement, evidence: Iterable[Evidence] = ()) -> Question:
    shares, objective = shares_covered(project, need), allowed_rate(project, need)
    question = Question(shares, objective, need.confidence, need.time, need.per, need.id)
    if (model := combination_of(project, need)) is None:
        return question
    tested = {name for each in evidence if each.kind != "predicted" for name in each.scope}
    limits = _limits(model, objective, bool(need.availability), tested)
    spared = frozenset(shares) - model.block.single_points
    return replace(question, model=model, limits=limits, spared=spared)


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
    spared = (project.items[name] for name in covered - block.single_points)
    credits_repair = need.is_rate and not need.with_repair and any(i.repair_time for i in spared)
    for each in evidence:
        whole = each.scope == covered
        if len(each.scope) < 2 or not each.scope <= covered:
            found.append(each)
        elif not (whole or block.fails_with(each.scope)):
            continue
        elif need.availability and len(hours) > 1 and not (whole and outage_of(project, block)):
            # Each of its failures is given the longest outage.
            found.append(replace(each, overcounts=bool(each.failures)))
        else:
            found.append(replace(each, undercounts=True) if each.log and credits_repair else each)
    return found
