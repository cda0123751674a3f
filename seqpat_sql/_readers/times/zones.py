"""Tell whether a cell says its time zone, and turn local times into instants."""

import re
from collections.abc import Sequence
from datetime import datetime, time, timedelta, tzinfo
from functools import cache
from operator import sub
from typing import Any

from seqpat_sql._errors import SeqpatError
from seqpat_sql._readers.times.spellings import HOUR, HOURS_OF_ZONE, Value
from seqpat_sql._shaping.time_keys import LocalTimeText
from seqpat_sql._shaping.times import EPOCH, MICROSECOND, Memo, zone_named

_ZONE_NAME = re.compile(
    r"(?:\s*\[!?([A-Za-z][\w/+-]*)\]|\s([A-Z][A-Za-z]+(?:/[A-Z][\w+-]*)+))(?:\[u-ca=\w+\])?\s*$"
)
_OFFSET = re.compile(
    r"(?:\d:\d\d|\s\d\d?\.\d\d|\dT\d\d)[\d:.,]*+\s?(?:[AP]\.?M\.?)?\s*[+−-]\d"
    rf"|(?<![A-Z])(?:{'|'.join(HOURS_OF_ZONE)})(?![A-Z])",
    re.IGNORECASE,
)


class Zone:
    """Values are nanoseconds since 1970, by the zone's clocks or in UTC."""

    def __init__(self, zone: tzinfo) -> None:
        self.name = str(zone)
        self._zone = zone
        self._steady_offsets = Memo(self._steady_offset)

    def instant(self, local: Value) -> tuple[Value, str]:
        """The instant, and what is odd about it if the clocks changed then."""
        first, second = self._offsets(local)
        if first == second:
            return local - first, ""
        return local - first, "occurs twice" if first > second else "does not occur"

    def instants(self, locals: Sequence[Any]) -> list[Value] | None:
        """A short cut, unless the clocks changed in the hour of any."""
        known = self._steady_offsets
        offsets: list[Any] = [known[local // HOUR] for local in locals]
        return None if None in offsets else list(map(sub, locals, offsets))

    def _steady_offset(self, hour: Value) -> int | None:
        offsets = {*self._offsets(hour * HOUR), *self._offsets((hour + 1) * HOUR - 1)}
        return offsets.pop() if len(offsets) == 1 else None

    def _offsets(self, local: Value) -> list[int]:
        try:
            moment = EPOCH.replace(tzinfo=self._zone) + int(local) // 1000 * MICROSECOND
        except OverflowError:  # It is refused later, with its line.
            return [0, 0]
        offsets = (moment.replace(fold=fold).utcoffset() or timedelta() for fold in (0, 1))
        return [offset // MICROSECOND * 1000 for offset in offsets]


@cache
def zone_called(name: str) -> Zone:
    return Zone(zone_named(name, "--input-timezone"))


def without_zone_name(cell: object) -> tuple[object, Zone | None]:
    """Take a name such as Europe/Paris off a cell. An offset before it is exact, so it wins."""
    if not isinstance(cell, str) or len(cell) > 200 or not (named := _ZONE_NAME.search(cell)):
        return cell, None
    rest = cell[: named.start()]
    try:
        return rest, None if has_offset(rest) else zone_called(named[1] or named[2])
    except SeqpatError:
        raise ValueError(cell) from None


def has_offset(cell: object) -> bool:
    """Whether a date or a time of day says how it stands to UTC."""
    if isinstance(cell, str):
        return not isinstance(cell, LocalTimeText) and bool(_OFFSET.search(cell))
    return isinstance(cell, datetime | time) and cell.tzinfo is not None
