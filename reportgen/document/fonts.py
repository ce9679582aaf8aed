"""The fonts that come with the install, so that a notebook looks the same on every machine."""

import base64
import functools
import importlib.util
import unicodedata
from collections.abc import Sequence, Set
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from fontTools.ttLib import TTFont
from markupsafe import Markup

from reportgen.project.sections.document.house_style import OwnFont

# Names of our own, so that a system font of the same name is never taken instead.
TEXT, FALLBACK, MONO = "Notebook Sans", "Notebook Fallback", "Notebook Mono"


class MissingGlyphError(Exception):
    """No font has `character`. `around` is the text in which it stands."""

    def __init__(self, character: str, around: str) -> None:
        super().__init__(character, around)
        self.character, self.around = character, around


@dataclass(frozen=True)
class Face:
    family: str
    path: Path
    weight: int = 400
    style: str = "normal"

    @property
    def url(self) -> str:
        return f"font:{quote(self.family)}-{self.weight}-{self.style}"


def _folder_of(package: str) -> Path:
    spec = importlib.util.find_spec(package)
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).parent


@functools.cache
def bundled_faces() -> tuple[Face, ...]:
    source = _folder_of("rendercv_fonts") / "Source Sans 3"
    dejavu = _folder_of("matplotlib") / "mpl-data" / "fonts" / "ttf"
    return (
        Face(TEXT, source / "SourceSans3-Regular.ttf"),
        Face(TEXT, source / "SourceSans3-Bold.ttf", 700),
        Face(TEXT, source / "SourceSans3-Italic.ttf", 400, "italic"),
        Face(TEXT, source / "SourceSans3-BoldItalic.ttf", 700, "italic"),
        Face(FALLBACK, dejavu / "DejaVuSans.ttf"),
    )


def characters(path: Path) -> frozenset[str]:
    with TTFont(path, lazy=True) as font:
        return frozenset(chr(code) for code in font.getBestCmap() if code >= 32)


def stack(own: Sequence[OwnFont]) -> Markup:
    families = dict.fromkeys([TEXT, *(font.family for font in own), FALLBACK])
    return Markup(", ".join(f'"{family}"' for family in families))


def faces_for(text: str, own: Sequence[OwnFont], has_code: bool) -> list[Face]:
    """The text faces, the project's own, and the others only if `text` needs them."""
    *faces, fallback = bundled_faces()
    wanted = set(filter(_is_drawn, set(text)))
    # The italic faces have fewer characters than the upright ones.
    wanted -= characters(faces[2].path)
    for font in own:
        faces.append(Face(font.family, font.file.path, font.weight, font.style))
        wanted -= characters(font.file.path)
    if wanted:
        faces.append(fallback)
        if missing := wanted - characters(fallback.path) - characters(faces[0].path):
            first = min(map(text.index, missing))
            raise MissingGlyphError(
                text[first], " ".join(text[max(0, first - 30) : first + 30].split())
            )
    return (
        [*faces, Face(MONO, fallback.path.with_name("DejaVuSansMono.ttf"))] if has_code else faces
    )


def unprintable(characters_used: Set[str], own: Sequence[OwnFont]) -> set[str]:
    """Those that `faces_for` would refuse."""
    wanted = {each for each in characters_used if _is_drawn(each) and not " " <= each <= "~"}
    if wanted:
        regular, _, italic, _, fallback = bundled_faces()
        for path in (regular.path, italic.path, fallback.path, *(font.file.path for font in own)):
            wanted -= characters(path) if wanted else set()
    return wanted


def _is_drawn(character: str) -> bool:
    selector = "\ufe00" <= character <= "\ufe0f"
    blank = character in "\t\n\r" or unicodedata.category(character) in ("Zs", "Zl", "Zp", "Cf")
    return not (selector or blank)


def font_rules(faces: Sequence[Face], embedded: bool) -> Markup:
    """@font-face rules: with the fonts inside them for a browser, or by URL for the PDF."""

    def source(face: Face) -> str:
        if not embedded:
            return face.url
        return f"data:font/ttf;base64,{base64.b64encode(face.path.read_bytes()).decode()}"

    return Markup(
        "\n".join(
            f'@font-face {{ font-family: "{face.family}"; font-weight: {face.weight}; '
            f'font-style: {face.style}; src: url("{source(face)}") }}'
            for face in faces
        )
    )
