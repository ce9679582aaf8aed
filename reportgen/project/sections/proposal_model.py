"""The keys of Shooman's proposal-stage model."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from reportgen.project.core.quantities import Duration, Rate, Size
from reportgen.project.core.section import ConflictError, Section, Text
from reportgen.project.core.tables import Headings, Table
from reportgen.project.sections.prediction.inputs import both_or_neither


class PastTest(Section):
    """The system test of a past project. It gives a, g, or both."""

    headings: ClassVar[Headings] = {
        "name": ("project",),
        "mttf_at_start": ("mtbf at start",),
        "mttf_at_release": ("mtbf at release",),
    }

    name: Text
    size: Size | None = None
    language: Text | None = None
    """Needed where the size is not in instructions."""
    errors: Annotated[int, Field(ge=1, le=10**9)] | None = None
    """The errors removed in integration and system test."""
    mttf_at_start: Duration | None = None
    mttf_at_release: Duration | None = None

    @model_validator(mode="after")
    def _gives_something(self) -> Self:
        both_or_neither(self, "size", "errors")
        both_or_neither(self, "mttf_at_start", "mttf_at_release")
        if not (self.errors or self.mttf_at_start):
            raise ValueError("needs size and errors, or mttf_at_start and mttf_at_release.")
        if self.mttf_at_start and (self.mttf_at_release or 0) <= self.mttf_at_start:
            message = "must be more than mttf_at_start: the model is one of growth."
            raise ConflictError(message, "mttf_at_release")
        return self


class ProposalModel(Section):
    """Shooman's model of system test, for planning before there is any code."""

    mttf: Duration | None = None
    """The MTBF required at release. Left out, that of the component's strictest requirement."""
    a: Annotated[float, Field(ge=1e-9, lt=1)] | None = None
    """Errors per instruction. Left out, the mean of the past projects, or else Shooman's."""
    g: Annotated[float, Field(gt=1, le=1e6)] | None = None
    """The MTBF at release over that at the start of test. Left out, as for a."""
    past_projects: Table[PastTest] | None = None
    test_length: Duration | None = None
    """The calendar time planned for system test, from which α follows."""
    removal_rate: Rate | None = None
    """α, such as 0.4 /month, from which the length of the test follows."""

    @model_validator(mode="after")
    def _one_point(self) -> Self:
        if self.test_length and self.removal_rate:
            raise ConflictError("cannot stand beside test_length, which sets it.", "removal_rate")
        if self.past_projects and not self.past_projects.rows:
            raise ConflictError("has no rows.", "past_projects")
        return self
