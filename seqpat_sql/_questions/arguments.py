"""Checks the types of the caller's arguments. Their ranges are checked once, in SQL."""

import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import partial
from numbers import Integral, Real
from typing import Any
from uuid import UUID

from seqpat_sql._errors import InvalidInputError
from seqpat_sql._limits import (
    MAX_ITEM_BYTES,
    MAX_KEY_BYTES,
    MAX_NAME_BYTES,
    MAX_SEGMENT_BYTES,
    check_text,
)
from seqpat_sql._records import Event
from seqpat_sql._shaping.event_list import checked_text, ordered_list
from seqpat_sql._shaping.rules import Shaping, parse_duration
from seqpat_sql._store.partitions import Partitioning

Key = str | int | UUID
Items = Iterable[str | int]
Events = Iterable[str | int | Event]
Share = float | Decimal | Fraction
Duration = timedelta | str
Check = Callable[[Any, str], Any]
"""Takes a value and what to call it in an error, and gives what SQL is sent."""

_LARGEST = 2**62


def checked(given: Mapping[str, Any], /, **checks: Check) -> dict[str, Any]:
    """A method's arguments, as `locals()` has them, each through the check that it declares."""
    return {name: check(given[name], name) for name, check in checks.items()}


def optional(check: Check) -> Check:
    return lambda value, what: None if value is None else check(value, what)


def called(what: str, check: Check) -> Check:
    return lambda value, _: check(value, what)


def word(value: Any, what: str) -> str:
    """A name, or one of a parameter's fixed choices."""
    if not isinstance(value, str):
        raise InvalidInputError(f"{what} must be text, not {type(value).__name__}")
    return check_text(str.__str__(value), what, MAX_NAME_BYTES)


def optional_word(value: Any, what: str) -> str | None:
    return None if value is None else word(value, what)


def optional_function(value: Any, what: str) -> None:
    if value is not None and not callable(value):
        raise InvalidInputError(f"{what} must be a function, not {value!r}")


def dataset_name(value: Any) -> str:
    return word(value, "the dataset's name")


def key(value: Any) -> str:
    return checked_text(value, "the sequence's key", MAX_KEY_BYTES)


def items(values: Any, what: str) -> list[str]:
    return [
        checked_text(value, f"item {number} of {what}", MAX_ITEM_BYTES)
        for number, value in enumerate(ordered_list(values, what), 1)
    ]


def unordered_items(values: Any, what: str) -> list[str]:
    return items(list(values) if isinstance(values, set | frozenset) else values, what)


def segment_list(values: Any, what: str) -> list[str] | None:
    if values is None:
        return None
    return [
        ""
        if isinstance(value, str) and not value
        else checked_text(value, "a segment", MAX_SEGMENT_BYTES)
        for value in ordered_list(values, what)
    ]


def day(value: Any, what: str) -> date | None:
    if isinstance(value, str):
        with suppress(ValueError):
            return date.fromisoformat(value)
    if value is None or (isinstance(value, date) and not isinstance(value, datetime)):
        return value
    raise InvalidInputError(f"{what} must be a date, such as date(2024, 5, 1), not {value!r}")


def duration(value: Any, what: str) -> timedelta:
    if not isinstance(value, timedelta | str):
        raise InvalidInputError(f"{what} must be a timedelta, or text such as '30m', not {value!r}")
    return parse_duration(value, what) if isinstance(value, str) else value


def seconds(value: Any, what: str) -> float:
    """A wait, as a duration or a number of seconds."""
    if isinstance(value, timedelta | str):
        value = duration(value, what).total_seconds()
    if not isinstance(value, int | float) or not 0 < value <= 86_400:
        raise InvalidInputError(f"{what} must be seconds or a duration, above 0 and up to a day")
    return value


def partitioning(segment: Any, period: Any, timezone: Any) -> Partitioning:
    given: tuple[Any, Any] = optional_word(segment, "segment"), optional_word(period, "period")
    return Partitioning(*given, word(timezone, "timezone")).checked()


def shaping(
    clean_urls: Any = False,
    rename: Any = (),
    drop: Any = (),
    keep: Any = (),
    session_gap: Any = None,
    collapse: Any = False,
) -> Shaping:
    for name, value in ("clean_urls", clean_urls), ("collapse", collapse):
        if not isinstance(value, bool):
            raise InvalidInputError(f"{name} must be True or False, not {value!r}")
    return Shaping(
        clean_urls,
        tuple(map(_renaming, ordered_list(() if rename is None else rename, "rename"))),
        tuple(items(() if drop is None else drop, "drop")),
        tuple(items(() if keep is None else keep, "keep")),
        optional(duration)(session_gap, "session_gap"),
        collapse,
    ).checked()


def _renaming(pair: Any) -> tuple[str, str]:
    match pair:
        case [str(pattern), str(replacement)]:
            return (
                check_text(pattern, "a regular expression of rename", MAX_ITEM_BYTES),
                replacement and check_text(replacement, "a replacement of rename", MAX_ITEM_BYTES),
            )
    raise InvalidInputError(f"rename takes (regex, replacement) pairs of text, not {pair!r}")


def count(value: Any, what: str, hint: str = "") -> int:
    if not isinstance(value, Integral) or isinstance(value, bool):
        raise InvalidInputError(f"{what} must be a whole number, not {value!r}{hint}")
    # Any count past this means the same, and this one fits a bigint.
    return max(-_LARGEST, min(int(value), _LARGEST))


def optional_count(value: Any, what: str) -> int | None:
    return None if value is None else count(value, what)


def limit(value: Any, what: str) -> int | None:
    """Checked here because SQL has another name for it."""
    rows = optional_count(value, what)
    if rows is not None and rows < 0:
        raise InvalidInputError(f"{what} must be at least 0, not {value}")
    return rows


def optional_share(value: Any, what: str) -> float | None:
    if value is None:
        return None
    if not isinstance(value, Real | Decimal) or isinstance(value, bool):
        raise InvalidInputError(f"{what} must be a number, not {value!r}")
    try:
        # A float of any width means the decimal that it prints as.
        exact = value if isinstance(value, Fraction) else Decimal(str(value))
        share = float(exact)
        # Rounding up would lose the rows that are exactly at the threshold, such as 5/6.
        return math.nextafter(share, 0) if Decimal(repr(share)) > exact else share
    except (ArithmeticError, ValueError):
        raise InvalidInputError(f"{what} must be a number from 0 to 1") from None


pattern = called("the pattern", items)
SUPPORT: dict[str, Check] = {
    "min_support": optional(partial(count, hint=". For a share, use min_support_ratio.")),
    "min_support_ratio": optional_share,
}
THRESHOLDS: dict[str, Check] = {**SUPPORT, "by": optional_word, "min_confidence": optional_share}
