"""Tables under prose, in blocks and across the page. The data are invented."""

import pytest

PROSE = """Trial 12
========

Logged in 1994 by 3 people, who noted the time, cause and effect of 6 failures.
Failures that came again were not counted.

"""
GAPS = (14, 190, 31, 260, 85, 440)
ROWS = "".join(f"{n:6}{gap:14}\n" for n, gap in enumerate(GAPS, 1))


@pytest.mark.parametrize(
    ("table", "unit"),
    [
        (ROWS, None),
        ("".join(f"{gap}\n" for gap in GAPS), None),
        ("".join(f"{n},{gap}\n" for n, gap in enumerate(GAPS, 1)), None),
        (
            "(time unit in minutes)\nCol. 1 = failure number, Col. 2 = time to failure\n\n" + ROWS,
            "min",
        ),
        (
            "Column 1: No.\nColumn 2: TBF (h)\n"
            + "".join(f"{n};{g}\n" for n, g in enumerate(GAPS, 1)),
            "h",
        ),
        ("-" * 30 + "\nFailure no.  Hours since last failure\n" + "-" * 30 + "\n" + ROWS, "h"),
        (
            " Failure    Time between\n number     failures (s)\n-----------------------\n" + ROWS,
            "s",
        ),
        ("# no interval\n" + ROWS + "\nAll figures were rounded.\n", None),
        (
            "+---+----+\n| No | IF |\n+---+----+\n"
            + "".join(f"| {n} | {gap} |\n" for n, gap in enumerate(GAPS, 1))
            + "+---+----+\n",
            None,
        ),
    ],
)
def test_under_prose(read, table, unit):
    data = read(PROSE + table, "f.dat")
    assert (data.history.intervals, data.history.unit) == (GAPS, unit)
    assert data.reading.rows_read == 6 and not data.reading.cautions


def test_every_line_is_accounted_for(read):
    content = PROSE + "No.  Interval\n---  --------\n" + ROWS + "\nEach figure was rounded.\n"
    reading = read(content).reading
    assert reading.rows_read + sum(reading.rows_left_out.values()) + 1 == content.count("\n")


def test_a_note_on_the_end_of_the_test_is_not_passed_over(refused):
    assert "row 9" in refused("No.  Interval\n" + ROWS + "\nEnd of test after 900 more\n")


def test_an_empty_cell_does_not_shift_the_next_one(refused):
    content = PROSE + "---\nNo.   Time between failures   Day\n---\n"
    content += "  1             14              2\n  2             90              3\n"
    content += "  3             31              3\n  4                             7\n"
    assert 'row 13, column "Time between failures": is empty' in refused(content)


def test_counts_take_their_period_from_the_prose(read):
    legend = "(time unit in weeks)\nColumn1: Test interval\nColumn2: Faults found in that week\n"
    history = read(PROSE + legend + "1 8\n2 3\n3 5\n").history
    assert (history.counts, history.end_time, history.unit) == ((8, 3, 5), 3, "week")


def test_two_units_in_the_prose_are_asked_about(read, refused):
    content = "Times are in hours\nRepair time in days\n\nNo. Interval\n" + ROWS
    assert "with `unit: h`: 6 failures in 1,020 h" in refused(content)
    assert read(content, unit="day").history.unit == "day"


def test_rows_with_words_are_not_taken_for_prose(read):
    content = "FN IF Note\n1 5 rig down\n2 9\n3 4\n4 7\n".replace("rig down", '"rig was down"')
    assert read(content).history.intervals == (5, 9, 4, 7)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (
            "Day  Faults   Day  Faults\n---\n  1      6     4      2\n"
            "  2      3     5      0\n  3      4\n",
            {},
        ),
        ("Day,Faults,,Day,Faults\n1,6,,2,3\n3,4,,4,2\n5,0,,Total,15", {}),
        ("Week,Faults,Week,Faults\nW1,6,W4,2\nW2,3,W5,0\nW3,4,,", {}),
        ("1 6 4 2\n2 3 5 0\n3 4\n", {"columns": {"period_ends": "1", "counts": "2"}}),
        ("Day,Faults\n1,6\n2,3\n\nContinued\nDay,Faults\n3,4\n4,2\n5,0", {}),
        ("Rig 2\n\nWeek,1,2,3,4,5,Total\nFailures,6,3,4,2,0,15", {}),
        (",W1,W2,W3,W4,W5\nMajor,2,1,4,0,0\nMinor,4,2,,2,0", {}),
        ("Week,1,2,3\nFailures,6,3,4\n\nWeek,4,5\nFailures,2,0", {}),
    ],
)
def test_in_blocks_or_across(read, content, options):
    data = read(content, **options)
    assert (data.history.times, data.history.counts) == ((1, 2, 3, 4, 5), (6, 3, 4, 2, 0))
    assert not data.reading.cautions


def test_blocks_that_start_again_are_asked_about(refused):
    message = refused("Day,Faults,Day,Faults\n1,6,1,2\n2,3,2,1\n3,4,3,0")
    assert "may be one history or several" in message


def test_a_block_that_the_settings_pass_over_draws_a_caution(read):
    content = "Day,Faults,Day,Faults\n1,6,1,2\n2,3,2,1\n3,4,3,0"
    columns = {"period_ends": "1", "counts": "2", "days": "none"}
    assert "further blocks" in read(content, columns=columns).reading.cautions[0].message
    data = read(content, columns=columns, layout="down")
    assert (data.history.failures, data.reading.cautions) == (13, ())


def test_a_second_table_with_nothing_to_order_it_draws_a_caution(read):
    data = read("Interval\n5\n9\n\nPump B\nInterval\n70\n30")
    assert "has its header again" in data.reading.cautions[0].message


def test_a_fault_in_a_table_that_runs_across_is_placed_as_it_is_written(refused):
    assert 'column 3, row "Failures"' in refused("Week,1,2,3,4\nFailures,6,x,4,2")


def test_an_unknown_header_over_rows_with_words_loses_none(refused):
    assert "`columns: {intervals: Dauer}`: 4 failures in 670" in refused(
        "Dauer,Text\n140,Absturz\n90,Neustart\n310,\n130,Absturz"
    )
