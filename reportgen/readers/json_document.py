"""JSON with its scalars as text, as `yaml_document` gives them. A file may hold many documents."""

import bisect
import contextlib
import json
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from reportgen.errors import InputError, Problem, refusal
from reportgen.readers.text import read_text
from reportgen.readers.yaml_document import Keys, YamlDocument, key_path, read_yaml

SUFFIXES = (".json", ".jsonl", ".ndjson")

_BLANKS = re.compile(r"[\s\ufeff\x1e]*")
_BETWEEN = re.compile(r"[\s,:]*")
# A tracker that shortens a text may cut an emoji in half, and half of one cannot be printed.
_LONE_HALF = re.compile(
    r"\\\\|\\ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|(\\ud[89a-f][\da-f]{2})", re.I | re.ASCII
)


class _DuplicateKeyError(ValueError):
    pass


class JsonDocument:
    """Several documents, as in JSON Lines, are given as a list of them."""

    problems: tuple[Problem, ...] = ()

    def __init__(self, path: Path, text: str, strict: bool) -> None:
        self.path, self._text = path, text
        decoder = json.JSONDecoder(
            object_pairs_hook=_object,
            parse_float=str,
            parse_int=str,
            parse_constant=str,
            strict=strict,
        )
        values, starts, end = [], [], 0
        while (start := self._after(_BLANKS, end)) < len(text):
            value, end = decoder.raw_decode(text, start)
            values.append(_spelled(value))
            starts.append(start)
        self.several = len(values) != 1 or path.suffix.lower() != ".json"
        self.data: Any = values if self.several else values[0]
        self._start = starts[0] if starts else 0
        self._members: dict[Keys, dict[str | int, int]] = {}
        if self.several:
            self._members[()] = dict(enumerate(starts))
        self._breaks = [-1, *(found.start() for found in re.finditer("\n", text))]

    def position(self, keys: Keys) -> tuple[int, int]:
        offset = self._offset(keys)
        line = bisect.bisect(self._breaks, offset)
        return line, offset - self._breaks[line - 1]

    def place(self, keys: Keys = ()) -> str:
        return "{}:{}:{}".format(self.path, *self.position(keys))

    def problem(self, keys: Keys, message: str) -> Problem:
        return Problem(self.place(keys), f"{key_path(keys)}: {message}" if keys else message)

    def _offset(self, keys: Keys) -> int:
        if not keys:
            return self._start
        if keys[:-1] not in self._members:
            self._members[keys[:-1]] = dict(self._within(self._offset(keys[:-1])))
        return self._members[keys[:-1]][keys[-1]]

    def _within(self, start: int) -> Iterator[tuple[str | int, int]]:
        """Where each value of the list or object starts, which the json module does not tell."""
        skip = json.JSONDecoder(parse_int=str, strict=False).raw_decode
        index, offset = 0, self._after(_BETWEEN, start + 1)
        while self._text[offset] not in "]}":
            key: str | int = index
            if self._text[start] == "{":
                key, offset = skip(self._text, offset)
                offset = self._after(_BETWEEN, offset)
            yield key, offset
            index, offset = index + 1, self._after(_BETWEEN, skip(self._text, offset)[1])

    def _after(self, gap: re.Pattern[str], offset: int) -> int:
        found = gap.match(self._text, offset)
        return found.end() if found else offset


def read_json(path: Path) -> JsonDocument | YamlDocument:
    text = _LONE_HALF.sub(lambda found: r"\ufffd" if found[1] else found[0], read_text(path))
    try:
        return JsonDocument(path, text, strict=True)
    except ValueError:
        pass
    # JSON that was typed by hand, with a remark or a last comma, is still YAML.
    if path.suffix.lower() == ".json":
        with contextlib.suppress(InputError):
            return read_yaml(path)
    try:
        return JsonDocument(path, text, strict=False)
    except json.JSONDecodeError as error:
        cause = f"{error.msg[0].lower()}{error.msg[1:].removesuffix(' at')} here"
        if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
            cause = "it breaks off before its end. Export it again"
        raise refusal(f"{path}:{error.lineno}:{error.colno}", f"not valid JSON: {cause}.") from None
    except _DuplicateKeyError as error:
        raise refusal(path, f"gives the key {error} twice in one object.") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = {key: _spelled(value) for key, value in pairs}
    if len(entries) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise _DuplicateKeyError(json.dumps(key[:60]))
    return entries


def _spelled(value: Any) -> Any:
    if isinstance(value, list):
        return [*map(_spelled, value)]
    return str(value).lower() if isinstance(value, bool) else value
