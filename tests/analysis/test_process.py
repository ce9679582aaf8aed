import pytest

from projects import html_of, refusal_of, results_of, text_of
from reportgen.document.environment import new_environment
from reportgen.project.sections.process import LISTS, Disciplines, Tasks

DEFECTS = """\
Component,Phase injected,Phase found,Severity,Root cause,Status,Reworked,Count,Effort (h)
nav,Requirements,requirements,minor,Omission,closed,,6,12
nav,requirements,Design,Critical,omission,fixed,yes,3,30
nav,design,test,critical,Timing,open,,2,
link,coding,Field,Major,,reopened,yes,1,50
link,,test,minor,Timing,closed,,8,
link,code,code,minor,Timing,duplicate,,4,
"""
SIZES = "components: {nav: {size: 2 KSLOC}, link: {size: 3 KSLOC}, other: {}}\n"
WHOLE = SIZES + "process: {defects: d.csv, rework: {correction_effort: 2 h, project_effort: 920 h}}"


@pytest.fixture(scope="module")
def defects(tmp_path_factory):
    return results_of(tmp_path_factory.mktemp("p"), WHOLE, {"d.csv": DEFECTS}).process.defects


def test_counts_and_density(defects):
    assert (defects.total, defects.corrected, defects.open, defects.rejected) == (20, 17, 3, 4)
    assert {n: d.per_ksloc.estimate for n, d in defects.components.items()} == {
        "nav": 5.5,
        "link": 3,
    }
    assert (defects.density.ksloc, defects.density.per_ksloc.estimate) == (5, 4)


def test_removal_efficiency_in_both_senses(defects):
    assert defects.correction_success.estimate == 14 / 18
    assert defects.found_before_delivery.estimate == 19 / 20
    assert [phase.found for phase in defects.phases] == [6, 3, 0, 10, 1]
    assert [p.removal.effectiveness for p in defects.phases] == [6 / 9, 3 / 5, 0, 2 / 3, None]


def test_profiles(defects):
    assert [(g.name, g.defects, g.open) for g in defects.severities] == [
        ("Critical", 5, 2),
        ("Major", 1, 1),
        ("minor", 14, 0),
    ]
    assert [(g.name, g.share) for g in defects.causes] == [
        ("Timing", 0.5),
        ("Omission", 0.45),
        (None, 0.05),
    ]


def test_cost_grows_tenfold_with_each_phase(defects):
    rule, recorded = defects.rework.by_rule, defects.rework.recorded
    assert rule.cost == 6 + 3 * 10 + 2 * 100 + 1 * 100
    assert rule.effort == 672
    assert [delay.recorded_effort_each for delay in rule.delays] == [2, 10, 50]
    assert (recorded.effort, recorded.share_of_project) == (92, 0.1)
    assert recorded.rule_ratio == 2 * (6 + 30 + 100) / 92


def test_phases_and_escalation_of_the_project(tmp_path):
    body = """
    process:
      phases: [build, unit test, system test]
      rework: {escalation: 3}
      defects: [{introduced: build, found: System_Test}, {introduced: build, found: operation}]
    """
    assert results_of(tmp_path, body).process.defects.rework.by_rule.cost == 9 + 27


def test_marks_on_only_the_failed_corrections(tmp_path):
    body = "process: {defects: [{found: test, count: 9}, {found: test, reworked: yes}]}"
    assert results_of(tmp_path, body).process.defects.correction_success.estimate == 0.9


def test_density_needs_the_size_of_all_that_the_defects_may_be_in(tmp_path):
    body = SIZES + "process: {defects: [{found: test}, {found: test, component: nav}]}"
    found = results_of(tmp_path, body).process.defects
    assert (found.density.per_ksloc, found.components["nav"].per_ksloc.estimate) == (None, 0.5)


def test_density_per_function_point(tmp_path):
    body = "components: {a: {size: 50 FP}}\nprocess: {defects: [{found: test, count: 20}]}"
    assert results_of(tmp_path, body).process.defects.density.per_function_point.estimate == 0.4
    assert "Per function point" in text_of(html_of(tmp_path, body))


def test_defects_after_the_as_of_date_are_left_out(tmp_path):
    body = """
    document: {as_of: 2026-03-02}
    process: {defects: [{found: code, date: 2026-03-02}, {found: test, date: 2026-03-03}]}
    """
    assert "1 report dated after 2 March 2026 is not counted" in text_of(html_of(tmp_path, body))
    assert results_of(tmp_path, body).process.defects.total == 1


def test_the_lists_are_as_long_as_the_tables_in_print():
    assert (len(LISTS["design"]), len(LISTS["coding"])) == (14, 29)
    assert list(LISTS["tasks"]) == list(Tasks.model_fields)
    assert list(LISTS["disciplines"]) == list(Disciplines.model_fields)


def test_an_answer_is_checked_against_the_measured_code(tmp_path):
    body = """
    components: {nav: {metrics: {units: [{name: f, complexity: 12, sloc: 9}]}}}
    process:
      techniques:
        - {technique: Complexity limit, applied: yes}
        - {technique: nesting-limit, applied: yes, evidence: Standard 4}
        - {technique: no-jumps, applied: n/a}
        - {technique: single-exit, applied: no}
      tasks: {allocation: Analyst, prediction: Analyst, growth: Analyst, fault_trees: Safety}
    """
    text = text_of(html_of(tmp_path, body))
    assert "Of 42 relevant design and coding techniques, the project applies 2 in full" in text
    assert "and 1 not at all; 39 have no answer." in text
    assert "contradicts the answer that units keep to the limit on McCabe complexity." in text
    assert "None of the 14 design techniques has an answer." in text
    assert "No holder is named for FMEA." in text


def test_the_chapter(tmp_path):
    text = text_of(html_of(tmp_path, "cmm_level: 2\n" + WHOLE, {"d.csv": DEFECTS}))
    assert "20 defects are recorded, or 4.0 per KSLOC. Of these, 3 are still open" in text
    assert "including 2 of severity “Critical”" in text
    assert "Design 3 0 0 3 60% Code 0 0 0 0 0 0% Test 0 2 0 8 10 67% Operation 0 0 1 0 1 –" in text
    assert "the rule gives 3.0 times the recorded effort" in text
    assert "At level 2 (Repeatable)" in text


@pytest.mark.parametrize(
    ("row", "sentence"),
    [
        ("{found: test}", "The data cannot tell it yet"),
        ("{found: test, count: 0}", "No defect is recorded."),
        ("{found: test, effort: 90 min}", "The table records 1.5 h of work"),
        ("{found: code, introduced: code}", "the least possible, since none outlived its phase"),
        ("{found: field, introduced: design}", "costs 1,000 times as much"),
    ],
)
def test_the_chapter_with_one_row(tmp_path, row, sentence):
    assert sentence in text_of(html_of(tmp_path, f"process: {{defects: [{row}]}}"))


def test_a_level_alone_makes_no_chapter_and_has_a_meaning(tmp_path):
    assert "Process evidence" not in text_of(html_of(tmp_path, "cmm_level: 3"))
    meaning = new_environment().get_template("chapters/process/cmm.html.j2").module.meaning
    assert meaning(5).startswith("At level 5 (Optimising), ")


ONE = "defects: [{found: test, introduced: code}]"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("", 'needs "techniques", "tasks", "disciplines" or "defects".'),
        ("defects: [{found: desing}]", '"desing" is not a phase. Did you mean "design"?'),
        ("defects: [{found: design, introduced: code}]", '"code" is later than "design"'),
        ("defects: [{found: test, id: 7}, {found: code, id: 7}]", '"7" is listed twice.'),
        ("defects: [{found: test, component: nav}]", 'there is no component "nav"'),
        ("defects: [{found: test, status: pending}]", '"pending" is not a known status'),
        ("defects: [{found: test, effort: 2 days}]", "a working day is not 24 h"),
        ("defects: [{found: test}], rework: {escalation: 5}", '"introduced"'),
        (f"{ONE}, rework: {{project_effort: 9 h}}", 'needs "correction_effort"'),
        ("defects: [{found: test, effort: 10 h}], rework: {project_effort: 9 h}", "is less than"),
        (f"{ONE}, phases: [code, test, Code]", '"code" is a phase twice.'),
        ("tasks: {fmea: Lead}, phases: [a]", 'needs "defects"'),
        ("techniques: [{technique: no-jump, applied: yes}]", 'Did you mean "no-jumps"?'),
    ],
)
def test_refusals(tmp_path, keys, message):
    assert message in refusal_of(tmp_path, f"process: {{{keys}}}")


def test_a_bad_row_in_a_file_is_placed(tmp_path):
    message = refusal_of(
        tmp_path, "process: {defects: d.csv}", {"d.csv": "id,found\n1,test\n2,x\n"}
    )
    assert "d.csv, row 3" in message


def test_a_blank_in_a_column_of_counts_is_not_taken_for_one(tmp_path):
    files = {"d.csv": "found,count\ntest,3\ncode,\n"}
    assert "row 3: count: is empty" in refusal_of(tmp_path, "process: {defects: d.csv}", files)


# By the rule, one phase late at 1 h a correction is 10 h.
LATE = "introduced: code, found: test"


@pytest.mark.parametrize(
    ("row", "project_effort", "exceeds", "caution"),
    [
        (LATE, 10, False, "rule-of-thumb"),
        (LATE, 9.9, True, "exceeds-project"),
        ("introduced: code, found: code", 99, False, None),
        (f"{LATE}, effort: 4.9 h", 9, True, "contradicted"),
        (f"{LATE}, effort: 5 h", 9, True, "exceeds-project"),
        (f"{LATE}, effort: 20 h", 99, False, None),
        (f"{LATE}, effort: 20.1 h", 99, False, "contradicted"),
    ],
)
def test_the_caution_on_the_rule_of_escalation(tmp_path, row, project_effort, exceeds, caution):
    efforts = f"correction_effort: 1 h, project_effort: {project_effort} h"
    body = f"process: {{defects: [{{{row}}}], rework: {{{efforts}}}}}"
    rework = results_of(tmp_path, body).process.defects.rework
    assert (rework.by_rule.exceeds_project, rework.caution) == (exceeds, caution)


@pytest.mark.parametrize(("keys", "own"), [("", False), (", rework: {escalation: 5}", True)])
def test_a_factor_other_than_boehms_is_the_projects_own(tmp_path, keys, own):
    rework = results_of(tmp_path, f"process: {{{ONE}{keys}}}").process.defects.rework
    assert rework.by_rule.own_escalation is own


@pytest.mark.parametrize(
    ("closed", "still_open", "gravest"),
    [("critical", ("minor", "major"), "major"), ("S1", ("S10", "S2"), "S2"), ("minor", (), None)],
)
def test_the_gravest_severity_that_is_still_open(tmp_path, closed, still_open, gravest):
    lines = [f"{closed},closed", ",open", *(f"{severity},open" for severity in still_open)]
    table = "Found,Severity,Status\n" + "".join(f"test,{line}\n" for line in lines)
    results = results_of(tmp_path, "process: {defects: d.csv}", {"d.csv": table})
    group = results.process.defects.gravest_open
    assert (group.name if group else "none") == (gravest or "none")
