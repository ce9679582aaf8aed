"""The keys that ask for Shooman's exponential model of a component."""

from typing import Annotated

from pydantic import AfterValidator, Field

from reportgen.project.core.quantities import Duration
from reportgen.project.core.section import Section


def _each_once(groups: list[int]) -> list[int]:
    for index, number in enumerate(groups):
        if number in groups[:index]:
            raise ValueError(f"lists {number} twice.")
    return groups


Groupings = Annotated[
    list[Annotated[int, Field(ge=2)]],
    Field(min_length=1, max_length=12),
    AfterValidator(_each_once),
]


class ExponentialModel(Section):
    """Shooman's exponential model, fitted by the three methods of Schmidt's report."""

    groups: Groupings | None = None
    """The numbers of groups to gather the working days into. The first gives the chapter's own
    estimate. Left out, they are 2, 3, 6 and one for each day with a failure."""
    observed_mttf: Duration | None = None
    """The MTTF seen in the field, in operating time, to compare with the prediction."""
