"""Read sequences from files. Each format's module, and its library, loads on first use."""

import os
from collections.abc import Callable, Iterator, Sequence
from typing import Any, BinaryIO, Protocol, cast

from seqpat_sql._readers.options import (
    FORMATS,
    DateOrder,
    InputFormat,
    Options,
    ReadingOptions,
)
from seqpat_sql._records import Event

__all__ = ["FORMATS", "Frame", "Readable", "ReadingOptions", "read_sequences"]


class Frame(Protocol):
    """A table of pandas, polars or Arrow."""

    @property
    def columns(self) -> Any: ...


Readable = str | os.PathLike[str] | BinaryIO | Frame
_Pair = tuple[str | None, list[str] | list[Event]]


def read_sequences(
    source: Readable,
    *,
    input_format: InputFormat | None = None,
    encoding: str | None = None,
    sequence: str | Sequence[str] | None = None,
    item: str | Sequence[str] = (),
    order: str | Sequence[str] = (),
    time: str | Sequence[str] | None = None,
    data: str | Sequence[str] = (),
    segment: str | None = None,
    where: str | Sequence[str] = (),
    split: str | None = None,
    wide: str | None = None,
    no_header: bool = False,
    date_order: DateOrder | None = None,
    input_timezone: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
    on_note: Callable[[str], None] | None = None,
    on_progress: Callable[[int, int | None], None] | None = None,
) -> Iterator[_Pair]:
    """Yield a source's sequences as (key, events) pairs. The key is None where it has none.

    `source` is a path, "-" for standard input, a binary file, which is left open, a folder of
    Parquet files, or a pandas, polars or Arrow table. Events are plain strings unless they have a
    time or data. Whatever is not given is detected:

    - `input_format`, `encoding`, `delimiter` and `sheet` say how a file is written. With
      `no_header`, its columns are called "1", "2" and so on.
    - `sequence`, `item`, `order`, `time` and `data` each name a column or several. An empty string
      for `sequence`, `order` or `time` means "no such column". `segment` names the column that a
      dataset with segments takes them from.
    - `where` keeps the rows that meet conditions such as "env=prod" and "page!=/ping".
    - `split` is the text between several items in a cell. `wide`, as "FIRST:LAST", makes those
      columns a row's items.
    - `date_order` is "dmy", "mdy" or "ymd". `input_timezone` is the zone of times that have no
      offset, by default UTC.

    A doubt about the reading is a UserWarning. `on_note` takes those instead, as texts that begin
    with "warning:", and is also told what was chosen. `on_progress` is called with the bytes of a
    file read so far, and its size if that is known.

    The source is opened when iteration starts, and a fault in it can be raised at any point.
    """
    options = Options.of(locals())
    from seqpat_sql._readers.notes import Notes
    from seqpat_sql._readers.reading import read_source

    return cast(Iterator[_Pair], read_source(source, options, Notes(source, on_note), on_progress))
