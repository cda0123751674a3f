"""Short cuts that read many cells at once, if all have one common spelling.

Each gives what `read_cell` would give for every cell, or else None.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial
from itertools import repeat
from operator import add, floordiv, mul, sub
from typing import Any

from seqpat_sql._readers.times.spellings import finer_nanoseconds, read_cell
from seqpat_sql._shaping.times import EPOCH, MANY_TIMES, Memo

MAX_KNOWN_CELLS = 100_000  # Enough for every second of a day.

_ISO = re.compile(r"(?:\d{4}-\d\d-\d\d(?:[T ]\d\d:[-+:.\dZ]{2,30}+)?+\n)++", re.ASCII)
_WHOLE_NUMBERS = re.compile(r"(?:\d{1,30}+\n)++", re.ASCII)
_DECIMALS = re.compile(r"(?:\d{1,30}+\.\d{1,30}+\n)++", re.ASCII)
_DATE = re.compile(r"(\d{4}|\d\d?)([/.-])\d\d?\2(\d{4}|\d\d?)", re.ASCII)
_CLOCK = re.compile(r"(?:[01]?\d|2[0-3]):\d\d(?::\d\d(?:\.\d{1,9})?)?(?: [AP]M)?", re.ASCII)


def iso_instants(cells: Sequence[Any]) -> list[int] | None:
    """Nanoseconds since 1970, of ISO 8601 times or of datetimes."""
    if len(cells) >= MANY_TIMES and isinstance(cells[0], str):
        from seqpat_sql._shaping.iso_times import nanoseconds

        with suppress(TypeError):  # A cell is not text.
            if found := nanoseconds(cells):
                return found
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
