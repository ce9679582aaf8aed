"""reportgen check"""

from pathlib import Path

from reportgen.analysis.cautions import input_cautions
from reportgen.cli import terminal
from reportgen.cli.status import BAD_INPUT, DONE
from reportgen.document.fonts import unprintable
from reportgen.document.numbers import counted
from reportgen.errors import InputError, MachineError, Problem
from reportgen.project.characters import characters_in
from reportgen.project.core.section import Section
from reportgen.project.loading import LoadedProject, load_project

# With only these keys, the analysis has nothing to find or to refuse. Any other key has it run.
_PLAIN_PROJECT = {
    *("version", "name", "description", "cmm_level", "mission", "document"),
    *("requirements", "components", "hardware"),
}
_PLAIN_COMPONENT = {
    *("description", "size", "language", "cmm_level", "active_time"),
    *("failures", "exponential_model", "similar_project"),
}
_OWN_CONTENT = {"prose", "logo", "fonts", "stylesheet", "templates"}


def check_projects(projects: list[Path]) -> int:
    """Findings and cautions are for an engineer to judge, so they leave the exit status alone."""
    status = DONE
    for path in projects:
        try:
            loaded = load_project(path)
            findings, cautions = _examine(loaded)
        except InputError as error:
            terminal.tell(error)
            status = BAD_INPUT
            continue
        counts = {"cross-check finding": len(findings), "caution": len(cautions)}
        tally = " and ".join(counted(n, noun) for noun, n in counts.items() if n)
        terminal.say(f"{loaded.document.path}: valid{tally and ', with '}{tally}")
        for finding in findings:
            terminal.say(f"  {finding}")
        for caution in cautions:
            terminal.say(f"  Caution: {caution}")
    return status


def _examine(loaded: LoadedProject) -> tuple[list[Problem], tuple[Problem, ...]]:
    """The findings and the cautions, by as much of a build as could find or refuse anything."""
    project = loaded.project
    lacking = unprintable(characters_in(loaded), project.document.fonts)
    rehearsing = lacking or _given(project.document) & _OWN_CONTENT
    plain = _given(project) <= _PLAIN_PROJECT and all(
        _given(component) <= _PLAIN_COMPONENT for component in project.components.values()
    )
    if plain and not (rehearsing or loaded.baseline):
        return [], input_cautions(project)
    from reportgen.pipeline import compute, rehearse_build

    results = compute(loaded)
    if rehearsing:
        try:
            rehearse_build(loaded, results, lacking)
        except MachineError:
            terminal.tell(f"{loaded.document.path}: styles and pictures need Pango to be checked.")
    return [Problem(each.place, each.message) for each in results.cross_checks], results.cautions


def _given(section: Section) -> set[str]:
    return {key for key, value in section if value}
