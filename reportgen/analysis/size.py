"""Each component's size, in every unit that a stated conversion reaches."""

from dataclasses import dataclass
from typing import Literal

from reportgen.analysis.metrics import MetricsResults
from reportgen.methods.size import PointCount
from reportgen.project.schema import Project
from reportgen.project.sections.coefficients import Coefficient, Coefficients
from reportgen.project.sections.size import Sizes, Worksheet, convert
from reportgen.readers.quantities import Amount, SizeUnit

Origin = Literal["stated", "worksheet", "measured"]


@dataclass(frozen=True)
class WorksheetResult:
    """`literal_points` is the appendix read literally, where all three ratings are given."""

    count: PointCount
    problem_complexity: float
    data_complexity: float
    code_complexity: float | None
    literal_points: float | None
    coefficients: tuple[Coefficient, ...]


@dataclass(frozen=True)
class SizeResult:
    """`value` and `unit` are as stated or measured. The rest is None where nothing converts."""

    value: float
    unit: SizeUnit
    sloc: float | None = None
    instructions: float | None = None
    function_points: float | None = None
    feature_points: float | None = None
    origin: Origin = "stated"
    measured_sloc: int | None = None
    worksheet: WorksheetResult | None = None
    conversions: tuple[Coefficient, ...] = ()

    def by_unit(self) -> Sizes:
        """The known sizes, with the stated unit first."""
        known: dict[SizeUnit, float | None] = {
            self.unit: self.value,
            "SLOC": self.sloc,
            "function points": self.function_points,
            "instructions": self.instructions,
        }
        return {unit: value for unit, value in known.items() if value}


def analyse_sizes(project: Project, metrics: MetricsResults | None) -> dict[str, SizeResult]:
    measured = {name: found.sloc for name, found in metrics.components.items()} if metrics else {}
    return {
        name: _size(project, name, measured.get(name))
        for name, component in project.components.items()
        if component.size or measured.get(name)
    }


def _size(project: Project, name: str, measured: int | None) -> SizeResult:
    component = project.components[name]
    worksheet = None
    origin: Origin
    if isinstance(component.size, Worksheet):
        worksheet = _worksheet(component.size, project.coefficients())
        size, origin = Amount(worksheet.count.points, component.size.unit), "worksheet"
    elif component.size:
        size, origin = component.size, "stated"
    else:
        size, origin = Amount(float(measured or 0), "SLOC"), "measured"
    coefficient = project.coefficients()
    sizes = convert(size, component.language, coefficient)
    return SizeResult(
        value=size.value,
        unit=size.unit,
        sloc=sizes.get("SLOC"),
        instructions=sizes.get("instructions"),
        function_points=sizes.get("function points"),
        feature_points=sizes.get("feature points"),
        origin=origin,
        measured_sloc=measured,
        worksheet=worksheet,
        conversions=coefficient.used,
    )


def _worksheet(sheet: Worksheet, coefficient: Coefficients) -> WorksheetResult:
    count = sheet.count(coefficient)
    problem, data, code = sheet.problem_complexity, sheet.data_complexity, sheet.code_complexity
    literal = count.unadjusted * (problem + data + code) if code else None
    return WorksheetResult(count, problem, data, code, literal, coefficient.used)
