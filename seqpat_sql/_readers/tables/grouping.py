"""Gather a table's rows by key, in memory while they are few and on disk after that."""

import pickle
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from seqpat_sql._limits import memory_budget

Key = str | int  # A number stands for a sequence that the file gives no key.
Entry = tuple[Any, ...]

_KEY_BYTES = 250


class Groups:
    """Entries by key. Keys keep the order of their first entries, and entries their own."""

    def __init__(self) -> None:
        self._in_memory: defaultdict[Key, list[Entry]] = defaultdict(list)
        self._bytes_in_memory = 0
        self._max_bytes = memory_budget() // 10  # The rest is for the tree.
        self._disk: sqlite3.Connection | None = None

    def add(self, keys: Iterable[Key], entries: Iterable[Entry], size: int) -> None:
        """Add entries, each under its key, that take about `size` bytes of memory in all."""
        groups = self._in_memory
        for key, entry in zip(keys, entries, strict=True):
            groups[key].append(entry)
        self._bytes_in_memory += size
        if self._bytes_in_memory + _KEY_BYTES * len(groups) > self._max_bytes:
            self._spill()

    def __iter__(self) -> Iterator[tuple[Key, list[Entry]]]:
        if self._disk is None:
            yield from self._in_memory.items()
            return
        self._spill()
        self._disk.execute("CREATE INDEX IF NOT EXISTS parts_by_key ON parts (key)")
        for (key,) in self._disk.execute("SELECT key FROM parts GROUP BY key ORDER BY min(rowid)"):
            parts = self._disk.execute(
                "SELECT entries FROM parts WHERE key = ? ORDER BY rowid", (key,)
            )
            yield key, [entry for (part,) in parts for entry in pickle.loads(part)]

    def is_empty(self) -> bool:
        """Whether nothing has been added."""
        return not self._in_memory and self._disk is None

    def close(self) -> None:
        """Free the temporary file."""
        if self._disk is not None:
            self._disk.close()

    def _spill(self) -> None:
        if self._disk is None:
            # With no name, SQLite makes a private file that goes away even if the process dies.
            self._disk = sqlite3.connect("", check_same_thread=False)
            self._disk.execute("PRAGMA journal_mode = OFF")
            self._disk.execute("CREATE TABLE parts (key, entries)")
        with self._disk:
            self._disk.executemany(
                "INSERT INTO parts VALUES (?, ?)",
                ((key, pickle.dumps(entries)) for key, entries in self._in_memory.items()),
            )
        self._in_memory.clear()
        self._bytes_in_memory = 0
