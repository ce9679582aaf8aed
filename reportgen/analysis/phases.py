"""A component's phases, and the compression that operation shows its test to have had."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from reportgen.analysis.growth import LogResults, log_results
from reportgen.methods.growth.compression import early_part, implied_compression
from reportgen.methods.growth.results import GrowthAnalysis
from reportgen.methods.interval import Interval
from reportgen.project.schema import Log, Project


@dataclass(frozen=True)
class MeasuredCompression:
    """Of the phase `test`, from the `failures` in the first `hours` of the operation after it.

    `assumed` is hopeful if all of it is above the interval, and cautious if all is below.
    """

    test: str
    failures: int
    hours: float
    implied: Interval
    assumed: float | None
    conclusion: Literal["hopeful", "cautious", "consistent"] | None


@dataclass(frozen=True)
class PhaseResults(LogResults):
    too_short: bool
    measured_compression: MeasuredCompression | None


def analyse_phases(
    project: Project, name: str, logs: Mapping[Log, GrowthAnalysis]
) -> dict[str, PhaseResults]:
    component, found, before = project.components[name], {}, None
    telling = component.telling_phases
    for phase in component.phases:
        log = Log(name, phase)
        found[phase] = PhaseResults(
            **vars(log_results(project, log, logs[log])),
            too_short=phase not in telling,
            measured_compression=_measured(project, before, log, logs) if before else None,
        )
        before = log if phase in telling else before
    return found


def _measured(
    project: Project, before: Log, log: Log, logs: Mapping[Log, GrowthAnalysis]
) -> MeasuredCompression | None:
    test, operation = project.logs()[before].time_base, project.logs()[log]
    tested = test.compression or test.kind != "operating"
    if not (tested and operation.is_operation and (logs[before].failures or logs[log].failures)):
        return None
    early = early_part(operation.history.in_hours(), logs[log].trend.conclusion == "growth")
    implied = implied_compression(logs[before], early).scaled(1 / test.hours_per_unit)
    assumed = float(test.compression) if test.compression else None
    conclusion: Literal["hopeful", "cautious", "consistent"] | None = None
    if assumed:
        least, most = test.range_of("operating")
        conclusion = "cautious" if most < implied.lower else "consistent"
        conclusion = "hopeful" if least > implied.upper else conclusion
    assert before.phase is not None
    return MeasuredCompression(
        before.phase,
        early.failures,
        early.end_time,
        implied,
        assumed,
        conclusion,
    )
