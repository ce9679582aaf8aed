"""The component failure rates that a safety analysis may refer to."""

from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.project.core.quantities import RateSource
from reportgen.terms import TimeKind


@dataclass(frozen=True)
class ComponentRate:
    """Failures per hour of `time_kind`, while the component runs."""

    value: float
    time_kind: TimeKind


# A source is absent where the project gives that component no such rate.
ComponentRates = Mapping[str, Mapping[RateSource, ComponentRate]]
