"""Compares stored results with recomputed ones."""

import functools
import json
import math
from collections.abc import Iterator
from importlib import resources
from typing import Any

import yaml

from reportgen.analysis.results import Results
from reportgen.stored.corrections import METHOD_VERSION

# Another processor can move the last digits of a fit. No page prints this many.
TOLERANCE = 1e-6
_ABSENT = object()


def as_written(results: Results, method_version: int) -> Any:
    """Without the keys added since that method, so that a key deleted from it still shows."""
    plain = results.to_dict()
    return plain if method_version == METHOD_VERSION else _kept(plain, _keys(method_version))


@functools.cache
def _keys(method_version: int) -> Any:
    file = resources.files("reportgen.stored") / f"method-{method_version}-keys.yaml"
    return yaml.safe_load(file.read_bytes())


def _kept(value: Any, keys: Any) -> Any:
    if keys and isinstance(value, list):
        return [_kept(item, keys) for item in value]
    if not (keys and isinstance(value, dict)):
        return value
    if "*" in keys:
        return {name: _kept(item, keys["*"]) for name, item in value.items()}
    return {key: _kept(item, keys[key]) for key, item in value.items() if key in keys}


def compare_values(stored: Any, computed: Any) -> list[str]:
    return [
        f"results.json has {_shown(was)} at {path[1:]}, and the inputs give {_shown(now)}."
        for path, was, now in _different_values(stored, computed, "")
    ]


def _shown(value: Any) -> str:
    return "nothing" if value is _ABSENT else json.dumps(value)[:80]


def _different_values(stored: Any, computed: Any, path: str) -> Iterator[tuple[str, Any, Any]]:
    if isinstance(stored, dict) and isinstance(computed, dict):
        for key in stored | computed:
            pair = stored.get(key, _ABSENT), computed.get(key, _ABSENT)
            yield from _different_values(*pair, f"{path}.{key}")
    elif isinstance(stored, list) and isinstance(computed, list) and len(stored) == len(computed):
        for index, pair in enumerate(zip(stored, computed, strict=True)):
            yield from _different_values(*pair, f"{path}[{index}]")
    elif isinstance(stored, float) and isinstance(computed, float):
        if not math.isclose(stored, computed, rel_tol=TOLERANCE):
            yield path, stored, computed
    elif stored != computed:
        yield path, stored, computed
