"""Events that were checked and are ready to store."""

import json
from collections.abc import Iterable, Mapping, Sequence, Set
from datetime import UTC, datetime
from decimal import Decimal
from itertools import compress, repeat
from numbers import Integral
from typing import Any, Self
from uuid import UUID

from seqpat_sql._errors import InvalidInputError, LimitExceededError
from seqpat_sql._limits import MAX_DATA_BYTES, MAX_ITEM_BYTES, check_text
from seqpat_sql._records import Event, SegmentedEvents
from seqpat_sql._shaping.frames import frame_library, plain_json, plain_value
from seqpat_sql._shaping.time_keys import TimeKey
from seqpat_sql._shaping.times import Times, WrittenTimes

Stored = tuple[str, datetime | None, str | None]
"""An item, a time in UTC and JSON text."""

EXACT_FLOATS = 2**53
ROUNDED = "must be text or an integer, not float: one this large may have lost its last digits"
_UNFIT_AS_LISTS = (bytes, bytearray, Set, Mapping, Event)


class EventList:
    """Items, with a time and a JSON text for each. A column is None while it is all nulls.

    `segments` come from a column of a file or table. They choose a partition, and are not stored.
    """

    __slots__ = ("data", "items", "segments", "times")

    def __init__(
        self,
        items: list[str],
        times: Sequence[datetime | None] | None = None,
        data: list[str | None] | None = None,
        segments: list[str] | None = None,
    ):
        self.items, self.times, self.data, self.segments = items, times, data, segments

    def __len__(self) -> int:
        return len(self.items)

    def __getitem__(self, part: slice) -> "EventList":
        times, data, segments = self.times, self.data, self.segments
        return EventList(
            self.items[part],
            times and times[part],
            data and data[part],
            segments and segments[part],
        )

    def where(self, marks: Sequence[object]) -> "EventList":
        """The events whose marks are true."""
        if all(marks):
            return self
        times, data, segments = self.times, self.data, self.segments
        if isinstance(times, Times):
            times = Times(compress(times.microseconds, marks))
        elif times:
            times = list(compress(times, marks))
        return EventList(
            list(compress(self.items, marks)),
            times,
            data and list(compress(data, marks)),
            segments and list(compress(segments, marks)),
        )

    def extend(self, other: "EventList") -> None:
        self.times = self.times or None
        if isinstance(other.times, Times | WrittenTimes) and other and not self:
            self.times = other.times[:]
        elif isinstance(other.times, WrittenTimes) and isinstance(self.times, WrittenTimes):
            self.times.texts += other.times.texts
        elif isinstance(other.times, Times) and isinstance(self.times, Times):
            self.times.microseconds += other.times.microseconds
        elif other and (self.times or other.times):
            times = self.times or [None] * len(self)
            self.times = times = times if isinstance(times, list) else list(times)
            times.extend(other.times or [None] * len(other))
        if self.data or other.data:
            self.data = self.data or [None] * len(self)
            self.data += other.data or [None] * len(other)
        self.items += other.items
        self.segments = None  # The partition is chosen before events are joined.

    def latest(self) -> datetime | None:
        """The latest time, or None if any event has none."""
        if isinstance(times := self.times, Times) and times:
            return Times([max(times.microseconds)])[0]
        if isinstance(times, WrittenTimes) and times:
            return datetime.fromisoformat(max(times.texts))
        return max(filter(None, times)) if times and all(times) else None

    def weight(self) -> int:
        """The memory that loading these takes, in plain events. A sequence itself costs three."""
        data = sum(len(text) for text in self.data if text) // 100 if self.data else 0
        return 3 + len(self.items) + data

    def rows(self) -> Iterable[Stored]:
        return zip(self.items, self.times or repeat(None), self.data or repeat(None), strict=False)

    @classmethod
    def checked(cls, events: Any, place: str, sound: set[str] | None = None) -> Self:
        """A copy of the caller's events. `sound` remembers the items that passed before."""
        if isinstance(events, cls):  # A reader has checked them.
            return events
        given = ordered_list(events, f"the events of {place}")
        segments = events.segments if isinstance(events, SegmentedEvents) else None
        if segments is not None and len(segments) != len(given):
            raise InvalidInputError(
                f"the events of {place} were changed after their segments were read"
            )
        sound = set() if sound is None else sound
        if set(map(type, given)) <= {str}:
            if not sound.issuperset(given):
                for item in dict.fromkeys(given):
                    if item not in sound:
                        _check_listed_item(item, given, place)
                        sound.add(item)
            return cls(given, segments=segments)

        items, times, data = [], [], []
        for number, event in enumerate(given, 1):
            item, time, value = event if isinstance(event, Event) else (event, None, None)
            try:
                if type(item) is not str or item not in sound:
                    sound.add(item := checked_text(item, "the item", MAX_ITEM_BYTES))
                items.append(item)
                if time is not None and type(time) is not datetime and plain_value(time) is None:
                    time = None
                times.append(None if time is None else checked_time(time, "occurred_at"))
                data.append(None if value is None else _checked_json(value))
            except (InvalidInputError, LimitExceededError) as error:
                raise type(error)(f"{place}, event {number}: {error}") from None
        return cls(items, times if any(times) else None, data if any(data) else None, segments)


def _check_listed_item(item: str, items: list[str], place: str) -> None:
    try:
        check_text(item, "the item", MAX_ITEM_BYTES)
    except (InvalidInputError, LimitExceededError) as error:
        raise type(error)(f"{place}, event {items.index(item) + 1}: {error}") from None


def ordered_list(values: Any, what: str) -> list[Any]:
    """A list from any iterable that has an order and is not itself one value."""
    if type(values) is list:
        return values.copy()
    if isinstance(values, str):
        raise InvalidInputError(f"{what} must be a list, not a string. For one item, use [item].")
    if frame_library(values):  # It would give the names of its columns.
        raise InvalidInputError(f"{what} must be a list, not a whole frame. Pick one column.")
    try:
        each = None if isinstance(values, _UNFIT_AS_LISTS) else iter(values)
    except TypeError:
        each = None
    if each is None:
        raise InvalidInputError(f"{what} must be a list, not {type(values).__name__}")
    return list(each)


def checked_text(value: Any, what: str, max_bytes: int) -> str:
    """An item or a key. A whole number or a UUID stands for its text."""
    if isinstance(value, str):
        return check_text(value if type(value) is TimeKey else str.__str__(value), what, max_bytes)
    if isinstance(value, UUID):
        return str(value)
    if (plain := plain_value(value)) is None and value is not None:
        raise InvalidInputError(f"{what} is missing: it is {value}")
    # pandas makes floats of a column of integers that has a gap.
    if isinstance(plain, float) and plain.is_integer() and abs(plain) < EXACT_FLOATS:
        value = int(plain)
    elif isinstance(plain, float) and plain.is_integer():
        raise InvalidInputError(f"{what} {ROUNDED}")
    if not isinstance(value, Integral) or isinstance(value, bool):
        raise InvalidInputError(f"{what} must be text or an integer, not {type(value).__name__}")
    try:
        return check_text(str(int(value)), what, max_bytes)
    except ValueError:
        raise LimitExceededError(f"{what} is an integer with too many digits") from None


def checked_time(value: Any, what: str) -> datetime:
    if type(value) is not datetime:
        value = plain_value(value)
    if not isinstance(value, datetime):
        raise InvalidInputError(f"{what} must be a datetime, not {type(value).__name__}")
    try:
        if value.utcoffset() is None:
            raise InvalidInputError(f"{what} has no time zone. Give it one, such as datetime.UTC.")
        return value.astimezone(UTC)
    except (OverflowError, ValueError):
        raise InvalidInputError(f"{what} is not a time from the years 1 to 9999") from None


def comparable(event: Stored) -> Stored:
    """The same value for an event as given and as `jsonb` returns it."""
    item, time, data = event
    if data is None:
        return event
    return item, time, json.dumps(json.loads(data, parse_float=_stored_number), sort_keys=True)


def _stored_number(text: str) -> int | float:
    # jsonb writes 1e+23 out as an integer, and has no negative zero.
    return int(Decimal(text)) if "e+" in text else float(text) + 0.0


def _checked_json(value: Any) -> str | None:
    try:
        try:
            text = json.dumps(value, ensure_ascii=False, allow_nan=False)
        except (TypeError, ValueError):
            if type(value) is float:
                raise
            if (value := plain_json(value)) is None:
                return None
            text = json.dumps(value, ensure_ascii=False, allow_nan=False)
    except (TypeError, ValueError, RecursionError) as error:
        raise InvalidInputError(f"the data is not JSON: {error}") from None
    if "\\u0000" in text.replace("\\\\", ""):
        raise InvalidInputError("the data holds a NUL character, which PostgreSQL cannot store")
    return check_text(text, "the data", MAX_DATA_BYTES)
