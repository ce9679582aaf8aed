import csv
import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reportgen import InputError
from reportgen.cli.tree import analyse_files
from reportgen.project.sections.fault_trees.loading import load_trees

EVENTS = """<model-data>
<define-basic-event name="a"><float value="0.1"/></define-basic-event>
<define-basic-event name="b"><float value="0.2"/></define-basic-event></model-data>"""
A, B, C = '<event name="a"/>', '<event name="b"/>', '<event name="c"/>'
QUICK = ("small/", "aralia/chinese", "aralia/baobab2", "aralia/das920", "aralia/edf9206")


def model(formula=f"<or>{A}{B}</or>", more=""):
    """The formula is on line 2, and `more` on line 3."""
    return f"""<opsa-mef><define-fault-tree name="T">
<define-gate name="top">{formula}</define-gate>
</define-fault-tree>{more}{EVENTS}</opsa-mef>"""


def with_c(expression, more=""):
    return model(C, f'<define-basic-event name="c">{expression}</define-basic-event>{more}')


def call(tag, *values):
    inner = (value if isinstance(value, str) else f'<float value="{value}"/>' for value in values)
    return f"<{tag}>{''.join(inner)}</{tag}>"


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, **others):
        for name, content in {"m": text, **others}.items():
            data = content if isinstance(content, bytes) else content.encode()
            (tmp_path / f"{name}.xml").write_bytes(data)
        analyse_files([tmp_path / "m.xml"], True, True)
        return json.loads(capsys.readouterr().out)[0]

    return run


def test_the_reference_models(reference_data, capsys):
    folder = reference_data / "fault-trees"
    rows = list(csv.DictReader((folder / "reference.csv").read_text().splitlines()))
    rows = [row for row in rows if row["file"].startswith(QUICK)]
    assert len(rows) == 23
    for row in rows:
        analyse_files([folder / row["file"]], True, True)
        found = json.loads(capsys.readouterr().out)[0]
        assert (found["top"], found["coherent"]) == (row["top"], row["coherent"] == "True")
        # The reference has only six digits for the one model with common causes.
        margin = 1e-6 if "CCF" in row["constructs"] else 1e-13
        assert found["probability"] == pytest.approx(float(row["probability"]), rel=margin, abs=0)
        assert found["cut_sets"]["count"] == int(row["cut_sets"])
        if orders := row["cut_sets_by_order"].split():
            expected = {str(order): int(n) for order, n in enumerate(orders, 1) if n != "0"}
            assert found["cut_sets"]["by_order"] == expected


@pytest.mark.parametrize(
    ("text", "probability"),
    [
        (model(A), 0.1),
        (model(f"<not>{A}</not>"), 0.9),
        (model(f"<nand>{A}{B}</nand>"), 0.98),
        (model(f"<nor>{A}{B}</nor>"), 0.72),
        (model(f"<iff>{A}{B}</iff>"), 0.74),
        (model(f"<and>{A}<not>{B}</not></and>"), 0.08),
        (model('<constant value="true"/>'), 1),
        (model(f"<or>{A}{C}</or>", '<define-house-event name="c"/>'), 0.1),
        (with_c(""), None),
        (with_c(call("exponential", 1e-4, "<system-mission-time/>")), 1 - math.exp(-0.876)),
        (with_c(call("Weibull", 100, 2, 10, 60)), 1 - math.exp(-0.25)),
        (with_c(call("GLM", 0.5, 0.01, 0.09, 10)), 0.1 + 0.4 / math.e),
        (with_c(call("periodic-test", 0.01, 100, 30, 250)), 1 - math.exp(-0.2)),
        (with_c(call("div", call("sub", 9, 2, 1), 4, 3)), 0.5),
        (with_c(call("beta-deviate", 1, 3)), 0.25),
        (with_c(call("lognormal-deviate", -4, 2)), math.exp(-2)),
    ],
)
def test_constructs(run, text, probability):
    assert run(text)["probability"] == pytest.approx(probability)


def include(href):
    return f'<xi:include href="{href}" xpointer="xpointer(/opsa-mef/*)"/>'


LOOP = '<define-parameter name="p"><parameter name="p"/></define-parameter>'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (model(C), 'm.xml:2: there is no gate or event "c"'),
        (model(f'<or>{A}<gate name="top"/></or>'), "m.xml:2: the gates form a cycle: top → top"),
        (with_c('<float value="1.5"/>'), 'm.xml:3: the probability of "c" must be from 0 to 1'),
        (with_c('<float value="0,5"/>'), "Write the decimal mark as a point"),
        (with_c('<float value="nan"/>'), 'needs a number, not "nan"'),
        (with_c(call("exponential", -1, -1)), "cannot take a negative number"),
        (with_c(call("div", 1, 0)), "<div> has no value for 1, 0"),
        (with_c(call("histogram", 1)), "m.xml:3: <histogram> needs its lowest edge"),
        (with_c(call("periodic-test", 1, 1, 1, 1, 1)), "<periodic-test> with 5 arguments"),
        (with_c('<parameter name="p"/>', LOOP), 'the parameter "p" is in a cycle'),
        (with_c('<parameter name="p" unit="fit"/>'), 'the unit "fit" is not supported'),
        (with_c("0.1"), 'cannot hold text, such as "0.1"'),
        (model(f"<imply>{A}{B}</imply>"), "m.xml:2: <imply> is not supported"),
        (model(f'<atleast min="3">{A}{B}</atleast>'), '"min" must be from 1 to the 2 inputs'),
        (model(f'<atleast min="2">{A}{A}{B}</atleast>'), '"a" is an input twice'),
        (model(more='<define-markov name="x"/>'), "<define-markov> is not supported"),
        (model(more='<define-CCF-group name="x" model="MGL"/>'), '"MGL" is not supported'),
        (model(more='<define-basic-event name="a"/>'), 'm.xml:4: "a" is already defined'),
        (model(more=include("../other.xml")), "within the model's folder"),
        (model(more=include("file:other.xml")), "within the model's folder"),
        (model(more=include("gone.xml")), 'there is no file "gone.xml"'),
        ('<!DOCTYPE x [<!ENTITY e "1">]>' + model(), "m.xml:1: a DOCTYPE can declare XML entities"),
        (model()[:-3], "not valid XML"),
        (model("<not>" * 200 + A + "</not>" * 200), "nested more than 100 levels"),
        ("<html/>", "is not Open-PSA"),
        ("<opsa-mef/>", "defines no gate"),
    ],
)
def test_refusals(run, text, message):
    with pytest.raises(InputError) as caught:
        run(text)
    assert message in str(caught.value)


def test_a_link_out_of_the_folder_is_not_followed(tmp_path):
    (tmp_path / "model").mkdir()
    (tmp_path / "outside.xml").write_text("<opsa-mef/>")
    (tmp_path / "model/link.xml").symlink_to(tmp_path / "outside.xml")
    (tmp_path / "model/m.xml").write_text(model(more=include("link.xml")))
    with pytest.raises(InputError, match="within the model's folder"):
        load_trees([tmp_path / "model/m.xml"])


def test_files_that_include_each_other_are_read_once(run):
    other = f'<opsa-mef>{include("m.xml")}<define-house-event name="c"/></opsa-mef>'
    assert run(model(f"<or>{A}{C}</or>", include("other.xml")), other=other)["probability"] == 0.1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-2"])
def test_encodings(run, encoding):
    declared = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>'
    text = declared + model(f"<label>Řízení</label>{A}")
    assert run(text.encode(encoding))["description"] == "Řízení"


PIECES = with_c(call("exponential", 1, '<parameter name="p"/>'), LOOP).replace("><", ">\n<")


@given(st.lists(st.tuples(st.integers(0, 30), st.sampled_from(PIECES.split("\n"))), max_size=3))
def test_a_damaged_model_is_read_or_refused(tmp_path, changes):
    lines = PIECES.split("\n")
    for index, piece in changes:
        lines[index % len(lines)] = piece
    (tmp_path / "m.xml").write_text("\n".join(lines))
    try:
        assert load_trees([tmp_path / "m.xml"]).tops()
    except InputError as error:
        assert str(error).startswith(str(tmp_path / "m.xml"))


def test_an_included_file_may_be_just_the_model_data(tmp_path, capsys):
    (tmp_path / "data.xml").write_text(EVENTS)
    (tmp_path / "top.xml").write_text(model().replace(EVENTS, '<xi:include href="data.xml"/>'))
    analyse_files([tmp_path / "top.xml"], True, True)
    assert json.loads(capsys.readouterr().out)[0]["probability"] == pytest.approx(1 - 0.9 * 0.8)


def cautions(tmp_path, text):
    (tmp_path / "m.xml").write_text(text)
    return [each.message for each in load_trees([tmp_path / "m.xml"]).cautions]


def nested(reference, role="private", name="a"):
    return model(
        '<gate name="U.V.g"/>',
        f'<define-fault-tree name="U"><define-basic-event name="{name}" role="{role}">'
        '<float value="0.7"/></define-basic-event><define-component name="V">'
        f'<define-gate name="g"><event name="{reference}"/></define-gate>'
        "</define-component></define-fault-tree>",
    )


def test_a_name_that_is_both_public_and_private_to_an_enclosing_container(run, tmp_path):
    assert run(nested("a"))["probability"] == 0.1
    (message,) = cautions(tmp_path, nested("a"))
    assert 'read as the public "a"' in message
    assert 'to mean "U.a"' in message
    assert run(nested("U.a"))["probability"] == 0.7
    assert cautions(tmp_path, nested("U.a")) == []
    assert cautions(tmp_path, nested("c", "public", "c")) == []


def test_parts_beside_the_trees_are_left_out_and_said_to_be(run, tmp_path):
    text = model(
        more='<define-initiating-event name="fire"/><define-event-tree name="escape"/>'
        '<define-substitution name="swap"/>'
    )
    assert run(text)["probability"] == pytest.approx(0.28)
    sequences, substitution = cautions(tmp_path, text)
    assert sequences.startswith('The event tree "escape" and the initiating event "fire" are left')
    assert substitution.startswith('The substitution "swap" is left out. The probabilities')


def test_xftas_spellings(run):
    text = with_c(call("exponential", 1e-4, "<mission-time/>")).replace("opsa-mef", "open-psa")
    assert run(text)["probability"] == pytest.approx(1 - math.exp(-0.876))
    assert run(model(f"<or><false/><and>{A}<true/></and></or>"))["probability"] == 0.1
