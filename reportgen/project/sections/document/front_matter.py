"""The parts of a contract deliverable that stand before its contents."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from reportgen.project.core.section import ConflictError, Date, Section, Text, one_of, short_form

_NEEDED = dict.fromkeys("BCDE", ("category", "date", "office")) | {"F": ("date", "office")}


class Revision(Section):
    """One row of the revision history."""

    revision: Text
    date: Date
    changes: Text


class Approval(Section):
    """One line to sign on."""

    role: Text
    name: Text | None = None
    date: Date | None = None


class Distribution(Section):
    """A distribution statement of DoDI 5230.24, or a text of the project's own."""

    model_config = short_form({"type": "string"})

    statement: Annotated[Literal["A", "B", "C", "D", "E", "F"], one_of(*"ABCDEF")] | None = None
    category: Text | None = None
    """The reason for the limit, for statements B to E."""
    date: Date | None = None
    """The date of the determination, for statements B to F."""
    office: Text | None = None
    """The controlling office, for statements B to F."""
    text: Text | None = None

    @classmethod
    def expand(cls, data: Any) -> Any:
        if not isinstance(data, str):
            return data
        letter = re.fullmatch(r"(?:distribution )?(?:statement )?(\w)\.?", data.strip(), re.I)
        return {"statement": letter[1]} if letter else {"text": data}

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.statement is None) == (self.text is None):
            raise ValueError('needs either "statement", from A to F, or "text".')
        needed = _NEEDED.get(self.statement or "", ())
        if missing := [key for key in needed if getattr(self, key) is None]:
            raise ValueError(f"statement {self.statement} needs {', '.join(missing)}.")
        for key in ("category", "date", "office"):
            if key not in needed and getattr(self, key) is not None:
                raise ConflictError("has no place in this statement's wording.", key)
        return self


class Classification(Section):
    """Blocks 16a to 16c."""

    report: Text | None = None
    abstract: Text | None = None
    this_page: Text | None = None


class ReportDocumentation(Section):
    """The blocks of Standard Form 298 that the other keys of `document` do not fill."""

    report_type: Text | None = None
    dates_covered: Text | None = None
    grant_number: Text | None = None
    program_element_number: Text | None = None
    project_number: Text | None = None
    task_number: Text | None = None
    work_unit_number: Text | None = None
    authors: list[Text] = Field(default_factory=list)
    sponsor_acronym: Text | None = None
    sponsor_report_number: Text | None = None
    supplementary_notes: Text | None = None
    abstract: Text | None = None
    """Left out, it is the project's description."""
    subject_terms: list[Text] = Field(default_factory=list)
    classification: Classification = Classification()
    limitation_of_abstract: Text | None = None
    responsible_person: Text | None = None
    telephone: Text | None = None
