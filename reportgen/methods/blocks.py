"""A reliability block diagram, and what can be read from it without solving it."""

import functools
import itertools
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class CommonCause:
    """One cause that fails these items together. No lane lists an item that all of them have.

    It comes at `beta` times the rate of the lane that fails least, as in a fault tree's groups.
    The `bystanders` that fail least are passed over, since the block is lost without them.
    """

    name: str
    beta: float
    lanes: tuple[tuple[str, ...], ...]
    stated: bool = True
    bystanders: int = 0

    @property
    def members(self) -> frozenset[frozenset[str]]:
        return frozenset(map(frozenset, self.lanes))


@dataclass(frozen=True)
class Block:
    """It works while `needed` of its lanes do. A name is one item, however often it stands."""

    needed: int
    lanes: "tuple[Block | str, ...]"
    name: str | None = None
    common_causes: tuple[CommonCause, ...] = ()

    @classmethod
    def series(cls, *lanes: "Block | str") -> "Block":
        return cls(len(lanes), lanes)

    @property
    def is_redundant(self) -> bool:
        return self.needed < len(self.lanes)

    @functools.cached_property
    def items(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for lane in self.lanes for name in items_of(lane)))

    def blocks(self) -> Iterator["Block"]:
        """All within it, and then itself."""
        for lane in self.lanes:
            yield from () if isinstance(lane, str) else lane.blocks()
        yield self

    @functools.cached_property
    def causes(self) -> tuple[CommonCause, ...]:
        """All within it, each under a name of its own. Lanes that stand twice have one cause."""
        found: dict[frozenset[frozenset[str]], CommonCause] = {}
        for cause in (cause for block in self.blocks() for cause in block._own_causes()):
            earlier = found.get(cause.members, cause)
            found[cause.members] = max(earlier, cause, key=lambda each: (each.beta, each.stated))
        named: dict[str, CommonCause] = {}
        for cause in found.values():
            names = (f"{cause.name} ({n})" if n > 1 else cause.name for n in itertools.count(1))
            name = next(name for name in names if name not in named)
            named[name] = replace(cause, name=name)
        return tuple(named.values())

    def _own_causes(self) -> Iterator[CommonCause]:
        fatal = len(self.lanes) - self.needed + 1
        return (replace(c, bystanders=max(0, len(c.lanes) - fatal)) for c in self.common_causes)

    @functools.cached_property
    def single_points(self) -> frozenset[str]:
        """The items that fail it alone."""
        each = ([lane] if isinstance(lane, str) else lane.single_points for lane in self.lanes)
        lost = Counter(name for names in each for name in names)
        return frozenset(name for name in lost if len(self.lanes) - lost[name] < self.needed)

    @property
    def is_series(self) -> bool:
        return len(self.single_points) == len(self.items)

    def fails_with(self, names: Container[str]) -> bool:
        """Whether it fails whenever the structure of these items alone does."""
        if self.single_points.issuperset(name for name in self.items if name in names):
            return True
        lanes = [lane for lane in self.lanes if any(name in names for name in items_of(lane))]
        # Beside other lanes, only a series is sure to be lost.
        return (len(lanes) == len(self.lanes) or not self.is_redundant) and all(
            isinstance(lane, str) or lane.fails_with(names) for lane in lanes
        )

    def own_items(self) -> tuple[tuple[str, ...], ...]:
        """For each lane, its items apart from those that every lane has."""
        everywhere = {name for name, count in self._lanes_with.items() if count == len(self.lanes)}
        return tuple(tuple(n for n in items_of(lane) if n not in everywhere) for lane in self.lanes)

    @functools.cached_property
    def _lanes_with(self) -> Counter[str]:
        return Counter(name for lane in self.lanes for name in items_of(lane))

    @property
    def shared_items(self) -> tuple[str, ...]:
        """The items on more than one of its lanes, if it has lanes to spare."""
        return tuple(n for n in self.items if self.is_redundant and self._lanes_with[n] > 1)

    def with_copies(self, names: Container[str]) -> "tuple[Block, dict[str, str]]":
        """As if each lane had a copy of its own of these items; and the item behind each name."""
        behind: dict[str, str] = {}

        def copied(lane: Block | str, marks: dict[str, str]) -> Block | str:
            if isinstance(lane, str):
                behind[name := lane + marks.get(lane, "")] = lane
                return name
            shared = [name for name in lane.shared_items if name in names]
            lanes = tuple(
                copied(each, marks | {n: f"{marks.get(n, '')}\0{index}" for n in shared})
                for index, each in enumerate(lane.lanes)
            )
            copies = defaultdict(list)
            for name in Block.series(*lanes).items:
                copies[behind[name]].append(name)
            causes = (
                replace(c, lanes=tuple(tuple(k for n in own for k in copies[n]) for own in c.lanes))
                for c in lane.common_causes
            )
            return Block(lane.needed, lanes, lane.name, tuple(causes))

        block = copied(self, {})
        assert isinstance(block, Block)
        return block, behind

    def of_only(self, names: Container[str]) -> "Block | None":
        """Without the other items, and with no credit for a lane that is made of them."""
        lanes, sharing = [], list[str]()
        for lane, own in zip(self.lanes, self.own_items(), strict=True):
            kept = lane.of_only(names) if isinstance(lane, Block) else lane * (lane in names)
            if kept and self.is_redundant and own and not any(name in names for name in own):
                # What is left of it is what it shares, which would pass for a spare.
                sharing += items_of(kept)
            elif kept:
                lanes.append(kept)
        causes = []
        # In a series, a common cause would only take failures away.
        for cause in self.common_causes if self.needed < len(lanes) else ():
            members = (tuple(name for name in lane if name in names) for lane in cause.lanes)
            if len(left := distinct(members)) > 1:
                causes.append(replace(cause, lanes=left))
        block = Block(min(self.needed, len(lanes)), tuple(lanes), self.name, tuple(causes))
        if rest := [name for name in dict.fromkeys(sharing) if name not in block.items]:
            return Block.series(*[block] * bool(lanes), *rest)
        return block if lanes else None


def distinct(lanes: Iterable[tuple[str, ...]]) -> tuple[tuple[str, ...], ...]:
    """Without the empty lanes, and with lanes of the same items taken once."""
    return tuple({frozenset(lane): lane for lane in lanes if lane}.values())


def items_of(lane: Block | str) -> tuple[str, ...]:
    return (lane,) if isinstance(lane, str) else lane.items
