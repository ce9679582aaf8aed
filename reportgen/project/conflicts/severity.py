"""The classes that a requirement names, against those in the logs. None may count 0 in silence."""

from collections.abc import Iterator, Mapping, Sequence

from reportgen.errors import suggestion
from reportgen.project.core.section import ConflictError
from reportgen.project.schema import Project
from reportgen.project.sections.requirements import Requirement
from reportgen.project.severity import declared_classes, logs_covered
from reportgen.readers.failures.classes import Grading, is_among, looks_like, scale_of
from reportgen.readers.tables.grid import listed, quoted
from reportgen.readers.yaml_document import key_path

_DECLARE = '"failure_definition.classes"'


def of_requirement(need: Requirement, project: Project) -> Iterator[ConflictError]:
    classes, declared = need.severity or [], declared_classes(project)
    logs = {key_path(log.keys): each for log, each in logs_covered(project, need, True).items()}
    graded = {place: each.grading for place, each in logs.items() if each.grading}
    failed = [place for place, each in logs.items() if each.history.failures]
    faults = [fault for p, g in graded.items() if (fault := _misread(p, g, classes, declared))]
    if failed and not graded:
        faults = [
            f'{failed[0]} gives no severity. Name its column under "columns", '
            'or give "severities" beside data that are written in the project file.'
        ]
    faults = faults or [fault for c in classes if (fault := _unknown(c, graded, declared))]
    for fault in faults or _on_other_scales(graded, classes, declared):
        yield ConflictError(fault)


def of_all_classes(need: Requirement, project: Project) -> Iterator[ConflictError]:
    """A log that is cut down for a requirement on some classes cannot serve one on all."""
    graded = [each.severity for each in project.requirements if each.severity]
    for log, failures in logs_covered(project, need, True).items() if graded else ():
        if need.per or not (grading := failures.grading):
            continue
        dropped = [name for name in grading.filtered_out if scale_of(name)]
        if dropped and any(all(is_among(n, each) for n in grading.totals) for each in graded):
            yield ConflictError(
                f"counts failures of every class, but {key_path(log.keys)} leaves out "
                f'{listed(dropped)}. Let its "include" or "exclude" keep them, since "severity" '
                'chooses the classes, or give this requirement a "severity" too.'
            )


def _misread(
    place: str, grading: Grading, classes: Sequence[str], declared: Sequence[str]
) -> str | None:
    if grading.rivals:
        return (
            f"in {place}, the columns {listed([*grading.headings, *grading.rivals])} could each "
            f'be the severity. Say which, as in "columns: {{severity: {grading.headings[0]}}}".'
        )
    for name in classes:
        if is_among(name, grading.filtered_out):
            return (
                f"{place} leaves out its failures of class {quoted(name)}, so none would count. "
                'Let its "include", "exclude" or "columns" keep them.'
            )
    others = [each for each in grading.totals if not is_among(each, [*classes, *declared])]
    for name in (name for name in classes if is_among(name, [*grading.named, *declared])):
        if alike := [each for each in others if looks_like(each, name)]:
            return (
                f"{place} has the class {quoted(alike[0])}, which may be {quoted(name)}. If it is, "
                f"correct it or add it here. If it is not, declare it under {_DECLARE}."
            )
    return None


def _unknown(name: str, graded: Mapping[str, Grading], declared: Sequence[str]) -> str | None:
    named = [*dict.fromkeys(each for grading in graded.values() for each in grading.named)]
    if is_among(name, named):
        return None
    if is_among(name, declared):
        seen = [each for each in named if any(is_among(each, g.totals) for g in graded.values())]
        if strange := [each for each in seen if not is_among(each, declared)]:
            return (
                f"no row has the class {quoted(name)}, and the logs have {listed(strange)}, which "
                f"{_DECLARE} lacks. Declare every class, or name the logs' own here."
            )
        return None
    hint = suggestion(name, [*named, *declared]) if named or declared else ""
    if not graded:
        return (
            f"no log has the class {quoted(name)}, so declare it under {_DECLARE}. {hint}".strip()
        )
    read = [*dict.fromkeys(each for grading in graded.values() for each in grading.headings)]
    under = f" under {listed(read)}" if len(read) == 1 else ""
    return (
        f"no row has the class {quoted(name)}{under}. {hint}{' ' * bool(hint)}If it has not "
        f"occurred yet, declare it and the other classes under {_DECLARE}."
    )


def _on_other_scales(
    graded: Mapping[str, Grading], classes: Sequence[str], declared: Sequence[str]
) -> Iterator[str]:
    having = [g for g in graded.values() if any(is_among(name, g.named) for name in classes)]
    known = [*declared, *(name for grading in having for name in grading.named)]
    scales = {*map(scale_of, classes)} - {None}
    for place, grading in graded.items():
        own = [name for name in grading.named if is_among(name, grading.totals)]
        if grading in having or all(is_among(name, known) for name in own):
            continue
        strange = [name for name in own if not is_among(name, known)]
        if (alike := [s for s in strange if any(looks_like(s, name) for name in classes)]) or (
            strange == own and not scales & {*map(scale_of, own)}
        ):
            yield (
                f"{place} grades its failures as {listed(alike or own)}, so none would count as "
                f"{listed(classes)}. Add here those of its classes that count, or declare them "
                f"all under {_DECLARE} if none does."
            )
