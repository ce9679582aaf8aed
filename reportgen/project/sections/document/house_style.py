"""A project's own logo, fonts, stylesheet and templates."""

import io
import posixpath
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any
from urllib.parse import unquote

from pydantic import PlainValidator, ValidationInfo, WithJsonSchema

from reportgen.building.locations import written_path
from reportgen.errors import refusal
from reportgen.project.core.section import Context, NamedFile, context_of
from reportgen.readers.images import read_image
from reportgen.readers.text import read_text

_URL = re.compile(r"""/\*.*?\*/|(@import)|url\(\s*("[^"]*"|'[^']*'|[^)\s]*)\s*\)""", re.I | re.S)
_EMBEDDING_FORBIDDEN = 2  # in the OS/2 table's fsType


@dataclass(frozen=True)
class OwnText:
    """A stylesheet, a template or some prose, and where it is for a message."""

    place: str
    text: str


@dataclass(frozen=True)
class OwnFont:
    file: NamedFile
    family: str
    weight: int
    style: str


def picture_beside(context: Context, referrer: str, link: str) -> str:
    """The data URL of a picture that the file written as `referrer` links to."""
    if link.startswith("data:image/"):
        return link
    link, home = unquote(link).replace("\\", "/"), posixpath.dirname(referrer.replace("\\", "/"))
    written = posixpath.normpath(posixpath.join(home, link))
    outside = re.match("/|[A-Za-z][A-Za-z0-9+.-]*:", link) is not None
    if not outside and context.stand_ins is None:
        target = written_path(context.folder, written).resolve()
        allowed = (context.folder, written_path(context.folder, home))
        outside = not any(target.is_relative_to(folder.resolve()) for folder in allowed)
    if outside:
        raise ValueError(f'"{link[:80]}" is outside the project. Put the picture in its folder.')
    return read_image(context.file(written).path)


def _logo(written: str, context: Context) -> str:
    return read_image(context.file(written).path)


def _font(written: str, context: Context) -> OwnFont:
    from fontTools.ttLib import TTFont

    file = context.file(written)
    try:
        font = TTFont(io.BytesIO(context.contents[written]), lazy=True)
        family, table = font["name"].getBestFamilyName(), font["OS/2"]
        usable = font.getBestCmap() and ("glyf" in font or "CFF " in font) and not font.flavor
    except Exception:  # fontTools raises errors of many kinds on a damaged file.
        usable = False
    if not usable:
        raise refusal(file.path, "is not a single TrueType or OpenType font with outlines.")
    if table.fsType & 0xF == _EMBEDDING_FORBIDDEN:
        raise refusal(file.path, "has a licence flag that forbids embedding it in a PDF.")
    weight = min(900, max(100, round(table.usWeightClass, -2)))
    style = "italic" if table.fsSelection & 1 else "normal"
    return OwnFont(file, re.sub(r"[^\w -]", "", family or "") or "Own", weight, style)


def _stylesheet(written: str, context: Context) -> OwnText:
    path = context.file(written).path
    css = read_text(path)

    def carried(found: re.Match[str]) -> str:
        place = f"{path}:{css.count(chr(10), 0, found.start()) + 1}"
        if found[1]:
            raise refusal(place, "@import is not followed. Put the rules in this file.")
        if found[2] is None:
            return found[0]
        try:
            return f'url("{picture_beside(context, written, found[2].strip(chr(34) + chr(39)))}")'
        except ValueError as error:
            raise refusal(place, str(error)) from None

    return OwnText(str(path), _URL.sub(carried, css))


def _templates(written: str, context: Context) -> dict[str, OwnText]:
    if context.stand_ins is not None:
        return {}  # No template that comes out of a notebook is ever run.
    folder = context.watch(written)
    names = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("[!.]*.j2"))
    if not names:
        raise ValueError(f'"{written}" is not a folder of templates, whose names end in .j2.')
    files = {name: context.file(posixpath.join(written, name)) for name in names}
    return {name: OwnText(str(file.path), read_text(file.path)) for name, file in files.items()}


def _from_path(read: Callable[[str, Context], Any]) -> PlainValidator:
    def validate(value: Any, info: ValidationInfo) -> Any:
        if not isinstance(value, str) or not value.strip() or not value.isprintable():
            raise ValueError("needs a path from the project file.")
        return read(value.strip(), context_of(info))

    return PlainValidator(validate)


_PATH = WithJsonSchema({"type": "string"})
Logo = Annotated[str, _from_path(_logo), _PATH]
Font = Annotated[OwnFont, _from_path(_font), _PATH]
Stylesheet = Annotated[OwnText, _from_path(_stylesheet), _PATH]
Templates = Annotated[dict[str, OwnText], _from_path(_templates), _PATH]
