"""The similar project chapter: estimates with a borrowed detection rate, period by period."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from reportgen.analysis.growth import FailureRecord, PresentReliability, failure_record
from reportgen.methods.growth.fitting import fit_model
from reportgen.methods.growth.results import Curve, FittedModel, UnfittedModel
from reportgen.methods.history import FailureHistory
from reportgen.methods.interval import Interval
from reportgen.methods.similar_project.borrowing import Borrowed, borrow
from reportgen.methods.similar_project.shared_rate import RateComparison, RateEvidence, SharedRate
from reportgen.project.schema import Project
from reportgen.project.sections.failures import Failures
from reportgen.project.sections.similar_project import SimilarProject
from reportgen.terms import TimeKind
from reportgen.units import HOURS_IN

MOST_PERIODS = 52
STEPS_ON_TIMES = 8
CURVE_POINTS = 60


@dataclass(frozen=True)
class StandAlone:
    """The Goel-Okumoto model fitted to one history alone."""

    status: Literal["fitted", "no-maximum", "not-applicable"]
    total_failures: Interval | None = None
    detection_rate: Interval | None = None


@dataclass(frozen=True)
class Step:
    """What could be said at `time`. `p_value` is that of the test of the shared rate."""

    time: float
    failures: int
    total_failures: Interval
    total_failures_as_published: Interval
    alone: StandAlone
    p_value: float | None


@dataclass(frozen=True)
class Course:
    """Cumulative failures, as seen and as the model with the shared rate has them."""

    observed: Curve
    modelled: Curve | None


@dataclass(frozen=True)
class EarlierProject:
    """Its fit and its course are in its own test time."""

    failures: FailureRecord
    hours_per_unit: float
    fit: StandAlone
    course: Course


@dataclass(frozen=True)
class Estimates:
    """`rate` is b as it applies to this component. `shared_rate` is None with too few failures.

    `alone_within` is the paper's check: the stand-alone total lies in the published interval.
    `overtaken` holds the times of the steps whose upper limit later failures have passed.
    `mttf_within_forecast` says that the interval of the growth forecast holds this MTTF.
    """

    rate: Interval
    present: Borrowed
    mttf_in_test: Interval
    mttf_in_operation: Interval | None
    shared_rate: SharedRate | None
    alone_within: bool | None
    overtaken: tuple[float, ...]
    course: Course
    steps: tuple[Step, ...]
    mttf_within_forecast: bool


@dataclass(frozen=True)
class ComponentBorrowing:
    """Times are hours of test, and `hours_per_unit` is the length of the failure data's own unit.

    `estimates` is None if the earlier history yields no rate.
    """

    time_kind: TimeKind
    hours_per_unit: float
    earlier_time_kind: TimeKind
    time_factor: float | None
    earlier: EarlierProject | None
    estimates: Estimates | None


@dataclass(frozen=True)
class SimilarProjectResults:
    components: dict[str, ComponentBorrowing]


def analyse_similar_project(
    project: Project, present: Mapping[str, PresentReliability]
) -> SimilarProjectResults | None:
    components = {
        name: _analyse(section, component.failures, present[name].reported.mttf)
        for name, component in project.components.items()
        if (section := component.similar_project)
        and component.failures
        and (section.failures is None or section.failures.started)
    }
    return SimilarProjectResults(components) if components else None


def _analyse(section: SimilarProject, failures: Failures, forecast: Interval) -> ComponentBorrowing:
    factor, confidence = section.time_factor or 1.0, section.confidence
    earlier = estimates = None
    if section.failures:
        history = section.failures.history.in_hours()
        fit = _alone(history, confidence)
        rate = fit.detection_rate
        earlier = EarlierProject(
            failure_record(section.failures),
            section.failures.time_base.hours_per_unit,
            fit,
            _course(history, rate),
        )
        if rate:
            evidence = RateEvidence(history, 1 / factor)
            estimates = _estimates(failures, rate.scaled(factor), evidence, forecast)
    elif section.detection_rate:
        given = section.detection_rate * factor
        estimates = _estimates(failures, Interval(given, given, given, confidence), given, forecast)
    return ComponentBorrowing(
        failures.time_kind,
        failures.time_base.hours_per_unit,
        section.time_kind(failures),
        section.time_factor,
        earlier,
        estimates,
    )


def _estimates(
    failures: Failures, rate: Interval, earlier: RateEvidence | float, forecast: Interval
) -> Estimates:
    history, hours = failures.history.in_hours(), failures.time_base.hours_per_unit
    steps = tuple(
        _step(history.until(time * hours), rate, earlier) for time in _step_times(failures.history)
    )
    present = borrow(history.failures, history.end_time, rate)
    mttf, factor = present.failure_intensity.inverted(), failures.time_base.hours_of("operating")
    own, alone = RateEvidence(history), steps[-1].alone.total_failures
    published = present.total_failures_as_published
    in_operation = mttf.scaled(factor) if factor else None
    return Estimates(
        rate=rate,
        present=present,
        mttf_in_test=mttf,
        mttf_in_operation=in_operation,
        shared_rate=RateComparison(own, earlier).result(rate.confidence) if own.usable else None,
        alone_within=published.lower <= alone.estimate <= published.upper if alone else None,
        overtaken=tuple(s.time for s in steps if s.total_failures.upper < history.failures),
        course=_course(history, rate),
        steps=steps,
        mttf_within_forecast=forecast.lower <= (in_operation or mttf).estimate <= forecast.upper,
    )


def _step_times(history: FailureHistory) -> list[float]:
    """The ends of the periods, or round times, and always the end of the test."""
    if history.kind == "counts":
        every = math.ceil(len(history.times) / MOST_PERIODS)
        return [*history.times[every - 1 : -1 : every], history.end_time]
    # Seconds and minutes are printed as hours, so it is in hours that the steps are round.
    shown = min(HOURS_IN[history.unit or "h"], 1.0)
    wanted = history.end_time * shown / STEPS_ON_TIMES
    decade = 10.0 ** math.floor(math.log10(wanted))
    step = max(digit * decade for digit in (0.5, 1, 2, 5) if digit * decade <= wanted) / shown
    count = math.ceil(history.end_time / step - 0.25)
    return [*(step * number for number in range(1, count)), history.end_time]


def _step(known: FailureHistory, rate: Interval, earlier: RateEvidence | float) -> Step:
    borrowed, own = borrow(known.failures, known.end_time, rate), RateEvidence(known)
    return Step(
        time=known.end_time,
        failures=known.failures,
        total_failures=borrowed.total_failures,
        total_failures_as_published=borrowed.total_failures_as_published,
        alone=_alone(known, rate.confidence),
        p_value=RateComparison(own, earlier).p_value() if own.usable else None,
    )


def _alone(history: FailureHistory, confidence: float) -> StandAlone:
    fit: FittedModel | UnfittedModel = fit_model("goel-okumoto", history, confidence)
    if isinstance(fit, UnfittedModel):
        return StandAlone(fit.status)
    return StandAlone(fit.status, fit.total_failures_interval, fit.parameter_intervals["b"])


def _course(history: FailureHistory, rate: Interval | None) -> Course:
    times = np.array([0, *history.times, history.end_time])
    seen = np.array([0.0, *history.cumulative_counts, history.failures])
    observed = Curve.through(times, seen, most=100)
    if rate is None:
        return Course(observed, None)
    grid = np.linspace(0, history.end_time, CURVE_POINTS)
    found = -np.expm1(-rate.estimate * grid)
    return Course(observed, Curve.through(grid, history.failures * found / found[-1]))
