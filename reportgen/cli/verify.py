"""reportgen verify"""

import os
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.cli import terminal
from reportgen.cli.status import DONE, FAILED

if TYPE_CHECKING:
    from reportgen.verification.corrected import Corrected

_MOST_LINES = 40


def verify_notebook(path: Path) -> int:
    sys.dont_write_bytecode = True
    with tempfile.TemporaryDirectory(prefix="reportgen-") as folder:
        # The libraries' own caches stay in the temporary folder too.
        os.environ["MPLCONFIGDIR"] = os.environ["XDG_CACHE_HOME"] = folder
        from reportgen.document.pdf import require_pango
        from reportgen.verification import verify

        require_pango()
        with terminal.progress() as show:
            show(f"{path}: recomputing")
            found = verify(path, Path(folder).resolve())
    if found.differences:
        terminal.say(f"{path}: does not verify.")
    else:
        checked = f"its inputs, its results and its {found.pages} pages agree"
        terminal.say(f"{path}: verified{' in part' if found.caveats else ''}: {checked}.")
    _list(found.differences)
    _list(found.caveats)
    if found.corrected:
        _say_corrected(found.corrected)
    return FAILED if found.differences else DONE


def _say_corrected(corrected: "Corrected") -> None:
    if corrected.refusals:
        terminal.say("This release refuses its input, which may have been misread:")
        _list(corrected.refusals)
    if corrected.cautions:
        terminal.say("This release has cautions about how its input is read:")
        _list(corrected.cautions)
    if not corrected.chapters:
        other = "other " if corrected.refusals else ""
        terminal.say(f"No {other}later correction changes its results.")
        return
    terminal.say("A later release corrects its results. Build it again to take these in:")
    for each in corrected.corrections:
        terminal.say(f"  Release {each.release}: {each.summary}")
    terminal.say(f"Results change in these chapters: {'; '.join(corrected.chapters)}.")
    for line in corrected.moves or ["No verdict and no headline figure moves."]:
        terminal.say(f"  {line}")


def _list(lines: Sequence[str]) -> None:
    # Each kind of difference is shown, however many there are of the others.
    kinds: dict[str, list[str]] = {}
    for line in lines:
        kinds.setdefault(line.split()[0], []).append(line)
    for alike in kinds.values():
        for line in alike[:_MOST_LINES]:
            terminal.say(f"  {line}")
        if len(alike) > _MOST_LINES:
            terminal.say(f"  ... and {len(alike) - _MOST_LINES:,} more like these.")
