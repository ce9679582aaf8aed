"""Which of a component's logs in one build is which in another."""

from reportgen.methods.forecast_outcome import continues
from reportgen.stored.baseline import StoredComponent, StoredFailures


def same_phases(old: StoredComponent, new: StoredComponent) -> dict[str | None, str | None]:
    """Each earlier phase with its later name, which is None for a log that is not a phase.

    A phase under another name is known by its history. One that is gone has no entry.
    """
    before, after = old.logs, new.logs
    found = {phase: phase for phase in before if phase in after}
    for phase in (each for each in before if each not in after):
        free = [each for each in after if each not in found.values()]
        if later := [each for each in free if _continues(after[each], before[phase])]:
            found[phase] = later[0]
    return found


def present_log_later(old: StoredComponent, new: StoredComponent) -> StoredFailures | None:
    """What has become of the log that was the present one."""
    names = same_phases(old, new)
    return new.logs[names[old.present_phase]] if old.present_phase in names else None


def _continues(now: StoredFailures, then: StoredFailures) -> bool:
    return now.time_kind == then.time_kind and continues(now.in_hours(), then.in_hours())
