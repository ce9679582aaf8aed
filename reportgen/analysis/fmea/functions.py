"""What the FMEA says of each function: its software criticality, and how fully it is covered."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import get_args

from reportgen.analysis.fmea.modes import FailureMode
from reportgen.readers.fmea.words import Contribution, ControlCategory

WAYS: tuple[Contribution, ...] = get_args(Contribution)


@dataclass(frozen=True)
class FunctionCoverage:
    """A function's modes by the seven ways of contributing to a hazard (Rome Laboratory, A.1.4).

    `unexamined` is None where no mode of the function says which way it is. The software
    criticality index is the most demanding of its modes', with that mode's category and severity.
    """

    item: str
    function: str | None
    modes: dict[Contribution, int]
    unmarked_modes: int
    ruled_out: tuple[Contribution, ...]
    unexamined: tuple[Contribution, ...] | None
    software_criticality: int | None
    control_category: ControlCategory | None
    severity: str | None


def cover_functions(
    modes: Sequence[FailureMode], not_applicable: Mapping[str, Sequence[Contribution]]
) -> tuple[FunctionCoverage, ...]:
    groups = defaultdict[tuple[str | None, str, str | None], list[FailureMode]](list)
    for mode in modes:
        groups[mode.component, mode.item, mode.function].append(mode)
    return tuple(
        _coverage(group, not_applicable.get(function or item, ()))
        for (_, item, function), group in groups.items()
    )


def _coverage(modes: list[FailureMode], excused: Sequence[Contribution]) -> FunctionCoverage:
    counts = {way: sum(way in mode.contributions for mode in modes) for way in WAYS}
    absent = [way for way in WAYS if not counts[way]]
    checked = any(counts.values()) or bool(excused)
    indexed = (mode for mode in modes if mode.software_criticality)
    worst = min(indexed, key=lambda mode: mode.software_criticality or 0, default=None)
    return FunctionCoverage(
        item=modes[0].item,
        function=modes[0].function,
        modes=counts,
        unmarked_modes=sum(not mode.contributions for mode in modes),
        ruled_out=tuple(way for way in absent if way in excused),
        unexamined=tuple(way for way in absent if way not in excused) if checked else None,
        software_criticality=worst.software_criticality if worst else None,
        control_category=worst.control_category if worst else None,
        severity=worst.severity if worst else None,
    )
