"""What must never be read by guessing."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reportgen.errors import InputError


@pytest.mark.parametrize(
    ("content", "place", "cause"),
    [
        (
            "time\n3\n33\n146\n227",
            'row 2, column "time"',
            "`columns: {times: time}`: 4 failures in 227",
        ),
        ("time\n227\n146\n33\n3", 'row 2, column "time"', "intervals or cumulative times"),
        (
            "time\n1\n5\n9\n29.75\n29.02\n40",
            "row 6",
            "29.02 is earlier than the row before (29.75)",
        ),
        ("FT\n1\n5\n4", 'row 4, column "FT"', "4 is earlier than the row before (5)"),
        ("time,fault\n1,5\n2,3\n3,0\n4,1", "row 2", "lengths or their ends"),
        ("hours,failures\n10,5\n25,3\n30,0\n48,1", "row 2", "{period_ends: hours}"),
        ("date,hours\n2026-03-02,5\n2026-03-04,1", "row 2", "count_by: day"),
        ("IF,FT\n3,3\n30,33\n113,147", 'row 4, column "IF"', "113 disagrees with"),
        ("T,FC,CFC\n1,2,2\n2,3,6", 'row 3, column "FC"', "{cumulative_counts: CFC}"),
        ("T,CFC\n1,2\n2,1", "row 3", "less than the row before"),
        ("week,failures\n1,4\n2,9\n3,12\n4,12\n5,13", "row 2", "never falls"),
        ("5\n3\n4\n0\n1", "row 1, column 1", "times or counts"),
        ("interval\n3\n-4\n5", "row 3", "Only the last interval"),
        ("FT\n3\n4\n-5", "row 4", "is negative"),
        ("FN,IF\n1,3\n2,\n3,5", 'row 3, column "IF"', "is empty"),
        ("interval\n3\nNaN\n5", "row 3", "missing value"),
        ("interval\n3\n-\n5", "row 3", "missing value"),
        ("interval\n3\ninf\n5", "row 3", "is not a number"),
        ("interval\n3\n1e400", "row 3", "outside the range"),
        ("interval\n3\n<5\n7", "row 3", "is not a number"),
        ("interval\n3 h\n5\n7 h", "row 3", "has no unit"),
        ("interval\n1:30\n2:15", "row 2", "hours or minutes"),
        ("interval\n5\n3\n9\n2\n7\n26", "row 7", "sum of the rows above"),
        ("T,FC\n1,2\n2,1.5", "row 3", "not a whole number"),
        ("T,FC\n1,2\n2,-1", "row 3", "is negative"),
        ("period length,FC\n1,2\n0,2\n2,0", "row 3", "failures and no length"),
        ("FN,IF\n1,3\n2,4\n2,5", "row 4", "is in row 3 too"),
        ("FN,IF\n1,3\n3,4\n2,5", "row 4", "order of time"),
        ("FN,FT\n1,3\n2,4\n,50", "row 4", 'write "end"'),
        ("IF,day\n3,2\n4,1", 'row 3, column "day"', "earlier than the row before"),
        ("IF,date\n3,2026-03-02\n4,2026-03-01", "row 3", "earlier than the row before"),
        ("Hours\n1 2 10 1\n1 3 12 2", "row 3", "may share its test time"),
        ("interval (1000 h)\n3\n4", "column", "not a plain unit"),
        ("CPU time,wall time\n3,4\n1,2", "f.csv", "could each be the time"),
        ("size,weight\n3,4", "f.csv", '"size" and "weight"'),
        ("interval,status\n3,F\n30,F\n11,S", 'column "status"', "which rows are failures"),
        ("interval,flag\n3,1\n30,1\n11,0", 'column "flag"', "which rows are failures"),
        ("cumulative hours,Resets\n8,4\n14,1\n27,3", 'column "Resets"', "may count"),
        ("Date,Resets\n2026-03-02,4\n2026-03-03,0", 'column "Resets"', "may count"),
        ("Effort,failures\n8,4\n14,1\n7,3", 'column "Effort"', "may give each period's test time"),
        ("system,interval\nA,3\nA,30\nB,4", 'column "system"', "several histories"),
        ("Bug,date\n1044,2026-03-02\n1041,2026-03-03", "row 2", "count failures or name them"),
        ("start,end,failures\n0,10,3\n10,25,1\n30,40,2", "row 4", "gap or an overlap"),
        ("interval,note\n3,a\n11,end of test on Friday", "row 3", "may mark the end"),
        ("FN,IF\n1,3\n2,30\nAll tests,500", "row 4", "has no number"),
        ("time,fault\n5,\n3,\n9,\n1,", 'column "fault"', "is empty"),
        ("end_time,failures\n,1\n,4", 'column "end_time"', "is empty"),
        ("interval\n", "f.csv", "no rows"),
        ("interval\n0\n0", "f.csv", "no test time"),
        ("T,FC\n1,2000000", "f.csv", "limit of 1,000,000"),
    ],
)
def test_refused_with_place_and_cause(refused, content, place, cause):
    found_place, message = refused(content).split(": ", 1)
    assert place in found_place
    assert cause in message


@pytest.mark.parametrize(
    "content",
    ["interval (s)\n3\n4", "Seconds\n1 3 1\n2 4 1", "Unit: s\ninterval\n3", "IF,unit\n3,s"],
)
def test_a_unit_that_disagrees_with_the_file(refused, content):
    assert 'gives the unit as "s", and "h" was asked for' in refused(content, unit="h")


@pytest.mark.parametrize(
    ("content", "columns", "times"),
    [
        ("time\n3\n33\n146", {"times": "time"}, (3, 33, 146)),
        ("time\n3\n33\n146", {"intervals": "time"}, (3, 36, 182)),
        ("IF,FT\n3,3\n30,34", {"intervals": "IF"}, (3, 33)),
        ("IF,FT\n3,3\n30,34", {"times": "FT"}, (3, 34)),
        ("time,fault\n1,5\n2,3\n3,0", {"period_lengths": "time"}, (1, 3, 6)),
        ("5\n3\n4", {"intervals": "1"}, (5, 8, 12)),
        ("5\n3\n4", {"counts": "1"}, (1, 2, 3)),
        ("interval,flag\n3,1\n5,0", {"intervals": "interval"}, (3, 8)),
        ("Zeit,Bemerkung\n5,a\n3,b", {"intervals": "Zeit"}, (5, 8)),
    ],
)
def test_the_key_that_a_refusal_names_settles_it(read, refused, content, columns, times):
    assert "columns: {" in refused(content)
    assert read(content, columns=columns).history.times == times


NAMES = (
    "interval|IF|FT|time|T|FC|CFC|failure|failures|fault|indicator|date|day|week|FN|hours|"
    "period length|end_time|severity|censored|unit|time (h)|week starting|Hours||note"
)
ODDITIES = "|-1|5*|1.5|1,5|1e999|1e-999|NaN|2026-03-02|2026-04-01|03/04/26|1:30|3 h|end|²|٣|s"
HEADINGS = st.sampled_from(NAMES.split("|"))
CELLS = (st.integers(0, 3) | st.integers(0, 500)).map(str) | st.sampled_from(ODDITIES.split("|"))


@st.composite
def tables(draw):
    width = draw(st.integers(1, 4))
    header = draw(st.lists(HEADINGS, min_size=width, max_size=width) | st.just([]))
    rows = draw(st.lists(st.lists(CELLS, min_size=width, max_size=width), max_size=6))
    separator = draw(st.sampled_from(",;\t "))
    return "\n".join(separator.join(row) for row in [header, *rows])


@settings(max_examples=300)
@given(tables() | st.binary(max_size=60), st.sampled_from([None, "h", "week"]))
def test_any_file_gives_a_history_or_a_placed_error(read, content, unit):
    try:
        data = read(content, unit=unit)
    except InputError as error:
        assert all("f.csv" in problem.place for problem in error.problems)
    else:
        assert data.history.end_time > 0 and data.reading.rows_read > 0


@given(
    st.lists(st.integers(0, 10**7), min_size=1, max_size=20),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from([(",", "."), (";", ","), ("\t", ","), ("\t", ".")]),
    st.sampled_from(["", "Essai de fiabilité\r\n\r\n"]),
)
def test_how_a_file_was_saved_does_not_matter(read, hundredths, encoding, marks, title):
    separator, point = marks
    hundredths = [1, *hundredths]
    rows = [f"{n}{separator}{h // 100}{point}{h % 100:02}" for n, h in enumerate(hundredths, 1)]
    content = title + "\r\n".join([f"No.{separator}INTERVAL", *rows])
    expected = tuple(sum(hundredths[: n + 1]) / 100 for n in range(len(hundredths)))
    assert read(content.encode(encoding)).history.times == expected
