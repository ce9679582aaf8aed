"""Tables in YAML or JSON: a list of rows, a list for each column, or a tracker's replies."""

import itertools
from dataclasses import replace
from pathlib import Path
from typing import Any

from reportgen.errors import refusal
from reportgen.readers import json_document
from reportgen.readers.json_document import JsonDocument, read_json
from reportgen.readers.tables.grid import Grid, Line, check_size, clean, listed, refuse_any
from reportgen.readers.tables.replies import Page, pages_in, shortfall, states_total
from reportgen.readers.yaml_document import Keys, YamlDocument, key_path, read_yaml

SUFFIXES = (".yaml", ".yml", *json_document.SUFFIXES)

_Document = YamlDocument | JsonDocument
_WRAPPERS = ("fields", "attributes")
_IDENTIFIERS = ("id", "key", "self", "url", "rev", "expand")
_NAMES = ("name", "value", "title", "displayName", "login", "key", "nodes", "edges", "node")


def read_records(path: Path, uncorrected: bool = False) -> Grid:
    is_json = path.suffix.lower() in json_document.SUFFIXES and not uncorrected
    try:
        document = read_json(path) if is_json else read_yaml(path)
        refuse_any(document.problems)
        pages = pages_in(document.data) if is_json else []
        starts, rows = _paged(document, pages) if pages else _listed(document)
        numbers = [document.position(keys)[0] for keys in starts]
        by_item = len({*numbers}) < len(numbers) and not uncorrected
        if by_item:
            numbers = [*range(1, len(rows) + 1)]
        if not any(isinstance(row, dict | list) for row in rows):
            check_size(path, len(rows), 1)
            lines = [Line(n, [_text(v, False)]) for n, v in zip(numbers, rows, strict=True)]
            return Grid(path, "yaml", lines, by_item=by_item)
        message = "a row needs keys and values."
        others = [keys for keys, row in zip(starts, rows, strict=True) if not isinstance(row, dict)]
        refuse_any([document.problem(keys, message) for keys in others])
        grid = Grid(path, "yaml", _lines(path, numbers, rows, _is_reply(document, pages)))
    except RecursionError:
        raise refusal(path, "is nested too deeply to be a table.") from None
    unknown = dict.fromkeys(key for page in pages for key in page.unknown)
    notes = (f"These keys beside the rows were not read: {listed(unknown)}.",) if unknown else ()
    return replace(grid, notes=notes, by_item=by_item, whole=states_total(pages))


def _is_reply(document: _Document, pages: list[Page]) -> bool:
    """False for one list of rows, which may stand under a key."""
    if not pages:
        return isinstance(document, JsonDocument) and document.several
    return isinstance(document.data, list) or len(pages[0].keys) > 1 or bool(pages[0].marks)


def _paged(document: _Document, pages: list[Page]) -> tuple[list[Keys], list[Any]]:
    lists = {key_path(tuple(k for k in page.keys if isinstance(k, str))) for page in pages}
    if len(lists) > 1 and isinstance(document.data, dict):
        raise refusal(document.path, f"holds several lists: {listed(sorted(lists))}. Keep one.")
    if missing := shortfall(pages):
        raise refusal(document.path, missing)
    starts = [(*page.keys, index) for page in pages for index in range(len(page.rows))]
    rows = [
        row.get("node", row) if row and page.keys[-1] == "edges" else row
        for page in pages
        for row in page.rows
    ]
    return starts, rows


def _listed(document: _Document) -> tuple[list[Keys], list[Any]]:
    data = document.data or []
    if isinstance(data, list):
        return [(index,) for index in range(len(data))], data
    if not isinstance(data, dict) or not any(isinstance(value, list) for value in data.values()):
        raise refusal(document.place(), 'is not a table: a list of rows, each starting with "- ".')
    message = "is no column: it needs a list. A setting belongs in the project file."
    single = [key for key, value in data.items() if not isinstance(value, list)]
    refuse_any([document.problem((key,), message) for key in single])
    longest = max(data, key=lambda name: len(data[name]))
    starts: list[Keys] = [(longest, index) for index in range(len(data[longest]))]
    if len(data) == 1 and any(isinstance(row, dict) for row in data[longest]):
        return starts, data[longest]
    return starts, [dict(zip(data, r, strict=True)) for r in itertools.zip_longest(*data.values())]


def _lines(path: Path, numbers: list[int], rows: list[dict[str, Any]], reply: bool) -> list[Line]:
    if reply := reply or all(map(_is_wrapped, rows)):
        rows = [*map(_unwrapped, rows)]
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    check_size(path, len(rows), len(headings))
    lines = [
        Line(number, [_cell(heading, row.get(heading), reply) for heading in headings], row)
        for number, row in zip(numbers, rows, strict=True)
    ]
    return [Line(min(numbers), headings), *lines]


def _is_wrapped(row: dict[str, Any]) -> bool:
    """Whether the row has a wrapper, and no number or date of its own that could be the data."""
    own = "".join(v for key, v in row.items() if isinstance(v, str) and key not in _IDENTIFIERS)
    wrapped = any(isinstance(row.get(key), dict) for key in _WRAPPERS)
    return wrapped and not any(map(str.isdigit, own))


def _unwrapped(row: dict[str, Any]) -> dict[str, Any]:
    opened = {}
    for key, value in row.items():
        if key == "custom_fields" and isinstance(value, list):  # Redmine's
            inner = {str(f.get("name")): f.get("value") for f in value if isinstance(f, dict)}
        elif key in _WRAPPERS and isinstance(value, dict):
            # Jira gives every issue all the site's custom fields, which may be thousands.
            inner = {k: v for k, v in value.items() if v or not k.startswith("customfield_")}
        else:
            opened[key] = value
            continue
        opened |= {f"{key}.{name}": each for name, each in inner.items()}
    return opened


def _cell(heading: str, value: Any, reply: bool) -> str:
    # GitHub marks a pull request by this object alone, whatever is in it.
    marked = heading == "pull_request" and isinstance(value, dict)
    return _text(value, reply) or ("yes" if marked else "")


def _text(value: Any, reply: bool) -> str:
    """An object gives its name, or else all its values."""
    if isinstance(value, list):
        return "; ".join(_text(each, reply) for each in value)
    if not isinstance(value, dict):
        return clean(value or "")
    if names := [value[key] for key in (_NAMES if reply else ["name"]) if key in value]:
        return _text(next(filter(None, names), None), reply)
    return _text([*value.values()], reply)
