"""The FMEA and the fault trees, against the components and the mission."""

from collections.abc import Iterator

from reportgen.errors import suggestion
from reportgen.project.core.section import ConflictError
from reportgen.project.objectives import software_covered
from reportgen.project.schema import Project
from reportgen.project.sections.fault_trees import FaultTrees
from reportgen.project.sections.fault_trees.loading import refuse
from reportgen.project.sections.fmea import Fmea
from reportgen.project.sections.fmea.consistency import Components
from reportgen.project.sections.fmea.row import Entry
from reportgen.readers.tables.grid import MAX_PROBLEMS
from reportgen.readers.trees.model import EventNode, Flaw
from reportgen.readers.trees.open_psa import MISSION_TIME


def of_fmea(fmea: Fmea, project: Project) -> Iterator[ConflictError]:
    try:
        entries = fmea.worksheet.entries
    except ConflictError as conflict:
        yield conflict
        return
    problems = sorted([*fmea.worksheet.problems, *_rate_problems(entries, project)])
    most = len(problems) if fmea.file else MAX_PROBLEMS
    yield from (fmea.conflict(*problem) for problem in problems[:most])
    if more := problems[most:]:
        yield fmea.conflict(more[0][0], f"{len(more):,} more problems are not listed.")
    functions = dict.fromkeys(entry.row.function or entry.item for entry in entries)
    for name in fmea.not_applicable or ():
        if name not in functions:
            message = f"no mode has this function. {suggestion(name, functions)}"
            yield ConflictError(message, "not_applicable", name)
    if fmea.life and not any(entry.row.rate is not None for entry in entries):
        yield ConflictError("has no use, since no mode has a rate.", "life")
    elif fmea.life and project.mission is None:
        yield ConflictError("needs mission.duration, to count the missions in it.", "life")


def _rate_problems(entries: list[Entry], project: Project) -> Iterator[tuple[int, str, str]]:
    components = Components(project.components)
    for entry in entries:
        row = entry.row
        if isinstance(row.rate, str) and components.of(entry) is None:
            name = row.component or entry.item
            hint = suggestion(name, project.components)
            message = f'"{row.rate}" is a rate of a component, and "{name}" is not one. {hint}'
            yield entry.index, message, "rate"
        if row.rate is not None and row.time is None and project.mission is None:
            yield entry.index, 'needs the time at risk, as "time" or as mission.duration.', "rate"
        if row.time and project.mission and row.time > project.mission.duration * (1 + 1e-12):
            message = f"is longer than the mission ({project.mission.duration.stated})."
            yield entry.index, message, "time"


def of_fault_trees(trees: FaultTrees, project: Project) -> Iterator[ConflictError]:
    flaws = [*trees.model.flaws(), *_missing_numbers(trees, project)]
    refuse(flaw for flaw in flaws if isinstance(flaw[0], str))
    for keys, message in flaws:
        yield ConflictError(message, *keys)
    if not trees.model.gates:
        yield ConflictError("defines no gate, so there is no top event.")
    elif trees.thresholds.severity and not any(g.severity for g in trees.model.gates.values()):
        yield ConflictError("no top event has a severity to compare.", "thresholds", "severity")
    trees.model.check_formulas(project.active_time(None) or MISSION_TIME)


def _missing_numbers(trees: FaultTrees, project: Project) -> Iterator[Flaw]:
    for event in trees.model.events.values():
        if event.rate is not None and not (event.time or project.active_time(event.component)):
            yield event.place, 'its rate needs a "time", since the project states no mission.'
        if not isinstance(event.rate, str) or event.component is None:
            continue
        if not _rate_inputs(event.component, project).get(event.rate):
            yield event.place, no_such_rate(event, project)


def _rate_inputs(name: str, project: Project) -> dict[str, object]:
    if (component := project.components.get(name)) is None:
        item = project.hardware[name]
        return {"predicted": item.stated_rate is not None, "estimated": item.observed}
    needs = {need.id: need for need in project.requirements}
    shown = (needs.get(test.requirement or "") for test in project.demonstrations)
    supplied = component.stated_rate is not None
    return {
        "allocated": project.allocation,
        "predicted": project.prediction or component.prediction or supplied,
        "estimated": component.failures or component.phases,
        "demonstrated": any(
            need and not need.per and list(software_covered(project, need)) == [name]
            for need in shown
        ),
    }


def no_such_rate(event: EventNode, project: Project) -> str:
    origins = {
        "allocated": '"allocation"',
        "predicted": '"prediction"',
        "estimated": '"failures"',
        "demonstrated": "a demonstration over time of that component alone",
    }
    advice = f"It comes from {origins[event.rate]}."
    if event.component not in project.components:
        advice = 'Hardware has its stated rate as "predicted", and its own hours as "estimated".'
    return f"the project has no {event.rate} rate for {event.component}. {advice}"
