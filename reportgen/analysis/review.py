"""The review that a notebook is for, and whether it holds the evidence expected there."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, get_args

from reportgen.analysis.fielded import FieldedResults
from reportgen.project.schema import Project
from reportgen.project.severity import undefined_classes
from reportgen.terms import EvidenceItem, Milestone

if TYPE_CHECKING:
    from reportgen.analysis.results import Results

# The first milestone that expects each. Every later one expects it too.
EXPECTED_FROM: dict[EvidenceItem, Milestone] = {
    "requirements": "proposal",
    "size": "proposal",
    "prediction": "proposal",
    "allocation": "SRR",
    "fmea": "PDR",
    "fault-trees": "CDR",
    "process": "CDR",
    "metrics": "TRR",
    "demonstration-plan": "TRR",
    "test-evidence": "FQR",
    "demonstration": "FQR",
    "fielded-growth": "fielded",
}


@dataclass(frozen=True)
class Expectation:
    """`lacking` names the components, requirements or tests that a partial item does not cover."""

    item: EvidenceItem
    expected_from: Milestone
    status: Literal["present", "partial", "missing", "not-required"]
    lacking: tuple[str, ...] = ()
    reason: str | None = None


@dataclass(frozen=True)
class Review:
    """`date` is the project's own. `not_started` had no failure data yet on the as-of date."""

    number: str | None
    revision: str | None
    date: datetime.date | None
    milestone: Milestone | None
    as_of: datetime.date | None
    not_started: tuple[str, ...]
    evidence: tuple[Expectation, ...] = ()
    # The severity classes that requirements name, and the failure definition does not.
    undefined_classes: tuple[str, ...] = ()

    @property
    def gaps(self) -> list[Expectation]:
        return [each for each in self.evidence if each.status in ("partial", "missing")]


def identify(project: Project, not_started: Sequence[str]) -> Review:
    own = project.document
    identity = own.number, own.revision, own.date, own.milestone, own.as_of
    return Review(*identity, tuple(not_started), undefined_classes=undefined_classes(project))


def expected_evidence(project: Project, results: "Results") -> tuple[Expectation, ...]:
    milestone, order = project.document.milestone, get_args(Milestone)
    if milestone is None:
        return ()
    coverage = _coverage(project, results)
    if len(project.components) + len(project.hardware) < 2:
        del coverage["allocation"]  # A goal with one part has nothing to share out.
    return tuple(
        _expectation(item, covered, project.document.not_required.get(item))
        for item, covered in coverage.items()
        if order.index(EXPECTED_FROM[item]) <= order.index(milestone)
    )


def _coverage(project: Project, results: "Results") -> dict[EvidenceItem, dict[str, bool]]:
    def whole(found: object) -> dict[str, bool]:
        return {"": bool(found)}

    predicted = results.prediction.components if results.prediction else {}
    measured = results.metrics.components if results.metrics else {}
    # Bought software comes with its rate, and seldom with its source.
    own = [name for name, each in project.components.items() if each.stated_rate is None]
    return {
        "requirements": whole(project.requirements),
        "size": {name: results.components[name].size is not None for name in own},
        "prediction": {name: name in predicted or name not in own for name in project.components},
        "allocation": whole(results.allocation),
        "fmea": whole(results.fmea),
        "fault-trees": whole(results.fault_trees),
        "process": whole(results.process),
        "metrics": {name: name in measured for name in own},
        "demonstration-plan": whole(project.demonstrations),
        "test-evidence": {
            each.id: each.evidence in ("estimated", "demonstrated")
            and all(each.evidence_by_part.get(name) != "predicted" for name in project.components)
            for each in results.requirements
        },
        "demonstration": {each.id: bool(each.observed) for each in results.demonstrations or ()},
        "fielded-growth": _projected(results.fielded)
        if results.fielded and project.uses("self-checks")
        else whole(results.fielded),
    }


def _projected(fielded: FieldedResults) -> dict[str, bool]:
    return dict.fromkeys(fielded.components, True) | dict.fromkeys(fielded.undetermined, False)


def _expectation(item: EvidenceItem, covered: dict[str, bool], excuse: str | None) -> Expectation:
    since = EXPECTED_FROM[item]
    if covered and all(covered.values()):
        return Expectation(item, since, "present")
    if excuse:
        return Expectation(item, since, "not-required", reason=excuse)
    if not any(covered.values()):
        return Expectation(item, since, "missing")
    return Expectation(item, since, "partial", tuple(n for n, has in covered.items() if not has))
