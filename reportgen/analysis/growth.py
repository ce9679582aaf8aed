"""The growth chapter: each component's failure history, fitted and put into hours."""

import math
from dataclasses import dataclass

from reportgen.methods.growth.results import GrowthAnalysis
from reportgen.methods.history import FailureHistory
from reportgen.methods.interval import Interval
from reportgen.project.schema import Project
from reportgen.project.sections.failures import Failures
from reportgen.readers.tables.reading import Reading
from reportgen.terms import TimeKind


@dataclass(frozen=True)
class FailureRecord:
    """The failure data as they were read."""

    time_kind: TimeKind
    compression: float | None
    reading: Reading
    history: FailureHistory


@dataclass(frozen=True)
class Reliability:
    """The probability of no failure in `over` hours, if nothing more is corrected."""

    over: float
    probability: Interval


@dataclass(frozen=True)
class Measures:
    """Present reliability in hours of one kind of time."""

    time_kind: TimeKind
    failure_intensity: Interval
    mttf: Interval
    reliability: tuple[Reliability, ...]


@dataclass(frozen=True)
class PresentReliability:
    """`future_intensity` is per hour of test, at the end of the forecast's horizon."""

    in_test: Measures
    in_operation: Measures | None
    future_intensity: Interval

    @property
    def reported(self) -> Measures:
        return self.in_operation or self.in_test


def failure_record(failures: Failures) -> FailureRecord:
    return FailureRecord(
        failures.time_kind, failures.compression, failures.reading, failures.history
    )


def present_reliability(project: Project, name: str, growth: GrowthAnalysis) -> PresentReliability:
    failures = project.components[name].failures
    assert failures is not None
    in_test = growth.forecast.intensity.scaled(1 / failures.time_base.hours_per_unit)
    in_operation = in_test.scaled(1 / failures.compression) if failures.compression else None
    spans = _spans_of_interest(project, name, in_operation or in_test)
    return PresentReliability(
        _measures(failures.time_kind, in_test, spans),
        None if in_operation is None else _measures("operating", in_operation, spans),
        growth.forecast.future_intensity.scaled(1 / failures.time_base.hours_per_unit),
    )


def _spans_of_interest(project: Project, name: str, intensity: Interval) -> list[float]:
    """The times that the project names, or else round ones below the MTTF."""
    named = [project.active_time(name)]
    named += [need.over for need in project.requirements if need.component in (None, name)]
    if spans := sorted({float(span) for span in named if span}):
        return spans
    decade = math.floor(-math.log10(intensity.estimate or intensity.upper))
    return [10.0 ** (decade - 1), 10.0**decade]


def _measures(time_kind: TimeKind, intensity: Interval, spans: list[float]) -> Measures:
    def reliability(span: float) -> Reliability:
        rates = (intensity.estimate, intensity.upper, intensity.lower)
        estimate, lower, upper = (math.exp(-rate * span) for rate in rates)
        return Reliability(span, Interval(estimate, lower, upper, intensity.confidence))

    return Measures(time_kind, intensity, intensity.inverted(), tuple(map(reliability, spans)))
