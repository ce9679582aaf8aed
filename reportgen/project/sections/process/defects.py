"""One row of a table of defects."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema

from reportgen.errors import suggestion
from reportgen.project.core.quantities import Duration, DurationOrZero
from reportgen.project.core.section import ComponentName, ConflictError, Date, Section, Text
from reportgen.project.core.tables import Headings, Table
from reportgen.readers.quantities import Quantity

# The words that defect trackers use for each state.
_STATUSES = {
    "open": "open, new, assigned, in progress, in work, reopened, deferred",
    "corrected": "corrected, fixed, resolved, verified, closed, done",
    "rejected": "rejected, duplicate, invalid, withdrawn, not a defect",
}


def loosened(word: str) -> str:
    """A name without its letter case, and with one spelling of the gaps in it."""
    return re.sub(r"[\s_-]+", " ", word.casefold()).strip()


def _status(word: Any) -> str:
    for status, words in _STATUSES.items():
        if loosened(str(word)) in words.split(", "):
            return status
    raise ValueError(f'"{word}" is not a known status. {suggestion(str(word), _STATUSES)}')


def _in_hours(effort: Quantity) -> Quantity:
    if not effort.stated.endswith((" h", " min")):
        raise ValueError(f'needs hours of work, not "{effort.stated}": a working day is not 24 h.')
    return effort


Effort = Annotated[Duration, AfterValidator(_in_hours)]
Status = Annotated[
    Literal["open", "corrected", "rejected"],
    BeforeValidator(_status),
    WithJsonSchema({"type": "string", "examples": list(_STATUSES)}),
]


class Defect(Section):
    """One defect, or `count` that are alike."""

    headings: ClassVar[Headings] = {
        "id": ("identifier", "defect id", "report"),
        "component": ("CSCI",),
        "count": ("defects", "number of defects", "quantity"),
        "found": ("found in", "phase found", "detected in", "phase detected", "detection phase"),
        "introduced": (
            *("introduced in", "phase introduced", "injected", "injected in", "phase injected"),
            *("origin", "phase of origin"),
        ),
        "cause": ("root cause",),
        "status": ("state",),
        "reworked": ("bad fix", "reopened", "fix failed"),
        "effort": ("hours", "fix effort", "correction effort"),
        "date": ("date found", "date reported", "opened"),
    }

    id: Text | None = None
    component: ComponentName | None = None
    count: Annotated[int, Field(ge=0, le=10**9)] = 1
    found: Text
    """The phase in which it was found: one of `phases`, or operation."""
    introduced: Text | None = None
    """The phase in which it was made."""
    severity: Text | None = None
    cause: Text | None = None
    status: Status | None = None
    """A rejected report is no defect, and is left out."""
    reworked: bool | None = None
    """Whether the first correction failed, and had to be done again."""
    effort: Annotated[DurationOrZero, AfterValidator(_in_hours)] | None = None
    """Hours of work spent on correction, for the whole row."""
    date: Date | None = None
    """When it was found. It is left out of a notebook that stands as of an earlier day."""


def blank_counts(table: Table[Defect] | None) -> Iterator[ConflictError]:
    """In a file's column of counts, a blank could mean one defect or none."""
    if table is None or table.file is None or table.file.name.endswith((".yaml", ".yml")):
        return
    stated = ["count" in row.model_fields_set for row in table.rows]
    if any(stated) and not all(stated):
        yield table.conflict(stated.index(False), "is empty, and other rows have one.", "count")
