"""A top event as a function of its sources. Expected values are worked by hand."""

import math

import pytest

from projects import refusal_of, results_of, write_project
from reportgen.analysis.fault_trees.sources import Source, sources_of
from reportgen.analysis.rates import ComponentRate
from reportgen.project.loading import load_project

SYSTEM = """\
mission: {duration: 4 h}
requirements: [{id: R, component: nav, mttf: 100 h}, {id: S, mttf: 50 h}]
components: {nav: {failures: {times: [10, 50], end_time: 200, unit: h}}}
hardware: {pump: {mttf: 1000 h, active_time: 1 h}}
allocation: {method: equal}
fault_trees:
"""
RATES = {
    "nav": {
        "allocated": ComponentRate(0.01, "operating"),
        "estimated": ComponentRate(0.02, "operating"),
    },
    "pump": {"predicted": ComponentRate(0.001, "operating")},
}


def body(gates, events, more=""):
    return f"{SYSTEM}  gates: {{{gates}}}\n  events: {{{events}}}\n{more}"


def sources(tmp_path, *tree):
    found = sources_of(load_project(write_project(tmp_path, body(*tree))).project, "top", RATES)
    values = {name: source.value for name, source in found.sources.items()}
    return found, -math.expm1(-found.combination.figure(values))


def test_events_that_take_one_rate_have_one_source(tmp_path):
    found, probability = sources(
        tmp_path,
        "top: {or: [a, b, c, d]}",
        "a: {rate: estimated, component: nav, share: 25%}, b: {rate: estimated, component: nav},"
        "c: {rate: predicted, component: pump}, d: {rate: 0.1 /h, share: 50%}",
    )
    assert found.sources == {
        "nav": Source("estimated", "nav", 0.02, "operating"),
        "pump": Source("predicted", "pump", 0.001, "operating"),
        "d": Source("stated", None, 0.1, None),
    }
    assert found.combination.factors == {("share", "a"): 0.25}
    assert probability == pytest.approx(1 - math.exp(-(0.02 + 0.08 + 0.001 + 0.2)))


def test_sources_are_named_apart(tmp_path):
    found, _ = sources(
        tmp_path,
        "top: {or: [a, b, c, pump]}",
        "a: {rate: estimated, component: nav}, b: {rate: allocated, component: nav},"
        "c: {rate: predicted, component: pump}, pump: {probability: 0.1}",
    )
    assert [*found.sources] == ["nav (estimated)", "nav (allocated)", "pump (predicted)", "pump"]


def test_only_what_bears_on_the_top_is_a_source(tmp_path):
    found, probability = sources(
        tmp_path,
        "top: {or: [a, shut, absorbed]}, shut: {and: [never, b, c]}, absorbed: {and: [a, d]}",
        "never: {house: no}, a: {probability: 0.1}, b: {probability: 0.2},"
        "c: {rate: allocated, component: nav}, d: {probability: 0.3}",
        "  common_causes: {both: {members: [a, b], beta: 0.5}}",
    )
    assert [*found.sources] == ["a", "b"]
    assert found.combination.factors == {("common-cause", "both"): 0.5}
    assert probability == pytest.approx(1 - 0.95**2)


def test_a_demonstrated_rate_waits_for_its_demonstration(tmp_path):
    tree = body("top: {or: [a]}", "a: {rate: demonstrated, component: nav}")
    assert "no demonstrated rate for nav" in refusal_of(tmp_path, tree)
    planned = f"{tree}demonstrations: [{{id: D, requirement: R, method: sequential}}]"
    assert results_of(tmp_path, planned).fault_trees.tops[0].unquantified == ("a",)


@pytest.mark.parametrize("rate", ["allocated", "estimated", "demonstrated"])
def test_hardware_has_only_the_rates_that_it_gives(tmp_path, rate):
    tree = body("top: {or: [a]}", f"a: {{rate: {rate}, component: pump}}")
    assert f"no {rate} rate for pump. Hardware has" in refusal_of(tmp_path, tree)
