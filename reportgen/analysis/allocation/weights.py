"""The weight that each allocation method gives to each component."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.analysis.metrics import MetricsResults
from reportgen.analysis.prediction import PredictionResults
from reportgen.analysis.size import SizeResult
from reportgen.project.schema import Project
from reportgen.project.sections.allocation import ComplexityMeasure, Method
from reportgen.terms import TimeKind


@dataclass(frozen=True)
class Weights:
    """`basis` says what the weights are. `fault` says why there are none."""

    basis: str
    values: dict[str, float]
    fault: str | None = None


def weights_by_method(
    project: Project,
    sizes: Mapping[str, SizeResult],
    metrics: MetricsResults | None,
    prediction: PredictionResults | None,
    time_kind: TimeKind,
) -> dict[Method, Weights]:
    """One entry for each method that can give rates of its own."""
    assert project.allocation is not None
    inputs, active = project.allocation_inputs().items(), project.active_shares()
    products = {
        name: math.prod(each.ratings.model_dump().values()) if each.ratings else None
        for name, each in inputs
    }
    return {
        "equal": Weights("1", {name: 1.0 for name, _ in inputs}),
        "criticality": _all("criticality factor", {name: c.criticality for name, c in inputs}),
        "complexity": _complexity(project, project.allocation.complexity_measure, sizes, metrics),
        "achievable-rates": _achievable(project, prediction, time_kind),
        "agree": _all("number of modules", {name: c.modules for name, c in inputs}),
        "feasibility": _all("product of four ratings", products),
        "shares": _all(
            "stated share over active share",
            {name: c.share and c.share / active[name] for name, c in inputs},
        ),
    }


def _all(basis: str, values: Mapping[str, float | None]) -> Weights:
    if lacking := [name for name, value in values.items() if not value]:
        return Weights(basis, {}, f"there is no {basis} for {', '.join(lacking)}")
    return Weights(basis, {name: float(value or 0) for name, value in values.items()})


def _complexity(
    project: Project,
    measure: ComplexityMeasure | None,
    sizes: Mapping[str, SizeResult],
    metrics: MetricsResults | None,
) -> Weights:
    def size_in(unit: str) -> Weights:
        def amount(size: SizeResult) -> float | None:
            converted: float | None = getattr(size, unit.lower().replace(" ", "_"))
            return size.value if size.unit == unit else converted

        found = {name: amount(sizes[name]) if name in sizes else None for name in inputs}
        return _all(f"size in {unit}", found)

    inputs, measured = project.allocation_inputs(), metrics.components if metrics else {}
    # A sample's total says how much was measured, and nothing of the component.
    whole = {
        name: each.total_complexity for name, each in measured.items() if each.coverage != "sample"
    }
    mccabe = _all(
        "McCabe complexity of the whole code",
        {name: whole.get(name, 0) for name in inputs},
    )
    stated_units = list(dict.fromkeys(size.unit for n, size in sizes.items() if n in inputs))
    units = [*(stated_units if len(stated_units) == 1 else ()), "SLOC", "function points"]
    by_size = [size_in(unit) for unit in (*units, "instructions")]
    stated = _all("stated complexity", {name: each.complexity for name, each in inputs.items()})
    candidates = {
        None: [*([] if stated.fault else [stated]), *([] if mccabe.fault else [mccabe]), *by_size],
        "mccabe": [mccabe],
        "size": by_size,
        "function-points": [size_in("function points")],
        "feature-points": [size_in("feature points")],
    }[measure]
    return next((each for each in candidates if not each.fault), candidates[0])


def _achievable(project: Project, prediction: PredictionResults | None, kind: TimeKind) -> Weights:
    predicted = prediction.components if prediction else {}
    inputs = project.allocation_inputs()
    stated = {name: c.achievable_rate for name, c in inputs.items() if c.achievable_rate}
    taken = {name: predicted[name] for name in inputs if name in predicted and name not in stated}
    kinds = sorted({each.time_kind for each in taken.values()} | ({kind} if stated else set()))
    basis = "stated or predicted rate"
    if len(kinds) > 1:
        return Weights(basis, {}, f"the rates are in {' and '.join(kinds)} time, which do not mix")
    rates = {name: taken[name].rate if name in taken else stated.get(name) for name in inputs}
    if bool(stated) != bool(taken) and all(rates.values()):
        basis = "stated achievable rate" if stated else "predicted rate"
    return _all(basis, rates)
