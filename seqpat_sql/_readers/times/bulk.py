"""Short cuts that read many cells at once, if all have one common spelling.

Each gives what `read_cell` would give for every cell, or else None.
"""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial
from itertools import repeat
from operator import add, floordiv, mul, sub
from typing import Any

from seqpat_sql._readers.times.spellings import finer_nanoseconds, nanoseconds, read_cell
from seqpat_sql._shaping.times import EPOCH, Memo

MAX_KNOWN_CELLS = 100_000  # Enough for every second of a day.

_ISO = re.compile(r"(?:\d{4}-\d\d-\d\d(?:[T ]\d\d:[-+:.\dZ]{2,30}+)?+\n)++", re.ASCII)
_WHOLE_NUMBERS = re.compile(r"(?:\d{1,30}+\n)++", re.ASCII)
_DECIMALS = re.compile(r"(?:\d{1,30}+\.\d{1,30}+\n)++", re.ASCII)
_DATE = re.compile(r"(\d{4}|\d\d?)([/.-])\d\d?\2(\d{4}|\d\d?)", re.ASCII)
_CLOCK = re.compile(r"(?:[01]?\d|2[0-3]):\d\d(?::\d\d(?:\.\d{1,9})?)?(?: [AP]M)?", re.ASCII)


def iso_instants(cells: Sequence[Any]) -> list[int] | None:
    """Nanoseconds since 1970, of ISO 8601 times or of datetimes."""
    is_text = _all_match(_ISO, cells)
    if not is_text and set(map(type, cells)) != {datetime}:
        return None
    try:
        times = list(map(datetime.fromisoformat, cells)) if is_text else cells
        spans = map(sub, times, repeat(EPOCH if times[0].tzinfo else EPOCH.replace(tzinfo=None)))
        instants = list(map(mul, map(floordiv, spans, repeat(timedelta(0, 0, 1))), repeat(1000)))
    except (TypeError, ValueError):  # Only some have an offset, or one is no date.
        return None
    if is_text and re.search(r"\.\d{7}", "".join(cells)):
        return list(map(add, instants, map(finer_nanoseconds, cells)))
    return instants


class NumericDates:
    """Reads times such as 31/01/2024 9:00. Their two parts recur, so each is read only once."""

    def __init__(self, convention: str | None) -> None:
        self.convention = convention
        self._days = Memo(partial(_day, convention=convention))
        self._clocks = Memo(_clock)

    def instants(self, cells: Sequence[Any]) -> list[int] | None:
        days, clocks = self._days, self._clocks
        try:
            parts = map(str.partition, cells, repeat(" "))
            return [days[day] + clocks[clock] for day, _, clock in parts]
        except (KeyError, TypeError, ValueError):
            return None


class IsoSeconds:
    """Reads ISO 8601 times in whole seconds. Their hours recur, and so does what follows those."""

    def __init__(self, has_offset: bool) -> None:
        self.has_offset = has_offset
        self._hours = Memo(partial(_iso_part, r"\d{4}-\d\d-\d\d[T ]\d\d", "{}:00"))
        rest = r":\d\d(:\d\d(\.0{1,9})?)?" + r"(Z|[+-]\d\d(:?\d\d)?)" * has_offset
        self._rests = Memo(partial(_iso_part, rest, "1970-01-01T00{}"))

    def instants(self, cells: Sequence[Any]) -> list[int] | None:
        hours, rests = self._hours, self._rests
        try:
            return [hours[cell[:13]] + rests[cell[13:]] for cell in cells]
        except (KeyError, TypeError, ValueError):
            return None


def _iso_part(pattern: str, whole: str, text: str) -> int:
    if not re.fullmatch(pattern, text, re.ASCII):
        raise ValueError(text)
    return nanoseconds(datetime.fromisoformat(whole.format(text)))


def whole_numbers(cells: Sequence[Any]) -> list[int] | None:
    if _all_match(_WHOLE_NUMBERS, cells) or set(map(type, cells)) == {int}:
        return list(map(int, cells))
    return None


def decimals(cells: Sequence[Any]) -> list[Decimal] | None:
    """Numbers with a decimal point, in a column that is known to use one."""
    return list(map(Decimal, cells)) if _all_match(_DECIMALS, cells) else None


def _all_match(pattern: re.Pattern[str], cells: Sequence[Any]) -> bool:
    try:
        text = "\n".join(cells) + "\n"
    except TypeError:
        return False
    return bool(pattern.fullmatch(text)) and text.count("\n") == len(cells)


def _day(text: str, convention: Any) -> Any:
    meaning = read_cell(text) if _DATE.fullmatch(text) else None
    if meaning is None or meaning[0] != "date":
        raise ValueError(text)
    return meaning[1][convention] if isinstance(meaning[1], dict) else meaning[1]


def _clock(text: str) -> Any:
    if text and not _CLOCK.fullmatch(text):
        raise ValueError(text)
    meaning = read_cell(f"1970-01-01 {text}")
    return meaning and meaning[1]
