"""The scales of the two standards that FMEA sheets follow."""

import functools
from pathlib import Path
from typing import Any

from reportgen.readers.yaml_document import read_yaml

STANDARD, QUALITATIVE = "MIL-STD-882E", "MIL-STD-1629A"


@functools.cache
def standards() -> dict[str, Any]:
    data: dict[str, Any] = read_yaml(Path(__file__).with_name("standards.yaml")).data
    return data


def software_criticality(category: str, severity: str) -> int:
    table = standards()[STANDARD]
    return int(table["software_criticality"][category][list(table["severities"]).index(severity)])
