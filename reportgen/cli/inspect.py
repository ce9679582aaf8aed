"""reportgen inspect"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from reportgen.cli import terminal
from reportgen.document.wording import reading_statement
from reportgen.intake import kinds
from reportgen.intake.candidates import Candidate
from reportgen.intake.contents import Contents, contents_of
from reportgen.intake.entries import Entry, home, render, settings_lines
from reportgen.intake.naming import name_from
from reportgen.plain import to_json

_MOST_COLUMNS = 8


def inspect_file(path: Path, sheet: str | None, as_json: bool) -> None:
    contents = contents_of(path, sheet)
    candidates = contents.candidates
    if as_json:
        readings = list(map(_for_programs, candidates))
        sys.stdout.write(to_json({"certain": contents.certain, "readings": readings}))
        return
    _print_opening(path, contents)
    for number, candidate in enumerate(candidates, 1):
        label = f"Reading {number} of {len(candidates)}" if candidates[1:] else "Reading"
        terminal.say(f"\n{label}: {candidate.summary}")
        _print_reading(candidate)
        goes_with = candidate.kind.goes_with
        terminal.say(f"\nIn a project file{f', with {goes_with}' if goes_with else ''}:\n")
        terminal.say("\n".join(_to_paste(candidate, path)))
    terminal.tell(f"\nNext: {terminal.command('new', 'DIR', '--from', path)}")


def _for_programs(candidate: Candidate) -> dict[str, Any]:
    offer = candidate.offer
    cautions = offer.reading.doubts
    return {"holds": offer.holds, "settings": offer.settings, **offer.figures, "cautions": cautions}


def _print_opening(path: Path, contents: Contents) -> None:
    titles = " and ".join(part.kind.title for part in contents.parts)
    rivals = any(part.candidates[1:] for part in contents.parts)
    doubt = " It can be read in more than one way; the likeliest is first." if rivals else ""
    terminal.say(f"{path} holds {titles}.{doubt}")
    for part in contents.parts:
        if part.problems:
            why = "is refused without settings" if part.candidates else "cannot be read"
            terminal.say(f"As {part.kind.title}, it {why}:")
            terminal.say("\n".join(f"  {problem}" for problem in part.problems))


def _print_reading(candidate: Candidate) -> None:
    reading, (headings, *rows) = candidate.offer.reading, candidate.offer.first_rows
    if candidate.kind in (kinds.TREES, kinds.SOURCE):
        terminal.say(" ".join([f"Read as {reading.layout}.", *reading.notes]))
    else:
        terminal.say(reading_statement(reading))
    for caution in reading.doubts:
        terminal.say(f"Caution: {caution}")
    if rows:
        terminal.say()
        terminal.table(headings[:_MOST_COLUMNS], (row[:_MOST_COLUMNS] for row in rows))


def _to_paste(candidate: Candidate, path: Path) -> Iterator[str]:
    keys, lines = home(candidate, name_from(path)), settings_lines(candidate, path.as_posix())
    if candidate.lacks_unit:
        lines.append("# unit: h   # The file gives no unit of time, so state it here.")
    if candidate.needs_mission:
        yield "# mission: {duration: 1 h}   # The file's rates need a time, so state it here."
    entries = [Entry(("components", name)) for name in candidate.components]
    yield from render([*entries, Entry(keys[-1:] if candidate.kind.goes_with else keys, lines)])
    if candidate.kind.elsewhere:
        yield f"# It may also stand {candidate.kind.elsewhere}."
