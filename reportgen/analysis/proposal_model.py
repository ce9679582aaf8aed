"""The proposal model chapter: Shooman's plan of system test, and its range."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from reportgen.analysis.size import SizeResult
from reportgen.methods import proposal_model as shooman
from reportgen.methods.fielded import MONTH
from reportgen.methods.prediction import Spread
from reportgen.project.core.section import ConflictError
from reportgen.project.objectives import strictest_in_operation
from reportgen.project.schema import Project
from reportgen.project.sections.coefficients import Coefficient, Coefficients
from reportgen.project.sections.proposal_model import PastTest, ProposalModel
from reportgen.project.sections.size import convert

Origin = Literal["stated", "past-projects", "published"]
_STEPS = 40
_TEST_MONTHS = (3.0, 6.0, 9.0, 12.0, 18.0)
_TEST_MULTIPLES = (0.5, 0.75, 1.0, 1.5, 2.0)


@dataclass(frozen=True)
class Parameter:
    """a or g. The range is that of the past projects, or one published standard deviation."""

    value: float
    lowest: float
    highest: float
    origin: Origin
    range_origin: Origin
    coefficients: tuple[Coefficient, ...]


@dataclass(frozen=True)
class PastResult:
    name: str
    instructions: float | None
    a: float | None
    g: float | None


@dataclass(frozen=True)
class Outcome:
    """What comes of other values of a and g, if K is as planned.

    `test_needed` is the test that reaches the requirement, as a multiple of the planned one, if
    errors are removed at the pace of this g. `growth` is the MTBF at each of `test_shares`.
    """

    a: float
    g: float
    errors: float
    mtbf_at_start: float
    mtbf_at_release: float
    test_needed: float
    growth: tuple[float, ...]


@dataclass(frozen=True)
class TradeOff:
    """The α per month that each length of test needs, for one g: a hyperbola."""

    g: float
    effort: float
    at_lengths: tuple[float, ...]
    curve: tuple[float, ...]


@dataclass(frozen=True)
class ComponentProposal:
    """MTBFs are in operating hours; lengths of test are in calendar months, and α is per month."""

    instructions: float
    mtbf: float
    requirement: str | None
    a: Parameter
    g: Parameter
    past_projects: tuple[PastResult, ...]
    plan: shooman.Plan
    k_range: Spread
    test_length: float | None
    removal_rate: float | None
    test_shares: tuple[float, ...]
    outcomes: dict[str, Outcome]
    test_lengths: tuple[float, ...]
    curve_lengths: tuple[float, ...]
    trade_offs: tuple[TradeOff, ...]
    coefficients: tuple[Coefficient, ...]


@dataclass(frozen=True)
class ProposalModelResults:
    components: dict[str, ComponentProposal]


def analyse_proposal_model(
    project: Project, sizes: Mapping[str, SizeResult]
) -> ProposalModelResults | None:
    components = {}
    for name, component in project.components.items():
        if component.proposal_model:
            instructions = sizes[name].instructions if name in sizes else None
            if not instructions:
                raise ConflictError("needs a size.", "components", name, "proposal_model")
            components[name] = _proposal(project, name, component.proposal_model, instructions)
    return ProposalModelResults(components) if components else None


def _proposal(
    project: Project, name: str, given: ProposalModel, instructions: float
) -> ComponentProposal:
    if given.mttf:
        requirement, mtbf = None, float(given.mttf)
    else:
        strictest = strictest_in_operation(project, name)
        assert strictest
        requirement, mtbf = strictest.requirement, 1 / strictest.rate
    conversions = project.coefficients()
    rows = given.past_projects.rows if given.past_projects else ()
    past = tuple(_past(row, conversions) for row in rows)
    a_seen, g_seen = [row.a for row in past if row.a], [row.g for row in past if row.g]
    a = _parameter(project, given.a, a_seen, "errors_per_instruction", shooman.spread_of_a)
    g = _parameter(project, given.g, g_seen, "growth_factor", shooman.spread_of_g)
    plan = shooman.plan(instructions, a.value, g.value, mtbf)
    corners = {
        "worse": shooman.plan(instructions, a.highest, g.lowest, mtbf),
        "planned": plan,
        "better": shooman.plan(instructions, a.lowest, g.highest, mtbf),
    }
    length = given.test_length / MONTH if given.test_length else None
    if given.removal_rate:
        length = plan.effort / (given.removal_rate * MONTH)
    lengths = tuple(length * multiple for multiple in _TEST_MULTIPLES) if length else _TEST_MONTHS
    shares = tuple(step / _STEPS for step in range(_STEPS + 1))
    first, last = 0.7 * lengths[0], 1.1 * lengths[-1]
    curve = tuple(first * (last / first) ** share for share in shares)
    efforts = {corner.g: corner.effort for corner in corners.values()}
    return ComponentProposal(
        instructions=instructions,
        mtbf=mtbf,
        requirement=requirement,
        a=a,
        g=g,
        past_projects=past,
        plan=plan,
        k_range=Spread(plan.k, corners["worse"].k, corners["better"].k),
        test_length=length,
        removal_rate=plan.effort / length if length else None,
        test_shares=shares,
        outcomes={case: _outcome(c, plan.k, mtbf, shares) for case, c in corners.items()},
        test_lengths=lengths,
        curve_lengths=curve,
        trade_offs=tuple(
            TradeOff(
                factor, effort, tuple(effort / t for t in lengths), tuple(effort / t for t in curve)
            )
            for factor, effort in efforts.items()
        ),
        coefficients=conversions.used,
    )


def _past(row: PastTest, coefficient: Coefficients) -> PastResult:
    instructions = None
    if row.size:
        instructions = convert(row.size, row.language, coefficient, "instructions")["instructions"]
    start, release = row.mttf_at_start, row.mttf_at_release
    return PastResult(
        name=row.name,
        instructions=instructions,
        a=row.errors / instructions if row.errors and instructions else None,
        g=release / start if start and release else None,
    )


def _parameter(
    project: Project,
    stated: float | None,
    seen: list[float],
    table: str,
    published_spread: Callable[[float, float, float], Spread],
) -> Parameter:
    coefficient = project.coefficients()
    origin: Origin = "stated" if stated else "past-projects" if seen else "published"
    value = stated or (sum(seen) / len(seen) if seen else coefficient(table))
    # One past project has no spread of its own to show.
    if len(set(seen)) > 1:
        return Parameter(value, min(value, *seen), max(value, *seen), origin, "past-projects", ())
    spread = published_spread(value, coefficient(table), coefficient(f"{table}_deviation"))
    return Parameter(value, spread.lowest, spread.highest, origin, "published", coefficient.used)


def _outcome(case: shooman.Plan, k: float, required: float, shares: tuple[float, ...]) -> Outcome:
    growth = tuple(shooman.mtbf(k, case.errors, case.effort * share) for share in shares)
    needed = shooman.effort_to_reach(required, k, case.errors) / case.effort
    return Outcome(case.a, case.g, case.errors, growth[0], growth[-1], needed, growth)
