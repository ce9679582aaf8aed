"""What the text around a table says of it, where that is not what was read."""

import re

from reportgen.readers.failures.cells import is_marked
from reportgen.readers.failures.closing import ENDING
from reportgen.readers.failures.data import FailureData
from reportgen.readers.failures.headings import TIME_KEYS
from reportgen.readers.failures.selection import Selection
from reportgen.readers.tables.grid import Line, is_value, quoted
from reportgen.readers.tables.raw import RawTable

_UNITS = "(?:cpu )?(?:seconds?|secs?|minutes?|hours?|hrs?|days?|weeks?|months?)"
_SCALED = re.compile(
    rf"\b(tens|tenths|hundreds|hundredths|thousands) of (an? )?{_UNITS}|{_UNITS} ?[x×*] ?10+\b"
    rf"|\bunits?(:| of| is| =)? ?(?!1 )[\d.]+ {_UNITS}"
)
_FAILURES = "(?:failures|faults|defects|errors)"
_COUNT = re.compile(
    rf"(?:number of|total) {_FAILURES}(?: is| ?[:=]) ?(\d{{1,9}})\b"
    rf"|total of (\d{{1,9}}) {_FAILURES}"
)
_PAGE = re.compile(r"\b(\d{1,9}) of (\d{1,9}) (?:issues|bugs|items|results)")
_LENGTH = re.compile(
    r"total (?:\w+ )?time(?: is| was| ?[:=]) ?(\d{1,15}(?:\.\d+)?)(?![,\d])|after the last failure"
)


def _is_like_a_row(table: RawTable, line: Line) -> bool:
    """A printed row whose number is mistyped, as "l" for 1, passes for prose at either end."""
    if not table.rows or table.grid.kind != "text" or line.filled[1:]:
        return False
    first, *others = line.filled[0].split()
    ends = table.rows[0].number - 1, table.rows[-1].number + 1
    alike = len(others) + 1 == len(table.rows[0].filled) and all(map(is_value, others))
    return line.number in ends and alike and bool(re.fullmatch(r"[\dlIO?]+", first))


def check(selection: Selection, data: FailureData) -> None:
    table, stated, history = selection.table, selection.options, data.history
    whole = not (stated.include or stated.exclude or stated.as_of)
    closed = history.kind == "counts" or history.end_time > max(history.times, default=0)
    for line in (*table.above, *table.below):
        written = " ".join(line.filled)[:300]
        text, doubt = written.casefold(), None
        count, page, length = (each.search(text) for each in (_COUNT, _PAGE, _LENGTH))
        if _is_like_a_row(table, line):
            doubt = "looks like a row of the table, and was not read. Correct its first cell."
        elif _SCALED.search(text):
            doubt = "gives the times a scale, which was not applied. Give them in a plain unit."
        elif page and int(page[1]) < int(page[2]):
            doubt = "shows that the export is cut short. Export it again with a higher limit."
        elif count and whole and int(count[1] or count[2]) != history.failures:
            doubt = f"does not agree with the {history.failures:,} that were read."
        elif not closed and (
            (length and float(length[1] or "inf") > history.end_time * 1.001)
            or (line in table.below and ENDING.search(text))
        ):
            doubt = 'may say that the test ran on after the last failure. If so, give "end_time".'
        elif line in table.below and text[0] == "*" and not ENDING.search(text):
            columns = (selection.layout[key] for key in TIME_KEYS if key in selection.layout)
            if any(is_marked(table.cells(column)[-1]) for column in columns if table.rows):
                doubt = "may explain the last row's star, for which it was read as no failure."
        if doubt:
            table.caution(line if line.number else None, None, f"{quoted(written)} {doubt}")
