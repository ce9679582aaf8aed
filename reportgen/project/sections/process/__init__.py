"""Evidence on how the software is developed: techniques, responsibilities and defects."""

import datetime
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, PrivateAttr, ValidationInfo, WithJsonSchema, model_validator

from reportgen.errors import suggestion
from reportgen.project.core.section import ConflictError, Section, Text, context_of, one_of
from reportgen.project.core.tables import Headings, Table
from reportgen.project.sections.process.defects import Defect, Effort, blank_counts, loosened
from reportgen.readers.yaml_document import read_yaml

LISTS: dict[str, dict[str, Any]] = read_yaml(Path(__file__).with_name("lists.yaml")).data
OPERATION = "operation"
_USUAL_PHASES = ("requirements", "design", "code", "test")
_SAME_PHASE = {"coding": "code", "testing": "test", "field": OPERATION, "operations": OPERATION}
_TECHNIQUES = [*LISTS["design"], *LISTS["coding"]]

Applied = Literal["yes", "partly", "no", "not-applicable"]
_SAME_ANSWER = {"y": "yes", "true": "yes", "n": "no", "false": "no", "partial": "partly"}
_SAME_ANSWER |= dict.fromkeys(("n/a", "na"), "not-applicable")


class Technique(Section):
    """Whether one design or coding technique is applied."""

    headings: ClassVar[Headings] = {"applied": ("answer", "used"), "evidence": ("reference",)}

    technique: Annotated[str, one_of(*_TECHNIQUES), WithJsonSchema({"enum": _TECHNIQUES})]
    applied: Annotated[
        Applied,
        one_of("yes", "partly", "no", "not-applicable"),
        WithJsonSchema({"enum": ["yes", "partly", "no", "not-applicable", "n/a", True, False]}),
    ]
    evidence: Text | None = None
    """Where it can be seen, or why it is not applied."""

    @classmethod
    def expand(cls, data: Any) -> Any:
        if isinstance(data, dict) and isinstance(answer := data.get("applied"), str):
            return {**data, "applied": _SAME_ANSWER.get(loosened(answer), answer)}
        return data


class Tasks(Section):
    """The role or team that holds each reliability task."""

    allocation: Text | None = None
    prediction: Text | None = None
    growth: Text | None = None
    fault_trees: Text | None = None
    fmea: Text | None = None


class Disciplines(Section):
    """The role or team that stands for each engineering discipline."""

    software: Text | None = None
    test: Text | None = None
    """Software quality or software test."""
    reliability: Text | None = None


class Rework(Section):
    """What the cost of rework is worked out from."""

    correction_effort: Effort | None = None
    """Hours of work to correct a defect that is found in the phase that made it."""
    escalation: Annotated[float, Field(ge=1, le=100)] = 10.0
    """The factor by which that grows with each phase in which the defect goes unseen."""
    project_effort: Effort | None = None
    """All hours of work on the project so far, of which rework is a share."""


class Process(Section):
    """How the software is developed."""

    techniques: Table[Technique] | None = None
    tasks: Tasks | None = None
    disciplines: Disciplines | None = None
    defects: Table[Defect] | None = None
    phases: Annotated[list[Text], Field(min_length=1, max_length=9)] | None = None
    """The phases before delivery, in order. Left out: requirements, design, code and test."""
    rework: Rework | None = None

    _as_of: datetime.date | None = PrivateAttr(None)

    @model_validator(mode="after")
    def _is_whole(self, info: ValidationInfo) -> Self:
        self._as_of = context_of(info).as_of
        for key in ("phases", "rework"):
            if getattr(self, key) and not self.defects:
                raise ConflictError('needs "defects", to which it applies.', key)
        for key in ("techniques", "defects"):
            if (table := getattr(self, key)) and not table.rows:
                raise ConflictError("has no rows.", key)
        if not (self.techniques or self.tasks or self.disciplines or self.defects):
            raise ValueError('needs "techniques", "tasks", "disciplines" or "defects".')
        names = [loosened(name) for name in self.all_phases]
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise ConflictError(f'"{twice}" is a phase twice.', "phases")
        return self

    @property
    def as_of(self) -> datetime.date | None:
        return self._as_of

    @property
    def all_phases(self) -> tuple[str, ...]:
        """Operation always comes last, whether it is listed or not."""
        listed = tuple(self.phases or _USUAL_PHASES)
        last = loosened(listed[-1])
        return listed if OPERATION in (last, _SAME_PHASE.get(last)) else (*listed, OPERATION)

    def phase_index(self, written: str) -> int | None:
        names, word = [loosened(name) for name in self.all_phases], loosened(written)
        if word in names:
            return names.index(word)
        meanings = [_SAME_PHASE.get(name, name) for name in names]
        meant = _SAME_PHASE.get(word, word)
        return meanings.index(meant) if meant in meanings else None

    def conflicts(self) -> Iterator[ConflictError]:
        for key, errors in (
            ("techniques", _repeats(self.techniques, "technique")),
            ("defects", _repeats(self.defects, "id")),
            ("defects", self._misplaced_defects()),
            ("defects", blank_counts(self.defects)),
        ):
            yield from (error.under(key) for error in errors)
        yield from self._unused_rework()

    def _misplaced_defects(self) -> Iterator[ConflictError]:
        if self.defects is None:
            return
        reported = set()
        for index, row in enumerate(self.defects.rows):
            written = {"found": row.found, "introduced": row.introduced or row.found}
            found, introduced = map(self.phase_index, written.values())
            for key, phase in zip(written, (found, introduced), strict=True):
                if phase is None and written[key] not in reported:
                    reported.add(written[key])
                    hint = suggestion(written[key], self.all_phases)
                    message = f'"{written[key]}" is not a phase. {hint} "phases" can list your own.'
                    yield self.defects.conflict(index, message, key)
            if found is not None and introduced is not None and introduced > found:
                message = f'"{row.introduced}" is later than "{row.found}", where it was found.'
                yield self.defects.conflict(index, message, "introduced")

    def _unused_rework(self) -> Iterator[ConflictError]:
        if not (self.rework and self.defects):
            return
        rows, rework = self.defects.rows, self.rework
        if not any(row.introduced for row in rows):
            for key in sorted(rework.model_fields_set - {"project_effort"}):
                message = 'needs defects that say in which phase they were "introduced".'
                yield ConflictError(message, "rework", key)
        recorded = sum(row.effort or 0 for row in rows)
        if rework.project_effort and not (recorded or rework.correction_effort):
            message = 'needs "correction_effort", or defects with their "effort".'
            yield ConflictError(message, "rework", "project_effort")
        elif rework.project_effort and recorded > rework.project_effort:
            message = f"is less than the {recorded:,.0f} h that the defects record."
            yield ConflictError(message, "rework", "project_effort")


def _repeats(table: Table[Any] | None, key: str) -> Iterator[ConflictError]:
    if table is None:
        return
    seen = set()
    for index, row in enumerate(table.rows):
        name = getattr(row, key)
        if name is not None and name in seen:
            yield table.conflict(index, f'"{name}" is listed twice.', key)
        seen.add(name)
