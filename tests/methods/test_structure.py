"""Block diagrams, against the enumeration of their states and against closed forms."""

import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from pytest import approx

from reportgen.methods.blocks import Block, CommonCause
from reportgen.methods.combination import combine
from reportgen.methods.demonstration import rate_from_time
from reportgen.methods.structure import Downtime, FirstFailure, Outages, OverTime
from reportgen.project.sections.structure import Structure


def block_of(written, hardware=()):
    return Structure.model_validate(written).block(hardware)


def reliability(block, rates, hours=1.0):
    return math.exp(-OverTime.of(block, hours=hours).figure(rates) * hours)


def mttf(block, rates):
    return 1 / FirstFailure.of(block).figure(rates)


def works(lane, failed):
    if isinstance(lane, str):
        return lane not in failed
    return sum(works(each, failed) for each in lane.lanes) >= lane.needed


def subsets(names):
    return (set(s) for n in range(len(names) + 1) for s in itertools.combinations(names, n))


def chance_of(failed, up):
    return math.prod(1 - p if name in failed else p for name, p in up.items())


def exact_mttf(block, rates):
    """The mean time in each working state, times the chance of reaching it, in fractions."""
    reached, total = Counter({frozenset(): Fraction(1)}), Fraction(0)
    for failed in map(frozenset, subsets(block.items)):
        if works(block, failed):
            left = {n: Fraction(rates[n]) for n in block.items if n not in failed}
            total += (stay := reached[failed] / sum(left.values()))
            reached.update({failed | {name}: stay * rate for name, rate in left.items()})
    return float(total)


def random_block(rng, depth=3):
    lanes = tuple(
        random_block(rng, depth - 1) if depth and rng.random() < 0.4 else rng.choice("abcdef")
        for _ in range(rng.randint(2, 4))
    )
    return Block(rng.randint(1, len(lanes)), lanes)


def random_case(seed, decades=(-2, 0)):
    rng = random.Random(seed)
    block = random_block(rng)
    return block, {name: 10 ** rng.uniform(*decades) for name in block.items}


def test_the_worked_example_and_the_bridge():
    written = ["a", {"parallel": ["b", "c"]}, {"at_least": 2, "of": ["d", "e", "f"]}]
    ups = dict(zip("abcdef", (0.99, 0.95, 0.95, 0.97, 0.97, 0.97), strict=True))
    rates = {name: -math.log(up) for name, up in ups.items()}
    assert reliability(block_of(written), rates) == approx(0.984912, abs=5e-7)
    bridge = block_of({"parallel": [list(path) for path in ("12", "34", "154", "352")]})
    rates = {n: -math.log(up) for n, up in zip("12345", (0.9, 0.8, 0.7, 0.85, 0.6), strict=True)}
    assert reliability(bridge, rates) == approx(0.91918, abs=1e-12)


@pytest.mark.parametrize("seed", range(30))
def test_every_figure_agrees_with_the_enumeration_of_states(seed):
    block, rates = random_case(seed, (-2, 0) if seed % 2 else (-12, 1))
    down = [failed for failed in subsets(block.items) if not works(block, failed)]
    lost = {name: Fraction(-math.expm1(-rate * 0.3)) for name, rate in rates.items()}
    fails = sum(chance_of(failed, {n: 1 - q for n, q in lost.items()}) for failed in down)
    expected = -math.log1p(-fails) / 0.3
    assert OverTime.of(block, hours=0.3).figure(rates) == approx(expected, rel=1e-10, abs=0)
    assert mttf(block, rates) == approx(exact_mttf(block, rates), rel=1e-10)
    assert block.single_points == {name for name in block.items if {name} in down}
    assert block.is_series == (len(down) == 2 ** len(block.items) - 1)

    repairs = {name: 0.5 + index for index, name in enumerate(block.items)}
    up = {name: 1 / (1 + Fraction(rate * repairs[name])) for name, rate in rates.items()}
    unavailable = sum(chance_of(failed, up) for failed in down)
    outages = sum(
        chance_of(failed, up) * rates[name]
        for failed in subsets(block.items)
        for name in block.items
        if failed not in down and failed | {name} in down
    )
    model = Downtime.repaired(block, repairs, {}, 1.0)
    assert model.figure(rates) == approx(-math.log1p(-unavailable), rel=1e-9, abs=0)
    assert Outages.repaired(block, repairs, {}, 1.0).figure(rates) == approx(
        outages / (1 - unavailable), rel=1e-5, abs=0
    )


@pytest.mark.parametrize(("needed", "of"), [(1, 2), (2, 3), (1, 200), (100, 200), (199, 200)])
def test_the_mttf_of_k_of_n_is_a_harmonic_sum(needed, of):
    block = Block(needed, tuple(map(str, range(of))))
    expected = sum(1e7 / alive for alive in range(needed, of + 1))
    assert mttf(block, dict.fromkeys(block.items, 1e-7)) == approx(expected, rel=1e-10)
    drawn = FirstFailure.of(block).figures({n: np.array([1e-7, 5.0]) for n in block.items}, True)
    assert 1 / drawn == approx([expected, expected / 5e7], rel=1e-4)


def test_an_item_without_a_rate_never_fails_and_one_without_end_fails_at_once():
    pair = block_of({"parallel": ["a", "b"]})
    assert FirstFailure.of(pair).figure({"a": 1.0}) == 0
    assert FirstFailure.of(pair).influence({"a": 1.0, "b": 0.0}) == {"a": 0, "b": 0}
    assert mttf(pair, {"a": 0.25, "b": math.inf}) == approx(4)
    assert reliability(pair, {"a": 0.25, "b": math.inf}) == approx(math.exp(-0.25))


def test_a_common_cause_takes_its_rate_from_the_lane_that_fails_least():
    written = {"parallel": [["a", "s"], ["b", "s"]], "common_cause": "10%"}
    block, rates = block_of(written), {"a": 0.2, "b": 0.5, "s": 0.03}
    own_a, own_b, both = 0.18, 0.48, 0.02 + 0.03
    either = 1 - math.expm1(-own_a) * math.expm1(-own_b)
    assert reliability(block, rates) == approx(math.exp(-both) * either)
    expected = 1 / (own_a + both) + 1 / (own_b + both) - 1 / (own_a + own_b + both)
    assert mttf(block, rates) == approx(expected)


def test_software_on_two_lanes_of_three_has_a_cause_in_common_with_the_third():
    lanes = [["a", "s"], ["b", "s"], ["c", "t"]]
    block = block_of({"parallel": lanes, "common_cause": {"software": "10%"}}, hardware="abc")
    expected = math.exp(-0.02) * (1 - math.expm1(-0.18) ** 2)
    assert reliability(block, {"s": 0.2, "t": 0.2}) == approx(expected)
    whole = block_of({"parallel": lanes, "common_cause": "10%"})
    assert reliability(whole, {"s": 0.2, "t": 0.2}) == approx(expected)


def test_nested_causes_each_take_their_share():
    pairs = [{"parallel": list(names), "common_cause": "10%"} for names in ("ab", "cd")]
    block = block_of({"parallel": pairs, "common_cause": "5%"})
    pair_fails = 1 - math.exp(-0.1) * (1 - math.expm1(-0.9 * 0.95) ** 2)
    expected = math.exp(-0.05 * 2) * (1 - pair_fails**2)
    assert reliability(block, dict.fromkeys("abcd", 1.0)) == approx(expected)


def test_a_block_that_stands_twice_has_one_cause_and_namesakes_keep_their_own():
    def pair(names, beta):
        return {"name": "pair", "parallel": list(names), "common_cause": beta}

    def alone(beta):
        return math.exp(-beta) * (1 - math.expm1(beta - 1) ** 2)

    rates = dict.fromkeys("abcd", 1.0)
    twice = block_of([pair("ab", "10%"), pair("ba", "10%"), {"parallel": ["a", "b"]}])
    assert reliability(twice, rates) == approx(alone(0.1))
    namesakes = block_of([pair("ab", "30%"), pair("cd", "1%")])
    assert reliability(namesakes, rates) == approx(alone(0.3) * alone(0.01))


def test_each_unit_of_an_item_is_repaired_by_itself():
    model = Downtime.repaired(Block.series("disks"), {"disks": 10.0}, {"disks": 4}, 10.0)
    assert math.exp(-model.figure({"disks": 4 / 90})) == approx(0.9**4)


def test_a_common_cause_is_down_for_the_slowest_lanes_repair():
    block = block_of({"parallel": ["a", "b"], "common_cause": "20%"})
    model = Downtime.repaired(block, {"a": 1.0, "b": 5.0}, {}, 5.0)
    expected = (1 - (0.08 / 1.08) * (0.4 / 1.4)) / (1 + 0.02 * 5)
    assert math.exp(-model.figure({"a": 0.1, "b": 0.1})) == approx(expected)


@pytest.mark.parametrize("seed", range(6))
def test_influence_is_the_value_times_the_slope(seed):
    block, rates = random_case(seed)
    cause = CommonCause("cause", 0.1, tuple((name,) for name in block.items[:2]))
    block = Block(block.needed, block.lanes, None, (cause,))
    repaired = Downtime.repaired(block, dict.fromkeys(rates, 2.0), {"a": 3}, 2.0)
    for model in (OverTime.of(block, hours=2.0), FirstFailure.of(block), repaired):
        up, down = (
            model.each_changed(rates, {n: r * times for n, r in rates.items()})
            for times in (1.0001, 0.9999)
        )
        expected = np.maximum(up - down, 0) / 0.0002
        assert [*model.influence(rates).values()] == approx(expected, abs=1e-4 * expected.sum())


def test_equal_lanes_share_the_influence_of_their_common_cause():
    block = block_of({"parallel": list("abcde"), "common_cause": "10%"})
    found = OverTime.of(block, hours=1.0).influence(dict.fromkeys("abcde", 1e-4))
    assert found == approx(dict.fromkeys("abcde", 1e-5 / 5))


def test_a_lane_of_other_items_gives_no_credit():
    block = block_of({"at_least": 2, "of": ["h", "s", "t"], "common_cause": "50%"})
    assert reliability(block.of_only("st"), {"s": 1.0, "t": 2.0}) == approx(math.exp(-3))
    assert block.of_only("x") is None
    lanes = block_of({"parallel": [["a", "s"], ["b", "t"]], "common_cause": "10%"}).of_only("st")
    expected = math.exp(-0.1) * (1 - math.expm1(-0.9) ** 2)
    assert reliability(lanes, {"s": 1.0, "t": 1.0}) == approx(expected)


def test_copies_make_each_lane_independent():
    block = block_of(["p", {"parallel": [["a", "s", "s"], ["b", "s"]]}])
    copied, behind = block.with_copies({"s", "p"})
    rates = {"p": 0.1, "a": 0.2, "b": 0.3, "s": 0.4}
    expected = math.exp(-0.1) * (1 - math.expm1(-0.6) * math.expm1(-0.7))
    assert reliability(copied, {n: rates[item] for n, item in behind.items()}) == approx(expected)


@pytest.mark.parametrize(("lanes", "beta", "hours"), [(6, "10%", 10.0), (4, "0", None)])
def test_the_luckiest_lane_does_not_set_the_bound(monkeypatch, lanes, beta, hours):
    monkeypatch.setattr("reportgen.methods.combination.USUAL_DRAWS", 1000)
    block = block_of({"parallel": [*"abcdef"[:lanes]], "common_cause": beta})
    model = OverTime.of(block, hours=hours) if hours else FirstFailure.of(block)
    truth, held = model.figure(dict.fromkeys(block.items, 1e-3)), 0
    for counts in np.random.default_rng(0).poisson(5, (100, lanes)).tolist():
        seen = {n: rate_from_time(5000, k) for n, k in zip(block.items, counts, strict=True)}
        held += combine(model, seen, {}).bound(0.9) >= truth
    assert held >= 88
