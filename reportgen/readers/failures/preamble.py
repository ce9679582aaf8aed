"""A table of numbers as a report prints it: under prose, a ruled header or a list of columns."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from reportgen.readers.tables.grid import Grid, Line, clean, is_value, quoted
from reportgen.readers.tables.header import SEARCHED_ROWS, Recogniser, find_header, read_heading
from reportgen.readers.tables.reading import Caution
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
_FURNITURE = re.compile(r"^\W*(page )?\d+( of \d+)?\W*$|\bcont(inued|'d|\.)", re.IGNORECASE)
_SENTENCE = re.compile(r"\b(are|is|was|were|the|this|these)\b|^[cC] {3}", re.IGNORECASE)
_ONE_VALUE = re.compile(r"\S+|\d{1,3}( \d{3})+([.,]\d+)?|\S+ \d\d?:\d\d.*")
_COMMENT = re.compile(r"^\s*(#+|%|//|!)(?= *[A-Za-z])")


class Piece(NamedTuple):
    text: str
    middle: float


@dataclass(frozen=True)
class Printed:
    """A table, and the lines of text that were taken from around it and from between its rows."""

    grid: Grid
    above: Sequence[Line] = ()
    below: Sequence[Line] = ()
    left_out: Mapping[str, int] = field(default_factory=dict)


def printed_table(text: str, grid: Grid, known: Recogniser) -> Printed | None:
    """None where `grid` has the table as it is."""
    texts = [clean(f".{line}")[1:] for line in text.split("\n")]
    legend_width = len(_legend(texts[:_SEARCHED_LINES]))
    if legend_width > 1 and grid.separator in ("comma", "semicolon"):
        mark = "," if grid.separator == "comma" else ";"
        texts = [t.replace(mark, " ") if _fits(t.split(mark), legend_width) else t for t in texts]
    found = _first_data_line(texts)
    if found is None:
        return None
    start, columns = found, _pieces(texts[found], _WORD)
    # A page may break after the first row or two.
    start = next(
        (n for n in range(found) if columns[1:] and _is_first_row(texts[n], columns)), found
    )
    while start and _starts_with_number(texts[start - 1]):
        start -= 1
    if not any(texts[:start]) or (
        not _legend(texts[:start]) and _splits_well(grid, texts, found, known)
    ):
        return None
    header, taken = _header(texts[:start], columns, known)
    above = [Line(n + 1, [t.strip()]) for n, t in enumerate(texts[:start]) if t and n not in taken]
    lines = [Line(n + 1, []) for n in range(start) if not texts[n]]
    lines += [Line(max(taken, default=start - 1) + 1, header)] if header else []
    last = max(n for n, line in enumerate(texts) if _starts_with_number(line))
    repeats, left_out, cautions = {texts[n].strip() for n in taken}, Counter[str](), []
    for number, line in enumerate(texts[start : last + 1], start + 1):
        if line.strip() in repeats:
            lines.append(Line(number, header))
        elif not line or _starts_with_number(line) or _RULE.fullmatch(line):
            lines.append(Line(number, _cells(line, columns)))
        elif _FURNITURE.search(line[:200]):
            left_out["page headings"] += 1
        elif _is_data(f"0 {line}") and len(_WORD.findall(line)) == len(columns):
            lines.append(Line(number, _WORD.findall(line)))
        else:
            left_out["text between the rows"] += 1
            message = f"{quoted(line)} stands between the rows, which were read as one history."
            cautions.append(Caution(f"row {number}", message))
    width = max(len(line.cells) for line in lines)
    lines = [Line(n, [*cells, *[""] * (width - len(cells))] * bool(cells)) for n, cells, _ in lines]
    below = [Line(n, [t.strip()]) for n, t in enumerate(texts[last + 1 :], last + 2) if t]
    left_out.update({"above the table": len(above), "below the table": len(below)})
    left_out["empty"] = texts[last : below[-1].number if below else last].count("")
    marked = grid.separator in ("comma", "semicolon", "vertical bar") and legend_width
    separator = grid.separator if marked else "tab" if "\t" in texts[found] else "blanks"
    grid = replace(grid, lines=lines, separator=separator if columns[1:] else None)
    return Printed(replace(grid, cautions=tuple(cautions[:1])), above, below, left_out)


def _fits(cells: Sequence[str], width: int) -> bool:
    return len(cells) == width and all(is_value(cell.strip()) for cell in cells)


def _is_number(word: str) -> bool:
    return is_value(word.strip("()*"))


def _starts_with_number(line: str) -> bool:
    """As a row does, and as "136 failures were found" does not."""
    if _is_data(line):
        return True
    words = _WORD.findall(line[:200])[:2]
    return (
        bool(words)
        and _is_number(words[0])
        and not (words[1:] and words[1][:2].isalpha() and words[1][1:])
    )


def _is_first_row(line: str, columns: list[Piece]) -> bool:
    words = _WORD.findall(line[:2000])
    return len(words) == len(columns) and words[0] == "1" and all(map(_is_number, words))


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
            return start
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
    if header.number > start or (
        grid.separator == "blanks" and _SENTENCE.search(texts[header.number - 1])
    ):
        return False
    for line in lines[found.position + 1 :]:
        if line.number > start:
            break
        if not all(map(_RULE.fullmatch, line.filled)) and with_units((), line) is None:
            # Rows with words in them come first, or else what looks like a header is prose.
            return is_value(line.filled[0]) or (
                grid.separator == "tab" and any(map(is_value, line.filled))
            )
    if grid.separator is None:
        return bool(_ONE_VALUE.fullmatch(texts[start].strip()))
    if grid.separator != "blanks":
        return grid.separator == "tab" or all(
            len(cell.split()) < 2 or not _is_data(cell) or ":" in cell for cell in row.filled
        )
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
    if len(words) > len(columns) and not _is_number(words[len(columns)]):
        return [*words[: len(columns)], " ".join(words[len(columns) :])]  # with a remark
    if len(words) > len(columns):
        return [*words[: len(columns) - 1], " ".join(words[len(columns) - 1 :])]
    # In a short row, only their places show which cells are empty.
    return _placed(_pieces(line, _WORD), columns) if 0 < len(words) < len(columns) else words
