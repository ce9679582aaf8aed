"""Failure histories from the files that people have."""

from dataclasses import replace
from pathlib import Path

from reportgen.errors import refusal
from reportgen.readers.failures.ambiguous_columns import Layout
from reportgen.readers.failures.data import EntryError, FailureData, Options
from reportgen.readers.failures.headings import BARE_TIME, COUNT_KEYS, TIME_KEYS, recognise
from reportgen.readers.failures.layout import settle_layout
from reportgen.readers.failures.log import read_log
from reportgen.readers.failures.selection import apply_filters, drop_duplicates
from reportgen.readers.failures.timed import read_timed
from reportgen.readers.failures.unused_columns import refuse_oversights
from reportgen.readers.offers import FIRST_ROWS, Offer, Survey, survey
from reportgen.readers.tables.grid import Format
from reportgen.readers.tables.raw import RawTable
from reportgen.readers.tables.reading import Settings
from reportgen.readers.tables.summary_rows import drop_summary_rows, drop_unlabelled_totals
from reportgen.readers.tables.table import Wanted, read_table
from reportgen.units import time_unit

__all__ = ["FailureData", "read_failure_file", "read_failure_table"]

_TELLING = frozenset({BARE_TIME, *TIME_KEYS, *COUNT_KEYS, "dates"})


def read_failure_file(path: Path, unit: str | None = None, sheet: str | None = None) -> FailureData:
    """For a file on its own, with no project file to say more of it."""
    try:
        options = Options(unit=None if unit is None else time_unit(unit))
    except ValueError as error:
        raise refusal(path, str(error)) from None
    return read_failure_table(path, replace(options, format=replace(options.format, sheet=sheet)))


def survey_failures(path: Path, sheet: str | None = None) -> Survey[FailureData]:
    def read(settings: Settings) -> Offer[FailureData]:
        data = read_failure_table(path, Options(format=Format().changed(settings)))
        history = data.history
        figures = {"failures": history.failures, "end_time": history.end_time, "unit": history.unit}
        rows = [(f"{t:g}", f"{n}") for t, n in zip(history.times, history.counts, strict=True)]
        first = [("Time", "Failures"), *rows[:FIRST_ROWS]]
        return Offer("failures", settings, figures, data.totals, first, data.reading, data)

    return survey(read, {"sheet": sheet} if sheet else {})


def read_failure_table(path: Path, options: Options) -> FailureData:
    """A fault in one of `options` is an EntryError under its key."""
    words = [*options.columns.values()]
    for name, values in (*options.include.items(), *options.exclude.items()):
        words += [name, *values]
    prose = not "".join(words).isascii()
    wanted = Wanted(recognise, lambda keys: bool(keys & _TELLING), options.columns, prose, False)
    table = read_table(path, wanted, options.format)
    drop_summary_rows(table)
    drop_unlabelled_totals(table)
    layout = settle_layout(table, options)
    is_log = _is_log(layout, options)
    if not table.rows and not (options.end_time or options.failure_free or is_log):
        raise table.refusal(None, None, "has a header and no rows.")
    refuse_oversights(table, layout, options)
    _drop_duplicates(table, layout)
    reasons, consulted = apply_filters(table, options)
    try:
        data = (read_log if is_log else read_timed)(table, layout, reasons, options)
    except EntryError as error:
        if error.keys and error.keys[0] not in TIME_KEYS:
            raise
        raise table.refusal(None, None, error.message) from None
    table.notes += data.reading.notes
    used = [*layout.values(), *consulted]
    return replace(data, reading=table.reading(data.reading.layout, used, data.reading.rows_read))


def _is_log(layout: Layout, options: Options) -> bool:
    timed = any(key in layout for key in (*TIME_KEYS, "cumulative_counts"))
    if timed or "dates" not in layout:
        reason = "goes with a log of dated failures, which has no column of test time."
        options.refuse("test_hours", "count_by", because=reason)
        return False
    is_log = "counts" not in layout or bool(options.count_by) or options.test_hours is not None
    if is_log:
        for key in layout.keys() - {"dates", "id", "counts"}:
            del layout[key]
    return is_log


def _drop_duplicates(table: RawTable, layout: Layout) -> None:
    if "id" in layout:
        counted = any(key in layout for key in COUNT_KEYS)
        severity = next((column for column in table.columns if column.key == "severity"), None)
        drop_duplicates(table, layout["id"], severity if counted else None)
