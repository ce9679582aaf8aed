"""How the FMEA's rates and limits fit the rest of the project."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

from reportgen.errors import suggestion
from reportgen.methods.fmea import ELIMINATED, RiskScheme
from reportgen.project.core.section import ConflictError
from reportgen.project.sections.fmea.entries import Entry
from reportgen.readers.tables.header import loose

if TYPE_CHECKING:
    from reportgen.project.schema import Project


class Components:
    """Finds a mode's component, which a sheet may write as "Control laws" for control-laws."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = list(names)
        self._by_spelling = {loose(name) or name: name for name in self._names}

    def named(self, written: str) -> str | None:
        return written if written in self._names else self._by_spelling.get(loose(written))

    def of(self, entry: Entry) -> str | None:
        """From the row's component, or else from an item such as "navigation/filter"."""
        if entry.row.component:
            return self.named(entry.row.component)
        return self.named(entry.item) or self.named(re.split(r"[/.:\\]", entry.item)[0])


def check_rates(entries: list[Entry], project: "Project") -> Iterator[tuple[int, str, str]]:
    components = Components(project.components)
    for entry in entries:
        row = entry.row
        if isinstance(row.rate, str) and components.of(entry) is None:
            name = row.component or entry.item
            hint = suggestion(name, project.components)
            message = f'"{row.rate}" is a rate of a component, and "{name}" is not one. {hint}'
            yield entry.index, message, "rate"
        if row.rate is not None and row.time is None and project.mission is None:
            yield entry.index, 'needs the time at risk, as "time" or as mission.duration.', "rate"
        if row.time and project.mission and row.time > project.mission.duration * (1 + 1e-12):
            message = f"is longer than the mission ({project.mission.duration.stated})."
            yield entry.index, message, "time"


def probability_limits(written: Mapping[str, float], scheme: RiskScheme) -> dict[str, float]:
    """The scheme's limits, with those that are written in their place."""
    levels = [level for level in scheme.likelihoods if level != ELIMINATED][:-1]
    by_spelling = {loose(level): level for level in levels}
    limits = dict(scheme.probability_limits)
    for name, limit in written.items():
        if loose(name) not in by_spelling:
            message = f"is not a likelihood with a lower limit. {suggestion(name, levels)}"
            raise ConflictError(message, "probability_limits", name)
        limits[by_spelling[loose(name)]] = limit
    if missing := [level for level in levels if level not in limits]:
        raise ConflictError(f'needs a limit for "{missing[0]}".', "probability_limits")
    values = [limits[level] for level in levels]
    if values != sorted(set(values), reverse=True):
        found = ", ".join(f"{level} {limits[level]:g}" for level in levels)
        raise ConflictError(
            f"must fall from each level to the next: {found}.", "probability_limits"
        )
    return dict(zip(levels, values, strict=True))
