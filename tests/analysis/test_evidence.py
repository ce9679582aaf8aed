"""The rules of evidence."""

import itertools
import math

import pytest
from scipy import stats
from verdicts import LN_10, PREDICTED, PREDICTED_RATE, attempt, body, chi_square_bound, grown

from projects import results_of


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
        ([(240, 5, "old", 1), (240, 0, "new", 2)], "met", 240, 0),
        ([(240, 5, "2", 1), (240, 0, "1", 2)], "not-met", 240, 5),
        ([(240, 5, "rc1"), (240, 0, "beta2")], "not-met", 240, 5),
        ([(240, 5, "V1.0", 1), (240, 0, "build 01", 2)], "not-met", 480, 5),
        ([(240, 5, "3.10"), (240, 0, "3.9")], "not-met", 240, 5),
        ([(240, 5, "old"), (240, 0, "new")], "not-met", 240, 5),
        ([(240, 0, "1", 1), (240, 5, "2", 2)], "not-met", 240, 5),
        ([(240, 5, "1", 1), (150, 0, "2", 2)], "not-shown", 150, 0),
        # An unnamed pass is not credited to a named build
        ([(2400, 0, None, 1), (100, 10, "1", 3), (101, 0, "2", 4)], "not-shown", 101, 0),
        # Further test does not make an old pass a recent one
        ([(240, 0, "a", 1), (240, 5, "b", 2), (200, 0, "a", 3)], "not-met", 240, 5),
        (
            [(900, 0, "1", 1), (240, 1, "1", 2), (60, 0, "1", 3), (60, 0, "1", 4)],
            "not-shown",
            1260,
            1,
        ),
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
        (400, "2026-04-30", 0, "met"),
        (400, "2026-05-01", 0, "not-met"),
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


def stretches(*rows, keys="allowed_failures: 0"):
    written = ", ".join(
        f"{{duration: {hours} h, failures: {count}, date: {f'2026-0{month}-01' if month else ''}}}"
        for hours, count, month in rows
    )
    return f"requirement: R, method: fixed-length, {keys}, observed: [{written}]"


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        ([(240, 0, 1), (0.02, 0, 6)], "not-met"),
        ([(120, 0, 1), (120, 0, 6)], "not-met"),
        ([(0.02, 0, 1), (240, 0, 6)], "met"),
    ],
)
def test_a_demonstration_is_later_only_if_all_that_tells_of_it_is(judged, rows, verdict):
    growth = grown(100, 4, "time: operating, end_date: 2026-03-01")
    assert judged(growth, tests=[stretches(*rows)]).verdict == verdict


@pytest.mark.parametrize(("began", "verdict"), [("2026-04-01", "met"), ("2026-04-20", "not-met")])
def test_a_growth_test_ends_no_sooner_than_its_hours_allow(judged, began, verdict):
    growth = grown(400, 4, f"time: operating, start_date: {began}")
    assert judged(growth, tests=[attempt(240, 0, month=5)]).verdict == verdict


@pytest.mark.parametrize(("failures", "verdict"), [(1, "met"), (14, "not-shown")])
def test_a_collapse_after_acceptance_is_not_averaged_away(judged, words, failures, verdict):
    tests = [stretches((3000, 0, 1), (50, failures, 9), keys="duration: 3000 h")]
    assert judged("", tests=tests).verdict == verdict
    said = "The end of D1 disagrees: over its last 50 h it gives 3.6 h."
    assert (said in words(body("", tests=tests))) == (verdict != "met")


def test_an_undated_stretch_after_the_cut_off_is_left_out(judged):
    tests = [stretches((50, 9, 7), (240, 0, None))]
    assert judged("", tests=tests, top="document: {as_of: 2026-06-01}").verdict == "no-evidence"


@pytest.mark.parametrize(
    ("hours", "ended", "verdict", "step"),
    [
        (100, "2026-09-01", "not-shown", "state-compression"),
        (100, "2026-02-01", "met", "none"),
        (900, "2026-09-01", "met", "none"),
    ],
)
def test_a_later_shortfall_in_another_kind_of_time_withholds_met(
    judged, hours, ended, verdict, step
):
    growth = grown(hours, 4, f"time: execution, end_date: {ended}")
    found = judged(growth, tests=[attempt(240, 0, month=5)])
    assert (found.verdict, found.next_step.kind) == (verdict, step)


def test_a_test_of_the_software_alone_counts_against_the_whole(judged):
    keys = {"others": "{id: Q, mttf: 100 h, hardware: no}", "top": "hardware: {box: 1e-5 /h}"}
    found = judged(
        "", "", tests=[attempt(240, 0, "1", 1), attempt(240, 30, "1", 9, need="Q")], **keys
    )
    assert (found.verdict, found.estimate, found.lacking_evidence) == (
        "not-met",
        pytest.approx(8),
        ("box",),
    )


def test_a_parts_runs_count_against_the_system_in_any_letter_case(tmp_path):
    text = """
        components: {a: {}, b: {}}
        requirements:
          - {id: S, reliability: 0.9, per: demand}
          - {id: A, component: a, reliability: 0.9, per: Demand}
        demonstrations:
          - {id: D1, requirement: S, method: runs, observed: {runs: 22, failures: 0}}
          - {id: D2, requirement: A, method: runs, observed: {runs: 22, failures: 11}}
    """
    system = results_of(tmp_path, text).requirements[0]
    assert (system.verdict, system.estimate) == ("not-met", pytest.approx(0.5))


def test_build_numbers_do_not_order_a_systems_test_and_a_parts(judged):
    tests = [attempt(240, 0, "2"), attempt(240, 9, "1", need="A")]
    assert (
        judged("", "", tests=tests, others="{id: A, component: a, mttf: 100 h}").verdict
        == "not-met"
    )


def test_a_running_demonstration_that_is_behind(judged):
    small, good = "size: 1 KSLOC, cmm_level: 3", grown(9000, 4)
    of_whole = attempt(50, 1, keys="duration: 900 h")
    of_part = attempt(50, 1, keys="duration: 900 h", need="A")
    others = "{id: A, component: a, mttf: 100 h}"
    assert judged(good, small, tests=[of_whole]).verdict == "not-shown"
    assert judged(good, "", tests=[of_whole]).verdict == "not-met"
    assert judged(good, good, tests=[of_part], others=others).verdict == "not-shown"


@pytest.mark.parametrize(("build", "verdict"), [("1", "met"), (None, "not-shown")])
def test_an_attempt_that_is_behind_speaks_alone_only_if_its_build_is_unsure(judged, build, verdict):
    tests = [attempt(2000, 0, build, 1), attempt(50, 1, build, 2, keys="duration: 900 h")]
    assert judged("", tests=tests).verdict == verdict


@pytest.mark.parametrize(("need", "verdict"), [("R", "not-shown"), ("Q", "met")])
def test_a_rejection_whose_bound_clears_counts_only_for_its_own_requirement(judged, need, verdict):
    tests = [attempt(2000, 1, need=need)]
    assert judged(grown(9000, 4), tests=tests, others="{id: Q, mttf: 900 h}").verdict == verdict


def test_a_corrected_build_is_no_disagreement(judged):
    assert judged("", tests=[attempt(240, 5, "1", 1), attempt(240, 0, "2", 2)]).dissent == ()


def test_at_a_low_confidence_a_shorter_test_counts(tmp_path):
    text = body(PREDICTED, tests=[attempt(70, 0)]).replace("100 h}", "100 h, confidence: 50%}")
    assert results_of(tmp_path, text).requirements[0].verdict == "met"


@pytest.mark.parametrize(("hours", "kind"), [(24, "predicted"), (26, "estimated")])
def test_a_part_that_runs_a_quarter_of_the_time_needs_a_quarter_of_the_test(judged, hours, kind):
    part = f"{PREDICTED}, active_time: 1 h, {grown(hours, 0)}"
    assert (
        judged(part, grown(9000, 4), top="mission: {duration: 4 h}").evidence_by_part["a"] == kind
    )


@pytest.mark.parametrize(("hours", "evidence"), [(99, "predicted"), (101, "demonstrated")])
def test_a_system_of_one_part_needs_its_own_mttf_of_test(judged, hours, evidence):
    part, top = f"{PREDICTED}, active_time: 1 h", "mission: {duration: 4 h}"
    assert judged(part, tests=[attempt(hours, 0)], top=top).evidence == evidence


@pytest.mark.parametrize(("hours", "kind"), [(20, "predicted"), (40, "estimated")])
def test_with_no_system_requirement_the_sum_itself_says_what_is_too_short(tmp_path, hours, kind):
    text = body(f"{PREDICTED}, {grown(hours, 0)}", grown(9000, 4)).replace(
        "id: R,", "id: R, component: b,"
    )
    assert results_of(tmp_path, text).compliance.roll_up.parts["a"].evidence == kind


def test_a_short_failed_attempt_gives_its_build_no_standing(judged):
    growth = grown(100, 4, "time: operating, end_date: 2026-03-01")
    tests = [attempt(400, 0, "2", 2), attempt(400, 0, None, 4), attempt(40, 1, "3")]
    assert judged(growth, tests=tests).verdict == "not-met"


def test_a_short_test_does_not_change_the_kind_of_time_of_a_sum(judged):
    assert judged(grown(100, 4, "time: execution"), grown(0.02, 0)).verdict == "not-met"
