"""Where things fall on the pages: the lists, tables that run on, and pages left nearly empty."""

import base64
import contextlib
import datetime
import io
import re

import pypdf
import pytest
from classical import body, smooth_growth, steady
from commands import pages_of
from page_fill import fills
from PIL import Image

from projects import html_of, text_of, write_project
from reportgen.building.locations import TEMPLATES
from reportgen.document import notebook, pdf
from reportgen.document.figures import canvas
from reportgen.pipeline import compute
from reportgen.project.loading import load_project

SMALL = "requirements: [{id: R, mttf: 1 h}]\n"
OWN = SMALL + "document: {templates: house}"
CONTENTS = "house/front/contents.html.j2"
EXTENDS = '{% extends "reportgen/front/contents.html.j2" %}'
# A letter page's body is 650 pt high, and holds 45 lines of 14.2 pt.
LINES_ON_A_PAGE = 45


@pytest.fixture(autouse=True)
def no_drawings(monkeypatch):
    blank = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
    monkeypatch.setattr(canvas, "draw", lambda *_: blank)
    monkeypatch.setattr(notebook.equations, "typeset", lambda _: blank)


def set_from(folder, project, files=None):
    loaded = load_project(write_project(folder, project, files))
    return notebook.set_notebook(loaded.project, compute(loaded), datetime.date(2026, 3, 2))


def printed(made):
    return pdf.write_pdf(made.for_pdf, made.resources)


@pytest.fixture
def lay_out(tmp_path):
    """Prints some HTML in the notebook's style, after a page that stands for the cover."""
    made = set_from(tmp_path, SMALL)
    head = made.for_pdf.partition("<body>")[0]
    cover = '<body><p style="break-after: page">Cover</p>'
    return lambda html: pdf.write_pdf(head + cover + html, made.resources)


def texts(content):
    return pages_of(io.BytesIO(content))


def lines(count):
    return f'<p style="margin: 0">{"<br>".join(f"Line {n}." for n in range(count))}</p>'


def picture(height):
    file = io.BytesIO()
    Image.new("L", (4, 4)).save(file, "PNG")
    source = f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
    size = f"width: 300pt; height: {height}pt"
    return f'<figure><img alt="Black" src="{source}" style="{size}"></figure>'


def table(rows, style="", cell="Row"):
    name = 'data-table="Table 1-1"'
    return (
        f'<table class="{style}"><caption>Caption</caption>'
        f"<thead {name}><tr><th>Head</th></tr></thead>"
        f"<tbody {name}>{f'<tr><td>{cell}</td></tr>' * rows}</tbody></table>"
    )


def test_the_lists_are_last_with_an_entry_and_a_bookmark(tmp_path):
    content = printed(set_from(tmp_path, SMALL))
    pages, reader = texts(content), pypdf.PdfReader(io.BytesIO(content))
    assert pages[2].startswith("1 Summary")
    *_, heading, (mark,) = reader.outline
    assert (heading.title, mark.title) == ("Tables", "List of tables")
    assert reader.get_destination_page_number(mark) == len(pages) - 1
    assert re.search(rf"List of tables[ .]+{len(pages)}\b", pages[1])


@pytest.mark.parametrize(
    ("files", "at_back"),
    [
        ({CONTENTS: EXTENDS + "{% block lists %}<p>Our own</p>{% endblock %}"}, True),
        ({CONTENTS: EXTENDS + "{% block sections %}<p>Our own</p>{% endblock %}"}, False),
        ({CONTENTS: "<p>Our own</p>{% block lists %}{% endblock %}"}, False),
        ({CONTENTS: '<p>Our own</p>{% include "reportgen/front/contents.html.j2" %}'}, False),
    ],
)
def test_a_project_s_own_contents_are_printed_once(tmp_path, files, at_back):
    page = html_of(tmp_path, OWN, files)
    assert page.count("Our own") == 1
    assert (page.index("Our own") > page.index('id="summary"')) == at_back


def test_a_copy_of_the_first_release_s_notebook_keeps_its_lists(tmp_path):
    stock = (TEMPLATES / "notebook.html.j2").read_text(encoding="utf-8")
    copy = "\n".join(line for line in stock.splitlines() if "back" not in line)
    page = html_of(tmp_path, OWN, {"house/notebook.html.j2": copy})
    assert page.count('id="list-of-tables"') == 1


def test_lists_that_a_project_leaves_out_have_no_entry(tmp_path):
    page = html_of(tmp_path, OWN, {CONTENTS: EXTENDS + "{% block lists %}{% endblock %}"})
    assert 'href="#list' not in page
    assert 'id="list' not in page


@pytest.mark.parametrize(
    ("html", "continued"),
    [
        (table(60) + lines(50), [2]),
        (lines(20) + table(70), [2, 3]),
        (table(30, "short") + table(30, "short"), []),
        (table(1, "tall", lines(110)), [2, 3]),
        (f'<div class="landscape">{table(40)}</div>', [2]),
    ],
    ids=["from-the-top", "three-pages", "two-tables", "one-tall-row", "landscape"],
)
def test_a_table_says_continued_on_its_further_pages(lay_out, html, continued):
    pages = texts(lay_out(html))
    assert [n for n, page in enumerate(pages) if "Table 1-1, continued" in page] == continued


def test_our_tables_and_those_in_prose_say_continued_in_the_pdf_alone(tmp_path):
    abbreviations = ", ".join(f"A{n}: Meaning" for n in range(60))
    document = (
        f"document: {{abbreviations: {{{abbreviations}}}, stylesheet: own.css, "
        "prose: [{after: system, file: own.md}]}"
    )
    files = {"own.md": "|Head|\n|-|\n" + "|Row|\n" * 60, "own.css": ".prose { break-before: page }"}
    made = set_from(tmp_path, SMALL + document, files)
    pages = texts(printed(made))
    assert ["Table continued" in page for page in pages if "Head Row" in page] == [False, True]
    first, *further = [page for page in pages if "Abbreviation Meaning" in page]
    assert "continued" not in first
    assert {"Table A-1, continued" in page for page in further} == {True}
    assert "continued" not in text_of(made.for_browser)


NEW_PAGE = '<div style="break-before: page"></div>'
THIN = {
    "at-the-end": lines(LINES_ON_A_PAGE + 5),
    "before-a-break": lines(2 * LINES_ON_A_PAGE + 3) + NEW_PAGE + lines(20),
    "before-landscape": lines(LINES_ON_A_PAGE + 4) + f'<div class="landscape">{lines(15)}</div>',
    "rows": table(37),
    "before-a-picture": lines(LINES_ON_A_PAGE + 9) + picture(620),
    "between-pictures": picture(615) + lines(8) + picture(615),
    "before-a-whole-table": lines(5) + table(32, "short") + lines(15),
    "before-a-tall-finding": lines(3) + f'<div class="finding">{lines(42)}</div>' + lines(15),
    "before-the-second-chapter": lines(4) + '<h1 id="system">System</h1>' + lines(15),
}


@pytest.mark.parametrize("html", THIN.values(), ids=THIN)
def test_a_nearly_empty_page_is_mended_and_loses_nothing(lay_out, monkeypatch, html):
    mended = lay_out(html)
    assert min(fills(mended)[1:]) >= 0.25
    monkeypatch.setattr(pdf, "pages_filled", contextlib.nullcontext)
    plain = lay_out(html)
    assert min(fills(plain)[1:]) < 0.25
    content = [re.findall(r"Line \d+|Row", " ".join(texts(each))) for each in (mended, plain)]
    assert content[0] == content[1]


def test_page_references_follow_what_a_remedy_moves(lay_out):
    entry = '<nav class="contents"><p><a href="#system">Entry</a></p></nav>'
    html = entry + lines(9) + '<h1 id="system">System</h1>' + lines(38) + entry + lines(15)
    _cover, first, second = texts(lay_out(html))
    assert "System Line 0" in first
    assert re.findall(r"Entry[ .]+(\d+)", first + second) == ["2", "2"]


def test_a_line_too_many_is_taken_in(lay_out):
    assert len(texts(lay_out(lines(LINES_ON_A_PAGE + 1)))) == 2


@pytest.mark.parametrize(("count", "alone"), [(11, False), (14, True), (LINES_ON_A_PAGE + 6, True)])
def test_the_second_chapter_starts_a_page_unless_the_summary_is_short(lay_out, count, alone):
    pages = texts(lay_out(lines(count) + '<h1 id="system">System</h1><p>Text</p>'))
    assert ("Line" not in pages[-1]) == alone


@pytest.mark.parametrize(("count", "split"), [(20, True), (25, False)])
def test_a_short_table_is_split_only_to_save_most_of_a_page(lay_out, count, split):
    pages = texts(lay_out(lines(count) + table(28, "short") + lines(15)))
    assert ("Row" in pages[1]) == split


@pytest.mark.parametrize("count", [3, 4, 5])
def test_the_last_row_of_failure_data_is_as_wide_as_the_rest(tmp_path, count):
    page = html_of(tmp_path, body(failures=steady(count)))
    listing = page.partition('id="data-app-table"')[2].partition("</table>")[0]
    assert {len(re.findall(r"<t[dh]\b", row)) for row in listing.split("<tr>")[1:]} == {9}


@pytest.mark.parametrize(
    ("ratio", "said"),
    [(1.004, "within 1% of it"), (0.996, "within 1% of it"), (1.006, "1% too high")],
)
def test_a_field_error_that_rounds_to_zero_has_no_direction(tmp_path, ratio, said):
    def project(hours):
        model = {"observed_mttf": f"{hours} h"}
        return body(failures=smooth_growth() | {"compression": 1}, exponential_model=model)

    loaded = load_project(write_project(tmp_path, project(100)))
    (model,) = compute(loaded).exponential_model.components.values()
    hours = 100 * (1 + model.field.exponential_model.error) / ratio
    assert f"the model’s is {said}." in text_of(html_of(tmp_path, project(hours)))
