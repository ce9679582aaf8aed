"""The prediction keys of the project file."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Self, get_args

from pydantic import model_validator

from reportgen.project.core.quantities import DurationOrZero
from reportgen.project.core.section import ConflictError, Section, one_of
from reportgen.project.core.tables import Table
from reportgen.project.sections.coefficients import Replacements
from reportgen.project.sections.prediction.field_use import FieldUse, SomeShare
from reportgen.project.sections.prediction.inputs import PastProject, Rayleigh, RomeFactors, Speed
from reportgen.project.sections.prediction.needs import (
    Method,
    first_given,
    lacking,
    owner_of,
    reachable_sizes,
    setting,
)

if TYPE_CHECKING:
    from reportgen.project.schema import Project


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

    def _conflicts_for(self, project: "Project", names: list[str]) -> Iterator[ConflictError]:
        if self.utilisation and not any(setting(project, n, "processor_speed") for n in names):
            yield ConflictError("goes only with processor_speed.", "utilisation")

    def _method_runs(self, project: "Project", name: str) -> Iterator[ConflictError]:
        if self.method and (
            needs := lacking(project, name, reachable_sizes(project, name))[self.method]
        ):
            message = f'{self.method} cannot predict "{name}". It needs {"; and ".join(needs)}.'
            yield ConflictError(message, "method")


class Prediction(FieldUse, _SharedKeys):
    """What holds for the prediction of every component."""

    after_release: DurationOrZero | None = None
    """The calendar time after delivery at which the rates are taken. Left out, at delivery."""
    coefficients: Replacements | None = None
    """Values to use in place of the published ones."""

    def conflicts(self, project: "Project") -> Iterator[ConflictError]:
        yield from self._conflicts_for(project, list(project.components))
        for name, component in project.components.items():
            # A component with no size is outside the prediction, whatever the method.
            if reachable_sizes(project, name) and not first_given("method", component.prediction):
                yield from self._method_runs(project, name)


class PredictionInputs(_SharedKeys):
    """What holds for one component's prediction. Each key overrides the project's."""

    rayleigh: Rayleigh | None = None

    def conflicts(self, project: "Project") -> Iterator[ConflictError]:
        name = owner_of(project, self)
        yield from self._conflicts_for(project, [name])
        yield from self._method_runs(project, name)
