"""What a column that sorts rows into groups sorts them by."""

import math

from reportgen.readers.failures import trackers
from reportgen.readers.failures.headings import Role, names_a_class, role_named
from reportgen.readers.failures.period_names import period_word, read_period_names
from reportgen.readers.failures.selection import Selection
from reportgen.readers.tables.grid import rough_number
from reportgen.readers.tables.header import Column, loose

# A column with more values than this holds titles, dates or numbers.
MOST_GROUPS = 40
_OF_A_DAY = {"mon", "tue", "wed", "thu", "fri", "sat", "sun", "am", "pm"}


def role_of(selection: Selection, column: Column) -> Role:
    layout = selection.layout
    values = {*selection.whole.cells(column)} - {""}
    values = values if len(values) <= MOST_GROUPS else set()
    components = {*map(loose, selection.options.components)}
    if column in (layout.get("severity"), layout.get("status")):
        return "failure"
    names = read_period_names(sorted(values), column.heading)
    if period_word(column.heading) or (names and names.unit):
        return "stage"
    if column == layout.get("component") or components & {*map(loose, values)}:
        return "part"
    if column.key in ("severity", "status") or (values and all(map(_is_trait, values))):
        return "failure"
    if role := role_named(column.heading):
        return role
    if trackers.is_field(column, "component"):
        return "part"
    return "stage" if values and {v[:3].casefold() for v in values} <= _OF_A_DAY else "other"


def _is_trait(value: str) -> bool:
    name = trackers.value_name(value)
    kinds = trackers.FAILURE_TYPES, trackers.OTHER_TYPES, trackers.NO_FAILURE
    return names_a_class(value) or any(kind.fullmatch(name) for kind in kinds)


def grouping(selection: Selection) -> Column | None:
    """The column that tells the rows of one period apart, with values that come again and again."""
    table, found = selection.table, []
    taken = {c.index for k, c in selection.layout.items() if k not in ("severity", "component")}
    for column in table.columns:
        cells = table.cells(column)
        apart = all(
            len({cells[index] for index in rows}) == len(rows) for rows in selection.periods
        )
        named = role_of(selection, column) != "other" if apart else False
        recurs = len({*cells}) <= len(cells) * 2 / 3 and not all(map(str.isdecimal, cells))
        if apart and column.index not in taken and (named or recurs):
            found.append((not named, len({*cells}), column.index, column))
    if found:
        return min(found)[-1]
    # With a row for each component and severity, the component is what must be chosen.
    mixed = (
        c
        for c in table.columns
        if any(len({table.cell(table.rows[n], c) for n in rows}) > 1 for rows in selection.periods)
    )
    return next(
        (c for c in mixed if c.index not in taken and role_of(selection, c) == "part"), None
    )


def _amount(cell: str) -> float | str:
    number = rough_number(cell)
    return cell if math.isnan(number) else number


def have_one_time(selection: Selection) -> bool:
    """Whether all rows of a period give it the same test time, if they give it any."""
    table, layout = selection.table, selection.layout
    columns = [layout[key] for key in ("period_lengths", "period_ends") if key in layout]
    return all(
        len({_amount(table.cell(table.rows[index], column)) for index in rows} - {""}) < 2
        for column in columns
        for rows in selection.periods
    )
