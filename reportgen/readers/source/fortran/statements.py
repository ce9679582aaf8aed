"""What kind of statement a text is, and how many decisions it holds.

Fortran reserves no word. A statement that has the form of an assignment is one, whatever its
first letters, and only the others start with a keyword.
"""

import re
from typing import Literal, NamedTuple

from reportgen.readers.source.fortran.forms import NAME, TYPES

# A declaration may be a unit's heading as well, which only its place can tell.
Kind = Literal["action", "declaration", "macro", "unknown"]

_BRACKETS = re.compile(r"[()\[\]]")
_INNERMOST = re.compile(r"\([^()\[\]]*\)|\[[^()\[\]]*\]")
# These are matched against an outline, in which ~ stands for each outermost pair of brackets.
_ASSIGNMENT = re.compile(rf"{NAME}(?:~|[%.]{NAME})*=[^,]+")
_CONSTRUCT_NAME = re.compile(rf"{NAME}:(?=[a-z])(?!{NAME}:)")
_LOOP = re.compile(rf"do\d*,?(?:{NAME}=.+,.+|while~|concurrent~.*|)")
_ELSE_IF = re.compile(rf"elseif~then(?:{NAME})?")
_ALTERNATIVE = re.compile(rf"(?:case|typeis|classis|rank)~(?:{NAME})?")
_THREE_WAYS = re.compile(r"\d+(?:,\d+){1,2}")
_JUMP = re.compile(rf"goto(?:\((?P<computed>[\d,]+)\).+|(?P<variable>{NAME})(?:,?\((?P<to>.*)\))?)")
_ASSIGN = re.compile(rf"assign(\d+)to({NAME})")
_ACTION = re.compile(
    r"call|goto\d|continue|return|(?:error)?stop|pause|read|write|print|punch|accept|type[\d*@]"
    r"|open~|close~|inquire~|rewind|backspace|endfile|flush|wait~|(?:en|de)code~|rewrite~|find~"
    r"|(?:de)?allocate~|nullify~|exit|cycle|else|where~|forall~|select(?:case|type|rank)~"
    r"|(?:case|class|rank)default|associate~|block(?!data)|critical|sync|(?:un)?lock|delete~"
    r"|event(?:post|wait)|(?:form|change)team|failimage"
    r"|end(?:if|do|select|where|forall|associate|block(?!data)|critical|team)"
)
_DECLARATION = re.compile(
    rf"{TYPES}|type|class~|implicit|dimension|common|equivalence|data|parameter|format~|external"
    r"|intrinsic|save|entry|namelist|include|use|import|public|private|protected|optional|intent"
    r"|pointer|target|allocatable|volatile|value|asynchronous|contiguous|codimension|bind~|sequence"
    r"|procedure|generic|final|enum|(?:abstract)?interface|contains|program|(?:sub)?module|blockdata"
    r"|subroutine|function|recursive|non_recursive|(?:im)?pure|elemental|simple|attributes~"
    r"|structure|record|union|map|automatic|static|virtual|options|definefile"
    r"|end(?:$|program|subroutine|function|procedure|(?:sub)?module|blockdata|interface|type|enum"
    r"|structure|union|map)"
)
_MACRO = re.compile(rf"{NAME}(?:[~@,].*|::.+)?")


class Meaning(NamedTuple):
    """`assigns` is a variable and the label put in it. `jumps_by` is that of a bare GO TO."""

    kind: Kind
    decisions: int = 0
    assigns: tuple[str, int] | None = None
    jumps_by: str | None = None


def outline_of(text: str) -> str:
    """Brackets that do not pair up are left in it."""
    count = 1
    while count:
        text, count = _INNERMOST.subn("~", text)
    return text


def meaning_of(text: str) -> Meaning:
    """`text` is in lower case."""
    outline = outline_of(text)
    if _BRACKETS.search(outline) or "'" in text or '"' in text or outline.endswith("&"):
        return Meaning("unknown")
    found = _meaning(text, outline)
    if operators := text.count(".and.") + text.count(".or."):
        return found._replace(decisions=found.decisions + operators)
    return found


def _meaning(text: str, outline: str) -> Meaning:
    if _ASSIGNMENT.fullmatch(outline):
        return Meaning("action")
    if name := _CONSTRUCT_NAME.match(outline):
        return _meaning(text[name.end() :], outline[name.end() :])
    if outline.startswith("if~"):
        return _condition(text, outline[3:])
    if _LOOP.fullmatch(outline) or _ELSE_IF.fullmatch(outline) or _ALTERNATIVE.fullmatch(outline):
        return Meaning("action", 1)
    if jump := _JUMP.fullmatch(text):
        if jump["computed"]:
            # With a value that is out of range, control goes on to the next statement.
            return Meaning("action", _targets(jump["computed"]))
        if jump["to"]:
            return Meaning("action", _targets(jump["to"]) - 1)
        return Meaning("action", jumps_by=jump["variable"])
    if assign := _ASSIGN.fullmatch(text):
        return Meaning("action", assigns=(assign[2], int(assign[1][:9])))
    if _ACTION.match(outline):
        return Meaning("action")
    if _DECLARATION.match(outline):
        return Meaning("declaration")
    return Meaning("macro" if _MACRO.fullmatch(outline) else "unknown")


def _condition(text: str, rest: str) -> Meaning:
    if rest == "then":
        return Meaning("action", 1)
    if _THREE_WAYS.fullmatch(rest):
        return Meaning("action", _targets(rest) - 1)
    if not rest or rest.startswith("if~if~") or ":" in rest:
        return Meaning("unknown")
    inner = _meaning(_after_brackets(text), rest)
    kind = "unknown" if inner.kind == "declaration" else inner.kind
    return inner._replace(kind=kind, decisions=inner.decisions + 1)


def _after_brackets(text: str) -> str:
    depth = 0
    for found in _BRACKETS.finditer(text):
        depth += 1 if found[0] in "([" else -1
        if not depth:
            return text[found.end() :]
    return ""


def _targets(labels: str) -> int:
    return len({label.lstrip("0") for label in labels.split(",")})
