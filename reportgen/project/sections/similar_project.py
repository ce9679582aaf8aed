"""The keys that borrow a detection rate from an earlier project."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from reportgen.project.core.quantities import Confidence, Rate, StatedTimeKind
from reportgen.project.core.section import ConflictError, Section, Text
from reportgen.project.sections.failures import Failures
from reportgen.terms import TimeKind


class SimilarProject(Section):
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
        for key in ("severities", "builds") if self.failures else ():
            if getattr(self.failures, key) is not None:
                raise ConflictError("has no use in an earlier project's data.", "failures", key)
        return self

    def time_kind(self, own: Failures) -> TimeKind:
        """The kind of time that the earlier project's rate is in."""
        return self.failures.time_kind if self.failures else self.time or own.time_kind
