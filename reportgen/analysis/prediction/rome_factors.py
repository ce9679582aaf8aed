"""The nine factors of RL-TR-92-52 for one component, from its keys and its measured source."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from reportgen.analysis.metrics import MeasuredComponent
from reportgen.methods import prediction as classes
from reportgen.project.prediction_needs import rome_setting
from reportgen.project.schema import Project
from reportgen.project.sections.coefficients import Coefficient, Coefficients

Origin = Literal["stated", "measured", "language", "unknown"]
# How much of the component falls in each row of a factor's table, and how that is known.
Mix = tuple[Mapping[str, float], Origin]
_UNKNOWN: Mix = ({}, "unknown")


@dataclass(frozen=True)
class RomeFactor:
    """The mean of the table's rows, weighted by `mix`; 1 where nothing is known yet."""

    value: float
    origin: Origin
    mix: dict[str, float]
    coefficients: tuple[Coefficient, ...]


def rome_factors(
    project: Project, name: str, measured: MeasuredComponent | None
) -> dict[str, RomeFactor]:
    def stated(key: str) -> Mix | None:
        value = rome_setting(project, name, key)
        return None if value is None else (_stated_mix(key, value), "stated")

    language = project.components[name].language
    units = measured.units if measured else ()
    complexities = Counter(classes.complexity_class(unit.complexity) for unit in units)
    lengths = Counter(classes.modularity_class(unit.sloc) for unit in units)
    mixes: dict[str, tuple[str, Mix | None]] = {
        "A": ("application", stated("application")),
        "D": ("development", stated("development")),
        "SA": ("anomaly_management", stated("anomaly_management")),
        "ST": ("traceability", stated("traceability")),
        "SQ": ("quality_review", stated("quality_review")),
        "SL": ("language", stated("assembly_share") or _language(language, measured)),
        "SX": ("complexity", stated("units_by_complexity") or _measured(complexities)),
        "SM": ("modularity", stated("units_by_size") or _measured(lengths)),
        "SR": ("standards_review", stated("standards_review")),
    }
    return {
        symbol: _factor(f"{table}_factor", mix or _UNKNOWN, project.coefficients())
        for symbol, (table, mix) in mixes.items()
    }


def _stated_mix(key: str, value: object) -> Mapping[str, float]:
    if isinstance(value, bool):
        return {"achieved" if value else "not-achieved": 1}
    if isinstance(value, str):
        return {value: 1}
    if not isinstance(value, float):
        return dict(vars(value))
    if key == "assembly_share":
        return _assembly(value)
    classify = classes.anomaly_class if key == "anomaly_management" else classes.standards_class
    return {classify(value): 1}


def _assembly(share: float) -> dict[str, float]:
    return {"high-order": 1 - share, "assembly": share}


def _language(language: str | None, measured: MeasuredComponent | None) -> Mix | None:
    if measured and measured.sloc:
        return _assembly(measured.assembly_sloc / measured.sloc), "measured"
    if language is None:
        return None
    return _assembly(float("assembl" in language.casefold())), "language"


def _measured(counts: Counter[str]) -> Mix | None:
    return (counts, "measured") if counts else None


def _factor(table: str, known: Mix, coefficient: Coefficients) -> RomeFactor:
    weights, origin = known
    total = sum(weights.values())
    mix = {row: weight / total for row, weight in sorted(weights.items()) if weight}
    value = sum(coefficient(table, row) * share for row, share in mix.items()) if mix else 1.0
    return RomeFactor(value, origin, mix, coefficient.used)
