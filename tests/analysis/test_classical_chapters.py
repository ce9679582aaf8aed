"""Units, kinds of time and decisions in the three classical analyses."""

import datetime
import itertools
import math
import re

import pytest
from classical import RESOURCES, body, smooth_growth, steady
from pytest import approx

from projects import html_of, results_of, text_of, write_project
from reportgen.analysis.results import analyse_project
from reportgen.analysis.schedules import Planner
from reportgen.methods.calendar_time.costs import Prices
from reportgen.methods.calendar_time.resources import Fall, Resource
from reportgen.project.loading import load_project

WEEK = {"working_week": {"hours_per_day": "8 h"}}
COSTS = {
    "currency": "EUR",
    "tester_hour": 100,
    "delay_per_day": 800,
    "field_failure": 5000,
    "service_life": "20000 h",
}


def borrowed(folder, own, **section):
    results = results_of(folder, body(failures=own, similar_project=section))
    return results.similar_project.components["app"].estimates


def planned(folder, failures, requirements=(), **section):
    project = body(requirements, failures=failures, calendar_time=RESOURCES | section)
    return results_of(folder, project).calendar_time.components["app"]


@pytest.mark.parametrize(
    "section",
    [
        {"failures": smooth_growth(60, "min")},
        {"failures": smooth_growth(4 / 168, "week"), "time_factor": 4},
    ],
)
def test_a_history_borrowed_from_itself_in_another_unit(tmp_path, section):
    found = borrowed(tmp_path, smooth_growth(3600, "s"), **section)
    assert found.shared_rate.ratio.estimate == approx(1, rel=1e-5)
    alone = found.steps[-1].alone.total_failures.estimate
    assert found.present.total_failures.estimate == approx(alone, rel=1e-5)
    assert [step.time for step in found.steps] == approx(list(range(50, 601, 50)))


def test_a_weekly_rate_converts_through_the_stated_factor(tmp_path):
    # 40 h of test in a week, so that the 600 h are 15 weeks.
    keys = {"detection_rate": "0.1 per week", "time": "calendar", "time_factor": 168 / 40}
    found = borrowed(tmp_path, smooth_growth(compression=10), **keys)
    assert found.present.total_failures.estimate == approx(60 / (1 - math.exp(-1.5)))
    assert found.mttf_in_operation.estimate == approx(10 * 400 * (math.exp(1.5) - 1) / 60)


@pytest.mark.parametrize(("rate", "within"), [(0.0001, False), (0.0033, True), (0.01, False)])
def test_the_borrowed_mttf_is_set_against_the_forecast_in_the_same_time(tmp_path, rate, within):
    # (exp(600 b) − 1) / 60 b is 10 h, 32 h and 670 h of test. The data were made with the second.
    found = borrowed(tmp_path, smooth_growth(compression=10), detection_rate=f"{rate} /h")
    assert found.mttf_within_forecast is within


@pytest.mark.parametrize(("rate", "too_fast"), [(0.0033, False), (0.05, True)])
def test_a_rate_far_too_fast_is_overtaken_by_later_failures(tmp_path, rate, too_fast):
    # At 0.05 /h the 11 failures of the first 50 h are taken for 92% of all, and 60 come.
    found = borrowed(tmp_path, smooth_growth(), detection_rate=f"{rate} /h")
    assert (50 in found.overtaken, 600 in found.overtaken) == (too_fast, False)


def test_borrowed_times_and_rates_are_printed_in_the_unit_of_their_data(tmp_path):
    # The same failures in 600 days and in 600 weeks: b is 1/300 a week, and so 1/300 a day.
    section = {"failures": smooth_growth(unit="week"), "time_factor": 7}
    text = text_of(
        html_of(tmp_path, body(failures=smooth_growth(unit="day"), similar_project=section))
    )
    assert re.search(r"a detection rate of 0\.003\d+ per week", text)
    assert re.search(r"Here the rate is therefore 0\.003\d+ per day", text)
    assert "gives the estimates after 600 days of test" in text


def test_the_objective_is_the_most_demanding_that_converts(tmp_path):
    requirements = [
        {"id": "A", "mttf": "900 h"},
        {"id": "B", "component": "app", "reliability": 0.999, "over": "2 h"},
        {"id": "C", "mttf": "150 h", "time": "execution"},
        {"id": "D", "mttf": "90000 h", "time": "calendar"},
    ]
    objective = planned(tmp_path, smooth_growth(compression=10), requirements).objective
    assert (objective.requirement, objective.time_kind) == ("B", "operating")
    assert objective.in_test == approx(-math.log(0.999) / 2 * 10)


def test_a_plan_does_not_depend_on_the_unit(tmp_path):
    keys = WEEK | {"objective": {"mttf": "600 h"}, "costs": COSTS}
    hours = planned(tmp_path, smooth_growth(compression=10), **keys)
    seconds = planned(tmp_path, smooth_growth(3600, "s", compression=10), **keys)
    for route in ("forecast", "basic_model"):
        days = [vars(getattr(plan, route).span.working_days) for plan in (hours, seconds)]
        assert days[0] == approx(days[1], rel=1e-4)
        least = [getattr(p.costs, route).cheapest.release.total_cost for p in (hours, seconds)]
        assert least[0] == approx(least[1], rel=1e-4)
    now = hours.costs.forecast.now
    assert now.release.field_cost == approx(5000 * 20_000 / now.mttf)


def test_only_the_limiting_resource_saves_time(tmp_path):
    plan = planned(tmp_path, smooth_growth(), objective={"mttf": "60 h"})
    (segment,) = plan.forecast.segments
    assert segment.limited_by == "testers"
    assert segment.test_time == approx(plan.forecast.test_time.estimate)
    assert segment.working_hours == approx((3 * segment.test_time + 2 * segment.failures) / 2)
    tester, debugger, machine = plan.what_if
    # With a third tester the machine becomes the limit.
    assert tester.span.working_hours.estimate == approx(1.2 * segment.test_time + segment.failures)
    assert (debugger.saved, machine.saved) == (0, 0)


def test_a_machine_that_runs_all_day_counts_for_three_shifts(tmp_path):
    rig = RESOURCES["machines"] | {"hours_per_day": "24 h", "utilisation": "50%"}
    plan = planned(tmp_path, smooth_growth(), objective={"mttf": "60 h"}, machines=rig, **WEEK)
    assert plan.resources["machines"].available == 1.5
    assert plan.start is plan.forecast.span.dates.estimate is None


def test_the_start_follows_dated_data(tmp_path):
    dated = {"counts": [9, 6], "period": 9, "unit": "h", "dates": ["2026-05-01", "2026-05-08"]}
    plan = planned(tmp_path, dated, objective={"mttf": "60 h"}, **WEEK)
    assert plan.start == datetime.date(2026, 5, 9)


def test_a_component_whose_data_are_yet_to_come_is_left_out(tmp_path):
    text = body(
        failures=smooth_growth(),
        exponential_model={},
        similar_project={"detection_rate": "0.01 /h"},
        calendar_time=RESOURCES | {"objective": {"mttf": "60 h"}},
    )
    project = load_project(write_project(tmp_path, text)).project
    earlier = project.components["app"].model_copy(update={"failures": None})
    project = project.model_copy(update={"components": {"app": earlier}})
    results = analyse_project(project)
    assert results.exponential_model is results.similar_project is results.calendar_time is None


@pytest.mark.parametrize(("hours", "best"), [(1.004, None), (1.006, "debuggers")])
def test_an_addition_must_save_half_a_per_cent(tmp_path, hours, best):
    # A second debugger leaves the others' pace of 1, and so saves 0.4% or 0.6%.
    others = {"count": 1, "per_test_hour": "1 h"}
    debuggers = {"count": 1, "per_test_hour": f"{hours} h"}
    keys = {"testers": others, "debuggers": debuggers, "machines": others}
    plan = planned(tmp_path, smooth_growth(), objective={"mttf": "60 h"}, **keys)
    assert plan.best_addition == best


def test_the_limit_passes_on_from_the_highest_intensity_down(tmp_path):
    # The paces 16λ, 1.5 + λ and 1.55 cross at 0.1 and at 0.05.
    machines = {"count": 1, "per_test_hour": "1.55 h"}
    plan = planned(tmp_path, steady(3), objective={"mttf": "60 h"}, machines=machines)
    assert [(t.between, t.failure_intensity) for t in plan.binding_transitions] == [
        (("debuggers", "testers"), approx(0.1)),
        (("testers", "machines"), approx(0.05)),
    ]


@pytest.mark.parametrize(
    ("mttf", "status", "basis", "hopeful"),
    [
        ("1 h", "reached", None, False),
        ("25 h", "reached-by-estimate", None, False),
        ("60 h", "ahead", "forecast", True),
        ("1e9 h", "not-in-sight", "basic-model", True),
    ],
)
def test_the_plan_follows_the_distance_to_the_objective(tmp_path, mttf, status, basis, hopeful):
    # The MTTF is now 300 / 70 · e² = 32 h.
    plan = planned(tmp_path, smooth_growth(), objective={"mttf": mttf})
    assert (plan.status, plan.what_if_basis) == (status, basis)
    assert plan.basic_model_more_hopeful is hopeful
    assert plan.best_addition == ("testers" if status == "ahead" else None)


def costs_of(intensities, field):
    """Each step of the course takes 10 h, which cost 10, and the objective is an intensity of 3."""
    course = [Fall(start, end, 10) for start, end in itertools.pairwise(intensities)]
    planner = Planner({"testers": Resource(1, 1, 0)}, None)
    return planner.costs(Fall(8, 3, 15), course, Prices({"testers": 1}, 0, field), 2)


@pytest.mark.parametrize(
    ("intensities", "field", "conclusion", "meets", "falling"),
    [
        ([8], 100, "no-growth", False, False),
        ([8, 4, 2, 1], 1, "test-does-not-pay", False, False),
        ([8, 4, 2, 1], 3, "test-pays", False, False),
        ([8, 4, 2, 1], 100, "test-pays", True, True),
    ],
)
def test_whether_further_test_pays(intensities, field, conclusion, meets, falling):
    found = costs_of(intensities, field)
    assert found.conclusion == conclusion
    assert (found.meets_objective, found.still_falling) == (meets, falling)
    assert found.now.mttf == 2 / 8


@pytest.mark.parametrize(("field", "hours"), [(4.4, 12.87), (4.6, 20)])
def test_nearly_as_cheap_is_within_five_per_cent(field, hours):
    # The least totals are 27.3 (at 12.87 h) and 27.9. Those at 20 h are 28.8 and 29.2.
    assert costs_of([8, 4, 2, 1], field).nearly_as_cheap == approx((10, hours), abs=0.01)


@pytest.mark.parametrize(
    ("times", "too_few"),
    [
        ([1], "failures"),
        ([4, 4], "points"),
        ([1, 2, 4, 9], "failures"),
        ([4, 4, 4, 4, 4], "points"),
        ([1, 1, 1, 1, 9], None),
    ],
)
def test_the_exponential_model_needs_five_failures_at_two_times(tmp_path, times, too_few):
    project = body(failures={"times": times, "unit": "h"}, exponential_model={})
    model = results_of(tmp_path, project).exponential_model.components["app"]
    assert model.too_few == too_few
    assert model.status == ("too-few-failures" if too_few else "estimated")


@pytest.mark.parametrize(
    ("observed", "error", "held"), [(1, 99, False), (125, -0.2, True), (1000, -0.9, False)]
)
def test_the_exponential_model_against_the_field(tmp_path, observed, error, held):
    # The later group has 6 failures in 60 h of test, so 100 h in operation.
    failures = {"counts": [20, 6], "period": 3600, "unit": "min", "compression": 10}
    project = body(failures=failures, exponential_model={"observed_mttf": f"{observed} h"})
    found = results_of(tmp_path, project).exponential_model.components["app"].field
    assert (found.exponential_model.error, found.exponential_model.held) == (approx(error), held)
