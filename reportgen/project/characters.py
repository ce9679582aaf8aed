"""Finds the characters in a project's files, and where one of them stands."""

import dataclasses
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from reportgen.errors import InputError, Problem
from reportgen.project.core.tables import Table
from reportgen.project.loading import LoadedProject
from reportgen.readers.text import read_text
from reportgen.readers.yaml_document import Keys


def characters_in(value: Any) -> set[str]:
    """Of all the text that a project or a result holds, however deep."""
    found, seen, pending = set[str](), dict[int, Any](), [value]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            found.update(item)
        elif id(item) not in seen and (parts := _parts(item)):
            seen[id(item)] = item
            pending += parts
    return found


def _parts(item: Any) -> list[Any]:
    if isinstance(item, dict):
        return [*item, *item.values()]
    if isinstance(item, list | tuple | set | frozenset):
        return [part for part in item if not isinstance(part, int | float)]
    if isinstance(item, Path):
        return [item.name]
    if dataclasses.is_dataclass(item) and not isinstance(item, type):
        return [getattr(item, field.name) for field in dataclasses.fields(item)]
    if type(item).__module__.startswith("reportgen."):
        return [getattr(item, name, None) for name in ("__dict__", "__pydantic_private__")]
    return []


def problems_at(loaded: LoadedProject, character: str, message: str) -> Iterator[Problem]:
    """`message` at each place, the most exact first."""
    for keys in _keys_holding(loaded.document.data, character, ()):
        yield loaded.document.problem(keys, message)
    for table in loaded.project.tables().values():
        if isinstance(table, Table):
            for index, row in enumerate(table.rows):
                for key, value in row:
                    if character in str(value):
                        yield Problem(table.place(index), f"{key}: {message}")
    for file in loaded.context.files.values():
        try:
            before, found, _ = read_text(file.path).partition(character)
        except InputError:
            continue  # It is not text.
        if found:
            yield Problem(f"{file.path}:{before.count(chr(10)) + 1}", message)
    for written, measured in loaded.context.measurements.items():
        if any(True for _ in _keys_holding(measured, character, ())):
            yield Problem(written, f"in the name of a file or a unit, {message}")


def _keys_holding(data: Any, character: str, keys: Keys) -> Iterator[Keys]:
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            if character in str(key):
                yield (*keys, key)
            yield from _keys_holding(value, character, (*keys, key))
    elif character in str(data):
        yield keys
