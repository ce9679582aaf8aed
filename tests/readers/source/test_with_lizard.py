"""Cases that lizard alone gets wrong in silence. Each expected value is counted from the code."""

import pytest

from reportgen.readers.source.languages import language_of
from reportgen.readers.source.survey import analyse_text


def analysed(name, text):
    return analyse_text(text, name, language_of(name, text))


def complexities(name, text):
    analysis = analysed(name, text)
    assert analysis.problem is None
    return {unit.name: unit.complexity for unit in analysis.units}


def test_branches_of_an_if_directive_that_each_open_a_brace():
    text = """\
void first(void) {
#ifdef FAST
    if (a) {
#else
    if (b) {
#endif
        run();
    }
}
void second(void) { while (c) run(); }
"""
    assert complexities("a.c", text) == {"first": 3, "second": 2}


def test_both_branches_count_where_each_is_whole_and_ifndef_is_a_decision():
    text = "void f(void) {\n#ifndef A\nif (a) x();\n#else\nif (b) y();\n#endif\n}\n"
    assert complexities("a.c", text) == {"f": 4}


def test_code_under_if_0_is_a_comment():
    text = "void f(void) {\n#if 0\nit's old {\nif (a) x();\n#else\ny();\n#endif\n}\n"
    assert complexities("a.c", text) == {"f": 1}
    assert analysed("a.c", text).sloc == 6


def test_lines_of_c():
    text = """\
/* a comment
   on two lines */
#define TWICE(x) \\
    do { if (x) { x; } } while (0)

static const char *note = "/* { if */";  // continued \\
    if (comment) {
int f(int a)
{
#pragma unroll
    return a == '{' /* } */ ? 1 : 2;
}
"""
    analysis = analysed("a.c", text)
    assert analysis.sloc == 8
    assert [(u.name, u.line, u.complexity, u.sloc) for u in analysis.units] == [("f", 8, 2, 5)]


def test_a_string_continued_inside_a_macro_stays_in_the_macro():
    text = '#define NOTE "one \\\ntwo" if (a) {\nint f(void) { return 1; }\n'
    assert complexities("a.c", text) == {"f": 1}


@pytest.mark.parametrize("comment", ["GENERATED CODE", "#lizard forgives"])
def test_comments_cannot_hide_code(comment):
    assert complexities("a.c", f"// {comment}\nvoid f(void) {{ if (a) x(); }}") == {"f": 2}
    assert complexities("a.py", f"# {comment}\ndef f(a):\n    return a or 1\n") == {"f": 2}


def test_keywords_of_other_languages_are_names_in_c():
    (unit,) = analysed("a.c", "void try(int with) { try = with; except(with); catch(); }").units
    assert (unit.name, unit.complexity, unit.nesting) == ("try", 1, 0)


def test_cpp():
    text = """\
namespace fc VISIBLE(default) {
class EXPORT(1) Link {
public:
  bool up() volatile { return a and b or c; }
  void send(Packet&& p) {
    auto text = R"x(} if " )x";
    try { if (n > 1'000) { put('}'); } } catch (const Error&) { } catch (...) { }
  }
};
}
"""
    assert language_of("link.h", text) == "C++"
    assert complexities("link.h", text) == {"fc::Link::up": 3, "fc::Link::send": 4}
    assert analysed("link.h", text).units[1].nesting == 2


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.py", "def f(a):\n for x in a:\n  if x:\n   g()\n  elif a:\n   h()\n"),
        ("A.java", "class A { void f() { for (T x : a) { if (x) g(); else if (a) h(); } } }"),
        ("A.cs", "class A { void f() { foreach (T x in a) { if (x) g(); else if (a) h(); } } }"),
    ],
)
def test_one_loop_and_a_chain_in_other_languages(name, text):
    assert [(unit.complexity, unit.nesting) for unit in analysed(name, text).units] == [(4, 2)]


@pytest.mark.parametrize(
    ("name", "text", "problem"),
    [
        ("a.c", "void f(void) { if (a) { x(); }\n", "brackets do not pair up"),
        ("a.c", "void f(void) BEGIN\nif (a) x();\nEND\n", "statement at line 2"),
        ("a.cpp", "void f() {}\nvoid operator~(T a) { a.flip(); }\n", "statement at line 2"),
        ("a.py", "print(1)\n", "statement at line 1"),
        ("a.py", "def f():\n  pass\nfor a in b:\n  c = f()\n", "statement at line 3"),
        ("a.py", "def f(): pass\nif __name__ == '__main__':\n  a = 1\n  f()\n", "line 2"),
        ("a.js", "function f() {}\nif (a) { b = 1; }\n", "statement at line 2"),
        ("a.rb", "def f\nend\nputs 'a'\n", "statement at line 3"),
        ("a.lua", "function f() end\nwhile a do b = 1 end\n", "statement at line 2"),
        ("a.rs", "fn f() {}\nmacro_rules! m { () => { if a { b() } } }\n", "statement at line 2"),
        ("A.cs", "class A {\nvoid f() {}\nint P { get { return 1; } }\n}", "statement at line 3"),
    ],
)
def test_code_outside_any_unit_is_reported_and_its_lines_kept(name, text, problem):
    analysis = analysed(name, text)
    assert problem in analysis.problem
    assert analysis.sloc == len(text.splitlines())


def test_a_header_needs_no_units():
    analysis = analysed("a.h", "#ifndef A\n#define A\nint f(int);\n#endif\n")
    assert (analysis.sloc, analysis.problem) == (4, None)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.c", "struct __attribute__((packed)) { int a; } t[] = {ROW(1), (T){2}};\n"),
        ("a.cpp", "template <class T> concept C = requires(T a) { a.b(); };\n"),
        ("A.java", "enum A { B(1), C(2); }\ninterface D { void e(); }\n"),
        ("a.py", '"""Note."""\nimport b\nA = dict(b=[c\n  for c in d])\nclass E(F):\n  g: int\n'),
        ("a.py", "def f():\n  pass\nif __name__ == '__main__':\n  sys.exit(f())\n"),
        ("a.js", "import 'b';\nexport const a = {if: 1, b: Symbol.for('c')};\n"),
        ("a.go", "package a\nvar b = []int{1, 2}\n"),
        ("a.rs", "const A: [u8; 2] = [1, 2];\nimpl Copy for B {}\n"),
        ("a.lua", "return {a = 1}\n"),
    ],
)
def test_data_and_declarations_draw_no_warning(name, text):
    analysis = analysed(name, text)
    assert analysis.problem is None
    assert analysis.sloc


def test_the_functions_of_a_local_class_are_units_at_any_depth():
    text = """\
namespace n VISIBLE(default) {
struct Top { struct In { void g() { if (a) b(); } }; };
void run() {
  struct Pair { int a, b; } pair{1, 2};
  while (more()) {
    class Undo : public Base {
      ~Undo() {
        struct Deep { bool f() { return a && b && c; } };
        if (armed) undo();
      }
    } undo;
  }
}
}
"""
    found = [(u.name, u.line, u.complexity, u.sloc) for u in analysed("a.cpp", text).units]
    assert found == [
        ("n::Top::In::g", 2, 2, 1),
        ("n::run", 3, 2, 7),
        ("n::run::Undo::~Undo", 7, 2, 3),
        ("n::run::Undo::~Undo::Deep::f", 8, 3, 1),
    ]


def test_bounds_in_rust_decide_nothing():
    text = """\
fn apply<F, T: ?Sized>(f: F, t: &T) -> R where F: for<'a> Fn(&'a T) {
    impl Drop for Guard {}
    for x in t { f(x)?; }
}
"""
    assert complexities("a.rs", text) == {"apply": 3}
