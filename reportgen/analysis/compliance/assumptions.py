"""What a verdict rests on: each assumed factor, and each method of prediction, varied in turn."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import get_args

from reportgen.analysis.cautions import is_unusual
from reportgen.analysis.compliance.accounts import Question, Ruling
from reportgen.analysis.compliance.assessment import (
    COMMON_CAUSES,
    TIMES,
    Assessment,
    Assumption,
    ByMethod,
    FactorKind,
    Turn,
)
from reportgen.analysis.compliance.evidence import Evidence, Origin, predicted
from reportgen.analysis.compliance.rules import EvidenceRules
from reportgen.analysis.prediction import PredictionResults
from reportgen.methods.combination import Factor
from reportgen.methods.fault_tree.top_event import OfTopEvent
from reportgen.methods.interval import reciprocal
from reportgen.project.sections.requirements import Requirement
from reportgen.terms import CLEARED, SHORT, WORST_FIRST, Verdict

# A factor is varied by up to this many times either way, and its turn placed to this share.
REACH, PRECISION, PRECISION_IN_A_MODEL = 1e12, 1e-5, 1e-3
# Repair times that lie further apart than this lose the rate of outages in rounding.
_REACH_OF_A_TIME = 1e6
# A common-cause factor of 0 is varied from the first of these, and its leeway is from the second.
_NONE, _SMALL_COMMON_CAUSE = 1 / REACH, 0.01
# More factors of one kind than this are varied together, as each alone would say little.
MOST_ALONE = 12
# Each value that is tried samples a tree anew, which beyond so many steps takes minutes in all.
_LARGEST_VARIED = 20_000

_ALL: dict[FactorKind, FactorKind] = {
    "compression": "all-compressions",
    "prediction": "all-predictions",
    "hardware": "all-hardware",
    "supplier": "all-suppliers",
    "budget": "all-budgets",
    "event": "all-events",
    "common-cause": "all-common-causes",
    "repair-time": "all-repair-times",
    "share": "all-shares",
    "time-at-risk": "all-times-at-risk",
}
_Varied = Evidence | Factor
_Key = tuple[FactorKind, str | None, float, tuple[float, float] | None]


def with_assumptions(
    found: Assessment,
    need: Requirement,
    rules: EvidenceRules,
    question: Question,
    ruling: Ruling,
    prediction: PredictionResults | None,
) -> Assessment:
    question = replace(question, time=ruling.account.time_kind)
    bearing = rules.bearing_on(question)
    rulings = _by_method(bearing, question, ruling, prediction)
    estimates = {method: each.account.total.estimate for method, each in rulings.items()}
    sampled = isinstance(question.model, OfTopEvent) and ruling.account.has_bound
    too_large = bool(sampled and question.model and question.model.steps > _LARGEST_VARIED)
    return replace(
        found,
        rests_on=() if too_large else _assumptions(bearing, question, ruling),
        too_large_to_vary=too_large,
        by_method={
            method: ByMethod(
                need.in_measure(estimates[method], found.over),
                rulings[method].verdict,
                question.objective * reciprocal(estimates[method]),
            )
            for method in sorted(sorted(estimates), key=estimates.__getitem__)
        },
        dissenting_methods=tuple(
            sorted(m for m, r in rulings.items() if r.verdict != ruling.verdict)
        ),
    )


def _assumptions(
    bearing: list[Evidence], question: Question, ruling: Ruling
) -> tuple[Assumption, ...]:
    """Those of the deciding evidence, and any other that could turn the verdict. Nearest first."""
    deciding, found = ruling.account.used, []
    for key, varied in _joined(_factors(bearing, question, ruling)).items():

        def verdict_at(times: float, varied: Collection[_Varied] = frozenset(varied)) -> Verdict:
            changed = (_times(each, times) if each in varied else each for each in bearing)
            return EvidenceRules(changed).verdict(_varied(question, varied, times))

        each_one = _assumption(key, ruling.verdict, verdict_at, question.model is None)
        if each_one.worsens or each_one.improves or deciding.intersection(varied):
            found.append(replace(each_one, is_rate=_is_rate(key, question)))
    return tuple(sorted(found, key=lambda each: (each.leeway, each.factor, each.of or "")))


def _factors(
    bearing: list[Evidence], question: Question, ruling: Ruling
) -> dict[_Key, list[_Varied]]:
    groups, deciding = defaultdict[_Key, list[_Varied]](list), ruling.account.used
    for each in bearing:
        name = each.sole_part
        if each.time.compression and question.time == "operating" and each not in ruling.too_short:
            stated = float(each.time.compression), each.time.compression_range
            groups[("compression", name, *stated)].append(each)
        elif (
            each.origin and each.rate.estimate and each in deciding and ruling.verdict != "not-met"
        ):
            groups[each.origin, name, each.rate.estimate, None].append(each)
    for factor, value in question.model.factors.items() if question.model else ():
        key: _Key = (factor[0], factor[1] or None, value, None)
        groups[key if value else ("independence", None, 0.0, None)].append(factor)
    return groups


def _joined(groups: dict[_Key, list[_Varied]]) -> dict[_Key, list[_Varied]]:
    kinds = Counter(key[0] for key in groups)
    joined = defaultdict[_Key, list[_Varied]](list)
    for key, varied in groups.items():
        joined[(_ALL[key[0]], None, 1.0, None) if kinds[key[0]] > MOST_ALONE else key] += varied
    return joined


def _is_rate(key: _Key, question: Question) -> bool:
    if isinstance(question.model, OfTopEvent) and key[0] == "event":
        return any(each.source == key[1] and each.hours for each in question.model.events.values())
    return key[0] in get_args(Origin)


def _times(evidence: Evidence, times: float) -> Evidence:
    """So many times as favourable."""
    if evidence.kind == "predicted":
        return replace(evidence, rate=evidence.rate.scaled(1 / times))
    return replace(evidence, time=evidence.time.times(times))


def _varied(question: Question, varied: Collection[_Varied], times: float) -> Question:
    if question.model is None:
        return question
    changed = {
        factor: min((value or _NONE) / times, math.inf if factor[0] in TIMES else 1.0)
        for factor, value in question.model.factors.items()
        if factor in varied
    }
    model = replace(question.model, factors={**question.model.factors, **changed})
    return replace(question, model=model) if changed else question


def _assumption(
    key: _Key, verdict: Verdict, verdict_at: Callable[[float], Verdict], is_sum: bool
) -> Assumption:
    factor, name, assumed, ends = key

    def turn(furthest: float) -> Turn | None:
        near, far, beyond = 1.0, furthest, verdict_at(furthest)
        if beyond == verdict:
            return None
        while abs(math.log(far / near)) > (PRECISION if is_sum else PRECISION_IN_A_MODEL):
            middle = math.sqrt(near * far)
            if (found := verdict_at(middle)) == verdict:
                near = middle
            else:
                far, beyond = middle, found
        if factor == "independence":
            return Turn(_NONE / near, beyond, max(1.0, _NONE / near / _SMALL_COMMON_CAUSE))
        if factor not in ("compression", "all-compressions"):
            return Turn(assumed / near, beyond, max(near, 1 / near))
        # A bound takes the low end of a range, and an estimate its middle.
        by_bound = ends and verdict not in SHORT and beyond not in SHORT
        return Turn((ends[0] if ends and by_bound else assumed) * near, beyond, max(near, 1 / near))

    if factor in COMMON_CAUSES:
        # It can help too: over a long time, 2 of 3 lanes last longest if they all fail at once.
        turns = [each for each in (turn(1 / REACH), turn(REACH) if assumed else None) if each]
        turns.sort(key=lambda each: each.times)
        rank = WORST_FIRST.index
        worsens = next((each for each in turns if rank(each.to) < rank(verdict)), None)
        improves = next((each for each in turns if rank(each.to) > rank(verdict)), None)
    else:
        reach = _REACH_OF_A_TIME if factor in (*TIMES, "all-repair-times") else REACH
        worsens = None if verdict == "not-met" else turn(1 / reach)
        improves = None if verdict in CLEARED or not assumed else turn(reach)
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
    names = [p.name for p in ruling.account.parts if p.evidence.origin == "prediction"]
    rates = defaultdict[str, dict[str, float]](dict)
    for name in (each for each in known if each in names) if ruling.verdict != "not-met" else ():
        for method, found in known[name].methods.items():
            if found.time_kind == kind:
                rates[method][name] = found.rate

    def varied(by_name: dict[str, float]) -> Iterable[Evidence]:
        for each in bearing:
            name = min(each.scope, default="")
            swap = each.kind == "predicted" and name in by_name
            other = predicted(name, by_name[name], kind, "prediction") if swap else None
            yield replace(other, overcounts=each.overcounts) if other else each

    return {method: EvidenceRules(varied(rates[method])).rule(question) for method in rates}
