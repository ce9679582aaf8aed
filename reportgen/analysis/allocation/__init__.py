"""The allocation chapter: a system requirement shared among reserve, hardware and components."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.analysis.allocation.weights import Weights, weights_by_method
from reportgen.analysis.metrics import MetricsResults
from reportgen.analysis.prediction import PredictionResults
from reportgen.analysis.size import SizeResult
from reportgen.methods import allocation as sharing
from reportgen.methods.time_base import TimeBase
from reportgen.project.core.section import ConflictError
from reportgen.project.objectives import (
    allocated_requirement,
    allowed_rate,
    hardware_counted,
    objectives_of,
    strictest,
)
from reportgen.project.schema import Project
from reportgen.project.sections.allocation import Method
from reportgen.project.sections.mission import Arrangement, arrangement
from reportgen.project.sections.requirements import Requirement
from reportgen.terms import TimeKind

# Names for a case of another method.
_FAMILY: dict[Method, Method] = {
    "equal-sequential": "equal",
    "equal-concurrent": "equal",
    "operational-profile": "equal",
    "arinc": "achievable-rates",
}


@dataclass(frozen=True)
class Portion:
    """Failures per hour of the mission, and their share of the system's objective."""

    contribution: float
    share: float


@dataclass(frozen=True)
class AllocatedItem:
    """`rate` and `mttf` hold while it runs; `contribution` is per hour of the mission."""

    active_share: float
    rate: float
    mttf: float
    contribution: float
    share: float


@dataclass(frozen=True)
class AllocatedComponent(AllocatedItem):
    """`importance` is 1 but for AGREE. `by_method` has the rate by each method with its inputs.

    `looser_requirement` names its own strictest requirement, if that allows more than `rate`.
    """

    weight: float
    importance: float
    by_method: dict[Method, float]
    looser_requirement: str | None


@dataclass(frozen=True)
class AllocationResults:
    """Rates are failures per hour of `time_kind`. The three portions add up to `objective`.

    `adjustment` is K, which AGREE lacks. `unweighted_total` is the system's rate with every part
    at its allocation and no reserve, when every failure counts in full as it does in a verdict.
    `discounts_failures` says that AGREE counts some component's failures at less than that.
    """

    requirement: str
    method: Method
    time_kind: TimeKind
    arrangement: Arrangement
    objective: float
    reserve: Portion
    hardware: Portion
    software: Portion
    adjustment: float | None
    unweighted_total: float
    # What each method's weights are, and why a method whose inputs were begun could not run.
    bases: dict[Method, str]
    not_compared: dict[Method, str]
    components: dict[str, AllocatedComponent]
    hardware_items: dict[str, AllocatedItem]
    lowest_rate_component: str
    highest_rate_component: str
    discounts_failures: bool


def analyse_allocation(
    project: Project,
    sizes: Mapping[str, SizeResult],
    metrics: MetricsResults | None,
    prediction: PredictionResults | None,
) -> AllocationResults | None:
    settings = project.allocation
    if settings is None or (goal := allocated_requirement(project)) is None:
        return None
    objective, method = allowed_rate(project, goal), settings.method
    time_kind = goal.time or _time_kind(project, goal, prediction)
    weights = weights_by_method(project, sizes, metrics, prediction, time_kind)
    family = _FAMILY.get(method, method)
    weights = {method: weights.pop(family), **weights}
    _refuse_faults(project, weights)

    def item(rate: float, active: float, importance: float = 1.0) -> AllocatedItem:
        part = rate * active * importance
        return AllocatedItem(active, rate, 1 / rate, part, part / objective)

    counted = hardware_counted(project, goal).items()
    items = {name: item(each.rate, each.active_share(project.mission)) for name, each in counted}
    hardware = math.fsum(each.contribution for each in items.values())
    software = objective * (1 - settings.reserve) - hardware
    rates = {name: _rates(project, name, w, software) for name, w in weights.items() if not w.fault}
    active, components = project.active_shares(), {}
    for name, inputs in project.allocation_inputs().items():
        importance = (inputs.importance or 1.0) if method == "agree" else 1.0
        components[name] = AllocatedComponent(
            **vars(item(rates[method][name], active[name], importance)),
            weight=weights[method].values[name],
            importance=importance,
            by_method={each: rates[each][name] for each in rates},
            looser_requirement=_looser(project, name, rates[method][name], time_kind),
        )
    factor = sharing.adjustment([*weights[method].values.values()], [*active.values()])
    any_stated = any(each.achievable_rate for each in project.allocation_inputs().values())
    fault = weights["achievable-rates"].fault if family != "achievable-rates" else None
    by_rate = sorted(components, key=lambda name: components[name].rate)
    return AllocationResults(
        requirement=goal.id,
        method=method,
        time_kind=time_kind,
        arrangement=arrangement(active.values()),
        objective=objective,
        reserve=Portion(objective * settings.reserve, settings.reserve),
        hardware=Portion(hardware, hardware / objective),
        software=Portion(software, software / objective),
        adjustment=None if method == "agree" else factor,
        unweighted_total=hardware + math.fsum(c.rate * c.active_share for c in components.values()),
        bases={name: weights[name].basis for name in rates},
        not_compared={"achievable-rates": fault} if fault and any_stated else {},
        components=components,
        hardware_items=items,
        lowest_rate_component=by_rate[0],
        highest_rate_component=by_rate[-1],
        discounts_failures=any(each.importance < 1 for each in components.values()),
    )


def _refuse_faults(project: Project, weights: dict[Method, Weights]) -> None:
    assert project.allocation is not None
    if fault := weights[project.allocation.method].fault:
        raise ConflictError(f"cannot be used: {fault}.", "allocation", "method")
    if project.allocation.complexity_measure and (fault := weights["complexity"].fault):
        raise ConflictError(f"cannot be used: {fault}.", "allocation", "complexity_measure")


def _rates(project: Project, method: Method, weights: Weights, goal: float) -> dict[str, float]:
    values, active = [*weights.values.values()], [*project.active_shares().values()]
    if method == "agree":
        importances = [each.importance or 1.0 for each in project.allocation_inputs().values()]
        rates = sharing.agree(goal, values, importances, active)
    else:
        rates = sharing.allocate(goal, values, active)
    return dict(zip(weights.values, rates, strict=True))


def _time_kind(
    project: Project, goal: Requirement, prediction: PredictionResults | None
) -> TimeKind:
    """As for the verdict: the kind that the evidence shares, or else operating time."""
    kinds: set[TimeKind] = {"operating"} if hardware_counted(project, goal) else set()
    for name, component in project.components.items():
        if failures := component.failures:
            kinds.add(failures.time_base.reported_kind)
        elif prediction and name in prediction.components:
            kinds.add(prediction.components[name].time_kind)
    return kinds.pop() if len(kinds) == 1 else "operating"


def _looser(project: Project, name: str, rate: float, time_kind: TimeKind) -> str | None:
    own = strictest((o for o in objectives_of(project, name) if o.own), TimeBase(time_kind))
    return own.requirement if own and own.rate > rate * (1 + 1e-9) else None
