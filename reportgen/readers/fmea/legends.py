"""Finds the legends that say what a scale's codes mean, wherever a workbook has them."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reportgen.readers.fmea.headings import factor_named
from reportgen.readers.fmea.levels import KEYS, Factor, Parts, parts_of, rank_of, rises
from reportgen.readers.tables.grid import Line

_MOST_ROWS, _MOST_COLUMNS = 400, 40
_FEWEST_LEVELS = 3
_BAND = re.compile(r"(\d{1,3}) ?(?:[-–—]|to) ?(\d{1,3})")
_CODE = r"(?<![\w.])([A-Z]?\d{1,3}|I{1,3}|IV|V|[A-F])"
_MEANS = r"(?: ?[=:] ?| ?[-–] ?(?=[^\W\d])| is (?:the )?| being (?:the )?| ?\((?=[^\W\d]))"
_STATED = re.compile(rf"{_CODE}{_MEANS}(.+?)(?=[,;|/)\n]|\.\s| to \d|\s{_CODE}{_MEANS}|$)")
_LISTED = re.compile(rf"(?:^|[:,;|(\n]) ?{_CODE} ([^\W\d][^,;|)\n]*)")
_TITLE = re.compile(
    r"(?i)\b(?=(?:severity|likelihood|probability|occurrence|detection)\b[^,;=]{0,20}:)"
)


@dataclass(frozen=True)
class Legend:
    """Codes with their meanings."""

    factor: Factor
    meanings: tuple[tuple[str, str], ...]

    @property
    def levels(self) -> list[Parts]:
        return [Parts(code, parts_of(f"1 {text}").words) for code, text in self.meanings]

    @property
    def rising(self) -> bool | None:
        """Whether the later code is the worse."""
        ranks = [rank_of(self.factor, text, anywhere=True) for _, text in self.meanings]
        places = (Parts(code, "").place or ("", 0) for code, _ in self.meanings)
        enough = 3 * ranks.count(None) <= 2 * len(ranks)
        return rises(zip((place for _, place in places), ranks, strict=True)) if enough else None

    @property
    def named(self) -> bool:
        """Whether most meanings begin with the name of a level, as prose does not."""
        known = sum(rank_of(self.factor, level.words) is not None for level in self.levels)
        return 2 * known >= len(self.meanings)


def legends_in(lines: Sequence[Line], sheet: str = "") -> list[Legend]:
    """Those that run down, those that run across, and those written out in a sentence."""
    rows = [list(line.cells[:_MOST_COLUMNS]) for line in lines[:_MOST_ROWS] if any(line.cells)]
    columns = [list(cells) for cells in itertools.zip_longest(*rows, fillvalue="")]
    rows = [list(cells) for cells in zip(*columns, strict=True)]
    found = [*_running(columns, sheet), *_running(rows, sheet)]
    for cells in rows:
        for text in _TITLE.split(" | ".join(filter(None, cells))[:2000]):
            meanings = meanings_in(text)
            if meanings and (factor := factor_named(text[: text.index(meanings[0][1])])):
                found.append(Legend(factor, meanings))
    return found


def meanings_in(text: str) -> tuple[tuple[str, str], ...]:
    """Of "1 = low, 5 = high", or of a list such as "1 minor, 2 major, 3 fatal"."""
    pairs = [(found[1], found[2].strip()) for found in _STATED.finditer(text)]
    if len(listed := _LISTED.findall(text)) >= max(_FEWEST_LEVELS, len(pairs) + 1):
        pairs = listed
    return tuple(pairs) if len(dict(pairs)) == len(pairs) else ()


def _running(columns: list[list[str]], sheet: str) -> Iterator[Legend]:
    for index, cells in enumerate(columns):
        for run in _runs(cells):
            beside = itertools.takewhile(
                lambda other, run=run: _is_prose(columns[other], run),  # type: ignore[misc]
                range(index + 1, len(columns)),
            )
            others = [*beside] or [index - 1] * (index > 0 and _is_prose(columns[index - 1], run))
            for other in [index, *others] if parts_of(cells[run[0]]).words else others:
                meanings = tuple(
                    (code, _meaning(columns[other][row], other == index))
                    for row in run
                    for code in _codes(cells[row])
                )
                nearby = [other, index, index + 1, index - 1]
                titles = (
                    columns[column][row]
                    for row in range(run[0] - 1, max(run[0] - 4, -1), -1)
                    for column in nearby
                    if 0 <= column < len(columns)
                )
                left = columns[index - 1][run[0]] if index and other != index - 1 else ""
                named = filter(None, map(factor_named, [*titles, left, sheet]))
                if factor := next(named, None) or _by_its_words(meanings):
                    yield Legend(factor, meanings)


def _meaning(cell: str, with_code: bool) -> str:
    return parts_of(cell).words if with_code else cell


def _is_prose(cells: list[str], run: list[int]) -> bool:
    return all(re.search(r"[^\W\d_]{2}", cells[row]) and not _codes(cells[row]) for row in run)


def _codes(cell: str) -> list[str]:
    if band := _BAND.fullmatch(cell):
        return list(band.groups())
    code, words = parts_of(cell) if cell else ("", "")
    # "A fault that..." begins with no code.
    return [code] if code and not (code.isalpha() and words[:1].islower()) else []


def _runs(cells: list[str]) -> Iterator[list[int]]:
    """The rows in which codes of one kind count steadily up or down."""
    run: list[int] = []
    places: list[tuple[str, int]] = []
    for row, cell in enumerate([*cells, ""]):
        place = Parts(codes[0], "").place if (codes := _codes(cell)) else None
        trial = [*places, place] if place else []
        steady = trial in (sorted(set(trial)), sorted(set(trial), reverse=True))
        if not trial or not steady or trial[0][0] != trial[-1][0]:
            if _FEWEST_LEVELS <= len(run) <= 11:
                yield run
            run, places = [], []
        if place:
            run, places = [*run, row], [*places, place]


def _by_its_words(meanings: tuple[tuple[str, str], ...]) -> Factor | None:
    """The factor whose words a legend with no title uses, if it is only one."""
    known = {
        factor: sum(
            rank_of(factor, parts_of(f"1 {text}").words) is not None for _, text in meanings
        )
        for factor in KEYS
    }
    best, second = sorted(known, key=known.__getitem__, reverse=True)[:2]
    return best if known[best] > known[second] and 2 * known[best] > len(meanings) else None
