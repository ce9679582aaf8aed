"""The allocation keys of the project file."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, model_validator

from reportgen.project.core.quantities import Rate, Share
from reportgen.project.core.section import ConflictError, RequirementId, Section, one_of
from reportgen.readers.quantities import LARGEST, SMALLEST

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
