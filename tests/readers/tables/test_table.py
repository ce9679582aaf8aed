import datetime
import io
import zipfile

import pytest
import xlsxwriter

from reportgen.errors import InputError
from reportgen.readers.tables import unseen
from reportgen.readers.tables.dates import read_dates
from reportgen.readers.tables.grid import MAX_COLUMNS, MAX_ROWS, Format
from reportgen.readers.tables.numbers import settle_decimal_mark, with_plain_numbers
from reportgen.readers.tables.reading import Question
from reportgen.readers.tables.table import Wanted, read_table


@pytest.fixture
def read(tmp_path):
    def read(content, **stated):
        (tmp_path / "t").write_bytes(content.encode() if isinstance(content, str) else content)
        wanted = Wanted(lambda heading: heading if heading in ("a", "b") else None, bool)
        return read_table(tmp_path / "t", wanted, Format(**stated))

    return read


def column_of(*cells, separator="\t"):
    return f"a{separator}b\n" + "".join(f"{cell}{separator}x\n" for cell in cells)


def xlsx(cells):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        for place, value in cells.items():
            sheet.write(place, value)
    return data.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "a,b\n1,2\n3,4",
        "sep=;\na;b\n1;2\n3;4\n",
        'Title, revised\n\n"a"\t"b"\n1\t2\n\n3\t4\nTotal\t6\n',
        "| a | b |\n|---|---|\n| 1 | 2 |\n| 3 | 4 |\n",
        "  a   b\n  1   2\n  3   4\n",
        "a,b,,\n1,2,,\na,b,,\n3,4,,\n,,,\nSource: the rig\n",
        xlsx({"B2": "a", "C2": "b", "B3": 1, "C3": 2, "B4": 3.0, "C4": "4"}),
    ],
    ids=range(7),
)
def test_the_same_rows_from_every_form(read, content):
    table = read(content)
    assert [table.cells(table.column(key)) for key in "ab"] == [["1", "3"], ["2", "4"]]


@pytest.mark.parametrize(
    ("cells", "stated", "plain"),
    [
        (("1.234", "0,5"), {}, ["1234", "0.5"]),
        (("1,234", "0.5"), {}, ["1234", "0.5"]),
        (("1\xa0234,5", "1'000"), {}, ["1234.5", "1000"]),
        (("1,234", "7"), {"decimal_mark": "comma"}, ["1.234", "7"]),
    ],
)
def test_numbers(read, cells, stated, plain):
    table = read(column_of(*cells), **stated)
    settle_decimal_mark(table, table.columns[:1])
    found = table.cells(table.columns[0])
    assert [with_plain_numbers(cell, table.decimal_mark) for cell in found] == plain


@pytest.mark.parametrize(
    ("cells", "cause"), [(("1.234", "7"), "could be 1.234 or 1234"), (("0.5", "0,5"), "one way")]
)
def test_doubtful_numbers(read, cells, cause):
    table = read(column_of(*cells))
    with pytest.raises(InputError, match=cause):
        settle_decimal_mark(table, table.columns[:1])


@pytest.mark.parametrize(
    "cells",
    [
        ("2026-03-02T23:30:00-05:00",),
        ("02/Mar/26 9:05 AM",),
        ("Monday, March 2nd, 2026",),
        ("02.03.2026",),
        ("20260302",),
        ("2026-03-02T09:10:00.000+0000",),
        ("02/Mär/26 9:05 AM +0000",),
        ("02/mars/26 09:05",),
        ("3/2/2026 9:10:00\u202fAM", "3/13/2026 1:00:00 PM"),
        ("2026-03-02 09:10:00 PST",),
        ("2026-03-02 09:10:00 UTC",),
        ("2026/03/02 09:10:00 +0100",),
        ("Mon Mar  2 09:10:00 2026",),
        ("Mon Mar 2 09:10:00 PM CET 2026",),
        ("Mon Mar 2 09:10:00 2026 +0100",),
        ("Mon, 2 Mar 2026 09:10:00 +0000",),
        ("Mon Mar 02 2026 09:10:00 GMT+0100 (Central European Time)",),
        ("2026-03-02T09:10+01:00[Europe/Paris]",),
        ("20260302T091000Z",),
        ("02-MAR-26 09.10.00.000000 AM",),
        ("02Mar2026",),
        ("2026年3月2日 9:10",),
        ("46083",),
        ("02/03/2026", "13/03/2026"),
        ("3/2/26", "3/13/26"),
    ],
)
def test_dates(read, cells):
    table = read(column_of(*cells))
    assert read_dates(table, table.columns[0], table.rows)[0] == datetime.date(2026, 3, 2)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (("02/03/2026",), "2 March 2026 or 3 February 2026"),
        (("13/03/2026", "03/14/2026"), "another order"),
        (("2026-02-30",), "is not a date"),
    ],
)
def test_doubtful_dates(read, cells, cause):
    table = read(column_of(*cells))
    with pytest.raises(InputError, match=cause):
        read_dates(table, table.columns[0], table.rows)


@pytest.mark.parametrize(
    ("own", "other", "month"),
    [
        ("3/2/2026 9:10", "3/24/2026 16:00", 3),
        ("3/2/2026", "24/3/2026", 2),
        ("3/2/26", "24/3/26", 2),
    ],
)
def test_another_column_shows_the_order_of_dates(read, own, other, month):
    table = read(f"a,b\n{own},\n{own},{other}\n")
    assert read_dates(table, table.columns[0], table.rows)[0].month == month
    assert 'as column "b" shows' in table.notes[-1]


@pytest.mark.parametrize("others", ["24.3.2026,", "24/3/2026,3/24/2026", "4/3/2026,2026-03-24"])
def test_an_open_order_is_asked_with_the_likelier_first(read, others):
    table = read(f"a,b,c\n3/2/2026,{others}\n3/4/2026,,\n")
    with pytest.raises(Question) as raised:
        read_dates(table, table.columns[0], table.rows)
    assert raised.value.answers == ({"date_order": "month-first"}, {"date_order": "day-first"})


def test_a_stated_order_that_does_not_fit_is_answered(read):
    table = read(column_of("3/24/2026"), date_order="day-first")
    with pytest.raises(Question, match="with the day first") as raised:
        read_dates(table, table.columns[0], table.rows)
    assert raised.value.answers == ({"date_order": "month-first"},)


@pytest.mark.parametrize(("separator", "first"), [(";", "comma"), ("\t", "point")])
def test_an_open_decimal_mark_is_asked(read, separator, first):
    table = read(column_of("1.234", "7", separator=separator))
    with pytest.raises(Question) as raised:
        settle_decimal_mark(table, table.columns[:1])
    marks = [answer["decimal_mark"] for answer in raised.value.answers]
    assert (marks[0], sorted(marks)) == (first, ["comma", "point"])


def test_many_faulty_dates_give_one_problem_for_each_cause(read):
    table = read(column_of("2026-03-02", *(f"soon {n}" for n in range(70)), "", ""))
    with pytest.raises(InputError) as raised:
        read_dates(table, table.columns[0], table.rows)
    wrong, empty = (problem.message for problem in raised.value.problems)
    assert wrong.endswith("69 more rows, down to row 72.")
    assert empty == "is empty, and needs a date. The same goes for row 74."


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("a,b\n1,5,2\n", "row 2: has 3 cells"),
        ('a,b\n1,"x\n2,y\n', "row 2: a quotation mark"),
        ("<html><table>", "HTML or XML"),
        (b"PK\x03\x04 cut short", "cannot be read as a spreadsheet"),
        ("a\n" + "1\n" * MAX_ROWS, "200,000 rows"),
        ("a," * (MAX_COLUMNS + 1), "2,000 columns"),
        (xlsx({"A1": "a", "A1000000": 1}), "200,000 rows"),
    ],
    ids=range(8),
)
def test_refusals(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_an_ods_cell_that_is_repeated_too_often(read):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr(
            "content.xml",
            '<table:table><table:table-row table:number-rows-repeated="100000">'
            '<table:table-cell office:value="1" table:number-columns-repeated="1000"/>',
        )
    with pytest.raises(InputError, match="10,000,000 cells"):
        read(data.getvalue())


def test_a_workbook_that_unpacks_to_too_much(read, monkeypatch):
    monkeypatch.setattr(unseen, "MAX_UNPACKED_BYTES", 10**6)
    data = io.BytesIO(xlsx({"A1": "a"}))
    with zipfile.ZipFile(data, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/image1.bmp", bytes(10**6))
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read(data.getvalue())
