"""Requirements, the mission and the parts, against each other."""

import math
from collections.abc import Iterator

from reportgen.project.core.section import ConflictError
from reportgen.project.schema import Project
from reportgen.project.sections.components import Component
from reportgen.project.sections.hardware import HardwareItem
from reportgen.project.sections.mission import TOLERANCE, Mission, hours
from reportgen.project.sections.requirements import Requirement


def of_requirement(need: Requirement, project: Project) -> Iterator[ConflictError]:
    if need.reliability is not None and need.per is None and project.span_of(need) is None:
        message = 'needs what it covers, such as "over: 4 h" or "per: run", or a mission.'
        yield ConflictError(message, "reliability")
    if need.hardware and not project.hardware:
        yield ConflictError("the project lists no hardware items.", "hardware")


def of_mission(mission: Mission, project: Project) -> Iterator[ConflictError]:
    for name, component in project.components.items():
        if (times := mission.times_by_phase(name)) is None:
            continue
        total, stated = math.fsum(times.values()), component.active_time
        if not total:
            yield ConflictError(f'"{name}" is never active, so it has no rate.', "phases")
        elif stated and abs(total / stated - 1) > TOLERANCE:
            yield ConflictError(
                f'make "{name}" active for {hours(total).stated}, but its active_time is '
                f"{stated.stated}. Leave one out.",
                "phases",
            )
    named = any(mission.times_by_phase(name) for name in project.components)
    for name, phase in mission.phases.items():
        if named and phase.modes is None and phase.active is None:
            message = 'needs "modes" or "active", as other phases have. "active: []" is none.'
            yield ConflictError(message, "phases", name)


def of_component(component: Component, project: Project) -> Iterator[ConflictError]:
    if component.active_time is None:
        return
    if project.mission is None:
        yield ConflictError("needs mission.duration, of which it is a part.", "active_time")
    elif component.active_time > project.mission.duration * (1 + 1e-12):
        stated = project.mission.duration.stated
        yield ConflictError(f"is longer than the mission ({stated}).", "active_time")


def of_hardware(item: HardwareItem, name: str, project: Project) -> Iterator[ConflictError]:
    if name in project.components:
        yield ConflictError("is also the name of a component. Give it one of its own.")
    if item.active_time is not None and project.mission is None:
        yield ConflictError("needs a mission, of which it is a part.", "active_time")
    elif project.mission and item.active_share(project.mission) > 1 + 1e-12:
        length = project.mission.duration.stated
        yield ConflictError(f"is longer than the mission ({length}).", "active_time")


def of_limits(project: Project) -> Iterator[ConflictError]:
    components = project.components.values()
    if not any(c.source or (c.metrics and c.metrics.units) for c in components):
        yield ConflictError('sets limits, and no component has "source" or "metrics.units".')
