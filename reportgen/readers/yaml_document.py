"""YAML as its author meant it, with the line and column of everything in it.

Every scalar stays text, so `1e-6`, `no`, `010` and `1.10` reach the schema as they were written
and the schema decides what they are. Only an empty value, `~` and `null` become None.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from reportgen.errors import InputError, Problem, refusal
from reportgen.readers.text import read_text

MAX_DEPTH = 100
MAX_VALUES = 2_000_000  # counted with aliases expanded

Keys = tuple[str | int, ...]

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_HALVES = re.compile(r"\\\\|(\\ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2})", re.IGNORECASE | re.ASCII)
_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
_PLAIN_TAGS = frozenset(
    f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "map", "seq")
)


@dataclass(frozen=True)
class YamlDocument:
    """`problems` holds the duplicate keys, for the caller to report with its own findings."""

    path: Path
    data: Any
    problems: tuple[Problem, ...]
    positions: dict[Keys, tuple[int, int]] = field(repr=False)

    def nearest(self, keys: Keys) -> Keys:
        """The longest start of `keys` that is written in the file."""
        while keys and keys not in self.positions:
            keys = keys[:-1]
        return keys

    def position(self, keys: Keys) -> tuple[int, int]:
        return self.positions.get(self.nearest(keys), (1, 1))

    def place(self, keys: Keys = ()) -> str:
        line, column = self.position(keys)
        return f"{self.path}:{line}:{column}"

    def problem(self, keys: Keys, message: str) -> Problem:
        return Problem(self.place(keys), f"{key_path(keys)}: {message}" if keys else message)


def key_path(keys: Keys) -> str:
    """As `requirements[2].mttf`, with list items counted from 1."""
    parts = (f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in keys)
    return "".join(parts).removeprefix(".")


def read_yaml(path: Path) -> YamlDocument:
    text = _without_paste_marks(read_text(path))
    if path.suffix.lower() == ".json":
        # JSON escapes an emoji as two halves, which YAML does not join.
        text = _HALVES.sub(
            lambda found: json.loads(f'"{found[1]}"') if found[1] else found[0], text
        )
    builder = _Builder(path, yaml.parse(text, Loader=_LOADER))
    try:
        data = builder.document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(path, text, error) from None
    except yaml.reader.ReaderError as error:
        before = text.encode()[: error.position]
        line = before.count(b"\n") + 1
        raise refusal(f"{path}:{line}", "holds a control character, so is not YAML.") from None
    return YamlDocument(path, data, tuple(builder.problems), builder.positions)


def _without_paste_marks(text: str) -> str:
    """Text copied from a web page has fixed spaces for plain ones, and may keep its code fence."""
    if "\xa0" in text:
        text = re.sub(r"(?m)^[ \xa0-]+|:\xa0", lambda found: found[0].replace("\xa0", " "), text)
    if text.lstrip().startswith("```"):
        text = re.sub(r"(?m)^```.*", "", text)
    return text


def _syntax_error(path: Path, text: str, error: yaml.MarkedYAMLError) -> InputError:
    mark = error.problem_mark or error.context_mark
    line, column = (mark.line, mark.column) if mark else (0, 0)
    message = f"not valid YAML: {error.problem}"
    if error.context and error.context_mark and error.context_mark.line != line:
        message += f" ({error.context} that starts on line {error.context_mark.line + 1})"
    written = next(iter(text.split("\n")[line:]), "")
    if written.lstrip(" ").startswith("\t"):
        message += ". Indent with spaces, not tabs"
    elif written.count(": ") > 1 and "{" not in written:
        message += '. Put quotes around text that holds ": "'
    return refusal(f"{path}:{line + 1}:{column + 1}", f"{message}.")


class _Builder:
    """Builds from the parser's events, since composing recurses in C without a depth limit."""

    def __init__(self, path: Path, events: Iterator[Any]) -> None:
        self.path = path
        self.events = events
        self.problems: list[Problem] = []
        self.positions: dict[Keys, tuple[int, int]] = {}
        self.anchors: dict[str, tuple[Any, int, int]] = {}
        self.values = 0
        self.deepest = 0

    def document(self) -> Any:
        data = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                start = next(self.events)
                found = self.value(start, ())
                if data is not None and found is not None:
                    raise self.refusal(start, "a second YAML document starts here. Keep to one.")
                data = data if found is None else found
        return data

    def value(self, event: Any, keys: Keys) -> Any:
        self.positions.setdefault(keys, _position(event))
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refusal(
                    event, f"the alias *{event.anchor} has no complete anchor above."
                )
            value, size, depth = self.anchors[event.anchor]
            self.count(event, size, len(keys) + depth)
            return value
        if event.tag is not None and event.tag not in _PLAIN_TAGS:
            raise self.refusal(event, 'YAML tags are not read. Quote text that starts with "!".')
        values_before, deepest_before, self.deepest = self.values, self.deepest, 0
        self.count(event, 1, len(keys))
        if isinstance(event, yaml.ScalarEvent):
            value = None if event.implicit[0] and event.value in _NULLS else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            items = enumerate(self.until(yaml.SequenceEndEvent))
            value = [self.value(item, (*keys, index)) for index, item in items]
        else:
            value = self.mapping(keys)
        if event.anchor:
            size = self.values - values_before
            self.anchors[event.anchor] = (value, size, self.deepest - len(keys))
        self.deepest = max(self.deepest, deepest_before)
        return value

    def mapping(self, keys: Keys) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        for event in self.until(yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self.refusal(event, "a key must be plain text.")
            here = (*keys, event.value)
            if event.value in entries:
                first = self.positions[here][0]
                message = f"{key_path(here)}: duplicate key, first given on line {first}."
                self.problems.append(Problem(self.place(event), message))
            self.positions.setdefault(here, _position(event))
            entries.setdefault(event.value, self.value(next(self.events), here))
        merged = entries.pop("<<", [])
        for source in merged if isinstance(merged, list) else [merged]:
            if not isinstance(source, dict):
                line, column = self.positions[(*keys, "<<")]
                raise refusal(f"{self.path}:{line}:{column}", "<< merges only keys and values.")
            entries = source | entries
        return entries

    def until(self, end: type) -> Iterator[Any]:
        while not isinstance(event := next(self.events), end):
            yield event

    def count(self, event: Any, size: int, depth: int) -> None:
        self.values += size
        self.deepest = max(self.deepest, depth)
        if depth > MAX_DEPTH:
            raise self.refusal(event, f"nested more than {MAX_DEPTH} levels deep.")
        if self.values > MAX_VALUES:
            raise self.refusal(event, f"more than {MAX_VALUES:,} values, with aliases expanded.")

    def place(self, event: Any) -> str:
        line, column = _position(event)
        return f"{self.path}:{line}:{column}"

    def refusal(self, event: Any, message: str) -> InputError:
        return refusal(self.place(event), message)


def _position(event: Any) -> tuple[int, int]:
    return event.start_mark.line + 1, event.start_mark.column + 1
