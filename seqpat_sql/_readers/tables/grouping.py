"""Gather a table's events by key, in memory while they are few and on disk after that.

Events are kept by field, and whole numbers in arrays. An object for each event would take five
times the memory, and scatter a sequence's events all over it.
"""

import pickle
import sqlite3
import sys
from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import cache, partial
from itertools import accumulate, chain, pairwise
from operator import itemgetter
from typing import Any, NamedTuple

from seqpat_sql._errors import LimitExceededError
from seqpat_sql._readers.batches import BATCH_ROWS
from seqpat_sql._readers.notes import Notes
from seqpat_sql._shaping.time_keys import TimeKey

MEMORY_BYTES = 100_000_000

Key = str | int  # A number stands for a sequence that the file gives no key.
Field = str | int  # A name, or the place of a column of times or numbers.

_KEY_BYTES = 220


class Lot(NamedTuple):
    """Whole sequences, end to end. Working on many at once is quicker than on each."""

    keys: list[Key]
    lengths: list[int]
    fields: Mapping[Field, Sequence[Any]]

    def spans(self) -> Iterator[tuple[int, int]]:
        return pairwise(accumulate(self.lengths, initial=0))

    def rising_order(self, ranks: Sequence[Any]) -> list[int]:
        """The rows with each sequence sorted by its events' ranks. Ties keep their order."""
        rank = list(ranks).__getitem__
        return list(chain.from_iterable(sorted(range(*span), key=rank) for span in self.spans()))

    def in_order(self, rows: Sequence[int]) -> "Lot":
        return self._replace(fields=_Picked(self.fields, rows))


class _Picked(Mapping[Field, Sequence[Any]]):
    """Some events' fields. Each is copied only if it is asked for, as the lines seldom are."""

    def __init__(self, fields: Mapping[Field, Sequence[Any]], rows: Sequence[int]) -> None:
        self._fields = fields
        self._get = cache(lambda field: picked(fields[field], rows))

    def __getitem__(self, field: Field) -> Sequence[Any]:
        return self._get(field)

    def __iter__(self) -> Iterator[Field]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)


def picked(values: Sequence[Any], rows: Sequence[int]) -> Sequence[Any]:
    """The values at some places."""
    return itemgetter(*rows)(values) if len(rows) > 1 else [values[row] for row in rows]


class Groups:
    """Events by key. Keys keep the order of their first events, and events their own."""

    def __init__(self, notes: Notes) -> None:
        self._notes = notes
        self._time_keys: dict[Key, Key] = {}  # The disk gives them back as plain text.
        self._rows_of_key: defaultdict[Key, array[int]] = defaultdict(partial(array, "I"))
        self._fields: defaultdict[Field, Any] = defaultdict(partial(array, "q"))
        self._rows = self._bytes = 0
        self._disk: sqlite3.Connection | None = None

    def add(self, keys: Sequence[Key], fields: Mapping[Field, Sequence[Any]], size: int) -> None:
        """Add events. The objects in their named fields take about `size` bytes of memory."""
        rows_of_key = self._rows_of_key
        for row, key in enumerate(keys, self._rows):
            rows_of_key[key].append(row)
        self._rows += len(keys)
        for field, values in fields.items():
            stored = self._fields[field]
            if isinstance(stored, array):
                try:
                    values = array("q", values)
                except (OverflowError, TypeError):
                    stored = self._fields[field] = stored.tolist()
            stored.extend(values)
            if isinstance(stored, list) and isinstance(field, int):
                size += sys.getsizeof(values[-1]) * len(keys)
        self._bytes += size + len(keys) * (4 + 8 * len(fields))
        if self._bytes + _KEY_BYTES * len(rows_of_key) > MEMORY_BYTES:
            self._spill()

    def lots(self) -> Iterator[Lot]:
        """All the sequences, some thousands of events at a time."""
        if self._disk is None:
            return self._lots_in_memory()
        self._spill()
        return self._lots_on_disk(self._disk)

    def is_on_disk(self) -> bool:
        return self._disk is not None

    def is_empty(self) -> bool:
        """Whether nothing has been added."""
        return not self._rows and self._disk is None

    def close(self) -> None:
        """Free the temporary file."""
        if self._disk is not None:
            self._disk.close()

    def _lots_in_memory(self) -> Iterator[Lot]:
        keys, lengths, rows = list[Key](), list[int](), list[int]()
        for number, (key, its_rows) in enumerate(self._rows_of_key.items(), 1):
            keys.append(key)
            lengths.append(len(its_rows))
            rows += its_rows
            if len(rows) >= BATCH_ROWS or number == len(self._rows_of_key):
                yield Lot(keys, lengths, _Picked(dict(self._fields), rows))
                keys, lengths, rows = [], [], []

    def _lots_on_disk(self, disk: sqlite3.Connection) -> Iterator[Lot]:
        disk.execute("CREATE INDEX IF NOT EXISTS parts_by_key ON parts (key)")
        keys, lengths, columns = list[Key](), list[int](), [list[Any]() for _ in self._fields]
        for (key,) in disk.execute("SELECT key FROM parts GROUP BY key ORDER BY min(rowid)"):
            before = len(columns[0])
            for (part,) in disk.execute(
                "SELECT part FROM parts WHERE key = ? ORDER BY rowid", (key,)
            ):
                for column, values in zip(columns, pickle.loads(part), strict=True):
                    column += values
                self._notes.check_length(len(columns[0]) - before, "a sequence", None)
            keys.append(self._time_keys.get(key, key))
            lengths.append(len(columns[0]) - before)
            if len(columns[0]) >= BATCH_ROWS:
                yield Lot(keys, lengths, dict(zip(self._fields, columns, strict=True)))
                keys, lengths, columns = [], [], [[] for _ in self._fields]
        if keys:
            yield Lot(keys, lengths, dict(zip(self._fields, columns, strict=True)))

    def _spill(self) -> None:
        if self._disk is None:
            # With no name, SQLite makes a private file that goes away even if the process dies.
            self._disk = sqlite3.connect("", check_same_thread=False)
            self._disk.execute("PRAGMA journal_mode = OFF")
            self._disk.execute("CREATE TABLE parts (key, part)")
        with self._disk:
            for lot in self._lots_in_memory():
                self._time_keys.update((key, key) for key in lot.keys if type(key) is TimeKey)
                fields = list(lot.fields.values())
                parts = (pickle.dumps([field[a:b] for field in fields]) for a, b in lot.spans())
                rows = zip(lot.keys, parts, strict=True)
                self._disk.executemany("INSERT INTO parts VALUES (?, ?)", rows)
        self._rows_of_key.clear()
        for values in self._fields.values():
            del values[:]
        self._rows = self._bytes = 0


@contextmanager
def grouped(notes: Notes) -> Iterator[Groups]:
    """Groups whose temporary file is freed afterwards."""
    try:
        with closing(Groups(notes)) as groups:
            yield groups
    except sqlite3.Error as error:
        raise notes.error(
            f"cannot sort the rows in a temporary file ({error}); set TMPDIR to a roomier folder",
            kind=LimitExceededError,
        ) from None
