"""The prediction keys of the project file."""

from typing import Annotated, Literal, Self, get_args

from pydantic import model_validator

from reportgen.project.core.quantities import DurationOrZero
from reportgen.project.core.section import ConflictError, Section, one_of
from reportgen.project.core.tables import Table
from reportgen.project.sections.coefficients import Replacements
from reportgen.project.sections.prediction.field_use import FieldUse, SomeShare
from reportgen.project.sections.prediction.inputs import PastProject, Rayleigh, RomeFactors, Speed

# The first of these that has its inputs counts, unless the project names one.
Method = Literal["history", "keene", "jones", "rl-tr-92-52", "rayleigh", "musa"]


class _SharedKeys(Section):
    """Keys that a component may state for itself, or take from the project."""

    method: Annotated[Method, one_of(*get_args(Method))] | None = None
    """The method that counts. Left out, the first of these that has its inputs."""
    history: Table[PastProject] | None = None
    """The organisation's delivered products."""
    rl_tr_92_52: RomeFactors | None = None
    processor_speed: Speed | None = None
    """For Musa's prediction."""
    utilisation: SomeShare | None = None
    """The execution hours in one operating hour, for Musa's prediction."""

    @model_validator(mode="after")
    def _history_has_faults(self) -> Self:
        if self.history is None:
            return self
        if not any(row.faults for row in self.history.rows):
            raise ConflictError("holds no fault, so it gives no fault density.", "history")
        failures = [row.failures for row in self.history.rows if row.failures is not None]
        if failures and not any(failures):
            message = (
                "holds no failure, so it gives no rate. Leave failures and operating_time out."
            )
            raise ConflictError(message, "history")
        return self


class Prediction(FieldUse, _SharedKeys):
    """What holds for the prediction of every component."""

    after_release: DurationOrZero | None = None
    """The calendar time after delivery at which the rates are taken. Left out, at delivery."""
    coefficients: Replacements | None = None
    """Values to use in place of the published ones."""


class PredictionInputs(_SharedKeys):
    """What holds for one component's prediction. Each key overrides the project's."""

    rayleigh: Rayleigh | None = None
