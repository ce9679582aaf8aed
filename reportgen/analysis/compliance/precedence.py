"""Which evidence decides, where there is more than one kind.

1. A concluded demonstration, if it settles the matter: its bound clears, or its estimate fails.
2. Otherwise growth test, though it cannot give "met" against a demonstration that rejected.
3. Otherwise a demonstration that is inconclusive or still running, and last a prediction.

Later test evidence overrules all of these if it shows with confidence that the objective is missed.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from reportgen.analysis.compliance.accounts import Account, Part
from reportgen.analysis.compliance.evidence import Evidence, EvidenceByScope, Scope, Stage
from reportgen.terms import TimeKind, Verdict

_DEMONSTRATED_FIRST: tuple[Stage, ...] = ("concluded", "growth", "running", "predicted")
_GROWTH_FIRST: tuple[Stage, ...] = ("growth", "concluded", "running", "predicted")
_RUNNING_FIRST: tuple[Stage, ...] = ("running", "concluded", "growth", "predicted")
_CLEAR = ("met", "predicted-met")
_SHORT = ("not-met", "predicted-not-met")


@dataclass(frozen=True)
class Question:
    """Whether some parts, each running for its share of the time, stay within an objective."""

    shares: dict[str, float]
    objective: float
    confidence: float
    time: TimeKind | None = None
    per: str | None = None
    requirement: str | None = None

    def verdict(self, account: Account) -> Verdict:
        return account.verdict(self.objective, self.confidence)


@dataclass(frozen=True)
class Ruling:
    """`dissent` holds the other accounts that point the other way. `by_parts` is the deciding
    account, or else the sum of the parts where a test of the whole system decides."""

    account: Account
    by_parts: Account
    dissent: tuple[Account, ...]


class EvidenceRules:
    """Weighs one project's evidence. An account is added up once, however many ask for it."""

    def __init__(self, by_scope: EvidenceByScope) -> None:
        self._evidence = by_scope
        self._accounts: dict[Account, Account] = {}

    def on(self, names: Iterable[str], per: str | None = None) -> list[Evidence]:
        """The evidence on just these parts taken together, the latest first."""
        return [each for each in self._evidence.get(Scope(names), ()) if each.per == per]

    def rule(self, question: Question) -> Ruling:
        kind = question.time or self.time_kind(question)
        base = self._summed(question, kind, _GROWTH_FIRST)
        concluded = self._resting_on("concluded", question, kind, _DEMONSTRATED_FIRST)
        running = self._resting_on("running", question, kind, _RUNNING_FIRST)
        accounts = list(dict.fromkeys([*concluded, base, *running]))
        chosen = _first_in_order(question, concluded, base, running)
        if question.verdict(chosen) != "not-met":
            refuting = (a for a in accounts if a.refutes(question.objective, question.confidence))
            chosen = next((account for account in refuting if account.after(chosen)), chosen)
        if question.verdict(chosen) == "not-shown" and not chosen.of("estimated"):
            accounts.append(self._summed(question, kind, ("predicted",)))
        dissent = tuple(a for a in dict.fromkeys(accounts) if _disagrees(question, chosen, a))
        return Ruling(chosen, base if _of_whole(chosen) else chosen, dissent)

    def by_parts(self, question: Question) -> Account:
        """The sum of the parts where there is no objective for a demonstration to settle."""
        return self._summed(question, self.time_kind(question), _GROWTH_FIRST)

    def time_kind(self, question: Question) -> TimeKind:
        """The kind that the leading evidence on every part is in, or else operating time."""
        whole = self._own_first(question)
        leading = [_best(whole, ("concluded",))]
        if leading == [None]:
            parts = (self.on([name], question.per) for name in question.shares)
            leading = [_best(evidence, _DEMONSTRATED_FIRST) for evidence in parts]
        if not any(each and each.kind != "predicted" for each in leading) and whole:
            leading = [whole[0]]
        kinds = {each.time.reported_kind for each in leading if each}
        return kinds.pop() if len(kinds) == 1 else "operating"

    def _own_first(self, question: Question) -> list[Evidence]:
        whole, own = self.on(question.shares, question.per), question.requirement
        return sorted(whole, key=lambda each: not (each.test and each.test.requirement == own))

    def _resting_on(
        self, stage: Stage, question: Question, kind: TimeKind, order: tuple[Stage, ...]
    ) -> list[Account]:
        """Each demonstration of the whole at this stage, and then a sum that has one of a part."""
        tests = [each for each in self._own_first(question) if each.stage == stage]
        name = next(iter(question.shares)) if len(question.shares) == 1 else None
        parts = [_part(name, evidence, question, kind) for evidence in tests]
        accounts = [self._shared(Account(kind, (part,))) for part in parts if part]
        summed = self._summed(question, kind, order)
        if name is None and any(part.evidence.stage == stage for part in summed.parts):
            accounts.append(summed)
        return accounts

    def _summed(self, question: Question, kind: TimeKind, order: tuple[Stage, ...]) -> Account:
        parts: list[Part] = []
        lacking: list[str] = []
        unconverted: list[str] = []
        # Chances per run belong to runs of one kind, and do not add up over components.
        if question.per and len(question.shares) > 1:
            return Account(kind, ())
        for name in question.shares:
            known = [e for e in self.on([name], question.per) if e.stage in order]
            # Test evidence in the wrong kind of time is no reason to fall back on a prediction.
            known = [each for each in known if each.kind != "predicted"] or known
            best = _best([each for each in known if each.time.hours_of(kind)], order)
            if part := best and _part(name, best, question, kind):
                parts.append(part)
            else:
                (unconverted if known else lacking).append(name)
        return self._shared(Account(kind, tuple(parts), tuple(lacking), tuple(unconverted)))

    def _shared(self, account: Account) -> Account:
        return self._accounts.setdefault(account, account)


def _best(evidence: list[Evidence], order: tuple[Stage, ...]) -> Evidence | None:
    return next((each for stage in order for each in evidence if each.stage == stage), None)


def _part(name: str | None, evidence: Evidence, question: Question, kind: TimeKind) -> Part | None:
    factor = evidence.time.hours_of(kind)
    share = 1.0 if name is None or question.per else question.shares[name]
    return Part(name, evidence, share / factor) if factor else None


def _of_whole(account: Account) -> bool:
    return any(part.name is None for part in account.parts)


def _first_in_order(
    question: Question, concluded: list[Account], base: Account, running: list[Account]
) -> Account:
    def rejects(account: Account) -> bool:
        tests = (part.evidence.test for part in account.parts)
        own = any(test and test.requirement == question.requirement for test in tests)
        unclear = not account.clears(question.objective, question.confidence)
        return bool(account.tests("reject")) and (own or unclear)

    by_growth = bool(base.of("estimated")) and question.verdict(base) != "no-evidence"
    rejecting = None
    for account in concluded:
        verdict = question.verdict(account)
        fails = verdict == "not-met" or (verdict in _SHORT and question.verdict(base) != "not-met")
        if fails or (verdict in _CLEAR and rejecting is None):
            return account
        rejecting = rejecting or (account if rejects(account) else None)
    if rejecting and (not by_growth or question.verdict(base) in _CLEAR):
        return rejecting
    if by_growth:
        return base
    return next((account for account in (*concluded, *running) if account.complete), base)


def _disagrees(question: Question, chosen: Account, other: Account) -> bool:
    verdict, its = question.verdict(chosen), question.verdict(other)
    if verdict in _SHORT:
        return its == "met" or (its == "predicted-met" and other.any_tested)
    return its == "not-met" or (its == "predicted-not-met" and verdict != "met")
