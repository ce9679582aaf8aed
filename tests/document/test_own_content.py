"""A project's own prose, templates, stylesheet, pictures and fonts."""

import datetime
import io
import re

import pytest
from commands import pages_of
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from PIL import Image

import reportgen
from projects import refusal_of, text_of, write_project
from reportgen.document.notebook import set_notebook
from reportgen.pipeline import compute, placed
from reportgen.project.loading import load_project

EXTENDS = '{% extends "reportgen/chapters/system.html.j2" %}\n'


def page_of(folder, body, files=None):
    loaded = load_project(write_project(folder, body, files))
    with placed(loaded):
        return set_notebook(loaded.project, compute(loaded), datetime.date(2026, 3, 2)).for_browser


def fault_in(folder, body, files=None):
    with pytest.raises(reportgen.InputError) as caught:
        page_of(folder, body, files)
    return str(caught.value).replace(f"{folder}/", "")


def picture(mode="RGB", format="PNG"):
    file = io.BytesIO()
    Image.new(mode, (4, 4)).save(file, format)
    return file.getvalue()


def font_with(character):
    pen = TTGlyphPen(None)
    pen.moveTo((100, 0))
    pen.lineTo((500, 700))
    pen.lineTo((900, 0))
    pen.closePath()
    font = FontBuilder(1000)
    font.setupGlyphOrder([".notdef", "mark"])
    font.setupCharacterMap({ord(character): "mark"})
    font.setupGlyf(dict.fromkeys([".notdef", "mark"], pen.glyph()))
    font.setupHorizontalMetrics(dict.fromkeys([".notdef", "mark"], (1000, 100)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Trial Face", "styleName": "Regular"})
    font.setupOS2(fsType=0)
    font.setupPost()
    file = io.BytesIO()
    font.save(file)
    return file.getvalue()


def test_prose_stands_where_it_is_put_with_numbered_headings(tmp_path):
    body = """
        document:
          prose:
            - {before: system, text: Opening words}
            - {after: system, text: "### Closing\\n<script>x</script>\\n###### Deeper"}
            - {appendix: Rig, file: notes/rig.md}
    """
    files = {"notes/rig.md": "![The rig](rig.png)", "notes/rig.png": picture()}
    page = page_of(tmp_path, body, files)
    assert "2 System and requirements Opening words Scope" in text_of(page)
    assert "2.1 Closing <script>x</script> 2.1.1 Deeper Appendix A Rig" in text_of(page)
    assert "<script>" not in page
    assert '<img src="data:image/png;base64,' in page


@pytest.mark.parametrize(
    ("markdown", "cause"),
    [
        ("\n\n![x](../outside.png)", 'a.md:3: "../outside.png" is outside the project'),
        ("![x](https://example.invalid/a.png)", "is outside the project"),
        ("![](a.png)", "needs a description"),
        ("[x](other.md)", "would lead nowhere"),
        ("[x](#nowhere)", "nothing in this notebook has that id"),
        ("> " * 30 + "deep", "nested too deeply"),
    ],
)
def test_prose_that_would_be_lost_or_leave_the_project_is_refused(tmp_path, markdown, cause):
    (tmp_path / "outside.png").write_bytes(picture())
    body = "document: {prose: [{after: summary, file: a.md}]}"
    assert cause in fault_in(tmp_path / "p", body, {"a.md": markdown})


def test_prose_for_an_absent_chapter_is_refused(tmp_path):
    message = fault_in(tmp_path, "document: {prose: [{after: fmea, text: x}]}")
    assert re.match(r'project.yaml:3:\d+: document.prose\[1\].after: .* no "fmea" chapter', message)


def test_a_template_overrides_one_block_and_keeps_the_rest(tmp_path):
    own = EXTENDS + "{% block components %}<p>Ours: {{ project.name }}</p>{% endblock %}"
    files = {"house/chapters/system.html.j2": own}
    text = text_of(page_of(tmp_path, "document: {templates: house}\ncomponents: {a: {}}", files))
    assert "This notebook assesses Trial" in text
    assert "Ours: Trial" in text
    assert "Software components" not in text


@pytest.mark.parametrize(
    ("name", "source", "cause"),
    [
        (
            "system",
            EXTENDS + "{% block componnets %}{% endblock %}",
            ':2: there is no block "componnets". Did you mean "components"?',
        ),
        ("sytem", "x", 'Did you mean "chapters/system.html.j2"?'),
        ("system", '{% extends "chapters/system.html.j2" %}', "extends itself"),
        ("system", "\n{{ nothing }}", "system.html.j2:2: UndefinedError"),
        ("system", "\n\n{% if %}", "system.html.j2:3: TemplateSyntaxError"),
        ("system", "{{ project.__class__.__name__ }}", "SecurityError"),
        ("system", "{{ project.components.a.failures.file.path.read_text() }}", "SecurityError"),
        ("system", "{{ project.parse_file('f.csv') }}", "SecurityError"),
        ("system", "{% include '../pyproject.toml' %}", "TemplateNotFound"),
    ],
)
def test_a_faulty_template_is_refused_with_its_place(tmp_path, name, source, cause):
    body = "document: {templates: house}\ncomponents: {a: {failures: {file: f.csv, unit: h}}}"
    files = {f"house/chapters/{name}.html.j2": source, "f.csv": "interval\n1\n2\n"}
    assert cause in fault_in(tmp_path, body, files)


@pytest.mark.parametrize(
    ("css", "cause"),
    [
        ("\n@import 'x.css';", "a.css:2: @import is not followed"),
        ("p { background: url(https://example.invalid/a.png) }", "a.css:1: "),
    ],
)
def test_a_stylesheet_reaches_nothing_outside(tmp_path, css, cause):
    assert cause in refusal_of(tmp_path, "document: {stylesheet: a.css}", {"a.css": css})


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.png", picture()[:40], "is not a whole PNG"),
        (
            "a.svg",
            '<svg xmlns="http://www.w3.org/2000/svg"><image href="b.png"/></svg>',
            "self-contained",
        ),
        ("a.svg", "<svg", "is not plain SVG"),
    ],
)
def test_a_bad_logo_is_refused(tmp_path, name, content, cause):
    assert cause in refusal_of(tmp_path, f"document: {{logo: {name}}}", {name: content})


def test_a_cmyk_logo_becomes_rgb(tmp_path):
    page = page_of(tmp_path, "document: {logo: a.jpg}", {"a.jpg": picture("CMYK", "JPEG")})
    assert "data:image/png" in page


def test_a_character_that_no_font_has_names_its_place(tmp_path):
    assert re.match(
        r"project.yaml:3:1: description: .*U\+4E2D", fault_in(tmp_path, "description: a 中")
    )
    files = {"h.csv": "revision,date,changes\nA,2026-01-01,x\nB,2026-01-02,中\n"}
    assert fault_in(tmp_path, "document: {history: h.csv}", files).startswith(
        "h.csv, row 3: changes"
    )


def test_a_project_can_add_a_font(tmp_path):
    body = "description: Émile Ωμέγα Журавль 中\ndocument: {fonts: [own.ttf]}"
    reportgen.build(
        write_project(tmp_path / "p", body, {"own.ttf": font_with("中")}), tmp_path / "out"
    )
    assert "Émile Ωμέγα Журавль 中" in " ".join(pages_of(tmp_path / "out/p/notebook.pdf"))


def test_a_stylesheet_that_cannot_be_set_is_bad_input(tmp_path):
    project = write_project(
        tmp_path / "p", "document: {stylesheet: a.css}", {"a.css": "p { colr: red }"}
    )
    with pytest.raises(reportgen.InputError, match=r"document\.stylesheet: .*colr"):
        reportgen.build(project, tmp_path / "out")


def test_a_copy_of_our_macros_from_an_earlier_release_gets_those_that_it_lacks(tmp_path):
    own = "{% macro statement(assessment) %}Our own words{% endmacro %}"
    body = "document: {templates: house}\nrequirements: [{id: R, mttf: 5 h}]\ncomponents: {a: {}}"
    text = text_of(page_of(tmp_path, body, {"house/chapters/requirement-sentences.html.j2": own}))
    assert "R Our own words No evidence Nothing bears on a." in text


def test_a_projects_own_line_for_the_summary_still_prints(tmp_path):
    files = {"house/chapters/system/summary.html.j2": "<li>Our own line</li>"}
    text = text_of(page_of(tmp_path, "document: {templates: house}", files))
    assert text.index("Our own line") < text.rindex("System and requirements")
