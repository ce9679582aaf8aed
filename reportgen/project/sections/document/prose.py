"""The author's own Markdown, before or after a chapter or as an appendix."""

import functools
from typing import TYPE_CHECKING, Annotated, Self

from pydantic import PrivateAttr, ValidationInfo, WithJsonSchema, model_validator

from reportgen.chapters import CHAPTERS
from reportgen.errors import refusal
from reportgen.project.core.section import ConflictError, Context, Section, Text, context_of, one_of
from reportgen.project.sections.document.house_style import picture_beside
from reportgen.readers.text import read_text

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token

Chapter = Annotated[str, one_of(*CHAPTERS), WithJsonSchema({"enum": list(CHAPTERS)})]
_DEEPEST = 20


@functools.cache
def markdown() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    options = {"html": False, "maxNesting": _DEEPEST + 2}
    return MarkdownIt("commonmark", options).enable(["table", "strikethrough"])


class Prose(Section):
    """Some Markdown, from `file` or `text`, with one of `before`, `after` and `appendix`."""

    before: Chapter | None = None
    """The chapter that it opens."""
    after: Chapter | None = None
    """The chapter that it closes."""
    appendix: Text | None = None
    """The title of the appendix that it makes."""
    file: Text | None = None
    text: Text | None = None

    _source: str = PrivateAttr()
    _pictures: dict[str, str] = PrivateAttr(default_factory=dict)

    @model_validator(mode="after")
    def _read(self, info: ValidationInfo) -> Self:
        if sum(place is not None for place in (self.before, self.after, self.appendix)) != 1:
            raise ValueError("needs exactly one of before, after and appendix.")
        if (self.file is None) == (self.text is None):
            raise ValueError('needs either "file" or "text".')
        context = context_of(info)
        path = context.file(self.file).path if self.file else None
        self._source = read_text(path) if path else self.text or ""
        for token in markdown().parse(self._source):
            try:
                self._inspect(token, context)
            except ValueError as error:
                if path is None:
                    raise ConflictError(str(error), "text") from None
                raise refusal(
                    f"{path}:{token.map[0] + 1 if token.map else 1}", str(error)
                ) from None
        return self

    def _inspect(self, token: "Token", context: Context) -> None:
        # The parser drops what lies deeper, without a word.
        if token.level >= _DEEPEST:
            raise ValueError("lists or quotations are nested too deeply.")
        for child in token.children or ():
            link = str(child.attrs.get("src", child.attrs.get("href", "")))
            if child.type == "image":
                if not child.content.strip():
                    raise ValueError(f"the picture needs a description, as in ![A plot]({link}).")
                self._pictures[link] = picture_beside(context, self.file or "", link)
            elif child.type == "link_open" and not link.startswith(
                ("#", "http:", "https:", "mailto:")
            ):
                raise ValueError(
                    f'the link to "{link}" would lead nowhere from a PDF. '
                    'Give a web address, or a chapter such as "#growth".'
                )

    @property
    def source(self) -> str:
        return self._source

    @property
    def pictures(self) -> dict[str, str]:
        """The data URL for each picture's link."""
        return self._pictures
