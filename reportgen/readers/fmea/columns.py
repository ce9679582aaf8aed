"""Which column is which, from the headings and from what stands under them."""

import itertools
import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from reportgen.readers.fmea.header import Heading
from reportgen.readers.fmea.headings import (
    FAILURE,
    GROUP,
    HEADINGS,
    factor_named,
    is_later,
    key_within,
    might_name,
    names_rpn,
    spelt,
    usual_key,
)
from reportgen.readers.fmea.levels import KEYS, Factor, is_rated, parts_of, rank_of
from reportgen.readers.fmea.words import SEVERITIES, Words, is_blank, score_in, whole_number
from reportgen.readers.tables.grid import Line, listed, quoted
from reportgen.readers.tables.header import Column, loose, read_heading
from reportgen.readers.tables.raw import RawTable

ITEM_KEYS = ("item", "component", "function")
_LATER = "residual_"
_FACTOR_OF = {p + key: f for f, keys in KEYS.items() for key in keys for p in ("", _LATER)}
_CLASSES = Words("a severity class", SEVERITIES)
# Of two columns for one of these, the first is taken, since no result turns on the choice.
_TEXT = frozenset(
    {"id", *ITEM_KEYS, "cause", "local_effect", "next_effect", "end_effect", "detection_method"}
    | {"compensating_provisions", "mitigation", "action", "owner", "due", "remarks"}
)


def entries(table: RawTable, column: Column) -> list[str]:
    return [cell for cell in table.cells(column) if not is_blank(cell)]


def names_for(table: RawTable, codes: Column, words: Column) -> dict[str, str]:
    """What one column calls each code in another, if it always calls it the same."""
    if not re.search(r"\b(description|name|label|meaning|definition|text)\b", spelt(words.heading)):
        return {}
    cells = zip(table.cells(codes), table.cells(words), strict=True)
    pairs = {
        (parts_of(code).code, name)
        for code, name in cells
        if not (is_blank(code) or is_blank(name))
    }
    sound = all(code and not parts_of(name).code for code, name in pairs)
    return dict(sorted(pairs)) if sound and len(dict(pairs)) == len(pairs) else {}


def is_product(table: RawTable, column: Column, factors: Sequence[Column]) -> bool:
    """Whether in most rows a column is the product of others."""

    def numbers(row: Line) -> list[int | None]:
        given = (parts_of(table.cell(row, each)).number for each in factors)
        return [score_in(table.cell(row, column)), *given]

    rows = [row for row in map(numbers, table.rows) if None not in row and row[0]]
    agree = sum(stated == math.prod(filter(None, rest)) for stated, *rest in rows)
    return len(factors) > 1 and 2 * agree > len(rows)


class Recogniser:
    """Gives keys to the table's columns, apart from those that the project names."""

    def __init__(
        self, table: RawTable, headings: Sequence[Heading], named: Mapping[str, str], plain: bool
    ) -> None:
        self._table, self._named = table, named
        self._headings = {each.column.index: each for each in headings}
        self._columns = list(table.columns)
        self.usual = plain and self._is_usual()

    def recognise(self) -> None:
        """In a sheet of the usual form, a heading that is not a usual one is of the team's own
        business, unless it is misspelt or is that of an assessment."""
        for column in self._spare():
            key = read_heading(0, spelt(column.heading), usual_key).key
            if key and key not in _FACTOR_OF and "rpn" not in key and self._free(key):
                self._give(column, key)
        for factor in KEYS:
            self._assessment(factor)
        if not self.usual:
            self._texts()
        self._products()
        self._table.columns = tuple(self._columns)

    def _with(self, *keys: str) -> list[Column]:
        return [column for column in self._columns if column.key in keys]

    def _free(self, *keys: str) -> bool:
        return not self._with(*keys) and self._named.keys().isdisjoint(keys)

    def _spare(self) -> Iterator[Column]:
        """Those with no key, and whose usual key the project does not give to another."""
        for each in self._headings.values():
            column = self._columns[each.column.index]
            if column.heading and not column.key and each.column.key not in self._named:
                yield column

    def _give(self, column: Column, key: str | None) -> None:
        self._columns[column.index] = replace(column, key=key)

    def _entries(self, *keys: str) -> list[str]:
        return [cell for column in self._with(*keys) for cell in entries(self._table, column)]

    def _is_usual(self) -> bool:
        keys = [column.key for column in self._columns if column.key]
        if len(set(keys)) < len(keys) or "mode" not in keys or not self._with(*ITEM_KEYS):
            return False
        severities = self._entries(*KEYS["severity"])
        rated = self._with("severity_rating", "occurrence_rating", "detection_rating")
        ratings = bool(rated) and all(0 < (whole_number(cell) or 0) <= 10 for cell in severities)
        classes = self._entries("severity")
        return bool(severities) and (ratings or bool(classes and all(map(_CLASSES.find, classes))))

    def _assessment(self, factor: Factor) -> None:
        keys = KEYS[factor]
        later_keys = tuple(_LATER + key for key in keys)
        found = [c for c in self._with(*keys) if c.key not in self._named]
        found += [c for c in self._spare() if self._assesses(c, factor)]
        if factor == "severity" and not found and self._free(*keys):
            vague = (c for c in self._columns if c.key in (None, "end_effect"))
            vague = (c for c in vague if might_name(factor, c.heading) and c.key not in self._named)
            found = [c for c in vague if is_rated(factor, entries(self._table, c))][:1]
        found.sort(key=lambda column: column.index)
        if factor == "detection":
            found = self._without_methods(found)
        first = [*(c for c in self._with(*keys) if c.key in self._named), *found][:1]
        stages = {c: c != first[0] and self._is_later(first[0], c) for c in found}
        # The later ones give up their keys first.
        for column, later in sorted(stages.items(), key=lambda pair: not pair[1]):
            choices = later_keys if later else keys
            own = column.key if column.key in keys else None
            numbers = all(whole_number(cell) is not None for cell in entries(self._table, column))
            key = (_LATER * later + own) if own else choices[0]
            others = [c for c in self._with(*choices) if c.index != column.index]
            if own is None and not self._named.keys().isdisjoint(choices):
                continue
            if others and own is None and (self.usual or not numbers):
                continue
            if others and self._is_words(others[0]) == numbers and len(choices) > 1:
                # One column has the words, and the other their numbers.
                if len(others) == 1 and self._free(*{*choices} - {others[0].key or ""}):
                    if others[0].key not in self._named:
                        self._give(others[0], choices[not numbers])
                    key = choices[numbers]
            elif others and not own:
                continue
            self._give(column, None if key in self._named else key)

    def _is_words(self, column: Column) -> bool:
        return any(whole_number(cell) is None for cell in entries(self._table, column))

    def _assesses(self, column: Column, factor: Factor) -> bool:
        if self._named_by(column) != factor:
            return False
        cells = entries(self._table, column)
        if self.usual and self._is_words_of_severity() and not self._is_words(column):
            # Numbers beside the standard's classes would raise a question that it need not answer.
            return False
        short = len(set(cells)) <= 12 and all(len(cell.split()) <= 3 for cell in cells)
        alone = self._free(*KEYS[factor]) and factor != "detection" and not self.usual
        return is_rated(factor, cells) or (not self.usual and not cells) or (short and alone)

    def _named_by(self, column: Column) -> Factor | None:
        return factor_named(self._headings[column.index].names[-1]) or factor_named(column.heading)

    def _is_words_of_severity(self) -> bool:
        return any(map(self._is_words, self._with("severity")))

    def _without_methods(self, found: list[Column]) -> list[Column]:
        """A form may have "Detection" twice: for the controls, and for their rating."""
        methods = [column for column in found if not self._is_coded(column)]
        if len(found) > 1 and len(methods) < len(found):
            for column in methods:
                self._give(column, "detection_method" if self._free("detection_method") else None)
            return [column for column in found if column not in methods]
        return found

    def _is_coded(self, column: Column) -> bool:
        cells = entries(self._table, column)
        return 2 * sum(parts_of(cell).number is not None for cell in cells) >= len(cells)

    def _is_later(self, first: Column, column: Column) -> bool:
        heading = self._headings[column.index]
        if heading.under_later or is_later(column.heading):
            return True
        if self._is_words(first) != self._is_words(column) and entries(self._table, column):
            return False
        between = self._columns[first.index + 1 : column.index]
        acted = any((c.key or key_within(c.heading)) in ("action", "mitigation") for c in between)
        return bool(between) and (acted or loose(first.heading) == loose(column.heading))

    def _products(self) -> None:
        own = [] if "rpn" in self._named else self._with("rpn")
        if len(own) == 2 and self._free("residual_rpn") and self._is_later(*own):
            self._give(own[1], "residual_rpn")
        for prefix in ("", _LATER):
            found = (self._with(*(prefix + key for key in keys)) for keys in KEYS.values())
            factors = [c for columns in found for c in columns[-1:] if self._is_coded(c)]
            for column in sorted(self._spare(), key=lambda column: not names_rpn(column.heading)):
                named = names_rpn(column.heading) or might_name("rpn", column.heading)
                after = not prefix or any(column.index > c.index for c in factors)
                vacant = named and after and self._free(f"{prefix}rpn")
                if vacant and is_product(self._table, column, factors):
                    self._give(column, f"{prefix}rpn")

    def _texts(self) -> None:
        for key in sorted((_TEXT | {"mode"}) - self._named.keys()):
            self._keep_first(key)
        # A failure mode may be headed "Mode of failure" beside an operating "Mode".
        for column in self._with("mode"):
            fuller = (c for c in self._spare() if key_within(c.heading) == "mode")
            if loose(column.heading) == "mode" and "mode" not in self._named and any(fuller):
                self._give(column, None)
        for column in self._spare():
            if (found := self._text_key(column)) and self._free(found):
                self._give(column, found)
        for column in self._spare():
            text = spelt(column.heading)
            told = self._with("cause", "end_effect", "local_effect", "rpn", "detection_rating")
            prose = not is_rated("risk", entries(self._table, column))
            if FAILURE.search(text) and self._free("mode") and told and prose:
                self._give(column, "mode")
            elif GROUP.search(text) and not key_within(text) and not factor_named(text):
                vacant = (key for key in ("item", "component") if self._free(key))
                self._give(column, next(vacant, None) if self._free("item") else None)

    def _text_key(self, column: Column) -> str | None:
        cells, name = entries(self._table, column), self._headings[column.index].names[-1]
        key = key_within(name) or key_within(column.heading)
        if key == "item" and not self._free(key) and "function" in spelt(name).split():
            return "function"
        if cells and {cell.casefold() for cell in cells} <= {
            "yes",
            "no",
            "true",
            "false",
            "y",
            "n",
        }:
            return None
        if key == "id":
            return key if len(set(cells)) == len(cells) else None
        if names_rpn(name) or (key != "due" and key != "item" and is_rated("risk", cells)):
            return None
        if self._named_by(column) == "detection" and key in (None, "compensating_provisions"):
            return "detection_method"
        return None if self._named_by(column) else key

    def _keep_first(self, key: str) -> None:
        found = self._with(key)
        if key == "mode":
            fuller = [column for column in found if loose(column.heading) != "mode"]
            found = [*fuller, *(c for c in found if c not in fuller)] if len(fuller) == 1 else []
        found.sort(key=lambda column: not entries(self._table, column))
        for column in found[1:]:
            self._give(column, None)


def used_columns(
    table: RawTable, named: Collection[str], of_legends: Collection[int] = ()
) -> dict[str, Column]:
    """Asks for the mode or the severity if it has no column, and doubts the unused."""
    used = {key: column for key in HEADINGS if (column := table.column(key))}
    spare = [c for c in table.columns if not c.key and c.heading and entries(table, c)]
    spare = [column for column in spare if column.index not in of_legends]
    rated = [column for column in spare if _looks_rated(table, column)]
    found = f"Its columns are {listed(table.headings())}."
    if "mode" not in used:
        prose = [c for c in spare if not is_rated("risk", entries(table, c))]
        prose.sort(key=lambda column: not FAILURE.search(spelt(column.heading)))
        # Any list of defects has a severity; it takes more to be an FMEA.
        telling = {"cause", "end_effect", "local_effect", "rpn", "mitigation", *KEYS["likelihood"]}
        told = len(used) > 1 and not telling.isdisjoint(used)
        likely = [column for column in prose if told or FAILURE.search(spelt(column.heading))]
        answers = ({"columns": {"mode": table.reference(column)}} for column in likely)
        message = f'has no column for "mode". {found} Head one "Failure mode", or name it.'
        raise table.refusal(None, None, message, *answers)
    if not table.rows:
        raise table.refusal(None, None, "has a header and no rows.")
    severities = [used[key] for key in KEYS["severity"] if key in used]
    if not any(entries(table, column) for column in severities) and "severity" not in named:
        rated.sort(key=lambda column: factor_named(column.heading) != "severity")
        likely = [column for column in rated if _looks_rated(table, column) == "severity"]
        choices = [*(table.reference(column) for column in likely), "none"]
        message = f'no mode has a severity. {found} Name the one that holds it, or "none".'
        raise table.refusal(None, None, message, *({"columns": {"severity": c}} for c in choices))
    for column in rated:
        _doubt_unused(table, column, used, named)
    return used


def _looks_rated(table: RawTable, column: Column) -> Factor | None:
    cells = entries(table, column)
    if headed := factor_named(column.heading):
        return headed if is_rated(headed, cells) else None
    if names_rpn(column.heading) or key_within(column.heading) == "id":
        return None
    words = [parts_of(cell).words for cell in cells]
    for factor, other in itertools.permutations([*KEYS][:2]):
        # "High" may be anything, and "critical" a risk; "marginal" and "remote" are not.
        telling = (w for w in words if rank_of(other, w) is None and rank_of("risk", w) is None)
        if is_rated(factor, cells) and any(rank_of(factor, w) is not None for w in telling):
            return factor
    beside = table.columns[max(column.index - 1, 0) : column.index + 2]
    small = all(0 < (whole_number(cell) or 0) <= 10 for cell in cells)
    amid = any(c.key in _FACTOR_OF or c.key == "rpn" for c in beside)
    if might_name("rpn", column.heading) and any(c.key in KEYS["severity"] for c in table.columns):
        return None
    unrated = not any(c.key in KEYS["severity"] for c in table.columns)
    headed_so = might_name("severity", column.heading) and max(map(len, cells)) < 20
    if unrated and (headed_so or is_rated("severity", cells)):
        return "severity"
    lacking = not any(c.key in KEYS["likelihood"] for c in table.columns)
    counted = re.search(
        r"\b(qty|quantity|count|rev\w*|version|step|phase)\b", spelt(column.heading)
    )
    return "likelihood" if small and amid and lacking and not counted else None


def _doubt_unused(
    table: RawTable, column: Column, used: Mapping[str, Column], named: Collection[str]
) -> None:
    factor = _looks_rated(table, column)
    assert factor is not None
    keys = [_LATER * is_later(column.heading) + key for key in KEYS[factor]]
    if any(key in named for key in keys):
        return
    taken = [key for key in keys if key in used]
    key = (taken or keys)[0]
    if taken and names_for(table, used[key], column):
        return
    stays = table.reference(used[key]) if taken else "none"
    table.caution(
        None,
        column,
        f"The column {quoted(column.heading)} was not used, and looks like a rating of {factor}. "
        f"Say which column holds the {factor}.",
        {"columns": {key: table.reference(column)}},
        {"columns": {key: stays}},
    )
