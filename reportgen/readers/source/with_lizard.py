"""The languages that lizard reads, with a check on each way in which it goes wrong in silence."""

import contextlib
import io
from typing import Any

import lizard

from reportgen.readers.source.c_text import is_balanced, lift_local_classes, prepare
from reportgen.readers.source.languages import LIZARD_ENDINGS, ending_of
from reportgen.readers.source.outside import Watcher, stray_in_braces
from reportgen.readers.source.records import Analysis, SourceUnit, own_lines
from reportgen.readers.source.respelling import as_written, respelt

# Elsewhere lizard's count of nested structures is wrong or has not been checked.
_WITH_NESTING = ("C", "C++", "C#", "Java", "Python")
_PREPARED = ("C", "C++")
# Prepared text has no comments, and lizard's time goes with the tokens that pass each stage.
_IDLE_STAGES = ("comment_counter", "token_counter")
_BRACED = ("C#", "Java")


class _UnreadableError(Exception):
    pass


def analyse_with_lizard(text: str, name: str, language: str) -> Analysis:
    watcher = Watcher(language, text)
    try:
        if language in _PREPARED:
            return _analyse_c(text, name, language)
        found = _run(text, name, language, watcher)
    except (_UnreadableError, RecursionError):
        return Analysis(problem=f"it could not be parsed as {language}")
    units = _units(found.function_list, [unit.nloc for unit in found.function_list], language)
    spans = _spans(found.function_list)
    if language in _BRACED:
        problem = stray_in_braces(prepare(text).lines, spans)
    else:
        problem = watcher.stray(spans)
    return Analysis(found.nloc, units, problem)


def _analyse_c(text: str, name: str, language: str) -> Analysis:
    prepared = prepare(text)
    code, sloc = "\n".join(prepared.lines), sum(prepared.has_code)
    if not is_balanced(code):
        return Analysis(sloc, (), "its brackets do not pair up, so its units cannot be told apart")
    functions = _functions(code, name, language)
    spans = _spans(functions)
    units = _units(functions, own_lines(prepared.has_code, spans), language)
    return Analysis(sloc, units, stray_in_braces(prepared.lines, spans))


def _functions(code: str, name: str, language: str) -> list[Any]:
    """lizard looks for no function inside another, so each local class is read by itself."""
    functions: list[Any] = _run(code, name, language).function_list
    if language != "C++":
        return functions
    rest, classes = lift_local_classes(code, _spans(functions))
    if not classes:
        return functions
    functions = _run(rest, name, language).function_list
    members = []
    for line, text in classes:
        outer = [each.name for each in functions if each.start_line <= line <= each.end_line]
        for member in _functions(text, name, language):
            member.name = "::".join([*outer[-1:], member.name])
            member.start_line += line - 1
            member.end_line += line - 1
            members.append(member)
    return [*functions, *members]


def _run(text: str, name: str, language: str, watcher: Watcher | None = None) -> Any:
    ending = ending_of(name)
    if ending != "tsx":
        ending = LIZARD_ENDINGS[language].split()[0]
    stages = lizard.get_extensions(["ns"] * (language in _WITH_NESTING))
    if language in _PREPARED:
        stages = [stage for stage in stages if getattr(stage, "__name__", "") not in _IDLE_STAGES]
    if watcher and language not in _BRACED:
        stages.append(watcher)
    analyser = lizard.FileAnalyzer(stages)
    # lizard gives up on deep recursion with only a line on standard error to show for it.
    with contextlib.redirect_stderr(io.StringIO()) as complaints:
        try:
            found = analyser.analyze_source_code(f"source.{ending}", respelt(text, language))
        except Exception as error:  # its readers raise whatever odd input leads them to
            raise _UnreadableError from error
    if complaints.getvalue():
        raise _UnreadableError
    return found


def _units(functions: list[Any], sizes: list[int], language: str) -> tuple[SourceUnit, ...]:
    units = (
        SourceUnit(
            name=as_written(function.name) or "(anonymous)",
            line=max(function.start_line, 1),
            complexity=max(function.cyclomatic_complexity, 1),
            sloc=max(sloc, 1),
            nesting=function.max_nested_structures if language in _WITH_NESTING else None,
        )
        for function, sloc in zip(functions, sizes, strict=True)
    )
    return tuple(sorted(units, key=lambda unit: unit.line))


def _spans(functions: list[Any]) -> list[tuple[int, int]]:
    return [(function.start_line, function.end_line) for function in functions]
