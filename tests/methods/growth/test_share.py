import numpy as np
import pytest
from scipy import stats

from reportgen.methods.growth.forecast import make_forecast
from reportgen.methods.growth.share import find_steadiness, rate_of_class, share_of
from reportgen.methods.history import FailureHistory

HISTORY = FailureHistory.from_times(np.arange(1, 81) ** 1.8, 2800)
FORECAST = make_forecast(HISTORY, 100, 0.9)


def marked(places):
    return tuple(int(n in places) for n in range(80))


def found(places):
    return rate_of_class(HISTORY, marked(places), FORECAST)


def test_the_share_has_exact_binomial_limits():
    share, peer = share_of(3, 40).share, stats.binomtest(3, 40).proportion_ci(0.9)
    assert (share.lower, share.upper) == pytest.approx(peer)


def test_a_few_failures_take_the_forecast_times_their_share():
    random = np.random.default_rng(1)
    draws = FORECAST.intensity_quantile(random.random(200_000)) * random.beta(5, 76, 200_000)
    own = found(range(10, 80, 20))
    assert (own.basis, own.failures) == ("share", 4)
    assert own.rate.estimate == pytest.approx(FORECAST.intensity.estimate * 4 / 80)
    assert own.rate.bound(0.9) == pytest.approx(np.quantile(draws, 0.9), rel=0.01)


def test_all_of_the_failures_give_the_plain_forecast_and_none_an_estimate_of_zero():
    assert found(range(80)).rate.bound(0.9) == FORECAST.intensity_quantile(0.9)
    none = found(()).rate
    assert none.estimate == none.lower_bound(0.9) == 0 < none.bound(0.9)


def test_a_test_with_no_trend_to_read_gives_the_chi_square_bound():
    history = FailureHistory.from_times([10, 40, 70], 100)
    own = rate_of_class(history, (0, 1, 0), make_forecast(history, 10, 0.9))
    assert own.rate.bound(0.9) == pytest.approx(stats.chi2.ppf(0.9, 4) / 200)


def test_many_failures_have_their_own_trend():
    own = found(range(1, 80, 2))
    alone = make_forecast(FailureHistory.from_times(HISTORY.times[1::2], 2800), 100, 0.9)
    assert (own.basis, own.rate.estimate) == ("own-history", alone.intensity.estimate)
    assert own.rate.bound(0.9) >= alone.intensity_quantile(0.9)


def test_the_rank_test_is_wilcoxons_with_ties():
    history, own = FailureHistory.from_counts([1, 2, 3, 4], [9, 7, 5, 6]), (1, 1, 2, 3)
    ranks = (np.repeat(range(4), n) for n in (own, np.subtract(history.counts, own)))
    peer = stats.mannwhitneyu(*ranks, False, "greater", method="asymptotic")
    assert find_steadiness(history, own).p_value == pytest.approx(peer.pvalue)


@pytest.mark.parametrize(
    ("places", "conclusion"),
    [
        ((1, 4, 9, 12, 20), "falling"),
        ((5, 25, 40, 55, 75), "steady"),
        ((50, 58, 61, 66, 72), "rising"),
        ((2, 8, 14, 20, 30, 76, 77, 78, 79), "rising"),
        ((79,), "too-few-failures"),
    ],
)
def test_steadiness(places, conclusion):
    assert find_steadiness(HISTORY, marked(places)).conclusion == conclusion


def test_a_rising_share_is_taken_as_it_is_of_late():
    late, even = found((72, 74, 77, 79)), found(range(10, 80, 20))
    assert late.basis == "recent-share"
    assert late.rate.estimate == pytest.approx(FORECAST.intensity.estimate * 4 / 10)
    assert late.rate.bound(0.9) > 4 * even.rate.bound(0.9)


def test_the_recent_share_is_the_highest_that_stands_out():
    recent = find_steadiness(HISTORY, marked((*range(41, 70, 3), 75, 77, 78, 79))).recent
    assert (recent.failures, recent.among) == (4, 5)


def test_regrading_does_not_lower_the_bound_where_the_own_trend_takes_over():
    bounds = [found(range(count)).rate.bound(0.9) for count in (0, 1, 18, 19, 20, 21)]
    assert bounds == sorted(bounds)


def test_the_later_half_is_a_floor_under_a_rise_that_the_test_misses():
    later, even = found((3, 9, 42, 48, 54, 60, 66)), found((3, 9, 30, 36, 54, 60, 66))
    assert later.basis == even.basis == "share"
    assert later.rate.bound(0.9) > 1.2 * even.rate.bound(0.9)
