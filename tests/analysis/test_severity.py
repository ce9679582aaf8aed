import datetime

import pytest
from scipy import stats

from projects import html_of, refusal_of, results_of, text_of, write_project
from reportgen.analysis.cautions import input_cautions
from reportgen.document.notebook import set_notebook
from reportgen.intake.inventory import inventory
from reportgen.pipeline import compute
from reportgen.project.loading import load_project

DEFINED = "failure_definition: {classes: {Critical: Stops, Major: Slows, Minor: Annoys}}"


def log(classes, more=""):
    times = [10 * n for n in range(1, classes.count(",") + 2)]
    return f"{{unit: h, times: {times}, end_time: 1000, severities: [{classes}]{more}}}"


def body(*logs, severity="Critical", top=""):
    parts = "".join(f"\n  c{n}: {{failures: {each}}}" for n, each in enumerate(logs))
    need = f"{{id: C1, mttf: 100 h, severity: [{severity}]}}"
    return f"{top}\nrequirements: [{need}]\ncomponents:{parts}"


FILES = {
    "a.csv": "TBF (h),Severity\n5,Critical\n2,Minor\n9,Minor\n",
    "two.csv": "TBF (h),Severity,Criticality\n5,Critical,Minor\n2,Minor,Minor\n",
    "revised.csv": "TBF (h),Severity,Revised severity\n5,Critical,Minor\n2,Minor,Critical\n",
    "why.csv": "TBF (h),Severity,Severity rationale\n5,Critical,It stopped\n2,Minor,A typo\n",
    "weeks.csv": "Week,Hours,Critical,Major,Minor\n1,40,1,2,4\n2,30,0,1,0\n3,35,0,0,2\n",
    "both.csv": "TBF (h),Severity,Priority\n5,S1,Critical\n2,S2,Minor\n",
}
UNGRADED = "{unit: h, times: [5]}"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (body(log("Critical"), severity="Critcal"), 'Did you mean "Critical"?'),
        (body(log("Minor")), 'no row has the class "Critical"'),
        (body(log("Minor, S1"), top=DEFINED), 'the logs have "S1", which'),
        (body(log("Critical, Minor"), log("S1, S3")), 'c1.failures grades its failures as "S1"'),
        (body(log("Critical, Minor"), log("Minor, Crit")), 'grades its failures as "Crit"'),
        (body(log("Critical, Minor, Critcal")), 'the class "Critcal", which may be'),
        (body("{file: a.csv, exclude: {severity: Critical}}"), "leaves out its failures of class"),
        (body("{file: a.csv, include: {severity: Minor}}", top=DEFINED), "leaves out its failures"),
        (body("two.csv"), "could each be the severity"),
        (body("revised.csv"), "could each be the severity"),
        (body("{file: weeks.csv, columns: {counts: Major + Minor}}"), "leaves out its failures"),
        (body("both.csv"), 'no row has the class "Critical" under "Severity"'),
        (body(UNGRADED, top=DEFINED), "c0.failures gives no severity"),
        (body(), 'no log has the class "Critical", so declare it'),
    ],
)
def test_a_class_that_would_count_zero_in_silence_is_refused(tmp_path, text, message):
    refusal = refusal_of(tmp_path, text, FILES)
    assert "requirements[1].severity: " in refusal
    assert message in refusal


@pytest.mark.parametrize(
    ("text", "caution"),
    [
        (body(log("Minor, Major"), top=DEFINED), None),
        (body(top=DEFINED), None),
        (body("why.csv"), None),
        (body(log("Critical, Major"), log("Minor")), None),
        (body(log("Critical"), log("S1, S3"), severity="Critical, S1"), None),
        (body("{file: a.csv, include: {severity: Critical}}"), None),
        (
            body(
                log("Minor, Critical", ", dates: [2026-01-01, 2026-03-01]"),
                top="document: {as_of: 2026-02-01}",
            ),
            None,
        ),
        (body(log("Critical, TBD, ~")), "2 failures have no severity class"),
        (body(log("Critical"), UNGRADED), "all of its failures count against C1"),
        (body(log("Critical, Blocker")), 'class "Blocker" do not count against C1, though'),
        (body(log("Critical, Odd"), top=DEFINED), "which the failure definition does not have"),
    ],
)
def test_what_is_accepted_and_with_which_caution(tmp_path, text, caution):
    found = input_cautions(load_project(write_project(tmp_path, text, FILES)).project)
    assert [caution in each.message for each in found] == ([True] if caution else [])


def test_results_count_by_class_and_convert_the_rate(tmp_path):
    text = body(log("Minor, critical, ~, Minor", ", compression: 10"), top=DEFINED)
    (found,) = results_of(tmp_path, text).severity
    counts = [(each.name, each.failures, each.counted) for each in found.counts]
    assert counts == [("critical", 1, True), ("Minor", 2, False), (None, 1, True)]
    assert found.failure_intensity.upper == pytest.approx(stats.chi2.ppf(0.95, 6) / 2 / 10_000)


def test_the_column_is_used_only_where_a_requirement_counts_by_it(tmp_path):
    plain = results_of(tmp_path, "components: {c0: {failures: a.csv}}", FILES)
    graded = results_of(tmp_path, body("a.csv"), FILES)
    unused = [each.components["c0"].failures.reading.unused_columns for each in (plain, graded)]
    assert (unused, plain.severity) == ([("Severity",), ()], None)
    (line,) = inventory(load_project(tmp_path).project)
    assert line.endswith('by "Severity": Critical 1, Minor 2')


def test_a_rising_share_is_a_finding_and_an_undefined_class_is_said_to_be(tmp_path):
    text = body(log("Minor, " * 17 + "Critical, Critical, Critical"))
    (finding,) = results_of(tmp_path, text).cross_checks
    assert (finding.check, finding.place) == ("severity-share-rising", "components.c0.failures")
    page = text_of(html_of(tmp_path, text))
    assert "Their share is rising: 3 of the last 5." in page
    assert "The project does not define the class Critical." in page


def test_the_definition_is_printed(words):
    top = "failure_definition: {text: A <b> stop., classes: {Critical: Stops},"
    top += " scoring: [Repeats count.]}"
    page = words(body("{unit: h, times: [], end_time: 50, severities: []}", top=top))
    assert all(each in page for each in ("A <b> stop.", "Critical Stops", "Repeats count."))
    assert "does not define" not in page


def test_the_appendix_gives_the_classes_that_a_requirement_counts_by(words):
    weeks = "{unit: h, period_lengths: [8, 9], counts: [3, 0], severities: {Critical: [1, 0]}}"
    text = body(log("Minor, ~, Critical"), weeks).replace("100 h,", "100 h, components: [c0, c1],")
    page = words(f"{text}\n  other: {{failures: {log('Minor, Major')}}}")
    assert "1 10 10 Minor 2 10 20 No class 3 10 30 Critical" in page
    assert "1 8 3 Critical: 1, (others): 2 2 17 0 –" in page
    assert "1 10 10 2 10 20" in page


def test_the_briefing_gives_figures_and_sets_a_tall_diagram_beside_its_title(tmp_path):
    def briefing(logs):
        top = f"structure: {{name: Lanes, parallel: {[f'c{n}' for n in range(len(logs))]}}}"
        loaded = load_project(write_project(tmp_path, body(*logs, top=top)))
        arguments = loaded.project, compute(loaded), datetime.date(2026, 3, 2)
        return set_notebook(*arguments, with_briefing=True, worth_drawing=lambda _: False).briefing

    few, many = (briefing([log("Minor, Critical")] * count) for count in (2, 6))
    assert text_of(many).count("Of 2 failures, 1 was Critical.") == 3
    assert "which has 3 more" in many and "which has" not in few
    assert ['class="beside"' in each for each in (few, many)] == [False, True]
