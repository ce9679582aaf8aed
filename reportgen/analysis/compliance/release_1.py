"""The first release's choice of evidence, kept only to recompute the notebooks that it built.

Never change it: `reportgen verify` holds those notebooks to exactly this.
"""

import datetime
from collections.abc import Iterable
from dataclasses import replace

from reportgen.analysis.compliance.accounts import Account, Part, Question, Ruling, disagrees
from reportgen.analysis.compliance.evidence import Evidence
from reportgen.analysis.compliance.rules import EvidenceRules
from reportgen.terms import SHORT, TimeKind

Order = tuple[str, ...]
_DEMONSTRATED_FIRST = ("concluded", "estimated", "running", "predicted")
_GROWTH_FIRST = ("estimated", "concluded", "running", "predicted")
_RUNNING_FIRST = ("running", "concluded", "estimated", "predicted")
_CLEAR = ("met", "predicted-met")


class FirstRules(EvidenceRules):
    """A concluded demonstration decides if it settles the matter, and else growth test."""

    def __init__(self, evidence: Iterable[Evidence], undated: Iterable[str]) -> None:
        """`undated` names the components whose failure data have only a start date."""
        found, names = list(evidence), set(undated)
        made = [replace(each, dates=_last_day(each)) for each in found if each.tests]
        if all(each.dates for each in made):
            made.sort(key=lambda each: each.dates or ())
        last = {e.tests[0].requirement: n for n, e in enumerate(made) if _stage(e) == "concluded"}
        self._position = {each: n for n, each in enumerate(made)}
        kept = [e for n, e in enumerate(made) if n >= last.get(e.tests[0].requirement, 0)]
        others = [replace(e, dates=None) if e.scope & names else e for e in found if not e.tests]
        super().__init__(reversed([*others, *kept]))

    def _occasion(self, per: str | None) -> str | None:
        return per

    def rule(self, question: Question) -> Ruling:
        kind = self.time_kind(question)
        base = self._summed(question, kind, _GROWTH_FIRST)
        concluded = self._resting_on("concluded", question, kind, _DEMONSTRATED_FIRST)
        running = self._resting_on("running", question, kind, _RUNNING_FIRST)
        accounts = list(dict.fromkeys([*concluded, base, *running]))
        chosen = _first_in_order(question, concluded, base, running)
        if chosen.verdict(question) != "not-met":
            refuting = (a for a in accounts if a.refutes(question))
            chosen = next((a for a in refuting if self._after(a, chosen)), chosen)
        verdict = chosen.verdict(question)
        if verdict == "not-shown" and not chosen.of("estimated"):
            accounts.append(self._summed(question, kind, ("predicted",)))
        dissent = tuple(a for a in dict.fromkeys(accounts) if disagrees(verdict, a, question))
        of_whole = any(part.name is None for part in chosen.parts)
        withheld = chosen.unaccepted if verdict == "not-shown" and chosen.clears(question) else ()
        return Ruling(verdict, chosen, base if of_whole else chosen, dissent, withheld)

    def by_parts(self, question: Question) -> Account:
        return self._summed(question, self.time_kind(question), _GROWTH_FIRST)

    def latest_demonstration(self, question: Question) -> Evidence | None:
        return next((each for each in self.on(question.shares) if each.tests), None)

    def time_kind(self, question: Question) -> TimeKind:
        whole = self._own_first(question)
        leading = [_best(whole, ("concluded",))]
        if leading == [None]:
            parts = (self.on([name], question.per) for name in question.shares)
            leading = [_best(evidence, _DEMONSTRATED_FIRST) for evidence in parts]
        if not any(each and each.kind != "predicted" for each in leading) and whole:
            leading = [whole[0]]
        kinds = {each.time.reported_kind for each in leading if each}
        return question.time or (kinds.pop() if len(kinds) == 1 else "operating")

    def _own_first(self, question: Question) -> list[Evidence]:
        return sorted(self.on(question.shares, question.per), key=lambda e: not _own(e, question))

    def _resting_on(
        self, stage: str, question: Question, kind: TimeKind, order: Order
    ) -> list[Account]:
        name = question.sole_part
        accounts = [
            Account(kind, (Part(name, each, kind, question.share_of(name)),), (), (), False)
            for each in self._own_first(question)
            if _stage(each) == stage and each.time.hours_of(kind)
        ]
        summed = self._summed(question, kind, order)
        if name is None and any(_stage(part.evidence) == stage for part in summed.parts):
            accounts.append(summed)
        return accounts

    def _summed(self, question: Question, kind: TimeKind, order: Order) -> Account:
        parts, lacking, unconverted = [], list[str](), list[str]()
        for name in () if question.per and len(question.shares) > 1 else question.shares:
            known = [e for e in self.on([name], question.per) if _stage(e) in order]
            known = [each for each in known if each.kind != "predicted"] or known
            if best := _best([each for each in known if each.time.hours_of(kind)], order):
                parts.append(Part(name, best, kind, question.share_of(name)))
            else:
                (unconverted if known else lacking).append(name)
        return self.shared(Account(kind, (*parts,), (*lacking,), (*unconverted,), False))

    def _after(self, new: Account, old: Account) -> bool:
        def later(one: Evidence, other: Evidence) -> bool:
            if one.dates and other.dates and one.dates != other.dates:
                return one.dates > other.dates
            return self._position.get(one, -1) > self._position.get(other, -1)

        own, others = ({p.evidence for p in a.of("estimated", "demonstrated")} for a in (new, old))
        older = others - own
        return not older or any(later(one, other) for one in own - others for other in older)


def _last_day(evidence: Evidence) -> tuple[datetime.date, datetime.date] | None:
    seen = evidence.tests[0].observed
    return (seen.date, seen.date) if seen and seen.date else None


def _stage(evidence: Evidence) -> str:
    if not evidence.tests:
        return evidence.kind
    return "running" if evidence.decision == "continue" else "concluded"


def _own(evidence: Evidence, question: Question) -> bool:
    return any(test.requirement == question.requirement for test in evidence.tests)


def _best(evidence: list[Evidence], order: Order) -> Evidence | None:
    return next((each for stage in order for each in evidence if _stage(each) == stage), None)


def _first_in_order(
    question: Question, concluded: list[Account], base: Account, running: list[Account]
) -> Account:
    def rejects(account: Account) -> bool:
        tests = [part.evidence for part in account.parts]
        counts = any(_own(each, question) for each in tests) or not account.clears(question)
        return counts and any(each.decision == "reject" for each in tests)

    by_growth = bool(base.of("estimated")) and base.verdict(question) != "no-evidence"
    rejecting = None
    for account in concluded:
        verdict = account.verdict(question)
        fails = verdict == "not-met" or (verdict in SHORT and base.verdict(question) != "not-met")
        if fails or (verdict in _CLEAR and rejecting is None):
            return account
        rejecting = rejecting or (account if rejects(account) else None)
    if rejecting and (not by_growth or base.verdict(question) in _CLEAR):
        return rejecting
    if by_growth:
        return base
    return next((account for account in (*concluded, *running) if account.complete), base)
