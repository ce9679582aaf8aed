"""Static fault trees in Galileo's text format. What makes a tree dynamic is refused by name."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from reportgen.errors import InputError, Problem, refusal
from reportgen.methods.fault_tree.logic import Gate
from reportgen.readers.tables.grid import refuse_any
from reportgen.readers.text import read_text
from reportgen.readers.trees.model import EventNode, GateNode, TreeModel

_TOKEN = re.compile(
    r'(?P<blank>\s+|//[^\n]*|#[^\n]*|/\*.*?\*/)|"(?P<quoted>[^"\n]*)"|[;=]|(?:(?!/[/*])[^\s;="])+',
    re.DOTALL,
)
_VOTE = re.compile(r"(\d{1,6})of(\d{1,6})|vot(\d{1,6})")
_DYNAMIC_GATES = {
    "pand": "a priority AND",
    "por": "a priority OR",
    "sand": "a simultaneous AND",
    "spare": "a spare",
    "csp": "a cold spare",
    "wsp": "a warm spare",
    "hsp": "a hot spare",
    "seq": "a sequence enforcer",
    "mutex": "a mutual exclusion",
    "fdep": "a functional dependency",
    "pdep": "a probabilistic dependency",
    "rdep": "a rate dependency",
}
# The value at which each attribute changes nothing.
_NEUTRAL = {"cov": 1, "res": 0, "repl": 1, "repair": 0, "phases": 1}
_PER_HOUR = "The rates in Galileo files are taken to be per hour."


class _Word(NamedTuple):
    text: str
    place: str
    is_quoted: bool

    @property
    def keyword(self) -> str:
        return "" if self.is_quoted else self.text.lower()


@dataclass(frozen=True)
class _Exponential:
    rate: float

    def __call__(self, hours: float) -> float:
        return -math.expm1(-self.rate * hours) + 0.0


def read_galileo(path: Path, model: TreeModel) -> None:
    statements = list(_statements(path))
    top = _top(path, [each for each in statements if each[0].keyword == "toplevel"])
    definitions = [each for each in statements if each[0].keyword != "toplevel"]
    problems: dict[str, Problem] = {}
    for name, *rest in sorted(definitions, key=lambda each: each[0].text != top.text):
        try:
            model.add(name.text, _node(name, rest, name.text == top.text))
        except InputError as error:
            problems.setdefault(error.problems[0].message, error.problems[0])
    refuse_any([*problems.values()])
    if top.text not in model.gates:
        raise refusal(top.place, f'the toplevel "{top.text}" is not a gate of this file.')
    nodes = (model.nodes[name.text] for name, *_ in definitions)
    timed = any(isinstance(node, EventNode) and callable(node.probability) for node in nodes)
    if timed and _PER_HOUR not in model.notes:
        model.notes.append(_PER_HOUR)


def _statements(path: Path) -> Iterator[list[_Word]]:
    text, words, line, place = read_text(path), list[_Word](), 1, 0
    while place < len(text):
        if not (found := _TOKEN.match(text, place)):
            raise refusal(f"{path}:{line}", "a quotation mark or a comment is not closed.")
        if found[0] == ";":
            yield from filter(None, [words])
            words = []
        elif not found["blank"]:
            quoted = found["quoted"]
            word = _Word(found[0] if quoted is None else quoted, f"{path}:{line}", bool(quoted))
            if not (word.text.strip() and word.text.isprintable()):
                raise refusal(word.place, "a name is empty or has a character that cannot print.")
            words.append(word)
        line, place = line + found[0].count("\n"), found.end()
    if words:
        raise refusal(words[-1].place, 'the last statement has no ";" at its end.')


def _top(path: Path, statements: list[list[_Word]]) -> _Word:
    if not statements:
        raise refusal(path, 'names no top event. A Galileo file starts with: toplevel "name";')
    if len(statements) > 1:
        raise refusal(statements[1][0].place, "a file can have only one toplevel.")
    if len(statements[0]) != 2:
        raise refusal(statements[0][0].place, 'toplevel takes one name, and then ";".')
    return statements[0][1]


def _node(name: _Word, rest: list[_Word], is_top: bool) -> GateNode | EventNode:
    if name.keyword == "param":
        raise refusal(name.place, '"param" is not supported. Write the number in its place.')
    kind = rest[0].keyword if rest else ""
    # Some tools add to the word, as in pand-excl and pdep=0.2.
    if meaning := _DYNAMIC_GATES.get(re.split("[^a-z]", kind)[0]):
        raise refusal(
            rest[0].place,
            f'"{name.text}" is {meaning} gate ({rest[0].text}), which is dynamic. Only static '
            "trees are solved: and, or, and voting gates such as 2of3.",
        )
    if not rest or (len(rest) > 1 and rest[1].keyword == "="):
        return _event(name, rest)
    inputs = rest[1:]
    for before, word in zip(rest, inputs, strict=False):
        if word.keyword in ("=", "and", "or") or _VOTE.fullmatch(word.keyword):
            raise refusal(before.place, f'a ";" is missing after the inputs of "{name.text}".')
    gate = _gate(name.text, rest[0], tuple(word.text for word in inputs))
    places = tuple(word.place for word in inputs)
    return GateNode(place=name.place, gate=gate, input_places=places, is_top=is_top)


def _gate(name: str, kind: _Word, inputs: tuple[str, ...]) -> Gate:
    vote = _VOTE.fullmatch(kind.keyword)
    if not (vote or kind.keyword in ("and", "or")):
        message = f'"{kind.text}" is not a gate that is supported: and, or, or one such as 2of3.'
        raise refusal(kind.place, message)
    if not inputs:
        raise refusal(kind.place, f'the gate "{name}" has no input.')
    if not vote:
        return Gate("and" if kind.keyword == "and" else "or", inputs)
    least = int(vote[1] or vote[3])
    if int(vote[2] or len(inputs)) != len(inputs) or not 1 <= least <= len(inputs):
        raise refusal(kind.place, f'{kind.text} does not fit the {len(inputs)} inputs of "{name}".')
    return Gate("at-least", inputs, least)


def _event(name: _Word, words: list[_Word]) -> EventNode:
    values: dict[str, float] = {}
    for start in range(0, len(words), 3):
        key, *rest = words[start : start + 3]
        if len(rest) < 2 or rest[0].keyword != "=":
            message = f'a ";" or a value such as lambda=1e-6 is expected at "{key.text}".'
            raise refusal(key.place, message)
        if key.keyword in values:
            raise refusal(key.place, f'"{name.text}" has "{key.text}" twice.')
        values[key.keyword] = _attribute(key, rest[1])
    if "prob" in values and values.get("lambda"):
        raise refusal(name.place, f'"{name.text}" has both "lambda" and "prob". Give one.')
    formula = _Exponential(values["lambda"]) if "lambda" in values else None
    return EventNode(place=name.place, probability=values.get("prob", formula))


def _attribute(key: _Word, written: _Word) -> float:
    try:
        value = float(written.text)
    except ValueError:
        value = math.nan
    # Dormancy acts only under a spare gate, and those are refused.
    if key.keyword not in ("lambda", "prob", "dorm"):
        if value == _NEUTRAL.get(key.keyword):
            return value
        message = f'the attribute "{key.text}" is not supported. An event has "lambda" or "prob".'
        raise refusal(key.place, message)
    is_share = key.keyword == "prob"
    if not (math.isfinite(value) and 0 <= value <= (1 if is_share else math.inf)):
        wanted = "from 0 to 1" if is_share else "of 0 or more"
        comma = " Write the decimal mark as a point." if "," in written.text else ""
        message = f'"{key.text}" needs a number {wanted}, not "{written.text}".{comma}'
        raise refusal(written.place, message)
    return value + 0.0
