"""Subtotals, plans, page furniture and what the text around a table says. The data are invented."""

import io

import pytest
import xlsxwriter

WEEKS = "Week,Period length,Failures\n1,40,9\n2,32,7\n3,36,4\n"
GAPS = (14, 190, 31, 260, 85, 440)
ROWS = [f"{n:4}{gap:8}\n" for n, gap in enumerate(GAPS, 1)]
PROSE = "Trial 12\nTimes are in seconds.\n\n"


def totals(data):
    return data.history.failures, data.history.end_time


def cautions(data):
    return " ".join(each.message for each in data.reading.cautions)


@pytest.mark.parametrize("label", ["March", "Q1", "", "Σ", "Weeks 1-3"])
def test_a_subtotal_is_known_by_its_arithmetic(read, label):
    data = read(f"{WEEKS}{label},108,20\n4,38,5")
    assert (totals(data), data.reading.rows_left_out["totals"], cautions(data)) == (
        (25, 146),
        1,
        "",
    )


def test_a_pivot_has_its_subtotals_on_top(read):
    content = (
        "Month,Period length,Failures\nQ1,72,16\nFeb,40,9\nMar,32,7\nQ2,74,9\nApr,36,4\nMay,38,5"
    )
    assert totals(read(content)) == (25, 146)


def test_a_row_for_all_severities(read):
    rows = "{0},Major,{1},3\n{0},Minor,{1},6\n{0},All,{1},9\n"
    content = "Week,Severity,Period length,Failures\n" + rows.format(1, 40) + rows.format(2, 32)
    assert totals(read(content)) == (18, 72)


def test_a_period_that_happens_to_be_a_sum_is_kept(read):
    assert totals(read(WEEKS + "4,108,20")) == (40, 216)


def test_a_row_of_totals_that_was_never_calculated(read):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([*WEEKS.splitlines(), "Total,=SUM(B2:B4),=SUM(C2:C4)"]):
            sheet.write_row(number, 0, row.split(","))
    assert totals(read(data.getvalue(), "f.xlsx")) == (20, 108)


@pytest.mark.parametrize("label", ["Target", "4 (planned)", "Forecast"])
def test_a_plan_is_asked_about(refused, label):
    assert "`time_per: [Week]`: 20 failures in 108" in refused(f"{WEEKS}{label},240,0")


def test_a_filter_on_plans_takes_their_hours_out(read, refused):
    content = "Week,Status,Period length,Failures\n1,Done,40,9\n2,Done,32,7\n3,Planned,40,0"
    assert totals(read(content, exclude={"status": ["Planned"]})) == (16, 72)
    invalid = content.replace("Planned", "Invalid")
    assert "may be another test" in refused(invalid, exclude={"status": ["Invalid"]})
    assert not cautions(read(content.replace("Planned", "ran as planned")))


def test_actual_hours_are_taken_before_planned_ones(read):
    content = "Week,Planned hours,Actual hours,Failures\n1,40,40,9\n2,40,32,7\n3,40,36,4\n4,40,,"
    assert totals(read(content)) == (20, 108)


def test_a_total_of_empty_classes_is_not_yet_filled_in(read):
    content = "Week,Period length,Major,Minor,Total\n1,40,1,3,4\n2,32,0,2,2\n3,40,,,0"
    assert totals(read(content)) == (6, 72)
    assert totals(read(content.replace("2,32,0", "2,32,"))) == (6, 112)


def test_a_row_with_another_kind_of_name_draws_a_caution(read):
    assert "`time_per: [Week]`: 20 failures in 108" in cautions(read(WEEKS + "Last release,300,41"))


def test_a_second_table_below_is_left_out_with_a_caution(read):
    data = read(WEEKS + "\nTester,Hours,Failures\nFirst,60,12\nSecond,48,8")
    assert totals(data) == (20, 108) and "starts another table" in cautions(data)


@pytest.mark.parametrize("names", [("Alder", "Birch"), ("2-6 Mar", "9-13 Mar"), ("101", "107")])
def test_periods_by_any_name_share_their_hours(read, names):
    rows = "{0},Major,40,3\n{0},Minor,40,6\n{1},Major,32,2\n{1},Minor,32,5".format(*names)
    assert totals(read("Drop,Severity,Period length,Failures\n" + rows)) == (16, 72)


def test_classes_with_no_periods_draw_a_caution(read):
    content = "Severity,Period length,Failures\nMajor,40,3\nMinor,40,6\nMajor,32,2\nMinor,32,5"
    assert "which rows share their test time" in cautions(read(content))


def test_weeks_that_are_numbered_within_months_follow_on(read):
    content = "Month,Week,Period length,Failures\nJan,1,40,9\nJan,2,40,7\nFeb,1,40,5\nFeb,2,40,1"
    assert read(content).history.counts == (9, 7, 5, 1)


def test_a_year_is_no_length_of_time(read):
    assert (
        read("Year,Month,Failures\n2025,11,9\n2025,12,7\n2026,1,4").totals
        == "20 failures in 3 months"
    )
    assert read("Year,Failures\n2023,9\n2024,7\n2025,4").totals == "20 failures in 3 years"


def test_a_class_of_the_team_s_own_is_asked_about(refused):
    message = refused("Week,Safety,Major,Minor\n1,1,3,5\n2,2,3,4\n3,0,1,3")
    assert "{counts: Safety + Major + Minor}`: 22 failures" in message


def test_a_heading_over_several_classes(read):
    content = "Week,Period length,Failures,\n,,Major,Minor\n1,40,1,3\n2,32,0,3"
    assert totals(read(content)) == (7, 72)


def test_a_running_total_for_each_build_draws_a_caution(read):
    rows = (f"{n},{'xy'[n > 4]},{total}" for n, total in enumerate((9, 16, 20, 22, 5, 6, 8, 9), 1))
    assert "running total for each" in cautions(read("\n".join(["Week,Build,Failures", *rows])))


def test_an_hour_meter_draws_a_caution(read):
    content = "period end,failures\n1200,0\n1240,9\n1272,7\n1308,4"
    assert "Count from the test's start" in cautions(read(content))


def test_day_0_is_the_start(read):
    assert totals(read("Day,Cumulative faults\n0,0\n1,5\n2,9")) == (9, 2)


def test_several_values_on_a_line(read, refused):
    content = "Times between failures, in seconds\n\n  14  190   31\n 260   85  440\n"
    assert "with `layout: along`: 6 failures in 1,020 s" in refused(content)
    assert read(content, layout="along").history.intervals == GAPS
    assert read(content, layout="blocks").history.intervals == (14, 260, 190, 85, 31, 440)
    assert "were not read" in cautions(read(content, columns={"intervals": "1"}))


@pytest.mark.parametrize("after", [1, 2, 4])
@pytest.mark.parametrize("furniture", ["Page 2", "   - 7 -", "Table 3 (continued)"])
def test_a_page_break_loses_no_row(read, after, furniture):
    data = read(PROSE + "".join([*ROWS[:after], f"\n{furniture}\n\n", *ROWS[after:]]))
    assert (data.history.intervals, cautions(data)) == (GAPS, "")


@pytest.mark.parametrize(
    ("above", "below", "doubt"),
    [
        ("Unit: seconds x 100\n", "", "gives the times a scale"),
        ("Total test time: 1500\n", "", "ran on after the last failure"),
        ("Total test time: 1020\n", "", None),
        ("", "\nThe test ended 99 seconds after the last failure.", "ran on after"),
        ("Number of failures: 9\n", "", "does not agree with the 6"),
        ("Number of failures: 6\n", "\nEND", None),
        ("", " 999    9999\n", "go from 6 to 999"),
        ("", "\nPump B\n   7      50\n", "stands between the rows"),
    ],
)
def test_what_stands_around_a_printed_table(read, above, below, doubt):
    said = cautions(read(above + PROSE + "".join(ROWS) + below, columns={"intervals": "2"}))
    assert doubt in said if doubt else not said


def test_a_star_that_a_footnote_explains(read):
    content = PROSE + "".join(ROWS).rstrip() + "*\n\n* {}"
    assert not cautions(read(content.format("no failure")))
    assert "may explain the last row's star" in cautions(read(content.format("estimated")))


@pytest.mark.parametrize(
    "rows", ["6\n14\n190\n31\n260\n85\n440", "14\n190\n31\n\n12\n\n260\n85\n440"]
)
def test_a_lone_number_that_may_be_no_time(read, rows):
    assert "was read as a time" in cautions(read(PROSE + rows))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Week,Period length,Severity,Failures\n1,40,S1,1\n,,S2,5\n2,30,S1,2\n,,S2,3", (11, 70)),
        ("Period length,Failures,Staff\n40,1,2\n30,2,2\n7.5,3,4\n40,1,1", (7, 117.5)),
        ("No.,Interval\n1,8\n2,5\n3,4\n3a,9\n4,20", (5, 46)),
    ],
)
def test_a_chance_sum_is_no_subtotal(read, content, expected):
    assert totals(read(content)) == expected


def test_a_mistyped_first_or_last_row_is_not_lost_in_the_prose(read):
    content, stated = PROSE + "".join(ROWS), {"intervals": "2"}
    first = read(content.replace("   1 ", "   l "), columns=stated)
    assert first.history.intervals == GAPS and "go from l to 2" in cautions(first)
    last = read(content.replace("   6 ", "   ? "), columns=stated)
    assert "looks like a row of the table" in cautions(last)
