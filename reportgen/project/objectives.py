"""What the requirements ask: of the parts that each covers, and of one component."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from reportgen.methods.blocks import Block
from reportgen.methods.structure import Downtime, FirstFailure, OfBlock, Outages, OverTime
from reportgen.methods.time_base import TimeBase
from reportgen.project.schema import Log, Project
from reportgen.project.sections.hardware import HardwareItem
from reportgen.project.sections.requirements import Requirement
from reportgen.readers.quantities import Quantity
from reportgen.terms import TimeKind


@dataclass(frozen=True)
class Objective:
    """The most failures per hour that one requirement allows a component, while it runs.

    `time_kind` is None where the requirement leaves it open. `own` is false for a requirement on
    a system whose only software the component is, which gets what the hardware leaves.
    """

    requirement: str
    rate: float
    time_kind: TimeKind | None
    own: bool

    def in_test(self, time: TimeBase) -> float | None:
        """Per hour of a test, or None where no stated factor converts it."""
        hours = time.hours_of(self.time_kind or time.reported_kind)
        return None if hours is None else self.rate * hours


def objectives_of(project: Project, name: str) -> list[Objective]:
    """A requirement that the hardware alone uses up gives none."""
    found = []
    for need in binding(project, name):
        rate, kind = left_for_software(project, need), need.time
        if not project.uses("objectives"):
            rate = allowed_rate(project, need)
        elif hardware_counted(project, need):
            # Hardware rates are in operating time, and come off nothing else.
            rate, kind = rate if kind in (None, "operating") else 0.0, "operating"
        if allowed_rate(project, need) * 1e-9 < rate < math.inf:
            share = project.active_shares(need.component)[name]
            found.append(Objective(need.id, rate / share, kind, need.component is not None))
    return found


def binding(project: Project, name: str) -> list[Requirement]:
    """The requirements over time that cover this component and no other."""
    return [n for n in _over_time(project) if list(software_covered(project, n)) == [name]]


def strictest_in_operation(project: Project, name: str) -> Objective | None:
    found = objectives_of(project, name)
    if not project.uses("objectives") and (
        project.hardware or project.active_shares() != {name: 1.0}
    ):
        found = [each for each in found if each.own]
    return strictest(found, TimeBase("operating"))


def strictest(objectives: Iterable[Objective], time: TimeBase) -> Objective | None:
    """The hardest to reach, of those that convert to this time."""
    usable = [each for each in objectives if each.in_test(time) is not None]
    return min(usable, key=lambda each: each.in_test(time) or 0.0, default=None)


def strictest_on_system(project: Project) -> Requirement | None:
    """The system requirement over time that leaves the software the lowest rate."""
    on_system = [need for need in _over_time(project) if need.on_system and need.is_rate]
    if len(on_system) == 1:
        return on_system[0]
    return min(on_system, key=lambda need: left_for_software(project, need), default=None)


def allocated_requirement(project: Project) -> Requirement | None:
    if project.allocation and project.allocation.requirement is not None:
        return requirement_named(project, project.allocation.requirement)
    return strictest_on_system(project)


def requirement_named(project: Project, id: str) -> Requirement:
    return next(need for need in project.requirements if need.id == id)


def span(project: Project, need: Requirement) -> Quantity | None:
    """The time that a reliability covers, unless it is per run."""
    return None if need.per else project.span_of(need)


def allowed_rate(project: Project, need: Requirement) -> float:
    """The greatest failure intensity of all that it covers: per hour, or per run with `per`."""
    return need.objective(span(project, need))


def hardware_counted(project: Project, need: Requirement) -> dict[str, HardwareItem]:
    """The hardware items whose failures count against it, in allocation and in its verdict."""
    if need.components:
        return {name: item for name, item in project.hardware.items() if name in need.components}
    return project.hardware if need.on_system and need.hardware is not False else {}


def stated_rates(project: Project, need: Requirement) -> dict[str, float]:
    """Of its hardware and its bought software, while they run. No allocation changes them."""
    bought = {n: project.components[n].stated_rate for n in software_covered(project, need)}
    hardware = {name: item.rate for name, item in hardware_counted(project, need).items()}
    return hardware | {name: rate for name, rate in bought.items() if rate is not None}


def software_covered(project: Project, need: Requirement) -> dict[str, float]:
    """The components that count against it, each with the share of its time in which it runs."""
    shares = {} if need.top_event else project.active_shares(need.component)
    return {n: share for n, share in shares.items() if n in (need.components or shares)}


def hardware_rate(project: Project, need: Requirement) -> float:
    items = hardware_counted(project, need).values()
    return math.fsum(item.rate * item.active_share(project.mission) for item in items)


def left_for_software(project: Project, need: Requirement) -> float:
    """The most failures per hour of all its software together, if each component fails alike."""
    allowed, combination = allowed_rate(project, need), combination_of(project, need)
    if combination is None:
        return allowed - hardware_rate(project, need)
    shares, software = shares_covered(project, need), software_covered(project, need)
    given = {
        name: each.rate * shares[name] for name, each in hardware_counted(project, need).items()
    }
    total = math.fsum(software.values())
    return total and total * combination.multiple_allowed(allowed, software, given)


def shares_covered(project: Project, need: Requirement) -> dict[str, float]:
    """Each part that counts against a requirement, with the share of the time that it runs."""
    hardware = hardware_counted(project, need).items()
    shares = software_covered(project, need)
    return shares | {name: item.active_share(project.mission) for name, item in hardware}


def log_covers(project: Project, log: Log) -> dict[str, float]:
    """The parts whose failures it records, each with the share of its time in which it runs."""
    with_hardware = log.component is None and project.failures and project.failures.hardware
    return project.item_shares() if with_hardware else project.active_shares(log.component)


def block_covered(project: Project, need: Requirement) -> Block | None:
    """The structure of those parts alone."""
    return project.block().of_only(shares_covered(project, need))


def combination_of(project: Project, need: Requirement) -> OfBlock | None:
    """How the rates of its parts, times their shares, give its figure. None if they add up."""
    block = None if need.per else block_covered(project, need)
    if need.availability:
        return downtime_of(project, block or Block.series())
    if block is None or block.is_series:
        return None
    if need.with_repair:
        return Outages.like(downtime_of(project, block))
    hours = unrepaired_time(project, need)
    return OverTime.of(block, hours=hours) if hours < math.inf else FirstFailure.of(block)


def unrepaired_time(project: Project, need: Requirement) -> float:
    """For how long, from a start with everything working, it lets failed spares stay failed."""
    if need.availability or need.with_repair:
        return 0.0
    hours = span(project, need) if need.reliability else project.active_time(None)
    return hours if hours and not need.mttf else math.inf


def downtime_of(project: Project, block: Block) -> Downtime:
    """Each of its items needs a repair time, or else the system does."""
    hours = {n: project.items[n].repair_time or project.repair_time or 0.0 for n in block.items}
    units = {name: item.quantity for name, item in project.hardware.items()}
    outage = outage_of(project, block)
    if outage and len(hours) == 1 and hours.keys() == log_covers(project, Log(None)).keys():
        # A test of the whole is then a test of this item, and its outages are the item's.
        hours = {name: max(each, outage) for name, each in hours.items()}
    return Downtime.repaired(block, hours, units, outage)


def outage_of(project: Project, block: Block) -> float | None:
    """The stated length of an outage, which is the system's and no smaller group's."""
    return project.repair_time if project.components.keys() <= {*block.items} else None


def _over_time(project: Project) -> list[Requirement]:
    """Those that count every failure."""
    needs = (need for need in project.requirements if not (need.severity or need.top_event))
    return [need for need in needs if need.reliability is None or span(project, need)]
