"""One row of an FMEA, as it is written."""

import re
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, PlainValidator, TypeAdapter, WithJsonSchema

from reportgen.project.core.quantities import RATE_SOURCES, Duration, RateSource, Share
from reportgen.project.core.section import Section, Text
from reportgen.readers.fmea import words
from reportgen.readers.fmea.entries import Assessed
from reportgen.readers.fmea.headings import HEADINGS
from reportgen.readers.fmea.words import Words, is_blank
from reportgen.readers.quantities import Quantity, parse_rate
from reportgen.readers.tables.header import Headings

_SOURCES = Words("a source", dict.fromkeys(RATE_SOURCES, ""))
_ANSWERS = Words("yes or no", words.ANSWERS)
_POWER_OF_TEN = re.compile(r"10(?:\^([369])|([³⁶⁹]))")
_TEXT = TypeAdapter(Text)
# In these columns the author's "None" or "TBD" is worth printing.
_PROSE = frozenset(
    {"item", "function", "mode", "cause", "local_effect", "next_effect", "end_effect", "remarks"}
    | {"detection_method", "compensating_provisions", "owner", "due"}
)
_LISTS = ("contributions", "requirements", "events")


def _rate(written: Any) -> Quantity | str:
    if not isinstance(written, str):
        return parse_rate(written)
    plain = _POWER_OF_TEN.sub(lambda ten: f"1e{ten[1] or '369'['³⁶⁹'.index(ten[2])]}", written)
    if source := _SOURCES.find(written):
        return source
    if not re.search(r"\d", written):
        raise ValueError(f'needs a rate, or one of {", ".join(RATE_SOURCES)}, not "{written}".')
    return parse_rate(plain)


def _answer(written: Any) -> bool:
    return _ANSWERS.read(written) == "yes"


def _any_spelling(*examples: str) -> WithJsonSchema:
    return WithJsonSchema({"type": ["string", "number", "boolean"], "examples": list(examples)})


ModeRate = Annotated[
    Quantity | RateSource, PlainValidator(_rate), _any_spelling("2e-5 /h", "allocated")
]
Answer = Annotated[bool, PlainValidator(_answer), _any_spelling("yes", "no")]
ControlCategory = Annotated[
    words.ControlCategory,
    Words("a software control category", words.CONTROL_CATEGORIES).validator(),
    _any_spelling(*words.CONTROL_CATEGORIES),
]
Contribution = Annotated[
    words.Contribution,
    Words("one of the seven ways", words.CONTRIBUTIONS).validator(),
    _any_spelling(*words.CONTRIBUTIONS),
]


class Mode(Section):
    """One failure mode. It needs `mode`, and one of `item`, `component` and `function`."""

    headings: ClassVar[Headings] = HEADINGS

    id: Text | None = None
    """Left out, the row is numbered by its position."""
    item: Text | None = None
    component: Text | None = None
    """The component that the item is part of."""
    function: Text | None = None
    # The column is required. A cell may be empty, under a mode that has several causes.
    mode: Annotated[str, AfterValidator(lambda text: text and _TEXT.validate_python(text))]
    cause: Text | None = None
    contributions: list[Contribution] | None = None
    """Which of the seven ways of contributing to a hazard the mode is."""
    phase: Text | None = None
    local_effect: Text | None = None
    next_effect: Text | None = None
    end_effect: Text | None = None
    detection_method: Text | None = None
    compensating_provisions: Text | None = None
    severity: Text | None = None
    """A class: catastrophic, critical, marginal or negligible, or I to IV."""
    likelihood: Text | None = None
    """A level, frequent to eliminated or A to F, or a probability over the system's life."""
    single_point: Answer | None = None
    """Whether the mode alone fails the system."""
    control_category: ControlCategory | None = None
    """MIL-STD-882E's software control category, by name or from 1 to 5."""
    rate: ModeRate | None = None
    """The item's failure rate, or which rate of its component to take."""
    mode_ratio: Share | None = None
    """α, this mode's share of the rate. Left out, it is 1."""
    effect_probability: Share | None = None
    """β, the probability that the mode has its end effect. Left out, it is 1."""
    time: Duration | None = None
    """The time at risk in one mission. Left out, it is the component's active time."""
    severity_rating: Text | None = None
    """From 1 to 10, as are the other ratings."""
    occurrence_rating: Text | None = None
    detection_rating: Text | None = None
    rpn: Text | None = None
    """Where given, it is checked against the ratings."""
    mitigation: Text | None = None
    requirements: list[Text] | None = None
    """The requirements that call for the mitigation."""
    action: Text | None = None
    owner: Text | None = None
    due: Text | None = None
    status: Annotated[Text, _any_spelling(*words.STATUSES)] | None = None
    residual_severity: Text | None = None
    """After mitigation. A residual value that is left out is unchanged."""
    residual_likelihood: Text | None = None
    residual_severity_rating: Text | None = None
    residual_occurrence_rating: Text | None = None
    residual_detection_rating: Text | None = None
    residual_rpn: Text | None = None
    events: list[Text] | None = None
    """The fault tree events or gates that stand for this mode."""
    remarks: Text | None = None

    @classmethod
    def expand(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        row = {key: _tidied(key, value) for key, value in data.items()}
        return {**row, "mode": row.get("mode") or ""}


def _tidied(key: str, value: Any) -> Any:
    if key in _LISTS and isinstance(value, str | list):
        parts = re.split("[,;\n]", value) if isinstance(value, str) else value
        if key == "contributions" and all(isinstance(part, str) for part in parts):
            parts = [word for part in parts for word in re.split("[,/]", part)]
        return [part for part in parts if not (isinstance(part, str) and is_blank(part))] or None
    if not isinstance(value, str) or key in _PROSE or key not in HEADINGS:
        return value
    # A programme may have a severity called "None", so the scale has the last word on it.
    named_none = key.endswith("severity") and value.casefold() == "none"
    return None if is_blank(value) and not named_none else value


@dataclass(frozen=True)
class Entry(Assessed):
    """`row` has its empty cells filled from above."""

    row: Mode

    @property
    def tree_names(self) -> frozenset[str]:
        """The names under which a fault tree may hold this mode."""
        return frozenset({self.shared_id, *(self.row.events or ())})
