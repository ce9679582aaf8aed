"""The checks that every reading passes, whoever chose its settings.

A doubt about a proposal may stop the reading with a question. A doubt about what the user has
stated is a caution, since explicit settings win.
"""

from reportgen.readers.failures.checks import (
    logs,
    other_columns,
    periods,
    prose,
    stray_rows,
    totals,
    values,
)
from reportgen.readers.failures.data import FailureData, Options
from reportgen.readers.failures.selection import Selection


def judge(selection: Selection, stated: Options) -> None:
    if stated.format.uncorrected:
        return
    other_columns.check(selection, stated)
    values.check(selection, stated)
    if selection.is_log:
        logs.check(selection, stated)
    else:
        stray_rows.check(selection, stated)
        totals.check(selection, stated)
        periods.check(selection, stated)


def judge_result(selection: Selection, data: FailureData) -> None:
    if not selection.options.format.uncorrected:
        prose.check(selection, data)
