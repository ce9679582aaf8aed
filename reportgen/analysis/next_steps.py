"""What to do next about a requirement, given its verdict."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.analysis.compliance.assessment import Assessment, NextStep
from reportgen.analysis.demonstration.results import DemonstrationResult
from reportgen.project.schema import Project
from reportgen.terms import SHORT


def next_step(
    project: Project, found: Assessment, tests: Sequence[DemonstrationResult]
) -> NextStep:
    own = (test for test in tests if test.requirement == found.id)
    unfinished = (test for test in own if test.decision in ("continue", "planned"))
    pending = min(unfinished, key=lambda test: test.decision == "planned", default=None)
    used = [test for test in tests if test.id in found.demonstrations]
    rejected = tuple(test.id for test in used if test.decision == "reject")
    running = next((test for test in used if test.decision == "continue"), None)
    alone, pending_id = len(found.evidence_by_part) <= 1, pending.id if pending else None
    if found.verdict == "met":
        return NextStep("explain-disagreement") if found.dissent else NextStep("none", pending_id)
    if rejected and alone:
        return NextStep("correct-and-demonstrate", pending_id, rejected)
    if found.verdict in SHORT:
        if running and alone:
            return _demonstrate(running)
        return replace(_improvement(found), demonstration=pending_id)
    if found.lacking_conversion:
        return _conversion(project, found)
    if pending:
        return _demonstrate(pending)
    if found.withheld_for:
        return _demonstrate(running) if running else NextStep("correct-parts", None, rejected)
    return _more_evidence(project, found)


def _demonstrate(test: DemonstrationResult) -> NextStep:
    planned = test.decision == "planned"
    return NextStep("run-demonstration" if planned else "continue-demonstration", test.id)


def _improvement(found: Assessment) -> NextStep:
    if further := found.further_test:
        return NextStep("test-and-correct" if further.in_sight else "find-causes")
    shares, excess = found.contributions or {}, found.objective_used
    if len(shares) > 1:
        largest = max(reversed(shares), key=shares.__getitem__)
        return NextStep("improve-part", parts=(largest,), share=shares[largest], excess=excess)
    predicted = found.evidence == "predicted"
    return NextStep("reduce-faults" if predicted else "correct-and-retest", excess=excess)


def _conversion(project: Project, found: Assessment) -> NextStep:
    names = found.lacking_conversion
    kinds = tuple(dict.fromkeys(found.other_time_kinds.values()))
    if any(name in project.hardware for name in names):
        return NextStep("restate-for-hardware")
    if found.time_kind != "operating":
        return NextStep("match-kind-of-time", time_kinds=kinds)
    tested = all(project.components[name].failures for name in names)
    # The requirement could take the evidence's kind of time only if all of it is in one.
    instead = kinds if len(kinds) == 1 and not found.evidence_by_part else ()
    return NextStep(
        "state-compression" if tested else "state-factor", parts=names, time_kinds=instead
    )


def _more_evidence(project: Project, found: Assessment) -> NextStep:
    if found.verdict == "no-evidence":
        if found.per:
            return NextStep("plan-demonstration")
        partly = bool(found.evidence_by_part)
        return NextStep(
            "cover-parts" if partly else "gather-evidence", parts=found.lacking_evidence
        )
    if found.verdict == "not-shown":
        widest = found.least_certain if len(found.evidence_by_part) > 1 else None
        return NextStep("narrow-bound", parts=(widest,) if widest else ())
    predicted = found.predicted_parts
    if len(predicted) == len(found.evidence_by_part):
        return NextStep("confirm-by-test")
    if any(name in project.hardware for name in predicted):
        return NextStep("demonstrate-system")
    return NextStep("test-parts", parts=predicted)
