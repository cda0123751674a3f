"""Read sequences from files. Each format's module, and its library, loads on first use."""

import os
from collections.abc import Callable, Iterator, Sequence
from typing import BinaryIO

from seqpat_sql._readers.options import FORMATS, KeyedSequence, Options, column_list
from seqpat_sql._shaping.conditions import parse_conditions

__all__ = ["FORMATS", "read_sequences"]


def read_sequences(
    source: str | os.PathLike[str] | BinaryIO,
    *,
    input_format: str | None = None,
    encoding: str | None = None,
    sequence: str | None = None,
    item: str | Sequence[str] = (),
    order: str | Sequence[str] = (),
    time: str | None = None,
    data: str | Sequence[str] = (),
    segment: str | None = None,
    where: str | Sequence[str] = (),
    date_order: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
    on_note: Callable[[str], None] | None = None,
    on_progress: Callable[[int, int | None], None] | None = None,
) -> Iterator[KeyedSequence]:
    """Yield a file's sequences as (key, events) pairs. The key is None where the file has none.

    `source` is a path, "-" for standard input, or a binary file, which is left open. Its format,
    encoding, delimiter and columns are detected unless given. An empty string for `sequence`,
    `order` or `time` means "no such column". Events are plain strings unless they have a time or
    data.

    `where` keeps the rows that meet conditions such as "env=prod" and "page!=/ping". `segment`
    names the column that a dataset with segments takes them from.

    `on_note` hears what was chosen and what was skipped. Without it, skipped rows and guesses
    become warnings. `on_progress` hears the bytes read so far, and the size if it is known.

    The file is opened when iteration starts, and a fault in it can be raised at any point.
    """
    from seqpat_sql._readers.formats.detection import read_source
    from seqpat_sql._readers.notes import Notes

    options = Options(
        input_format=input_format,
        encoding=encoding,
        sequence=sequence,
        item=column_list(item),
        order=column_list(order),
        time=time,
        data=column_list(data),
        segment=segment,
        where=parse_conditions(where),
        date_order=date_order,
        delimiter="\t" if delimiter in ("tab", r"\t") else delimiter,
        sheet=sheet,
    )
    options.check_values()
    return read_source(source, options, Notes(source, on_note), on_progress)
