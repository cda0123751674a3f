"""Tables in memory: pandas, polars and Arrow. None of those is imported unless it was given."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from seqpat_sql._readers.batches import BATCH_ROWS, Batch, table_of
from seqpat_sql._readers.cells import cell_text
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
        if series.dtype.kind == "M" and "date32" not in str(series.dtype):
            in_utc = (
                series if series.dt.tz is None else series.dt.tz_convert("UTC").dt.tz_localize(None)
            )
            times = in_utc.to_numpy(
                f"datetime64[{in_utc.dt.unit}]", na_value=numpy.datetime64("NaT")
            )
            texts = numpy.datetime_as_string(times, timezone="UTC").tolist()
            return [None if text == "NaT" else text for text in texts]
        if series.dtype == "float32":  # Widened as it is, 0.1 would be 0.10000000149011612.
            return [float(text) for text in series.to_numpy().astype(str)]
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
            series = series.dt.convert_time_zone("UTC").dt.to_string("%Y-%m-%dT%H:%M:%S%.fZ")
        elif series.dtype == polars.Float32:
            series = series.cast(polars.String).cast(polars.Float64)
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
