"""A team's own scale, and the codes and words in which its levels are written."""

import functools
import itertools
import re
import statistics
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from reportgen.errors import suggestion
from reportgen.readers.fmea.words import FILLER, is_probability, whole_number
from reportgen.readers.tables.grid import quoted
from reportgen.readers.tables.header import loose, words_of
from reportgen.readers.yaml_document import read_yaml

Factor = Literal["severity", "likelihood", "detection"]
# The keys under which a sheet may hold each factor: as a level, or as a rating.
KEYS: dict[Factor, tuple[str, ...]] = {
    "severity": ("severity", "severity_rating"),
    "likelihood": ("likelihood", "occurrence_rating"),
    "detection": ("detection_rating",),
}
# A scale as the project file has it: its levels from worst to best, or its "worst" and "best".
Written = Sequence[str] | Mapping[str, int]
# A longer scale is a score, of which only the values in use are printed.
MOST_LEVELS = 11

_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII")
_CODE = rf"[A-Za-z]{{0,2}}[0-9]{{1,4}}(?:[.,]0{{1,2}})?(?![.,]\d)|{'|'.join(_ROMAN[::-1])}|[A-F]"
_CODE_FIRST = re.compile(rf"({_CODE})(?:[\s:=.)\]/–—(\[-]+(?=.*[^\W\d_])(.+))?")
_CODE_LAST = re.compile(rf"(.*?[^\W\d_])[\s:=/–—(\[-]+({_CODE})")
_EDGES = re.compile(r"^[^\w<>.+−-]+|[^\w%+]+$")
_ASIDE = re.compile(r"\s*(?:[(\[:,;.=—–\n]|\s-\s).*", re.DOTALL)
_DATE = re.compile(r"^\d{1,4}([-/.]\d\d?[-/.]|[- ][A-Za-z]{3,9}[- ])\d{2,4}$")
_SHORT = {"vh": "very high", "h": "high", "m": "medium", "med": "medium", "l": "low"}
_SHORT |= {"vl": "very low", "crit": "critical"}


class Parts(NamedTuple):
    """Of "4 - Major (loss of data)": the code "4" and the words "Major". Either may be empty."""

    code: str
    words: str

    @property
    def number(self) -> int | None:
        return whole_number(re.sub("^[A-Za-z]+", "", self.code))

    @property
    def place(self) -> tuple[str, int] | None:
        """The kind of code, and how far it is along its series."""
        if self.number is not None:
            return "number", self.number
        if self.code in _ROMAN:
            return "numeral", _ROMAN.index(self.code) + 1
        return ("letter", ord(self.code) - ord("A") + 1) if self.code else None

    def code_at(self, place: int) -> str:
        """Another code of the same series."""
        if self.number is not None:
            return f"{self.code.rstrip('0123456789')}{place}"
        return _ROMAN[place - 1] if self.code in _ROMAN else chr(ord("A") + place - 1)

    @property
    def label(self) -> str:
        return f"{self.code} {self.words}".strip()


@functools.lru_cache(maxsize=4096)
def parts_of(cell: str) -> Parts:
    text = FILLER.sub("", _EDGES.sub("", " ".join(cell[:200].split()))) or cell[:200]
    if is_probability(text):
        return Parts("", text)
    if (number := whole_number(text)) is not None and number < 10_000:
        return Parts(str(number), "")
    if len(text) == 1 or text.upper() in _ROMAN:
        text = text.upper()
    if first := _CODE_FIRST.fullmatch(text):
        code, words = first[1], first[2] or ""
    elif last := _CODE_LAST.fullmatch(text):
        code, words = last[2], last[1]
    else:
        code, words = "", text
    if (number := whole_number(code)) is not None:
        code = str(number)
    words = words if not code and re.match(r"[<>]?\.?\d", words) else _ASIDE.sub("", words) or words
    return Parts(code, _SHORT.get(words.casefold(), words).strip("*_ "))


@functools.cache
def ladder(name: str) -> dict[str, int]:
    rungs = read_yaml(Path(__file__).with_name("ladders.yaml")).data[name]
    return {word: rank for rank, words in enumerate(rungs) for word in words}


@functools.cache
def _phrases(name: str) -> re.Pattern[str]:
    return re.compile(rf"\b({'|'.join(sorted(ladder(name), key=len, reverse=True))})\b")


def rank_of(name: str, words: str, anywhere: bool = False) -> float | None:
    """How bad some words are, by the usual meaning of the first. "Medium-high" lies between."""
    text = " ".join(_SHORT.get(word, word) for word in words_of(words) if word != "to")
    phrases = _phrases(name)
    if not (first := phrases.search(text) if anywhere else phrases.match(text)):
        return None
    if text[: first.start()].split()[-1:] in (["not"], ["non"], ["no"]):
        return None
    if phrases.sub("", text).strip():
        return ladder(name)[first[1]] if anywhere or len(text.split()) <= 4 else None
    return statistics.fmean(ladder(name)[phrase] for phrase in phrases.findall(text))


def rises(pairs: Iterable[tuple[float, float | None]]) -> bool | None:
    """Whether the second of each pair grows with the first, or None if they show no clear order."""
    known = sorted({(first, second) for first, second in pairs if second is not None})[:200]
    steps = [(b[0] - a[0]) * (b[1] - a[1]) for a, b in itertools.combinations(known, 2)]
    up, down = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    return True if up > 3 * down else False if down > 3 * up else None


def is_rated(name: str, cells: Sequence[str]) -> bool:
    """Whether most cells are codes, numbers or the words of a scale, and so not prose."""

    def rated(cell: str) -> bool:
        code, words = parts_of(cell)
        if _DATE.search(cell):
            return False
        if code and (code.isdecimal() or len(words.split()) < 3):
            return True
        return rank_of(name, words) is not None or not re.search(r"[^\W\d_eE]", words)

    return bool(cells) and sum(map(rated, cells)) >= 0.7 * len(cells)


class Scale:
    """`levels` gives the parts of each level by its name in the results, from worst to best."""

    def __init__(self, written: Written) -> None:
        if isinstance(written, Mapping):
            step = 1 if written["best"] > written["worst"] else -1
            written = [*map(str, range(written["worst"], written["best"] + step, step))]
        parts = [parts_of(label) for label in written]
        names = [each.words.lower() or each.code for each in parts]
        if len(set(names)) < len(names):
            names = list(written)
        self.levels = dict(zip(names, parts, strict=True))
        self.labels = {
            name: label[0].upper() + label[1:] for name, label in zip(names, written, strict=True)
        }
        self._whole = dict(zip(map(_plain, written), names, strict=True))
        self._by_code = _unique((each.place, name) for name, each in self.levels.items())
        self._by_words = _unique((_plain(each.words), name) for name, each in self.levels.items())
        self.numbered = all(each.number is not None for each in parts)
        # Of a scale with codes: whether the later code is the worse.
        self.rising = rises(
            (each.place[1], -index) for index, each in enumerate(parts) if each.place
        )

    def find(self, cell: str) -> str | None:
        if name := self._whole.get(_plain(cell)):
            return name
        parts = parts_of(cell)
        by_code, by_words = self._by_code.get(parts.place), self._by_words.get(_plain(parts.words))
        return None if by_code and by_words and by_code != by_words else by_code or by_words

    def read(self, cell: str) -> str:
        if name := self.find(cell):
            return name
        labels = list(self.labels.values())
        hint = suggestion(cell, labels)
        if not any(each.words for each in self.levels.values()):
            hint = f"It runs from {labels[0]}, the worst, to {labels[-1]}."
        raise ValueError(f"{quoted(cell)} is not on the scale. {hint}")


def _plain(text: str) -> str:
    # To `loose`, 0.1 and 0,01 differ only in punctuation.
    return text.casefold() if re.search(r"\d[.,]\d|[<>+]", text) else loose(text) or text


def _unique(pairs: Iterable[tuple[object, str]]) -> dict[object, str | None]:
    found: dict[object, str | None] = {}
    for key, name in pairs:
        if key:
            found[key] = None if key in found else name
    return found
