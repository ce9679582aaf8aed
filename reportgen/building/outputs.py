"""Replaces a folder of outputs in one step, so that it never holds a partial or mixed set."""

import contextlib
import ctypes
import os
import shutil
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path

from reportgen.errors import MachineError, refusal

# Every name that a build can write. One left from an earlier build would not match the new set.
OUTPUT_NAMES = frozenset(
    {"notebook.pdf", "notebook.html", "results.json", "worksheets.xlsx", "package.zip"}
)


def publish(folder: Path, files: Mapping[str, bytes]) -> None:
    """Stages the new set beside `folder` and swaps the two. Other files in it are kept."""
    target = folder.resolve()
    staged = target.with_name(f".{target.name}.staged")
    with machine_errors(folder):
        if target.exists() and not target.is_dir():
            raise refusal(folder, "is a file, and the outputs need a folder of that name.")
        target.parent.mkdir(parents=True, exist_ok=True)
        with locked(target.parent):
            _recover(target, staged)
            try:
                _stage(staged, files, target)
                _swap(staged, target)
            finally:
                shutil.rmtree(staged, ignore_errors=True)


@contextlib.contextmanager
def machine_errors(folder: Path) -> Iterator[None]:
    try:
        yield
    except (NotADirectoryError, FileExistsError):
        raise refusal(folder, "a file stands where this path needs a folder.") from None
    except OSError as error:
        raise MachineError(
            f"{folder}: cannot be written: {error.strerror or error}. Nothing was replaced."
        ) from None


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Makes builds into one folder take turns. The lock dies with its process."""
    if sys.platform == "win32":
        import msvcrt

        with (folder / ".reportgen.lock").open("wb") as file:
            msvcrt.locking(file.fileno(), msvcrt.LK_LOCK, 1)
            yield
    else:
        import fcntl

        descriptor = os.open(folder, os.O_RDONLY)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX)
            yield
        finally:
            os.close(descriptor)


def write_durably(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def write_new(path: Path, content: bytes, undo: contextlib.ExitStack) -> None:
    """Never over a file that is there. `undo` removes it again."""
    with path.open("xb") as file:
        undo.callback(path.unlink)
        file.write(content)


def replace_file(path: Path, content: bytes) -> None:
    """In one step. The caller holds the folder's lock."""
    staged = path.with_name(f".{path.name}.staged")
    try:
        write_durably(staged, content)
        staged.replace(path)
    finally:
        staged.unlink(missing_ok=True)


def _stage(staged: Path, files: Mapping[str, bytes], target: Path) -> None:
    def ours(folder: str, _names: list[str]) -> frozenset[str]:
        return OUTPUT_NAMES.union(files) if Path(folder) == target else frozenset()

    if target.exists():
        shutil.copytree(target, staged, symlinks=True, ignore=ours, copy_function=_link)
    else:
        staged.mkdir()
    for name, content in files.items():
        write_durably(staged / name, content)


def _link(source: str, destination: str) -> None:
    try:
        os.link(source, destination)
    except OSError:
        shutil.copy2(source, destination)


def _swap(staged: Path, target: Path) -> None:
    if not target.exists():
        staged.rename(target)
    elif not _exchange(staged, target):
        # Two renames, where the system has no exchange. _recover undoes a kill between them.
        target.rename(_retired(target))
        try:
            staged.rename(target)
        finally:
            _recover(target, staged)


def _exchange(first: Path, second: Path) -> bool:
    paths = os.fsencode(first), os.fsencode(second)
    current_folder, swap = -100, 2
    with contextlib.suppress(AttributeError):
        if sys.platform == "linux":
            renameat2 = ctypes.CDLL(None).renameat2
            return bool(renameat2(current_folder, paths[0], current_folder, paths[1], swap) == 0)
        if sys.platform == "darwin":
            return bool(ctypes.CDLL(None).renamex_np(*paths, swap) == 0)
    return False


def _retired(target: Path) -> Path:
    return target.with_name(f".{target.name}.previous")


def _recover(target: Path, staged: Path) -> None:
    if _retired(target).exists() and not target.exists():
        _retired(target).rename(target)
    for leftover in (_retired(target), staged):
        shutil.rmtree(leftover, ignore_errors=True)
