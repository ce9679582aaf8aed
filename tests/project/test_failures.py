import subprocess
import sys
from datetime import date

import jsonschema
import pytest
import yaml

from projects import html_of, refusal_of, text_of, write_project
from reportgen.errors import InputError
from reportgen.project.core.section import Context
from reportgen.project.core.validation import validate
from reportgen.project.sections.failures import Failures
from reportgen.readers.yaml_document import read_yaml

LOG = "id,created,severity\n1,2026-03-02,1\n2,2026-03-04,3\n3,2026-03-04,2\n"
FILES = {"log.csv": LOG, "gaps.csv": "CPU hours between failures\n3\n4\n"}
DATED = "unit: h, times: [2, 5, 9], dates: [2026-03-02, 2026-03-04, 2026-03-09]"


@pytest.fixture
def load(tmp_path):
    def load(written, as_of=None, **files):
        for name, content in {**FILES, **files, "f.yaml": written}.items():
            (tmp_path / name).write_text(content)
        return validate(Failures, read_yaml(tmp_path / "f.yaml"), Context(tmp_path, as_of=as_of))

    return load


@pytest.mark.parametrize(
    ("written", "times", "counts", "end"),
    [
        ("{unit: h, intervals: [0.1, 0.2, 0], failure_free: 30 min}", (0.1, 0.3, 0.3), None, 0.8),
        ("{unit: h, times: [2, 5], end_time: 9}", (2, 5), None, 9),
        ("{unit: h, intervals: [], failure_free: 100}", (), None, 100),
        ("{unit: h, counts: [3, 0], period: 8}", (8, 16), (3, 0), 16),
        ("{counts: [3, 0], period: 2 weeks}", (2, 4), (3, 0), 4),
        ("{unit: h, counts: [3, 0, 1], period_lengths: [8, 0, 2]}", (8, 10), (3, 1), 10),
        ("{unit: h, counts: [3, 1], period_ends: [8, 9]}", (8, 9), (3, 1), 9),
        ("{counts: [3, 1], dates: [2026-03-08, 2026-03-15]}", (7, 14), (3, 1), 14),
        ("gaps.csv", (3, 7), None, 7),
        ("{file: gaps.csv, failure_free: 1 day}", (3, 7), None, 31),
        ("{file: log.csv, exclude: {severity: 3}}", (1, 2, 3), (1, 0, 1), 3),
        (
            "{file: log.csv, test_hours: [{date: 2026-03-02, hours: '7:30'},"
            " {date: 2026-03-04, hours: 2}, {date: 2026-03-04, hours: 30 min}]}",
            (7.5, 10),
            (1, 2),
            10,
        ),
    ],
)
def test_every_form(load, written, times, counts, end):
    history = load(written).history
    assert (history.times, history.end_time) == (times, end)
    assert history.counts == (counts or (1,) * len(times))
    schema = jsonschema.Draft202012Validator(Failures.model_json_schema())
    dates_as_text = yaml.safe_load(written.replace("2026-", "x2026-"))
    assert schema.is_valid(dates_as_text)


def test_hours_of_test_in_another_unit(load):
    diary = "Day,Test time (min)\n2026-03-02,90\n2026-03-04,20\n2026-03-04,10\n"
    failures = load("{file: log.csv, test_hours: diary}", diary=diary)
    assert failures.history.times == pytest.approx((1.5, 2))
    assert "repeat a date (1)" in failures.test_hours.reading.notes[0]


def test_hours_that_look_like_a_running_total(load):
    diary = "date,hours\n" + "".join(f"2026-03-0{day},{8 * day}\n" for day in range(1, 9))
    with pytest.raises(InputError, match=r"test_hours: .* running total"):
        load("{file: log.csv, test_hours: diary}", diary=diary)


@pytest.mark.parametrize(
    ("written", "key", "cause"),
    [
        ("unit: h", "", 'needs "file"'),
        ("intervals: [3]", "", '"unit" is missing'),
        ("unit: h, intervals: [3], times: [3]", ".times", 'cannot go with "intervals"'),
        ("unit: h, intervals: [3, -1]", ".intervals[2]", "at least 0"),
        ("unit: h, intervals: [3, .nan]", ".intervals[2]", "needs a number"),
        ("unit: h, intervals: []", "", "no test time"),
        ("unit: h, times: [3, 2]", ".times[2]", "earlier than the row before"),
        ("unit: h, times: [3], end_time: 2", ".end_time", "earlier than the data's last time"),
        ("unit: h, times: [3], end_time: 4, failure_free: 1", ".end_time", "cannot go with"),
        ("unit: h, times: [3], period: 1", ".period", 'only with "counts"'),
        ("unit: h, times: [3], days: [1, 2]", ".days", "has 2 entries"),
        ("unit: h, times: [3], sheet: A", ".sheet", 'only with "file"'),
        ("unit: h, counts: [3]", "", "have no periods"),
        ("unit: h, counts: [1.5], period: 1", ".counts[1]", "whole number"),
        ("unit: h, counts: [3], period: 0", ".period", "more than 0"),
        ("unit: h, counts: [3], period: 1, failure_free: 2", ".failure_free", "add a period"),
        ("unit: h, counts: [3, 1], period_ends: [2, 2]", ".period_ends[2]", "no length"),
        (f"{DATED}, end_date: 2026-03-08", ".end_date", "earlier than the last date"),
        (f"{DATED}, start_date: 2026-03-03", ".start_date", "later than the first date"),
        ("file: gaps.csv, days: [1, 2]", ".days", "cannot go with a file"),
        ("file: gaps.csv, period: 2", ".period", "goes with counts"),
        ("file: gaps.csv, count_by: week", ".count_by", "log of dated failures"),
        ("file: gaps.csv, columns: {interval: x}", ".columns.interval", 'mean "intervals"'),
        ("file: log.csv, time: execution", ".time", "dates alone give calendar time"),
        ("file: log.csv, end_time: 9", ".end_time", "does not go with a dated log"),
        ("file: log.csv, include: {status: Open}", ".include.status", "no such column"),
    ],
)
def test_refusals_name_their_key(tmp_path, written, key, cause):
    message = refusal_of(tmp_path, f"components: {{a: {{failures: {{{written}}}}}}}", FILES)
    assert message.startswith("project.yaml:3:")
    assert f" components.a.failures{key}: " in message and cause in message


@pytest.mark.parametrize(
    ("written", "kind", "assumed"),
    [
        ("{unit: s, intervals: [3]}", "execution", True),
        ("{unit: day, intervals: [3]}", "calendar", True),
        ("{unit: h, time: operating, intervals: [3]}", "operating", False),
        ("gaps.csv", "execution", False),
        ("{file: log.csv, unit: h}", "calendar", False),
    ],
)
def test_the_kind_of_time(load, written, kind, assumed):
    failures = load(written)
    assert (failures.time_kind, failures.time_assumed) == (kind, assumed)
    assert any("assumed" in note for note in failures.reading.notes) == assumed


def test_as_of_cuts_dated_times(load):
    written = f"{{{DATED}, failure_free: 6, end_date: 2026-03-13}}"
    cut = load(written, date(2026, 3, 5))
    assert (cut.history.times, cut.history.end_time, cut.end_date) == ((2, 5), 5, date(2026, 3, 4))
    assert cut.reading.rows_left_out == {"after the as-of date": 1}
    assert load(written, date(2026, 3, 12)).history.end_time == 9
    assert load(written, date(2026, 3, 13)).history.end_time == 15
    assert load(written, date(2026, 3, 2)).started
    assert not load(written, date(2026, 3, 1)).started


def test_as_of_keeps_only_whole_periods(load):
    written = "{unit: h, counts: [3, 1], period: 40, dates: [2026-03-06, 2026-03-13]}"
    assert load(written, date(2026, 3, 12)).history.counts == (3,)


def test_as_of_leaves_undated_data_whole_and_says_so(load):
    failures = load("gaps.csv", date(2026, 3, 2))
    assert (failures.history.times, failures.started, failures.end_date) == ((3, 7), True, None)
    assert "was not applied" in failures.reading.notes[0]
    assert not load("{file: gaps.csv, start_date: 2026-03-03}", date(2026, 3, 2)).started


def test_an_undated_stretch_leaves_the_end_date_unknown(load):
    assert load(f"{{{DATED}}}").end_date == date(2026, 3, 9)
    assert load(f"{{{DATED}, failure_free: 6}}").end_date is None


def test_the_notebook_says_how_the_data_were_read(tmp_path):
    body = "components: {a: {failures: {file: log.csv, exclude: {severity: 3}, test_hours: h.csv}}}"
    files = {**FILES, "h.csv": "date,hours\n2026-03-02,8\n2026-03-04,6\n"}
    text = text_of(html_of(tmp_path, body, files))
    assert "2 rows used, 1 left out (severity" in text
    assert "Read from h.csv" in text
    assert "assumed to be execution time" in text


def test_checking_a_small_project_imports_nothing_heavy(tmp_path):
    write_project(tmp_path, "components: {a: {failures: log.csv}, b: {failures: gaps.csv}}", FILES)
    script = (
        "import pathlib, sys; from reportgen.project.loading import load_project;"
        "load_project(pathlib.Path(sys.argv[1])); print(*{'pandas', 'scipy'} & sys.modules.keys())"
    )
    run = subprocess.run([sys.executable, "-c", script, tmp_path], capture_output=True, check=True)
    assert not run.stdout.strip()
