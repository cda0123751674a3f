"""Reads several sources as one stream, and checks where the parts of a key meet."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import datetime
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

from seqpat_sql._api.slices import Slice
from seqpat_sql._errors import InvalidInputError
from seqpat_sql._readers import Readable
from seqpat_sql._readers.notes import Notes, name_of, warn
from seqpat_sql._readers.options import READING_OPTIONS, KeyedSequence, Options
from seqpat_sql._readers.reading import read_source
from seqpat_sql._readers.tables.merging import merged
from seqpat_sql._shaping.event_list import EventList

_STORED_JOINS_CHECKED = 1000  # Each takes a query.


class _End(NamedTuple):
    """A key's last event so far."""

    source: str
    time: datetime | None


class Joins:
    """Refuses a key that two sources share, or if appending, watches the time where parts meet.

    A session gap needs each key's events in order of time, so there the parts are merged by it.
    """

    def __init__(
        self, dataset: Slice, if_exists: str, on_note: Callable[[str], None] | None
    ) -> None:
        self._dataset = dataset
        self._if_exists = if_exists
        self._on_note = on_note
        self._ends: dict[str, _End] = {}
        self._stored_checked = 0
        self._backwards: dict[str, str] = {}  # By key, where it first happens.

    def sequences(
        self, sources: Sequence[Readable], reading: Mapping[str, Any]
    ) -> Iterator[tuple[str | None, Any]]:
        if unknown := reading.keys() - {*READING_OPTIONS, "on_progress"}:
            raise TypeError(f"load() got an unexpected keyword argument {min(unknown)!r}")
        options = Options.of(
            {**reading, "dataset_timezone": self._dataset._partitioning().timezone}
        )

        def read(source: Readable) -> Iterator[KeyedSequence]:
            notes = Notes(source, self._on_note)
            return read_source(source, options, notes, reading.get("on_progress"))

        if self._if_exists == "append" and self._dataset._shaping().session_gap:
            every = chain.from_iterable(map(read, sources))
            return merged(every, Notes("the input", self._on_note)) if sources[1:] else every
        return self._one_after_another(sources, read)

    def _one_after_another(
        self, sources: Sequence[Readable], read: Callable[[Readable], Iterator[KeyedSequence]]
    ) -> Iterator[KeyedSequence]:
        for number, source in enumerate(sources, 1):
            name = name_of(source)
            for key, events in read(source):
                if key is not None:
                    self._check(key, _time_of(events, 0), name)
                    if number < len(sources):
                        self._ends[key] = _End(name, _time_of(events, -1))
                yield key, events
        if self._backwards:
            count = len(self._backwards)
            key, where = next(iter(self._backwards.items()))
            warn(
                f"time runs backwards where events were appended to {count:,} "
                f"sequence{'s' * (count > 1)}: {key!r} {where}. "
                "--append does not sort, so load older files first.",
                self._on_note,
            )

    def _check(self, key: str, start: datetime | None, source: str) -> None:
        end = self._ends.get(key)
        if end and self._if_exists != "append":
            instead = " in place of --replace" if self._if_exists == "replace" else ""
            raise InvalidInputError(
                f"the key {key!r} is in both {end.source} and {source}. To join its events in "
                f"the order of the files, give --append{instead}."
            )
        if start is None or self._if_exists != "append":
            return
        if (end := end or self._stored_end(key)) and end.time and start < end.time:
            self._backwards.setdefault(
                key,
                f"ends at {end.time.isoformat()} in {end.source}, "
                f"and goes on at {start.isoformat()} in {source}",
            )

    def _stored_end(self, key: str) -> _End | None:
        """Asked before this load has touched the key."""
        if self._stored_checked == _STORED_JOINS_CHECKED or key not in self._stored_lengths:
            return None
        self._stored_checked += 1
        last = self._dataset.events(key, self._stored_lengths[key], 1)
        return _End("the dataset", last[0].occurred_at) if last else None

    @cached_property
    def _stored_lengths(self) -> dict[str, int]:
        return self._dataset.sequences()


def _time_of(events: object, place: int) -> datetime | None:
    return events.times[place] if isinstance(events, EventList) and events.times else None
