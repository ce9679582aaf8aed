import pytest

from projects import refusal_of, write_project
from reportgen.analysis.cautions import input_cautions
from reportgen.intake.inventory import inventory
from reportgen.project.loading import load_project
from reportgen.project.schema import Log

# Its last five failures came 10 h apart, which is 50 h of operation.
RIG = "rig: {times: [1, 2, 3, 10, 20, 30, 40, 50, 60], end_time: 60, unit: h, compression: 5}"


def phases(*lines, top=""):
    return f"{top}\ncomponents:\n  nav:\n    phases:\n" + "".join(f"      {x}\n" for x in lines)


def load(folder, *lines, top="", files=None):
    return load_project(write_project(folder, phases(*lines, top=top), files))


def dated(name, first, last):
    return f"{name}: {{times: [5, 9], unit: h, start_date: {first}, dates: [{first}, {last}]}}"


@pytest.mark.parametrize(
    ("service", "present"),
    [
        ("times: [], end_time: 49", "rig"),
        ("times: [], end_time: 51", "service"),
        ("times: [1], end_time: 2", "service"),
    ],
)
def test_a_last_phase_is_passed_over_only_if_short_and_without_failure(tmp_path, service, present):
    project = load(tmp_path, RIG, f"service: {{{service}, unit: h, time: operating}}").project
    nav = project.components["nav"]
    assert nav.failures is nav.phases[present]
    assert list(project.logs()) == [Log("nav", "rig"), Log("nav", "service")]


@pytest.mark.parametrize(
    ("as_of", "begun"),
    [("2025-12-01", []), ("2026-02-01", ["a"]), ("2026-06-01", ["a", "b", "undated"])],
)
def test_phases_after_the_as_of_date_are_left_out(tmp_path, as_of, begun):
    lines = dated("a", "2026-01-01", "2026-01-20"), dated("b", "2026-03-01", "2026-03-20")
    undated = "undated: {times: [4], unit: h}"
    loaded = load(tmp_path, *lines, undated, top=f"document: {{as_of: {as_of}}}")
    assert [log.phase for log in loaded.project.logs()] == begun
    assert loaded.not_started == (() if begun else ("nav",))


def test_phases_out_of_order_are_refused(tmp_path):
    body = phases(dated("a", "2026-03-01", "2026-03-20"), dated("b", "2026-01-01", "2026-01-20"))
    assert "components.nav.phases.b: ends on 2026-01-20, before" in refusal_of(tmp_path, body)


def test_an_earlier_phase_that_outlasts_the_present_one_is_a_caution(tmp_path):
    lines = dated("a", "2026-01-01", "2026-05-20"), dated("b", "2026-03-01", "2026-03-20")
    (caution,) = input_cautions(load(tmp_path, *lines).project)
    assert caution.place == "components.nav.phases.a"


def test_phases_beside_failures_and_a_list_of_logs_are_refused(tmp_path):
    both = phases(RIG) + "    failures: {times: [1], unit: h}\n"
    assert 'nav.phases: cannot stand beside "failures"' in refusal_of(tmp_path, both)
    listed = "components: {nav: {failures: [{phase: rig, times: [1]}]}}"
    assert 'nav.failures: is one log. Put several under "phases"' in refusal_of(tmp_path, listed)


def test_each_log_is_listed_and_doubted_once_at_its_own_place(tmp_path):
    log = "{file: a.csv, compression: 500}"
    files = {"a.csv": "failure time (h)\n1\n4\n9\n"}
    project = load(tmp_path, f"rig: {log}", top=f"failures: {log}", files=files).project
    assert [line.split(":")[0] for line in inventory(project)] == [
        "a.csv (components.nav.phases.rig)",
        "a.csv (failures)",
    ]
    assert [each.place for each in input_cautions(project)] == [
        "failures.compression",
        "components.nav.phases.rig.compression",
    ]
