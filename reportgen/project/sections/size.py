"""A component's size in the project file, and its conversion from one unit to the others."""

from typing import Annotated, Any, Self

from pydantic import (
    Field,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from reportgen.methods.size import PointCount, complexity_multiplier, count_points
from reportgen.project.core.quantities import Size
from reportgen.project.core.section import Section
from reportgen.project.sections.coefficients import Coefficients
from reportgen.readers.quantities import Amount, SizeUnit, parse_size

Count = Annotated[int, Field(ge=0, le=10**9)]
Rating = Annotated[float, Field(ge=1, le=5)]
Sizes = dict[SizeUnit, float]

_PER_POINT, _PER_LINE = "lines_per_function_point", "instructions_per_line"


class Worksheet(Section):
    """An SPR worksheet. It counts feature points if it has `algorithms`, else function points."""

    algorithms: Count | None = None
    inputs: Count = 0
    outputs: Count = 0
    inquiries: Count = 0
    data_files: Count = 0
    interfaces: Count = 0
    problem_complexity: Rating
    """From 1, simple algorithms, to 5, many difficult ones."""
    data_complexity: Rating
    """From 1, few variables, to 5, very complex structures."""
    code_complexity: Rating | None = None
    """From 1 to 5. It enters only the appendix's literal multiplier, shown for comparison."""

    @model_validator(mode="after")
    def _counts_something(self) -> Self:
        if not any(self._counts().values()):
            raise ValueError(f"counts nothing. Give some of {', '.join(self._counts())}.")
        return self

    def _counts(self) -> dict[str, int]:
        items = ("algorithms", "inputs", "outputs", "inquiries", "data_files", "interfaces")
        return {item: count for item in items if (count := getattr(self, item)) is not None}

    @property
    def unit(self) -> SizeUnit:
        return "function points" if self.algorithms is None else "feature points"

    def count(self, coefficient: Coefficients) -> PointCount:
        table = "function_point_weights" if self.algorithms is None else "feature_point_weights"
        weights = {item: coefficient(table, item) for item in self._counts()}
        base, step = (coefficient("complexity_multiplier", row) for row in ("base", "step"))
        multiplier = complexity_multiplier(
            self.problem_complexity, self.data_complexity, base, step
        )
        return count_points(self._counts(), weights, multiplier)


def _either(value: Any, _: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
    # Chosen here, since a plain union would report the errors of both forms.
    if isinstance(value, dict):
        return Worksheet.model_validate(value, context=info.context)
    return parse_size(value)


ComponentSize = Annotated[Size | Worksheet, WrapValidator(_either)]


def convert(
    size: Amount, language: str | None, coefficient: Coefficients, to: SizeUnit | None = None
) -> Sizes:
    """The size in each unit that the ratios for its language reach, or only as far as `to`."""

    def ratio(table: str) -> float | None:
        if to in sizes or language is None or coefficient.find(table, language) is None:
            return None
        return coefficient(table, language)

    sizes: Sizes = {size.unit: size.value}
    if size.unit == "feature points":
        sizes["function points"] = size.value * coefficient("function_points_per_feature_point")
    if "function points" in sizes and (lines := ratio(_PER_POINT)):
        sizes["SLOC"] = sizes["function points"] * lines
    if "instructions" in sizes and (expansion := ratio(_PER_LINE)):
        sizes["SLOC"] = size.value / expansion
    if "SLOC" in sizes and to != "instructions" and (lines := ratio(_PER_POINT)):
        sizes.setdefault("function points", sizes["SLOC"] / lines)
    if "SLOC" in sizes and (expansion := ratio(_PER_LINE)):
        sizes.setdefault("instructions", sizes["SLOC"] * expansion)
    return sizes


def conversion_needs(sizes: Sizes, wanted: SizeUnit, language: str | None) -> str | None:
    """The key that would give a size in the unit wanted, or None if it is there already."""
    if wanted in sizes:
        return None
    if not sizes:
        return "size"
    if language is None:
        return f"language, to convert {next(iter(sizes))} to {wanted}"
    bridge = wanted if "SLOC" in sizes else next(iter(sizes))
    table = _PER_LINE if bridge == "instructions" else _PER_POINT
    return f"a row for {language} in prediction.coefficients.{table}"
