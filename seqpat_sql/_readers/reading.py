"""Hand a source to the reader of its format."""

import importlib
import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from seqpat_sql._errors import LimitExceededError
from seqpat_sql._readers.formats.detection import choose_format
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import READING_OPTIONS, TABLE_OPTIONS, KeyedSequence, Options
from seqpat_sql._readers.sources.archives import unzipped
from seqpat_sql._readers.sources.source import open_source
from seqpat_sql._shaping.frames import frame_library

_OnProgress = Callable[[int, int | None], None] | None


def read_source(
    source: Any, options: Options, notes: Notes, on_progress: _OnProgress
) -> Iterator[KeyedSequence]:
    """The sequences of a file, a folder or a frame. One that gives none is an error."""
    read: Callable[..., Iterator[KeyedSequence]] = _read_file
    if frame_library(source):
        read = _read_frame
    elif isinstance(source, str | os.PathLike) and source != "-" and os.path.isdir(source):
        read = _read_folder
    found = False
    try:
        for sequence in read(source, options, notes, on_progress):
            found = True
            yield sequence
    except RecursionError:
        raise notes.error("a cell is nested too deeply", kind=LimitExceededError) from None
    notes.report_tallies()
    if not found:
        raise notes.error("holds no events")


def _read_file(
    file: Any, options: Options, notes: Notes, on_progress: _OnProgress
) -> Iterator[KeyedSequence]:
    with open_source(file, notes, on_progress) as outer, unzipped(outer) as source:
        input_format = choose_format(source, options)
        if foreign := options.foreign_to(input_format):
            raise notes.error(
                f"{', '.join(foreign)} cannot be used with the {input_format} format; "
                "if the file has another format, give --input-format"
            )
        if options.input_format is None:
            inner = f"{quoted(source.name)} " if source.is_unzipped else ""
            notes.tell(f"read {inner}as {input_format}")
        reader = importlib.import_module(f"{__package__}.formats.{input_format}")
        yield from reader.read(source, options)


def _read_folder(
    folder: Any, options: Options, notes: Notes, on_progress: _OnProgress
) -> Iterator[KeyedSequence]:
    from seqpat_sql._readers.formats.parquet import read_folder

    if options.input_format not in (None, "parquet") or options.foreign_to("parquet"):
        raise notes.error("is a folder, which is read only as Parquet; name the files to read")
    return read_folder(Path(folder), options, notes, on_progress or (lambda done, size: None))


def _read_frame(
    frame: Any, options: Options, notes: Notes, on_progress: _OnProgress
) -> Iterator[KeyedSequence]:
    from seqpat_sql._readers.formats import frames

    if foreign := options.given([name for name in READING_OPTIONS if name not in TABLE_OPTIONS]):
        raise notes.error(f"{', '.join(foreign)} can be used only with a file")
    return frames.read(frame, options, notes)
