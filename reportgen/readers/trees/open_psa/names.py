"""Open-PSA's scopes: a private name is known outside its container only by its path."""

from dataclasses import dataclass, field

from reportgen.errors import Problem
from reportgen.readers.trees.open_psa.elements import Element


@dataclass(frozen=True)
class Definition:
    """`scope` is the path of its container, with a closing dot."""

    element: Element
    scope: str
    name: str


@dataclass
class Names:
    definitions: dict[str, Definition] = field(default_factory=dict)
    ambiguities: dict[tuple[str, str], Problem] = field(default_factory=dict)
    _by_path: dict[str, str] = field(default_factory=dict)

    def define(self, element: Element, scope: str, private: bool) -> None:
        written = element.attribute("name")
        name = scope + written if is_private(element, private) else written
        if name in self.definitions:
            first = self.definitions[name].element.place
            raise element.refusal(f'"{name}" is already defined, in {first}.')
        self.definitions[name] = Definition(element, scope, name)
        self._by_path[scope + written] = name

    def resolve(self, reference: Element, scope: str) -> str:
        """As SCRAM does it: in the container itself, and then at the top."""
        written = reference.attribute("name")
        if own := self._by_path.get(scope + written):
            return own
        name = self._by_path.get(written, written)
        enclosing = self._enclosing(written, scope)
        if enclosing and enclosing != name and name in self.definitions:
            message = (
                f'The name "{written}" in {scope[:-1]} is read as the public "{name}", as SCRAM '
                f'reads it. Open-PSA also allows it to mean "{enclosing}", which is private to an '
                "enclosing container. Write that path if it is meant, or rename one of the two."
            )
            self.ambiguities.setdefault((name, enclosing), Problem(reference.place, message))
        return name

    def _enclosing(self, written: str, scope: str) -> str | None:
        path = scope.split(".")[:-1]
        paths = (".".join([*path[:depth], written]) for depth in range(len(path) - 1, 0, -1))
        return next(filter(None, map(self._by_path.get, paths)), None)


def is_private(element: Element, inherited: bool) -> bool:
    role = element.attributes.get("role")
    if role not in (None, "private", "public"):
        raise element.refusal(f'the role must be public or private, not "{role}".')
    return inherited if role is None else role == "private"
