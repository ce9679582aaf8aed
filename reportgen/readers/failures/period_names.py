"""The place in time of periods that go by a name: "W10", "2026-W10", "Sprint 3", "Jan 2026"."""

import datetime
import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.readers.tables.header import words_of

# Each word for a period, with its unit of time where it has one.
_WORDS = {
    **dict.fromkeys(("day", "d", "tag", "jour"), "day"),
    **dict.fromkeys(("week", "wk", "w", "cw", "kw", "ww", "fw", "woche", "semaine"), "week"),
    **dict.fromkeys(("month", "mo", "m", "monat", "mois"), "month"),
    **dict.fromkeys(("quarter", "qtr", "q"), "quarter"),
    "year": "year",
    **dict.fromkeys(("sprint", "iteration", "iter", "cycle", "period", "interval"), None),
}
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
_YEAR = r"(?P<year>(?:19|20)\d\d|(?:fy ?|')?\d\d)"
_FULL_YEAR = r"(?P<year>(?:19|20)\d\d)"
_MONTH = rf"(?P<month>{_MONTHS.replace(' ', '|')})[a-z]{{0,6}}\.?"
_NUMBERED = r"(?P<word>[^\d]{0,30}?)[ .#_-]*(?P<number>\d{1,9})(?:\.0)?"
_APART = "[-/.,_ ]"
_SPELLINGS = [
    re.compile(pattern)
    for pattern in (
        rf"{_MONTH}(?:{_APART}*{_YEAR})?",
        rf"{_YEAR}{_APART}+{_MONTH}",
        rf"{_NUMBERED}(?: ?[(:].*| [-–] .*)?",
        r"(?P<number>\d{1,4})(?:st|nd|rd|th|\.)? (?P<word>[a-z]+)",
        rf"{_FULL_YEAR}(?:{_APART}+|(?=[a-z])){_NUMBERED}",
        rf"{_NUMBERED}{_APART}+{_FULL_YEAR}",
        rf"{_YEAR}{_APART}*(?=[a-z]){_NUMBERED}",
        rf"(?=[a-z]){_NUMBERED}[-/, ]+{_YEAR}",
    )
]
_IN_A_YEAR = {"week": 52, "month": 12, "quarter": 4}
# A fall is taken for the turn of the year if it skips no more periods than this.
_SKIPPED_AT_THE_TURN = {"week": 4, "month": 1, "quarter": 0}


@dataclass(frozen=True)
class PeriodNames:
    """`numbers` rise by 1 from each period to the next. `unit` is from day to year."""

    numbers: list[int]
    unit: str | None
    word: str | None
    """What the heading or the cells call a period, if they say."""
    months: list[datetime.date] | None = None
    """The first day of each, for months that are given with their year in full."""


def period_word(heading: str) -> str | None:
    """The word in a heading such as "Calendar week no.", but not in "Hours per week"."""
    spare = ("no", "nr", "number", "name", "id", "iso", "calendar", "test", "project", "year")
    words = [word for word in words_of(heading) if word not in spare] or words_of(heading)[-1:]
    return words[0] if len(words) == 1 and len(words[0]) > 1 and words[0] in _WORDS else None


def filled_down(cells: Sequence[str]) -> list[str]:
    filled: list[str] = []
    for cell in cells:
        filled.append(cell or "".join(filled[-1:]))
    return filled


def read_period_names(cells: Sequence[str], heading: str) -> PeriodNames | None:
    """None unless the cells are periods in one spelling. An empty one continues the one above."""
    texts = [" ".join(text[:80].casefold().split()) for text in filled_down(cells)]
    for spelling in _SPELLINGS if texts else ():
        found = list(itertools.takewhile(bool, map(spelling.fullmatch, texts)))
        if len(found) == len(texts):
            return _placed([each.groupdict() for each in found if each], period_word(heading))
    return None


def _placed(parts: list[dict[str, str]], heading: str | None) -> PeriodNames | None:
    written = {(words_of(part.get("word") or "") or [""])[-1] for part in parts}
    if len({_WORDS.get(word, word) for word in written if word}) > 1:
        return None
    own = max(written)
    word = "month" if "month" in parts[0] else heading or (own if own in _WORDS else None)
    unit = _WORDS.get(word or "") or _WORDS.get(own)
    numbers = [
        _MONTHS.split().index(part["month"]) + 1 if "month" in part else int(part["number"])
        for part in parts
    ]
    years = [re.sub(r"\D", "", part.get("year") or "") for part in parts]
    if (unit in ("week", "month") and all(195_000 < number < 215_000 for number in numbers)) or (
        unit == "week" and all(n // 100 in range(10, 50) and 0 < n % 100 < 54 for n in numbers)
    ):
        years, numbers = [str(n // 100) for n in numbers], [n % 100 for n in numbers]
    # A financial year may start in any month.
    if not all(years) or ("month" in parts[0] and (parts[0].get("year") or "").startswith("fy")):
        return PeriodNames(_across_years(numbers, unit), unit, word)
    if word is None and not own:
        word = unit = "month" if max(numbers) <= 12 else "week"
    dated = [(int(y) + 2000 * (len(y) == 2), n) for y, n in zip(years, numbers, strict=True)]
    if unit == "month" and all(1 <= number <= 12 for number in numbers):
        in_full = all(len(part.get("year") or "") == 4 for part in parts)
        months = [datetime.date(year, number, 1) for year, number in dated] if in_full else None
        return PeriodNames([12 * year + number for year, number in dated], unit, word, months)
    return PeriodNames([_periods_before(year, unit, dated) + n for year, n in dated], unit, word)


def _periods_before(year: int, unit: str | None, dated: list[tuple[int, int]]) -> int:
    if unit == "week":
        return datetime.date.fromisocalendar(year, 1, 1).toordinal() // 7
    if unit in _IN_A_YEAR:
        return year * _IN_A_YEAR[unit]
    return sum({y: n for y, n in sorted(dated) if y < year}.values())


def _across_years(numbers: list[int], unit: str | None) -> list[int]:
    """Week 1 follows week 52, and January December, whichever way the rows run."""
    if unit not in _IN_A_YEAR:
        return numbers
    usual, placed = _IN_A_YEAR[unit], numbers[:1]
    for before, number in itertools.pairwise(numbers):
        step, highest = number - before, max(before, number)
        length = max(usual, highest) if unit == "week" and highest == 53 else usual
        if highest <= length and 0 < length - abs(step) <= 1 + _SKIPPED_AT_THE_TURN[unit]:
            step += length if step < 0 else -length
        placed.append(placed[-1] + step)
    return placed
