"""Totals, unused columns and filters that would change the answer. The data are invented."""

import pytest


def counts(values, heading="Failures"):
    return f"Week,{heading}\n" + "".join(f"{n},{v}\n" for n, v in enumerate(values, 1))


def cautions(data):
    return " ".join(f"{each.within}: {each.message}" for each in data.reading.cautions)


@pytest.mark.parametrize("heading", ["Failures", "FC", "Defects reported"])
@pytest.mark.parametrize("dip", [14, 8, 1])
def test_a_running_total_is_asked_about(read, refused, heading, dip):
    content = counts([2, 5, 9, dip, 18, 21, 25, 27, 30, 31], heading)
    assert f"`columns: {{cumulative_counts: {heading}}}`: 31 failures in 10" in refused(content)
    data = read(content, columns={"cumulative_counts": heading})
    assert data.history.counts[2:5] == ((4, 5, 4) if dip == 14 else (4, 0, 9))
    assert bool(data.reading.cautions) == (dip != 14)
    stated = read(content, columns={"counts": heading})
    assert stated.history.failures == 168 + dip and "running total" in cautions(stated)


def test_a_short_rise_is_only_a_caution(read):
    assert "running total" in cautions(read(counts([1, 2, 2, 4])))
    assert "running total" in cautions(read(counts([1, 2, 2, 4, 5], "FC")))


@pytest.mark.parametrize("values", [[1, 3, 8, 12, 9, 5, 2, 2], [9, 7, 7, 3, 1], [2, 2, 2, 2, 3]])
def test_ordinary_counts_pass(read, values):
    assert not read(counts(values)).reading.cautions


def test_a_total_that_ends_lower_is_the_last_one(read):
    content = counts([2, 5, 9, 14, 18, 21, 20], "CFC")
    assert read(content, columns={"cumulative_counts": "CFC"}).history.counts[-3:] == (4, 2, 0)


def test_intervals_that_never_fall(read):
    rising = "interval\n3\n9\n20\n41\n66\n90\n130\n"
    assert not read(rising).reading.cautions
    assert "`columns: {times: interval}`: 8 failures in 200" in cautions(read(rising + "200"))


CLASSES = "Week,Test hours,Sev 1,Sev 2,Sev 3{}\n1,40,1,3,5{}\n2,32,0,,4{}\n3,40,2,1,3{}"


@pytest.mark.parametrize(
    "total", [("",) * 4, (",Total", ",9", ",4", ",6"), (",Total defects", ",9", ",4", ",6")]
)
def test_a_column_for_each_severity(read, total):
    data = read(CLASSES.format(*total))
    assert (data.history.counts, data.history.end_time, data.reading.cautions) == (
        (9, 4, 6),
        112,
        (),
    )


def test_a_total_that_is_not_the_sum_is_asked_about(refused):
    message = refused(CLASSES.format(",Total", ",9", ",5", ",6"))
    assert "`columns: {counts: Total}`: 20 failures" in message
    assert "`columns: {counts: Sev 1 + Sev 2 + Sev 3}`: 19 failures" in message


def test_a_part_that_is_no_count_is_refused(refused):
    content = "A,B\n1,2\n3,1.5"
    assert '"1.5" is not a whole number' in refused(content, columns={"counts": "A + B"})


def test_stated_columns_win_and_the_caution_gives_the_other_result(read):
    data = read(CLASSES.format(",Total", ",9", ",4", ",6"), columns={"intervals": "Test hours"})
    assert data.history.failures == 3
    (caution,) = data.reading.cautions
    assert "{counts: Total, period_lengths: Test hours}`: 19 failures in 112 h" in caution.message


def test_a_part_of_a_total_draws_a_caution(read):
    data = read("Week,Errors,Warnings,Total\n1,4,5,9\n2,1,3,4\n3,2,4,6")
    assert "is a total, of which" in cautions(data)


def test_hours_beside_calendar_weeks_draw_a_caution(read):
    data = read("Week,Rig hours used,Failures\n1,40,9\n2,8,1\n3,30,4")
    assert "`columns: {period_lengths: Rig hours used}`: 14 failures in 78 h" in cautions(data)


def test_numbered_failures_with_counts_beside_them(read, refused):
    content = "Failure number,Cumulative time,Failures per time\n1,2,2\n2,3,2\n3,8,1"
    assert "3 failures in 8" in refused(content) and "5 failures in 8" in refused(content)
    data = read(content, columns={"times": "Cumulative time"})
    assert (data.history.times, data.reading.cautions) == ((2, 3, 8), ())


def test_the_exact_heading_wins_and_one_time_in_two_units_is_no_rival(read):
    content = "FT (min),FT\n2,120\n5,300\n12,710"
    assert read(content, columns={"times": "FT"}).history.times == (120, 300, 710)
    assert read(content).history.times == (120, 300, 710)


def test_a_bracketed_last_interval_is_no_failure(read):
    history = read("Seconds\n3\n1.5\n8\n20\n(25)").history
    assert (history.failures, history.end_time) == (4, 57.5)


def test_a_missing_number_draws_a_caution(read):
    content = "FN,IF\n" + "".join(f"{n},{n * 7 % 11}\n" for n in (1, 2, 3, 5, 6, 7))
    assert "goes from 3 to 5" in cautions(read(content))
    assert not read("FN,IF\n1041,5\n1044,3\n1050,9").reading.cautions


def log(heading, *values):
    rows = (f"K-{n},2026-03-{n:02},{value}" for n, value in enumerate(values, 1))
    return "\n".join([f"Key,Created,{heading}", *rows])


@pytest.mark.parametrize(
    ("heading", "values", "advice"),
    [
        ("Art", ("Bug", "Story", "Bug"), "`include: {Art: [Bug]}`: 2 failures"),
        ("Labels", ("", "kind/feature", "ui"), "`exclude: {Labels: [kind/feature]}`: 2 failures"),
        ("Outcome", ("Fixed", "Not a bug", ""), "`exclude: {Outcome: [Not a bug]}`: 2 failures"),
        ("Component/s", ("nav", "ui", "nav"), "`include: {Component/s: [nav]}`: 2 failures"),
        ("Where", ("ui", "pump", "ui"), "`include: {Where: [pump]}`: 1 failure"),
    ],
)
def test_an_unused_column_that_would_change_the_count(read, heading, values, advice):
    data = read(log(heading, *values), components=["pump"])
    assert data.history.failures == 3 and advice in cautions(data)
    settled = read(log(heading, *values), exclude={heading: [values[1]]}, components=["pump"])
    assert not settled.reading.cautions


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("Origin", ("Requirement", "Code", "Design")),
        ("Product owner", ("Lead", "Deputy", "Lead")),
        ("Issue Type", ("Bug", "Defect", "Bug")),
        ("Component", ("nav", "nav", "nav")),
    ],
)
def test_a_column_that_would_not(read, heading, values):
    assert not read(log(heading, *values)).reading.cautions


def test_one_filter_does_not_answer_for_another_column(read):
    content = "Key,Created,Priority,Type\n1,2026-03-02,High,Bug\n2,2026-03-03,High,Task"
    assert '"Task"' in cautions(read(content, include={"severity": ["High"]}))
    content = content.replace("High,Task", "Low,Task")
    assert not read(content, include={"severity": ["High"]}).reading.cautions


@pytest.mark.parametrize(
    ("wanted", "other", "near"),
    [
        ("Major", "Major.", True),
        ("Critical", "Critcal", True),
        ("Major", "Minor", False),
        ("Resolved", "Unresolved", False),
        ("Channel A", "Channel B", False),
        ("Severity 1", "Severity 2", False),
        ("C", "C++", False),
    ],
)
def test_a_value_that_nearly_matches_a_filter(read, wanted, other, near):
    data = read(log("Grade", wanted, other, wanted), include={"Grade": [wanted]})
    assert data.history.failures == 2
    assert ("3 failures in 3 days" in cautions(data)) == near


def test_a_row_that_nobody_has_graded_is_not_dropped_quietly(read, refused):
    rule = {"include": {"severity": ["Major"]}}
    assert "is empty in row 3" in cautions(read(log("Severity", "Major", "", "Major"), **rule))
    assert "error #N/A" in refused(log("Severity", "Major", "#N/A", "Major"), **rule)


def test_a_caution_is_a_whole_sentence_without_its_place(read):
    (caution,) = read(counts([1, 2, 2, 4])).reading.cautions
    assert caution.message.startswith("This column never falls")


def test_a_named_running_total_that_dips_is_asked_about_and_one_that_wanders_is_none(refused):
    message = refused(counts([2, 5, 9, 8, 18, 21, 25], "CFC"))
    assert "8 is less than the row before (9)" in message and "25 failures in 7" in message
    message = refused(counts([9, 2, 7, 1, 3], "CFC"), columns={"cumulative_counts": "CFC"})
    assert "`columns: {counts: CFC}`: 22 failures" in message


def test_running_totals_for_each_severity_are_seen_together(refused):
    rows = (f"{n},{s},{n * k}" for n in range(1, 6) for s, k in (("Major", 1), ("Minor", 4)))
    assert "running total" in refused("\n".join(["Week,Severity,Failures", *rows]))


@pytest.mark.parametrize(
    ("heading", "key", "advice"),
    [
        ("Hangs", "cumulative_counts", "{counts: Failures + Hangs}`: 74 failures in 120"),
        ("Actual", "period_ends", "{period_lengths: Actual}`: 6 failures in 68"),
    ],
)
def test_none_settles_a_doubt_about_a_column(read, heading, key, advice):
    content = f"Week,Period length,Failures,{heading}\n1,40,3,30\n2,40,2,18\n3,40,1,20"
    assert advice in cautions(read(content))
    assert not cautions(read(content, columns={key: "none"}))


def test_a_row_for_each_week_is_no_row_for_each_failure(read, refused):
    content = "Week,Failure time,{}\n1,40,5\n2,75,1\n3,110,3"
    assert "9 failures in 110" in refused(content.format("Resets"))
    assert not cautions(read(content.format("Priority")))


@pytest.mark.parametrize(
    ("heading", "values", "doubt"),
    [
        ("Duplicate of", ("", "K-1", ""), "1 row is marked as a duplicate"),
        ("Area Path", ("P/nav", "P/ui", "P/ui"), "read as one history"),
    ],
)
def test_further_fields_of_a_tracker(read, heading, values, doubt):
    assert doubt in cautions(read(log(heading, *values)))


def test_a_log_that_is_dated_by_its_last_change(read):
    data = read("Bug ID,Changed\n1,2026-03-02\n2,2026-03-04", columns={"dates": "Changed"})
    assert "Export the date of creation" in cautions(data)


def test_a_filter_that_two_columns_could_answer(refused):
    content = "Interval,Sev,Criticality\n5,a,a\n9,a,b\n4,b,b"
    message = refused(content, include={"severity": ["a"]})
    assert "`include: {Sev: [a]}`: 2 failures" in message
    assert "`include: {Criticality: [a]}`: 1 failure" in message


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"intervals": "A", "counts": "B"}, "cannot go with counts"),
        ({"period_lengths": "A"}, "needs counts beside it"),
    ],
)
def test_columns_that_contradict_each_other(refused, columns, cause):
    assert cause in refused("A,B\n50,2\n30,1", columns=columns)
