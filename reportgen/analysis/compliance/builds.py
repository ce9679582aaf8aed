"""Demonstrations by their build: which count together, and which test came after which."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from reportgen.analysis.compliance.evidence import Evidence
from reportgen.analysis.demonstration.results import Decision
from reportgen.methods.demonstration import rate_from_runs, rate_from_time
from reportgen.methods.roll_up import SLACK, UncertainRate
from reportgen.methods.time_base import TimeBase
from reportgen.terms import TimeKind

_NUMBERED = re.compile(r"(\D*)(\d{1,9}(?:\.\d{1,9})*)")


def too_short(
    tests: Iterable[Evidence], kind: TimeKind | None, shortest: float, failed_too: bool = False
) -> list[Evidence]:
    """Those without a failure that do not reach `shortest`, even together on their build."""
    brief = defaultdict[object, list[Evidence]](list)
    for test in tests:
        # Failures that may not count must not let a demonstration replace an earlier test.
        clean = (test.overcounts and test.tests) or not (test.failures or test.other_failures)
        if (clean or failed_too) and test.length_in(kind) * SLACK < shortest:
            brief[test.kind, test.build, test.log].append(test)
    short = (group for group in brief.values() if _length(group, kind) * SLACK < shortest)
    return list(itertools.chain.from_iterable(short))


def by_build(
    attempts: Sequence[Evidence], kind: TimeKind, shortest: float, confidence: float
) -> list[Evidence]:
    """One piece of evidence for each build. An attempt that names none may be of any of them."""
    named = defaultdict[str | None, list[Evidence]](list)
    for each in sorted(attempts, key=lambda each: (each.build or "", each.ids)):
        named[each.build].append(each)
    unnamed = named.pop(None, [])
    # A build that is here only because a short test failed gains no standing from others' hours.
    long = [name for name, own in named.items() if _length(own, kind) * SLACK >= shortest]
    builds = {name: own + unnamed * (name in long) for name, own in named.items()}
    if unnamed and not long:
        builds[None] = unnamed
    return [_together(group, name, kind, shortest, confidence) for name, group in builds.items()]


def _together(
    attempts: list[Evidence], build: str | None, kind: TimeKind, shortest: float, confidence: float
) -> Evidence:
    if len(attempts) == 1:
        return attempts[0]
    attempts = sorted(attempts, key=lambda each: (each.dates is None, each.dates, each.ids))
    own = [each for each in attempts if each.build == build]
    # Unnamed attempts may be of different builds, and two requirements may quote the same hours.
    # So their failures always count, but they cannot narrow the bound of what surely goes together.
    sure = defaultdict[object, list[Evidence]](list)
    for each in own:
        sure[each.tests[0].requirement if build else each].append(each)
    passed = [group for group in sure.values() if _decision(group, kind, shortest) == "accept"]
    rates = (_rate(group, kind) for group in passed or sure.values())
    total, surest = _rate(attempts, kind), min(rates, key=lambda each: each.bound(confidence))
    # A few more minutes must not make an old test into a recent one.
    telling = [each for each in own if each.length_in(kind) * SLACK >= shortest] or own
    starts = [each.dates[0] for each in telling if each.dates]
    ends = [each.dates[1] for each in own if each.dates and (each in telling or each.failures)]
    dated = len(starts) == len(telling)
    return replace(
        attempts[0],
        rate=replace(total.at_least_as_wide_as(surest), floors=total.floors),
        time=TimeBase(kind),
        failures=sum(each.failures for each in attempts),
        length=_length(attempts, kind),
        dates=(min(starts), max(ends)) if dated else None,
        resumed=max(starts) if dated else None,
        closing=(),
        overcounts=next((each.overcounts for each in attempts if each.overcounts), None),
        tests=tuple(each.tests[0] for each in attempts),
        decision=_decision(own, kind, shortest),
        build=build,
        members=tuple(attempts),
    )


def _length(tests: Iterable[Evidence], kind: TimeKind | None) -> float:
    return math.fsum(each.length_in(kind) for each in tests)


def _decision(attempts: list[Evidence], kind: TimeKind, shortest: float) -> Decision:
    accepted = [each for each in attempts if each.decision == "accept"]
    if accepted and _length(accepted, kind) * SLACK >= shortest:
        return "accept"
    order: tuple[Decision, ...] = ("reject", "continue", "accept")
    return min((each.decision or "continue" for each in attempts), key=order.index)


def runs_in(attempts: Sequence[Evidence]) -> int | None:
    """Their runs in all, if every one was made in runs of the same length."""
    runs = [each.tests[0].observed.runs or 0 for each in attempts if each.tests[0].observed]
    if not all(runs):
        return None
    spans = [each.length / count for each, count in zip(attempts, runs, strict=True)]
    return sum(runs) if math.isclose(min(spans), max(spans)) else None


def _rate(attempts: list[Evidence], kind: TimeKind) -> UncertainRate:
    if len(attempts) == 1:
        return attempts[0].rate_in(kind)
    failures, length = sum(each.failures for each in attempts), _length(attempts, kind)
    if runs := runs_in(attempts):
        return rate_from_runs(runs, failures).scaled(runs / length)
    least, most = (
        math.fsum(each.length * each.time.range_of(kind)[end] for each in attempts)
        for end in (0, 1)
    )
    return rate_from_time(1.0, failures).scaled_apart(1 / most, 1 / length, 1 / least)


def comes_after(new: Evidence, old: Evidence) -> bool:
    """Whether `new` is known to be of a later state of the software, or else ended the retries."""
    if "predicted" in (new.kind, old.kind):
        return new.kind != "predicted"
    if old in new.members:
        return bool(new.resumed and old.dates and new.resumed > old.dates[1])
    if new.kind == "demonstrated" and old.kind == "estimated":
        return new.dates[0] > old.dates[1] if new.dates and old.dates else old.is_first_test
    if new.began and old.kind == "estimated":
        return bool(old.dates and new.began > old.dates[1])
    if new.kind == old.kind and not (new.build and old.build and new.build != old.build):
        return False
    numbered = new.scope == old.scope
    if new.dates and old.dates and new.dates != old.dates:
        # An older build that is tested later undoes nothing.
        older = numbered and _numbered_after(old.build, new.build)
        return new.dates[0] > old.dates[1] and not older
    return numbered and _numbered_after(new.build, old.build)


def _numbered_after(new: str | None, old: str | None) -> bool:
    """As 3.10 comes after 3.9. Names that differ in anything but their number have no order."""
    ours, theirs = (_NUMBERED.fullmatch(name or "") for name in (new, old))
    if not (ours and theirs) or ours[1] != theirs[1]:
        return False
    return [*map(int, ours[2].split("."))] > [*map(int, theirs[2].split("."))]
