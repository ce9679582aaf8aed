"""Checks between the FMEA, the fault trees, the requirements and the components."""

from collections.abc import Sequence
from typing import get_args

from reportgen.analysis.cross_checks.finding import Check, Finding
from reportgen.analysis.cross_checks.rates import rated_events, rated_items
from reportgen.analysis.cross_checks.requirements import mitigations
from reportgen.analysis.cross_checks.trees import modes_in_no_tree, single_points, unknown_events
from reportgen.analysis.fault_trees import TreeOutline
from reportgen.project.schema import Project

__all__ = ["Finding", "cross_check"]


def cross_check(project: Project, trees: Sequence[TreeOutline]) -> tuple[Finding, ...]:
    fmea = project.fmea
    findings = [*single_points(fmea, trees), *rated_events(trees)]
    if fmea:
        findings += modes_in_no_tree(fmea, trees)
        findings += unknown_events(fmea, trees)
        findings += mitigations(fmea, project)
        findings += rated_items(fmea, project)
    return tuple(sorted(findings, key=lambda finding: get_args(Check).index(finding.check)))
