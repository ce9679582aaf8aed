"""The picture of the summary: each requirement's estimate and bound against what it asks."""

import math
from collections.abc import Sequence

from matplotlib.figure import Figure

from reportgen.analysis.compliance.assessment import Assessment
from reportgen.document.figures import canvas as style
from reportgen.methods.interval import reciprocal


def margins(requirements: Sequence[Assessment]) -> Figure:
    """On one scale for every measure: the failure intensity allowed, over that found."""
    rows = [(each, _by_estimate(each), each.margin or 0.0) for each in requirements]
    values = [
        1.0,
        *(value for _, one, other in rows for value in (one, other) if 0 < value < math.inf),
    ]
    spreads = [[found.margin for found in each.by_method.values()] for each in requirements]
    values += [margin for spread in spreads for margin in spread]
    low, high = min(values) / 1.6, max(values) * 1.6
    figure, (axes,) = style.canvas(0.62 + 0.18 * len(rows))
    axes.axvspan(low, 1, color="#f7ebe6", linewidth=0, zorder=0)
    axes.axvline(1, color=style.RUST, linewidth=1.2, linestyle="-", label="Required")
    for place, (each, estimate, bound) in enumerate(rows):
        ends = [min(max(value, low), high) for value in (bound, estimate)]
        if len(spread := spreads[place]) > 1 and each.intensity.bound is None:
            across = [min(spread), max(spread)]
            axes.plot(across, [place, place], ":", color=style.GREY, label="Spread of the methods")
        if each.intensity.bound is not None:
            axes.plot(ends, [place, place], "-", color=style.NAVY, linewidth=1.2)
            axes.plot(ends[0], place, "|", color=style.NAVY, markersize=7, mew=1.5, label="Bound")
        marker, fill, label = "o", style.NAVY, "Estimate"
        if estimate == math.inf:
            marker, label = ">", "No failure seen"
        elif each.evidence == "predicted":
            marker, fill, label = "^", "white", "With a prediction"
        axes.plot(ends[1], place, marker, color=style.NAVY, mfc=fill, clip_on=False, label=label)
    style.log_axis(axes.xaxis, low, high)
    axes.set_yticks(range(len(rows)), [style.short_label(each.id, 16) for each in requirements])
    axes.set_ylim(len(rows) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0, pad=7)
    axes.grid(axis="y", visible=False)
    style.legend_below(figure, 5)
    return figure


def _by_estimate(found: Assessment) -> float:
    return found.intensity.objective * reciprocal(found.intensity.estimate or 0.0)
