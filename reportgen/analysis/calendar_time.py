"""The calendar time chapter: when each component will reach its objective, and at what cost."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from reportgen.analysis.schedules import Planner, ReleaseCosts, Schedule, Span
from reportgen.methods.calendar_time import resources, to_objective
from reportgen.methods.calendar_time.costs import Prices
from reportgen.methods.calendar_time.dates import WorkingCalendar
from reportgen.methods.calendar_time.resources import Resource, Transition
from reportgen.methods.calendar_time.to_objective import FallToObjective
from reportgen.methods.growth.results import Curve, FittedModel, GrowthAnalysis
from reportgen.methods.interval import Interval
from reportgen.project.objectives import allowed_rate, objectives_of, requirement_named, strictest
from reportgen.project.schema import Project
from reportgen.project.sections.calendar_time import DAY_NAMES, CalendarTime
from reportgen.project.sections.failures import Failures
from reportgen.terms import CLEARED, SHORT, TimeKind, Verdict

Status = Literal["reached", "reached-by-estimate", "ahead", "not-in-sight", "disputed"]

# A smaller share of the working time would print as a saving of 0%.
LEAST_SAVING = 0.005


@dataclass(frozen=True)
class ScheduleObjective:
    """Failures per hour of `time_kind`, and per hour of test. `requirement` is None if stated."""

    requirement: str | None
    time_kind: TimeKind
    failure_intensity: float
    mttf: float
    in_test: float
    # The requirement's verdict, which counts evidence that a schedule does not.
    verdict: Verdict | None = None


@dataclass(frozen=True)
class WhatIf:
    """With one more of the resource `added`. `saved` is a share of the estimated working time."""

    added: str
    span: Span
    saved: float


@dataclass(frozen=True)
class CostResults:
    currency: str
    forecast: ReleaseCosts
    basic_model: ReleaseCosts | None


@dataclass(frozen=True)
class ComponentCalendar:
    """Test time is in hours of `time_kind`, and intensities are per such hour.

    `status` is by the forecast, whose schedule is the one to plan on. `basic_model` has the
    appendix's Fisher limits, and is None if that model has no fit. `what_if` is on the schedule
    that `what_if_basis` names. `paces` gives working hours for each hour of test, by intensity.

    `binding_transitions` are those at which the limit passes on, as a falling intensity meets them.
    `best_addition` names the resource of which one more would most shorten the forecast's schedule.
    """

    status: Status
    time_kind: TimeKind
    objective: ScheduleObjective
    start: datetime.date | None
    resources: dict[str, Resource]
    transitions: tuple[Transition, ...]
    limited_by: str
    paces: dict[str, Curve]
    forecast: Schedule
    basic_model: Schedule | None
    fisher_beta: Interval | None
    what_if_basis: Literal["forecast", "basic-model"] | None
    what_if: tuple[WhatIf, ...]
    costs: CostResults | None
    binding_transitions: tuple[Transition, ...]
    best_addition: str | None
    basic_model_more_hopeful: bool | None


@dataclass(frozen=True)
class CalendarTimeResults:
    """`without_objective` names the components for which the hardware leaves none that converts."""

    components: dict[str, ComponentCalendar]
    without_objective: tuple[str, ...] = ()


def analyse_calendar_time(
    project: Project, growth: Mapping[str, GrowthAnalysis], verdicts: Mapping[str, Verdict]
) -> CalendarTimeResults | None:
    components, unplanned = {}, []
    for name, component in project.components.items():
        section, failures = component.calendar_time, component.failures
        if not (section and failures):
            continue
        if objective := _objective(project, name, section, failures):
            objective = replace(objective, verdict=verdicts.get(objective.requirement or ""))
            plan = _analyse(section, failures, objective, growth[name])
            components[name] = _held_to_verdict(plan) if project.uses("objectives") else plan
        else:
            unplanned.append(name)
    return CalendarTimeResults(components, (*unplanned,)) if components or unplanned else None


def _held_to_verdict(plan: ComponentCalendar) -> ComponentCalendar:
    """A demonstration, or a higher confidence, can leave open what the forecast calls reached."""
    unshown = plan.objective.verdict not in (None, *CLEARED)
    short = plan.objective.verdict in SHORT
    if (plan.status == "reached" and unshown) or (plan.status == "reached-by-estimate" and short):
        return replace(plan, status="disputed")
    return plan


def _objective(
    project: Project, name: str, section: CalendarTime, failures: Failures
) -> ScheduleObjective | None:
    time = failures.time_base
    if stated := section.objective:
        rate = float(stated.failure_intensity or 1 / (stated.mttf or 1))
        return ScheduleObjective(
            None, time.reported_kind, rate, 1 / rate, rate * time.reported_hours
        )
    goal = strictest(objectives_of(project, name), time)
    if goal is None:
        return None
    rate = goal.rate
    if not project.uses("objectives"):
        rate = allowed_rate(project, requirement_named(project, goal.requirement))
    kind = goal.time_kind or time.reported_kind
    return ScheduleObjective(goal.requirement, kind, rate, 1 / rate, goal.in_test(time) or 0.0)


def _analyse(
    section: CalendarTime, failures: Failures, objective: ScheduleObjective, growth: GrowthAnalysis
) -> ComponentCalendar:
    hours, at_hand = failures.time_base.hours_per_unit, _resources(section)
    planner = Planner(at_hand, _calendar(section, failures))
    forecast = to_objective.by_forecast(growth.forecast, hours, objective.in_test)
    basic = None
    if beta := _fisher_beta(growth, hours):
        tested = growth.end_time * hours
        basic = to_objective.by_basic_model(growth.failures, tested, beta, objective.in_test)
    status = _status(forecast.test_time)
    varied = basic if status == "not-in-sight" else forecast
    what_if = _what_if(section, planner, varied) if varied and varied.estimate.beta else ()
    present, transitions = forecast.estimate.start, resources.transitions(at_hand)
    binding = (point for point in transitions if point.binds)
    return ComponentCalendar(
        status=status,
        time_kind=failures.time_kind,
        objective=objective,
        start=planner.calendar.start if planner.calendar else None,
        resources=at_hand,
        transitions=transitions,
        limited_by=resources.limiting(at_hand, present),
        paces=resources.pace_curves(at_hand, [present or objective.in_test, objective.in_test]),
        forecast=planner.schedule(forecast),
        basic_model=planner.schedule(basic) if basic else None,
        fisher_beta=beta,
        what_if_basis=("forecast" if varied is forecast else "basic-model") if what_if else None,
        what_if=what_if,
        costs=_costs(section, failures, planner, growth, forecast, basic, beta),
        binding_transitions=tuple(sorted(binding, key=lambda t: -(t.failure_intensity or 0))),
        best_addition=_best_addition(what_if) if varied is forecast else None,
        basic_model_more_hopeful=basic.test_time.estimate < forecast.test_time.estimate
        if basic
        else None,
    )


def _resources(section: CalendarTime, one_more: str | None = None) -> dict[str, Resource]:
    day = section.working_week.hours_per_day if section.working_week else 1.0
    return {
        name: Resource(
            (r.count + (name == one_more)) * r.utilisation * (r.hours_per_day or day) / day,
            float(r.per_test_hour or 0),
            float(r.per_failure or 0),
        )
        for name, r in section.resources.items()
    }


def _calendar(section: CalendarTime, failures: Failures) -> WorkingCalendar | None:
    week = section.working_week
    if week is None:
        return None
    weekdays = frozenset(map(DAY_NAMES.index, week.days))
    start, ended = section.start, failures.end_date
    if start is None and ended and ended < datetime.date.max:
        start = ended + datetime.timedelta(days=1)
    return WorkingCalendar(week.hours_per_day, weekdays, tuple(week.holidays), start)


def _fisher_beta(growth: GrowthAnalysis, hours: float) -> Interval | None:
    fit = growth.models["goel-okumoto"]
    if isinstance(fit, FittedModel) and fit.fisher:
        return fit.fisher.beta.scaled(1 / hours)
    return None


def _status(test_time: Interval) -> Status:
    if not test_time.estimate:
        return "reached-by-estimate" if test_time.upper else "reached"
    return "not-in-sight" if math.isinf(test_time.estimate) else "ahead"


def _what_if(
    section: CalendarTime, planner: Planner, varied: FallToObjective
) -> tuple[WhatIf, ...]:
    planned = varied.working_hours(planner.resources).estimate
    cases = []
    for name in section.resources:
        span = replace(planner, resources=_resources(section, name)).span(varied)
        cases.append(WhatIf(name, span, round(1 - span.working_hours.estimate / planned, 12) + 0.0))
    return tuple(cases)


def _best_addition(cases: Sequence[WhatIf]) -> str | None:
    best = max(cases, key=lambda case: case.saved, default=None)
    return best.added if best and best.saved >= LEAST_SAVING else None


def _costs(
    section: CalendarTime,
    failures: Failures,
    planner: Planner,
    growth: GrowthAnalysis,
    forecast: FallToObjective,
    basic: FallToObjective | None,
    beta: Interval | None,
) -> CostResults | None:
    costs, factor = section.costs, failures.time_base.hours_of("operating")
    if costs is None or factor is None:
        return None
    hourly = (costs.tester_hour, costs.debugger_hour, costs.machine_hour)
    prices = Prices(
        dict(zip(section.resources, hourly, strict=True)),
        costs.delay_per_day / planner.calendar.hours_per_day if planner.calendar else 0.0,
        costs.field_failure * costs.service_life / factor,
    )
    hours, by_model = failures.time_base.hours_per_unit, None
    if basic and beta:
        course = to_objective.basic_course(basic.estimate.start, beta.estimate)
        by_model = planner.costs(basic.estimate, course, prices, factor)
    course = to_objective.forecast_course(growth.forecast, hours)
    return CostResults(
        costs.currency, planner.costs(forecast.estimate, course, prices, factor), by_model
    )
