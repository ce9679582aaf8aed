"""The Jinja environment: what a template can use."""

import math
import statistics
from collections.abc import Iterable, Mapping
from typing import Any

from jinja2 import Environment, StrictUndefined, pass_environment
from jinja2.bccache import Bucket, BytecodeCache
from jinja2.filters import sync_do_slice

from reportgen.document import changes, equations, numbers, wording
from reportgen.document.outline import anchor
from reportgen.document.resources import catalogue
from reportgen.document.sandbox import Loader, Sandbox
from reportgen.project.sections.document.house_style import OwnText
from reportgen.units import HOURS_IN


@pass_environment
def _grouped(
    environment: Environment, items: Iterable[Any], *names: str
) -> list[tuple[tuple[Any, ...], list[Any]]]:
    """As Jinja's groupby, but on several attributes and in the order of first appearance."""
    groups: dict[tuple[Any, ...], list[Any]] = {}
    for item in items:
        key = tuple(environment.getattr(item, name) for name in names)
        groups.setdefault(key, []).append(item)
    return list(groups.items())


def _evenly(items: Iterable[Any], most: int) -> list[list[Any]]:
    """As few batches as hold at most so many each, as equal as they can be."""
    listed = list(items)
    return list(sync_do_slice(listed, math.ceil(len(listed) / most))) if listed else []


_FILTERS: dict[str, Any] = {
    "number": numbers.number,
    "exact": numbers.exact,
    "measured": numbers.measured,
    "fixed": numbers.fixed,
    "percent": numbers.percent,
    "probability": numbers.probability,
    "beside": numbers.beside,
    "estimate": numbers.estimate,
    "certain_digits": numbers.certain_digits,
    "limits": numbers.limits,
    "probability_limits": numbers.probability_limits,
    "unit_name": numbers.unit_name,
    "with_unit": numbers.with_unit,
    "per_unit": numbers.per_unit,
    "hours_for_rates": numbers.hours_for_rates,
    "at_least": numbers.at_least,
    "confidence_reached": numbers.confidence_reached,
    "chance": numbers.chance,
    "short_time": numbers.short_time,
    "counted": numbers.counted,
    "listed": numbers.listed,
    "long_date": numbers.long_date,
    "symbol": equations.symbol,
    "achieved": wording.achieved,
    "curled": wording.curled,
    "without_advice": wording.without_advice,
    "display_unit": wording.display_unit,
    "history_rows": wording.history_rows,
    "history_time": wording.history_time,
    "unbroken": lambda text: text.replace(" ", numbers.NBSP),
    "with_id": lambda items, id: next(item for item in items if item.id == id),
    "middle": statistics.median_high,
    "evenly": _evenly,
    "grouped": _grouped,
    "reading_statement": wording.reading_statement,
    "change_headlines": changes.headlines,
    "change_listings": changes.listings,
    "earlier_name": changes.earlier_name,
    "verdict_name": wording.VERDICT_NAMES.__getitem__,
}


class _Compiled(BytecodeCache):
    """Keeps compiled templates for the next notebook in this process. Jinja checks their source."""

    def __init__(self) -> None:
        self._code: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(self._code.get(bucket.key, b""))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key] = bucket.bytecode_to_string()


_COMPILED = _Compiled()


def new_environment(own: Mapping[str, OwnText] | None = None) -> Environment:
    environment = Sandbox(
        loader=Loader(own or {}),
        bytecode_cache=_COMPILED,
        autoescape=True,
        undefined=StrictUndefined,
        lstrip_blocks=True,
        auto_reload=False,
        # Folding constants costs more than it saves in two renderings.
        optimized=False,
    )
    environment.filters.update(_FILTERS)
    environment.globals.update(
        anchor=anchor,
        catalogue=catalogue(),
        infinity=float("inf"),
        nbsp=numbers.NBSP,
        hours_in=HOURS_IN,
    )
    return environment
