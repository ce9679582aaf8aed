"""The picture of the compliance chapter: every kind of evidence against the objectives."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reportgen.analysis.compliance import ComplianceResults
from reportgen.analysis.compliance.comparison import ComponentComparison
from reportgen.analysis.compliance.system_roll_up import SystemRollUp
from reportgen.analysis.growth import SystemResults
from reportgen.analysis.structure import StructureResults
from reportgen.document.figures import canvas as style

# Marker, colour, fill and dashes, which tell the kinds apart in greyscale too.
_LOOKS = {
    "Predicted": ("^", style.GREY, "white", ":"),
    "Estimated": ("o", style.NAVY, style.NAVY, "-"),
    "Demonstrated": ("s", style.COLOURS[3], "white", "-"),
    "Sum of the parts": ("D", style.INK, style.INK, "-"),
    "Through the structure": ("D", style.INK, "white", "-"),
}
_LIMITS = {"Allocated": (style.RUST, "-", 2.0), "Required": (style.INK, "--", 1.0)}
MOST_NAMED = 4


@dataclass(frozen=True)
class _Mark:
    kind: str
    value: float
    lower: float = 0.0
    upper: float = 0.0
    name: str = ""


def comparison(
    components: Sequence[tuple[str, ComponentComparison]],
    whole: ComplianceResults,
    time_kind: str,
    hours: float,
    unit: str,
    with_system: bool,
    log: SystemResults | None = None,
    structure: StructureResults | None = None,
) -> Figure:
    """Every sheet of a long list has the same scale. The last also has the system."""
    system = list(_system_rows(whole.roll_up, log, structure, time_kind))
    rows = [(style.short_label(name), list(_marks(row, time_kind))) for name, row in components]
    rows += system if with_system else []
    marks = [m for row in whole.components.values() for m in _marks(row, time_kind)]
    marks += [m for _, row in system for m in row]
    values = [v * hours for m in marks for v in (m.value, m.lower, m.upper) if 0 < v < math.inf]
    low, high = min(values, default=1) / 1.7, max(values, default=1) * 1.7
    figure, (axes,) = style.canvas(0.85 + (0.38 if len(rows) > 1 else 0.6) * len(rows))
    for place, (_, row) in enumerate(rows):
        if place % 2:
            axes.axhspan(place - 0.5, place + 0.5, color="#f3f5f8", linewidth=0, zorder=0)
        _limits(axes, place, [mark for mark in row if mark.kind in _LIMITS], hours, len(rows) == 1)
        _evidence(axes, place, [mark for mark in row if mark.kind in _LOOKS], hours, (low, high))
    style.log_axis(axes.xaxis, low, high)
    axes.set_yticks(range(len(rows)), [name for name, _ in rows])
    axes.set_ylim(len(rows) - 0.5, -0.5 if len(rows) > 1 else -0.9)
    axes.tick_params(axis="y", length=0, pad=7)
    axes.grid(axis="y", visible=False)
    axes.set_xlabel(f"Failures {unit} of {time_kind} time")
    if entries := len(set(axes.get_legend_handles_labels()[1])):
        style.legend_below(figure, entries if entries <= 5 else 4)
    return figure


def _marks(row: ComponentComparison, time_kind: str) -> Iterator[_Mark]:
    if row.allocated and row.allocated.time_kind == time_kind:
        yield _Mark("Allocated", row.allocated.rate)
    for name, required in row.required.items():
        if required.time_kind == time_kind:
            yield _Mark("Required", required.rate, name=name)
    if (predicted := row.predicted) and predicted.time_kind == time_kind:
        yield _Mark("Predicted", predicted.rate, predicted.lowest, predicted.highest)
    for kind, found in (("Estimated", row.estimated), ("Demonstrated", row.demonstrated)):
        if found and found.time_kind == time_kind:
            yield _Mark(kind, found.rate.estimate, found.rate.lower, found.rate.upper)


def _system_rows(
    total: SystemRollUp | None,
    log: SystemResults | None,
    structure: StructureResults | None,
    time_kind: str,
) -> Iterator[tuple[str, list[_Mark]]]:
    """Where lanes are to spare, the sum of the parts is not the system's rate."""
    spared = bool(total and total.redundant)
    if summed := list(_system_marks(total, time_kind)):
        yield "All parts in series" if spared else "Whole system", summed
    if spared and structure and structure.system and structure.time_kind == time_kind:
        built = structure.system.failure_intensity
        rate, limits = built.estimate, built.interval
        ends = (limits.lower, limits.upper) if limits else (rate, rate)
        yield "System as built", [_Mark("Through the structure", rate, *ends)]
    if log and log.present.reported.time_kind == time_kind:
        found = log.present.reported.failure_intensity
        seen = found.estimate if log.growth.failures else 0.0
        title = "The system’s log" if log.hardware else "System’s log, software"
        yield title, [_Mark("Estimated", seen, found.lower, found.upper)]


def _system_marks(total: SystemRollUp | None, time_kind: str) -> Iterator[_Mark]:
    if total is None or total.time_kind != time_kind or not total.complete:
        return
    if total.objective:
        yield _Mark("Required", total.objective)
    rate, interval = total.failure_intensity, total.failure_intensity_interval
    ends = (interval.lower, interval.upper) if interval else (rate, rate)
    yield _Mark("Sum of the parts", rate, *ends)


def _limits(axes: Axes, place: int, marks: list[_Mark], hours: float, named: bool) -> None:
    for mark in marks:
        colour, dashes, width = _LIMITS[mark.kind]
        x, ends = [mark.value * hours] * 2, [place - 0.44, place + 0.44]
        axes.plot(x, ends, dashes, color=colour, linewidth=width, label=mark.kind)
    # Names only where there is room above the row, and they would not run together.
    written = 0.0
    for mark in sorted(marks, key=lambda mark: mark.value):
        if named and mark.name and len(marks) <= MOST_NAMED and mark.value > 1.3 * written:
            label = style.short_label(mark.name, 10)
            axes.text(mark.value * hours, place - 0.48, label, ha="center", va="bottom")
            written = mark.value


def _evidence(
    axes: Axes, place: int, marks: list[_Mark], hours: float, view: tuple[float, float]
) -> None:
    for lane, mark in enumerate(marks):
        marker, colour, fill, dashes = _LOOKS[mark.kind]
        y = place + 0.27 * (lane - (len(marks) - 1) / 2)
        ends = [min(max(end * hours, view[0]), view[1]) for end in (mark.lower, mark.upper)]
        axes.plot(ends, [y, y], dashes, color=colour, linewidth=1.2)
        # With no failure there is no estimate to mark, only an interval that is open to the left.
        x = mark.value * hours if 0 < mark.value < math.inf else math.nan
        axes.plot(x, y, marker, color=colour, mfc=fill, markersize=5, label=mark.kind)
        if not mark.value:
            axes.plot(view[0], y, "<", color=colour, clip_on=False, label="No failure seen")
