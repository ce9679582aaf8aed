"""Finds code that is in none of the units that lizard gave. Data and declarations are not code."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

Spans = list[tuple[int, int]]

_STATEMENT = re.compile(r"(?<![#\w])(?:if|for|while|switch|return)\b")
_BODY = re.compile(r"\)\s*(?:(?:const|noexcept|override|final)\s*)*\{(?=[^{}]*;)")
_TYPE_HEAD = re.compile(r"\b(?:struct|union|class|enum|record|namespace|interface|requires)\b")
_CONTROL = {"if", "for", "foreach", "while", "switch", "unless", "until", "perform", "evaluate"}
_CAPITALS = ("COBOL", "Structured Text")
_DEFINING = {"def", "fn", "fun", "func", "function", "sub", "procedure", "testcase"}
# Languages in which a file runs from its first line, and what they start with that does nothing.
_SCRIPTS = ("JavaScript", "Lua", "Perl", "PHP", "Python", "Ruby", "TypeScript")
_LOADING = re.compile(
    r"(?:import|from|use|require|include|define|declare|return|export|our|my|local)"
    r"(?:_once|_relative)?"
)
_CALL = re.compile(r"(\w{3,}|\w+(?=[.(]))(?:\.\w+)*[(\"']")
_PYTHON_IDIOMS = re.compile(
    r"^if (?:typing\.)?TYPE_CHECKING:"
    r"""|^if __name__ *== *["']__main__["']:\s+[\w. ]+\(.*\)\s*\Z""",
    re.MULTILINE,
)
_DEPTHS = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


def stray_in_braces(lines: list[str], spans: Spans) -> str | None:
    """For C and its kin, from lines without comments or literals."""
    inside = _lines_in(spans)
    rest = "\n".join(";" if n in inside else line for n, line in enumerate(lines, 1))
    found = _STATEMENT.search(rest) or next(filter(_is_function, _BODY.finditer(rest)), None)
    return stray_at(rest.count("\n", 0, found.start()) + 1) if found else None


def _is_function(body: re.Match[str]) -> bool:
    start = max(body.string.rfind(mark, 0, body.start()) for mark in ";{}") + 1
    return not _TYPE_HEAD.search(body.string, start, body.start())


class Watcher:
    """A stage for lizard that keeps each line's tokens, and whether it starts inside brackets."""

    def __init__(self, language: str, text: str) -> None:
        self.language, self.text = language, text
        self.lines: dict[int, tuple[bool, list[str]]] = {}

    def __call__(self, tokens: Iterable[str], reader: Any) -> Iterator[str]:
        depth = 0
        for token in tokens:
            self.lines.setdefault(reader.context.current_line, (depth > 0, []))[1].append(token)
            depth += _DEPTHS.get(token, 0)
            yield token

    def stray(self, spans: Spans) -> str | None:
        passed = _lines_in(spans) | set(self._idioms())
        outside = {n: line for n, line in self.lines.items() if n not in passed}
        for number, (in_brackets, tokens) in outside.items():
            if self._is_code(in_brackets, tokens):
                return stray_at(number)
        words = {token.lower() for _, tokens in outside.values() for token in tokens}
        return "no unit was found in it" if words & _DEFINING and not spans else None

    def _idioms(self) -> Iterator[int]:
        for found in _PYTHON_IDIOMS.finditer(self.text) if self.language == "Python" else ():
            first = self.text.count("\n", 0, found.start()) + 1
            yield from range(first, first + found[0].count("\n") + 1)

    def _is_code(self, in_brackets: bool, tokens: list[str]) -> bool:
        if self.language in _SCRIPTS and not in_brackets and tokens[0] not in _DEFINING:
            is_call = _CALL.match("".join(tokens)) and _is_one_name(tokens)
            if is_call and not _LOADING.fullmatch(tokens[0]):
                return True
        if self.language == "Python":
            # Anywhere else the word is part of an expression, such as a table's.
            return not in_brackets and tokens[0] in ("if", "for", "while", "with")
        words = [token.lower() for token in tokens] if self.language in _CAPITALS else tokens
        return any(
            word in _CONTROL and before != "." and after not in (":", "=", "=>")
            for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False)
        )


def _is_one_name(tokens: list[str]) -> bool:
    """Unlike `class Name(` and the like."""
    return len(tokens) > 1 and not tokens[1].isidentifier()


def _lines_in(spans: Spans) -> set[int]:
    return {line for first, last in spans for line in range(first, last + 1)}


def stray_at(line: int) -> str:
    return f"the statement at line {line} is in no unit that was recognised"
