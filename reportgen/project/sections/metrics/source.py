"""A component's source code, which is measured while the project loads."""

import functools
import posixpath
from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path, PureWindowsPath
from typing import Annotated, Any, Self

from pydantic import (
    BeforeValidator,
    Field,
    PrivateAttr,
    TypeAdapter,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from reportgen.plain import to_plain
from reportgen.project.core.section import (
    ConflictError,
    Context,
    Section,
    Text,
    context_of,
    short_form,
)
from reportgen.readers.source.records import SourceFile
from reportgen.readers.source.survey import survey

Texts = Annotated[
    list[Text],
    BeforeValidator(
        lambda value: [value] if isinstance(value, str) else value,
        json_schema_input_type=Text | list[Text],
    ),
]


class Source(Section):
    """Source code to measure: a folder or file, a list of them, or `paths` with `exclude`."""

    model_config = short_form({"type": "string"}, {"type": "array", "items": {"type": "string"}})

    paths: Texts
    """Folders or files, relative to the project file."""
    exclude: Texts = Field(default_factory=list)
    """Files and folders to leave out, by name or path. * stands for any characters."""

    _files: tuple[SourceFile, ...] = PrivateAttr(())
    _excluded: int = PrivateAttr(0)

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"paths": data} if isinstance(data, str | list) else data

    @model_validator(mode="after")
    def _measure(self, info: ValidationInfo) -> Self:
        files: dict[str, SourceFile] = {}
        for written in self.paths:
            files |= {file.path: file for file in _measured(written, context_of(info))}
        excluded: set[str] = set()
        for pattern in self.exclude:
            if not (matched := {path for path in files if _matches(path, pattern)}):
                raise ConflictError(f'"{pattern}" matches no file or folder.', "exclude")
            excluded |= matched
        self._files = tuple(file for path, file in files.items() if path not in excluded)
        self._excluded = len(excluded)
        if not any(file.analysis for file in self._files):
            raise ValueError(f"holds no source code{' that is not excluded' * bool(excluded)}.")
        return self

    @property
    def files(self) -> tuple[SourceFile, ...]:
        """What was not excluded, with paths from the project file."""
        return self._files

    @property
    def excluded(self) -> int:
        return self._excluded

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(map(_name, self.paths)))


def _name(written: str) -> str:
    """A path that is safe to print: never an absolute one."""
    path = posixpath.normpath(written.replace("\\", "/"))
    return posixpath.basename(path) if PureWindowsPath(path).anchor else path


def _plain_survey(path: Path) -> Any:
    return to_plain(survey(path))


@functools.cache
def _stored_form() -> TypeAdapter[list[SourceFile]]:
    return TypeAdapter(list[SourceFile])


def _measured(written: str, context: Context) -> Iterator[SourceFile]:
    stored = context.measure(written, _plain_survey)
    try:
        files = _stored_form().validate_python(stored)
    except ValidationError:
        raise ValueError(f'the stored measurements of "{written}" are damaged.') from None
    for file in files:
        yield replace(file, path=posixpath.normpath(posixpath.join(_name(written), file.path)))


def _matches(path: str, pattern: str) -> bool:
    """Whether the pattern fits any run of whole names in the path."""
    wanted = posixpath.normpath(pattern.replace("\\", "/")).strip("/").replace("**/", "")
    return fnmatchcase(f"/{path}/", f"*/{wanted}/*")
