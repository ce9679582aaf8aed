"""The account of how a table was read, and the doubts that stop a reading or go with it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from reportgen.errors import InputError, Problem
from reportgen.plain import NOT_STORED

# Keys of the project file that stand beside "file", with values as YAML would hold them.
Settings = Mapping[str, Any]


class Question(InputError):  # noqa: N818
    """A refusal that other settings may settle. Its `answers` are yet to be tried."""

    def __init__(self, problem: Problem, *answers: Settings) -> None:
        super().__init__(problem)
        self.answers = answers

    def advised(self, advice: str) -> Self:
        (problem,) = self.problems
        self.problems = (Problem(problem.place, f"{problem.message} {advice}".strip()),)
        self.args, self.answers = self.problems, ()
        return self


@dataclass(frozen=True)
class Caution:
    """A doubt that does not stop the reading. `within` is its place in the file, if it has one."""

    within: str
    message: str
    answers: tuple[Settings, ...] = ()
    likely_wrong: bool = False
    """Whether the first of the answers is likelier than the reading that was made."""


@dataclass(frozen=True)
class Reading:
    """How one table was read. `file` is None for data written in the project file."""

    file: str | None
    layout: str
    """A phrase with no capital or full stop: 'times between failures in column "IF"'."""
    rows_read: int
    """The rows that were used. The header and those in `rows_left_out` are not among them."""
    rows_left_out: dict[str, int] = field(default_factory=dict)
    """The number of rows by reason, which is a phrase such as "empty" or "totals"."""
    unused_columns: tuple[str, ...] = ()
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    """In words: comma, semicolon, tab, vertical bar or blanks."""
    decimal_mark: str | None = None
    """Point or comma; None where no number shows one."""
    notes: tuple[str, ...] = ()
    """Whole sentences on anything else that the reader assumed."""
    cautions: tuple[Caution, ...] = field(default=(), metadata=NOT_STORED)

    @property
    def doubts(self) -> tuple[Problem, ...]:
        """The cautions, placed by the file's name in the project and so with no absolute path."""
        return tuple(
            Problem(", ".join(filter(None, [self.file, each.within])), each.message)
            for each in self.cautions
        )
