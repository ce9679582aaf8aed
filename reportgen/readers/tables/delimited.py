"""Text files: finds what separates the cells, and splits them."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from reportgen.errors import refusal
from reportgen.readers.tables.grid import MAX_ROWS, Grid, Line, check_size, clean, is_value
from reportgen.readers.tables.header import SEARCHED_ROWS, Recogniser, find_header
from reportgen.readers.text import MAX_BYTES, Decoded
from reportgen.units import find_time_unit

_SEPARATORS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "vertical bar"}
_BLANKS, _BLANKS_OR_COMMAS, _NONE = " ", " ,", "\0"
_NAMES = {**_SEPARATORS, _BLANKS: "blanks", _BLANKS_OR_COMMAS: "blanks or commas"}
_DECLARED = re.compile(r'"?sep=([\t;,|])"? *\n', re.IGNORECASE)
_SAMPLE = 300_000

# Tracker exports hold whole logs in one cell.
csv.field_size_limit(MAX_BYTES)


def read_delimited(path: Path, decoded: Decoded, recognise: Recogniser) -> Grid:
    text = decoded.text
    start = text[:2000]
    if len(re.findall("[\0-\x08\x0e-\x1a]", start)) > len(start) / 20 or text.startswith("%PDF"):
        raise refusal(path, "is neither text nor a spreadsheet (xlsx, xls or ods).")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", start, re.IGNORECASE):
        raise refusal(path, "is HTML or XML. Open it in a spreadsheet and save it as xlsx or CSV.")
    text = text.replace("\0", "")
    if declared := _DECLARED.match(text):
        text, separator = f"\n{text[declared.end() :]}", declared[1]
    else:
        separator = _find_separator(text[:_SAMPLE], recognise)
    lines = _split(path, text, separator)
    notes = (decoded.doubt,) if decoded.doubt else ()
    return Grid(path, "text", lines, None, decoded.encoding, _NAMES.get(separator), notes)


def _find_separator(text: str, recognise: Recogniser) -> str:
    """The one that gives the best header, since data rows may hold decimal commas."""
    if _is_casre(text):
        return _BLANKS_OR_COMMAS
    present = [separator for separator in _SEPARATORS if separator in text]
    samples = {separator: _sample(text, separator) for separator in (*present, _NONE, _BLANKS)}
    for separators in ([*present, _NONE], [_BLANKS]):
        headers = {s: found for s in separators if (found := find_header(samples[s], recognise))}
        # Any sentence parts at its blanks into words, some of which are headings.
        prose = headers.get(_BLANKS)
        if prose and present and not _parts_most(samples[_BLANKS][prose.position + 1 :]):
            break
        if headers:
            best = max(headers, key=lambda s: (headers[s].rank, len(headers[s].columns)))
            return best if len(headers[best].columns) > 1 else _NONE
    for separator in (*present, _BLANKS):
        numbers = [line for line in samples[separator] if line.filled[0][0].isdigit()]
        if _parts_most(samples[separator]) or (numbers[2:] and _parts_most(numbers)):
            return separator
    return _NONE


def _parts_most(lines: list[Line]) -> bool:
    widths = Counter(len(line.cells) > 1 for line in lines)
    return widths[True] > widths[False]


def _is_casre(text: str) -> bool:
    """A unit alone on the first line, over rows of three or four numbers."""
    lines = _sample(text, _BLANKS_OR_COMMAS)
    if len(lines) < 2 or len(lines[0].cells) != 1 or not find_time_unit(lines[0].cells[0]):
        return False
    return len(lines[1].cells) in (3, 4) and all(map(is_value, lines[1].cells))


def _sample(text: str, separator: str) -> list[Line]:
    rows = itertools.islice(_rows(text, separator, strict=False), 20 * SEARCHED_ROWS)
    lines = (Line(number, [*map(clean, row)]) for number, row in enumerate(rows, 1))
    return list(itertools.islice((line for line in lines if line.filled), SEARCHED_ROWS + 1))


def _rows(text: str, separator: str, strict: bool) -> Iterator[list[str]]:
    source = io.StringIO(text)
    if separator == _BLANKS_OR_COMMAS:
        return (re.split(r"\s*,\s*|\s+", line.strip(" \t\n,")) for line in source)
    lines = (line.replace("\t", " ").strip() for line in source) if separator == _BLANKS else source
    # No file holds the unit separator, so it leaves each line whole.
    delimiter = "\x1f" if separator == _NONE else separator
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _split(path: Path, text: str, separator: str) -> list[Line]:
    lines: list[Line] = []
    try:
        _collect(path, _rows(text, separator, strict=True), lines)
    except csv.Error:
        # A stray quotation mark is harmless, unless it makes one cell of the rows after it.
        faulty = len(lines)
        lines.clear()
        _collect(path, _rows(text, separator, strict=False), lines)
        if any("\n" in cell for line in lines[faulty:] for cell in line.cells):
            message = "a quotation mark here is not closed where its cell ends."
            raise refusal(f"{path}, row {faulty + 1}", message) from None
    return lines


def _collect(path: Path, rows: Iterator[list[str]], lines: list[Line]) -> None:
    widest = 0
    for number, row in enumerate(rows, 1):
        if len(row) > widest or number % 1000 == 0 or number > MAX_ROWS:
            widest = max(widest, len(row))
            check_size(path, number, widest)
        lines.append(Line(number, [*map(clean, row)]))
