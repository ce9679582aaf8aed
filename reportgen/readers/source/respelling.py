"""Spellings that lizard misreads, put into others of the same meaning that it reads rightly.

No change moves a line, and only lizard sees the result.
"""

import re

_MARK = "__respelt"
_MACRO_CALL = r"[ \t]+[A-Za-z_]\w*[ \t]*\((?:[^()\n]|\([^()\n]*\))*\)"
# A macro here makes a whole namespace or class look like one function.
_DECORATED = [
    (rf"\b(namespace(?:[ \t]+[\w:]+)?){_MACRO_CALL}", r"\1"),
    (rf"\b(class|struct){_MACRO_CALL}(?=[ \t]+\w+\s*(?:[{{:]|final))", r"\1"),
]
# Each blank costs lizard as much time as a word.
_NEEDLESS_BLANKS = (r" (?:(?<=[\n(){};,] ) *|(?=[(){};]))", "")
_CHANGES = {
    # Plain names in C, which lizard takes for the control structures of other languages.
    "C": [(r"\b(try|catch|finally|except|with)\b(?!\s*\{)", rf"\1{_MARK}"), _NEEDLESS_BLANKS],
    "C++": [
        *_DECORATED,
        (r"\band\b", "&&"),
        (r"\bor\b", "||"),
        # lizard overlooks a member function with this qualifier.
        (r"\bvolatile\b(?=\s*(?:\{|noexcept\b))", ""),
        _NEEDLESS_BLANKS,
    ],
    "C#": [(r"\bforeach\b", "for")],
    # None of these is a decision: a bound on a type, the trait of an impl, or a plain name.
    "Rust": [
        (r"\b(where|catch)\b", rf"\1{_MARK}"),
        (r"\bfor(?=\s*<\s*')|\?(?=[ \t]*Sized\b)", ""),
        (r"(?m)^([ \t]*(?:unsafe[ \t]+)?impl\b[^{};]*?)\bfor\b", r"\1"),
    ],
}
# On these comments lizard drops the rest of a file, or a function.
_ORDERS = ("GENERATED CODE|lizard forgive", "comment")


def respelt(text: str, language: str) -> str:
    for pattern, replacement in [_ORDERS, *_CHANGES.get(language, [])]:
        text = re.sub(pattern, replacement, text)
    return text


def as_written(name: str) -> str:
    return " ".join(name.replace(_MARK, "").split())
