"""Rows that share a period, come in another order, or belong to another test. Data are invented."""

import io

import pytest
import xlsxwriter

from reportgen.readers.failures import survey_failures
from reportgen.readers.failures.period_names import read_period_names
from reportgen.readers.tables.grid import Format

HOURS, FAILURES = (40, 32, 38, 24), (9, 7, 2, 4)
SPELLINGS = {
    "Week": "51 52 1 2",
    "CW": "52 53 01 02",
    "When": "2020-W52 2020-W53 2021-W01 2021-W02",
    "Calendar week": "202551 202552 202601 202602",
    "KW": "KW51/2025 KW52/2025 KW1/2026 KW2/2026",
    "Iteration": "Sprint_9 Sprint_10 Sprint_11 Sprint_12",
    "Sprint": "S9 S10 S11 S12",
    "Month": "Nov Dec Jan Feb",
    "Reported": "Nov-25 Dec-25 Jan-26 Feb-26",
    "Quarter": "2025-Q3 2025-Q4 2026-Q1 2026-Q2",
    "Periode": "1 2 3 4",
}


def sheet(*rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


def weeks(heading):
    names = (name.replace("_", " ") for name in SPELLINGS[heading].split())
    return [*zip(names, HOURS, FAILURES, strict=True)]


def totals(data):
    return data.history.failures, data.history.end_time


@pytest.mark.parametrize("heading", SPELLINGS)
class TestInEverySpelling:
    def test_a_row_for_each_period(self, read, heading):
        data = read(sheet((heading, "Period length", "Failures"), *weeks(heading)))
        assert (data.history.intervals, data.history.counts) == (HOURS, FAILURES)
        assert not data.reading.cautions

    def test_the_newest_first(self, read, heading):
        data = read(sheet((heading, "Period length", "Failures"), *weeks(heading)[::-1]))
        assert (data.history.intervals, data.history.counts) == (HOURS, FAILURES)

    def test_a_row_for_each_severity_counts_the_hours_once(self, read, heading):
        rows = [(w, h, s, n) for s in ("Major", "Minor") for w, h, n in weeks(heading)]
        content = sheet((heading, "Period length", "Grade", "Failures"), *rows)
        data = read(content)
        assert (data.history.intervals, data.history.counts) == (HOURS, (18, 14, 4, 8))
        assert not data.reading.cautions
        assert totals(read(content, include={"Grade": ["Major"]})) == (22, 134)

    def test_a_filter_on_a_component_takes_its_hours_along(self, read, heading):
        rows = [
            row
            for w, h, n in weeks(heading)
            for row in (("valve", w, h, n), ("screen", w, 10 * h, 1))
        ]
        content = sheet(("Box", heading, "Period length", "Failures"), *rows)
        for rule in {"include": {"Box": ["valve"]}}, {"exclude": {"Box": ["screen"]}}:
            data = read(content, **rule)
            assert (data.history.intervals, data.history.counts) == (HOURS, FAILURES)
            assert data.reading.rows_left_out['Box "screen"'] == 4

    def test_a_gap_draws_a_caution(self, read, heading):
        first, second, _, fourth = weeks(heading)
        data = read(sheet((heading, "Period length", "Failures"), first, second, fourth))
        (caution,) = data.reading.cautions
        assert f'"{fourth[0]}" follows "{second[0]}"' in caution.message
        assert totals(data) == (20, 96)


@pytest.mark.parametrize(
    ("cells", "heading", "steps", "unit"),
    [
        ("2025-11 2025-12 2026-02", "Month", (1, 2), "month"),
        ("2026-11 2026-12 2026-13", "Week", (1, 1), "week"),
        ("2025-W52 2026-W01", "", (1,), "week"),
        ("2026-W52 2027-W01", "", (2,), "week"),  # 2026 has 53 weeks
        ("40 1", "Week", (-39,), "week"),
        ("60 1", "Week", (-59,), "week"),
        ("Oct Jan", "", (-9,), "month"),
        ("12 1", "Sprint", (-11,), None),
    ],
)
def test_steps_between_names(cells, heading, steps, unit):
    names = read_period_names(cells.split(), heading)
    found = tuple(b - a for a, b in zip(names.numbers, names.numbers[1:], strict=False))
    assert (found, names.unit) == (steps, unit)


def test_names_in_two_spellings_are_no_periods():
    assert read_period_names(["Week 1", "Build 2"], "") is None


@pytest.mark.parametrize(
    ("content", "lengths", "unit"),
    [
        ("Week,Failures\n36,9\n37,7\n38,4", (1, 1, 1), "week"),
        ("Week,Failures\n2026-W10,9\n2026-W11,7\n2026-W13,4", (1, 1, 2), "week"),
        ("Quarter,Failures\nQ4,9\nQ1,7\nQ2,4", (3, 3, 3), "month"),
    ],
)
def test_names_alone_tell_the_time(read, content, lengths, unit):
    history = read(content).history
    assert (history.intervals, history.counts, history.unit) == (lengths, (9, 7, 4), unit)


def test_calendar_weeks_are_not_hours(refused):
    message = refused("Week,Failures\n36,9\n37,7", unit="h")
    assert "with `unit: week`: 16 failures in 2 weeks" in message


def test_a_sprint_has_no_length_of_its_own(read):
    (caution,) = read("Sprint,Failures\n7,9\n8,3", unit="week").reading.cautions
    assert "Each sprint was taken to last one week" in caution.message


def test_a_whole_year_for_each_severity_is_not_two_years(read):
    months = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
    rows = [(month, 10, severity, 1) for severity in ("Major", "Minor") for month in months]
    assert totals(read(sheet(("Month", "Period length", "Severity", "Failures"), *rows))) == (
        24,
        120,
    )


def test_a_period_and_its_hours_may_be_written_once(read):
    content = "Week,Hours,Severity,Failures\n1,40,Major,3\n,,Minor,2\n2,30,Major,0\n,,Minor,1"
    history = read(content + "\n3,35,Major,2\n,,Minor,0").history
    assert (history.intervals, history.counts) == ((40, 30, 35), (5, 1, 2))


def test_a_week_with_only_other_severities_keeps_its_hours(read):
    content = "Week,Period length,Severity,Failures\n1,40,Major,3\n1,40,Minor,2\n2,30,Minor,1"
    assert totals(read(content, include={"severity": ["Major"]})) == (3, 70)


TWO = "{},Week,Period length,Failures\na,1,10,9\nb,1,{},3\na,2,12,7\nb,2,{},2"


def test_rows_for_each_component_are_asked_about(refused):
    message = refused(TWO.format("Component", 100, 120))
    assert message.startswith('f.csv, row 3, column "Week": "1" is in row 2 too')
    assert "with `include: {Component: [a]}`: 16 failures in 22" in message
    assert "With `repeated_periods: added`: 21 failures in 242" in message


def test_testers_with_hours_of_their_own_are_added_with_a_caution(read):
    data = read(TWO.format("Tester", 100, 120))
    assert (data.history.intervals, data.history.counts) == ((110, 132), (12, 9))
    assert "their times were added up" in data.reading.cautions[0].message
    assert not read(TWO.format("Tester", 100, 120), repeated_periods="added").reading.cautions


def test_testers_with_the_same_hours_are_asked_about(refused):
    message = refused(TWO.format("Tester", 10, 12))
    assert "`repeated_periods: shared`: 21 failures in 22" in message
    assert "`repeated_periods: added`: 21 failures in 44" in message


def test_a_stated_setting_wins_and_draws_a_caution(read):
    data = read(TWO.format("Severity", 10, 12), repeated_periods="added")
    assert totals(data) == (21, 44)
    assert "`repeated_periods: shared`: 21 failures in 22" in data.reading.cautions[0].message


def test_weeks_that_start_again_with_a_build_follow_on(read):
    data = read("Build,Week,Period length,Failures\n1.0,1,10,9\n1.0,2,12,7\n1.1,1,8,3\n1.1,2,9,2")
    assert (data.history.intervals, data.reading.cautions) == ((10, 12, 8, 9), ())


def test_an_idle_period_is_no_repeat(read):
    data = read("period end,failures\n10,3\n10,0\n25,1")
    assert (data.history.times, data.reading.cautions) == ((10, 25), ())


@pytest.mark.parametrize(
    ("content", "rule", "expected"),
    [
        ("Build,Cumulative hours,Failures\n1,10,9\n1,30,7\n2,45,3\n2,50,1", "Build", (4, 20)),
        ("Build,Week,CFC\n1,1,9\n1,2,16\n2,3,19\n2,4,20", "Build", (4, 2)),
        ("Rig,Period length,Failures\n1,10,9\n1,30,7\n2,45,3\n2,50,1", "Rig", (4, 95)),
        ("Component,FN,FT\n1,1,5\n1,2,900\n2,1,7\n2,2,30", "Component", (2, 30)),
        # One clock for all the failures of a system.
        ("Component,Interval\n1,5\n2,9\n1,7\n2,30\n1,4\n2,1", "Component", (3, 56)),
        ("Component,FT\n1,5\n1,9\n1,17\n2,30\n2,44\n2,50", "Component", (3, 50)),
    ],
)
def test_whose_time_counts(read, content, rule, expected):
    assert totals(read(content, include={rule: ["2"]})) == expected


@pytest.mark.parametrize(
    "content",
    [
        "Component,Interval\nb,50\nb,10\nb,40\na,5\na,9\na,6",
        "Component,Week,Period length,Failures\na,1,8,2\nb,2,100,1\na,3,12,1",
        "Component,Week,Period length,Failures\na,1,20,3\nb,1,20,1\nb,2,100,1",
    ],
)
def test_where_the_time_could_be_either_s_it_is_asked(read, refused, content):
    rule = {"include": {"component": ["a"]}}
    message = refused(content, **rule)
    assert "`time_per: [component]`: 3 failures in 20 " in message
    assert "`time_per: [none]`: 3 failures in 120 " in message
    assert totals(read(content, **rule, time_per=["component"])) == (3, 20)


def test_a_few_rows_that_happen_to_stand_together_draw_a_caution(read):
    data = read("Component,Interval\nb,50\nb,10\na,5\na,9", include={"component": ["a"]})
    assert totals(data) == (2, 74)
    assert "`time_per: [component]`: 2 failures in 14" in data.reading.cautions[0].message


def test_time_per_names_a_filter(refused):
    message = refused("Rig,Interval\na,5\nb,3", include={"Rig": ["a"]}, time_per=["Rigg"])
    assert 'Did you mean "Rig"' in message


def test_shuffled_weeks_are_asked_about(read, refused):
    content = "Week,Period length,Failures\nWeek 1,10,9\nWeek 10,20,1\nWeek 2,30,7"
    assert '"Week 2" comes after "Week 10"' in refused(content)
    assert read(content, order="by-period").history.counts == (9, 7, 1)
    assert read(content, order="as-written").history.counts == (9, 1, 7)


@pytest.mark.parametrize("future", ["4,,\n5,,", "4,,0\n5,,0", "4,0,\n5,0,"])
def test_weeks_still_to_come_are_left_out(read, future):
    data = read(f"Week,Test hours,Failures\n1,40,9\n2,32,7\n3,40,0\n{future}")
    assert (totals(data), data.reading.cautions) == ((16, 112), ())
    assert data.reading.rows_left_out["not yet filled in"] == 2


def test_planned_hours_are_no_test_without_failures(read):
    data = read("Week,Period length,Failures\n1,40,9\n2,32,7\n3,40,")
    assert totals(data) == (16, 72)
    assert "Write 0 if it had no failure" in data.reading.cautions[0].message


def test_an_empty_week_before_a_filled_one_is_refused(refused):
    assert "row 3" in refused("Week,Period length,Failures\n1,40,9\n2,,\n3,40,1")


def test_an_earlier_notebook_is_read_as_it_was(read):
    earlier = Format(uncorrected=True)
    content = TWO.format("Component", 100, 120)
    assert totals(read(content, include={"component": ["a"]}, format=earlier)) == (16, 242)


@pytest.mark.parametrize("as_written", [int, str])
def test_merged_hours_count_once(read, refused, as_written):
    def workbook(weeks):
        data = io.BytesIO()
        with xlsxwriter.Workbook(data) as book:
            page = book.add_worksheet()
            page.write_row(0, 0, ["Week", "Severity", "Failures", "Period length"])
            for row, cells in enumerate(
                zip(weeks, ("Major", "Minor", "Major"), (3, 2, 1), strict=True), 1
            ):
                page.write_row(row, 0, cells)
            page.merge_range(1, 3, 2, 3, as_written(40))
            page.write(3, 3, 30)
        return data.getvalue()

    assert totals(read(workbook((1, 1, 2)), "f.xlsx")) == (6, 70)
    assert 'row 3, column "Period length": is merged' in refused(workbook((1, 2, 3)), "f.xlsx")


def test_what_was_done_to_the_rows_is_noted(read):
    def notes(content, **options):
        return " ".join(read(content, **options).reading.notes)

    assert "were turned round" in notes("Week,Period length,Failures\n3,8,1\n2,9,4\n1,7,6")
    assert "time was counted once" in notes(TWO.format("Severity", 10, 12))
    assert "their time does not count" in notes(TWO.format("Rig", 9, 8), include={"Rig": ["a"]})
    assert "last day of its period" in notes("Date,Period length,Failures\n2026-03-06,8,1")


def test_the_column_of_periods_counts_as_used_where_it_shapes_the_history(read):
    assert read(TWO.format("Severity", 10, 12)).reading.unused_columns == ("Severity",)
    assert read("Week,Period length,Failures\n1,8,1\n2,9,4").reading.unused_columns == ("Week",)


def test_dates_are_periods_too(read):
    rows = ["2026-03-06,40,Major,3", "2026-03-13,32,Major,2", "2026-03-27,36,Major,1"]
    rows += [row.replace("Major", "Minor") for row in rows]
    data = read("\n".join(["Week ending,Period length,Severity,Failures", *rows]))
    assert (data.history.intervals, data.history.counts) == ((40, 32, 36), (6, 4, 2))
    assert '"2026-03-27" follows "2026-03-13"' in data.reading.cautions[0].message


def test_a_second_session_on_one_day_is_a_further_period(read):
    days = ((2, 8, 3), (2, 8, 2), (3, 7, 4), (4, 5, 1), (5, 8, 0), (6, 6, 1))
    data = read(
        sheet(("Date", "Period length", "Failures"), *((f"2026-03-0{d}", *r) for d, *r in days))
    )
    assert data.history.intervals == (8, 8, 7, 5, 8, 6)
    assert "a further period" in data.reading.cautions[0].message


def test_shared_hours_must_be_the_same_and_added_ones_each_row_s_own(refused):
    message = refused(TWO.format("Rig", 10, 99), repeated_periods="shared")
    assert 'row 5, column "Period length": differs from the row before' in message
    message = refused("period end,failures\n10,3\n10,2\n25,1", repeated_periods="added")
    assert "each row's own test time" in message


def test_each_group_has_its_own_clock_where_the_times_start_again(read):
    content = "Component,FT\nb,50\nb,900\na,7\na,30"
    assert totals(read(content, include={"component": ["a"]})) == (2, 30)


def test_named_weeks_of_another_build_are_not_counted(read):
    content = "Build,Week,Failures\n1,W1,9\n1,W2,7\n2,W3,3\n2,W4,1"
    assert totals(read(content, include={"Build": ["2"]})) == (4, 2)


def test_days_that_start_late_draw_a_caution(read):
    data = read("Day,Cumulative failures\n5,2\n9,3\n17,4\n22,6")
    assert "{period_ends: Day}`: 6 failures in 22 days" in data.reading.cautions[0].message


def test_a_doubtful_proposal_is_not_written_out_as_if_it_were_stated(tmp_path):
    (tmp_path / "f.csv").write_text(TWO.format("Tester", 100, 120))
    assert "repeated_periods" not in survey_failures(tmp_path / "f.csv").offers[0].settings
    (tmp_path / "f.csv").write_text(TWO.format("Severity", 10, 12))
    assert survey_failures(tmp_path / "f.csv").offers[0].settings["repeated_periods"] == "shared"


def test_periods_that_count_from_one_are_no_lengths(read):
    counts = (9, 7, 2, 4, 1)
    assert totals(read(sheet(("Time period", "Errors"), *enumerate(counts, 1)))) == (23, 5)
    rows = ((n, count, 56) for n, count in enumerate(counts, 1))
    assert totals(read(sheet(("Test interval", "Errors", "Interval length"), *rows))) == (23, 280)
