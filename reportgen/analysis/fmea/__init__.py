"""The FMEA chapter: risk, criticality and completeness of the failure modes."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from reportgen.analysis.fault_trees import TreeOutline
from reportgen.analysis.fmea.criticality import (
    ItemCriticality,
    criticality_of,
    item_criticalities,
    uneven_ratios,
)
from reportgen.analysis.fmea.functions import FunctionCoverage, cover_functions
from reportgen.analysis.fmea.modes import FailureMode, assess, single_point_bases, worst_first
from reportgen.analysis.rates import ComponentRates
from reportgen.methods.fmea import ELIMINATED, RiskScheme
from reportgen.project.schema import Project
from reportgen.project.sections.fmea.consistency import Components
from reportgen.readers.tables.reading import Reading


@dataclass(frozen=True)
class Tally:
    """Modes before mitigation, at present, and once every mitigation is closed."""

    before: int
    present: int
    after: int


@dataclass(frozen=True)
class FmeaResults:
    """`modes` are in the sheet's order, and `ranking` has their ids from worst to best.

    `matrix` counts modes by likelihood and then severity. `understated` holds the modes whose
    stated likelihood is lower than their rate gives, and `unattended` those whose risk calls for
    an action that they lack. `uneven_ratios` holds each sum of mode ratios that is not 1.
    """

    reading: Reading
    scheme: RiskScheme
    life: float | None
    modes: tuple[FailureMode, ...]
    ranking: tuple[str, ...]
    matrix: dict[str, dict[str, Tally]]
    risks: dict[str, Tally]
    severities: dict[str, int]
    unattended: tuple[str, ...]
    understated: tuple[str, ...]
    items: tuple[ItemCriticality, ...]
    uneven_ratios: dict[str, float]
    functions: tuple[FunctionCoverage, ...]

    @property
    def ranked(self) -> list[FailureMode]:
        by_id = {mode.id: mode for mode in self.modes}
        return [by_id[id] for id in self.ranking]


def analyse_fmea(
    project: Project, rates: ComponentRates, trees: Sequence[TreeOutline]
) -> FmeaResults | None:
    fmea = project.fmea
    if fmea is None:
        return None
    scheme, entries = fmea.scheme, fmea.worksheet.entries
    owners = map(Components(project.components).of, entries)
    rated = [
        (entry, owner, criticality_of(entry, owner, project, rates))
        for entry, owner in zip(entries, owners, strict=True)
    ]
    bases = single_point_bases(entries, trees, scheme)
    modes = tuple(assess(*found, basis, scheme) for found, basis in zip(rated, bases, strict=True))
    stages = [Counter(stage) for stage in zip(*map(_cells, modes), strict=True)]
    risks = [Counter(scheme.risk(*cell) for cell in stage.elements()) for stage in stages]
    severities = Counter(mode.severity for mode in modes)
    return FmeaResults(
        reading=fmea.worksheet.reading,
        scheme=scheme,
        life=float(fmea.life) if fmea.life else None,
        modes=modes,
        ranking=worst_first(modes, scheme),
        matrix={
            level: {s: Tally(*(stage[s, level] for stage in stages)) for s in scheme.severities}
            for level in scheme.likelihoods
        },
        risks={
            risk: Tally(*(stage[risk] for stage in risks))
            for risk in ((*scheme.risks, ELIMINATED) if scheme.risks else ())
        },
        severities={severity: severities[severity] for severity in scheme.severities},
        unattended=tuple(
            mode.id
            for mode in modes
            if mode.risk in scheme.needs_action
            and not (mode.mitigation or mode.action or mode.status == "accepted")
        ),
        understated=tuple(_understated(modes, list(scheme.likelihoods))),
        items=item_criticalities(rated, scheme),
        uneven_ratios=uneven_ratios(rated),
        functions=cover_functions(modes, fmea.not_applicable or {}),
    )


def _cells(mode: FailureMode) -> list[tuple[str | None, str | None]]:
    """Where in the matrix a mode is before mitigation, at present, and after."""
    before = (mode.severity, mode.likelihood)
    after = (mode.residual_severity or mode.severity, mode.residual_likelihood or mode.likelihood)
    return [before, after if mode.status == "closed" else before, after]


def _understated(modes: Sequence[FailureMode], levels: list[str]) -> Iterable[str]:
    for mode in modes:
        implied = mode.criticality.likelihood if mode.criticality else None
        possible = mode.criticality and mode.criticality.number
        if possible and implied and levels.index(implied) < levels.index(str(mode.likelihood)):
            yield mode.id
