"""Each failure mode with its risk, before and after mitigation."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from reportgen.analysis.fault_trees import TreeOutline
from reportgen.analysis.fmea.criticality import Criticality
from reportgen.methods.fmea import ELIMINATED, Ratings, RiskScheme
from reportgen.project.sections.fmea.row import Entry
from reportgen.readers.fmea.standards import software_criticality
from reportgen.readers.fmea.words import (
    Contribution,
    ControlCategory,
    Status,
    is_blank,
    is_own_status,
)

SinglePointBasis = Literal["stated", "fault-tree", "uncompensated"]


@dataclass(frozen=True)
class FailureMode:
    """One row of the worksheets. None stands for what was not assessed.

    `likelihood` is the row's own, or else the one that its rate gives. `present_risk` takes
    credit for a mitigation only once it is closed. `single_point` is the row's own answer, and
    `single_point_basis` says why the mode is listed as one. `status_as_written` is the team's
    word, where it is not one of the usual.
    """

    id: str
    item: str
    component: str | None
    function: str | None
    mode: str
    cause: str | None
    contributions: tuple[Contribution, ...]
    phase: str | None
    local_effect: str | None
    next_effect: str | None
    end_effect: str | None
    detection_method: str | None
    compensating_provisions: str | None
    severity: str | None
    critical: bool
    likelihood: str | None
    likelihood_from_rate: bool
    risk: str | None
    single_point: bool | None
    single_point_basis: SinglePointBasis | None
    control_category: ControlCategory | None
    software_criticality: int | None
    criticality: Criticality | None
    ratings: Ratings | None
    mitigation: str | None
    requirements: tuple[str, ...]
    action: str | None
    owner: str | None
    due: str | None
    status: Status | None
    open: bool
    residual_severity: str | None
    residual_likelihood: str | None
    residual_risk: str | None
    residual_ratings: Ratings | None
    present_risk: str | None
    events: tuple[str, ...]
    remarks: str | None
    status_as_written: str | None


def assess(
    entry: Entry,
    component: str | None,
    criticality: Criticality | None,
    basis: SinglePointBasis | None,
    scheme: RiskScheme,
) -> FailureMode:
    row, severity = entry.row, entry.severity
    likelihood = entry.likelihood or (criticality.likelihood if criticality else None)
    risk = scheme.risk(severity, likelihood)
    after: tuple[str | None, str | None] = (None, None)
    if entry.residual_severity or entry.residual_likelihood:
        after = (entry.residual_severity or severity, entry.residual_likelihood or likelihood)
    residual = scheme.risk(*after)
    wants_action = bool(row.mitigation or row.action or risk in scheme.needs_action)
    category = row.control_category
    index = software_criticality(category, severity) if category and severity else None
    return FailureMode(
        id=entry.id,
        item=entry.item,
        component=component or row.component,
        function=row.function,
        mode=row.mode,
        cause=row.cause,
        contributions=tuple(dict.fromkeys(row.contributions or ())),
        phase=row.phase,
        local_effect=row.local_effect,
        next_effect=row.next_effect,
        end_effect=row.end_effect,
        detection_method=row.detection_method,
        compensating_provisions=row.compensating_provisions,
        severity=severity,
        critical=severity in scheme.critical,
        likelihood=likelihood,
        likelihood_from_rate=likelihood != entry.likelihood,
        risk=risk,
        single_point=row.single_point,
        single_point_basis=basis,
        control_category=category,
        software_criticality=index,
        criticality=criticality,
        ratings=entry.ratings,
        mitigation=row.mitigation,
        requirements=tuple(row.requirements or ()),
        action=row.action,
        owner=row.owner,
        due=row.due,
        status=entry.status,
        open=entry.status not in ("closed", "accepted") if entry.status else wants_action,
        residual_severity=after[0],
        residual_likelihood=after[1],
        residual_risk=residual,
        residual_ratings=entry.residual_ratings,
        present_risk=residual if residual and entry.status == "closed" else risk,
        events=tuple(row.events or ()),
        remarks=row.remarks,
        status_as_written=row.status if is_own_status(row.status) else None,
    )


def single_point_bases(
    entries: Sequence[Entry], trees: Sequence[TreeOutline], scheme: RiskScheme
) -> list[SinglePointBasis | None]:
    """A mode is listed if its row or a tree says so, or if it is critical and nothing says not."""
    alone = {event for tree in trees for event in tree.single_points}
    # A sheet without the column says nothing about what compensates.
    provisions_given = any(entry.row.compensating_provisions for entry in entries)

    def basis(entry: Entry) -> SinglePointBasis | None:
        if entry.row.single_point:
            return "stated"
        if entry.tree_names & alone:
            return "fault-tree"
        unanswered = entry.row.single_point is None and entry.likelihood != ELIMINATED
        bare = provisions_given and is_blank(entry.row.compensating_provisions)
        critical = entry.severity in scheme.critical
        return "uncompensated" if critical and unanswered and bare else None

    return [basis(entry) for entry in entries]


def worst_first(modes: Sequence[FailureMode], scheme: RiskScheme) -> tuple[str, ...]:
    """By present risk, severity, likelihood and RPN. What is not assessed sorts mid-way.

    A team's own ratings are ranked as the team ranks them, by the RPN first.
    """
    worse = max((scheme.risks.index(risk) + 1 for risk in scheme.needs_action), default=0)
    risks = [*scheme.risks[:worse], None, *scheme.risks[worse:], ELIMINATED]
    severities, likelihoods = [*scheme.severities, None], [*scheme.likelihoods, None]

    def rank(mode: FailureMode) -> tuple[int, ...]:
        rpn = (mode.ratings.rpn if mode.ratings else None) or 0
        return (
            risks.index(mode.present_risk),
            -rpn if scheme.rating_scales else 0,
            severities.index(mode.severity),
            likelihoods.index(mode.likelihood),
            -rpn,
        )

    return tuple(mode.id for mode in sorted(modes, key=rank))
