"""What the block diagram shows of each block and item, and on which sheet."""

import functools
import textwrap
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from reportgen.methods.block_sheets import BlockSheets, Role, lay_out
from reportgen.methods.blocks import Block, distinct

Kind = Literal["software", "hardware", "all"]

# A box's line surely holds so many letters, and a name takes at most so many lines.
_LETTERS, _MOST_LINES = 19, 6


@dataclass(frozen=True)
class Beta:
    kind: Kind
    beta: float


@dataclass(frozen=True)
class Redundancy:
    """A block with lanes to spare. `independent` is what its lanes have with no common cause."""

    name: str | None
    needed: int
    lanes: int
    items: tuple[str, ...]
    shared_items: tuple[str, ...]
    common_causes: dict[str, Beta]
    independent: Kind | None


@dataclass(frozen=True)
class Diagram:
    """`places` counts how often each item stands in it, and `hardware` the hardware's units."""

    layout: BlockSheets
    redundancies: dict[Block, Redundancy]
    places: dict[str, int]
    hardware: dict[str, int]

    def label(self, block: Block) -> str | None:
        return f"B{self.layout.numbers[block]}" if block in self.layout.numbers else None


def plan_diagram(top: Block, hardware: dict[str, int]) -> Diagram:
    causes = {cause.members: cause for cause in top.causes if cause.beta}

    def kind_of(lanes: Iterable[Iterable[str]]) -> Kind:
        kinds: set[Kind] = {"hardware" if n in hardware else "software" for s in lanes for n in s}
        return kinds.pop() if len(kinds) == 1 else "all"

    def redundancy(block: Block) -> Redundancy:
        own = [causes[each.members] for each in block.common_causes if each.members in causes]
        covered = {name for cause in own for lane in cause.lanes for name in lane}
        left = distinct(tuple(n for n in lane if n not in covered) for lane in block.own_items())
        return Redundancy(
            block.name,
            block.needed,
            len(block.lanes),
            block.items,
            block.shared_items,
            {cause.name: Beta(kind_of(cause.lanes), cause.beta) for cause in own},
            None if len(left) < 2 else kind_of(left) if own else "all",
        )

    redundancies = {block: redundancy(block) for block in top.blocks() if block.is_redundant}
    places = Counter(n for block in top.blocks() for n in block.lanes if isinstance(n, str))

    @functools.cache
    def lines(role: Role, subject: Block | str) -> int:
        if isinstance(subject, str):
            return _lines_of(subject) + 2 + (places[subject] > 1)
        if role == "further":
            return 3
        if role == "transfer":
            return _lines_of(subject.name) + 3
        spared = redundancies.get(subject)
        factors = len(spared.common_causes) + bool(spared.independent) if spared else 0
        return min(2, _lines_of(subject.name)) + 1 + factors

    layout = lay_out(top, lines)
    in_order = {block: redundancies[block] for block in layout.numbers if block.is_redundant}
    return Diagram(layout, in_order, dict(places), hardware)


def _lines_of(name: str | None) -> int:
    # Capitals and the letters of other scripts are wider.
    spelt = "".join(c if c.isascii() and not c.isupper() else "xx" for c in (name or "")[:200])
    return min(_MOST_LINES, len(textwrap.wrap(spelt, _LETTERS)))
