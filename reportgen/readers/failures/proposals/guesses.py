"""Readings of a table whose headings say too little: by its columns' places, or by their shapes."""

import itertools
import math
import re
from dataclasses import replace
from typing import NamedTuple

from reportgen.readers.failures import shapes
from reportgen.readers.failures.headings import BARE_TIME, COUNT_KEYS, FAILURE, TIME_KEYS, meaning
from reportgen.readers.failures.period_names import period_word
from reportgen.readers.failures.source import PLUS, name_of, unnamed_numbers
from reportgen.readers.tables.dates import holds_dates
from reportgen.readers.tables.grid import listed
from reportgen.readers.tables.header import Column
from reportgen.readers.tables.raw import RawTable
from reportgen.readers.tables.reading import Question, Settings
from reportgen.units import find_time_unit

_MOST_COLUMNS, _MOST_GUESSES = 12, 8
_FAR_BEHIND = 2.5
_OF_TIMES = re.compile(r"between[ -](\w+ )?failures|inter-?failure|time[ -]to[ -]failure|\btbf\b")
_FOUND = re.compile("found|detected|new|raised|reported|opened|fail|failed")
_OF_COUNTS = re.compile(
    r"(failure|fault|error|defect)(s per|[ -]counts?)|(failures|faults) (in )?each"
)


class _Shape(NamedTuple):
    """`timely` and `countly` weigh the signs that a column holds times, or counts of failures."""

    name: str
    numbering: bool
    rising: bool
    whole: bool
    timely: float
    countly: float


def by_position(table: RawTable) -> None:
    """With no header: CASRE's two layouts, Musa's, and a lone column with or without numbers."""
    columns = [column for column in table.columns if any(table.cells(column))]
    values = [shapes.rough(table, column) for column in columns]
    casre = bool(table.above and find_time_unit(" ".join(table.above[-1].filled)))
    numbered = len(columns) > 1 and shapes.is_numbering(values[0])
    keys: tuple[str, ...] = ()
    if casre and len(columns) in (3, 4):
        timing = ("intervals",) if len(columns) == 3 else ("counts", "period_lengths")
        keys = ("id", *timing, "severity")
    elif len(columns) == 1 + numbered:
        keys = ("id", BARE_TIME) if numbered else (BARE_TIME,)
    elif numbered and len(columns) == 3 and shapes.never_fall(values[2]):
        sums = zip(itertools.accumulate(values[1]), values[2], strict=True)
        agreeing = sum(math.isclose(total, time, rel_tol=0.01) for total, time in sums)
        keys = ("id", BARE_TIME, "times" if 2 * agreeing > len(table.rows) else "days")
    if BARE_TIME in keys and shapes.look_like_counts(values[keys.index(BARE_TIME)]):
        message = "with no header, these could be times or counts of failures."
        raise table.refusal(table.rows[0], columns[keys.index(BARE_TIME)], message)
    by_index = {column.index: key for column, key in zip(columns, keys, strict=False)}
    table.columns = tuple(replace(c, key=by_index.get(c.index)) for c in table.columns)


def unrecognised(table: RawTable) -> Question:
    found = (
        f"Its columns are {listed(table.headings())}" if table.has_header else "It has no header"
    )
    message = (
        f'no failure data were recognised. {found}. Head a column "interval", "cumulative time", '
        '"date", or "failures" beside "period length" or "period end".'
    )
    return table.refusal(None, None, message)


def guesses(table: RawTable) -> list[Settings]:
    """Each way to give the columns their keys, the likeliest first."""
    dated = [name_of(table, column) for column in table.columns if holds_dates(table, column)]
    numeric = [c for c in table.columns if _holds_numbers(table, c)][:_MOST_COLUMNS]
    # A running total says no more than the column that it adds up.
    sums = [[*itertools.accumulate(shapes.rough(table, column))] for column in numeric]
    found = [
        _shape(table, column, own=sums[index] in [shapes.rough(table, c) for c in numeric])
        for index, column in enumerate(numeric)
        if shapes.rough(table, column) not in sums[:index] + sums[index + 1 :]
    ]
    values = [shape for shape in found if not shape.numbering]
    scored: list[tuple[float, dict[str, str]]] = [(1.2, {"dates": name}) for name in dated]
    for shape in values:
        others = [other for other in values if other is not shape]
        unexplained = max((other.countly for other in others if not other.rising), default=0)
        score = shape.timely + 0.5 - max(unexplained, 0)
        scored.append((score, {"times" if shape.rising else "intervals": shape.name}))
        scored += [(score - 1, {"intervals": shape.name})] * shape.rising
        keys = ("cumulative_counts", "counts") if shape.rising else ("counts",)
        for doubt, as_key in enumerate(keys if shape.whole else ()):
            counts, countly = {as_key: shape.name}, shape.countly - 0.3 * doubt
            untimed = max((other.timely for other in others), default=0) > 0
            scored.append((countly - untimed, counts))
            scored += [(countly + 0.4, counts | {"dates": name}) for name in dated[:1]]
            for time in (each for each in found if each is not shape):
                key = "period_ends" if time.rising else "period_lengths"
                weight = time.timely + 0.6 if not time.numbering else time.timely / 4 - 0.1
                scored.append(
                    (countly + weight - 2 * (time.countly > 1), counts | {key: time.name})
                )
    kinds = [s for s in values if s.whole and FAILURE.search(s.name.casefold()) and not s.rising]
    scored += [(5, {"counts": PLUS.join(shape.name for shape in kinds)})] * (len(kinds) > 1)
    scored.sort(key=lambda each: -each[0])
    likely = (columns for score, columns in scored if score >= scored[0][0] - _FAR_BEHIND)
    return [{"columns": columns} for columns in itertools.islice(likely, _MOST_GUESSES)]


def as_one_list(table: RawTable) -> list[Settings]:
    """For a list with several values on a line. Two columns are more often two things."""
    prose = " ".join(cell for line in table.above for cell in line.filled).casefold()
    columns = unnamed_numbers(table)
    if len(columns) < 3 and not (columns and _OF_TIMES.search(prose)):
        return []
    layouts = (
        ("blocks", "along") if re.search(r"\bdown\b|by columns?", prose) else ("along", "blocks")
    )
    return [{"layout": layout} for layout in layouts]


def _holds_numbers(table: RawTable, column: Column) -> bool:
    values = shapes.rough(table, column)
    return 2 * sum(map(math.isfinite, values)) > len(values) and not holds_dates(table, column)


def _shape(table: RawTable, column: Column, own: bool) -> _Shape:
    """`own`: the values are known to be each row's own, and no running total."""
    values = [value for value in shapes.rough(table, column) if math.isfinite(value)]
    heading = column.heading.casefold() if table.has_header else ""
    prose = " ".join(cell for line in table.above for cell in line.filled).casefold()
    timely = (
        column.key in (BARE_TIME, *TIME_KEYS) or bool(meaning(heading).unit) or "time" in heading
    )
    named = column.key in COUNT_KEYS or (FAILURE.search(heading) and not timely)
    steps = {b - a for a, b in itertools.pairwise(values)}
    counts = shapes.look_like_counts(values)
    return _Shape(
        name_of(table, column),
        numbering=len(values) > 2 and (steps == {1} or bool(period_word(heading))),
        rising=not own
        and len(values) > 2
        and (
            (shapes.never_fall(values) and len({*values}) > 2)
            or shapes.look_like_running_total(values)
        ),
        whole=shapes.are_whole(values),
        timely=2 * timely + (not counts) + (len(steps) == 1) + 2 * bool(_OF_TIMES.search(prose)),
        countly=2 * bool(named)
        + 2 * bool(_FOUND.fullmatch(heading))
        + 2 * bool(shapes.parts_of(table, column))
        + counts * (max(values) <= 30 or 0 in values or shapes.never_fall(values))
        + 2 * bool(_OF_COUNTS.search(prose))
        - 2 * timely,
    )
