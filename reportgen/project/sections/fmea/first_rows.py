"""The first modes as they were understood, for a reading that is offered."""

from collections.abc import Sequence

from reportgen.methods.fmea import RiskScheme, rate_priority
from reportgen.project.sections.fmea.row import Entry
from reportgen.readers.offers import FIRST_ROWS
from reportgen.readers.tables.grid import printable


def first_rows(entries: Sequence[Entry], scheme: RiskScheme) -> list[list[str]]:
    def level(name: str | None, labels: dict[str, str], rating: int | None) -> str:
        if name is None:
            return "" if rating is None else str(rating)
        return f"{printable(labels[name])} (rank {list(labels).index(name) + 1} of {len(labels)})"

    def cells(entry: Entry) -> dict[str, str]:
        ratings = entry.ratings or rate_priority(None, None, None)
        return {
            "id": printable(entry.id),
            "item": printable(entry.item),
            "mode": printable(entry.row.mode),
            "severity": level(entry.severity, scheme.severities, ratings.severity),
            "likelihood": level(entry.likelihood, scheme.likelihoods, ratings.occurrence),
            "detection": level(None, {}, ratings.detection),
            "RPN": level(None, {}, ratings.rpn),
            "status": entry.status or "",
        }

    rows = [cells(entry) for entry in entries[:FIRST_ROWS]]
    keys = [key for key in rows[0] if any(row[key] for row in rows)]
    return [keys, *([row[key] for key in keys] for row in rows)]
