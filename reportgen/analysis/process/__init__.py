"""The process chapter: techniques applied, who holds each task, and the defect measures."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

from reportgen.analysis.metrics import MetricsResults
from reportgen.analysis.process.defects import DefectResults, analyse_defects
from reportgen.analysis.size import SizeResult
from reportgen.project.schema import Project
from reportgen.project.sections.process import LISTS, Disciplines, Tasks, Technique

ANSWERS = ("yes", "partly", "no", "not-applicable", "unanswered")


@dataclass(frozen=True)
class TechniqueResult:
    """`units_over_limit` is what the metrics found, for a technique that they can test."""

    technique: str
    wording: str
    applied: str
    evidence: str | None
    units_over_limit: int | None
    contradicted: bool


@dataclass(frozen=True)
class Checklist:
    """`counts` is by answer; `without_evidence` counts the claims that cite nothing."""

    techniques: tuple[TechniqueResult, ...]
    counts: dict[str, int]
    applicable: int
    without_evidence: int


@dataclass(frozen=True)
class Task:
    title: str
    skills: str
    needs: str
    holder: str | None


@dataclass(frozen=True)
class Discipline:
    title: str
    duties: str
    holder: str | None


Held = TypeVar("Held", Task, Discipline)


@dataclass(frozen=True)
class ProcessResults:
    """`checklists` has "design" and "coding". Each mapping is empty where nothing is stated."""

    checklists: dict[str, Checklist]
    tasks: dict[str, Task]
    disciplines: dict[str, Discipline]
    defects: DefectResults | None


def analyse_process(
    project: Project, sizes: Mapping[str, SizeResult], metrics: MetricsResults | None
) -> ProcessResults | None:
    process = project.process
    if process is None:
        return None
    checklists = {}
    if process.techniques:
        answers = {row.technique: row for row in process.techniques.rows}
        over = _units_over_limits(metrics)
        checklists = {kind: _checklist(LISTS[kind], answers, over) for kind in ("design", "coding")}
    defects = process.defects
    return ProcessResults(
        checklists=checklists,
        tasks=_held(Task, LISTS["tasks"], process.tasks),
        disciplines=_held(Discipline, LISTS["disciplines"], process.disciplines),
        defects=analyse_defects(project, process, defects.rows, sizes) if defects else None,
    )


def _held(
    kind: type[Held], listed: Mapping[str, dict[str, str]], holders: Tasks | Disciplines | None
) -> dict[str, Held]:
    if holders is None:
        return {}
    return {key: kind(**text, holder=getattr(holders, key)) for key, text in listed.items()}


def _units_over_limits(metrics: MetricsResults | None) -> dict[str, int]:
    """By technique, for each limit against which some unit was measured."""
    if metrics is None:
        return {}
    summary = metrics.summary
    return {
        technique: summary.over_limit[measure]
        for technique, measure in LISTS["measure"].items()
        if measure in summary.over_limit and getattr(summary, measure)
    }


def _checklist(
    wordings: Mapping[str, str], answers: Mapping[str, Technique], over: Mapping[str, int]
) -> Checklist:
    techniques = []
    for key, wording in wordings.items():
        row = answers.get(key)
        applied = row.applied if row else "unanswered"
        evidence = row.evidence if row else None
        contradicted = applied == "yes" and bool(over.get(key))
        techniques.append(
            TechniqueResult(key, wording, applied, evidence, over.get(key), contradicted)
        )
    counts = {answer: sum(t.applied == answer for t in techniques) for answer in ANSWERS}
    claimed = (t for t in techniques if t.applied in ("yes", "partly"))
    return Checklist(
        techniques=tuple(techniques),
        counts=counts,
        applicable=len(techniques) - counts["not-applicable"],
        without_evidence=sum(t.evidence is None for t in claimed),
    )
