"""Published coefficients, a project's replacements for them, and a record of those used."""

import functools
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import PlainValidator, WithJsonSchema

from reportgen.errors import suggestion
from reportgen.project.core.section import ConflictError
from reportgen.readers.quantities import split_quantity
from reportgen.readers.yaml_document import read_yaml

Mark = Literal["original", "secondary", "unchecked", "project"]
# By table and row. The row of a table with one value is "".
Values = Mapping[tuple[str, str], float]


@dataclass(frozen=True)
class Coefficient:
    """`key` is its place under prediction.coefficients. `published` is None for a new row."""

    key: str
    title: str
    value: float
    mark: Mark
    published: float | None
    source: str
    where: str


@dataclass(frozen=True)
class _Table:
    title: str
    source: str
    where: str
    mark: Mark
    row_name: str
    above: float
    below: float
    values: dict[str, float]
    aliases: dict[str, str]

    def row(self, written: str, added: Iterable[str] = ()) -> str | None:
        """The row that `written` spells. A project's own row comes before an alias."""
        spellings = {**self.aliases, **{row: row for row in (*self.values, *added)}}
        return {_loose(name): row for name, row in spellings.items()}.get(_loose(written))


def _loose(word: str) -> str:
    return re.sub(r"[\s_-]+", "", word.casefold())


@functools.cache
def _tables() -> dict[str, _Table]:
    data = read_yaml(Path(__file__).with_suffix(".yaml")).data
    return {
        name: _Table(
            title=entry["title"],
            source=entry["source"],
            where=entry.get("where", ""),
            mark=entry["mark"],
            row_name=entry.get("row", "{}"),
            above=float(entry.get("above", 0)),
            below=float(entry.get("below", "inf")),
            values={
                row: float(value)
                for row, value in (entry.get("values") or {"": entry["value"]}).items()
            },
            aliases=entry.get("aliases", {}),
        )
        for name, entry in data.items()
    }


class Coefficients:
    """Looks coefficients up, and remembers which. Take a new one for each result."""

    def __init__(self, replaced: Values) -> None:
        self._replaced = replaced
        self._used: dict[str, Coefficient] = {}

    def __call__(self, table: str, row: str | int = "") -> float:
        found = self.find(table, row)
        assert found is not None
        self._used[found.key] = found
        return found.value

    def find(self, table: str, written: str | int = "") -> Coefficient | None:
        """The coefficient, if there is one, without counting it as used."""
        entry = _tables()[table]
        row = entry.row(str(written), (row for name, row in self._replaced if name == table))
        if row is None:
            return None
        label = entry.row_name.format(row.replace("_", " "))
        own = self._replaced.get((table, row))
        return Coefficient(
            key=f"{table}.{row}" if row else table,
            title=f"{entry.title}: {label}" if row else entry.title,
            value=entry.values[row] if own is None else own,
            mark=entry.mark if own is None else "project",
            published=entry.values.get(row),
            source=entry.source,
            where=entry.where,
        )

    @property
    def used(self) -> tuple[Coefficient, ...]:
        return tuple(self._used.values())

    @property
    def replaced(self) -> tuple[Coefficient, ...]:
        return tuple(found for place in self._replaced if (found := self.find(*place)))


def _replacements(data: Any) -> Values:
    if not isinstance(data, dict):
        raise ValueError("needs keys and values, such as removal_efficiency: {3: 93%}.")
    values: dict[tuple[str, str], float] = {}
    for name, given in data.items():
        if name not in _tables():
            raise ConflictError(f"unknown key. {suggestion(name, _tables())}", name)
        table = _tables()[name]
        if "" in table.values:
            values[name, ""] = _value(given, table, name)
            continue
        if not isinstance(given, dict):
            row, value = next(iter(table.values.items()))
            raise ConflictError(f"needs a value for each row, such as {{{row}: {value:g}}}.", name)
        for written, value in given.items():
            row_name = _row(table, name, written)
            if any(name == other and _loose(row_name) == _loose(row) for other, row in values):
                raise ConflictError("is given twice.", name, written)
            values[name, row_name] = _value(value, table, name, written)
    return values


def _row(table: _Table, name: str, written: str) -> str:
    row = table.row(written)
    if row is None and not (table.aliases and written.strip() and written.isprintable()):
        raise ConflictError(f"unknown key. {suggestion(written, table.values)}", name, written)
    return row or written.strip()


def _value(written: Any, table: _Table, *keys: str) -> float:
    try:
        number, unit = split_quantity(written, "a number", bare=True)
    except ValueError as error:
        raise ConflictError(str(error), *keys) from None
    if unit and (unit != "%" or table.below != 1):
        raise ConflictError(f'needs a plain number, not "{written}".', *keys)
    value = float(number / 100 if unit else number)
    if not table.above < value < table.below:
        most = " and less than 1 (100%)" if table.below == 1 else ""
        raise ConflictError(f"must be more than {table.above:g}{most}, and is {written}.", *keys)
    return value


_NUMBER = {"type": ["number", "string"]}
Replacements = Annotated[
    Values,
    PlainValidator(_replacements),
    WithJsonSchema(
        {
            "type": "object",
            "additionalProperties": {
                "anyOf": [_NUMBER, {"type": "object", "additionalProperties": _NUMBER}]
            },
        }
    ),
]
