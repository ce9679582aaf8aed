"""A requirement on a top event, put as a question on the sources under it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from reportgen.analysis.compliance.accounts import Question, TreeFault
from reportgen.analysis.compliance.evidence import Evidence, EvidenceKind, Origin, Scope, predicted
from reportgen.analysis.compliance.rules import EvidenceRules
from reportgen.analysis.fault_trees.common_causes import left_out
from reportgen.analysis.fault_trees.names import items_of_events
from reportgen.analysis.fault_trees.sources import Source, TopSources, sources_of, undivided
from reportgen.analysis.rates import ComponentRates
from reportgen.methods.time_base import TimeBase
from reportgen.project.schema import Project
from reportgen.project.sections.requirements import Requirement

_TESTED: dict[str, EvidenceKind] = {"estimated": "estimated", "demonstrated": "demonstrated"}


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
    model, faults = project.fault_trees.model, set[TreeFault]()
    if _takes_an_item_twice(project, top):
        faults.add("one-item")
    if project.structure and any(
        left_out(project, model, need.top_event, items_of_events(project, model))
    ):
        faults.add("common-cause")
    # Where a source is not tested, its division cannot be what keeps the verdict from "met".
    divided = "one-item" in faults or sources.keys() == top.tested.keys()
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
        undivided=undivided(model, need.top_event, top) if divided else None,
        faults=frozenset(faults),
    )
    return question, EvidenceRules(evidence)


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
    """Tests of several parts together, any failure of which is the top event."""
    joint = [e for e in rules.evidence if len(e.scope) > 1 and not e.per]
    fatal = {}
    for name, source in top.sources.items() if joint and project.mission else ():
        if source.kind != "stated" and (hours := project.active_time(source.component)):
            # One expected failure in a mission adds 1 to the figure, if every failure counts.
            with_it, without = (top.combination.figure({name: n / hours}) for n in (1.0, 0.0))
            if with_it - without > 1 - 1e-6:
                fatal[source.component] = name
    for each in joint if top.combination.is_monotone else ():
        if each.scope <= fatal.keys():
            yield replace(each, scope=Scope(fatal[n] for n in each.scope), undercounts="class")


def _limit(names: list[str], top: TopSources, objective: float) -> float:
    """The rate at which these sources use up the objective, beside those that are stated."""
    stated = {n: each.value or 0.0 for n, each in top.sources.items() if each.kind == "stated"}
    return top.combination.multiple_allowed(objective, dict.fromkeys(names, 1.0), stated)
