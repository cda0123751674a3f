"""A dataset's shaping options: checking them, storing them and spelling them."""

import json
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple, Self

from seqpat_sql._errors import InvalidInputError
from seqpat_sql._shaping.urls import clean_url, clean_url_path

_MICROSECOND = timedelta(microseconds=1)
_UNITS = {
    "w": timedelta(weeks=1),
    "d": timedelta(days=1),
    "h": timedelta(hours=1),
    "m": timedelta(minutes=1),
    "s": timedelta(seconds=1),
    "ms": timedelta(milliseconds=1),
}
_AMOUNT = re.compile(r"([0-9]+(?:\.[0-9]+)?) ?(ms|[wdhms]) ?")
_LONGEST_GAP = timedelta(days=36_500)


class Shaping(NamedTuple):
    """What a dataset does to raw events, in this order. The defaults do nothing."""

    clean_urls: bool = False
    rename: tuple[tuple[str, str], ...] = ()
    drop: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    session_gap: timedelta | None = None
    collapse: bool = False

    @property
    def changes_items(self) -> bool:
        return bool(self.clean_urls or self.rename or self.drop or self.keep)

    @property
    def looks_back(self) -> bool:
        """Whether what becomes of an event depends on the one before it."""
        return bool(self.session_gap or self.collapse)

    def checked(self) -> Self:
        for pattern, replacement in self.rename:
            try:
                re.sub(pattern, replacement, "")
            except (re.error, IndexError, OverflowError, RecursionError) as error:
                raise InvalidInputError(
                    f"rename cannot replace the regular expression {pattern!r} "
                    f"by {replacement!r}: {error}"
                ) from None
        if self.session_gap is not None and not timedelta() < self.session_gap <= _LONGEST_GAP:
            raise InvalidInputError("session_gap must be above 0, and at most 100 years")
        if both := set(self.drop) & set(self.keep):
            raise InvalidInputError(f"drop and keep both name the item {min(both)!r}")
        return self._replace(drop=_in_order(self.drop), keep=_in_order(self.keep))

    def to_json(self) -> str | None:
        """The form that a dataset stores, with the gap in seconds. None for no shaping."""
        gap = self.session_gap and self.session_gap.total_seconds()
        stored = self._asdict() | {"session_gap": gap}
        if self.clean_urls and not isinstance(self, _FirstUrlRule):
            stored["url_rule"] = 2
        return json.dumps(stored) if any(self) else None

    @classmethod
    def from_json(cls, text: str | None) -> "Shaping":
        if text is None:
            return cls()
        stored = json.loads(text)
        kind = _FirstUrlRule if stored["clean_urls"] and "url_rule" not in stored else cls
        return kind(
            stored["clean_urls"],
            tuple(map(tuple, stored["rename"])),
            tuple(stored["drop"]),
            tuple(stored["keep"]),
            stored["session_gap"] and timedelta(seconds=stored["session_gap"]),
            stored["collapse"],
        )


class _FirstUrlRule(Shaping):
    """Of a dataset made before routes were kept. Its pages must keep their names."""

    __slots__ = ()

    def __repr__(self) -> str:
        return repr(Shaping(*self))


def url_rule(shaping: Shaping) -> Callable[[str], str]:
    """What `clean_urls` does to an item."""
    return clean_url_path if isinstance(shaping, _FirstUrlRule) else clean_url


def parse_duration(text: str, what: str) -> timedelta:
    """A length of time such as 30m, 1.5h or 1h30m. A bare number could mean any unit."""
    if text and not _AMOUNT.sub("", text):
        with suppress(ArithmeticError):
            parts = (Decimal(n) * (_UNITS[u] // _MICROSECOND) for n, u in _AMOUNT.findall(text))
            return int(sum(parts)) * _MICROSECOND
    raise InvalidInputError(f"{what} must be a duration such as 90s, 30m, 12h or 7d, not {text!r}")


def duration_text(duration: timedelta) -> str:
    """What `parse_duration` reads, in the largest unit that leaves no fraction."""
    for name, unit in _UNITS.items():
        if not duration % unit:
            return f"{duration // unit}{name}"
    return f"{Decimal(duration // _MICROSECOND).scaleb(-3)}ms"


def _in_order(items: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(set(items)))
