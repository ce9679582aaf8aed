"""What a verdict rests on: each assumed factor, and each method of prediction, varied in turn."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace

from reportgen.analysis.cautions import is_unusual
from reportgen.analysis.compliance.accounts import Question, Ruling
from reportgen.analysis.compliance.assessment import (
    Assessment,
    Assumption,
    ByMethod,
    FactorKind,
    Turn,
)
from reportgen.analysis.compliance.evidence import Evidence, predicted
from reportgen.analysis.compliance.rules import EvidenceRules
from reportgen.analysis.prediction import PredictionResults
from reportgen.project.sections.requirements import Requirement
from reportgen.terms import CLEARED, SHORT, Verdict

# A factor is varied by up to this many times either way, and its turn placed to this share.
REACH, PRECISION = 1e12, 1e-5
# More factors of one kind than this are varied together, as each alone would say little.
MOST_ALONE = 12

_ALL: dict[FactorKind, FactorKind] = {
    "compression": "all-compressions",
    "prediction": "all-predictions",
    "hardware": "all-hardware",
}
_Key = tuple[FactorKind, str | None, float, tuple[float, float] | None]


def with_assumptions(
    found: Assessment,
    need: Requirement,
    rules: EvidenceRules,
    question: Question,
    ruling: Ruling,
    prediction: PredictionResults | None,
    hardware: Collection[str],
) -> Assessment:
    question = replace(question, time=ruling.account.time_kind)
    bearing = rules.bearing_on(question)
    rulings = _by_method(bearing, question, ruling, prediction)
    estimates = {method: each.account.total.estimate for method, each in rulings.items()}
    return replace(
        found,
        rests_on=_assumptions(bearing, question, ruling, hardware),
        by_method={
            method: ByMethod(
                need.in_measure(estimates[method], found.over),
                rulings[method].verdict,
                question.objective / estimates[method],
            )
            for method in sorted(sorted(estimates), key=estimates.__getitem__)
        },
        dissenting_methods=tuple(
            sorted(m for m, r in rulings.items() if r.verdict != ruling.verdict)
        ),
    )


def _assumptions(
    bearing: list[Evidence], question: Question, ruling: Ruling, hardware: Collection[str]
) -> tuple[Assumption, ...]:
    """Those of the deciding evidence, and any other that could turn the verdict. Nearest first."""
    deciding = ruling.account.used
    groups = defaultdict[_Key, list[Evidence]](list)
    for each in bearing:
        name = each.sole_part
        if each.time.compression and question.time == "operating" and each not in ruling.too_short:
            stated = float(each.time.compression), each.time.compression_range
            groups[("compression", name, *stated)].append(each)
        elif each.kind == "predicted" and each in deciding and ruling.verdict != "not-met":
            kind: FactorKind = "hardware" if name in hardware else "prediction"
            groups[kind, name, each.rate.estimate, None].append(each)
    found = []
    for key, varied in _joined(groups).items():

        def verdict_at(times: float, varied: list[Evidence] = varied) -> Verdict:
            changed = (_times(each, times) if each in varied else each for each in bearing)
            return EvidenceRules(changed).verdict(question)

        each_one = _assumption(key, ruling.verdict, verdict_at)
        if each_one.worsens or each_one.improves or deciding.intersection(varied):
            found.append(each_one)
    return tuple(sorted(found, key=lambda each: (each.leeway, each.factor, each.of or "")))


def _joined(groups: dict[_Key, list[Evidence]]) -> dict[_Key, list[Evidence]]:
    kinds = [key[0] for key in groups]
    joined = defaultdict[_Key, list[Evidence]](list)
    for key, varied in groups.items():
        many = kinds.count(key[0]) > MOST_ALONE
        joined[(_ALL[key[0]], None, 1.0, None) if many else key] += varied
    return joined


def _times(evidence: Evidence, times: float) -> Evidence:
    """So many times as favourable."""
    if evidence.kind == "predicted":
        return replace(evidence, rate=evidence.rate.scaled(1 / times))
    return replace(evidence, time=evidence.time.times(times))


def _assumption(key: _Key, verdict: Verdict, verdict_at: Callable[[float], Verdict]) -> Assumption:
    factor, name, assumed, ends = key

    def turn(furthest: float) -> Turn | None:
        near, far, beyond = 1.0, furthest, verdict_at(furthest)
        if beyond == verdict:
            return None
        while abs(math.log(far / near)) > PRECISION:
            middle = math.sqrt(near * far)
            if (found := verdict_at(middle)) == verdict:
                near = middle
            else:
                far, beyond = middle, found
        if factor not in ("compression", "all-compressions"):
            return Turn(assumed / near, beyond, max(near, 1 / near))
        # A bound takes the low end of a range, and an estimate its middle.
        by_bound = ends and verdict not in SHORT and beyond not in SHORT
        return Turn((ends[0] if ends and by_bound else assumed) * near, beyond, max(near, 1 / near))

    worsens = None if verdict == "not-met" else turn(1 / REACH)
    improves = None if verdict in CLEARED else turn(REACH)
    unusual = factor == "compression" and is_unusual(ends[0] if ends else assumed)
    return Assumption(factor, name, assumed, ends, worsens, improves, unusual)


def _by_method(
    bearing: list[Evidence],
    question: Question,
    ruling: Ruling,
    prediction: PredictionResults | None,
) -> dict[str, Ruling]:
    """The verdict if each method counted for every predicted component that it can predict."""
    kind, known = ruling.account.time_kind, prediction.components if prediction else {}
    names = [part.name for part in ruling.account.of("predicted") if part.name in known]
    rates = defaultdict[str, dict[str, float]](dict)
    for name in filter(None, names) if ruling.verdict != "not-met" else ():
        for method, found in known[name].methods.items():
            if found.time_kind == kind:
                rates[method][name] = found.rate

    def varied(by_name: dict[str, float]) -> Iterable[Evidence]:
        for each in bearing:
            name = min(each.scope, default="")
            swap = each.kind == "predicted" and name in by_name
            yield predicted(name, by_name[name], kind) if swap else each

    return {method: EvidenceRules(varied(rates[method])).rule(question) for method in rates}
