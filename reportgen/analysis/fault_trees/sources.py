"""A top event in terms of the numbers that it rests on, for its verdict and its uncertainty."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from reportgen.analysis.fault_trees.events import BasicEvent, Numbers, quantify
from reportgen.analysis.fault_trees.tops import diagrams_of
from reportgen.analysis.rates import ComponentRates
from reportgen.methods.combination import Factor
from reportgen.methods.fault_tree.compiling import deciding_events
from reportgen.methods.fault_tree.top_event import Exposure, OfTopEvent
from reportgen.project.core.quantities import RATE_SOURCES, RateSource
from reportgen.project.schema import Project
from reportgen.readers.trees.model import TreeModel
from reportgen.terms import TimeKind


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


def sources_of(project: Project, top: str, rates: ComponentRates) -> TopSources:
    assert project.fault_trees is not None
    model = project.fault_trees.model
    return top_sources(model, top, quantify(model, project, rates))


def top_sources(model: TreeModel, top: str, numbers: Numbers) -> TopSources:
    logic, modules = model.logic(), diagrams_of(model, top)
    deciding = deciding_events(modules)
    groups = {
        name: group
        for name, group in numbers.groups.items()
        if not deciding.isdisjoint((name, *group.members))
    }
    deciding.update(member for group in groups.values() for member in group.members)
    events = {name: event for name, event in numbers.events.items() if name in deciding}
    names, under = _source_names(events), logic.under(top)
    factors: dict[Factor, float] = {("common-cause", n): group.beta for n, group in groups.items()}
    exposures = dict.fromkeys(logic.basic_events(under), Exposure(None))
    sources = {}
    for name, event in events.items():
        is_rate = event.source in ("rate", *RATE_SOURCES)
        exposures[name] = Exposure(names[name], event.time if is_rate else None, event.share)
        if event.source in RATE_SOURCES and event.share is not None and event.share < 1:
            factors["share", name] = event.share
        sources[names[name]] = Source(
            event.source if event.source in RATE_SOURCES else "stated",
            event.component,
            event.rate if is_rate else event.probability,
            event.time_kind,
        )
    combination = OfTopEvent(
        factors=factors,
        modules=modules,
        events=exposures,
        groups={name: group.members for name, group in groups.items()},
        coherent=logic.is_coherent(under),
    )
    return TopSources(combination, sources)


def _source_names(events: dict[str, BasicEvent]) -> dict[str, str]:
    """For each event: the component whose rate it takes, or else its own name."""
    taken = {n: (str(e.component), e.source) for n, e in events.items() if e.source in RATE_SOURCES}
    names = {name: name for name in events if name not in taken}
    stated, rates = set(names.values()), set(taken.values())
    uses = Counter(component for component, _ in rates)
    for name, (component, kind) in taken.items():
        names[name] = component
        if uses[component] > 1 or component in stated:
            names[name] = f"{component} ({kind})"
            while names[name] in stated or names[name] in uses:
                names[name] += "′"
    return names
