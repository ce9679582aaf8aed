"""The scales and the risk matrix: MIL-STD-882E's, or a programme's own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import Field, PlainValidator, TypeAdapter, WithJsonSchema, model_validator

from reportgen.errors import suggestion
from reportgen.methods.fmea import ELIMINATED, OWN, UNRATED, RiskScheme
from reportgen.project.core.section import ConflictError, Section, Text
from reportgen.project.sections.fmea.row import Entry
from reportgen.readers.fmea.levels import MOST_LEVELS, Factor, Scale, Written, ladder, rank_of
from reportgen.readers.fmea.standards import STANDARD, standards
from reportgen.readers.tables.header import loose

Names = Annotated[list[Text], Field(min_length=2, max_length=10)]


class Range(Section):
    """A scale of whole numbers."""

    worst: Annotated[int, Field(ge=0, le=1000)]
    best: Annotated[int, Field(ge=0, le=1000)]

    @model_validator(mode="after")
    def _apart(self) -> Self:
        if self.worst == self.best:
            raise ConflictError('must differ from "worst".', "best")
        return self


_LEVELS = TypeAdapter(Annotated[list[Text], Field(min_length=1, max_length=101)])


def _scale_setting(*standard: str) -> tuple[PlainValidator, WithJsonSchema]:
    """A standard's name, the levels from worst to best, or the two ends of a range."""

    def read(written: Any) -> str | Written:
        if isinstance(written, dict):
            return Range.model_validate(written).model_dump()
        if isinstance(written, list):
            levels = _LEVELS.validate_python(written)
            if len(Scale(levels).labels) < len(levels) or len({*map(str.casefold, levels)}) < len(
                levels
            ):
                raise ValueError("has a level twice.")
            return levels
        if (name := str(written).strip().upper()) in standard:
            return name
        forms = [*standard, "a list of levels from worst to best", "{worst: 5, best: 1}"]
        raise ValueError(f"needs {', '.join(forms[:-1])}, or a range such as {forms[-1]}.")

    whole, text = {"type": "integer"}, {"type": ["string", "number", "boolean"]}
    ends: dict[str, Any] = {"type": "object", "properties": {"worst": whole, "best": whole}}
    ends |= {"required": ["worst", "best"], "additionalProperties": False}
    names = [{"enum": list(standard)}] if standard else []
    return PlainValidator(read), WithJsonSchema(
        {"anyOf": [*names, {"type": "array", "items": text}, ends]}
    )


SeverityScale = Annotated[str | Written, *_scale_setting("882E")]
LikelihoodScale = Annotated[str | Written, *_scale_setting("882E", "1629A")]
DetectionScale = Annotated[str | Written, *_scale_setting()]


class RiskMatrix(Section):
    """A programme's own risk matrix. Every list runs from worst to best."""

    likelihoods: Annotated[dict[Text, list[Text]], Field(min_length=2, max_length=10)] | None = None
    """Each likelihood, with its risk at each severity. Left out, no risk is rated."""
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
        if self.likelihoods:
            self.scheme(STANDARD)
        elif self.risks or self.needs_action or not (self.severities or self.critical):
            raise ValueError('"likelihoods" is missing.')
        return self

    def scheme(self, scale: str) -> RiskScheme:
        assert self.likelihoods is not None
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


def with_scales(
    scheme: RiskScheme, scales: Mapping[Factor, Scale], critical: list[str] | None
) -> RiskScheme:
    """A team's own scale is ranked as it stands, and no standard's matrix applies to it."""
    own, scale = scales.keys() - {"detection"}, scales.get("likelihood")
    if (
        scale
        and own == {"likelihood"}
        and not scale.numbered
        and [*scale.levels] == [*scheme.matrix]
    ):
        # Only the letters are the team's: the levels are the standard's, and so are their risks.
        scheme = replace(scheme, likelihoods=scale.labels | {ELIMINATED: "Eliminated"})
    elif own:
        scheme = replace(scheme, source=UNRATED, risks=(), needs_action=(), matrix={})
    if scale and not scheme.matrix:
        scheme = replace(scheme, likelihoods=scale.labels, probability_limits={})
    if scale := scales.get("severity"):
        scheme = replace(scheme, severities=scale.labels, critical=_gravest(scale))
    if critical:
        found = [(scale and scale.find(word)) or word for word in critical]
        names = _among(found, tuple(scheme.severities), "risk_matrix", "critical")
        scheme = replace(scheme, critical=names)
    return scheme


def _gravest(scale: Scale) -> tuple[str, ...]:
    """The worst two, one of three, or the worst fifth of a score; but none with a mild name."""
    count = len(scale.levels)
    worst = list(scale.levels)[: max(-(-count // 5), 2 if count > 3 else 1)]
    ranks = {name: rank_of("severity", parts.words) for name, parts in scale.levels.items()}
    if None not in ranks.values():
        worst = list(scale.levels)[:2]
    grave = ladder("severity")["high"]
    return tuple(name for name in worst if (rank := ranks[name]) is None or rank >= grave)


def in_use(scheme: RiskScheme, entries: Sequence[Entry]) -> RiskScheme:
    """A score has too many values to print, and likelihoods that no row has are nobody's."""
    used = {"severities": set[str | None](), "likelihoods": set[str | None]()}
    for each in entries:
        used["severities"] |= {each.severity, each.residual_severity}
        used["likelihoods"] |= {each.likelihood, each.residual_likelihood}
    kept = {
        key: {n: label for n, label in levels.items() if n in names or len(levels) <= MOST_LEVELS}
        for key, names in used.items()
        if (levels := getattr(scheme, key))
    }
    if not scheme.own_scales:
        return scheme
    if used["likelihoods"] == {None} and not any(e.row.rate is not None for e in entries):
        return replace(scheme, severities=kept["severities"], likelihoods={}, probability_limits={})
    likelihoods = scheme.likelihoods if scheme.probability_limits else kept["likelihoods"]
    return replace(scheme, severities=kept["severities"], likelihoods=likelihoods)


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
