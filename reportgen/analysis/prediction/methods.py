"""Each prediction method applied to one component, up to the moment of delivery."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from reportgen.analysis.metrics import MeasuredComponent
from reportgen.analysis.prediction.rome_factors import RomeFactor, rome_factors
from reportgen.methods import rayleigh
from reportgen.methods.fielded import MONTH
from reportgen.methods.prediction import MusaPrediction, Spread, musa_prediction, pooled
from reportgen.project.prediction_needs import history_unit, setting
from reportgen.project.schema import Project
from reportgen.project.sections.coefficients import Coefficients
from reportgen.project.sections.prediction import Method
from reportgen.project.sections.prediction.inputs import PastProject, Rayleigh
from reportgen.project.sections.size import Sizes, convert
from reportgen.readers.quantities import SizeUnit
from reportgen.terms import TimeKind

_CURVE_POINTS = 61


@dataclass(frozen=True)
class Subject:
    """A component, with what the methods need to know of it."""

    project: Project
    name: str
    sizes: Sizes
    level: int | None
    measured: MeasuredComponent | None


@dataclass(frozen=True)
class HistoryWorking:
    """What the past projects give for this component's size. `rate` is per operating hour."""

    unit: SizeUnit
    past_sizes: tuple[float, ...]
    faults: Spread
    rate: Spread | None


@dataclass(frozen=True)
class JonesWorking:
    defect_potential: float


@dataclass(frozen=True)
class RomeWorking:
    factors: dict[str, RomeFactor]
    faults_per_ksloc: float
    inherent_faults: float


@dataclass(frozen=True)
class RayleighWorking:
    """Times are in calendar months from the start of the work; the curves are faults a month.

    `peak_beyond_counts` says that the peak was fitted to counts that stop short of it.
    """

    total_faults: float
    total_from: str
    peak: float
    peak_fitted: bool
    delivery: float
    share_found: float
    found: int
    period: float | None
    observed: tuple[float, ...]
    months: tuple[float, ...]
    profile: tuple[float, ...]
    delivered_before_peak: bool
    peak_beyond_counts: bool


Working = HistoryWorking | JonesWorking | RomeWorking | RayleighWorking | MusaPrediction


@dataclass(frozen=True)
class AtDelivery:
    """A method with no `rate` of its own leaves that to the Keene-Cole model."""

    faults: float
    working: Working | None = None
    rate: float | None = None
    time_kind: TimeKind = "operating"


def _keene(subject: Subject, coefficient: Coefficients) -> AtDelivery:
    assert subject.level
    density = coefficient("delivered_faults_per_ksloc", subject.level)
    return AtDelivery(subject.sizes["SLOC"] / 1000 * density)


def _defect_potential(subject: Subject, coefficient: Coefficients) -> float:
    assert subject.level
    per_point = coefficient("defects_per_function_point", subject.level)
    return subject.sizes["function points"] * per_point


def _jones(subject: Subject, coefficient: Coefficients) -> AtDelivery:
    assert subject.level
    potential = _defect_potential(subject, coefficient)
    escaping = 1 - coefficient("removal_efficiency", subject.level)
    return AtDelivery(potential * escaping, JonesWorking(potential))


def _rome(subject: Subject, coefficient: Coefficients) -> AtDelivery:
    factors = rome_factors(subject.project, subject.name, subject.measured)
    per_line = math.prod(factor.value for factor in factors.values())
    inherent = per_line * subject.sizes["SLOC"]
    working = RomeWorking(factors, 1000 * per_line, inherent)
    return AtDelivery(inherent / coefficient("growth_factor"), working)


def _musa(subject: Subject, coefficient: Coefficients) -> AtDelivery:
    start = musa_prediction(
        subject.sizes["SLOC"] / 1000 * coefficient("inherent_faults_per_ksloc"),
        subject.sizes["instructions"],
        setting(subject.project, subject.name, "processor_speed"),
        coefficient("fault_exposure_ratio"),
        coefficient("fault_reduction_factor"),
    )
    growth = coefficient("growth_factor")
    utilisation = setting(subject.project, subject.name, "utilisation")
    rate = start.initial_rate / growth * (utilisation or 1.0)
    time_kind: TimeKind = "operating" if utilisation else "execution"
    return AtDelivery(start.inherent_faults / growth, start, rate, time_kind)


def _rayleigh(subject: Subject, coefficient: Coefficients) -> AtDelivery:
    given: Rayleigh = setting(subject.project, subject.name, "rayleigh")
    peak, delivery = given.peak_time / MONTH, given.delivery / MONTH
    found, period = given.found or [], (given.period or 0.0) / MONTH
    if found:
        total, origin = sum(found) / rayleigh.share_found(len(found) * period, peak), "fitted"
    elif given.faults:
        total, origin = given.faults, "stated"
    else:
        total, origin = _defect_potential(subject, coefficient), "jones"
    end = max(1.25 * delivery, 2.5 * peak)
    months = tuple(end * step / (_CURVE_POINTS - 1) for step in range(_CURVE_POINTS))
    working = RayleighWorking(
        total_faults=total,
        total_from=origin,
        peak=peak,
        peak_fitted=given.peak is None,
        delivery=delivery,
        share_found=rayleigh.share_found(delivery, peak),
        found=sum(found),
        period=period or None,
        observed=tuple(count / period for count in found),
        months=months,
        profile=tuple(total * rayleigh.discovery_rate(month, peak) for month in months),
        delivered_before_peak=delivery < peak,
        peak_beyond_counts=given.peak is None and peak > period * len(found),
    )
    return AtDelivery(total * rayleigh.share_left(delivery, peak), working)


def _history(subject: Subject, coefficient: Coefficients) -> AtDelivery:
    unit = history_unit(subject.project, subject.name, subject.sizes)
    assert unit
    rows: tuple[PastProject, ...] = setting(subject.project, subject.name, "history").rows
    sizes = tuple(convert(row.size, row.language, coefficient, unit)[unit] for row in rows)
    faults = pooled([row.faults for row in rows], sizes).scaled(subject.sizes[unit])
    timed = [(row, size) for row, size in zip(rows, sizes, strict=True) if row.operating_time]
    rate = None
    if timed:
        exposures = [size * (row.operating_time or 0) for row, size in timed]
        failures = [row.failures or 0 for row, _ in timed]
        rate = pooled(failures, exposures).scaled(subject.sizes[unit])
    working = HistoryWorking(unit, sizes, faults, rate)
    return AtDelivery(faults.value, working, rate.value if rate else None)


METHODS: dict[Method, Callable[[Subject, Coefficients], AtDelivery]] = {
    "history": _history,
    "keene": _keene,
    "jones": _jones,
    "rl-tr-92-52": _rome,
    "rayleigh": _rayleigh,
    "musa": _musa,
}
