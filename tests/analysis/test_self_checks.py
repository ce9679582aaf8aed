"""The checks of one chapter's figures and conclusions against another's."""

from dataclasses import replace

import pytest

from projects import html_of, results_of, text_of, write_project
from reportgen.analysis.changes import Changes
from reportgen.analysis.compliance.assessment import NextStep
from reportgen.analysis.cross_checks import check_results
from reportgen.analysis.results import analyse_project
from reportgen.methods.forecast_outcome import Outcome
from reportgen.project.loading import load_project

MISSION = "mission: {duration: 1 h}\n"
# 20 failures in 200 h, evenly spaced: an MTTF near 10 h.
STEADY = f"failures: {{unit: h, time: operating, intervals: {[10] * 20}}}"
STAFF = (
    "testers: {count: 1, per_test_hour: 1 h, per_failure: 1 h}, "
    "debuggers: {count: 1, per_failure: 1 h}, "
    "machines: {count: 1, per_test_hour: 1 h, per_failure: 1 h}"
)


def found(folder, body, check):
    return [each for each in results_of(folder, body).cross_checks if each.check == check]


def subjects(folder, body, check):
    return [each.subjects for each in found(folder, body, check)]


def fmea(keys="", **modes):
    rows = ", ".join(f"{{id: {id}, item: x, mode: {id}, {row}}}" for id, row in modes.items())
    return f"fmea: {{{keys}modes: [{rows}]}}\n"


def scheduled(mttf, failures=STEADY):
    return f"{{{failures}, calendar_time: {{objective: {{mttf: {mttf} h}}, {STAFF}}}}}"


def demonstrated(runs, component="component: a, ", parts="{a: {}, b: {}}"):
    """22 runs without a failure show 0.9 at 90%, since 0.9 ** 22 is just under 0.1."""
    return (
        f"components: {parts}\nrequirements: [{{id: R, {component}reliability: 0.9, per: run}}]\n"
        "demonstrations: [{id: D, requirement: R, method: runs, allowed_failures: 0, "
        f"observed: [{{runs: {runs}, failures: 0}}]}}]\n"
    )


OWN_MATRIX = (
    "risk_matrix: {likelihoods: {often: [high, low, low, low], rare: [low, low, low, low]}}, "
)


@pytest.mark.parametrize(
    ("keys", "row", "contradicted"),
    [
        ("", "likelihood: E, rate: 1.01e-6 /h", True),
        ("", "likelihood: E, rate: 0.99e-6 /h", False),
        ("", "likelihood: E, rate: 1.01e-6 /h, mode_ratio: 0.9", False),
        ("", "likelihood: D, rate: 1.01e-3 /h", True),
        ("", "likelihood: A, rate: 9 /h", False),
        ("life: 100 h, ", "likelihood: E, rate: 1.01e-8 /h", True),
        ("life: 100 h, ", "likelihood: E, rate: 0.99e-8 /h", False),
        ("", "likelihood: C, residual_likelihood: E, status: open, rate: 1e-5 /h", True),
        ("", "likelihood: C, residual_likelihood: E, status: closed, rate: 1e-5 /h", True),
        ("", "likelihood: E, residual_likelihood: D, status: closed, rate: 1e-5 /h", False),
        ("", "likelihood: C, residual_likelihood: F, status: closed, rate: 1e-9 /h", True),
        ("", "likelihood: C, residual_likelihood: F, status: open, rate: 1e-9 /h", False),
        ("", "likelihood: F, rate: 1e-9 /h, effect_probability: 0", False),
        (OWN_MATRIX, "likelihood: rare, rate: 1 /h", False),
        (OWN_MATRIX + "probability_limits: {often: 0.5}, ", "likelihood: rare, rate: 1 /h", True),
        ("likelihood_scale: 1629A, ", "likelihood: extremely unlikely, rate: 1 /h", False),
    ],
)
def test_a_likelihood_against_its_rate(tmp_path, keys, row, contradicted):
    body = MISSION + fmea(keys, A=f"severity: III, {row}")
    assert subjects(tmp_path, body, "likelihood-below-rate") == [("A",)] * contradicted


def test_the_fmea_and_the_chapter_give_the_contradiction_and_release_1_has_none(tmp_path):
    body = MISSION + fmea(A="severity: III, likelihood: E, rate: 2e-6 /h")
    text = text_of(html_of(tmp_path, body))
    assert (
        "Mode A is rated improbable (under 1 chance in 1,000,000 over the life), "
        "but its own failure rate gives 1 chance in 500,000 in a single mission."
    ) in text
    assert "The rate contradicts the present or residual likelihood of A" in text
    earlier = analyse_project(load_project(tmp_path).project.without(["self-checks"]))
    assert "likelihood-below-rate" not in [each.check for each in earlier.cross_checks]


def test_a_closed_row_that_still_calls_for_action(tmp_path):
    body = fmea(
        A="severity: I, likelihood: C, residual_likelihood: D, status: closed",
        B="severity: I, likelihood: C, residual_likelihood: E, status: closed",
        C="severity: I, likelihood: C, status: accepted",
        D="severity: I, likelihood: C, status: open",
        E="severity: I, likelihood: C, status: closed",
    )
    assert [each.message for each in found(tmp_path, body, "closed-risk-still-serious")] == [
        "Mode E is closed, but it states no residual risk, so its risk is still high.",
        "Mode A is closed, but its risk is still serious (catastrophic and remote).",
    ]


@pytest.mark.parametrize(("ids", "findings"), [("ABC", 3), ("ABCD", 1)])
def test_many_closed_rows_with_no_residual_risk_are_one_finding(tmp_path, ids, findings):
    body = fmea(**dict.fromkeys(ids, "severity: I, likelihood: C, status: closed"))
    assert len(found(tmp_path, body, "closed-risk-still-serious")) == findings


@pytest.mark.parametrize(("mttf", "expected"), [(50, [("e", "A")]), (1, [])])
def test_an_allocated_rate_that_test_exceeds(tmp_path, mttf, expected):
    body = f"""{MISSION}requirements: [{{id: S, mttf: {mttf} h}}]
allocation: {{method: equal}}
components: {{a: {{{STEADY}}}, b: {{}}}}
fault_trees:
  gates: {{top: {{and: [e, f, g]}}}}
  events:
    e: {{component: a, rate: allocated}}
    f: {{component: a, rate: estimated}}
    g: {{component: b, rate: allocated}}
""" + fmea(
        A="component: a, rate: allocated",
        B="component: a, rate: estimated",
        C="component: b, rate: allocated",
    )
    findings = found(tmp_path, body, "allocated-rate-exceeded")
    assert [each.subjects for each in findings] == expected
    assert all("against the 100 h allocated" in each.message for each in findings)


def allocated(need, part="{}"):
    """Each of two components is allocated an MTTF of 200 h."""
    return (
        f"requirements: [{{id: S, mttf: 100 h, time: operating}}, "
        f"{{id: R, component: a, {need}}}]\n"
        f"allocation: {{method: equal}}\ncomponents: {{a: {part}, b: {{}}}}\n"
    )


COMPRESSED = "{failures: {unit: h, intervals: [5], compression: 10}}"


@pytest.mark.parametrize(
    ("body", "looser"),
    [
        (allocated("mttf: 201 h"), True),
        (allocated("mttf: 200 h"), False),
        (allocated("mttf: 900 h, time: execution"), False),
        (allocated("mttf: 21 h, time: execution", COMPRESSED), True),
        (allocated("mttf: 19 h, time: execution", COMPRESSED), False),
    ],
)
def test_an_allocation_against_the_components_requirement(tmp_path, body, looser):
    assert subjects(tmp_path, body, "allocation-looser-than-requirement") == [("a", "R")] * looser


def test_an_allocation_is_held_against_the_components_own_requirement(tmp_path):
    body = (
        "requirements: [{id: S, mttf: 100 h}, {id: T, mttf: 300 h}, "
        "{id: R, component: a, mttf: 150 h}]\n"
        "allocation: {method: equal, requirement: S}\ncomponents: {a: {}}\n"
    )
    assert subjects(tmp_path, body, "allocation-looser-than-requirement") == [("a", "R")]


def test_the_chapter_prints_without_an_fmea_or_a_tree(tmp_path):
    text = text_of(html_of(tmp_path, allocated("mttf: 200.1 h")))
    assert (
        "1 finding to close or to justify. The allocation asks a for an MTTF of only "
        "200 operating hours, but R needs 200.1. "
    ) in text
    assert "to a build under demonstration Not made: no demonstration" in text
    assert "compare names" not in text


def test_a_project_may_word_only_some_of_the_checks(tmp_path):
    own = '{% set all = {"unknown-event": ("Our question", "", "", ())} %}'
    files = {"house/chapters/cross-checks/checks.html.j2": own}
    body = allocated("mttf: 300 h") + "document: {templates: house}"
    text = text_of(html_of(tmp_path, body, files))
    assert "Our question" in text and "Allocations looser than the requirement" in text


@pytest.mark.parametrize("mttf", [99, 100])
@pytest.mark.parametrize(
    "part", [scheduled, "{{size: 9000 instructions, proposal_model: {{mttf: {} h}}}}".format]
)
def test_a_stated_objective_against_the_requirement(tmp_path, part, mttf):
    body = f"requirements: [{{id: R, component: a, mttf: 100 h}}]\ncomponents: {{a: {part(mttf)}}}"
    expected = [("a", "R")] * (mttf < 100)
    assert subjects(tmp_path, body, "objective-looser-than-requirement") == expected


RISKS = fmea(
    A="component: a, severity: I, likelihood: D, status: implemented, action: x",
    B="component: a, severity: I, likelihood: A",
    C="component: a, severity: I, likelihood: E, status: open, action: x",
    D="component: a, severity: I, likelihood: A, status: accepted, action: x",
    E="component: b, severity: II, likelihood: A, status: in progress, mitigation: x",
    F="severity: II, likelihood: C",
)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (demonstrated(22), [("B", "A", "R")]),
        (demonstrated(21), []),
        (demonstrated(22, component=""), [("B", "E", "A", "F", "R")]),
        (demonstrated(22, parts="{a: {}}"), [("B", "A", "F", "R")]),
        (f"components: {{a: {{}}, b: {scheduled(1)}}}\n", [("E", "b")]),
        (f"components: {{a: {{}}, b: {scheduled(99)}}}\n", []),
    ],
)
def test_an_open_risk_where_no_further_test_is_needed(tmp_path, body, expected):
    assert subjects(tmp_path, body + RISKS, "open-risk-beside-met") == expected


def defects(*rows):
    listed = ", ".join(f"{{found: test, {row}}}" for row in rows)
    return f"document: {{as_of: 2026-01-31}}\nprocess: {{defects: [{listed}]}}\n"


def test_open_defects_where_no_further_test_is_needed(tmp_path):
    grave = ["2 - Critical", "II", "Sev 1", "Blocker"]
    mild = ["Major", "Non-critical", "2", "III", "1 - Minor"]
    table = defects(
        *(f"id: '{word}', severity: '{word}', component: a, status: open" for word in grave + mild),
        "id: done, severity: Critical, component: a, status: fixed",
        "id: other, severity: Critical, component: b, status: open",
        "id: none, severity: Critical, component: a, status: open, count: 0",
        "id: late, severity: Critical, component: a, status: open, date: 2026-02-01",
    )
    check = "open-defect-beside-met"
    expected = [("Blocker", "Sev 1", "2 - Critical", "II", "R")]
    assert subjects(tmp_path, demonstrated(22) + table, check) == expected
    assert subjects(tmp_path, demonstrated(21) + table, check) == []
    table = defects("severity: Critical, component: b, status: open, count: 2")
    (finding,) = found(tmp_path, demonstrated(22, component="") + table, check)
    assert finding.message == (
        "No further test of the system is needed for R, "
        'but 2 defects rated "critical" are still open.'
    )


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (demonstrated(21) + RISKS, [("D", "C")]),
        (demonstrated(22) + RISKS, []),
        (demonstrated(21, component="") + RISKS, [("D", "E", "C")]),
        (demonstrated(21, parts=f"{{a: {scheduled(99)}}}"), [("D", "a")]),
        (demonstrated(21, parts=f"{{a: {scheduled(1)}, b: {scheduled(99)}}}"), []),
    ],
)
def test_a_change_to_a_build_under_demonstration(tmp_path, body, expected):
    assert subjects(tmp_path, body, "change-during-demonstration") == expected


def rechecked(folder, body, change):
    project = load_project(write_project(folder, body)).project
    return check_results(project, change(analyse_project(project)))


def test_advice_to_test_and_correct_is_a_change_too(tmp_path):
    def advised(results):
        need = replace(results.requirements[0], next_step=NextStep("test-and-correct"))
        return replace(results, requirements=(need,))

    assert [each.subjects for each in rechecked(tmp_path, demonstrated(21), advised)] == [
        ("D", "a")
    ]


def test_a_forecast_that_held_over_little_of_the_test(tmp_path):
    forecasts = {
        "a": Outcome("held", span=24.0, covered=0.24),
        "b": Outcome("held", span=25.0, covered=0.25),
        "c": Outcome("more", span=1.0, covered=0.01),
    }
    changes = Changes(None, (), (), forecasts, (), 2, (), barely_covered=("a", "c"))
    (finding,) = rechecked(tmp_path, "", lambda results: replace(results, changes=changes))
    assert finding.message == (
        "The earlier forecast for a held, but it covers only 24 h (24%) "
        "of the 100 h of test since then."
    )
