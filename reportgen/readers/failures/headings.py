"""The headings that failure files have, and what each says of its unit and kind of time."""

import functools
import re
from typing import NamedTuple

from reportgen.readers.failures.data import KindOfTime
from reportgen.readers.tables.header import words_of
from reportgen.units import find_time_unit

TIME_KEYS = ("intervals", "times", "period_lengths", "period_ends")
COUNT_KEYS = ("counts", "cumulative_counts")
FILTER_KEYS = ("severity", "status", "component")
KEYS = (*TIME_KEYS, *COUNT_KEYS, "indicator", "days", "dates", "id", *FILTER_KEYS)

# These are no keys of `columns`: the cells, or the other columns, settle what they are.
BARE_TIME, ORDINAL, CENSORED, UNIT = "time", "ordinal", "censored", "unit"
PERIOD_START = "period_start"

# Spaces do not count, "failure" stands for its synonyms too, and "time" for any unit of time.
_PATTERNS = {
    "days": "(work(ing)?|test|failure)?day(no|number|index)?|dayfailure",
    ORDINAL: "(test|calendar)?(week|wk|month)(no|number)?",
    "intervals": "if|tbfs?|(time|failure)?intervals?(length|time)?|inter(failure|arrival)(times?)?"
    "|times?(between|since|from)(last|previous|prior)?(failures?)?|deltat(ime)?",
    "times": "ft|failuretimes?|timefailure|timeatfailure|timesincestart"
    "|(cum|cumul|cumulative|cumulated|accumulated|total)(elapsed|failure)?times?(tofailure)?"
    "|timecum(ulative)?",
    "period_lengths": "(period)?lengths?(time)?|lengthperiod|period(duration|time)"
    "|timeper(period|time)|timeperiod",
    "period_ends": "end|to|endtimes?|timeend|periodends?(time)?|endperiod|endsat|intervalend",
    PERIOD_START: "start|from|starttime",
    BARE_TIME: "t|uptime|(elapsed)?times?|elapsed|duration|ttf|timetofailure|timestamp",
    "counts": "fc|counts?|(n|no|num|number|new)?failures?(counts?|found|detected|observed)?"
    "(per(time|period|interval))?",
    "cumulative_counts": "cfc|failures?cum(ulative)?"
    "|(cum|cumul|cumulative|cumulated|accumulated|total)(no|number)?(failures?(counts?)?|counts?)",
    "indicator": "(failure)?indicator|event|failed|isfailure",
    CENSORED: "(is)?censored|suspended",
    "dates": "dates?|datetime|(failure)?(date)?(created|opened|reported|found|detected|occurred"
    "|raised|submitted|logged|observed|discovered)(at|on|date)?|datefailure"
    "|(failure|creation|open|report|detection|occurrence|discovery|start|end)date"
    "|(time|period)(ending|ended|starting|beginning|commencing|start)|weekend",
    "id": "fn|n|i|nr|(failure|issue|ticket|period|interval|report|pr)?(no|num|number|id|key|index)"
    "|period",
    "severity": "(customfield|failure)?(severity|sev|criticality)(class|level)?",
    "status": "status|state",
    "component": "components?|subsystem|module|csci",
    UNIT: "(time)?units?|unitstime|unittime",
}
_KEY_BY_PATTERN = {re.compile(pattern): key for key, pattern in _PATTERNS.items()}
FAILURE = re.compile("failure|fault|defect|error|bug|incident|crash|anomaly")
_KINDS: dict[str, KindOfTime] = {
    **dict.fromkeys(("cpu", "execution", "exec", "processor"), "execution"),
    **dict.fromkeys(("operating", "operation", "operational", "flight"), "operating"),
    **dict.fromkeys(("calendar", "wall"), "calendar"),
}
_FILLERS = frozenset({"in", "of", "the", "test", "testing", "run", "running", "clock"})


class Meaning(NamedTuple):
    key: str | None
    unit: str | None
    time_kind: KindOfTime | None


def recognise(heading: str) -> str | None:
    return meaning(heading).key


@functools.lru_cache(maxsize=4096)
def meaning(heading: str) -> Meaning:
    words = words_of(heading)
    units = [unit for word in words if (unit := find_time_unit(word))]
    kind = next((_KINDS[word] for word in words if word in _KINDS), None)
    plain = [word for word in words if word not in _FILLERS and word not in _KINDS]
    spellings = [words, plain]
    if len(words) > 1 or len("".join(words)) > 1:  # a lone "d" or "y" is no unit
        spellings.append(["time" if find_time_unit(word) else word for word in plain])
        spellings.append([word for word in plain if not find_time_unit(word)])
    for spelling in spellings:
        name = FAILURE.sub("failure", _singular("".join(spelling))).replace("timetime", "time")
        for pattern, key in _KEY_BY_PATTERN.items():
            if pattern.fullmatch(name):
                return Meaning(key, next(iter(units), None), kind)
    return Meaning(None, next(iter(units), None), kind)


def _singular(name: str) -> str:
    return name.replace("crashes", "crash").replace("anomalies", "anomaly")


def foreign_unit(written: str) -> bool:
    """Whether a unit, as a heading has it, holds more than a unit and a kind of time."""
    known = {*_FILLERS, *_KINDS, "cumulative", "cum", "time", "elapsed", "total", "since", "start"}
    return any(word not in known and not find_time_unit(word) for word in words_of(written))


def starts_period(heading: str) -> bool:
    """Whether a heading's dates are the first days of periods: "week commencing"."""
    words = words_of(heading)
    return words == ["week", "of"] or any(
        word.startswith(("start", "begin", "comm")) for word in words
    )
