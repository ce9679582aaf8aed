"""What the numbers in a column look like, whatever its heading says."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

from reportgen.readers.tables.grid import rough_number
from reportgen.readers.tables.header import Column
from reportgen.readers.tables.raw import RawTable

# Beyond this, sums of columns are not searched for: a tracker's export has hundreds.
_MOST_PARTS = 12


def rough(table: RawTable, column: Column) -> list[float]:
    return [rough_number(cell.strip("()")) for cell in table.cells(column)]


def is_numbering(values: Sequence[float]) -> bool:
    return bool(values) and all(value == number for number, value in enumerate(values, 1))


def mostly_count_on(values: Sequence[float]) -> bool:
    return 2 * sum(b == a + 1 for a, b in itertools.pairwise(values)) >= len(values) > 2


def are_whole(values: Sequence[float]) -> bool:
    return bool(values) and all(value >= 0 and value.is_integer() for value in values)


def never_fall(values: Sequence[float]) -> bool:
    return all(a <= b for a, b in itertools.pairwise(values))


def always_rise(values: Sequence[float]) -> bool:
    return all(a < b for a, b in itertools.pairwise(values))


def run_backwards(values: Sequence[float]) -> bool:
    return len({*values}) > 2 and never_fall(values[::-1])


def look_like_counts(values: Sequence[float]) -> bool:
    return are_whole(values) and (max(values) <= 100 or 4 * values.count(0) > len(values))


def look_like_running_total(values: Sequence[float]) -> bool:
    """Rising throughout, or but for a dip, as when a failure is withdrawn or a figure mistyped."""
    if len(values) < 5 or len({*values}) < 4 or not all(map(math.isfinite, values)):
        return False
    steps = [b - a for a, b in itertools.pairwise(values)]
    dips = [-step for step in steps if step < 0]
    if not dips:
        return True
    # Failures in periods of their own seldom end at their highest, having risen all the way.
    small = sum(dips) <= (values[-1] - values[0]) / 4
    few = len(dips) <= max(1, len(steps) / 8) and len({*values}) > 4 and len(values) > 5
    small = small and (values[-1] > 1.5 * len(values) or len(values) > 9)
    return few and (small or (len(values) > 9 and values[-1] == max(values)))


def count_columns(table: RawTable) -> list[Column]:
    """Those of whole numbers. A sheet with a column for each class often leaves 0 out."""
    start = replace(table, rows=table.rows[:20])
    likely = (c for c in table.columns if not start.rows or are_whole(counted(start, c)))
    return [c for c in likely if any(table.cells(c)) and are_whole(counted(table, c))]


def counted(table: RawTable, column: Column) -> list[float]:
    return [rough_number(cell) if cell.strip("-–") else 0.0 for cell in table.cells(column)]


def parts_of(table: RawTable, total: Column) -> list[Column]:
    """The neighbouring columns that add up to `total` in every row, if some do."""
    wanted = counted(table, total)
    others = [c for c in count_columns(table) if c != total] if are_whole(wanted) else []
    if len(table.rows) < 2 or not any(wanted) or len(others) > _MOST_PARTS:
        return []
    values = [counted(table, column) for column in others]
    spans = sorted(itertools.combinations(range(len(others) + 1), 2), key=lambda s: s[0] - s[1])
    for start, stop in spans:
        if stop - start > 1 and [*map(sum, zip(*values[start:stop], strict=True))] == wanted:
            return others[start:stop]
    return []


def rise_by_group(table: RawTable, column: Column) -> bool:
    """Whether the values rise within each group of some other column, as a total for each does."""
    values = rough(table, column)
    for other in table.columns if len(values) > 5 else ():
        groups: dict[str, list[float]] = {}
        for name, value in zip(table.cells(other), values, strict=True):
            groups.setdefault(name, []).append(value)
        long = len(groups) > 1 and all(len(own) > 3 or len(values) > 8 for own in groups.values())
        if long and len(values) >= 3 * len(groups) and all(map(always_rise, groups.values())):
            return True
    return False


def skips(table: RawTable, ids: Column) -> list[tuple[int, int]]:
    """Where the numbers of the rows leave some out. The row that ends the test may have none."""
    numbers = [int(cell) for cell in table.cells(ids) if cell.isdecimal() and len(cell) < 16]
    numbered = len(numbers) >= len(table.rows) - 1
    return [(a, b) for a, b in itertools.pairwise(numbers) if b > a + 1 and numbered]


def in_blocks(cells: Sequence[object]) -> bool:
    """Whether the rows of each value stand together."""
    return 1 < len({*cells}) == len(list(itertools.groupby(cells)))
