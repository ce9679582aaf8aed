import json

import pytest

from projects import html_of, refusal_of, results_of, text_of
from reportgen.plain import to_json
from reportgen.project.core.section import Context
from reportgen.project.sections.metrics.source import Source


def function(name, decisions):
    return f"void {name}(void) {{\n" + "    if (secret) x();\n" * decisions + "}\n"


CODE = {
    "src/a.c": "int shared;\n" + function("at_limit", 10) + function("over", 11),
    "src/boot.s": "start:\n  b start\n",
    "src/notes.txt": "",
    "src/test/t.c": function("check", 0),
}
SOURCE = "components: {nav: {source: {paths: src, exclude: test}}}\n"
ANSWERS = "Unit,A,B,C,D,E,Function count\nover,y,n,y,NO,yes,\nunknown,y,y,y,y,n,4\n"


def test_a_component_is_measured_and_sized_from_its_source(tmp_path):
    results = results_of(tmp_path, SOURCE, CODE)
    nav = results.metrics.components["nav"]
    assert (nav.sloc, nav.assembly_sloc, nav.total_complexity) == (28, 2, 23)
    assert [(u.file, u.line, u.sloc) for u in nav.units] == [
        ("src/a.c", 2, 12),
        ("src/a.c", 14, 13),
    ]
    assert [entry.unit.name for entry in results.metrics.over_limit] == ["over"]
    assert results.components["nav"].size.sloc == 28


def test_the_limits_are_settings(tmp_path):
    limits = "metrics: {complexity_limit: 10, sloc_limit: 12, nesting_limit: 1}"
    metrics = results_of(tmp_path, SOURCE + limits, CODE).metrics
    assert [entry.exceeds for entry in metrics.over_limit] == [
        ("complexity", "sloc"),
        ("complexity",),
    ]
    assert metrics.summary.over_limit == {"complexity": 2, "nesting": 0, "sloc": 1}


@pytest.mark.parametrize(
    ("source", "sloc"),
    [
        ("src", 30),
        ("src/a.c", 26),
        ("[src, ./src/test/, src\\a.c]", 30),
        ("{paths: src, exclude: ['*.s', src/test/]}", 26),
        ("{paths: src, exclude: '**/test/**'}", 28),
    ],
)
def test_forms_of_source(tmp_path, source, sloc):
    results = results_of(tmp_path, f"components: {{nav: {{source: {source}}}}}", CODE)
    assert results.metrics.sloc == sloc


def test_an_absolute_path_is_not_kept(tmp_path):
    results = results_of(tmp_path, f"components: {{nav: {{source: '{tmp_path}/src'}}}}", CODE)
    assert results.metrics.components["nav"].units[0].file == "src/a.c"
    assert str(tmp_path) not in to_json(results)


def test_stored_measurements_stand_for_the_source_and_hold_none_of_it(tmp_path):
    (tmp_path / "src").mkdir()
    (tmp_path / "src/a.c").write_text(CODE["src/a.c"])
    first = Context(tmp_path)
    measured = Source.model_validate("src", context=first)
    stored = json.dumps(first.measurements)
    assert "secret" not in stored
    elsewhere = Context(tmp_path / "nowhere", measurements=json.loads(stored))
    assert Source.model_validate("src", context=elsewhere).files == measured.files
    for damaged in (stored.replace('"complexity": 12', '"complexity": -1'), '{"src": 3}'):
        with pytest.raises(ValueError, match="are damaged"):
            Source.model_validate(
                "src", context=Context(tmp_path, measurements=json.loads(damaged))
            )


def test_the_table_that_lizard_writes(tmp_path):
    table = (
        "NLOC,CCN,token,PARAM,length,location,file,function,long_name,start,end\n"
        '40,14,300,2,52,"f@7-58@a.c","a.c","f","f( a , b )",7,58\n'
    )
    body = "components: {nav: {size: 1 KSLOC, metrics: m.csv}}"
    nav = results_of(tmp_path, body, {"m.csv": table}).metrics.components["nav"]
    assert [(u.file, u.name, u.line, u.complexity, u.sloc) for u in nav.units] == [
        ("a.c", "f", 7, 14, 40)
    ]
    assert (nav.coverage, nav.share_of_stated_size) == ("sample", 0.04)


def test_a_table_fills_in_for_what_could_not_be_analysed(tmp_path):
    files = {"src/nav.jov": "PROC", "src/a.c": "void f() BEGIN\nreturn;\nEND\n"}
    files["m.csv"] = "file,name,complexity,sloc\nnav.jov,NAV,5,100\na.c,f,1,3\n"
    body = "components: {nav: {source: src, metrics: m.csv}}"
    nav = results_of(tmp_path, body, files).metrics.components["nav"]
    assert (nav.sloc, nav.total_complexity) == (103, 6)


def test_functional_complexity(tmp_path):
    body = "components: {nav: {source: src, metrics: {functional_complexity: r.csv}}}"
    reviewed = results_of(tmp_path, body, CODE | {"r.csv": ANSWERS}).metrics.reviewed
    assert [(r.name, r.functional_complexity, r.complexity) for r in reviewed] == [
        ("unknown", 4, None),
        ("over", 3, 12),
    ]


ROW = "{name: over, complexity: 2, sloc: 5, line: 1}"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("source: scr", 'there is no "scr" beside the project file. Did you mean "src"?'),
        ("source: src/notes.txt", "holds no source code."),
        ("source: {paths: src, exclude: tests}", 'exclude: "tests" matches no file or folder.'),
        ("source: {paths: src, exclude: '*'}", "holds no source code that is not excluded."),
        (f"source: src, metrics: {{units: [{ROW}]}}", "would count twice"),
        (f"metrics: {{units: [{ROW}, {ROW}]}}", '"over" at line 1 is listed twice.'),
        ("metrics: {units: [{name: f, complexity: 0, sloc: 5}]}", "must be at least 1"),
        ("metrics: {units: []}", "needs rows"),
    ],
)
def test_refusals(tmp_path, keys, message):
    assert message in refusal_of(tmp_path, f"components: {{nav: {{{keys}}}}}", CODE)


def test_limits_with_nothing_to_measure_are_refused(tmp_path):
    assert "sets limits, and no component" in refusal_of(tmp_path, "metrics: {sloc_limit: 9}")


def test_the_chapter_lists_what_was_left_out(tmp_path):
    page = html_of(tmp_path, SOURCE, CODE | {"src/<b>.jov": "PROC"})
    text = text_of(page)
    assert "1 of the 2 measured units is over the McCabe complexity limit of 11." in text
    assert "src/<b>.jov There is no counter for JOVIAL None None" in text
    assert "missing from the measured size of nav" in text
    assert "Excluded by the project: 1 file (test). Not source code: 1 file (.txt)." in text
    assert "<b>.jov" not in page


def test_thousands_of_units_make_few_rows(tmp_path):
    rows = "".join(f"unit_{n},{1 + n % 20},10\n" for n in range(2000))
    files = {"m.csv": "name,complexity,sloc\n" + rows}
    text = text_of(html_of(tmp_path, "components: {nav: {metrics: m.csv}}", files))
    assert "Of the 900 units over a limit, the 30 most complex are shown." in text
    assert text.count("unit_") < 40


@pytest.mark.parametrize(
    ("keys", "finding"),
    [
        ("source: nav.jov", "None of the source code could be measured."),
        ("source: src/boot.s", "has 2 source lines and no units"),
        ("source: src/test", "The one measured unit is within"),
        ("source: src, size: 10 SLOC", "is well above the stated size"),
        ("metrics: {functional_complexity: r.csv}", "2 appear to do more than one thing"),
    ],
)
def test_findings_where_little_is_known(tmp_path, keys, finding):
    files = CODE | {"nav.jov": "PROC", "r.csv": ANSWERS}
    assert finding in text_of(html_of(tmp_path, f"components: {{nav: {{{keys}}}}}", files))


def units(*measures):
    rows = (f"{{name: u{n}, complexity: {c}, sloc: {s}}}" for n, (c, s) in enumerate(measures))
    return f"metrics: {{units: [{', '.join(rows)}]}}"


@pytest.mark.parametrize(
    ("sloc", "coverage"), [(799, "sample"), (800, "whole"), (1200, "whole"), (1201, "larger")]
)
def test_measured_code_against_the_stated_size(tmp_path, sloc, coverage):
    body = f"components: {{nav: {{size: 1 KSLOC, {units((1, sloc))}}}, link: {{}}}}"
    metrics = results_of(tmp_path, body).metrics
    assert (metrics.components["nav"].coverage, metrics.unmeasured) == (coverage, ("link",))


def test_the_most_complex_and_the_longest_units_come_first(tmp_path):
    table = units((12, 5), (12, 9), (13, 1), *((11, sloc) for sloc in range(1, 7)))
    metrics = results_of(tmp_path, f"components: {{nav: {{{table}}}}}").metrics
    assert [entry.unit.name for entry in metrics.over_limit] == ["u2", "u1", "u0"]
    assert [entry.unit.sloc for entry in metrics.largest] == [6, 5, 4, 3, 2]


@pytest.mark.parametrize(("limit", "own"), [(10, True), (11, False), (12, True)])
def test_a_limit_other_than_eleven_is_the_projects_own(tmp_path, limit, own):
    body = f"components: {{nav: {{{units((1, 1))}}}}}\nmetrics: {{complexity_limit: {limit}}}"
    assert results_of(tmp_path, body).metrics.own_complexity_limit is own


def test_one_no_makes_a_unit_do_more_than_one_thing(tmp_path):
    files = {"r.csv": "Unit,A,B,C,D,E\nf,y,y,y,y,y\ng,y,y,y,y,y\nh,y,n,y,y,y\n"}
    body = "components: {nav: {metrics: {functional_complexity: r.csv}}}"
    assert results_of(tmp_path, body, files).metrics.multifunction_units == 1
