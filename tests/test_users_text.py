"""Whatever a user writes stays text, in every chapter and every output."""

import io
import re
import shutil

import openpyxl
from commands import ROOT

from projects import text_of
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
