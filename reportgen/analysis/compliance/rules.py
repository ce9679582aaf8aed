"""The rules of evidence: which tests and predictions bear on a question. `Case` weighs them."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from reportgen.analysis.compliance.accounts import Account, Question, Ruling
from reportgen.analysis.compliance.builds import by_build, too_short
from reportgen.analysis.compliance.case import Case, Tests, latest
from reportgen.analysis.compliance.evidence import Evidence, Scope
from reportgen.methods.roll_up import SLACK
from reportgen.terms import TimeKind, Verdict


class EvidenceRules:
    """One project's evidence. A sum is sampled once, however many ask for it."""

    def __init__(self, evidence: Iterable[Evidence]) -> None:
        self.evidence = tuple(evidence)
        self._by_scope = defaultdict[tuple[Scope, str | None], list[Evidence]](list)
        for each in self.evidence:
            self._by_scope[each.scope, self._occasion(each.per)].append(each)
        self._accounts: dict[Account, Account] = {}

    def on(self, names: Iterable[str], per: str | None = None) -> list[Evidence]:
        """The evidence on just these parts taken together."""
        return [each for each in self._all_on(names, per) if not each.undercounts]

    def _all_on(self, names: Iterable[str], per: str | None) -> list[Evidence]:
        return self._by_scope.get((Scope(names), self._occasion(per)), [])

    def bearing_on(self, question: Question) -> list[Evidence]:
        """The evidence on all that the question covers, and on any part of that."""
        return [e for scope in self._within(question) for e in self._all_on(scope, question.per)]

    def _occasion(self, per: str | None) -> str | None:
        return per and per.casefold()

    def _within(self, question: Question) -> list[Scope]:
        covered, per = Scope(question.shares), self._occasion(question.per)
        found = (
            s for s, its in self._by_scope if its == per and (s == covered or (s and s < covered))
        )
        return sorted(found, key=sorted)

    def rule(self, question: Question) -> Ruling:
        return self._case(question).ruling()

    def verdict(self, question: Question) -> Verdict:
        return self._case(question).best().verdict

    def by_parts(self, question: Question) -> Account:
        """The sum of the parts where there is no objective. Its own size says what is too short."""
        rough = self._case(question).sums[0].total.estimate
        return self._case(replace(question, objective=rough or math.inf)).sums[0]

    def time_kind(self, question: Question) -> TimeKind:
        """The kind that the tests are all in, or else operating time."""
        if question.time:
            return question.time
        if kind := self._kind_of_tests(question, question.shares, question.sole_part):
            return kind
        kinds: set[TimeKind] = set()
        for name in question.shares:
            predictions = (e for e in self.on([name], question.per) if e.kind == "predicted")
            tested = self._kind_of_tests(question, [name], name)
            kinds |= {tested} if tested else {each.time.reported_kind for each in predictions}
        if not kinds and (short := self.on(question.shares)):
            return max(short, key=lambda each: (each.length_in(None), each.ids)).time.reported_kind
        return kinds.pop() if len(kinds) == 1 else "operating"

    def _kind_of_tests(
        self, question: Question, names: Iterable[str], name: str | None
    ) -> TimeKind | None:
        """A short test sets it only where there is no longer one, and by failing."""
        tests = [each for each in self.on(names, question.per) if each.kind != "predicted"]
        shortest = _shortest(question, name)
        short = too_short(tests, None, shortest)
        leading = _long(tests, shortest) or [each for each in tests if each not in short]
        leading = _not_replaced(leading, leading)
        return _nearest_to_operation(leading) if leading else None

    def latest_demonstration(self, question: Question) -> Evidence | None:
        """Of a sole part, with the other attempts on its build."""
        name = question.sole_part
        made = [each for each in self.on(question.shares) if each.tests]
        if not made:
            return None
        kind = _nearest_to_operation(made)
        tests = self._tests_on(question, question.shares, name, kind)
        return latest(tests.builds) or latest([each for each in tests.too_short if each.tests])

    def _case(self, question: Question) -> Case:
        kind, covered = self.time_kind(question), Scope(question.shares)
        # Chances per run belong to runs of one kind, and do not add up over components.
        names = () if question.per or question.sole_part else question.shares
        within = (s for s in self._within(question) if s != covered or question.takes)
        unsummed = (s for s in within if len(s) > 1 or question.per)
        return Case(
            question,
            kind,
            self._tests_on(question, () if question.takes else covered, question.sole_part, kind),
            {name: self._tests_on(question, [name], name, kind) for name in names},
            [self._tests_on(question, scope, None, kind) for scope in unsummed],
            self.shared,
        )

    def _tests_on(
        self, question: Question, names: Iterable[str], name: str | None, kind: TimeKind
    ) -> Tests:
        known = self.on(names, question.per)
        tests = [each for each in known if each.kind != "predicted"]
        shortest = _shortest(question, name)
        prediction = next((each for each in known if each.kind == "predicted"), None)
        partial = [e for e in self._all_on(names, question.per) if e.undercounts]
        short = too_short(tests, kind, shortest)
        stopgap = None
        if name in question.spared:
            short, stopgap = _short_beside_a_spare(tests, kind, shortest, prediction)
        partial += [each for each in short if each.failures]
        telling = [each for each in tests if each not in short]
        convertible = (each for each in telling if each.time.hours_of(kind))
        telling = _not_replaced(
            telling, [each for each in convertible if each.length_in(kind) * SLACK >= shortest]
        )
        usable = [each for each in telling if each.time.hours_of(kind)]
        logs = sorted((e for e in usable if e.kind == "estimated"), key=lambda e: -e.phase)
        return Tests(
            growth=next(iter(logs), None),
            builds=by_build([e for e in usable if e.tests], kind, shortest, question.confidence),
            prediction=prediction if prediction and prediction.time.hours_of(kind) else None,
            too_short=short,
            unconverted=[each for each in (*telling, *partial) if not each.time.hours_of(kind)],
            displaced=bool(usable or _long(telling, shortest)),
            any_known=bool(telling or prediction),
            shortest=shortest,
            other_logs=logs[1:],
            stopgap=stopgap,
            partial=[each for each in partial if each.time.hours_of(kind)],
        )

    def shared(self, account: Account) -> Account:
        return self._accounts.setdefault(account, account)


def _short_beside_a_spare(
    tests: list[Evidence], kind: TimeKind, shortest: float, prediction: Evidence | None
) -> tuple[list[Evidence], Evidence | None]:
    """A failure need not sink such a part, so its failures must not decide which test counts.

    Where all are too short, the longest gives what bound it can. Beside a prediction that none of
    them belies, it is only a stopgap.
    """
    short = too_short(tests, kind, shortest, failed_too=True)
    if len(short) < len(tests) or not short:
        long = [each for each in tests if each not in short]
        return [each for each in short if not _belies(each, long, kind)], None
    longest = max(short, key=lambda e: (bool(e.time.hours_of(kind)), e.length_in(kind), e.ids))
    usable = [each for each in (*short, prediction) if each and each.time.hours_of(kind)]
    worst = max(usable, key=lambda each: each.rate_in(kind).estimate, default=None)
    if prediction and (worst is prediction or prediction not in usable):
        return short, longest if longest in usable else None
    return [each for each in short if each is not longest], None


def _belies(later: Evidence, earlier: list[Evidence], kind: TimeKind) -> bool:
    """Whether a phase has failed, and more often than those before it would have it."""
    before = [each for each in earlier if 0 < each.phase < later.phase and each.time.hours_of(kind)]
    if not (before and later.time.hours_of(kind) and (later.failures or later.other_failures)):
        return False
    return later.rate_in(kind).bound(0.5) > max(each.rate_in(kind).bound(0.5) for each in before)


def _not_replaced(tests: list[Evidence], deciding: list[Evidence]) -> list[Evidence]:
    """Without the phases that come before one of those that can decide."""
    latest = max((each.phase for each in deciding), default=0)
    return [each for each in tests if not 0 < each.phase < latest]


def _long(tests: list[Evidence], shortest: float) -> list[Evidence]:
    return [each for each in tests if each.length_in(None) * SLACK >= shortest]


def _nearest_to_operation(tests: list[Evidence]) -> TimeKind:
    order: tuple[TimeKind, ...] = ("operating", "execution", "calendar")
    return min((each.time.reported_kind for each in tests), key=order.index)


def _shortest(question: Question, name: str | None) -> float:
    """The test in which the part would fail once, if it alone just used up the objective."""
    # At a low confidence, less than that can show the requirement.
    expected = min(1.0, -math.log1p(-question.confidence)) * question.share_of(name)
    limit = question.limits.get(name, question.objective)
    return expected / limit if limit else math.inf
