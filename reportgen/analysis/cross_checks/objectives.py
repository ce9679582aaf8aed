"""Allocations and stated objectives, against the requirements and against test."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from reportgen.analysis.cross_checks.finding import Check, Finding, figures_apart, plainly_named
from reportgen.methods.time_base import TimeBase
from reportgen.project.objectives import objectives_of, strictest
from reportgen.project.schema import Project
from reportgen.terms import TimeKind

if TYPE_CHECKING:
    from reportgen.analysis.results import Results


def exceeded_allocations(results: "Results") -> Iterator[Finding]:
    if results.compliance is None:
        return
    for name in results.compliance.over_allocation:
        place, who, subjects = _users(results, name, "allocated")
        if not subjects:
            continue
        row = results.compliance.components[name]
        assert row.allocated is not None
        measured = (each for each in (row.estimated, row.demonstrated) if each)
        rates = [m.rate.estimate for m in measured if m.time_kind == row.allocated.time_kind]
        shown = f"shows that {name} fails more often than its allocation allows"
        if max(rates, default=0.0) > row.allocated.rate:
            tested, allocated = figures_apart(1 / max(rates), 1 / row.allocated.rate)
            shown = f"puts the MTTF of {name} at {tested} h against the {allocated} h allocated"
        message = f"Test {shown}, yet the allocated rate is still used for {who}."
        yield Finding(place, message, "allocated-rate-exceeded", subjects)


def untested_estimates(project: Project, results: "Results") -> Iterator[Finding]:
    short = (one for each in results.requirements for one in each.too_short)
    for name in dict.fromkeys(one.component or "" for one in short if not one.demonstration):
        place, who, subjects = _users(results, name, "estimated")
        if subjects:
            test = "observed time" if name in project.hardware else "growth test"
            message = (
                f"The {test} of {name} is too short to count towards a verdict, yet its "
                f"estimated rate is used for {who}."
            )
            yield Finding(place, message, "estimated-rate-untested", subjects)


def _users(results: "Results", name: str, source: str) -> tuple[str, str, tuple[str, ...]]:
    """The events and modes that take this rate of a component: their place, words and ids."""
    events = results.fault_trees.events if results.fault_trees else {}
    in_trees = [id for id, e in events.items() if (e.component, e.source) == (name, source)]
    rated = (m for m in (results.fmea.ranked if results.fmea else []) if m.component == name)
    rows = [mode.id for mode in rated if mode.criticality and mode.criticality.source == source]
    users = {"fault tree event": in_trees, "mode": rows}
    who = " and ".join(plainly_named(noun, ids) for noun, ids in users.items() if ids)
    return "fault_trees" if in_trees else "fmea", who, (*in_trees, *rows)


def loose_targets(project: Project, results: "Results") -> Iterator[Finding]:
    if allocation := results.allocation:
        for name, share in allocation.components.items():
            yield from _if_looser(project, name, "allocation", share.rate, allocation.time_kind)
    for name, plan in (results.calendar_time.components if results.calendar_time else {}).items():
        if (aim := plan.objective).requirement is None:
            yield from _if_looser(
                project, name, "calendar_time", aim.failure_intensity, aim.time_kind
            )
    for name, component in project.components.items():
        if component.proposal_model and (mttf := component.proposal_model.mttf):
            yield from _if_looser(project, name, "proposal_model", 1 / mttf, "operating")


_TARGETS: dict[str, tuple[Check, str]] = {
    "allocation": ("allocation-looser-than-requirement", "The allocation asks {} for"),
    "calendar_time": ("objective-looser-than-requirement", "The test schedule of {} aims at"),
    "proposal_model": ("objective-looser-than-requirement", "The system test plan of {} aims at"),
}


def _if_looser(
    project: Project, name: str, key: str, rate: float, kind: TimeKind
) -> Iterator[Finding]:
    # The component's compression factor, if it has one, lets two kinds of time be compared.
    failures = project.components[name].failures
    time = failures.time_base if failures and failures.time_base.hours_of(kind) else TimeBase(kind)
    allocated = key == "allocation"
    goal = strictest((o for o in objectives_of(project, name) if o.own or not allocated), time)
    if goal is None:
        return
    needed = (goal.in_test(time) or 0.0) / (time.hours_of(kind) or 1.0)
    if rate <= needed * (1 + 1e-9):
        return
    (check, opening), (stated, asked) = _TARGETS[key], figures_apart(1 / rate, 1 / needed)
    message = (
        f"{opening.format(name)} an MTTF of only {stated} {kind} hours, "
        f"but {goal.requirement} needs {asked}."
    )
    place = key if allocated else f"components.{name}.{key}"
    yield Finding(place, message, check, (name, goal.requirement))
