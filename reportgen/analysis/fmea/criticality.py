"""Criticality numbers of modes and items (MIL-STD-1629A, task 102)."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from reportgen.analysis.rates import ComponentRates
from reportgen.methods.fmea import RiskScheme, is_whole, mode_criticality, probability_in
from reportgen.project.core.quantities import RateSource
from reportgen.project.schema import Project
from reportgen.project.sections.fmea.row import Entry
from reportgen.readers.tables.header import loose
from reportgen.terms import TimeKind


@dataclass(frozen=True)
class Criticality:
    """`number` is Cm, for one mission. `probability` and `likelihood` are over the FMEA's life.

    `lacking` says why there is no number: the project has no such rate, or the rate is in a
    kind of time that the mission's is not.
    """

    source: RateSource | Literal["stated"]
    rate: float | None
    time_kind: TimeKind | None
    mode_ratio: float
    effect_probability: float
    time: float
    number: float | None = None
    probability: float | None = None
    likelihood: str | None = None
    lacking: Literal["rate", "conversion"] | None = None


@dataclass(frozen=True)
class ItemCriticality:
    """Cr: the sum of Cm over an item's modes of one severity in one mission phase."""

    item: str
    component: str | None
    severity: str | None
    phase: str | None
    modes: tuple[str, ...]
    number: float


def criticality_of(
    entry: Entry, component: str | None, project: Project, rates: ComponentRates
) -> Criticality | None:
    row, fmea = entry.row, project.fmea
    if row.rate is None:
        return None
    time = row.time or _time_at_risk(project, component, row.phase)
    assert fmea is not None
    ratio = 1.0 if row.mode_ratio is None else row.mode_ratio
    effect = 1.0 if row.effect_probability is None else row.effect_probability
    factors = (ratio, effect, float(time))
    source: RateSource | Literal["stated"]
    kind: TimeKind
    if not isinstance(row.rate, str):
        source, rate, kind = "stated", float(row.rate), "operating"
    elif found := rates.get(component or "", {}).get(row.rate):
        source, rate, kind = row.rate, found.value, found.time_kind
    else:
        return Criticality(row.rate, None, None, *factors, lacking="rate")
    if kind != "operating" and row.time is None:
        return Criticality(source, rate, kind, *factors, lacking="conversion")
    number = mode_criticality(effect, ratio, rate, time)
    if fmea.life is None:
        return Criticality(source, rate, kind, *factors, number)
    assert project.mission is not None
    probability = probability_in(fmea.life / project.mission.duration, number)
    likelihood = fmea.scheme.likelihood_of(probability)
    return Criticality(source, rate, kind, *factors, number, probability, likelihood)


def _time_at_risk(project: Project, component: str | None, phase: str | None) -> float:
    """The component's active time: in the row's phase, if that is one of the mission's."""
    mission = project.mission
    assert mission is not None
    active = float(project.active_time(component) or mission.duration)
    name = next((name for name in mission.phases if phase and loose(name) == loose(phase)), None)
    if name is None:
        return active
    times = mission.times_by_phase(component) if component else None
    return times[name] if times else min(active, float(mission.phases[name].duration))


Rated = Sequence[tuple[Entry, str | None, Criticality | None]]


def item_criticalities(rated: Rated, scheme: RiskScheme) -> tuple[ItemCriticality, ...]:
    """By severity and then by size, since numbers of different severities do not compare."""
    groups = defaultdict[tuple[str, str | None, str | None, str | None], dict[str, float]](dict)
    for entry, component, found in rated:
        if found and found.number is not None:
            groups[entry.item, component, entry.severity, entry.row.phase][entry.id] = found.number
    items = [
        ItemCriticality(*key, tuple(numbers), math.fsum(numbers.values()))
        for key, numbers in groups.items()
    ]
    order = [*scheme.severities, None]
    return tuple(sorted(items, key=lambda item: (order.index(item.severity), -item.number)))


def uneven_ratios(rated: Rated) -> dict[str, float]:
    """The items and components whose mode ratios sum to 1 neither in all nor in each phase."""
    groups = defaultdict[str, list[tuple[Entry, Criticality]]](list)
    for entry, component, found in rated:
        if found and found.source != "stated":
            groups[str(component)].append((entry, found))
        elif found and entry.row.mode_ratio is not None:
            # Without a ratio, a stated rate is the mode's own.
            groups[entry.item].append((entry, found))
    sums = {}
    for name, modes in groups.items():
        phases = {entry.row.phase for entry, _ in modes}
        each = (_ratios(mode for mode in modes if mode[0].row.phase == phase) for phase in phases)
        if not is_whole(_ratios(modes)) and not all(map(is_whole, each)):
            sums[name] = math.fsum(_ratios(modes))
    return sums


def _ratios(modes: Iterable[tuple[Entry, Criticality]]) -> list[float]:
    # A mode with several effects has a row for each, and its ratio counts once.
    once = {
        (entry.item, entry.row.function, entry.row.mode, entry.row.cause): found.mode_ratio
        for entry, found in modes
    }
    return list(once.values())
