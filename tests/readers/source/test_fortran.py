"""Each expected value is counted by hand from the code."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reportgen.readers.source.languages import language_of
from reportgen.readers.source.survey import analyse_text


def analysed(text, name="a.f"):
    return analyse_text(text, name, language_of(name, text))


def units(text, name="a.f"):
    analysis = analysed(text, name)
    assert analysis.problem is None
    return [(unit.name, unit.complexity, unit.sloc) for unit in analysis.units]


def cards(*lines):
    """A line that starts with | is taken as it stands, and the others start in column 7."""
    return "".join(f"{line[1:] if line[0] == '|' else ' ' * 6 + line}\n" for line in lines)


WORDS = "END ENDIF IF DO ELSE CASE CALL FUNCTION SUBROUTINE CONTAINS INTERFACE TYPE MODULE FORMAT"
BODIES = [
    *(
        ((f"INTEGER A, {w}", f"{w} = 1", f"{w}(2) = 1", f"IF (B) {w} = 2"), 1)
        for w in WORDS.split()
    ),
    (("INTEGER FUNCTIONS(N)", "REAL FUNCTION X(10)"), 0),
    (("DO 10 I = 1.5",), 0),
    (("DO10I=1,F(5,6)", "D O 10, J = 1, 2", "|   10 IF (A . AND . B) GOTO20"), 4),
    (("DO WHILE (A .OR. B)", "ENDDO", "DO", "END DO"), 3),
    (("IF (A) THEN", "ELSEIF (B) THEN", "ELSE", "ENDIF", "END FILE 3"), 2),
    (("GO TO (10,20,30) K + 1",), 3),
    (("IF (A) GO TO (10,20,10), K",), 3),
    (("IF (X) 10,20,30",), 2),
    (("IF (X) 10,10,30",), 1),
    (("IF (A) IF (X) 10,20,30",), 3),
    (("ASSIGN 10 TO K", "GO TO K, (10,20,30)"), 2),
    (("ASSIGN 10 TO K", "GO TO K", "IF (A) ASSIGN 20 TO K", "ASSIGN 30 TO L"), 2),
    (("ENTRY OTHER (X,*)", "CALL READ (*10,*20,A)", "READ (5,1,END=10) A", "RETURN 1"), 0),
    (("DATA A,B /4H'END, 2*5H.OR.!/", "IF (C .EQ. 1H() CALL F(3H);(,A)"), 1),
    (("|   10 FORMAT (5X,9HIT'S (END/4H.OR.)",), 0),
    (("REAL*8 H(2)", "CHARACTER*4 HEAD(2)"), 0),
    # The blanks to column 72 are part of the constant.
    (("CALL F(58H(", "|     1((,A.OR.B)"), 1),
    (("PRINT *, 'IT''S .AND. ! (", "|     $ END', A .OR. B ! .AND. isn't"), 1),
    (("IF (A .AN", "|     !D. B) X = 1; IF (C) X = 2", "|     0IF (D) X = 3"), 4),
    (("|10\tIF (A", "|\t1 .OR. B) X = 1", "|\tIF (C) X = 2"), 3),
    (("L = A".ljust(66) + ".OR. B",), 1),
    (("IF (A".ljust(66) + "+ B > 1) X = 1",), 1),
    (("X = A +".ljust(66) + "&", "|     & B"), 0),
]


@pytest.mark.parametrize(("body", "decisions"), BODIES)
def test_statements_in_fixed_form(body, decisions):
    text = cards("SUBROUTINE S", *body, "END", "REAL*8 FUNCTION T(X)", "IF (X) T = 1", "E N D")
    assert units(text) == [("S", 1 + decisions, len(body) + 2), ("T", 2, 3)]


@pytest.mark.parametrize("mark", ["MAIN0010", "IF(A,B)"])
def test_what_follows_column_72_of_a_card_is_not_code(mark):
    lines = cards("X = 1", "|C     IF (A) X = 2", "|D     IF (A) STOP", "|", "IF (B) X = 3", "END")
    text = "".join(f"{line:72}{mark}\n" for line in lines.splitlines())
    assert units(text) == [("(main program)", 2, 3)]


def test_blanks_in_a_name_and_a_function_with_no_brackets():
    text = cards("SUBROUTINE I4 TO R8 (*,A)", "END", "FUNCTION DRAW", "END")
    assert units(text) == [("I4TOR8", 1, 2), ("DRAW", 1, 2)]


FREE = """\
module shapes
  type, abstract :: shape
  contains
    procedure :: area
  end type
  interface grow
    module procedure grow_one
    subroutine outside(f)
      interface
        real function f(x)
        end
      end interface
    end subroutine
  end interface grow
contains
  pure real(kind(1d0)) function area(s) result(a)
    real functions(n)
    select type (s)
    type is (circle)
      a = 'end ! &
        ! a comment between
        &.and.' // b; if (c) a = 1
    class default
    end select
  contains
    subroutine inner
      rows: do i = 1, 2 ! if
        if (a .and. & ! so
            b) exit rows
      end do rows
    end subroutine
  end function
end module
submodule (shapes) more
contains
  module procedure grow_one
    select case (i)
    case (1, 2)
    case (3:)
    case default
    end select
  end procedure
end submodule
program main
end program main
"""


@pytest.mark.parametrize("name", ["a.f90", "a.f", "a.fpp"])
def test_free_form_under_any_ending(name):
    assert units(FREE, name) == [
        ("shapes::area", 3, 10),
        ("shapes::area.inner", 4, 6),
        ("more::grow_one", 3, 7),
        ("main", 1, 2),
    ]


def test_the_preprocessor():
    text = """\
#ifdef WIDE
subroutine s(a, b)
#else
subroutine s(a)
#endif
#if 0
  it's (old
#endif
#ifndef QUIET
  CHECK(a .or. b)
#endif
end
"""
    assert units(text, "a.f90") == [("s", 3, 4)]


@pytest.mark.parametrize(
    "lines", [("BLOCK DATA", "COMMON /A/ B", "DATA B /1/", "END"), ("COMMON /A/ B", "REAL B")]
)
def test_data_draws_no_warning(lines):
    analysis = analysed(cards(*lines))
    assert (analysis.sloc, analysis.units, analysis.problem) == (len(lines), (), None)


@pytest.mark.parametrize(
    ("lines", "problem"),
    [
        (("SUBROUTINE S", "IF (A X = 1", "END"), "the statement at line 2 is not understood"),
        (("SUBROUTINE S", "REPEAT", "END"), "the statement at line 2 is not understood"),
        (("SUBROUTINE S", "X = 1"), "what starts at line 1 has no END"),
        (("REAL X", "IF (A) X = 1"), "the statement at line 2 is in no unit"),
        (("MODULE M", "IF (A) X = 1", "END"), "the statement at line 2 is in no unit"),
    ],
)
def test_a_fault_is_reported_and_only_the_sound_units_count(lines, problem):
    analysis = analysed(cards(*lines, "SUBROUTINE T", "END"))
    assert problem in analysis.problem
    assert [unit.name for unit in analysis.units] == ["T"]


@pytest.mark.parametrize(
    ("name", "text", "problem"),
    [
        ("a.f", ": square dup * ;\n3 square .\n", "it could not be parsed as Fortran"),
        ("a.fpp", "enum Stage {\n  START\n  END\n}\n", "there is no counter for F Prime"),
        ("a.fpp", "constant Size = 4\n", "there is no counter for F Prime"),
    ],
)
def test_another_language_under_fortrans_ending_adds_no_lines(name, text, problem):
    analysis = analysed(text, name)
    assert (analysis.sloc, analysis.problem) == (None, problem)


@given(st.lists(st.sampled_from([*FREE.splitlines(), "#if 1", "#else", "\t1 9H", "     &'"])))
def test_any_shuffle_of_lines_gives_units_within_the_file(lines):
    analysis = analysed("\n".join(lines))
    assert all(1 <= unit.line <= len(lines) and unit.complexity for unit in analysis.units)
