"""A top event in terms of the numbers that it rests on, for its verdict and its uncertainty."""

import functools
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from reportgen.analysis.fault_trees.events import BasicEvent, Numbers, quantify
from reportgen.analysis.fault_trees.tops import diagrams_of, refused_if_too_large
from reportgen.analysis.rates import ComponentRate, ComponentRates
from reportgen.methods.combination import Factor, Values
from reportgen.methods.fault_tree.compiling import deciding_events
from reportgen.methods.fault_tree.deviates import levels, lognormal
from reportgen.methods.fault_tree.logic import Gate
from reportgen.methods.fault_tree.probability import size_of
from reportgen.methods.fault_tree.solution import compiled
from reportgen.methods.fault_tree.top_event import Exposure, OfTopEvent
from reportgen.methods.fault_tree.workspace import LimitError
from reportgen.methods.roll_up import Array
from reportgen.project.core.quantities import RATE_SOURCES, RateSource
from reportgen.project.schema import Project
from reportgen.readers.trees.model import EventNode, GroupNode, TreeModel
from reportgen.terms import TimeKind

# The largest tree that is sampled.
_MOST_EVENTS, _MOST_NODES = 5_000, 300_000


@dataclass(frozen=True)
class Source:
    """`value` is a rate per hour or a probability, and None where the project lacks it.

    `time_kind` is that of a component's rate. A stated source may name a component too.
    """

    kind: Literal["stated"] | RateSource
    component: str | None
    value: float | None
    time_kind: TimeKind | None


@dataclass(frozen=True)
class TopSources:
    combination: OfTopEvent
    sources: dict[str, Source]
    tested: dict[str, ComponentRate]

    @property
    def is_uncertain(self) -> bool:
        return bool(self.tested or self.combination.ranged)

    @property
    def limit_passed(self) -> str | None:
        """What keeps it from being sampled."""
        if len(self.combination.events) > _MOST_EVENTS:
            return f"the limit of {_MOST_EVENTS:,} events"
        if size_of(self.combination.modules) > _MOST_NODES:
            return f"the limit of {_MOST_NODES:,} decision diagram nodes"
        return None


def sources_of(project: Project, top: str, rates: ComponentRates) -> TopSources:
    """For a verdict, which cannot do without the uncertainty."""
    assert project.fault_trees is not None
    model = project.fault_trees.model
    found = top_sources(model, top, quantify(model, project, rates), rates)
    if found.is_uncertain and found.limit_passed:
        with refused_if_too_large(model, top, "sample for a verdict"):
            raise LimitError(found.limit_passed)
    return found


def top_sources(model: TreeModel, top: str, numbers: Numbers, rates: ComponentRates) -> TopSources:
    logic, modules = model.logic(), diagrams_of(model, top)
    deciding = deciding_events(modules)
    groups = {
        name: group
        for name, group in numbers.groups.items()
        if not deciding.isdisjoint((name, *group.members))
    }
    deciding.update(member for group in groups.values() for member in group.members)
    events = {name: event for name, event in numbers.events.items() if name in deciding}
    names, under = _source_names(events, groups), logic.under(top)
    exposures = dict.fromkeys(logic.basic_events(under), Exposure(None))
    factors: dict[Factor, float] = {}
    sources, tested, ranged = {}, {}, {}
    for name, event in events.items():
        source, is_rate = names[name], event.source in ("rate", *RATE_SOURCES)
        exposures[name] = Exposure(source, event.time if is_rate else None, event.share)
        value = event.rate if is_rate else event.probability
        sources[source] = Source("stated", event.component, value, event.time_kind)
        if event.distributions and value:
            ranged[source] = name
        if event.source in RATE_SOURCES:
            sources[source] = replace(sources[source], kind=event.source)
            if (rate := rates.get(event.component or "", {}).get(event.source)) and rate.limits:
                tested[source] = rate
            if event.share is not None and event.share < 1:
                factors["share", name] = event.share
            if own_time := model.events[name].time:
                factors["time-at-risk", name] = float(own_time)
    for name, group in groups.items():
        if group.distributions and group.beta:
            sources[name], ranged[name] = Source("stated", None, group.beta, None), name
        else:
            factors["common-cause", name] = group.beta

    @functools.lru_cache(maxsize=2)
    def draw(count: int) -> Values:
        keys = _draw_keys(numbers.events)
        return {
            source: _multiples(model, name, keys.get(name, name), sources[source], numbers, count)
            for source, name in ranged.items()
        }

    combination = OfTopEvent(
        factors=factors,
        modules=modules,
        events=exposures,
        groups={name: group.members for name, group in groups.items()},
        coherent=logic.is_coherent(under),
        with_range=frozenset(ranged),
        draw=draw,
    )
    return TopSources(combination, sources, tested)


def undivided(model: TreeModel, top: str, found: TopSources) -> OfTopEvent | None:
    """With every failure of a part as all of its events at once.

    No test shows that they are separate failures, or what share each has. None if that changes
    nothing.
    """
    whole, logic = dict(found.combination.events), model.logic()
    first, same = dict[str, str](), dict[str, Gate]()
    for name, event in sorted(whole.items(), key=lambda each: -(each[1].hours or 0)):
        whole[name] = replace(event, share=None)
        of_part = event.source and found.sources[event.source].kind != "stated"
        if event.source and of_part and first.setdefault(event.source, name) != name:
            same[name] = Gate("or", (first[event.source],))
    if not same:
        divided = whole != found.combination.events
        return replace(found.combination, events=whole) if divided else None
    with refused_if_too_large(model, top):
        modules = compiled(replace(logic, gates={**logic.gates, **same}), top)
    return replace(found.combination, events=whole, modules=modules)


def _multiples(
    model: TreeModel, name: str, key: str, source: Source, numbers: Numbers, count: int
) -> Array:
    node = model.nodes[name]
    assert isinstance(node, EventNode | GroupNode) and source.value
    if node.spread:
        return node.spread.draws(numbers.mission_time, count) / source.value
    return lognormal(levels(key, count), 1.0, numbers.events[name].error_factor, 0.95)


def _draw_keys(events: dict[str, BasicEvent]) -> dict[str, str]:
    """The seed of each error factor. The members of a common cause group rise and fall together."""
    own = {
        name: f"{event.source} {event.component}"
        if event.source in RATE_SOURCES
        else event.like or name
        for name, event in sorted(events.items())
    }
    shared = {own[name]: group for name in own if (group := events[name].common_cause)}
    return {name: shared.get(key, key) for name, key in own.items()}


def _source_names(events: dict[str, BasicEvent], groups: Iterable[str]) -> dict[str, str]:
    """For each event: the component whose rate it takes, or the event that states its number."""
    taken = {n: (str(e.component), e.source) for n, e in events.items() if e.source in RATE_SOURCES}
    names = {name: event.like or name for name, event in events.items() if name not in taken}
    stated, rates = {*names.values(), *groups}, set(taken.values())
    uses = Counter(component for component, _ in rates)
    for name, (component, kind) in taken.items():
        names[name] = component
        if uses[component] > 1 or component in stated:
            names[name] = f"{component} ({kind})"
            while names[name] in stated or names[name] in uses:
                names[name] += "′"
    return names
