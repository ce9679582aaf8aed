"""A requirement on a top event, put as a question on the sources under it."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.analysis.compliance.accounts import Question
from reportgen.analysis.compliance.evidence import Evidence, EvidenceKind, Origin, Scope, predicted
from reportgen.analysis.compliance.rules import EvidenceRules
from reportgen.analysis.fault_trees.sources import Source, TopSources
from reportgen.methods.time_base import TimeBase
from reportgen.project.sections.requirements import Requirement

_TESTED: dict[str, EvidenceKind] = {"estimated": "estimated", "demonstrated": "demonstrated"}


def hazard_case(
    need: Requirement, top: TopSources, rules: EvidenceRules
) -> tuple[Question, EvidenceRules]:
    objective, sources = need.objective(None), top.sources
    evidence = [each for name in sources for each in _evidence(name, sources[name], rules)]
    tested = {each.sole_part for each in evidence if each.kind != "predicted"}
    question = Question(
        dict.fromkeys(sources, 1.0),
        objective,
        need.confidence,
        "operating",
        requirement=need.id,
        model=top.combination,
        limits={name: _limit(name, top, objective) for name in sources if name in tested},
        takes={name: _TESTED.get(each.kind, "predicted") for name, each in sources.items()},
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


def _limit(name: str, top: TopSources, objective: float) -> float:
    """Beside what is stated: alone, or else together with the other parts' rates."""
    stated = {n: each.value or 0.0 for n, each in top.sources.items() if each.kind == "stated"}
    rates = dict.fromkeys((each for each in top.sources if each not in stated), 1.0)
    tried = (top.combination.multiple_allowed(objective, w, stated) for w in ({name: 1.0}, rates))
    return next((limit for limit in tried if limit < float("inf")), float("inf"))
