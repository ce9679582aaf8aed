"""Follows Fortran's statements through the modules, interfaces and procedures that hold them."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Literal

from reportgen.readers.source.fortran.forms import CONDITION, NAME, TYPES, Statement
from reportgen.readers.source.fortran.statements import Meaning, meaning_of, outline_of
from reportgen.readers.source.outside import stray_at

_PREFIX = (
    r"(?:recursive|non_recursive|(?:im)?pure|elemental|simple|module|attributes~"
    rf"|(?:{TYPES})(?:~|\*~|\*\d+)?|(?:type|class)~)*"
)
_PROCEDURE = re.compile(
    rf"{_PREFIX}(?:subroutine({NAME})~?|function({NAME})(?:\*\d+)?~)(?:result~|bind~)*"
    rf"|function({NAME})",
    re.I,
)
# Without its blanks, REAL FUNCTIONS(10) differs from a heading only in this.
_BOUNDS = re.compile(r"function[\w$]+\((?:[\w$]+,)*(?:\d|[\w$]*:)")
_SEPARATE = re.compile(rf"moduleprocedure({NAME})", re.I)
_PROGRAM = re.compile(rf"program({NAME})~?", re.I)
_HOLDER = re.compile(rf"(?:module|submodule~|blockdata)({NAME})?", re.I)
_INTERFACE = re.compile(rf"(?:abstract)?interface(?:{NAME}~?)?")
_END = re.compile(r"end(?:$|program|subroutine|function|procedure|(?:sub)?module|blockdata)")
_UNNAMED = "(main program)"


@dataclass
class Scope:
    """A "holder" is a module or block data. A "signature" is a procedure in an interface block."""

    kind: Literal["unit", "holder", "interface", "signature"]
    name: str
    first: int
    last: int = 0
    decisions: int = 0
    first_action: int | None = None
    takes_procedures: bool = False
    is_sound: bool = True
    assigned: defaultdict[str, set[int]] = field(default_factory=lambda: defaultdict(set))
    jumps_by: list[str] = field(default_factory=list)

    @property
    def complexity(self) -> int:
        jumps = sum(max(len(self.assigned[name]) - 1, 0) for name in self.jumps_by)
        return 1 + self.decisions + jumps


@dataclass
class Walk:
    """`faults` are lines, with what is wrong there. A unit with a fault is not among `units`."""

    has_macros: bool
    units: list[Scope] = field(default_factory=list)
    faults: list[tuple[int, str]] = field(default_factory=list)
    unknown: int = 0
    _open: list[Scope] = field(default_factory=list)

    def take(self, statement: Statement) -> None:
        text = statement.text.lower()
        if text == CONDITION:
            if self._open:
                self._open[-1].decisions += 1
            return
        meaning = meaning_of(text)
        if meaning.kind == "declaration" and self._shapes(statement, text):
            return
        if not self._open:
            self._open.append(Scope("unit", _UNNAMED, statement.first))
        self._count(self._open[-1], statement.first, meaning)

    def finish(self) -> None:
        while self._open:
            scope = self._open.pop()
            if scope.name != _UNNAMED:
                self.faults.append((scope.first, f"what starts at line {scope.first} has no END"))
            elif scope.first_action:
                self._stray(scope.first_action)

    def _count(self, scope: Scope, line: int, meaning: Meaning) -> None:
        if meaning.kind == "unknown" or (meaning.kind == "macro" and not self.has_macros):
            self.faults.append((line, f"the statement at line {line} is not understood"))
            self.unknown += 1
            scope.is_sound = False
        elif meaning.kind == "action":
            if scope.kind != "unit" and not scope.first_action:
                self._stray(line)
            scope.first_action = scope.first_action or line
        scope.decisions += meaning.decisions
        if meaning.assigns:
            scope.assigned[meaning.assigns[0]].add(meaning.assigns[1])
        if meaning.jumps_by:
            scope.jumps_by.append(meaning.jumps_by)

    def _stray(self, line: int) -> None:
        self.faults.append((line, stray_at(line)))

    def _shapes(self, statement: Statement, text: str) -> bool:
        """Whether the statement opens, divides or closes a scope."""
        if text.startswith("end"):
            return self._close(statement, text)
        if text == "contains" and self._open:
            self._open[-1].takes_procedures = True
        elif _INTERFACE.fullmatch(outline_of(text)):
            self._open.append(Scope("interface", "", statement.first, takes_procedures=True))
        else:
            return self._heading(statement, text)
        return True

    def _close(self, statement: Statement, text: str) -> bool:
        inner = self._open[-1] if self._open else None
        if inner and text.startswith("endtype"):
            # The CONTAINS that was met was the type's own.
            inner.takes_procedures = False
        elif inner and (
            text.startswith("endinterface") if inner.kind == "interface" else _END.match(text)
        ):
            # Each branch of an #if may have its own END for one procedure.
            if statement.is_alternative and inner.kind == "holder" and "module" not in text:
                return True
            self._open.pop().last = statement.last
            if inner.kind == "unit" and inner.is_sound:
                self.units.append(inner)
        return True

    def _heading(self, statement: Statement, text: str) -> bool:
        outline, line = outline_of(statement.text), statement.first
        inner = self._open[-1] if self._open else None
        is_top = inner is None or (inner.name == _UNNAMED and not inner.takes_procedures)
        if is_top and (found := _PROGRAM.fullmatch(outline) or _HOLDER.fullmatch(outline)):
            self.finish()
            kind: Literal["unit", "holder"] = "unit" if found.re is _PROGRAM else "holder"
            self._open.append(Scope(kind, found[1] or "", line))
            return True
        found = _PROCEDURE.fullmatch(outline)
        if inner and inner.kind == "holder" and inner.takes_procedures:
            found = found or _SEPARATE.fullmatch(outline)
        if not found or _BOUNDS.search(text):
            return False
        name = found[found.lastindex or 1]
        if inner and inner.kind == "interface":
            self._open.append(Scope("signature", name, line))
        elif inner and inner.takes_procedures:
            mark = "::" if inner.kind == "holder" else "."
            self._open.append(Scope("unit", f"{inner.name}{mark}{name}", line))
        elif is_top or (not statement.is_alternative and _is_only_a_heading(text, inner)):
            self.finish()
            self._open.append(Scope("unit", name, line))
        return True


def _is_only_a_heading(text: str, inner: Scope | None) -> bool:
    """Among a unit's declarations, INTEGER FUNCTIONS(N) is an array."""
    return bool(inner and inner.first_action) or not re.match(rf"{TYPES}|type|class|module", text)
