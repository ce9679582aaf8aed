"""Open-PSA's Boolean formulas, as gates. A formula within another becomes a gate without a name."""

from dataclasses import replace

from reportgen.methods.fault_tree.logic import Gate, GateKind
from reportgen.readers.trees.model import GateNode, HouseNode, Node, TreeModel
from reportgen.readers.trees.open_psa.elements import Element
from reportgen.readers.trees.open_psa.names import Definition, Names

_REFERENCES = ("event", "gate", "basic-event", "house-event")
# The gate, whether it is negated, and the number of inputs where that is fixed.
_CONNECTIVES: dict[str, tuple[GateKind, bool, int | None]] = {
    "and": ("and", False, None),
    "or": ("or", False, None),
    "atleast": ("at-least", False, None),
    "not": ("not", False, 1),
    "xor": ("xor", False, None),
    "nand": ("and", True, None),
    "nor": ("or", True, None),
    "iff": ("xor", True, 2),
}


class GateReader:
    """Reads one <define-gate>. `inputs` collects the names to which it refers."""

    def __init__(self, definition: Definition, names: Names, model: TreeModel) -> None:
        self.definition, self.names, self.model = definition, names, model
        self.inputs: list[str] = []
        self._unnamed = 0

    def read(self) -> GateNode:
        element = self.definition.element
        node = self._gate(element.only_child())
        return replace(node, place=element.place, description=element.label(), is_named=True)

    def _gate(self, formula: Element) -> GateNode:
        if formula.tag in (*_REFERENCES, "constant"):
            return _node(Gate("or", (self._input(formula),)), formula, [formula])
        if formula.tag not in _CONNECTIVES:
            raise formula.unsupported()
        kind, negated, count = _CONNECTIVES[formula.tag]
        if not formula.children or count not in (None, len(formula.children)):
            wanted = count or "at least one"
            message = f"<{formula.tag}> has {len(formula.children)} inputs, and takes {wanted}."
            raise formula.refusal(message)
        inputs = tuple(map(self._input, formula.children))
        gate = Gate(kind, inputs, _least(formula) if kind == "at-least" else None)
        node = _node(gate, formula, formula.children)
        return _node(Gate("not", (self._add(node),)), formula, [formula]) if negated else node

    def _input(self, element: Element) -> str:
        if element.tag == "constant":
            return self._add(HouseNode(place=element.place, state=element.truth()))
        if element.tag not in _REFERENCES:
            return self._add(self._gate(element))
        if element.children:
            raise element.children[0].unsupported()
        self.inputs.append(self.names.resolve(element, self.definition.scope))
        return self.inputs[-1]

    def _add(self, node: Node) -> str:
        self._unnamed += 1
        name = f"{self.definition.name}/{self._unnamed}"
        self.model.add(name, node)
        return name


def _node(gate: Gate, formula: Element, inputs: list[Element]) -> GateNode:
    places = tuple(each.place for each in inputs)
    return GateNode(place=formula.place, gate=gate, input_places=places, is_named=False)


def _least(formula: Element) -> int:
    written, most = formula.attribute("min"), len(formula.children)
    if not (written.isdecimal() and len(written) < 9 and 1 <= int(written) <= most):
        raise formula.refusal(f'"min" must be from 1 to the {most} inputs, and is "{written}".')
    return int(written)
