"""The inputs of single prediction methods."""

from typing import Annotated, Any, ClassVar, Literal, Self, get_args

from pydantic import Field, PlainValidator, WithJsonSchema, model_validator

from reportgen.methods.rayleigh import fit_peak
from reportgen.project.core.quantities import Duration, Share, Size
from reportgen.project.core.section import ConflictError, Section, Text, one_of
from reportgen.project.core.tables import Headings
from reportgen.project.sections.size import Count
from reportgen.readers.quantities import Quantity, split_quantity

Application = Literal[
    "airborne", "strategic", "tactical", "process-control", "production-centre", "developmental"
]
Development = Literal["organic", "semi-detached", "embedded"]

_SPEEDS = {"kips": 10**3, "mips": 10**6, "gips": 10**9}
# Six peaks in, one fault in 66 million is left: the profile's tail is no evidence for that.
_LATEST_DELIVERY = 6


def _speed(written: Any) -> Quantity:
    form = "a speed in KIPS, MIPS or GIPS, such as 3 MIPS"
    number, unit = split_quantity(written, form)
    if unit.casefold() not in _SPEEDS or not number:
        raise ValueError(f'needs {form}, not "{written}".')
    return Quantity(float(number * _SPEEDS[unit.casefold()]), f"{number:,f} {unit.upper()}")


# Instructions per second.
Speed = Annotated[
    Quantity, PlainValidator(_speed), WithJsonSchema({"type": "string", "examples": ["3 MIPS"]})
]


def both_or_neither(section: Section, first: str, second: str) -> None:
    for given, other in ((first, second), (second, first)):
        if getattr(section, given) is not None and getattr(section, other) is None:
            raise ConflictError(f"needs {other} beside it.", given)


class PastProject(Section):
    """A product that the organisation has delivered."""

    headings: ClassVar[Headings] = {"name": ("project",), "faults": ("delivered faults",)}

    name: Text
    size: Size
    language: Text | None = None
    faults: Count
    """The faults found in it after delivery."""
    failures: Count | None = None
    """Its failures in `operating_time`."""
    operating_time: Duration | None = None
    """Its first running after delivery, summed over all copies."""

    @model_validator(mode="after")
    def _rate_is_whole(self) -> Self:
        both_or_neither(self, "failures", "operating_time")
        return self


class UnitsByComplexity(Section):
    """How many units have each McCabe complexity."""

    low: Count = 0
    """Below 7."""
    medium: Count = 0
    """From 7 to 19."""
    high: Count = 0
    """20 or more."""


class UnitsBySize(Section):
    """How many units have each length."""

    small: Count = 0
    """Up to 100 lines."""
    medium: Count = 0
    """From 101 to 500 lines."""
    large: Count = 0
    """More than 500 lines."""


class RomeFactors(Section):
    """The factors of RL-TR-92-52. One that is not known yet counts as 1."""

    application: Annotated[Application, one_of(*get_args(Application))] | None = None
    development: Annotated[Development, one_of(*get_args(Development))] | None = None
    anomaly_management: Share | None = None
    """The share of "no" answers on the anomaly management checklist."""
    traceability: bool | None = None
    """Whether the requirements are traced to the design."""
    quality_review: bool | None = None
    """Whether the quality review was passed."""
    assembly_share: Share | None = None
    """The share of lines in assembly. Left out, it is measured, or follows from the language."""
    units_by_complexity: UnitsByComplexity | None = None
    """Left out, they are measured from the source."""
    units_by_size: UnitsBySize | None = None
    """Left out, they are measured from the source."""
    standards_review: Share | None = None
    """The share of units that fail the standards review."""

    @model_validator(mode="after")
    def _some_units(self) -> Self:
        for key in ("units_by_complexity", "units_by_size"):
            units = getattr(self, key)
            if units and not any(count for _, count in units):
                raise ConflictError("counts no units.", key)
        return self


class Rayleigh(Section):
    """The profile of faults found in reviews and tests. Times run from the start of the work."""

    delivery: Duration
    peak: Duration | None = None
    """When faults are found fastest. Left out, it is fitted to `found`."""
    faults: Annotated[float, Field(gt=0, le=1e9)] | None = None
    """All faults, found or not. Left out, it is fitted to `found`, or is Jones's potential."""
    found: Annotated[list[Count], Field(min_length=1, max_length=1000)] | None = None
    """The faults found in each period so far."""
    period: Duration | None = None
    """The length of each period of `found`."""

    @model_validator(mode="after")
    def _determined(self) -> Self:
        both_or_neither(self, "found", "period")
        if self.found and self.period:
            if self.faults:
                raise ConflictError("cannot stand beside found, to which it is fitted.", "faults")
            if not any(self.found):
                raise ConflictError("holds no fault, so no profile can be fitted.", "found")
            if len(self.found) * self.period > self.delivery * (1 + 1e-9):
                raise ConflictError(f"runs past delivery ({self.delivery.stated}).", "found")
        if self.delivery > _LATEST_DELIVERY * self.peak_time:
            raise ConflictError(
                f"is more than {_LATEST_DELIVERY} times the time to the peak, where the profile"
                " leaves no fault at all. Both count from the start of the work.",
                "delivery",
            )
        return self

    @property
    def peak_time(self) -> float:
        """In hours: as stated, or fitted."""
        if self.peak:
            return float(self.peak)
        if not (self.found and self.period):
            raise ValueError('needs "peak", or "found" to fit it to.')
        periods = fit_peak(self.found) if len(self.found) >= 3 else None
        if periods is None:
            raise ConflictError('does not show yet where the peak is. State "peak".', "found")
        return periods * self.period
