"""What names say: which item an event is the failure of, and on which lane."""

import re
from collections import defaultdict
from typing import NamedTuple

from reportgen.project.schema import Project
from reportgen.readers.trees.model import TreeModel

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\d_]+")
_LANE = re.compile(
    r"[a-d]|\d+|left|right|cent(re|er)|port|starboard|primary|secondary|first|second|third"
    r"|active|standby|backup|spare|master|slave"
)
_FILLER = re.compile(
    r"fail(s|ed|ures?)?|faults?|lost|loss|dead|down|stops?|crash(es)?|of|on|in|the|lane|channel"
    r"|unit|hardware|hw|software|sw"
)


class Name(NamedTuple):
    """ "computer-a-fails" has the stem ("computer",) and the lane ("a",)."""

    stem: tuple[str, ...]
    lane: tuple[str, ...]


def words_of(text: str) -> list[str]:
    return [word.casefold() for word in _WORD.findall(text)]


def parted(name: str) -> Name:
    words = [word for word in words_of(name) if not _FILLER.fullmatch(word)]
    stem = (word.removesuffix("s") for word in words if not _LANE.fullmatch(word))
    return Name(tuple(stem), tuple(filter(_LANE.fullmatch, words)))


def are_twins(one: str, other: str) -> bool:
    """Whether two names differ only in their lane. "e1" and "e2" are merely numbered."""
    first, second = parted(one), parted(other)
    stem = "".join(first.stem)
    telling = len(stem) > 2 and stem not in ("event", "basicevent", "cause", "error", "gate")
    if not stem:
        telling = all({"lane", "channel"} & {*words_of(name)} for name in (one, other))
    return telling and first.stem == second.stem and first.lane != second.lane


def items_of_events(project: Project, model: TreeModel) -> dict[str, str]:
    """By `component`, or else by a name that fits just one item.

    "computer-a" fits the hardware "flight-computer", whose name it ends. Software needs all of its
    name, since "display-monitor" is seldom what an event means by "monitor".
    """
    whole, ending = defaultdict(list), defaultdict(list)
    for item in project.items:
        stem, lane = parted(item)
        whole[stem].append((item, lane))
        for start in range(1, len(stem)) if item in project.hardware else ():
            ending[stem[start:]].append((item, lane))
    found = {}
    for name, event in model.events.items() if project.items else ():
        stem, lane = parted(name)
        fits = (whole.get(stem) or ending.get(stem) or []) if stem else []
        own = [item for item, its in fits if its == lane] or [item for item, its in fits if not its]
        if event.component or len(own) == 1:
            found[name] = event.component or own[0]
    return found
