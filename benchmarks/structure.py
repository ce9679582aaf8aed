"""The whole analysis of a project of 200 items, in structures of several shapes."""

import json
import resource
import tempfile
import time
from pathlib import Path
from typing import Any

from reportgen.analysis.structure.causes import causes_of
from reportgen.methods.structure import FirstFailure, OverTime, column, failure_logic, single
from reportgen.pipeline import compute
from reportgen.project.loading import load_project
from reportgen.project.sections.structure import Structure

NAMES = [f"item-{n}" for n in range(200)]


def _nested(names: list[str], level: int = 0) -> Any:
    """Redundant and series blocks by turns. Each block's first item is on its last lane too."""
    if len(names) <= 3:
        return {"parallel": names, "common_cause": "5%"} if names[1:] else names[0]
    *lanes, last = (_nested(names[start::3], level + 1) for start in range(3))
    return [*lanes, last] if level % 2 else {"at_least": 2, "of": [*lanes, [last, names[0]]]}


STRUCTURES = {
    "100 pairs in series": [
        {"parallel": NAMES[n : n + 2], "common_cause": "5%"} for n in range(0, 200, 2)
    ],
    "100 of 200": {"at_least": 100, "of": NAMES, "common_cause": "1%"},
    "nested, with shared items": _nested(NAMES),
}


def project(structure: Any, tested: int) -> dict[str, Any]:
    """So many of the items have hours of their own, and the rest a stated rate."""
    hardware: dict[str, Any] = {}
    for n, name in enumerate(NAMES):
        hours, observed = 20_000 + 500 * n, n % (200 // tested) == 0 if tested else False
        seen = {"observed": {"duration": f"{3 * hours} h", "failures": 3}}
        hardware[name] = (seen if observed else {"mttf": f"{hours} h"}) | {"repair_time": "4 h"}
    return {
        "version": 1,
        "name": "Large",
        "mission": {"duration": "100 h"},
        "requirements": [{"id": "R", "reliability": 0.98}],
        "hardware": hardware,
        "structure": structure,
    }


def _processor_time() -> float:
    # The engine compiles in a child process.
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def _solve(structure: Any) -> None:
    """Compiling, mission reliability, MTTF, importance and cut sets."""
    block = Structure.model_validate(structure).block(NAMES)
    rates = {name: 1 / (20_000 + 500 * n) for n, name in enumerate(NAMES)}
    mission = OverTime.of(block, hours=100.0)
    mission.figure(rates)
    FirstFailure.of(block).figure(rates)
    events = single(mission.event_rates(column(rates)))
    causes_of(mission, events, {name: 100 * rate for name, rate in events.items()})


def main() -> None:
    print("Seconds of CPU to solve the structure")
    for title, structure in STRUCTURES.items():
        start = _processor_time()
        _solve(structure)
        print(f"  {title}: {_processor_time() - start:.1f}", flush=True)
        failure_logic.cache_clear()
    print("Seconds of CPU to load and analyse, with a verdict, the structure and the availability")
    for title, structure in STRUCTURES.items():
        for tested in (0, 200):
            with tempfile.TemporaryDirectory() as folder:
                (Path(folder) / "project.yaml").write_text(json.dumps(project(structure, tested)))
                start = _processor_time()
                compute(load_project(Path(folder)))
            print(f"  {title}, {tested} tested: {_processor_time() - start:.1f}", flush=True)
