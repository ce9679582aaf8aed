"""A demonstration, against the requirement that it is to show."""

import datetime
import math
from collections.abc import Iterator

from reportgen.errors import suggestion
from reportgen.project.core.section import ConflictError
from reportgen.project.core.tables import Table
from reportgen.project.objectives import (
    allowed_rate,
    requirement_named,
    span,
)
from reportgen.project.schema import Project
from reportgen.project.sections.demonstration import GREATEST_RATIO, LEAST_RATIO, Demonstration
from reportgen.project.sections.demonstration.observations import Observation
from reportgen.project.sections.requirements import Requirement
from reportgen.readers.failures.classes import is_among

# Failures between the lines of a sequential chart. Wider charts take thousands to decide.
WIDEST_CHART = 60


def of_demonstration(test: Demonstration, project: Project) -> Iterator[ConflictError]:
    need = requirement_named(project, test.requirement)
    if not need.is_rate:
        yield ConflictError(
            f'"{need.id}" is on {"a top event" if need.top_event else "availability"}, and a '
            "demonstration shows how often failures come. Demonstrate a requirement on the parts, "
            "and its result counts here too.",
            "requirement",
        )
    elif test.method == "runs" and need.reliability is None:
        message = f'runs show a reliability, and "{need.id}" states none. Use fixed-length.'
        yield ConflictError(message, "method")
    elif test.method != "runs" and need.per is not None:
        yield ConflictError(f'"{need.id}" is per {need.per}, which only runs show.', "method")
    elif test.method != "runs" and (need.reliability is None or span(project, need)):
        yield from _plan_conflicts(test, need, allowed_rate(project, need))
    if test.observed is not None:
        rows = test.observed
        for found in (*_row_conflicts(test, rows), *_class_conflicts(need, rows, project)):
            yield found.under("observed")


def _plan_conflicts(
    test: Demonstration, need: Requirement, objective: float
) -> Iterator[ConflictError]:
    kind, ratio = test.time_kind(need), test.ratio(objective)
    reached = "operating" if test.compression else kind
    if need.time not in (None, reached):
        message = f'makes this a test of {reached} time, but "{need.id}" is in {need.time}.'
        yield ConflictError(message, "compression" if test.compression else "time")
    if not LEAST_RATIO * (1 - 1e-9) <= ratio <= GREATEST_RATIO:
        yield ConflictError(
            f"must be from {LEAST_RATIO} to {GREATEST_RATIO:,} times the MTTF that "
            f'"{need.id}" requires ({1 / objective:,.6g} h).',
            "design_mttf",
        )
    elif test.method == "sequential":
        odds = math.prod((1 - risk) / risk for risk in test.risks(need))
        if math.log(odds) / math.log(ratio) > WIDEST_CHART:
            yield ConflictError(
                "this sequential test would take hundreds of failures to decide. Raise the "
                "discrimination ratio or the risks, or use fixed-length."
            )


def _class_conflicts(
    need: Requirement, table: Table[Observation], project: Project
) -> Iterator[ConflictError]:
    """A misspelt class would not count, so each must be one that the project has named."""
    declared = [*(project.failure_definition.classes if project.failure_definition else ())]
    for index, row in enumerate(table.rows):
        for name in row.severities or ():
            if not is_among(name, declared):
                hint = suggestion(name, declared) if declared else "List them there."
                message = f'"{name}" is not among failure_definition.classes. {hint}'
                yield table.conflict(index, message, "severities")
            elif need.severity and not is_among(name, need.severity):
                message = f'"{need.id}" does not count "{name}" failures. Leave them out here.'
                yield table.conflict(index, message, "severities")


def _row_conflicts(test: Demonstration, table: Table[Observation]) -> Iterator[ConflictError]:
    wanted, other = ("runs", "duration") if test.method == "runs" else ("duration", "runs")
    latest = datetime.date.min
    for index, row in enumerate(table.rows):
        if getattr(row, wanted) is None:
            yield table.conflict(index, f'"method: {test.method}" needs {wanted}.', other)
        elif test.method == "sequential" and row.count and row.failures_at is None:
            message = 'a sequential test needs their times, such as "failures_at: [120 h]".'
            yield table.conflict(index, message, "failures")
        if row.date and row.date < latest:
            yield table.conflict(index, f"is earlier than a row before ({latest}).", "date")
        latest = max(latest, row.date or latest)
