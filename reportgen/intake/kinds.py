"""The things that a file can hold, and the place of each in a project."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reportgen.project.core.section import Section
from reportgen.project.core.tables import Table
from reportgen.project.sections.demonstration.observations import Observation
from reportgen.project.sections.document.front_matter import Revision
from reportgen.project.sections.failures.values import TestDay
from reportgen.project.sections.fmea import Fmea, SafetyRequirement
from reportgen.project.sections.fmea.row import Mode
from reportgen.project.sections.metrics import Answers, UnitRow
from reportgen.project.sections.prediction.inputs import PastProject
from reportgen.project.sections.process import Technique
from reportgen.project.sections.process.defects import Defect
from reportgen.project.sections.proposal_model import PastTest
from reportgen.readers.failures import survey_failures
from reportgen.readers.offers import Survey


@dataclass(frozen=True)
class Kind:
    """`home` is its keys in a project, with * for a component's name."""

    title: str
    home: str
    row: type[Section] | None = None
    goes_with: str | None = None
    """What a project must have first, if the file is no use alone."""
    elsewhere: str | None = None
    """The other places where it may stand."""

    @property
    def holds(self) -> str:
        return self.home.rpartition(".")[2]

    def survey(self, path: Path, sheet: str | None) -> Survey[Any]:
        if self is FAILURES:
            return survey_failures(path, sheet)
        table: Any = Fmea if self is FMEA else Table[self.row]  # type: ignore[name-defined]
        return table.survey(self.holds, path, sheet)  # type: ignore[no-any-return]


FAILURES = Kind(
    "failure data",
    "components.*.failures",
    elsewhere='by its name under a component\'s "phases", or as the whole system\'s "failures"',
)
FMEA = Kind("an FMEA", "fmea", Mode)
TREES = Kind("fault trees", "fault_trees")
SOURCE = Kind("source code", "components.*.source")
TEST_HOURS = Kind(
    "hours of test", "components.*.failures.test_hours", TestDay, "a dated log of failures"
)
DEFECTS = Kind("a table of defects", "process.defects", Defect)
OBSERVED = Kind(
    "a demonstration's observations", "observed", Observation, "a demonstration and its requirement"
)
REQUIREMENTS = Kind("safety requirements", "fmea.safety_requirements", SafetyRequirement, "an FMEA")
PAST_TESTS = Kind(
    "the tests of past projects",
    "components.*.proposal_model.past_projects",
    PastTest,
    "a proposal-stage model",
)
# No other table has the columns that one of these requires.
UNMISTAKABLE = (
    Kind("metrics of code units", "components.*.metrics.units", UnitRow),
    Kind("a review of code units", "components.*.metrics.functional_complexity", Answers),
    Kind("a checklist of techniques", "process.techniques", Technique),
    Kind("products already delivered", "prediction.history", PastProject),
    Kind("a revision history", "document.history", Revision),
)
