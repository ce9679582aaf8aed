"""The keys that borrow a detection rate from an earlier project."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Self

from pydantic import Field, model_validator

from reportgen.project.core.quantities import Confidence, Rate, StatedTimeKind
from reportgen.project.core.section import ConflictError, Text
from reportgen.project.sections.failures import Failures
from reportgen.project.sections.tested import NeedsFailures
from reportgen.terms import TimeKind
from reportgen.units import HOURS_IN, time_unit

if TYPE_CHECKING:
    from reportgen.project.schema import Project


class SimilarProject(NeedsFailures):
    """An earlier project, tested in the same way. It gives one of failures and detection_rate."""

    name: Text | None = None
    similarity: Text | None = None
    """Why the two projects should share a detection rate: process, tools, test and domain."""
    failures: Failures | None = None
    """The earlier project's failure history, from which the rate is fitted."""
    detection_rate: Rate | None = None
    """The Goel-Okumoto b of the earlier project, taken as exact."""
    time: StatedTimeKind | None = None
    """The kind of time that detection_rate is in. Left out, it is that of the component's data."""
    time_factor: Annotated[float, Field(ge=1e-9, le=1e9)] | None = None
    """The hours of the earlier project's test that one hour of this component's test equals.
    It is needed where the two are in different kinds of time."""
    confidence: Confidence = 0.9
    """Of the chapter's intervals, and of its test of the shared rate."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.failures and self.detection_rate:
            raise ConflictError("cannot stand beside failures. Give one of them.", "detection_rate")
        if not (self.failures or self.detection_rate):
            raise ValueError("needs the earlier project's failures, or its detection_rate.")
        if self.failures and self.time:
            raise ConflictError('goes only with detection_rate. Put it under "failures".', "time")
        return self

    def time_kind(self, own: Failures) -> TimeKind:
        """The kind of time that the earlier project's rate is in."""
        return self.failures.time_kind if self.failures else self.time or own.time_kind

    def conflicts_with(
        self, failures: Failures, name: str, project: "Project"
    ) -> Iterator[ConflictError]:
        if self.detection_rate and not (self.time or self.time_factor):
            unit = time_unit(self.detection_rate.stated.split()[-1])
            # A week of calendar time is not 168 hours of test, and must not pass for them.
            if (HOURS_IN[unit] > 1) != (HOURS_IN[failures.history.unit or "h"] > 1):
                yield ConflictError(
                    f'is per {unit}, and "{name}" is timed in {failures.history.unit} of '
                    f'{failures.time_kind} time. Give "time": the kind of time of the rate.',
                    "detection_rate",
                )
        kind = self.time_kind(failures)
        if kind != failures.time_kind and not self.time_factor:
            yield ConflictError(
                f'is in {kind} time, and "{name}" in {failures.time_kind} time. Give time_factor: '
                f"the hours of {kind} time that one hour of {failures.time_kind} time equals.",
                "failures" if self.failures else "detection_rate",
            )
