"""Exports with the trackers' own field names. The issues are invented."""

import datetime
import json

import pytest

from reportgen.readers.tables.grid import Format

DAYS = ("2026-03-02", "2026-03-03", "2026-03-11")
HEADERS = {
    "Jira": "Issue key,Custom field (Start date),Created,Updated",
    "GitLab": "Issue ID,Due Date,Created At (UTC),Closed At (UTC)",
    "Bugzilla": "bug_id,deadline,opendate,changeddate",
    "Bugzilla's list": "Bug ID,Deadline,Opened,Changed",
    "Redmine": "#,Start date,Created,Closed",
    "Azure DevOps": "ID,Start Date,Created Date,Closed Date",
}
REPLIES = {
    "Jira": lambda rows: {
        "total": 3,
        "issues": [
            {"key": f"A-{n}", "fields": {"created": d, "priority": {"name": s}}} for n, d, s in rows
        ],
    },
    "GitLab": lambda rows: [
        {"iid": n, "id": n, "start_date": "2026-05-01", "created_at": d, "severity": s}
        for n, d, s in rows
    ],
    "Bugzilla": lambda rows: {
        "bugs": [
            {"id": n, "creation_time": d, "last_change_time": "2026-05-01", "severity": s}
            for n, d, s in rows
        ]
    },
    "Redmine": lambda rows: {
        "issues": [
            {"id": n, "start_date": "2026-05-01", "created_on": d, "priority": {"name": s}}
            for n, d, s in rows
        ],
        "total_count": 3,
    },
    "Azure DevOps": lambda rows: {
        "count": 3,
        "value": [
            {"id": n, "fields": {"System.CreatedDate": d, "Microsoft.VSTS.Common.Severity": s}}
            for n, d, s in rows
        ],
    },
}


def export(header):
    rows = (f"{n},2026-04-0{n},{day} 10:15,2026-05-01" for n, day in enumerate(DAYS, 1))
    return "\n".join([header, *rows])


def issues(count, **fields):
    first = datetime.date(2026, 3, 1)
    return [
        {"number": n, "created_at": str(first + datetime.timedelta(n)), **fields}
        for n in range(1, count + 1)
    ]


@pytest.mark.parametrize("tracker", HEADERS)
def test_a_csv_export_is_dated_by_creation(read, tracker):
    data = read(export(HEADERS[tracker]))
    assert (data.totals, data.reading.cautions) == ("3 failures in 10 days", ())


@pytest.mark.parametrize("tracker", REPLIES)
def test_a_rest_reply_is_dated_by_creation_and_filtered_by_severity(read, tracker):
    rows = zip(
        (1, 2, 3), (f"{day}T09:00:00Z" for day in DAYS), ("High", "Low", "High"), strict=True
    )
    data = read(json.dumps(REPLIES[tracker](rows)), "f.json", include={"severity": ["High"]})
    assert (data.totals, data.reading.cautions) == ("2 failures in 10 days", ())


def test_a_planning_date_that_the_user_names_draws_a_caution(read):
    data = read(export(HEADERS["Redmine"]), columns={"dates": "Start date"})
    assert data.totals == "3 failures in 3 days"
    assert "{dates: Created}`: 3 failures in 10 days" in data.reading.cautions[0].message


@pytest.mark.parametrize(
    "mark",
    [
        {"pull_request": {}},
        {"isPullRequest": True},
        {"url": "https://example.org/a/b/pull/2"},
        {"web_url": "https://example.org/a/-/merge_requests/2"},
        {"type": "PullRequest"},
    ],
)
def test_a_pull_request_is_never_a_failure(read, mark):
    rows = issues(3)
    rows[1] |= mark
    data = read(json.dumps(rows), "f.json")
    assert (data.history.counts, data.reading.rows_left_out["pull requests"]) == ((1, 0, 1), 1)
    assert (
        read(json.dumps(rows, indent=1), "f.json", format=Format(uncorrected=True)).history.failures
        == 3
    )


def test_the_fix_that_a_sheet_names_does_not_make_its_row_a_pull_request(read):
    content = "Key,Created,Pull request\n1,2026-03-02,#17\n2,2026-03-03,"
    assert read(content).history.failures == 2


def test_a_star_excludes_any_value_even_of_a_field_that_no_row_has(read):
    rows = issues(3)
    assert read(json.dumps(rows), "f.json", exclude={"pull_request": ["*"]}).history.failures == 3
    rows[0]["dupe_of"] = 7
    assert read(json.dumps(rows), "f.json", exclude={"dupe_of": ["*"]}).history.failures == 2


def test_each_repository_numbers_its_own_issues(read):
    rows = [*issues(2, repo="a"), *issues(2, repo="b"), *issues(1, repo="a")]
    assert read(json.dumps(rows), "f.json").history.counts == (2, 2)


@pytest.mark.parametrize(("count", "doubted"), [(29, False), (30, True), (31, False), (100, True)])
def test_an_export_as_long_as_a_page(read, count, doubted):
    content = json.dumps(issues(count))
    assert bool(read(content, "f.json").reading.cautions) == doubted
    assert not read(content, "f.json", complete=True).reading.cautions
    counted = json.dumps({"total_count": count, "items": issues(count)})
    assert not read(counted, "f.json").reading.cautions


def test_pull_requests_fill_a_page_too(read):
    rows = issues(30)
    rows[4]["pull_request"] = {"url": "x"}
    assert "exactly 30 rows" in read(json.dumps(rows), "f.json").reading.cautions[0].message


def test_a_first_issue_long_before_the_others_draws_a_caution(read):
    data = read("Created\n2025-03-01\n2026-03-01\n2026-03-02\n2026-03-04")
    assert data.totals == "4 failures in 369 days"
    assert "`start_date: 2026-03-01`: 3 failures in 4 days" in data.reading.cautions[0].message
