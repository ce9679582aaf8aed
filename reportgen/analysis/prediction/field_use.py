"""The Keene-Cole factors that hold for a component, in its prediction and in the field."""

from dataclasses import dataclass

from reportgen.methods.fielded import MONTH, KeeneCole, decay_from_share
from reportgen.project.prediction_needs import first_given
from reportgen.project.schema import Project
from reportgen.project.sections.coefficients import Coefficient, Coefficients

_DEFAULTS = {"usage": 1.0, "duty": 1.0, "recurrence": 1.0, "perceived": 1.0}
# With no CMM level the lowest stands in. Its decay is that of the example in A.8, 0.048 a month.
_LEVEL_IF_UNKNOWN = 1


@dataclass(frozen=True)
class FieldFactors:
    """`running_copies` is μ: usage × duty × the component's active share.

    `release` is None where the project states the decay. `defaults` names the keys left out.
    `release_factor` is a later release's k, and so its rate at delivery, over a first release's.
    """

    usage: float
    duty: float
    active_share: float
    running_copies: float
    recurrence: float
    perceived: float
    release: str | None
    decay_per_month: float
    defaults: tuple[str, ...]
    coefficients: tuple[Coefficient, ...]
    release_factor: float | None = None

    def model(self, faults: float) -> KeeneCole:
        return KeeneCole(
            faults, self.decay_per_month, self.running_copies, self.recurrence, self.perceived
        )


def stable_share(level: int | None, coefficient: Coefficients) -> float:
    return coefficient("share_left_when_stable", level or _LEVEL_IF_UNKNOWN)


def field_factors(project: Project, name: str, level: int | None) -> FieldFactors:
    sections = (project.components[name].fielded, project.prediction)
    given = {key: first_given(key, *sections) for key in _DEFAULTS}
    value = {key: given[key] or default for key, default in _DEFAULTS.items()}
    defaults = [key for key in _DEFAULTS if given[key] is None]
    # The two keys set the same thing, so the nearer section that has either decides.
    pace = next((s for s in sections if s and (s.decay or s.release)), None)
    coefficient = project.coefficients()
    if pace and pace.decay:
        release, decay = None, pace.decay * MONTH
    else:
        release = (pace.release if pace else None) or "first"
        share = stable_share(level, coefficient)
        decay = decay_from_share(share, coefficient("months_to_stabilise", release))
        defaults += [] if pace else ["release"]
    active_share = project.active_shares()[name]
    return FieldFactors(
        usage=value["usage"],
        duty=value["duty"],
        active_share=active_share,
        running_copies=value["usage"] * value["duty"] * active_share,
        recurrence=value["recurrence"],
        perceived=value["perceived"],
        release=release,
        decay_per_month=decay,
        defaults=tuple(defaults),
        coefficients=coefficient.used,
        release_factor=_later_over_first(project.coefficients()) if release == "later" else None,
    )


def _later_over_first(coefficient: Coefficients) -> float:
    return coefficient("months_to_stabilise", "first") / coefficient("months_to_stabilise", "later")
