"""A table of numbers as a report prints it: under prose, a ruled header or a list of columns."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from reportgen.readers.tables.grid import Grid, Line, clean, is_value
from reportgen.readers.tables.header import SEARCHED_ROWS, Recogniser, find_header, read_heading
from reportgen.readers.tables.trimming import with_units
from reportgen.units import find_time_unit

_SEARCHED_LINES = 500
_MOST_HEADER_LINES = 4
_RULE = re.compile(r"[-=_+|*~#: ]*[-=_*~]{3}[-=_+|*~#: ]*")
_WORD, _PHRASE = re.compile(r"[^\s|]+"), re.compile(r"[^\s|]+(?: [^\s|]+)*")
_LEGEND = re.compile(
    r"\b(?:col(?:umn)?|field)\.? ?#?(\d\d?) ?(?:[:=.)-]+|is\b) ?(.+?)[ .,;]*"
    r"(?=$|\b(?:col(?:umn)?|field)\.? ?#?\d)",
    re.IGNORECASE,
)
_COMMENT = re.compile(r"^\s*(#+|%|//|!)(?= *[A-Za-z])")


class Piece(NamedTuple):
    text: str
    middle: float


def printed_table(text: str, grid: Grid, known: Recogniser) -> tuple[list[Line], Grid] | None:
    """The lines above the table, and the table. None where `grid` has it as it is."""
    texts = [clean(f".{line}")[1:] for line in text.split("\n")]
    legend_width = len(_legend(texts[:_SEARCHED_LINES]))
    if legend_width > 1 and grid.separator in ("comma", "semicolon"):
        mark = "," if grid.separator == "comma" else ";"
        texts = [t.replace(mark, " ") if _fits(t.split(mark), legend_width) else t for t in texts]
    start = _first_data_line(texts)
    if start is None or not any(texts[:start]):
        return None
    columns = _pieces(texts[start], _WORD)
    if not _legend(texts[:start]) and _splits_well(grid, texts, start, known):
        return None
    header, taken = _header(texts[:start], columns, known)
    above = [Line(n + 1, [t.strip()]) for n, t in enumerate(texts[:start]) if t and n not in taken]
    lines = [Line(n + 1, []) for n in range(start) if not texts[n]]
    lines += [Line(max(taken, default=start - 1) + 1, header)] if header else []
    repeats = {texts[n].strip() for n in taken}
    for number, line in enumerate(texts[start:], start + 1):
        lines.append(Line(number, header if line.strip() in repeats else _cells(line, columns)))
    marked = grid.separator in ("comma", "semicolon", "vertical bar") and legend_width
    separator = grid.separator if marked else "tab" if "\t" in texts[start] else "blanks"
    return above, replace(grid, lines=lines, separator=separator if len(columns) > 1 else None)


def _fits(cells: Sequence[str], width: int) -> bool:
    return len(cells) == width and all(is_value(cell.strip()) for cell in cells)


def _is_number(word: str) -> bool:
    return is_value(word.strip("()*"))


def _is_data(line: str) -> bool:
    words = _WORD.findall(line[:2000])
    if words[1:2] and find_time_unit(words[1]):
        return False
    return bool(words) and _is_number(words[0]) and 2 * sum(map(_is_number, words)) >= len(words)


def _first_data_line(texts: Sequence[str]) -> int | None:
    """The first of three lines of numbers alike. A year or a date in the prose stands alone."""
    filled = [n for n, line in enumerate(texts[:_SEARCHED_LINES]) if line]
    for position, start in enumerate(filled):
        run = [texts[n] for n in filled[position : position + 3]]
        widths = {len(_WORD.findall(line)) for line in run[:2]}
        if len(run) > 1 and all(map(_is_data, run)) and len(widths) == 1:
            # A line just above that starts with a number is a row of the table too.
            above = _WORD.findall(texts[start - 1])[:1] if start else []
            return None if any(map(_is_number, above)) else start
    return None


def _splits_well(grid: Grid, texts: Sequence[str], start: int, known: Recogniser) -> bool:
    """Whether the separator alone gives the table, with a known header or a unit over it."""
    row = next((line for line in grid.lines if line.number == start + 1), Line(0, []))
    if grid.separator in ("comma", "semicolon", "blanks or commas") and len(row.filled) > 1:
        return True
    lines = [line for line in grid.lines[: start + SEARCHED_ROWS] if line.filled]
    found = find_header(lines, known)
    if found is None or any("+-" in text for text in texts[:start]):
        return False
    header = lines[found.position]
    for line in lines[found.position + 1 :]:
        if line.number > start:
            break
        if not all(map(_RULE.fullmatch, line.filled)) and with_units((), line) is None:
            # Rows with words in them come first, or else what looks like a header is prose.
            return is_value(line.filled[0]) or (
                grid.separator == "tab" and any(map(is_value, line.filled))
            )
    if grid.separator is None:
        return len(_PHRASE.findall(texts[start])) == 1
    if grid.separator != "blanks":
        return True
    keys, width = [column.key for column in found.columns], len(row.cells)
    above, own = (_PHRASE.findall(text) for text in ["", *texts][header.number - 1 :][:2])
    if len(keys) == width:
        return len(above) < 2
    # A last column of notes may be empty in the first row.
    return len(keys) > width != len(own) and all(keys[:width]) and not keys[-1]


def _legend(texts: Sequence[str]) -> list[str]:
    """The headings in lines such as "Column 2: hours between failures"."""
    entries = [(int(n), name) for line in texts for n, name in _LEGEND.findall(line[:300])]
    numbers = [number for number, _ in entries]
    return [name for _, name in entries] if numbers == [*range(1, len(entries) + 1)] else []


def _header(
    above: Sequence[str], columns: list[Piece], known: Recogniser
) -> tuple[list[str], set[int]]:
    """The headings, if there are any, and the lines that they take."""
    legend = _legend(above)
    if legend and len(columns) % len(legend) == 0:
        taken = {n for n, line in enumerate(above) if _LEGEND.search(line[:300])}
        return legend * (len(columns) // len(legend)), taken
    nearest: list[int] = []
    for number in reversed(range(len(above))):
        if above[number] and not _RULE.fullmatch(above[number]):
            nearest.insert(0, number)
        elif nearest:
            break
    lines = {n: _COMMENT.sub(lambda mark: " " * len(mark[0]), above[n]) for n in nearest}
    for first in nearest[-_MOST_HEADER_LINES:]:
        own = [n for n in nearest if n >= first]
        tiers = [_tier(lines[n], columns, len(own) > 1) for n in own]
        headings = [" ".join(filter(None, words)) for words in zip(*tiers, strict=False)]
        parted = len(columns) > 1 and any(len(_PHRASE.findall(lines[n])) > 1 for n in own)
        if headings and all(headings) and (parted or _all_known(headings, known)):
            return headings, {*own}
    return [], set()


def _all_known(headings: Sequence[str], known: Recogniser) -> bool:
    return all(read_heading(0, heading, known).key for heading in headings)


def _tier(line: str, columns: list[Piece], stacked: bool) -> list[str]:
    """One line of a header, by column. Prose, which runs across the columns, gives nothing."""
    phrases, words = _pieces(line, _PHRASE), _pieces(line, _WORD)
    if len(phrases) == len(columns):
        return [phrase.text for phrase in phrases]
    if len(words) == len(columns) and not (stacked and len(phrases) == 1):
        return [word.text for word in words]
    placed = _placed(phrases, columns)
    if stacked and len(phrases) == 1 and (len(words) > 3 or not line[0].isspace()):
        return placed if len(words) == 1 and len(line) <= 2 * columns[0].middle + 4 else []
    return placed if stacked and len(phrases) < len(columns) else _placed(words, columns)


def _pieces(line: str, pattern: re.Pattern[str]) -> list[Piece]:
    # A tab always parts two headings, even where it stands for one blank.
    spaced = line[:2000].replace("\t", " \t").expandtabs()
    return [Piece(found[0], sum(found.span()) / 2) for found in pattern.finditer(spaced)]


def _placed(pieces: Sequence[Piece], columns: list[Piece]) -> list[str]:
    cells = [""] * len(columns)
    for piece in pieces:
        index = min(range(len(columns)), key=lambda n: abs(columns[n].middle - piece.middle))
        cells[index] = f"{cells[index]} {piece.text}".strip()
    return cells


def _cells(line: str, columns: list[Piece]) -> list[str]:
    words = _WORD.findall(line)
    if _RULE.fullmatch(line):
        return ["---"]
    if Counter(map(_is_number, words))[False] > max(len(words) / 2, 1):
        return [line.strip()]
    # In a short row, only their places show which cells are empty.
    return _placed(_pieces(line, _WORD), columns) if 0 < len(words) < len(columns) else words
