"""Finds what would stop a build, without drawing the notebook's plots or laying out its pages."""

import datetime
import re
from collections.abc import Set
from typing import Any

from reportgen.analysis.results import Results
from reportgen.document.carried import describe
from reportgen.document.notebook import Notebook, set_notebook
from reportgen.document.pdf import read_styles, write_pdf
from reportgen.project.characters import characters_in
from reportgen.project.loading import LoadedProject

_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_STYLE = re.compile(r"<style>(.*?)</style>", re.DOTALL)
_FONT = re.compile(r'@font-face {[^}]*url\("font:[^}]*}')
_PICTURE = re.compile(r"""<img\s(?:[^>]*?\s)?(src=(?:"(?!drawing:)[^"]*"|'[^']*'))""")
_LINK = re.compile(r'<a\s(?:[^>]*?\s)?href="#([\w.:-]+)"')
_ANCHOR = re.compile(r"""\s(?:id|name)\s*=\s*["']?([\w.:-]+)""", re.IGNORECASE)


def rehearse(
    loaded: LoadedProject, results: Results, date: datetime.date, unprintable: Set[str]
) -> Notebook:
    """Runs the templates. A plot is drawn only if the project itself could make it fail."""
    templates = (loaded.project.document.templates or {}).values()

    def suspect(arguments: tuple[Any, ...]) -> bool:
        if any(str(arguments[0]) in template.text for template in templates):
            return True
        return bool(unprintable and unprintable & characters_in(arguments))

    manifest, _ = describe(loaded, b"", date)
    return set_notebook(loaded.project, results, date, manifest, worth_drawing=suspect)


def try_styles_and_pictures(notebook: Notebook) -> None:
    """Gives WeasyPrint the styles, and then a scrap with only the pictures and the dead links."""
    page = _COMMENT.sub("", notebook.for_pdf)
    styles, body = _STYLE.findall(page), _STYLE.sub("", page)
    read_styles(styles, notebook.resources)
    anchors = set(_ANCHOR.findall(body))
    scraps = [f'<img {source} alt="Picture">' for source in _PICTURE.findall(body)]
    scraps += [f'<a href="#{id}">Link</a>' for id in _LINK.findall(body) if id not in anchors]
    if scraps:
        # Only the fonts go with them: another rule may refer to what the scrap lacks.
        head = f"<style>{''.join(_FONT.findall(page))}</style>"
        scrap = f'<html lang="en"><title>Scrap</title>{head}<p>{"".join(dict.fromkeys(scraps))}'
        write_pdf(scrap, notebook.resources)
