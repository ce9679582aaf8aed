"""The FMEA: its rows, and the settings that say how to read and rank them."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    Field,
    GetJsonSchemaHandler,
    ModelWrapValidatorHandler,
    ValidationInfo,
    model_validator,
)

from reportgen.errors import Problem, refusal
from reportgen.methods.fmea import RiskScheme
from reportgen.project.core.quantities import Duration, OpenShare
from reportgen.project.core.section import ConflictError, Context, Section, Text, one_of
from reportgen.project.core.tables import Headings, Table, TableFile
from reportgen.project.sections.fmea.consistency import probability_limits
from reportgen.project.sections.fmea.row import Contribution, Entry, Mode
from reportgen.project.sections.fmea.scheme import (
    RiskMatrix,
    standard_scheme,
)
from reportgen.readers.fmea import interpret
from reportgen.readers.fmea.entries import EntryReader
from reportgen.readers.fmea.standards import QUALITATIVE, STANDARD
from reportgen.readers.tables.grid import refuse_any
from reportgen.readers.tables.reading import Reading, Settings


class SafetyRequirement(Section):
    """A requirement that a mitigation may name. It has no reliability figure to verify."""

    headings: ClassVar[Headings] = {
        "id": ("identifier", "requirement id", "req id", "number", "key"),
        "text": ("requirement", "requirement text", "statement", "description"),
    }

    id: Text
    text: Text | None = None


@dataclass(frozen=True)
class Worksheet:
    """The FMEA as it was understood. It is sound only if there are no `problems`."""

    entries: list[Entry]
    reading: Reading
    problems: list[tuple[int, str, str]]


class Fmea(Table[Mode]):
    """A failure modes and effects analysis: a list of modes, a file, or either with settings."""

    modes: Annotated[list[Mode], Field(min_length=1)] | None = None
    """The rows, where they stand here beside settings and not in a file."""
    likelihood_scale: Annotated[Literal["882E", "1629A"], one_of("882E", "1629A")] | None = None
    """Whose levels the letters A to E are. Left out, they are MIL-STD-882E's."""
    risk_matrix: RiskMatrix | None = None
    probability_limits: dict[Text, OpenShare] | None = None
    """The least probability of each likelihood but the last."""
    life: Duration | None = None
    """The operating time that likelihoods cover. With it, a rate gives a likelihood."""
    not_applicable: dict[Text, list[Contribution]] | None = None
    """For a function, the ways of contributing to a hazard that were considered and ruled out."""
    safety_requirements: Table[SafetyRequirement] | None = None
    """The requirements that mitigations may name, beside the project's own."""

    @model_validator(mode="wrap")
    @classmethod
    def _read(
        cls, data: Any, handler: ModelWrapValidatorHandler[Self], info: ValidationInfo
    ) -> Self:
        read: Any = super()._read
        if type(data) is not dict or data.get("modes") is None:
            return read(data, handler, info)  # type: ignore[no-any-return]
        for key in TableFile.model_fields:
            if data.get(key) is not None:
                raise ConflictError('is for a file, and cannot stand beside "modes".', key)
        settings = handler(data)
        return read(data["modes"], lambda _: settings, info)  # type: ignore[no-any-return]

    @classmethod
    def _forms(cls, keys: dict[str, Any], handler: GetJsonSchemaHandler) -> list[dict[str, Any]]:
        return [*super()._forms(keys, handler), {**keys, "required": ["modes"]}]

    def _load(self, context: Context) -> tuple[Settings, Sequence[Sequence[str]]]:
        recognised, first_rows = super()._load(context)
        assert self.file is not None
        try:
            self._reading = self.worksheet.reading
        except ConflictError as error:
            if error.keys:
                raise
            raise refusal(self.file.path, str(error)) from None
        refuse_any([Problem(self.place(i), f"{key}: {m}") for i, m, key in self.worksheet.problems])
        return {key: recognised[key] for key in recognised if key != "columns"}, first_rows

    @property
    def _figures(self) -> dict[str, int]:
        return {"modes": len(self.worksheet.entries)}

    @property
    def component_names(self) -> tuple[str, ...]:
        """Only a rate that is taken from a component needs it."""
        rated = (each for each in self.worksheet.entries if isinstance(each.row.rate, str))
        return tuple(dict.fromkeys(each.row.component or each.item for each in rated))

    def conflict(self, index: int, message: str, *keys: str | int) -> ConflictError:
        found = super().conflict(index, message, *keys)
        return found.under("modes") if self.modes else found

    @functools.cached_property
    def scheme(self) -> RiskScheme:
        scale = QUALITATIVE if self.likelihood_scale == "1629A" else STANDARD
        scheme = self.risk_matrix.scheme(scale) if self.risk_matrix else standard_scheme(scale)
        if scale == QUALITATIVE and (self.life or self.probability_limits is not None):
            message = "cannot apply to MIL-STD-1629A's levels, which are shares of item failures."
            raise ConflictError(message, "life" if self.life else "probability_limits")
        if self.probability_limits is not None:
            limits = probability_limits(self.probability_limits, scheme)
            scheme = replace(scheme, probability_limits=limits)
        if self.life and not scheme.probability_limits:
            raise ConflictError('needs "probability_limits" for the likelihoods.', "life")
        return scheme

    @functools.cached_property
    def worksheet(self) -> Worksheet:
        reader = EntryReader(self.scheme)
        if self.likelihood_scale and reader.own_likelihoods:
            message = "has no use, since the risk matrix names likelihoods of its own."
            raise ConflictError(message, "likelihood_scale")
        scale_stated = bool(self.likelihood_scale or self.risk_matrix)
        try:
            rows, reading = interpret(
                map(dict, self.rows), self.reading, reader, self.columns or (), scale_stated
            )
        except ValueError as error:
            raise ConflictError(str(error)) from None
        entries = [
            Entry(**vars(each), row=self.rows[each.index].model_copy(update=rows[each.index]))
            for each in reader.entries(rows)
        ]
        return Worksheet(entries, reading, reader.problems)
