"""The scales and the risk matrix: MIL-STD-882E's, or a programme's own."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from reportgen.errors import suggestion
from reportgen.methods.fmea import ELIMINATED, RiskScheme
from reportgen.project.core.section import ConflictError, Section, Text
from reportgen.readers.fmea.standards import STANDARD, standards
from reportgen.readers.tables.header import loose

OWN = "programme"

Names = Annotated[list[Text], Field(min_length=2, max_length=10)]


class RiskMatrix(Section):
    """A programme's own risk matrix. Every list runs from worst to best."""

    likelihoods: Annotated[dict[Text, list[Text]], Field(min_length=2, max_length=10)]
    """Each likelihood, with its risk at each severity."""
    severities: Names | None = None
    """Left out: catastrophic, critical, marginal, negligible."""
    risks: Names | None = None
    """Left out: high, serious, medium, low."""
    critical: Annotated[list[Text], Field(min_length=1)] | None = None
    """The severities that make a mode critical. Left out, the worst two."""
    needs_action: Annotated[list[Text], Field(min_length=1)] | None = None
    """The risks that call for an action. Left out, the worse half."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.scheme(STANDARD)
        return self

    def scheme(self, scale: str) -> RiskScheme:
        usual = standards()[STANDARD]
        severities = _scale(self.severities, usual["severities"], "severities")
        risks = tuple(_scale(self.risks, {risk: risk for risk in usual["risks"]}, "risks"))
        levels = _scale(list(self.likelihoods), _levels(scale), "likelihoods")
        matrix = {}
        for level, (written, row) in zip(levels, self.likelihoods.items(), strict=True):
            if len(row) != len(severities):
                message = f"needs {len(severities)} risks, one for each severity, not {len(row)}."
                raise ConflictError(message, "likelihoods", written)
            cells = _among(row, risks, "likelihoods", written)
            matrix[level] = dict(zip(severities, cells, strict=True))
        _check_order(matrix, risks, list(self.likelihoods))
        names = tuple(severities)
        critical = names[: min(2, len(names) - 1)]
        standard_levels = levels == _levels(scale)
        return RiskScheme(
            source=OWN,
            severities=severities,
            critical=_among(self.critical or list(critical), names, "critical"),
            likelihoods=standards()[scale]["likelihoods"]
            if standard_levels
            else {**levels, ELIMINATED: "Eliminated"},
            probability_limits=_limits(scale) if standard_levels else {},
            risks=risks,
            needs_action=_among(self.needs_action or [*_worse_half(risks)], risks, "needs_action"),
            matrix=matrix,
        )


def standard_scheme(scale: str) -> RiskScheme:
    """MIL-STD-1629A's levels are shares of an item's failures, and so imply no risk."""
    usual = standards()[STANDARD]
    severities = usual["severities"]
    rows = standards()[scale].get("matrix", {})
    risks = tuple(usual["risks"]) if rows else ()
    return RiskScheme(
        source=scale,
        severities=severities,
        critical=tuple(severities)[:2],
        likelihoods=standards()[scale]["likelihoods"],
        probability_limits=_limits(scale),
        risks=risks,
        needs_action=_worse_half(risks),
        matrix={level: dict(zip(severities, row, strict=True)) for level, row in rows.items()},
    )


def _worse_half(risks: tuple[str, ...]) -> tuple[str, ...]:
    return risks[: len(risks) // 2]


def _levels(scale: str) -> dict[str, str]:
    levels = standards()[scale]["likelihoods"]
    return {name: label for name, label in levels.items() if name != ELIMINATED}


def _limits(scale: str) -> dict[str, float]:
    limits = standards()[scale].get("probability_limits", {})
    return {level: float(limit) for level, limit in limits.items()}


def _scale(written: list[str] | None, usual: dict[str, str], key: str) -> dict[str, str]:
    """Names with their labels. The standard's own names keep its numerals and letters."""
    if written is None:
        return usual
    spellings = [loose(name) or name for name in written]
    if spellings == [loose(name) for name in usual]:
        return usual
    if set(spellings) == {loose(name) for name in usual}:
        raise ConflictError(f"must run from worst to best: {', '.join(usual)}.", key)
    if len(set(spellings)) < len(spellings):
        raise ConflictError("has a name twice.", key)
    if {ELIMINATED, "impossible"} & set(spellings):
        raise ConflictError('needs no "eliminated": every matrix allows it.', key)
    return {name: name[0].upper() + name[1:] for name in written}


def _among(written: list[str], names: tuple[str, ...], *keys: str) -> tuple[str, ...]:
    known = {loose(name) or name: name for name in names}
    for index, word in enumerate(written):
        if (loose(word) or word) not in known:
            message = f'"{word}" is not in the matrix. {suggestion(word, names)}'
            raise ConflictError(message, *keys, index)
    return tuple(known[loose(word) or word] for word in written)


def _check_order(
    matrix: dict[str, dict[str, str]], risks: tuple[str, ...], written: list[str]
) -> None:
    """Catches a matrix that is typed upside down or back to front."""
    above = [0] * len(next(iter(matrix.values())))
    for name, row in zip(written, matrix.values(), strict=True):
        ranks = [risks.index(risk) for risk in row.values()]
        if ranks != sorted(ranks) or any(map(int.__lt__, ranks, above)):
            message = (
                "has a risk that is worse than the one before or above it. "
                "Put the worst severity, the highest likelihood and the worst risk first."
            )
            raise ConflictError(message, "likelihoods", name)
        above = ranks
