import math

import numpy as np
import pytest
from scipy import special

from reportgen.methods.demonstration import rate_from_runs, rate_from_time
from reportgen.methods.roll_up import UncertainRate, roll_up


def gamma(shape):
    return UncertainRate(shape, lambda p: special.gammaincinv(shape, p))


@pytest.mark.parametrize("confidence", [0.5, 0.9, 0.99])
def test_a_sum_of_gamma_rates_has_the_known_quantiles(confidence):
    total = roll_up([gamma(1), gamma(2.5), gamma(6)])
    assert total.estimate == 9.5
    assert total.bound(confidence) == pytest.approx(special.gammaincinv(9.5, confidence), rel=0.01)
    assert total.lower_bound(confidence) < special.gammaincinv(9.5, 1 - confidence)


def test_many_skewed_parts_keep_the_estimate_inside_the_interval():
    lognormal = UncertainRate(1.0, lambda p: np.exp(special.ndtri(p)))
    total = roll_up([lognormal] * 50).interval(0.9)
    assert total.lower == pytest.approx(50 * math.exp(-1.644854))
    assert total.lower < total.estimate < total.upper


def test_far_in_the_tail_the_limits_err_on_the_wide_side():
    total = roll_up([gamma(2), gamma(3)])
    exact = special.gammaincinv(5, [1e-6, 1 - 1e-6])
    assert total.lower_bound(1 - 1e-6) < exact[0]
    assert exact[1] < total.bound(1 - 1e-6) < 2 * exact[1]


def test_counted_failures_keep_their_own_lower_limits():
    total = roll_up([rate_from_time(100, 0), rate_from_time(100, 2)]).interval(0.9)
    assert total.lower == pytest.approx(special.gammaincinv(2, 0.05) / 100, rel=0.01)
    assert total.upper == pytest.approx(special.gammaincinv(4, 0.95) / 100, rel=0.01)


def test_scaling_and_a_known_part_move_every_figure():
    interval = rate_from_time(10, 0).scaled(0.5).shifted(1).interval(0.8)
    expected = (1, 1, 1 + math.log(10) / 20)
    assert (interval.estimate, interval.lower, interval.upper) == pytest.approx(expected)


def test_an_unbounded_part_gives_no_nan():
    assert roll_up([rate_from_runs(2, 2), gamma(1)]).bound(0.9) > 1e100


def test_the_same_parts_give_the_same_sum():
    levels = np.array([0.1, 0.9])
    first, second = (roll_up([gamma(1), gamma(2)]).quantiles(levels) for _ in range(2))
    assert first.tolist() == second.tolist()


def test_the_confidence_reached_inverts_the_bound():
    assert rate_from_time(100, 0).confidence_below(0.03) == pytest.approx(
        1 - math.exp(-3), abs=2e-6
    )


def test_far_in_the_tail_each_part_takes_its_share_of_the_risk():
    # With no failure in unit time the bound at 1 - α is -ln α, and here each of two gets α / 2.
    total = roll_up([rate_from_time(1.0, 0), rate_from_time(1.0, 0)])
    assert total.bound(1 - 1e-4) == pytest.approx(-2 * math.log(0.5e-4))
