import collections
import math

import numpy as np
import pytest

from reportgen.methods.sequential import SequentialPlan, Stop

MUSA = SequentialPlan(2, 0.1, 0.1)


def simulate(plan, intensity, tests, end=math.inf):
    gaps = np.random.default_rng(1).exponential(1 / intensity, (tests, 150))
    return [plan.follow([t for t in row if t <= end], end) for row in gaps.cumsum(1).tolist()]


def test_the_lines_of_musas_chart():
    lines = (MUSA.accept_at(0), MUSA.accept_at(16), MUSA.reject_at(16))
    assert lines == pytest.approx((2.1972, 13.2876, 8.8931), abs=5e-5)


@pytest.mark.parametrize(
    ("times", "end", "expected"),
    [
        ([], 2.19, ("continue", 0, 2.19)),
        ([], 3.0, ("accept", 0, 2.1972)),
        ([2.5, 2.6], 2.7, ("accept", 0, 2.1972)),
        ([1.0], 2.5, ("continue", 1, 2.5)),
        ([0.1, 0.2, 0.3, 0.5], 20, ("reject", 4, 0.5)),
        ([0.1, 0.2, 0.3, 0.6], 0.7, ("continue", 4, 0.7)),
    ],
)
def test_the_first_crossing_decides(times, end, expected):
    stop = MUSA.follow(times, end)
    assert (stop.decision, stop.failures, round(stop.time, 4)) == expected


@pytest.mark.parametrize("plan", [MUSA, SequentialPlan(3, 0.2, 0.05), SequentialPlan(50, 0.3, 0.3)])
def test_true_risks_and_lengths_agree_with_simulation(plan):
    for intensity in (1, plan.ratio):
        stops = simulate(plan, intensity, 3000)
        accepted = np.mean([stop.decision == "accept" for stop in stops])
        assert plan.acceptance(np.array(intensity)) == pytest.approx(accepted, abs=0.025)
        mean = np.mean([stop.time for stop in stops])
        assert plan.expected_time(intensity) == pytest.approx(mean, rel=0.05)


def test_true_risks_keep_walds_identity():
    # Acceptance never overshoots its line, so its chances stand in the line's exact ratio.
    at_design, at_limit = SequentialPlan(1.5, 0.2, 0.05).acceptance(np.array([1, 1.5]))
    assert at_limit / at_design == pytest.approx(0.05 / 0.8, rel=1e-9)


def test_the_bound_after_one_failure_counts_the_tests_that_had_stopped():
    first, second = MUSA.accept_at(0), MUSA.accept_at(1)
    bound = MUSA.rate(Stop("accept", 1, second), 0).bound(0.9)
    chance = math.exp(-bound * first) + bound * first * math.exp(-bound * second)
    assert chance == pytest.approx(0.1)
    assert bound > 3.8897 / second  # The chi-square bound, which ignores the stopping rule.


def test_with_no_failure_the_bound_is_the_ordinary_one():
    interval = MUSA.rate(Stop("continue", 0, 1.5), 0).interval(0.8)
    assert (interval.lower, interval.upper) == pytest.approx((0, math.log(10) / 1.5))


@pytest.mark.parametrize("intensity", [1.0, 1.4, 2.0])
def test_the_bound_keeps_its_confidence_under_optional_stopping(intensity):
    accepted = collections.Counter(
        stop for stop in simulate(MUSA, intensity, 3000) if stop.decision == "accept"
    )
    too_low = sum(n for stop, n in accepted.items() if MUSA.rate(stop, 0).bound(0.8) < intensity)
    assert 0.05 < too_low / 3000 < 0.2 + 0.015


def test_the_chance_of_acceptance_from_part_way_agrees_with_simulation():
    plan, stop = SequentialPlan(2.0, 0.1, 0.1), Stop("continue", 3, 1.5)
    gaps = np.random.default_rng(0).exponential(1 / 1.4, (4000, 200))
    ends = [plan.follow([0.5, 1.0, 1.4, *(1.5 + row.cumsum())], 1e9).decision for row in gaps]
    simulated = ends.count("accept") / len(ends)
    assert plan.acceptance_from(stop, np.array([1.4]))[0] == pytest.approx(simulated, abs=0.025)
