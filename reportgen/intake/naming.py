"""How a new project names its components, and refers to files."""

import os
import re
from collections.abc import Collection, Mapping
from itertools import count
from pathlib import Path

from reportgen.document.fonts import unprintable


def name_from(path: Path, otherwise: str = "software") -> str:
    """The words of its name that a notebook can print."""
    whole = path.resolve() if path.name in ("", "..") else path
    words = re.findall(r"[^\W_]+(?:[._][^\W_]+)*", whole.name if path.is_dir() else whole.stem)
    return "-".join(word for word in words if can_print(word))[:60] or otherwise


def unused(name: str, taken: Collection[str], ending: str = "") -> str:
    folded = {each.casefold() for each in taken}
    names = (f"{name}{f'-{n}' if n > 1 else ''}{ending}" for n in count(1))
    return next(each for each in names if each.casefold() not in folded)


def namesake(name: str, others: Mapping[str, str]) -> str | None:
    """The key of the one other name that has most words in common with `name`."""
    shared = {key: len(_words(name) & _words(other)) for key, other in others.items()}
    best = [key for key in shared if shared[key] == max(shared.values()) > 0]
    return best[0] if len(best) == 1 else None


def _words(name: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", name.casefold()))


def can_print(text: str) -> bool:
    return text.isprintable() and not unprintable(set(text), ())


def reference(path: Path, folder: Path) -> str | None:
    """How a project in `folder` writes `path`. None if no project file or notebook could."""
    # The last link is not followed: "latest.csv" may point elsewhere tomorrow.
    target = path.resolve() if path.name in ("", "..") else path.parent.resolve() / path.name
    start = folder.resolve()
    ways = [target.as_posix()]
    if target.parts[:2] == start.parts[:2]:
        ways.insert(0, Path(os.path.relpath(target, start)).as_posix())
    for way in ways:
        printed = target.name if Path(way).is_absolute() else way
        if way == way.strip() and way.isprintable() and "\\" not in way and can_print(printed):
            return way
    return None
