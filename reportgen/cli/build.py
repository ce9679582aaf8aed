"""reportgen build"""

import gc
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from reportgen.building.locations import find_project_file, output_name
from reportgen.building.options import Options
from reportgen.building.portfolio import INDEX_FILE, write_index
from reportgen.building.record import Record, unchanged_record
from reportgen.cli import terminal
from reportgen.cli.gate import GateLevel, gate_failure
from reportgen.cli.status import DONE, FAILED, MACHINE, exit_status
from reportgen.errors import InputError, refusal


@dataclass(frozen=True)
class Outcome:
    record: Record | None = None
    unchanged: bool = False
    status: int = DONE
    message: str = ""


_MOST_DRAWING = 4  # Each process imports matplotlib, so more gain little.
_DIED = Outcome(status=MACHINE, message="Its process was stopped, perhaps for want of memory.")


def build_projects(
    paths: list[Path],
    out: Path,
    options: Options,
    jobs: int | None,
    if_changed: bool,
    gate: GateLevel | None,
) -> int:
    projects = _by_name(paths)
    if options.baseline and len(projects) > 1:
        raise refusal("--baseline", "is for one project. Give each its own document.baseline.")
    outcomes = dict(_unchanged(projects, out, options)) if if_changed else {}
    pending = {name: path for name, path in projects.items() if name not in outcomes}
    outcomes |= _build_all(pending, out, options, jobs)

    statuses, rows = [], []
    for name in projects:
        status, result = _report(name, outcomes[name], out, gate, len(projects) > 1)
        statuses.append(status)
        rows.append([name, result, _tally(outcomes[name].record)])
    failed = [name for name in projects if outcomes[name].record is None]
    if len(projects) > 1:
        terminal.table(["Project", "Build", "Verdicts"], rows)
    if not write_index(out, failed, create=len(projects) > 1):
        terminal.tell(f"{out / INDEX_FILE}: is not reportgen's, so it was left as it is.")
    return max(statuses)


def _by_name(paths: list[Path]) -> dict[str, Path]:
    # Some file systems do not tell upper case from lower.
    seen: dict[str, Path] = {}
    for path in paths:
        earlier = seen.setdefault(output_name(path).casefold(), path)
        if earlier is not path:
            message = f'would share the output folder "{output_name(path)}" with {earlier}.'
            raise refusal(path, f"{message} Rename one, or give each its own --out.")
    return {output_name(path): path for path in paths}


def _unchanged(
    projects: dict[str, Path], out: Path, options: Options
) -> Iterator[tuple[str, Outcome]]:
    for name, path in projects.items():
        try:
            record = unchanged_record(find_project_file(path), out / name, options)
        except InputError:
            continue  # Its build will say what is wrong.
        if record:
            yield name, Outcome(record, unchanged=True)


def _build_all(
    projects: dict[str, Path], out: Path, options: Options, jobs: int | None
) -> dict[str, Outcome]:
    outcomes: dict[str, Outcome] = {}
    if not projects:
        return outcomes
    from reportgen.building.workers import cores, run_apart

    with terminal.progress() as show:
        if len(projects) == 1:
            options = replace(options, jobs=min(jobs or cores(), _MOST_DRAWING))
            ((name, path),) = projects.items()
            return {name: _build(path, out, options, lambda stage: show(f"{name}: {stage}"))}
        show(f"0 of {len(projects)} projects done")
        work = {name: partial(_build, path, out, options) for name, path in projects.items()}
        for name, outcome in run_apart(work, jobs or cores()):
            outcomes[name] = outcome or _DIED
            show(f"{len(outcomes)} of {len(projects)} projects done")
    return outcomes


def _build(
    path: Path, out: Path, options: Options, progress: Callable[[str], None] = lambda _stage: None
) -> Outcome:
    # The process ends with this build, and nearly all that it makes lives until then.
    gc.disable()
    try:
        from reportgen.pipeline import build_project

        _, record = build_project(path, out, options, progress)
        return Outcome(record)
    except Exception as error:
        status, message = exit_status(error)
        return Outcome(status=status, message=message)
    finally:
        gc.freeze()


def _report(
    name: str, outcome: Outcome, out: Path, gate: GateLevel | None, several: bool
) -> tuple[int, str]:
    """Says what there is to say of one project, and gives its status and a word for the table."""
    if outcome.record is None:
        terminal.tell(f"{name}: not built.\n{outcome.message}" if several else outcome.message)
        return outcome.status, "failed"
    for caution in outcome.record.cautions:
        terminal.tell(f"{name}: caution: {caution}" if several else f"Caution: {caution}")
    result = "unchanged" if outcome.unchanged else "built"
    if not several:
        terminal.say(out / name / "notebook.pdf")
        if outcome.unchanged and sys.stderr.isatty():
            terminal.tell("Nothing has changed, so it was not built again.")
    if gate and (why := gate_failure(outcome.record.verdicts, gate)):
        terminal.tell(f'{name}: the gate at "{gate}" failed: {why}.')
        return FAILED, f"{result}, gate failed"
    return DONE, result


def _tally(record: Record | None) -> str:
    counts = Counter(record.verdicts.values() if record else ())
    return ", ".join(f"{count} {verdict}" for verdict, count in counts.items())
