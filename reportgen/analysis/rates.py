"""The component failure rates that a safety analysis may refer to."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass

from reportgen.methods.roll_up import UncertainRate
from reportgen.project.core.quantities import RateSource
from reportgen.terms import TimeKind


@dataclass(frozen=True)
class ComponentRate:
    """Failures per hour of `time_kind`, while the part runs. Only test gives it `limits`."""

    value: float
    time_kind: TimeKind
    limits: UncertainRate | None = None
    # Rates that rest on the same evidence share each draw.
    evidence: Hashable = None


# A source is absent where the project gives that component or hardware item no such rate.
ComponentRates = Mapping[str, Mapping[RateSource, ComponentRate]]
