"""The FMEA: its rows, and the settings that say how to read and rank them."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Annotated, Any, ClassVar, Self

from pydantic import (
    Field,
    GetJsonSchemaHandler,
    ModelWrapValidatorHandler,
    PrivateAttr,
    ValidationInfo,
    model_validator,
)

from reportgen.methods.fmea import RiskScheme
from reportgen.project.core.quantities import Duration, OpenShare
from reportgen.project.core.section import ConflictError, Context, Section, Text, context_of, one_of
from reportgen.project.core.table_rows import Found, rows_in
from reportgen.project.core.tables import Headings, Table, TableFile
from reportgen.project.sections.fmea.consistency import probability_limits
from reportgen.project.sections.fmea.first_rows import first_rows
from reportgen.project.sections.fmea.row import Contribution, Entry, Mode
from reportgen.project.sections.fmea.scheme import (
    DetectionScale,
    LikelihoodScale,
    RiskMatrix,
    SeverityScale,
    in_use,
    standard_scheme,
    with_scales,
)
from reportgen.readers.fmea import interpret
from reportgen.readers.fmea.actions import date_serials, propose_statuses
from reportgen.readers.fmea.entries import EntryReader
from reportgen.readers.fmea.headings import HEADINGS, usual_key
from reportgen.readers.fmea.levels import KEYS, Factor, Scale
from reportgen.readers.fmea.proposals import propose_scales, setting
from reportgen.readers.fmea.sheet import read_sheet
from reportgen.readers.fmea.standards import QUALITATIVE, STANDARD
from reportgen.readers.fmea.words import STATUSES, Status
from reportgen.readers.tables.faults import NO_COLUMN, Fault, refuse_faults
from reportgen.readers.tables.header import read_heading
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
    scheme: RiskScheme
    reading: Reading
    problems: list[tuple[int, str, str]]
    moved: dict[str, str]


class Fmea(Table[Mode]):
    """A failure modes and effects analysis: a list of modes, a file, or either with settings."""

    modes: Annotated[list[Mode], Field(min_length=1)] | None = None
    """The rows, where they stand here beside settings and not in a file."""
    severity_scale: SeverityScale | None = None
    """882E, the levels from worst to best, or a range such as {worst: 5, best: 1}."""
    likelihood_scale: LikelihoodScale | None = None
    """The same for the likelihood or occurrence. 882E and 1629A say whose letters A to E are."""
    detection_scale: DetectionScale | None = None
    """The numbered levels of detection, where they are not 10 to 1."""
    statuses: dict[Text, Annotated[Status, one_of(*STATUSES)]] | None = None
    """What each of the team's own status words means."""
    risk_matrix: RiskMatrix | None = None
    probability_limits: dict[Text, OpenShare] | None = None
    """The least probability of each likelihood but the last."""
    life: Duration | None = None
    """The operating time that likelihoods cover. With it, a rate gives a likelihood."""
    not_applicable: dict[Text, list[Contribution]] | None = None
    """For a function, the ways of contributing to a hazard that were considered and ruled out."""
    safety_requirements: Table[SafetyRequirement] | None = None
    """The requirements that mitigations may name, beside the project's own."""

    _proposed: Settings = PrivateAttr(default_factory=dict)
    _uncorrected: bool = PrivateAttr(False)

    @model_validator(mode="wrap")
    @classmethod
    def _read(
        cls, data: Any, handler: ModelWrapValidatorHandler[Self], info: ValidationInfo
    ) -> Self:
        read: Any = super()._read
        fmea: Self
        if isinstance(data, dict) and data.get("modes") is not None:
            for key in TableFile.model_fields:
                if data.get(key) is not None:
                    raise ConflictError('is for a file, and cannot stand beside "modes".', key)
            settings = handler(data)
            fmea = read(data["modes"], lambda _: settings, info)
        else:
            fmea = read(data, handler, info)
        fmea._uncorrected = context_of(info).uncorrected
        return fmea

    @classmethod
    def _forms(cls, keys: dict[str, Any], handler: GetJsonSchemaHandler) -> list[dict[str, Any]]:
        return [*super()._forms(keys, handler), {**keys, "required": ["modes"]}]

    def _load(self, context: Context) -> tuple[Settings, Sequence[Sequence[str]]]:
        assert self.file is not None
        if context.uncorrected:
            recognised = super()._load(context)
            self._reading = self.worksheet.reading
            return recognised
        named = self._named_columns(list(HEADINGS))
        sheet = read_sheet(self.file.path, named, self._stated_format(context))
        table, used = sheet.table, sheet.used
        self._proposed = {
            **propose_scales(sheet, self._stated_scales, named),
            **propose_statuses(sheet, self.statuses or {}),
        }
        date_serials(sheet)
        dispensable = used.keys() - {"mode", *chain(*KEYS.values())} | {"detection_rating"}
        found = rows_in(table, Mode, used, context, dispensable)
        self._keep(found)
        try:
            worksheet = self.worksheet
        except ConflictError as error:
            if error.keys:
                raise
            raise table.refusal(None, None, str(error)) from None
        source = {moved: key for key, moved in worksheet.moved.items() if key in used}
        faults = (
            Fault(found.rows[index][0], used.get(source.get(key, key)), message)
            for index, message, key in worksheet.problems
        )
        refuse_faults(table, faults, dispensable)
        self._reading = worksheet.reading
        settings = {**_as_read(found, named, worksheet.moved), **self._proposed}
        return settings, first_rows(worksheet.entries, worksheet.scheme)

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

    def _setting(self, key: str) -> Any:
        return self._proposed.get(key) or getattr(self, key)

    @property
    def _scales(self) -> dict[Factor, Scale]:
        written = {factor: self._setting(setting(factor)) for factor in KEYS}
        if (matrix := self.risk_matrix) and matrix.severities and not matrix.likelihoods:
            written["severity"] = matrix.severities
        return {f: Scale(each) for f, each in written.items() if each and not isinstance(each, str)}

    @property
    def _stated_scales(self) -> dict[Factor, Scale | None]:
        """None stands for a standard's."""
        stated: dict[Factor, Scale | None] = {f: None for f in KEYS if getattr(self, setting(f))}
        if self.life or self.probability_limits is not None:
            stated["likelihood"] = None
        if (matrix := self.risk_matrix) and matrix.likelihoods:
            stated["severity"] = Scale(matrix.severities) if matrix.severities else None
            stated["likelihood"] = Scale(list(matrix.likelihoods))
        return stated | self._scales

    @property
    def scheme(self) -> RiskScheme:
        return self.worksheet.scheme

    def _scheme(self, scales: dict[Factor, Scale]) -> RiskScheme:
        scale = QUALITATIVE if self.likelihood_scale == "1629A" else STANDARD
        matrix = self.risk_matrix
        if (
            matrix
            and self.severity_scale
            and (matrix.severities or ("severity" in scales and matrix.likelihoods))
        ):
            raise ConflictError(
                'has no use beside the "severities" of a risk matrix.', "severity_scale"
            )
        if matrix and matrix.likelihoods:
            scheme = matrix.scheme(scale)
            if self.likelihood_scale and (
                "likelihood" in scales or EntryReader(scheme).own_likelihoods
            ):
                message = "has no use, since the risk matrix names likelihoods of its own."
                raise ConflictError(message, "likelihood_scale")
        else:
            scheme = with_scales(
                standard_scheme(scale), scales, matrix.critical if matrix else None
            )
        if "detection" in scales and not scales["detection"].numbered:
            raise ConflictError(
                'needs a number for each level, as in "3 Unlikely".', "detection_scale"
            )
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
        scales = self._scales
        statuses = self._setting("statuses") or {}
        reader = EntryReader(self._scheme(scales), scales, statuses, self._uncorrected)
        settled = [*(self.columns or ()), *(["severity"] if self.severity_scale else [])]
        stated = bool(
            self._setting("likelihood_scale") or (self.risk_matrix and self.risk_matrix.likelihoods)
        )
        try:
            layout, reading = interpret(map(dict, self.rows), self.reading, reader, settled, stated)
        except ValueError as error:
            raise ConflictError(str(error)) from None
        rows = layout.rows
        entries = [
            Entry(**vars(each), row=self.rows[each.index].model_copy(update=rows[each.index]))
            for each in reader.entries(rows, needs_item=self.file is None)
        ]
        scheme = replace(in_use(reader.scheme, entries), rating_scales=reader.rating_scales)
        return Worksheet(entries, scheme, reading, reader.problems, layout.moved)


def _as_read(found: Found[Mode], named: Mapping[str, str], moved: Mapping[str, str]) -> Settings:
    """Each column under the key that it was read as. One that was passed over stays so."""
    settings = found.settings
    if columns := settings.get("columns"):
        columns = {key if key in named else moved.get(key, key): c for key, c in columns.items()}
        spare = (c for c in found.table.columns if c not in found.used.values())
        keys = (read_heading(0, column.heading, usual_key).key for column in spare)
        settings["columns"] = columns | {k: NO_COLUMN for k in keys if k and k not in columns}
    return settings
