"""The exact probability of a top event, and how it depends on each basic event.

Each probability travels with its complement and nothing small is found as a difference, so the
smallest results keep all their digits and an impossible event has a probability of exactly 0.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.methods.fault_tree.compiling import Module, Variable
from reportgen.methods.fault_tree.diagram import Diagram, Floats

Chances = dict[Variable, tuple[float, float]]
# The numbers that one diagram holds at a time, where it is worked for many cases.
_AT_ONCE = 400_000
# With fewer cases, the time goes on the steps and not on the numbers.
_FEW = 200


@dataclass(frozen=True)
class Sensitivity:
    """The top's probability if an event has occurred and if it has not, and their difference."""

    given: float
    without: float
    birnbaum: float


def top_probability(modules: Sequence[Module], probabilities: Mapping[str, float]) -> float:
    true, false = _chances(modules, probabilities)[len(modules) - 1]
    return true if true < 0.5 else 1 - false


def size_of(modules: Sequence[Module]) -> int:
    return sum(len(module.diagram) for module in modules)


def hazards(modules: Sequence[Module], events: Mapping[str, Floats], exact: bool = True) -> Floats:
    """-ln(1 - P) of the top in each of many cases, from the same of each event.

    Unless it is to be `exact`, only 1 - P keeps all its digits.
    """
    cases = len(next(iter(events.values()), np.zeros(1)))
    batches = _alike(modules) if cases < _FEW else [[index] for index in range(len(modules))]
    width = max(1, _AT_ONCE // max(len(each) * len(modules[each[0]].diagram) for each in batches))
    spans = (slice(start, min(cases, start + width)) for start in range(0, cases, width))
    found = [_hazards(modules, batches, events, span, exact) for span in spans]
    return np.concatenate(found or [np.zeros(0)])


def _alike(modules: Sequence[Module]) -> list[list[int]]:
    """Modules of one shape, which can be worked side by side, each after those within it."""
    heights: list[int] = []
    found = defaultdict(list)
    for index, module in enumerate(modules):
        inner = [heights[name] for name in module.variables if isinstance(name, int)]
        heights.append(max(inner, default=0) + 1)
        found[heights[-1], module.diagram.shape].append(index)
    return [found[key] for key in sorted(found, key=lambda key: key[0])]


def _hazards(
    modules: Sequence[Module],
    batches: list[list[int]],
    events: Mapping[str, Floats],
    span: slice,
    exact: bool,
) -> Floats:
    solved: dict[int, list[Floats]] = {}
    for batch in batches:
        diagram = modules[batch[0]].diagram
        low = np.zeros((len(diagram.layers), len(batch), span.stop - span.start))
        inner = []
        for place, index in enumerate(batch):
            for level, name in enumerate(modules[index].variables):
                if isinstance(name, str):
                    low[level, place] = events[name][span]
                else:
                    inner.append((level, place, solved[name]))
        high, low = -np.expm1(-low), np.exp(-low)
        for level, place, chances in inner:
            high[level, place], low[level, place] = chances
        ends = _ends(diagram, high, low, exact)
        solved |= {index: [end[place] for end in ends] for place, index in enumerate(batch)}
    true, false = solved[len(modules) - 1]
    with np.errstate(divide="ignore"):
        return np.where(true < 0.5, -np.log1p(-np.minimum(true, 0.5)), -np.log(false))


def _ends(diagram: Diagram, high: Floats, low: Floats, exact: bool) -> tuple[Floats, Floats]:
    """The chances of true and of false. One pass gives both, unless that would lose digits."""

    def chance(terminal: int) -> Floats:
        return np.asarray(np.minimum(diagram.sums(high, low, terminal)[diagram.root], 1.0))

    if not exact:
        return 1 - (false := chance(0)), false
    true = chance(1)
    return true, 1 - true if true.max() < 0.5 else chance(0)


def sensitivities(
    modules: Sequence[Module], probabilities: Mapping[str, float]
) -> dict[str, Sensitivity]:
    """For each event on which the diagrams depend, by one pass down through the modules."""
    chances = _chances(modules, probabilities)
    found: dict[Variable, Sensitivity] = {len(modules) - 1: Sensitivity(1.0, 0.0, 1.0)}
    for index, module in reversed(list(enumerate(modules))):
        outer = found[index]
        rows = _conditioned(module.diagram, *_weights(module, chances))
        for variable, (given, without, slope) in zip(module.variables, rows, strict=True):
            found[variable] = Sensitivity(
                given=float(given[0] * outer.given + given[1] * outer.without),
                without=float(without[0] * outer.given + without[1] * outer.without),
                birnbaum=slope * outer.birnbaum + 0.0,
            )
    return {name: value for name, value in found.items() if isinstance(name, str)}


def _chances(modules: Sequence[Module], probabilities: Mapping[str, float]) -> Chances:
    chances: Chances = {}
    for index, module in enumerate(modules):
        for name in module.variables:
            if isinstance(name, str):
                chances[name] = (probabilities[name], 1 - probabilities[name])
        diagram, weights = module.diagram, _weights(module, chances)
        true, false = (float(diagram.sums(*weights, end)[diagram.root]) for end in (1, 0))
        chances[index] = (true, false)
    return chances


def _weights(module: Module, chances: Chances) -> tuple[Floats, Floats]:
    pairs = np.array([chances[variable] for variable in module.variables]).reshape(-1, 2)
    return pairs[:, 0], pairs[:, 1]


def _conditioned(
    diagram: Diagram, on_high: Floats, on_low: Floats
) -> list[tuple[Floats, Floats, float]]:
    """For each level: the chances of true and of false with its variable true, the same with it
    false, and the derivative."""
    ends = np.stack([diagram.sums(on_high, on_low, end) for end in (1, 0)], axis=1)
    reach, levels = diagram.reach(on_high, on_low), diagram.levels()
    # What flows straight to each level from above the present one, and so passes it by.
    arriving = np.zeros((len(diagram.layers) + 1, 2))
    arriving[levels[diagram.root]] = ends[diagram.root]
    rows = []
    for level, layer in enumerate(diagram.layers):
        passing = arriving[level + 1 :].sum(axis=0)
        high, low, weight = diagram.high[layer], diagram.low[layer], reach[layer, None]
        by_high, by_low = weight * ends[high], weight * ends[low]
        np.add.at(arriving, levels[high], on_high[level] * by_high)
        np.add.at(arriving, levels[low], on_low[level] * by_low)
        # Of the two equal differences, the one between the smaller numbers loses fewer digits.
        change = by_high - by_low
        slope = np.where(ends[low, 0] < 0.5, change[:, 0], -change[:, 1]).sum()
        rows.append((passing + by_high.sum(axis=0), passing + by_low.sum(axis=0), float(slope)))
    return rows
