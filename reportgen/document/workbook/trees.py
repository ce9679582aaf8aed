"""The sheets of the fault trees."""

from collections.abc import Iterator

from reportgen.analysis.results import Results
from reportgen.document.workbook.sheet import Sheet, sheet_of, words


def tree_sheets(results: Results) -> Iterator[Sheet]:
    if (trees := results.fault_trees) is None:
        return
    yield sheet_of(
        "Top events",
        "Each top event with its exact probability, and how many of its cut sets are listed.",
        trees.tops,
        {
            "Top event": lambda top: top.top,
            "Description": lambda top: top.description,
            "Severity": lambda top: words(top.severity),
            "Probability": lambda top: top.probability,
            "Events with no probability": lambda top: len(top.unquantified) or None,
            "Minimal cut sets": lambda top: top.cut_sets.count if top.cut_sets else "Not found",
            "Cut sets listed": lambda top: len(top.cut_sets.listed) if top.cut_sets else 0,
            "Order-1 cut sets": lambda top: "; ".join(top.single_points),
            "Mean": lambda top: getattr(top.uncertainty, "mean", None),
            "5th percentile": lambda top: getattr(top.uncertainty, "percentile_5", None),
            "Median": lambda top: getattr(top.uncertainty, "median", None),
            "95th percentile": lambda top: getattr(top.uncertainty, "percentile_95", None),
            "Draws": lambda top: getattr(top.uncertainty, "draws", None),
            "Uncertainty left out for": lambda top: top.uncertainty_limit,
        },
    )
    yield sheet_of(
        "Basic events",
        "Each basic event with its source and any stated range. Its rate is before its share is "
        "taken, and its probability includes its common cause.",
        trees.events.items(),
        {
            "Event": lambda row: row[0],
            "Description": lambda row: row[1].description,
            "Probability": lambda row: row[1].probability,
            "Source": lambda row: words(row[1].source),
            "Part": lambda row: row[1].component,
            "Rate (per h)": lambda row: row[1].rate,
            "Share": lambda row: row[1].share,
            "Time at risk (h)": lambda row: row[1].time,
            "Distribution": lambda row: "; ".join(row[1].distributions),
            "Error factor": lambda row: row[1].error_factor,
            "Drawn with": lambda row: row[1].like,
            "Common cause": lambda row: row[1].common_cause,
        },
    )
    found = {top.top: top.cut_sets for top in trees.tops if top.cut_sets}
    yield sheet_of(
        "Cut sets",
        "The most probable minimal cut sets, or the shortest where a tree has no numbers. "
        'The sheet "Top events" says how many there are in all.',
        [(top, n, cut) for top, sets in found.items() for n, cut in enumerate(sets.listed, 1)],
        {
            "Top event": lambda row: row[0],
            "Rank": lambda row: row[1],
            "Order": lambda row: row[2].order,
            "Events": lambda row: "; ".join(row[2].events),
            "Probability": lambda row: row[2].probability,
            "Share of the sum": lambda row: row[2].share,
        },
    )
    causes = trees.events | trees.common_causes
    yield sheet_of(
        "Importance",
        "Each event's importance to each top event. Fussell-Vesely is the event's share of the "
        "sum of the cut sets' probabilities. An event's probability includes its common cause.",
        [(top.top, *pair) for top in trees.tops for pair in (top.importance or {}).items()],
        {
            "Top event": lambda row: row[0],
            "Event": lambda row: row[1],
            "Description": lambda row: causes[row[1]].description,
            "Probability": lambda row: causes[row[1]].probability,
            "Birnbaum": lambda row: row[2].birnbaum,
            "Fussell-Vesely": lambda row: row[2].fussell_vesely,
            "Criticality": lambda row: row[2].criticality,
            "Risk achievement worth": lambda row: row[2].risk_achievement_worth,
            "Risk reduction worth": lambda row: row[2].risk_reduction_worth,
        },
    )
