"""A table in the project file: written there, or in a CSV, spreadsheet or YAML file.

class Mode(Section):
    headings: ClassVar[Headings] = {"mode": ("failure mode",)}  # other names, if any
    id: Text
    mode: Text

fmea: Table[Mode] | None = None
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Generic, Self, TypeVar

from pydantic import (
    GetJsonSchemaHandler,
    ModelWrapValidatorHandler,
    PrivateAttr,
    TypeAdapter,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from pydantic_core import CoreSchema

from reportgen.errors import InputError, Problem, suggestion
from reportgen.project.core.section import (
    ConflictError,
    Context,
    File,
    Section,
    Text,
    context_of,
    one_of,
)
from reportgen.project.core.table_rows import Found, keys_of, read_rows
from reportgen.project.core.validation import explain
from reportgen.readers.offers import Offer, Survey, changed, settle, survey
from reportgen.readers.tables.faults import cause_of, likewise
from reportgen.readers.tables.grid import DateOrder, DecimalMark, Format
from reportgen.readers.tables.header import Headings
from reportgen.readers.tables.reading import Reading, Settings
from reportgen.readers.yaml_document import key_path

__all__ = ["Headings", "Table", "TableFile"]

Row = TypeVar("Row", bound=Section)


class _Unread(dict[str, Any]):
    """Keys that are to be checked without reading their file."""


class _ConflictingKeysError(InputError):
    """To an answer that is being tried it is a refusal; for the user's own keys it has a place."""

    def __init__(self, conflict: ConflictError) -> None:
        super().__init__(Problem(key_path(conflict.keys), str(conflict)))
        self.conflict = conflict


def _as_text(value: Any) -> Any:
    """The project file's loader gives numbers as text, and an answer must pass as that would."""
    if isinstance(value, Mapping):
        return {key: _as_text(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [*map(_as_text, value)]
    return str(value) if isinstance(value, int) else value


class TableFile(Section):
    """The keys that name a table's file and settle what the file leaves open."""

    file: File | None = None
    """A CSV, TSV, xlsx, xls, ods or YAML file."""
    sheet: Text | None = None
    """The sheet, where several could be meant."""
    columns: dict[str, Text] | None = None
    """For a key, its column's heading or number, or "none" to leave the key without one."""
    encoding: Text | None = None
    """The code page of a text file that is neither Unicode nor Western European."""
    decimal_mark: Annotated[DecimalMark, one_of("point", "comma")] | None = None
    """Settles a number such as 1,234."""
    date_order: Annotated[DateOrder, one_of("day-first", "month-first", "year-first")] | None = None
    """Settles a date such as 03/04/2026."""

    @classmethod
    def expand(cls, data: Any) -> Any:
        return {"file": data} if isinstance(data, str) else data

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        written = handler(schema)
        definition = handler.resolve_ref_schema(written)
        if "properties" in definition:
            keys = dict(definition)
            definition.clear()
            definition["anyOf"] = cls._forms(keys, handler)
        return written

    @classmethod
    def _forms(cls, keys: dict[str, Any], handler: GetJsonSchemaHandler) -> list[dict[str, Any]]:
        return [{"type": "string"}, keys]

    def _format(self, info: ValidationInfo) -> Format:
        return self._stated_format(context_of(info))

    def _stated_format(self, context: Context) -> Format:
        stated = self.sheet, self.encoding, self.decimal_mark, self.date_order
        return Format(*stated, context.uncorrected)

    def _named_columns(self, keys: list[str]) -> dict[str, str]:
        for key in self.columns or {}:
            if key not in keys:
                raise ConflictError(f"unknown key. {suggestion(key, keys)}", "columns", key)
        return self.columns or {}


class Table(TableFile, Generic[Row]):
    """A table: a list of rows, the name of a file, or a file with keys on how to read it."""

    _rows: tuple[Row, ...] = PrivateAttr()
    _reading: Reading = PrivateAttr()
    _places: tuple[str, ...] = PrivateAttr(())
    _origins: tuple[str, ...] = PrivateAttr()

    @model_validator(mode="wrap")
    @classmethod
    def _read(
        cls, data: Any, handler: ModelWrapValidatorHandler[Self], info: ValidationInfo
    ) -> Self:
        if isinstance(data, cls):
            return data
        if isinstance(data, _Unread):
            return handler(dict(data))
        if isinstance(data, list):
            table = handler({})
            table._rows = tuple(cls._list().validate_python(data, context=info.context))
            table._reading = Reading(None, "a list of rows", len(data))
            table._origins = tuple(f"project file, row {n + 1}" for n in range(len(data)))
            return table
        if handler(data).file is None:
            raise ValueError('needs a list of rows, or "file".')
        stated = {key: value for key, value in cls.expand(data).items() if value is not None}
        file = stated.pop("file")
        try:
            offer = settle(partial(cls._offer, "rows", file, context_of(info)), stated)
        except _ConflictingKeysError as error:
            raise error.conflict from None
        offer.value._reading = offer.reading
        return offer.value

    @classmethod
    def survey(cls, holds: str, path: Path, sheet: str | None) -> Survey[Self]:
        """The ways to read a file as this table, with no project around it."""
        read = partial(
            cls._offer, holds, path.name, Context(path.parent, stand_ins={path.name: path})
        )
        return survey(read, {"sheet": sheet} if sheet else {})

    @classmethod
    def _offer(cls, holds: str, file: str, context: Context, settings: Settings) -> Offer[Self]:
        try:
            keys = _Unread(_as_text(settings), file=file)
            table = cls.model_validate(keys, context=context)
        except ValidationError as error:
            found = (
                each if isinstance(each, Problem) else Problem(file, each[1])
                for each in explain(error)
            )
            raise InputError(*found) from None
        try:
            recognised, first_rows = table._load(context)
        except ConflictError as conflict:
            raise _ConflictingKeysError(conflict) from None
        written = changed(recognised, settings)
        return Offer(holds, written, table._figures, table.totals, first_rows, table.reading, table)

    def _load(self, context: Context) -> tuple[Settings, Sequence[Sequence[str]]]:
        """Reads the file. Gives the settings that were recognised, and the first rows."""
        assert self.file is not None
        named = self._named_columns(list(keys_of(self._row_type())))
        stated = self._stated_format(context)
        found = read_rows(self._row_type(), self.file.path, named, stated, context)
        self._keep(found)
        return found.settings, found.first_rows

    def _keep(self, found: Found[Row]) -> None:
        assert self.file is not None
        place, name = found.table.grid.place, self.file.name
        self._rows = tuple(row for _, row in found.rows)
        self._reading = replace(found.reading, file=name)
        self._places = tuple(place(line.number) for line, _ in found.rows)
        self._origins = tuple(place(line.number, name) for line, _ in found.rows)

    @property
    def _figures(self) -> dict[str, int]:
        return {"rows": self.reading.rows_read}

    @property
    def totals(self) -> str:
        """In words: "40 rows"."""
        ((plural, count),) = self._figures.items()
        return f"{count:,} {plural[:-1] if count == 1 else plural}"

    @property
    def component_names(self) -> tuple[str, ...]:
        """The components that the rows name, and that the project must therefore have."""
        names = (getattr(row, "component", None) for row in self.rows)
        return tuple(dict.fromkeys(filter(None, names)))

    @classmethod
    def _row_type(cls) -> type[Row]:
        generics = (getattr(base, "__pydantic_generic_metadata__", {}) for base in cls.__mro__)
        row_type: type[Row] = next(found["args"][0] for found in generics if found.get("args"))
        return row_type

    @classmethod
    def _list(cls) -> TypeAdapter[list[Row]]:
        return TypeAdapter(list[cls._row_type()])  # type: ignore[arg-type,misc]

    @classmethod
    def _forms(cls, keys: dict[str, Any], handler: GetJsonSchemaHandler) -> list[dict[str, Any]]:
        rows = handler(cls._list().core_schema)
        return [rows, *super()._forms({**keys, "required": ["file"]}, handler)]

    @property
    def rows(self) -> tuple[Row, ...]:
        return self._rows

    @property
    def reading(self) -> Reading:
        return self._reading

    def note(self, sentence: str) -> None:
        """Adds to the account of how the table was read."""
        self._reading = replace(self._reading, notes=(*self._reading.notes, sentence))

    def place(self, index: int) -> str:
        """Where a row is, for a message: `/home/me/fmea.csv, row 7`."""
        return (self._places or self._origins)[index]

    def origin(self, index: int) -> str:
        """Where a row is, for the notebook: `fmea.csv, row 7`, with no absolute path."""
        return self._origins[index]

    def conflict(self, index: int, message: str, *keys: str | int) -> ConflictError:
        """An error in one row, with its keys counted from this table, wherever the row is."""
        if self.file is None:
            return ConflictError(message, index, *keys)
        detail = f"{key_path(keys)}: {message}" if keys else message
        return _RowConflictError(self.origin(index), detail)


class _RowConflictError(ConflictError):
    def __init__(self, origin: str, detail: str) -> None:
        super().__init__(str(Problem(origin, detail)))
        table, _, self.row = origin.rpartition(", ")
        self.cause = table, cause_of(detail)


def once_each(conflicts: Iterable[ConflictError]) -> Iterator[ConflictError]:
    """Those that have one cause in the rows of a file become one."""
    alike: dict[object, list[Any]] = {}
    for each in conflicts:
        alike.setdefault(
            each.cause if isinstance(each, _RowConflictError) else id(each), []
        ).append(each)
    for first, *others in alike.values():
        yield ConflictError(f"{first}{likewise([each.row for each in others])}", *first.keys)
