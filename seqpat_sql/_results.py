"""The list that every question returns."""

import html
import importlib
import json
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta
from types import NoneType, UnionType
from typing import (
    TYPE_CHECKING,
    Any,
    SupportsIndex,
    TypeVar,
    Union,
    get_args,
    get_origin,
    get_type_hints,
    overload,
)

from seqpat_sql._errors import SeqpatError

if TYPE_CHECKING:
    import pandas
    import polars

Row = TypeVar("Row", bound=tuple[Any, ...])

_ROWS_SHOWN = 50
_CHARACTERS_SHOWN = 200


class Results(list[Row]):
    """A list of named tuples that also converts to a data frame, and shows as a table in Jupyter.

    `row_type` is the class of the `rows`. It gives an empty answer its columns.
    """

    def __init__(self, rows: Iterable[Row] = (), row_type: type[Row] | None = None):
        super().__init__(rows)
        self._row_type = row_type

    @overload
    def __getitem__(self, index: SupportsIndex) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> "Results[Row]": ...
    def __getitem__(self, index: SupportsIndex | slice) -> "Row | Results[Row]":
        if isinstance(index, slice):
            return Results(super().__getitem__(index), self._row_type)
        return super().__getitem__(index)

    def to_dicts(self) -> list[dict[str, Any]]:
        """Each row as a dict. JSON encoders drop the names of a named tuple's fields."""
        names = list(self._fields())
        return [dict(zip(names, row, strict=True)) for row in self]

    def to_pandas(self) -> "pandas.DataFrame":
        """A pandas `DataFrame` with a column for each field. Runs of items stay tuples."""
        pandas = _library("pandas")
        types = {
            int: "int64",
            float: "float64",
            bool: "bool",
            str: "str",
            datetime: "datetime64[us, UTC]",
            timedelta: "timedelta64[us]",
        }
        with_nulls = types | {int: "Int64", bool: "boolean", str: "string"}
        return pandas.DataFrame(
            {
                name: pandas.Series(values, dtype=(with_nulls if null else types).get(kind, object))
                for name, kind, null, values in self._columns()
            }
        )

    def to_polars(self) -> "polars.DataFrame":
        """A polars `DataFrame` with a column for each field. An event's data becomes JSON text."""
        polars = _library("polars")
        types = {
            int: polars.Int64,
            float: polars.Float64,
            bool: polars.Boolean,
            str: polars.String,
            tuple: polars.List(polars.String),
            date: polars.Date,
            datetime: polars.Datetime("us", "UTC"),
            timedelta: polars.Duration("us"),
        }
        columns = []
        for name, kind, _, values in self._columns():
            if kind not in types:
                values = [None if value is None else _as_json(value) for value in values]
            columns.append(polars.Series(name, values, dtype=types.get(kind, polars.String)))
        return polars.DataFrame(columns)

    def _repr_html_(self) -> str:
        head = "".join(f"<th>{name}</th>" for name in self._fields())
        body = "".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in self[:_ROWS_SHOWN])
        count = f"{len(self):,} row{'' if len(self) == 1 else 's'}"
        if len(self) > _ROWS_SHOWN:
            count = f"The first {_ROWS_SHOWN} of {count}"
        # Without these classes, a notebook typesets whatever lies between two dollar signs.
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table><p>{count}</p></div>"
        )

    def _fields(self) -> dict[str, Any]:
        row_type = type(self[0]) if self else self._row_type
        return get_type_hints(row_type) if row_type else {}

    def _columns(self) -> Iterable[tuple[str, Any, bool, list[Any]]]:
        """Each field's name, its type, whether it may be null, and its values."""
        for index, (name, hint) in enumerate(self._fields().items()):
            choices = get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)
            kind = get_origin(choices[0]) or choices[0]
            values = [row[index] for row in self]
            if kind is datetime:
                values = [value and value.astimezone(UTC) for value in values]
            yield name, kind, NoneType in choices, values


def _library(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise SeqpatError(f"to_{name} needs {name}. Run: pip install {name}") from error


def _as_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _cell(value: object) -> str:
    if isinstance(value, int | float):
        number = f"{value:.4g}" if isinstance(value, float) and value < 1000 else f"{value:,.0f}"
        return f"<td>{number}</td>"
    if isinstance(value, tuple):
        text = " → ".join(value)
    elif isinstance(value, dict | list):
        text = _as_json(value)
    else:
        text = "" if value is None else str(value)
    if len(text) > _CHARACTERS_SHOWN:
        text = text[:_CHARACTERS_SHOWN] + "…"
    return f'<td style="text-align: left">{html.escape(text)}</td>'
