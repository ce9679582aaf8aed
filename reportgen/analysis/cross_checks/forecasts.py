"""A forecast that held says little if it covered little."""

from collections.abc import Iterator

from reportgen.analysis.changes import Changes
from reportgen.analysis.cross_checks.finding import Finding, figure, figures_apart
from reportgen.methods.forecast_outcome import LEAST_COVERED


def barely_tested(changes: Changes) -> Iterator[Finding]:
    for name in changes.barely_covered:
        outcome = changes.forecasts[name]
        span, covered = outcome.span, outcome.covered
        if outcome.status == "held" and span and covered:
            percent, _ = figures_apart(100 * covered, 100 * LEAST_COVERED, digits=2)
            message = (
                f"The earlier forecast for {name} held, but it covers only {figure(span)} h "
                f"({percent}%) of the {figure(span / covered)} h of test since then."
            )
            yield Finding("document.baseline", message, "forecast-barely-tested", (name,))
