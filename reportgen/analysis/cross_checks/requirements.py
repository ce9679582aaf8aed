"""A mitigation that no requirement calls for is one that nobody will verify."""

import re
from collections.abc import Iterator

from reportgen.analysis.cross_checks.finding import Finding, named
from reportgen.project.schema import Project
from reportgen.project.sections.fmea import Fmea
from reportgen.readers.tables.grid import quoted

_WORD = re.compile(r"\w+(?:[-./]\w+)*")


def mitigations(fmea: Fmea, project: Project) -> Iterator[Finding]:
    listed = fmea.safety_requirements.rows if fmea.safety_requirements else ()
    known = {requirement.id for requirement in project.requirements} | {r.id for r in listed}
    # Only an id with a letter and a digit is looked for in a sentence: "A" or "2" is in many.
    in_prose = {id for id in known if re.search(r"\d", id) and not id.isdecimal()}
    entries = fmea.worksheet.entries
    untraced, unknown = [], {}
    for entry in entries:
        row = entry.row
        if absent := [id for id in row.requirements or () if id not in known]:
            unknown[entry.index] = (entry.id, absent)
        measure = row.mitigation or row.action
        words = _WORD.findall(f"{row.mitigation or ''} {row.action or ''}")
        if measure and not row.requirements and in_prose.isdisjoint(words):
            untraced.append(entry)
    ids = tuple(entry.id for entry in untraced)
    if len(ids) > 3 and not any(entry.row.requirements for entry in entries):
        message = f"the mitigations of {named('mode', ids)} name no requirement."
        yield Finding("fmea", message, "mitigation-without-requirement", ids)
    else:
        for entry in untraced:
            message = f"the mitigation of mode {quoted(entry.id)} names no requirement."
            place = fmea.origin(entry.index)
            yield Finding(place, message, "mitigation-without-requirement", (entry.id,))
    yield from _unknown(fmea, unknown)


def _unknown(fmea: Fmea, unknown: dict[int, tuple[str, list[str]]]) -> Iterator[Finding]:
    if len(unknown) > 1 and fmea.safety_requirements is None:
        absent = named("requirement", (id for _, ids in unknown.values() for id in ids))
        message = f'the project lacks the {absent}, which "safety_requirements" could list.'
        modes = tuple(mode for mode, _ in unknown.values())
        yield Finding("fmea", message, "unknown-requirement", modes)
        return
    for index, (mode, ids) in unknown.items():
        message = f"mode {quoted(mode)} names {named('requirement', ids)}, which the project lacks."
        yield Finding(fmea.origin(index), message, "unknown-requirement", (mode,))
