"""One top event, solved."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

from reportgen.analysis.fault_trees.events import Numbers
from reportgen.methods.fault_tree.compiling import Module
from reportgen.methods.fault_tree.logic import Logic, single_points
from reportgen.methods.fault_tree.solution import CutSets, Importance, compiled, solve
from reportgen.methods.fault_tree.workspace import LimitError
from reportgen.project.sections.fault_trees.loading import refuse
from reportgen.readers.trees.model import GateNode, TreeModel

Lead = Literal["sole", "tied"]

# Products of the same probabilities in another order differ by less than this share.
_TIE = 1e-9


@dataclass(frozen=True)
class Uncertainty:
    """Of a top event's probability, from the sources that are `tested` or `ranged`.

    A tested rate enters by its upper confidence limits, and into `percentile_5` by its lower ones.
    `draws` is None where the limits of one tested rate give the figures with no sampling.
    """

    mean: float
    median: float
    percentile_5: float
    percentile_95: float
    draws: int | None
    tested: tuple[str, ...]
    ranged: tuple[str, ...]
    exact: tuple[str, ...]


@dataclass(frozen=True)
class TopEvent:
    """`probability` is None while any event in `unquantified` lacks a number.

    `cut_sets` is None if they were not asked for, or lie past the `cut_set_limit`. `importance`
    runs from the highest criticality down. In both, a group's name stands for its common cause.

    `least_order` is that of the shortest cut set: 0 if the top event needs no failure.
    `leading_cut_set` says whether the first that is listed is more probable than every other. It
    is None unless there are several, with probabilities.

    `uncertainty` is None if every source is exact, or if the work passes the `uncertainty_limit`.
    """

    top: str
    description: str | None
    severity: str | None
    probability: float | None
    coherent: bool
    gate_count: int
    event_count: int
    unquantified: tuple[str, ...]
    single_points: tuple[str, ...]
    cut_set_limit: str | None
    cut_sets: CutSets | None
    importance: dict[str, Importance] | None
    least_order: int | None
    leading_cut_set: Lead | None
    uncertainty: Uncertainty | None = None
    uncertainty_limit: str | None = None


def solve_top(
    model: TreeModel,
    logic: Logic,
    top: str,
    numbers: Numbers,
    cut_sets: bool = True,
    least_listed: float = 0.0,
) -> TopEvent:
    """Refuses a tree whose probability is out of reach."""
    node, names = model.nodes[top], logic.under(top)
    assert isinstance(node, GateNode)
    events = logic.basic_events(names)
    lacking = dict.fromkeys(
        member
        for name in events
        if name not in numbers.independent
        for member in (numbers.groups[name].members if name in numbers.groups else [name])
        if member not in numbers.independent
    )
    probabilities = None if lacking else numbers.independent
    with refused_if_too_large(model, top):
        solution = solve(
            logic,
            top,
            probabilities,
            cut_sets=cut_sets,
            least_listed=least_listed,
            modules=model.diagrams.get(top, ()),
        )
    return TopEvent(
        top=top,
        description=node.description,
        severity=node.severity,
        probability=solution.probability,
        coherent=logic.is_coherent(names),
        gate_count=sum(getattr(model.nodes[name], "is_named", False) for name in names),
        event_count=sum(name in numbers.events for name in events),
        unquantified=tuple(lacking),
        single_points=single_points(logic, top),
        cut_set_limit=solution.cut_set_limit,
        cut_sets=solution.cut_sets,
        importance=solution.importance,
        least_order=min(solution.cut_sets.by_order, default=None) if solution.cut_sets else None,
        leading_cut_set=_lead(solution.cut_sets),
    )


def diagrams_of(model: TreeModel, top: str) -> tuple[Module, ...]:
    if top not in model.diagrams:
        with refused_if_too_large(model, top):
            model.diagrams[top] = compiled(model.logic(), top)
    return model.diagrams[top]


@contextmanager
def refused_if_too_large(model: TreeModel, top: str, job: str = "solve") -> Iterator[None]:
    try:
        yield
    except LimitError as error:
        advice = "Split it into smaller trees, or make branches of it undeveloped events."
        message = f'the tree under "{top}" is too large to {job}: it passes {error}. {advice}'
        refuse([(model.nodes[top].place, message)], "fault_trees")
        raise


def _lead(cut_sets: CutSets | None) -> Lead | None:
    if cut_sets is None or cut_sets.count < 2:
        return None
    shares = [cut_set.share or 0.0 for cut_set in cut_sets.listed[:2]]
    if not any(shares):
        return None
    return "tied" if len(shares) > 1 and shares[1] > shares[0] * (1 - _TIE) else "sole"
