import json

import jsonschema
import pytest
import yaml
from commands import ROOT

from projects import refusal_of, write_project
from reportgen import InputError
from reportgen.building.locations import output_name
from reportgen.project.json_schema import json_schema
from reportgen.project.loading import load_project


def test_all_errors_come_at_once_with_line_key_and_suggestion(tmp_path):
    message = refusal_of(
        tmp_path,
        """
        cmm_level: 6
        requirements:
          - {id: R1, mttf: 500}
          - {id: R2, mttf: 5 h, component: navigaton}
        components:
          navigation:
            sise: 42 KSLOC
        """,
    )
    assert message.splitlines() == [
        'project.yaml:3:1: cmm_level: must be at most 5, and is "6".',
        'project.yaml:5:14: requirements[1].mttf: "500" has no unit. '
        "It needs a time with its unit, such as 500 h.",
        'project.yaml:6:25: requirements[2].component: there is no component "navigaton". '
        'Did you mean "navigation"?',
        'project.yaml:9:5: components.navigation.sise: unknown key. Did you mean "size"?',
    ]


def test_scalars_mean_what_their_author_meant(tmp_path):
    body = """
        document: {revision: 1.10, number: 010}
        requirements: [{id: no, failure_intensity: 1e-6 /h}]
    """
    project = load_project(write_project(tmp_path, body)).project
    assert (project.document.revision, project.document.number) == ("1.10", "010")
    assert (project.requirements[0].id, project.requirements[0].failure_intensity) == ("no", 1e-6)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("name: Again", "project.yaml:3:1"),
        ("requirements: [{id: A, mttf: 1 h}, {id: A, mttf: 2 h}]", '"A" is used twice'),
        ("components: {a: {failures: gone.csv}}", 'there is no "gone.csv"'),
        (
            "mission: {duration: 1 h}\ncomponents: {a: {active_time: 2 h}}",
            "longer than the mission",
        ),
        ("description: [1, 2", "project.yaml:"),
    ],
)
def test_refusals(tmp_path, body, cause):
    assert cause in refusal_of(tmp_path, body)


def test_a_later_format_is_refused(tmp_path):
    (tmp_path / "project.yaml").write_text("version: 2\nname: x\n")
    with pytest.raises(InputError, match="reads version 1, and the file is 2"):
        load_project(tmp_path)


def test_output_names(tmp_path, monkeypatch):
    folder = write_project(tmp_path / "alpha.v2", "", {"beta.yaml": ""})
    assert output_name(folder) == output_name(folder / "project.yaml") == "alpha.v2"
    assert output_name(folder / "beta.yaml") == "beta"
    monkeypatch.chdir(folder)
    assert output_name(type(folder)(".")) == "alpha.v2"


def test_the_committed_schema_is_current():
    committed = json.loads((ROOT / "docs/project.schema.json").read_text(encoding="utf-8"))
    assert "mean time" in committed["$defs"]["Requirement"]["properties"]["mttf"]["description"]
    assert committed == json.loads(json.dumps(json_schema())), "run make schema"


@pytest.mark.parametrize(
    "path",
    [*ROOT.glob("projects/*/project.yaml"), ROOT / "templates/starter/project.yaml"],
    ids=lambda path: path.parent.name,
)
def test_an_editor_finds_the_examples_valid(path):
    as_an_editor_reads = json.loads(json.dumps(yaml.safe_load(path.read_bytes()), default=str))
    validator = jsonschema.Draft202012Validator(json_schema())
    assert [error.json_path for error in validator.iter_errors(as_an_editor_reads)] == []
    assert not validator.is_valid(as_an_editor_reads | {"nmae": "x"})
