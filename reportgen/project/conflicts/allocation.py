"""The allocation, against the requirement that it shares and the components' inputs."""

import math
from collections.abc import Iterator

from reportgen.project.core.section import ConflictError
from reportgen.project.objectives import (
    allocated_requirement,
    allowed_rate,
    combination_of,
    shares_covered,
    span,
    stated_rates,
)
from reportgen.project.schema import Project
from reportgen.project.sections.allocation import Allocation
from reportgen.project.sections.mission import arrangement, sum_fault
from reportgen.project.sections.requirements import Requirement

# The key that every component must give for a method to run.
_INPUT_OF = {
    "criticality": "criticality",
    "agree": "modules",
    "feasibility": "ratings",
    "shares": "share",
}
_IN_PLACE_OF_SIZE = {
    "complexity": "complexity",
    "achievable-rates": "achievable_rate",
    "arinc": "achievable_rate",
}


def of_inputs(name: str, project: Project) -> Iterator[ConflictError]:
    if project.allocation is None:
        yield ConflictError('needs "allocation" at the top of the project, with its method.')
        return
    if name not in project.allocation_inputs():
        yield ConflictError("cannot stand beside a stated rate, which no allocation changes.")
        return
    for key in (*_INPUT_OF.values(), "complexity"):
        # The first component that gives a key answers for it, so that it is reported once.
        givers = {n: each for n, each in project.allocation_inputs().items() if getattr(each, key)}
        if next(iter(givers), None) != name:
            continue
        if lacking := _lacking(project, key):
            yield ConflictError(f"must be given for every component: {lacking}.", key)
        elif key == "share" and (fault := sum_fault(each.share or 0 for each in givers.values())):
            yield ConflictError(f"over all components, {fault}", key)


def of_allocation(allocation: Allocation, project: Project) -> Iterator[ConflictError]:
    if not project.allocation_inputs():
        why = ": each has a stated rate, and keeps it" if project.components else ""
        yield ConflictError(f"needs components to allocate to{why}.")
        return
    yield from _goal_conflicts(allocation, project)
    if fault := _method_fault(allocation, project):
        yield ConflictError(fault, "method")
    if allocation.complexity_measure and any(
        c.complexity for c in project.allocation_inputs().values()
    ):
        message = "cannot stand beside the complexity that the components state."
        yield ConflictError(message, "complexity_measure")


def _goal_conflicts(allocation: Allocation, project: Project) -> Iterator[ConflictError]:
    goal = allocated_requirement(project)
    if goal is None:
        uptime = next((n.id for n in project.requirements if n.on_system and n.availability), None)
        hint = f' To share an availability, name it: "requirement: {uptime}".' if uptime else ""
        yield ConflictError(
            f"needs a requirement on the whole system, over a time, to share.{hint}"
        )
    elif goal.component is not None:
        message = f'"{goal.id}" binds {goal.component} alone, whose units get no rates.'
        yield ConflictError(f"{message} Name a requirement on the system.", "requirement")
    elif goal.per is not None:
        message = f'"{goal.id}" is per {goal.per}, and only a rate in time can be shared.'
        yield ConflictError(message, "requirement")
    elif not goal.on_system or goal.severity:
        kind = "a top event" if goal.top_event else "a group of parts"
        message = f'"{goal.id}" is on {"some classes of failure" if goal.on_system else kind}.'
        advice = "Name a requirement on all failures of the whole system."
        yield ConflictError(f"{message} {advice}", "requirement")
    elif stated_rates(project, goal) and goal.time not in (None, "operating"):
        whose, advice = "hardware", '"hardware: no", or '
        if len(project.allocation_inputs()) < len(project.components):
            whose, advice = "stated", ""
        yield ConflictError(
            f'"{goal.id}" is in {goal.time} time and the {whose} rates are in operating '
            f'time. Give it {advice}"time: operating".'
        )
    elif goal.availability and (
        lacking := [n for n in shares_covered(project, goal) if not project.items[n].repair_time]
    ):
        yield ConflictError(f'needs a repair_time for {", ".join(lacking)}, to share "{goal.id}".')
    elif goal.reliability is None or span(project, goal):
        yield from _room_conflicts(allocation.reserve, goal, project)


def _room_conflicts(reserve: float, goal: Requirement, project: Project) -> Iterator[ConflictError]:
    objective, model = allowed_rate(project, goal), combination_of(project, goal)
    shares, inputs = shares_covered(project, goal), project.allocation_inputs()
    given = {name: rate * shares[name] for name, rate in stated_rates(project, goal).items()}
    taken = model.figure(given) if model else math.fsum(given.values())
    whose = "hardware" if len(inputs) == len(project.components) else "parts with stated rates"
    if objective * (1 - reserve) - taken <= objective * 1e-9:
        unit = "as -ln(availability)" if goal.availability else "failures per hour"
        yield ConflictError(
            f'leaves nothing for the software: "{goal.id}" allows {objective:.3g} {unit}, '
            f"the reserve takes {objective * reserve:.3g} and the {whose} {taken:.3g}."
        )
    elif model and model.figure(given | dict.fromkeys(inputs, math.inf)) <= objective * (
        1 - reserve
    ):
        yield ConflictError(
            f'has no limit to share: the structure meets "{goal.id}" however often '
            f"{', '.join(inputs)} may fail, since other lanes stand in."
        )


def _method_fault(allocation: Allocation, project: Project) -> str | None:
    method, inputs = allocation.method, project.allocation_inputs()
    key = _INPUT_OF.get(method)
    if key and not any(getattr(each, key) for each in inputs.values()):
        return f'needs "allocation: {{{key}: ...}}" in every component.'
    key = _IN_PLACE_OF_SIZE.get(method)
    for name, each in ((name, project.components[name]) for name in inputs):
        measurable = each.size or each.source or each.metrics or each.prediction
        if key and not (measurable or getattr(inputs[name], key)):
            return f'needs a size for {name}, or "allocation: {{{key}: ...}}" in it.'
    if method == "operational-profile" and not (project.mission and project.mission.phases):
        return "needs mission.phases, which say when each component runs."
    if method.startswith("equal-") and len(inputs) > 1:
        shares = [share for name, share in project.active_shares().items() if name in inputs]
        if method == f"equal-{arrangement(shares)}":
            return None
        if method == "equal-concurrent":
            return 'needs every component to run all the time. "equal" allows for active times.'
        total = math.fsum(shares)
        return (
            "needs the components' active times to sum to the mission, and they come to "
            f"{total:.4g} times it. Give a mission, and each component its active_time."
        )
    return None


def _lacking(project: Project, key: str) -> str:
    names = [name for name, each in project.allocation_inputs().items() if not getattr(each, key)]
    return f"it is missing for {', '.join(names)}" if names else ""
