"""The probability of each basic event, and where it comes from."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from reportgen.analysis.rates import ComponentRate, ComponentRates
from reportgen.methods.fault_tree.logic import beta_factor
from reportgen.project.conflicts.safety import no_such_rate
from reportgen.project.core.quantities import RateSource
from reportgen.project.sections.fault_trees.loading import refuse
from reportgen.readers.trees.model import EventNode, Flaw, Formula, TreeModel
from reportgen.readers.trees.open_psa import MISSION_TIME
from reportgen.terms import TimeKind

if TYPE_CHECKING:
    from reportgen.project.schema import Project

Source = Literal["probability", "formula", "rate"] | RateSource


@dataclass(frozen=True)
class BasicEvent:
    """`probability` is the whole of it, with any part that is due to a common cause.

    `rate` is before its `share` is taken. `time` is in hours, and `time_kind` is the kind of time
    of a component's rate. Where a source gives no probability, the project lacks its data.
    `distributions` names those that its stated range is made of.
    """

    description: str | None
    probability: float | None
    source: Source | None
    component: str | None
    unit: str | None
    rate: float | None
    share: float | None
    time: float | None
    time_kind: TimeKind | None
    undeveloped: bool
    common_cause: str | None
    error_factor: float | None = None
    like: str | None = None
    distributions: tuple[str, ...] = ()


@dataclass(frozen=True)
class CommonCauseGroup:
    """`probability` is that of the cause itself, which cut sets know by the group's name."""

    description: str | None
    members: tuple[str, ...]
    beta: float
    probability: float | None
    distributions: tuple[str, ...] = ()


@dataclass(frozen=True)
class Numbers:
    """`independent` is what the solver takes: a group, and its members' own parts."""

    events: dict[str, BasicEvent]
    groups: dict[str, CommonCauseGroup]
    independent: dict[str, float] = field(default_factory=dict)
    mission_time: float = MISSION_TIME


def quantify(model: TreeModel, project: "Project | None", rates: ComponentRates) -> Numbers:
    if project is not None:
        refuse(_unusable_rates(model, project, rates), "fault_trees")
    mission = project.active_time(None) if project else None
    hours = float(mission or MISSION_TIME)
    group_of = model.logic().common_cause
    events = {}
    for name, node in model.events.items():
        exposure = project.active_time(node.component) if project else None
        events[name] = _event(node, _rate_of(node, rates), exposure, hours, group_of.get(name))
    independent = {n: e.probability for n, e in events.items() if e.probability is not None}
    groups = {}
    for name, group in model.groups.items():
        beta = _at(group.beta, hours)
        if all(member in independent for member in group.members):
            totals = {member: independent[member] for member in group.members}
            independent[name], own = beta_factor(totals, beta)
            independent.update(own)
        kinds = group.spread.kinds if group.spread else ()
        groups[name] = CommonCauseGroup(
            group.description, group.members, beta, independent.get(name), kinds
        )
    return Numbers(events, groups, independent, hours)


def _rate_of(node: EventNode, rates: ComponentRates) -> ComponentRate | None:
    return rates.get(node.component or "", {}).get(node.rate)


def _unusable_rates(model: TreeModel, project: "Project", rates: ComponentRates) -> Iterator[Flaw]:
    assert project.fault_trees is not None
    for node in model.events.values():
        if not isinstance(node.rate, str):
            continue
        found = _rate_of(node, rates)
        if found is None and not project.fault_trees.may_lack_data(node):
            yield node.place, no_such_rate(node, project)
        elif found and found.time_kind != "operating" and node.time is None:
            yield (
                node.place,
                f"the {node.rate} rate of {node.component} is per hour of {found.time_kind} time, "
                f"and the mission is in operating time. Give the {found.time_kind} time at risk as "
                '"time", or state the factor that converts the rate, such as "compression".',
            )


def _event(
    node: EventNode,
    found: ComponentRate | None,
    exposure: float | None,
    mission_time: float,
    group: str | None,
) -> BasicEvent:
    source: Source | None = None
    probability = rate = time = None
    if node.rate is not None:
        source = node.rate if isinstance(node.rate, str) else "rate"  # type: ignore[assignment]
        rate = float(node.rate) if source == "rate" else found.value if found else None
        time = node.time or exposure
        if rate is not None and time is not None:
            probability = (
                -math.expm1(-rate * (1 if node.share is None else node.share) * time) + 0.0
            )
    elif node.probability is not None:
        probability = _at(node.probability, mission_time)
        source, time = (
            ("formula", mission_time) if callable(node.probability) else ("probability", None)
        )
    return BasicEvent(
        description=node.description,
        probability=probability,
        source=source,
        component=node.component,
        unit=node.unit,
        rate=rate,
        share=node.share,
        time=time and float(time),
        time_kind=found.time_kind if found else None,
        undeveloped=node.undeveloped,
        common_cause=group,
        error_factor=node.error_factor,
        like=node.like,
        distributions=node.spread.kinds
        if node.spread
        else ("lognormal",) * bool(node.error_factor),
    )


def _at(value: float | Formula, mission_time: float) -> float:
    return value(mission_time) if callable(value) else value
