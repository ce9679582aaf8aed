"""The rules of evidence, and what is said beside a verdict. Every requirement is for 100 h."""

import itertools
import math

import pytest
from scipy import stats

from projects import html_of, refusal_of, results_of, text_of
from reportgen.document.figures import canvas

LN_10 = math.log(10)
# 200 KSLOC at level 3 hold 400 faults, of which 95% surface in 48 months of 730 h.
PREDICTED, PREDICTED_RATE = "size: 200 KSLOC, cmm_level: 3", 400 * math.log(20) / 48 / 730


def grown(hours, failures, keys="time: operating"):
    """Too few failures for a trend, so that the limits are chi-square ones."""
    times = [hours * (n + 1) / (failures + 1) for n in range(failures)]
    return f"failures: {{times: {times}, end_time: {hours}, unit: h, {keys}}}"


def attempt(hours, failures, build=None, month=None, keys="allowed_failures: 0", need="R"):
    seen = f"duration: {hours} h, failures: {failures}"
    seen += f", date: 2026-0{month}-01" if month else ""
    keys += f", build: '{build}'" if build else ""
    return f"requirement: {need}, method: fixed-length, {keys}, observed: {{{seen}}}"


def body(*components, tests=(), others="", top=""):
    named = ", ".join(f"{name}: {{{keys}}}" for name, keys in zip("abc", components, strict=False))
    listed = ", ".join(f"{{id: D{n}, {keys}}}" for n, keys in enumerate(tests, 1))
    return (
        f"requirements: [{{id: R, mttf: 100 h}}, {others}]\ncomponents: {{{named}}}\n"
        f"demonstrations: [{listed}]\n{top}\n"
    )


@pytest.fixture
def judged(tmp_path):
    return lambda *parts, **keys: results_of(tmp_path, body(*parts, **keys)).requirements[0]


@pytest.fixture
def words(tmp_path, monkeypatch):
    monkeypatch.setattr(canvas, "draw", lambda *_: "<svg></svg>")
    return lambda text: text_of(html_of(tmp_path, text))


def chi_square_bound(hours, failures):
    return 2 * hours / stats.chi2.ppf(0.9, 2 * failures + 2)


def test_a_short_test_leaves_a_prediction_in_the_sum(judged):
    others = "{id: A, component: a, mttf: 100 h}"
    found = judged(PREDICTED, grown(3000, 4), others=others, tests=[attempt(0.02, 0, need="A")])
    expected = 1 / (PREDICTED_RATE + stats.gamma.median(5) / 3000)
    assert (found.verdict, found.estimate) == ("predicted-not-met", pytest.approx(expected))
    assert [(each.component, each.demonstration) for each in found.too_short] == [("a", "D1")]


def test_a_part_that_has_not_failed_enters_a_sum_at_its_median(judged):
    found = judged(grown(400, 0), grown(3000, 4))
    assert found.intensity.estimate == pytest.approx(
        math.log(2) / 400 + stats.gamma.median(5) / 3000
    )
    assert found.unfailed_parts == ("a",)


def test_parts_that_have_not_failed_cannot_make_a_requirement_not_met(judged):
    found = judged(grown(110, 0), grown(110, 0))
    assert (found.verdict, found.estimate) == ("not-shown", pytest.approx(55 / math.log(2)))


def test_a_part_with_only_a_short_test_has_no_evidence(judged):
    found = judged(grown(1, 0), grown(3000, 4))
    assert (found.verdict, found.lacking_evidence) == ("no-evidence", ("a",))


def test_short_attempts_on_one_build_are_not_short_together(judged):
    found = judged(PREDICTED, tests=[attempt(80, 0, "1", keys="duration: 80 h")] * 3)
    assert (found.verdict, found.bound) == ("met", pytest.approx(240 / LN_10))


@pytest.mark.parametrize(
    ("tests", "verdict", "hours", "failures"),
    [
        # Retries on one build, named or not
        ([(240, 5, "1", 1), (240, 0, "1", 2)], "not-met", 480, 5),
        ([(240, 5, None, 1), (240, 0, None, 2)], "not-met", 480, 5),
        ([(240, 5, None, 1), (240, 0, "2", 2)], "not-met", 480, 5),
        ([(240, 2, "1", 1), (240, 0, "1", 2)], "not-shown", 480, 2),
        ([(240, 1, "1", 1), (2000, 0, "1", 2)], "met", 2240, 1),
        # A corrected build starts afresh, if it is known to be the later
        ([(240, 5, "1", 1), (240, 0, "2", 2)], "met", 240, 0),
        ([(240, 5, "3.9"), (240, 0, "3.10")], "met", 240, 0),
        ([(240, 5, "2", 1), (240, 0, "1", 2)], "met", 240, 0),
        ([(240, 5, "3.10"), (240, 0, "3.9")], "not-met", 240, 5),
        ([(240, 5, "old"), (240, 0, "new")], "not-met", 240, 5),
        ([(240, 0, "1", 1), (240, 5, "2", 2)], "not-met", 240, 5),
        ([(240, 5, "1", 1), (150, 0, "2", 2)], "not-shown", 150, 0),
        # A late rejection is not averaged away
        ([(9000, 0, "1", 1), (240, 9, "1", 2)], "not-met", 240, 9),
        ([(9000, 0, "1", 1), (240, 1, "1", 2)], "not-shown", 9240, 1),
    ],
)
def test_attempts(judged, tests, verdict, hours, failures):
    for order in itertools.permutations(tests):
        found = judged("", tests=[attempt(*each) for each in order])
        assert (found.verdict, found.bound) == (
            verdict,
            pytest.approx(chi_square_bound(hours, failures)),
        )


@pytest.mark.parametrize(
    ("second", "verdict", "hours"),
    [
        ({"build": "1"}, "met", 300),
        ({}, "not-shown", 150),
        ({"build": "1", "need": "Q"}, "not-shown", 150),
    ],
)
def test_hours_add_up_in_favour_only_where_they_surely_go_together(judged, second, verdict, hours):
    plan = "duration: 150 h"
    tests = [attempt(150, 0, "1", keys=plan), attempt(150, 0, keys=plan, **second)]
    found = judged("", tests=tests, others="{id: Q, mttf: 90 h}")
    assert (found.verdict, found.bound) == (verdict, pytest.approx(hours / LN_10))


def test_runs_count_together_and_the_page_says_what_was_assumed(tmp_path, words):
    plan = "requirement: R, method: runs, allowed_failures: 0"
    tests = (f"{{id: D{n}, {plan}, observed: {{runs: 22, failures: {n}}}}}" for n in (5, 4, 3, 0))
    text = "requirements: [{id: R, reliability: 0.9, per: run}]\n"
    text += f"demonstrations: [{', '.join(tests)}]"
    results = results_of(tmp_path, text)
    found = results.requirements[0]
    assert (found.verdict, found.estimate) == ("not-met", pytest.approx(76 / 88))
    assert found.bound == pytest.approx(stats.beta.ppf(0.1, 76, 13))
    assert [each.place for each in results.cautions] == ["demonstrations[1]"]
    assert "taken to be of one build, since none is named: 12 failures in 88 runs." in words(text)


@pytest.mark.parametrize(
    ("hours", "ended", "failures", "verdict"),
    [
        (400, "2026-09-01", 0, "not-met"),  # The estimate falls short, though not with confidence.
        (400, "2026-02-01", 0, "met"),
        (600, "2026-09-01", 0, "met"),
        (9000, "2026-09-01", 9, "not-shown"),
        (9000, "2026-02-01", 9, "not-met"),
    ],
)
def test_growth_test_and_a_demonstration_in_may(judged, hours, ended, failures, verdict):
    growth = grown(hours, 4, f"time: operating, end_date: {ended}")
    assert judged(growth, tests=[attempt(240, failures, month=5)]).verdict == verdict


@pytest.mark.parametrize(("ended", "verdict"), [("2026-02-01", "met"), ("2026-09-01", "not-met")])
def test_a_parts_later_test_takes_met_from_the_system(judged, ended, verdict):
    growth = grown(100, 4, f"time: operating, end_date: {ended}")
    assert judged(growth, grown(3000, 4), tests=[attempt(240, 0, month=5)]).verdict == verdict


def test_a_parts_rejection_is_not_hidden_by_its_growth_test(judged):
    others, good = "{id: A, component: a, mttf: 200 h}", grown(9000, 4)
    verdicts = [
        judged(good, good, others=others, tests=[attempt(hours, failures, need="A")]).verdict
        for hours, failures in ((2000, 1), (300, 1), (300, 9))
    ]
    assert verdicts == ["met", "not-shown", "not-met"]


def test_the_risk_of_retries_on_one_build_is_as_the_notebook_says(judged):
    # Software just at the requirement fails ln 10 times in an attempt. Four in all cannot pass.
    risk = 0.0
    for attempts in (1, 2, 3):
        for counts in itertools.product(range(4), repeat=attempts):
            tests = [attempt(230.26, count, "1", n + 1) for n, count in enumerate(counts)]
            passes = (judged("", tests=tests[: n + 1]).verdict == "met" for n in range(attempts))
            if (
                sum(counts) < 4
                and counts[-1] == 0
                and [*passes] == [False] * (attempts - 1) + [True]
            ):
                risk += stats.poisson.pmf(counts, LN_10).prod()
    none, one, two, three = stats.poisson.pmf(range(4), LN_10)
    by_hand = none * (1 + one + one * one + 2 * one * two + none * (two + three))
    assert risk == pytest.approx(by_hand) == pytest.approx(0.145, abs=0.001)


def test_a_compression_has_its_turning_values(judged):
    bound, median = stats.gamma.ppf(0.9, 5) / 100, stats.gamma.median(5) / 100
    (met,), (open,), (short,) = (
        judged(grown(100, 4, f"compression: {factor}")).rests_on for factor in (15, 6, 2)
    )
    turns = [
        (turn.at, turn.to) for turn in (met.worsens, open.improves, open.worsens, short.improves)
    ]
    assert turns == [
        (pytest.approx(100 * bound, rel=1e-4), "not-shown"),
        (pytest.approx(100 * bound, rel=1e-4), "met"),
        (pytest.approx(100 * median, rel=1e-4), "not-met"),
        (pytest.approx(100 * median, rel=1e-4), "not-shown"),
    ]
    assert (met.factor, met.of, met.assumed, met.improves, short.worsens) == (
        "compression",
        "a",
        15,
        None,
        None,
    )


def test_one_factor_of_two_tests_is_varied_in_both(judged):
    tests = [attempt(30, 0, keys="allowed_failures: 0, compression: 15")]
    (factor,) = judged(grown(100, 4, "compression: 15"), tests=tests).rests_on
    assert factor.worsens.at == pytest.approx(100 * LN_10 / 30, rel=1e-4)


@pytest.mark.parametrize(("factor", "cautioned"), [(100, False), (101, True)])
def test_a_high_compression_draws_a_caution_beside_the_verdict(tmp_path, words, factor, cautioned):
    text = body(grown(100, 4, f"compression: {factor}"))
    places = [each.place for each in results_of(tmp_path, text).cautions]
    assert places == ["components.a.failures.compression"] * cautioned
    said = f"It holds if an hour of test is worth at least 8.0 of operation; {factor} is assumed."
    assert said + (" Caution:" if cautioned else " Operating") in words(text)


@pytest.mark.parametrize("written", ["5 to 20", "[5, 20]", "5–20", "5-20"])
def test_a_range_of_compression_enters_the_bound(tmp_path, written):
    results = results_of(tmp_path, body(grown(100, 4, f"compression: {written}")))
    found, present = results.requirements[0], results.components["a"].present.in_operation
    assert (found.verdict, found.bound) == ("not-shown", pytest.approx(chi_square_bound(500, 4)))
    assert found.estimate == present.mttf.estimate == pytest.approx(1000 / stats.gamma.median(5))
    limits = 500 / stats.gamma.ppf(0.95, 5), 2000 / stats.gamma.ppf(0.05, 4)
    assert (present.mttf.lower, present.mttf.upper) == pytest.approx(limits)
    assert found.rests_on[0].improves.at == pytest.approx(stats.gamma.ppf(0.9, 5), rel=1e-4)


def test_a_demonstration_is_planned_for_the_low_end_of_its_range(tmp_path):
    tests = [attempt(47, 0, keys="allowed_failures: 0, compression: 5 to 20")]
    results = results_of(tmp_path, body("", tests=tests))
    assert results.demonstrations[0].fixed_length.duration == pytest.approx(100 * LN_10 / 5)
    assert results.requirements[0].bound == pytest.approx(5 * 47 / LN_10)


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("20 to 5", "lower end first"),
        ("0 to 5", "more than 0"),
        ("[1, 2, 3]", "a range such as"),
        ("5 h", "a range such as"),
        ("1e10", "from 1e-9 to 1e9"),
    ],
)
def test_a_faulty_compression_is_refused(tmp_path, written, cause):
    message = refusal_of(tmp_path, body(grown(100, 4, f"compression: {written}")))
    assert "components.a.failures.compression" in message and cause in message


def test_given_and_predicted_rates_have_their_turning_values(judged):
    found = judged("size: 20 KSLOC, cmm_level: 3", top="hardware: {box: 5 per 1000 h}")
    turns = {each.of: (each.factor, each.worsens.at) for each in found.rests_on}
    assert turns == {
        "box": ("hardware", pytest.approx(0.01 - PREDICTED_RATE / 10, rel=1e-4)),
        "a": ("prediction", pytest.approx(0.005, rel=1e-4)),
    }
    assert [each.of for each in found.rests_on] == ["box", "a"]


def test_many_factors_are_varied_together(judged):
    items = ", ".join(f"box-{n}: 1e-4 /h" for n in range(13))
    (factor,) = judged(top=f"hardware: {{{items}}}").rests_on
    assert (factor.factor, factor.worsens.at) == ("all-hardware", pytest.approx(100 / 13, rel=1e-4))


def test_a_predicted_verdict_says_which_methods_would_turn_it(judged, words):
    # Keene's 2 faults a KSLOC give 100. Jones's 3 a function point of 53 lines, 9% left, give 255.
    component = "size: 50 KSLOC, language: Java, cmm_level: 3"
    found, per_fault = judged(component), PREDICTED_RATE / 400
    assert [(name, each.estimate, each.verdict) for name, each in found.by_method.items()] == [
        ("keene", pytest.approx(1 / (100 * per_fault)), "predicted-met"),
        ("jones", pytest.approx(53 / (50_000 * 0.27 * per_fault)), "predicted-not-met"),
    ]
    assert found.dissenting_methods == ("jones",)
    assert (
        "The methods give from 46 h to 120 h. They disagree: by Jones’s tables by CMM level it is "
        "“predicted not met”."
    ) in words(body(component))


def test_advice_is_about_the_tested_parts_where_they_alone_fall_short(judged, words):
    parts = grown(900, 4), grown(300, 4), PREDICTED
    found, rate = judged(*parts), stats.gamma.median(5) * (1 / 900 + 1 / 300)
    step = found.next_step
    assert found.tested_estimate == pytest.approx(1 / rate)
    assert (step.kind, step.parts, step.share, step.excess) == (
        "improve-part", ("b",), pytest.approx(0.75), pytest.approx(100 * rate),
    )  # fmt: skip
    assert "The tested parts alone fall short, at 48 h." in words(body(*parts))


def test_the_largest_part_is_the_one_to_improve(tmp_path):
    results = results_of(tmp_path, body(grown(9000, 4), PREDICTED, grown(3000, 4)))
    assert results.requirements[0].next_step.parts == ("b",)
    assert results.compliance.roll_up.largest_part == "b"
    assert results.compliance.roll_up.mostly_predicted


@pytest.mark.parametrize(
    ("components", "tests", "top", "kind", "parts"),
    [
        ([grown(2000, 4)], [], "", "none", ()),
        ([grown(100, 4)], [attempt(240, 0)], "", "explain-disagreement", ()),
        ([""], [attempt(100, 0)], "", "continue-demonstration", ()),
        ([""], ["requirement: R, method: sequential"], "", "run-demonstration", ()),
        ([""], [attempt(240, 1)], "", "correct-and-demonstrate", ()),
        ([grown(100, 4)], [], "", "find-causes", ()),
        ([PREDICTED], [], "", "reduce-faults", ()),
        ([""], [], "", "gather-evidence", ("a",)),
        ([grown(2000, 4), ""], [], "", "cover-parts", ("b",)),
        (["size: 1 KSLOC, cmm_level: 3"], [], "", "confirm-by-test", ()),
        ([grown(2000, 4), "size: 1 KSLOC, cmm_level: 3"], [], "", "test-parts", ("b",)),
        ([grown(2000, 4)], [], "hardware: {box: 1e-6 /h}", "demonstrate-system", ()),
        ([grown(9000, 4), grown(600, 4)], [], "", "narrow-bound", ("b",)),
        ([grown(9000, 4), grown(600, 4, "time: execution")], [], "", "state-compression", ("b",)),
    ],
)
def test_next_steps(judged, components, tests, top, kind, parts):
    step = judged(*components, tests=tests, top=top).next_step
    assert (step.kind, step.parts) == (kind, parts)


def test_what_is_left_of_a_demonstration_counts_the_failures_seen(judged, words):
    tests = [attempt(400, 1, keys="duration: 1000 h, allowed_failures: 3")]
    step = judged("", tests=tests).next_step
    assert (step.hours, step.allowed_failures) == (600, 2)
    # One failure in 400 h leaves the rate gamma-distributed, and so the count negative binomial.
    assert step.chance_of_passing.probability == pytest.approx(
        stats.nbinom.cdf(2, 2, 0.4), abs=0.002
    )
    assert "another 600 h of operating time with at most 2 more failures" in words(
        body("", tests=tests)
    )


@pytest.mark.parametrize(
    ("component", "basis", "chance"),
    [
        ("", "twice-as-good", 10**-0.5),
        ("size: 20 KSLOC, cmm_level: 3", "prediction", math.exp(-PREDICTED_RATE * 10 * LN_10)),
        (grown(600, 4), "test", (600 / (600 + 100 * LN_10)) ** 5),
    ],
)
@pytest.mark.parametrize("planned", [False, True])
def test_a_suggested_or_planned_demonstration_has_its_chance(
    judged, component, basis, chance, planned
):
    plan = "requirement: R, method: fixed-length, allowed_failures: 0, compression: 4"
    found = judged(component, tests=[plan] * planned).next_step.chance_of_passing
    # A growth test's low quantiles are those of one failure fewer, which adds a little.
    assert (found.basis, found.probability) == (
        basis,
        pytest.approx(chance, abs=0.04 * (basis == "test") + 1e-9),
    )


def test_a_planned_demonstration_by_runs_has_its_chance(tmp_path):
    text = """
        requirements: [{id: R, reliability: 0.9, over: 2 h}]
        components: {a: {size: 200 KSLOC, cmm_level: 3}}
        demonstrations: [{id: D, requirement: R, method: runs, allowed_failures: 1}]
    """
    chance = results_of(tmp_path, text).demonstrations[0].chance_of_passing.probability
    assert chance == pytest.approx(stats.binom.cdf(1, 38, 1 - math.exp(-2 * PREDICTED_RATE)))


@pytest.mark.parametrize(("allowed", "harsh"), [(5, True), (6, False)])
def test_a_plan_is_called_harsh_above_a_producers_risk_of_30_percent(words, allowed, harsh):
    text = words(
        body("", tests=[f"requirement: R, method: fixed-length, allowed_failures: {allowed}"])
    )
    risk = stats.poisson.sf(allowed, stats.chi2.ppf(0.9, 2 * allowed + 2) / 4)
    assert (risk > 0.3, "quite likely to fail this test" in text) == (harsh, harsh)


SCHEDULED = """
    failures: {unit: h, time: %s, intervals: [1, 1, 2, 2, 3, 5, 9, 15, 30, 60, 90, 150, 300, 500]},
    calendar_time: {testers: {count: 1, per_test_hour: 2 h},
    debuggers: {count: 1, per_failure: 5 h}, machines: {count: 1, per_test_hour: 1 h}}"""


def test_a_schedule_does_not_call_reached_what_the_verdict_does_not(tmp_path, words):
    text = body(SCHEDULED % "operating").replace("100 h", "20 h")
    assert results_of(tmp_path, text).calendar_time.components["a"].status == "reached"
    text = body(SCHEDULED % "operating", tests=[attempt(50, 9)]).replace("100 h", "20 h")
    assert results_of(tmp_path, text).calendar_time.components["a"].status == "disputed"
    assert "but on all of the evidence that requirement is not met." in words(text)


@pytest.mark.parametrize(("time", "rate"), [("operating", "0.02"), ("execution", "0.001")])
def test_hardware_that_leaves_no_objective_leaves_no_schedule(words, time, rate):
    text = words(body(SCHEDULED % time, top=f"hardware: {{box: {rate} /h}}"))
    assert "a. No schedule can be given." in text
