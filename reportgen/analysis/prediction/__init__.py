"""The prediction chapter: every method that has its inputs, brought to one moment and one time."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from reportgen.analysis.metrics import MetricsResults
from reportgen.analysis.prediction.field_use import FieldFactors, field_factors, stable_share
from reportgen.analysis.prediction.methods import METHODS, Subject, Working
from reportgen.analysis.size import SizeResult
from reportgen.methods.fielded import MONTH
from reportgen.methods.interval import reciprocal
from reportgen.project.core.section import ConflictError
from reportgen.project.prediction_needs import (
    cmm_level,
    first_given,
    lacking,
    setting,
)
from reportgen.project.schema import Project
from reportgen.project.sections.coefficients import Coefficient
from reportgen.project.sections.prediction import Method
from reportgen.terms import TimeKind

_BY_LEVEL: tuple[Method, ...] = ("keene", "jones")
_TOP_LEVEL = 5
# The key by which a project asks for a method. Without it, the method's other needs are beside
# the point.
_ASKED_FOR_BY: dict[Method, str] = {
    "history": "prediction.history",
    "rayleigh": "prediction.rayleigh",
    "musa": "prediction.processor_speed",
}


@dataclass(frozen=True)
class MethodPrediction:
    """`faults` is at delivery. The rate is at the chapter's moment, with `share_left` of them.

    `own_rate` is false where the Keene-Cole model turned the faults into the rate.
    """

    faults: float
    rate: float
    mttf: float
    time_kind: TimeKind
    own_rate: bool
    share_left: float
    stabilised: bool
    working: Working | None
    coefficients: tuple[Coefficient, ...]


@dataclass(frozen=True)
class LevelUp:
    """One CMM method at the next level. `rate_ratio` is its rate there over its rate now."""

    method: str
    cmm_level: int
    prediction: MethodPrediction
    rate_ratio: float
    field_use: FieldFactors


@dataclass(frozen=True)
class ComponentPrediction:
    """By the method that counts. Rates are failures per hour of `time_kind` while it runs.

    `lowest` and `highest` are the spread of the comparable methods, not a confidence interval.
    `spread` is the one over the other. `most_favourable` says that the methods differ and the one
    that counts is the lowest.
    """

    method: str
    faults: float
    rate: float
    lowest: float
    highest: float
    time_kind: TimeKind
    spread: float = 1.0
    method_named: bool = False
    cmm_level: int | None = None
    methods: dict[str, MethodPrediction] = field(default_factory=dict)
    field_use: FieldFactors | None = None
    level_up: LevelUp | None = None
    methods_differ: bool = False
    most_favourable: bool = False
    rests_on_unchecked: bool = False


@dataclass(frozen=True)
class MethodNotRun:
    """The keys that would let a method run for these components, which have another prediction."""

    method: Method
    needs: tuple[str, ...]
    components: tuple[str, ...]


@dataclass(frozen=True)
class PredictionResults:
    """`lacking` has, for every component, the keys that each method that did not run needs.

    `ranked_by_rate` has the highest rate first, apart for each kind of time. `needs_for_first` has
    the keys that would give a prediction by CMM level to a component with a size and no prediction.
    """

    components: dict[str, ComponentPrediction]
    months_after_release: float = 0.0
    total_faults: float = 0.0
    lacking: dict[str, dict[Method, list[str]]] = field(default_factory=dict)
    replaced_coefficients: tuple[Coefficient, ...] = ()
    ranked_by_rate: dict[TimeKind, list[str]] = field(default_factory=dict)
    widest_spread_component: str | None = None
    methods_not_run: tuple[MethodNotRun, ...] = ()
    needs_for_first: dict[str, list[str]] = field(default_factory=dict)


def analyse_prediction(
    project: Project, sizes: Mapping[str, SizeResult], metrics: MetricsResults | None
) -> PredictionResults | None:
    own_keys = any(component.prediction for component in project.components.values())
    if not (project.prediction or own_keys or any(cmm_level(project, name) for name in sizes)):
        return None
    components, lacks = {}, {}
    for name in project.components:
        subject = Subject(
            project,
            name,
            sizes[name].by_unit() if name in sizes else {},
            cmm_level(project, name),
            metrics.components.get(name) if metrics else None,
        )
        needs = lacking(project, name, subject.sizes)
        lacks[name] = {method: keys for method, keys in needs.items() if keys}
        if runnable := [method for method, keys in needs.items() if not keys]:
            components[name] = _component(subject, runnable)
    differing = [name for name, found in components.items() if found.methods_differ]
    return PredictionResults(
        components=components,
        months_after_release=_months_after_release(project),
        total_faults=sum((found.faults for found in components.values()), 0.0),
        lacking=lacks,
        replaced_coefficients=project.coefficients().replaced,
        ranked_by_rate=_ranked_by_rate(components),
        widest_spread_component=max(differing, key=lambda n: components[n].spread, default=None),
        methods_not_run=_methods_not_run({name: lacks[name] for name in components}),
        needs_for_first={
            name: lacks[name]["jones" if size.function_points else "keene"]
            for name, size in sizes.items()
            if name not in components
        },
    )


def _ranked_by_rate(components: Mapping[str, ComponentPrediction]) -> dict[TimeKind, list[str]]:
    ranked: dict[TimeKind, list[str]] = {}
    for name in sorted(components, key=lambda name: -components[name].rate):
        ranked.setdefault(components[name].time_kind, []).append(name)
    return ranked


def _methods_not_run(lacks: Mapping[str, Mapping[Method, list[str]]]) -> tuple[MethodNotRun, ...]:
    """A method that was not asked for is named only if it ran nowhere."""
    groups: dict[tuple[Method, tuple[str, ...]], list[str]] = {}
    for method in METHODS:
        short = {name: tuple(keys[method]) for name, keys in lacks.items() if method in keys}
        for name, needs in short.items():
            if needs[0] != _ASKED_FOR_BY.get(method):
                groups.setdefault((method, needs), []).append(name)
            elif len(short) == len(lacks):
                groups.setdefault((method, needs[:1]), []).append(name)
    return tuple(MethodNotRun(*key, tuple(names)) for key, names in groups.items())


def _months_after_release(project: Project) -> float:
    return float(first_given("after_release", project.prediction) or 0) / MONTH


def _component(subject: Subject, runnable: list[Method]) -> ComponentPrediction:
    named = setting(subject.project, subject.name, "method")
    if named and named not in runnable:
        message = f"has no size, so {named} cannot predict it."
        raise ConflictError(message, "components", subject.name)
    use = field_factors(subject.project, subject.name, subject.level)
    methods: dict[str, MethodPrediction] = {m: _predict(subject, m, use) for m in runnable}
    method = named or runnable[0]
    counted = methods[method]
    rates = [other.rate for other in methods.values() if other.time_kind == counted.time_kind]
    by_level = next((m for m in (method, *runnable) if m in _BY_LEVEL), None)
    spread = max(rates) / min(rates)
    relied_on = counted.coefficients + (() if counted.own_rate else use.coefficients)
    return ComponentPrediction(
        method=method,
        faults=counted.faults,
        rate=counted.rate,
        lowest=min(rates),
        highest=max(rates),
        time_kind=counted.time_kind,
        spread=spread,
        method_named=named is not None,
        cmm_level=subject.level,
        methods=methods,
        field_use=use,
        level_up=_level_up(subject, by_level, methods[by_level]) if by_level else None,
        methods_differ=spread > 1,
        most_favourable=spread > 1 and counted.rate == min(rates),
        rests_on_unchecked=any(each.mark == "unchecked" for each in relied_on),
    )


def _predict(subject: Subject, method: Method, use: FieldFactors) -> MethodPrediction:
    coefficient = subject.project.coefficients()
    delivered = METHODS[method](subject, coefficient)
    model = use.model(delivered.faults)
    share = grown = 1.0
    if months := _months_after_release(subject.project):
        # A verdict rests on this rate, so growth is credited only as far as stabilisation.
        grown = model.share_left(months)
        share = max(grown, stable_share(subject.level, coefficient))
    rate = (model.rate() if delivered.rate is None else delivered.rate) * share
    return MethodPrediction(
        faults=delivered.faults,
        rate=rate,
        mttf=reciprocal(rate),
        time_kind=delivered.time_kind,
        own_rate=delivered.rate is not None,
        share_left=share,
        stabilised=share > grown * (1 + 1e-9),
        working=delivered.working,
        coefficients=coefficient.used,
    )


def _level_up(subject: Subject, method: Method, now: MethodPrediction) -> LevelUp | None:
    if subject.level is None or subject.level == _TOP_LEVEL:
        return None
    level = subject.level + 1
    use = field_factors(subject.project, subject.name, level)
    then = _predict(replace(subject, level=level), method, use)
    return LevelUp(method, level, then, then.rate / now.rate, use)
