"""The plot of the severity chapter."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from reportgen.analysis.severity import ClassResults
from reportgen.document.figures import canvas as style

_ACROSS = 3


def shares(found: Sequence[ClassResults]) -> Figure:
    rows = -(-len(found) // _ACROSS)
    across = -(-len(found) // rows)
    figure = Figure(figsize=(style.WIDTH, 0.4 + 1.8 * rows), layout="constrained")
    for index, each in enumerate(found):
        axes, share = figure.add_subplot(rows, across, index + 1), each.share
        line = (0, share.among), (0, share.failures)
        axes.plot(*line, color=style.GREY, ls=style.DASHES[1], lw=0.9, label="A steady share")
        axes.plot(each.course.x, each.course.y, "-", color=style.NAVY, label="Observed")
        if recent := each.steadiness.recent:
            stretch = share.among - recent.among, share.among
            axes.axvspan(*stretch, color=style.BANDS[0], linewidth=0, label="The recent share")
        title = f"{each.component or 'The system'}: {', '.join(each.classes)}"
        axes.set_title(style.short_label(title, 84 // across))
        axes.set(xlim=(0, share.among), ylim=(0, None), xlabel="All failures so far")
        axes.set_ylabel("Those that count" if index % across == 0 else "")
        for axis in (axes.xaxis, axes.yaxis):
            style.whole_numbers(axis)
            axis.set_major_formatter(style.tick_label)
    style.legend_below(figure)
    return figure
