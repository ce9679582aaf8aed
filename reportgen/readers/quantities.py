"""Quantities as people write them: `500 h`, `2e-3 /h`, `4 per 1000 h`, `42 KSLOC`, `90%`."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, Self

from reportgen.errors import suggestion
from reportgen.units import HOURS_IN, time_unit

# Far outside any real value, and far enough inside a float that products stay finite.
SMALLEST, LARGEST = 1e-30, 1e30

_NUMBER = (
    r"[+-]?(?:[1-9]\d{0,2}(?:[, _]\d{3})+(?!\d)(?:\.\d*)?|\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?"
)
_AMOUNT = re.compile(rf"({_NUMBER}) ?([^\d,. ].*)?", re.ASCII)
_PER = re.compile(
    rf"(?:failures? ?)?(?:/|per\b) ?(?:({_NUMBER}) ?)?(thousand |million |billion )?(\D+)",
    re.ASCII | re.IGNORECASE,
)
_MULTIPLES = {"": 1, "thousand": 10**3, "million": 10**6, "billion": 10**9}
_NAMED_RATES = {"fit": "per billion h", "fpmh": "per million h"}

SizeUnit = Literal["SLOC", "instructions", "function points", "feature points"]
_SIZES: dict[str, tuple[int, SizeUnit]] = {
    "SLOC": (1, "SLOC"),
    "LOC": (1, "SLOC"),
    "lines": (1, "SLOC"),
    "KSLOC": (1000, "SLOC"),
    "KLOC": (1000, "SLOC"),
    "MSLOC": (1_000_000, "SLOC"),
    "instructions": (1, "instructions"),
    "function points": (1, "function points"),
    "FP": (1, "function points"),
    "feature points": (1, "feature points"),
}


class Quantity(float):
    """Hours, or failures per hour.

    For printing, `stated` is as the author gave it, and `span` is the time that it was counted in
    or per, such as "week" or "1,000 h", with its hours.
    """

    stated: str
    span: tuple[str, float]

    def __new__(cls, value: float, stated: str = "", span: tuple[str, float] = ("h", 1.0)) -> Self:
        quantity = super().__new__(cls, value)
        quantity.stated, quantity.span = stated, span
        return quantity


@dataclass(frozen=True)
class Amount:
    """The size of a program."""

    value: float
    unit: SizeUnit


def parse_duration(written: Any) -> Quantity:
    number, word = split_quantity(written, "a time with its unit, such as 500 h")
    unit = time_unit(word)
    return Quantity(
        float(number) * HOURS_IN[unit], _with_unit(number, unit), (unit, HOURS_IN[unit])
    )


def parse_rate(written: Any) -> Quantity:
    form = "a rate with its unit, such as 2e-3 /h or 4 per 1000 h"
    number, rest = split_quantity(written, form)
    per = _PER.fullmatch(_NAMED_RATES.get(rest.casefold(), rest))
    if not per:
        raise ValueError(f'needs {form}, not "{written}".')
    unit = time_unit(per[3])
    span = _number(per[1] or "1") * _MULTIPLES[(per[2] or "").strip().casefold()]
    if span <= 0:
        raise ValueError(f'the time in "{written}" must be more than 0.')
    name, hours = unit if span == 1 else _with_unit(span, unit), float(span) * HOURS_IN[unit]
    rate = float(number / span) / HOURS_IN[unit]
    return Quantity(rate, f"{_digits(number)} per {name}", (name, hours))


def parse_share(written: Any) -> float:
    form = "a share from 0 to 1 or a percentage, such as 0.9 or 90%"
    number, unit = split_quantity(written, form, bare=True)
    if unit not in ("", "%") or number > (100 if unit else 1):
        raise ValueError(f'needs {form}, not "{written}".')
    return float(number / 100 if unit else number)


def parse_size(written: Any) -> Amount:
    number, word = split_quantity(written, "a size with its unit, such as 42 KSLOC")
    for name, (multiple, unit) in _SIZES.items():
        if word.casefold().rstrip("s") == name.casefold().rstrip("s"):
            return Amount(positive(float(number * multiple)), unit)
    raise ValueError(f'"{word}" is not a unit of size. {suggestion(word, _SIZES)}')


def split_quantity(written: Any, form: str, bare: bool = False) -> tuple[Decimal, str]:
    """The number, which is never negative, and the unit. `form` says what is wanted."""
    if not isinstance(written, str):
        raise ValueError(f"needs {form}.")
    found = _AMOUNT.fullmatch(" ".join(written.split()))
    if not found:
        comma = " Write the decimal mark as a point." if re.search(r"\d,\d", written) else ""
        raise ValueError(f'needs {form}, not "{written}".{comma}')
    if not found[2] and not bare:
        raise ValueError(f'"{written}" has no unit. It needs {form}.')
    number = _number(found[1])
    if number < 0:
        raise ValueError(f'"{written}" cannot be negative.')
    return abs(number), found[2] or ""


def _number(text: str) -> Decimal:
    # Decimal, so that 99.9% is the same float as 0.999.
    number = Decimal(re.sub("[, _]", "", text))
    if number and not SMALLEST <= abs(number) <= LARGEST:
        raise ValueError(f"{text} is outside the range from {SMALLEST:g} to {LARGEST:g}.")
    return number


def _digits(number: Decimal) -> str:
    if number and abs(math.log10(number)) > 9:
        return f"{number.normalize():e}"
    return f"{number.normalize():,f}"


def _with_unit(number: Decimal, unit: str) -> str:
    plural = "s" if HOURS_IN[unit] > 1 and number != 1 else ""
    return f"{_digits(number)} {unit}{plural}"


def positive(value: float) -> float:
    if value <= 0:
        raise ValueError("must be more than 0.")
    return value


class Factor(float):
    """A plain number. One given as a range is the geometric mean of its `ends`."""

    ends: tuple[float, float] | None = None


def parse_factor(written: Any) -> Factor:
    form = "a number, or a range such as 8 to 20"
    parts = re.split(r" to |–|(?<=\d) ?- ?", written) if isinstance(written, str) else written
    if not isinstance(parts, list) or len(parts) not in (1, 2):
        raise ValueError(f"needs {form}.")
    numbers = [split_quantity(part, form, bare=True) for part in parts]
    if any(unit for _, unit in numbers):
        raise ValueError(f'needs {form}, not "{written}".')
    low, high = positive(float(numbers[0][0])), float(numbers[-1][0])
    if high < low:
        raise ValueError(f"needs the lower end first: {high:g} to {low:g}.")
    factor = Factor(low if low == high else math.sqrt(low * high))
    factor.ends = None if low == high else (low, high)
    return factor
