"""Hashes of files, folders and the installed software."""

import functools
import hashlib
import os
import platform
from collections.abc import Iterator
from pathlib import Path

from reportgen import __version__
from reportgen.building.locations import PACKAGE, TEMPLATES

_NOT_CONTENT = {".git", ".hg", ".svn", "__pycache__"}
# Those whose version can change a number or a page.
_LIBRARIES = (
    "fonttools",
    "jinja2",
    "lizard",
    "markdown-it-py",
    "matplotlib",
    "numpy",
    "oxidd",
    "pandas",
    "pillow",
    "pydantic",
    "pydyf",
    "python-calamine",
    "pyyaml",
    "rendercv-fonts",
    "scipy",
    "tree-sitter",
    "tree-sitter-ada",
    "weasyprint",
    "xlsxwriter",
    "ziamath",
)


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def path_digest(path: Path) -> str | None:
    """Of a file's content, or of a folder's names and contents. None if it cannot be read."""
    try:
        if path.is_dir():
            return digest(os.fsencode("".join(_listing(path))))
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        pass
    return None


def _listing(folder: Path, skipped: Path | None = None) -> Iterator[str]:
    for parent, folders, files in os.walk(folder):
        here = Path(parent)
        folders[:] = sorted(n for n in folders if n not in _NOT_CONTENT and here / n != skipped)
        for name in sorted(files):
            yield f"{(here / name).relative_to(folder).as_posix()}\0{path_digest(here / name)}\n"


@functools.cache
def program_digest() -> str:
    """Tells two installs apart even where their version numbers are the same."""
    return digest(os.fsencode("".join([*_listing(PACKAGE, TEMPLATES), *_listing(TEMPLATES)])))


@functools.cache
def versions() -> dict[str, str]:
    from importlib import metadata

    installed = {"reportgen": __version__, "python": platform.python_version()}
    return installed | {name: metadata.version(name) for name in _LIBRARIES}
