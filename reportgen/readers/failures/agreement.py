"""Where a file says the same thing in two columns, they must agree."""

import itertools
from collections.abc import Sequence
from decimal import Decimal

from reportgen.errors import InputError
from reportgen.readers.failures.cells import read_counts, read_times, unit_of
from reportgen.readers.failures.data import Layout, Options, Span, shown
from reportgen.readers.failures.headings import meaning
from reportgen.readers.failures.source import name_of
from reportgen.readers.tables.raw import RawTable


def timing(
    table: RawTable, layout: Layout, options: Options, counted: bool
) -> tuple[str, list[Decimal], str | None]:
    """The key, the values and the unit of the column that tells the time. There may be none."""
    pair = ("period_lengths", "period_ends") if counted else ("intervals", "times")
    keys = [key for key in pair if key in layout]
    if not keys:
        per = meaning(layout["counts"].heading).unit if "counts" in layout else None
        if per and not options.period and "dates" not in layout:  # "failures per week"
            return (
                pair[0],
                [Span(Decimal(1), per).to(options.unit)] * len(table.rows),
                options.unit or per,
            )
        return pair[0], [], options.unit
    own = [unit for key in keys if (unit := meaning(layout[key].heading).unit)]
    if len({*own}) == 2 and options.unit in (None, *own):
        units: list[str | None] = [*own]
    else:
        units = [unit_of(table, layout[key], options.unit or next(iter(own), None)) for key in keys]
    read = [read_times(table, layout[key], unit) for key, unit in zip(keys, units, strict=True)]
    unit = options.unit or read[0][1] or read[-1][1]
    values = [[Span(value, its).to(unit) for value in column] for column, its in read]
    if len(keys) == 1:
        return keys[0], values[0], unit
    steps, ends = values
    fine = [Span(_resolution(column), its).to(unit) for column, its in read]
    gaps = [end - start for start, end in itertools.pairwise([Decimal(0), *ends])]
    for index, (step, gap) in enumerate(zip(steps, gaps, strict=True)):
        # Whole numbers in one unit are taken as exact, since rounding would hide a slip of 1.
        slack = 0 if fine == [1, 1] else fine[0] / 2 + fine[1]
        if abs(step - gap) > slack + ends[index] * Decimal("1e-12"):
            raise _disagreement(table, layout, pair, index, shown(step), shown(gap))
    best = 0 if fine[0] < fine[1] else 1
    if any(
        abs(a - b) > end * Decimal("1e-12") for a, b, end in zip(steps, gaps, ends, strict=True)
    ):
        used = table.name(layout[pair[best]])
        table.notes.append(f"The two columns of time differ by rounding, and {used} was used.")
    return pair[best], values[best], unit


def counts(table: RawTable, layout: Layout) -> list[int]:
    if "cumulative_counts" not in layout:
        return read_counts(table, layout["counts"])
    totals = read_counts(table, layout["cumulative_counts"])
    if "counts" not in layout:
        # The checks let a dip pass only with a caution.
        totals = [min(highest, totals[-1]) for highest in itertools.accumulate(totals, max)]
    rises = [total - before for before, total in itertools.pairwise([0, *totals])]
    stated = read_counts(table, layout["counts"]) if "counts" in layout else rises
    for index, (count, rise) in enumerate(zip(stated, rises, strict=True)):
        if count != rise:
            pair = ("counts", "cumulative_counts")
            raise _disagreement(table, layout, pair, index, str(count), str(rise))
        if rise < 0:
            message = f"{totals[index]} is less than the row before ({totals[index - 1]})."
            raise table.refusal(table.rows[index], layout["cumulative_counts"], message)
    return rises


def _resolution(values: Sequence[Decimal]) -> Decimal:
    exponents = (int(value.normalize().as_tuple().exponent) for value in values)
    return Decimal(10) ** min([0, *exponents])


def _disagreement(
    table: RawTable, layout: Layout, pair: tuple[str, str], index: int, step: str, rise: str
) -> InputError:
    return table.refusal(
        table.rows[index],
        layout[pair[0]],
        f"{step} disagrees with {table.name(layout[pair[1]])}, which rises by {rise}. Correct or "
        "delete one column.",
        *({"columns": dict.fromkeys(pair) | {key: name_of(table, layout[key])}} for key in pair),
    )
