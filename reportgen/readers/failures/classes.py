"""The severity classes of a history's failures, and when two spellings are one class."""

import difflib
import functools
import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from reportgen.readers.failures.headings import FAILURE, names_a_class

UNCLASSED = ""
# What a total leaves, beside the columns of some classes.
REST = "(others)"

_NO_CLASS = re.compile(
    "|na|nan|null|none|tbd|tbc|unknown|un(classified|assigned|defined|specified|set|triaged|rated"
    "|graded|decided|scored|determined)|pending|(needs|awaiting)?triage|(in|under)review"
    "|(not(yet)?|tobe)(set|assigned|classified|rated|graded|determined|decided|confirmed|assessed)"
)
_LEAD = ("severity", "sev", "class", "category", "cat", "level", "priority", "of", "which")
_RANK = re.compile(r"\d+|i{1,3}|iv|[sp]\d")
# The usual scales, each with its gravest class first.
_SCALES = {
    "effect": "blocker,showstopper,catastrophic,fatal hazardous,critical,severe major,serious "
    "moderate,normal,marginal minor trivial,cosmetic,negligible",
    "degree": "highest,urgent veryhigh high medium low lowest",
    "roman": "i ii iii iv v",
    "letter": "a b c d e",
    "number": "0 1 2 3 4 5 6 7 8 9",
    "priority": "p0 p1 p2 p3 p4 p5",
}
_PLACES = {
    word: (scale, rank)
    for scale, ranks in _SCALES.items()
    for rank, words in enumerate(ranks.split())
    for word in words.split(",")
}
_NEGATIONS = {"non", "not", "no", "sub", "less"}


@functools.lru_cache(maxsize=4096)
def _words(name: str) -> tuple[str, ...]:
    text = re.sub(r"^(\d+)[.,]0*$", r"\1", name.strip().casefold())
    words = re.findall(r"[^\W_]+\+*", re.sub(r"\b(?:s|sev|severity|cat) ?(?=\d)", "", text))
    telling = [w for w in words if w not in _LEAD and not FAILURE.fullmatch(w.removesuffix("s"))]
    return tuple(telling or words)


def class_key(name: str) -> str:
    """The same for "Sev 1", "S1" and "1.0", and for "CRITICAL" and "severity: critical"."""
    return "".join(_words(name)) or name.strip("-–—?. ")


def same_class(one: str, other: str) -> bool:
    """A class that is written "1 - Critical" is both "1" and "Critical", and so matches either."""
    return class_key(one) in _aliases(other) or class_key(other) in _aliases(one)


def is_among(name: str, classes: Iterable[str]) -> bool:
    return any(same_class(name, other) for other in classes)


def _aliases(name: str) -> set[str]:
    words, found = _words(name), {class_key(name)}
    for rank, rest in ((words[0], words[1:]), (words[-1], words[:-1])) if words[1:] else ():
        if _RANK.fullmatch(rank) and names_a_class(" ".join(rest)):
            found |= {rank, "".join(rest)}
    return found


def looks_like(written: str, name: str) -> bool:
    """Whether another class may be this one, misspelt, cut short or with more words."""
    own, other, key = _words(written), _words(name), class_key(written)
    if same_class(written, name) or _NEGATIONS & {*own} or key.startswith(("non", "un")):
        return False
    if (other and {*other} < {*own}) or _numeral(written) == _numeral(name) > 0:
        return True
    if names_a_class(written) or [w for w in own if len(w) < 3] != [w for w in other if len(w) < 3]:
        return False
    close = difflib.SequenceMatcher(None, key, class_key(name)).ratio() >= 0.8
    return close or (len(key) > 2 and class_key(name).startswith(key))


def _place(name: str) -> tuple[str | None, float]:
    found = [_PLACES[alias] for alias in sorted(_aliases(name), reverse=True) if alias in _PLACES]
    return found[0] if found else (None, math.inf)


def _numeral(name: str) -> float:
    scale, rank = _place(name)
    return rank + 1 if scale == "roman" else rank if scale == "number" else 0


def on_one_scale(one: str, other: str) -> bool:
    scales = {scale_of(one), scale_of(other)}
    return None not in scales and (len(scales) == 1 or scales == {"effect", "degree"})


def scale_of(name: str) -> str | None:
    return _place(name)[0]


def is_graver(one: str, other: str, declared: Sequence[str]) -> bool:
    """By the project's own order, or else by the usual one."""
    if is_among(one, declared) and is_among(other, declared):
        return _declared_rank(one, declared) < _declared_rank(other, declared)
    return on_one_scale(one, other) and _place(one)[1] < _place(other)[1]


def gravest_first(names: Iterable[str], declared: Sequence[str]) -> list[str]:
    return sorted(
        names, key=lambda n: (_declared_rank(n, declared), _place(n)[1], n in (UNCLASSED, REST))
    )


def _declared_rank(name: str, declared: Sequence[str]) -> int:
    return next((n for n, each in enumerate(declared) if same_class(name, each)), len(declared))


def as_class(cell: str) -> str:
    blank = _NO_CLASS.fullmatch(class_key(cell)) or cell.startswith(("#N", "#REF", "#VAL"))
    return UNCLASSED if blank else " ".join(cell.split())


@dataclass(frozen=True)
class Grading:
    """`tallies` has the failures of each class, for each of a history's times.

    `named` holds every class that the data name, even in rows that do not count, and
    `filtered_out` those that the settings leave out. `rivals` are the headings of other columns
    that could as well hold the classes.
    """

    tallies: Sequence[Mapping[str, int]]
    named: tuple[str, ...]
    headings: tuple[str, ...] = ()
    filtered_out: tuple[str, ...] = ()
    rivals: tuple[str, ...] = ()

    @functools.cached_property
    def totals(self) -> dict[str, int]:
        """Each class under the first of its spellings."""
        spelt: dict[str, str] = {}
        totals = Counter[str]()
        for tally in self.tallies:
            for name, count in tally.items():
                totals[spelt.setdefault(class_key(name), name)] += count
        return dict(+totals)

    def counts_against(self, name: str, classes: Sequence[str]) -> bool:
        """A failure counts unless it is known to be of another class."""
        if name == REST:
            return not all(is_among(each, self.named) for each in classes)
        return name == UNCLASSED or is_among(name, classes)

    def counts_of(self, classes: Sequence[str]) -> tuple[int, ...]:
        names = {name for tally in self.tallies for name in tally}
        against = {name for name in names if self.counts_against(name, classes)}
        return tuple(sum(n for c, n in tally.items() if c in against) for tally in self.tallies)
