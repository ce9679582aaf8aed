"""Each part's rates by their source, for the fault trees and the FMEA."""

import math

from reportgen.analysis.allocation import AllocationResults
from reportgen.analysis.compliance.accounts import Part, Question
from reportgen.analysis.compliance.evidence import Evidence
from reportgen.analysis.compliance.rules import EvidenceRules
from reportgen.analysis.rates import ComponentRate, ComponentRates
from reportgen.project.core.quantities import RateSource
from reportgen.project.schema import Log, Project


def component_rates(
    project: Project, allocation: AllocationResults | None, rules: EvidenceRules
) -> ComponentRates:
    rates: dict[str, dict[RateSource, ComponentRate]] = {name: {} for name in project.items}
    for name, own in rates.items():
        if allocation and name in allocation.components:
            own["allocated"] = ComponentRate(allocation.components[name].rate, allocation.time_kind)
        if given := next((e for e in rules.on([name]) if e.kind == "predicted"), None):
            own["predicted"] = ComponentRate(given.rate.estimate, given.time.kind)
        if estimated := present_estimate(project, name, rules):
            own["estimated"] = _tested(name, estimated)
        if latest := rules.latest_demonstration(Question({name: 1.0}, math.inf, 0.9)):
            own["demonstrated"] = _tested(name, latest)
    return rates


def present_estimate(project: Project, name: str, rules: EvidenceRules) -> Evidence | None:
    """From a component's own failure data, of its present phase, or from hardware's own hours."""
    log = Log(name, project.components[name].present_phase) if name in project.components else None
    return next((e for e in rules.on([name]) if e.kind == "estimated" and e.log == log), None)


def _tested(name: str, evidence: Evidence) -> ComponentRate:
    kind = evidence.time.reported_kind
    limits = Part(name, evidence, kind, 1.0, never_zero=True).portion
    return ComponentRate(limits.estimate, kind, limits, evidence.source)
