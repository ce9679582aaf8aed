"""Lines of a project file, with comments. Users' text stays text in both."""

import math
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import yaml

from reportgen.intake import kinds
from reportgen.intake.candidates import Candidate
from reportgen.plain import to_plain
from reportgen.readers.source.survey import printable


@dataclass(frozen=True)
class Entry:
    """The lines that stand under some keys."""

    keys: tuple[str, ...]
    lines: Sequence[str] = ()


def home(candidate: Candidate, component: str) -> tuple[str, ...]:
    return tuple(component if key == "*" else key for key in candidate.kind.home.split("."))


def settings_lines(candidate: Candidate, file: str) -> list[str]:
    if candidate.kind is kinds.TREES:
        return [f"- {flow(file)}"]
    keys = {"paths" if candidate.kind is kinds.SOURCE else "file": file}
    return [f"{key}: {flow(value)}" for key, value in {**keys, **candidate.offer.settings}.items()]


def render(entries: Iterable[Entry]) -> Iterator[str]:
    """Entries that share keys come under one mention of them, in the order of the first."""
    under: dict[str, list[Entry]] = {}
    for entry in entries:
        if entry.keys:
            under.setdefault(entry.keys[0], []).append(Entry(entry.keys[1:], entry.lines))
        else:
            yield from entry.lines
    for key, inner in under.items():
        lines = [f"  {line}" for line in render(inner)]
        yield from (f"{flow(key)}:", *lines) if lines else (f"{flow(key)}: {{}}",)


def flow(value: Any) -> str:
    """On one line, whatever is in it."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{flow(key)}: {flow(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(flow, value))}]"
    plain = to_plain(value)
    odd = isinstance(plain, str) and not plain.isprintable()
    written = yaml.safe_dump(
        [str(plain) if isinstance(plain, str) else plain],
        default_flow_style=True,
        default_style='"' if odd else None,
        allow_unicode=not odd,
        width=math.inf,
    )
    return written.strip()[1:-1]


def comment(text: str) -> list[str]:
    lines = textwrap.wrap(text, 92, break_long_words=False, break_on_hyphens=False)
    return [f"# {printable(line)}" for line in lines]


def disabled(lines: Iterable[str]) -> list[str]:
    return [f"# {line}" for line in lines]
