"""Ways to read a file. Each is tried, by the reader that a project uses, before it is offered."""

import contextlib
import datetime
import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import yaml

from reportgen.errors import InputError, Problem
from reportgen.readers.tables.reading import Caution, Question, Reading, Settings

T = TypeVar("T")

MOST_OFFERS = 3
FIRST_ROWS = 5
# One answer may raise the next question: which sheet, then which order of dates, then which column.
_MOST_QUESTIONS = 4
_MOST_TRIALS = 40


@dataclass(frozen=True)
class Offer(Generic[T]):
    """A reading that was accepted."""

    holds: str
    """"failures", "fmea" or another table's key."""
    settings: Settings
    """What goes beside "file", with all that was recognised written out."""
    figures: Mapping[str, Any]
    """The totals for programs: failures, end_time and unit; or modes; or rows."""
    totals: str
    """The same in words: "25 failures in 150 h"."""
    first_rows: Sequence[Sequence[str]]
    """A header and the first rows, as they were understood."""
    reading: Reading
    value: T


Reader = Callable[[Settings], Offer[T]]


@dataclass(frozen=True)
class Survey(Generic[T]):
    """The readings of a file, likeliest first. `problems` stop it from being read unaided."""

    offers: tuple[Offer[T], ...]
    problems: tuple[Problem, ...] = ()

    @property
    def certain(self) -> bool:
        return len(self.offers) == 1 and not self.problems


def settle(read: Reader[T], stated: Settings) -> Offer[T]:
    """The reading with the user's settings. Its refusal or its cautions come with advice."""
    try:
        offer = read(stated)
    except Question as question:
        raise question.advised(_advice(stated, _tried(read, stated, question.answers))) from None
    return _with_advice(read, stated, offer)


def survey(read: Reader[T], stated: Settings) -> Survey[T]:
    problems: tuple[Problem, ...] = ()
    try:
        own = read(stated)
    except InputError as error:
        answers = error.answers if isinstance(error, Question) else ()
        found, problems = _tried(read, stated, answers), error.problems
    else:
        found = [(stated, own)]
    ranked: list[tuple[Settings, Offer[T]]] = []
    for settings, offer in found:
        ranked += [*_likelier(read, settings, offer), (settings, offer)]
    for settings, offer in found[:1]:
        for caution in offer.reading.cautions:
            ranked += _tried(read, settings, caution.answers)
    best = list(_distinct(ranked))[:MOST_OFFERS]
    offers = (
        _with_advice(read, settings, _proven(read, settings, each)) for settings, each in best
    )
    return Survey(tuple(offers), problems)


def changed(settings: Settings, answer: Settings) -> Settings:
    """An answer adds to "columns" and to the filters. A value of None takes a key away."""
    merged = {**settings, **answer}
    for key, value in answer.items():
        if isinstance(value, Mapping):
            own = settings.get(key)
            merged[key] = changed(own if isinstance(own, Mapping) else {}, value) or None
    return {key: value for key, value in merged.items() if value is not None}


def as_yaml(settings: Settings) -> str:
    """On one line, with no braces around the whole."""
    plain = _unquoted(settings)
    text = yaml.safe_dump(
        plain, default_flow_style=True, sort_keys=False, allow_unicode=True, width=math.inf
    )
    return text.strip()[1:-1]


def _unquoted(value: Any) -> Any:
    """A project file reads numbers and dates as they are written, so they need no quotes."""
    if isinstance(value, Mapping):
        return {key: _unquoted(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [*map(_unquoted, value)]
    if isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,8}", value, re.ASCII):
        return int(value)
    with contextlib.suppress(TypeError, ValueError):
        if (date := datetime.date.fromisoformat(value)).isoformat() == value:
            return date
    return value


def _tried(
    read: Reader[T], stated: Settings, answers: Iterable[Settings]
) -> list[tuple[Settings, Offer[T]]]:
    """The answers that are accepted, each with those to any further questions that it raises."""
    seen = [stated]

    def follow(
        settings: Settings, answers: Iterable[Settings], depth: int
    ) -> Iterator[tuple[Settings, Offer[T]]]:
        for answer in answers:
            if (trial := changed(settings, answer)) in seen or len(seen) > _MOST_TRIALS:
                continue
            seen.append(trial)
            try:
                yield trial, read(trial)
            except Question as question:
                yield from follow(trial, question.answers if depth > 1 else (), depth - 1)
            except InputError:
                continue

    found = _distinct(follow(stated, answers, _MOST_QUESTIONS))
    return [each for _, each in zip(range(MOST_OFFERS), found, strict=False)]


def _likelier(
    read: Reader[T], settings: Settings, offer: Offer[T]
) -> list[tuple[Settings, Offer[T]]]:
    """The reading that takes the advice of every caution whose answer is likelier than none."""
    answers = [c.answers[0] for c in offer.reading.cautions if c.answers and c.likely_wrong]
    together = settings
    for answer in answers:
        together = changed(together, answer)
    # An answer's None must reach `changed`, so a single answer goes as it is.
    return _tried(read, settings, answers if len(answers) < 2 else [together, *answers])[:1]


def _proven(read: Reader[T], settings: Settings, offer: Offer[T]) -> Offer[T]:
    """The settings that are written out are tried too. Failing them, those that gave the offer."""
    with contextlib.suppress(InputError):
        again = read(offer.settings)
        if (again.totals, again.first_rows) == (offer.totals, offer.first_rows):
            return offer
    return replace(offer, settings=settings)


def _distinct(found: Iterable[tuple[Settings, Offer[T]]]) -> Iterator[tuple[Settings, Offer[T]]]:
    seen = []
    for settings, offer in found:
        if (result := (offer.totals, offer.first_rows)) not in seen:
            seen.append(result)
            yield settings, offer


def _with_advice(read: Reader[T], stated: Settings, offer: Offer[T]) -> Offer[T]:
    def advised(caution: Caution) -> Caution:
        advice = _advice(stated, _tried(read, stated, caution.answers))
        return replace(caution, message=f"{caution.message} {advice}".strip())

    cautions = tuple(map(advised, offer.reading.cautions))
    return replace(offer, reading=replace(offer.reading, cautions=cautions))


def _advice(stated: Settings, tried: Sequence[tuple[Settings, Offer[T]]]) -> str:
    sentences: list[str] = []
    for settings, offer in tried:
        given = [{key: value} for key, value in settings.items() if stated.get(key) != value]
        clauses = [f"with `{as_yaml(each)}`" for each in given[:1]]
        clauses += [f"`{as_yaml(each)}`" for each in given[1:]]
        clauses += [f"without `{key}`" for key in stated if key not in settings]
        sentence = f"{' and '.join(clauses)}: {offer.totals}."
        sentences.append(f"W{sentence[1:]}" if sentences else f"In the project file, {sentence}")
    return " ".join(sentences)
