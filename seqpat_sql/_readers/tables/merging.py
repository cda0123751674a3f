"""Merge the parts that several sources give of each key, by time."""

from collections.abc import Iterable, Iterator
from operator import le

from seqpat_sql._readers.notes import Notes
from seqpat_sql._readers.options import KeyedSequence
from seqpat_sql._readers.tables.grouping import grouped, picked
from seqpat_sql._shaping.event_list import EventList
from seqpat_sql._shaping.times import Times

_FIELDS = ("item", "time", "data", "segment")


def merged(parts: Iterable[KeyedSequence], notes: Notes) -> Iterator[KeyedSequence]:
    """Ties keep the order of the sources. A part that is not in order of time stays as it is."""
    with grouped(notes) as groups:
        for key, events in parts:
            if key and isinstance(events, EventList) and (times := _rising_times(events)):
                nothing = [None] * len(events)
                fields = events.items, times, events.data or nothing, events.segments or nothing
                size = sum(60 + len(text) for text in events.data or () if text)
                groups.add([key] * len(events), dict(zip(_FIELDS, fields, strict=True)), size)
            else:
                yield key, events
        for lot in groups.lots():
            rising = lot.rising_order(lot.fields["time"])
            items, times, data, segments = (list(picked(lot.fields[f], rising)) for f in _FIELDS)
            every = EventList(
                items,
                Times(times),
                data if any(data) else None,
                segments if any(segments) else None,
            )
            for its_key, (start, end) in zip(lot.keys, lot.spans(), strict=True):
                yield its_key if isinstance(its_key, str) else None, every[start:end]


def _rising_times(events: EventList) -> list[int] | None:
    times = events.times.microseconds.tolist() if isinstance(events.times, Times) else []
    return times if all(map(le, times, times[1:])) else None
