"""Turns a source key's raw events into sequences. Files, tables and calls all come through here.

First each item is cleaned, by itself. Then the remaining events are cut into sessions and
collapsed, for which only the `End` of the earlier ones matters. So pieces equal the whole.
"""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from itertools import compress, count, pairwise, repeat
from operator import gt, ne, sub
from typing import Any, NamedTuple, cast

from seqpat_sql._errors import InvalidInputError
from seqpat_sql._limits import MAX_ITEM_BYTES, MAX_KEY_BYTES, check_text
from seqpat_sql._shaping.event_list import EventList
from seqpat_sql._shaping.renaming import Renamer
from seqpat_sql._shaping.rules import Shaping, url_rule
from seqpat_sql._shaping.times import EPOCH, MICROSECOND, Times

_ITEMS_REMEMBERED = 100_000
_SECOND = timedelta(seconds=1)


class LateEventError(InvalidInputError):
    """An event is older than the last that its source had before."""


class End(NamedTuple):
    """A source's last remaining event, even if it was collapsed, and the sequence that it is in."""

    sequence: str
    item: str
    time: datetime | None


class Piece(NamedTuple):
    """A new sequence, or events that continue the one that was open."""

    key: str
    events: EventList
    continues: bool


class Shaper:
    def __init__(self, shaping: Shaping):
        self.shaping = shaping
        self._clean_url, self._renamer = url_rule(shaping), Renamer(shaping.rename)
        self._drop, self._keep = set(shaping.drop), set(shaping.keep)
        self._unmatched = self._drop | self._keep
        self._items: dict[str, str] = {}
        gap = shaping.session_gap
        # Sessions begin more than a gap apart, so no two of a source get the same key.
        self._precision = "microseconds" if gap and gap < _SECOND else "seconds"
        self.max_source_bytes = MAX_KEY_BYTES - len(self.key_at("", datetime.now(UTC)))

    def item(self, raw: str) -> str:
        """What an item becomes, or '' if it is left out."""
        item = self._clean_url(raw) if self.shaping.clean_urls else raw
        if not (item := self._renamer.renamed(item)):
            return ""
        self._unmatched.discard(item)
        if item in self._drop or (self._keep and item not in self._keep):
            return ""
        return check_text(item, "an item, once renamed,", MAX_ITEM_BYTES)

    def cleaned(self, events: EventList) -> EventList:
        """The events that remain, under their new items."""
        if not self.shaping.changes_items:
            return events
        known = self._items
        if len(known) > _ITEMS_REMEMBERED:
            known.clear()
        for raw in set(events.items).difference(known):
            known[raw] = self.item(raw)
        items = list(map(known.__getitem__, events.items))
        return EventList(items, events.times, events.data, events.segments).where(items)

    def doubts(self) -> Iterator[str]:
        """A warning for each item of `drop` and `keep` that no event so far has had."""
        renamed = " once it is renamed" if self.shaping.clean_urls or self.shaping.rename else ""
        for item in sorted(self._unmatched):
            option = "drop" if item in self._drop else "keep"
            yield f"{option} names {item!r}, but no event has that item{renamed}"

    def key_at(self, source: str, time: datetime | None) -> str:
        """The key of the source's sequence that begins at this time, which is in UTC."""
        if not self.shaping.session_gap or not time:
            return source
        return f"{source}@{time.isoformat('T', self._precision).removesuffix('+00:00')}Z"

    def parts(self, before: datetime | None, after: datetime | None) -> bool:
        """Whether a new session begins between two neighbouring events."""
        gap = self.shaping.session_gap
        return bool(gap and before and after and after - before > gap)

    def in_time(self, events: EventList, end: End | None) -> EventList:
        """The events that are not older than a source's last."""
        if not (end and (last := end.time) and events.times):
            return events
        return events.where([not time or time >= last for time in events.times])

    def pieces(self, source: str, events: EventList, end: End | None = None) -> list[Piece]:
        """What cleaned events add after `end`. The first piece is empty if it all collapses."""
        if not events:
            return []
        starts = self._session_starts(source, events, end)
        pieces = []
        for start, stop in pairwise([*starts, len(events)]):
            part = events if len(starts) == 1 else events[start:stop]
            time = part.times[0] if part.times else None
            after = end if end and not start and not self.parts(end.time, time) else None
            if self.shaping.collapse:
                part = part.where(list(map(ne, part.items, [after and after.item, *part.items])))
            key = after.sequence if after else self.key_at(source, time)
            pieces.append(Piece(key, part, continues=bool(after)))
        return pieces

    def _session_starts(self, source: str, events: EventList, end: End | None) -> list[int]:
        if not (gap := self.shaping.session_gap):
            return [0]
        if source:
            check_text(source, "a key that is to be cut into sessions", self.max_source_bytes)
        if not (times := events.times) or not (isinstance(times, Times) or all(times)):
            item = next(item for item, time, _ in events.rows() if not time)
            raise InvalidInputError(
                f"the event {item!r} of {_named(source)} has no time, which a session gap needs"
            )
        # Whole numbers are quicker, where the times are held so.
        points: Sequence[Any] = times
        first: Any = (end and end.time) or times[0]
        longest: Any = gap
        if isinstance(times, Times):
            points = times.microseconds
            first, longest = (first - EPOCH) // MICROSECOND, gap // MICROSECOND
        steps = list(map(sub, points, [first, *points]))
        if min(steps) < 0 * longest:
            place = next(place for place, step in enumerate(steps) if step < 0 * longest)
            before, time = cast(list[datetime], [end and end.time, *times])[place : place + 2]
            raise (InvalidInputError if place else LateEventError)(
                f"the event {events.items[place]!r} of {_named(source)}, at "
                f"{time.isoformat()}, is older than the one before it, at "
                f"{before.isoformat()}. With a session gap, add events in order of time."
            )
        return [0, *compress(count(1), map(gt, steps[1:], repeat(longest)))]


def end_after(events: EventList, pieces: list[Piece]) -> End:
    """Where a source stands after these cleaned events, which gave these pieces."""
    return End(pieces[-1].key, events.items[-1], events.times[-1] if events.times else None)


def _named(source: str) -> str:
    return f"key {source!r}" if source else "a sequence with no key"
