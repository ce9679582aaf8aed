"""A requirement on a top event, put as a question on the sources under it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from reportgen.analysis.compliance.accounts import Flaw, Question
from reportgen.analysis.compliance.evidence import Evidence, EvidenceKind, Origin, Scope, predicted
from reportgen.analysis.compliance.rules import EvidenceRules
from reportgen.analysis.fault_trees.common_causes import left_out
from reportgen.analysis.fault_trees.events import quantify
from reportgen.analysis.fault_trees.lanes import credited
from reportgen.analysis.fault_trees.names import items_of_events
from reportgen.analysis.fault_trees.sources import Source, TopSources, sources_of, undivided
from reportgen.analysis.rates import ComponentRates
from reportgen.methods.combination import Combination
from reportgen.methods.structure import OverTime
from reportgen.methods.time_base import TimeBase
from reportgen.project.objectives import requirement_named, unrepaired_time
from reportgen.project.schema import Project
from reportgen.project.sections.requirements import Requirement

_TESTED: dict[str, EvidenceKind] = {"estimated": "estimated", "demonstrated": "demonstrated"}
# A test counts against a top event that has at least this share of its failures.
_MOST = 0.9


def hazard_case(
    project: Project, need: Requirement, rates: ComponentRates, rules: EvidenceRules
) -> tuple[Question, EvidenceRules]:
    assert project.fault_trees and need.top_event
    top = sources_of(project, need.top_event, rates)
    objective, sources = need.objective(None), top.sources
    evidence = [each for name in sources for each in _evidence(name, sources[name], rules)]
    tested = {each.sole_part for each in evidence if each.kind != "predicted"}
    evidence += _joint_tests(project, top, rules)
    alone = {name: _limit([name], top, objective) for name in sources if name in tested}
    spared = frozenset(name for name, limit in alone.items() if limit == math.inf)
    parts = [name for name, each in sources.items() if each.kind != "stated"]
    together = dict.fromkeys(spared, _limit(parts, top, objective)) if spared else {}
    twice, as_one = _takes_an_item_twice(project, top), None
    # Where a source is not tested, its division cannot be what keeps the verdict from "met".
    if twice or sources.keys() <= top.tested.keys():
        as_one = undivided(project.fault_trees.model, need.top_event, top)
    flaws: dict[Flaw, Combination | None] = {"one-item": as_one} if twice else {}
    flaws |= dict.fromkeys(_flaws_of_lanes(project, need.top_event, rates, objective))
    question = Question(
        dict.fromkeys(sources, 1.0),
        objective,
        need.confidence,
        "operating",
        requirement=need.id,
        model=replace(top.combination, mission=project.active_time(None) or math.inf),
        limits={name: together.get(name, limit) for name, limit in alone.items()},
        spared=spared,
        takes={name: _TESTED.get(each.kind, "predicted") for name, each in sources.items()},
        undivided=as_one,
        flaws=flaws,
    )
    return question, EvidenceRules(evidence)


def _flaws_of_lanes(
    project: Project, top: str, rates: ComponentRates, objective: float
) -> Iterator[Flaw]:
    """Those that no bound makes up for."""
    assert project.fault_trees
    model = project.fault_trees.model
    if not (items := items_of_events(project, model)):
        return
    found = credited(project, model, [top], items, quantify(model, project, rates))
    mended = max((each.both[1] for each in found if each.both), default=0.0)
    if -math.log1p(-min(mended, 1 - 1e-16)) > objective:
        yield "one-item"
    if any(left_out(project, model, top, items)):
        yield "common-cause"


def _takes_an_item_twice(project: Project, top: TopSources) -> bool:
    """Whether the events of one piece of software, or one unit, have more than all its failures."""
    taken = defaultdict[str, float](float)
    for event in top.combination.events.values():
        if event.source and (source := top.sources[event.source]).kind != "stated":
            hardware = project.hardware.get(source.component or "")
            if not hardware or hardware.quantity == 1:
                taken[event.source] += 1.0 if event.share is None else event.share
    return any(total > 1 + 1e-9 for total in taken.values())


def _evidence(name: str, source: Source, rules: EvidenceRules) -> Iterator[Evidence]:
    """The figure that the tree takes, and every test of the part whose rate that is."""
    known = rules.bearing_on(Question({source.component or "": 1.0}, 0.0, 0.0))
    if source.kind not in _TESTED and source.value is not None:
        origin: Origin = "event" if source.kind == "stated" else "budget"
        if source.kind == "predicted":
            origin = next((each.origin for each in known if each.origin), "prediction")
        yield predicted(name, source.value, "operating", origin)
    for each in known if source.kind != "stated" else ():
        # The tree gives the time at risk in the kind of time of the rate that it takes.
        own = source.time_kind not in (None, "operating") and each.time.hours_of(source.time_kind)
        if each.kind != "predicted":
            time = TimeBase("operating") if own else each.time
            yield replace(each, scope=Scope([name]), time=time)


def _joint_tests(project: Project, top: TopSources, rules: EvidenceRules) -> Iterator[Evidence]:
    """Tests of several parts together, whose failure brings the top event about."""
    mission = project.active_time(None)
    if not (mission and top.combination.is_monotone):
        return
    named = {each.component: n for n, each in top.sources.items() if each.kind != "stated"}
    for each in (e for e in rules.evidence if len(e.scope) > 1 and not e.per):
        block = project.block().of_only(each.scope)
        if block is None or not each.scope <= named.keys():
            continue
        needs = (requirement_named(project, test.requirement) for test in each.tests)
        if not block.is_series and any(unrepaired_time(project, n) > mission for n in needs):
            continue
        # The two are set side by side with each part failing once in 1,000 missions.
        rates = {named[n]: 1e-3 / (project.active_time(n) or mission) for n in each.scope}
        lost = OverTime.of(block, hours=1.0).figure(dict.fromkeys(each.scope, 1e-3))
        ratio = (top.combination.figure(rates) - top.combination.figure({})) / lost
        if ratio > _MOST:
            rate = each.rate.scaled(ratio) if ratio < 0.999 else each.rate
            yield replace(each, scope=Scope(rates), rate=rate, undercounts="class")


def _limit(names: list[str], top: TopSources, objective: float) -> float:
    """The rate at which these sources use up the objective, beside those that are stated."""
    stated = {n: each.value or 0.0 for n, each in top.sources.items() if each.kind == "stated"}
    return top.combination.multiple_allowed(objective, dict.fromkeys(names, 1.0), stated)
