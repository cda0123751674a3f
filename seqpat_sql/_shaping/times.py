"""Events' times as whole numbers, so that a load makes no datetime for each event; and zones."""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import UTC, datetime, timedelta, tzinfo
from itertools import repeat
from operator import add, mod, mul
from typing import Any, TypeVar, overload
from zoneinfo import ZoneInfo

from seqpat_sql._errors import InvalidInputError

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MICROSECOND = timedelta(microseconds=1)

_SECOND = 10**6
_HOUR = 3600 * _SECOND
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


_hour_texts = Memo[int, str](lambda hour: (EPOCH + timedelta(hours=hour)).isoformat()[:14])
_second_texts = Memo[int, str](lambda second: f"{second // 60:02}:{second % 60:02}")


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
        return EPOCH + found * MICROSECOND if isinstance(found, int) else Times(found)

    def __iter__(self) -> Iterator[datetime]:
        return map(add, repeat(EPOCH), map(mul, self.microseconds, repeat(MICROSECOND)))


def time_array(times: Sequence[datetime | None]) -> str | None:
    """The literal of an array of times, or None if all are missing."""
    if not isinstance(times, Times):
        written = (time.isoformat() if time else "NULL" for time in times)
        return "{" + ",".join(written) + "}" if any(times) else None
    counts, hours, seconds = times.microseconds.tolist(), _hour_texts, _second_texts
    texts = [hours[count // _HOUR] + seconds[count % _HOUR // _SECOND] for count in counts]
    if any(fractions := list(map(mod, counts, repeat(_SECOND)))):
        texts = list(map("%s.%06d".__mod__, zip(texts, fractions, strict=True)))
    return "{" + "+00,".join(texts) + "+00}"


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
