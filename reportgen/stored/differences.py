"""Where two sets of results differ by more than two machines could on the same inputs."""

import math
from collections.abc import Iterator
from typing import Any

# Another processor can move the last digits of a fit. No page prints this many.
TOLERANCE = 1e-6
ABSENT = object()


def different_values(stored: Any, computed: Any, path: str = "") -> Iterator[tuple[str, Any, Any]]:
    both = stored, computed
    if isinstance(stored, dict) and isinstance(computed, dict):
        for key in stored | computed:
            pair = stored.get(key, ABSENT), computed.get(key, ABSENT)
            yield from different_values(*pair, f"{path}.{key}")
    elif all(isinstance(each, list | tuple) for each in both) and len(stored) == len(computed):
        for index, pair in enumerate(zip(stored, computed, strict=True)):
            yield from different_values(*pair, f"{path}[{index}]")
    elif isinstance(stored, float) and isinstance(computed, float):
        if not math.isclose(stored, computed, rel_tol=TOLERANCE):
            yield path, stored, computed
    elif stored != computed:
        yield path, stored, computed
