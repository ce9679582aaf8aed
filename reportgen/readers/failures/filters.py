"""Which rows "include" and "exclude" leave out."""

import difflib
import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.errors import suggestion
from reportgen.readers.failures import trackers
from reportgen.readers.failures.data import EntryError, Layout, Options
from reportgen.readers.failures.source import name_of
from reportgen.readers.tables.grid import Line, listed, printable, quoted
from reportgen.readers.tables.header import Column, loose
from reportgen.readers.tables.raw import RawTable

ANY = "*"

_MOST_REASONS = 6
_STAND_INS = {"severity": "priority", "component": "labels"}


@dataclass(frozen=True)
class Filter:
    """`reasons` has one for each row of the table: why it is left out, or None."""

    verb: str
    name: str
    values: Sequence[str]
    columns: list[Column]
    reasons: list[str | None]


def apply_filters(table: RawTable, layout: Layout, options: Options) -> list[Filter]:
    filters: list[Filter] = []
    for verb, written in (("include", options.include), ("exclude", options.exclude)):
        for name, values in written.items():
            columns = _columns(table, layout, options, verb, name)
            title = printable(columns[0].heading) if table.has_header else name
            held = values_by_row(table, columns)
            present = {name: part for row in held for name, part in row.items()}
            wanted = {*map(plain, values)}
            if ANY in wanted - present.keys() and not options.format.uncorrected:
                wanted = {*present}
            else:
                _check_values(table, title, values, present, verb, name)
            reasons = [
                f"{title} {_shown(table, row, columns)}"
                if wanted.isdisjoint(its) == (verb == "include")
                else None
                for row, its in zip(table.rows, held, strict=True)
            ]
            own = {r for n, r in enumerate(reasons) if r and not any(f.reasons[n] for f in filters)}
            if len(own) > _MOST_REASONS:
                summary = f"{title} {'other than ' * (verb == 'include')}{listed(values)}"
                reasons = [reason and summary for reason in reasons]
            filters.append(Filter(verb, name, values, columns, reasons))
    return filters


def values_by_row(table: RawTable, columns: Sequence[Column]) -> list[dict[str, str]]:
    """Each cell whole and each value that it lists, as written, by its plain form."""

    @functools.cache
    def values(cells: tuple[str, ...]) -> dict[str, str]:
        parts = (part.strip() for cell in cells for part in (cell, *re.split("[;,\n]", cell)))
        return {plain(part): part for part in parts if part}

    return [*map(values, zip(*map(table.cells, columns), strict=True))]


def plain(value: str) -> str:
    """CASRE writes severity 1 as 1.0."""
    return " ".join(re.sub(r"^(\d+)[.,]0*$", r"\1", value).casefold().replace("’", "'").split())


def filter_key(table: RawTable, column: Column) -> str:
    """Jira repeats a heading for each value that a field has, and a filter takes them all."""
    name = " ".join(column.heading.split())
    return name if loose(name) and name.isprintable() else name_of(table, column)


def _shown(table: RawTable, row: Line, columns: Sequence[Column]) -> str:
    cells = [cell for column in columns if (cell := table.cell(row, column))]
    return quoted("; ".join(cells)) if cells else "empty"


def _columns(
    table: RawTable, layout: Layout, options: Options, verb: str, name: str
) -> list[Column]:
    heading = options.columns.get(name, name)
    for found in (
        [column for column in table.columns if loose(column.heading) == loose(heading)],
        [layout[name]] if name in layout else [],
        [column for column in table.columns if column.key == name],
        [column for column in table.columns if loose(column.heading) == _STAND_INS.get(name)],
        trackers.fields(table, name),
        [column for column in table.columns if name == str(column.index + 1)],
    ):
        if len({loose(column.heading) for column in found}) > 1:
            message = f"could be any of the columns {listed(c.heading for c in found)}."
            values = getattr(options, verb)[name]
            answers = [{verb: {name: None, filter_key(table, c): values}} for c in found]
            raise EntryError(f"{message} Use its heading.", verb, name, answers=answers)
        if found:
            return found
    if trackers.field_name(name) == "pullrequest" and verb == "exclude":
        # GitHub gives this field to pull requests only, so an export without any lacks it.
        return [Column(len(table.columns) + 1, name)]
    hint = suggestion(name, table.headings())
    raise EntryError(f"{table.grid.path.name} has no such column. {hint}", verb, name)


def _check_values(
    table: RawTable, title: str, values: Sequence[str], present: dict[str, str], *keys: str
) -> None:
    """A value that no row has may be right, as "Blocker" is before the first one, or misspelt."""
    absent = [value for value in values if plain(value) not in present]
    others = sorted(present.keys() - {*map(plain, values)})
    for value in absent:
        alike = [o for o in others if re.findall(r"\d+", o) == re.findall(r"\d+", value)]
        close = difflib.get_close_matches(plain(value), alike, n=1, cutoff=0.8)
        if close or (others and keys[0] == "include" and len(absent) == len(values)):
            hint = suggestion(value, (printable(present[name]) for name in close or others))
            raise EntryError(f"no row has {quoted(value)} under {quoted(title)}. {hint}", *keys)
    if absent:
        table.notes.append(
            f"The filter on {quoted(title)} names {listed(absent)}, which no row has."
        )
