"""The allocation chapter: a system requirement shared among reserve, hardware and components."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from reportgen.analysis.allocation.weights import Weights, weights_by_method
from reportgen.analysis.metrics import MetricsResults
from reportgen.analysis.prediction import PredictionResults
from reportgen.analysis.size import SizeResult
from reportgen.methods import allocation as sharing
from reportgen.methods.combination import Combination
from reportgen.methods.time_base import TimeBase
from reportgen.project.core.section import ConflictError
from reportgen.project.objectives import (
    allocated_requirement,
    allowed_rate,
    combination_of,
    hardware_counted,
    objectives_of,
    shares_covered,
    stated_rates,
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
    """Its part of the system's figure, and the share of the objective that this is."""

    contribution: float
    share: float


@dataclass(frozen=True)
class AllocatedItem:
    """`rate` and `mttf` hold while it runs. `contribution` and `share` are as in a Portion."""

    active_share: float
    rate: float
    mttf: float
    contribution: float
    share: float


@dataclass(frozen=True)
class AllocatedComponent(AllocatedItem):
    """`importance` is 1 but for AGREE. `by_method` has the rate by each method with its inputs.

    `looser_requirement` names its own strictest requirement, if that allows more than `rate`.
    `weight` is None for bought software, which keeps its stated rate.
    """

    weight: float | None
    importance: float
    by_method: dict[Method, float]
    looser_requirement: str | None


@dataclass(frozen=True)
class AllocationResults:
    """Rates are failures per hour of `time_kind`. The four portions add up to `objective`.

    The system's figure is its failure rate, or -ln of its availability if `of_availability`.
    Unless the parts' rates `add_up` to it, each has a part of it in proportion to its influence,
    and `software_rate` is the failures of the allocated software per hour of the mission.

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
    bought: Portion
    software_rate: float
    add_up: bool
    of_availability: bool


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

    inputs, active = project.allocation_inputs(), shares_covered(project, goal)
    stated, model = stated_rates(project, goal), combination_of(project, goal)
    given = {name: rate * active[name] for name, rate in stated.items()}
    allowed = objective * (1 - settings.reserve)
    goals = {
        name: _goal(model, allowed, _loads(name, each, active), given)
        for name, each in weights.items()
        if not each.fault
    }
    rates = {name: _rates(project, name, weights[name], goals[name]) | stated for name in goals}
    importances = {n: c.importance or 1.0 for n, c in inputs.items() if method == "agree"}
    loads = {name: rate * active[name] for name, rate in rates[method].items()}
    parts = {name: load * importances.get(name, 1.0) for name, load in loads.items()}
    if model:
        influence = model.influence(parts)
        whole = math.fsum(influence.values())
        parts = {name: allowed * each / whole for name, each in influence.items()}

    def item(name: str) -> AllocatedItem:
        rate = rates[method][name]
        return AllocatedItem(active[name], rate, 1 / rate, parts[name], parts[name] / objective)

    def portion(names: Iterable[str]) -> Portion:
        total = math.fsum(parts[name] for name in names)
        return Portion(total, total / objective)

    items = {name: item(name) for name in hardware_counted(project, goal)}
    components = {
        name: AllocatedComponent(
            **vars(item(name)),
            weight=weights[method].values.get(name),
            importance=importances.get(name, 1.0),
            by_method={each: rates[each][name] for each in rates},
            looser_requirement=_looser(project, name, rates[method][name], time_kind),
        )
        for name in project.components
    }
    factor = sharing.adjustment([*weights[method].values.values()], [active[n] for n in inputs])
    in_series = portion(items).contribution + math.fsum(loads[name] for name in components)
    any_stated = any(each.achievable_rate for each in inputs.values())
    fault = weights["achievable-rates"].fault if family != "achievable-rates" else None
    by_rate = sorted(inputs, key=lambda name: components[name].rate)
    return AllocationResults(
        requirement=goal.id,
        method=method,
        time_kind=time_kind,
        arrangement=arrangement([active[name] for name in inputs]),
        objective=objective,
        reserve=Portion(objective * settings.reserve, settings.reserve),
        hardware=portion(items),
        software=portion(inputs) if model else Portion(goals[method], goals[method] / objective),
        adjustment=None if method == "agree" else factor,
        unweighted_total=model.figure(loads) if model else in_series,
        bases={name: weights[name].basis for name in rates},
        not_compared={"achievable-rates": fault} if fault and any_stated else {},
        components=components,
        hardware_items=items,
        lowest_rate_component=by_rate[0],
        highest_rate_component=by_rate[-1],
        discounts_failures=any(each.importance < 1 for each in components.values()),
        bought=portion(name for name in components if name in stated),
        software_rate=goals[method],
        add_up=model is None,
        of_availability=goal.availability is not None,
    )


def _refuse_faults(project: Project, weights: dict[Method, Weights]) -> None:
    assert project.allocation is not None
    if fault := weights[project.allocation.method].fault:
        raise ConflictError(f"cannot be used: {fault}.", "allocation", "method")
    if project.allocation.complexity_measure and (fault := weights["complexity"].fault):
        raise ConflictError(f"cannot be used: {fault}.", "allocation", "complexity_measure")


def _loads(method: Method, weights: Weights, active: Mapping[str, float]) -> dict[str, float]:
    """What the components' failures that count, per hour of the mission, are in proportion to."""
    return {n: w * (1.0 if method == "agree" else active[n]) for n, w in weights.values.items()}


def _goal(
    model: Combination | None, allowed: float, loads: dict[str, float], given: dict[str, float]
) -> float:
    """The failures per hour of the mission that the software may have in all."""
    if model is None:
        return allowed - math.fsum(given.values())
    total = math.fsum(loads.values())
    return model.multiple_allowed(allowed, {n: load / total for n, load in loads.items()}, given)


def _rates(project: Project, method: Method, weights: Weights, goal: float) -> dict[str, float]:
    shares = project.active_shares()
    values, active = [*weights.values.values()], [shares[name] for name in weights.values]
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
    kinds: set[TimeKind] = {"operating"} if stated_rates(project, goal) else set()
    latest = {log.component: failures for log, failures in project.logs().items()}
    for name, component in project.components.items():
        if failures := component.failures or latest.get(name):
            kinds.add(failures.time_base.reported_kind)
        elif prediction and name in prediction.components:
            kinds.add(prediction.components[name].time_kind)
    return kinds.pop() if len(kinds) == 1 else "operating"


def _looser(project: Project, name: str, rate: float, time_kind: TimeKind) -> str | None:
    own = strictest((o for o in objectives_of(project, name) if o.own), TimeBase(time_kind))
    return own.requirement if own and own.rate > rate * (1 + 1e-9) else None
