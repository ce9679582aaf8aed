"""Sets the author's Markdown. Raw HTML in it stays text."""

from collections.abc import Sequence
from typing import Literal

from markupsafe import Markup

from reportgen.document.outline import Outline
from reportgen.project.core.section import ConflictError
from reportgen.project.sections.document.prose import Prose, markdown

Position = Literal["before", "after", "appendix"]


def set_prose(pieces: Sequence[Prose], outline: Outline, position: Position, name: str) -> Markup:
    """All that the project puts at one position of one chapter or appendix."""
    html = ""
    for index, piece in enumerate(pieces):
        if getattr(piece, position) == name and (position == "appendix" or name in outline.entries):
            html += f'<div class="prose">{_render(piece, index, outline)}</div>'
    return Markup(html)


def refuse_homeless(pieces: Sequence[Prose], outline: Outline) -> None:
    for index, piece in enumerate(pieces):
        if (chapter := piece.before or piece.after) and chapter not in outline.entries:
            raise ConflictError(
                f'this notebook has no "{chapter}" chapter, for want of its inputs, so the prose '
                "would be lost.",
                *("document", "prose", index, "before" if piece.before else "after"),
            )


def _render(piece: Prose, index: int, outline: Outline) -> str:
    from markdown_it.token import Token

    tokens = markdown().parse(piece.source)
    open_levels: list[int] = []
    for position, token in enumerate(tokens):
        if token.type == "heading_open":
            words, closing = tokens[position + 1].children or [], tokens[position + 2]
            # Whatever levels the author used, the notebook's must not skip one.
            written = int(token.tag[1])
            open_levels = [level for level in open_levels if level < written] + [written]
            level = min(4, len(open_levels) + 1)
            token.tag = closing.tag = "p" if piece.before else f"h{level}"
            if piece.before:
                token.attrs["class"] = "lead-in"
            elif level < 4:
                title = "".join(word.content for word in words)
                entry = outline.heading(level, f"prose-{index}-{position}", title)
                token.attrs["id"] = entry.id
                number = f'<span class="number">{entry.number}</span> '
                words.insert(0, Token("html_inline", "", 0, content=number))
        elif token.type == "th_open":
            token.attrs["scope"] = "col"
        for child in token.children or ():
            link = str(child.attrs.get("href", ""))
            if child.type == "image":
                child.attrs["src"] = piece.pictures[str(child.attrs["src"])]
            elif link.startswith("#") and outline.earlier and not outline.has(link[1:]):
                message = f'links to "{link}", and nothing in this notebook has that id.'
                raise ConflictError(message, "document", "prose", index)
    html: str = markdown().renderer.render(tokens, markdown().options, {})
    return html
