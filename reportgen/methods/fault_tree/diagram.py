"""A decision diagram as arrays, copied out of oxidd so that a level is worked in one step."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Diagram:
    """Nodes 0 and 1 are the terminals. The others follow level by level, from the top.

    A node goes to `high` if the variable of its level is true, and to `low` if not.
    """

    root: int
    high: NDArray[np.intp]
    low: NDArray[np.intp]
    layers: tuple[slice, ...]

    def __len__(self) -> int:
        return len(self.high)

    @functools.cached_property
    def shape(self) -> tuple[object, ...]:
        """It is the same for equal diagrams."""
        sizes = tuple(layer.stop for layer in self.layers)
        return self.root, self.high.tobytes(), self.low.tobytes(), sizes

    def upwards(self) -> Iterator[tuple[int, slice]]:
        yield from reversed(list(enumerate(self.layers)))

    def nodes_upwards(self) -> Iterator[tuple[int, int, int, int]]:
        """Each node with its level, high and low, after the nodes that it leads to."""
        for level, layer in self.upwards():
            highs, lows = self.high[layer].tolist(), self.low[layer].tolist()
            for node, high, low in zip(range(layer.start, layer.stop), highs, lows, strict=True):
                yield node, level, high, low

    def levels(self) -> NDArray[np.intp]:
        """The level of each node. The terminals lie below the last."""
        count = len(self.layers)
        sizes = [2, *(layer.stop - layer.start for layer in self.layers)]
        return np.repeat([count, *range(count)], sizes)

    def sums(self, on_high: Floats, on_low: Floats, terminal: int = 1) -> Floats:
        """For each node, the sum over its paths to a terminal of the product of their weights.

        With a row of weights for each level, each node gets a row of sums.
        """
        total = np.zeros((len(self), *on_high.shape[1:]))
        total[terminal] = 1.0
        for level, layer in self.upwards():
            total[layer] = (
                on_high[level] * total[self.high[layer]] + on_low[level] * total[self.low[layer]]
            )
        return total

    def reach(self, on_high: Floats, on_low: Floats) -> Floats:
        """As `sums`, over the paths from the root to each node."""
        total = np.zeros(len(self))
        total[self.root] = 1.0
        for level, layer in enumerate(self.layers):
            np.add.at(total, self.high[layer], total[layer] * on_high[level])
            np.add.at(total, self.low[layer], total[layer] * on_low[level])
        return total


def copy_diagram(function: Any, terminals: tuple[Any, Any], variables: int) -> Diagram:
    """The diagram of an oxidd function or family of sets."""
    number = {terminals[0]: 0, terminals[1]: 1}
    waiting: list[list[Any]] = [[] for _ in range(variables)]
    numbers: list[list[int]] = [[] for _ in range(variables)]
    # The root is found as if it were the child of a level above the first.
    children, found, layers, start = [function], [], [], 2
    for level in range(variables + 1):
        for child in children:
            index = number.setdefault(child, fresh := len(number))
            if index == fresh:
                below = child.node_level()
                waiting[below].append(child)
                numbers[below].append(index)
            found.append(index)
        if level < variables:
            children = [child for node in waiting[level] for child in node.cofactors()]
            layers.append(slice(start, start := start + len(waiting[level])))
    position = np.arange(len(number))
    position[[index for layer in numbers for index in layer]] = np.arange(2, len(number))
    edges = position[[0, 0, 1, 1, *found[1:]]]
    return Diagram(int(position[found[0]]), edges[::2], edges[1::2], tuple(layers))
