import json
from datetime import date

import pytest

JIRA = """\
Summary,Issue key,Issue id,Priority,Status,Component/s,Component/s,Created,Updated
Hang,A-6,16,Major,Open,Display,Nav,17/Mar/26 9:05 AM,01/Apr/26 9:00 AM
Typo,A-5,15,Minor,Closed,Nav,,10/Mar/26 2:30 PM,01/Apr/26 9:00 AM
"Jump, large",A-4,14,Critical,Closed,Nav,,07/Mar/26 11:59 PM,01/Apr/26 9:00 AM
Jump,A-3,13,Major,Duplicate,Nav,,04/Mar/26 8:00 AM,01/Apr/26 9:00 AM
Blank,A-2,12,Major,Closed,Display,,04/Mar/26 8:00 AM,01/Apr/26 9:00 AM
Reset,A-1,11,Major,Closed,Nav,,03/Mar/26 8:00 AM,01/Apr/26 9:00 AM
"""
FILTERS = {
    "include": {"severity": ["major", "critical"], "component": ["Nav"]},
    "exclude": {"status": ["Duplicate"]},
}
HOURS = {date(2026, 3, day): hours for day, hours in {2: 4, 3: 6, 6: 2, 9: 0, 17: 8, 18: 5}.items()}


def test_a_log_with_no_keys_is_counted_by_day_and_says_what_it_assumed(read):
    data = read(JIRA)
    assert (data.history.failures, data.history.end_time, data.history.unit) == (6, 15, "day")
    assert data.history.counts[:5] == (1, 2, 0, 0, 1)
    assert [note[:11] for note in data.reading.notes] == [
        "No filter w",
        "No start da",
        "No end date",
    ]


def test_filters_and_calendar_weeks(read):
    span = {"start_date": date(2026, 2, 26), "end_date": date(2026, 3, 24)}
    data = read(JIRA, count_by="week", **span, **FILTERS)
    assert (data.history.intervals, data.history.counts) == ((4, 7, 7, 7, 2), (0, 2, 0, 1, 0))
    assert (data.end_date, data.time_kind, data.reading.rows_read) == (
        date(2026, 3, 24),
        "calendar",
        3,
    )
    assert data.reading.rows_left_out == {
        'Priority "Minor"': 1,
        'Component/s "Display"': 1,
        'Status "Duplicate"': 1,
    }


def test_hours_of_test(read):
    data = read(JIRA, test_hours=HOURS, **FILTERS)
    assert (data.history.times, data.history.counts) == ((4, 10, 12, 20, 25), (0, 1, 1, 1, 0))
    assert "without test time (1)" in data.reading.notes[0]
    by_week = read(JIRA, test_hours=HOURS, count_by="week", unit="min", **FILTERS).history
    assert (by_week.times, by_week.counts) == ((720, 1500), (2, 1))


@pytest.mark.parametrize(
    ("days", "cause"),
    [
        ((6, 17), 'row 7, column "Created": 2026-03-03 is before the first test day'),
        (
            (2, 9),
            "with `end_date: 2026-03-09`: 2 failures in 16 h.",
        ),
        ((2, 20), "2026-03-17 is more than a week after a test day"),
    ],
)
def test_a_failure_outside_the_hours_of_test(refused, days, cause):
    assert cause in refused(JIRA, test_hours={date(2026, 3, day): 8 for day in days}, **FILTERS)


def test_as_of_cuts_failures_and_hours_within_a_week(read):
    data = read(JIRA, test_hours=HOURS, count_by="week", as_of=date(2026, 3, 3), **FILTERS)
    assert (data.history.times, data.history.counts) == ((10,), (1,))
    assert (data.end_date, data.reading.rows_left_out["after the as-of date"]) == (
        date(2026, 3, 3),
        2,
    )
    assert not read(JIRA, test_hours=HOURS, as_of=date(2026, 3, 1), **FILTERS).started


def test_github_issues(read):
    labels = [["bug", "nav"], ["question 🤔"], ["bug"]]
    issues = [
        {
            "number": n,
            "createdAt": f"2026-03-0{n}T10:00:00Z",
            "labels": [{"name": x} for x in names],
        }
        for n, names in enumerate(labels, 1)
    ]
    data = read(json.dumps(issues), "f.json", include={"labels": ["bug"]})
    assert data.history.counts == (1, 0, 1)


def test_a_misspelt_filter_is_refused_and_an_absent_value_is_noted(read, refused):
    assert 'Did you mean "Critical"' in refused(JIRA, include={"severity": ["Major", "Critcal"]})
    assert 'Did you mean "Duplicate"' in refused(JIRA, exclude={"status": ["Duplicat"]})
    assert "The choices are" in refused(JIRA, include={"component": ["Radio"]})
    assert 'Did you mean "Priority"' in refused(JIRA, include={"Prority": ["Major"]})
    notes = read(JIRA, include={"severity": ["Major", "Blocker"]}).reading.notes
    assert 'names "Blocker", which no row has' in notes[0]


def test_exports_that_overlap_count_each_issue_once(read):
    data = read(JIRA + "".join(JIRA.splitlines(keepends=True)[:3]))
    assert data.history.failures == 6
    assert data.reading.rows_left_out == {"repeated header": 1, "repeats of an earlier row": 2}


def test_a_time_of_day_or_a_description_is_no_test_time_or_count(read):
    data = read("Date,Time,Failure\n2026-03-02,09:15,Hang\n2026-03-03,14:00,Reset\n")
    assert (data.history.counts, data.history.unit) == ((1, 1), "day")


def test_doubtful_dates(refused):
    assert "date_order: day-first" in refused("date\n03/04/2026\n05/04/2026\n")
    assert "row 4" in refused("date\n2026-03-02\n2026-03-05\n2062-03-09\n")
    assert "could each be dates" in refused("Created,Date found\n2026-03-02,2026-03-01\n")
