"""What the diagrams show: which gates, with what probability, and on which sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from reportgen.analysis.fault_trees.tops import TopEvent
from reportgen.methods.fault_tree import sheets
from reportgen.methods.fault_tree.logic import GateKind, Logic
from reportgen.methods.fault_tree.solution import gate_probabilities
from reportgen.readers.trees.model import TreeModel


@dataclass(frozen=True)
class DrawnGate:
    """`probability` is None where the tree has no numbers, or is too large to solve gate by gate.

    `pruned` says that it lies below the probability threshold, and so is not drawn out.
    """

    description: str | None
    kind: GateKind
    at_least: int | None
    input_count: int
    probability: float | None
    pruned: bool


@dataclass(frozen=True)
class Sheet:
    """Each shelf holds parts side by side."""

    number: int
    top: str
    shelves: tuple[tuple[sheets.Box, ...], ...]


@dataclass(frozen=True)
class Drawing:
    """`sheet_of` gives the sheet on which a part starts, and `sources` those that lead to it."""

    gates: dict[str, DrawnGate]
    too_large: tuple[str, ...]
    sheets: tuple[Sheet, ...]
    sheet_of: dict[tuple[str, int], int]
    sources: dict[tuple[str, int], list[int]]


def plan_drawing(
    model: TreeModel,
    logic: Logic,
    tops: Sequence[TopEvent],
    probabilities: Mapping[str, float],
    threshold: float | None,
) -> Drawing:
    known = {top.top: top.probability for top in tops if top.probability is not None}
    names = [top.top for top in tops]
    drawn: list[str] = []
    pruned, too_large = set[str](), []
    for top in names:
        asked = set[str]()
        # Pruning can make room for further levels, whose gates then need their probabilities.
        while True:
            opened, whole = sheets.gates_to_draw(logic.gates, top, pruned)
            shown = [n for gate in opened for n in logic.gates[gate].inputs if n in logic.gates]
            wanted = [n for n in dict.fromkeys(shown) if n not in known and n not in asked]
            if top not in known or not wanted:
                break
            asked.update(wanted)
            found = gate_probabilities(logic, wanted[: sheets.MOST_BOXES], probabilities)
            known |= found
            pruned |= {n for n, p in found.items() if p < (threshold or 0) and n not in names}
        drawn += opened
        too_large += [] if whole else [top]
    drawn = [name for name in drawn if name not in pruned]
    parts = sheets.cut_into_parts(logic.gates, drawn, names)
    packed = [(top, shelves) for top in names for shelves in sheets.pack(parts[top])]
    numbered = [
        Sheet(number, top, tuple(map(tuple, shelves)))
        for number, (top, shelves) in enumerate(packed, 1)
    ]
    nodes = model.gates
    plan = Drawing({}, tuple(too_large), tuple(numbered), {}, {})
    for sheet in numbered:
        for part in (part for shelf in sheet.shelves for part in shelf):
            plan.sheet_of[part.name, part.first] = sheet.number
            for box in part.boxes():
                if sheets.leads_on(box, logic.gates):
                    plan.sources.setdefault((box.name, box.first), []).append(sheet.number)
                if node := nodes.get(box.name):
                    plan.gates[box.name] = DrawnGate(
                        description=node.description,
                        kind=node.gate.kind,
                        at_least=node.gate.at_least,
                        input_count=len(node.gate.inputs),
                        probability=known.get(box.name),
                        pruned=box.name in pruned,
                    )
    return plan
