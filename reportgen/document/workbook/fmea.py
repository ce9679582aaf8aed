"""The sheets of the FMEA and the cross-checks."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from reportgen.analysis.fmea import FmeaResults
from reportgen.analysis.fmea.functions import WAYS, FunctionCoverage
from reportgen.analysis.fmea.modes import FailureMode
from reportgen.analysis.results import Results
from reportgen.document.workbook.sheet import Cell, Sheet, sheet_of, words
from reportgen.methods.fmea import Ratings
from reportgen.readers.fmea.words import Contribution

Part = TypeVar("Part")
Columns = dict[str, Callable[[FailureMode], Cell]]


def fmea_sheets(results: Results) -> Iterator[Sheet]:
    if (fmea := results.fmea) is None:
        return
    about = "Every failure mode. A project file can name this sheet as its FMEA."
    yield sheet_of("FMEA", about, fmea.modes, _effects() | _assessment(fmea) | _mitigation(fmea))
    yield sheet_of(
        "Item criticality",
        "The sum of the criticality numbers of an item's modes, by severity and mission phase.",
        fmea.items,
        {
            "Item": lambda item: item.item,
            "Component": lambda item: item.component,
            "Severity": lambda item: fmea.scheme.severities.get(item.severity or ""),
            "Mission phase": lambda item: item.phase,
            "Made up of": lambda item: "; ".join(item.modes),
            "Criticality (per mission)": lambda item: item.number,
        },
    )
    yield sheet_of(
        "Functions",
        "Each function's software criticality index, and its modes by way of causing a hazard.",
        [f for f in fmea.functions if f.software_criticality or f.unexamined is not None],
        {
            "Item": lambda function: function.item,
            "Function": lambda function: function.function,
            "Software criticality index": lambda function: function.software_criticality,
            **{str(words(way)): _count_of(way) for way in WAYS},
        },
    )


def finding_sheets(results: Results) -> Iterator[Sheet]:
    yield sheet_of(
        "Findings",
        "What the cross-checks found between the notebook's chapters.",
        results.cross_checks,
        {
            "Check": lambda finding: words(finding.check),
            "Where": lambda finding: finding.place,
            "Finding": lambda finding: finding.message,
            "About": lambda finding: "; ".join(finding.subjects),
        },
    )


def _count_of(way: Contribution) -> Callable[[FunctionCoverage], Cell]:
    def count(function: FunctionCoverage) -> Cell:
        if function.unexamined is None:
            return None
        return "Ruled out" if way in function.ruled_out else function.modes[way]

    return count


def _within(
    part: Callable[[FailureMode], Part | None], columns: dict[str, Callable[[Part], Cell]]
) -> Columns:
    """Columns of a part that a mode may lack."""

    def guarded(value: Callable[[Part], Cell]) -> Callable[[FailureMode], Cell]:
        return lambda mode: None if (found := part(mode)) is None else value(found)

    return {heading: guarded(value) for heading, value in columns.items()}


def _effects() -> Columns:
    return {
        "Identifier": lambda mode: mode.id,
        "Component": lambda mode: mode.component,
        "Item": lambda mode: mode.item,
        "Function": lambda mode: mode.function,
        "Failure mode": lambda mode: mode.mode,
        "Cause": lambda mode: mode.cause,
        "Hazard contribution": lambda mode: "; ".join(mode.contributions),
        "Mission phase": lambda mode: mode.phase,
        "Local effect": lambda mode: mode.local_effect,
        "Next higher effect": lambda mode: mode.next_effect,
        "End effect": lambda mode: mode.end_effect,
        "Detection method": lambda mode: mode.detection_method,
        "Compensating provisions": lambda mode: mode.compensating_provisions,
    }


def _assessment(fmea: FmeaResults) -> Columns:
    severities, likelihoods = fmea.scheme.severities, fmea.scheme.likelihoods
    return {
        "Severity": lambda mode: severities.get(mode.severity or ""),
        "Likelihood": lambda mode: likelihoods.get(mode.likelihood or ""),
        "Risk": lambda mode: mode.risk,
        "Single failure point": lambda mode: mode.single_point,
        "Why listed as a single point": lambda mode: words(mode.single_point_basis),
        "Control category": lambda mode: mode.control_category,
        "Software criticality index": lambda mode: mode.software_criticality,
        **_within(
            lambda mode: mode.criticality,
            {
                "Source of the rate": lambda found: words(found.source),
                "Failure rate (per h)": lambda found: found.rate,
                "Kind of time": lambda found: words(found.time_kind),
                "Mode ratio": lambda found: found.mode_ratio,
                "Effect probability": lambda found: found.effect_probability,
                "Time (h)": lambda found: found.time,
                "Criticality (per mission)": lambda found: found.number,
                "Probability in the life": lambda found: found.probability,
            },
        ),
        **_ratings("", lambda mode: mode.ratings),
    }


def _mitigation(fmea: FmeaResults) -> Columns:
    severities, likelihoods = fmea.scheme.severities, fmea.scheme.likelihoods
    own_words = any(mode.status_as_written for mode in fmea.modes)
    return {
        "Mitigation": lambda mode: mode.mitigation,
        "Requirements": lambda mode: "; ".join(mode.requirements),
        "Action": lambda mode: mode.action,
        "Owner": lambda mode: mode.owner,
        "Due": lambda mode: mode.due,
        "Status": lambda mode: words(mode.status),
        **({"Status as written": lambda mode: mode.status_as_written} if own_words else {}),
        "Awaits action": lambda mode: mode.open,
        "Residual severity": lambda mode: severities.get(mode.residual_severity or ""),
        "Residual likelihood": lambda mode: likelihoods.get(mode.residual_likelihood or ""),
        "Residual risk": lambda mode: mode.residual_risk,
        "Present risk": lambda mode: mode.present_risk,
        **_ratings(" after mitigation", lambda mode: mode.residual_ratings),
        "Fault tree events": lambda mode: "; ".join(mode.events),
        "Remarks": lambda mode: mode.remarks,
    }


def _ratings(when: str, part: Callable[[FailureMode], Ratings | None]) -> Columns:
    return _within(
        part,
        {
            f"Severity rating{when}": lambda ratings: ratings.severity,
            f"Occurrence rating{when}": lambda ratings: ratings.occurrence,
            f"Detection rating{when}": lambda ratings: ratings.detection,
            f"RPN{when}": lambda ratings: ratings.rpn,
        },
    )
