"""The logs that a requirement on some classes of failure counts them in."""

from reportgen.project.objectives import software_covered
from reportgen.project.schema import Log, Project
from reportgen.project.sections.failures import Failures
from reportgen.project.sections.requirements import Requirement
from reportgen.readers.failures.classes import is_among


def logs_covered(project: Project, need: Requirement, later: bool = False) -> dict[Log, Failures]:
    """With `later`, also those that begin after the as-of date."""
    names = software_covered(project, need).keys()
    whole = need.on_system or names == project.components.keys()
    return {
        log: failures
        for log, failures in project.logs(later).items()
        if log.component in names or (log.component is None and whole)
    }


def graded_logs(project: Project) -> dict[Log, list[Requirement]]:
    """Each log in which some requirements count by severity, with those requirements."""
    found: dict[Log, list[Requirement]] = {}
    for need in project.requirements:
        for log in logs_covered(project, need) if need.severity and not need.per else ():
            found.setdefault(log, []).append(need)
    return found


def undefined_classes(project: Project) -> tuple[str, ...]:
    named = dict.fromkeys(name for need in project.requirements for name in need.severity or ())
    return tuple(name for name in named if not is_among(name, declared_classes(project)))


def declared_classes(project: Project) -> list[str]:
    """The gravest first."""
    return list(project.failure_definition.classes) if project.failure_definition else []
