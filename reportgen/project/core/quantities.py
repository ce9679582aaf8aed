"""The types of the keys that hold a quantity."""

from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, PlainValidator, WithJsonSchema

from reportgen.project.core.section import one_of
from reportgen.readers.quantities import (
    Amount,
    Factor,
    Quantity,
    parse_duration,
    parse_factor,
    parse_rate,
    parse_share,
    parse_size,
    positive,
)
from reportgen.terms import TimeKind
from reportgen.units import HOURS_IN, time_unit


def _inside(share: float) -> float:
    if share in (0, 1):
        raise ValueError("must be more than 0 and less than 1 (100%): no test can show either.")
    return share


def _confidence(share: float) -> float:
    if share < 0.5:
        raise ValueError("a confidence must be at least 50%.")
    return share


def _compression(written: Any) -> Factor:
    factor = parse_factor(written)
    if not all(1e-9 <= end <= 1e9 for end in factor.ends or (factor,)):
        raise ValueError("must be from 1e-9 to 1e9.")
    return factor


def _unit(word: Any) -> str:
    return time_unit(str(word))


def _schema(*examples: str | float) -> WithJsonSchema:
    numeric = not all(isinstance(example, str) for example in examples)
    kind = ["string", "number"] if numeric else "string"
    return WithJsonSchema({"type": kind, "examples": list(examples)})


DurationOrZero = Annotated[Quantity, PlainValidator(parse_duration), _schema("500 h")]
Duration = Annotated[DurationOrZero, AfterValidator(positive)]
RateOrZero = Annotated[Quantity, PlainValidator(parse_rate), _schema("2e-3 /h", "4 per 1000 h")]
Rate = Annotated[RateOrZero, AfterValidator(positive)]
Share = Annotated[float, PlainValidator(parse_share), _schema("90%", 0.9)]
OpenShare = Annotated[Share, AfterValidator(_inside)]
Confidence = Annotated[OpenShare, AfterValidator(_confidence)]
Size = Annotated[Amount, PlainValidator(parse_size), _schema("42 KSLOC", "350 function points")]
Compression = Annotated[
    Factor,
    PlainValidator(_compression),
    WithJsonSchema({"type": ["number", "string", "array"], "examples": [15, "8 to 20"]}),
]
TimeUnit = Annotated[str, PlainValidator(_unit), _schema(*HOURS_IN)]
StatedTimeKind = Annotated[TimeKind, one_of(*get_args(TimeKind))]

# In place of a rate, a safety analysis may name one of a component's own.
RateSource = Literal["allocated", "predicted", "estimated", "demonstrated"]
RATE_SOURCES: tuple[RateSource, ...] = get_args(RateSource)
