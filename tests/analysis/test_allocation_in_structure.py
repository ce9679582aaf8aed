"""Allocation where the rates do not simply add up, against closed forms."""

import math

import pytest
from pytest import approx

from projects import html_of, refusal_of, results_of, text_of

LANES = """
mission: {duration: 10 h}
requirements: [{id: R, reliability: 0.99}]
hardware: {left: 0.002 /h, right: 0.002 /h}
components: {a: {allocation: {criticality: 1}}, b: {allocation: {criticality: 3}}}
structure: {parallel: [[left, a], [right, b]]}
allocation: {method: criticality, reserve: 20%}
"""
BOUGHT = """
requirements: [{id: R, mttf: 100 h}]
components:
  kernel: {failure_rate: 0.002 /h}
  a: {allocation: {criticality: 1}}
  b: {allocation: {criticality: 3}}
allocation: criticality
"""
SERVICE = """
requirements: [{id: A, availability: 0.99}]
hardware: {server: {mttf: 1000 h, repair_time: 4 h}}
components: {a: {repair_time: 30 min}}
allocation: {requirement: A}
"""


def test_two_lanes_of_different_software_get_more_than_one_program_on_both(tmp_path):
    start = "requirements: [{id: R, mttf: 1500 h}]\nallocation: equal\n"
    diverse = "components: {a: {}, b: {}}\nstructure: {parallel: [a, b]}"
    found = results_of(tmp_path, start + diverse).allocation
    assert [each.mttf for each in found.components.values()] == approx([1000, 1000])
    same = """components: {a: {}}\nhardware: {x: 1e-9 /h, y: 1e-9 /h}
structure: {parallel: [[x, a], [y, a]]}"""
    assert results_of(tmp_path, start + same).allocation.components["a"].mttf == approx(1500)


def test_every_method_brings_the_system_to_the_objective_less_the_reserve(tmp_path):
    found = results_of(tmp_path, LANES).allocation
    a, b = found.components.values()
    assert (b.rate / a.rate, found.software_rate) == approx((3, a.rate + b.rate))
    for method in ("criticality", "equal"):
        lost = math.prod(-math.expm1(-10 * (0.002 + c.by_method[method])) for c in (a, b))
        assert 1 - lost == approx(0.99**0.8, rel=1e-10)
    assert (found.software.share + found.hardware.share, found.add_up) == (approx(0.8), False)
    assert a.share / found.hardware_items["left"].share == approx(a.rate / 0.002)
    text = text_of(html_of(tmp_path, LANES))
    assert "take credit for the redundancy" in text and "no credit is taken for red" not in text


def test_agree_counts_the_failures_that_matter_through_the_structure(tmp_path):
    body = LANES.replace("criticality: 1", "modules: 1, importance: 50%")
    body = body.replace("criticality: 3", "modules: 2").replace("criticality", "agree")
    found = results_of(tmp_path, body).allocation
    a, b = (each.rate for each in found.components.values())
    assert a == approx(b)
    assert 1 - math.expm1(-0.02 - 5 * a) * math.expm1(-0.02 - 10 * b) == approx(0.99**0.8)
    assert found.unweighted_total == approx(-math.log(1 - math.expm1(-0.02 - 10 * a) ** 2) / 10)


def test_bought_software_keeps_its_rate_and_comes_off_the_top(tmp_path):
    found = results_of(tmp_path, BOUGHT).allocation
    assert [each.rate for each in found.components.values()] == approx([0.002, 0.002, 0.006])
    assert (found.bought.share, found.software.share) == approx((0.2, 0.8))
    assert (found.components["kernel"].weight, found.lowest_rate_component) == (None, "a")
    assert "bought software takes 20%" in text_of(html_of(tmp_path, BOUGHT))


def test_an_availability_is_shared_by_the_repair_times(tmp_path):
    found = results_of(tmp_path, SERVICE).allocation
    mttf = found.components["a"].mttf
    assert mttf / (mttf + 0.5) * 1000 / 1004 == approx(0.99, rel=1e-10)


@pytest.mark.parametrize(
    ("body", "old", "new", "message"),
    [
        (LANES, "0.002 /h", "0.02 /h", "allocation: leaves nothing for the software"),
        (LANES, "[[left, a], [right, b]]", "[left, right, [a, b]]", "has no limit to share"),
        (BOUGHT, "0.002 /h", "0.01 /h", "the parts with stated rates 0.01"),
        (BOUGHT, "0.002 /h", "0.002 /h, allocation: {criticality: 1}", "beside a stated rate"),
        (BOUGHT, "100 h", "100 h, time: execution", "the stated rates are in operating time"),
        (SERVICE, "0.99}", "0.99, components: [a, server]}", '"A" is on a group of parts'),
        (SERVICE, "repair_time: 30 min", "mttf: 1 h, repair_time: 1 h", "each has a stated rate"),
        (SERVICE, "{repair_time: 30 min}}", "{}}\nrepair_time: 1 h", "needs a repair_time for a"),
    ],
    ids=range(8),
)
def test_what_cannot_be_shared_is_refused(tmp_path, body, old, new, message):
    assert message in refusal_of(tmp_path, body.replace(old, new))
