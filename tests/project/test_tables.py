import datetime
from typing import ClassVar

import jsonschema
import pytest
import xlsxwriter
import yaml

from reportgen.errors import InputError
from reportgen.project.core.quantities import Rate, Share, Size
from reportgen.project.core.section import Context, Date, Section, Text
from reportgen.project.core.tables import Headings, Table
from reportgen.project.core.validation import validate
from reportgen.readers.yaml_document import read_yaml


class Mode(Section):
    headings: ClassVar[Headings] = {"mode": ("failure mode",), "size": ("KSLOC",)}

    id: Text
    mode: Text
    local_effect: Text | None = None
    rate: Rate | None = None
    alpha: Share | None = None
    size: Size | None = None
    units: int | None = None
    test_hours: float | None = None
    due: Date | None = None
    requirements: list[Text] | None = None


class Holder(Section):
    modes: Table[Mode]


@pytest.fixture
def load(tmp_path):
    def load(section="m.csv", content=None, name="m.csv"):
        if content is not None:
            data = content if isinstance(content, bytes) else content.encode()
            (tmp_path / name).write_bytes(data)
        (tmp_path / "p.yaml").write_text(f"modes: {section}\n")
        return validate(Holder, read_yaml(tmp_path / "p.yaml"), Context(tmp_path)).modes

    return load


@pytest.fixture
def refused(load, tmp_path):
    def refused(*arguments, **keys):
        with pytest.raises(InputError) as caught:
            load(*arguments, **keys)
        return str(caught.value).replace(f"{tmp_path}/", "")

    return refused


def test_inline_csv_and_yaml_give_the_same_rows(load):
    rows = "[{id: A, mode: 'Stops, late', rate: 2e-3 /h, requirements: [R1, R2]}]"
    inline = load(rows)
    text = load(content='ID,Failure Mode,Rate,Requirement\nA,"Stops, late",2e-3 /h,"R1, R2"\n')
    assert inline.rows == text.rows == load("m.yaml", rows, "m.yaml").rows
    assert inline.rows[0].rate == 0.002
    assert (inline.reading.file, text.reading.file) == (None, "m.csv")


def test_a_european_sheet_with_units_in_its_headings(load, tmp_path):
    table = load(
        content="FMEA für Pumpe\n\nid;mode;Rate (per 1000 h);Alpha (%);KSLOC;units;due;Owner\n"
        "1.10;Läuft 1,5 s zu spät;2,5;12,5;4,2;1.200;31.01.2026;x\n"
        "2;Total loss;1,5e-3 /h;-;;3,0;;y\nTotal;;;;;1.203;;\n".encode("cp1252")
    )
    first, second = table.rows
    assert (first.id, first.mode) == ("1.10", "Läuft 1,5 s zu spät")
    assert (first.rate, first.alpha, first.size.value, first.units) == (0.0025, 0.125, 4200, 1200)
    assert first.due == datetime.date(2026, 1, 31)
    assert (second.rate, second.alpha, second.units) == (0.0015, None, 3)
    assert table.reading.unused_columns == ("Owner",)
    assert table.reading.rows_left_out == {"above the table": 1, "empty": 1, "totals": 1}
    assert (table.origin(1), table.place(1)) == ("m.csv, row 5", f"{tmp_path}/m.csv, row 5")


def test_every_bad_cell_is_reported_with_its_place(refused):
    lines = refused(content="id,mode,rate,units\nA,,5,x\nB,#REF!,1 /h,2\n").splitlines()
    assert [line.split(": ")[0] for line in lines] == [
        'm.csv, row 2, column "mode"',
        'm.csv, row 2, column "rate"',
        'm.csv, row 2, column "units"',
        'm.csv, row 3, column "mode"',
    ]
    assert "is empty" in lines[0] and "no unit" in lines[1] and "#REF!" in lines[3]


def test_inline_errors_keep_their_line(refused):
    message = refused("\n  - {id: A, mode: m}\n  - {id: B, mode: m, rat: 1}")
    assert message == 'p.yaml:3:22: modes[2].rat: unknown key. Did you mean "rate"?'


def test_a_misspelt_key_in_a_yaml_file_is_an_error(refused):
    message = refused("m.yaml", "- {id: A, mode: m}\n- {id: B, mode: m, rat: 1}\n", "m.yaml")
    assert message == 'm.yaml, line 2: rat: unknown key. Did you mean "rate"?'


def test_columns_names_a_heading(load, refused):
    content = "id,What,mode\nA,Stops,cruise\n"
    assert load("{file: m.csv, columns: {mode: what}}", content).rows[0].mode == "Stops"
    assert 'Did you mean "What"' in refused("{file: m.csv, columns: {mode: Wat}}")
    assert 'Did you mean "mode"' in refused("{file: m.csv, columns: {mod: What}}")
    assert 'has no column for "mode"' in refused(content="id,What\nA,Stops\n")
    assert "could each be mode" in refused(content="id,mode,failure mode\nA,b,c\n")


def test_another_code_page_must_be_named(load, refused):
    assert "encoding:" in refused(content="id,mode\nA,Отказ насоса\n".encode("cp1251"))
    assert load("{file: m.csv, encoding: windows-1251}").rows[0].mode == "Отказ насоса"


def test_merged_cells_and_a_header_on_two_rows(load, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "m.xlsx") as book:
        book.add_worksheet("Cover").write_row(0, 0, ["Pump", "revision B"])
        sheet = book.add_worksheet("Modes")
        sheet.merge_range("A1:A2", "ID")
        sheet.merge_range("B1:B2", "Mode")
        sheet.merge_range("C1:D1", "Effect")
        sheet.write_row("C2", ["Local", "End"])
        sheet.write_column("A3", [1, 2])
        sheet.merge_range("B3:B4", "Stops")
        sheet.write_column("C3", ["No flow", "Alarm"])
    table = load("m.xlsx")
    assert [(row.id, row.mode, row.local_effect) for row in table.rows] == [
        ("1", "Stops", "No flow"),
        ("2", "Stops", "Alarm"),
    ]
    assert table.origin(0) == 'm.xlsx, sheet "Modes", row 3'


def test_a_fraction_under_a_percent_heading_is_ambiguous(refused, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "m.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "mode", "alpha (%)"])
        sheet.write_row(1, 0, ["A", "m", 0.9])
    assert "could be 0.9% or 90%" in refused("m.xlsx")


def test_a_multiple_in_a_heading_is_not_dropped(refused):
    assert "in full" in refused(content="id,mode,units (thousands)\nA,m,4\n")


def test_a_unit_of_time_in_a_heading_is_not_dropped(refused):
    section = "{file: m.csv, columns: {test_hours: Time (min)}}"
    assert 'is in "min"' in refused(section, "id,mode,Time (min)\nA,m,4\n")


def test_a_last_row_named_sum_is_data_unless_it_adds_up(load):
    assert len(load(content="id,mode,units\n1,a,4\n2,b,5\n7,sum,2\n").rows) == 3
    assert len(load(content="id,mode,units\n1,a,4\n2,b,5\n,sum,9\n").rows) == 2


def test_conflicts_point_to_the_row(load):
    inline = load("[{id: A, mode: m}, {id: B, mode: clash}]").conflict(1, "clashes.", "mode")
    in_file = load(content="id,mode\nB,clash\n").conflict(0, "clashes.", "mode")
    assert inline.keys == (1, "mode")
    assert (in_file.keys, str(in_file)) == ((), "m.csv, row 2: mode: clashes.")


@pytest.mark.parametrize(
    ("written", "valid"),
    [
        ("m.csv", True),
        ("{file: m.xlsx, sheet: A, columns: {mode: What}}", True),
        ("[{id: A, mode: m, rate: 1 /h}]", True),
        ("[{id: A}]", False),
        ("{sheet: A}", False),
        ("{file: m.csv, shet: A}", False),
    ],
)
def test_the_json_schema_knows_every_form(written, valid):
    validator = jsonschema.Draft202012Validator(Holder.model_json_schema())
    assert validator.is_valid({"modes": yaml.safe_load(written)}) == valid


def test_columns_counts_columns_and_takes_none(load, refused):
    content = "id,,units,units\nA,Stops,3,4\n"
    (row,) = load("{file: m.csv, columns: {mode: 2, units: 4}}", content).rows
    assert (row.mode, row.units) == ("Stops", 4)
    assert load("{file: m.csv, columns: {mode: 2, units: none}}").rows[0].units is None
    assert 'has no column "5"' in refused("{file: m.csv, columns: {mode: 5}}")
    assert "more than one key" in refused("{file: m.csv, columns: {id: id, mode: 1}}")
    assert load("{file: m.csv, columns: {mode: none}}", "id,None\nA,b\n").rows[0].mode == "b"


def test_a_refusal_comes_with_settings_that_were_tried(refused):
    message = refused(content="id,What,units,units\nA,Stops,x,4\n")
    assert message.endswith("with `columns: {units: 4, mode: What}`: 1 row.")


def test_one_cause_gives_one_message(refused):
    rows = "".join(f"A,m,{n}\n" for n in range(1, 21))
    (line,) = refused(content=f"id,mode,rate\n{rows}").splitlines()
    assert line.endswith("The same fault is in rows 3, 4, 5, 6, 7, 8, 9 and 12 more.")


def test_a_survey_writes_out_what_was_recognised(tmp_path):
    (tmp_path / "m.csv").write_text("ID,Failure mode\nA,Stops\nB,Drifts\n")
    found = Table[Mode].survey("modes", tmp_path / "m.csv", None)
    (offer,) = found.offers
    assert found.certain and (offer.figures, offer.totals) == ({"rows": 2}, "2 rows")
    assert offer.settings == {"columns": {"id": "ID", "mode": "Failure mode"}}
