import datetime
import json

import pytest
from commands import run

import reportgen
from projects import text_of, write_project
from reportgen.document.changes import headlines, listings
from reportgen.document.notebook import set_notebook
from reportgen.project.loading import load_project

OLD = """
    document: {revision: A, milestone: CDR}
    requirements: [{id: R1, mttf: 10 h}, {id: R2, mttf: 500 h}, {id: GONE, mttf: 1 h}]
    components: {a: {failures: {unit: h, times: [100], end_time: 400}}}
    fmea:
      - {id: F1, item: a, mode: Stalls, severity: II, likelihood: C, action: Fix, status: open}
      - {id: F2, item: a, mode: Drifts, severity: III, likelihood: D}
"""
NEW = """
    requirements: [{id: R1, mttf: 100 h}, {id: R2, mttf: 500 h}, {id: NEW, mttf: 1 h}]
    components: {a: {failures: {unit: min, times: [6000%s], end_time: 30000}}}
    fmea:
      - {id: F1, item: a, mode: Stalls, severity: II, likelihood: C, action: Fix, status: closed}
      - {id: F3, item: a, mode: Hangs, severity: I, likelihood: D}
""" % (", 27000" * 9)


def stored(folder, body):
    results = reportgen.analyze(write_project(folder, body))
    (folder / "results.json").write_text(json.dumps(results.to_dict()))
    return folder / "results.json"


def test_changes_from_a_baseline(tmp_path):
    baseline = stored(tmp_path / "old", OLD)
    changes = reportgen.analyze(write_project(tmp_path / "new", NEW), baseline=baseline).changes
    # R1 was met: 1 failure in 400 h bounds the MTTF above 100 h. Now 10 in 500 h put it below.
    assert [(v.id, v.was, v.now, v.restated) for v in changes.verdicts] == [
        ("R1", "met", "not-met", True),
        ("NEW", None, "met", False),
        ("GONE", "met", None, False),
    ]
    assert [(r.id, r.change) for r in changes.risks] == [
        ("F3", "new"),
        ("F1", "closed"),
        ("F2", "removed"),
    ]
    outcome = changes.forecasts["a"]
    assert (outcome.status, outcome.actual, outcome.span) == ("more", 9, pytest.approx(100))
    (failures,) = (each for each in changes.estimates if each.subject == "failures")
    assert (failures.was.value, failures.now.value) == (1, 10)


def test_diff_prints_what_the_chapter_does(tmp_path):
    old, new = stored(tmp_path / "old", OLD), stored(tmp_path / "new", NEW)
    printed = run("diff", old, new).stdout
    project = load_project(tmp_path / "new").project
    results = reportgen.analyze(tmp_path / "new", baseline=old)
    text = text_of(set_notebook(project, results, datetime.date(2026, 3, 2)).for_browser)
    assert "R1 is no longer shown to be met" in printed
    lines = [" ".join(line.split()) for line in printed.splitlines() if any(map(str.isalpha, line))]
    assert len(lines) > 15
    assert [line for line in lines if line not in text] == []


def test_the_same_results_show_no_change(tmp_path):
    baseline = stored(tmp_path, OLD)
    changes = reportgen.analyze(tmp_path, baseline=baseline).changes
    assert (changes.verdicts, changes.estimates, changes.risks) == ((), (), ())


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("[1]", "neither a notebook.pdf nor the results.json"),
        ('{"format": 2}', "is in format 2"),
        ('{"format": 1, "name": []}', "is damaged at name"),
    ],
)
def test_a_bad_baseline_is_refused(tmp_path, content, cause):
    project = write_project(tmp_path, "document: {baseline: old.json}", {"old.json": content})
    with pytest.raises(reportgen.InputError, match=cause):
        reportgen.analyze(project)


def test_modes_without_ids_are_matched_by_their_words(tmp_path):
    def sheet(*modes):
        return "fmea:\n" + "".join(f"  - {{item: a, mode: {m}, severity: II}}\n" for m in modes)

    baseline = stored(tmp_path / "old", sheet("Runs on", "Stops"))
    new = reportgen.analyze(
        write_project(tmp_path / "new", sheet("Stops", "Leaks")), baseline=baseline
    )
    assert [(r.mode, r.change) for r in new.changes.risks] == [
        ("Leaks", "new"),
        ("Runs on", "removed"),
    ]


def changes_between(folder, old, new):
    baseline = stored(folder / "old", old)
    return reportgen.analyze(write_project(folder / "new", new), baseline=baseline).changes


def rows(changes, key):
    (listing,) = (each for each in listings(changes) if each.key == key)
    return [" ".join(" | ".join(row).split()) for row in listing.rows]


TESTED = "components: {a: {failures: {unit: %s, time: operating, times: [%s], end_time: %s}}}"


@pytest.mark.parametrize(("unit", "failure", "end"), [("min", 2880, 5760), ("day", 2, 4)])
def test_a_baseline_in_another_unit_is_put_into_hours(tmp_path, unit, failure, end):
    # 96 h then, so the horizon is at 120 h. The failure at 130 h lies beyond it.
    changes = changes_between(
        tmp_path, TESTED % (unit, failure, end), TESTED % ("h", "48, 100, 130", 144)
    )
    outcome = changes.forecasts["a"]
    assert (outcome.span, outcome.actual, outcome.covered) == pytest.approx((24, 1, 0.5))
    (time,) = (each for each in changes.estimates if each.subject == "test-time")
    assert (time.was.value, time.now.value) == pytest.approx((96, 144))


@pytest.mark.parametrize(
    ("end", "headline", "outcome"),
    [
        (450, "held for a (over all of the test since).", "Within the interval"),
        (790, "held for a (over 26% of the test since).", "Within the interval"),
        (810, "too little test to be judged for a (24% of the test since).", "test to tell"),
    ],
)
def test_a_forecast_holds_only_over_enough_of_the_test(tmp_path, end, headline, outcome):
    # The forecast runs 100 h ahead.
    changes = changes_between(tmp_path, TESTED % ("h", 100, 400), TESTED % ("h", 100, end))
    (sentence,) = (each for each in headlines(changes) if "forecast" in each)
    assert sentence.endswith(headline)
    assert rows(changes, "forecasts")[0].endswith(outcome)


@pytest.mark.parametrize(("residual", "serious"), [("C", True), ("D", False)])
def test_a_closed_risk_that_still_calls_for_action_is_named(tmp_path, residual, serious):
    # MIL-STD-882E: II C is serious, and II D medium.
    sheet = """
        fmea:
          - {id: F1, item: a, mode: Stalls, severity: II, likelihood: B, action: Fix,
             residual_likelihood: %s, status: %s}
    """
    changes = changes_between(tmp_path, sheet % (residual, "open"), sheet % (residual, "closed"))
    warning = "F1 is counted as closed, but still at a risk that calls for action."
    assert (warning in headlines(changes)) == serious
    assert ("still calls for action" in rows(changes, "risks")[0]) == serious
