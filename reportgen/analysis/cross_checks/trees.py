"""The FMEA works up from causes and the fault trees down from effects, so they should meet."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from reportgen.analysis.cross_checks.finding import Check, Finding, named
from reportgen.analysis.fault_trees import TreeOutline
from reportgen.errors import suggestion
from reportgen.methods.fmea import ELIMINATED
from reportgen.project.sections.fmea import Fmea
from reportgen.project.sections.fmea.row import Entry
from reportgen.readers.tables.grid import quoted

# Looking for a near match takes time in proportion to the names, so only the first few get one.
_MOST_HINTS = 20


def modes_in_no_tree(fmea: Fmea, trees: Sequence[TreeOutline]) -> Iterator[Finding]:
    names = frozenset[str]().union(*(tree.names for tree in trees))
    entries = fmea.worksheet.entries
    found = {entry.shared_id for entry in entries if entry.tree_names & names}
    missing: dict[str, Entry] = {}
    for entry in entries:
        if entry.severity in fmea.scheme.critical and not _eliminated(entry):
            missing.setdefault(entry.shared_id, entry)
    missing = {id: entry for id, entry in missing.items() if id not in found}
    check: Check = "mode-in-no-tree"
    scheme = fmea.scheme
    if missing and not trees:
        modes, kinds = named("mode", missing), " or ".join(scheme.critical)
        modes = f"{modes}, {scheme.gravest}" if scheme.own_scales else f"the {kinds} {modes}"
        message = f"the project has no fault tree for {modes}."
        yield Finding("fmea", message, check, tuple(missing))
        return
    for id, entry in missing.items():
        mode = f"the {entry.severity} mode {quoted(id)}"
        if scheme.own_scales:
            mode = f"mode {quoted(id)}, of severity {scheme.severities[str(entry.severity)]},"
        message = f"{mode} is in no fault tree."
        yield Finding(fmea.origin(entry.index), message, check, (id,))
    unclassed = tuple(e.id for e in entries if not e.severity and e.shared_id not in found)
    if trees and unclassed:
        message = (
            f"no fault tree holds {named('mode', unclassed)}, and without a severity class "
            "it cannot be told whether one should."
        )
        yield Finding("fmea", message, check, unclassed)


def _eliminated(entry: Entry) -> bool:
    closed = entry.status == "closed"
    return entry.likelihood == ELIMINATED or (closed and entry.residual_likelihood == ELIMINATED)


def unknown_events(fmea: Fmea, trees: Sequence[TreeOutline]) -> Iterator[Finding]:
    names = sorted(frozenset[str]().union(*(tree.names for tree in trees)))
    known, hints = set(names), _MOST_HINTS
    naming = [entry for entry in fmea.worksheet.entries if entry.row.events]
    if naming and not trees:
        if not any(modes_in_no_tree(fmea, trees)):
            ids = tuple(entry.id for entry in naming)
            message = f"the project has no fault tree for the events of {named('mode', ids)}."
            yield Finding("fmea", message, "unknown-event", ids)
        return
    for entry in naming:
        for event in dict.fromkeys(entry.row.events or ()):
            if event not in known:
                hint = suggestion(event, names) if (hints := hints - 1) >= 0 else ""
                message = f"mode {quoted(entry.id)} names {quoted(event)}, which no fault tree has."
                message += f" {hint}" if hint.startswith("Did") else ""
                yield Finding(fmea.origin(entry.index), message, "unknown-event", (entry.id,))


def single_points(fmea: Fmea | None, trees: Sequence[TreeOutline]) -> Iterator[Finding]:
    check: Check = "single-point-without-mode"
    tops = defaultdict[str, list[str]](list)
    for tree in trees:
        for event in tree.single_points:
            tops[event].append(tree.top)
    if fmea is None:
        if tops:
            message = f"the project has no FMEA for the single failure {named('point', tops)}."
            yield Finding("fault_trees", message, check, tuple(tops))
        return
    rows = defaultdict[str, list[Entry]](list)
    for entry in fmea.worksheet.entries:
        for name in entry.tree_names:
            rows[name].append(entry)
    for event, caused in tops.items():
        alone = f"{quoted(event)} alone causes the top {named('event', caused)}"
        if not rows[event]:
            yield Finding("fault_trees", f"{alone}, and has no FMEA row.", check, (event,))
        for entry in rows[event]:
            if entry.row.single_point is False:
                message = f"mode {quoted(entry.id)} is marked as no single point, yet {alone}."
                yield Finding(fmea.origin(entry.index), message, "single-point-denied", (entry.id,))
