from types import SimpleNamespace as Stub

from reportgen.analysis.summary import summarise
from reportgen.errors import Problem

NO_GAPS = Stub(gaps=[])


def need(id, verdict, used=1.0, step="find-causes"):
    return Stub(
        id=id, verdict=verdict, objective_used=used, margin=1 / used, next_step=Stub(kind=step)
    )


def subjects(summary):
    return [(each.subject, *each.alike) for each in summary.decisions]


def test_known_shortfalls_come_before_doubts_and_only_five_are_kept():
    requirements = [
        need("hoped", "predicted-met"),
        need("open", "not-shown"),
        need("done", "met", step="none"),
        need("disputed", "met", step="explain-disagreement"),
        need("failed", "not-met"),
    ]
    checks = ("mode-in-no-tree", "likelihood-below-rate", "likelihood-below-rate")
    findings = [Stub(check=check, place=f"row {n}") for n, check in enumerate(checks)]
    summary = summarise(requirements, findings, [Problem("key", "Odd.")], None, NO_GAPS)
    assert subjects(summary) == [
        ("failed",), ("disputed",), ("key",), ("likelihood-below-rate", "row 2"), ("open",),
    ]  # fmt: skip
    assert summary.lesser == 2


def test_many_failed_requirements_go_worst_first_and_leave_room_for_an_open_risk():
    requirements = [need(f"R{used}", "not-met", used) for used in (2, 9, 3, 5)]
    modes = [Stub(id="closed", open=False), Stub(id="open", open=True)]
    fmea = Stub(modes=modes, now_at_action_risk=("closed", "open"))
    summary = summarise(requirements, [], [], fmea, Stub(gaps=[Stub(item="metrics")]))
    assert subjects(summary) == [("R9",), ("R5", "R3", "R2"), ("open",), ("metrics",)]


def test_the_picture_has_the_twelve_tightest_margins_in_the_files_order():
    requirements = [need(f"R{used}", "not-shown", used) for used in range(1, 15)]
    pictured = summarise(requirements, [], [], None, NO_GAPS).pictured
    assert pictured == tuple(f"R{used}" for used in range(3, 15))
