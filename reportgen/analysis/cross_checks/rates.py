"""A software unit does not fail independently, so it has no failure rate (Rome, Table A-3)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from reportgen.analysis.cross_checks.finding import Finding, named
from reportgen.analysis.fault_trees import TreeOutline
from reportgen.project.schema import Project
from reportgen.project.sections.fmea import Fmea
from reportgen.project.sections.fmea.consistency import Components
from reportgen.project.sections.fmea.row import Entry
from reportgen.readers.tables.grid import quoted


def rated_events(trees: Sequence[TreeOutline]) -> Iterator[Finding]:
    for event in dict.fromkeys(event for tree in trees for event in tree.rated_units):
        message = f"the event {quoted(event)} gives a failure rate to a unit within a component."
        yield Finding("fault_trees", message, "rate-below-component", (event,))


def rated_items(fmea: Fmea, project: Project) -> Iterator[Finding]:
    components, hardware = Components(project.components), Components(project.hardware)
    units = defaultdict[tuple[str, str], list[Entry]](list)
    unplaced = []
    for entry in fmea.worksheet.entries:
        if not isinstance(entry.row.rate, float) or components.named(entry.item):
            continue
        if component := components.of(entry):
            units[entry.item, component].append(entry)
        elif entry.item and not hardware.of(entry):
            unplaced.append(entry)
    for (item, component), entries in units.items():
        message = (
            f"{quoted(item)} is given a failure rate, but is only a part of the component "
            f"{quoted(component)}."
        )
        ids = tuple(entry.id for entry in entries)
        yield Finding(fmea.origin(entries[0].index), message, "rate-below-component", ids)
    if unplaced:
        message = (
            "the project lists no component or hardware for the rated "
            f"{named('item', (entry.item for entry in unplaced))}, so a rate may be that of a unit."
        )
        yield Finding("fmea", message, "rate-below-component", tuple(e.id for e in unplaced))
