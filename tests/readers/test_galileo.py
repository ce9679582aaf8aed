import json
import math

import pytest

from reportgen import InputError
from reportgen.cli.tree import analyse_files

EVENTS = '"a" prob=0.1; "b" prob=0.2; "c" prob=0.5;'


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, name="m.dft"):
        (tmp_path / name).write_text(text)
        analyse_files([tmp_path / name], True, True)
        printed = capsys.readouterr()
        return json.loads(printed.out), printed.err

    return run


@pytest.mark.parametrize(
    ("gate", "expected"),
    [("and", 0.01), ("OR", 1 - 0.9 * 0.8 * 0.5), ("2of3", 0.15), ("vot2", 0.15), ("3of3", 0.01)],
)
def test_static_gates(run, gate, expected):
    tops, _ = run(f'toplevel "T";\n"T" {gate} "a" "b" "c";\n{EVENTS}')
    assert tops[0]["probability"] == pytest.approx(expected)


def test_rates_comments_and_bare_names_under_another_ending(run):
    text = """// a; "note"
        toplevel T; /* over
        lines */ Spare or "x; y"; T or "x; y"
           z;
        "x; y" lambda = 1e-5 dorm=0.3 cov=1; z lambda=2E-5 repl=1;"""
    tops, said = run(text, "m.txt")
    assert [top["top"] for top in tops] == ["T", "Spare"]
    assert tops[0]["probability"] == pytest.approx(1 - math.exp(-3e-5 * 8760))
    assert "8,760 h" in said
    assert "per hour" in said


def test_yaml_under_galileos_ending_is_still_yaml(run):
    tops, _ = run("gates: {T: {or: [a]}}\nevents: {a: {probability: 0.3}}")
    assert tops[0]["probability"] == 0.3


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('"T" pand "a" "b";', '"T" is a priority AND gate (pand), which is dynamic'),
        ('"T" WSP "a" "b";', "a warm spare gate (WSP)"),
        ('"T" or "a"; "D" pdep=0.3 "a" "b";', '"D" is a probabilistic dependency'),
        ('"T" or "d"; "d" lambda=1 repair=0.5;', 'the attribute "repair" is not supported'),
        ('"T" or "d"; "d" lambda=1 cov=0.9;', 'the attribute "cov" is not supported'),
        ('"T" or "d"; "d" shape=2 rate=1;', 'the attribute "shape" is not supported'),
        ('"T" or "d"; "d" lambda=1 prob=0.5;', 'both "lambda" and "prob"'),
        ('"T" or "d"; "d" prob=0.1 prob=0.5;', '"prob" twice'),
        ('"T" or "d"; "d" prob=1.01;', "from 0 to 1"),
        ('"T" or "d"; "d" lambda=-1;', "of 0 or more"),
        ('"T" or "d"; "d" lambda=0,1;', "as a point"),
        ('"T" 2of3 "a" "b";', "2of3 does not fit the 2 inputs"),
        ('"T" vot3 "a" "b";', "vot3 does not fit"),
        ('"T" nand "a";', '"nand" is not a gate'),
        ('"T" or;', "has no input"),
        ('"T" or "a" "G" and "b";', 'a ";" is missing'),
        ('"T" or "a;', "is not closed"),
        ('"T" or "x";', 'there is no gate or event "x"'),
        ('toplevel "U";', "only one toplevel"),
    ],
)
def test_refusals_have_their_line(run, line, message):
    with pytest.raises(InputError) as refused:
        run(f'toplevel "T";\n{line}\n{EVENTS}')
    assert refused.value.problems[0].place.endswith("m.dft:2")
    assert message in refused.value.problems[0].message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("T or a; a;", "names no top event"),
        ("toplevel a; T or a; a;", "is not a gate"),
        ("toplevel T; T or a; a prob=0.1", 'has no ";"'),
    ],
)
def test_a_file_that_is_not_whole(run, text, message):
    with pytest.raises(InputError, match=message):
        run(text)


def test_problems_beyond_the_limit_are_counted(run):
    gates = "".join(f'"G{n}" pand "a" "b";\n' for n in range(60))
    with pytest.raises(InputError) as raised:
        run(f'toplevel "G0";\n{gates}{EVENTS}')
    assert len(raised.value.problems) == 51
    assert raised.value.problems[-1].message.startswith("10 more problems")
