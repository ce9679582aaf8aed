"""The allocation keys of the project file."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, get_args

from pydantic import Field, model_validator

from reportgen.project.core.quantities import LARGEST, SMALLEST, Rate, Share
from reportgen.project.core.section import ConflictError, RequirementId, Section, one_of
from reportgen.project.objectives import (
    allocated_requirement,
    allowed_rate,
    hardware_counted,
    hardware_rate,
    span,
)
from reportgen.project.sections.mission import arrangement, sum_fault

if TYPE_CHECKING:
    from reportgen.project.schema import Project

Method = Literal[
    "equal",
    "equal-sequential",
    "equal-concurrent",
    "operational-profile",
    "criticality",
    "complexity",
    "achievable-rates",
    "arinc",
    "agree",
    "feasibility",
    "shares",
]
ComplexityMeasure = Literal["mccabe", "function-points", "feature-points", "size"]
Factor = Annotated[float, Field(ge=SMALLEST, le=LARGEST)]
Rating = Annotated[float, Field(ge=1, le=10)]

# The key that every component must give for a method to run.
INPUT_OF = {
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


class Ratings(Section):
    """Ratings for feasibility of objectives, from 1 (easiest to make reliable) to 10."""

    intricacy: Rating
    state_of_the_art: Rating
    performance_time: Rating
    environment: Rating


class AllocationInputs(Section):
    """What the allocation methods need to know of one component."""

    criticality: Factor | None = None
    """Its criticality factor. A smaller one is more critical, and gets a lower rate."""
    complexity: Factor | None = None
    """Any measure that is proportional to failure rate, in place of a measured one."""
    achievable_rate: Rate | None = None
    """For achievable-rates and arinc, in place of the predicted rate."""
    modules: Annotated[int, Field(ge=1, le=10**9)] | None = None
    """For agree: the number of modules in it."""
    importance: Share | None = None
    """For agree: the probability that its failure fails the system. Left out, it is 1."""
    ratings: Ratings | None = None
    """For feasibility."""
    share: Share | None = None
    """For shares: its share of the software's failures."""

    @classmethod
    def expand(cls, data: Any) -> Any:
        if isinstance(data, dict) and "units" in data:
            message = "units do not fail independently, so only a whole component gets a rate."
            raise ConflictError(message, "units")
        return data

    @model_validator(mode="after")
    def _usable(self) -> Self:
        for key in ("importance", "share"):
            if getattr(self, key) == 0:
                raise ConflictError("must be more than 0.", key)
        if self.importance is not None and self.modules is None:
            raise ConflictError("goes only with modules, for the AGREE method.", "importance")
        return self

    def conflicts(self, project: "Project") -> Iterator[ConflictError]:
        if project.allocation is None:
            yield ConflictError('needs "allocation" at the top of the project, with its method.')
            return
        for key in (*INPUT_OF.values(), "complexity"):
            # The first component that gives a key answers for it, so that it is reported once.
            givers = [each for each in inputs_of(project).values() if getattr(each, key)]
            if not givers or givers[0] is not self:
                continue
            if lacking := _lacking(project, key):
                yield ConflictError(f"must be given for every component: {lacking}.", key)
            elif key == "share" and (fault := sum_fault(each.share or 0 for each in givers)):
                yield ConflictError(f"over all components, {fault}", key)


class Allocation(Section):
    """Shares a system requirement among the components."""

    requirement: RequirementId | None = None
    """The system requirement to share. Left out, it is the one that leaves the software least."""
    method: Annotated[Method, one_of(*get_args(Method))] = "equal"
    """The method that counts. Every other that has its inputs is shown beside it."""
    reserve: Share = 0.0
    """The share of the system's objective that management holds back."""
    complexity_measure: (
        Annotated[ComplexityMeasure, one_of(*get_args(ComplexityMeasure))] | None
    ) = None
    """Left out, it is the components' stated complexity, else McCabe's, else their size."""

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"method": data} if isinstance(data, str) else data

    def conflicts(self, project: "Project") -> Iterator[ConflictError]:
        if not project.components:
            yield ConflictError("needs components to allocate to.")
            return
        yield from self._goal_conflicts(project)
        if fault := self._method_fault(project):
            yield ConflictError(fault, "method")
        if self.complexity_measure and any(c.complexity for c in inputs_of(project).values()):
            message = "cannot stand beside the complexity that the components state."
            yield ConflictError(message, "complexity_measure")

    def _goal_conflicts(self, project: "Project") -> Iterator[ConflictError]:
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
            if objective * (1 - self.reserve) - hardware <= objective * 1e-9:
                yield ConflictError(
                    f'leaves nothing for the software: "{goal.id}" allows {objective:.3g} failures '
                    f"per hour, the reserve takes {objective * self.reserve:.3g} and the hardware "
                    f"{hardware:.3g}."
                )

    def _method_fault(self, project: "Project") -> str | None:
        method, inputs = self.method, inputs_of(project)
        key = INPUT_OF.get(method)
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
            if method == f"equal-{arrangement(project)}":
                return None
            if method == "equal-concurrent":
                return 'needs every component to run all the time. "equal" allows for active times.'
            total = math.fsum(project.active_shares().values())
            return (
                "needs the components' active times to sum to the mission, and they come to "
                f"{total:.4g} times it. Give a mission, and each component its active_time."
            )
        return None


def inputs_of(project: "Project") -> dict[str, AllocationInputs]:
    blank = AllocationInputs.model_construct()
    return {name: component.allocation or blank for name, component in project.components.items()}


def _lacking(project: "Project", key: str) -> str:
    names = [name for name, each in inputs_of(project).items() if not getattr(each, key)]
    return f"it is missing for {', '.join(names)}" if names else ""
