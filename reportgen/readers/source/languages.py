"""What a file's name says about it."""

import re
from pathlib import PurePosixPath

ADA, ASSEMBLY, FORTRAN = "Ada", "Assembly", "Fortran"


def _by_ending(endings: dict[str, str]) -> dict[str, str]:
    return {ending: name for name, listed in endings.items() for ending in listed.split()}


# The first ending of each is one by which lizard knows the language.
LIZARD_ENDINGS = {
    "C": "c h",
    "C++": "cpp cc cxx c++ hpp hh hxx h++ inl ipp tpp tcc ino cu",
    "C#": "cs",
    "COBOL": "cbl cob cobol",
    "Dart": "dart",
    "Erlang": "erl",
    "Go": "go",
    "Java": "java",
    "JavaScript": "js cjs mjs",
    "Kotlin": "kt",
    "Lua": "lua",
    "Objective-C": "mm",
    "Perl": "pl pm",
    "PHP": "php",
    "Python": "py",
    "Ruby": "rb",
    "Rust": "rs",
    "Scala": "scala",
    "Structured Text": "st",
    "Swift": "swift",
    "TTCN-3": "ttcn",
    "TypeScript": "ts tsx",
    "Zig": "zig",
}
# Known by name only, so that the notebook can say what it left out.
_UNMEASURED = {
    "F Prime": "fppi",
    "JOVIAL": "jov jovial j73 cpl",
    "CMS-2": "cms2 cm2",
    # lizard would take these for Objective-C, which they seldom are in this field.
    "MATLAB or Objective-C": "m",
    "Modula-2": "mod",
    "Pascal": "pas pp",
    "PL/M": "plm",
    "Shell script": "sh bash bat ps1",
    "Simulink": "mdl slx",
    "Verilog": "v sv",
    "VHDL": "vhd vhdl",
}
_OWN_ENDINGS = {
    ADA: "adb ads ada",
    ASSEMBLY: "s sx asm a51 a86 s43 nasm",
    FORTRAN: "f90 f95 f03 f08 f18 f for ftn fpp f77",
}
_LANGUAGES = _by_ending(LIZARD_ENDINGS | _UNMEASURED | _OWN_ENDINGS)
_NOT_SOURCE = _by_ending(
    {
        "text": "md rst txt adoc tex html htm css log pdf rtf doc docx odt ppt pptx",
        "data": "csv tsv json xml xsd yaml yml toml ini cfg conf xls xlsx ods lock",
        "pictures": "png jpg jpeg gif svg bmp ico",
        "building": "mk mak cmake gpr adc ld lds sln vcxproj csproj",
        "built": "o obj a lib so dll exe elf hex bin map lst d ali class jar pyc zip gz tar",
    }
)
_NOT_SOURCE_NAMES = ("makefile", "readme", "license", "licence", "copying", "changelog", "notice")
_ONLY_CPP = re.compile(
    r"^[ \t]*(?:(?:class|namespace)[ \t]+\w|template[ \t]*<|(?:public|private):)", re.MULTILINE
)
_FORTRAN_LINE = re.compile(
    r"^[ \t\d]*(?:end[ \t]*$|(?:end|subroutine|implicit|integer|real|call)[ \t]+\w|common[ \t]*/)",
    re.MULTILINE | re.IGNORECASE,
)
_F_PRIME_BLOCK = re.compile(
    r"^[ \t]*(?:module|enum|struct|topology|\w+[ \t]+component)[ \t][^!\n]*\{", re.MULTILINE
)


def ending_of(name: str) -> str:
    return PurePosixPath(name).suffix[1:].casefold()


def language_of(name: str, text: str = "") -> str | None:
    """Only its text tells a header of C++ from one of C, or an F Prime model from Fortran."""
    ending = ending_of(name)
    if ending == "fpp" and (_F_PRIME_BLOCK.search(text) or not _FORTRAN_LINE.search(text)):
        return "F Prime"
    return "C++" if ending == "h" and _ONLY_CPP.search(text) else _LANGUAGES.get(ending)


def has_counter(language: str | None) -> bool:
    return language in LIZARD_ENDINGS or language in _OWN_ENDINGS


def may_be_source(name: str) -> bool:
    """False only where the name shows that a file is something else."""
    if language_of(name):
        return True
    known = ending_of(name) in _NOT_SOURCE or name.casefold() in _NOT_SOURCE_NAMES
    return not (known or name.startswith("."))
