"""Numbers as they are printed: no more digits than are known, and bounds rounded outward."""

import datetime
import math
from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from typing import Literal

from reportgen.methods.interval import Interval
from reportgen.units import HOURS_IN

Rounding = Literal["nearest", "down", "up"]

NBSP = "\N{NO-BREAK SPACE}"
UNBOUNDED = "unbounded"
_MODES = {"nearest": ROUND_HALF_UP, "down": ROUND_FLOOR, "up": ROUND_CEILING}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# Not strftime, whose month names follow the locale.
_MONTHS = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
]


def number(value: float, digits: int = 3, rounding: Rounding = "nearest") -> str:
    """`value` to so many significant digits."""
    if math.isinf(value):
        return UNBOUNDED
    return _set(_rounded(value, digits, rounding)) if value else "0"


def exact(value: float, most_digits: int = 12) -> str:
    """An input, with every digit that its author gave."""
    shown = _rounded(value, most_digits, "nearest").normalize()
    return _set(shown, plain_up_to=11) if value else "0"


def measured(value: float) -> str:
    """A length of test or another known amount: three digits or the whole number, no padding."""
    return exact(round(value) if value >= 100 else float(f"{value:.3g}"))


def fixed(value: float, places: int = 0) -> str:
    if math.isinf(value):
        return UNBOUNDED
    return f"{round(value, places) + 0.0:,.{places}f}".replace("-", "−")


def percent(share: float, digits: int | None = None) -> str:
    """With `digits` for a result; without for an input, such as a confidence."""
    if digits is None:
        return f"{exact(100 * share)}%"
    return f"{number(100 * share, digits)}%"


def probability(
    value: float, digits: int = 2, rounding: Rounding = "nearest", limit: float = -1.0
) -> str:
    """Near 1 the digits that matter are those of the complement, so 0.99987 never prints as 1."""
    if value < 0.9:
        return beside(value, limit, digits, rounding)
    if value > 1 - 1e-12:
        return f">{NBSP}0.999999999999"
    opposite: dict[Rounding, Rounding] = {"nearest": "nearest", "down": "up", "up": "down"}
    complement, allowed = (float(1 - Decimal(repr(float(share)))) for share in (value, limit))
    digits = _digits_to_tell(complement, allowed, digits, opposite[rounding])
    return f"{1 - _rounded(complement, digits, opposite[rounding]):f}"


def beside(value: float, limit: float, digits: int = 2, rounding: Rounding = "nearest") -> str:
    """As `number`, with more digits if rounding would carry `value` onto or over `limit`."""
    if math.isinf(value) or not value:
        return number(value)
    return number(value, _digits_to_tell(value, limit, digits, rounding), rounding)


def certain_digits(interval: Interval) -> int:
    """Two digits, and one more for each tenfold by which the interval is narrower than 30%."""
    width = interval.upper - interval.lower
    if not (0 < width < math.inf and 0 < abs(interval.estimate) < math.inf):
        return 2
    return min(6, 2 + max(0, math.ceil(math.log10(0.3 * abs(interval.estimate) / width))))


def estimate(interval: Interval) -> str:
    return number(interval.estimate, certain_digits(interval))


def limits(interval: Interval) -> str:
    """The two ends, in words where one is open."""
    digits = certain_digits(interval)
    if isinstance(interval.lower, int) and isinstance(interval.upper, int):
        return f"{interval.lower:,} to {interval.upper:,}"
    lower, upper = number(interval.lower, digits, "down"), number(interval.upper, digits, "up")
    if upper == UNBOUNDED:
        return "not bounded" if lower in (UNBOUNDED, "0") else f"{lower} or more"
    return f"up to {upper}" if lower == UNBOUNDED else f"{lower} to {upper}"


def probability_limits(interval: Interval) -> str:
    lower = probability(interval.lower, rounding="down")
    if interval.upper >= 1:
        return f"{lower} or more"
    return f"{lower} to {probability(interval.upper, rounding='up')}"


def unit_name(unit: str | None, plural: bool = True) -> str:
    if unit is None:
        return "time units" if plural else "time unit"
    return f"{unit}s" if plural and HOURS_IN[unit] > 1 else unit


def with_unit(text: str, unit: str | None) -> str:
    """Puts a unit of time after a printed number or pair of limits."""
    if text in (UNBOUNDED, "not bounded"):
        return text
    amount = text.removesuffix(" or more")
    return f"{amount}{NBSP}{unit_name(unit, amount != '1')}{text[len(amount) :]}"


def per_unit(text: str, unit: str | None) -> str:
    if text in (UNBOUNDED, "not bounded"):
        return text
    amount = text.removesuffix(" or more")
    return f"{amount}{NBSP}per{NBSP}{unit_name(unit, False)}{text[len(amount) :]}"


def hours_for_rates(typical: float) -> int:
    """The hours to give a table's rates per, so that a typical one needs no leading zeros."""
    return next((hours for hours in (1, 10**3, 10**6) if typical >= 0.1 / hours), 10**9)


def at_least(hours: float) -> str:
    """A time to be reached is rounded up, so that a test of the printed length is long enough."""
    long = hours >= 100
    return with_unit(fixed(math.ceil(hours - 1e-10)) if long else number(hours, 3, "up"), "h")


def short_time(hours: float, limit: float | None = None, rounding: Rounding = "nearest") -> str:
    """In seconds, minutes or hours. Beside a `limit`, it is never rounded across that."""
    unit = next(unit for unit in ("h", "min", "s") if hours >= HOURS_IN[unit] or unit == "s")
    value = hours / HOURS_IN[unit]
    if limit is None:
        return with_unit(measured(value), unit)
    return with_unit(beside(value, limit / HOURS_IN[unit], rounding=rounding), unit)


def confidence_reached(share: float, required: float) -> str:
    if share < 0.001:
        return "Under 0.1%"
    return f"{beside(100 * share, 100 * required, 3 if share < 0.999 else 6, 'down')}%"


def chance(share: float, digits: int = 3) -> str:
    """Never printed as nothing, or as certainty."""
    if share < 0.0001:
        return "under 0.01%"
    return "over 99.9%" if share > 0.999 else f"{beside(100 * share, 100, digits)}%"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Iterable[object], conjunction: str = "and") -> str:
    *others, last = [str(item) for item in items] or [""]
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def long_date(date: datetime.date) -> str:
    return f"{date.day}{NBSP}{_MONTHS[date.month - 1]} {date.year}"


def _digits_to_tell(value: float, limit: float, digits: int, rounding: Rounding) -> int:
    side = _decimal(value).compare(_decimal(limit))
    while digits < 12 and _rounded(value, digits, rounding).compare(_decimal(limit)) != side:
        digits += 1
    return digits


def _decimal(value: float) -> Decimal:
    # Twelve digits, so that the noise of binary arithmetic is never rounded outward.
    return Decimal(f"{value:.12g}")


def _rounded(value: float, digits: int, rounding: Rounding) -> Decimal:
    result = _decimal(value)
    # Twice, since 9.96 gains a digit as it becomes 10.0.
    for _ in range(2):
        step = Decimal(1).scaleb(result.adjusted() - digits + 1)
        result = result.quantize(step, _MODES[rounding])
    return result


def _set(value: Decimal, plain_up_to: int = 6) -> str:
    power = value.adjusted()
    if -4 <= power <= plain_up_to:
        return f"{value:,f}".replace("-", "−")
    mantissa = f"{value.scaleb(-power):f}".replace("-", "−")
    return f"{mantissa}{NBSP}×{NBSP}10{str(power).translate(_SUPERSCRIPTS)}"
