"""A table in the project file: written there, or in a CSV, spreadsheet or YAML file.

class Mode(Section):
    headings: ClassVar[Headings] = {"mode": ("failure mode",)}  # other names, if any
    id: Text
    mode: Text

fmea: Table[Mode] | None = None
"""

from dataclasses import replace
from typing import Annotated, Any, Generic, Self, TypeVar

from pydantic import (
    GetJsonSchemaHandler,
    ModelWrapValidatorHandler,
    PrivateAttr,
    TypeAdapter,
    ValidationInfo,
    model_validator,
)
from pydantic_core import CoreSchema

from reportgen.errors import Problem, suggestion
from reportgen.project.core.section import ConflictError, File, Section, Text, context_of, one_of
from reportgen.project.core.table_rows import keys_of, read_rows
from reportgen.readers.tables.grid import DateOrder, DecimalMark, Format
from reportgen.readers.tables.header import Headings
from reportgen.readers.tables.reading import Reading
from reportgen.readers.yaml_document import key_path

__all__ = ["Headings", "Table", "TableFile"]

Row = TypeVar("Row", bound=Section)


class TableFile(Section):
    """The keys that name a table's file and settle what the file leaves open."""

    file: File | None = None
    """A CSV, TSV, xlsx, xls, ods or YAML file."""
    sheet: Text | None = None
    """The sheet, where several could be meant."""
    columns: dict[str, Text] | None = None
    """The file's own heading for a key, where it is not recognised."""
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
        stated = self.sheet, self.encoding, self.decimal_mark, self.date_order
        return Format(*stated, context_of(info).uncorrected)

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
        if isinstance(data, list):
            table = handler({})
            table._rows = tuple(cls._list().validate_python(data, context=info.context))
            table._reading = Reading(None, "a list of rows", len(data))
            table._origins = tuple(f"project file, row {n + 1}" for n in range(len(data)))
            return table
        table = handler(data)
        if table.file is None:
            raise ValueError('needs a list of rows, or "file".')
        named = table._named_columns(list(keys_of(cls._row_type())))
        rows, grid, reading = read_rows(
            cls._row_type(), table.file.path, named, table._format(info), info.context
        )
        table._rows = tuple(row for _, row in rows)
        table._reading = replace(reading, file=table.file.name)
        table._places = tuple(grid.place(number) for number, _ in rows)
        table._origins = tuple(grid.place(number, table.file.name) for number, _ in rows)
        return table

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
        return ConflictError(str(Problem(self.origin(index), detail)))
