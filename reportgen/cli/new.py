"""reportgen new"""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.building.locations import PROJECT_FILE, TEMPLATES
from reportgen.building.outputs import machine_errors, write_new
from reportgen.cli import terminal
from reportgen.errors import refusal
from reportgen.units import time_unit

if TYPE_CHECKING:
    from reportgen.intake.draft import Item


def write_starter(folder: Path) -> None:
    sources = sorted((TEMPLATES / "starter").iterdir())
    with machine_errors(folder), contextlib.ExitStack() as undo:
        for source in sources:
            if (folder / source.name).exists():
                raise refusal(folder / source.name, "is there already. Nothing was written.")
        folder.mkdir(parents=True, exist_ok=True)
        for source in sources:
            write_new(folder / source.name, source.read_bytes(), undo)
        undo.pop_all()
    for source in sources:
        terminal.say(folder / source.name)
    terminal.tell(f"Next: {terminal.command('build', folder)}")


def write_around(folder: Path, paths: list[Path], unit: str | None) -> None:
    from reportgen.analysis.cautions import input_cautions
    from reportgen.intake.inventory import inventory
    from reportgen.intake.starting import start_project

    try:
        unit = None if unit is None else time_unit(unit)
    except ValueError as error:
        raise refusal("--unit", str(error)) from None
    started = start_project(folder, paths, unit)
    terminal.say(folder / PROJECT_FILE)
    for line in inventory(started.project):
        terminal.say(f"  {line}")
    terminal.tell("The project refers to your files where they lie. None was copied.")
    for path, link in started.links.items():
        terminal.tell(f"{path}: a notebook cannot carry this name, so {link} is a link to it.")
    for part in started.unread:
        terminal.tell(f"Left out: {part.kind.title} that cannot be read. {part.problems[0]}")
    for item in started.items:
        for doubt in _doubts(item, unit):
            terminal.tell(f"{item.path}: {doubt}")
    for caution in input_cautions(started.project):
        terminal.tell(f"Caution: {caution}")
    terminal.tell(f"Next: {terminal.command('build', folder)}")


def _doubts(item: "Item", unit: str | None) -> Iterator[str]:
    chosen, *others = item.part.candidates
    if item.left_out:
        yield f"left as a comment: {chosen.summary}. {item.left_out}"
        return
    if others or item.part.problems:
        details = [*item.part.problems[:1], *(f"In a comment: {c.summary}." for c in others)]
        opening = f"the reading is not certain. Taken: {chosen.summary}."
        yield "\n  ".join([opening, *map(str, details)])
    if chosen.lacks_unit and not unit:
        yield 'gives no unit of time. Check "unit" in the project file, which is a guess.'
    elif unit and chosen.offer.figures.get("unit") not in (unit, None):
        yield "gives its own unit of time, so --unit does not apply."
