"""How software is used after delivery."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from reportgen.project.core.quantities import Rate, Share
from reportgen.project.core.section import ConflictError, Section, one_of


def some_share(share: float) -> float:
    if share == 0:
        raise ValueError("must be more than 0.")
    return share


SomeShare = Annotated[Share, AfterValidator(some_share)]


class FieldUse(Section):
    """The factors of the Keene-Cole model."""

    usage: Annotated[float, Field(ge=1, le=1e9)] | None = None
    """The copies in use whose faults are reported and corrected. Left out, 1."""
    duty: SomeShare | None = None
    """The share of calendar time in which each copy of the system runs. Left out, 100%."""
    recurrence: Annotated[float, Field(ge=1, le=1e6)] | None = None
    """How often a fault shows before it is removed. Left out, 1."""
    perceived: SomeShare | None = None
    """The share of those occurrences that a user sees as a failure. Left out, 100%."""
    release: Annotated[Literal["first", "later"], one_of("first", "later")] | None = None
    """A later release stabilises sooner than the first. Left out, first."""
    decay: Rate | None = None
    """k, the rate at which one running copy exposes each fault, such as 0.048 /month.
    Left out, it follows from the CMM level and the release."""

    @model_validator(mode="after")
    def _one_decay(self) -> Self:
        if self.decay and self.release:
            raise ConflictError("cannot stand beside decay, which it would set.", "release")
        return self
