"""The finding on a tree that credits a second lane against one item."""

from collections.abc import Iterator

from reportgen.analysis.cross_checks.finding import Finding, figure
from reportgen.analysis.fault_trees.events import Numbers
from reportgen.analysis.fault_trees.lanes import Credited, credited
from reportgen.project.schema import Project
from reportgen.readers.trees.model import TreeModel


def credited_lanes(
    project: Project, model: TreeModel, items: dict[str, str], numbers: Numbers
) -> Iterator[Finding]:
    for each in credited(project, model, model.tops(), items, numbers):
        yield _finding(project, each)


def _finding(project: Project, each: Credited) -> Finding:
    top, item, found, both = each.top, each.item, each.credits, each.both
    events = list(dict.fromkeys(credit.event for credit in found))
    message = (
        f"The tree of {top} credits a second lane against {item}: "
        f"{found[0].event} does harm only together with {found[0].other}. "
    )
    if project.structure:
        message += f"The structure has only one {item}, whose failure fails every lane"
    else:
        message += "If the lanes run the same software, it fails on all of them"
    if both:
        drawn, mended = both
        message += f", and the top event has 1 chance in {figure(1 / mended, 2)}"
        if drawn:
            message += f", {figure(mended / drawn, 2)} times what the tree gives"
    return Finding(
        "fault_trees", f"{message}.", "redundancy-against-one-item", (item, top, *events)
    )
