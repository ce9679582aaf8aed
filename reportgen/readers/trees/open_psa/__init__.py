"""Fault trees in the Open-PSA Model Exchange Format.

What stands beside the trees is left out, with a caution. Anything else that is not read is refused.
"""

import os
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from reportgen.errors import Problem
from reportgen.readers.tables.grid import joined
from reportgen.readers.trees.model import (
    EventNode,
    Formula,
    GroupNode,
    HouseNode,
    Spread,
    TreeModel,
)
from reportgen.readers.trees.open_psa.elements import Element, read_elements
from reportgen.readers.trees.open_psa.expressions import DEVIATE_TAGS, TIME_TAGS, Evaluator
from reportgen.readers.trees.open_psa.formulas import GateReader
from reportgen.readers.trees.open_psa.names import Definition, Names, is_private

# In hours, where nothing states one: a year, as in other Open-PSA tools.
MISSION_TIME = 8760.0

_EVENTS = ("define-gate", "define-basic-event", "define-house-event")
_CONTAINERS = ("define-fault-tree", "define-component")
_MOST_FILES = 200
# XFTA writes the second.
_ROOTS = ("opsa-mef", "open-psa")
_SEQUENCES = "Only the fault trees are solved, so no sequence has a frequency here."
# What each part is called, and what follows from leaving it out.
_LEFT_OUT = {
    "define-event-tree": ("event tree", _SEQUENCES),
    "define-initiating-event": ("initiating event", _SEQUENCES),
    "define-initiating-event-group": ("group of initiating events", _SEQUENCES),
    "define-consequence": ("consequence", _SEQUENCES),
    "define-consequence-group": ("group of consequences", _SEQUENCES),
    "define-rule": ("rule", _SEQUENCES),
    "define-alignment": (
        "alignment",
        "The trees are solved for one phase, with each house event as it is defined.",
    ),
    "define-substitution": (
        "substitution",
        "The probabilities and cut sets are those before any substitution, and may differ after.",
    ),
    **dict.fromkeys(
        ("define-extern-library", "define-extern-function"),
        ("external definition", "No probability here rests on external code."),
    ),
}


def read_open_psa(
    paths: Sequence[Path], model: TreeModel, on_include: Callable[[Path], None]
) -> None:
    """Adds the files to `model`. `on_include` is told of each further file before it is read."""
    reader = _Reader(model, on_include)
    for path in paths:
        reader.read_file(path, path.resolve().parent)
    reader.finish()


class _Reader:
    def __init__(self, model: TreeModel, on_include: Callable[[Path], None]) -> None:
        self.model, self.on_include = model, on_include
        self.files: set[Path] = set()
        self.names, self.parameters = Names(), Names()
        self.evaluator = Evaluator(self.parameters)
        # For each member of a group: the group's name, and the probability that its members share.
        self.distributions: dict[Element, tuple[str, Element]] = {}
        self.left_out: dict[str, list[Element]] = defaultdict(list)

    def read_file(self, path: Path, folder: Path, included: bool = False) -> None:
        if path.resolve() in self.files:
            return
        self.files.add(path.resolve())
        root = read_elements(path)
        if included and root.tag not in _ROOTS:
            # XInclude puts the file's root, such as <model-data>, in its own place.
            self._collect(root, "", False)
            return
        if root.tag not in _ROOTS:
            raise root.refusal(f"is not Open-PSA, which starts with <opsa-mef>, not <{root.tag}>.")
        for element in root.content():
            if element.tag == "include":
                self.read_file(self._included(element, path, folder), folder, included=True)
            else:
                self._collect(element, "", False)

    def finish(self) -> None:
        # Each <define-fault-tree> has its own top events, even if another tree uses them.
        used_in: dict[str, set[str]] = defaultdict(set)
        for name, definition in self.names.definitions.items():
            if definition.element.tag == "define-gate":
                gate = GateReader(definition, self.names, self.model)
                self.model.add(name, gate.read())
                used_in[definition.scope.partition(".")[0]].update(gate.inputs)
            else:
                self.model.add(name, self._event(definition))
        for name, node in self.model.gates.items():
            found = self.names.definitions.get(name)
            if found and name not in used_in[found.scope.partition(".")[0]]:
                self.model.nodes[name] = replace(node, is_top=True)
        self.model.cautions += [
            *self.names.ambiguities.values(),
            *self.parameters.ambiguities.values(),
            *(_left_out(elements, effect) for effect, elements in self.left_out.items()),
        ]

    def _included(self, element: Element, parent: Path, folder: Path) -> Path:
        written = element.attribute("file" if "file" in element.attributes else "href")
        pointer = element.attributes.get("xpointer", "").replace(" ", "")
        if (
            pointer not in ("", *(f"xpointer(/{root}/*)" for root in _ROOTS))
            or element.attributes.get("parse") == "text"
        ):
            raise element.refusal("only a whole model file can be included: xpointer(/opsa-mef/*).")
        relative = written.replace("\\", "/")
        path = Path(os.path.normpath(parent.parent / relative))
        try:
            inside = path.resolve().is_relative_to(folder)
            exists = inside and path.is_file()
        except (OSError, RuntimeError):
            raise element.refusal(f'the include "{written}" cannot be read.') from None
        if ":" in relative or relative.startswith("/") or not inside:
            message = f'the include "{written}" must be a relative path within the model\'s folder.'
            raise element.refusal(message)
        if not exists:
            raise element.refusal(f'there is no file "{written}" to include.')
        if len(self.files) >= _MOST_FILES:
            raise element.refusal(f"the model passes the limit of {_MOST_FILES} files.")
        self.on_include(path)
        return path

    def _collect(self, element: Element, scope: str, private: bool) -> None:
        if element.tag in _EVENTS:
            self.names.define(element, scope, private)
        elif element.tag == "define-parameter":
            self.parameters.define(element, scope, private)
        elif element.tag == "define-CCF-group":
            members, distribution, _ = _group_parts(element)
            self.names.define(element, scope, private)
            for member in members:
                self.names.define(member, scope, is_private(element, private))
                self.distributions[member] = scope + element.attribute("name"), distribution
        elif element.tag in (*_CONTAINERS, "model-data"):
            if element.tag in _CONTAINERS:
                scope += f"{element.attribute('name')}."
            for child in element.content():
                self._collect(child, scope, is_private(element, private))
        elif element.tag in _LEFT_OUT:
            self.left_out[_LEFT_OUT[element.tag][1]].append(element)
        else:
            raise element.unsupported()

    def _event(self, definition: Definition) -> EventNode | HouseNode | GroupNode:
        element, name = definition.element, definition.name
        place, label = element.place, element.label()
        if element.tag == "define-CCF-group":
            members, _, factor = _group_parts(element)
            what = f'the beta factor of "{name}"'
            beta, spread = self._share(what, factor, definition.scope, what)
            return GroupNode(
                place=place,
                description=label,
                members=tuple(self.names.resolve(each, definition.scope) for each in members),
                beta=beta,
                spread=spread,
            )
        owner, value = self.distributions.get(element, (name, None))
        if element.content():
            owner, value = name, element.only_child()
        if element.tag == "define-house-event":
            if value and value.tag != "constant":
                raise value.unsupported()
            return HouseNode(place=place, description=label, state=bool(value and value.truth()))
        what = f'the probability of "{name}"'
        chance, spread = self._share(what, value, definition.scope, owner) if value else (None,) * 2
        return EventNode(
            place=place,
            description=label,
            probability=chance,
            spread=spread,
            undeveloped=element.property_named("flavor") == "undeveloped",
        )

    def _share(
        self, what: str, expression: Element, scope: str, owner: str
    ) -> tuple[float | Formula, Spread | None]:
        """A number, or a formula if it depends on the mission time; and its distribution."""
        tags = self.evaluator.tags_under(expression, scope)
        kinds = tuple(kind for tag, kind in DEVIATE_TAGS.items() if tag in tags)
        spread = Spread(kinds, partial(self.evaluator.draws, owner, expression, scope))
        timed = not tags.isdisjoint(TIME_TAGS)
        formula = partial(self.evaluator.share, what, expression, scope)
        return formula if timed else formula(MISSION_TIME), spread if kinds else None


def _left_out(elements: list[Element], effect: str) -> Problem:
    elements = sorted(elements, key=lambda each: list(_LEFT_OUT).index(each.tag))
    named = [f'the {_LEFT_OUT[e.tag][0]} "{e.attributes.get("name", "")}"' for e in elements]
    named = [each.removesuffix(' ""') for each in named]
    if len(named) > 4:
        named[3:] = [f"{len(named) - 3:,} more such parts"]
    subject = joined(named)
    verb = "are" if len(named) > 1 else "is"
    return Problem(elements[0].place, f"T{subject[1:]} {verb} left out. {effect}")


def _group_parts(group: Element) -> tuple[list[Element], Element, Element]:
    """The members, and the expressions for their probability and for the beta factor."""
    if (model := group.attribute("model")) != "beta-factor":
        raise group.refusal(f'the common cause model "{model}" is not supported, only beta-factor.')
    parts = [part.only_child() if part.tag == "factors" else part for part in group.content()]
    if [part.tag for part in parts] != ["members", "distribution", "factor"]:
        raise group.refusal("<define-CCF-group> needs <members>, <distribution> and one <factor>.")
    return parts[0].children, parts[1].only_child(), parts[2].only_child()
