"""Requirements on a top event."""

import math

import pytest
from scipy import stats
from verdicts import attempt, chi_square_bound, grown, median_mttf

from projects import refusal_of, results_of

TESTED = f"a: {{{grown(40000, 4)}}}"
MTTF = median_mttf(40000, 4)
ESTIMATED = "{component: a, rate: estimated}"


def project(events, gate="or: [x]", components=TESTED, limit=1e-2, more="", top="t"):
    return f"""
        mission: {{duration: 10 h}}
        requirements: [{{id: H, top_event: {top}, probability: {limit}}}, {{id: R, mttf: 1000 h}}]
        components: {{{components}}}
        fault_trees: {{gates: {{t: {{{gate}}}}}, events: {{{events}}}}}
        {more}
    """


def judged(folder, *keys, **more):
    return results_of(folder, project(*keys, **more)).requirements[0]


def chance(mttf, share=1):
    return -math.expm1(-10 * share / mttf)


@pytest.mark.parametrize(
    ("limit", "verdict"), [(3e-3, "met"), (1.5e-3, "not-shown"), (9e-4, "not-met")]
)
def test_a_tested_rate_is_judged_by_its_bound(tmp_path, limit, verdict):
    found = judged(tmp_path, f"x: {ESTIMATED}", limit=limit)
    assert (found.verdict, found.measure, found.top_event) == (verdict, "probability", "t")
    assert found.estimate == pytest.approx(chance(MTTF))
    assert found.bound == pytest.approx(chance(chi_square_bound(40000, 4)))


@pytest.mark.parametrize("gate", ["xor: [x, y]", "and: [x, n]}, n: {not: y"])
def test_shares_under_a_negation_never_give_met(tmp_path, gate):
    share = "{component: a, rate: estimated, share: 1%}"
    found = judged(tmp_path, f"x: {share}, y: {share}", gate, limit=1e-4)
    assert (found.verdict, found.rests_on_shares) == ("predicted-met", True)


@pytest.mark.parametrize("beside", ["", ", z: {probability: 0.5}"])
@pytest.mark.parametrize(("limit", "fault"), [(1e-4, "one-item"), (1e-2, None)])
def test_one_item_is_no_spare_for_itself(tmp_path, beside, limit, fault):
    events, gate = f"x: {ESTIMATED}, y: {ESTIMATED}{beside}", f"and: [x, y{beside[:3]}]"
    results = results_of(tmp_path, project(events, gate, limit=limit))
    found = results.requirements[0]
    assert (found.flaw, found.verdict == "not-shown") == (fault, bool(fault))
    assert "redundancy-against-one-item" in {each.check for each in results.cross_checks}


PAIR = f"{TESTED}, b: {{{grown(30000, 4)}}}"
OF_EACH = f"x: {ESTIMATED}, y: {{component: b, rate: estimated}}"


@pytest.mark.parametrize(
    ("beta", "drawn", "left_out"), [("10%", "", True), ("0", "", False), ("10%", ", ccf", False)]
)
def test_a_tree_must_have_the_structures_common_cause(tmp_path, beta, drawn, left_out):
    lanes = f"structure: {{parallel: [a, b], common_cause: {beta}}}"
    events = OF_EACH + ", ccf: {probability: 1e-6}" * bool(drawn)
    results = results_of(
        tmp_path, project(events, f"or: [n{drawn}]}}, n: {{and: [x, y]", PAIR, 1e-4, lanes)
    )
    assert (results.requirements[0].verdict == "not-shown") == left_out
    assert ("common-cause-not-in-tree" in {each.check for each in results.cross_checks}) == left_out


@pytest.mark.parametrize(("beta", "verdict"), [("1%", "not-shown"), ("10%", "met")])
def test_a_trees_common_cause_must_be_as_large_as_the_structures(tmp_path, beta, verdict):
    body = project(
        OF_EACH, "and: [x, y]", PAIR, more="structure: {parallel: [a, b], common_cause: 10%}"
    )
    group = f"common_causes: {{both: {{members: [x, y], beta: {beta}}}}}, events:"
    assert results_of(tmp_path, body.replace("events:", group)).requirements[0].verdict == verdict


@pytest.mark.parametrize(("limit", "verdict"), [(1e-3, "not-shown"), (2e-2, "predicted-met")])
def test_a_stated_rate_on_two_lanes_of_one_software_does_not_clear(tmp_path, limit, verdict):
    events = "x: {component: a, rate: 1e-3 /h}, y: {like: x, component: a}"
    assert judged(tmp_path, events, "and: [x, y]", "a: {}", limit).verdict == verdict


@pytest.mark.parametrize(
    ("gate", "block", "counts"),
    [("or", "series", True), ("and", "series", False), ("and", "parallel", True)],
)
def test_the_systems_log_counts_against_a_top_that_it_brings_about(tmp_path, gate, block, counts):
    more = f"{grown(100, 4)}\n        structure: {{{block}: [a, b]}}"
    found = judged(tmp_path, OF_EACH, f"{gate}: [x, y]", PAIR, more=more)
    assert found.verdict == ("not-met" if counts else "met")
    assert (found.estimate == pytest.approx(chance(median_mttf(100, 4)))) == counts


def test_a_verdict_rests_on_an_events_own_time_at_risk(tmp_path):
    found = judged(tmp_path, "x: {component: a, rate: estimated, time: 1 s}", limit=1e-5)
    (time,) = found.rests_on
    assert (found.verdict, time.factor, time.of) == ("met", "time-at-risk", "x")
    assert time.worsens.at == pytest.approx(1e-5 * chi_square_bound(40000, 4), rel=2e-3)


def test_a_common_cause_takes_limits_that_hold_for_all_its_members_together(tmp_path):
    seen = "{{observed: {{duration: 9000 h, failures: {}}}}}".format
    units = f"p: {seen(3)}, q: {seen(9)}"
    events = "x: {component: p, rate: estimated}, y: {component: q, rate: estimated}"
    body = project(events, "and: [x, y]", more=f"hardware: {{{units}}}")
    group = "common_causes: {both: {members: [x, y], beta: 100%}}, events:"
    found = results_of(tmp_path, body.replace("events:", group)).requirements[0]
    assert found.bound == pytest.approx(chance(18000 / stats.chi2.ppf(0.9**0.5, 8)), rel=0.01)


def test_events_on_one_rate_share_its_draw(tmp_path):
    found = judged(tmp_path, f"x: {ESTIMATED}, y: {ESTIMATED}", "and: [x, y]")
    assert found.bound == pytest.approx(chance(chi_square_bound(40000, 4)) ** 2)


@pytest.mark.parametrize(
    ("event", "origin"),
    [
        ("{probability: 1e-9}", "event"),
        ("{rate: 1 FIT}", "event"),
        ("{component: a, rate: allocated, share: 1%}", "budget"),
    ],
)
def test_a_budget_or_a_stated_figure_never_gives_met(tmp_path, event, origin):
    found = judged(tmp_path, f"x: {ESTIMATED}, y: {event}", "or: [x, y]", more="allocation: equal")
    assert (found.verdict, [*found.origins.values()]) == ("predicted-met", [origin])
    assert found.next_step.kind == "test-sources"


def test_test_counts_against_a_budget(tmp_path):
    poor = f"a: {{{grown(400, 4)}}}"
    event = "x: {component: a, rate: allocated}"
    found = judged(tmp_path, event, components=poor, limit=0.05, more="allocation: equal")
    assert found.overruled == ("a",)
    assert (found.verdict, found.estimate) == (
        "not-met",
        pytest.approx(chance(median_mttf(400, 4))),
    )


@pytest.mark.parametrize(
    ("gate", "limit", "verdict"),
    [("and", 1e-5, "predicted-met"), ("and", 3e-3, "met"), ("or", 5e-3, "met")],
)
def test_two_modes_of_one_software_are_not_met_by_squaring(tmp_path, gate, limit, verdict):
    mode = "{component: a, rate: estimated, share: 50%}"
    found = judged(tmp_path, f"x: {mode}, y: {mode}", f"{gate}: [x, y]", limit=limit)
    assert (found.verdict, found.rests_on_shares) == (verdict, verdict != "met")


def test_a_constant_top_event_has_no_evidence(tmp_path):
    found = judged(tmp_path, f"x: {ESTIMATED}, h: {{house: no}}", "and: [x, h]")
    assert found.verdict == "no-evidence"


def test_a_stated_guard_leaves_a_shortfall_predicted(tmp_path):
    found = judged(tmp_path, f"x: {ESTIMATED}, y: {{probability: 0.1}}", "and: [x, y]", limit=1e-5)
    assert (found.verdict, found.estimate) == (
        "predicted-not-met",
        pytest.approx(chance(MTTF) / 10),
    )
    guard = next(each for each in found.rests_on if each.of == "y")
    assert guard.improves.at == pytest.approx(1e-5 / chance(MTTF), rel=2e-3)
    assert not guard.is_rate


def test_a_stated_share_gives_met_only_where_it_is_not_needed(tmp_path):
    event = "x: {component: a, rate: estimated, share: 1%}"
    needed = judged(tmp_path, event, limit=1e-4)
    assert (needed.verdict, needed.next_step.kind) == ("predicted-met", "show-shares")
    assert needed.estimate == pytest.approx(chance(MTTF, 0.01))
    assert judged(tmp_path, event, limit=3e-3).verdict == "met"


@pytest.mark.parametrize(
    ("test", "verdict"),
    [
        (attempt(2400, 0), "met"),
        (attempt(2000, 0), "not-shown"),
        (attempt(100, 4), "not-met"),
        ("requirement: R, method: fixed-length", "no-evidence"),
    ],
)
def test_a_demonstrated_rate_counts_once_its_plan_accepts(tmp_path, test, verdict):
    event, tests = "x: {component: a, rate: demonstrated}", f"demonstrations: [{{id: D, {test}}}]"
    assert judged(tmp_path, event, components="a: {}", limit=0.02, more=tests).verdict == verdict


def test_a_failed_demonstration_counts_against_an_estimated_rate(tmp_path):
    failed = f"demonstrations: [{{id: D, {attempt(100, 4)}}}]"
    assert judged(tmp_path, f"x: {ESTIMATED}", more=failed).verdict == "not-met"


def test_a_range_gives_a_bound_that_must_clear(tmp_path):
    sigma = math.log(10) / stats.norm.ppf(0.95)
    bound = 1e-4 * math.exp(sigma * stats.norm.ppf(0.9) - sigma**2 / 2)
    event = "x: {probability: 1e-4, error_factor: 10}"
    found = judged(tmp_path, event, limit=2e-4)
    assert (found.verdict, found.bound) == ("not-shown", pytest.approx(bound, rel=0.01))
    assert judged(tmp_path, event, limit=3e-4).verdict == "predicted-met"


def test_what_is_missing_under_a_negation_settles_nothing(tmp_path):
    body = project(f"x: {ESTIMATED}, y: {{}}", "and: [x, n]}, n: {not: y", limit=1e-9)
    assert results_of(tmp_path, body).requirements[0].verdict == "no-evidence"


def test_an_unknown_top_event_is_refused(tmp_path):
    refusal = refusal_of(tmp_path, project(f"x: {ESTIMATED}", top="tt"))
    assert 'requirements[1].top_event: there is no top event "tt". Did you mean "t"?' in refusal
