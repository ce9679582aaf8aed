"""Lanes that the structure or a tree takes to be more independent than they are likely to be."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from reportgen.analysis.compliance.accounts import Account
from reportgen.analysis.cross_checks.finding import Finding, figure, in_words
from reportgen.analysis.fault_trees.common_causes import left_out
from reportgen.analysis.fault_trees.names import parted
from reportgen.methods.blocks import CommonCause
from reportgen.methods.structure import OverTime
from reportgen.project.schema import Project
from reportgen.readers.trees.model import TreeModel

# Only to show what is at stake. It is no recommended value.
_TRIED = 0.05
_MOST_SOLVED = 10


def independent_lanes(project: Project, parts: Account) -> Iterator[Finding]:
    found = 0
    for cause in project.block().causes:
        if cause.stated:
            continue
        software = _on_several(cause, {name: {""} for name in project.components})
        hardware = _on_several(cause, {n: _make_of(project, n) for n in project.hardware})
        if not (names := software or hardware):
            continue
        kind = "different software" if software else "like hardware"
        message = (
            f"The structure has {in_words(names)} on separate lanes, as {kind} "
            "with no common cause, so they are taken never to fail together."
        )
        if (found := found + 1) <= _MOST_SOLVED and (times := _if_common(project, cause, parts)):
            span = "a mission" if project.mission else "an hour"
            message += (
                f" A common cause of {_TRIED:.0%} would make the system {figure(times, 2)} times "
                f"as likely to fail in {span}."
            )
        yield Finding("structure", message, "lanes-without-common-cause", tuple(names))


def _make_of(project: Project, name: str) -> Iterable[object]:
    """Hardware is alike if its name differs only by lane, or if it has the same figures."""
    item = project.hardware[name]
    return {parted(name).stem, (item.stated_rate, repr(item.observed))} - {()}


def _on_several(cause: CommonCause, marks: Mapping[str, Iterable[object]]) -> list[str]:
    """The items that have a mark in common with another item of another lane."""
    lanes: dict[object, dict[str, int]] = {}
    for index, lane in enumerate(cause.lanes):
        for name in lane:
            for mark in marks.get(name, ()):
                lanes.setdefault(mark, {}).setdefault(name, index)
    alike = {name for each in lanes.values() if len({*each.values()}) > 1 for name in each}
    return [name for name in marks if name in alike]


def _if_common(project: Project, cause: CommonCause, parts: Account) -> float | None:
    if not parts.complete:
        return None
    rates = {part.name: part.portion.estimate for part in parts.parts if part.name}
    hours = float(project.active_time(None) or 1.0)
    apart = OverTime.of(project.block(), hours=hours)
    common = replace(apart, factors={**apart.factors, ("common-cause", cause.name): _TRIED})
    now, then = (-math.expm1(-each.figure(rates) * hours) for each in (apart, common))
    return then / now if then >= 1.1 * now > 0 else None


def causes_not_in_trees(
    project: Project, model: TreeModel, items: Mapping[str, str]
) -> Iterator[Finding]:
    for top in model.tops():
        for cause, events in left_out(project, model, top, items):
            message = (
                f"The structure gives {cause.name} a common cause of {figure(100 * cause.beta)}%, "
                f"but the tree of {top} gives {in_words(events)} less, or none."
            )
            yield Finding("fault_trees", message, "common-cause-not-in-tree", (top, *events))


def same_software(project: Project) -> Iterator[Finding]:
    marks = {name: _marks(project, name) for name in project.components}
    told = set[str]()
    for cause in project.block().causes:
        for what in ("failure data", "source code", "supplier and rate"):
            own = {n: {mark for mark in each if mark[0] == what} for n, each in marks.items()}
            names = _on_several(cause, own)
            if cause.beta < 1 and not told.issuperset(names):
                told.update(names)
                message = (
                    f"The structure has {in_words(names)} on separate lanes, but they have the "
                    f"same {what}, and so seem to be one piece of software, which fails on all."
                )
                yield Finding("structure", message, "same-software-on-lanes", tuple(names))


def _marks(project: Project, name: str) -> set[tuple[object, ...]]:
    component = project.components[name]
    marks: set[tuple[object, ...]] = set()
    for log, failures in project.logs().items():
        history = failures.history
        # Two lanes that ran the same hours without a failure may well be different.
        if log.component == name and any(history.counts):
            marks.add(("failure data", history.times, history.counts, history.end_time))
    if component.supplier:
        marks.add(("supplier and rate", component.supplier, component.stated_rate))
    if source := component.source:
        paths = (os.path.normpath(path.replace("\\", "/")) for path in source.paths)
        marks.add(("source code", frozenset(paths), frozenset(source.exclude)))
    return marks
