"""reportgen check"""

from pathlib import Path

from reportgen.analysis.cautions import input_cautions, refuse_cautions
from reportgen.cli import terminal
from reportgen.cli.status import BAD_INPUT, DONE
from reportgen.document.numbers import counted
from reportgen.errors import InputError
from reportgen.intake.examination import examine
from reportgen.intake.inventory import inventory
from reportgen.project.loading import load_project


def check_projects(projects: list[Path], strict: bool = False) -> int:
    """Findings are for an engineer to judge, and so are cautions unless the run is strict."""
    status = DONE
    for path in projects:
        try:
            _check(path, strict)
        except InputError as error:
            terminal.tell(error)
            status = BAD_INPUT
    return status


def _check(path: Path, strict: bool) -> None:
    loaded = load_project(path)
    file = loaded.document.path
    if strict:
        refuse_cautions(loaded.project, file)
    found, cautions = examine(loaded), input_cautions(loaded.project)
    if found.lacked_pango:
        terminal.tell(f"{file}: styles and pictures need Pango to be checked.")
    counts = {"cross-check finding": len(found.findings), "caution": len(cautions)}
    tally = " and ".join(counted(n, noun) for noun, n in counts.items() if n)
    terminal.say(f"{file}: valid{tally and ', with '}{tally}")
    for line in (*inventory(loaded.project), *found.findings):
        terminal.say(f"  {line}")
    for caution in cautions:
        terminal.say(f"  Caution: {caution}")
