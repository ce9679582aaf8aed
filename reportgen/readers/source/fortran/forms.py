"""From Fortran's fixed and free source forms to statements.

Blanks mean nothing in fixed form, so a statement here has none. Nor has it comments, or the text
of any string or Hollerith constant.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

CARD_WIDTH = 72
NAME = r"[a-z_$][\w$]*"
TYPES = "integer|real|doubleprecision|doublecomplex|complex|logical|character|byte"
# What is given for a line that fits no form, and for a condition of the preprocessor.
UNREADABLE, CONDITION = "?", "#if"

# A D in the first column marks a line for debugging, which compilers take as a comment.
_COMMENTS = "Cc*!Dd"
_CODE = re.compile(r"[(),=]|\.(?:and|or)\.", re.IGNORECASE)
_DIRECTIVE = re.compile(r"(?! {5}#)\s*#\s*(\w*)\s*(.*)")
_TABBED = re.compile(r"([ \d]{0,5})\t([1-9]?)")
_UP_TO_COMMENT = re.compile(r"""(?:[^'"!]++|'[^']*+'|"[^"]*+")*+""")
_MAY_HOLD_TEXT = re.compile(r"""['"!]|\d\s*[Hh]""")
_TEXT = re.compile(r"""'[^']*'|"[^"]*"|!.*|(?<=[(,/=*.+-])\s*(\d{1,4})\s*[Hh]""")
_TYPE_LENGTH = re.compile(rf"(?:recursive|pure|elemental)*(?:{TYPES})\*", re.IGNORECASE)
_FORMAT = re.compile(r"\s*format\s*\((?![\w\s,+*-]*\)\s*=)", re.IGNORECASE)


class Statement(NamedTuple):
    """`is_alternative` marks one in a branch of an `#if` other than the first."""

    first: int
    last: int
    text: str
    is_alternative: bool


@dataclass
class Deck:
    """The lines of a file, with the directives of the preprocessor taken out."""

    lines: list[str] = field(default_factory=list)
    conditions: list[int] = field(default_factory=list)
    alternatives: set[int] = field(default_factory=set)
    has_macros: bool = False


@dataclass
class _Joined:
    first: int
    last: int
    parts: list[str]


def read_deck(text: str) -> Deck:
    deck, continued = Deck(text.split("\n")), False
    if "#" not in text:
        return deck
    branches: list[str] = []
    for index, line in enumerate(deck.lines):
        found = None if continued else _DIRECTIVE.match(line)
        if found:
            deck.has_macros = True
            _follow(branches, found[1].lower(), found[2].strip())
            if found[1].lower().startswith(("if", "elif")) and "off" not in branches:
                deck.conditions.append(index + 1)
        if found or continued or "off" in branches:
            deck.lines[index] = ""
            continued = bool(found or continued) and line.rstrip().endswith("\\")
        elif "later" in branches:
            deck.alternatives.add(index + 1)
    return deck


def _follow(branches: list[str], word: str, rest: str) -> None:
    if word.startswith("if"):
        branches.append("off" if rest == "0" else "first")
    elif branches and word.startswith("el"):
        branches[-1] = "first" if branches[-1] == "off" else "later"
    elif branches and word == "endif":
        branches.pop()


def read_statements(
    deck: Deck, is_fixed: bool, width: int | None
) -> tuple[list[Statement], list[bool]]:
    """The statements in order, and whether each line has code. `width` is that of fixed form."""
    has_code = [False] * len(deck.lines)
    found = _fixed(deck.lines, has_code, width) if is_fixed else _free(deck.lines, has_code)
    statements = [Statement(line, line, CONDITION, False) for line in deck.conditions]
    for each in found:
        for part in _bare("\n".join(each.parts)).split(";"):
            if text := part.lstrip("0123456789"):
                later = each.first in deck.alternatives
                statements.append(Statement(each.first, each.last, text, later))
    statements.sort(key=lambda statement: statement.first)
    return statements, has_code


def _fixed(lines: list[str], has_code: list[bool], width: int | None) -> list[_Joined]:
    joined: list[_Joined] = []
    for number, written in enumerate(lines, 1):
        if not written or written[0] in _COMMENTS:
            continue
        line = _in_columns(written)[:width]
        start = line.lstrip()
        if not start or (start[0] == "!" and len(line) - len(start) != 5):
            continue
        has_code[number - 1] = True
        # A Hollerith constant takes in the blanks at the end of its card.
        label, mark, body = line[:5].replace(" ", ""), line[5:6], line[6:].ljust(CARD_WIDTH - 6)
        if label and not label.isdecimal():
            joined.append(_Joined(number, number, [UNREADABLE]))
        elif mark in " 0":
            joined.append(_Joined(number, number, [body]))
        elif joined and not label:
            joined[-1].last = number
            joined[-1].parts.append(body)
        else:
            joined.append(_Joined(number, number, [UNREADABLE]))
    return joined


def runs_past_the_card(deck: Deck) -> bool:
    """Whether what stands after column 72 looks like code, and not like the cards' numbers."""
    long = (line for line in deck.lines if len(line) > CARD_WIDTH - 6 and line[0] not in _COMMENTS)
    lines = (_TEXT.sub(lambda found: " " * len(found[0]), _in_columns(line)) for line in long)
    return any(
        found.end() > CARD_WIDTH for line in lines for found in _CODE.finditer(line, CARD_WIDTH - 4)
    )


def _in_columns(line: str) -> str:
    """DEC's tab format: a tab ends the label, and a digit after it marks a continuation."""
    if line[0] == "&":
        return f"     {line}"
    if "\t" in line and (found := _TABBED.match(line)):
        return f"{found[1]:5}{found[2]:1}{line[found.end() :]}"
    return line


def _free(lines: list[str], has_code: list[bool]) -> Iterator[_Joined]:
    open_one: _Joined | None = None
    quote = ""
    for number, written in enumerate(lines, 1):
        line = written.strip()
        if not line or line[0] == "!":
            continue
        has_code[number - 1] = True
        line = quote + (line.removeprefix("&") if open_one else line)
        code = _UP_TO_COMMENT.match(line)
        assert code
        after = line[code.end() : code.end() + 1]
        line = (code[0].rstrip() if after == "!" else line)[len(quote) :]
        open_one = open_one or _Joined(number, number, [""])
        open_one.last = number
        open_one.parts[0] += line.removesuffix("&")
        quote = after.strip("!")
        if not line.endswith("&"):
            open_one.parts[0] = open_one.parts[0].lstrip("0123456789")
            yield open_one
            open_one, quote = None, ""
    if open_one:
        yield _Joined(open_one.first, open_one.last, [UNREADABLE])


def _bare(text: str) -> str:
    if _FORMAT.match(text):
        return "format()"
    if not _MAY_HOLD_TEXT.search(text):
        return "".join(text.split())
    kept, place = [], 0
    while found := _TEXT.search(text, place):
        kept.append(text[place : found.start()])
        place = found.end()
        if found[1] and _TYPE_LENGTH.fullmatch("".join(text[: found.start()].split())):
            kept.append(found[0])  # REAL*8 H
        elif found[1]:
            kept.append("@")
            place = _after_characters(text, place, int(found[1]))
        elif found[0][0] != "!":
            kept.append("@")
    return "".join("".join([*kept, text[place:]]).split())


def _after_characters(text: str, place: int, count: int) -> int:
    while count:
        place, count = place + count, text.count("\n", place, place + count)
    return place
