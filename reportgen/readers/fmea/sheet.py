"""From a file to the FMEA's table, its columns and the legends of its scales."""

import contextlib
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.errors import InputError
from reportgen.readers.fmea.body import drop_other_blocks, drop_other_rows, legends_beside
from reportgen.readers.fmea.columns import Recogniser, used_columns
from reportgen.readers.fmea.header import apply_names, find_form_header, keys_in, likely_key
from reportgen.readers.fmea.headings import usual_key
from reportgen.readers.fmea.legends import Legend, legends_in
from reportgen.readers.tables.grid import Format, Grid, Line, quoted
from reportgen.readers.tables.header import Column
from reportgen.readers.tables.raw import RawTable
from reportgen.readers.tables.reading import Caution
from reportgen.readers.tables.table import (
    Wanted,
    apply_named,
    check_widths,
    could_hold,
    filled_grids,
    only_grid,
    table_in,
)
from reportgen.readers.tables.trimming import data_rows, with_units

_EMPHASIS = re.compile(r"\*\*(.+?)\*\*")
_BREAK = re.compile(r"\s*<br ?/?>\s*")


@dataclass(frozen=True)
class Sheet:
    """A `usual` one has the headings and the severities of the standards or of the RPN form."""

    table: RawTable
    used: dict[str, Column]
    legends: list[Legend]
    usual: bool


def read_sheet(path: Path, named: Mapping[str, str], stated: Format) -> Sheet:
    wanted = Wanted(usual_key, {"mode"}.issubset, named)
    grids = filled_grids(path, replace(wanted, recognise=any_fmea_key), stated)
    grid = _unmarked(_chosen(grids, wanted))
    lines = [line for line in grid.lines if any(line.cells)]
    header = None if grid.kind == "yaml" else find_form_header(lines, named)
    if header is None:
        table = table_in(grid, wanted, stated)
        apply_named(table, named)
        return Sheet(table, used_columns(table, named), [], True)
    columns = tuple(apply_names(header.headings, named))
    own, body = lines[header.top : header.bottom + 1], lines[header.bottom + 1 :]
    left_out = Counter({"above the table": header.top})
    left_out["empty"] = sum(not any(r.cells) for r in grid.lines if r.number < lines[-1].number)
    if body and (united := with_units(columns, body[0])):
        columns, body, left_out["units"] = united, body[1:], 1
    if (
        body
        and body[0].filled[3:]
        and body[0].filled == [*map(str, range(1, len(body[0].filled) + 1))]
    ):
        body, left_out["column numbers"] = body[1:], 1
    rows, aside = data_rows(body, own[-1])
    above = lines[: header.top]
    table = RawTable(grid, stated, columns, rows, True, above, left_out + aside, [*grid.notes])
    apply_named(table, named)
    legends, beside = legends_beside(table, own)
    _set_aside(table, beside, named)
    around = [*above, *(line for line in body if len(line.filled) == 1)]
    modes = [c for c in table.columns if c.key == "mode"]
    modes += [c for c in table.columns if likely_key(c.heading) == "mode"]
    if modes and table.rows:
        legends += legends_in(drop_other_blocks(table, lines[: header.bottom + 1][-4:], modes[0]))
    check_widths(table)
    headings = [each for each in header.headings if each.column.index not in beside]
    recogniser = Recogniser(table, headings, named, header.plain)
    recogniser.recognise()
    around += drop_other_rows(table, {c.key: c for c in reversed(table.columns) if c.key})
    legends += legends_in(around)
    for other in _other_sheets(path, wanted, stated, grids):
        if other.sheet != grid.sheet and not holds_modes(other, named):
            legends += legends_in(other.lines, other.sheet or "")
    return Sheet(table, used_columns(table, named, beside), legends, recogniser.usual)


def any_fmea_key(heading: str) -> str | None:
    """To find what separates the cells, so a whole line must not pass for a heading."""
    return usual_key(heading) or (None if re.search("[,;|\t]", heading) else likely_key(heading))


def holds_modes(grid: Grid, named: Mapping[str, str]) -> bool:
    lines = [line for line in grid.lines[:100] if any(line.cells)]
    if not lines or (header := find_form_header(lines, named)) is None:
        return False
    keys = keys_in(Line(0, [each.column.heading for each in header.headings]), named)
    return "mode" in keys and not keys.isdisjoint({"severity", "severity_rating"})


def _chosen(grids: list[Grid], wanted: Wanted) -> Grid:
    if not grids[1:]:
        return grids[0]
    usual = [grid for grid in grids if could_hold(grid, wanted)]
    likely = [grid for grid in grids if holds_modes(grid, wanted.named)]
    if len(usual) != 1 or (likely and usual[0] not in likely):
        return only_grid(grids, likely or usual)
    grid = only_grid(grids, usual)
    if others := [each for each in likely if each.sheet != grid.sheet]:
        message = (
            f"The sheet {quoted(str(others[0].sheet))} seems to hold modes too, and was not read."
        )
        answers = tuple({"sheet": each.sheet} for each in (grid, *others))
        return replace(grid, cautions=(*grid.cautions, Caution("", message, answers)))
    return grid


def _other_sheets(path: Path, wanted: Wanted, stated: Format, grids: list[Grid]) -> list[Grid]:
    """Naming the FMEA's sheet does not hide a legend on another."""
    with contextlib.suppress(InputError):
        return filled_grids(path, wanted, replace(stated, sheet=None)) if stated.sheet else grids
    return []


def _unmarked(grid: Grid) -> Grid:
    """A Markdown table without its bold type and line breaks."""
    if grid.separator != "vertical bar":
        return grid

    def plain(line: Line) -> Line:
        cells = [_BREAK.sub("\n", _EMPHASIS.sub(r"\1", cell)).strip() for cell in line.cells]
        is_rule = all(re.fullmatch(":?-*:?", cell) for cell in cells)
        return Line(line.number, [cell and "---" for cell in cells] if is_rule else cells)

    return replace(grid, lines=[*map(plain, grid.lines)])


def _set_aside(table: RawTable, beside: set[int], named: Mapping[str, str]) -> None:
    """The columns of a legend stay in the table, with no key, so that they are accounted for."""
    more = range(len(table.columns), max(beside, default=0) + 1)
    table.columns = tuple(
        replace(c, key=None) if c.index in beside and c.key not in named else c
        for c in (*table.columns, *(Column(index, "") for index in more))
    )
