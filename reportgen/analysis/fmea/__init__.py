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
from reportgen.readers.fmea.levels import MOST_LEVELS
from reportgen.readers.tables.reading import Reading

# Each rating, and the factor whose scale it is on.
_RATINGS = {"severity": "severity", "occurrence": "likelihood", "detection": "detection"}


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

    `at_action_risk` counts the modes at a risk that calls for action, and `now_at_action_risk`
    has those that are there at present, worst first. `rpn_ranking` has the modes with an RPN,
    from the highest down, and `highest_rpn_modes` those that share the highest.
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
    at_action_risk: Tally
    now_at_action_risk: tuple[str, ...]
    rpn_ranking: tuple[str, ...]
    highest_rpn_modes: tuple[str, ...]
    ratios_below_one: tuple[str, ...]
    ratios_above_one: tuple[str, ...]

    @property
    def ranked(self) -> list[FailureMode]:
        return _in_order(self.modes, self.ranking)

    @property
    def ranked_by_rpn(self) -> list[FailureMode]:
        return _in_order(self.modes, self.rpn_ranking)

    @property
    def rating_names(self) -> list[str]:
        """The fields of Ratings that are in use."""
        own = self.scheme.rating_scales
        return [name for name in _RATINGS if not own or _values(self.modes, name)]

    @property
    def rating_ranges(self) -> dict[str, tuple[int, int]]:
        """The worst and the best of each rating. Empty where none goes above 5 and none is stated,
        since they may then be out of 5."""
        own = self.scheme.rating_scales
        if not own and max(n for name in _RATINGS for n in [0, *_values(self.modes, name)]) <= 5:
            return {}
        return {name: own.get(_RATINGS[name], (10, 1)) for name in self.rating_names}

    @property
    def most_severe(self) -> list[FailureMode]:
        """The modes that share the highest severity rating."""
        highest = max(_values(self.modes, "severity"), default=-1)
        return [mode for mode in self.ranked if mode.ratings and mode.ratings.severity == highest]

    @property
    def matrix_fits(self) -> bool:
        return max(len(self.scheme.severities), len(self.scheme.likelihoods)) <= MOST_LEVELS

    @property
    def indexed_functions(self) -> list[FunctionCoverage]:
        """Those with a software criticality index, the most demanding first."""
        indexed = (function for function in self.functions if function.software_criticality)
        return sorted(indexed, key=lambda function: function.software_criticality or 0)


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
    ranking, ratios = worst_first(modes, scheme), uneven_ratios(rated)
    urgent, priorities = set(scheme.needs_action), _priorities(modes)
    highest_rpn = max((rpn for rpn, _ in priorities.values()), default=None)
    return FmeaResults(
        reading=fmea.reading if fmea.file else fmea.worksheet.reading,
        scheme=scheme,
        life=float(fmea.life) if fmea.life else None,
        modes=modes,
        ranking=ranking,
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
        uneven_ratios=ratios,
        functions=cover_functions(modes, fmea.not_applicable or {}),
        at_action_risk=Tally(*(sum(stage[r] for r in urgent) for stage in risks)),
        now_at_action_risk=tuple(
            mode.id for mode in _in_order(modes, ranking) if mode.present_risk in urgent
        ),
        rpn_ranking=tuple(sorted(priorities, key=priorities.__getitem__, reverse=True)),
        highest_rpn_modes=tuple(id for id, (rpn, _) in priorities.items() if rpn == highest_rpn),
        ratios_below_one=tuple(name for name, total in ratios.items() if total < 1),
        ratios_above_one=tuple(name for name, total in ratios.items() if total > 1),
    )


def _values(modes: Sequence[FailureMode], rating: str) -> list[int]:
    return [n for mode in modes if (n := getattr(mode.ratings, rating, None)) is not None]


def _in_order(modes: Sequence[FailureMode], ids: Sequence[str]) -> list[FailureMode]:
    by_id = {mode.id: mode for mode in modes}
    return [by_id[id] for id in ids]


def _priorities(modes: Sequence[FailureMode]) -> dict[str, tuple[int, int]]:
    """Each mode's RPN, and the severity rating that settles a tie."""
    return {
        mode.id: (mode.ratings.rpn, mode.ratings.severity or 0)
        for mode in modes
        if mode.ratings and mode.ratings.rpn is not None
    }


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
