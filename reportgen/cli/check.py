"""reportgen check"""

from pathlib import Path

from reportgen.cli import terminal
from reportgen.cli.status import BAD_INPUT, DONE
from reportgen.errors import InputError
from reportgen.project.core.section import ConflictError
from reportgen.project.loading import LoadedProject, load_project


def check_projects(projects: list[Path]) -> int:
    """A finding is for an engineer to judge, so it does not change the exit status."""
    status = DONE
    for path in projects:
        try:
            loaded = load_project(path)
            findings = _findings(loaded)
        except InputError as error:
            terminal.tell(error)
            status = BAD_INPUT
            continue
        count = f", with {len(findings):,} cross-check finding{'s' * (len(findings) > 1)}"
        terminal.say(f"{loaded.document.path}: valid{count if findings else ''}")
        for finding in findings:
            terminal.say(f"  {finding}")
    return status


def _findings(loaded: LoadedProject) -> list[str]:
    project = loaded.project
    if project.fmea is None and project.fault_trees is None:
        return []
    from reportgen.analysis.cross_checks import cross_check
    from reportgen.analysis.fault_trees import outline_trees

    try:
        findings = cross_check(project, outline_trees(project))
        return [f"{finding.place}: {finding.message}" for finding in findings]
    except ConflictError as conflict:
        raise loaded.refusal(conflict) from None
