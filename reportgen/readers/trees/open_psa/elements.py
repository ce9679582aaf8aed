"""XML elements with their lines. Nothing is fetched, and no entity is expanded."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from reportgen.errors import InputError, refusal
from reportgen.readers.text import decode, read_bytes

MAX_DEPTH = 100
MAX_ELEMENTS = 1_000_000

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")


@dataclass(slots=True, eq=False)
class Element:
    """`tag` is without any namespace prefix."""

    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}"

    def refusal(self, message: str) -> InputError:
        return refusal(self.place, message)

    def unsupported(self) -> InputError:
        return self.refusal(f"<{self.tag}> is not supported here.")

    def attribute(self, name: str) -> str:
        if value := self.attributes.get(name, "").strip():
            return value
        raise self.refusal(f'<{self.tag}> needs the attribute "{name}".')

    def truth(self) -> bool:
        value = self.attribute("value")
        if value.lower() not in ("true", "false", "1", "0"):
            raise self.refusal(f'<{self.tag}> needs true or false, not "{value}".')
        return value.lower() in ("true", "1")

    def content(self) -> list["Element"]:
        """The children, without those that only describe the element."""
        return [child for child in self.children if child.tag not in ("label", "attributes")]

    def only_child(self) -> "Element":
        content = self.content()
        if len(content) != 1:
            raise self.refusal(f"<{self.tag}> needs one element inside, and has {len(content)}.")
        return content[0]

    def label(self) -> str | None:
        text = "".join(child.text for child in self.children if child.tag == "label")
        return " ".join(re.sub("[\x7f-\x9f]", " ", text).split()) or None

    def property_named(self, name: str) -> str | None:
        """The value of one of the <attributes> by which tools annotate a model."""
        for child in self.children:
            for each in child.children if child.tag == "attributes" else ():
                if each.attributes.get("name") == name:
                    return each.attributes.get("value")
        return None


def read_elements(path: Path) -> Element:
    file = str(path)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    opened, count = [Element("", {}, file, 1)], 0

    def refuse(message: str) -> InputError:
        return refusal(f"{file}:{parser.CurrentLineNumber}", message)

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        if len(opened) > MAX_DEPTH:
            raise refuse(f"nested more than {MAX_DEPTH} levels deep.")
        if (count := count + 1) > MAX_ELEMENTS:
            raise refuse(f"more than the limit of {MAX_ELEMENTS:,} elements.")
        element = Element(tag.rpartition(":")[2], attributes, file, parser.CurrentLineNumber)
        if tag in ("true", "false"):  # as XFTA writes a constant
            element.tag, element.attributes = "constant", {"value": tag}
        opened[-1].children.append(element)
        opened.append(element)

    def text(data: str) -> None:
        if opened[-1].tag == "label":
            opened[-1].text += data
        elif not data.isspace():
            raise refuse(f'<{opened[-1].tag}> cannot hold text, such as "{data.strip()[:40]}".')

    def document_type(_name: str, system: str | None, _public: str | None, inner: int) -> None:
        if system or inner:
            raise refuse("a DOCTYPE can declare XML entities, which are not read. Remove it.")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _tag: opened.pop()
    parser.CharacterDataHandler = text
    parser.StartDoctypeDeclHandler = document_type
    try:
        parser.Parse(_text_of(path), True)
    except expat.ExpatError as error:
        place = f"{file}:{error.lineno}:{error.offset + 1}"
        raise refusal(place, f"not valid XML: {expat.ErrorString(error.code)}.") from None
    return opened[0].children[0]


def _text_of(path: Path) -> str:
    """Editors save a file anew without mending its declaration, so Unicode is believed first."""
    data = read_bytes(path)
    declared = _DECLARED.match(data)
    encoding = declared[1].decode() if declared else None
    if data.decode(errors="ignore").encode() == data or "utf" in (encoding or "").lower():
        encoding = None
    text = decode(path, data, encoding).text
    return _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text, count=1)
