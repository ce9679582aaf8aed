"""The FMEA: its rows, and the settings that say how to read and rank them."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    Field,
    GetJsonSchemaHandler,
    ModelWrapValidatorHandler,
    ValidationInfo,
    model_validator,
)

from reportgen.errors import suggestion
from reportgen.methods.fmea import RiskScheme
from reportgen.project.core.quantities import Duration, OpenShare
from reportgen.project.core.section import ConflictError, Section, Text, one_of
from reportgen.project.core.tables import Headings, Table, TableFile
from reportgen.project.sections.fmea.consistency import check_rates, probability_limits
from reportgen.project.sections.fmea.entries import Entry, EntryReader
from reportgen.project.sections.fmea.layout import Layout, filled_down, settle_columns
from reportgen.project.sections.fmea.row import Contribution, Mode
from reportgen.project.sections.fmea.scheme import (
    QUALITATIVE,
    STANDARD,
    RiskMatrix,
    standard_scheme,
)
from reportgen.readers.tables.grid import MAX_PROBLEMS
from reportgen.readers.tables.reading import Reading

if TYPE_CHECKING:
    from reportgen.project.schema import Project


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
        if not isinstance(data, dict) or data.get("modes") is None:
            return read(data, handler, info)  # type: ignore[no-any-return]
        for key in TableFile.model_fields:
            if data.get(key) is not None:
                raise ConflictError('is for a file, and cannot stand beside "modes".', key)
        settings = handler(data)
        return read(data["modes"], lambda _: settings, info)  # type: ignore[no-any-return]

    @classmethod
    def _forms(cls, keys: dict[str, Any], handler: GetJsonSchemaHandler) -> list[dict[str, Any]]:
        return [*super()._forms(keys, handler), {**keys, "required": ["modes"]}]

    def conflict(self, index: int, message: str, *keys: str | int) -> ConflictError:
        found = super().conflict(index, message, *keys)
        return ConflictError(str(found), "modes", *found.keys) if self.modes else found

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
        reader, layout = EntryReader(self.scheme), filled_down(self.rows)
        if self.likelihood_scale and reader.own_likelihoods:
            message = "has no use, since the risk matrix names likelihoods of its own."
            raise ConflictError(message, "likelihood_scale")
        settled = {*(self.columns or ())}
        settled |= {"severity"} if reader.own_severities else set()
        settled |= {"likelihood"} if reader.own_likelihoods else set()
        settle_columns(layout, settled)
        if not layout.rows:
            raise ConflictError("has no failure mode.")
        if self.file and not layout.cells("severity") and not layout.cells("severity_rating"):
            raise ConflictError(
                f"no mode in {self.file.name} has a severity. If a column holds it, name it "
                'with "columns: {severity: its heading}".'
            )
        if not (self.likelihood_scale or self.risk_matrix):
            _check_letters(layout)
        if not reader.own_severities and layout.numbers("severity"):
            layout.notes.append("Severities 1 to 4 were read as classes, with 1 catastrophic.")
        rows = layout.rows.values()
        if idle := sum(row.rate is None and _has_factor(row) for row in rows):
            note = f"With no rate, the α, β or time of {idle:,} of the rows was not used."
            layout.notes.append(note)
        left_out = {"no failure mode": layout.titles} if layout.titles else {}
        reading = replace(
            self.reading,
            rows_read=len(layout.rows),
            rows_left_out={**self.reading.rows_left_out, **left_out},
            notes=(*self.reading.notes, *layout.notes),
        )
        return Worksheet(reader.entries(layout), reading, reader.problems)

    def conflicts(self, project: "Project") -> Iterator[ConflictError]:
        try:
            entries = self.worksheet.entries
        except ConflictError as conflict:
            yield conflict
            return
        problems = sorted([*self.worksheet.problems, *check_rates(entries, project)])
        yield from (self.conflict(*problem) for problem in problems[:MAX_PROBLEMS])
        if more := problems[MAX_PROBLEMS:]:
            yield self.conflict(more[0][0], f"{len(more):,} more problems are not listed.")
        functions = dict.fromkeys(entry.row.function or entry.item for entry in entries)
        for name in self.not_applicable or ():
            if name not in functions:
                message = f"no mode has this function. {suggestion(name, functions)}"
                yield ConflictError(message, "not_applicable", name)
        if self.life and not any(entry.row.rate is not None for entry in entries):
            yield ConflictError("has no use, since no mode has a rate.", "life")
        elif self.life and project.mission is None:
            yield ConflictError("needs mission.duration, to count the missions in it.", "life")


def _has_factor(row: Mode) -> bool:
    return (row.mode_ratio, row.effect_probability, row.time) != (None, None, None)


def _check_letters(layout: Layout) -> None:
    """The two standards both have levels A to E, and mean different things by them."""
    levels = layout.cells("likelihood")
    if not levels or any(len(level) > 1 or level in "Ff" for level in levels):
        return
    if any("minor" in severity.casefold() for severity in layout.cells("severity")):
        raise ConflictError(
            'the severity "minor" is MIL-STD-1629A\'s, whose levels A to E are not those of '
            'MIL-STD-882E. Say which these are, with "likelihood_scale: 882E" or "1629A".'
        )
    layout.notes.append("The likelihood letters were read as MIL-STD-882E's, and not as 1629A's.")
