"""What brings a block down: its parts, its cut sets and each event's importance, by the engine."""

from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.analysis.compliance.accounts import Account
from reportgen.analysis.compliance.evidence import EvidenceKind, Origin
from reportgen.methods.fault_tree.solution import solve
from reportgen.methods.structure import TOP, OfBlock, chances

MOST_LISTED = 20


@dataclass(frozen=True)
class Event:
    """An item's own failure, or a common cause. `rate` is per hour of the system's time.

    `criticality` is None where the system's chance of failure is too small to hold.
    """

    rate: float
    probability: float
    birnbaum: float
    criticality: float | None


@dataclass(frozen=True)
class CutSet:
    """`share` is its part of the sum of all the cut sets' probabilities."""

    items: tuple[str, ...]
    common_causes: tuple[str, ...]
    probability: float | None
    share: float | None


@dataclass(frozen=True)
class Causes:
    """Events run from the most critical down, and cut sets from the likeliest or the shortest.

    `cut_set_count` is None where the cut sets lie past the engine's limits.
    """

    items: dict[str, Event]
    common_causes: dict[str, Event]
    cut_set_count: int | None
    cut_sets: tuple[CutSet, ...]


@dataclass(frozen=True)
class RatedItem:
    """`rate` is of all its units, while it runs. If it is `unfailed`, that is its 50% bound."""

    evidence: EvidenceKind
    origin: Origin | None
    rate: float
    unfailed: bool


def rated_items(account: Account) -> dict[str, RatedItem]:
    return {
        p.name: RatedItem(
            p.evidence.kind, p.evidence.origin, p.portion.estimate / p.share, p.unfailed
        )
        for p in account.parts
        if p.name
    }


def estimates_of(account: Account) -> dict[str, float]:
    return {part.name: part.portion.estimate for part in account.parts if part.name}


def causes_of(
    model: OfBlock, rates: Mapping[str, float], exposures: Mapping[str, float] | None
) -> Causes:
    """Of the events with these rates and these -ln(1 - P). Without those, only the cut sets."""
    failure, probabilities = model.failure, chances(exposures) if exposures else None
    solution = solve(failure.logic, TOP, probabilities, modules=failure.modules)
    common = failure.causes
    events = {
        name: Event(rates[name], probabilities[name], each.birnbaum, each.criticality)
        for name, each in (solution.importance or {}).items()
        if probabilities
    }
    cut_sets = (
        CutSet(
            tuple(name for name in each.events if name not in common),
            tuple(common[name].name for name in each.events if name in common),
            each.probability,
            each.share,
        )
        for each in (solution.cut_sets.listed[:MOST_LISTED] if solution.cut_sets else ())
    )
    return Causes(
        {name: each for name, each in events.items() if name not in common},
        {common[name].name: each for name, each in events.items() if name in common},
        solution.cut_sets.count if solution.cut_sets else None,
        tuple(cut_sets),
    )
