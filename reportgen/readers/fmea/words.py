"""The words and codes in an FMEA's cells."""

import re
from collections.abc import Mapping
from typing import Any, Literal

from pydantic import BeforeValidator

from reportgen.errors import suggestion
from reportgen.readers.tables.grid import quoted
from reportgen.readers.tables.header import loose

Status = Literal["open", "in-progress", "implemented", "closed", "accepted"]
ControlCategory = Literal[
    "autonomous", "semi-autonomous", "redundant-fault-tolerant", "influential", "no-safety-impact"
]
# The seven ways in which software contributes to a hazard (Rome Laboratory, A.1.4).
Contribution = Literal[
    "omission",
    "commission",
    "sequence",
    "unrecognised-hazard",
    "inadequate-response",
    "wrong-decision",
    "timing",
]

# Each value with its other spellings and its codes.
Vocabulary = Mapping[str, str]

SEVERITIES: Vocabulary = {
    "catastrophic": "i; 1",
    "critical": "ii; 2",
    "marginal": "iii; 3",
    "negligible": "iv; 4; minor",
}
STATUSES: Vocabulary = {
    "open": "new; not started; to do; pending; proposed; planned; deferred; on hold; reopened; "
    "unmitigated; not mitigated; not implemented; identified; backlog; blocked; unresolved; "
    "not done; not closed; not complete; not completed; incomplete",
    "in-progress": "in work; ongoing; started; wip; in review; under review; active; "
    "partial; partially mitigated; partially implemented; in process; monitoring",
    "implemented": "in test; in verification; awaiting verification; pending verification; "
    "mitigated; fixed; in place; addressed; controlled",
    "closed": "done; complete; completed; verified; resolved",
    "accepted": "risk accepted; no action; no action required; not required; waived",
}
CONTROL_CATEGORIES: Vocabulary = {
    "autonomous": "1; at",
    "semi-autonomous": "2; sat",
    "redundant-fault-tolerant": "3; rft",
    "influential": "4",
    "no-safety-impact": "5; nsi",
}
CONTRIBUTIONS: Vocabulary = {
    "omission": "1; not performed; no output; missing; loss of function",
    "commission": "2; not required; unintended; inadvertent; uncommanded",
    "sequence": "3; out of sequence; wrong order; wrong time",
    "unrecognised-hazard": "4; unrecognized hazard; hazard not recognised; hazard not recognized",
    "inadequate-response": "5; inadequate",
    "wrong-decision": "6; wrong value; value; incorrect",
    "timing": "7; poor timing; early; late; too early; too late; too soon",
}
ANSWERS: Vocabulary = {"yes": "y; true; x; ✓; ✔; 1", "no": "n; false; 0"}

FILLER = re.compile(r"^(?:(?:severity|sev|category|cat|class|level|scc)\b\W*)+", re.IGNORECASE)
_CODE = r"(\w{1,3})"
_CODED = (re.compile(rf"\W*{_CODE}\W+(.+)"), re.compile(rf"(.+?)\W+{_CODE}\W*"))
_DOUBTED = re.compile("[?~✗✘❌❓☐\u0336]")
_BLANK = frozenset({"", "na", "none", "nil", "tbd", "tbc", "notapplicable", "unknown"})


def is_blank(cell: str | None) -> bool:
    """Whether a cell only stands for nothing, as "-", "None" and "TBD" do."""
    return cell is None or re.sub(r"[-–—?./\s]", "", cell[:40]).casefold() in _BLANK


def is_probability(cell: str) -> bool:
    return bool(re.fullmatch(r"0?[.,]\d+|\d+([.,]\d+)?([eE]-\d+| ?%)", cell))


def score_in(cell: str) -> int | None:
    """The number in "1,000" or in "12 (high)"."""
    text = re.sub(r"(?<=\d)[,. ](?=\d{3}\b)", "", cell[:60])
    found = re.fullmatch(r"[^\d-]*([0-9]{1,9})(?:[.,]0{1,2})?\D*", text)
    return int(found[1]) if found else None


def whole_number(cell: str) -> int | None:
    if re.fullmatch(r"[0-9](\.[0-9]{1,6})?[eE]\+0?[0-3]", cell):
        return int(float(cell)) if float(cell).is_integer() else None
    found = re.fullmatch(r"([0-9０-９]{1,6})(?:[.,]0{1,2})?", cell)
    return int(found[1]) if found else None


class Words:
    """Finds a value from a name, a code, or both: "Critical", "II", "Cat 2 (critical)"."""

    def __init__(self, what: str, vocabulary: Vocabulary, own_codes: bool = False) -> None:
        self._what, self._names, self._own_codes = what, list(vocabulary), own_codes
        self._values = {
            _plain(word): name
            for name, others in vocabulary.items()
            for word in (*filter(None, others.split("; ")), name)
        }

    def find(self, cell: str) -> str | None:
        text = FILLER.sub("", cell[:100])
        if value := self._values.get(_plain(cell)) or self._values.get(_plain(text)):
            return value
        for pattern in _CODED:
            if parts := pattern.fullmatch(text):
                values = {self._values.get(_plain(part)) for part in parts.groups()}
                # A programme's own codes are not known, but "S4 Major" says what it means.
                if self._own_codes and any(re.fullmatch(r"\w?\d+|\w", p) for p in parts.groups()):
                    values.discard(None)
                if len(values) == 1 and None not in values:
                    return values.pop()
        return None

    def read(self, cell: Any, remedy: str = "") -> str:
        if not isinstance(cell, str):
            raise ValueError(f"needs {self._what}.")
        if value := self.find(cell):
            return value
        choices = f"The choices are: {', '.join(self._names)}."
        hint = choices if remedy else suggestion(cell, self._names)
        raise ValueError(f"{quoted(cell)} is not {self._what}. {hint} {remedy}".strip())

    def validator(self) -> BeforeValidator:
        return BeforeValidator(lambda cell: self.read(cell))


def _plain(word: str) -> str:
    number = whole_number(word)
    return (loose(word) or word) if number is None else str(number)


STATUS_WORDS = Words("a status", STATUSES)


def status_key(word: str) -> str:
    """ "Closed?" is another word than "Closed", and so is one that is struck out."""
    return (loose(word) or word) + "?" * bool(_DOUBTED.search(word))


def is_own_status(cell: str | None) -> bool:
    if cell is None or (status := STATUS_WORDS.find(cell)) is None:
        return cell is not None
    return status in ("closed", "accepted") and bool(_DOUBTED.search(cell))
