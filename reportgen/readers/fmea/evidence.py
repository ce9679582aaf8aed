"""What a workbook shows of one factor's scale: its codes, their names, and which end is worse."""

import difflib
import functools
import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from reportgen.readers.fmea.columns import entries, is_product, names_for
from reportgen.readers.fmea.headings import factor_named, is_later, might_name, spelt
from reportgen.readers.fmea.layout import DITTO
from reportgen.readers.fmea.legends import Legend, hints_in, is_worse, meanings_in
from reportgen.readers.fmea.levels import (
    KEYS,
    MOST_LEVELS,
    Factor,
    Parts,
    Written,
    is_rated,
    ladder,
    parts_of,
    rank_of,
    rises,
)
from reportgen.readers.fmea.sheet import Sheet
from reportgen.readers.fmea.words import is_blank
from reportgen.readers.tables.grid import quoted
from reportgen.readers.tables.header import Column, loose
from reportgen.readers.tables.raw import cell_fault

_EXTENT = re.compile(r"\b(\d{1,3}) ?(?:[-–—]|to|\.\.+) ?(\d{1,3})\b")
_END = re.compile(r"(?i)\b(high|larg|great|low|small)(?:er|est)?(?: \w+)? ?(?:is|=|means|:) ?(.+)")
_PERSON = "patient|operator|user|crew|driver|passenger|pedestrian|infant|child|fetal|human"
# A battery or a process may die too, and an error may be fatal.
_DEATH = re.compile(
    r"(?i)(^|[^\w\s] ?|\b(or|and|to|in|risk of|caus\w+|possibl[ey]|potential|even|single|multiple"
    rf"|{_PERSON}) )deaths?\b|\b(fatalit(y|ies)|loss of (life|crew)"
    rf"|fatal (injur\w+|\w*dose|accident)|({_PERSON})s? (\w+ )?(dies?|killed))\b|^fatal$"
)
_NO_DEATH = re.compile(
    r"(?i)\b(no|non|not|without)\W((\w+ ){1,2}(or|of) )?(death|fatal|loss of|die|killed)"
)
_LONGEST_NAME = 30
# A severity may be called "None"; in any other column that says that there is no entry.
_NONE = ("severity", "none")


class Evidence(NamedTuple):
    rising: bool
    """Whether the later code is the worse."""
    source: str


@dataclass
class Rated:
    """A factor's column. `cells` are its entries, with those after mitigation, each once."""

    factor: Factor
    column: Column
    cells: list[str]
    legends: list[Legend]

    @classmethod
    def of(cls, sheet: Sheet, factor: Factor) -> "Rated | None":
        table, used = sheet.table, sheet.used
        keys = (key for key in KEYS[factor] if key in used and entries(table, used[key]))
        if (key := next(keys, None)) is None:
            return None
        later = [f"residual_{each}" for each in KEYS[factor] if each == key or each not in used]
        numbers = any(map(str.isdecimal, table.cells(used[key])))
        cells = table.cells(used[key]) + [
            cell
            for each in later
            for cell in (table.cells(used[each]) if each in used else ())
            if each.endswith(key) or cell.isdecimal() == numbers
        ]
        cells = [c for c in cells if not is_blank(c) or (factor, c.casefold()) == _NONE]
        cells = [c for c in dict.fromkeys(cells) if not cell_fault(c) and c.casefold() not in DITTO]
        legends = [each for each in sheet.legends if each.factor == factor]
        # A column such as "Severity description" is a legend too.
        for column in table.columns:
            beside = not column.key and factor_named(column.heading) == factor
            if beside and (names := names_for(table, used[key], column)):
                legends.append(Legend(factor, tuple(names.items()), whole=False))
        found = cls(factor, used[key], cells, legends)
        return found if cells and (factor != "detection" or found.numbers) else None

    @property
    def heading(self) -> str:
        """With what a row of units adds to it."""
        heading, unit = self.column.heading, self.column.unit or ""
        return heading if unit in " ".join(heading.split()) else f"{heading} ({unit})"

    @functools.cached_property
    def parts(self) -> list[Parts]:
        return [parts_of(cell) for cell in self.cells]

    @functools.cached_property
    def kind(self) -> str | None:
        """That of the codes, if nearly every entry has one. The odd one out is an error."""
        kinds = [parts.place[0] for parts in self.parts if parts.place]
        kind = max(kinds, key=kinds.count, default=None)
        if kind == "number" and any((parts.number or 0) > 1000 for parts in self.parts):
            return None
        return kind if kinds.count(kind or "") > 0.6 * len(self.parts) else None

    @property
    def coded(self) -> bool:
        return self.kind is not None

    @functools.cached_property
    def _coded(self) -> dict[int, list[Parts]]:
        found = defaultdict[int, list[Parts]](list)
        for parts in self.parts:
            if parts.place and parts.place[0] == self.kind:
                found[parts.place[1]].append(parts)
        places = sorted(found)
        # One 55 among ratings up to 10 is a slip of the hand.
        if len(places) > 3 and places[-2] <= 10 < places[-1] and not self._stated_extent:
            places.pop()
        return {place: found[place] for place in places}

    @property
    def codes(self) -> list[str]:
        return [parts[0].code for parts in self._coded.values()]

    @property
    def numbers(self) -> list[int]:
        return list(self._coded) if self.kind == "number" else []

    @property
    def whole(self) -> bool:
        """Whether the entries are bare numbers."""
        worded = any(parts.words for each in self._coded.values() for parts in each)
        return bool(self.numbers) and not worded and all(map(str.isdecimal, self.codes))

    @functools.cached_property
    def words(self) -> list[str]:
        """The different entries of a scale of words."""
        found: dict[str, str] = {}
        for cell, parts in zip(self.cells, self.parts, strict=True):
            if not self.is_misspelt(cell):
                name = (
                    parts.words
                    if parts.words and rank_of(self.factor, parts.words) is not None
                    else cell
                )
                found.setdefault(loose(name) + re.sub("[^<>+.]", "", name), str(name))
        return list(found.values())

    def is_misspelt(self, cell: str) -> bool:
        words = parts_of(cell).words.casefold()
        if len(words) < 4 or rank_of(self.factor, words) is not None:
            return False
        swapped = sorted(words) in map(sorted, ladder(self.factor))
        return swapped or bool(difflib.get_close_matches(words, ladder(self.factor), 1, 0.8))

    @functools.cached_property
    def legend(self) -> Legend | None:
        """The one that explains the entries. The heading may be one."""
        heading = Legend(self.factor, meanings_in(self.heading))

        def covers(legend: Legend) -> bool:
            places = [level.place for level in legend.levels if level.place]
            if not self.coded:
                names = {loose(level.words) for level in legend.levels}
                return all(loose(parts.words) in names for parts in self.parts)
            return bool(places) and all(kind == self.kind for kind, _ in places)

        found = [legend for legend in (heading, *self.legends) if covers(legend)]
        return max(
            found,
            key=lambda each: (each.rising is not None, each.named, len(each.meanings)),
            default=None,
        )

    @functools.cached_property
    def _stated_extent(self) -> tuple[int, int] | None:
        stated = _EXTENT.search(self.heading)
        if stated and self.kind == "number" and abs(int(stated[1]) - int(stated[2])) > 1:
            low, high = sorted(map(int, stated.groups()))
            return low, high
        places = (
            [level.place[1] for level in self.legend.levels if level.place] if self.legend else []
        )
        whole = self.legend and self.legend.whole and places[1:]
        return (min(places), max(places)) if whole else None

    @property
    def extent(self) -> tuple[int, int] | None:
        """The first and the last place on the scale, if the heading or a legend gives them."""
        return self._stated_extent if self.kind == "number" or self.legend else None

    @property
    def span(self) -> tuple[int, int]:
        return self.extent or (min([1, *self._coded]), max(self._coded))

    def scale(self, rising: bool, top: int = 0) -> Written:
        """As the project file would have it. `top` is where it ends if nothing says so."""
        low, high = self.span
        high = max(high, top, low + 1)
        # Among bare codes, "about 3" names nothing.
        worded = all(parts.words for parts in self.parts)

        def names(cells: list[Parts]) -> dict[str, str]:
            sound = (w for _, w in cells if worded or rank_of(self.factor, w) is not None)
            return {words.casefold(): words for words in sound}

        levels = {
            place: _named(each[0].code, names(each))
            for place, each in self._coded.items()
            if low <= place <= high
        }
        for level in self.legend.levels if self.legend else ():
            if level.place and not (own := levels.get(level.place[1], Parts("", ""))).words:
                once = [each.words for each in self.legend.levels].count(level.words) == 1  # type: ignore[union-attr]
                # In "5 = worst" the word is no name.
                name = level.words if once and is_worse(self.factor, level.words) is None else ""
                levels[level.place[1]] = _named(own.code or level.code, {"": name})
        first = next(iter(levels.values()))
        plain = all(each.code.isdecimal() and not each.words for each in levels.values())
        if first.number is not None and (plain or high - low >= MOST_LEVELS):
            return {"worst": high, "best": low} if rising else {"worst": low, "best": high}
        if self.extent or not all(each.words for each in levels.values()):
            levels = {n: Parts(first.code_at(n), "") for n in range(low, high + 1)} | levels
        return [levels[place].label for place in sorted(levels, reverse=rising)]


def _named(code: str, names: Mapping[str, str]) -> Parts:
    """A code keeps its name if it has only one, and that is short."""
    name, *others = [*filter(None, names.values())] or [""]
    return Parts(code, name if not others and len(name) <= _LONGEST_NAME else "")


def evidence_of(sheet: Sheet, all_: Mapping[Factor, Rated]) -> dict[Factor, Evidence | None]:
    """For each factor, the most direct of what shows which end of its codes is worse."""
    coded = {factor: rated for factor, rated in all_.items() if rated.coded}
    said = {factor: next(_said(rated), None) for factor, rated in coded.items()}
    table = sheet.table
    spare = [c for c in table.columns if not c.key and not is_later(c.heading)]
    scores = [c for c in table.columns if c.key == "rpn" or (c in spare and _names_risk(c))]
    numbered = [each for each in all_.values() if each.numbers]
    shown = dict[Factor, Evidence | None]()
    # With all three ratings, custom says more than a few words of risk can.
    for column in scores if len(numbered) < len(KEYS) else ():
        if is_rated("risk", entries(table, column)):
            for factor in coded.keys() - {"detection", *shown}:
                others = [each.column for each in all_.values() if each.factor != factor]
                if (rising := _with_risk(sheet, coded[factor].column, others, column)) is not None:
                    shown[factor] = Evidence(rising, f"the sheet's own {quoted(column.heading)}")
    # Some teams multiply ratings of which 1 is worst, so a product speaks only if nothing differs.
    known = [said.get("severity") or shown.get("severity"), said.get("likelihood")]
    disputed = any(each and not each.rising for each in known) or (
        not said.get("severity") and by_deaths(sheet, all_.get("severity")) is False
    )
    for column, factors in itertools.product(reversed(scores), (numbered, numbered[:2])):
        if is_product(table, column, [each.column for each in factors]):
            product = Evidence(True, f"the sheet's own {quoted(column.heading)}")
            shown |= {each.factor: None if disputed else product for each in factors}
    return {factor: said.get(factor) or shown.get(factor) for factor in all_}


def _said(rated: Rated) -> Iterator[Evidence]:
    own = ((p.place[1], rank_of(rated.factor, p.words)) for p in rated.parts if p.place)
    for rising, source in (
        (_in_words(rated, rated.heading), "its heading"),
        (rated.legend.rising if rated.legend else None, "the workbook's legend"),
        (rises(own), "the words beside its codes"),
        *((_in_words(rated, each.sentence), "the workbook's legend") for each in rated.legends),
    ):
        if rising is not None:
            yield Evidence(rising, source)


def _names_risk(column: Column) -> bool:
    return might_name("rpn", column.heading) or bool(
        re.search(r"\b(ap|rpn)\b", spelt(column.heading))
    )


def _in_words(rated: Rated, text: str) -> bool | None:
    factor, end = rated.factor, _END.search(text)
    if end and (worse := is_worse(factor, end[2])) is not None:
        return worse == (end[1].casefold() not in ("low", "small"))
    hints = (h for h in hints_in(factor, text) if rated.kind in (Parts(h[0], "").place or ()))
    if len(ranks := Legend(factor, tuple(hints)).ranks) != 1:
        return rises(ranks)
    # One end is enough, if it is plainly the first or the last, and plainly good or bad.
    ((place, rank),) = ranks
    if rank is None or 1 < place < max(3, rated.span[1]):
        return None
    return (place > 1) == (rank > max(ladder(factor).values()) / 2)


def _with_risk(sheet: Sheet, column: Column, others: list[Column], risk: Column) -> bool | None:
    """From the rows that differ in nothing else; failing those, from all if they leave no doubt."""
    table = sheet.table
    groups = defaultdict[tuple[str, ...], set[tuple[int, float]]](set)
    for row in table.rows:
        place = parts_of(table.cell(row, column)).place
        rank = rank_of("risk", parts_of(table.cell(row, risk)).words)
        if place and rank is not None:
            groups[tuple(table.cell(row, other) for other in others)].add((place[1], rank))
    if any(len(dict(pairs)) < len(pairs) for pairs in groups.values()):
        return None  # One assessment has two risks, so the risk does not follow from it.
    everything = set[tuple[int, float]]().union(*groups.values())
    for sets in (groups.values(), [everything] if len(everything) > 3 else []):
        pairs = (pair for each in sets for pair in itertools.combinations(sorted(each)[:50], 2))
        if signs := {b[1] > a[1] for a, b in pairs if a[0] != b[0] and a[1] != b[1]}:
            return signs.pop() if len(signs) == 1 else None
    return None


def deaths(sheet: Sheet, rated: Rated) -> set[int]:
    """The severities of the rows whose effect is a death."""
    table = sheet.table
    effects = [column for key, column in sheet.used.items() if key.endswith("effect")]
    effects += [column for column in table.columns if not column.key]
    cells = {cell for column in effects for cell in table.cells(column)}
    fatal = {cell for cell in cells if _DEATH.search(cell) and not _NO_DEATH.search(cell)}
    rows = (row for row in table.rows if not fatal.isdisjoint(row.cells))
    return {place[1] for row in rows if (place := parts_of(table.cell(row, rated.column)).place)}


def by_deaths(sheet: Sheet, rated: Rated | None) -> bool | None:
    """Whether the higher severity is the worse, if deaths are all at one end of the numbers."""
    if not (rated and rated.numbers[1:] and (dead := deaths(sheet, rated))):
        return None
    middle = (min(rated.numbers) + max(rated.numbers)) / 2
    if min(dead) > max(middle, 2):
        return True
    return False if min(dead) <= 1 and max(dead) < middle else None
