"""What users stored with a release opens whole in every later one."""

import json

import pytest
from commands import ROOT

import reportgen
from reportgen.verification import verify

FORMATS = sorted((ROOT / "tests/stored").iterdir())
EXAMPLE = ROOT / "projects/flight-control"


def paths_in(data, path=""):
    if isinstance(data, dict):
        return {path}.union(*(paths_in(value, f"{path}.{key}") for key, value in data.items()))
    if isinstance(data, list):
        return {path}.union(*(paths_in(value, f"{path}[]") for value in data))
    return {path}


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_a_stored_notebook_verifies_and_serves_as_a_baseline(folder, tmp_path):
    found = verify(folder / "notebook.pdf", tmp_path)
    assert found.differences == []
    assert len(found.caveats) == 1
    changes = reportgen.analyze(folder, baseline=folder / "notebook.pdf").changes
    # This one's file was misread, and results alone cannot tell that from a changed file.
    causes = {"both"} if folder.name == "method-2" else {"method"}
    assert {each.cause for each in (*changes.verdicts, *changes.estimates)} <= causes
    assert changes.risks == ()


def test_no_key_of_stored_results_is_dropped():
    stored = json.loads((EXAMPLE / "cdr-results.json").read_bytes())
    assert paths_in(stored) - paths_in(reportgen.analyze(EXAMPLE / "cdr.yaml").to_dict()) == set()
