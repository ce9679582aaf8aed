"""Fault trees in YAML: gates, events and common causes, each under its name."""

from collections.abc import Callable
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    Field,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from reportgen.errors import suggestion
from reportgen.methods.fault_tree.logic import Gate, GateKind
from reportgen.project.core.quantities import RATE_SOURCES, Duration, Share
from reportgen.project.core.section import (
    ConflictError,
    ItemName,
    Section,
    Text,
    one_of,
    short_form,
)
from reportgen.readers.quantities import Quantity, parse_rate
from reportgen.readers.trees.model import (
    EventNode,
    GateNode,
    GroupNode,
    HouseNode,
    Place,
    TreeModel,
)
from reportgen.readers.yaml_document import Keys

SEVERITIES = ("catastrophic", "critical", "marginal", "negligible")


def _rate(written: Any) -> Quantity | str:
    if not (isinstance(written, str) and written.strip().isalpha()):
        return parse_rate(written)
    if written.strip().casefold() not in RATE_SOURCES:
        raise ValueError(f'"{written}" is not a rate. {suggestion(written, RATE_SOURCES)}')
    return written.strip().casefold()


def _one_line(name: str) -> str:
    return " ".join(name.split())


Name = Annotated[Text, AfterValidator(_one_line)]
Inputs = Annotated[list[Name], Field(min_length=1)]
Severity = Annotated[
    Literal["catastrophic", "critical", "marginal", "negligible"], one_of(*SEVERITIES)
]
EventRate = Annotated[
    Quantity | str,
    PlainValidator(_rate),
    WithJsonSchema({"type": "string", "examples": ["2e-5 /h", *RATE_SOURCES]}),
]


class TreeGate(Section):
    """An event that follows from others. A gate that no other gate uses is a top event."""

    description: Text | None = None
    severity: Severity | None = None
    """The severity of a top event. It makes the gate one, even if another gate uses it."""
    all_of: Inputs | None = Field(None, alias="and")
    any_of: Inputs | None = Field(None, alias="or")
    at_least: Annotated[int, Field(ge=1)] | None = None
    """So many or more of the inputs that `of` lists."""
    of: Inputs | None = None
    negated: Name | None = Field(None, alias="not")
    xor: Annotated[list[Name], Field(min_length=2, max_length=2)] | None = None
    """One of two inputs, but not both."""

    @classmethod
    def expand(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        # Engineers write AND and OR in capitals, and the one input of a NOT in brackets.
        lower = {key.lower() if key.lower() not in data else key: v for key, v in data.items()}
        if len(lower) < len(data):
            return data
        if isinstance(lower.get("not"), list) and len(lower["not"]) == 1:
            lower["not"] = lower["not"][0]
        return lower

    @model_validator(mode="after")
    def _one_gate(self) -> Self:
        if (self.at_least is None) != (self.of is None):
            raise ValueError('"at_least" and "of" go together, as in {at_least: 2, of: [a, b, c]}.')
        if len(given := self.forms()) != 1:
            found = f", and has {' and '.join(given)}" if given else ""
            raise ValueError(f"needs one of and, or, at_least, not and xor{found}.")
        if self.at_least and self.of and self.at_least > len(self.of):
            raise ConflictError(f"is more than the number of inputs, {len(self.of)}.", "at_least")
        return self

    def forms(self) -> dict[str, Gate]:
        """The gate, by the key that lists its inputs."""
        written: dict[str, tuple[GateKind, list[str] | None]] = {
            "and": ("and", self.all_of),
            "or": ("or", self.any_of),
            "of": ("at-least", self.of),
            "not": ("not", [self.negated] if self.negated else None),
            "xor": ("xor", self.xor),
        }
        return {
            key: Gate(kind, tuple(inputs), self.at_least)
            for key, (kind, inputs) in written.items()
            if inputs
        }


class TreeEvent(Section):
    """A basic event or a house event. Text alone is its description."""

    description: Text | None = None
    probability: Share | None = None
    rate: EventRate | None = None
    """A failure rate, or the component's allocated, predicted, estimated or demonstrated rate."""
    error_factor: Annotated[float, Field(ge=1, le=1000)] | None = None
    """The 95th percentile over the median of a lognormal whose mean is the probability or rate."""
    like: Name | None = None
    """An event of an identical unit, whose probability or rate and range it takes, in one draw."""
    share: Share | None = None
    """The part of the failures at that rate that are this event. Left out, all of them."""
    time: Duration | None = None
    """How long the rate applies. Left out, the component's active time or else the mission."""
    component: ItemName | None = None
    """The component or hardware item that fails. The rate of an item is for all its quantity."""
    unit: Text | None = None
    """The part of the component in which the event arises."""
    undeveloped: bool = False
    """Whether it has causes that the tree does not follow. It is drawn as a diamond."""
    house: bool | None = None
    """Makes it a house event: a condition that is set to be true or false."""

    @classmethod
    def expand(cls, data: Any) -> Any:
        if isinstance(data, str) and data.strip().rstrip("%").strip("0123456789.,eE+- ") == "":
            raise ValueError(f"needs keys, such as {{probability: {data.strip()}}}.")
        return {"description": data} if isinstance(data, str) else data

    model_config = short_form({"type": ["string", "null"]})

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.house is not None:
            for key in sorted(self.model_fields_set - {"description", "house"}):
                raise ConflictError("does not go with a house event, which is true or false.", key)
        if self.probability is not None and self.rate is not None:
            raise ConflictError("give a probability or a rate, not both.", "rate")
        for key in ("share", "time"):
            if getattr(self, key) is not None and self.rate is None and not self.like:
                raise ConflictError('applies only to a "rate".', key)
        for key in ("probability", "rate", "error_factor") if self.like else ():
            if getattr(self, key) is not None:
                raise ConflictError(f'cannot stand beside like: "{self.like}" gives it.', key)
        if self.error_factor and self.probability is None and self.rate is None:
            raise ConflictError('needs a "probability" or a "rate" beside it.', "error_factor")
        if self.error_factor and self.rate in ("estimated", "demonstrated"):
            raise ConflictError(
                "goes with no rate from test, which has its limits.", "error_factor"
            )
        if self.component is None and (self.unit or isinstance(self.rate, str)):
            raise ConflictError('needs "component" beside it.', "unit" if self.unit else "rate")
        return self


class CommonCause(Section):
    """Basic events that one cause can bring about together."""

    description: Text | None = None
    members: Annotated[list[Name], Field(min_length=2)]
    beta: Share
    """The part of a member's probability that is due to the common cause."""


class TreeFile(Section):
    """Fault trees, in a file of their own or within the project file."""

    time: Duration | None = None
    """The time for the rates here that give none and name no component."""
    gates: dict[Name, TreeGate] = Field(default_factory=dict)
    events: dict[Name, TreeEvent] = Field(default_factory=dict)
    common_causes: dict[Name, CommonCause] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _time_is_used(self) -> Self:
        if self.time and not any(map(_takes_default_time, self.events.values())):
            raise ConflictError(
                "applies to no event here: each has its own time, or no rate.", "time"
            )
        return self

    def add_to(self, model: TreeModel, place: Callable[[Keys], Place]) -> None:
        for name, written in self.gates.items():
            ((key, gate),) = written.forms().items()
            node = GateNode(
                place=place(("gates", name)),
                description=written.description,
                gate=gate,
                input_places=tuple(place(("gates", name, key, i)) for i in range(len(gate.inputs))),
                severity=written.severity,
                is_top=written.severity is not None,
            )
            model.add(name, node)
        for name, event in self.events.items():
            keys: dict[str, Any] = {**dict(event), "place": place(("events", name))}
            if _takes_default_time(event):
                keys["time"] = self.time
            if (state := keys.pop("house")) is None:
                model.add(name, EventNode(**keys))
            else:
                model.add(
                    name, HouseNode(place=keys["place"], description=event.description, state=state)
                )
        for name, group in self.common_causes.items():
            keys = {**dict(group), "members": tuple(group.members)}
            model.add(name, GroupNode(place=place(("common_causes", name)), **keys))


def _takes_default_time(event: TreeEvent) -> bool:
    return event.rate is not None and event.time is None and event.component is None
