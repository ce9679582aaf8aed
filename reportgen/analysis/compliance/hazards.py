"""A requirement on a top event, put as a question on the sources under it."""

import math
from collections.abc import Iterator
from dataclasses import replace

from reportgen.analysis.compliance.accounts import Question
from reportgen.analysis.compliance.evidence import Evidence, EvidenceKind, Origin, Scope, predicted
from reportgen.analysis.compliance.rules import EvidenceRules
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
    alone = {name: _limit([name], top, objective) for name in sources if name in tested}
    spared = frozenset(name for name, limit in alone.items() if limit == math.inf)
    parts = [name for name, each in sources.items() if each.kind != "stated"]
    together = dict.fromkeys(spared, _limit(parts, top, objective)) if spared else {}
    question = Question(
        dict.fromkeys(sources, 1.0),
        objective,
        need.confidence,
        "operating",
        requirement=need.id,
        model=top.combination,
        limits={name: together.get(name, limit) for name, limit in alone.items()},
        spared=spared,
        takes={name: _TESTED.get(each.kind, "predicted") for name, each in sources.items()},
        undivided=undivided(project.fault_trees.model, need.top_event, top),
    )
    return question, EvidenceRules(evidence)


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


def _limit(names: list[str], top: TopSources, objective: float) -> float:
    """The rate at which these sources use up the objective, beside those that are stated."""
    stated = {n: each.value or 0.0 for n, each in top.sources.items() if each.kind == "stated"}
    return top.combination.multiple_allowed(objective, dict.fromkeys(names, 1.0), stated)
