"""One question, decided by the evidence that bears on it.

Each test, and each sum of parts, could give the verdict. It is held down to what any other test
says that it does not come after, and the best that is left decides. Which test comes after which
never depends on their failures, so one more failure cannot improve a verdict.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from reportgen.analysis.compliance.accounts import Account, Part, Question, Ruling, disagrees
from reportgen.analysis.compliance.builds import comes_after
from reportgen.analysis.compliance.evidence import Evidence, EvidenceKind
from reportgen.terms import SHORT, WORST_FIRST, TimeKind, Verdict

_TESTED: tuple[EvidenceKind, ...] = ("estimated", "demonstrated")


@dataclass(frozen=True)
class Tests:
    """What bears on one part, or on a whole, in the kind of time that a question is judged in.

    `unconverted` tests are in another kind, and may still have `displaced` the prediction.
    `any_known` is whether there is any test that tells or any prediction, in whatever kind.
    `other_logs` are failure logs beside `growth`, and `partial` tests miss some of the failures.
    A `stopgap` is too short to displace the prediction, unless it is enough to give "met".
    """

    growth: Evidence | None
    builds: list[Evidence]
    prediction: Evidence | None
    too_short: list[Evidence]
    unconverted: list[Evidence]
    displaced: bool
    any_known: bool
    shortest: float
    other_logs: list[Evidence]
    partial: list[Evidence]
    stopgap: Evidence | None = None

    @property
    def fallback(self) -> Evidence | None:
        """Test evidence in the wrong kind of time is no reason to fall back on a prediction."""
        return None if self.displaced else self.prediction

    @property
    def usable(self) -> list[Evidence]:
        return [*filter(None, [self.growth]), *self.other_logs, *self.builds]


def latest(builds: list[Evidence]) -> Evidence | None:
    """Of builds whose order is not known, the least tested."""
    last = [old for old in builds if not any(comes_after(new, old) for new in builds)]
    return min(last or builds, key=lambda each: (each.length_in(None), each.ids), default=None)


@dataclass(frozen=True)
class _Standing:
    """What is left of an account's own verdict, and the account that holds it down."""

    verdict: Verdict
    account: Account
    against: Account | None


class Case:
    def __init__(
        self,
        question: Question,
        kind: TimeKind,
        whole: Tests,
        parts: dict[str, Tests],
        groups: list[Tests],
        shared: Callable[[Account], Account],
    ) -> None:
        """`whole` is on all that the question covers. `parts` is empty unless there is a sum.

        `groups` are on some of the parts in a way that no sum takes, and can only count against.
        """
        self.question, self.kind, self.whole, self.parts = question, kind, whole, parts
        self.groups, self.shared = groups, shared
        self.sums = list(dict.fromkeys(map(self._summed, _TESTED)))
        if any(tests.stopgap for tests in parts.values()):
            tested = (self._summed(first, stopgaps=True) for first in _TESTED)
            self.sums[:0] = dict.fromkeys(a for a in tested if a.verdict(question) == "met")

    def ruling(self) -> Ruling:
        best, question = self.best(), self.question
        account, withheld = best.account, best.account.unaccepted
        if best.against and best.verdict in SHORT:
            account = best.against
        elif best.against:
            differing = (part for part in best.against.parts if part not in account.parts)
            withheld = tuple(id for part in differing for id in part.evidence.ids)
        others = [*filter(None, [best.against]), *self._candidates()]
        if best.verdict == "not-shown" and not account.of("estimated"):
            others.append(self._as_predicted())
        dissent = [
            other
            for other in dict.fromkeys(others)
            if disagrees(best.verdict, other, question) and not _corrected_since(other, account)
        ]
        if best.against and best.verdict == "not-shown" and best.against not in dissent:
            differing = (part for part in best.against.parts if part not in account.parts)
            dissent += [best.against] * any(part.evidence.overcounts for part in differing)
        of_whole = any(part.name is None or part.joint for part in account.parts)
        short = [each for tests in (self.whole, *self.parts.values()) for each in tests.too_short]
        used = account.used
        return Ruling(
            best.verdict,
            account,
            self.sums[0] if of_whole else account,
            tuple(dissent),
            withheld if best.verdict == "not-shown" and account.clears(question) else (),
            tuple(each for each in short if each not in used),
        )

    def best(self) -> _Standing:
        candidates = self._candidates()

        def preference(standing: _Standing) -> tuple[object, ...]:
            account = standing.account
            tests = [part.evidence for part in account.parts]
            # A demonstration speaks for a verdict that it settles, and growth test for an open one.
            spokesman: EvidenceKind = (
                "estimated" if standing.verdict == "not-shown" else "demonstrated"
            )
            return (
                WORST_FIRST.index(standing.verdict),
                standing.against is None,
                not any(each.decision == "continue" for each in tests),
                standing.verdict != "not-shown"
                and sum(_supersedes(account, other) for other in candidates),
                len(account.of(spokesman)) / max(len(tests), 1),
                -account.total.estimate,
                account.demonstrations,
            )

        return max(map(self._standing, candidates), key=preference)

    def _candidates(self) -> list[Account]:
        # An earlier phase can only count against a later one that has anything to say.
        present = self.whole.growth.phase if self.whole.growth else 0
        tests = [self._alone(each) for each in self.whole.usable if not 0 < each.phase < present]
        joined = (
            self._joined(e, s) for group in self.groups for e in group.usable for s in self.sums
        )
        sums = (each for each in self.sums if each.any_tested or not tests)
        return [*tests, *sums, *dict.fromkeys(filter(None, joined))]

    def _joined(self, test: Evidence, rest: Account) -> Account | None:
        """A test of several parts together, with what another account has for the others."""
        if not (1 < len(test.scope) < len(self.parts) and test.scope <= self.question.joinable):
            return None
        part = Part(" + ".join(sorted(test.scope)), test, self.kind, 1.0, True, joint=True)
        others = [each for each in rest.parts if each.evidence.scope.isdisjoint(test.scope)]
        known = test.scope.union(*(each.evidence.scope for each in others))
        unconverted = [name for name in rest.lacking_conversion if name not in known]
        lacking = [name for name in self.parts if name not in (*known, *unconverted)]
        return self.shared(self.question.account(self.kind, [part, *others], lacking, unconverted))

    def _alone(self, evidence: Evidence) -> Account:
        name = self.question.sole_part
        part = Part(name, evidence, self.kind, self.question.share_of(name))
        others = tuple(each for each in self.question.shares if each not in evidence.scope)
        return self.question.account(self.kind, [part], others)

    def _part(self, name: str, evidence: Evidence) -> Part:
        return Part(name, evidence, self.kind, self.question.share_of(name), never_zero=True)

    def _summed(self, first: EvidenceKind, stopgaps: bool = False) -> Account:
        """Each part by its growth test or by its latest build, and else by what it has."""
        if not self.parts:
            return self._without_tests()
        parts, lacking, unconverted = [], list[str](), list[str]()
        for name, tests in self.parts.items():
            long = [each for each in tests.builds if each.length_in(self.kind) >= tests.shortest]
            choices = [tests.growth, latest(long)]
            choices = choices if first == "estimated" else choices[::-1]
            choices += [*tests.builds, tests.stopgap if stopgaps else None, tests.fallback]
            if taken := self.question.takes.get(name):
                choices = [e for e in (*choices, tests.prediction) if e and e.kind == taken]
            if chosen := next(filter(None, choices), None):
                parts.append(self._part(name, chosen))
            else:
                (unconverted if tests.any_known and not taken else lacking).append(name)
        return self.shared(self.question.account(self.kind, parts, lacking, unconverted))

    def _without_tests(self) -> Account:
        """What stands for a question with no sum, in case no test tells."""
        tests, name = self.whole, self.question.sole_part
        if tests.fallback:
            return self._alone(tests.fallback)
        names = (name,) if name else ()
        if tests.any_known:
            return self.question.account(self.kind, (), (), () if tests.usable else names)
        # There is nothing for a short test to displace, so it gives what bound it can.
        short = [each for each in tests.too_short if each.time.hours_of(self.kind)]
        if short:
            return self._alone(max(short, key=lambda each: (each.length_in(self.kind), each.ids)))
        lacking, unconverted = ((), names) if tests.too_short else (names, ())
        return self.question.account(self.kind, (), lacking, unconverted)

    def _as_predicted(self) -> Account:
        alone = [(self.question.sole_part, self.whole)]
        parts = (
            Part(name, tests.prediction, self.kind, self.question.share_of(name))
            for name, tests in (self.parts.items() if self.parts else alone)
            if tests.prediction
        )
        return self.question.account(self.kind, parts)

    def _standing(self, account: Account) -> _Standing:
        standings = [_Standing(account.verdict(self.question), account, None)]
        standings += (_Standing(v, account, other) for v, other in self._objections(account))
        return min(standings, key=lambda each: WORST_FIRST.index(each.verdict))

    def _objections(self, account: Account) -> Iterator[tuple[Verdict, Account]]:
        """What each other test, or sum of tests, would leave of the account's verdict."""
        own, name = [part.evidence for part in account.parts], self.question.sole_part
        by_test = account.complete and account.any_tested
        for test, firm in (
            r for each in (self.whole, *self.groups) for r in self._rivals(each, name)
        ):
            if test in own:
                continue
            other, joined = self._alone(test), self._joined(test, account)
            superseded = _supersedes(account, other)
            if not superseded and other.shortfall(self.question):
                yield (
                    "not-met" if firm or not (by_test or test.is_aftermath) else "not-shown",
                    other,
                )
            elif not superseded and other.may_fall_short(self.question):
                yield "not-shown", other
            elif not superseded and joined and joined.may_fall_short(self.question):
                yield (firm and joined.shortfall(self.question)) or "not-shown", joined
            # Only a demonstration makes up for one that rejected.
            if self._rejects(test, other) and not (superseded and _is_demonstration(account)):
                yield "not-shown", other
        if self.parts:
            yield from self._objections_of_parts(account)
        yield from (("not-shown", other) for other in self._short_at_face_value(account))

    def _short_at_face_value(self, account: Account) -> Iterator[Account]:
        """Tests in another kind of time. Until a factor says otherwise, they may be right."""
        named = [(self.question.sole_part, tests) for tests in (self.whole, *self.groups)]
        for name, tests in (*named, *self.parts.items()):
            for test in tests.unconverted:
                kind = test.time.reported_kind
                part = Part(name, test, kind, self.question.share_of(name))
                # A part with a spare falls short only together with the rest.
                rest = [p for p in account.parts if self.question.model and name and not p.joint]
                alone = self.question.account(kind, [part])
                other = replace(
                    alone, parts=(part, *(p for p in rest if p.name not in (None, name)))
                )
                if other.may_fall_short(self.question) and not _supersedes(account, alone):
                    yield other

    def _objections_of_parts(self, account: Account) -> Iterator[tuple[Verdict, Account]]:
        own = {part.name: part for part in account.parts}
        firmest, worst = ({n: part for n, part in own.items() if n} for _ in range(2))
        for name, tests in self.parts.items():
            together = (p for p in account.parts if p.joint and name in p.evidence.scope)
            mine = own.get(name) or own.get(None) or next(together, None)
            for test, firm in self._rivals(tests, name):
                if mine is None or test is mine.evidence or comes_after(mine.evidence, test):
                    continue
                part = self._part(name, test)
                if firm and (name not in firmest or part.sure > firmest[name].sure):
                    firmest[name] = part
                if name not in worst or part.seen > worst[name].seen:
                    worst[name] = part
                swapped = self._sum_of({n: p for n, p in own.items() if n} | {name: part})
                if self._rejects(test, swapped):
                    yield "not-shown", swapped
        if short := self._sum_of(firmest).shortfall(self.question):
            yield short, self._sum_of(firmest)
        elif self._sum_of(worst).may_fall_short(self.question):
            yield "not-shown", self._sum_of(worst)

    def _sum_of(self, parts: dict[str, Part]) -> Account:
        present = tuple(parts[name] for name in self.parts if name in parts)
        # A joint test stands for its parts until one of them speaks for itself.
        present += tuple(
            p for p in parts.values() if p.joint and p.evidence.scope.isdisjoint(parts)
        )
        known = {name for part in present for name in part.evidence.scope}
        lacking = tuple(name for name in self.parts if name not in known)
        return self.shared(self.question.account(self.kind, present, lacking))

    def _rivals(self, tests: Tests, name: str | None) -> Iterator[tuple[Evidence, bool]]:
        """Each test that can speak against a verdict, and whether it can make that "not met".

        A piece of a test has a voice of its own if it shows with confidence that the objective is
        missed. So has an attempt that its plan rejected, or that may be of another build.
        """

        def refuting(test: Evidence) -> bool:
            part = Part(name, test, self.kind, self.question.share_of(name))
            return self.question.account(self.kind, [part]).refutes(self.question)

        for test in (*tests.usable, *tests.partial):
            yield test, test.decision != "continue" or refuting(test)
            unsure = any(each.build is None for each in test.members)
            for attempt in test.members:
                if (refutes := refuting(attempt)) or unsure or attempt.decision == "reject":
                    yield attempt, refutes
            late = (each for attempt in (test, *test.members) for each in attempt.aftermaths)
            yield from ((each, False) for each in late if refuting(each))

    def _rejects(self, test: Evidence, account: Account) -> bool:
        """A rejection for another requirement does not count if its bound clears this one."""
        if test.decision != "reject":
            return False
        rejecting = [each.requirement for each in test.tests if each.decision == "reject"]
        return self.question.requirement in rejecting or not account.clears(self.question)


def _is_demonstration(account: Account) -> bool:
    return len(account.parts) == 1 and bool(account.of("demonstrated"))


def _supersedes(new: Account, old: Account) -> bool:
    """Whether all the tests in which two accounts differ are the later in `new`."""
    ours, theirs = ([p.evidence for p in a.of("estimated", "demonstrated")] for a in (new, old))
    shared = ((a, b) for a in ours for b in theirs if a.scope <= b.scope or b.scope <= a.scope)
    pairs = [(a, b) for a, b in shared if a is not b]
    return new.complete and bool(pairs) and all(comes_after(a, b) for a, b in pairs)


def _corrected_since(old: Account, new: Account) -> bool:
    """A build that a later one has replaced is history, and no disagreement."""
    differing = {*old.parts} ^ {*new.parts}
    in_service = any(part.evidence.began for part in new.parts)
    return (in_service or all(part.evidence.tests for part in differing)) and _supersedes(new, old)
