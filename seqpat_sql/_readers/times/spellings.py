"""What one cell of an order or time column can mean: a number, an instant or a time of day.

Instants and times of day are whole nanoseconds, which sort exactly and quickly. A cell such as
01/02/2024 or 1,234 has several readings, of which only the whole column can choose one.
"""

import math
import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from seqpat_sql._shaping.times import EPOCH, MICROSECOND

Value = int | Decimal
# By convention: "dmy", "mdy" or "ymd"; "point" or "comma"; "hours" or "minutes".
Readings = dict[str, Value]
Kind = Literal["number", "date", "time of day"]

SECOND = 10**9
HOUR = 3600 * SECOND
DAY = 24 * HOUR

_NAIVE_EPOCH = datetime(1970, 1, 1)
_MAX_CHARACTERS = 100
_MISSING = frozenset(("", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "-", r"\n"))
HOURS_OF_ZONE = {
    "UTC": 0, "GMT": 0, "Z": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "EET": 2,
    "EEST": 3, "MSK": 3, "JST": 9, "KST": 9, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
    "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7,
}  # fmt: skip
_NUMBER_OF_CONVENTION = {
    name: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(?:\d*|[1-9]\d{{0,2}}(?:[{groups}]\d{{3}})+)"
        rf"(?:[{mark}]\d*)?(?:[eE][+-]?\d{{1,3}})?",
        re.ASCII,
    )
    for name, mark, groups in (("point", ".", ", '’"), ("comma", ",", ". '’"))
}
_NUMERIC_DATE = re.compile(
    r"(?<![\d:.])(\d{4}|\d\d?)([/.-]) ?(\d\d?)\2 ?(\d{4}|\d\d?)(?!\d)\.?", re.ASCII
)
# A short cut for the spelling that most large files have, if it is not ISO 8601.
_COMMON_DATE = re.compile(
    r"(\d{4}|\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d?)(?: ([0-2]\d:[0-5]\d(?::[0-5]\d)?))?", re.ASCII
)
_CLOCK = re.compile(
    r"(\d{1,4})[:.]([0-5]\d)(?:[:.]([0-5]\d|60)(?:[.,:](\d+))?)? ?(?:([AP])\.?M\.?)?"
    r" ?([A-Z]{1,4})? ?(?:([+-])([01]?\d):?([0-5]\d)?)?",
    re.ASCII | re.IGNORECASE,
)
_TWO_PART_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?:[.,](\d+))?", re.ASCII)
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH_NAME = re.compile("|".join(MONTHS))
_MONTH_BETWEEN_SHORT_NUMBERS = re.compile(
    rf"(?<![\d:.+-])(\d\d?)[-/. ]*({_MONTH_NAME.pattern})[a-z]*[-/., ]*(\d\d)(?![\d:]|\.\d)",
    re.ASCII | re.IGNORECASE,
)
# Go writes a zone's abbreviation after the offset, or the offset again if there is none.
_OFFSET_AND_ABBREVIATION = re.compile(
    r"(:\d\d(?:[.,]\d+)? ?(?:[AP]M ?)?(?:Z|[+-]\d\d(?::?\d\d)?))(?: [A-Z][A-Za-z]{1,4}| [+-]\d+)?$"
)
_NANOSECONDS = re.compile(r"[.,]\d{6}(\d{1,3})")


def read_cell(cell: object) -> tuple[Kind, Value | Readings] | None:
    """A cell's kind and meaning, or None if it is empty. Raises ValueError if it has none."""
    if isinstance(cell, str):
        return _read_text(cell.strip())
    if cell is None or (isinstance(cell, float) and math.isnan(cell)):
        return None
    if isinstance(cell, datetime):
        return "date", nanoseconds(cell)
    if isinstance(cell, timedelta):
        return "time of day", cell // MICROSECOND * 1000
    if isinstance(cell, date | time):
        return _read_text(cell.isoformat())
    if isinstance(cell, int) and not isinstance(cell, bool):
        return "number", cell
    if isinstance(cell, float | Decimal) and math.isfinite(cell):
        return "number", Decimal(str(cell))
    raise ValueError(cell)


def nanoseconds(moment: datetime) -> int:
    """The time since 1970. A moment with no offset is in UTC."""
    return (moment - (EPOCH if moment.tzinfo else _NAIVE_EPOCH)) // MICROSECOND * 1000


def finer_nanoseconds(text: str) -> int:
    """The part of an ISO 8601 time that is below a microsecond, which Python drops."""
    finer = _NANOSECONDS.search(text) if len(text) > 26 else None
    return int(finer[1].ljust(3, "0")) if finer else 0


def respelled_date(cell: object) -> object:
    """A date of six digits, 081109, as 08-11-09. A typed number has lost its first zero."""
    return _in_pairs(cell, "-", 5)


def respelled_clock(cell: object) -> object:
    """A time of day in digits, 235900, as 23:59:00."""
    return _in_pairs(cell, ":", 1)


def _in_pairs(cell: object, mark: str, fewest_digits: int) -> object:
    digits = str(cell).strip()
    if not (digits.isdecimal() and fewest_digits <= len(digits) <= 6):
        return cell
    digits = digits.zfill(6)
    return mark.join((digits[:2], digits[2:4], digits[4:]))


def _read_text(text: str) -> tuple[Kind, Value | Readings] | None:
    if len(text) > _MAX_CHARACTERS:
        raise ValueError(text)
    if text.isdecimal():
        return "number", int(text)
    # Python takes the 10.30 of "2024-01-05 10.30" for ten o'clock and a fraction of a second.
    if (text[4:5] == "-" and text[13:14] != ".") or text[8:9] == "T":
        try:
            instant = nanoseconds(datetime.fromisoformat(text))
        except ValueError:
            pass
        else:
            return "date", instant + finer_nanoseconds(text)
    if (match := _COMMON_DATE.fullmatch(text)) and (days := _days(match[1], match[3], match[4])):
        clock = _common_clock(match[5])
        if len(match[1]) == 4:
            return "date", days["ymd"] + clock
        return "date", {convention: day + clock for convention, day in days.items()}
    return _read_any_text(text)


def _common_clock(text: str | None) -> int:
    return (int(text[:2]) * 3600 + int(text[3:5]) * 60 + int(text[6:] or 0)) * SECOND if text else 0


def _read_any_text(text: str) -> tuple[Kind, Value | Readings] | None:
    if text.lower() in _MISSING:
        return None
    # Spreadsheets write no-break spaces, true minus signs, and a quote that marks a cell as text.
    text = " ".join(text.replace("−", "-").lstrip("'").split())
    if not text.isascii():
        text = re.sub(r"(\d+)[年년] ?(\d+)[月월] ?(\d+)[日일]", r"\1-\2-\3 ", text).strip()
    if ":" not in text and (numbers := _numbers(text)):
        is_plain = len(numbers) > 1 and not re.search("[.,]", text)
        return "number", numbers["point"] if is_plain else numbers
    if offset := _OFFSET_AND_ABBREVIATION.search(text):
        text = text[: offset.end(1)]
    if _MONTH_NAME.search(text.lower()):
        short = _MONTH_BETWEEN_SHORT_NUMBERS.search(text)
        return "date", _short_worded_date(short) if short else _worded_date(text)
    if numeric_date := _NUMERIC_DATE.search(text):
        return "date", _numeric_date(numeric_date)
    if ":" in text and (clock := _time_of_day(text)) is not None:
        return "time of day", clock
    return "date", _worded_date(text)


def _numbers(text: str) -> Readings:
    readings: Readings = {}
    if _NUMBER_OF_CONVENTION["point"].fullmatch(text):
        readings["point"] = Decimal(re.sub("[, '’]", "", text))
    if _NUMBER_OF_CONVENTION["comma"].fullmatch(text):
        readings["comma"] = Decimal(re.sub("[. '’]", "", text).replace(",", "."))
    return readings


def _numeric_date(match: re.Match[str]) -> Value | Readings:
    """The readings of a date in digits. dateutil would swap day and month cell by cell."""
    readings = _with_clock(_days(match[1], match[3], match[4]), match)
    return readings["ymd"] if len(match[1]) == 4 else readings


def _short_worded_date(match: re.Match[str]) -> Readings:
    """The readings of a date such as 24-Jan-31, whose year may be at either end."""
    days = _days(match[1], str(MONTHS.index(match[2].lower()) + 1), match[3])
    # With the month spelled out, both conventions that end in the year read it alike.
    same_as = {"dmy": "dmy", "mdy": "dmy", "ymd": "ymd"}
    return _with_clock({name: days[same] for name, same in same_as.items() if same in days}, match)


def _with_clock(days: dict[str, int], match: re.Match[str]) -> Readings:
    """Add the time of day that stands around a matched date."""
    rest = f"{match.string[: match.start()]} {match.string[match.end() :]}".strip(" ,_:-[]")
    if rest[:1] == "T" and rest[1:2].isdecimal():
        rest = rest[1:]
    clock = _clock(rest) if rest else 0
    if clock is None:
        clock = _worded_date(f"1970-01-01 {rest}")
    if not days or not -DAY < clock < 2 * DAY:
        raise ValueError(match.string)
    return {convention: day + clock for convention, day in days.items()}


@lru_cache(maxsize=4096)
def _days(first: str, second: str, third: str) -> dict[str, int]:
    fields = {}
    if len(first) <= 2 and len(third) >= 2:
        fields = {"dmy": (third, second, first), "mdy": (third, first, second)}
    if len(first) >= 2 and len(third) <= 2:
        fields["ymd"] = (first, second, third)
    days = {}
    for convention, (year, month, day) in fields.items():
        century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900  # As POSIX has it.
        with suppress(ValueError):
            days[convention] = nanoseconds(datetime(century + int(year), int(month), int(day)))
    return days


def _time_of_day(text: str) -> Value | Readings | None:
    """A time with no date. 59:30 may count hours and minutes, or minutes and seconds."""
    if match := _TWO_PART_CLOCK.fullmatch(text):
        count = (int(match[1]) * 60 + int(match[2])) * SECOND
        if match[3]:
            return {"minutes": count + int(match[3][:9].ljust(9, "0"))}
        return {"hours": count * 60, "minutes": count}
    clock = _clock(text)
    # Only a time of day has AM, PM or a zone.
    return {"hours": clock} if clock is not None and re.search("[^0-9:.,]", text) else clock


def _clock(text: str) -> int | None:
    """The time since midnight in UTC, or None for a spelling that is left to dateutil."""
    match = _CLOCK.fullmatch(text)
    if not match:
        return None
    hour, minute, second, fraction, half, zone, sign, zone_hour, zone_minute = match.groups("")
    if (half and int(hour) > 12) or (zone and zone.upper() not in HOURS_OF_ZONE):
        return None
    hours = int(hour) % 12 + (12 if half in "Pp" else 0) if half else int(hour)
    if sign:
        offset = int(sign + "1") * (int(zone_hour) * 60 + int(zone_minute or 0))
    else:
        offset = HOURS_OF_ZONE.get(zone.upper(), 0) * 60
    seconds = (hours * 60 + int(minute) - offset) * 60 + int(second or 0)
    return seconds * SECOND + int(fraction[:9].ljust(9, "0"))


@lru_cache(maxsize=4096)
def _worded_date(text: str) -> int:
    from dateutil import parser

    text = re.sub(r"(?<=/\d{4}):", " ", text.strip("[]"))  # Web servers: 10/Oct/2024:13:55:36
    text = re.sub(r"(?<= \d\d)\.(\d\d)\.(?=\d\d)", r":\1:", text)  # Oracle: 15-JAN-24 10.30.00
    # dateutil takes GMT+2 as POSIX does, for two hours behind. Nothing that exports data does.
    text = re.sub(r"(?:GMT|UTC)(?=[+-]\d)| \(.*\)$", "", text)
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)(?=\D)", r"\1-\2-\3", text)
    # Without a year or a month's name, dateutil would make a date out of almost any digits.
    if not (re.match(r"\d{4}[-/]\d|\d\d?/\d{4}$", text) or _MONTH_NAME.search(text.lower())):
        raise ValueError(text)
    unsaid = datetime(4, 1, 1)
    try:
        moment = parser.parse(text, default=unsaid, tzinfos=_zone_offset)
    except (ArithmeticError, LookupError, TypeError):
        raise ValueError(text) from None
    if moment.year < 100:
        raise ValueError(text)
    return nanoseconds(moment)


def _zone_offset(name: str | None, offset: int | None) -> int:
    """An unknown zone is an error, where dateutil would drop it or use this machine's."""
    if offset is not None:
        return offset
    return HOURS_OF_ZONE[name.upper()] * 3600 if name else 0
