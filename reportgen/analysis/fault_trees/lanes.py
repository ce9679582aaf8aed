"""A second lane is no cure for the failure of what both lanes share, as they do their software."""

import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, replace

from reportgen.analysis.fault_trees.events import Numbers
from reportgen.analysis.fault_trees.names import are_twins, parted, words_of
from reportgen.methods.blocks import items_of
from reportgen.methods.fault_tree.logic import Gate, Logic, lone_causes
from reportgen.methods.fault_tree.solution import gate_probabilities
from reportgen.project.schema import Project
from reportgen.readers.trees.model import EventNode, TreeModel

_CHANGEOVER = re.compile(r"\b(take|takes|change|changes|switch|switches|fail|hand) ?overs?\b")
_OTHER_LANE = re.compile(
    r"\b(standby|other|second|secondary|back ?up|spare|redundant) "
    r"(\w+ )?(lane|computer|processor|server|node)\b|\blane [a-d1-4]\b"
)
# What shows that the thing to take over is no copy.
_UNLIKE = re.compile(
    r"\b(pilot|operator|crew|driver|human|manual\w*|dissimilar|diverse|different|analog\w*"
    r"|mechanical)\b"
)
_STANDS_IN = re.compile(r"\b(back ?up|fall ?back|alternate|reversionary|secondary)\b")
_WATCHES = re.compile(r"\b(monitor|watchdog|voter|detection|detector)\b")
_WRONG = re.compile(r"\b(wrong\w*|erroneous|incorrect|false|misleading|hard ?over|runaway)\b")
# So many pairs of one gate's inputs are compared, and so many findings get a figure.
_MOST_PAIRS, _MOST_SOLVED = 1_000, 20


@dataclass(frozen=True)
class _Credit:
    """`gate` lets `event`, under its input `lane`, do harm only if its input `other` occurs too."""

    gate: str
    lane: str
    event: str
    other: str


@dataclass(frozen=True)
class Credited:
    """What a tree credits against one item. `both` is the top's probability as drawn and as mended,
    or empty where that is not worked out."""

    top: str
    item: str
    credits: list[_Credit]
    both: tuple[float, ...]


def credited(
    project: Project, model: TreeModel, tops: Iterable[str], items: dict[str, str], numbers: Numbers
) -> Iterator[Credited]:
    logic, solved = model.logic(), 0
    lanes = _Lanes(project, model, items)
    for top in tops if lanes.shared else ():
        names = logic.under(top)
        if lanes.shared.isdisjoint(names):
            continue
        credits = defaultdict[str, list[_Credit]](list)
        for credit in lanes.credits(logic, top):
            credits[items[credit.event]].append(credit)
        known = all(name in numbers.independent for name in logic.basic_events(names))
        for item, found in credits.items():
            solved += 1
            both = (
                _both_ways(logic, top, found, numbers) if known and solved <= _MOST_SOLVED else ()
            )
            if not both or both[1] > both[0] * 1.001:
                yield Credited(top, item, found, both)


class _Lanes:
    def __init__(self, project: Project, model: TreeModel, items: dict[str, str]) -> None:
        self.project, self.model, self.items = project, model, items
        self.events: dict[str, EventNode] = model.events
        self.group_of = model.logic().common_cause
        block = project.block()
        self.blocks = [each for each in block.blocks() if each.is_redundant]
        # With no structure, software is taken to be the same on every lane.
        one = block.single_points if project.structure else project.components.keys()
        self.shared = {name for name, item in items.items() if item in one}

    def credits(self, logic: Logic, top: str) -> Iterator[_Credit]:
        causes = lone_causes(logic, top)
        # Where the loss of an item is a single point, the rest of its failures may be one lane's.
        allowed = {self.items.get(n) for n in causes(top) if not self._says(_WRONG, n)}
        for name in logic.under(top):
            gate = logic.gates.get(name)
            if not gate or (gate.kind != "and" and (gate.at_least or 0) < 2):
                continue
            pairs = itertools.islice(itertools.permutations(gate.inputs, 2), _MOST_PAIRS)
            seen = {*causes(name), *causes(top)}
            for own, other in pairs:
                for event in sorted(self.shared.intersection(causes(own)) - seen):
                    if self.items[event] not in allowed and self._is_lane(
                        event, own, other, causes
                    ):
                        yield _Credit(name, own, event, other)

    def _is_lane(
        self, event: str, own: str, other: str, causes: Callable[[str], Collection[str]]
    ) -> bool:
        """Whether `other` is the failure of another lane, or of the changeover to it."""
        here, there = ({n for n in causes(side) if n in self.events} for side in (own, other))
        here, there, item = here - there, there - here, self.items[event]
        copies = [name for name in there if self.items.get(name) == item]
        if event not in here or (copies and item in self.project.hardware):
            return False
        if any(are_twins(event, name) or self._are_alike(event, name) for name in copies):
            return True
        # A changeover fails only when it is asked for, so its failure alone does no harm.
        if self._says(_CHANGEOVER, event) or self._says(_WATCHES, event):
            return False
        if any(self._says(_UNLIKE, name) for name in (other, *there)):
            return False
        if any(self._answers(name, event) for name in there.difference(copies)):
            return False
        here, there = ({n for n in side if not self._is_software(n)} for side in (here, there))
        twins = itertools.islice(itertools.product(sorted(here), sorted(there)), _MOST_PAIRS)
        if any(are_twins(*pair) or self._are_alike(*pair) for pair in twins):
            return True
        if any(self._is_on_a_lane(self.items.get(name), item) for name in there):
            return True
        worded = (_CHANGEOVER, _OTHER_LANE) if item in self.project.components else ()
        return any(self._says(words, n) for words in worded for n in (other, *causes(other)))

    def _answers(self, name: str, event: str) -> bool:
        """Whether `name` is in other software that guards against `event`, or stands in."""
        if not self._is_software(name) or self._says(_CHANGEOVER, name):
            return False
        if self._says(_STANDS_IN, name) or self._says(_WRONG, event):
            return True
        on_demand = self.events[name].rate is None and self.events[event].rate is not None
        return not (on_demand or self._says(_WATCHES, name))

    def _are_alike(self, one: str, other: str) -> bool:
        units = [self.events[name].unit or "" for name in (one, other)]
        if parted(units[0]).stem != parted(units[1]).stem:
            return False
        # Neither is a mode of its own, if each takes all of the item's rate.
        both = [self.events[name] for name in (one, other)]
        whole = all(isinstance(each.rate, str) and each.share is None for each in both)
        if whole and both[0].component == both[1].component:
            return True
        first, second = ((self.events[name].like or name) for name in (one, other))
        return first == second or self.group_of.get(one, one) == self.group_of.get(other, other)

    def _is_on_a_lane(self, name: str | None, shared: str) -> bool:
        """Whether the structure has it in a lane of a block that has `shared` in several."""
        return any(
            name in block.items and name not in block.single_points
            for block in self.blocks
            if sum(shared in items_of(lane) for lane in block.lanes) > 1
        )

    def _is_software(self, name: str) -> bool:
        return self.items.get(name) in self.project.components

    def _says(self, words: re.Pattern[str], name: str) -> bool:
        said = (name, self.model.nodes[name].description, self.items.get(name))
        return any(words.search(" ".join(words_of(text))) for text in said if text)


def _both_ways(logic: Logic, top: str, found: list[_Credit], numbers: Numbers) -> tuple[float, ...]:
    """The top's probability as it is drawn, and with each event failing the other lanes too."""
    gates = dict(logic.gates)
    for name in dict.fromkeys(credit.gate for credit in found):
        here, lanes = [c for c in found if c.gate == name], defaultdict[str, dict[str, float]](dict)
        for credit in here:
            lanes[credit.lane][credit.event] = numbers.independent[credit.event]
        # Each lane has the same failures over again, so the likeliest lane's stand for all.
        lane = max(lanes, key=lambda lane: sum(lanes[lane].values()))
        inputs = []
        for other in gates[name].inputs:
            events = (c.event for c in here if (c.lane, c.other) == (lane, other))
            # No name in a tree holds a control character.
            inputs.append(f"{name}\0{other}")
            gates[inputs[-1]] = Gate("or", (other, *events))
        gates[name] = replace(gates[name], inputs=tuple(inputs))
    drawn, mended = (
        gate_probabilities(each, [top], numbers.independent).get(top)
        for each in (logic, replace(logic, gates=gates))
    )
    return () if drawn is None or mended is None else (drawn, mended)
