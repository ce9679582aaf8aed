import json
import math
import re

import pytest

from projects import html_of, refusal_of, results_of, text_of, write_project
from reportgen import InputError
from reportgen.analysis.fault_trees import analyse_fault_trees, outline_trees
from reportgen.analysis.rates import ComponentRate
from reportgen.cli.tree import analyse_files
from reportgen.document.figures.fault_tree_text import text_width, wrap
from reportgen.project.core.section import ConflictError
from reportgen.project.loading import load_project

LISTED = "fault_trees: [t.yaml]\n"
SYSTEM = """\
mission: {duration: 4 h}
requirements: [{id: R, mttf: 100 h}]
components: {nav: {active_time: 30 min}}
allocation: {method: equal}
"""


def tree(events="a: {probability: 0.1}", gate="or: [a]", more=""):
    """The gate is on line 2, and the events on line 4."""
    return {"t.yaml": f"gates:\n  top: {{{gate}}}\nevents:\n  {{{events}}}\n{more}"}


def inline(event):
    return f"{SYSTEM}fault_trees:\n  gates: {{top: {{or: [a]}}}}\n  events:\n    a: {event}\n"


@pytest.mark.parametrize(
    ("event", "exposure"),
    [
        ("{rate: 2 per 1000 h}", 0.008),
        ("{rate: 2 per 1000 h, time: 1 day}", 0.048),
        ("{rate: 2 per 1000 h, component: nav}", 0.001),
        # The one component has the whole budget of a mission: 4 h at 0.01 per hour.
        ("{rate: allocated, component: nav}", 0.04),
        ("{rate: Allocated, component: nav, share: 25%}", 0.01),
    ],
)
def test_a_rate_applies_over_its_time(tmp_path, event, exposure):
    top = results_of(tmp_path, inline(event)).fault_trees.tops[0]
    assert top.probability == pytest.approx(1 - math.exp(-exposure))


@pytest.mark.parametrize("kind", ["calendar", "execution"])
def test_a_rate_in_another_kind_of_time_needs_a_time_of_its_own(tmp_path, kind):
    rates = {"nav": {"allocated": ComponentRate(0.01, kind)}}

    def analyse(event):
        project = load_project(write_project(tmp_path, inline(event))).project
        return analyse_fault_trees(project, rates).tops[0].probability

    assert analyse("{rate: allocated, component: nav, time: 1 h}") == -math.expm1(-0.01)
    with pytest.raises(ConflictError, match=f"{kind} time"):
        analyse("{rate: allocated, component: nav}")


def test_an_estimated_rate_waits_for_the_test_to_begin(tmp_path):
    body = """
    document: {as_of: 2026-01-01}
    mission: {duration: 4 h}
    components: {nav: {failures: {file: f.csv, unit: h}}}
    fault_trees: [t.yaml]
    """
    files = tree("a: {rate: estimated, component: nav}")
    files["f.csv"] = "date,interval\n2026-02-01,5\n2026-02-03,9\n"
    top = results_of(tmp_path, body, files).fault_trees.tops[0]
    assert (top.probability, top.unquantified, top.cut_sets.count) == (None, ("a",), 1)


def test_unequal_members_share_a_common_cause(tmp_path):
    group = "common_causes: {both: {members: [a, b], beta: 10%}}"
    files = tree("a: {probability: 0.1}, b: {probability: 0.2}", "AND: [a, b]", group)
    top = results_of(tmp_path, LISTED, files).fault_trees.tops[0]
    assert top.probability == pytest.approx(0.01 + 0.99 * 0.09 * 0.19)
    assert [each.events for each in top.cut_sets.listed] == [("a", "b"), ("both",)]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (tree(gate="or: [a, ab]"), 't.yaml:2:17: gates.top.or[2]: there is no gate or event "ab"'),
        (tree(gate="not: top"), "t.yaml:2:9: gates.top.not: the gates form a cycle: top → top"),
        (tree("a: {probability: 1.2}"), "t.yaml:4:8: events.a.probability: needs a share"),
        (tree("a: {probability: -0.1}"), "cannot be negative"),
        (tree("a: 0.1"), "needs keys, such as {probability: 0.1}"),
        (tree("a: {rate: 1e-3}"), "has no unit"),
        (tree("a: {rate: 1 /h, probability: 0.1}"), "a probability or a rate, not both"),
        (tree("a: {probability: 0.1, time: 1 h}"), 'events.a.time: applies only to a "rate"'),
        (tree("a: {house: yes, probability: 0.1}"), "does not go with a house event"),
        (tree("a: {rate: allocated}"), 'needs "component"'),
        (tree("a: {rate: allocated, component: nab}"), 'Did you mean "nav"?'),
        (tree("a: {rate: estimated, component: nav}"), "t.yaml:4:4: events.a: the project has no"),
        (tree("a: {rate: predicted, component: nav}"), "has no predicted rate for nav"),
        (tree("a: , top: "), '"top" is already defined, in t.yaml:2:3'),
        (tree(gate="or: [a], and: [a]"), "needs one of and, or, at_least, not and xor"),
        (tree(gate="at_least: 2, of: [a]"), "is more than the number of inputs"),
        (tree(gate="at_least: 1"), "go together"),
        (tree(more="common_causes: {c: {members: [a, top], beta: 0.1}}"), "not a basic event"),
        (tree(more="time: 1 h"), "applies to no event"),
        ({"t.yaml": "events: {a: }"}, "defines no gate"),
    ],
)
def test_refusals(tmp_path, files, message):
    assert message in refusal_of(tmp_path, SYSTEM + LISTED, files)


def test_an_inline_tree_is_placed_in_the_project_file(tmp_path):
    message = refusal_of(tmp_path, "fault_trees:\n  gates:\n    top: {or: [a]}\n")
    assert message.startswith("project.yaml:5:16: fault_trees.gates.top.or[1]: there is no")
    message = refusal_of(tmp_path, LISTED, tree("a: {rate: 1 /h}"))
    assert 'needs a "time", since the project states no mission' in message


def test_too_many_gates_and_events(tmp_path, monkeypatch):
    monkeypatch.setattr("reportgen.readers.trees.model.MAX_NODES", 2)
    assert "limit of 2 gates and events" in refusal_of(tmp_path, LISTED, tree("a: , b: "))


def test_yaml_and_xml_make_one_model_and_includes_are_inputs(tmp_path):
    event = '<exponential><float value="0.1"/><system-mission-time/></exponential>'
    files = tree("a: {probability: 0.5}", "and: [a, x]") | {
        "psa/m.xml": '<opsa-mef><include file="data/x.xml"/></opsa-mef>',
        "psa/data/x.xml": f'<opsa-mef><define-basic-event name="x">{event}</define-basic-event>'
        "</opsa-mef>",
    }
    body = "mission: {duration: 4 h}\nfault_trees: [t.yaml, psa/m.xml]"
    top = results_of(tmp_path, body, files).fault_trees.tops[0]
    assert top.probability == pytest.approx(0.5 * (1 - math.exp(-0.4)))
    assert list(load_project(tmp_path).context.files) == ["t.yaml", "psa/m.xml", "psa/data/x.xml"]


def test_the_outline(tmp_path):
    events = "a: {rate: 1 /h, component: nav, unit: filter}, b: {component: nav, unit: io}"
    files = tree(events, "and: [a, b]", "common_causes: {both: {members: [a, b], beta: 0.1}}")
    (outline,) = outline_trees(
        load_project(write_project(tmp_path, SYSTEM + LISTED, files)).project
    )
    assert outline.names == {"top", "a", "b", "both"}
    assert (outline.single_points, outline.rated_units) == (("both",), ("a",))


def chapter(folder, body, files=None):
    page = html_of(folder, body, files)
    return page[page.index('<h1 id="fault-trees"') :]


PRUNED = """
fault_trees:
  thresholds: {severity: critical, probability: 1e-4}
  gates:
    crash: {description: <b>Crash</b> & burn, severity: catastrophic, or: [a, rare]}
    rare: {and: [b, c]}
    delay: {severity: marginal, or: [b]}
  events: {a: {probability: 0.01}, b: {probability: 0.002}, c: {probability: 0.003}, spare: }
"""


def test_pruning_is_stated_and_changes_no_result(tmp_path):
    crash, delay = results_of(tmp_path, PRUNED).fault_trees.tops
    assert crash.probability == pytest.approx(0.01 + 0.99 * 6e-6, rel=1e-13)
    assert (crash.cut_sets.count, len(crash.cut_sets.listed)) == (2, 1)
    assert (delay.probability, delay.cut_sets) == (0.002, None)
    page = chapter(tmp_path, PRUNED)
    assert "<b>" not in page
    for words in ("Pruned: delay and rare.", "the rest lie below", "by no gate: spare"):
        assert words in text_of(page)
    drawn = text_of(re.search("<svg[^>]*Fault tree diagram.*?</svg>", page)[0])
    assert drawn == "<b>Crash</b> & burn crash 0.010 OR a 0.010 rare 6.0 × 10⁻⁶ pruned"


@pytest.mark.parametrize(
    ("files", "words"),
    [
        (
            tree("a: Stops, b: ", "and: [a, b]"),
            "no numbers, so it is not quantified. It has no single",
        ),
        (tree("a: {probability: 1}, b: ", "or: [a, b]"), "there is no number for b."),
        (tree("a: {house: no}"), "It cannot occur"),
        (tree(gate="not: a"), "Its probability is 0.90. It occurs with no failure at all"),
    ],
)
def test_the_chapter_says_what_the_tree_shows(tmp_path, files, words):
    assert words in text_of(chapter(tmp_path, LISTED, files))


def test_a_large_tree_shows_its_top_levels_and_says_so(tmp_path):
    gates = (f"g{i}: {{or: [g{2 * i}, g{2 * i + 1}]}}" for i in range(1, 128))
    events = (f"g{i}: " for i in range(128, 256))
    files = {"t.yaml": f"gates: {{{', '.join(gates)}}}\nevents: {{{', '.join(events)}}}"}
    text = text_of(chapter(tmp_path, LISTED, files))
    assert "too large to draw, so only its top levels are shown" in text
    assert (text.count("not drawn"), "see sheet 2" in text) == (16, True)


def test_labels_are_wrapped_within_their_box():
    text = "Wide WWWWWWWWWWWWWWWWWW and narrow iiiiiiii words in a label"
    lines = wrap(text, 50, 7.5, False, 20)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert max(text_width(line, 7.5) for line in lines) <= 50
    assert wrap(text, 50, 7.5, False, 2)[-1].endswith("…")


def test_the_command(tmp_path, capsys):
    files = tree("a: {rate: 0.1 /h}, b: {probability: 0.5}", "and: [a, b]", "time: 2 h")
    paths = [write_project(tmp_path, "", files) / "t.yaml"]
    analyse_files(paths, True, True)
    (entry,) = json.loads(capsys.readouterr().out)
    assert entry["probability"] == pytest.approx(0.5 * (1 - math.exp(-0.2)))
    assert (entry["cut_sets"]["by_order"], entry["importance"]["a"]["birnbaum"]) == ({"2": 1}, 0.5)
    analyse_files(paths, False, True)
    assert not {"cut_sets", "importance"} & set(json.loads(capsys.readouterr().out)[0])
    analyse_files(paths, True, False)
    assert "Probability: 0.0906346\nMinimal cut sets: 1 (1 of order 2)" in capsys.readouterr().out
    with pytest.raises(InputError, match="no such file"):
        analyse_files([tmp_path / "gone.yaml"], True, False)


def test_the_command_leaves_a_project_s_rates_unquantified(tmp_path, capsys):
    write_project(tmp_path, "", tree("a: {rate: allocated, component: nav}"))
    analyse_files([tmp_path / "t.yaml"], True, True)
    printed = capsys.readouterr()
    assert json.loads(printed.out)[0]["probability"] is None
    assert "only a project can give the component rate of a" in printed.err


@pytest.mark.parametrize(
    ("gate", "b", "least_order", "lead"),
    [
        ("or: [a, b]", "{probability: 0.099999}", 1, "sole"),
        ("or: [a, b]", "{probability: 0.1}", 1, "tied"),
        ("or: [a, b]", "{probability: 0.10000000000001}", 1, "tied"),
        ("or: [a, b]", "{}", 1, None),
        ("and: [a, b]", "{probability: 0.2}", 2, None),
        ("or: [a, both]", "{probability: 0.2}", 1, "sole"),
        ("not: a", "{}", 0, None),
        ("and: [a, not_a]", "{}", None, None),
    ],
)
def test_the_shortest_and_the_most_probable_cut_set(tmp_path, gate, b, least_order, lead):
    gates = f"gates: {{top: {{{gate}}}, both: {{and: [b, c]}}, not_a: {{not: a}}}}"
    events = f"events: {{a: {{probability: 0.1}}, b: {b}, c: {{probability: 0.1}}}}"
    tops = results_of(tmp_path, f"fault_trees: {{{gates}, {events}}}").fault_trees.tops
    top = next(top for top in tops if top.top == "top")
    assert (top.least_order, top.leading_cut_set) == (least_order, lead)


@pytest.mark.parametrize(("severity", "pruned"), [("critical", ()), ("marginal", ("top",))])
def test_a_top_event_on_the_severity_threshold_is_kept(tmp_path, severity, pruned):
    gates = f"gates: {{top: {{or: [a], severity: {severity}}}}}"
    body = f"fault_trees: {{thresholds: {{severity: critical}}, {gates}, events: {{a: {{}}}}}}"
    assert results_of(tmp_path, body).fault_trees.pruned_tops == pruned
