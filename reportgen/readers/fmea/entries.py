"""Reads each row's severity, likelihood and ratings against the scales in use."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from reportgen.methods.fmea import ELIMINATED, Ratings, RiskScheme, rate_priority
from reportgen.readers.fmea.layout import Row
from reportgen.readers.fmea.standards import QUALITATIVE, STANDARD, standards
from reportgen.readers.fmea.words import SEVERITIES, Words, is_blank, whole_number
from reportgen.readers.quantities import parse_share

T = TypeVar("T")

_PROBABILITY = re.compile(r"0?[.,]\d+|\d+([.,]\d+)?([eE]-\d+| ?%)")
_RATINGS = ("severity_rating", "occurrence_rating", "detection_rating")
_OWN_SCALE = 'A programme\'s own scale goes in "risk_matrix".'


@dataclass(frozen=True)
class Assessed:
    """A mode, with `index` its row in the table.

    `id` is unique. The rows of a mode with several causes or phases share `shared_id`.
    """

    index: int
    id: str
    shared_id: str
    item: str
    severity: str | None
    likelihood: str | None
    ratings: Ratings | None
    residual_severity: str | None
    residual_likelihood: str | None
    residual_ratings: Ratings | None


@dataclass
class EntryReader:
    """Collects what is wrong as (row index, message, key), so that all is told at once."""

    scheme: RiskScheme
    problems: list[tuple[int, str, str]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.own_severities = self.scheme.severities != standards()[STANDARD]["severities"]
        names = dict.fromkeys(self.scheme.severities, "") if self.own_severities else SEVERITIES
        self._severities = Words("a severity class", names, self.own_severities)
        self.own_likelihoods = all(
            self.scheme.likelihoods != scale["likelihoods"] for scale in standards().values()
        )
        self._likelihoods = _likelihood_words(self.scheme.likelihoods, self.own_likelihoods)

    def entries(self, rows: Mapping[int, Row]) -> list[Assessed]:
        ids = self._ids(rows)
        return [self._entry(index, *ids[index], row) for index, row in rows.items()]

    def _entry(self, index: int, id: str, shared_id: str, row: Row) -> Assessed:
        def read(key: str, parse: Callable[[str], T]) -> T | None:
            try:
                return parse(cell) if (cell := row[key]) else None
            except ValueError as error:
                self.problems.append((index, str(error), key))
                return None

        def ratings(prefix: str, before: Ratings) -> Ratings | None:
            known = len(self.problems)
            s, o, d = (read(prefix + key, _rating) for key in _RATINGS)
            found = rate_priority(
                s or before.severity, o or before.occurrence, d or before.detection
            )
            if len(self.problems) == known:
                read(f"{prefix}rpn", lambda cell: _check_rpn(cell, found))
            return found if s or o or d else None

        item = row["item"] or row["component"] or row["function"] or ""
        if not row["mode"]:
            self.problems.append((index, "needs the failure mode.", "mode"))
        elif not item:
            self.problems.append((index, "needs the item, component or function.", "item"))
        if row["control_category"] and self.own_severities:
            message = "needs MIL-STD-882E's four severities, and the risk matrix has others."
            self.problems.append((index, message, "control_category"))
        unrated = rate_priority(None, None, None)
        before = ratings("", unrated)
        return Assessed(
            index=index,
            id=id,
            shared_id=shared_id,
            item=item,
            severity=read("severity", self._severity),
            likelihood=read("likelihood", self._likelihood),
            ratings=before,
            residual_severity=read("residual_severity", self._severity),
            residual_likelihood=read("residual_likelihood", self._likelihood),
            residual_ratings=ratings("residual_", before or unrated),
        )

    def _ids(self, rows: Mapping[int, Row]) -> dict[int, tuple[str, str]]:
        """A further row of one mode, for another cause or phase, is told apart as "7 (2)"."""
        ids, uses, taken = {}, Counter[str](), set()
        first: dict[str, tuple[object, ...]] = {}
        base, above = "", None
        for position, (index, row) in enumerate(rows.items(), 1):
            mode = (row["component"], row["item"], row["function"], row["mode"])
            base = row["id"] or (base if mode == above else f"#{position}")
            uses[base] += 1
            id = base if uses[base] == 1 else f"{base} ({uses[base]})"
            if first.setdefault(base, mode) != mode or id in taken:
                self.problems.append((index, f'"{base}" is the id of another mode too.', "id"))
            taken.add(id)
            ids[index], above = (id, base), mode
        return ids

    def _severity(self, cell: str) -> str | None:
        if is_blank(cell) and not self._severities.find(cell):
            return None
        rating = 'A rating from 1 to 10 needs "columns: {severity_rating: its heading}". '
        return self._severities.read(cell, rating * (whole_number(cell) is not None) + _OWN_SCALE)

    def _likelihood(self, cell: str) -> str:
        if level := self._likelihoods.find(cell):
            return level
        if _PROBABILITY.fullmatch(cell):
            if not self.scheme.probability_limits:
                raise ValueError('is a probability, and needs "probability_limits" for its level.')
            return self.scheme.likelihood_of(parse_share(cell.replace(",", ".")))
        remedy = _OWN_SCALE
        if whole_number(cell) is not None:
            remedy = f'A rating needs "columns: {{occurrence_rating: its heading}}". {remedy}'
        elif _likelihood_words(standards()[QUALITATIVE]["likelihoods"], False).find(cell):
            remedy = 'It is a level of MIL-STD-1629A, which needs "likelihood_scale: 1629A".'
        return self._likelihoods.read(cell, remedy)


def _likelihood_words(levels: dict[str, str], own: bool) -> Words:
    vocabulary = {name: "" if own else label[0] for name, label in levels.items()}
    if ELIMINATED in vocabulary:
        vocabulary[ELIMINATED] += "; impossible"
    return Words("a likelihood", vocabulary, own)


def _rating(cell: str) -> int:
    rating = whole_number(cell)
    if rating is None or not 1 <= rating <= 10:
        raise ValueError(f'needs a whole number from 1 to 10, not "{cell[:60]}".')
    return rating


def _check_rpn(cell: str, ratings: Ratings) -> None:
    stated = whole_number(re.sub(r"^1[,. ]000$", "1000", cell))
    # A spreadsheet's formula gives 0 while a rating is still missing.
    if stated in (0, ratings.rpn) and stated is not None:
        return
    if ratings.rpn is None:
        raise ValueError("needs the severity, occurrence and detection ratings that make it.")
    product = f"{ratings.severity} × {ratings.occurrence} × {ratings.detection}"
    raise ValueError(f'is "{cell[:60]}", and the ratings give {product} = {ratings.rpn}.')
