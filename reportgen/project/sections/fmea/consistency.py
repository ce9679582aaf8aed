"""How the FMEA's rates and limits fit the rest of the project."""

import re
from collections.abc import Iterable, Mapping

from reportgen.errors import suggestion
from reportgen.methods.fmea import ELIMINATED, RiskScheme
from reportgen.project.core.section import ConflictError
from reportgen.project.sections.fmea.row import Entry
from reportgen.readers.tables.header import loose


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
