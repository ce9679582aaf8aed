"""Hardware items, whose failures count towards the system's."""

import math
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from reportgen.project.core.quantities import Duration, Rate
from reportgen.project.core.section import ConflictError, Date, Section, Text
from reportgen.project.sections.mission import Mission


class Item(Section):
    """The keys that a component and a hardware item share."""

    description: Text | None = None
    failure_rate: Rate | None = None
    """The stated failures of one such item per operating hour. It counts as a prediction."""
    mttf: Duration | None = None
    """In place of failure_rate."""
    repair_time: Duration | None = None
    """The mean time from its failure until it works again, by repair or by restart."""
    active_time: Duration | None = None
    """How long it runs in one mission. Left out, it runs all the time."""

    @model_validator(mode="after")
    def _one_rate(self) -> Self:
        if self.failure_rate is not None and self.mttf is not None:
            raise ConflictError("cannot stand beside failure_rate.", "mttf")
        return self

    @property
    def stated_rate(self) -> float | None:
        return 1 / self.mttf if self.mttf else self.failure_rate and float(self.failure_rate)


class HardwareHours(Section):
    """Test or service of this kind of item. Items that give the same figures share one draw."""

    duration: Duration
    """The operating time of all the units that were observed, added up."""
    failures: Annotated[int, Field(ge=0, le=10**9)]
    """All of their failures in that time."""
    date: Date | None = None
    """The last day that it covers."""


class HardwareItem(Item):
    """A hardware item, with a stated rate, or hours of its own, or both."""

    quantity: Annotated[int, Field(ge=1, le=10**9)] = 1
    """How many there are. All of them are needed."""
    observed: HardwareHours | None = None
    source: Text | None = None
    """Where the rate and the hours come from."""

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"failure_rate": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _some_rate(self) -> Self:
        if self.stated_rate is None and self.observed is None:
            raise ValueError("needs failure_rate or mttf, or the hours in which it was observed.")
        return self

    @property
    def rate(self) -> float:
        """Failures of all such items per active hour, to plan on: the worse of stated and seen."""
        seen, stated = self.observed, self.stated_rate
        rate = (seen.failures or (0 if stated else math.log(2))) / seen.duration if seen else 0.0
        return self.quantity * max(stated or 0.0, rate)

    def active_share(self, mission: Mission | None) -> float:
        if self.active_time is None or mission is None:
            return 1.0
        return self.active_time / mission.duration
