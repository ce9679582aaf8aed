"""A caution is never lost: not by a command, an option, the as-of date or the notebook."""

import datetime
import json
from dataclasses import replace

import pytest
from commands import run

import reportgen
from projects import html_of, text_of, write_project
from reportgen.cli.check import check_projects
from reportgen.cli.fit import fit_file
from reportgen.readers.tables.raw import RawTable
from reportgen.readers.tables.reading import Caution

LOG = "Date\n2026-03-02\n2026-03-03\n2026-03-05\n"
HOURS = "Date,Hours\n2026-03-02,8\n2026-03-03,4\n2026-03-05,6\n"
FILES = {
    "log.csv": LOG,
    "hours.csv": HOURS,
    "old.csv": "Interval (h)\n1\n2\n4\n9\n30\n",
    "fmea.csv": "Item,Failure mode,Severity\nPump,Stops,Critical\n",
}
TESTED = "components: {a: {failures: {file: log.csv, test_hours: hours.csv}}}\n"
SOUND = "components: {a: {failures: {unit: h, intervals: [2, 5]}}}\n"
DOUBTFUL = SOUND.replace("unit: h", "unit: h, compression: 5000")
PLACE = "components.a.failures.compression: An hour of test"
NO_PAGES = "import reportgen.document.deliverables as d; d.present = lambda *_: {'a.txt': b''}"
NO_ANALYSIS = "import reportgen.pipeline as p; p.compute = None"


@pytest.fixture
def doubt(monkeypatch):
    """Gives every file's reading a caution, whatever the readers' own checks are."""
    plain = RawTable.reading

    def cast(message="It is odd."):
        def doubted(*arguments, **keys):
            return replace(plain(*arguments, **keys), cautions=(Caution("row 2", message),))

        monkeypatch.setattr(RawTable, "reading", doubted)

    cast()
    return cast


@pytest.mark.parametrize("as_of", [None, datetime.date(2026, 1, 1)])
def test_every_table_gives_its_cautions_once(tmp_path, doubt, as_of):
    body = f"""
        components:
          a: {{failures: {{file: log.csv, test_hours: hours.csv}}}}
          b: {{failures: old.csv}}
          c: {{failures: old.csv}}
        fmea: {tmp_path / "fmea.csv"}
    """
    results = reportgen.analyze(write_project(tmp_path, body, FILES), as_of=as_of).to_dict()
    assert results["review"]["not_started"] == ["a"] * bool(as_of)
    assert results["cautions"] == [
        {"place": f"{name}.csv, row 2", "message": "It is odd."}
        for name in ("log", "hours", "old", "fmea")
    ]


def test_a_caution_stands_where_the_notebook_says_how_the_file_was_read(tmp_path, doubt):
    doubt('"<b>" is odd. With `a: "b"`: 3 failures.')
    page = html_of(tmp_path, TESTED, FILES)
    told = 'Caution, row 2: “<b>” is odd. With a: "b": 3 failures.'
    assert text_of(page).partition("Read from log.csv")[2].count(told) == 2
    assert "“<b>” is odd. See log.csv, row 2." in text_of(page)
    assert "The input draws 2 cautions" in text_of(page)


def test_the_summary_gives_only_the_start_of_a_long_caution(tmp_path, doubt):
    doubt("is odd in many ways, " * 200)
    page = text_of(html_of(tmp_path, "fmea: fmea.csv", FILES))
    summary, _, rest = page.partition("The input draws 1 caution")
    assert "fmea.csv, row 2: is odd" in summary and summary.count("many ways") < 13
    assert "Caution. fmea.csv, row 2: is odd" in rest


def test_fit_and_read_failures_pass_cautions_on(tmp_path, doubt, capsys):
    path = write_project(tmp_path, "", FILES) / "old.csv"
    fit_file(path, None, None, None, as_json=False)
    assert "Caution: old.csv, row 2: It is odd." in capsys.readouterr().out
    fit_file(path, None, None, None, as_json=True)
    out, err = capsys.readouterr()
    assert (json.loads(out)["failures"], err) == (5, "Caution: old.csv, row 2: It is odd.\n")
    with pytest.warns(UserWarning, match="old.csv, row 2: It is odd."):
        assert reportgen.read_failures(path).failures == 5


def test_strict_python_refuses_only_a_project_with_cautions(tmp_path):
    doubtful = write_project(tmp_path / "p", DOUBTFUL)
    assert reportgen.analyze(write_project(tmp_path / "q", SOUND), strict=True).cautions == ()
    with pytest.raises(reportgen.InputError, match=PLACE):
        reportgen.analyze(doubtful, strict=True)
    with pytest.raises(reportgen.InputError, match="has 1 caution, and a strict run"):
        reportgen.build(doubtful, tmp_path / "out", strict=True)
    assert not (tmp_path / "out").exists()


def test_strict_commands_refuse_alike_before_the_analysis(tmp_path):
    project = write_project(tmp_path / "p", DOUBTFUL + "fmea: fmea.csv", FILES)
    check, build = (
        run(name, project, "--strict", cwd=tmp_path, prelude=NO_ANALYSIS)
        for name in ("check", "build")
    )
    assert (check.returncode, check.stdout, build.returncode, build.stdout) == (2, "", 2, "")
    assert check.stderr == build.stderr and build.stderr.startswith(PLACE)
    assert not (tmp_path / "build").exists()


def test_a_skipped_project_keeps_its_cautions(tmp_path):
    write_project(tmp_path / "p", DOUBTFUL)
    write_project(tmp_path / "q", SOUND)

    def build(*options):
        return run(
            "build", "p", "q", "-j2", "--if-changed", *options, cwd=tmp_path, prelude=NO_PAGES
        )

    first, skipped, strict = build(), build(), build("--strict")
    assert first.stderr == skipped.stderr and first.stderr.startswith(f"p: caution: {PLACE}")
    assert (skipped.returncode, skipped.stdout.count("unchanged")) == (0, 2)
    assert (strict.returncode, strict.stdout.count("unchanged")) == (2, 1)
    assert strict.stderr.startswith(f"p: not built.\n{PLACE}")


def test_check_says_what_each_file_was_read_as(tmp_path, capsys):
    files = FILES | {
        "top.yaml": "gates: {top: {or: [e, g]}, g: {and: [f, h]}}\nevents: {e: {}}",
        "top.yaml.more.yaml": "events: {f: {}, h: {}}",
        "src/a.c": "int f(void) {\n  return 1;\n}\n",
        "src2/b.c": "int x;\n",
    }
    body = TESTED.replace("a: {", "a: {source: [src, src2], ")
    body += "fmea: fmea.csv\nfault_trees: [top.yaml, top.yaml.more.yaml]"
    assert check_projects([write_project(tmp_path, body, files)]) == 0
    valid, *lines = capsys.readouterr().out.splitlines()
    assert "project.yaml: valid" in valid
    assert [line.strip().partition(", read as ")[0] for line in lines if ", read as " in line] == [
        "log.csv (components.a.failures): 3 failures in 18 h",
        "hours.csv (components.a.failures.test_hours): 3 rows",
        "fmea.csv (fmea): 1 mode",
        "top.yaml (fault_trees): 2 gates and 1 basic event",
        "top.yaml.more.yaml (fault_trees): 0 gates and 2 basic events",
        "src (components.a.source): 3 SLOC and 1 unit in 1 file",
        "src2 (components.a.source): 1 SLOC and 0 units in 1 file",
    ]
