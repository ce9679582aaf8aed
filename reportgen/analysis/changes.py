"""What changed between two builds, from their stored results alone."""

import datetime
import math
from collections import Counter
from dataclasses import dataclass
from typing import Literal, get_args

from reportgen.analysis.change_causes import Cause, Causes
from reportgen.methods.fmea import UNRATED
from reportgen.methods.forecast_outcome import LEAST_COVERED, Fan, Outcome, judge_forecast
from reportgen.methods.interval import Interval
from reportgen.stored.baseline import (
    StoredComponent,
    StoredFmea,
    StoredMode,
    StoredResults,
)
from reportgen.stored.corrections import Correction, corrections_after
from reportgen.stored.differences import TOLERANCE
from reportgen.terms import CLEARED, Measure, Verdict
from reportgen.units import HOURS_IN


@dataclass(frozen=True)
class Earlier:
    """Which notebook the changes are counted from."""

    name: str
    number: str | None
    revision: str | None
    date: datetime.date | None
    milestone: str | None
    method_version: int


@dataclass(frozen=True)
class VerdictChange:
    """A verdict is None where the requirement did not exist. `restated`: it asks something else."""

    id: str
    was: Verdict | None
    now: Verdict | None
    restated: bool
    cause: Cause


@dataclass(frozen=True)
class Figure:
    """`interval` and `time_kind` are None where the figure has none. `per` names a run."""

    value: float
    interval: Interval | None = None
    time_kind: str | None = None
    per: str | None = None


Subject = Literal[
    "mttf", "failure_intensity", "reliability", "availability", "probability",
    "failures", "test-time", "present-mttf", "predicted-rate", "top-event",
]  # fmt: skip


@dataclass(frozen=True)
class EstimateChange:
    """`of` is a requirement, a component or a top event. Times are in hours."""

    subject: Subject
    of: str
    was: Figure | None
    now: Figure | None
    cause: Cause


@dataclass(frozen=True)
class RiskChange:
    """`was` and `now` are levels of risk, or severities where a mode has no likelihood.

    `calls_for_action`: the risk is now at a level that does, whether it is counted closed or not.
    """

    id: str
    change: Literal["new", "reopened", "changed", "closed", "removed"]
    item: str | None
    mode: str
    was: str | None
    now: str | None
    calls_for_action: bool
    cause: Cause = "data"


@dataclass(frozen=True)
class Changes:
    """`corrections` lie between the two methods, as far as this release knows them.

    `barely_covered` names the forecasts that cover too little of the test since to have held.
    """

    since: Earlier
    verdicts: tuple[VerdictChange, ...]
    estimates: tuple[EstimateChange, ...]
    forecasts: dict[str, Outcome]
    risks: tuple[RiskChange, ...]
    method_version: int
    corrections: tuple[Correction, ...]
    barely_covered: tuple[str, ...]

    @property
    def method_changed(self) -> bool:
        return self.method_version != self.since.method_version


def compare(old: StoredResults, new: StoredResults, same_inputs: bool = False) -> Changes:
    review = old.review
    outcomes = {
        name: _outcome(component, new.components[name])
        for name, component in old.components.items()
        if name in new.components
    }
    forecasts = {name: outcome for name, outcome in outcomes.items() if outcome}
    causes = Causes(old, new, same_inputs)
    earlier, later = sorted((old.method_version, new.method_version))
    return Changes(
        Earlier(
            old.name,
            review.number,
            review.revision,
            review.date,
            review.milestone,
            old.method_version,
        ),
        _verdicts(old, new, causes),
        _estimates(_figures(old), _figures(new), causes),
        forecasts,
        _risks(old.fmea, new.fmea, causes),
        new.method_version,
        tuple(each for each in corrections_after(earlier) if each.since <= later),
        tuple(name for name, each in forecasts.items() if (each.covered or 1) < LEAST_COVERED),
    )


def _verdicts(old: StoredResults, new: StoredResults, causes: Causes) -> tuple[VerdictChange, ...]:
    before, after = ({need.id: need for need in each.requirements} for each in (old, new))
    changes = []
    for id in after | before:
        was, now = before.get(id), after.get(id)
        restated = bool(was and now and was.demand != now.demand)
        first, last = was.verdict if was else None, now.verdict if now else None
        if restated or first != last:
            by_bound = "not-shown" in (first, last) and not {first, last}.isdisjoint(CLEARED)
            cause = causes.of_requirement(id, by_bound) if first != last else "data"
            changes.append(VerdictChange(id, first, last, restated, cause))
    return tuple(changes)


def _figures(results: StoredResults) -> dict[tuple[Subject, str], Figure]:
    figures: dict[tuple[Subject, str], Figure] = {
        (need.measure, need.id): Figure(
            math.inf if need.estimate is None else need.estimate, None, need.time_kind, need.per
        )
        for need in results.requirements
        if need.estimate is not None or (need.evidence and need.measure == "mttf")
    }
    for name, component in results.components.items():
        if component.failures and component.present:
            history, kind = (
                component.failures.history.restored().in_hours(),
                component.failures.time_kind,
            )
            present = component.present.in_operation or component.present.in_test
            figures["failures", name] = Figure(history.failures)
            figures["test-time", name] = Figure(history.end_time, time_kind=kind)
            mttf = present.mttf
            figures["present-mttf", name] = Figure(mttf.estimate, mttf, present.time_kind)
    for name, predicted in (results.prediction.components if results.prediction else {}).items():
        figures["predicted-rate", name] = Figure(predicted.rate, time_kind=predicted.time_kind)
    for tree in results.fault_trees.tops if results.fault_trees else ():
        if tree.probability is not None:
            figures["top-event", tree.top] = Figure(tree.probability)
    return figures


def _estimates(
    old: dict[tuple[Subject, str], Figure], new: dict[tuple[Subject, str], Figure], causes: Causes
) -> tuple[EstimateChange, ...]:
    def same(subject: Subject, was: Figure | None, now: Figure | None) -> bool:
        if was is None or now is None or was.time_kind != now.time_kind:
            return False
        # Near 1, what matters of a reliability is what it lacks.
        origin = 1.0 if subject == "reliability" else 0.0
        return math.isclose(was.value - origin, now.value - origin, rel_tol=TOLERANCE)

    def cause(subject: Subject, of: str) -> Cause:
        if subject == "present-mttf":
            return causes.of_growth(of)
        if subject in ("failures", "test-time"):
            return causes.of_history(of)
        if subject == "top-event":
            return causes.of_top_event(of)
        return causes.of_requirement(of) if subject in get_args(Measure) else causes.otherwise

    pairs = ((*key, old.get(key), new.get(key)) for key in new | old)
    return tuple(
        EstimateChange(subject, of, was, now, cause(subject, of))
        for subject, of, was, now in pairs
        if not same(subject, was, now)
    )


def _outcome(old: StoredComponent, new: StoredComponent) -> Outcome | None:
    if not (old.failures and old.growth and new.failures):
        return None
    if old.failures.time_kind != new.failures.time_kind:
        return Outcome("revised")
    band, hours = old.growth.forecast.cumulative_band, HOURS_IN[old.failures.history.unit]
    times, confidence = [t * hours for t in band.times], old.growth.forecast.failures.confidence
    fan = Fan(times, band.estimate, band.lower, band.upper, confidence)
    return judge_forecast(
        old.failures.history.restored().in_hours(), fan, new.failures.history.restored().in_hours()
    )


def identified(modes: list[StoredMode]) -> dict[tuple[object, ...], StoredMode]:
    """A row with no id of its own is numbered by its position, which moves, so its words count."""
    found: dict[tuple[object, ...], StoredMode] = {}
    seen: Counter[object] = Counter()
    for mode in modes:
        name = (mode.item, mode.mode) if mode.id.startswith("#") else mode.id
        seen[name] += 1
        found[name, seen[name]] = mode
    return found


def _level(mode: StoredMode | None, fmea: StoredFmea | None) -> str | None:
    """A team's own scales give no risk, so there all that ranks a mode is its level."""
    if mode is None or fmea is None or fmea.scheme.source != UNRATED:
        return mode.level if mode else None
    parts = {"severity": mode.severity, "likelihood": mode.likelihood}
    named = parts | {"RPN": mode.ratings and mode.ratings.rpn}
    return ", ".join(f"{name} {value}" for name, value in named.items() if value) or None


def _risks(
    old: StoredFmea | None, new: StoredFmea | None, causes: Causes
) -> tuple[RiskChange, ...]:
    before, after = (identified(each.modes if each else []) for each in (old, new))
    changes = []
    for key, mode in (before | after).items():
        was, now = before.get(key), after.get(key)
        levels = _level(was, old), _level(now, new)
        change: Literal["new", "reopened", "changed", "closed", "removed"]
        if was is None or now is None:
            change = "new" if was is None else "removed"
        elif was.open != now.open:
            change = "reopened" if now.open else "closed"
        elif (levels[0], was.severity) != (levels[1], now.severity):
            change = "changed"
        else:
            continue
        serious = bool(new and now and now.present_risk in new.scheme.needs_action)
        cause = causes.of_mode(regraded=bool(was and now and was.severity != now.severity))
        changes.append(RiskChange(mode.id, change, mode.item, mode.mode, *levels, serious, cause))
    order = ("new", "reopened", "changed", "closed", "removed")
    return tuple(sorted(changes, key=lambda risk: order.index(risk.change)))
