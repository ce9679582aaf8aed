"""What a sheet means by its empty cells, and by headings that could mean two things."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any

from reportgen.readers.fmea.words import is_blank, whole_number
from reportgen.readers.tables.grid import listed

# A row's value for every key of a mode, with None for an empty cell.
Row = dict[str, Any]

NO_MODE = "no failure mode"
DITTO = frozenset({'"', "''", "”", "〃", "ditto", "as above", "same as above"})
_OF_THE_MODE = ("mode", "contributions", "phase")
_OF_THE_EFFECT = ("local_effect", "next_effect", "end_effect", "severity", "severity_rating")
_RATED = ("severity", "severity_rating", "likelihood", "occurrence_rating", "detection_rating")
_OF_A_FURTHER_ROW = {"cause", "severity", "severity_rating", "likelihood", "occurrence_rating"}


@dataclass
class Layout:
    """The rows that are modes, by their index in the table, with notes on how they were read."""

    rows: dict[int, Row]
    titles: int = 0
    notes: list[str] = field(default_factory=list)
    moved: dict[str, str] = field(default_factory=dict)
    """The key under which a column was read, by the key that its heading gave it."""

    def cells(self, key: str) -> list[str]:
        return [cell for row in self.rows.values() if not is_blank(cell := row[key])]

    def numbers(self, key: str) -> list[int]:
        """The column as whole numbers, if it holds nothing else."""
        numbers = [whole_number(cell) for cell in self.cells(key)]
        return [] if None in numbers else [number or 0 for number in numbers]

    def has_only_words(self, key: str) -> bool:
        cells = self.cells(key)
        return bool(cells) and all(whole_number(cell) is None for cell in cells)

    def move(self, source: str, target: str, note: str) -> None:
        pairs = [(source, target), (f"residual_{source}", f"residual_{target}")]
        for old, new in pairs:
            if all(new in row for row in self.rows.values()) and not self.cells(new):
                for index, row in self.rows.items():
                    self.rows[index] = row | {new: row[old], old: None}
                self.moved[old] = new
        self.notes.append(note)


def filled_down(rows: Iterable[Row]) -> Layout:
    """A sheet names an item once for all of its modes, and a mode once for all of its causes."""
    layout, above, carried = Layout({}), None, 0
    for index, written in enumerate(rows):
        row = written
        if update := above and _from_above(written, above):
            row, carried = written | update, carried + 1
        above = row
        if row["mode"] or _given(written) - {"id", "item", "component", "function"}:
            layout.rows[index] = row
        else:
            layout.titles += 1
    if carried:
        layout.notes.append(
            f"In {carried:,} of the rows, an empty cell for the item, function or mode, or a "
            "ditto mark, was read as continuing the row above."
        )
    return layout


def _given(row: Row) -> set[str]:
    return {key for key, value in row.items() if value not in (None, "")}


def _from_above(row: Row, above: Row) -> dict[str, object]:
    keys = [
        key for key, value in row.items() if isinstance(value, str) and value.casefold() in DITTO
    ]
    given = _given(row) - set(keys)
    wanted = []
    if "component" not in given and "item" not in given:
        wanted += ["component", "item", "function"]
        wanted += ["rate", "time"] if "mode_ratio" in given else []
    if not given & {"component", "item", "function", "mode"} and given & _OF_A_FURTHER_ROW:
        wanted += [*_OF_THE_MODE, *([] if given & {*_OF_THE_EFFECT} else _OF_THE_EFFECT)]
    keys += [key for key in wanted if key not in given]
    return {key: above[key] for key in keys if above[key] != row[key]}


def unify_items(layout: Layout) -> None:
    """Dosing and dosing are one item, spelt as it is first."""
    first, changed = dict[str, str](), dict[str, None]()
    for index, row in layout.rows.items():
        if (item := row["item"]) and (usual := first.setdefault(item.casefold(), item)) != item:
            layout.rows[index], changed[usual] = row | {"item": usual}, None
    if changed:
        layout.notes.append(f"Items that differ only in case were read as one: {listed(changed)}.")


def settle_columns(layout: Layout, settled: Collection[str], uncorrected: bool) -> None:
    """Tells classes and levels from ratings of 1 to 10, which share their headings.

    `settled` holds the keys that the project file has already spoken for.
    """

    def free(source: str, target: str) -> bool:
        return source not in settled and not layout.cells(target)

    if free("detection_rating", "detection_method") and layout.has_only_words("detection_rating"):
        note = "The detection column holds words, and was read as the detection method."
        layout.move("detection_rating", "detection_method", note)
    if free("occurrence_rating", "likelihood") and layout.has_only_words("occurrence_rating"):
        note = "The occurrence column holds no ratings, and was read as the likelihood."
        layout.move("occurrence_rating", "likelihood", note)
    detection = layout.cells("detection_rating")
    # Nothing says where the scale ends, but one of ten levels would hardly stop at five.
    of_ten = max([0, *(n for key in _RATED for n in layout.numbers(key))]) > 5 or uncorrected
    ratings = "ratings from 1 to 10" if of_ten else "ratings of which the highest is worst"
    if free("likelihood", "occurrence_rating") and layout.numbers("likelihood") and detection:
        note = f"The likelihood column was read as occurrence {ratings}."
        layout.move("likelihood", "occurrence_rating", note)
    severities = layout.numbers("severity")
    rated = detection or layout.cells("occurrence_rating")
    if severities and rated and free("severity", "severity_rating"):
        if max(severities) <= 4:
            raise ValueError(
                "the severities, all from 1 to 4, could be classes (1 is worst) or ratings "
                '(10 is worst). Write classes as I to IV, or ratings under "severity_rating".'
            )
        note = f"The severity column was read as {ratings}, and not as classes."
        layout.move("severity", "severity_rating", note)
    for level, rating in (("severity", "severity_rating"), ("likelihood", "occurrence_rating")):
        source, target = f"residual_{level}", f"residual_{rating}"
        only_rated = layout.cells(rating) and not layout.cells(level)
        if only_rated and layout.numbers(source) and free(source, target):
            layout.move(source, target, f"The residual {level} was read as {ratings}.")
