"""The keys of Musa's calendar-time component: resources, an objective, a calendar and costs."""

from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from reportgen.project.core.quantities import Duration, DurationOrZero, Rate, Share
from reportgen.project.core.section import ConflictError, Date, Section, Text, one_of

DayName = Literal["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]
DAY_NAMES: tuple[DayName, ...] = get_args(DayName)


def _in_full(day: object) -> object:
    return {name[:3].casefold(): name for name in DAY_NAMES}.get(str(day).casefold(), day)


def _within_a_day(hours: float | None) -> None:
    if hours and hours > 24:
        raise ConflictError("cannot be more than 24 h.", "hours_per_day")


Day = Annotated[DayName, one_of(*DAY_NAMES), BeforeValidator(_in_full)]
Money = Annotated[float, Field(ge=0, le=1e30)]


class ResourceInputs(Section):
    """People or machines. It gives per_test_hour, per_failure or both."""

    count: Annotated[float, Field(ge=0.001, le=1e9)]
    """How many there are. Half of someone's time is 0.5."""
    utilisation: Share = 1.0
    """The share of their time that can be put to this work."""
    hours_per_day: Duration | None = None
    """How long each is at hand on a working day, if not the working week's hours_per_day."""
    per_test_hour: DurationOrZero | None = None
    """The time that one hour of test takes of them."""
    per_failure: DurationOrZero | None = None
    """The time that one failure takes of them."""

    @model_validator(mode="after")
    def _has_work(self) -> Self:
        if not self.utilisation:
            raise ConflictError("must be more than 0.", "utilisation")
        if not (self.per_test_hour or self.per_failure):
            raise ValueError("needs per_test_hour or per_failure, of more than 0 h.")
        _within_a_day(self.hours_per_day)
        return self


class StatedObjective(Section):
    """The reliability to plan for, as one of mttf and failure_intensity. It is in operating time
    if the failure data have a compression factor, and else in their own kind of time."""

    mttf: Duration | None = None
    failure_intensity: Rate | None = None

    @model_validator(mode="after")
    def _one_measure(self) -> Self:
        if (self.mttf is None) == (self.failure_intensity is None):
            raise ValueError("needs one of mttf and failure_intensity.")
        return self


class WorkingWeek(Section):
    """When the test team works."""

    hours_per_day: Duration
    days: Annotated[tuple[Day, ...], Field(min_length=1)] = DAY_NAMES[:5]
    holidays: list[Date] = Field(default_factory=list)

    @model_validator(mode="after")
    def _possible(self) -> Self:
        _within_a_day(self.hours_per_day)
        if len(set(self.days)) < len(self.days):
            raise ConflictError("lists a day twice.", "days")
        return self


class Costs(Section):
    """What test and failure cost, as plain numbers in one currency."""

    currency: Text
    """Its name or code, such as USD."""
    tester_hour: Money = 0
    """For each hour of work done. Likewise debugger_hour and machine_hour."""
    debugger_hour: Money = 0
    machine_hour: Money = 0
    delay_per_day: Money = 0
    """For each working day until release, whatever work is done."""
    field_failure: Annotated[Money, Field(gt=0)]
    """For each failure in service."""
    service_life: Duration
    """The operating time of this release, summed over all of its installations."""

    @model_validator(mode="after")
    def _test_has_a_cost(self) -> Self:
        if not (self.tester_hour or self.debugger_hour or self.machine_hour or self.delay_per_day):
            raise ValueError(
                "needs a cost of test: tester_hour, debugger_hour, machine_hour or delay_per_day."
            )
        return self


class CalendarTime(Section):
    """The resources that pace a component's test, to turn test time into a date."""

    testers: ResourceInputs
    """Failure identification personnel."""
    debuggers: ResourceInputs
    """Failure resolution personnel."""
    machines: ResourceInputs
    """The computers or rigs that the test runs on."""
    objective: StatedObjective | None = None
    """Left out, it is the most demanding requirement on this component alone."""
    working_week: WorkingWeek | None = None
    """Without it the results are in working hours only."""
    start: Date | None = None
    """The first day of the test still to come. Left out, it is the day after the failure data
    end, if they are dated."""
    costs: Costs | None = None

    @property
    def resources(self) -> dict[str, ResourceInputs]:
        return {"testers": self.testers, "debuggers": self.debuggers, "machines": self.machines}

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not any(resource.per_test_hour for resource in self.resources.values()):
            raise ConflictError(
                "needs per_test_hour, such as 1 h: otherwise test would take no time.", "machines"
            )
        in_days: dict[tuple[str, ...], object] = {
            ("start",): self.start,
            ("costs", "delay_per_day"): self.costs and self.costs.delay_per_day,
            **{(name, "hours_per_day"): r.hours_per_day for name, r in self.resources.items()},
        }
        for keys, given in in_days.items():
            if given and not self.working_week:
                raise ConflictError("needs working_week, with its hours_per_day.", *keys)
        return self
