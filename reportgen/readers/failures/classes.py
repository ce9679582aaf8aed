"""The severity classes of a history's failures, and when two spellings are one class."""

import difflib
import functools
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
    "|graded|decided|scored)|not(set|assigned|classified|rated)|pending|(needs)?triage"
)
_LEAD = ("severity", "sev", "class", "category", "cat", "level", "priority")
_RANK = re.compile(r"\d+|i{1,3}|iv|[sp]\d")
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
    """ "1 - Critical" is both "1" and "Critical"."""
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
    if other and {*other} < {*own}:
        return True
    if names_a_class(written) or [w for w in own if len(w) < 3] != [w for w in other if len(w) < 3]:
        return False
    close = difflib.SequenceMatcher(None, key, class_key(name)).ratio() >= 0.8
    return close or (len(key) > 2 and class_key(name).startswith(key))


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
