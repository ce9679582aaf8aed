"""Whatever a user writes stays text, in every chapter and every output."""

import datetime
import io
import json
import re
import shutil

import openpyxl
from commands import ROOT

import reportgen
from projects import text_of, write_project
from reportgen.document.notebook import set_notebook
from reportgen.document.workbook import write_workbook
from reportgen.pipeline import compute
from reportgen.project.loading import load_project

NAMES = {
    "datalink": "=1+1 <script>$\\nosuch$ &lt; Ж",
    "REL-2": "R<script>$2$",
    "DEM-2": "D<script>$\\x$",
    "loss-of-control(?![.])": "top<script>$\\x$",
    "Loss of control": "Loss <script> $_$",
}


def test_names_with_markup_in_them_stay_text(tmp_path):
    folder = shutil.copytree(ROOT / "projects/flight-control", tmp_path / "p")
    for path in [*folder.glob("*.yaml"), *folder.glob("*.csv")]:
        text = path.read_text(encoding="utf-8")
        for old, new in NAMES.items():
            text = new.join(re.split(f"{old}(?!-)", text))
        path.write_text(text, encoding="utf-8")
    loaded = load_project(folder)
    project, results, date = loaded.project, compute(loaded), loaded.project.document.date

    notebook = set_notebook(project, results, date, with_briefing=True)
    assert "<script" not in notebook.for_browser + notebook.briefing
    assert all(name in text_of(notebook.for_browser) for name in NAMES.values())
    plots = [text_of(svg) for svg in re.findall("<svg.*?</svg>", notebook.for_browser, re.DOTALL)]
    assert any(NAMES["REL-2"] in plot for plot in plots)

    workbook = openpyxl.load_workbook(io.BytesIO(write_workbook(project, results, date)))
    cells = [cell for sheet in workbook for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if cell.value == NAMES["datalink"]} == {"s"}


SYSTEM = """
    failure_definition: {text: DEFINITION, classes: {CLASS: MEANING}, scoring: [RULE]}
    requirements:
      - {id: A, availability: 0.9}
      - {id: C, components: [TESTED, BOUGHT], mttf: 9 h, severity: [CLASS]}
    components:
      TESTED:
        repair_time: 1 h
        phases:
          RIG: {unit: h, times: [5], end_time: 90, compression: 2, severities: [CLASS]}
          FIELD: {unit: h, times: [70], end_time: 900, time: operating, severities: [CLASS],
                  builds: {BUILD: 20 h}}
      BOUGHT: {mttf: 9000 h, repair_time: 1 h, supplier: SUPPLIER}
    hardware:
      LEFT: {mttf: 500 h, repair_time: 2 h}
      RIGHT: {mttf: 600 h, repair_time: 2 h}
    structure:
      - BOUGHT
      - {name: BLOCK, common_cause: 5%, parallel: [[LEFT, TESTED], [RIGHT, TESTED]]}
"""


def test_the_names_of_a_system_stay_text(tmp_path):
    names = {key: f"={key.lower()}<script>$\\x$" for key in re.findall("[A-Z]{3,}", SYSTEM)}
    body = re.sub("[A-Z]{3,}", lambda found: f"'{names[found[0]]}'", SYSTEM)
    earlier = reportgen.analyze(write_project(tmp_path, "requirements: [{id: C, mttf: 9 h}]"))
    (baseline := tmp_path / "earlier.json").write_text(json.dumps(earlier.to_dict()))
    results = reportgen.analyze(write_project(tmp_path, body), baseline=baseline)
    project, date = load_project(tmp_path).project, datetime.date(2026, 3, 2)

    notebook = set_notebook(project, results, date, with_briefing=True)
    assert "<script" not in notebook.for_browser + notebook.briefing
    text = text_of(notebook.for_browser)
    assert [name for name in names.values() if name not in text] == []
    assert "Reliability block diagram" in notebook.briefing
    assert f"{names['TESTED']} ({names['FIELD']})" in text_of(notebook.briefing)

    workbook = openpyxl.load_workbook(io.BytesIO(write_workbook(project, results, date)))
    cells = [cell for sheet in workbook for row in sheet for cell in row]
    for key in ("TESTED", "LEFT", "BLOCK", "CLASS", "FIELD", "BUILD"):
        assert {cell.data_type for cell in cells if cell.value == names[key]} == {"s"}
