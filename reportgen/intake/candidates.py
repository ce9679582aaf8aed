"""A way to read a file, and what a project needs beside it."""

from dataclasses import dataclass
from typing import Any

from reportgen.errors import Problem
from reportgen.intake import kinds
from reportgen.intake.kinds import Kind
from reportgen.project.core.tables import Table
from reportgen.readers.offers import Offer
from reportgen.readers.tables.grid import quoted


@dataclass(frozen=True)
class Candidate:
    kind: Kind
    offer: Offer[Any]

    @property
    def summary(self) -> str:
        sheet = self.offer.reading.sheet
        on = f" on the sheet {quoted(sheet)}" if sheet else ""
        return f"{self.kind.title}{on}, {self.offer.totals}"

    @property
    def lacks_unit(self) -> bool:
        return self.kind is kinds.FAILURES and self.offer.figures["unit"] is None

    @property
    def needs_mission(self) -> bool:
        """Whether it has a rate with no time over which to apply it."""
        value, rated = self.offer.value, []
        if self.kind is kinds.FMEA:
            rated = [entry.row for entry in value.worksheet.entries]
        elif self.kind is kinds.TREES:
            rated = value.events.values()
        return any(each.rate is not None and each.time is None for each in rated)

    @property
    def components(self) -> tuple[str, ...]:
        """Those that it names, and that a project must therefore have."""
        value = self.offer.value
        if self.kind is kinds.TREES:
            return tuple(dict.fromkeys(e.component for e in value.events.values() if e.component))
        return value.component_names if isinstance(value, Table) else ()


@dataclass(frozen=True)
class Part:
    """One thing in a file, with its rival readings. `problems` stop it from being read unaided."""

    kind: Kind
    candidates: tuple[Candidate, ...]
    problems: tuple[Problem, ...] = ()
