"""Open-PSA's scopes: a private name is known outside its container only by its path."""

from dataclasses import dataclass, field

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
        written = reference.attribute("name")
        return self._by_path.get(scope + written) or self._by_path.get(written, written)


def is_private(element: Element, inherited: bool) -> bool:
    role = element.attributes.get("role")
    if role not in (None, "private", "public"):
        raise element.refusal(f'the role must be public or private, not "{role}".')
    return inherited if role is None else role == "private"
