"""Which kinds of table a sheet's headings speak for, and how each stands against failure data.

Almost any table with a date or a number can be read as failures, so being readable settles nothing.
"""

import functools
import re
from collections.abc import Callable, Iterator
from enum import IntEnum
from itertools import chain, pairwise

from reportgen.intake import kinds
from reportgen.intake.kinds import Kind
from reportgen.project.core.table_rows import keys_of, wanted_for
from reportgen.readers.failures.headings import recognise
from reportgen.readers.fmea.header import find_form_header, likely_key
from reportgen.readers.fmea.headings import FAILURE, spelt, usual_key
from reportgen.readers.fmea.sheet import any_fmea_key
from reportgen.readers.tables.grid import Grid, is_value, rough_number
from reportgen.readers.tables.header import SEARCHED_ROWS, Column, Recogniser, find_header


class Standing(IntEnum):
    ALONE = 0
    """The sheet is not failure data."""
    BEFORE = 1
    FAILURES = 2
    AFTER = 3
    """Only beside a reading as failure data, since a log with a fault in it is still a log."""


_ANALYSIS = {"local_effect", "next_effect", "end_effect", "detection_method", "mitigation"}
_ANALYSIS |= {"compensating_provisions", "single_point", "control_category", "likelihood"}
_TIMED = {"intervals", "times"}
_COUNTED = {"counts", "cumulative_counts", "indicator"}
_OF_FAILURES = re.compile(r"(?i)fail|fault|defect|error|bug|incident|crash|anomal|issue|ticket")
_OF_AN_EVENT = re.compile(r"(?i)fail|occur|detect|found|observ|incident")
_OF_A_TRACKER = re.compile(r"(?i)creat|open|report|submit")
_OF_A_REPORT = re.compile(r"(?i)summary|description|title|subject")
_OF_WHEN = re.compile(r"(?i)\b(date|time|when|occurred|detected)\b")
_DATE = re.compile(r"\d{1,4}[-/. ]\w{1,9}[-/. ]\d{2,4}\b")
_MODE = re.compile(r"^mode$|(fail\w*|fault) modes?\b|\bmodes? of|^(failure|fault)modes?$")
_OF_A_RIG = re.compile(r"(?i)rig|bench|station|shift|build|version")
_OF_TESTING = re.compile(r"(?i)test|exec|cpu|operat|flight|run|rig")


class _View:
    """A sheet's columns as one kind of table knows them."""

    def __init__(self, grid: Grid, recogniser: Recogniser) -> None:
        lines = [line for line in grid.lines[: 20 * SEARCHED_ROWS] if any(line.cells)]
        self.lines = lines[:1] if grid.kind == "yaml" else lines
        header = find_header(self.lines, recogniser)
        self.position = header.position if header else 0
        self.columns = [c for c in header.columns if c.heading] if header else []
        self.by_key = {column.key: column for column in reversed(self.columns) if column.key}
        self.keys = set(self.by_key)
        self._rows = lines[header.position + 1 :] if header else []

    def heading(self, key: str) -> str:
        return self.by_key[key].heading if key in self.by_key else ""

    def cells(self, column: Column) -> list[str]:
        return [c for row in self._rows for c in row.cells[column.index : column.index + 1] if c]


def any_key(heading: str) -> str | None:
    """For finding a file's separator before its kind is known."""
    keys = (each(heading) for each in (recognise, *_recognisers().values(), any_fmea_key))
    return next(filter(None, keys), None)


@functools.cache
def _recognisers() -> dict[Kind, Recogniser]:
    tables = (*_RULES, *kinds.UNMISTAKABLE)
    return {kind: wanted_for(kind.row, set(), {}).key for kind in tables if kind.row}


def claims(grid: Grid) -> dict[Kind, Standing]:
    """The likeliest first. Failure data are among them unless another kind stands alone."""
    found = dict(_rivals(grid, _View(grid, recognise)))
    if alone := [kind for kind in found if found[kind] is Standing.ALONE]:
        return {alone[0]: Standing.ALONE}
    found[kinds.FAILURES] = Standing.FAILURES
    return dict(sorted(found.items(), key=lambda pair: pair[1]))


def failure_evidence(grid: Grid) -> int:
    """2 for headings that only failure data have, 1 for a date or a time, and else 0.

    A workbook's list of revisions has dates too, and its pivot table has counts.
    """
    view = _View(grid, recognise)
    words = " ".join([grid.sheet or "", *(column.heading for column in view.columns)])
    clock = view.keys & {"dates", "time", "days", "ordinal", "period_ends", "period_lengths"}
    telling = view.keys & {"severity", *_COUNTED} or _OF_FAILURES.search(words)
    return 2 if view.keys & _TIMED or (clock and telling) else int(bool(clock))


def _rivals(grid: Grid, log: _View) -> Iterator[tuple[Kind, Standing]]:
    for kind, recogniser in _recognisers().items():
        assert kind.row is not None
        view = _View(grid, recogniser)
        if grid.separator == "blanks" and 2 * len(view.keys) <= len(view.columns):
            continue  # A line of prose has some of the words by chance.
        if rule := _RULES.get(kind):
            if (standing := rule(view, log)) is not None:
                yield kind, standing
        elif view.keys >= {key for key, info in keys_of(kind.row).items() if info.is_required()}:
            yield kind, Standing.ALONE


def _fmea(own: _View, log: _View) -> Standing | None:
    """A log of incidents may name each one's failure mode and effect, but does not rank them."""
    dates = (c.heading for c in log.columns if any(map(_DATE.match, log.cells(c)[:1])))
    dated = log.heading("dates") or next(dates, "")
    timed = log.keys & {*_TIMED, "time"} or (dated and log.keys & _COUNTED)
    tracked, happened = _OF_A_TRACKER.search(dated), timed or _OF_AN_EVENT.search(dated)
    exact, likely = _form_keys(own, log)
    rated = {"severity", "likelihood"} <= likely
    if ("mode" in likely or rated) and ("rpn" in likely or "mode_ratio" in exact):
        return Standing.ALONE
    if "mode" not in exact:
        if rated and not (happened or tracked):
            return Standing.ALONE if "mode" in likely else Standing.BEFORE
        if {"mode", "severity"} <= likely and not (dated or timed or log.keys & _COUNTED):
            return Standing.ALONE
        return Standing.AFTER if rated and "mode" in likely else None
    analysed = not likely.isdisjoint(_ANALYSIS)
    if rated or (analysed and not happened):
        return Standing.ALONE
    if happened or tracked or (dated and exact == {"mode"}):
        return Standing.AFTER
    return Standing.BEFORE if dated or exact == {"mode"} else Standing.ALONE


def _form_keys(own: _View, log: _View) -> tuple[set[str], set[str]]:
    """The keys of the usual headings, however spelt, and those that their words suggest."""
    # Mending the spelling of a tracker's prose is slow, so the search ends with a log's header.
    end = log.position + 4 if len(log.keys) > 1 and "dates" in log.keys else SEARCHED_ROWS
    form = find_form_header(own.lines[:end], {})
    names = [each.names for each in form.headings] if form else []
    # "Date of occurrence" is no rating of occurrence.
    names = [each for each in names if not any(_OF_WHEN.search(name) for name in each)]
    exact = {usual_key(spelt(name)) for each in names for name in each} | own.keys
    likely = {next(filter(None, map(likely_key, each)), None) for each in names}
    if any(FAILURE.match(spelt(name)) for each in names for name in each):
        likely.add("mode")
    likely |= exact
    # A log too may have a "Failure description".
    exact.discard("mode")
    if "mode" in likely and any(
        _MODE.search(spelt(n)) for n in (own.heading("mode"), *chain(*names))
    ):
        exact.add("mode")
    return {*filter(None, exact)}, {*filter(None, likely)}


def _test_hours(own: _View, log: _View) -> Standing | None:
    if not own.keys >= {"date", "hours"} or log.keys & {*_TIMED, *_COUNTED, "severity"}:
        return None
    for column in own.columns:
        numeric = all(map(is_value, own.cells(column) or "-")) and not _OF_A_RIG.search(
            column.heading
        )
        named = _OF_FAILURES.search(column.heading) or _OF_A_REPORT.search(column.heading)
        if not column.key and (numeric or named):
            return None
    heading = own.heading("hours")
    hours = [rough_number(cell) for cell in own.cells(own.by_key["hours"])]
    testing, in_hours = _OF_TESTING.search(heading), re.search("(?i)hours|hrs", heading)
    if len(set(hours)) > 2 and all(a <= b for a, b in pairwise(hours)):
        # They may be the times of failures, and are if they pass the hours in a day.
        return Standing.BEFORE if testing and in_hours and hours[-1] <= 24 else None
    if testing:
        return Standing.ALONE
    # A bare "Time" beside a date is as often the time of day.
    return Standing.BEFORE if in_hours or "duration" in heading.casefold() else None


def _defects(own: _View, log: _View) -> Standing | None:
    """Where "Found" holds dates or versions, it names no phase."""
    found = own.cells(own.by_key["found"]) if "found" in own.keys else []
    if not found or any(cell[0].isdigit() for cell in found):
        return None
    others = (c for c in log.columns if c.index != own.by_key["found"].index)
    if not any(column.key in {"dates", "time", "days", *_TIMED} for column in others):
        return Standing.ALONE
    reports = any(_OF_A_REPORT.search(column.heading) for column in own.columns)
    return Standing.BEFORE if "introduced" in own.keys and not reports else Standing.AFTER


def _observed(own: _View, log: _View) -> Standing | None:
    if own.keys >= {"duration", "failures_at"}:
        return Standing.ALONE
    if own.keys >= {"runs", "failures"}:
        timed = log.keys & {*_TIMED, "time", "period_lengths", "period_ends", "ordinal", "days"}
        return Standing.AFTER if timed else Standing.BEFORE
    return None


def _requirements(own: _View, log: _View) -> Standing | None:
    headings = f"{own.heading('id')} {own.heading('text')}"
    named = own.keys >= {"id", "text"} and re.search(r"(?i)req|text|statement", headings)
    return Standing.ALONE if named and not log.keys & {"dates", "time", *_TIMED} else None


def _past_tests(own: _View, _log: _View) -> Standing | None:
    whole = own.keys >= {"name", "size", "errors"} or own.keys >= {"name", "mttf_at_start"}
    return Standing.ALONE if whole else None


_RULES: dict[Kind, Callable[[_View, _View], Standing | None]] = {
    kinds.FMEA: _fmea,
    kinds.TEST_HOURS: _test_hours,
    kinds.DEFECTS: _defects,
    kinds.OBSERVED: _observed,
    kinds.REQUIREMENTS: _requirements,
    kinds.PAST_TESTS: _past_tests,
}
