"""The sheets of the structure and of availability."""

from collections.abc import Callable, Iterator

from reportgen.analysis.availability import Availability
from reportgen.analysis.results import Results
from reportgen.analysis.structure.causes import CutSet
from reportgen.document.workbook.sheet import SYSTEM, Cell, Sheet, sheet_of, words

_FIGURES = {
    "availability": ("Availability", ""),
    "downtime_a_year": ("Downtime", " (h a year)"),
    "outages_a_year": ("Outages a year", ""),
    "time_between_outages": ("Time between outages", " (h)"),
}


def structure_sheets(results: Results) -> Iterator[Sheet]:
    if (structure := results.structure) is None:
        return
    causes, rated = structure.causes, structure.items
    betas = {n: c.beta for b in structure.blocks.values() for n, c in b.common_causes.items()}
    items = dict.fromkeys([*causes.items, *rated, *structure.lacking])
    rows = [
        (name, _kind(results, name), rated.get(name), causes.items.get(name), None)
        for name in items
    ] + [(n, "Common cause", None, causes.common_causes.get(n), beta) for n, beta in betas.items()]
    yield sheet_of(
        "Structure",
        "Each item and common cause, with its importance to the system's failure with no repair. "
        "An item's probability leaves out what a common cause takes of it.",
        rows,
        {
            "Name": lambda row: row[0],
            "Kind": lambda row: row[1],
            "Evidence": lambda row: words(row[2].evidence) if row[2] else None,
            "Failure intensity while it runs (per h)": lambda row: getattr(row[2], "rate", None),
            "Kind of time": lambda _: words(structure.time_kind),
            "Common-cause factor": lambda row: row[4],
            "Fails the system alone": lambda row: (
                None if row[4] else row[0] in structure.single_points
            ),
            "Over (h)": lambda _: structure.importance_time,
            "Probability": lambda row: getattr(row[3], "probability", None),
            "Birnbaum": lambda row: getattr(row[3], "birnbaum", None),
            "Criticality": lambda row: getattr(row[3], "criticality", None),
        },
    )


def availability_sheets(results: Results) -> Iterator[Sheet]:
    def figure(which: str, key: str) -> Callable[[Availability], Cell]:
        return lambda case: getattr(getattr(case, which), key, None)

    cases = results.availability or ()
    yield sheet_of(
        "Availability",
        "In the long run, for each requirement on it or else for the system. Each bound is "
        "one-sided, at the row's confidence.",
        cases,
        {
            "For": _subject,
            **{
                f"{name}{label}{unit}": figure(which, key)
                for key, (name, unit) in _FIGURES.items()
                for which, label in (("estimate", ""), ("bound", ", bound"))
            },
            "Downtime allowed (h a year)": lambda case: case.allowed_downtime_a_year,
            "Mean outage (h)": lambda case: case.mean_outage,
            "Confidence": lambda case: case.confidence,
            "Kind of time": lambda case: words(case.time_kind),
            "From a test of the whole": lambda case: case.whole,
            "Availability by the parts": figure("by_parts", "availability"),
            "Parts with no evidence": lambda case: "; ".join(case.lacking),
        },
    )
    yield sheet_of(
        "Repair",
        "Each item's repair time, and its own availability whatever the others do.",
        [(case, *pair) for case in cases for pair in case.items.items()],
        {
            "For": lambda row: _subject(row[0]),
            "Item": lambda row: row[1],
            "Kind": lambda row: _kind(results, row[1]),
            "Evidence": lambda row: words(getattr(row[2].rated, "evidence", None)),
            "Failure intensity while it runs (per h)": lambda row: getattr(
                row[2].rated, "rate", None
            ),
            "Repair time (h)": lambda row: row[2].repair_time,
            "Availability": lambda row: row[2].availability,
        },
    )
    yield sheet_of(
        "Causes of downtime",
        "The likeliest minimal cut sets, by the parts' own evidence.",
        [(case, cut) for case in cases if case.causes for cut in case.causes.cut_sets],
        {
            "For": lambda row: _subject(row[0]),
            "Down together": lambda row: _members(row[1]),
            "Share of the time": lambda row: row[1].probability,
            "Share of the sum": lambda row: row[1].share,
        },
    )


def _kind(results: Results, name: str) -> str:
    return "Software" if name in results.components else "Hardware"


def _subject(case: Availability) -> str:
    return case.requirement or SYSTEM


def _members(cut: CutSet) -> str:
    return "; ".join([*cut.items, *(f"common cause of {name}" for name in cut.common_causes)])
