"""Runs a schema over YAML and words every error for the user, with its place."""

import re
from collections.abc import Iterator
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from reportgen.errors import InputError, Problem, suggestion
from reportgen.project.core.section import ConflictError, Context, Section, UnknownKey
from reportgen.readers.yaml_document import Keys, YamlDocument

S = TypeVar("S", bound=Section)

_MESSAGES = {
    "model_type": "needs keys and values, not {found}.",
    "dict_type": "needs keys and values, not {found}.",
    "list_type": "needs a list, not {found}.",
    "tuple_type": "needs a list, not {found}.",
    "string_type": "needs text, not {found}.",
    "float_type": "needs a number, not {found}.",
    "float_parsing": "needs a number, not {found}.",
    "finite_number": "needs a finite number, not {found}.",
    "int_type": "needs a whole number, not {found}.",
    "int_parsing": "needs a whole number, not {found}.",
    "bool_type": "needs yes or no, not {found}.",
    "bool_parsing": "needs yes or no, not {found}.",
    "greater_than": "must be more than {gt:g}, and is {found}.",
    "greater_than_equal": "must be at least {ge:g}, and is {found}.",
    "less_than": "must be less than {lt:g}, and is {found}.",
    "less_than_equal": "must be at most {le:g}, and is {found}.",
    "too_short": "needs at least {min_length} entries, and has {actual_length}.",
    "too_long": "takes at most {max_length} entries, and has {actual_length}.",
    "literal_error": "must be {expected}, not {found}.",
}

# The trade's own words, where the nearest spelling is another quantity.
_MEANT = dict.fromkeys(("mttr", "mdt", "restart_time", "downtime"), "repair_time")


def validate(schema: type[S], document: YamlDocument, context: Context) -> S:
    """The document as a `schema`, or an InputError with all that is wrong, in file order."""
    try:
        section = schema.model_validate(document.data, context=context)
    except ValidationError as error:
        problems = [*document.problems]
        for found in explain(error):
            problems.append(found if isinstance(found, Problem) else _placed(document, *found))
        raise InputError(*in_file_order(problems, document)) from None
    if document.problems:
        raise InputError(*document.problems)
    return section


def explain(error: ValidationError) -> Iterator[Problem | tuple[Keys, str]]:
    """Each error as keys and a message; one from another file comes with its own place."""
    errors = error.errors(include_url=False)
    messages = [_message(details) for details in errors]
    offered = {
        (details["loc"][:-1], meant)
        for details, message in zip(errors, messages, strict=True)
        for meant in re.findall(r'^unknown key\. Did you mean "(.*)"', message)
    }
    for details, message in zip(errors, messages, strict=True):
        keys: Keys = tuple(key for key in details["loc"] if key != "[key]")
        cause = details.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            yield from cause.problems
        elif isinstance(cause, ConflictError):
            yield (*keys, *cause.keys), message
        elif details["type"] != "missing":
            yield keys, message
        elif (keys[:-1], keys[-1]) not in offered:
            yield keys[:-1], message


def in_file_order(problems: list[Problem], document: YamlDocument) -> list[Problem]:
    """The document's own problems by line, then those of the files that it names."""

    def line(problem: Problem) -> float:
        found = re.fullmatch(rf"{re.escape(str(document.path))}:(\d+):\d+", problem.place)
        return int(found[1]) if found else float("inf")

    return sorted(dict.fromkeys(problems), key=line)


def _placed(document: YamlDocument, keys: Keys, message: str) -> Problem:
    # A short form, such as a bare file name, has fewer keys in the file than in the schema.
    written = document.nearest(keys)
    return document.problem(keys if len(keys) - len(written) > 1 else written, message)


def _message(details: ErrorDetails) -> str:
    value, context = details["input"], details.get("ctx", {})
    if isinstance(value, UnknownKey):
        key = str(details["loc"][-1])
        meant = _MEANT.get(key.casefold(), key)
        return f"unknown key. {suggestion(meant if meant in value.choices else key, value.choices)}"
    if details["type"] == "missing":
        return f'"{details["loc"][-1]}" is missing.'
    if "error" in context and details["type"] == "value_error":
        return str(context["error"])
    if template := _MESSAGES.get(details["type"]):
        return template.format(found=_describe(value), **context)
    return f"{details['msg']}."


def _describe(value: Any) -> str:
    if value is None:
        return "an empty value"
    if isinstance(value, dict):
        return "keys and values"
    if isinstance(value, list):
        return "a list"
    text = str(value)
    return f'"{text[:60]}…"' if len(text) > 60 else f'"{text}"'
