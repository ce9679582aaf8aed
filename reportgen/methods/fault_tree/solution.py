"""Everything that is computed for one top event."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from reportgen.methods.fault_tree.compiling import Module, compile_tree
from reportgen.methods.fault_tree.cut_sets import count_by_order, cut_set_sums, minimal_cut_sets
from reportgen.methods.fault_tree.isolation import run_steps
from reportgen.methods.fault_tree.listing import cheapest_first
from reportgen.methods.fault_tree.logic import Logic
from reportgen.methods.fault_tree.probability import Sensitivity, sensitivities, top_probability
from reportgen.methods.fault_tree.workspace import LimitError, Limits, Workspace

MOST_LISTED = 100
# Stands for the cost of an event that cannot occur: above that of any set of events that can.
_IMPOSSIBLE = 1e8
_FOR_GATES, _MOST_VISITED = Limits(nodes=500_000), 100_000


@dataclass(frozen=True)
class CutSet:
    """`share` is its part of the sum of all the cut sets' probabilities."""

    events: tuple[str, ...]
    order: int
    probability: float | None
    share: float | None


@dataclass(frozen=True)
class CutSets:
    """The counts are complete. `listed` has the most probable, or without numbers the shortest."""

    count: int
    by_order: dict[int, int]
    listed: tuple[CutSet, ...]


@dataclass(frozen=True)
class Importance:
    """A ratio is infinite where only its denominator is 0, and None where it is 0 over 0.

    `fussell_vesely` is the part of the sum of the cut sets' probabilities that holds the event.
    """

    birnbaum: float
    fussell_vesely: float | None
    criticality: float | None
    risk_achievement_worth: float | None
    risk_reduction_worth: float | None


@dataclass(frozen=True)
class Solution:
    """`cut_set_limit` names the limit that put the cut sets out of reach, if one did."""

    probability: float | None
    cut_sets: CutSets | None = None
    importance: dict[str, Importance] | None = None
    cut_set_limit: str | None = None


def solve(
    logic: Logic,
    top: str,
    probabilities: Mapping[str, float] | None,
    *,
    cut_sets: bool = True,
    least_listed: float = 0.0,
    limits: Limits | None = None,
    modules: Sequence[Module] = (),
) -> Solution:
    """Without probabilities, only the cut sets. Raises LimitError if the tree is out of reach.

    `modules` are its diagrams, if it has been compiled.
    """
    limits = limits or Limits()
    steps = _stages(logic, top, probabilities, least_listed if cut_sets else None, limits, modules)
    stages, limit = run_steps(steps, limits.seconds)
    if not stages:
        raise LimitError(limit)
    return replace(stages[-1], cut_set_limit=limit)


def compiled(logic: Logic, top: str) -> tuple[Module, ...]:
    """The diagrams, to be worked for many cases. Raises LimitError if they are out of reach."""

    def steps() -> Iterator[list[Module]]:
        yield compile_tree(logic, top, Workspace(Limits()))

    done, limit = run_steps(steps(), Limits().seconds)
    if not done:
        raise LimitError(limit)
    return tuple(done[0])


def gate_probabilities(
    logic: Logic, gates: Sequence[str], probabilities: Mapping[str, float]
) -> dict[str, float]:
    """Those of as many of the gates, taken in order, as a modest amount of work allows."""

    def each_gate() -> Iterator[float]:
        workspace, visited = Workspace(_FOR_GATES), 0
        for gate in gates:
            if (visited := visited + len(logic.under(gate))) > _MOST_VISITED:
                return
            yield top_probability(compile_tree(logic, gate, workspace), probabilities)

    return dict(zip(gates, run_steps(each_gate(), _FOR_GATES.seconds)[0], strict=False))


def _stages(
    logic: Logic,
    top: str,
    probabilities: Mapping[str, float] | None,
    least_listed: float | None,
    limits: Limits,
    modules: Sequence[Module],
) -> Iterator[Solution]:
    """The solution without its cut sets, and then with them."""
    modules = modules or compile_tree(logic, top, Workspace(limits))
    probability = None if probabilities is None else top_probability(modules, probabilities)
    if least_listed is None:
        yield Solution(probability)
        return
    events = logic.basic_events(logic.under(top))
    importance = None
    if probabilities is not None and probability is not None:
        effects, none = (
            sensitivities(modules, probabilities),
            Sensitivity(probability, probability, 0.0),
        )
        found = {
            n: _importance(effects.get(n, none), probabilities[n], probability) for n in events
        }
        importance = dict(sorted(found.items(), key=lambda item: _rank(*item)))
    yield Solution(probability, None, importance)
    families = minimal_cut_sets(modules, Workspace(limits))
    cut_sets, shares = _cut_sets(families, events, probabilities, least_listed)
    if importance is not None:
        importance = {n: replace(each, fussell_vesely=shares[n]) for n, each in importance.items()}
    yield Solution(probability, cut_sets, importance)


def _cut_sets(
    families: Sequence[Module],
    events: Sequence[str],
    probabilities: Mapping[str, float] | None,
    least_listed: float,
) -> tuple[CutSets, dict[str, float | None]]:
    by_order = count_by_order(families)
    shares: dict[str, float | None] = {}
    if probabilities is None:
        shortest = itertools.islice(cheapest_first(families, dict.fromkeys(events, 1)), MOST_LISTED)
        listed = [CutSet(tuple(names), len(names), None, None) for names in shortest]
    else:
        total, holding = cut_set_sums(families, probabilities)
        shares = {name: _ratio(holding.get(name, 0.0), total) for name in events}
        costs = {
            n: -math.log(probabilities[n]) if probabilities[n] else _IMPOSSIBLE for n in events
        }
        listed = []
        for names in itertools.islice(cheapest_first(families, costs), MOST_LISTED):
            product = math.prod(sorted(probabilities[name] for name in names), start=1.0)
            if _tidy(product) >= least_listed:
                listed.append(CutSet(tuple(names), len(names), product, _ratio(product, total)))
    listed.sort(key=lambda each: (-_tidy(each.probability), each.order, each.events))
    return CutSets(sum(by_order.values()), by_order, tuple(listed)), shares


def _importance(effect: Sensitivity, own: float, top: float) -> Importance:
    return Importance(
        birnbaum=effect.birnbaum,
        fussell_vesely=None,
        criticality=_ratio(effect.birnbaum * own, top),
        risk_achievement_worth=_ratio(effect.given, top),
        risk_reduction_worth=_ratio(top, effect.without),
    )


def _rank(name: str, importance: Importance) -> tuple[float, float, str]:
    return -_tidy(importance.criticality), -_tidy(importance.birnbaum), name


def _ratio(numerator: float, denominator: float) -> float | None:
    if denominator:
        return numerator / denominator
    return math.inf if numerator else None


def _tidy(value: float | None) -> float:
    """Without the last digits, so that rounding never ranks one of two equals above the other."""
    return float(f"{value or 0:.10g}")
