import contextlib
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reportgen.readers.quantities import parse_duration, parse_rate, parse_share, parse_size


@pytest.mark.parametrize(
    ("written", "hours"),
    [
        ("500 h", 500),
        ("500h", 500),
        ("30 min", 0.5),
        ("1e3 Hours", 1000),
        ("2,500 hrs", 2500),
        ("7200 s", 2),
        ("2 weeks", 336),
        ("1\u00a0000 h", 1000),
    ],
)
def test_durations(written, hours):
    assert parse_duration(written) == pytest.approx(hours)


@pytest.mark.parametrize(
    ("written", "per_hour"),
    [
        ("2e-3 /h", 0.002),
        ("4 per 1000 h", 0.004),
        ("3 failures per day", 0.125),
        ("5 per million hours", 5e-6),
        ("10 FIT", 1e-8),
        ("1/min", 60),
    ],
)
def test_rates(written, per_hour):
    assert parse_rate(written) == pytest.approx(per_hour, rel=1e-12)


def test_a_percentage_is_the_same_float_as_its_fraction():
    assert parse_share("99.9%") == parse_share("0.999") == 0.999


def test_sizes():
    assert (parse_size("42 KSLOC").value, parse_size("42 KSLOC").unit) == (42_000, "SLOC")
    assert parse_size("350 function points").unit == "function points"


@pytest.mark.parametrize(
    ("parse", "written", "cause"),
    [
        (parse_duration, "500", "has no unit. It needs a time with its unit, such as 500 h"),
        (parse_duration, "1,5 h", "decimal mark as a point"),
        (parse_duration, "-1 h", "cannot be negative"),
        (parse_duration, "5 huors", 'Did you mean "hours"'),
        (parse_duration, "1e99 h", "outside the range"),
        (parse_rate, "4 h", "needs a rate"),
        (parse_rate, "4 per 0 h", "more than 0"),
        (parse_share, "90", "such as 0.9 or 90%"),
        (parse_size, "42 kB", "not a unit of size"),
    ],
)
def test_refusals_show_the_form_wanted(parse, written, cause):
    with pytest.raises(ValueError, match=cause):
        parse(written)


PIECES = [
    "0",
    "1",
    "1e9",
    "e-",
    ".",
    ",",
    " ",
    "-",
    "/",
    "per",
    "h",
    "%",
    "KSLOC",
    "million",
    "nan",
    "٣",
    "_",
]


@pytest.mark.parametrize("parse", [parse_duration, parse_rate, parse_share, parse_size])
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=7).map("".join))
def test_any_text_gives_a_finite_amount_or_a_clean_error(parse, written):
    with contextlib.suppress(ValueError):
        parsed = parse(written)
        assert 0 <= getattr(parsed, "value", parsed) < math.inf
