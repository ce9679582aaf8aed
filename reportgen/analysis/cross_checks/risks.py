"""An FMEA row against itself: its likelihood against its rate, and its status against its risk."""

from collections.abc import Iterator

from reportgen.analysis.cross_checks.finding import Finding, figure, figures_apart, plainly_named
from reportgen.analysis.fmea import FmeaResults
from reportgen.analysis.fmea.modes import FailureMode
from reportgen.methods.fmea import ELIMINATED, RiskScheme, probability_in
from reportgen.project.sections.fmea import Fmea

_MOST_ALIKE = 3


def likelihoods_below_rates(fmea: Fmea, found: FmeaResults) -> Iterator[Finding]:
    scheme, places = found.scheme, _places(fmea)
    severities = [*scheme.severities, None]
    for mode in sorted(found.ranked, key=lambda mode: severities.index(mode.severity)):
        rated = mode.criticality
        if rated is None or not rated.number:
            continue
        # The probability in one mission is the least that the one over the life can be.
        probability = rated.probability or probability_in(1, rated.number)
        span = "over the life" if rated.probability else "in a single mission"
        for verb, level in _claims(mode):
            if level == ELIMINATED:
                meaning, odds = "", figure(1 / probability)
            elif (most := _upper_limit(scheme, level)) and probability >= most:
                allowed, odds = figures_apart(1 / most, 1 / probability)
                meaning = f" (under 1 chance in {allowed} over the life)"
            else:
                continue
            message = (
                f"Mode {mode.id} {verb} {level}{meaning}, "
                f"but its own failure rate gives 1 chance in {odds} {span}."
            )
            yield Finding(places[mode.id], message, "likelihood-below-rate", (mode.id,))
            break


def _claims(mode: FailureMode) -> Iterator[tuple[str, str]]:
    closed, residual = mode.status == "closed", mode.residual_likelihood
    if present := (closed and residual) or mode.likelihood:
        yield "is rated", present
    # An elimination that is still to come will take the rate with it.
    if residual and not closed and residual != ELIMINATED:
        yield "is expected to become", residual


def _upper_limit(scheme: RiskScheme, level: str) -> float | None:
    """Where the next likelier level begins. Not every scale ties its levels to probabilities."""
    levels = list(scheme.likelihoods)
    index = levels.index(level)
    return scheme.probability_limits.get(levels[index - 1]) if index else None


def closed_but_serious(fmea: Fmea, found: FmeaResults) -> Iterator[Finding]:
    urgent, places = set(found.now_at_action_risk), _places(fmea)
    modes = [mode for mode in found.ranked if mode.status == "closed" and mode.id in urgent]
    unassessed = tuple(mode.id for mode in modes if mode.residual_risk is None)
    if len(unassessed) > _MOST_ALIKE:
        message = (
            f"The closed {plainly_named('mode', unassessed)} state no residual risk, "
            "so their risks still call for action."
        )
        yield Finding("fmea", message, "closed-risk-still-serious", unassessed)
        modes = [mode for mode in modes if mode.residual_risk]
    for mode in modes:
        message = f"Mode {mode.id} is closed, but " + (
            f"its risk is still {mode.present_risk} "
            f"({mode.residual_severity} and {mode.residual_likelihood})."
            if mode.residual_risk
            else f"it states no residual risk, so its risk is still {mode.present_risk}."
        )
        yield Finding(places[mode.id], message, "closed-risk-still-serious", (mode.id,))


def _places(fmea: Fmea) -> dict[str, str]:
    return {entry.id: fmea.origin(entry.index) for entry in fmea.worksheet.entries}
