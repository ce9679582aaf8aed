"""`check` gives the answer that `build` would."""

import base64
import io

import pytest
from commands import run
from PIL import Image

import reportgen
from projects import write_project
from reportgen.cli.check import check_projects

TESTED = "components: {a: {failures: {unit: h, intervals: [2, 5]}}}\n"
DOUBTFUL = TESTED.replace("unit: h", "unit: h, compression: 5000")
CAUTION = "Caution: components.a.failures.compression: An hour of test"
TREE = "fault_trees: {gates: {top: {and: [e, f]%s}}, events: {e: {%s}, f: {}}}\n"
SOURCE = "components: {a: {source: src, language: C, %s}}\n"
NO_CODE = {"src/a.c": "/* nothing yet */\n"}
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">%s</svg>'
NOT_A_PICTURE = f"data:image/png;base64,{base64.b64encode(b'text').decode()}"


def grey_in_16_bits():
    file = io.BytesIO()
    Image.new("I;16", (4, 4)).save(file, "PNG")
    return file.getvalue()


def template(text):
    return "document: {templates: house}", {"house/chapters/system.html.j2": text}


def prose(keys):
    return f"document: {{prose: [{{{keys}}}]}}", {}


def style(css):
    return "document: {stylesheet: a.css}", {"a.css": css}


CASES = {
    "tree rate in execution time": (
        "mission: {duration: 8 h}\n" + TESTED + TREE % ("", "component: a, rate: estimated"),
        {},
        "per hour of execution time",
    ),
    "tree rate not predicted": (
        "mission: {duration: 8 h}\nprediction: {usage: 2}\ncomponents: {a: {}}\n"
        + TREE % ("", "component: a, rate: predicted"),
        {},
        "has no predicted rate",
    ),
    "allocation": (
        "requirements: [{id: R, mttf: 9 h}]\nallocation: {method: achievable-rates}\n"
        "components: {a: {size: 9 KSLOC}}",
        {},
        "allocation.method: cannot be used",
    ),
    "proposal": (SOURCE % "proposal_model: {mttf: 9 h}", NO_CODE, "needs a size"),
    "fielded": (SOURCE % "cmm_level: 2, fielded: {}", NO_CODE, 'needs "faults"'),
    "homeless prose": (*prose("after: growth, text: x"), 'no "growth" chapter'),
    "dead link in prose": (*prose("after: summary, text: '[x](#y)'"), "has that id"),
    "picture in prose": (*prose(f"after: summary, text: '![x]({NOT_A_PICTURE})'"), "load image"),
    "logo": ("document: {logo: a.png}", {"a.png": grey_in_16_bits()}, "document.logo"),
    "template syntax": (*template("{% if %}"), "j2:1: TemplateSyntaxError"),
    "template name": (*template("\n{{ results.nothing }}"), "j2:2: UndefinedError"),
    "template plot": (*template("{{ draw('growth.none', [], 'x', 'y') }}"), "document.templates"),
    "template link": (*template('<h1 id="system">S</h1><a href="#y">x</a>'), "No anchor #y"),
    "template picture": (*template('<h1 id="system">S</h1><img src="a.png" alt="x">'), "a.png"),
    "stylesheet": (*style("p { colr: red }"), "colr"),
    "character": ('description: "\\u4e2d"', {}, "U+4E2D"),
    "character in a heading": (
        "components: {a: {failures: {file: f.csv, unit: h, columns: {intervals: 中}}}}",
        {"f.csv": "中\n1\n2\n"},
        "U+4E2D",
    ),
    "character in a diagram": (
        "fault_trees: {gates: {top: {and: [e, g]}, g: {or: [f, h], description: 中}},"
        " events: {e: {}, f: {}, h: {}}}",
        {},
        "U+4E2D",
    ),
    "character that is not printed": (
        "document: {stylesheet: a.css, logo: a.svg}",
        {
            "a.css": '/* 中 */ h1::after { content: target-counter("#summary", page) }',
            "a.svg": SVG % "<text>Logo</text>",
        },
        None,
    ),
}


@pytest.mark.parametrize(("body", "files", "cause"), CASES.values(), ids=CASES)
def test_check_and_build_give_one_answer(tmp_path, capsys, body, files, cause):
    project = write_project(tmp_path / "p", body, files)
    status, said = check_projects([project]), capsys.readouterr().err
    if cause is None:
        reportgen.build(project, tmp_path / "out")
        assert (status, said) == (0, "")
        return
    with pytest.raises(reportgen.InputError) as refused:
        reportgen.build(project, tmp_path / "out")
    assert (status, said) == (2, f"{refused.value}\n".replace("\N{NO-BREAK SPACE}", " "))
    assert cause in said


def without(*modules):
    return f"import sys; sys.modules.update(dict.fromkeys({modules}))"


def test_a_project_on_which_nothing_can_be_found_waits_for_no_fit(tmp_path):
    project = write_project(
        tmp_path, "description: Émile\nrequirements: [{id: R, mttf: 9 h}]\n" + TESTED
    )
    done = run("check", project, prelude=without("reportgen.analysis.results"))
    assert (done.returncode, done.stdout) == (0, f"{project}/project.yaml: valid\n")


def test_prose_is_checked_without_plots_or_pages(tmp_path):
    project = write_project(tmp_path, TESTED + prose("after: growth, text: x")[0])
    done = run("check", project, prelude=without("weasyprint", "matplotlib.figure"))
    assert (done.returncode, done.stderr) == (0, "")


def test_without_pango_a_stylesheet_is_said_to_be_unchecked(tmp_path, capsys, monkeypatch):
    def absent():
        raise reportgen.MachineError("no Pango")

    monkeypatch.setattr("reportgen.document.pdf.require_pango", absent)
    assert check_projects([write_project(tmp_path, *style("p { colr: red }"))]) == 0
    assert "need Pango to be checked" in capsys.readouterr().err


@pytest.mark.parametrize("more", ["", "fmea: [{item: a, mode: m, severity: IV}]"])
def test_check_prints_a_caution_with_or_without_the_analysis(tmp_path, capsys, more):
    assert check_projects([write_project(tmp_path, DOUBTFUL + more)]) == 0
    assert f"valid, with 1 caution\n  {CAUTION}" in capsys.readouterr().out


def test_build_prints_a_caution_on_standard_error(tmp_path):
    no_pages = "import reportgen.document.deliverables as d; d.present = lambda *_: {}"
    done = run("build", write_project(tmp_path / "p", DOUBTFUL), cwd=tmp_path, prelude=no_pages)
    assert done.returncode == 0 and done.stderr.startswith(CAUTION)
