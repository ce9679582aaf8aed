"""The catalogue of equations, symbols, references and abbreviations among the templates."""

import functools
from dataclasses import dataclass, field

from reportgen.building.locations import TEMPLATES
from reportgen.readers.yaml_document import read_yaml


@dataclass(frozen=True)
class Equation:
    latex: str
    spoken: str
    symbols: dict[str, str]


@dataclass(frozen=True)
class Reference:
    authors: str
    title: str
    published: str
    # The reference through which a work is known, where it was not read itself.
    via: str | None = None


@dataclass(frozen=True)
class Catalogue:
    equations: dict[str, Equation] = field(default_factory=dict)
    references: dict[str, Reference] = field(default_factory=dict)
    abbreviations: dict[str, str] = field(default_factory=dict)


@functools.cache
def catalogue() -> Catalogue:
    """All of templates/catalogue/*.yaml, one file per chapter."""
    merged = Catalogue()
    for path in sorted((TEMPLATES / "catalogue").glob("*.yaml")):
        data = read_yaml(path).data
        for key, entry in data.get("equations", {}).items():
            merged.equations[key] = Equation(**entry)
        for key, entry in data.get("references", {}).items():
            merged.references[key] = Reference(**entry)
        merged.abbreviations.update(data.get("abbreviations", {}))
    return merged
