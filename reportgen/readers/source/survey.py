"""Walks a folder and accounts for every file in it."""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from reportgen.errors import InputError
from reportgen.readers.source import languages
from reportgen.readers.source.assembly import analyse_assembly
from reportgen.readers.source.records import Analysis, SourceFile
from reportgen.readers.text import decode, read_bytes

_VERSION_CONTROL = frozenset({".git", ".hg", ".svn", ".bzr", "CVS", "RCS", "SCCS"})
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
# Editors do not break lines at these, and lizard would.
_OTHER_BLANKS = re.compile("[\v\f\x1a\x1c-\x1f\x85\xa0\u2028\u2029\ufeff]")


def survey(root: Path) -> list[SourceFile]:
    """Every file at or under `root`, in the order of their paths."""
    if not root.is_dir():
        return [_examine(root, "")]
    return sorted(_walk(root), key=lambda file: file.path.split("/"))


def printable(name: str) -> str:
    """A name from the disk, alike on every system, with odd characters as escapes."""
    composed = unicodedata.normalize("NFC", name)
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in composed)


def _walk(root: Path) -> Iterator[SourceFile]:
    folders = [root]
    while folders:
        folder = folders.pop()
        try:
            with os.scandir(folder) as listing:
                entries = [entry for entry in listing if entry.name not in _VERSION_CONTROL]
        except OSError as error:
            problem = f"it cannot be read: {error.strerror}"
            yield SourceFile(_relative(folder, root), None, Analysis(problem=problem))
            continue
        for entry in entries:
            path = Path(entry.path)
            if entry.is_symlink():
                link = Analysis(problem="it is a symbolic link, and links are not followed")
                yield SourceFile(_relative(path, root), None, link)
            elif entry.is_dir():
                folders.append(path)
            else:
                yield _examine(path, _relative(path, root))


def _relative(path: Path, root: Path) -> str:
    return printable("/".join(path.relative_to(root).parts))


def _examine(path: Path, relative: str) -> SourceFile:
    if not languages.may_be_source(path.name):
        return SourceFile(relative, None, None)
    text = _text_of(path)
    if isinstance(text, Analysis):
        return SourceFile(relative, languages.language_of(path.name), text)
    language = languages.language_of(path.name, text)
    analysis = analyse_text(text, path.name, language)
    units = tuple(replace(unit, name=printable(unit.name)) for unit in analysis.units)
    return SourceFile(relative, language, replace(analysis, units=units))


def _text_of(path: Path) -> str | Analysis:
    """The file's text, or why there is none."""
    if not path.is_file():
        return Analysis(problem="it is not an ordinary file")
    try:
        data = read_bytes(path)
    except InputError as error:
        return Analysis(problem=f"it {error.problems[0].message.rstrip('.')}")
    text = _decoded(path, data)
    if "\0" in (data.decode("latin-1") if text is None else text):
        return Analysis(problem="it is binary, not text")
    if text is None:
        return Analysis(problem="its encoding is not recognised")
    return _OTHER_BLANKS.sub(" ", text)


def _decoded(path: Path, data: bytes) -> str | None:
    try:
        return decode(path, data).text
    except InputError:
        # Counting needs only the ASCII, which every code page shares but EBCDIC.
        if data.startswith(_MARKS) or b" " not in data:
            return None
        return re.sub(r"\r\n?", "\n", data.decode("latin-1"))


def analyse_text(text: str, name: str, language: str | None) -> Analysis:
    # The parsers are slow to import, and most projects need one at most.
    if language == languages.ADA:
        from reportgen.readers.source.ada import analyse_ada

        return analyse_ada(text)
    if language == languages.FORTRAN:
        from reportgen.readers.source.fortran import analyse_fortran

        return analyse_fortran(text, name)
    if language in languages.LIZARD_ENDINGS:
        from reportgen.readers.source.with_lizard import analyse_with_lizard

        return analyse_with_lizard(text, name, language)
    if language == languages.ASSEMBLY:
        return analyse_assembly(text)
    if language:
        return Analysis(problem=f"there is no counter for {language}")
    return Analysis(problem="its language is not known")
