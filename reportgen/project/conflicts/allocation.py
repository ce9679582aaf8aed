"""The allocation, against the requirement that it shares and the components' inputs."""

import math
from collections.abc import Iterator

from reportgen.project.core.section import ConflictError
from reportgen.project.objectives import (
    allocated_requirement,
    allowed_rate,
    hardware_counted,
    hardware_rate,
    span,
)
from reportgen.project.schema import Project
from reportgen.project.sections.allocation import Allocation
from reportgen.project.sections.mission import arrangement, sum_fault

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
    if not project.components:
        yield ConflictError("needs components to allocate to.")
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
        yield ConflictError("needs a requirement on the whole system, over a time, to share.")
    elif goal.component is not None:
        message = f'"{goal.id}" binds {goal.component} alone, whose units get no rates.'
        yield ConflictError(f"{message} Name a requirement on the system.", "requirement")
    elif goal.per is not None:
        message = f'"{goal.id}" is per {goal.per}, and only a rate in time can be shared.'
        yield ConflictError(message, "requirement")
    elif hardware_counted(project, goal) and goal.time not in (None, "operating"):
        yield ConflictError(
            f'"{goal.id}" is in {goal.time} time and the hardware rates are in operating '
            'time. Give it "hardware: no", or "time: operating".'
        )
    elif goal.reliability is None or span(project, goal):
        objective, hardware = allowed_rate(project, goal), hardware_rate(project, goal)
        if objective * (1 - allocation.reserve) - hardware <= objective * 1e-9:
            yield ConflictError(
                f'leaves nothing for the software: "{goal.id}" allows {objective:.3g} failures '
                f"per hour, the reserve takes {objective * allocation.reserve:.3g} and the "
                f"hardware {hardware:.3g}."
            )


def _method_fault(allocation: Allocation, project: Project) -> str | None:
    method, inputs = allocation.method, project.allocation_inputs()
    key = _INPUT_OF.get(method)
    if key and not any(getattr(each, key) for each in inputs.values()):
        return f'needs "allocation: {{{key}: ...}}" in every component.'
    key = _IN_PLACE_OF_SIZE.get(method)
    for name, each in project.components.items():
        measurable = each.size or each.source or each.metrics or each.prediction
        if key and not (measurable or getattr(inputs[name], key)):
            return f'needs a size for {name}, or "allocation: {{{key}: ...}}" in it.'
    if method == "operational-profile" and not (project.mission and project.mission.phases):
        return "needs mission.phases, which say when each component runs."
    if method.startswith("equal-") and len(inputs) > 1:
        if method == f"equal-{arrangement(project.active_shares().values())}":
            return None
        if method == "equal-concurrent":
            return 'needs every component to run all the time. "equal" allows for active times.'
        total = math.fsum(project.active_shares().values())
        return (
            "needs the components' active times to sum to the mission, and they come to "
            f"{total:.4g} times it. Give a mission, and each component its active_time."
        )
    return None


def _lacking(project: Project, key: str) -> str:
    names = [name for name, each in project.allocation_inputs().items() if not getattr(each, key)]
    return f"it is missing for {', '.join(names)}" if names else ""
