"""Lays out a block diagram, and cuts it into parts that fit a page.

Lengths are in points as printed, and y runs down the page.
"""

import bisect
import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from reportgen.methods.blocks import Block

WIDTH, TALLEST = 468.0, 540.0
BOX_WIDTH, LINE, PADDING = 78.0, 8.6, 3.0
# Above each part, and on either side of it.
TITLE, TERMINAL = 20.0, 10.0
_GAP, _ROW_GAP, _LANE_GAP, _RAIL, _MARGIN, _VOTER, _BUS = 10.0, 16.0, 6.0, 7.0, 5.0, 32.0, 7.0
# A block is drawn within another only where so much width is left, and so many levels down.
_NARROWEST, _DEEPEST = 2.8 * BOX_WIDTH, 8
# More lanes than this stand in several columns.
_IN_A_COLUMN = 6

# "further" stands for the lanes of a block that go on in another part.
Role = Literal["item", "transfer", "further", "frame", "voter"]
Wire = tuple[tuple[float, float], ...]


class Box(NamedTuple):
    """From its top left corner. `first` counts the block's lanes that earlier parts have shown."""

    role: Role
    subject: Block | str
    width: float
    height: float
    first: int = 0
    lines: int = 1
    x: float = 0.0
    y: float = 0.0


@dataclass(frozen=True)
class Shape:
    """The flow comes in on the left at the height `entry`, and leaves on the right at `exit`."""

    width: float
    height: float
    entry: float
    exit: float
    boxes: tuple[Box, ...]
    wires: tuple[Wire, ...] = ()


@dataclass(frozen=True)
class Part:
    """A block from its lane `first` on, with its top left corner on the sheet."""

    block: Block
    first: int
    shape: Shape
    x: float
    y: float


@dataclass(frozen=True)
class BlockSheets:
    """`numbers` names the blocks. `sheet_of` has the sheet of each part, by block and first lane,
    and `sources` the sheets that lead to it."""

    sheets: list[list[Part]]
    numbers: dict[Block, int]
    sheet_of: dict[tuple[Block, int], int]
    sources: dict[tuple[Block, int], list[int]]


def lanes_drawn(block: Block) -> list[Block | str]:
    """A series without a name is drawn as part of the series that it stands in."""
    lanes: list[Block | str] = []
    for lane in block.lanes:
        plain = isinstance(lane, Block) and not _is_framed(lane)
        inner = lanes_drawn(lane) if plain and isinstance(lane, Block) else [lane]
        lanes += inner if len(inner) == 1 or not block.is_redundant else [lane]
    return lanes


def _is_framed(block: Block) -> bool:
    return block.is_redundant or block.name is not None


def lay_out(top: Block, lines: Callable[[Role, Block | str], int]) -> BlockSheets:
    """`lines` gives the lines of text in a box, or at the head of a frame."""
    found = BlockSheets([[]], {}, {}, {})
    for block in filter(_is_framed, _from_the_top(top)):
        found.numbers.setdefault(block, len(found.numbers) + 1)
    layout, starts, y = _Layout(lines), [(top, 0)], 0.0
    while starts:
        block, first = starts.pop()
        shape = layout.part(block, first)
        if y and y + TITLE + shape.height > TALLEST:
            found.sheets.append([])
            y = 0.0
        y += TITLE if found.sheet_of else 1.0
        found.sheets[-1].append(Part(block, first, shape, (WIDTH - shape.width) / 2, y))
        found.sheet_of[block, first], y = len(found.sheets), y + shape.height + _GAP
        fresh = []
        for box in shape.boxes:
            if box.role in ("transfer", "further") and isinstance(box.subject, Block):
                start = box.subject, box.first
                fresh += [] if start in found.sources else [start]
                found.sources.setdefault(start, []).append(len(found.sheets))
                if box.subject != top:
                    found.numbers.setdefault(box.subject, len(found.numbers) + 1)
        starts += reversed(fresh)
    return found


def _from_the_top(block: Block) -> list[Block]:
    inner = (_from_the_top(lane) for lane in block.lanes if isinstance(lane, Block))
    return [block, *itertools.chain.from_iterable(inner)]


@dataclass
class _Board:
    """Takes shapes, each at its own place."""

    boxes: list[Box] = field(default_factory=list)
    wires: list[Wire] = field(default_factory=list)

    def put(self, shape: Shape, x: float, y: float) -> None:
        self.boxes += [box._replace(x=box.x + x, y=box.y + y) for box in shape.boxes]
        self.wires += [tuple((a + x, b + y) for a, b in wire) for wire in shape.wires]

    def join(self, *points: tuple[float, float]) -> None:
        self.wires.append(points)

    def shape(self, width: float, height: float, entry: float, exit: float) -> Shape:
        return Shape(width, height, entry, exit, tuple(self.boxes), tuple(self.wires))


@dataclass(frozen=True)
class _Layout:
    lines: Callable[[Role, Block | str], int]

    def part(self, block: Block, first: int) -> Shape:
        """As many of its lanes as fit a sheet, each opened as far as it fits."""
        width, tallest = WIDTH - 2 * TERMINAL, TALLEST - TITLE
        further = self._box("further", block, 0)
        # Any one lane must fit, with the frame and the box that leads on.
        room = tallest - self._head(block) - further.height - 3 * _ROW_GAP
        lanes, shapes = lanes_drawn(block)[first:], list[Shape]()

        def with_lanes(count: int) -> Shape:
            for lane in lanes[len(shapes) : count]:
                depths = range(min(_DEEPEST, _levels(lane)), 0, -1)
                opened = (self._lane(lane, _within(block, width), d) for d in depths)
                fitting = (shape for shape in opened if shape.height <= room)
                shapes.append(next(fitting, None) or self._lane(lane, 0, 0))
            rest = [self._box("further", block, first + count)] if count < len(lanes) else []
            return self._joined(block, [*shapes[:count], *rest], width, first)

        # No sheet holds more boxes than this.
        counts = range(1, min(len(lanes), 100) + 1)
        if (shape := with_lanes(counts[-1])).height <= tallest:
            return shape
        return with_lanes(
            max(1, bisect.bisect(counts, tallest, key=lambda n: with_lanes(n).height))
        )

    def _box(self, role: Role, subject: Block | str, first: int = 0) -> Shape:
        height = (lines := self.lines(role, subject)) * LINE + 2 * PADDING
        box = Box(role, subject, BOX_WIDTH, height, first, lines)
        return Shape(BOX_WIDTH, height, height / 2, height / 2, (box,))

    def _head(self, block: Block) -> float:
        return self.lines("frame", block) * LINE + 2 * PADDING

    def _lane(self, lane: Block | str, width: float, depth: int) -> Shape:
        if isinstance(lane, str):
            return self._box("item", lane)
        if not depth or (_is_framed(lane) and width < _NARROWEST):
            return self._box("transfer", lane)
        inner = [self._lane(each, _within(lane, width), depth - 1) for each in lanes_drawn(lane)]
        return self._joined(lane, inner, width)

    def _joined(self, block: Block, shapes: list[Shape], width: float, first: int = 0) -> Shape:
        if not block.is_redundant:
            inner = _series(shapes, width - 2 * _MARGIN * _is_framed(block))
        else:
            inner = _parallel(shapes, _within(block, width) + 2 * _RAIL)
            if block.needed > 1 and not first:
                voter = Box("voter", block, _VOTER - 4, 13, x=inner.width + 4, y=inner.exit - 6.5)
                stem = (inner.width, inner.exit), (voter.x, inner.exit)
                inner = Shape(
                    inner.width + _VOTER,
                    max(inner.height, voter.y + voter.height),
                    inner.entry,
                    inner.exit,
                    (*inner.boxes, voter),
                    (*inner.wires, stem),
                )
        return self._framed(block, inner, first) if _is_framed(block) else inner

    def _framed(self, block: Block, inner: Shape, first: int) -> Shape:
        board, head = _Board(), self._head(block)
        width, height = inner.width + 2 * _MARGIN, head + inner.height + _MARGIN
        entry, exit = head + inner.entry, head + inner.exit
        board.boxes.append(Box("frame", block, width, height, first, self.lines("frame", block)))
        board.put(inner, _MARGIN, head)
        board.join((0, entry), (_MARGIN, entry))
        board.join((width - _MARGIN, exit), (width, exit))
        return board.shape(width, height, entry, exit)


def _levels(lane: Block | str) -> int:
    return 0 if isinstance(lane, str) else 1 + max(map(_levels, lane.lanes))


def _within(block: Block, width: float) -> float:
    """The width that is left for one of its lanes."""
    width -= 2 * _MARGIN * _is_framed(block)
    return width - 2 * _RAIL - _VOTER * (block.is_redundant and block.needed > 1)


def _series(shapes: Sequence[Shape], width: float) -> Shape:
    """In rows, each of which leads back to the start of the next."""
    rows = [list(shapes)]
    if _length(shapes) > width:
        rows = [[]]
        for shape in shapes:
            if rows[-1] and _length([*rows[-1], shape]) > width - 2 * _MARGIN:
                rows.append([])
            rows[-1].append(shape)
    inset = _MARGIN * (len(rows) > 1)
    board, top, whole = _Board(), 0.0, max(map(_length, rows)) + 2 * inset
    path, entry = list[tuple[float, float]](), None
    for row in rows:
        # How far each shape's entry lies below the row's.
        drops = list(itertools.accumulate((s.exit - s.entry for s in row), initial=0.0))
        x, y = inset, top + max(s.entry - drop for s, drop in zip(row, drops, strict=False))
        entry = y if entry is None else entry
        path.append((0, y))
        for shape in row:
            board.join(*path, (x, y))
            board.put(shape, x, y - shape.entry)
            top = max(top, y - shape.entry + shape.height + _ROW_GAP)
            y += shape.exit - shape.entry
            path, x = [(x + shape.width, y)], x + shape.width + _GAP
        if row is not rows[-1]:
            turn, between = x - _GAP + inset, top - _ROW_GAP / 2
            path += [(turn, y), (turn, between), (0, between)]
    board.join(*path, (whole, y))
    return board.shape(whole, top - _ROW_GAP, entry or 0.0, y)


def _length(row: Sequence[Shape]) -> float:
    return sum(shape.width + _GAP for shape in row) - _GAP


def _parallel(shapes: Sequence[Shape], width: float) -> Shape:
    """Many lanes stand in columns, which are fed from above and gathered below."""
    pitch = max(shape.width for shape in shapes) + 2 * _RAIL + _RAIL
    count = max(1, min(int((width + _RAIL) / pitch), math.ceil(len(shapes) / _IN_A_COLUMN)))
    each = math.ceil(len(shapes) / count)
    columns = [shapes[start : start + each] for start in range(0, len(shapes), each)]
    board, bus = _Board(), _BUS * (len(columns) > 1)
    # Lanes of several rows must stand further apart than their rows do.
    gap = _LANE_GAP if all(math.isclose(s.entry, s.exit) for s in shapes) else _ROW_GAP + _LANE_GAP
    height = max(sum(s.height + gap for s in column) for column in columns) - gap
    height, span = height + 2 * bus, pitch - _RAIL
    for index, column in enumerate(columns):
        left, y, entries, exits = index * pitch, bus, [], []
        for shape in column:
            x = left + (span - shape.width) / 2
            entries.append(y + shape.entry)
            exits.append(y + shape.exit)
            board.put(shape, x, y)
            board.join((left, entries[-1]), (x, entries[-1]))
            board.join((x + shape.width, exits[-1]), (left + span, exits[-1]))
            y += shape.height + gap
        board.join((left, 0 if bus else entries[0]), (left, entries[-1]))
        board.join((left + span, exits[0]), (left + span, height if bus else exits[-1]))
    if not bus:
        return board.shape(span, height, (entries[0] + entries[-1]) / 2, (exits[0] + exits[-1]) / 2)
    board.join((0, 0), (left, 0))
    board.join((span, height), (left + span, height))
    return board.shape(left + span, height, 0, height)
