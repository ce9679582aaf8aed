"""An item should have one rate and one quantity, wherever the project speaks of it."""

import math
from collections import defaultdict
from collections.abc import Iterator

from reportgen.analysis.cross_checks.finding import Finding, figures_apart, plainly_named
from reportgen.analysis.fault_trees.events import BasicEvent
from reportgen.analysis.fault_trees.names import parted
from reportgen.analysis.rates import ComponentRates
from reportgen.project.schema import Project

# Rates within this share of each other may be one figure, rounded.
_ROUNDING = 0.05


def differing_items(
    project: Project, items: dict[str, str], events: dict[str, BasicEvent], rates: ComponentRates
) -> Iterator[Finding]:
    of_item = defaultdict[str, dict[str, BasicEvent]](dict)
    for name, event in events.items():
        if name in items and not event.unit:
            of_item[items[name]][name] = event
    for item, own in of_item.items():
        lanes = defaultdict[tuple[str, ...], set[tuple[str, ...]]](set)
        for stem, lane in map(parted, own):
            lanes[stem] |= {lane} - {()}
        units = max(1, *map(len, lanes.values()))
        listed = project.hardware[item].quantity if item in project.hardware else units
        differences = list(_rates_apart(project, item, own, units, rates))[:1]
        if 1 < units != listed:
            differences.append((f"{units:,} units", f"a quantity of {listed:,}"))
        elif listed > 1 == units and _is_one_unit(project, item, own):
            differences.append(("the rate of 1 unit", f"a quantity of {listed:,}"))
        if differences:
            in_tree, in_list = (" and ".join(side[::-1]) for side in zip(*differences, strict=True))
            where = "hardware list" if item in project.hardware else "rest of the notebook"
            message = (
                f"The fault trees give {item} {in_tree}, in {plainly_named('event', [*own])}, "
                f"but the {where} gives it {in_list}."
            )
            yield Finding("fault_trees", message, "item-differs-in-tree", (item, *own))


def _is_one_unit(project: Project, item: str, own: dict[str, BasicEvent]) -> bool:
    """Whether the events that stand for all of an item together have the rate of one unit."""
    stated = [_own_rate(project, item, event, False) for event in own.values()]
    total, each = math.fsum(filter(None, stated)), project.hardware[item].stated_rate
    return bool(each and all(stated) and _among(total, [each]))


def _rates_apart(
    project: Project, item: str, own: dict[str, BasicEvent], units: int, rates: ComponentRates
) -> Iterator[tuple[str, str]]:
    """The words for each lane's rate in the trees and for the item's own, where they differ."""
    hardware = project.hardware.get(item)
    # Software's rate is an input of nothing else until a structure or a supplier takes it.
    if not (hardware or project.structure or project.components[item].stated_rate):
        return
    quantity = hardware.quantity if hardware else 1
    known = [
        rate.value / quantity
        for kind, rate in rates.get(item, {}).items()
        if kind != "allocated" and rate.time_kind == "operating"
    ]
    # One event may stand for all the units together.
    allowed = known + [rate * quantity for rate in known if units == 1]
    by_lane = defaultdict[tuple[str, ...], list[float]](list)
    for name, event in own.items():
        if (rate := _own_rate(project, item, event, units > 1 and quantity > 1)) is not None:
            by_lane[parted(name).lane if units > 1 else ()].append(rate)
    for stated in by_lane.values() if known else ():
        # Its events each state the whole of its rate, or else are the modes that make it up.
        total = math.fsum(stated)
        if odd := [r for r in stated if not _among(r, allowed) and not _among(total, allowed)]:
            shown = total if len(odd) == len(stated) else odd[0]
            nearest = min(known, key=lambda rate: abs(rate - shown))
            in_tree, listed = figures_apart(shown * 1e6, nearest * 1e6)
            yield (
                f"{in_tree} failures per million h{' each' * (units > 1)}",
                f"{listed} per million h{' each' * (quantity > 1)}",
            )


def _own_rate(project: Project, item: str, event: BasicEvent, several: bool) -> float | None:
    """The rate that an event gives one unit of its item, if it is the event's own claim."""
    if event.source == "rate":
        return event.rate
    if event.rate is not None:
        # The rate of an item is for all its quantity, so each unit's event needs a share of it.
        return event.rate if several and event.share is None else None
    hours = event.time or project.active_time(item)
    # A probability beside a component's name is more likely that of a failure on demand.
    whole = item in project.hardware and not event.component and (event.probability or 1) < 1
    return -math.log1p(-(event.probability or 0)) / hours if whole and hours else None


def _among(rate: float, rates: list[float]) -> bool:
    return any(math.isclose(rate, each, rel_tol=_ROUNDING) for each in rates)
