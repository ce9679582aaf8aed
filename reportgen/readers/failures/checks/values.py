"""Words in the rows which show that some of them should count, or should not."""

import difflib
import re
from collections import Counter

from reportgen.readers.failures import trackers
from reportgen.readers.failures.data import NONE, Options
from reportgen.readers.failures.filters import ANY, Filter, filter_key, plain, values_by_row
from reportgen.readers.failures.roles import MOST_GROUPS, role_of
from reportgen.readers.failures.selection import Selection
from reportgen.readers.tables.faults import rows_named
from reportgen.readers.tables.grid import listed, quoted
from reportgen.readers.tables.header import Column, loose
from reportgen.readers.tables.raw import RawTable, cell_fault

_SEPARATE_HISTORIES = ("system", "project", "dataset", "history")
_OPPOSITE = re.compile("un|non|not|in|re|sub")


def check(selection: Selection, stated: Options) -> None:
    for rule in selection.filters:
        _check_filter(selection, rule)
    table = selection.counting
    filtered = {loose(column.heading) for column in selection.consulted}
    measures = {c.index for k, c in selection.layout.items() if k not in ("component", "severity")}
    fields: dict[str, list[Column]] = {}
    for column in table.columns:
        if column.index not in measures and loose(column.heading) not in filtered:
            fields.setdefault(loose(column.heading) or str(column.index), []).append(column)
    for columns in fields.values():
        distinct = {cell for column in columns for cell in table.cells(column)}
        labels = loose(columns[0].heading).endswith(("labels", "tags"))
        if labels or len(distinct) <= MOST_GROUPS:
            held = values_by_row(table, columns)
            _check_types(table, columns[0], held)
            _check_resolutions(table, columns[0], held)
        if trackers.is_field(columns[0], "duplicate of") and (
            count := sum(map(bool, table.cells(columns[0])))
        ):
            message = f"{_rows(count)} as a duplicate, and counted as a failure all the same."
            answer = {"exclude": {filter_key(table, columns[0]): [ANY]}}
            table.caution(None, columns[0], message, answer)
    parts = [columns[0] for columns in fields.values() if len({*table.cells(columns[0])}) > 1]
    chosen = any(role_of(selection, column) == "part" for column in selection.consulted)
    if stated.columns.get("component") != NONE and not chosen and not stated.repeated_periods:
        _check_parts(selection, stated, parts)


def _written(held: list[dict[str, str]], kind: re.Pattern[str]) -> list[str]:
    values = {
        name: value for row in {id(r): r for r in held}.values() for name, value in row.items()
    }
    return [value for value in values.values() if kind.fullmatch(trackers.value_name(value))]


def _rows_with(held: list[dict[str, str]], values: list[str]) -> set[int]:
    names = {*map(plain, values)}
    return {index for index, row in enumerate(held if names else ()) if not names.isdisjoint(row)}


def _check_types(table: RawTable, column: Column, held: list[dict[str, str]]) -> None:
    failures, others = _written(held, trackers.FAILURE_TYPES), _written(held, trackers.OTHER_TYPES)
    kept, key = _rows_with(held, failures), filter_key(table, column)
    doubted = _rows_with(held, others) - kept
    # "Requirement" or "Documentation" is also where a fault came from.
    typed = any(trackers.is_field(column, name) for name in ("type", "severity", "labels"))
    if not doubted or not (failures or typed):
        return
    answers = [{"exclude": {key: others}}] * (not kept & _rows_with(held, others))
    answers += [{"include": {key: failures}}] * bool(failures)
    if len(kept) + len(doubted) == len(held):
        answers.reverse()
    message = f"{_rows(len(doubted))} {listed(others)}, and counted as failures all the same."
    table.caution(None, column, message, *answers, likely_wrong=True)


def _check_resolutions(table: RawTable, column: Column, held: list[dict[str, str]]) -> None:
    sure, unsure = _written(held, trackers.NO_FAILURE), _written(held, trackers.DOUBTFUL_FAILURE)
    if doubted := _rows_with(held, sure + unsure):
        key = filter_key(table, column)
        message = (
            f"{_rows(len(doubted))} {listed(sure + unsure)}, and counted as failures all the same."
        )
        answers = [{"exclude": {key: values}} for values in (sure, sure + unsure) if values]
        table.caution(None, column, message, *answers, likely_wrong=bool(sure))


def _rows(count: int) -> str:
    return "1 row is marked" if count == 1 else f"{count:,} rows are marked"


def _check_parts(selection: Selection, stated: Options, columns: list[Column]) -> None:
    table = selection.counting
    for column in columns:
        values = Counter(cell for cell in table.cells(column) if cell)
        if len(values) < 2 or role_of(selection, column) != "part":
            continue
        own = {*map(loose, selection.options.components)}
        names = sorted(values, key=lambda name: (loose(name) not in own, -values[name]))
        message = f"has {listed(names)}, and their failures were read as one history."
        answers = [{"include": {filter_key(table, column): [name]}} for name in names[:2]]
        whole = {"columns": {"component": NONE}}
        separate = loose(column.heading) in _SEPARATE_HISTORIES and not selection.is_log
        if stated.of_system and not separate:
            continue
        if separate and not (stated.columns or selection.filters):
            message = f"may tell several histories apart: it has {listed(names)}."
            raise table.refusal(None, column, message, *answers, whole)
        table.caution(None, column, message, *answers, whole)
        return


def _check_filter(selection: Selection, rule: Filter) -> None:
    table, column = selection.whole, rule.columns[0]
    held = values_by_row(table, rule.columns)
    for row in table.rows:
        if fault := cell_fault(table.cell(row, column)):
            raise table.refusal(row, column, fault)
    named = {*map(plain, rule.values)}
    unnamed = {n: value for row in held if named.isdisjoint(row) for n, value in row.items()}
    if close := [value for n, value in unnamed.items() if any(_alike(n, each) for each in named)]:
        fate = "left out" if rule.verb == "include" else "counted"
        message = f'{listed(close)} is nearly a value of "{rule.verb}", and its rows were {fate}.'
        answer = {rule.verb: {rule.name: [*rule.values, *close]}}
        table.caution(None, column, message, answer, likely_wrong=True)
    others = [each.reasons for each in selection.filters if each is not rule]
    blank = [
        row
        for index, row in enumerate(table.rows)
        if not held[index] and not any(reasons[index] for reasons in others)
    ]
    if blank and rule.verb == "include" and not trackers.is_field(column, "labels"):
        message = (
            f"is empty in {rows_named(table, blank)}, which the filter for "
            f"{quoted(rule.values[0])} therefore leaves out. Fill it in, or say with "
            '"exclude" which rows do not count.'
        )
        table.caution(None, column, message)


def _alike(value: str, other: str) -> bool:
    """As "Major." and "Critcal" are to their words, and "Unresolved" and "Lane B" are not."""
    first, second = loose(value), loose(other)
    if first == second:
        return bool(first) and re.findall(r"\d+|[+#]", value) == re.findall(r"\d+|[+#]", other)
    short, long = sorted((first, second), key=len)
    codes = (re.findall(r"\d+|\b\w{1,3}\b", text) for text in (value, other))
    if len({*map(tuple, codes)}) > 1 or _OPPOSITE.fullmatch(long.removesuffix(short)):
        return False
    return len(long) < 60 and difflib.SequenceMatcher(None, first, second).ratio() >= 0.8
