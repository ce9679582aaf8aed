"""The words that every stage shares."""

from typing import Literal

Verdict = Literal[
    "met", "not-shown", "not-met", "predicted-met", "predicted-not-met", "no-evidence"
]
# The verdicts at which the estimate or the prediction falls short.
SHORT: tuple[Verdict, ...] = ("not-met", "predicted-not-met")
# Those that need the bound to clear.
CLEARED: tuple[Verdict, ...] = ("predicted-met", "met")
WORST_FIRST: tuple[Verdict, ...] = (*SHORT, "no-evidence", "not-shown", *CLEARED)
TimeKind = Literal["execution", "operating", "calendar"]
Measure = Literal["mttf", "failure_intensity", "reliability", "availability", "probability"]
Milestone = Literal["proposal", "SRR", "PDR", "CDR", "TRR", "FQR", "fielded"]
EvidenceItem = Literal[
    "requirements", "size", "prediction", "allocation", "fmea", "fault-trees", "process",
    "metrics", "demonstration-plan", "test-evidence", "demonstration", "fielded-growth",
]  # fmt: skip
