"""Rows of a table of failure times that are no failure, such as the one that ends the test."""

import re
from collections.abc import Sequence

from reportgen.readers.failures.cells import is_marked
from reportgen.readers.failures.data import Layout
from reportgen.readers.failures.headings import TIME_KEYS
from reportgen.readers.failures.shapes import rough
from reportgen.readers.tables.grid import Line, quoted
from reportgen.readers.tables.raw import RawTable

_NO_FAILURE = r"no failures?|failure[- ]free|censored|suspended"
_TEST_ENDS = r"end of (the )?(test(ing)?|observation)|test(ing)? (end(ed|s)?|stopped)"
_TEST_STARTS = (
    r"(start|beginning) of (the )?(test(ing)?|observation)|test(ing)? (start(ed|s)?|beg[ai]ns?)"
)
START, END = re.compile(rf"{_TEST_STARTS}|start"), re.compile(_TEST_ENDS)
_WITHIN = re.compile(_NO_FAILURE)
_AT_THE_END = re.compile(rf"{_NO_FAILURE}|{_TEST_ENDS}|end")
ENDING = re.compile(rf"\b({_NO_FAILURE}|{_TEST_ENDS})\b")


def without_labelled_rows(
    table: RawTable, layout: Layout, key: str, marks: Sequence[int] | None
) -> list[int]:
    """1 for each failure and 0 for any other row. `marks` are the file's own, if it has them."""
    counts = list(marks or [1] * len(table.rows))
    if not table.rows:
        return counts
    last = table.rows[-1]
    if key == "times" and table.cell(last, layout[key]).startswith(("-", "−")):
        raise table.refusal(last, layout[key], "is negative.")
    starred = any(is_marked(table.cell(last, layout[k])) for k in TIME_KEYS if k in layout)
    if marks:
        if starred and marks[-1]:
            raise table.refusal(last, layout[key], "is negative or starred, in a failure's row.")
        return counts
    counts = [int(not says(row, _WITHIN)) for row in table.rows]
    if others := counts[:-1].count(0):
        table.notes.append(f"Rows that say they are no failure ({others:,}) count as test time.")
    first = table.rows[0]
    at_zero = rough(table, layout[key])[0] == 0
    if says(first, START) or (
        at_zero and "id" in layout and table.cell(first, layout["id"]) == "0" and key == "times"
    ):
        if not at_zero:
            message = "marks the start of the test, and is not 0. Count the times from that start."
            raise table.refusal(first, layout[key], message)
        table.notes.append(f"Row {first.number} marks the start of the test, and is not a failure.")
        counts[0] = 0
    if starred or says(last, _AT_THE_END):
        table.notes.append(f"Row {last.number} marks the end of the test, and is not a failure.")
        counts[-1] = 0
    elif hint := next((cell for cell in last.filled if ENDING.search(cell.casefold())), None):
        remedy = 'Write just "end of test" if it does, or reword it if the row is a failure.'
        raise table.refusal(last, None, f"{quoted(hint)} may mark the end of the test. {remedy}")
    elif "id" in layout:
        _check_last_id(table, layout)
    return counts


def says(row: Line, label: re.Pattern[str]) -> bool:
    if not label.search(" ".join(row.cells).casefold()):
        return False
    return any(label.fullmatch(cell.casefold().strip("(). ")) for cell in row.filled)


def _check_last_id(table: RawTable, layout: Layout) -> None:
    *above, last = table.cells(layout["id"])
    unnumbered = all(map(str.isdecimal, above)) and not last.isdecimal()
    if above and all(above) and (unnumbered or not last.strip("-–—")):
        message = 'has no number. Give a failure one, or write "end" for the end of the test.'
        raise table.refusal(table.rows[-1], layout["id"], message)
