import datetime
import io
import math
import time

import openpyxl
import pytest

from projects import results_of, write_project
from reportgen.document.workbook import write_workbook
from reportgen.document.workbook.sheet import Sheet
from reportgen.document.workbook.writer import Writer
from reportgen.pipeline import compute
from reportgen.project.loading import load_project

DATE = datetime.date(2026, 3, 2)


def bytes_of(folder, body, files=None):
    loaded = load_project(write_project(folder, body, files))
    return write_workbook(loaded.project, compute(loaded), DATE)


def opened(data):
    return openpyxl.load_workbook(io.BytesIO(data))


def rows_of(sheet):
    headings, *rows = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def written(*cells, marking=None):
    writer = Writer("Trial", DATE, "A4", marking)
    writer.add(Sheet("Cells", "", ["Value"], [[cell] for cell in cells]))
    return opened(writer.finish())


def test_an_empty_project_has_only_its_identity(tmp_path):
    book = opened(bytes_of(tmp_path, ""))
    assert book.sheetnames == ["About"]
    assert rows_of(book["About"])[0] == {"Entry": "Project", "Value": "Trial"}


@pytest.mark.parametrize(
    "text", ["=1+1", "{=A1}", "+5", "@x", "https://example.com", "007", "<r><t>x</t></r>"]
)
def test_text_stays_text(text):
    cell = written(text)["Cells"]["A2"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)


def test_numbers_and_dates_keep_their_kind():
    values = [row[0] for row in written(1.25e-13, 7, math.inf, DATE, True)["Cells"].values]
    assert values[1:] == [1.25e-13, 7, "unbounded", datetime.datetime(2026, 3, 2), "Yes"]


@pytest.mark.parametrize("text", ["abcdefg " * 9000, "\N{ROCKET}" * 20_000], ids=["long", "wide"])
def test_text_too_long_for_a_cell_is_kept_in_parts(text):
    book = written(text)
    assert "Long text" in book["Cells"]["A2"].value
    parts = rows_of(book["Long text"])
    assert "".join(part["Text"] for part in parts) == text
    assert {(part["Sheet"], part["Cell"]) for part in parts} == {("Cells", "A2")}


def test_every_sheet_is_a_marked_table_with_a_frozen_head(tmp_path):
    body = "document: {marking: R&D ONLY}\nrequirements: [{id: R1, mttf: 2 days}]"
    book = opened(bytes_of(tmp_path, body))
    for sheet in book:
        assert [table.ref for table in sheet.tables.values()] == [sheet.dimensions]
        assert sheet.freeze_panes == "B2"
        assert "R&&D ONLY" in sheet.oddHeader.center.text
        assert "R&&D ONLY" in sheet.oddFooter.center.text
    (row,) = rows_of(book["Compliance"])
    assert (row["Required"], row["Unit"], row["Verdict"]) == (48, "h", "No evidence")


def test_a_marking_too_long_for_the_margin_says_where_the_rest_is():
    footer = written("x", marking="RESTRICTED " * 40)["Cells"].oddFooter.center.text
    assert "RESTRICTED" in footer and "in full on the sheet About" in footer


def test_failure_data_reach_the_end_of_the_test(tmp_path):
    body = "components: {a: {failures: {file: f.csv, unit: h}}}"
    data = "interval,failure\n3,1\n4,1\n5,0\n"
    rows = rows_of(opened(bytes_of(tmp_path, body, {"f.csv": data}))["Failure data"])
    assert [(row["Cumulative time"], row["Failures"]) for row in rows] == [(3, 1), (7, 1), (12, 0)]


def test_the_bytes_do_not_depend_on_the_time_zone(tmp_path, monkeypatch):
    found = set()
    for zone in ("UTC", "EAST-13", "WEST8"):
        monkeypatch.setenv("TZ", zone)
        time.tzset()
        found.add(bytes_of(tmp_path, "requirements: [{id: R1, mttf: 10 h}]"))
    monkeypatch.undo()
    time.tzset()
    assert len(found) == 1


FMEA = """
mission: {duration: 2 h}
fmea:
  - {id: "007", item: Pump, function: Deliver, mode: "=SUM(A1)", cause: Crash, phase: Run,
     contributions: [omission, timing], local_effect: l, next_effect: n, end_effect: e,
     detection_method: Watchdog, compensating_provisions: None, severity: I, likelihood: C,
     single_point: yes, control_category: 2, rate: 3e-7 /h, mode_ratio: 0.25,
     effect_probability: 0.5, severity_rating: 9, occurrence_rating: 3, detection_rating: 2,
     mitigation: Restart, requirements: [S-1, S-2], action: Test, owner: Lead, due: 2026-05-01,
     status: in progress, residual_likelihood: E, residual_detection_rating: 1, events: [e1],
     remarks: "Two\\nlines"}
  - {item: Valve, mode: Sticks, severity: IV, single_point: no}
"""


def test_the_fmea_sheet_reads_back_as_the_same_fmea(tmp_path):
    data = bytes_of(tmp_path / "first", FMEA)
    again = results_of(tmp_path, "mission: {duration: 2 h}\nfmea: w.xlsx", {"w.xlsx": data})
    assert again.fmea.modes == results_of(tmp_path, FMEA).fmea.modes
    row = rows_of(opened(data)["FMEA"])[0]
    assert (row["RPN"], row["Criticality (per mission)"]) == (54, pytest.approx(7.5e-8))


def test_an_fmea_on_its_own_scales_reads_back_too(tmp_path):
    body = """
    fmea:
      severity_scale: [3 Fatal, 2 Major, 1 Minor]
      likelihood_scale: {worst: 3, best: 1}
      modes:
        - {item: a, mode: m, severity: 3, likelihood: 2}
        - {item: a, mode: n, severity: 1, likelihood: 3}
    """
    again = results_of(tmp_path, "fmea: w.xlsx", {"w.xlsx": bytes_of(tmp_path / "first", body)})
    assert again.fmea.modes == results_of(tmp_path, body).fmea.modes


def test_cut_sets_and_importance(tmp_path):
    body = """
    fault_trees:
      gates: {top: {and: [a, either]}, either: {or: [b, c]}}
      events: {a: {probability: 0.1}, b: {probability: 0.2}, c: {probability: 0.5}}
    """
    book = opened(bytes_of(tmp_path, body))
    (top,) = rows_of(book["Top events"])
    assert (top["Probability"], top["Minimal cut sets"]) == (pytest.approx(0.06), 2)
    assert [(row["Events"], row["Probability"]) for row in rows_of(book["Cut sets"])] == [
        ("a; c", pytest.approx(0.05)),
        ("a; b", pytest.approx(0.02)),
    ]
    a = next(row for row in rows_of(book["Importance"]) if row["Event"] == "a")
    assert (a["Birnbaum"], a["Risk reduction worth"]) == (pytest.approx(0.6), "unbounded")


def test_allocation_and_metrics(tmp_path):
    body = """
    requirements: [{id: R1, mttf: 100 h}]
    hardware: {board: {mttf: 500 h}}
    allocation: {requirement: R1, method: equal}
    components: {a: {source: src}, b: {}}
    """
    source = "int sign(int x) {\n  if (x < 0) return -1;\n  return 1;\n}\n"
    book = opened(bytes_of(tmp_path, body, {"src/sign.c": source}))
    rates = {row["Name"]: row["Failure intensity (per h)"] for row in rows_of(book["Allocation"])}
    assert rates == pytest.approx({"a": 0.004, "b": 0.004, "board": 0.002})
    (unit,) = rows_of(book["Metrics"])
    assert (unit["Unit"], unit["McCabe complexity"], unit["Size (SLOC)"]) == ("sign", 2, 4)


def test_requirements_on_availability_hazards_groups_and_classes(tmp_path):
    body = """
    failure_definition: {classes: {Critical: Lost.}}
    requirements:
      - {id: A, availability: 0.99}
      - {id: H, top_event: top, probability: 1e-3}
      - {id: G, components: [a, b], mttf: 9 h, with_repair: yes, severity: [Critical]}
    components: {a: {mttf: 999 h, repair_time: 1 h}, b: {mttf: 499 h, repair_time: 1 h}}
    fault_trees:
      gates: {top: {and: [e, f]}}
      events: {e: {probability: 0.01, error_factor: 3}, f: {probability: 0.02}}
    """
    book = opened(bytes_of(tmp_path, body))
    up, hazard, group = rows = rows_of(book["Compliance"])
    assert [row["Applies to"] for row in rows] == ["System", "top", "a; b"]
    assert (up["Estimate"], hazard["Estimate"]) == pytest.approx((0.999 * 0.998, 2e-4))
    assert [row["Intensity objective (per h)"] for row in rows] == [
        None,
        None,
        pytest.approx(1 / 9),
    ]
    assert (group["Classes counted"], group["With repair"]) == ("Critical", "Yes")
    (top,) = rows_of(book["Top events"])
    median = 2e-4 / math.exp((math.log(3) / 1.645) ** 2 / 2)
    found = top["5th percentile"], top["Median"], top["95th percentile"]
    assert found == pytest.approx((median / 3, median, 3 * median), rel=0.01)
    assert [row["Error factor"] for row in rows_of(book["Basic events"])] == [3, None]


def test_every_log_with_its_phases_classes_and_builds(tmp_path):
    body = """
    requirements: [{id: C, component: a, mttf: 9 h, severity: [Critical]}]
    components:
      a:
        phases:
          rig: {unit: h, counts: [3, 1], period: 10, severities: {Critical: [1, 0], Minor: [2, 1]},
                builds: {"1": 0 h, "2": 10 h, "3": 15 h}, compression: 5}
          service: {unit: h, times: [5, 20, 30], severities: [Critical, ~, Minor],
                    builds: {"4": 10 h, "5": 30 h}, time: operating}
    failures: {unit: h, times: [7], end_time: 30}
    """
    book = opened(bytes_of(tmp_path, body))
    keys = "Component", "Phase", "Class", "Build"
    assert [tuple(map(row.get, keys)) for row in rows_of(book["Failure data"])] == [
        ("System", None, None, None),
        ("System", None, None, None),
        ("a", "rig", "Critical: 1; Minor: 2", "1"),
        ("a", "rig", "Minor: 1", "2; 3"),
        ("a", "service", "Critical", None),
        ("a", "service", "(no class)", "4"),
        ("a", "service", "Minor", "5"),
    ]
    rig, service = rows_of(book["Phases"])
    assert (rig["Present"], service["Present"], service["Test before"]) == ("No", "Yes", "rig")
    assert service["Implied compression, lower"] < service["Implied compression, upper"]
    shares = {row["Phase"]: row["Share"] for row in rows_of(book["Severity"])}
    assert shares == pytest.approx({"rig": 1 / 4, "service": 2 / 3})


def test_the_structure_and_its_availability(tmp_path):
    body = """
    mission: {duration: 10 h}
    hardware:
      a: {mttf: 990 h, repair_time: 10 h}
      b: {mttf: 90 h, repair_time: 10 h}
      c: {mttf: 40 h, repair_time: 10 h}
    structure: [a, {parallel: [b, c]}]
    """
    book = opened(bytes_of(tmp_path, body))
    items = {row["Name"]: row for row in rows_of(book["Structure"])}
    assert [items[name]["Fails the system alone"] for name in "abc"] == ["Yes", "No", "No"]
    assert items["b"]["Birnbaum"] == pytest.approx(math.exp(-10 / 990) * -math.expm1(-10 / 40))
    (system,) = rows_of(book["Availability"])
    up = 0.99 * (1 - 0.1 * 0.2)
    assert (system["Availability"], system["Downtime (h a year)"]) == pytest.approx(
        (up, 8760 * (1 - up))
    )
    own = {row["Item"]: row["Availability"] for row in rows_of(book["Repair"])}
    assert own == pytest.approx({"a": 0.99, "b": 0.9, "c": 0.8})
    causes = {
        r["Down together"]: r["Share of the time"] for r in rows_of(book["Causes of downtime"])
    }
    assert causes == pytest.approx({"b; c": 0.02, "a": 0.01})
