"""What the project file says about the notebook as a document."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from reportgen.project.core.section import ConflictError, Date, Section, Text, one_of
from reportgen.project.core.tables import Table
from reportgen.project.sections.document.front_matter import (
    Approval,
    Distribution,
    ReportDocumentation,
    Revision,
)
from reportgen.project.sections.document.house_style import Font, Logo, Stylesheet, Templates
from reportgen.project.sections.document.prose import Prose
from reportgen.terms import EvidenceItem, Milestone

# What the page margins can hold.
_LONGEST = {"marking": 200, "number": 80, "revision": 40}


class Document(Section):
    """The notebook's identity, review, markings and style."""

    title: Text = "Software Reliability Notebook"
    number: Text | None = None
    revision: Text | None = None
    date: Date | None = None
    """Left out, it is taken from SOURCE_DATE_EPOCH, or else it is today."""
    contract: Text | None = None
    cdrl: Text | None = None
    """The item in the contract data requirements list."""
    data_item: Text | None = None
    """The number of the data item description."""
    prepared_for: Text | None = None
    prepared_by: Text | None = None
    history: Table[Revision] | None = None
    approvals: list[Approval] = Field(default_factory=list)
    report_documentation: ReportDocumentation | None = None

    distribution: Distribution | None = None
    marking: Text | None = None
    """The banner at the top and bottom of every page."""
    draft: bool = False
    """Puts a watermark on every page."""

    milestone: Annotated[Milestone, one_of(*get_args(Milestone))] | None = None
    """The review that the notebook is for. It sets the evidence expected."""
    not_required: dict[Annotated[EvidenceItem, one_of(*get_args(EvidenceItem))], Text] = Field(
        default_factory=dict
    )
    """Evidence that this programme does not owe, each with the reason."""
    as_of: Date | None = None
    """Dated failure data after this day are left out."""
    baseline: Text | None = None
    """An earlier notebook, or its results.json, to report the changes from."""

    prose: list[Prose] = Field(default_factory=list)
    abbreviations: dict[Text, Text] = Field(default_factory=dict)
    """The project's own, to add to the list."""
    paper: Annotated[Literal["letter", "A4"], one_of("letter", "A4")] = "letter"
    logo: Logo | None = None
    """A PNG, JPEG or SVG file for the cover."""
    fonts: list[Font] = Field(default_factory=list)
    """TrueType or OpenType files, for characters that the notebook's own fonts lack."""
    stylesheet: Stylesheet | None = None
    """A CSS file that follows the notebook's own."""
    templates: Templates | None = None
    """A folder of templates that take the place of the notebook's own."""
    embed_inputs: bool = True
    """Whether the PDF carries its inputs and results, which `reportgen verify` needs."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for key, most in _LONGEST.items():
            if len(getattr(self, key) or "") > most:
                raise ConflictError(f"is longer than the {most} characters that fit a page.", key)
        if self.not_required and self.milestone is None:
            raise ConflictError("goes only with a milestone.", "not_required")
        listed = [row.revision for row in self.history.rows] if self.history else []
        if listed and self.revision and self.revision not in listed:
            raise ConflictError(f'has no row for this revision, "{self.revision}".', "history")
        return self
