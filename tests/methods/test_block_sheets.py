"""Whatever the structure, its sheets show all of it, fit the page, and wire it as it is."""

import itertools
import random
from collections import Counter

import pytest

from reportgen.methods.block_sheets import TALLEST, WIDTH, lay_out
from reportgen.methods.blocks import Block

NAMES = tuple(f"item-{n}" for n in range(200))


def random_block(rng, names, depth):
    lanes = tuple(
        random_block(rng, names, depth - 1) if depth and rng.random() < 0.35 else next(names)
        for _ in range(rng.choice((2, 2, 3, 4, 9)))
    )
    return Block(rng.choice((1, 2, len(lanes), len(lanes))), lanes, rng.choice((None, None, "x")))


def chain(depth):
    inner = chain(depth - 1) if depth else "last"
    return Block(1 + depth % 2, (NAMES[depth], inner))


BLOCKS = [
    Block.series(*NAMES),
    Block(100, NAMES),
    Block(1, (Block.series(*NAMES[:100]), Block.series(*NAMES[100:]))),
    Block.series(*(Block(1, NAMES[n : n + 2]) for n in range(0, 200, 2))),
    chain(48),
    *(random_block(random.Random(seed), map(str, itertools.count()), 3) for seed in range(12)),
]


def laid_out(block):
    return lay_out(block, lambda role, subject: 3 + len(subject) % 5 if role == "item" else 3)


def crosses(box, start, end):
    (left, right), (top, foot) = map(sorted, zip(start, end, strict=True))
    inside = left < box.x + box.width - 0.01 and right > box.x + 0.01
    return inside and top < box.y + box.height - 0.01 and foot > box.y + 0.01


@pytest.mark.parametrize("block", BLOCKS, ids=range(len(BLOCKS)))
def test_every_item_is_drawn_once_within_the_page_and_clear_of_the_rest(block):
    layout, drawn = laid_out(block), Counter()
    for part in itertools.chain(*layout.sheets):
        shape = part.shape
        assert part.x >= 0 and part.x + shape.width <= WIDTH and part.y + shape.height <= TALLEST
        solid = [box for box in shape.boxes if box.role != "frame"]
        drawn.update(box.subject for box in solid if box.role == "item")
        for one, other in itertools.combinations(solid, 2):
            assert not crosses(
                one, (other.x, other.y), (other.x + other.width, other.y + other.height)
            )
        steps = [step for wire in shape.wires for step in itertools.pairwise(wire)]
        assert not any(crosses(box, *step) for box in solid for step in steps)
        leading = (box for box in solid if box.role in ("transfer", "further"))
        assert all((box.subject, box.first) in layout.sheet_of for box in leading)
    assert drawn == Counter(block.items)


def works(lane, failed):
    if isinstance(lane, str):
        return lane not in failed
    return (
        any(works(each, failed) for each in lane.lanes)
        if lane.needed == 1
        else all(works(each, failed) for each in lane.lanes)
    )


def conducts(shape, failed):
    """Whether wires that touch, and the items that work, join its two ends."""
    steps = [step for wire in shape.wires for step in itertools.pairwise(wire)]
    for box in (box for box in shape.boxes if box.role == "item" and box.subject not in failed):
        steps.append(((box.x, y := box.y + box.height / 2), (box.x + box.width, y)))
    spans = [[sorted(ends) for ends in zip(*step, strict=True)] for step in steps]

    def touch(one, other):
        pairs = zip(one, other, strict=True)
        return all(a[0] <= b[1] + 0.01 and b[0] <= a[1] + 0.01 for a, b in pairs)

    reached = [[(0, 0), (shape.entry, shape.entry)]]
    for each in reached:
        reached += [span for span in spans if touch(each, span)]
        spans = [span for span in spans if not touch(each, span)]
    return any(touch(each, [(shape.width,) * 2, (shape.exit,) * 2]) for each in reached)


def test_the_wires_conduct_exactly_when_the_structure_works():
    many, long = Block(1, NAMES[:8]), Block.series(*NAMES[8:15])
    block = Block.series("a", many, Block(1, (long, Block.series("b", Block(1, ("c", "d"))))))
    ((part,),), rng, outcomes = lay_out(block, lambda *_: 1).sheets, random.Random(0), set()
    for _ in range(60):
        failed = {n for n in block.items if rng.random() < (0.85 if n in many.items else 0.15)}
        assert conducts(part.shape, failed) == works(block, failed)
        outcomes.add(works(block, failed))
    assert outcomes == {True, False}
