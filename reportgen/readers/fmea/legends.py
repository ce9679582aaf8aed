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
# In "low 1 - high 4" the dash joins two ends, and gives no meaning.
_DASH = r" ?[-–] ?(?=[^\W\d])(?![^\W\d]+ \d+ ?(?:[)\]]|$))"
_MEANS = rf"(?: ?[=:] ?|{_DASH}| is (?:the )?| being (?:the )?| ?\((?=[^\W\d]))"
_STATED = re.compile(rf"{_CODE}{_MEANS}(.+?)(?=[,;|/)\n]|\.\s| to \d|\s{_CODE}{_MEANS}|$)")
_NO_HINT = re.compile(rf"{_CODE} ?(?:[-–—]|to) ?{_CODE}\b(?! ?=)|(?i:worst.case)")
_EXTREME = re.compile(
    r"(?i)\W*(?:(?:is|being|the) )*(worse|worst|bad|better|best|good"
    r"|(?P<degree>more|most|less|least))\b"
)
_LISTED = re.compile(rf"(?:^|[:,;|(\n]) ?{_CODE} ([^\W\d][^,;|)\n]*)")
_TITLE = re.compile(
    r"(?i)\b(?=(?:severity|likelihood|probability|occurrence|detection)\b[^,;=]{0,20}:)"
)


@dataclass(frozen=True)
class Legend:
    """Codes with their meanings."""

    factor: Factor
    meanings: tuple[tuple[str, str], ...]
    whole: bool = True
    """Whether it reaches both ends of the scale."""
    sentence: str = ""
    """In place of meanings, one such as "Severity 4 is the worst"."""

    @property
    def levels(self) -> list[Parts]:
        return [Parts(code, parts_of(f"1 {text}").words) for code, text in self.meanings]

    @property
    def ranks(self) -> list[tuple[int, float | None]]:
        """Each code's place, and how bad its meaning is."""
        places = (Parts(code, "").place or ("", 0) for code, _ in self.meanings)
        ranks = (_rank(self.factor, text) for _, text in self.meanings)
        return list(zip((place for _, place in places), ranks, strict=True))

    @property
    def rising(self) -> bool | None:
        """Whether the later code is the worse."""
        ranks = self.ranks
        unknown = sum(rank is None for _, rank in ranks)
        return rises(ranks) if 3 * unknown <= 2 * len(ranks) else None

    @property
    def named(self) -> bool:
        """Whether most meanings begin with the name of a level, as prose does not."""
        known = sum(rank_of(self.factor, level.words) is not None for level in self.levels)
        return 2 * known >= len(self.meanings)


def is_worse(factor: Factor, text: str) -> bool | None:
    """Of words such as "the worst". For detection, "most" is as often the good end."""
    found = _EXTREME.match(text)
    if not found or (factor == "detection" and found["degree"]):
        return None
    return found[1].casefold() in ("worse", "worst", "bad", "more", "most")


def _rank(factor: Factor, text: str) -> float | None:
    worse = is_worse(factor, text)
    return rank_of(factor, text, anywhere=True) if worse is None else 99 if worse else -99


def hints_in(factor: Factor, heading: str) -> tuple[tuple[str, str], ...]:
    """A heading's codes, each with the words after it or, as in "low 1, high 5", before it."""
    pieces = re.split(rf"{_CODE}\b", _NO_HINT.sub(",", heading[:500]))
    after = [re.split(r"[,;)\]\n]", text)[0] for text in pieces[2::2]]
    before = [re.split(r"[,;:(\[\n]", text.rstrip("(: "))[-1] for text in pieces[:-1:2]]
    texts = after if re.search(r"\w", "".join(after[-1:])) else before
    pairs = zip(pieces[1::2], texts, strict=True)
    return tuple((code, text) for code, text in pairs if _rank(factor, text) is not None)


def legends_in(lines: Sequence[Line], sheet: str = "") -> list[Legend]:
    """Those that run down, those that run across, and those written out in a sentence."""
    rows = [list(line.cells[:_MOST_COLUMNS]) for line in lines[:_MOST_ROWS] if any(line.cells)]
    columns = [list(cells) for cells in itertools.zip_longest(*rows, fillvalue="")]
    rows = [list(cells) for cells in zip(*columns, strict=True)]
    found = [*_running(columns, sheet), *_running(rows, sheet)]
    for cells in rows:
        for text in _TITLE.split(" | ".join(filter(None, cells))[:2000]):
            meanings = meanings_in(text)
            title = text[: text.index(meanings[0][1])] if meanings else text
            titled = factor_named(re.sub(r"(?i)^(key|legend)\b\W*", "", title))
            if titled and "|" not in text and re.search(r"[=(]|\bis\b", text):
                found.append(Legend(titled, (), whole=False, sentence=text))
            if meanings[1:] and (legend := _legend(titled, meanings)):
                found.append(legend)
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
            for other in _meaning_columns(columns, index, run):
                texts = (columns[other][row] for row in run)
                texts = (parts_of(text).words if other == index else text for text in texts)
                meanings = tuple(
                    (code, text)
                    for row, text in zip(run, texts, strict=True)
                    for code in _codes(cells[row])
                )
                titles = [
                    columns[column][row]
                    for row in range(run[0] - 1, max(run[0] - 4, -1), -1)
                    for column in (other, index, index + 1, index - 1)
                    if 0 <= column < len(columns)
                ]
                left = columns[index - 1][run[0]] if index and other != index - 1 else ""
                named = next(filter(None, map(factor_named, [*titles, left, sheet])), None)
                if legend := _legend(named, meanings):
                    yield legend


def _meaning_columns(columns: list[list[str]], index: int, run: list[int]) -> Iterator[int]:
    if parts_of(columns[index][run[0]]).words:
        yield index
    yield from itertools.takewhile(
        lambda n: _is_prose(columns[n], run), range(index + 1, len(columns))
    )
    for other in range(index - 1, max(index - 3, -1), -1):
        # Words that follow other codes belong to those.
        if not _is_prose(columns[other], run) or any(
            _codes(c[run[0]]) for c in columns[max(other - 2, 0) : other]
        ):
            break
        yield other


def _legend(titled: Factor | None, meanings: tuple[tuple[str, str], ...]) -> Legend | None:
    """For its title's factor, unless its words are plainly another's, as on a matrix's axis."""
    names = [parts_of(f"1 {text}").words for _, text in meanings]
    known = {f: sum(rank_of(f, name) is not None for name in names) for f in KEYS}
    best, second = sorted(known, key=known.__getitem__, reverse=True)[:2]
    plain = known[best] > known[second] and 2 * known[best] > len(names)
    if titled == "detection" or (titled and (not plain or 2 * known[titled] > len(names))):
        return Legend(titled, meanings)
    return Legend(best, meanings) if plain else None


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
