"""The text of a new project: where each file goes, and what had to be guessed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path

from reportgen.analysis.cautions import TO_CONFIRM
from reportgen.intake import kinds
from reportgen.intake.candidates import Candidate, Part
from reportgen.intake.entries import Entry, comment, disabled, flow, home, render, settings_lines
from reportgen.intake.naming import name_from, namesake, unused

_OPENING = """\
# A reportgen project. Build it with "reportgen build <this folder>".
# It refers to your files where they lie, so each build reads them as they are then.
version: 1
name: {name}"""

_EXAMPLES = """\
# There is no verdict without a requirement. These are only examples: write your own.
# requirements:
#   - {id: REL-1, mttf: 100 h, confidence: 90%}
#   - {id: REL-2, reliability: 0.995, over: 2 h}
"""

_CLOSING = '# A chapter appears when its inputs do. "reportgen schema" lists every key.\n'
_GUESSED_MISSION = "The files give rates and no time for them, so a mission of 1 h is assumed."
_GUESSED_UNIT = "The file gives no unit of time, so the unit here is assumed."
_GUESSED_READING = "leaves open how it is to be read, and the likeliest way is taken."


@dataclass(frozen=True, eq=False)
class Item:
    """One thing in one of the user's files. `file` is as the project writes it."""

    path: Path
    file: str
    part: Part
    component: str = ""
    left_out: str | None = None
    """Why it stands only as a comment."""

    @property
    def chosen(self) -> Candidate:
        return self.part.candidates[0]

    @property
    def keys(self) -> tuple[str, ...]:
        return home(self.chosen, self.component)


def placed(items: Sequence[Item]) -> list[Item]:
    """Each with its component, or with why it has no place."""
    named = {name: name for item in items for name in item.chosen.components}
    tested = _tested([item for item in items if item.part.kind is kinds.FAILURES], named)
    result = list(tested)
    for item in (item for item in items if item.part.kind is not kinds.FAILURES):
        kind = item.part.kind
        if kind is kinds.TEST_HOURS:
            logs = [each for each in tested if each.chosen.offer.value.timed_by_dates]
            same = [each for each in logs if each.path == item.path]
            item = replace(item, component=_owner(item, same or logs, items) or "")
        elif "*" in kind.home:
            owners = [each for each in result if each.component and not each.left_out]
            owner = _owner(item, owners, items) or namesake(name_from(item.path), named)
            taken = [each.component for each in result]
            item = replace(item, component=owner or unused(name_from(item.path), taken))
        result.append(replace(item, left_out=_homeless(item, result, items)))
    return result


def _tested(items: list[Item], named: dict[str, str]) -> list[Item]:
    """A component for each. It takes the name by which another file knows it."""
    stems, done = [name_from(item.path) for item in items], list[Item]()
    for item, stem in zip(items, stems, strict=True):
        if stems.count(stem) > 1:
            stem = f"{name_from(item.path.absolute().parent)}-{stem}"
        known = [name for name in named if f"-{name}-".casefold() in f"-{stem}-".casefold()]
        name = unused(max(known, key=len, default=stem), [each.component for each in done])
        done.append(replace(item, component=name))
    return done


def _owner(item: Item, owners: list[Item], items: Sequence[Item]) -> str | None:
    """The only component that it could be of, or else the one that its name points to."""
    alike = sum(each.part.kind is item.part.kind for each in items)
    if len({each.component for each in owners}) == 1 and (
        alike == 1 or owners[0].path == item.path
    ):
        return owners[0].component
    full = {each.component for each in owners if each.part.kind is item.part.kind}
    free = {each.component: each.component for each in owners if each.component not in full}
    return namesake(name_from(item.path), free)


def _homeless(item: Item, earlier: list[Item], items: Sequence[Item]) -> str | None:
    kind = item.part.kind
    if kind is kinds.TEST_HOURS:
        lacking = not item.component
    elif kind is kinds.REQUIREMENTS:
        lacking = not any(each.part.kind is kinds.FMEA for each in items)
    else:
        lacking = kind.goes_with is not None
    if lacking:
        return f"It goes with {kind.goes_with}, and none here is clearly its own."
    rival = next((each for each in earlier if each.keys == item.keys and not each.left_out), None)
    if rival and kind is not kinds.TREES:
        return f'"{kind.holds}" takes one file, and has {rival.file}.'
    return None


def project_text(name: str, items: Sequence[Item], unit: str | None) -> str:
    used = [item for item in items if not item.left_out]
    opening = [_OPENING.format(name=flow(name))]
    # Only failure data have a text of their own in which to own up.
    unsure = (item for item in used if item.part.problems and item.part.kind is not kinds.FAILURES)
    guesses = [f"{item.file} {_GUESSED_READING}" for item in unsure]
    if any(item.chosen.needs_mission for item in used):
        guesses.append(_GUESSED_MISSION)
        opening.append("mission: {duration: 1 h}   # a guess")
    opening += _to_confirm("description", guesses)
    entries = [Entry(item.keys, [*_lines(item, unit)]) for item in used]
    entries += [Entry(("components", name)) for item in used for name in item.chosen.components]
    sections = dict.fromkeys(entry.keys[0] for entry in entries)
    blocks = [
        opening,
        _EXAMPLES.splitlines(),
        *([*render(each for each in entries if each.keys[0] == key)] for key in sections),
        *_as_comments([item for item in items if item.left_out]),
    ]
    return "\n\n".join([*map("\n".join, blocks), _CLOSING])


def _lines(item: Item, unit: str | None) -> Iterator[str]:
    chosen, *others = item.part.candidates
    yield from comment(f"When this was written: {chosen.summary}.")
    yield from settings_lines(chosen, item.file)
    if chosen.kind is kinds.FAILURES:
        yield from _of_failures(item, unit)
    if chosen.kind is kinds.SOURCE:
        yield "# exclude: [tests]   # files and folders to leave out"
    for other in others:
        same = other.kind is chosen.kind
        where = "in place of the keys above" if same else f'under "{other.kind.home}"'
        yield "#"
        yield from comment(f"Another reading, {where}: {other.summary}.")
        yield from disabled(settings_lines(other, item.file))


def _of_failures(item: Item, unit: str | None) -> Iterator[str]:
    offer, guesses = item.chosen.offer, []
    if item.chosen.lacks_unit:
        yield f"unit: {unit}" if unit else "unit: h   # a guess: ms, s, min, h, day, week or month"
        guesses += [] if unit else [_GUESSED_UNIT]
    if item.part.problems:
        guesses.append(f"The file {_GUESSED_READING}")
    yield from _to_confirm("source", guesses)
    if not guesses:
        yield "# source: System test   # where the data come from, for the notebook to state"
    if "time" not in offer.settings and not offer.value.timed_by_dates:
        yield "# time: execution   # execution, operating or calendar"


def _to_confirm(key: str, guesses: list[str]) -> Iterator[str]:
    if guesses:
        yield "# This is a caution until you confirm it, by rewriting or deleting it."
        yield f"{key}: {flow(' '.join([TO_CONFIRM, *guesses]))}"


def _as_comments(items: list[Item]) -> Iterator[list[str]]:
    trees = [item for item in items if item.part.kind is kinds.TREES]
    for group in filter(None, [*([item] for item in items if item not in trees), trees]):
        keys = group[0].keys[-1:] if group[0].part.kind.goes_with else group[0].keys
        lines = render(Entry(keys, settings_lines(item.chosen, item.file)) for item in group)
        why = (comment(f"Left out: {item.chosen.summary}. {item.left_out}") for item in group)
        yield [*chain(*why), *disabled(lines)]
