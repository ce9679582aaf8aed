"""The exponential model chapter: Schmidt's analysis of each component that asks for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from reportgen.analysis.size import SizeResult
from reportgen.methods.exponential_model import consequences, estimators
from reportgen.methods.exponential_model.consequences import MttfGrowth, Sensitivity
from reportgen.methods.exponential_model.estimators import Estimate
from reportgen.methods.exponential_model.groups import (
    Group,
    PointKind,
    data_points,
    gather,
    point_kind,
)
from reportgen.methods.exponential_model.likelihood import Likelihood
from reportgen.methods.exponential_model.release import ReleaseIndicator, release_indicator
from reportgen.methods.growth.results import FEWEST_FAILURES, Curve, GrowthAnalysis
from reportgen.methods.interval import Interval
from reportgen.project.schema import Project
from reportgen.project.sections.exponential_model import ExponentialModel
from reportgen.project.sections.failures import Failures
from reportgen.terms import TimeKind

CONFIDENCE = 0.9
USUAL_GROUPS = (2, 3, 6)
MOST_POINTS_KEPT = 100
# The model compares failure rates at different times.
FEWEST_POINTS = 2


@dataclass(frozen=True)
class Grouping:
    groups: int
    moments: Estimate
    least_squares: Estimate
    likelihood: Estimate


@dataclass(frozen=True)
class ExponentialFit:
    """Maximum likelihood on the first grouping, with intervals that take the model to be right.

    `errors_per_thousand` is E_T for each thousand of the unit of the component's size.
    E_T has no interval here: coarse groups bias it upward by more than an interval's width allows.
    """

    groups: int
    total_errors: float
    k: float
    errors_per_thousand: float | None
    mttf_in_test: Interval
    mttf_in_operation: Interval | None
    sensitivity: Sensitivity
    mttf_growth: MttfGrowth


@dataclass(frozen=True)
class Predicted:
    """An MTTF in operation. `error` is its estimate's distance from that observed, as a share."""

    mttf: Interval
    error: float
    held: bool


@dataclass(frozen=True)
class FieldComparison:
    observed_mttf: float
    exponential_model: Predicted | None
    forecast: Predicted | None


@dataclass(frozen=True)
class ComponentModel:
    """Times are hours of test of `time_kind`, and K is per such hour.

    `failure_free` is the test after the last failure, which the method leaves out. `rates` holds
    the failure rate (x) and E_c (y) of the data points, and `fitted_rates` those of the first
    grouping. `not_formed` lists the numbers of groups that exceed the data points. `too_few`
    says what is lacking where the status is "too-few-failures".
    """

    status: Literal["estimated", "no-growth", "too-few-failures"]
    time_kind: TimeKind
    corrected: int
    test_time: float
    failure_free: float
    point_kind: PointKind
    points: int
    rates: Curve
    fitted_rates: Curve
    groupings: tuple[Grouping, ...]
    not_formed: tuple[int, ...]
    fit: ExponentialFit | None
    release: ReleaseIndicator | None
    field: FieldComparison | None
    too_few: Literal["failures", "points"] | None


@dataclass(frozen=True)
class ExponentialModelResults:
    components: dict[str, ComponentModel]


def analyse_exponential_model(
    project: Project,
    sizes: Mapping[str, SizeResult],
    growth: Mapping[str, GrowthAnalysis],
) -> ExponentialModelResults | None:
    components = {
        name: _analyse(
            component.exponential_model,
            component.failures,
            sizes.get(name),
            growth[name],
        )
        for name, component in project.components.items()
        if component.exponential_model and component.failures
    }
    return ExponentialModelResults(components) if components else None


def _analyse(
    section: ExponentialModel,
    failures: Failures,
    size: SizeResult | None,
    growth: GrowthAnalysis,
) -> ComponentModel:
    history, hours = failures.history, failures.time_base.hours_per_unit
    points = data_points(history, hours)
    too_few = _too_few(history.failures, len(points))
    enough = too_few is None
    asked = section.groups or sorted({*USUAL_GROUPS, len(points)})
    formed = ([count for count in asked if count <= len(points)] or [2]) if enough else []
    gathered = [gather(points, count) for count in formed]
    groupings = tuple(map(_grouping, gathered))
    fit = _fit(groupings[0].likelihood, gathered[0], points, failures, size) if enough else None
    return ComponentModel(
        status="estimated" if fit else "no-growth" if enough else "too-few-failures",
        time_kind=failures.time_kind,
        corrected=history.failures,
        test_time=(history.end_time - history.failure_free) * hours,
        failure_free=history.failure_free * hours,
        point_kind=point_kind(history),
        points=len(points),
        rates=_rates(points),
        fitted_rates=_rates(gathered[0] if enough else ()),
        groupings=groupings,
        not_formed=tuple(count for count in section.groups or () if count > len(points)),
        fit=fit,
        release=release_indicator(points, CONFIDENCE) if enough else None,
        field=_compare(section.observed_mttf, fit, failures, growth)
        if section.observed_mttf
        else None,
        too_few=too_few,
    )


def _too_few(failures: int, points: int) -> Literal["failures", "points"] | None:
    # Points are to blame only if the failures could have given enough of them.
    if points < FEWEST_POINTS <= failures:
        return "points"
    return "failures" if failures < FEWEST_FAILURES else None


def _grouping(groups: Sequence[Group]) -> Grouping:
    methods = (estimators.by_moments, estimators.by_least_squares, estimators.by_likelihood)
    return Grouping(len(groups), *(method(groups) for method in methods))


def _rates(groups: Sequence[Group]) -> Curve:
    step = -(-len(groups) // MOST_POINTS_KEPT) or 1
    kept = groups[::-step][::-1]
    return Curve(tuple(g.failure_rate for g in kept), tuple(g.corrected for g in kept))


def _fit(
    estimate: Estimate,
    groups: Sequence[Group],
    points: Sequence[Group],
    failures: Failures,
    size: SizeResult | None,
) -> ExponentialFit | None:
    total, k = estimate.total_errors, estimate.k
    if total is None or k is None or estimate.mttf is None:
        return None
    mttf = Likelihood(groups).failure_rate(CONFIDENCE).inverted()
    factor = failures.time_base.hours_of("operating")
    return ExponentialFit(
        groups=len(groups),
        total_errors=total,
        k=k,
        errors_per_thousand=1000 * total / size.value if size and size.value else None,
        mttf_in_test=mttf,
        mttf_in_operation=mttf.scaled(factor) if factor else None,
        sensitivity=consequences.sensitivity(total, k, groups[-1].corrected),
        mttf_growth=consequences.mttf_growth(total, k, points),
    )


def _compare(
    observed: float, fit: ExponentialFit | None, failures: Failures, growth: GrowthAnalysis
) -> FieldComparison:
    def against(mttf: Interval) -> Predicted:
        return Predicted(mttf, mttf.estimate / observed - 1, mttf.lower <= observed <= mttf.upper)

    factor = failures.time_base.hours_of("operating")
    assert factor is not None
    forecast = growth.forecast.intensity.inverted().scaled(
        failures.time_base.hours_per_unit * factor
    )
    return FieldComparison(
        float(observed),
        against(fit.mttf_in_operation) if fit and fit.mttf_in_operation else None,
        against(forecast) if growth.failures else None,
    )
