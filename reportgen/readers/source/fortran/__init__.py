"""Fortran's units and their decisions, from FORTRAN 66 on, in fixed and free form."""

from reportgen.readers.source.fortran.forms import (
    CARD_WIDTH,
    Deck,
    read_deck,
    read_statements,
    runs_past_the_card,
)
from reportgen.readers.source.fortran.units import Walk
from reportgen.readers.source.languages import ending_of
from reportgen.readers.source.records import Analysis, SourceUnit, own_lines

_FIXED_ENDINGS = ("f", "for", "ftn", "fpp", "f77")
# Whether the form is fixed, and its width.
_Form = tuple[bool, int | None]
_CARDS, _WIDE, _FREE = (True, CARD_WIDTH), (True, None), (False, None)


def analyse_fortran(text: str, name: str) -> Analysis:
    """The ending only suggests a form, so the first in which all is understood is taken."""
    deck = read_deck(text)
    # By custom, an ending in capitals sends a file through the preprocessor.
    deck.has_macros |= name.endswith((".F90", ".F95", ".F03", ".F08", ".fpp"))
    attempts = []
    for form in _forms(deck, name):
        attempts.append(_analyse(deck, form))
        if not attempts[-1][1].problem:
            break
    return min(attempts, key=lambda attempt: attempt[0])[1]


def _forms(deck: Deck, name: str) -> list[_Form]:
    # Code that runs past the card may still make sense when it is cut, so that is tried second.
    fixed: list[_Form] = [_WIDE, _CARDS] if runs_past_the_card(deck) else [_CARDS, _WIDE]
    return [*fixed, _FREE] if ending_of(name) in _FIXED_ENDINGS else [_FREE, *fixed]


def _analyse(deck: Deck, form: _Form) -> tuple[int, Analysis]:
    """With the number of faults."""
    statements, has_code = read_statements(deck, *form)
    walk = Walk(deck.has_macros)
    for statement in statements:
        walk.take(statement)
    walk.finish()
    if walk.unknown * 2 > len(statements):
        return len(walk.faults), Analysis(problem="it could not be parsed as Fortran")
    scopes = sorted(walk.units, key=lambda scope: scope.first)
    sizes = own_lines(has_code, [(scope.first, scope.last) for scope in scopes])
    units = tuple(
        SourceUnit(scope.name, scope.first, scope.complexity, sloc, None)
        for scope, sloc in zip(scopes, sizes, strict=True)
    )
    problem = min(walk.faults)[1] if walk.faults else None
    return len(walk.faults), Analysis(sum(has_code), units, problem)
