"""A fault tree model as it was read, from any format, with the place of everything in it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from reportgen.errors import Problem, suggestion
from reportgen.methods.fault_tree.compiling import Module
from reportgen.methods.fault_tree.diagram import Floats
from reportgen.methods.fault_tree.logic import Gate, Logic
from reportgen.readers.yaml_document import Keys

MAX_NODES = 50_000
MAX_TOPS = 500

# A file and line, or keys within the project file's own section.
Place = str | Keys
Flaw = tuple[Place, str]
# A probability, as a function of the mission time in hours.
Formula = Callable[[float], float]


@dataclass(frozen=True)
class Spread:
    """The distributions in a formula. `draws` takes the mission time, and how many to make."""

    kinds: tuple[str, ...]
    draws: Callable[[float, int], Floats] = field(compare=False)


@dataclass(frozen=True, kw_only=True)
class Node:
    place: Place = field(compare=False)
    description: str | None = None


@dataclass(frozen=True, kw_only=True)
class GateNode(Node):
    """`is_top` makes it a top event even if another gate uses it."""

    gate: Gate
    input_places: tuple[Place, ...] = field(compare=False)
    severity: str | None = None
    is_top: bool = False
    # A formula nested in another has no name of its author's.
    is_named: bool = True


@dataclass(frozen=True, kw_only=True)
class EventNode(Node):
    """`rate` is per hour, or the word for one of the component's rates."""

    probability: float | Formula | None = None
    rate: Any = None
    time: float | None = None
    share: float | None = None
    component: str | None = None
    unit: str | None = None
    undeveloped: bool = False
    error_factor: float | None = None
    spread: Spread | None = None
    like: str | None = None


@dataclass(frozen=True, kw_only=True)
class HouseNode(Node):
    state: bool


@dataclass(frozen=True, kw_only=True)
class GroupNode(Node):
    members: tuple[str, ...]
    beta: float | Formula
    spread: Spread | None = None


@dataclass
class TreeModel:
    """Gates, events and groups share one set of names, across all of the model's files."""

    nodes: dict[str, Node] = field(default_factory=dict)
    # What the reader did that the author should know, as sentences.
    notes: list[str] = field(default_factory=list)
    # Where the author may have meant something else. Each place is a file and line.
    cautions: list[Problem] = field(default_factory=list)
    # The decision diagrams of each top event that has been compiled.
    diagrams: dict[str, tuple[Module, ...]] = field(default_factory=dict, compare=False, repr=False)
    _clashes: list[Flaw] = field(default_factory=list)

    def add(self, name: str, node: Node) -> None:
        """Two files may each define an event that they share, if they say the same of it."""
        first = self.nodes.setdefault(name, node)
        if first != node:
            where = first.place.partition(": ")[0] if isinstance(first.place, str) else None
            message = f'"{name}" is already defined, in {where or "the project file"}.'
            self._clashes.append((node.place, message))

    def copy_likes(self) -> None:
        """Once all is read, gives each event that is `like` another the number of that one."""
        events = self.events
        for name, event in events.items():
            if event.like is None:
                continue
            if flaw := _unlike(event, events):
                self._clashes.append((event.place, flaw))
                continue
            first = events[event.like]
            self.nodes[name] = replace(
                event,
                probability=first.probability,
                rate=first.rate,
                error_factor=first.error_factor,
                spread=first.spread,
                time=event.time or first.time,
                share=first.share if event.share is None else event.share,
                component=event.component or first.component,
            )

    @property
    def gates(self) -> dict[str, GateNode]:
        return {name: node for name, node in self.nodes.items() if isinstance(node, GateNode)}

    @property
    def events(self) -> dict[str, EventNode]:
        return {name: node for name, node in self.nodes.items() if isinstance(node, EventNode)}

    @property
    def groups(self) -> dict[str, GroupNode]:
        return {name: node for name, node in self.nodes.items() if isinstance(node, GroupNode)}

    def logic(self) -> Logic:
        return Logic(
            {name: node.gate for name, node in self.gates.items()},
            {name: node.state for name, node in self.nodes.items() if isinstance(node, HouseNode)},
            {member: name for name, group in self.groups.items() for member in group.members},
        )

    def tops(self) -> list[str]:
        gates = self.gates
        used = {name for node in gates.values() for name in node.gate.inputs}
        return [name for name, node in gates.items() if node.is_top or name not in used]

    def flaws(self) -> Iterator[Flaw]:
        """All that keeps the model from being solved."""
        if len(self.nodes) > MAX_NODES:
            place = list(self.nodes.values())[MAX_NODES].place
            yield place, f"the model passes the limit of {MAX_NODES:,} gates and events."
            return
        yield from self._clashes
        yield from self._bad_inputs()
        yield from self._bad_groups()
        yield from self._two_ranges()
        yield from self._cycle()
        if len(tops := self.tops()) > MAX_TOPS:
            message = f"the model passes the limit of {MAX_TOPS} top events: gates that none uses."
            yield self.nodes[tops[MAX_TOPS]].place, message

    def check_formulas(self, mission_time: float) -> None:
        """Raises InputError for the first formula that gives no probability."""
        for value in (
            *(event.probability for event in self.events.values()),
            *(group.beta for group in self.groups.values()),
        ):
            if callable(value):
                value(mission_time)

    def _bad_inputs(self) -> Iterator[Flaw]:
        undefined: set[str] = set()
        for node in self.gates.values():
            seen = set()
            for name, place in zip(node.gate.inputs, node.input_places, strict=True):
                if name not in self.nodes and name not in undefined:
                    undefined.add(name)
                    # Finding the nearest name is slow, and a whole missing file needs no hints.
                    hint = suggestion(name, self.nodes) if len(undefined) <= 5 else ""
                    yield place, f'there is no gate or event "{name}". {hint}'.strip()
                    if len(undefined) == 20:
                        yield place, "further undefined names are not listed."
                        return
                elif isinstance(self.nodes.get(name), GroupNode):
                    yield place, f'"{name}" is a common cause group. Name its members instead.'
                elif name in seen and node.gate.kind in ("at-least", "xor"):
                    yield place, f'"{name}" is an input twice, and so would be counted twice.'
                seen.add(name)

    def _bad_groups(self) -> Iterator[Flaw]:
        events, group_of = self.events, dict[str, str]()
        for name, group in self.groups.items():
            if len(group.members) < 2:
                yield group.place, "a common cause group needs at least two members."
            for member in group.members:
                if member not in events:
                    hint = "" if member in self.nodes else f" {suggestion(member, events)}"
                    yield group.place, f'the member "{member}" is not a basic event.{hint}'
                elif member in group_of:
                    yield group.place, f'"{member}" is already a member of "{group_of[member]}".'
                group_of[member] = name

    def _two_ranges(self) -> Iterator[Flaw]:
        first: dict[tuple[str | None, str], tuple[str, float | None]] = {}
        for name, event in self.events.items():
            if isinstance(event.rate, str):
                own = name, event.error_factor
                other, factor = first.setdefault((event.component, event.rate), own)
                if factor != event.error_factor:
                    message = f'takes the same rate as "{other}", so both need one error_factor.'
                    yield event.place, message

    def _cycle(self) -> Iterator[Flaw]:
        gates, cleared = self.gates, set[str]()
        for start in gates:
            path = {start: enumerate(gates[start].gate.inputs)}
            while path and start not in cleared:
                current = next(reversed(path))
                for index, name in path[current]:
                    if name in path:
                        loop = [*list(path)[list(path).index(name) :], name]
                        shown = loop if len(loop) <= 12 else [*loop[:6], "…", *loop[-5:]]
                        message = f"the gates form a cycle: {' → '.join(shown)}."
                        yield gates[current].input_places[index], message
                        return
                    if name in gates and name not in cleared:
                        path[name] = enumerate(gates[name].gate.inputs)
                        break
                else:
                    cleared.add(path.popitem()[0])


def _unlike(event: EventNode, events: dict[str, EventNode]) -> str | None:
    """Why an event cannot take its number from the one that it is like."""
    name = str(event.like)
    if (first := events.get(name)) is None:
        return f'there is no basic event "{name}" for it to be like. {suggestion(name, events)}'
    if isinstance(first.rate, str):
        return f'needs no "like": events that take the {first.rate} rate of a component share it.'
    if first.probability is None and first.rate is None:
        return f'is like "{name}", which states no probability or rate of its own.'
    if first.rate is None and (event.time or event.share is not None):
        return f'has a time or a share, which applies only to a rate, and "{name}" has none.'
    return None
