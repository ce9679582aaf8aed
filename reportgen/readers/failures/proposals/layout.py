"""Whether a table runs down the page, across it, or in blocks side by side."""

from dataclasses import replace

from reportgen.errors import InputError
from reportgen.readers.failures.data import Arrangement, Options
from reportgen.readers.failures.headings import TELLING
from reportgen.readers.failures.period_names import read_period_names
from reportgen.readers.failures.source import Source, blocks_of, run_on, turned
from reportgen.readers.tables.dates import holds_dates
from reportgen.readers.tables.grid import is_value
from reportgen.readers.tables.raw import RawTable


def propose_layout(source: Source, options: Options) -> Arrangement:
    grid = source.grid(options)
    if options.layout or options.format.uncorrected or grid.kind == "yaml":
        return options.layout or "down"
    try:
        table = source.arranged(replace(options, layout="down"))
    except InputError:
        table = None
    if not (table and _has_data(table)):
        try:
            sideways = source.table(options, turned(grid))
            if sideways.has_header and (_has_data(sideways) or _has_periods(sideways)):
                return "across"
        except InputError:
            pass
    if table is None or not table.rows or not (blocks := blocks_of(table)):
        return "down"
    if run_on(table, blocks):
        return "blocks"
    if options.columns:
        return "down"
    message = f"has the same headings in {len(blocks)} blocks, which may be one history or several."
    raise table.refusal(None, None, message, {"layout": "blocks"}, {"layout": "down"})


def _has_data(table: RawTable) -> bool:
    """Whether numbers or dates stand under a heading of failure data."""
    columns = (c for c in table.columns if c.key in TELLING or not table.has_header)
    for column in columns:
        cells = [cell for cell in table.cells(column)[:50] if cell]
        if 2 * sum(cell[:1].isdigit() or is_value(cell) for cell in cells) > len(cells):
            return True
        if holds_dates(table, column):
            return True
    return False


def _has_periods(table: RawTable) -> bool:
    """Whether the first column names periods, beside columns of numbers with names of their own."""
    if len(table.columns) < 2 or len(table.rows) < 3:
        return False
    first, *others = table.columns
    names = read_period_names(table.cells(first), first.heading)
    periods = bool(names and names.word) or holds_dates(table, first)
    return periods and all(is_value(cell) for c in others for cell in table.cells(c) if cell)
