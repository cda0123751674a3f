"""Parquet: one event a row, in a file or a folder. Past the sample, only used columns are read."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import IO, Any
from urllib.parse import unquote

from seqpat_sql._errors import SeqpatError
from seqpat_sql._readers.batches import BATCH_ROWS, SAMPLE_ROWS, Batch, Table
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.sources.source import Source
from seqpat_sql._readers.tables.table import read_table

_HIVE_NULL = "__HIVE_DEFAULT_PARTITION__"
# These keep files of rows that have since been changed or deleted.
_TABLE_FORMAT_OF_MARK = {
    "_delta_log": "a Delta Lake",
    ".hoodie": "a Hudi",
    "metadata/*.metadata.json": "an Iceberg",
}


def read(source: Source, options: Options) -> Iterator[KeyedSequence]:
    """The table's sequences."""
    part = _Part(source.seekable_file(), {}, source.notes)
    return read_table(_table([part], source.report_share, source.notes), options, source.notes)


def read_folder(
    folder: Path, options: Options, notes: Notes, on_progress: Callable[[int, int], None]
) -> Iterator[KeyedSequence]:
    """The sequences of a folder's files, as one table. A folder such as day=1 gives a column."""
    parts = []
    files = _data_files(folder, notes)
    for file in files:
        folders = (name.partition("=") for name in file.relative_to(folder).parts[:-1])
        given = {
            unquote(name): None if value == _HIVE_NULL else unquote(value)
            for name, sign, value in folders
            if sign
        }
        parts.append(_Part(file, given, notes, str(file.relative_to(folder))))
    notes.tell(f"read {len(files):,} file{'s' * (len(files) > 1)} as parquet")
    size = sum(file.stat().st_size for file in files)
    table = _table(parts, lambda share: on_progress(int(share * size), size), notes)
    return read_table(table, options, notes)


def _data_files(folder: Path, notes: Notes) -> list[Path]:
    for mark, name in _TABLE_FORMAT_OF_MARK.items():
        if any(folder.glob(mark)):
            raise notes.error(
                f"is {name} table, whose files may hold deleted rows; export it as plain Parquet"
            )

    def refuse(error: OSError) -> None:
        raise notes.error(f"cannot be read: {error}")

    files = []
    for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        folders[:] = [name for name in folders if name[0] not in "._" or "=" in name]
        for file in (Path(parent, name) for name in names if name[0] not in "._"):
            if file.suffix.lower() not in (".parquet", ".pq", ".parq", ""):
                raise notes.error(
                    f"is a folder, and {quoted(file.name)} in it is not Parquet; "
                    "name the files to read"
                )
            files.append(file)
    if not files:
        raise notes.error("is a folder with no Parquet files; name the files to read")
    # part-2 comes before part-10.
    return sorted(files, key=lambda file: re.sub(r"\d+", lambda n: n[0].zfill(20), str(file)))


class _Part:
    """One file. A path is open only while it is read, since a folder may hold thousands."""

    def __init__(
        self, file: Path | IO[bytes], given: dict[str, str | None], notes: Notes, name: str = ""
    ) -> None:
        try:
            import pyarrow.parquet  # noqa: F401
        except ImportError:
            raise notes.error("reading Parquet needs: pip install 'seqpat-sql[parquet]'") from None
        from seqpat_sql._readers.formats.arrow import fields_of

        self.name = name
        self._file = file
        self._given = given
        self._notes = notes
        with self._guarded(), closing(self._open()) as opened:
            self.rows: int = opened.metadata.num_rows
            self._stored: list[str] = opened.schema_arrow.names
            fields = fields_of(opened.schema_arrow)
        self._fields = {field.name: field for field in fields}
        self.names = [field.name for field in fields]
        self.names += [name for name in given if name not in self._fields]

    def batches(self, names: list[str], size: int) -> Iterator[tuple[int, Callable[[str], Any]]]:
        """The length of each batch, and what gives its cells in any of the named columns."""
        used = {self._stored[self._fields[name].column] for name in names if name in self._fields}
        with self._guarded(), closing(self._open()) as opened:
            for batch in opened.iter_batches(size, columns=sorted(used), use_threads=False):
                yield batch.num_rows, lambda name, batch=batch: self._cells(batch, name)  # type: ignore[misc]

    def _cells(self, batch: Any, name: str) -> Sequence[object]:
        from seqpat_sql._readers.formats.arrow import cells_of

        if name not in self._fields:
            return [self._given.get(name)] * int(batch.num_rows)
        field = self._fields[name]
        with self._guarded():
            return cells_of(batch.column(self._stored[field.column]), field.path)

    def _open(self) -> Any:
        from pyarrow.parquet import ParquetFile

        # In nanoseconds, Spark's INT96 times wrap around outside the years 1678 to 2261.
        return ParquetFile(self._file, pre_buffer=False, coerce_int96_timestamp_unit="us")

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        """pyarrow fails on damage with its own errors and with several of Python's."""
        try:
            yield
        except Exception as error:
            part = f"{quoted(self.name)} " if self.name else ""
            raise self._notes.error(f"{part}cannot be read as Parquet: {quoted(error)}") from None


def _table(parts: list[_Part], report_share: Callable[[float], None], notes: Notes) -> Table:
    notes.unit = "row"
    names = list(parts[0].names)
    names += dict.fromkeys(name for part in parts[1:] for name in part.names if name not in names)
    total = sum(part.rows for part in parts)

    def batches(places: list[int]) -> Iterator[Batch]:
        done = 0
        for part in parts:
            if part.name:
                notes.parts.append((done, part.name))
            for length, cells in part.batches([names[place] for place in places], BATCH_ROWS):
                yield _batch(done, length, cells, names)
                done += length
                report_share(done / max(total, 1))

    return Table(names, _sample(parts, names, total), batches)


def _batch(above: int, length: int, cells: Callable[[str], Any], names: list[str]) -> Batch:
    return Batch(range(above + 1, above + length + 1), lambda place: cells(names[place]))


def _sample(parts: list[_Part], names: list[str], total: int) -> Batch:
    length = min(total, SAMPLE_ROWS)
    pieces: list[tuple[int, Callable[[str], Any]]] = []
    for part in parts:
        missing = length - sum(size for size, _ in pieces)
        if missing > 0 and (piece := next(part.batches(names, missing), None)):
            pieces.append(piece)

    def fetch(place: int) -> list[object]:
        cells: list[object] = []
        for size, cells_of in pieces:
            try:
                cells += cells_of(names[place])
            except SeqpatError:  # It is reported later, if the column is used.
                cells += [None] * size
        return cells

    return Batch(range(1, sum(size for size, _ in pieces) + 1), fetch)
