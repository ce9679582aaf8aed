import datetime

import reportgen
from projects import html_of, results_of, text_of, write_project
from reportgen.analysis.results import analyse_project
from reportgen.project.loading import load_project

BODY = """
    cmm_level: 3
    requirements: [{id: R1, mttf: 10 h}]
    components: {a: {size: 10 KSLOC}, b: {}}
    document: {milestone: %s}
"""


def statuses(results):
    return {each.item: (each.status, each.lacking) for each in results.review.evidence}


def test_a_milestone_expects_its_own_evidence_and_all_that_came_before(tmp_path):
    assert statuses(results_of(tmp_path, BODY % "pdr")) == {
        "requirements": ("present", ()),
        "size": ("partial", ("b",)),
        "prediction": ("partial", ("b",)),
        "allocation": ("missing", ()),
        "fmea": ("missing", ()),
    }


def test_a_prediction_is_no_test_evidence(tmp_path):
    assert (
        statuses(results_of(tmp_path, BODY.replace(", b: {}", "") % "FQR"))["test-evidence"][0]
        == "missing"
    )


def test_the_notebook_lists_what_is_missing_and_what_is_excused(tmp_path):
    text = text_of(html_of(tmp_path, BODY % "PDR, not_required: {fmea: Delivered apart}"))
    assert "this is missing: size for b; prediction for b; allocation to components." in text
    assert "Not required Delivered apart" in text


def test_as_of_cuts_dated_data_and_the_option_wins(tmp_path):
    body = """
        document: {as_of: 2026-01-02}
        components:
          a: {failures: {unit: h, times: [1, 2, 3], dates: [2026-01-01, 2026-01-02, 2026-01-03]}}
    """
    project = write_project(tmp_path, body)
    assert reportgen.analyze(project).components["a"].growth.failures == 2
    assert reportgen.analyze(project, as_of="2026-02-01").components["a"].growth.failures == 3
    before = reportgen.analyze(project, as_of=datetime.date(2025, 1, 1))
    assert (before.components["a"].growth, before.review.not_started) == (None, ("a",))


def test_a_field_projection_from_a_test_that_had_not_begun_cannot_tell(tmp_path):
    body = """
        document: {as_of: 2025-01-01}
        components:
          a:
            failures: {unit: h, times: [1, 2], dates: [2026-01-01, 2026-01-02]}
            fielded: {faults: estimated}
    """
    assert results_of(tmp_path, body).fielded.undetermined == ("a",)
    assert "that test had not begun by the as-of date." in text_of(html_of(tmp_path, body))


def test_growth_in_the_field_is_not_present_where_the_data_cannot_tell(tmp_path):
    body = """
        cmm_level: 3
        document: {milestone: fielded}
        components:
          a: {failures: {unit: h, times: [1, 2]}, fielded: {faults: %s}}
          b: {failures: {unit: h, times: [1, 2]}, fielded: {faults: %s}}
    """

    def status(*faults, without=()):
        project = load_project(write_project(tmp_path, body % faults)).project
        return statuses(analyse_project(project.without(without)))["fielded-growth"]

    assert status(10, 10) == ("present", ())
    assert status(10, "estimated") == ("partial", ("b",))
    assert status("estimated", "estimated") == ("missing", ())
    assert status("estimated", "estimated", without=["self-checks"]) == ("present", ())
