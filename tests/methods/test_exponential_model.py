import math
from dataclasses import replace

import numpy as np
import pytest
from classical import SYSTEM_3
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from benchmarks.schmidt_systems import SYSTEMS, history_of
from reportgen.methods.exponential_model.consequences import mttf_growth, sensitivity
from reportgen.methods.exponential_model.estimators import (
    by_least_squares,
    by_likelihood,
    by_moments,
)
from reportgen.methods.exponential_model.groups import data_points, gather
from reportgen.methods.exponential_model.likelihood import Likelihood
from reportgen.methods.exponential_model.release import release_indicator
from reportgen.methods.history import FailureHistory

POINTS = data_points(SYSTEM_3)
METHODS = (by_moments, by_least_squares, by_likelihood)
DROP = 1.6448536**2 / 2


def periods(lengths, counts):
    return data_points(FailureHistory.from_counts(np.cumsum(lengths), counts))


def test_working_days_are_those_of_table_2():
    assert [p.failures for p in POINTS] == [2, 10, 1, 2, 4, 3, 1, 1, 1, 1, 2, 1, 1, 3, 1, 1, 2, 1]
    assert (POINTS[8].end, POINTS[-1].end) == (14_260, 67_362)


@pytest.mark.parametrize("method", METHODS)
def test_the_methods_coincide_on_two_groups(method):
    found = method(gather(POINTS, 2))
    assert (found.total_errors, found.k) == approx((40.10997, 1.160264e-4), rel=1e-6)
    assert found.mttf / 3600 == approx(1.1347, abs=5e-5)


@pytest.mark.parametrize(
    ("method", "groups", "total", "k", "status"),
    [
        (by_least_squares, 3, 34.878, 25.490e-5, "impossible"),
        (by_least_squares, 6, 32.762, 23.928e-5, "impossible"),
        (by_least_squares, 18, 28.407, 56.589e-5, "impossible"),
        (by_moments, 6, 28.267, 19.606e-5, "impossible"),
        (by_likelihood, 18, 38.836, 7.2395e-5, "estimated"),
    ],
)
def test_system_3(method, groups, total, k, status):
    found = method(gather(POINTS, groups))
    assert (found.total_errors, found.k) == approx((total, k), rel=3e-5)
    assert found.status == status
    assert (found.mttf is None) == (status == "impossible")


@pytest.mark.parametrize(
    ("number", "total", "k", "by_day"),
    [(1, 151.6, 5.514e-5, 74.6), (2, 61.6, 3.909e-5, 42.9), (4, 54.9, 19.88e-5, 42.4)],
)
def test_the_other_systems_of_tables_3_and_4(reference_data, number, total, k, by_day):
    points = data_points(history_of(reference_data, SYSTEMS[number - 1]))
    found = by_moments(gather(points, 2))
    assert found.total_errors == approx(total, abs=0.05)
    assert found.k == approx(k, rel=3e-4)
    assert by_least_squares(points).total_errors == approx(by_day, abs=0.05)


def test_sensitivity():
    found = sensitivity(40.10997, 1.160264e-4, 38)
    changes = {change.change: change for change in found.changes}
    assert changes[0.1].by_total_errors == approx(-0.655, abs=5e-4)
    assert changes[0.1].by_k == approx(-1 / 11)
    assert changes[-0.1].by_total_errors is None
    assert found.leverage == approx(40.10997 / 2.10997)


def test_intervals_match_a_grid_search_of_the_likelihood():
    groups = gather(POINTS, 6)
    total, k = np.meshgrid(38 + np.geomspace(0.05, 20, 700), np.geomspace(2e-5, 3e-4, 700))
    means = [(g.failures, k * (total - g.corrected) * g.time) for g in groups]
    height = sum(count * np.log(mean) - mean for count, mean in means)
    inside = height >= height.max() - DROP
    likelihood = Likelihood(groups)
    for interval, values in (
        (likelihood.total_errors(0.9), total[inside] - 38),
        (likelihood.failure_rate(0.9), (k * (total - 38))[inside]),
    ):
        shift = 38 * (interval.lower > 38)
        limits = (interval.lower - shift, interval.upper - shift)
        assert limits == approx((values.min(), values.max()), rel=0.012)


def test_a_constant_rate_gives_no_estimate_and_only_a_lower_limit():
    points = periods([0.1] * 6, [4] * 6)
    assert {method(points).status for method in METHODS} == {"no-estimate"}
    total = Likelihood(points).total_errors(0.9)
    assert 24 < total.lower < total.estimate == total.upper == math.inf


def test_a_rising_rate_is_impossible():
    points = periods([10, 10], [3, 9])
    assert [m(points).status for m in METHODS] == ["impossible", "impossible", "no-estimate"]
    assert by_moments(points).impossible_because == "rate-rises"


def test_a_total_below_the_errors_found_is_impossible():
    # Rates of 10, 1 and 0.1 give totals of 11.1 and 12.1, whose mean is under the 12 found.
    found = by_moments(periods([1, 1, 10], [10, 1, 1]))
    assert (found.total_errors, found.impossible_because) == (
        approx(11.6111, 1e-4),
        "already-found",
    )


@pytest.mark.parametrize(
    ("counts", "closer"), [([25, 25, 25], "constant"), ([50, 25, 12], "exponential")]
)
def test_the_closer_course_of_correction(counts, closer):
    assert mttf_growth(100, 0.5, periods([1, 1, 1], counts)).closer == closer


def test_days_without_test_time_join_a_neighbour():
    history = replace(FailureHistory.from_times([0, 5, 5, 9], 20), days=(1, 2, 3, 4))
    assert [(p.end, p.failures) for p in data_points(history)] == [(5, 3), (9, 1)]


def test_empty_periods_go_to_the_next_and_the_last_are_left_out():
    found = periods([1, 1, 1, 1], [2, 0, 1, 0])
    assert [(p.time, p.failures) for p in found] == [(1, 2), (2, 1)]


def test_mttf_growth_follows_equations_11_and_13():
    # 10 errors an hour for 8 h, of 100.
    growth = mttf_growth(100, 0.5, periods([1] * 8, [10] * 8))
    assert (growth.constant.rate, growth.constant.time_to_double) == approx((10, 1))
    assert growth.constant.misfit == approx(0)
    alpha = math.log(5) / 8
    assert growth.exponential.time_to_double == approx(math.log(2) / alpha)
    curve = growth.constant.mttf
    assert curve.y == approx([1 / (50 * (1 - time / 10)) for time in curve.x])
    curve = growth.exponential.mttf
    assert curve.y == approx([math.exp(alpha * time) / 50 for time in curve.x])


def test_the_total_settles_where_the_model_is_right():
    waits = [1 / (100 - found) for found in range(1, 98)]
    release = release_indicator(data_points(FailureHistory.from_intervals(waits)), 0.9)
    assert (release.conclusion, release.overtaken) == ("settled", 0)
    assert {round(step.total_errors.estimate, 4) for step in release.steps} == {100}


def test_the_total_chases_the_count_where_the_easy_errors_go_first():
    waits = [1.3**found for found in range(12)]
    release = release_indicator(data_points(FailureHistory.from_intervals(waits)), 0.9)
    assert release.conclusion != "settled"
    assert release_indicator(periods([1] * 8, [3] * 8), 0.9).conclusion == "unbounded"


@given(
    st.lists(st.tuples(st.integers(1, 500), st.integers(1, 40)), min_size=2, max_size=12),
    st.sampled_from([1e-6, 3600.0]),
)
def test_estimates_do_not_depend_on_the_unit(rows, scale):
    lengths, counts = np.array(rows).T
    for method in METHODS:
        plain, scaled = method(periods(lengths, counts)), method(periods(lengths * scale, counts))
        assert plain.status == scaled.status
        if plain.mttf:
            assert scaled.mttf == approx(plain.mttf * scale, rel=1e-5)
    total = Likelihood(periods(lengths, counts)).total_errors(0.9)
    assert sum(counts) < total.lower <= total.estimate <= total.upper
