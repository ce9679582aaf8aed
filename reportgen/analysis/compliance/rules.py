"""The rules of evidence: which tests and predictions bear on a question. `Case` weighs them."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from reportgen.analysis.compliance.accounts import Account, Question, Ruling
from reportgen.analysis.compliance.builds import by_build, too_short
from reportgen.analysis.compliance.case import Case, Tests, latest
from reportgen.analysis.compliance.evidence import Evidence, Scope
from reportgen.terms import TimeKind, Verdict


class EvidenceRules:
    """One project's evidence. A sum is sampled once, however many ask for it."""

    def __init__(self, evidence: Iterable[Evidence]) -> None:
        self.evidence = tuple(evidence)
        self._by_scope = defaultdict[tuple[Scope, str | None], list[Evidence]](list)
        for each in self.evidence:
            self._by_scope[each.scope, each.per].append(each)
        self._accounts: dict[Account, Account] = {}

    def on(self, names: Iterable[str], per: str | None = None) -> list[Evidence]:
        """The evidence on just these parts taken together."""
        return self._by_scope.get((Scope(names), per), [])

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
        leading = self._telling(question, None)
        if not leading:
            for name in question.shares:
                known = self.on([name], question.per)
                predictions = [each for each in known if each.kind == "predicted"]
                leading += self._telling(question, name) or predictions or known
        kinds = {each.time.reported_kind for each in leading or self.on(question.shares)}
        return kinds.pop() if len(kinds) == 1 else "operating"

    def latest_demonstration(self, question: Question) -> Evidence | None:
        """Of a sole part, with the other attempts on its build."""
        name = question.sole_part
        made = [each for each in self.on(question.shares) if each.tests]
        if not made:
            return None
        kind = min((e.time.reported_kind for e in made), key=lambda k: (k != "operating", k))
        tests = self._tests_on(question, name, kind)
        return latest(tests.builds) or latest([each for each in tests.too_short if each.tests])

    def _case(self, question: Question) -> Case:
        kind = self.time_kind(question)
        # Chances per run belong to runs of one kind, and do not add up over components.
        names = () if question.per or question.sole_part else question.shares
        parts = {name: self._tests_on(question, name, kind) for name in names}
        whole = self._tests_on(question, question.sole_part, kind)
        return Case(question, kind, whole, parts, self.shared)

    def _tests_on(self, question: Question, name: str | None, kind: TimeKind) -> Tests:
        """On one part, or with None on all that the question covers."""
        known = self.on(question.shares if name is None else [name], question.per)
        tests = [each for each in known if each.kind != "predicted"]
        shortest = _shortest(question, name)
        short = too_short(tests, kind, shortest)
        telling = [each for each in tests if each not in short]
        usable = [each for each in telling if each.time.hours_of(kind)]
        prediction = next((e for e in known if e.kind == "predicted"), None)
        return Tests(
            growth=next((each for each in usable if each.kind == "estimated"), None),
            builds=by_build([e for e in usable if e.tests], kind, shortest, question.confidence),
            prediction=prediction if prediction and prediction.time.hours_of(kind) else None,
            too_short=short,
            any_telling=bool(telling),
            any_known=bool(telling or prediction),
            shortest=shortest,
        )

    def _telling(self, question: Question, name: str | None) -> list[Evidence]:
        known = self.on(question.shares if name is None else [name], question.per)
        tests = [each for each in known if each.kind != "predicted"]
        short = too_short(tests, None, _shortest(question, name or question.sole_part))
        return [each for each in tests if each not in short]

    def shared(self, account: Account) -> Account:
        return self._accounts.setdefault(account, account)


def _shortest(question: Question, name: str | None) -> float:
    """The test in which the part would fail once, if it alone just used up the objective."""
    # At a low confidence, less than that can show the requirement.
    expected = min(1.0, -math.log1p(-question.confidence)) * question.share_of(name)
    return expected / question.objective if question.objective else math.inf
