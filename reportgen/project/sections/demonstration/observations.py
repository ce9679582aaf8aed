"""What was seen in a demonstration."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from reportgen.project.core.quantities import Duration
from reportgen.project.core.section import ConflictError, Date, Section, Text
from reportgen.project.core.tables import Headings

Count = Annotated[int, Field(ge=0, le=10**9)]


class Observation(Section):
    """One stretch of a demonstration. The stretches add up, in the order given."""

    headings: ClassVar[Headings] = {"duration": ("test time",), "runs": ("trials", "demands")}

    date: Date | None = None
    """The day on which it ended."""
    runs: Annotated[int, Field(ge=1, le=10**12)] | None = None
    """The runs made in it, with those that failed."""
    duration: Duration | None = None
    """The test time in it."""
    failures: Count | None = None
    """The failures in it."""
    failures_at: list[Duration] | None = None
    """The test time from the start of this stretch to each of its failures."""
    severities: list[Text] | None = None
    """The severity class of each of its failures."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.runs is None) == (self.duration is None):
            raise ValueError("needs one of runs and duration.")
        if self.failures is None and self.failures_at is None:
            raise ValueError('needs its failures. Write "failures: 0" if there was none.')
        if self.runs is not None and self.count > self.runs:
            raise ConflictError(f"is more than the {self.runs:,} runs.", "failures")
        if self.severities is not None and len(self.severities) != self.count:
            message = f"lists {len(self.severities)}, and there are {self.count} failures."
            raise ConflictError(message, "severities")
        if self.failures_at is not None:
            self._check_times(self.failures_at)
        return self

    def _check_times(self, times: list[Duration]) -> None:
        if self.duration is None:
            raise ConflictError("goes only with duration.", "failures_at")
        if self.count != len(times):
            raise ConflictError(f"is {self.count}, but failures_at lists {len(times)}.", "failures")
        for index, time in enumerate(times):
            if time > self.duration * (1 + 1e-12):
                message = f"is after the end of this stretch ({self.duration.stated})."
                raise ConflictError(message, "failures_at", index)
            if index and time < times[index - 1]:
                message = "is earlier than the one before. Count each from the stretch's start."
                raise ConflictError(message, "failures_at", index)

    @property
    def count(self) -> int:
        return len(self.failures_at or ()) if self.failures is None else self.failures
