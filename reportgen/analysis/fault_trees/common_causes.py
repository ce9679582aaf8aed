"""The common causes that the structure states and that a tree leaves out."""

from collections.abc import Iterator, Mapping

from reportgen.analysis.fault_trees.names import words_of
from reportgen.methods.blocks import CommonCause
from reportgen.methods.fault_tree.logic import lone_causes
from reportgen.project.schema import Project
from reportgen.readers.trees.model import GroupNode, TreeModel

_COMMON = {"common", "ccf", "both", "shared"}


def left_out(
    project: Project, model: TreeModel, top: str, items: Mapping[str, str]
) -> Iterator[tuple[CommonCause, list[str]]]:
    """Each with the events, on two or more of its lanes, to which the tree gives less."""
    causes = [cause for cause in project.block().causes if cause.beta]
    if not causes:
        return
    logic = model.logic()
    events = [name for name in logic.basic_events(logic.under(top)) if name in model.events]
    alone = lone_causes(logic, top)(top)
    spared = [name for name in events if name in items and name not in alone]
    # A tree may draw a common cause as an event of its own.
    drawn = [n for n in alone if n in model.events and _is_worded_as_common(n, model)]
    groups = [node for node in model.nodes.values() if isinstance(node, GroupNode)]
    for cause in causes:
        lanes = [[name for name in spared if items[name] in lane] for lane in cause.lanes]
        own = list(dict.fromkeys(name for lane in lanes for name in lane))
        members = {None, *(item for lane in cause.lanes for item in lane)}
        covered = any(items.get(name) in members for name in drawn)
        present = [lane for lane in lanes if lane]
        for group in groups:
            as_large = callable(group.beta) or group.beta >= cause.beta * (1 - 1e-9)
            covered |= as_large and all({*group.members} & {*lane} for lane in present)
        if len(present) > 1 and not covered:
            yield cause, own


def _is_worded_as_common(name: str, model: TreeModel) -> bool:
    return not _COMMON.isdisjoint(words_of(f"{name} {model.events[name].description}"))
