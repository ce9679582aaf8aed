"""In workbooks/, LibreOffice saved one invented sheet in three formats; xlwt wrote the other."""

import io
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from reportgen.readers.tables.workbook import NO_RESULT, read_sheets

FOLDER = Path(__file__).parent / "workbooks"
FORMATS = pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])


def calculated(suffix, fill_numbers=False, uncorrected=False):
    path = FOLDER / f"calculated.{suffix}"
    return read_sheets(path, path.read_bytes(), "R&D", fill_numbers, uncorrected)[0]


def column(grid, index=0):
    return [line.cells[index] for line in grid.lines[1:]]


def only_sheet(data, uncorrected=False):
    return read_sheets(Path("t"), data, None, False, uncorrected)[0]


@FORMATS
def test_every_format_gives_the_same_cells(suffix):
    grid = calculated(suffix)
    short = "0{}:00:00" if suffix == "ods" else "{}:00:00.000"
    assert [line.cells for line in grid.lines[1:]] == [
        ["Major", "2", "#DIV/0!", *(short.format(hours) for hours in (2, 8))],
        ["Major", "", "0", "30:15:00.000", ""],
        ["Major", "5", "", "30:00:00.000", ""],
        ["Minor", "7", "#N/A", "-1:00:00.000", ""],
        ["wide", "", "t", "06:00:00", ""],
    ]
    assert grid.merged == {(3, 0), (4, 0), (3, 1), (3, 4), (6, 1)}
    (caution,) = grid.cautions
    assert caution.message.startswith("Row 5 is hidden")


@FORMATS
def test_a_merged_number_is_repeated_where_it_is_no_amount(suffix):
    grid = calculated(suffix, fill_numbers=True)
    assert column(grid, 1)[:2] == ["2", "2"]
    assert ["8:00:00" in cell for cell in column(grid, 4)[:3]] == [True, True, False]


def test_an_earlier_notebook_is_read_as_it_was():
    assert column(calculated("ods", uncorrected=True))[:2] == ["Major", ""]
    assert column(calculated("xls", uncorrected=True), 2)[0] == ""
    assert column(calculated("xlsx", uncorrected=True), 4)[1] == "8:00:00.000"
    assert column(only_sheet(written([None]), uncorrected=True)) == ["0"]


def written(*columns):
    """Formulas with these results stored. For None, XlsxWriter stores its placeholder."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        for index, results in enumerate(columns):
            sheet.write(0, index, "heading")
            for row, result in enumerate(results, 1):
                sheet.write_formula(row, index, f"={result or 0}*1", None, result or 0)
    return data.getvalue()


def test_a_placeholder_is_no_result_and_a_stored_zero_is_one():
    assert column(only_sheet(written([None, None]))) == [NO_RESULT] * 2
    stored = only_sheet(written([3, 0, 0], [0]))
    assert (column(stored), stored.cautions) == (["3", "0", "0"], ())
    (caution,) = only_sheet(written([3, 4], [None, None])).cautions
    assert "column B holds 0" in caution.message


def test_a_zero_that_a_spreadsheet_saved_is_a_result():
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(written([0]))) as old, zipfile.ZipFile(saved, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b' fullCalcOnLoad="1"', b""))
    assert column(only_sheet(saved.getvalue())) == ["0"]


def test_an_xls_file_that_was_never_calculated():
    grid = only_sheet((FOLDER / "uncalculated.xls").read_bytes())
    assert column(grid) == ["2", NO_RESULT, "#REF!", "true"]


@pytest.mark.parametrize(
    ("cell", "generator", "expected"),
    [
        ("/>", "ODFPY", NO_RESULT),
        ('office:value-type="float" office:value="0"/>', "ODFPY", NO_RESULT),
        ('office:value-type="float" office:value="3"/>', "ODFPY", "3"),
        ('office:value-type="float" office:value="0"/>', "LibreOffice", "0"),
        (
            'office:value-type="float" office:value="0"><text:p>#NUM!</text:p></table:table-cell>',
            "OpenOffice",
            "#NUM!",
        ),
    ],
)
def test_a_formula_in_ods(cell, generator, expected):
    heading = '<table:table-cell office:value-type="float" office:value="1"/>'
    cells = (heading, f'<table:table-cell table:formula="of:=A1" {cell}')
    rows = "".join(f"<table:table-row>{each}</table:table-row>" for each in cells)
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("meta.xml", f"<meta:generator>{generator}</meta:generator>")
        archive.writestr("content.xml", f'<table:table table:name="S">{rows}</table:table>')
    assert column(only_sheet(data.getvalue())) == [expected]
