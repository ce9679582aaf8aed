import datetime
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from reportgen.methods.calendar_time.costs import Prices, releases
from reportgen.methods.calendar_time.dates import WorkingCalendar
from reportgen.methods.calendar_time.resources import Fall, Resource, segments, transitions
from reportgen.methods.calendar_time.to_objective import basic_course, by_basic_model
from reportgen.methods.interval import Interval

EXAMPLE = {"I": Resource(300, 3, 2), "F": Resource(200, 1, 6.5), "C": Resource(250, 1.5, 2)}


def by_small_steps(resources, start, beta, time):
    """The times, intensities and working hours of A.27, summed over small steps."""
    times = (np.arange(20_000) + 0.5) * time / 20_000
    rates = start * np.exp(-beta * times)
    paces = [(r.per_test_hour + r.per_failure * rates) / r.available for r in resources.values()]
    return times, rates, np.max(paces, axis=0).cumsum() * time / 20_000


def test_the_appendix_transitions():
    found = {t.between: (t.failure_intensity, t.binds) for t in transitions(EXAMPLE)}
    assert found == {
        ("C", "I"): (approx(3.0), False),
        ("F", "I"): (approx(0.193548, abs=1e-6), True),
        ("F", "C"): (approx(0.040816, abs=1e-6), False),
    }


def test_table_a_10():
    assert [r.pace(0.02) for r in EXAMPLE.values()] == approx([3.04 / 300, 0.00565, 0.00616])


def test_the_appendix_example():
    first, second = segments(EXAMPLE, 1.006, 0.101, 0.003)
    assert (first.limited_by, second.limited_by) == ("F", "I")
    assert (first.working_hours, second.working_hours) == approx((11.549, 2.374), abs=6e-4)
    assert Fall.at_rate(1.006, 0.101, 0.003).working_hours(EXAMPLE) == approx(13.922, abs=6e-4)


def test_the_appendix_example_from_its_stated_parameters():
    start, end = (0.2 * math.exp(-0.001 * time) for time in (69, 184))
    (only,) = segments(EXAMPLE, start, end, 0.001)
    assert (start, end) == approx((0.18667, 0.16639), abs=6e-6)
    assert only.working_hours == approx(1.2852, abs=6e-5)
    assert (only.test_time, only.failures) == approx((115, (start - end) / 0.001))


@given(st.lists(st.tuples(*[st.integers(1, 4)] + [st.integers(0, 4)] * 2), min_size=3, max_size=3))
def test_segments_add_up_to_the_integral(rows):
    resources = {name: Resource(*row) for name, row in zip("IFC", rows, strict=True)}
    fall = Fall.at_rate(20, 0.05, 0.1)
    hours = by_small_steps(resources, 20, 0.1, fall.test_time)[2][-1]
    assert fall.working_hours(resources) == approx(hours, rel=1e-6)


def test_fisher_limits_substitute_each_end_of_beta():
    # The appendix's interval: 19 failures in 150, with β from 0.02115 to 0.05885.
    found = by_basic_model(19, 150, Interval(0.04, 0.02115, 0.05885, 0.95), 1e-4).test_time

    def wait(beta):
        return math.log(beta * 19 / (1 - math.exp(-beta * 150)) / 1e-4) / beta - 150

    assert (found.estimate, found.lower, found.upper) == approx(
        (wait(0.04), wait(0.05885), wait(0.02115))
    )


@pytest.mark.parametrize(("objective", "upper"), [(0.001, math.inf), (1.0, 0.0)])
def test_a_beta_that_may_be_zero_never_reaches_a_lower_intensity(objective, upper):
    found = by_basic_model(7, 445, Interval(7.4e-5, -0.004, 0.005, 0.9), objective)
    assert found.working_hours(EXAMPLE).upper == upper


@pytest.mark.parametrize("field", [1e3, 3e5, 1e7])
def test_the_cheapest_release_matches_a_search(field):
    prices = Prices({"I": 9, "F": 12, "C": 6}, 3000, field)
    times, rates, hours = by_small_steps(EXAMPLE, 1.0, 0.003, 3000)
    failures = (1 - rates) / 0.003
    total = (27 + 12 + 9) * times + (18 + 78 + 12) * failures + 3000 * hours + field * rates
    found = releases(1.0, basic_course(1.0, 0.003), EXAMPLE, prices)
    best = min(found, key=lambda release: release.total_cost)
    assert best.test_time == approx(times[total.argmin()], abs=0.3)
    assert best.total_cost == approx(min(total.min(), field), rel=1e-4)


@pytest.mark.parametrize(
    ("hours", "day"), [(0.1, 5), (8, 5), (8.1, 6), (32, 8), (33, 11), (0, None), (math.inf, None)]
)
def test_dates_pass_over_weekends_and_holidays(hours, day):
    # From Saturday 2 January 2027, with the Monday off.
    saturday, monday = datetime.date(2027, 1, 2), datetime.date(2027, 1, 4)
    calendar = WorkingCalendar(8, frozenset(range(5)), (monday,), saturday)
    assert calendar.date_after(hours) == (day and datetime.date(2027, 1, day))
