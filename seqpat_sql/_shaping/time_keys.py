"""One spelling for a key or a segment that holds a typed time, whichever library typed it."""

import re
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from itertools import product
from typing import Self

from seqpat_sql._records import record_item

_UTC_TIME = re.compile(r"([-+\dT:]+)\.?(\d*)Z")


class TimeText(str):
    """A typed time as ISO 8601 text that ends in Z, which keeps nanoseconds."""


class LocalTimeText(TimeText):
    """The same, of a time that had no zone."""


class TimeKey(str):
    """It also knows how earlier releases spelled it, since a dataset may hold it so."""

    _parts: Sequence[Sequence[str]]

    @classmethod
    def of(cls, cells: Sequence[object], texts: Sequence[str]) -> Self:
        """The key of one cell or several, given the text of each."""
        parts = list(map(_spellings, cells, texts))
        key = cls(_joined([spellings[1] for spellings in parts]))
        key._parts = parts
        return key

    def spellings(self) -> Iterator[str]:
        """Each that may be stored. First comes the one that its own source used to give."""
        return map(_joined, product(*map(dict.fromkeys, self._parts)))

    def as_in(self, stored: Container[str]) -> str:
        return next((each for each in self.spellings() if each in stored), str(self))


def _joined(parts: Sequence[str]) -> str:
    return record_item(parts) if len(parts) > 1 else parts[0]


def _spellings(cell: object, text: str) -> list[str]:
    """A cell's text, then today's spelling, which is the shortest, and then the others."""
    in_utc = text if isinstance(cell, TimeText) else ""
    if isinstance(cell, datetime):
        with suppress(OverflowError):
            moment = cell.astimezone(UTC).replace(tzinfo=None) if cell.tzinfo else cell
            in_utc = moment.isoformat() + "Z"
    if not (match := _UTC_TIME.fullmatch(in_utc)):
        return [str(text)] * 2
    seconds, digits = match[1], match[2].rstrip("0")
    widths = [width for width in (0, 3, 6, 9) if width >= len(digits)]
    of_units = [f"{seconds}.{digits:0<{width}}Z" if width else f"{seconds}Z" for width in widths]
    of_python = f"{seconds}.{digits:0<6}" if digits else seconds
    return [str(text), *of_units, of_python, f"{of_python}+00:00"]
