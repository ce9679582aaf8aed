"""A tracker's export that is cut short, or is dated by the wrong field."""

from reportgen.readers.failures import trackers
from reportgen.readers.failures.data import Options
from reportgen.readers.failures.selection import Selection
from reportgen.readers.failures.source import name_of


def check(selection: Selection, stated: Options) -> None:
    table, dates = selection.table, selection.layout["dates"]
    created = trackers.fields(table, "created")
    if created and trackers.is_field(dates, "other date"):
        message = f"is not when a failure was reported, as {table.name(created[0])} is."
        answer = {"columns": {"dates": name_of(table, created[0])}}
        table.caution(None, dates, message, answer, likely_wrong=True)
    elif trackers.is_field(dates, "other date") and dates.key != "dates":
        message = "is not when a failure was reported. Export the date of creation too."
        table.caution(None, dates, message)
    rows = len(selection.whole.rows)
    sizes = trackers.PAGE_SIZES if table.grid.kind == "yaml" else trackers.EXPORT_SIZES
    if created and rows in sizes and not (stated.complete or table.grid.whole):
        message = (
            f"has exactly {rows:,} rows, which is where trackers cut an export unless they are "
            "asked for more. Export it again with a higher limit, unless it is whole."
        )
        table.caution(None, None, message, {"complete": True})
