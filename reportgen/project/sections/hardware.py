"""Hardware items, whose failure rates are given and count towards the system's."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from reportgen.project.core.quantities import Duration, Rate
from reportgen.project.core.section import ConflictError, Section, Text
from reportgen.project.sections.mission import Mission


class HardwareItem(Section):
    """A hardware item whose failure is a failure of the system. Its rate counts as a prediction."""

    description: Text | None = None
    failure_rate: Rate | None = None
    """Failures of one such item per operating hour while it runs."""
    mttf: Duration | None = None
    """In place of failure_rate."""
    quantity: Annotated[int, Field(ge=1, le=10**9)] = 1
    """How many there are. All of them are needed."""
    active_time: Duration | None = None
    """How long it runs in one mission. Left out, it runs all the time."""
    source: Text | None = None
    """Where the rate comes from."""

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"failure_rate": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _one_rate(self) -> Self:
        if self.failure_rate is None and self.mttf is None:
            raise ValueError("needs failure_rate or mttf.")
        if self.failure_rate is not None and self.mttf is not None:
            raise ConflictError("cannot stand beside failure_rate.", "mttf")
        return self

    @property
    def rate(self) -> float:
        """Failures of all such items per active hour."""
        return self.quantity * (1 / self.mttf if self.mttf else self.failure_rate or 0.0)

    def active_share(self, mission: Mission | None) -> float:
        if self.active_time is None or mission is None:
            return 1.0
        return self.active_time / mission.duration
