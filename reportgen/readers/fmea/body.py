"""Tells an FMEA's rows from the legends, titles and other tables around them."""

import itertools
import re
import statistics
from collections.abc import Callable, Iterator, Sequence

from reportgen.readers.fmea.header import keys_in, likely_key
from reportgen.readers.fmea.headings import factor_named, might_name
from reportgen.readers.fmea.layout import NO_MODE
from reportgen.readers.fmea.legends import Legend, legends_in
from reportgen.readers.fmea.levels import KEYS, is_rated
from reportgen.readers.fmea.words import is_blank
from reportgen.readers.tables.faults import rows_named
from reportgen.readers.tables.grid import Line, listed
from reportgen.readers.tables.header import Column, loose
from reportgen.readers.tables.raw import RawTable, cell_fault
from reportgen.readers.tables.trimming import REPEATED_HEADER

_LEGEND = re.compile(r"(?i)\b(key|legend|scales?|criteria|definitions?|guide)\b")
_APPENDIX = re.compile(
    r"(?i)\W*(\w+ ){0,3}(key|legend|scales?|criteria|definitions?|notes|history|summary"
    r"|approvals?|assumptions)\W*"
)
_SIGNATURE = re.compile(
    r"(?i)((prepared|approved|reviewed|checked|signed|updated|created)( by| on)?|author|date"
    r"|signature|revision|(total|average|mean|max|highest)( rpn| risk| modes)?|notes? \d+) ?(:.*)?"
    r"|(prepared|approved|reviewed) by (?-i:[A-Z]).*"
)
# Software has such items too: "Signature", which "accepts a bad image".
_ITEM_AND_MODE = re.compile(r"(?i:signature|date|revision|total)\|[^\W\d]+( [a-z]+)+")
_RULE = re.compile(r":?-+:?")
_PLACING = frozenset({"id", "item", "component", "function"})
_PROSE = frozenset(
    {"local_effect", "next_effect", "end_effect", "detection_method", "compensating_provisions"}
    | {"mitigation", "action", "owner", "due", "remarks"}
)


def legends_beside(table: RawTable, header: Sequence[Line]) -> tuple[list[Legend], set[int]]:
    """Those to the left or right of the table, and the columns that they take."""
    lines = [*table.above[-3:], *header, *table.rows[:100]]
    width = max(len(line.cells) for line in lines)
    headings = {column.index: column.heading for column in table.columns}
    cuts = [0]
    for index in range(1, width):
        empty = not any(line.cells[index - 1 : index] not in ([], [""]) for line in lines)
        unheaded = not any(headings.get(later) for later in range(index, width))
        begins = unheaded and cuts[-1] < index - 1
        if empty or _LEGEND.search(headings.get(index, "")) or (begins and headings.get(index - 1)):
            cuts.append(index)
    legends, taken = [], set[int]()
    for start, end in itertools.pairwise([*cuts, width]):
        keys = {likely_key(headings.get(index, "")) for index in range(start, end)}
        if not keys <= {None, "id", "end_effect", "remarks", *KEYS}:
            continue
        if found := _clear(legends_in([Line(n, cells[start:end]) for n, cells, _ in lines])):
            legends += found
            taken |= {*range(start, end)}
    return legends, taken


def _clear(legends: list[Legend]) -> list[Legend]:
    return [each for each in legends if each.rising is not None]


def drop_other_blocks(table: RawTable, header: Sequence[Line], mode: Column) -> list[Line]:
    """Takes out, and gives, the legends and other tables that follow the FMEA or lie within it."""
    rated = [
        (column, factor_named(column.heading) or "severity")
        for column in table.columns
        if factor_named(column.heading)
        or column.key in KEYS["severity"]
        or might_name("severity", column.heading)
    ]

    def is_mode(row: Line) -> bool:
        cells = ((table.cell(row, column), factor) for column, factor in rated)
        return bool(table.cell(row, mode)) and any(c and is_rated(f, [c]) for c, f in cells)

    first = [table.cell(table.rows[0], c) for c, _ in rated if factor_named(c.heading)]
    guides = sum(len(c) > 20 for c in first) > 1 or any(" " in c and c[-1] == "?" for c in first)
    if guides and [*map(is_mode, table.rows[:2])] == [False, True]:
        table.left_out["guidance under the headings"] += 1
        del table.rows[0]
    own = {_spelling(line) for line in header}
    kept, dropped = list[Line](), list[Line]()
    for block in _blocks(table, is_mode):
        rows = [row for row in block if _spelling(row) not in own]
        wide = [row for row in rows if len(row.filled) > 1]
        ours = not kept or len(rows) < len(block) or not wide
        keys = keys_in(wide[0], {}) if wide and not is_mode(wide[0]) else set()
        if not ours and _same_columns(table, wide[0]):
            rows.remove(wide[0])
        elif not ours and _is_other(table, rows, is_mode, keys):
            dropped += rows
            if {"mode", "severity"} <= keys:
                message = "The FMEA has another table of modes, with other columns, which was left "
                table.caution(wide[0], None, f"{message}out. Give it the columns of the first.")
            continue
        table.left_out[REPEATED_HEADER] += len(block) - len(rows)
        kept += rows
    if dropped:
        table.left_out["a legend or another table"] += len(dropped)
    table.rows = kept
    return dropped


def _spelling(line: Line) -> tuple[str, ...]:
    return tuple(map(loose, line.filled))


def _same_columns(table: RawTable, line: Line) -> bool:
    """Whether a row is the header again, in other words."""
    keys = [likely_key(table.cell(line, column)) for column in table.columns]
    return "mode" in keys and keys == [likely_key(column.heading) for column in table.columns]


def _blocks(table: RawTable, is_mode: Callable[[Line], bool]) -> Iterator[list[Line]]:
    """The rows between empty ones. A legend's title begins a block too."""
    empty = {line.number for line in table.grid.lines if not any(line.cells)}
    block: list[Line] = []
    for row in table.rows:
        first = row.filled[0]
        titled = len(row.filled) < 4 and _APPENDIX.fullmatch(first) and not is_mode(row)
        apart = block and not empty.isdisjoint(range(block[-1].number, row.number))
        # A title goes with what follows it, even across an empty row.
        if (titled or apart) and any(len(each.filled) > 1 for each in block):
            yield block
            block = []
        block.append(row)
    yield block


def _is_other(
    table: RawTable, rows: list[Line], is_mode: Callable[[Line], bool], keys: set[str]
) -> bool:
    wide = next(row for row in rows if len(row.filled) > 1)
    after = table.grid.lines[wide.number : wide.number + 1]
    ruled = any(line.filled and all(map(_RULE.fullmatch, line.filled)) for line in after)
    signed = all(map(_SIGNATURE.fullmatch, wide.filled))
    if ruled or signed or {"mode", "severity"} <= keys:
        return True
    titled = bool(_APPENDIX.fullmatch(rows[0].filled[0]))
    if not any(map(is_mode, rows)):
        signed = any(map(_SIGNATURE.fullmatch, wide.filled[1:]))
        return titled or signed or bool(_clear(legends_in(rows)))
    # Identifiers beside severities count up as a legend's codes do, so here it takes a title.
    headed = not is_mode(rows[0]) and any(map(factor_named, rows[0].filled))
    return (titled or headed) and any(each.named for each in _clear(legends_in(rows)))


def drop_other_rows(table: RawTable, used: dict[str, Column]) -> list[Line]:
    """Takes out, and gives, the rows that are no modes. One that only goes on with some text is
    joined to the row above."""
    rated = [c for key, c in used.items() if key.removeprefix("residual_") in _RATED]
    gaps = _gaps(table)
    usual_gap = statistics.median_low([0, *(gaps[r.number] for r in table.rows if r.filled[1:])])
    kept, dropped, titles = list[Line](), list[Line](), list[Line]()
    for row in table.rows:
        given = {key for key, column in used.items() if table.cell(row, column)}
        marks = [cell for column in rated if not _is_nothing(cell := table.cell(row, column))]
        unrated = not any(is_rated("severity", [m]) or is_rated("likelihood", [m]) for m in marks)
        reason = None
        alone = len(row.filled) == 1 and given == {"mode"}
        if alone and (gaps[row.number] > usual_gap or _heads_a_section(table, used, row)):
            reason = NO_MODE
            titles.append(row)
        elif _signs_off(row) and ("mode" not in given or unrated):
            reason = NO_MODE if given <= _PLACING else "remark"
        elif given - _PLACING and given.isdisjoint({"mode", "cause"}) and not marks:
            joins = kept and given <= _PROSE and not gaps[row.number]
            reason = "continuing the row above" if joins else NO_MODE
            if joins:
                kept[-1] = _joined(kept[-1], row)
        if reason:
            table.left_out[reason] += 1
            dropped.append(row)
        else:
            kept.append(row)
    if titles:
        table.notes.append(
            f"A cell that stands alone in its row was read as a title, not as a mode: "
            f"{listed(row.filled[0] for row in titles)} in {rows_named(table, titles)}."
        )
    table.rows = kept
    _doubt_last_rows(table, used, [row for row in kept if gaps[row.number] > usual_gap])
    return dropped


def _signs_off(row: Line) -> bool:
    is_mode = _ITEM_AND_MODE.fullmatch("|".join(row.filled[:2]))
    return bool(_SIGNATURE.fullmatch(row.filled[0])) and not is_mode


def _doubt_last_rows(table: RawTable, used: dict[str, Column], after_gaps: list[Line]) -> None:
    """Names and notes under a table look just like modes that nobody has assessed yet."""
    rated = [column for key, column in used.items() if key in _RATED]
    bare = itertools.takewhile(
        lambda row: len(row.filled) < 4 and not any(table.cell(row, c) for c in rated),
        reversed(table.rows),
    )
    rows = [*itertools.dropwhile(lambda row: row not in after_gaps, reversed([*bare]))]
    if rated and "mode" in used and (rows := [r for r in rows if table.cell(r, used["mode"])]):
        modes = listed(table.cell(row, used["mode"]) for row in rows)
        table.caution(
            rows[0],
            None,
            f"What stands apart under the table, with no assessment, was counted among the modes: "
            f'{modes}. Give each mode a severity, or "TBD", and put any notes under "Notes".',
        )


_RATED = frozenset({"rpn", *itertools.chain(*KEYS.values())})


def _heads_a_section(table: RawTable, used: dict[str, Column], row: Line) -> bool:
    """It is merged across, or stands where a title would in a sheet with no item."""
    first = used["mode"].index == min(column.index for column in used.values())
    bare = first and used.keys().isdisjoint(_PLACING) and row is not table.rows[-1]
    return bare or (row.number, used["mode"].index + 1) in table.grid.merged


def _is_nothing(cell: str) -> bool:
    """A form's formulas give 0, or an error, in the rows that are not filled in."""
    return is_blank(cell) or cell == "0" or bool(cell_fault(cell))


def _gaps(table: RawTable) -> dict[int, int]:
    """How many empty rows come just before each row."""
    numbers = [line.number for line in table.grid.lines if any(line.cells)]
    gaps = {number: number - before - 1 for before, number in itertools.pairwise([0, *numbers])}
    return gaps | {table.rows[0].number: 0} if table.rows else gaps


def _joined(above: Line, row: Line) -> Line:
    pairs = itertools.zip_longest(above.cells, row.cells, fillvalue="")
    return Line(above.number, [f"{a}\n{b}".strip() if b and b != a else a for a, b in pairs])
