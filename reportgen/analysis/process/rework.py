"""The cost of rework: by the rule of escalation, and as it was recorded."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from reportgen.methods.process import ESCALATION, relative_cost
from reportgen.project.sections.process import Rework

# Further apart than this, the rule and the record tell different stories.
_AGREEMENT = 2.0

Caution = Literal["contradicted", "exceeds-project", "rule-of-thumb"]


@dataclass(frozen=True)
class Located:
    """A row of defects with its phases as numbers."""

    introduced: int | None
    found: int
    count: int
    effort: float | None


@dataclass(frozen=True)
class Delay:
    """The defects that went unseen for so many phases. Efforts are hours of work."""

    phases: int
    defects: int
    cost_each: float
    cost: float
    cost_share: float
    effort_each: float | None
    recorded_effort_each: float | None


@dataclass(frozen=True)
class RuleCost:
    """A cost is in corrections made in the phase of origin; an effort is in hours of work."""

    escalation: float
    defects: int
    delays: tuple[Delay, ...]
    cost: float
    mean_cost: float
    late_defect_share: float
    late_cost_share: float
    effort: float | None
    share_of_project: float | None
    own_escalation: bool
    exceeds_project: bool


@dataclass(frozen=True)
class RecordedCost:
    """`rule_ratio` is the rule's effort over the recorded, for the defects that have both."""

    defects: int
    effort: float
    share_of_project: float | None
    rule_ratio: float | None
    rule_agrees: bool | None


@dataclass(frozen=True)
class ReworkResults:
    """`caution` is the strongest reason to doubt the rule. The record is what contradicts it."""

    by_rule: RuleCost | None
    recorded: RecordedCost | None
    caution: Caution | None


def analyse_rework(defects: Sequence[Located], stated: Rework) -> ReworkResults | None:
    by_delay: dict[int, list[Located]] = {}
    for defect in defects:
        if defect.introduced is not None and defect.count:
            by_delay.setdefault(defect.found - defect.introduced, []).append(defect)
    by_rule = _by_rule(dict(sorted(by_delay.items())), stated) if by_delay else None
    recorded = _recorded(defects, stated)
    if not (by_rule or recorded):
        return None
    return ReworkResults(by_rule, recorded, _caution(by_rule, recorded))


def _caution(rule: RuleCost | None, recorded: RecordedCost | None) -> Caution | None:
    agrees = recorded.rule_agrees if recorded else None
    if agrees is False:
        return "contradicted"
    if rule and rule.exceeds_project:
        return "exceeds-project"
    # The factor plays no part unless some defect outlived its phase.
    return "rule-of-thumb" if rule and rule.late_defect_share and not agrees else None


def _count(defects: Sequence[Located]) -> int:
    return sum(defect.count for defect in defects)


def _timed(defects: Sequence[Located]) -> tuple[list[Located], float]:
    timed = [defect for defect in defects if defect.effort is not None and defect.count]
    return timed, sum(defect.effort or 0.0 for defect in timed)


def _by_rule(by_delay: dict[int, list[Located]], stated: Rework) -> RuleCost:
    each = {phases: relative_cost(phases, stated.escalation) for phases in by_delay}
    costs = {phases: _count(rows) * each[phases] for phases, rows in by_delay.items()}
    cost, unit = sum(costs.values()), stated.correction_effort
    delays = []
    for phases, rows in by_delay.items():
        timed, hours = _timed(rows)
        delays.append(
            Delay(
                phases=phases,
                defects=_count(rows),
                cost_each=each[phases],
                cost=costs[phases],
                cost_share=costs[phases] / cost,
                effort_each=each[phases] * unit if unit else None,
                recorded_effort_each=hours / _count(timed) if timed else None,
            )
        )
    defects = sum(delay.defects for delay in delays)
    late = [delay for delay in delays if delay.phases]
    effort = cost * unit if unit else None
    share = effort / stated.project_effort if effort and stated.project_effort else None
    return RuleCost(
        escalation=stated.escalation,
        defects=defects,
        delays=tuple(delays),
        cost=cost,
        mean_cost=cost / defects,
        late_defect_share=sum(delay.defects for delay in late) / defects,
        late_cost_share=sum(delay.cost for delay in late) / cost,
        effort=effort,
        share_of_project=share,
        own_escalation=stated.escalation != ESCALATION,
        exceeds_project=share is not None and share > 1,
    )


def _recorded(defects: Sequence[Located], stated: Rework) -> RecordedCost | None:
    timed, hours = _timed(defects)
    if not timed:
        return None
    ruled = spent = 0.0
    for defect in timed:
        if defect.introduced is not None and stated.correction_effort:
            each = relative_cost(defect.found - defect.introduced, stated.escalation)
            ruled += defect.count * each * stated.correction_effort
            spent += defect.effort or 0.0
    ratio = ruled / spent if spent else None
    return RecordedCost(
        defects=_count(timed),
        effort=hours,
        share_of_project=hours / stated.project_effort if stated.project_effort else None,
        rule_ratio=ratio,
        rule_agrees=None if ratio is None else 1 / _AGREEMENT <= ratio <= _AGREEMENT,
    )
