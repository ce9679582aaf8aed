"""What the project states of its make-up, kept so that a later review can see it change."""

from collections.abc import Iterator
from dataclasses import dataclass

from reportgen.methods.blocks import Block, items_of
from reportgen.project.schema import Project
from reportgen.project.sections.hardware import HardwareItem, Item


@dataclass(frozen=True)
class StatedItem:
    """`rate` is of one unit. `failures` in `hours` are hardware's own test or service."""

    rate: float | None
    repair_time: float | None
    quantity: int | None = None
    hours: float | None = None
    failures: int | None = None


@dataclass(frozen=True)
class Stated:
    """`redundancy` has each block that stands in series with the rest, as "1 of (a + c, b + c)".

    That, and the lanes that name `common_causes`, do not depend on the order of the project file.
    `time_kinds` has the `time` of each requirement that states one.
    """

    redundancy: tuple[str, ...]
    common_causes: dict[str, float]
    repair_time: float | None
    items: dict[str, StatedItem]
    definition: str | None
    classes: dict[str, str]
    scoring: tuple[str, ...]
    time_kinds: dict[str, str]


def stated_in(project: Project) -> Stated:
    top, failure = project.block(), project.failure_definition
    members = list(_in_series(top))
    spared = {name for each in members if isinstance(each, Block) for name in each.items}
    return Stated(
        # An item in series matters here only if it undoes a lane.
        tuple(sorted({_written(each) for each in members if spared.issuperset(items_of(each))})),
        {
            ", ".join(sorted(" + ".join(sorted(lane)) for lane in cause.lanes)): cause.beta
            for cause in top.causes
            if cause.beta
        },
        project.repair_time and float(project.repair_time),
        {name: _item(item) for name, item in project.items.items()},
        failure.text if failure else None,
        dict(failure.classes) if failure else {},
        tuple(failure.scoring) if failure else (),
        {need.id: need.time for need in project.requirements if need.time},
    )


def _item(item: Item) -> StatedItem:
    shared = item.stated_rate, item.repair_time and float(item.repair_time)
    if not isinstance(item, HardwareItem):
        return StatedItem(*shared)
    if (seen := item.observed) is None:
        return StatedItem(*shared, item.quantity)
    return StatedItem(*shared, item.quantity, float(seen.duration), seen.failures)


def _in_series(lane: Block | str) -> Iterator[Block | str]:
    if isinstance(lane, str) or lane.is_redundant:
        yield lane
    else:
        for each in lane.lanes:
            yield from _in_series(each)


def _written(lane: Block | str) -> str:
    if isinstance(lane, str):
        return lane
    if lane.is_redundant:
        return f"{lane.needed} of ({', '.join(sorted(map(_written, lane.lanes)))})"
    return " + ".join(sorted(set(map(_written, _in_series(lane)))))
