"""The logic of a fault tree, and what can be read from it without solving it."""

import functools
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

GateKind = Literal["and", "or", "at-least", "not", "xor"]


@dataclass(frozen=True)
class Gate:
    """An XOR of more than two inputs is true when an odd number of them are."""

    kind: GateKind
    inputs: tuple[str, ...]
    at_least: int | None = None


@dataclass(frozen=True)
class Logic:
    """A name that is neither a gate nor a house event is a basic event. There is no cycle.

    `common_cause` gives, for each member of a group, the event that fails the whole group.
    """

    gates: Mapping[str, Gate]
    houses: Mapping[str, bool] = field(default_factory=dict)
    common_cause: Mapping[str, str] = field(default_factory=dict)

    def under(self, *tops: str) -> list[str]:
        """The tops and all that they depend on, each after its own inputs."""
        found: dict[str, None] = {}
        pending = [("", iter(tops))]
        while pending:
            for name in pending[-1][1]:
                if name in found:
                    continue
                if name in self.gates:
                    pending.append((name, iter(self.gates[name].inputs)))
                    break
                found[name] = None
                if name in self.common_cause:
                    found[self.common_cause[name]] = None
            else:
                found[pending.pop()[0]] = None
        return list(found)[:-1]

    def basic_events(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if name not in self.gates and name not in self.houses]

    def is_coherent(self, names: Iterable[str]) -> bool:
        """Whether these gates are free of negation, so that no failure can ever help."""
        return not any(self.gates[n].kind in ("not", "xor") for n in names if n in self.gates)


def single_points(logic: Logic, top: str) -> tuple[str, ...]:
    """The minimal cut sets of order 1."""
    return lone_causes(logic, top)(top)


def lone_causes(logic: Logic, top: str) -> Callable[[str], tuple[str, ...]]:
    """For the top or anything under it: the events that bring it about alone.

    Every case is tried in one pass: bit i of a value is the case in which event i alone has
    occurred, and the highest bit is the case in which none has.
    """
    names = logic.under(top)
    bit = {name: index for index, name in enumerate(logic.basic_events(names))}
    every = (2 << len(bit)) - 1
    values = {name: every * state for name, state in logic.houses.items()}

    def value(name: str) -> int:
        if name not in bit:
            return values[name]
        return 1 << bit[name] | 1 << bit[logic.common_cause.get(name, name)]

    for name in names:
        if gate := logic.gates.get(name):
            values[name] = _cases(gate, map(value, gate.inputs), every)
    events = list(bit)

    @functools.cache
    def causes(name: str) -> tuple[str, ...]:
        if (cases := value(name)) >> len(bit):
            return ()
        ones = re.finditer("1", f"{cases:b}"[::-1])
        return tuple(sorted(events[one.start()] for one in ones))

    return causes


def _cases(gate: Gate, inputs: Iterable[int], every: int) -> int:
    if gate.kind == "at-least":
        # A binary counter for each case, set so that it overflows at the k-th input.
        assert gate.at_least is not None
        width = gate.at_least.bit_length()
        counter = [every * (-gate.at_least >> place & 1) for place in range(width)]
        reached = 0
        for carry in inputs:
            for place, digit in enumerate(counter):
                counter[place], carry = digit ^ carry, digit & carry
            reached |= carry
        return reached
    result = every if gate.kind in ("and", "not") else 0
    for cases in inputs:
        if gate.kind == "and":
            result &= cases
        else:
            result = result | cases if gate.kind == "or" else result ^ cases
    return result


def beta_factor(totals: Mapping[str, float], beta: float) -> tuple[float, dict[str, float]]:
    """The probability of the common cause, and what is left for each member on its own.

    The common cause fails every member, so it is a share of the least likely one.
    """
    common = beta * min(totals.values())
    return common, {member: total - common for member, total in totals.items()}
