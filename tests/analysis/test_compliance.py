import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

from projects import results_of
from reportgen.analysis.compliance import judge
from reportgen.analysis.growth import analyse_logs
from reportgen.project.loading import load_project

PREDICTED = "size: 1 KSLOC, cmm_level: 5"
POORLY_PREDICTED = "size: 5000 KSLOC, cmm_level: 1"


def grown(hours, failures=4, keys="time: operating"):
    """A growth test too short of failures for a trend, so that its limits are chi-square ones."""
    times = [hours * (n + 1) / (failures + 1) for n in range(failures)]
    return f"failures: {{times: {times}, end_time: {hours}, unit: h, {keys}}}"


# Against an MTTF of 100 h.
GOOD, UNSURE, BAD = grown(2000), grown(600), grown(100)


def shown(hours, failures, planned=None, id="D", requirement="R", more=""):
    seen = f"duration: {hours} h, failures: {failures}{more}"
    return (
        f"{{id: {id}, requirement: {requirement}, method: fixed-length, "
        f"duration: {planned or hours} h, observed: {{{seen}}}}}"
    )


def project(*components, tests=(), need="", others="", top=""):
    named = ", ".join(f"{name}: {{{keys}}}" for name, keys in zip("abc", components, strict=False))
    return (
        f"requirements: [{{id: R, mttf: 100 h, {need}}}, {others}]\ncomponents: {{{named}}}\n"
        f"demonstrations: [{', '.join(tests)}]\n{top}\n"
    )


def judged(folder, *components, **keys):
    return results_of(folder, project(*components, **keys)).requirements[0]


@pytest.mark.parametrize(
    ("components", "verdict", "evidence"),
    [
        ([GOOD], "met", "estimated"),
        ([UNSURE], "not-shown", "estimated"),
        ([BAD], "not-met", "estimated"),
        ([grown(1, 0)], "not-shown", "estimated"),
        ([PREDICTED], "predicted-met", "predicted"),
        ([POORLY_PREDICTED], "predicted-not-met", "predicted"),
        ([f"{BAD}, {PREDICTED}"], "not-met", "estimated"),
        ([""], "no-evidence", None),
        ([], "no-evidence", None),
        ([GOOD, GOOD], "met", "estimated"),
        ([GOOD, PREDICTED], "predicted-met", "predicted"),
        ([UNSURE, PREDICTED], "not-shown", "predicted"),
        ([GOOD, POORLY_PREDICTED], "predicted-not-met", "predicted"),
        ([BAD, PREDICTED], "not-met", "estimated"),
        ([GOOD, ""], "no-evidence", None),
        ([BAD, ""], "not-met", "estimated"),
        ([POORLY_PREDICTED, ""], "predicted-not-met", "predicted"),
    ],
)
def test_verdicts(tmp_path, components, verdict, evidence):
    assessment = judged(tmp_path, *components)
    assert (assessment.verdict, assessment.evidence) == (verdict, evidence)


def test_the_bound_is_one_sided_at_the_requirements_own_confidence(tmp_path):
    # χ²(0.90; 10) is 15.987 and χ²(0.95; 10) is 18.307.
    at_90, at_95 = (judged(tmp_path, grown(850), need=f"confidence: {p}%") for p in (90, 95))
    assert (at_90.verdict, at_95.verdict) == ("met", "not-shown")
    assert (at_90.bound, at_95.bound) == pytest.approx((1700 / 15.987, 1700 / 18.307), rel=1e-4)
    assert at_90.margin == pytest.approx(17 / 15.987, rel=1e-4)


def test_the_roll_up_weighs_by_active_time_and_compression(tmp_path):
    a = f"active_time: 1 h, {grown(500)}"
    top = "mission: {duration: 4 h}\nhardware: {box: 1e-3 /h}"
    results = results_of(tmp_path, project(a, grown(200, 4, "compression: 10"), top=top))
    total, assessment = results.compliance.roll_up, results.requirements[0]
    each = special.gammaincinv(5, 0.5) / 2000
    assert [part.contribution for part in total.parts.values()] == pytest.approx([each, each, 1e-3])
    bound = special.gammaincinv(10, 0.9) / 2000 + 1e-3
    assert assessment.intensity.bound == pytest.approx(bound, rel=0.01)
    assert total.predicted_share == pytest.approx(1e-3 / (2 * each + 1e-3))


def test_given_hardware_rates_never_give_met(tmp_path):
    top = "hardware: {box: 1e-6 /h}"
    assert judged(tmp_path, GOOD, top=top).verdict == "predicted-met"
    assert judged(tmp_path, GOOD, top=top, need="hardware: no").verdict == "met"
    whole = judged(tmp_path, GOOD, top=top, tests=[shown(300, 0)])
    assert (whole.verdict, whole.evidence) == ("met", "demonstrated")


@pytest.mark.parametrize(
    ("growth", "tests", "verdict", "decided_by", "dissent"),
    [
        (BAD, [shown(5, 0, planned=900)], "not-met", (), []),
        (BAD, [shown(300, 0, planned=900)], "not-shown", ("D",), ["estimated"]),
        (BAD, [shown(20, 0)], "not-met", (), []),
        (BAD, [shown(300, 0)], "met", ("D",), ["estimated"]),
        (GOOD, [shown(300, 9)], "not-met", ("D",), ["estimated"]),
        (GOOD, [shown(300, 1)], "not-shown", ("D",), []),
        (GOOD, [shown(150, 1, planned=900)], "met", (), []),
        (GOOD, [shown(50, 1, planned=900)], "not-shown", (), ["demonstrated"]),
        (GOOD, [shown(50, 4, planned=900)], "not-met", ("D",), ["estimated"]),
        (POORLY_PREDICTED, [shown(99, 0, planned=900)], "predicted-not-met", (), []),
        (POORLY_PREDICTED, [shown(100, 0, planned=900)], "not-shown", ("D",), ["predicted"]),
        (PREDICTED, [shown(5, 1, planned=900)], "not-met", ("D",), []),
    ],
)
def test_which_evidence_decides(tmp_path, growth, tests, verdict, decided_by, dissent):
    assessment = judged(tmp_path, growth, tests=tests)
    assert (assessment.verdict, assessment.demonstrations) == (verdict, decided_by)
    assert [other.evidence for other in assessment.dissent] == dissent


def test_dates_go_before_the_order_in_the_file(tmp_path):
    tests = [
        shown(300, 9, more=", date: 2026-09-02"),
        shown(300, 0, id="E", more=", date: 2026-09-01"),
    ]
    assert judged(tmp_path, "", tests=tests).verdict == "not-met"


@pytest.mark.parametrize(("day", "verdict"), [("2026-08-01", "not-met"), ("2026-10-01", "met")])
def test_later_growth_test_overrules_a_demonstration_that_it_refutes(tmp_path, day, verdict):
    dates = ", ".join(f"2026-09-0{n}" for n in range(1, 5))
    growth = grown(100, 4, f"time: operating, dates: [{dates}]")
    assert judged(tmp_path, growth, tests=[shown(300, 0, more=f", date: {day}")]).verdict == verdict


def test_a_components_demonstration_counts_towards_the_system(tmp_path):
    others = "{id: B, component: b, mttf: 200 h}"
    tests = [shown(2000, 1, requirement="B")]
    assessment = judged(tmp_path, GOOD, UNSURE, others=others, tests=tests)
    assert assessment.verdict == "met"
    assert assessment.evidence_by_part == {"a": "estimated", "b": "demonstrated"}


def test_a_short_demonstration_of_a_part_does_not_hide_its_growth_test(tmp_path):
    tests = [shown(30, 0, requirement="B")]
    assessment = judged(tmp_path, GOOD, BAD, others="{id: B, component: b, mttf: 9 h}", tests=tests)
    assert assessment.verdict == "not-met"


def test_a_system_of_one_component_passes_its_demonstration_on(tmp_path):
    others, top = "{id: A, component: a, mttf: 30 h}", "mission: {duration: 4 h}"
    body = project("active_time: 1 h", others=others, tests=[shown(300, 0)], top=top)
    system, own = results_of(tmp_path, body).requirements
    assert (system.bound, own.bound) == pytest.approx((300 / math.log(10), 75 / math.log(10)))


def test_kinds_of_time_convert_only_through_a_stated_factor(tmp_path):
    in_execution = grown(2000, 4, "time: execution")
    assert judged(tmp_path, in_execution).time_kind == "execution"
    for components, need in (([in_execution, GOOD], ""), ([in_execution], "time: operating")):
        components[0] += f", {PREDICTED}"
        assessment = judged(tmp_path, *components, need=need)
        assert (assessment.verdict, assessment.other_time_kinds) == (
            "no-evidence",
            {"a": "execution"},
        )


def test_hours_of_test_say_nothing_of_a_reliability_per_run(tmp_path):
    body = project(GOOD, others="{id: P, reliability: 0.5, per: demand}")
    assert results_of(tmp_path, body).requirements[1].verdict == "no-evidence"


@settings(max_examples=15)
@given(st.lists(st.sampled_from([GOOD, grown(1e9, 0), PREDICTED]), max_size=2), st.integers(50, 99))
def test_a_predicted_part_never_gives_met(tmp_path, others, confidence):
    assessment = judged(tmp_path, PREDICTED, *others, need=f"confidence: {confidence}%")
    assert assessment.verdict in ("predicted-met", "not-shown")


def test_each_component_is_set_against_its_allocation(tmp_path):
    body = project(grown(9000), UNSURE, PREDICTED, top="allocation: equal")
    rows = results_of(tmp_path, body).compliance.components.values()
    assert [row.against_allocation for row in rows] == ["met", "not-met", "predicted-met"]


def test_rates_for_the_safety_analyses(tmp_path):
    body = project(grown(100, 0, "compression: 5"), PREDICTED, top="allocation: equal")
    results = results_of(tmp_path, body)
    loaded = load_project(tmp_path).project
    growth = analyse_logs(loaded)
    rates = judge(loaded, results.allocation, results.prediction, growth, None).rates
    assert {name: sorted(found) for name, found in rates.items()} == {
        "a": ["allocated", "estimated"],
        "b": ["allocated", "predicted"],
    }
    estimated = rates["a"]["estimated"]
    assert (estimated.value, estimated.time_kind) == (pytest.approx(math.log(2) / 500), "operating")
    assert rates["b"]["allocated"].value == pytest.approx(0.005)


def test_a_prediction_does_not_dispute_a_demonstration_of_the_whole(tmp_path):
    assessment = judged(tmp_path, POORLY_PREDICTED, PREDICTED, tests=[shown(300, 0)])
    assert (assessment.verdict, assessment.dissent) == ("met", ())
