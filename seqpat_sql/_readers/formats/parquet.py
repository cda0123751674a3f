"""Parquet: one event a row. Only the columns in use are read."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import repeat
from typing import Any, NamedTuple

from seqpat_sql._readers.columns.chronology import may_tell_order
from seqpat_sql._readers.columns.roles import Columns, choose_columns
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.sources.source import Source
from seqpat_sql._readers.tables.cells import NOT_BLANK, Rows, cell_text
from seqpat_sql._readers.tables.table import read_table

_BATCH_ROWS = 16_384
_SAMPLE_ROWS = 50


class _Field(NamedTuple):
    """A column, or a field of a struct under a name such as `user.id`."""

    name: str
    column: str
    path: tuple[int, ...]  # Its place in each struct on the way down from the column.


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """The table's sequences."""
    notes = source.notes
    try:
        import pyarrow
        import pyarrow.parquet
    except ImportError:
        raise notes.error("reading Parquet needs: pip install 'seqpat-sql[parquet]'") from None
    file = source.seekable_file()
    with _guarded(notes):
        table = pyarrow.parquet.ParquetFile(file, pre_buffer=False)
        fields = _fields(table.schema_arrow)
        sample = _sample(table, fields)
    notes.unit = "row"
    columns = choose_columns([field.name for field in fields], sample, options, notes, None)
    yield from read_table(_rows(table, fields, columns, source), columns, options, notes)


def _fields(schema: Any) -> list[_Field]:
    from pyarrow import types

    found = [(_Field(column.name.strip(), column.name, ()), column.type) for column in schema]
    taken = {field.name for field, _ in found}
    for field, kind in found:  # The list grows as the loop goes down.
        for place, inner in enumerate(kind if types.is_struct(kind) else ()):
            if (name := f"{field.name}.{inner.name.strip()}") not in taken:
                found.append((_Field(name, field.column, (*field.path, place)), inner.type))
    return [field for field, _ in found]


def _sample(table: Any, fields: list[_Field]) -> list[list[str]]:
    """The first rows as text, but only of the columns that could give the order."""
    places = [
        place
        for place, field in enumerate(fields)
        # A repeated name cannot be read, and is refused if its column is chosen.
        if may_tell_order(field.name) and table.schema_arrow.names.count(field.column) == 1
    ]
    cells = next(_batches(table, fields, places, _SAMPLE_ROWS), {}) if places else {}
    by_place = [cells.get(place, repeat(None)) for place in range(len(fields))]
    return [list(map(cell_text, row)) for row in zip(*by_place, strict=False)] if cells else []


def _rows(table: Any, fields: list[_Field], columns: Columns, source: Source) -> Rows:
    batches = _batches(table, fields, columns.used(), _BATCH_ROWS)
    rows_read = 0
    while True:
        with _guarded(source.notes):
            cells = next(batches, None)
        if cells is None:
            return
        by_place = [cells.get(place, repeat(None)) for place in range(max(cells) + 1)]
        yield from enumerate(zip(*by_place, repeat(NOT_BLANK), strict=False), rows_read + 1)
        rows_read += len(cells[max(cells)])
        source.report_share(rows_read / max(table.metadata.num_rows, 1))


def _batches(
    table: Any, fields: list[_Field], places: list[int], size: int
) -> Iterator[dict[int, list[object]]]:
    """The cells of some fields, by place, for `size` rows at a time."""
    stored = list(dict.fromkeys(fields[place].column for place in places))
    for batch in table.iter_batches(size, columns=stored, use_threads=False):
        yield {
            place: _values(_descend(batch.column(fields[place].column), fields[place].path))
            for place in places
        }


def _descend(array: Any, path: Iterable[int]) -> Any:
    for place in path:
        array = array.flatten()[place]  # Unlike `field`, this keeps a null struct's fields null.
    return array


def _values(array: Any) -> list[object]:
    import pyarrow

    if pyarrow.types.is_timestamp(array.type):
        # Text keeps nanoseconds, and dropping the zone leaves UTC with no need of a zone database.
        in_utc = array.cast(pyarrow.timestamp(array.type.unit)).cast(pyarrow.string())
        return [text and text.replace(" ", "T") + "Z" for text in in_utc.to_pylist()]
    if pyarrow.types.is_time(array.type):
        array = array.cast(pyarrow.string())
    elif pyarrow.types.is_duration(array.type):
        array = array.cast(pyarrow.duration("us"), safe=False)
    elif pyarrow.types.is_map(array.type):
        return [None if pairs is None else dict(pairs) for pairs in array.to_pylist()]
    values: list[object] = array.to_pylist()
    return values


@contextmanager
def _guarded(notes: Notes) -> Iterator[None]:
    """pyarrow fails on damage with its own errors and with several of Python's."""
    try:
        yield
    except Exception as error:
        raise notes.error(f"cannot be read as Parquet: {quoted(error)}") from None
