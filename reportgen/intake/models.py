"""What is no table: a file of fault trees, and source code."""

import re
from pathlib import Path

from reportgen.analysis.cautions import unread_code
from reportgen.analysis.source_account import account_for
from reportgen.errors import InputError, Problem, refusal
from reportgen.intake import kinds
from reportgen.intake.candidates import Candidate, Part
from reportgen.intake.inventory import source_layout, source_totals, tree_totals
from reportgen.project.core.section import Context
from reportgen.project.sections.fault_trees.loading import (
    read_tree_files,
    require_whole,
    tree_format,
)
from reportgen.readers.offers import FIRST_ROWS, Offer
from reportgen.readers.source.languages import language_of
from reportgen.readers.source.survey import survey
from reportgen.readers.tables.reading import Caution, Reading
from reportgen.readers.text import read_bytes
from reportgen.readers.trees.model import TreeModel

_OPEN_PSA = re.compile(rb"(?i)opsa|open-psa|<define-")
_TREE_KEY = re.compile(rb"""(?m)(?:^|\A\s*\{\s*)["']?(?:gates|events|common_causes)["']? *:""")
_NESTED_GATES = re.compile(rb'"gates"\s*:\s*\{')


def is_source(path: Path) -> bool:
    return path.is_dir() or bool(language_of(path.name))


def is_tree(path: Path) -> bool:
    ending, data = path.suffix.lower(), read_bytes(path).replace(b"\0", b"")
    try:
        form = tree_format(path)
    except InputError:
        return False  # It is not text.
    if form == "Open-PSA":
        return bool(_OPEN_PSA.search(data))
    keyed = _TREE_KEY.search(data.lstrip(b"\xef\xbb\xbf\xff\xfe")) or _NESTED_GATES.search(data)
    return form == "Galileo" or bool(keyed and ending not in (".csv", ".tsv"))


def source_part(path: Path) -> Part:
    files = survey(path)
    if not (languages := account_for(files).languages):
        hint = " For data, name the files themselves." if path.is_dir() else ""
        raise refusal(path, f"holds no source code that can be measured.{hint}")
    rows = [(name, *(f"{n:,}" for n in vars(count).values())) for name, count in languages.items()]
    cautions = (Caution("", doubt),) if (doubt := unread_code(files)) else ()
    reading = Reading(path.resolve().name, source_layout(files), 0, cautions=cautions)
    table = [("Language", "Files", "SLOC", "Units"), *rows]
    offer = Offer(kinds.SOURCE.holds, {}, *source_totals(files), table, reading, files)
    return Part(kinds.SOURCE, (Candidate(kinds.SOURCE, offer),))


def _check_whole(path: Path, model: TreeModel) -> None:
    inputs = {name for node in model.gates.values() for name in node.gate.inputs}
    try:
        require_whole(model, path)
    except InputError as error:
        if model.gates and inputs <= model.nodes.keys():
            raise
        hint = 'If other files hold the rest of the model, give them all to "reportgen new --from".'
        raise InputError(*error.problems, Problem("", hint)) from None


def tree_part(path: Path, whole: bool) -> Part:
    """Unless it must be `whole`, the file may use what another defines."""
    model = TreeModel()
    read_tree_files([path], model, Context(path.parent), lambda _path: None)
    if whole:
        _check_whole(path, model)
    cautions = tuple(
        Caution(f"line {each.place.rpartition(':')[2]}", each.message) for each in model.cautions
    )
    layout = f"fault trees in {tree_format(path)}"
    reading = Reading(path.name, layout, 0, notes=tuple(model.notes), cautions=cautions)
    tops = [(top, model.nodes[top].description or "") for top in model.tops()[:FIRST_ROWS]]
    table = [("Top event", "Description"), *tops]
    offer = Offer(kinds.TREES.holds, {}, *tree_totals(model), table, reading, model)
    return Part(kinds.TREES, (Candidate(kinds.TREES, offer),))
