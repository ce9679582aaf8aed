"""Reads each row's severity, likelihood and ratings against the scales in use."""

import functools
import math
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar, cast

from reportgen.methods.fmea import ELIMINATED, OWN, Ratings, RiskScheme, rate_priority
from reportgen.readers.fmea.layout import Row
from reportgen.readers.fmea.levels import KEYS, Factor, Scale
from reportgen.readers.fmea.standards import QUALITATIVE, STANDARD, standards
from reportgen.readers.fmea.words import (
    SEVERITIES,
    STATUS_WORDS,
    Status,
    Words,
    is_blank,
    is_own_status,
    is_probability,
    score_in,
    status_key,
    whole_number,
)
from reportgen.readers.quantities import parse_share
from reportgen.readers.tables.grid import quoted

T = TypeVar("T")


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
    status: Status | None


@dataclass
class EntryReader:
    """Collects what is wrong as (row index, message, key), so that all is told at once."""

    scheme: RiskScheme
    scales: Mapping[Factor, Scale] = field(default_factory=dict)
    """Those of the team's own that have no risk matrix."""
    statuses: Mapping[str, Status] = field(default_factory=dict)
    uncorrected: bool = False
    problems: list[tuple[int, str, str]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.own_severities = self.scheme.severities != standards()[STANDARD]["severities"]
        names = dict.fromkeys(self.scheme.severities, "") if self.own_severities else SEVERITIES
        self._severities = Words("a severity class", names, self.own_severities)
        self.own_likelihoods = all(
            self.scheme.likelihoods != scale["likelihoods"] for scale in standards().values()
        )
        self._likelihoods = likelihood_words(self.scheme.likelihoods, self.own_likelihoods)

    def entries(self, rows: Mapping[int, Row], needs_item: bool) -> list[Assessed]:
        ids = self._ids(rows)
        self._statuses = {status_key(word): status for word, status in self.statuses.items()}
        self._rated = self._rated_in(rows.values())
        return [self._entry(index, *ids[index], row, needs_item) for index, row in rows.items()]

    def _rated_in(self, rows: Collection[Row]) -> list[Factor]:
        """The factors that give ratings, beside any level."""
        numbered = {factor for factor, scale in self.scales.items() if scale.numbered}
        # A column of ratings is on a scale of words only if there is no column of levels.
        rated = {
            factor
            for factor, keys in KEYS.items()
            if factor not in numbered
            if all(
                any(row[k] for row in rows) for k in (keys if factor in self.scales else keys[-1:])
            )
        }
        multiplied = "severity" in numbered | rated and len(numbered | rated) > 1
        return [
            f for f in KEYS if f in rated or (f in numbered and (multiplied or f == "detection"))
        ]

    @functools.cached_property
    def rating_scales(self) -> dict[str, tuple[int, int]]:
        """The worst and the best number of each rating that has a scale of its own."""
        own = {
            f: self.scales[f] for f in self._rated if f in self.scales and self.scales[f].numbered
        }
        ends = {f: [parts.number or 0 for parts in own[f].levels.values()] for f in own}
        return {factor: (numbers[0], numbers[-1]) for factor, numbers in ends.items()}

    def _entry(self, index: int, id: str, shared_id: str, row: Row, needs_item: bool) -> Assessed:
        self._index, self._row = index, row
        item = row["item"] or row["component"] or row["function"] or ""
        if not row["mode"]:
            self.problems.append((index, "needs the failure mode.", "mode"))
        elif needs_item and not item:
            self.problems.append((index, "needs the item, component or function.", "item"))
        if row["control_category"] and self.own_severities:
            message = "needs MIL-STD-882E's four severities, and this FMEA has others."
            self.problems.append((index, message, "control_category"))
        unrated = rate_priority(None, None, None)
        now, before = self._assessment("", unrated)
        later, after = self._assessment("residual_", before or unrated)
        return Assessed(
            index=index,
            id=id,
            shared_id=shared_id,
            item=item,
            severity=now["severity"],
            likelihood=now["likelihood"],
            ratings=before,
            residual_severity=later["severity"],
            residual_likelihood=later["likelihood"],
            residual_ratings=after,
            status=self._read("status", self._status),
        )

    def _read(self, key: str, parse: Callable[[str], T]) -> T | None:
        try:
            return parse(cell) if (cell := self._row[key]) else None
        except ValueError as error:
            self.problems.append((self._index, str(error), key))
            return None

    def _assessment(
        self, prefix: str, before: Ratings
    ) -> tuple[dict[Factor, str | None], Ratings | None]:
        """The levels and the ratings. A rating that is left out is as it was `before`."""
        known = len(self.problems)
        levels = {factor: self._level(prefix, factor) for factor in KEYS}
        given = [self._number(prefix, factor, levels[factor]) for factor in KEYS]
        s, o, d = (b if a is None else a for a, b in zip(given, _factors(before), strict=True))
        found = self._multiplied(rate_priority(s, o, d))
        if len(self.problems) == known:
            self._read(f"{prefix}rpn", lambda cell: _check_rpn(cell, found))
        return levels, None if given == [None] * len(given) else found

    def _level(self, prefix: str, factor: Factor) -> str | None:
        key, rating = prefix + KEYS[factor][0], prefix + KEYS[factor][-1]
        if (scale := self.scales.get(factor)) is None:
            parse = {"severity": self._severity, "likelihood": self._likelihood}.get(factor)
            return self._read(key, parse) if parse else None
        if not self._row[key] and (scale.numbered or factor not in self._rated):
            key = rating
        cell = self._row[key]
        return self._read(key, scale.read) if not is_blank(cell) or scale.find(cell or "") else None

    def _number(self, prefix: str, factor: Factor, level: str | None) -> int | None:
        scale = self.scales.get(factor)
        if scale and factor not in self._rated:
            return None
        if scale and scale.numbered:
            return scale.levels[level].number if level else None
        return self._read(prefix + KEYS[factor][-1], _rating)

    def _multiplied(self, ratings: Ratings) -> Ratings:
        """A team may have two ratings only. Those that run downwards give no priority."""
        ends = self.rating_scales.values()
        if any(worst < best for worst, best in ends):
            return replace(ratings, rpn=None)
        customary = "detection" not in self._rated or self._row["rpn"]
        if not (len(ends) == len(self._rated) == 2 and customary):
            return ratings
        given = [number for number in _factors(ratings) if number is not None]
        return replace(ratings, rpn=math.prod(given) if len(given) == 2 else None)

    def _status(self, cell: str) -> Status:
        if stated := self._statuses.get(status_key(cell)):
            return stated
        status = STATUS_WORDS.read(cell)
        if is_own_status(cell) and not self.uncorrected:
            raise ValueError(
                f'{quoted(cell)} may not mean {status}. Say what it means in "statuses".'
            )
        return cast(Status, status)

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
        return self._severities.read(cell, self._remedy("severity"))

    def _remedy(self, factor: str) -> str:
        own = "risk_matrix" if self.scheme.source == OWN else f"{factor}_scale"
        return f'A programme\'s own scale goes in "{own}".'

    def _likelihood(self, cell: str) -> str:
        if level := self._likelihoods.find(cell):
            return level
        if is_probability(cell):
            if not self.scheme.probability_limits:
                raise ValueError('is a probability, and needs "probability_limits" for its level.')
            return self.scheme.likelihood_of(parse_share(cell.replace(",", ".")))
        remedy = self._remedy("likelihood")
        if likelihood_words(standards()[QUALITATIVE]["likelihoods"], False).find(cell):
            remedy = 'It is a level of MIL-STD-1629A, which needs "likelihood_scale: 1629A".'
        return self._likelihoods.read(cell, remedy)


def likelihood_words(levels: dict[str, str], own: bool) -> Words:
    vocabulary = {name: "" if own else label[0] for name, label in levels.items()}
    if ELIMINATED in vocabulary:
        vocabulary[ELIMINATED] += "; impossible"
    return Words("a likelihood", vocabulary, own)


def _factors(ratings: Ratings) -> tuple[int | None, ...]:
    return ratings.severity, ratings.occurrence, ratings.detection


def _rating(cell: str) -> int:
    rating = whole_number(cell)
    if rating is None or not 1 <= rating <= 10:
        raise ValueError(f'needs a whole number from 1 to 10, not "{cell[:60]}".')
    return rating


def _check_rpn(cell: str, ratings: Ratings) -> None:
    stated = score_in(cell)
    # A spreadsheet's formula gives 0 while a rating is still missing.
    if stated in (0, ratings.rpn) and stated is not None:
        return
    if ratings.rpn is None:
        raise ValueError("needs the ratings that make it, each with its highest number worst.")
    product = " × ".join(str(n) for n in _factors(ratings) if n is not None)
    raise ValueError(f"is {quoted(cell)}, and the ratings give {product} = {ratings.rpn}.")
