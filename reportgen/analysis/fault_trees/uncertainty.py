"""How well each top event's probability is known, from stated ranges and from test."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from reportgen.analysis.fault_trees.events import Numbers
from reportgen.analysis.fault_trees.sources import TopSources, top_sources
from reportgen.analysis.fault_trees.tops import TopEvent, Uncertainty, diagrams_of
from reportgen.analysis.rates import ComponentRates
from reportgen.methods.combination import combine, draws_for
from reportgen.readers.trees.model import TreeModel

# The steps of all the draws of all the top events together.
_MOST_WORK = 1_000_000_000


def uncertain_tops(
    model: TreeModel, tops: Iterable[str], numbers: Numbers, rates: ComponentRates
) -> Iterator[str]:
    """Those with a range or a tested rate under them. They are compiled, once for all uses."""
    tested = {(n, kind) for n, own in rates.items() for kind, each in own.items() if each.limits}
    names = {
        event.common_cause or name
        for name, event in numbers.events.items()
        if event.distributions or (event.component, event.source) in tested
    }
    names.update(name for name, group in numbers.groups.items() if group.distributions)
    logic = model.logic()
    for top in tops if names else ():
        if not names.isdisjoint(logic.under(top)):
            diagrams_of(model, top)
            yield top


def with_uncertainty(
    model: TreeModel,
    tops: Iterable[TopEvent],
    wanted: Iterable[str],
    numbers: Numbers,
    rates: ComponentRates,
) -> tuple[TopEvent, ...]:
    """`wanted` has the most wanted first, in case the work runs out."""
    found, work = {top.top: top for top in tops}, 0
    for name in wanted:
        if found[name].probability is None:
            continue
        top = top_sources(model, name, numbers, rates)
        if not top.is_uncertain:
            continue
        limit = top.limit_passed or ("the limit of work on all the trees" * (work > _MOST_WORK))
        if limit:
            found[name] = replace(found[name], uncertainty_limit=limit)
        else:
            found[name] = replace(found[name], uncertainty=_uncertainty(top))
            work += top.combination.steps * draws_for(top.combination)
    return tuple(found.values())


def _uncertainty(top: TopSources) -> Uncertainty:
    tested = {name: rate.limits for name, rate in top.tested.items() if rate.limits}
    exact = {name: each.value or 0.0 for name, each in top.sources.items() if name not in tested}
    shared = {name: rate.evidence or name for name, rate in top.tested.items()}
    ranged, draws = top.combination.ranged, draws_for(top.combination, 0.95)
    chance = combine(top.combination, tested, exact, shared).through(lambda x: -np.expm1(-x))
    is_drawn = ranged or len({*shared.values()}) > 1 or not top.combination.is_monotone
    # Every draw counts towards the mean, which a long tail can decide.
    each = chance.quantiles((np.arange(draws) + 0.5) / draws) if is_drawn else chance.sample(0)
    return Uncertainty(
        mean=float(each.mean()),
        median=chance.bound(0.5),
        percentile_5=chance.lower_bound(0.95) if tested else chance.bound(0.05),
        percentile_95=chance.bound(0.95),
        draws=draws if is_drawn else None,
        tested=tuple(sorted(tested)),
        ranged=tuple(sorted(ranged)),
        exact=tuple(sorted(exact.keys() - ranged)),
    )
