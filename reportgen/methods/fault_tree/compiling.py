"""From a tree's logic to one binary decision diagram for each of its modules."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from reportgen.methods.fault_tree.circuit import Circuit
from reportgen.methods.fault_tree.diagram import Diagram
from reportgen.methods.fault_tree.logic import Logic
from reportgen.methods.fault_tree.modules import find_modules
from reportgen.methods.fault_tree.ordering import influential_first, shared_first
from reportgen.methods.fault_tree.workspace import SMALL, LimitError, Workspace

# A basic event by its name, or a module by its place in the list of modules.
Variable = str | int


@dataclass(frozen=True)
class Module:
    """`variables` has one entry for each level of the diagram.

    Every module but the top is false while no event has occurred: where a gate is not, the module
    is its complement. Cut sets of the whole are then made of cut sets of the parts.
    """

    variables: tuple[Variable, ...]
    diagram: Diagram
    has_negation: bool = False


def compile_tree(logic: Logic, top: str, workspace: Workspace) -> list[Module]:
    """The modules, each after those within it and the top last. Raises LimitError."""
    circuit = Circuit(logic, top)
    nodes = find_modules(circuit)
    variables: dict[int, Variable] = {**circuit.events}
    modules: list[Module] = []
    for node in nodes:
        gates = [each for each in circuit.below(node, variables) if each not in variables]
        order, diagram = _first_that_fits(circuit, gates, workspace)
        negation = _has_negation(circuit, gates, order)
        modules.append(Module(tuple(variables[each] for each in order), diagram, negation))
        variables[node] = len(modules) - 1
    return modules


def deciding_events(modules: Sequence[Module]) -> set[str]:
    """The basic events on which the top depends."""
    found: set[Variable] = {len(modules) - 1}
    for index, module in reversed(list(enumerate(modules))):
        if index in found:
            levels = zip(module.variables, module.diagram.layers, strict=True)
            found.update(variable for variable, layer in levels if layer.stop > layer.start)
    return {name for name in found if isinstance(name, str)}


def _is_complemented(circuit: Circuit, module: int) -> bool:
    return circuit.at_rest[module] and module != circuit.root


def _has_negation(circuit: Circuit, gates: list[int], variables: list[int]) -> bool:
    """Whether any variable lies under an odd number of complements."""
    reached = {-gates[-1] if _is_complemented(circuit, gates[-1]) else gates[-1]}
    for gate in reversed(gates):
        for sign in (1, -1):
            if sign * gate in reached:
                reached.update(sign * each for each in circuit.inputs[gate])
    return any((node if circuit.at_rest[node] else -node) in reached for node in variables)


def _first_that_fits(
    circuit: Circuit, gates: list[int], workspace: Workspace
) -> tuple[list[int], Diagram]:
    """No one order suits every tree, so two take turns with more and more room."""
    limits = workspace.limits
    attempts = (
        (shared_first, SMALL),
        (influential_first, limits.nodes // 8),
        (shared_first, limits.nodes),
        (influential_first, limits.nodes),
    )
    for ordering, room in attempts:
        order = ordering(circuit, gates)
        if len(order) > limits.variables:
            raise LimitError(f"the limit of {limits.variables:,} interdependent events")
        build = partial(_function, circuit, gates, order, workspace)
        if diagram := workspace.draw("function", len(order), room, build):
            return order, diagram
    raise workspace.too_large()


def _function(
    circuit: Circuit, gates: list[int], order: list[int], workspace: Workspace, manager: Any
) -> Any:
    functions = {
        node: manager.not_var(level) if circuit.at_rest[node] else manager.var(level)
        for level, node in enumerate(order)
    }
    for gate in gates:
        inputs = [functions[n] if n > 0 else ~functions[-n] for n in circuit.inputs[gate]]
        # From the bottom of the diagram up, so that each step adds nodes and rebuilds few.
        inputs.sort(key=lambda function: -(function.node_level() or 0))
        needed = circuit.needed[gate]
        at_least = [manager.true(), *[manager.false()] * needed]
        for taken, function in enumerate(inputs, 1):
            # Counts from which the remaining inputs cannot reach `needed` are left behind.
            for count in range(min(taken, needed), max(0, needed - len(inputs) + taken - 1), -1):
                at_least[count] = function.ite(at_least[count - 1], at_least[count])
            workspace.check()
        functions[gate] = at_least[needed]
    whole = functions[gates[-1]]
    return ~whole if _is_complemented(circuit, gates[-1]) else whole
