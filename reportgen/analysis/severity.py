"""The severity chapter: how often the failures of some classes come."""

from collections.abc import Sequence

from reportgen.methods.growth.results import GrowthAnalysis
from reportgen.methods.growth.share import ClassRate, rate_of_class
from reportgen.project.sections.failures import Failures


def class_rate(
    failures: Failures, growth: GrowthAnalysis, classes: Sequence[str]
) -> ClassRate | None:
    """None if the log gives no severity. A failure with no class counts as one of these."""
    if failures.grading is None:
        return None
    return rate_of_class(failures.history, failures.grading.counts_of(classes), growth.forecast)
