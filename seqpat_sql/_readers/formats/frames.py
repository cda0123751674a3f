"""Tables in memory: pandas, polars and Arrow. None of those is imported unless it was given."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from seqpat_sql._readers.batches import BATCH_ROWS, Batch, table_of
from seqpat_sql._readers.cells import cell_text, narrow_floats, time_texts
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.tables.table import read_table
from seqpat_sql._shaping.frames import frame_library, plain_value

# The columns' names, the number of rows, and what gives a column's cells from one row to another.
_Opened = tuple[list[str], int, Callable[[int, int, int], Sequence[object]]]


def read(frame: Any, options: Options, notes: Notes) -> Iterator[KeyedSequence]:
    """The frame's sequences."""
    notes.unit = "row"
    opener = {"pandas": _pandas, "polars": _polars}.get(frame_library(frame) or "", _arrow)
    try:
        names, length, cells = opener(frame)
    except ImportError:
        raise notes.error("reading it needs: pip install 'seqpat-sql[parquet]'") from None

    def fetch(start: int, end: int, place: int) -> Sequence[object]:
        try:
            return cells(place, start, end)
        except (ArithmeticError, ValueError) as error:
            raise notes.error(f"cannot read {quoted(names[place])}: {quoted(error)}") from None

    spans = ((start, min(start + BATCH_ROWS, length)) for start in range(0, length, BATCH_ROWS))
    batches = (Batch(range(start + 1, end + 1), partial(fetch, start, end)) for start, end in spans)
    return read_table(table_of(names, batches), options, notes)


def _pandas(frame: Any) -> _Opened:
    import numpy

    columns = [(name, frame.iloc[:, place]) for place, name in enumerate(frame.columns)]
    for level, name in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        if name is None and values.dtype.kind == "M":
            name = "time" if "time" not in frame.columns else "index"
        if name is not None and name not in frame.columns:
            columns.append((name, values.to_series()))

    def cells(place: int, start: int, end: int) -> Sequence[object]:
        series = columns[place][1].iloc[start:end]
        if series.dtype.name == "category" and series.cat.categories.dtype.kind in "Mf":
            series = series.astype(series.cat.categories.dtype)
        if series.dtype.kind == "M" and not series.dtype.name.startswith(("date32", "date64")):
            in_utc = (
                series if series.dt.tz is None else series.dt.tz_convert("UTC").dt.tz_localize(None)
            )
            times = in_utc.to_numpy(
                f"datetime64[{in_utc.dt.unit}]", na_value=numpy.datetime64("NaT")
            )
            texts = numpy.datetime_as_string(times, timezone="UTC").tolist()
            return time_texts(texts, has_zone=series.dt.tz is not None)
        if series.dtype.kind == "f" and (size := getattr(series.dtype, "itemsize", 8)) < 8:
            numbers = series.to_numpy(f"f{size}", na_value=numpy.nan)
            return narrow_floats(numbers.astype(str).tolist(), 8 * size)
        values: list[object] = series.tolist()
        return values if set(map(type, values)) <= {str, int} else list(map(plain_value, values))

    return [_name(name) for name, _ in columns], len(frame), cells


def _name(label: object) -> str:
    """A label of several levels is joined like a member's name."""
    parts = label if isinstance(label, tuple) else (label,)
    return ".".join(filter(None, map(cell_text, parts)))


def _polars(frame: Any) -> _Opened:
    import polars

    if isinstance(frame, polars.LazyFrame):
        frame = frame.collect()

    def cells(place: int, start: int, end: int) -> Sequence[object]:
        series = frame.to_series(place).slice(start, end - start)
        if series.dtype == polars.Datetime:
            texts = series.dt.convert_time_zone("UTC").dt.to_string("%Y-%m-%dT%H:%M:%S%.fZ")
            return time_texts(texts.to_list(), has_zone=bool(series.dtype.time_zone))
        if series.dtype == polars.Float32:
            return narrow_floats(series.cast(polars.String).to_list(), 32)
        values: list[object] = series.to_list()
        return values

    return [name.strip() for name in frame.columns], frame.height, cells


def _arrow(frame: Any) -> _Opened:
    import pyarrow

    from seqpat_sql._readers.formats.arrow import cells_of, fields_of

    table = pyarrow.table(frame)
    fields = fields_of(table.schema)

    def cells(place: int, start: int, end: int) -> Sequence[object]:
        field = fields[place]
        return cells_of(table.column(field.column).slice(start, end - start), field.path)

    return [field.name for field in fields], table.num_rows, cells
