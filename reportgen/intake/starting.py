"""Writes a project around the user's files, once it has been loaded and checked."""

import contextlib
import os
import re
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.building.locations import PROJECT_FILE
from reportgen.building.outputs import machine_errors, write_new
from reportgen.errors import InputError, Problem, refusal
from reportgen.intake import kinds
from reportgen.intake.candidates import Part
from reportgen.intake.contents import contents_of
from reportgen.intake.draft import Item, placed, project_text
from reportgen.intake.examination import examine
from reportgen.intake.naming import can_print, name_from, reference, unused
from reportgen.plain import to_plain
from reportgen.project.core.section import Context
from reportgen.project.loading import load_project
from reportgen.project.schema import Project
from reportgen.project.sections.fault_trees.loading import load_trees


@dataclass(frozen=True)
class Started:
    project: Project
    items: list[Item]
    unread: list[Part]
    """What cannot be read, in workbooks of which another sheet can."""
    links: dict[Path, Path]
    """For each file whose own name would not do, the link that stands for it."""


def start_project(folder: Path, paths: Sequence[Path], unit: str | None) -> Started:
    with machine_errors(folder):
        if os.path.lexists(folder / PROJECT_FILE):
            raise refusal(folder / PROJECT_FILE, "is there already. Nothing was written.")
    found = _parts_of(paths)
    own_name = folder.resolve().name.strip()
    name = own_name if own_name and can_print(own_name) else "My system"
    with machine_errors(folder), contextlib.ExitStack() as undo:
        _make_folder(folder, undo)
        files = {path: reference(path, folder) for path in found}
        links = {path: _link(path, folder, undo) for path in found if not files[path]}
        items = placed(
            [
                Item(path, files[path] or links[path].name, part)
                for path, parts in found.items()
                for part in parts
                if part.candidates
            ]
        )
        items, project = _fitted(items, lambda some: _tried(folder, name, some, unit))
        write_new(folder / PROJECT_FILE, project_text(name, items, unit).encode(), undo)
        undo.pop_all()
    unread = [part for parts in found.values() for part in parts if not part.candidates]
    return Started(project, items, unread, links)


def _parts_of(paths: Sequence[Path]) -> dict[Path, tuple[Part, ...]]:
    found, problems = {}, list[Problem]()
    for path in {os.path.realpath(path): path for path in paths}.values():
        try:
            found[path] = contents_of(path, alone=False).parts
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return found


def _make_folder(folder: Path, undo: contextlib.ExitStack) -> None:
    for each in reversed((folder, *folder.parents)):
        if not each.is_dir():
            each.mkdir()
            undo.callback(each.rmdir)


def _link(path: Path, folder: Path, undo: contextlib.ExitStack) -> Path:
    ending = "" if path.is_dir() or not path.suffix[1:].isalnum() else path.suffix
    link = folder / unused(name_from(path, "data"), [p.name for p in folder.iterdir()], ending)
    link.symlink_to(path.absolute())
    undo.callback(link.unlink)
    return link


def _tried(folder: Path, name: str, items: Sequence[Item], unit: str | None) -> Project:
    context = Context(folder)
    for item in items:
        if item.part.kind is kinds.SOURCE:
            context.measurements[item.file] = to_plain(item.chosen.offer.value)
    with tempfile.TemporaryDirectory() as aside:
        draft = Path(aside, PROJECT_FILE)
        draft.write_bytes(project_text(name, items, unit).encode())
        try:
            loaded = load_project(draft, context=context)
            examine(loaded)
        except InputError as error:
            # The draft's lines are not those of the file that the user will see.
            first = error.problems[0]
            text = first.message if aside in first.place else str(first)
            raise refusal("", re.sub(rf"(^| ){re.escape(str(folder))}/", r"\1", text)) from None
    return loaded.project


def _fitted(
    items: list[Item], attempt: Callable[[Sequence[Item]], Project]
) -> tuple[list[Item], Project]:
    """With as many as a project accepts together, and for each of the others its refusal."""
    with contextlib.suppress(InputError):
        return items, attempt(items)
    waiting = {n for n, item in enumerate(items) if not item.left_out}
    reasons: dict[int, str] = {}
    for group in _groups(items):
        if trial := waiting.intersection(group):
            try:
                attempt([item for n, item in enumerate(items) if n not in waiting - trial])
                waiting -= trial
            except InputError as error:
                reasons = dict.fromkeys(trial, f"A project refuses it: {error}") | reasons
    kept = [replace(it, left_out=reasons[n]) if n in waiting else it for n, it in enumerate(items)]
    _refuse_faulty_trees([item for item in kept if item.part.kind is kinds.TREES])
    return kept, attempt(kept)


def _refuse_faulty_trees(trees: list[Item]) -> None:
    """A sound model may lack a rate, and two may clash. A model with a hole in it is bad input."""
    if left_out := [item for item in trees if item.left_out]:
        try:
            load_trees([item.path for item in trees])
        except InputError:
            for item in left_out:
                contents_of(item.path)


def _groups(items: list[Item]) -> Iterator[list[int]]:
    """Each after what it may rest on. The trees are one model, so they are first tried as one."""
    trees = [n for n, item in enumerate(items) if item.part.kind is kinds.TREES]
    late = (kinds.FMEA, kinds.REQUIREMENTS)
    yield from (
        [n] for n, item in enumerate(items) if n not in trees and item.part.kind not in late
    )
    for kind in late:
        yield from ([n] for n, item in enumerate(items) if item.part.kind is kind)
    yield trees
    yield from ([n] for n in trees if trees[1:])
