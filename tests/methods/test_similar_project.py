import math

import numpy as np
import pytest
from classical import SYSTEM_1, SYSTEM_2
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from reportgen.methods.history import FailureHistory
from reportgen.methods.interval import Interval
from reportgen.methods.similar_project.borrowing import borrow
from reportgen.methods.similar_project.shared_rate import RateComparison, RateEvidence

PRINTED = Interval(0.098076, 0.098076, 0.098076, 0.95)


def expected_counts(total, rate, weeks):
    counts = np.diff(np.round(-total * np.expm1(-rate * np.arange(weeks + 1))))
    return FailureHistory.from_counts(range(1, weeks + 1), counts)


def poisson_profile(history, rates):
    """The paper's equation 4 with equation 7, for each rate."""
    found = -np.expm1(-np.outer(rates, [0, *history.times]))
    return np.log(np.diff(found) / found[:, -1:]) @ history.counts


@pytest.mark.parametrize(
    ("week", "total"),
    [(15, 270.01), (19, 254.48), (20, 256.01), (21, 254.44), (27, 250.75), (28, 250.05)],
)
def test_system_2_with_the_printed_rate(week, total):
    found = borrow(SYSTEM_2.until(week).failures, week, PRINTED)
    assert found.total_failures.estimate == approx(total, abs=0.006)


def test_the_published_interval():
    found = borrow(234, 28, PRINTED).total_failures_as_published
    assert (found.lower, found.upper) == approx((218.01, 282.08), abs=0.006)


def test_an_exact_rate_gives_the_exact_poisson_limits():
    # Half the faults are found, and 10 events have 95% limits of 4.7954 and 18.3904.
    rate = math.log(2)
    found = borrow(10, 1, Interval(rate, rate, rate, 0.95))
    assert vars(found.total_failures) == approx(vars(Interval(20, 9.5908, 36.7807, 0.95)), rel=1e-4)
    assert found.failures_to_come.estimate == approx(10)
    assert found.failure_intensity.estimate == approx(10 * rate)


def test_an_uncertain_rate_widens_the_interval_and_an_unbounded_one_opens_it():
    exact = borrow(75, 5, PRINTED).total_failures
    wider = borrow(75, 5, Interval(0.098076, 0.08, 0.12, 0.95)).total_failures
    assert wider.lower < exact.lower < exact.upper < wider.upper < math.inf
    assert borrow(75, 5, Interval(0.098076, 0, 0.2, 0.95)).total_failures.upper == math.inf


def test_no_failure_still_bounds_the_total():
    found = borrow(0, 1000, PRINTED).total_failures
    assert (found.estimate, found.upper) == approx((0, -math.log(0.025)))


def test_each_system_has_its_own_rate():
    assert RateEvidence(SYSTEM_1).best[0] == approx(0.0980445, rel=1e-6)
    assert RateEvidence(SYSTEM_2).best[0] == approx(0.0972956, rel=1e-6)


def test_the_statistic_matches_a_grid_search():
    rates, own = np.linspace(0.01, 0.2, 4000), SYSTEM_2.until(15)
    first, second = poisson_profile(SYSTEM_1, rates), poisson_profile(own, rates)
    both = RateComparison(RateEvidence(own), RateEvidence(SYSTEM_1))
    assert both.statistic() == approx(
        2 * (first.max() + second.max() - (first + second).max()), abs=1e-4
    )
    given_rate = RateComparison(RateEvidence(own), 0.098)
    at_given = poisson_profile(own, [0.098])[0]
    assert given_rate.statistic() == approx(2 * (second.max() - at_given), abs=1e-4)


def test_the_dispersion_is_pearsons():
    history = FailureHistory.from_counts(range(1, 5), [30, 10, 10, 30])
    assert RateComparison(RateEvidence(history), 0.1).dispersion == approx(4 * 100 / 20 / 2)


@pytest.mark.parametrize(
    ("total", "rate", "conclusion", "weak"),
    [(900, 0.1, "tenable", False), (12, 0.1, "tenable", True), (900, 0.2, "rejected", True)],
)
def test_conclusions(total, rate, conclusion, weak):
    own, earlier = expected_counts(total, rate, 20), expected_counts(900, 0.1, 30)
    found = RateComparison(RateEvidence(own), RateEvidence(earlier)).result(0.9)
    assert (found.conclusion, found.weak) == (conclusion, weak)
    assert found.ratio.lower < rate / 0.1 < found.ratio.upper


@given(st.lists(st.integers(0, 60), min_size=2, max_size=10), st.booleans(), st.booleans())
def test_the_ratio_holds_one_unless_the_rate_is_rejected(numbers, as_times, rate_given):
    own = RateEvidence(
        FailureHistory.from_intervals(numbers * 3, 1)
        if as_times
        else FailureHistory.from_counts(range(1, len(numbers) + 2), [5, *numbers])
    )
    found = RateComparison(own, 0.1 if rate_given else RateEvidence(SYSTEM_1)).result(0.9)
    assert (found.ratio.lower <= 1 <= found.ratio.upper) == (found.conclusion == "tenable")
    assert 0 <= found.p_value <= 1


@pytest.mark.parametrize(("borrowed", "slower"), [(0.11, True), (0.09, False)])
def test_the_own_rate_is_slower_or_not(borrowed, slower):
    own = RateEvidence(expected_counts(900, 0.1, 20))
    assert RateComparison(own, borrowed).result(0.9).slower_than_borrowed is slower


@pytest.mark.parametrize(("mean", "overdispersed"), [(15, True), (17, False)])
def test_twice_the_variance_of_chance_is_overdispersed(mean, overdispersed):
    # Four cells, each 4 from the mean, on two degrees of freedom: 4 × 4² / mean / 2.
    history = FailureHistory.from_counts(range(1, 5), [mean + 4, mean - 4, mean - 4, mean + 4])
    assert RateComparison(RateEvidence(history), 0.1).result(0.9).overdispersed is overdispersed
