"""reportgen diff"""

from pathlib import Path

from reportgen.analysis.changes import compare
from reportgen.cli import terminal
from reportgen.document.changes import earlier_name, headlines, listings
from reportgen.stored.baseline import read_baseline, same_inputs
from reportgen.stored.corrections import METHOD_VERSION


def print_changes(old: Path, new: Path) -> None:
    builds = read_baseline(old), read_baseline(new)
    before, after = (each.results for each in builds)
    if before.name != after.name:
        terminal.tell(f'The projects have different names: "{before.name}" and "{after.name}".')
    if (latest := max(before.method_version, after.method_version)) > METHOD_VERSION:
        terminal.tell(
            f"Method {latest} is a later reportgen's, and its corrections are not listed."
        )
    changes = compare(
        before, after, before.method_version != after.method_version and same_inputs(*builds)
    )
    terminal.say(f"Compared with {earlier_name(changes.since)}: {' '.join(headlines(changes))}")
    for listing in listings(changes):
        terminal.say(f"\n{listing.title}")
        terminal.table([heading for heading, _ in listing.columns], listing.rows)
