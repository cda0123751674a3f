"""Parquet: one event a row. Only the columns in use are read."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import repeat
from typing import Any

from seqpat_sql._readers.cells import NOT_BLANK, Rows
from seqpat_sql._readers.columns import Columns, choose_columns
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.source import Source
from seqpat_sql._readers.table import read_table

_BATCH_ROWS = 16_384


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
        schema = table.schema_arrow
        names = [name.strip() for name in schema.names]
        # The types stand in for a sample, which would mean reading every column.
        sample = [["1" if _has_order(kind) else "" for kind in schema.types]]
    notes.unit = "row"
    columns = choose_columns(names, sample, options, notes, None)
    yield from read_table(_rows(table, columns, source), columns, options, notes)


def _rows(table: Any, columns: Columns, source: Source) -> Rows:
    stored_names = {place: table.schema_arrow.names[place] for place in columns.used()}
    batches = table.iter_batches(
        _BATCH_ROWS, columns=list(stored_names.values()), use_threads=False
    )
    rows_read = 0
    while True:
        with _guarded(source.notes):
            batch = next(batches, None)
            if batch is None:
                return
            cells = {place: _values(batch.column(name)) for place, name in stored_names.items()}
        by_place = [cells.get(place, repeat(None)) for place in range(max(cells) + 1)]
        yield from enumerate(zip(*by_place, repeat(NOT_BLANK), strict=False), rows_read + 1)
        rows_read += batch.num_rows
        source.report_share(rows_read / max(table.metadata.num_rows, 1))


def _has_order(kind: Any) -> bool:
    from pyarrow import types

    tests = (types.is_integer, types.is_floating, types.is_decimal, types.is_temporal)
    return any(test(kind) for test in tests)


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
    values: list[object] = array.to_pylist()
    return values


@contextmanager
def _guarded(notes: Notes) -> Iterator[None]:
    """pyarrow fails on damage with its own errors and with several of Python's."""
    try:
        yield
    except Exception as error:
        raise notes.error(f"cannot be read as Parquet: {quoted(error)}") from None
