"""Compares stored results with recomputed ones."""

import functools
import json
from importlib import resources
from typing import Any

import yaml

from reportgen.analysis.results import Results
from reportgen.stored.corrections import METHOD_VERSION
from reportgen.stored.differences import ABSENT, different_values

_WORDS = ("layout", "rows_left_out", "unused_columns", "notes")


def as_written(results: Results, method_version: int) -> Any:
    """Without the keys added since that method, so that a key deleted from it still shows."""
    plain = results.to_dict()
    return (
        plain if method_version == METHOD_VERSION else _kept(plain, keys_of_method(method_version))
    )


@functools.cache
def keys_of_method(method_version: int) -> Any:
    file = resources.files("reportgen.stored") / f"method-{method_version}-keys.yaml"
    added = yaml.safe_load(file.read_bytes())
    return _together(keys_of_method(method_version - 1), added) if method_version > 1 else added


def _together(keys: Any, added: Any) -> Any:
    if not (keys and added):
        return keys or added
    return {key: _together(keys.get(key), added.get(key)) for key in keys | added}


def _kept(value: Any, keys: Any) -> Any:
    if keys and isinstance(value, list):
        return [_kept(item, keys) for item in value]
    if not (keys and isinstance(value, dict)):
        return value
    if "*" in keys:
        return {name: _kept(item, keys["*"]) for name, item in value.items()}
    return {key: _kept(item, keys[key]) for key, item in value.items() if key in keys}


def without_additions(computed: Any, stored: Any, first_keys: Any) -> Any:
    """Less the keys that a later reportgen of the same method may have added to stored results."""
    if isinstance(computed, list) and isinstance(stored, list) and len(computed) == len(stored):
        return [without_additions(*pair, first_keys) for pair in zip(computed, stored, strict=True)]
    if not (isinstance(computed, dict) and isinstance(stored, dict)):
        return computed
    known = first_keys or {}
    return {
        key: without_additions(item, stored.get(key), known.get(key, known.get("*")))
        for key, item in computed.items()
        if key in stored or key in known or "*" in known
    }


def worded_as(stored: Any, computed: Any, key: str = "") -> Any:
    """`computed`, with the stored words for how each table was read. Its figures stay its own."""
    if isinstance(computed, list) and isinstance(stored, list) and len(computed) == len(stored):
        return [worded_as(*pair) for pair in zip(stored, computed, strict=True)]
    if not (isinstance(computed, dict) and isinstance(stored, dict)):
        return computed
    if key == "reading" and "layout" in computed:
        return computed | {name: stored[name] for name in _WORDS if name in stored}
    return {name: worded_as(stored.get(name), item, name) for name, item in computed.items()}


def compare_values(stored: Any, computed: Any) -> list[str]:
    return [
        f"results.json has {_shown(was)} at {path[1:]}, and the inputs give {_shown(now)}."
        for path, was, now in different_values(stored, computed)
    ]


def _shown(value: Any) -> str:
    return "nothing" if value is ABSENT else json.dumps(value)[:80]
