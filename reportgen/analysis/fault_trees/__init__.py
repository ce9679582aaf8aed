"""The fault trees chapter."""

from dataclasses import dataclass, field

from reportgen.analysis.fault_trees.drawing import Drawing, DrawnGate, plan_drawing
from reportgen.analysis.fault_trees.events import BasicEvent, CommonCauseGroup, quantify
from reportgen.analysis.fault_trees.tops import TopEvent, solve_top
from reportgen.analysis.fault_trees.uncertainty import uncertain_tops, with_uncertainty
from reportgen.analysis.rates import ComponentRates
from reportgen.methods.fault_tree.logic import single_points
from reportgen.plain import NOT_STORED
from reportgen.project.schema import Project
from reportgen.project.sections.fault_trees.tree_file import SEVERITIES
from reportgen.readers.trees.model import HouseNode

_AVERAGED = "Each probability distribution is replaced by its mean."
_DRAWN = "A point probability takes each distribution at its mean."


@dataclass(frozen=True)
class TreeOutline:
    """What the cross-checks need of one top event. It takes no rates to find.

    `names` holds every gate and event under the top. `single_points` holds the order-1 cut sets,
    known even where the others are not. A beta-factor event stands as its group's name.
    `rated_units` holds the events that name a unit within a component and give it a rate.
    """

    top: str
    names: frozenset[str]
    single_points: tuple[str, ...]
    rated_units: tuple[str, ...] = ()


def outline_trees(project: Project) -> tuple[TreeOutline, ...]:
    if project.fault_trees is None:
        return ()
    model = project.fault_trees.model
    logic = model.logic()
    rated = [
        name
        for name, event in model.events.items()
        if event.unit and event.rate is not None and event.component in project.components
    ]
    outlines = []
    for top in model.tops():
        names = frozenset(logic.under(top))
        units = tuple(name for name in rated if name in names)
        outlines.append(TreeOutline(top, names, single_points(logic, top), units))
    return tuple(outlines)


@dataclass(frozen=True)
class HouseEvent:
    description: str | None
    state: bool


@dataclass(frozen=True)
class FaultTreeResults:
    """`pruned_tops` lie below the severity threshold, and have only their probability.

    `gates` holds those that the diagrams show, and `unused` the events that no gate uses.
    """

    tops: tuple[TopEvent, ...]
    severity_threshold: str | None
    probability_threshold: float | None
    pruned_tops: tuple[str, ...]
    events: dict[str, BasicEvent]
    house_events: dict[str, HouseEvent]
    common_causes: dict[str, CommonCauseGroup]
    gates: dict[str, DrawnGate]
    unused: tuple[str, ...]
    files: tuple[str, ...]
    notes: tuple[str, ...]
    drawing: Drawing = field(metadata=NOT_STORED)


def analyse_fault_trees(project: Project, rates: ComponentRates) -> FaultTreeResults | None:
    section = project.fault_trees
    if section is None:
        return None
    model, thresholds = section.model, section.thresholds
    logic, numbers, gates = model.logic(), quantify(model, project, rates), model.gates
    milder = SEVERITIES[SEVERITIES.index(thresholds.severity or "negligible") + 1 :]
    required = {need.top_event for need in project.requirements}
    pruned = tuple(t for t in model.tops() if gates[t].severity in milder and t not in required)
    wanted = sorted((t for t in model.tops() if t not in pruned), key=lambda t: t not in required)
    wanted = list(uncertain_tops(model, wanted, numbers, rates)) if project.uses("deviates") else []
    tops = tuple(
        solve_top(model, logic, top, numbers, top not in pruned, thresholds.probability or 0.0)
        for top in model.tops()
    )
    tops = with_uncertainty(model, tops, wanted, numbers, rates)
    followed = [top for top in tops if top.top not in pruned]
    drawing = plan_drawing(model, logic, followed, numbers.independent, thresholds.probability)
    used = set(logic.under(*model.tops()))
    used.update(m for name, group in numbers.groups.items() if name in used for m in group.members)
    copied = {event.like for name, event in numbers.events.items() if name in used}
    notes = tuple(model.notes)
    if any(getattr(node, "spread", None) for node in model.nodes.values()):
        notes += (_DRAWN if project.uses("deviates") else _AVERAGED,)
    return FaultTreeResults(
        tops=tops,
        severity_threshold=thresholds.severity,
        probability_threshold=thresholds.probability,
        pruned_tops=pruned,
        events={name: event for name, event in numbers.events.items() if name in used},
        house_events={
            name: HouseEvent(node.description, node.state)
            for name, node in model.nodes.items()
            if isinstance(node, HouseNode) and name in used
        },
        common_causes={name: group for name, group in numbers.groups.items() if name in used},
        gates=drawing.gates,
        unused=tuple(name for name in model.nodes if name not in used and name not in copied),
        files=section.file_names,
        notes=notes,
        drawing=drawing,
    )
