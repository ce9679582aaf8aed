"""Sets a project and its results as HTML: the notebook, and the briefing that goes with it."""

import datetime
import html
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from markupsafe import Markup

from reportgen import __version__
from reportgen.analysis.results import Results
from reportgen.building.locations import TEMPLATES
from reportgen.building.workers import share_out
from reportgen.chapters import APPENDICES, CHAPTER_WITH, CHAPTERS, SLIDES
from reportgen.document import equations, fonts, sandbox
from reportgen.document.environment import new_environment
from reportgen.document.outline import Outline
from reportgen.document.prose import Position, refuse_homeless, set_prose
from reportgen.document.resources import catalogue
from reportgen.project.schema import Project
from reportgen.stored.manifest import Manifest

_MEDIUM_STYLES = "<!-- styles of the medium -->"
_DRAWING = re.compile(r'<img src="(drawing:[^"]*)" alt="([^"]*)">')
# Templates break their lines freely, and a trailing space can wrap a narrow cell too soon.
_TRAILING_SPACE = re.compile(r"(?<![ \n])[ \n]+(?=</(?:td|th|p|li|caption|figcaption)>|<br>)")
# A table that starts a page with its caption is on its first page: see "continued" in notebook.css.
_UNCAPTIONED = re.compile(r"(<table\b[^>]*>)(?=\s*<(?:thead|colgroup)\b)")


@dataclass(frozen=True)
class Notebook:
    """One text for two media. `resources` holds what the PDFs' HTML refers to by URL."""

    for_browser: str
    for_pdf: str
    briefing: str | None
    resources: dict[str, bytes]


class Pass:
    """What templates call while they render. The first pass only numbers things."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._outline = Outline()
        self._text = ""
        self._images: dict[str, Markup] = {}
        self._drawings: dict[str, partial[str]] = {}

    def __getattr__(self, name: str) -> Any:
        return getattr(self._outline, name)

    def _begin_second(self, first: str) -> None:
        refuse_homeless(self._project.document.prose, self._outline)
        self._outline = Outline(earlier=self._outline)
        self._text = visible_text(first)

    def draw(self, plot: str, arguments: Sequence[Any], id: str, description: str) -> Markup:
        return self._image(id, partial(_plot, plot, arguments, id), description)

    def typeset(self, key: str) -> Markup:
        equation = catalogue().equations[key]
        return self._image(f"eq-{key}", partial(equations.typeset, equation.latex), equation.spoken)

    def drawn(self, id: str) -> Markup | None:
        """A figure's picture again, if the notebook has it."""
        return self._images.get(id)

    def _image(self, id: str, svg: partial[str], description: str) -> Markup:
        # As an image, a drawing's elements stay out of WeasyPrint's slow cascade.
        if self._outline.earlier is None:
            return Markup()
        url = f"drawing:{len(self._drawings)}.svg"
        self._drawings[url] = svg
        words = type(description)(re.sub("[ \n]+", " ", description).strip(" "))
        self._images[id] = Markup('<img src="{}" alt="{}">').format(url, words)
        return self._images[id]

    def prose(self, position: Position, name: str) -> Markup:
        return set_prose(self._project.document.prose, self._outline, position, name)

    def symbols_used(self) -> list[tuple[str, str, str]]:
        """Each symbol and meaning so far, with the id of the first equation that has it."""
        first_use: dict[tuple[str, str], str] = {}
        for entry in self._outline.entries.values():
            if entry.kind == "Equation":
                for pair in catalogue().equations[entry.title].symbols.items():
                    first_use.setdefault(pair, entry.id)
        rows = [(written, meaning, id) for (written, meaning), id in first_use.items()]
        return sorted(rows, key=lambda row: (row[0].casefold(), row[0].swapcase()))

    def abbreviations_used(self) -> list[tuple[str, str]]:
        """The project's own, and those of ours that the first pass printed."""
        if self._outline.earlier is None:
            return [("", "")]  # So that the list gets its number.
        ours = catalogue().abbreviations.items()
        used = {s: long for s, long in ours if re.search(rf"\b{re.escape(s)}s?\b", self._text)}
        listed = used | self._project.document.abbreviations
        return sorted(listed.items(), key=lambda pair: pair[0].casefold())


def _plot(plot: str, arguments: Sequence[Any], id: str) -> str:
    # Imported by the process that draws, and only if there is a plot.
    from reportgen.document.figures.canvas import draw

    return draw(plot, arguments, id)


def set_notebook(
    project: Project,
    results: Results,
    date: datetime.date,
    manifest: Manifest | None = None,
    with_briefing: bool = False,
    jobs: int = 1,
    worth_drawing: Callable[[tuple[Any, ...]], bool] = lambda _arguments: True,
) -> Notebook:
    """A drawing stays blank unless `worth_drawing` accepts its name and arguments."""
    own = project.document.templates or {}
    environment, current = new_environment(own), Pass(project)
    # Globals, so that imported macros see them too.
    environment.globals.update(
        project=project,
        results=results,
        manifest=manifest,
        date=date,
        version=__version__,
        chapters=_present(results),
        chapter_titles={name: chapter.title for name, chapter in CHAPTERS.items()},
        chapter_with=CHAPTER_WITH,
        slides=SLIDES,
        cross_check_chapters=[name for name, each in CHAPTERS.items() if each.cross_check],
        appendices=APPENDICES,
        medium_styles=Markup(_MEDIUM_STYLES),
        font_stack=fonts.stack(project.document.fonts),
        outline=current,
        ref=lambda id: current.ref(id),
        cite=lambda key, where="": current.cite(key, where),
        draw=current.draw,
        typeset=current.typeset,
        prose=current.prose,
        symbols_used=current.symbols_used,
        abbreviations_used=current.abbreviations_used,
    )
    with sandbox.faults_placed(own):
        sandbox.refuse_idle(environment, own)
        template = environment.get_template("notebook.html.j2")
        current._begin_second(template.render())
        page = _TRAILING_SPACE.sub("", template.render())
        briefing = environment.get_template("briefing.html.j2").render() if with_briefing else None
        wanted = {url: svg for url, svg in current._drawings.items() if worth_drawing(svg.args)}
        drawings = dict.fromkeys(current._drawings, "") | share_out(wanted, jobs)
    return _for_each_medium(project, page, briefing, drawings)


def _present(results: Results) -> list[str]:
    return [
        name
        for name, chapter in CHAPTERS.items()
        if chapter.field is None or getattr(results, chapter.field) is not None
    ]


def visible_text(page: str) -> str:
    return html.unescape(re.sub(r"<style.*?</style>|<[^>]*>", " ", page, flags=re.DOTALL))


def _for_each_medium(
    project: Project, page: str, briefing: str | None, drawings: dict[str, str]
) -> Notebook:
    # A browser gives an SVG the page's fonts only if it stands inline.
    def inline(image: re.Match[str]) -> str:
        return drawings[image[1]].replace("<svg", f'<svg role="img" aria-label="{image[2]}"', 1)

    def styled(text: str, css: str) -> str:
        return text.replace(_MEDIUM_STYLES, f"<style>\n{css}\n</style>", 1)

    whole = _DRAWING.sub(inline, page)
    text = visible_text(whole + (briefing or ""))
    faces = fonts.faces_for(text, project.document.fonts, has_code="<code" in page)
    screen = (TEMPLATES / "screen.css").read_text(encoding="utf-8")
    by_url = fonts.font_rules(faces, embedded=False)
    return Notebook(
        for_browser=styled(whole, f"{fonts.font_rules(faces, embedded=True)}\n{screen}"),
        for_pdf=styled(_UNCAPTIONED.sub(r"\1<caption></caption>", page), by_url),
        # The briefing names the notebook's sections, and cannot link to them.
        briefing=briefing
        and styled(re.sub(r'<a [^>]*href="#[^>]*>(.*?)</a>', r"\1", briefing), by_url),
        resources={face.url: face.path.read_bytes() for face in faces}
        | {url: svg.encode() for url, svg in drawings.items()},
    )
