"""Rows among the failures that are none, and rows in the wrong order."""

import pytest


@pytest.mark.parametrize(
    ("content", "failures", "end_time"),
    [
        (
            "Month,Test hours,Failures\nJan,100,9\nFeb,80,6\nQ1 total,180,15\n"
            "Apr,90,3\nQ2 total,90,3",
            18,
            270,
        ),
        ("ID,Interval\nF1,5\nF2,2\nSubtotal build 1,7\nF3,30\nF4,15\nSubtotal build 2,45", 4, 52),
        ("ID,Interval\nF1,5\nF2,2\nF3,30\nF4,15\nStd dev,12.6\nMax,30", 4, 52),
        ("Interval,Summary\n5,Crash\n5,Total loss of link\n9,Hang", 3, 19),
        ("Cumulative time,Description\n0,Start of test\n5,Crash\n12,Hang\n100,End of test", 2, 100),
        ("Failure number,Cumulative time\n0,0\n1,5\n2,12", 2, 12),
        ("Date,Event\n2026-01-02,Start of test\n2026-01-05,Crash\n2026-01-11,End of test", 1, 10),
        ("Interval,Unit\n5,min\n2,min\n2,min", 3, 9),
        ("Interval,Tester\n5,Lead\n9,Deputy\n2,Max", 3, 16),
        ("Interval (hh:mm)\n1:30\n0:45", 2, 2.25),
    ],
)
def test_only_failures_are_counted(read, content, failures, end_time):
    history = read(content).history
    assert (history.failures, history.end_time) == (failures, end_time)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (
            "ID,Interval\nF1,5\nF2,2\nBuild 1 total,8\nF3,30",
            'row 4: "Build 1 total" looks like a summary',
        ),
        ("Issue key,Interval\nNAV-6,90\nNAV-5,50\nNAV-2,20", 'runs down from "NAV-6" to "NAV-2"'),
        (
            "Cumulative time,Note\n7,Start of test\n9,Crash",
            "marks the start of the test, and is not 0",
        ),
    ],
)
def test_doubtful_rows_are_refused(refused, content, cause):
    assert cause in refused(content)
