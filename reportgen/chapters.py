"""The notebook's parts, in order. The briefing and the review list follow this table too."""

from dataclasses import dataclass
from typing import Literal

from reportgen.terms import EvidenceItem


@dataclass(frozen=True)
class Chapter:
    """`name` is its template's. It is left out where its `field` of Results is None.

    `slide` is where the briefing gives its findings, and `evidence` what a review looks for in it.
    A `cross_check` gives second values, by a classical method, for what another chapter estimates.
    """

    name: str
    field: str | None
    title: str
    slide: Literal["system", "plans", "safety"] | None = None
    evidence: tuple[EvidenceItem, ...] = ()
    cross_check: bool = False


_TABLE = (
    Chapter("summary", None, "Summary"),
    Chapter("changes", "changes", "Changes since the last review"),
    Chapter("system", None, "System and requirements", None, ("requirements", "size")),
    Chapter("compliance", "compliance", "Compliance", None, ("test-evidence",)),
    Chapter("structure", "structure", "Structure and redundancy", "system"),
    Chapter("availability", "availability", "Availability", "system"),
    Chapter("allocation", "allocation", "Allocation", "plans", ("allocation",)),
    Chapter("prediction", "prediction", "Size and prediction", "plans", ("prediction",)),
    Chapter("proposal-model", "proposal_model", "Planning system test: Shooman’s model", "plans"),
    Chapter("growth", None, "Reliability growth"),
    Chapter("severity", "severity", "Failures by severity", "system"),
    Chapter("exponential-model", "exponential_model", "Exponential model", "plans", (), True),
    Chapter(
        "similar-project", "similar_project", "Estimates from a similar project", "plans", (), True
    ),
    Chapter("calendar-time", "calendar_time", "Calendar time to the objective", "plans"),
    Chapter("fielded", "fielded", "Growth in the field", "plans", ("fielded-growth",), True),
    Chapter(
        "demonstration",
        "demonstrations",
        "Demonstration",
        "plans",
        ("demonstration-plan", "demonstration"),
    ),
    Chapter("fmea", "fmea", "Failure modes and effects", "safety", ("fmea",)),
    Chapter("fault-trees", "fault_trees", "Fault trees", "safety", ("fault-trees",)),
    Chapter("cross-checks", None, "Cross-checks", "safety"),
    Chapter("metrics", "metrics", "Size and complexity of the code", "safety", ("metrics",)),
    Chapter("process", "process", "Process evidence", "safety", ("process",)),
)
CHAPTERS = {chapter.name: chapter for chapter in _TABLE}
SLIDES = {s: [c.name for c in _TABLE if c.slide == s] for s in ("system", "plans", "safety")}
CHAPTER_WITH = {item: chapter.name for chapter in _TABLE for item in chapter.evidence}

APPENDICES = (
    "failure-data",
    "growth-models",
    "coefficients",
    "fmea-worksheets",
    "authors",
    "provenance",
    "symbols",
    "references",
)
