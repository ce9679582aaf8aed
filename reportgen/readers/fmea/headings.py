"""The headings that FMEA sheets use, in the manner of MIL-STD-1629A, 882E and the RPN forms."""

import re
from collections.abc import Sequence

from reportgen.readers.tables.header import Headings

_NAMES = {
    "id": "identifier; identification number; ident no; id no; no; number; ref; reference; "
    "ref no; fmea id; fmea no; mode id; failure mode id; failure mode no; fm id; fm no; "
    "failure id; item no; item id",
    "item": "item name; item/function; item/functional identification; nomenclature; unit; "
    "module; software item; software unit; software element; element; csu; csc; part; "
    "process step; process step/function",
    "component": "csci; configuration item; software component",
    "function": "software function; functional description; function/requirement",
    "mode": "failure mode; failure modes and causes; failure mode and cause; failure mode/cause; "
    "potential failure mode; potential failure mode(s); software failure mode; fault mode; "
    "failure mode description",
    "cause": "failure cause; root cause; possible cause; potential cause; potential cause(s); "
    "cause of failure; potential cause(s) of failure; potential cause of failure; "
    "potential cause(s)/mechanism(s) of failure; cause/mechanism",
    "contributions": "guide word; hazard contribution; software contribution; "
    "contribution to hazard",
    "phase": "mission phase; mission phase/operational mode; operational mode; operating mode; "
    "flight phase; operational phase",
    "local_effect": "local; effect local; effects local; local failure effect; immediate effect",
    "next_effect": "next; next level; next higher; next higher level; next level effect; "
    "next higher effect; next higher level effect; subsystem effect",
    "end_effect": "end; effect; failure effect; system effect; system level effect; final effect; "
    "end item effect; mission effect; effect on system; potential effect; effect of failure; "
    "potential effect(s) of failure; potential effect of failure; potential failure effect",
    "detection_method": "failure detection method; failure detection; method of detection; "
    "means of detection; detected by; how detected; detection control; "
    "current controls detection; current design controls detection; "
    "current process controls detection; current detection control",
    "compensating_provisions": "existing control; current control; current design control; "
    "current process control; prevention control; current controls prevention; "
    "current design controls prevention; current process controls prevention; "
    "current prevention control; safeguard; compensation",
    "single_point": "single failure point; single point failure; single point of failure; spf; "
    "sfp; spof",
    "control_category": "software control category; sw control category; scc",
    "rate": "failure rate; item failure rate; part failure rate; λ; λp; lambda",
    "mode_ratio": "failure mode ratio; α; alpha",
    "effect_probability": "failure effect probability; β; beta",
    "time": "operating time; mission time; t",
    "mitigation": "mitigation measure; risk mitigation; recommended mitigation; risk control; "
    "risk control measure; control measure; action taken; actions taken; design change",
    "requirements": "requirement id; req; req id; safety requirement; derived requirement; "
    "mitigating requirement; requirement reference",
    "action": "recommended action; recommended action(s); corrective action; action item; "
    "action required; recommendation",
    "owner": "action owner; responsible; responsibility; assignee; assigned to; actionee; "
    "responsibility & target completion date; responsibility and target completion date",
    "due": "due date; target date; target completion date; deadline",
    "status": "action status; mitigation status",
    "events": "fault tree event; tree event; fta event; basic event; fault tree reference; "
    "fta reference; fta ref",
    "remarks": "comment; note",
}

# Each of these may stand twice in a sheet: before mitigation, and after it.
_ASSESSED = {
    "severity": "severity; sev; severity class; severity classification; severity category; "
    "severity level; sev cat; hazard severity",
    "likelihood": "likelihood; probability; prob; probability level; likelihood level; "
    "probability of occurrence; likelihood of occurrence; failure probability; frequency; "
    "probability class; likelihood class",
    "severity_rating": "severity rating; severity ranking; severity score; severity 1-10; s",
    "occurrence_rating": "occurrence rating; occurrence; occ; occur; occurrence ranking; "
    "occurrence score; o",
    "detection_rating": "detection rating; detection; det; detec; detectability; "
    "detection ranking; detection score; d",
    "rpn": "rpn; risk priority number",
}
_BEFORE = "initial; initial risk; pre-mitigation; before; before mitigation; original"
_AFTER = (
    "residual; residual risk; post-mitigation; after; after mitigation; mitigated; final; "
    "final risk; target; target risk; revised; new; action results"
)


def _qualified(names: str, qualifiers: str) -> tuple[str, ...]:
    pairs = [(name, word) for name in names.split("; ") for word in qualifiers.split("; ")]
    # A final "s" passes for a plural, so "Target S" would claim the heading "Target".
    leading = [(n, word) for n, word in pairs if n != "s" or word in ("residual", "revised")]
    return (*(f"{word} {n}" for n, word in leading), *(f"{n} {word}" for n, word in pairs))


HEADINGS: Headings = {
    **{key: tuple(names.split("; ")) for key, names in _NAMES.items()},
    **{key: (*n.split("; "), *_qualified(n, _BEFORE)) for key, n in _ASSESSED.items()},
    **{f"residual_{key}": _qualified(names, _AFTER) for key, names in _ASSESSED.items()},
}

_NUMBER = re.compile(r"[\d.,]+([eE][-+]?\d+)?")
_PER_TIME = re.compile(
    r"(\bper\b|/) ?(\S+ ){0,2}(f?h|hrs?|hours?|years?|missions?|flights?|cycles?|demands?)\b"
)
_RISING = re.compile(
    r"\b1 ?[=:-] ?(low|least|negl|minor|none)|\b[45] ?[=:-] ?(high|worst|most|cata|sever)"
)


def doubt_of(key: str, heading: str, cells: Sequence[str]) -> str | None:
    """What is wrong, if a heading gives its bare numbers another meaning than the key's."""
    heading = heading.casefold()
    if not any(map(_NUMBER.fullmatch, cells)):
        return None
    if key.endswith("likelihood") and "%" in heading:
        return 'has bare numbers under "%". Write the sign after each, or give probabilities.'
    if key.endswith("likelihood") and _PER_TIME.search(heading):
        return (
            "is for each hour or use, and a likelihood is over the life of the system. Give the "
            'rates a column headed "Failure rate (per h)" and state "life", or give the levels.'
        )
    if key.endswith("severity") and _RISING.search(heading):
        return (
            "counts upwards, and in MIL-STD-882E class 1 is the worst. Write the classes' names, "
            'or name the column for "severity_rating" under "columns".'
        )
    return None
