"""Intervals have no order but that of their rows, so whatever numbers the rows must bear it out."""

import itertools
import re

from reportgen.readers.failures.headings import ORDINAL
from reportgen.readers.tables.grid import quoted
from reportgen.readers.tables.header import Column, loose
from reportgen.readers.tables.raw import RawTable

_SEQUENCE = re.compile("(sprint|build|iteration|cycle|run|session)(no|number)?")
_NUMBERED = re.compile(r"(\D*)(\d{1,15})")
_REMEDY = "Put the rows in the order of time, or rename the column if they are in it."


def check_order(table: RawTable, id_column: Column | None) -> None:
    """Plain numbers in `id_column` may never fall. Other labels only may not fall throughout, as
    they do where a tracker lists the newest first."""
    for column in sorted(table.columns, key=lambda column: column != id_column):
        if not (column.key in ("id", ORDINAL) or _SEQUENCE.fullmatch(loose(column.heading))):
            continue
        parts = zip(table.rows, map(_NUMBERED.fullmatch, table.cells(column)), strict=True)
        labels = [(row, part) for row, part in parts if part]
        plain = [(row, part) for row, part in labels if not part[1]]
        strict = column == id_column and len(plain) >= len(table.rows) - 1
        labels = plain if strict else labels
        if len(labels) < len(table.rows) - 1 or len({part[1] for _, part in labels}) != 1:
            continue
        numbers = [int(part[2]) for _, part in labels]
        steps = list(itertools.pairwise(numbers))
        if strict:
            for (row, _), (before, number) in zip(labels[1:], steps, strict=True):
                if number < before:
                    raise table.refusal(row, column, f"{number} comes after {before}. {_REMEDY}")
            if skipped := [(a, b) for a, b in steps if b > a + 1]:
                table.notes.append(
                    f"The numbers in {table.name(column)} skip from {skipped[0][0]} to "
                    f"{skipped[0][1]}; no row was taken to be missing."
                )
        elif len({*numbers}) > 2 and all(before >= number for before, number in steps):
            ends = f"{quoted(labels[0][1][0])} to {quoted(labels[-1][1][0])}"
            raise table.refusal(table.rows[0], column, f"runs down from {ends}. {_REMEDY}")
