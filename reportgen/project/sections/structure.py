"""How components and hardware items make up the system: in series, in parallel, or k of n."""

from collections.abc import Container, Iterator
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from reportgen.methods.blocks import Block, CommonCause, distinct
from reportgen.project.core.quantities import Share
from reportgen.project.core.section import ConflictError, Section, Text, short_form
from reportgen.readers.yaml_document import Keys

_FORMS = ("item", "series", "parallel", "of")
_MOST_NAMED = 3


class CommonCauseFactors(Section):
    """The share of a lane's failures that fail the other lanes too. A share alone is for all."""

    all: Share | None = None
    """For the lanes' software and hardware together."""
    software: Share | None = None
    """For the different software on each lane."""
    hardware: Share | None = None
    """For the hardware of each lane."""

    model_config = short_form({"type": ["string", "number"]})

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"all": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _some(self) -> Self:
        if not self.given:
            raise ValueError("needs a share, such as 5%, or one each for software and hardware.")
        if self.all is not None and len(self.given) > 1:
            raise ConflictError("cannot stand beside software or hardware.", "all")
        return self

    @property
    def given(self) -> dict[str, float]:
        return {kind: share for kind, share in self if share is not None}


class Structure(Section):
    """One block. A name alone is an item, and a list alone is a series."""

    name: Text | None = None
    """What the notebook calls this block."""
    item: Text | None = None
    """A component or a hardware item. A name that stands twice is one item."""
    series: "Annotated[list[Structure], Field(min_length=1)] | None" = None
    """All of these are needed."""
    parallel: "Annotated[list[Structure], Field(min_length=2)] | None" = None
    """One of these is enough."""
    at_least: Annotated[int, Field(ge=1)] | None = None
    """So many of those that `of` lists are needed."""
    of: "Annotated[list[Structure], Field(min_length=1)] | None" = None
    common_cause: CommonCauseFactors | None = None
    """Left out, the lanes fail independently, apart from the items that they share."""

    model_config = short_form({"type": ["string", "number", "array"]})

    @classmethod
    def expand(cls, data: Any) -> Any:
        if isinstance(data, str | list):
            return {"item" if isinstance(data, str) else "series": data}
        return data

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.at_least is None) != (self.of is None):
            raise ValueError('"at_least" and "of" go together, as in {at_least: 2, of: [a, b, c]}.')
        if len(given := [key for key in _FORMS if getattr(self, key)]) != 1:
            found = f", and has {' and '.join(given)}" if given else ""
            raise ValueError(f"needs a name, or one of series, parallel and at_least{found}.")
        if self.at_least and self.at_least > len(self.lanes):
            raise ConflictError(
                f'is more than the {len(self.lanes)} that "of" lists. Give each unit a name of '
                'its own, since all of an item\'s "quantity" are needed.',
                "at_least",
            )
        if self.common_cause and self.needed == len(self.lanes):
            raise ConflictError("goes only with a block that has lanes to spare.", "common_cause")
        return self

    @property
    def lanes(self) -> "list[Structure]":
        return self.series or self.parallel or self.of or []

    @property
    def needed(self) -> int:
        return 1 if self.parallel else self.at_least or len(self.lanes)

    def places(self, keys: Keys = ()) -> Iterator[tuple[Keys, "Structure"]]:
        """This block and all within it, each with its keys."""
        yield keys, self
        form = next(key for key in _FORMS if getattr(self, key))
        for index, lane in enumerate(self.lanes):
            yield from lane.places((*keys, form, index))

    def block(self, hardware: Container[str]) -> Block:
        """Lanes with no stated common cause get one of 0, so that it can be varied."""
        if self.item:
            return Block.series(self.item)
        lanes = tuple(lane.item or lane.block(hardware) for lane in self.lanes)
        plain, causes = Block(self.needed, lanes, self.name), []
        factors = self.common_cause.given if self.common_cause else {"all": 0.0}
        for kind, beta in factors.items() if plain.is_redundant else ():
            own = (
                tuple(n for n in lane if kind == "all" or (n in hardware) == (kind == "hardware"))
                for lane in plain.own_items()
            )
            if len(members := distinct(own)) > 1:
                name = _named(members)
                if self.name:
                    name = self.name if kind == "all" else f"the {kind} of {self.name}"
                causes.append(CommonCause(name, beta, members, stated=bool(self.common_cause)))
        return replace(plain, common_causes=tuple(causes))


def _named(lanes: tuple[tuple[str, ...], ...]) -> str:
    *first, last = (" + ".join(lane[:_MOST_NAMED]) for lane in lanes)
    if len(first) >= _MOST_NAMED:
        first, last = first[:1], f"{len(first):,} other lanes"
    return f"{', '.join(first)} and {last}"
