"""A table as it was found: rows of text under their columns."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from reportgen.errors import Problem
from reportgen.readers.tables.grid import (
    DecimalMark,
    Format,
    Grid,
    Line,
    listed,
    printable,
    quoted,
)
from reportgen.readers.tables.header import Column, loose
from reportgen.readers.tables.reading import Caution, Question, Reading, Settings
from reportgen.readers.tables.workbook import NO_RESULT

_CELL_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC)!|#+)|Err:\d+")


@dataclass
class RawTable:
    """Rows of text under their columns. It keeps account of how it is read, for `reading`."""

    grid: Grid
    format: Format
    columns: tuple[Column, ...]
    rows: list[Line]
    has_header: bool
    above: Sequence[Line]
    left_out: Counter[str]
    notes: list[str]
    decimal_mark: DecimalMark | None = None
    cautions: list[Caution] = field(default_factory=list)
    parts: dict[int, tuple[Column, ...]] = field(default_factory=dict)
    """For a column that was made of others, by its index, those others."""
    below: Sequence[Line] = ()
    across: bool = False
    """Whether its rows are the file's columns."""

    def cell(self, row: Line, column: Column) -> str:
        return row.cells[column.index] if column.index < len(row.cells) else ""

    def cells(self, column: Column) -> list[str]:
        index = column.index
        return [cells[index] if index < len(cells) else "" for _, cells, _ in self.rows]

    def copy(self) -> "RawTable":
        """One that can be read in another way, and leaves this one's account as it is."""
        own = {"left_out": Counter(self.left_out), "parts": dict(self.parts)}
        lists = {name: list(getattr(self, name)) for name in ("rows", "notes", "cautions")}
        return replace(self, **own, **lists)  # type: ignore[arg-type]

    def name(self, column: Column) -> str:
        heading = quoted(column.heading) if self.has_header and column.heading else column.index + 1
        return f"{'row' if self.across else 'column'} {heading}"

    def line_name(self, row: Line) -> str:
        return f"column {row.number}" if self.across else self.grid.row_name(row.number)

    def within(self, row: Line | None, column: Column | None) -> str:
        parts = [self.line_name(row) if row else "", self.name(column) if column else ""]
        return ", ".join(filter(None, [self.grid.within(), *parts]))

    def problem(self, row: Line | None, column: Column | None, message: str) -> Problem:
        place = filter(None, [str(self.grid.path), self.within(row, column)])
        return Problem(", ".join(place), message)

    def refusal(
        self, row: Line | None, column: Column | None, message: str, *answers: Settings
    ) -> Question:
        return Question(self.problem(row, column, message), *answers)

    def caution(
        self,
        row: Line | None,
        column: Column | None,
        message: str,
        *answers: Settings,
        likely_wrong: bool = False,
    ) -> None:
        """A notebook prints it with no place before it, so a bare predicate gets its subject."""
        if message[0].islower():
            whole = "row" if self.across else "column"
            message = f"This {'file' if not column else 'cell' if row else whole} {message}"
        self.cautions.append(Caution(self.within(row, column), message, answers, likely_wrong))

    def column(self, key: str) -> Column | None:
        """The one column with this key."""
        found = [column for column in self.columns if column.key == key]
        if len(found) > 1:
            message = f"the columns {listed(c.heading for c in found)} could each be {key}."
            answers = ({"columns": {key: self.reference(column)}} for column in found)
            raise self.refusal(None, None, f"{message} Keep one, or choose.", *answers)
        return found[0] if found else None

    def reference(self, column: Column) -> str | int:
        """How "columns" names a column: by its heading if that tells it apart, else by number."""
        name = loose(column.heading)
        alike = sum(loose(other.heading) == name for other in self.columns)
        plain = name and alike == 1 and column.heading == printable(column.heading)
        return str(column.heading) if plain and self.has_header else column.index + 1

    def headings(self) -> list[str]:
        return [printable(column.heading) for column in self.columns if column.heading]

    def reading(self, layout: str, used: Iterable[Column], rows_read: int) -> Reading:
        taken = {c.index for column in used for c in (column, *self.parts.get(column.index, ()))}
        unused = (
            printable(c.heading) if self.has_header and c.heading else f"column {c.index + 1}"
            for c in self.columns
            if c.index not in taken and (c.heading or any(self.cells(c)))
        )
        return Reading(
            file=self.grid.path.name,
            layout=layout,
            rows_read=rows_read,
            rows_left_out=dict(+self.left_out),
            unused_columns=tuple(dict.fromkeys(unused)),
            sheet=self.grid.sheet and printable(self.grid.sheet),
            encoding=self.grid.encoding,
            separator=self.grid.separator,
            decimal_mark=self.decimal_mark,
            notes=tuple(dict.fromkeys(self.notes)),
            cautions=(*self.grid.cautions, *self.cautions),
        )


def cell_fault(cell: str) -> str | None:
    """What is wrong, if the cell holds a spreadsheet's error in place of a value."""
    if cell == NO_RESULT:
        return (
            "holds a formula with no result. Recalculate the workbook (in LibreOffice, with "
            "Recalculate Hard) and save it."
        )
    return f"holds the spreadsheet error {cell[:12]}." if _CELL_ERROR.fullmatch(cell) else None
