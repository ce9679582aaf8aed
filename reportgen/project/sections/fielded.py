"""The keys of the fielded chapter."""

from typing import Annotated, Any, Literal, Self

from pydantic import PlainValidator, WithJsonSchema, model_validator

from reportgen.project.core.quantities import Duration
from reportgen.project.core.section import ConflictError
from reportgen.project.sections.prediction.field_use import FieldUse, some_share
from reportgen.readers.quantities import split_quantity
from reportgen.units import HOURS_IN

FaultSource = Literal["predicted", "estimated"]


def _faults(written: Any) -> float | str:
    if isinstance(written, str) and written.strip().casefold() in ("predicted", "estimated"):
        return written.strip().casefold()
    form = 'a number of faults, "predicted" or "estimated"'
    number, unit = split_quantity(written, form, bare=True)
    if unit:
        raise ValueError(f'needs {form}, not "{written}".')
    return some_share(float(number))


Faults = Annotated[
    float | FaultSource,
    PlainValidator(_faults),
    WithJsonSchema({"anyOf": [{"type": "number"}, {"enum": ["predicted", "estimated"]}]}),
]


class Fielded(FieldUse):
    """A component's growth in the field. Its factors also hold for the component's prediction."""

    faults: Faults | None = None
    """The faults at delivery: a number, `predicted`, or `estimated` from the growth test.
    Left out, predicted."""
    period: Duration | None = None
    """The calendar time after delivery to show. Left out, 48 months."""

    @model_validator(mode="after")
    def _sensible_period(self) -> Self:
        if self.period and not HOURS_IN["month"] <= self.period <= 50 * HOURS_IN["year"]:
            raise ConflictError("must be from 1 month to 50 years.", "period")
        return self
