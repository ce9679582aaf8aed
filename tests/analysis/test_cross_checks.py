import pytest

from projects import html_of, results_of, text_of, write_project
from reportgen.cli.check import check_projects

TREE = """
fault_trees:
  gates:
    crash: {or: [alone, both]}
    both: {and: [left, right]}
  events: {alone: {}, left: {}, right: {}}
"""
COVERED = "{id: alone, item: a, mode: m, severity: I}"


def found(folder, body):
    findings = results_of(folder, body).cross_checks
    return [(finding.check, *finding.subjects) for finding in findings]


def fmea(*modes):
    return f"fmea: [{', '.join(modes)}]\n"


def mode(id, keys):
    return f"{{id: {id}, item: a, mode: {id}, {keys}}}"


def test_a_critical_mode_is_in_a_tree_by_its_id_or_by_an_event_or_gate(tmp_path):
    body = TREE + fmea(
        COVERED,
        mode("A", "severity: II, events: left"),
        mode("B", "severity: I, events: both"),
        mode("C", "severity: II"),
        mode("D", "severity: III"),
        mode("E", "severity: I, likelihood: F"),
        mode("F", "severity: I, residual_likelihood: F, status: open"),
    )
    assert found(tmp_path, body) == [("mode-in-no-tree", "C"), ("mode-in-no-tree", "F")]


def test_an_event_that_no_tree_has(tmp_path):
    body = TREE + fmea(COVERED, mode("A", "severity: IV, events: [lefft]"))
    assert found(tmp_path, body) == [("unknown-event", "A")]
    assert "Did you mean “left”?" in text_of(html_of(tmp_path, body))


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("severity: IV, events: left", [("single-point-without-mode", "alone")]),
        ("severity: IV, events: alone, single_point: no", [("single-point-denied", "A")]),
        ("severity: IV, events: alone", []),
    ],
)
def test_an_order_1_cut_set_needs_a_row_that_admits_it(tmp_path, keys, expected):
    assert found(tmp_path, TREE + fmea(mode("A", keys))) == expected


def test_a_tree_makes_a_mode_a_single_failure_point(tmp_path):
    text = text_of(html_of(tmp_path, TREE + fmea(COVERED)))
    assert "1 mode is a single failure point" in text and "An order-1 cut set" in text
    assert "the fault trees and the requirements found nothing" in text


def test_a_missing_analysis_is_one_finding(tmp_path):
    modes = fmea(*(mode(id, "severity: I, events: x") for id in "ABC"))
    assert found(tmp_path, modes) == [("mode-in-no-tree", "A", "B", "C")]
    assert found(tmp_path, TREE) == [("single-point-without-mode", "alone")]


def test_a_mode_with_no_class_cannot_pass_the_check(tmp_path):
    body = TREE + fmea(COVERED, mode("A", "severity_rating: 10"))
    assert found(tmp_path, body) == [("mode-in-no-tree", "A")]


def test_a_mitigation_names_a_requirement_that_exists(tmp_path):
    modes = [
        mode("A", "mitigation: x, requirements: 'R-1, S-1'"),
        mode("B", "mitigation: Restart (R-1)."),
        mode("C", "mitigation: See R-10"),
        mode("D", "action: x"),
        mode("E", "mitigation: x, requirements: TBD"),
        mode("F", "mitigation: x, requirements: S-2"),
        mode("G", "mitigation: None"),
    ]
    body = (
        "requirements: [{id: R-1, mttf: 1 h}]\n"
        f"fmea: {{safety_requirements: [{{id: S-1}}], modes: [{', '.join(modes)}]}}"
    )
    untraced = [("mitigation-without-requirement", id) for id in "CDE"]
    assert found(tmp_path, body) == [*untraced, ("unknown-requirement", "F")]


def test_rates_below_component_level(tmp_path):
    body = """
    mission: {duration: 1 h}
    components: {control-laws: {}}
    hardware: {pump: {mttf: 100 h}}
    fault_trees:
      gates: {top: {and: [whole, part]}}
      events:
        whole: {component: control-laws, rate: 1e-3 /h}
        part: {component: control-laws, unit: limiter, rate: 1e-3 /h}
    fmea:
      - {id: A, item: Control Laws, mode: m, severity: IV, rate: 1e-3 /h}
      - {id: B, item: Pump, mode: m, severity: IV, rate: 1e-3 /h}
      - {id: C, item: limiter, component: control-laws, mode: m, severity: IV, rate: 1e-3 /h}
      - {id: D, item: control-laws/mixer, mode: m, severity: IV, rate: 1e-3 /h}
      - {id: E, item: trim, component: control-laws, mode: m, severity: IV, rate: allocated}
      - {id: F, item: stranger, mode: m, severity: IV, rate: 1e-3 /h}
    """
    assert found(tmp_path, body) == [("rate-below-component", id) for id in ("part", *"CDF")]


def test_check_prints_findings_passes_and_goes_on_after_a_bad_project(tmp_path, capsys):
    gaps = write_project(tmp_path / "gaps", TREE + fmea(COVERED, mode("A", "severity: I")))
    bad = write_project(tmp_path / "bad", "fmea: []")
    assert check_projects([gaps]) == 0
    assert check_projects([bad, gaps]) == 2
    output = capsys.readouterr()
    lines = [
        f"{gaps}/project.yaml: valid, with 1 cross-check finding",
        '  project file, row 2: the catastrophic mode "A" is in no fault tree.',
    ]
    assert output.out.splitlines() == lines * 2
    assert "has no failure mode" in output.err


@pytest.mark.parametrize(
    ("body", "words", "checks"),
    [(TREE, "Not made: no FMEA", 8), (fmea(COVERED), "Not made: no fault tree", 5)],
)
def test_a_check_that_lacks_its_input_is_not_said_to_pass(tmp_path, body, words, checks):
    assert text_of(html_of(tmp_path, body)).count(words) == checks


@pytest.mark.parametrize(("modes", "findings"), [(3, 3), (4, 1)])
def test_many_mitigations_with_no_requirement_are_one_finding(tmp_path, modes, findings):
    body = fmea(*(mode(f"M{n}", "severity: IV, mitigation: x") for n in range(modes)))
    assert len(found(tmp_path, body)) == findings


def test_a_denial_is_found_in_a_tree_whose_cut_sets_are_not_listed(tmp_path):
    body = TREE.replace("both]}", "both], severity: marginal}")
    body += "  thresholds: {severity: critical}\n" + fmea(mode("alone", "single_point: no"))
    assert results_of(tmp_path, body).fault_trees.tops[0].cut_sets is None
    assert found(tmp_path, body) == [("single-point-denied", "alone")]
