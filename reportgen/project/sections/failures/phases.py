"""The phases of one component's test and service: their order, and which of them say anything."""

import itertools
from collections.abc import Mapping

from reportgen.methods.growth.results import FEWEST_FAILURES
from reportgen.methods.history import FailureHistory
from reportgen.project.core.section import ConflictError
from reportgen.project.sections.failures import Failures

Phases = Mapping[str, Failures]


def check_order(phases: Phases) -> None:
    """Phases may overlap, but none may begin before one that is listed ahead of it."""
    for (before, earlier), (name, later) in itertools.combinations(phases.items(), 2):
        if not earlier.first_date:
            continue
        # A first failure may come long after the start, so only a stated start is compared.
        start = later.first_date if earlier.start_date else None
        end = later.last_date if later.started else None
        for verb, date in (("ends", end), ("has begun", start)):
            if date and date < earlier.first_date:
                raise ConflictError(
                    f'{verb} on {date}, before the first date of "{before}" '
                    f"({earlier.first_date}). List the phases earliest first.",
                    "phases",
                    name,
                )


def begun(phases: Phases) -> dict[str, Failures]:
    """A phase without dates cannot have begun before the one ahead of it has ended."""
    found, waiting = {}, False
    for name, each in phases.items():
        if each.started and (each.first_date or not waiting):
            found[name], waiting = each, each.running
        else:
            waiting = True
    return found


def telling(phases: Phases) -> dict[str, Failures]:
    """Without those that had no failure, in less time than the phase before went between two."""
    found: dict[str, Failures] = {}
    for name, each in phases.items():
        before = next(reversed(found.values()), None)
        if before is None or each.history.failures or not _too_short(each, before):
            found[name] = each
    return found


def _too_short(later: Failures, earlier: Failures) -> bool:
    own, other = later.time_base, earlier.time_base
    length = later.history.end_time * own.hours_per_unit
    between = _closing_interval(earlier.history) * other.hours_per_unit
    if own.reported_kind == other.reported_kind:
        return length * own.reported_hours < between * other.reported_hours
    return length < between


def _closing_interval(history: FailureHistory) -> float:
    """The mean time between its last few failures, or its length if it had none."""
    seen = zip((0.0, *history.times), (0, *history.cumulative_counts), strict=True)
    ahead = max(history.failures - FEWEST_FAILURES, 0)
    start, before = max(point for point in seen if point[1] <= ahead) if ahead else (0.0, 0)
    return (history.end_time - start) / max(history.failures - before, 1)
