"""A reliability block diagram, and what can be read from it without solving it."""

import functools
from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class CommonCause:
    """One cause that fails these items together. Each lane lists the items that only it has.

    It comes at `beta` times the rate of the lane that fails least, as in a fault tree's groups.
    """

    name: str
    beta: float
    lanes: tuple[tuple[str, ...], ...]
    stated: bool = True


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
    def single_points(self) -> frozenset[str]:
        """The items that fail it alone."""
        each = ([lane] if isinstance(lane, str) else lane.single_points for lane in self.lanes)
        lost = Counter(name for names in each for name in names)
        return frozenset(name for name in lost if len(self.lanes) - lost[name] < self.needed)

    @property
    def is_series(self) -> bool:
        return len(self.single_points) == len(self.items)

    def own_items(self) -> tuple[tuple[str, ...], ...]:
        """For each lane, the items that no other lane of this block has."""
        lanes = Counter(name for lane in self.lanes for name in items_of(lane))
        return tuple(tuple(n for n in items_of(lane) if lanes[n] == 1) for lane in self.lanes)

    def of_only(self, names: Container[str]) -> "Block | None":
        """Without the other items, and with no credit for a lane that is made of them."""
        lanes = [
            kept
            for lane in self.lanes
            if (kept := lane.of_only(names) if isinstance(lane, Block) else lane * (lane in names))
        ]
        causes = []
        for cause in self.common_causes:
            own = (tuple(name for name in lane if name in names) for lane in cause.lanes)
            if len(left := tuple(filter(None, own))) > 1:
                causes.append(replace(cause, lanes=left))
        if not lanes:
            return None
        return Block(min(self.needed, len(lanes)), tuple(lanes), self.name, tuple(causes))


def items_of(lane: Block | str) -> tuple[str, ...]:
    return (lane,) if isinstance(lane, str) else lane.items
