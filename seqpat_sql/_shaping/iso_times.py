"""Reads and writes many ISO 8601 times of one width at once, as a matrix of their characters."""

import re
from collections.abc import Sequence
from typing import Any

import numpy

_TIME = re.compile(
    r"(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,9}))?)?"
    r"(?:Z|(?P<sign>[+-])(\d\d)(?::?(\d\d))?)?)?",
    re.ASCII,
)
_ZERO = ord("0")
_YEARS = (1700, 2200)  # Their nanoseconds fit in 64 bits.


def nanoseconds(texts: Sequence[str]) -> list[int] | None:
    """The time since 1970 of each, or None unless all are valid and spelled as the first is."""
    first, joined = _TIME.fullmatch(texts[0]), "\n".join(texts) + "\n"
    if not first or len(joined) != len(texts) * (first.end() + 1) or not joined.isascii():
        return None
    rows = numpy.frombuffer(joined.encode(), "u1").reshape(len(texts), -1)
    digits = rows - _ZERO
    is_digit = digits[0] < 10
    if (digits[:, is_digit] > 9).any() or (rows[:, ~is_digit] != rows[0, ~is_digit]).any():
        return None

    def number(group: int) -> Any:
        start, end = first.span(group)
        return digits[:, start:end] @ 10 ** numpy.arange(end - start, dtype="i8")[::-1]

    year, month, day, hour, minute, second, fraction = map(number, range(1, 8))
    zone_hour, zone_minute = number(9), number(10)
    months = (12 * (year - 1970) + month - 1).astype("M8[M]")
    days = months.astype("M8[D]").astype("i8") + day - 1
    ranges = [(year, *_YEARS), (month, 1, 12), (day, 1, 31), (hour, 0, 23), (minute, 0, 59)]
    ranges += (second, 0, 59), (zone_hour, 0, 23), (zone_minute, 0, 59)
    if any(values.min() < least or values.max() > most for values, least, most in ranges):
        return None
    if (days >= (months + 1).astype("M8[D]").astype("i8")).any():
        return None
    offset = (zone_hour * 60 + zone_minute) * (-1 if first["sign"] == "-" else 1)
    seconds = ((days * 24 + hour) * 60 + minute - offset) * 60 + second
    found: list[int] = (seconds * 10**9 + fraction * 10 ** (9 - len(first[7] or ""))).tolist()
    return found


def listed(microseconds: bytes) -> tuple[str, int]:
    """Times since 1970, of 64 bits each, in UTC with a comma after each; and the width of one."""
    seconds, fraction = numpy.divmod(numpy.frombuffer(microseconds, "i8"), 10**6)
    days, second = numpy.divmod(seconds, 86_400)
    months = days.astype("M8[D]").astype("M8[M]")
    year, month = numpy.divmod(months.astype("i8"), 12)
    day = days - months.astype("M8[D]").astype("i8")
    template = "0000-00-00T00:00:00" + ".000000" * bool(fraction.any()) + "+00,"
    rows = numpy.tile(numpy.frombuffer(template.encode(), "u1"), (len(days), 1))
    numbers = year + 1970, month + 1, day + 1, second // 3600, second // 60 % 60, second % 60
    for field, number in zip(re.finditer("0+", template), (*numbers, fraction), strict=False):
        rest = number.astype("u4")
        for place in reversed(range(*field.span())):
            rest, digit = numpy.divmod(rest, 10)
            rows[:, place] = digit + _ZERO
    return rows.tobytes().decode(), len(template)
