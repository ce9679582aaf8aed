import pytest

from projects import refusal_of, write_project
from reportgen.project.loading import load_project
from reportgen.readers.failures.classes import looks_like, same_class


@pytest.fixture
def read(tmp_path):
    def failures(table, keys="", top=""):
        source = "file: log.csv, " * bool(table)
        body = f"{top}\ncomponents: {{nav: {{failures: {{{source}{keys}}}}}}}"
        folder = write_project(tmp_path, body, {"log.csv": table.replace("|", "\n")})
        return load_project(folder).project.components["nav"].failures

    return failures


DATED = "2026-03-04,Minor|2026-03-02,Critical|2026-03-04,critical|2026-03-02,Minor"
AS_OF = "document: {as_of: 2026-03-03}"
WEEKS = "Week,Hours,Severity,Failures|1,40,Critical,2|1,40,Minor,5|2,30,Minor,3|2,30,Critical,0"
CLASSES = "Week,Hours,Critical,Minor|1,40,2,5|2,30,0,3|3,35,1,1"


@pytest.mark.parametrize(
    ("table", "keys", "top", "critical"),
    [
        ("TBF (h),Severity|3,Minor|9,CRITICAL|2,|7,Major", "", "", (0, 1, 1, 0)),
        ("Failure time (h),Sev|30,Minor|20,Minor|9,Critical", "", "", (1, 0, 0)),
        (
            "TBF (h),Severity,Status|3,Critical,Duplicate|9,Minor,Open|2,Critical,Open",
            "exclude: {status: Duplicate}",
            "",
            (0, 1),
        ),
        ("Date,Severity|" + DATED, "", "", (1, 0, 1)),
        ("Date,Severity|" + DATED, "", AS_OF, (1, 0)),
        ("Date,Priority|" + DATED, "count_by: week", "", (2,)),
        ("Date,Impact|" + DATED, "", "", (1, 0, 1)),
        (
            "Created,Priority,Severity|2026-03-02,Critical,Minor|2026-03-03,Low,1 - Critical",
            "",
            "",
            (0, 1),
        ),
        (
            "Created,Priority,Severity|2026-03-02,Critical,Minor|2026-03-03,Low,Critical",
            "columns: {severity: Priority}",
            "",
            (1, 0),
        ),
        ("Created,Labels|2026-03-02,bug; minor|2026-03-03,bug; severity: critical", "", "", (0, 1)),
        (WEEKS, "", "", (2, 0)),
        (CLASSES, "", "", (2, 0, 1)),
        ("Week,Hours,Failures,Critical|1,40,7,2|2,30,3,|3,35,2,1", "", "", (2, 0, 1)),
        ("Week,Hours,Failures,Critical|1,40,7,0|2,30,3,|3,35,2,1", "", "", (0, 3, 1)),
        ("Week,Hours,Failures,Critical|1,40,7,2|2,30,3,0|3,35,2,1", "", "", (2, 0, 1)),
        ("Week,Hours,Failures,Minor|1,40,7,2|2,30,3,0|3,35,2,1", "", "", (5, 3, 1)),
        ("", "unit: h, times: [1, 2, 3], severities: [Minor, Critical, ~]", "", (0, 1, 1)),
        (
            "",
            "unit: h, counts: [4, 0, 2], period_lengths: [5, 0, 5], "
            "severities: {Critical: [1, 0, 2]}",
            "",
            (1, 2),
        ),
        (
            "",
            "unit: h, times: [1, 2], dates: [2026-03-02, 2026-03-05], "
            "severities: [Critical, Minor]",
            AS_OF,
            (1,),
        ),
    ],
)
def test_each_counted_failure_keeps_its_class(read, table, keys, top, critical):
    failures = read(table, keys, top)
    assert failures.grading.counts_of(["Critical"]) == critical
    assert sum(failures.grading.totals.values()) == failures.history.failures


def test_casre_numbers_its_classes(read):
    assert read("Hours|1 4 1.0|2 9 3.0|3 2 1.0").grading.counts_of(["Sev 1"]) == (1, 0, 1)


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        ("TBF (h)|3|9|2", ""),
        ("TBF (h),Severity|3,Minor|9,Major", "columns: {severity: none}"),
        ("Week,Hours,Failures,Critical|1,40,7,2|2,30,1,2|3,35,2,3", ""),
    ],
)
def test_no_class_is_made_up(read, table, keys):
    assert read(table, keys).grading is None


@pytest.mark.parametrize(
    ("one", "other", "same", "alike"),
    [
        ("S1", "Severity 1", True, False),
        ("Critical.", "critical failures", True, False),
        ("2 - High", "2", True, False),
        ("P1", "S1", False, False),
        ("Category II", "Category I", False, False),
        ("Non-critical", "Critical", False, False),
        ("High", "Highest", False, False),
        ("Minor", "Major", False, False),
        ("Critcal", "Critical", False, True),
        ("Crit", "Critical", False, True),
        ("Critical (safety)", "Critical", False, True),
    ],
)
def test_spellings(one, other, same, alike):
    assert (same_class(one, other), looks_like(one, other)) == (same, alike)


@pytest.mark.parametrize(
    ("table", "keys", "builds"),
    [
        ("", "unit: h, times: [1, 9], builds: {b: 120 min, a: 0, c: 50}", {"a": 0, "b": 2}),
        ("Date,Severity|" + DATED, "builds: {1.10: 2026-03-04, 2: 2026-03-05}", {"1.10": 2}),
        ("Week,Hours,Failures,Load|1,40,7,A|2,30,3,A|3,35,2,B", "builds: Load", {"A": 0, "B": 70}),
    ],
)
def test_builds_are_placed_in_test_time(read, table, keys, builds):
    assert [*read(table, keys).build_times.items()] == [*builds.items()]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("times: [1, 2], severities: [Minor]", 'severities: has 1 entries, and "times" has 2'),
        ("counts: [1], period: 5, severities: [Minor]", 'severities: beside "counts", needs'),
        ("counts: [1], period: 5, severities: {Minor: [2]}", "counts[1]: is less than the 2"),
        ("times: [1], builds: {a: 2026-03-02}", "builds.a: is a date, and the data have none"),
        ("times: [1], builds: {a: soon}", "builds.a: "),
        ("times: [1], builds: Build", "builds: names a column, and there is no file"),
        ("file: log.csv, builds: Biuld", 'builds: log.csv has no column "Biuld". Did you mean'),
    ],
)
def test_refusals(tmp_path, keys, message):
    body = f"components: {{nav: {{failures: {{unit: h, {keys}}}}}}}"
    assert message in refusal_of(tmp_path, body, {"log.csv": "TBF,Build\n4,a\n2,a\n"})
