"""From YAML, Open-PSA and Galileo files to one fault tree model."""

import codecs
import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Literal

from reportgen.errors import InputError, Problem, refusal
from reportgen.project.core.section import ConflictError, Context
from reportgen.project.core.validation import validate
from reportgen.project.sections.fault_trees.tree_file import TreeFile
from reportgen.readers.text import read_bytes, read_text
from reportgen.readers.trees.galileo import read_galileo
from reportgen.readers.trees.model import Flaw, TreeModel
from reportgen.readers.trees.open_psa import read_open_psa
from reportgen.readers.yaml_document import Keys, YamlDocument, key_path, read_yaml

_TOPLEVEL = re.compile(r"(?:\s|//.*|#.*|/\*(?s:.*?)\*/)*+toplevel[ \t]+[^\s:]", re.IGNORECASE)
_YAML_KEY = re.compile(r"""^[ {"']*(?:gates|events|common_causes)["' ]*:""", re.MULTILINE)


def load_trees(paths: Sequence[Path]) -> TreeModel:
    """A valid model from files that belong to no project."""
    model = TreeModel()
    read_tree_files(paths, model, Context(paths[0].parent), lambda _path: None)
    require_whole(model, paths[0])
    return model


def require_whole(model: TreeModel, place: Path) -> None:
    refuse(model.flaws())
    if not model.gates:
        raise refusal(place, "defines no gate, so there is no top event.")


def read_tree_files(
    paths: Sequence[Path], model: TreeModel, context: Context, on_include: Callable[[Path], None]
) -> None:
    xml, problems = [], list[Problem]()
    for path in dict.fromkeys(paths):
        try:
            if (form := tree_format(path)) == "Open-PSA":
                xml.append(path)
            elif form == "Galileo":
                read_galileo(path, model)
            else:
                document = read_yaml(path)
                validate(TreeFile, document, context).add_to(model, partial(_place, document))
        except InputError as error:
            problems.extend(error.problems)
    if problems:
        raise InputError(*problems)
    read_open_psa(xml, model, on_include)
    model.copy_likes()


def refuse(flaws: Iterable[Flaw], *section: str) -> None:
    """Raises the flaws in files of their own, or else the first that is in the project file."""
    found = list(flaws)
    if in_files := [Problem(place, message) for place, message in found if isinstance(place, str)]:
        raise InputError(*in_files)
    for keys, message in found:
        raise ConflictError(message, *section, *keys)


def tree_format(path: Path) -> Literal["Open-PSA", "Galileo", "YAML"]:
    return "Open-PSA" if _is_xml(path) else "Galileo" if _is_galileo(path) else "YAML"


def _is_xml(path: Path) -> bool:
    marks = codecs.BOM_UTF8 + codecs.BOM_UTF16
    return read_bytes(path).lstrip(marks + b"\0 \t\r\n").startswith(b"<")


def _is_galileo(path: Path) -> bool:
    text = read_text(path)
    if path.suffix.lower() == ".dft":
        return not _YAML_KEY.search(text)
    return bool(_TOPLEVEL.match(text))


def _place(document: YamlDocument, keys: Keys) -> str:
    return f"{document.place(keys)}: {key_path(document.nearest(keys))}"
