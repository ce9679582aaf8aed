"""What a table says of its failures beside their times: their severity, and their build.

Severity is read whether or not a requirement asks for it, so it never refuses a file.
"""

import functools
import re
from collections import Counter
from collections.abc import Iterable, Sequence

from reportgen.errors import suggestion
from reportgen.readers.failures import shapes, trackers
from reportgen.readers.failures.classes import REST, UNCLASSED, Grading, as_class, is_among
from reportgen.readers.failures.data import NONE, EntryError, FailureData
from reportgen.readers.failures.headings import names_a_class
from reportgen.readers.failures.selection import Selection
from reportgen.readers.failures.source import matching
from reportgen.readers.tables.grid import Line, printable, quoted, rough_number
from reportgen.readers.tables.header import Column, words_of
from reportgen.readers.tables.raw import RawTable

_GRADES = {"class", "classification", "category", "cat", "impact", "level", "grade"}
_SEVERITY = re.compile(r"\bsev", re.IGNORECASE)
_PRIORITY = re.compile(r"\bprio[^;,\n]*", re.IGNORECASE)


def read_grading(selection: Selection, data: FailureData) -> Grading | None:
    if selection.options.columns.get("severity") == NONE:
        return None
    by_columns = None if "severity" in selection.layout else _by_columns(selection, data)
    found = [] if by_columns else _severity_columns(selection)
    return _by_rows(selection, data, found) if found else by_columns


def _severity_columns(selection: Selection) -> list[Column]:
    """A priority says how soon a fault is to be corrected, and only stands in for severity."""
    table, layout = selection.whole, selection.layout
    if "severity" in layout:
        return [layout["severity"]]
    free = [column for column in table.columns if column not in layout.values()]
    fields = [c for c in trackers.fields(table, "severity") if c in free]
    priority = [c for c in fields if trackers.field_name(c.heading) == "priority"]
    proper = [c for c in free if c.key == "severity" or (c in fields and c not in priority)]
    worded = [c for c in free if "severity" in words_of(c.heading) and c not in proper]
    if proper or worded:
        # "Revised severity" is a rival of "Severity", and "Severity rationale" is not.
        first = (proper or worded)[0]
        values = {*table.cells(first)} - {""}
        return [*proper, *(c for c in worded if c == first or values & {*table.cells(c)})]

    def graded(column: Column) -> bool:
        values = {*map(as_class, {*table.cells(column)})} - {UNCLASSED}
        return 2 * sum(map(names_a_class, values)) > len(values)

    others = [c for c in free if _GRADES & {*words_of(c.heading)[-1:]} and graded(c)]
    labels = trackers.fields(table, "labels")
    labelled = any(_class_of(cells, True) for cells in {*_cells(table, labels, table.rows)})
    return [*others, *priority] or (labels if labelled else [])


def _cells(
    table: RawTable, columns: Sequence[Column], rows: Iterable[Line]
) -> list[tuple[str, ...]]:
    return [tuple(table.cell(row, column) for column in columns) for row in rows]


@functools.lru_cache(maxsize=4096)
def _class_of(cells: tuple[str, ...], labels: bool) -> str:
    """A row that has two classes has none."""
    parts = {part.strip() for cell in cells for part in re.split("[;,\n]", cell)}
    classes = sorted(filter(names_a_class, parts))
    if not labels and len(filled := {*cells} - {""}) == 1 and len(classes) < 2:
        return as_class(printable(min(filled)))
    return as_class(printable(classes[0])) if len(classes) == 1 else UNCLASSED


def _by_rows(selection: Selection, data: FailureData, found: list[Column]) -> Grading:
    table, first = selection.whole, found[0]
    # Jira repeats a heading for each value that a field has.
    own = [column for column in found if column.heading == first.heading]
    labels = trackers.is_field(first, "labels")

    graded = labels and any(_SEVERITY.search(cell) for c in own for cell in table.cells(c))

    def classes(rows: Iterable[Line]) -> list[str]:
        found = _cells(table, own, rows)
        if graded:
            # Beside labels of severity, one of priority is no class.
            found = [tuple(_PRIORITY.sub("", cell) for cell in cells) for cells in found]
        return [_class_of(cells, labels) for cells in found]

    tallies = []
    for rows in data.rows:
        tallies.append(tally := Counter[str]())
        for name, (_, count) in zip(classes(row for row, _ in rows), rows, strict=True):
            tally[name] += count
    by_row = classes(table.rows)
    named = tuple(filter(None, dict.fromkeys(by_row)))
    filtered: list[str] = []
    for rule in selection.filters:
        if first in rule.columns and any(is_among(value, named) for value in rule.values):
            kept = {name for name, why in zip(by_row, rule.reasons, strict=True) if not why}
            filtered += [name for name in named if not is_among(name, kept)]
    heading = printable(first.heading) if table.has_header else f"column {first.index + 1}"
    rivals = [c for c in found if c not in own and table.cells(c) != table.cells(first)]
    others = tuple(printable(column.heading) for column in rivals)
    return Grading(tallies, named, (heading,), tuple(filtered), others)


def _by_columns(selection: Selection, data: FailureData) -> Grading | None:
    """From a column of counts for each class. None if they come to more than the failures."""
    table, total = selection.table, selection.layout.get("counts")
    timing = [column for key, column in selection.layout.items() if key != "counts"]
    whole = shapes.count_columns(table) if selection.counted and table.has_header else []
    every = [c for c in whole if names_a_class(c.heading) and c.index not in table.parts]
    every = [column for column in every if column not in timing]
    if not every:
        return None
    parts: Sequence[Column] = ()
    if total:
        parts = table.parts.get(total.index) or shapes.parts_of(table, total)
        parts = [total] if total in every else parts
    own = parts if {*parts} & {*every} else every
    # An empty cell is 0 only in a column where 0 is never written.
    with_zeros = ["0" in table.cells(column) for column in own]
    tallies = []
    for rows in data.rows:
        tallies.append(tally := Counter[str]())
        for row, count in (each for each in rows if each[1]):
            cells = [table.cell(row, column).strip("-–") for column in own]
            counts = [int(rough_number(cell)) if cell else 0 for cell in cells]
            if sum(counts) > count or (total is None and sum(counts) < count):
                return None
            for column, number in zip(own, counts, strict=True):
                tally[as_class(printable(column.heading))] += number
            unfilled = any(
                zeros and not cell for zeros, cell in zip(with_zeros, cells, strict=True)
            )
            tally[UNCLASSED if unfilled else REST] += count - sum(counts)
    headings = tuple(printable(column.heading) for column in own)
    others = {printable(c.heading): any(shapes.counted(table, c)) for c in every if c not in own}
    left_out = tuple(name for name, failed in others.items() if failed)
    return Grading(tallies, (*headings, *others), headings, left_out)


def build_column(selection: Selection) -> Column | None:
    table, name = selection.table, selection.options.builds
    if name is None:
        return None
    if found := matching(table, name):
        return found[0]
    hint = suggestion(name, table.headings())
    raise EntryError(f"{table.grid.path.name} has no column {quoted(name)}. {hint}", "builds")


def read_builds(table: RawTable, column: Column, data: FailureData) -> dict[str, float]:
    """Each build comes in with its first failure, or at the start of its first period."""
    history, found = data.history, dict[str, float]()
    starts = history.times if history.kind == "times" else (0.0, *history.times)
    for start, rows in zip(starts, data.rows, strict=False):
        for name in filter(None, (table.cell(row, column) for row, _ in rows)):
            found.setdefault(printable(name), start if found else 0.0)
    return found
