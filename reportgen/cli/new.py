"""reportgen new"""

from pathlib import Path

from reportgen.building.locations import TEMPLATES
from reportgen.building.outputs import machine_errors
from reportgen.cli import terminal
from reportgen.errors import refusal


def write_starter(folder: Path) -> None:
    sources = sorted((TEMPLATES / "starter").iterdir())
    with machine_errors(folder):
        for source in sources:
            if (folder / source.name).exists():
                raise refusal(folder / source.name, "is there already. Nothing was written.")
        folder.mkdir(parents=True, exist_ok=True)
        for source in sources:
            with (folder / source.name).open("xb") as file:
                file.write(source.read_bytes())
            terminal.say(folder / source.name)
    terminal.tell(f"Next: reportgen build {folder}")
