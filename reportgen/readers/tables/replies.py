"""A tracker's replies: where their rows are, and whether they say that rows are missing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from reportgen.readers.tables.grid import quoted
from reportgen.readers.yaml_document import Keys

_ROWS = ("issues", "bugs", "items", "value", "values", "results", "nodes", "edges")
_TOTALS = (
    *("total", "total_count", "totalCount", "issueCount"),
    *("total_matches", "@odata.count", "count"),
)
_OFFSETS = ("startAt", "offset")
_NEXT = ("nextPageToken", "nextPage", "next", "continuationToken", "nextLink", "@odata.nextLink")
_ERRORS = ("faults", "errors", "errorMessages")
_ENVELOPE = {
    *(*_ROWS, *_TOTALS, *_OFFSETS, *_NEXT, *_ERRORS),
    *("isLast", "isLastBatch", "pageInfo", "incomplete_results", "search_type", "previous"),
    *("maxResults", "limit", "expand", "names", "schema", "self", "warningMessages", "warnings"),
    *("@odata.context", "__typename"),
}
# Someone who types one of these beside the rows expects it to be obeyed.
_SETTINGS = {
    *("unit", "time", "compression", "period", "failure_free", "end_time", "start_date"),
    *("end_date", "count_by", "test_hours", "columns", "include", "exclude", "date_order"),
}


@dataclass(frozen=True)
class Page:
    """`keys` lead to `rows`, and `marks` is what the reply says beside them."""

    keys: Keys
    rows: list[Any]
    marks: dict[str, Any] = field(default_factory=dict)

    @property
    def unknown(self) -> list[str]:
        return [key for key in self.marks if key not in _ENVELOPE]

    def number(self, names: Sequence[str]) -> int | None:
        given = (str(self.marks.get(name)) for name in names)
        return next((int(text) for text in given if text.isdecimal() and len(text) < 18), None)

    def says(self, name: str) -> Any:
        within = self.marks.get("pageInfo")
        return (within if isinstance(within, dict) else self.marks).get(name)


def pages_in(data: Any) -> list[Page]:
    """Nothing, unless the data are a reply or a list of pages."""
    if isinstance(data, dict):
        return [*_replies(data, ())]
    pages = []
    for index, entry in enumerate(data if isinstance(data, list) else []):
        found = [Page((index,), entry)] if _are_rows(entry) else [*_replies(entry, (index,))]
        # A row may have a list of issues too, beside its week and its hours.
        known = {key for page in found for key in page.marks if key in _ENVELOPE}
        if not found or (found[0].unknown and known <= {"count", "total"}):
            return []
        pages += found
    return pages


def _are_rows(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(row, dict | None) for row in value)


def _replies(value: Any, keys: Keys) -> Iterator[Page]:
    if not isinstance(value, dict) or value.keys() & _SETTINGS:
        return
    if name := next((name for name in _ROWS if _are_rows(value.get(name))), None):
        marks = {key: mark for key, mark in value.items() if key != name}
        page = Page((*keys, name), value[name], marks)
        columns = (marks.get(key) for key in (*page.unknown, *_TOTALS))
        if not any(isinstance(column, list) and column for column in columns):
            yield page
    elif "data" in keys or value.keys() <= {"data", "errors", "extensions"}:
        # GraphQL nests its rows as the query did, and keeps its errors at the top.
        for key, inner in value.items():
            for page in _replies(inner, (*keys, key)) if "data" in (*keys, key) else ():
                errors = {"errors": value["errors"]} if value.get("errors") else {}
                yield Page(page.keys, page.rows, page.marks | errors)


def states_total(pages: Sequence[Page]) -> bool:
    """Azure DevOps's "count" is of its own page, and says nothing of what is missing."""
    return any(page.number(tuple(key for key in _TOTALS if key != "count")) for page in pages)


def shortfall(pages: Sequence[Page]) -> str | None:
    """What shows that the pages are not all that the search found."""
    for page in pages:
        for name in _ERRORS:
            if page.marks.get(name):
                return f"holds a reply with {quoted(name)}, so rows may be missing. Fetch it again."
        if page.says("incomplete_results") == "true":
            return 'holds a reply that says "incomplete_results": true. Fetch it again.'
    for search in _searches(pages):
        held, total = _held(search), search[-1].number(_TOTALS)
        if total is not None and held < total:
            cause = f"holds {held:,} of the {total:,} items that its reply counts"
        elif mark := _more(search, counted=total is not None and len(search) > 1):
            cause = f"holds {held:,} items, and its {quoted(mark)} shows that there are more"
        else:
            continue
        return f"{cause}. Fetch every page, and put them in this file one after another."
    return None


def _searches(pages: Sequence[Page]) -> Iterator[list[Page]]:
    """The pages of each search, since a file may hold the replies to several."""
    search: list[Page] = []
    rows = 0
    for page in pages:
        if search and page.rows:
            last = search[-1]
            done = rows >= (last.number(_TOTALS) or rows + 1) and not _next_mark(last)
            other = page.number(_TOTALS) != last.number(_TOTALS)
            if page.number(_OFFSETS) == 0 or (done and other and not page.number(_OFFSETS)):
                yield search
                search, rows = [], 0
        search.append(page)
        rows += len(page.rows)
    yield search


def _held(search: Sequence[Page]) -> int:
    """A page that was fetched twice counts once."""
    rows = [row for page in search for row in page.rows if row is not None]
    if len(search) == 1:
        return len(rows)
    return len({str(row.get("id") or row.get("key") or row.get("url") or id(row)) for row in rows})


def _more(search: Sequence[Page], counted: bool) -> str | None:
    """The mark that shows a page before the first or after the last."""
    if counted and search[-1].number(_TOTALS) != len(search[-1].rows):
        return None  # the total was reached, so the pages are only out of order
    if search[0].says("hasPreviousPage") == "true":
        return "hasPreviousPage"
    if all(page.number(_OFFSETS) for page in search):
        return next(name for name in _OFFSETS if name in search[0].marks)
    return _next_mark(search[-1])


def _next_mark(page: Page) -> str | None:
    for name, more in (("hasNextPage", "true"), ("isLast", "false"), ("isLastBatch", "false")):
        if page.says(name) is not None:
            return name if page.says(name) == more else None
    return next((name for name in _NEXT if page.marks.get(name)), None)
