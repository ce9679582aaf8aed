"""The record that a build leaves among its outputs: what it was made from, and its verdicts.

It lets a later run skip the build, and gate or list it, without loading the project.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

from reportgen.building.fingerprints import path_digest, program_digest, versions
from reportgen.building.locations import written_path
from reportgen.building.options import Options, fixed_date

RECORD_FILE = ".build.json"


@dataclass(frozen=True)
class Record:
    """`inputs` has hashes by the paths that the project writes, and `outputs` by name."""

    name: str
    revision: str | None
    date: str
    milestone: str | None
    marking: str | None
    verdicts: dict[str, str]
    has_own_date: bool
    conditions: dict[str, Any]
    inputs: dict[str, str | None]
    outputs: dict[str, str]
    cautions: list[str] = field(default_factory=list)

    def to_bytes(self) -> bytes:
        return json.dumps(asdict(self), indent=1).encode() + b"\n"


def conditions(options: Options, has_own_date: bool) -> dict[str, Any]:
    """All but the project's files that can change a build. Today's date does not count."""
    return {
        "program": program_digest(),
        "versions": versions(),
        "as_of": str(options.as_of),
        "baseline": options.baseline and (path_digest(options.baseline) or "unreadable"),
        "package": options.package,
        "date": None if has_own_date else str(fixed_date()),
    }


def read_record(folder: Path) -> Record | None:
    """None if there is none that this version wrote."""
    try:
        record = Record(**json.loads((folder / RECORD_FILE).read_bytes()))
    except (OSError, ValueError, TypeError, RecursionError):
        return None
    mappings = ("verdicts", "conditions", "inputs", "outputs")
    whole = all(
        isinstance(getattr(record, f.name), dict) == (f.name in mappings) for f in fields(record)
    )
    return record if whole and isinstance(record.cautions, list) else None


def unchanged_record(project_file: Path, folder: Path, options: Options) -> Record | None:
    """The record in `folder`, if building again would give what is there."""
    record = read_record(folder)
    unchanged = (
        record is not None
        and not (options.strict and record.cautions)
        and project_file.name in record.inputs
        and record.conditions == conditions(options, record.has_own_date)
        and _still(project_file.parent, record.inputs)
        and _still(folder, record.outputs)
    )
    return record if unchanged else None


def _still(folder: Path, digests: Mapping[str, str | None]) -> bool:
    return all(path_digest(written_path(folder, name)) == was for name, was in digests.items())
