"""Prepares C and C++ for lizard, which has no preprocessor.

Left to itself, lizard loses every function after an `#if` whose branches each open a brace.
"""

import itertools
import re
from dataclasses import dataclass, field

_COMMENT_OR_LITERAL = re.compile(
    r"""(?P<comment>/\*.*?\*/|//(?:\\\n|[^\n])*)
    |R"(?P<mark>[^\s()\\]{0,16})\(.*?\)(?P=mark)"
    |"(?:\\.|[^"\\\n])*"
    |'(?:(?<!\w')|(?<=[LuU]')|(?<=u8'))(?:\\.|[^'\\\n])+'""",
    re.DOTALL | re.VERBOSE,
)
_DIRECTIVE = re.compile(r"\s*#\s*(\w*)\s*(.*)")
_CLASS_OR_BRACE = re.compile(
    r"\b(?:(?P<type>struct|class|union)|namespace|extern)\b[^;(){}=]*\{|(?P<open>\{)|\}"
)
_MEMBER_BODY = re.compile(r"\)[^;(){}=]*\{")
_CONDITIONS = ("if", "ifdef", "ifndef", "elif", "elifdef", "elifndef")


@dataclass(frozen=True)
class Prepared:
    """`lines` keep their numbers. They hold no comment, literal text or directive but `#if`."""

    lines: list[str]
    has_code: list[bool]


@dataclass
class _Group:
    """One `#if` to its `#endif`, as the index of the line at which each branch starts."""

    starts: list[int] = field(default_factory=list)
    switched_off: bool = False


def prepare(text: str) -> Prepared:
    lines = _COMMENT_OR_LITERAL.sub(_emptied, text).split("\n")
    prepared = Prepared(lines, [bool(line.strip()) for line in lines])
    groups: list[_Group] = []
    continued = False
    for index, line in enumerate(lines):
        found = None if continued or "#" not in line else _DIRECTIVE.match(line)
        if not (found or continued):
            continue
        continued = line.rstrip().endswith("\\")
        word = found[1] if found else ""
        # lizard counts #if as a decision and overlooks #ifndef.
        lines[index] = "#if 1" if word in _CONDITIONS else ""
        if found and word in _CONDITIONS[:3]:
            groups.append(_Group([index], found[2].strip() == "0"))
        elif groups and word in (*_CONDITIONS, "else"):
            groups[-1].starts.append(index)
        elif groups and word == "endif":
            _settle(groups.pop(), index, prepared)
    return prepared


def is_balanced(code: str) -> bool:
    return code.count("{") == code.count("}") and code.count("(") == code.count(")")


def lift_local_classes(
    code: str, spans: list[tuple[int, int]]
) -> tuple[str, list[tuple[int, str]]]:
    """The code without the classes with functions that `spans` hold, and each with its line."""
    opened: list[re.Match[str]] = []
    kept, classes, place = [], [], 0
    for found in _CLASS_OR_BRACE.finditer(code):
        if found[0] != "}":
            opened.append(found)
            continue
        if not opened or not (start := opened.pop())["type"]:
            continue
        # One that is inside another local class goes with that.
        around = list(itertools.dropwhile(lambda brace: not brace["open"], opened))
        text = code[start.start() : found.end()]
        if around and not any(brace["type"] for brace in around) and _MEMBER_BODY.search(text):
            body, line = (code.count("\n", 0, each.start()) + 1 for each in (around[-1], start))
            if any(first <= body <= line <= last for first, last in spans):
                kept += [code[place : start.start()], "int" + "\n" * text.count("\n") + " "]
                classes.append((line, text + ";"))
                place = found.end()
    return "".join([*kept, code[place:]]), classes


def _emptied(found: re.Match[str]) -> str:
    if found["comment"]:
        return " " + "\n" * found[0].count("\n")
    # A literal that goes on to another line may be part of a directive, which must go on too.
    return re.sub(r"[^\n]*[^\\\n]", '""', found[0]) if "\n" in found[0] else '""'


def _settle(group: _Group, end: int, prepared: Prepared) -> None:
    lines = prepared.lines
    branches = list(zip(group.starts, [*group.starts[1:], end], strict=True))
    if group.switched_off:
        start, stop = branches.pop(0)
        lines[start:stop] = [""] * (stop - start)
        prepared.has_code[start + 1 : stop] = [False] * (stop - start - 1)
    if len(branches) > 1 and not all(is_balanced("".join(lines[a:b])) for a, b in branches):
        start = branches[1][0]
        lines[start:end] = [""] * (end - start)
