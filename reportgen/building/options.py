"""What a build can be asked for, beyond what its project says."""

import datetime
import os
from dataclasses import dataclass
from pathlib import Path

from reportgen.errors import refusal


@dataclass(frozen=True)
class Options:
    as_of: datetime.date | None = None
    baseline: Path | None = None
    package: bool = False
    # Processes that may draw at once. It changes no output.
    jobs: int = 1
    # A caution about the input is an error. Nor does this change any output.
    strict: bool = False


def parse_date(written: datetime.date | str | None, place: str) -> datetime.date | None:
    if isinstance(written, datetime.datetime):
        return written.date()
    if written is None or isinstance(written, datetime.date):
        return written
    try:
        return datetime.date.fromisoformat(written)
    except (TypeError, ValueError):
        message = f'needs a date as year-month-day, such as 2026-03-02, not "{written}".'
        raise refusal(place, message) from None


def fixed_date() -> datetime.date | None:
    """The date that SOURCE_DATE_EPOCH sets, if it is set."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    if not epoch:
        return None
    try:
        return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date()
    except (ValueError, OverflowError, OSError):
        raise refusal("SOURCE_DATE_EPOCH", f'needs seconds since 1970, not "{epoch}".') from None
