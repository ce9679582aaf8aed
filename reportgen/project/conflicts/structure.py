"""The structure, against the components and hardware items that it arranges."""

from collections.abc import Iterator

from reportgen.errors import suggestion
from reportgen.methods.fault_tree.workspace import LimitError
from reportgen.methods.structure import failure_logic
from reportgen.project.core.section import ConflictError
from reportgen.project.schema import Project
from reportgen.project.sections.structure import Structure
from reportgen.readers.tables.grid import listed


def of_structure(structure: Structure, project: Project) -> Iterator[ConflictError]:
    items, places = project.items, list(structure.places())
    unknown = [(keys, each.item) for keys, each in places if each.item not in (None, *items)]
    named = {each.item for _, each in places}
    left_out = [name for name in items if name not in named]
    for keys, name in unknown:
        hint = suggestion(name or "", left_out or items)
        yield ConflictError(f'there is no component or hardware item "{name}". {hint}', *keys)
    # A misspelt name accounts for one that is missing.
    if len(left_out) > len(unknown):
        yield ConflictError(
            f"leaves out {listed(left_out)}. Every component and hardware item needs a place in "
            "it, or its failures would not count."
        )
    if unknown or left_out:
        return
    names: set[str] = set()
    for keys, each in places:
        if each.name in names or each.name in items:
            yield ConflictError(f'"{each.name}" is used twice.', *keys, "name")
        names.update(filter(None, [each.name]))
        stated = each.common_cause.given if each.common_cause else {}
        if stated and len(each.block(project.hardware).common_causes) < len(stated):
            what = "items" if "all" in stated else " and ".join(stated)
            message = f"needs two lanes with {what} of their own. A name on both is one item."
            yield ConflictError(message, *keys, "common_cause")
    block = project.block()
    try:
        failure_logic(block, tuple(cause for cause in block.causes if cause.beta))
    except LimitError as error:
        yield ConflictError(f"is too large to solve: it passes {error}.")
