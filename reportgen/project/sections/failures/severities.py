"""The severity classes of failure data that are written in the project file."""

from collections.abc import Sequence
from typing import Annotated, Any

from pydantic import PlainValidator, WithJsonSchema

from reportgen.project.core.section import ConflictError, read_text
from reportgen.readers.failures.classes import REST, UNCLASSED, Grading, as_class

Stated = list[str] | dict[str, list[int]]


def _severities(written: Any) -> Stated:
    if isinstance(written, list) and all(isinstance(each, str | None) for each in written):
        return [as_class(read_text(c)) if c and c.strip() else UNCLASSED for c in written]
    if not isinstance(written, dict):
        raise ValueError("needs a class for each failure, or each class with its counts.")
    for name, counts in written.items():
        if not (isinstance(counts, list) and all(str(n).isdecimal() for n in counts)):
            raise ConflictError("needs a whole number for each period, as in [2, 0, 1].", name)
    return {as_class(read_text(name)): [*map(int, counts)] for name, counts in written.items()}


Severities = Annotated[
    Stated, PlainValidator(_severities), WithJsonSchema({"type": ["array", "object"]})
]


def grade(stated: Stated, source: str, counts: Sequence[int], kept: Sequence[int]) -> Grading:
    """`counts` has an entry for each row of `source`, and the history has the rows `kept`."""
    if isinstance(stated, dict) != (source == "counts"):
        form = "a class for each failure, as in [Minor, Critical]"
        if source == "counts":
            form = "the counts of each class, as in {Critical: [1, 0], Minor: [4, 2]}"
        raise ConflictError(f'beside "{source}", needs {form}.', "severities")
    lists = stated.items() if isinstance(stated, dict) else [(None, stated)]
    for name, own in lists:
        if len(own) != len(counts):
            message = f'has {len(own)} entries, and "{source}" has {len(counts)}.'
            raise ConflictError(message, "severities", *filter(None, [name]))
    named = tuple(filter(None, dict.fromkeys(stated)))
    if isinstance(stated, list):
        return Grading([{stated[row]: 1} for row in kept], named)
    tallies = [{name: own[row] for name, own in stated.items()} for row in range(len(counts))]
    for row, (tally, count) in enumerate(zip(tallies, counts, strict=True)):
        tally[REST] = count - sum(tally.values())
        if tally[REST] < 0:
            message = f'is less than the {count - tally[REST]} that "severities" gives this period.'
            raise ConflictError(message, "counts", row)
    return Grading([tallies[row] for row in kept], named)
