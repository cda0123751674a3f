"""Events' times as whole numbers, so that a load makes no datetime for each event; and zones."""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import UTC, datetime, timedelta, tzinfo
from itertools import repeat
from operator import add, mul
from typing import Any, TypeVar, overload
from zoneinfo import ZoneInfo

from seqpat_sql._errors import InvalidInputError

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MICROSECOND = timedelta(microseconds=1)

MANY_TIMES = 2_000
"""From this many on, it pays to import numpy, and to read or write them all at once."""

_MOST_REMEMBERED = 100_000  # Enough for every second of a day.
# Files in a system's zone database that are no place's time, or that count leap seconds.
_NO_PLACE = re.compile(r"(^|/)(localtime|posixrules|factory)$|^right/", re.IGNORECASE)

Given = TypeVar("Given")
Found = TypeVar("Found")


class Memo(dict[Given, Found]):
    """A function's results. Looking one up is quicker than calling a cached function."""

    def __init__(self, find: Callable[[Given], Found]) -> None:
        self._find = find

    def __missing__(self, given: Given) -> Found:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        return self.setdefault(given, self._find(given))


class Times(Sequence[datetime]):
    """Times with none missing, as `microseconds` since 1970. They read as datetimes in UTC."""

    __slots__ = ("microseconds",)

    def __init__(self, microseconds: Iterable[int]) -> None:
        self.microseconds = array("q", microseconds)

    def __len__(self) -> int:
        return len(self.microseconds)

    @overload
    def __getitem__(self, place: int) -> datetime: ...
    @overload
    def __getitem__(self, place: slice) -> "Times": ...
    def __getitem__(self, place: Any) -> Any:
        found = self.microseconds[place]
        return EPOCH + found * MICROSECOND if type(found) is int else Times(found)

    def __iter__(self) -> Iterator[datetime]:
        return map(add, repeat(EPOCH), map(mul, self.microseconds, repeat(MICROSECOND)))


class WrittenTimes(Sequence[datetime]):
    """Times with none missing, as the server wrote them in UTC. They can go back as they came."""

    __slots__ = ("texts",)

    def __init__(self, texts: list[str]) -> None:
        self.texts = texts

    def __len__(self) -> int:
        return len(self.texts)

    @overload
    def __getitem__(self, place: int) -> datetime: ...
    @overload
    def __getitem__(self, place: slice) -> "WrittenTimes": ...
    def __getitem__(self, place: Any) -> Any:
        found = self.texts[place]
        return datetime.fromisoformat(found) if isinstance(found, str) else WrittenTimes(found)

    def __iter__(self) -> Iterator[datetime]:
        return map(datetime.fromisoformat, self.texts)


def time_arrays(lists: Sequence[Sequence[datetime | None] | None]) -> list[str | None]:
    """The literal of each array of times, or None where all are missing."""
    counts = b"".join(times.microseconds for times in lists if isinstance(times, Times))
    if len(counts) < 8 * MANY_TIMES:
        return list(map(_time_array, lists))
    from seqpat_sql._shaping.iso_times import listed

    (text, width), end = listed(counts), 0
    arrays: list[str | None] = []
    for times in lists:
        if isinstance(times, Times) and times:
            start, end = end, end + width * len(times)
            arrays.append(f"{{{text[start : end - 1]}}}")
        else:
            arrays.append(_time_array(times))
    return arrays


def _time_array(times: Sequence[datetime | None] | None) -> str | None:
    if isinstance(times, WrittenTimes):
        return "{" + ",".join(times.texts) + "}"
    written = [time.isoformat() if time else "NULL" for time in times or ()]
    return "{" + ",".join(written) + "}" if written.count("NULL") < len(written) else None


def zone_named(name: str, what: str) -> tzinfo:
    """A time zone that means the same on every machine. `what` is the option that names it."""
    if name == "UTC":  # It needs no time zone database.
        return UTC
    fault = "is no place's time, or differs between machines"
    if not _NO_PLACE.search(name):
        try:
            return ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            fault = "is unknown"
    raise InvalidInputError(f"{what} {name!r} {fault}. Give a name such as Europe/Berlin.")
