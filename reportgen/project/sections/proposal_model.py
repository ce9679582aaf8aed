"""The keys of Shooman's proposal-stage model."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, ClassVar, Self

from pydantic import Field, model_validator

from reportgen.project.core.quantities import Duration, Rate, Size
from reportgen.project.core.section import ConflictError, Section, Text
from reportgen.project.core.tables import Headings, Table
from reportgen.project.objectives import strictest_in_operation
from reportgen.project.sections.coefficients import Coefficients
from reportgen.project.sections.prediction.inputs import both_or_neither
from reportgen.project.sections.prediction.needs import owner_of, reachable_sizes
from reportgen.project.sections.size import conversion_needs, convert

if TYPE_CHECKING:
    from reportgen.project.schema import Project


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

    def conflicts(self, project: "Project") -> Iterator[ConflictError]:
        if self.size:
            sizes = convert(self.size, self.language, Coefficients(project))
            if need := conversion_needs(sizes, "instructions", self.language):
                yield ConflictError(f"needs {need}.", "size")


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

    def conflicts(self, project: "Project") -> Iterator[ConflictError]:
        name = owner_of(project, self)
        language = project.components[name].language
        if need := conversion_needs(reachable_sizes(project, name), "instructions", language):
            yield ConflictError(f"works on a size in instructions. The component needs {need}.")
        if self.mttf is None and strictest_in_operation(project, name) is None:
            yield ConflictError('needs "mttf", or a requirement on this component.')
        coefficient = Coefficients(project)
        for table, least in (("errors_per_instruction", 0), ("growth_factor", 1)):
            if coefficient(table) - coefficient(f"{table}_deviation") <= least:
                yield ConflictError(
                    f"needs {table} less {table}_deviation to be more than {least}."
                    " Replace both under prediction.coefficients."
                )
