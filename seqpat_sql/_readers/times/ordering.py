"""A column of times or numbers, whose spelling is decided once for all of its cells."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial
from itertools import repeat
from operator import add, mul
from typing import Any

from seqpat_sql._errors import SeqpatError
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.times import bulk
from seqpat_sql._readers.times.spellings import (
    DAY,
    HOUR,
    SECOND,
    Kind,
    Readings,
    Value,
    nanoseconds,
    read_cell,
)
from seqpat_sql._readers.times.zones import Zone, has_offset, without_zone_name
from seqpat_sql._shaping.times import Times

_WORDS_OF_CONVENTION = {
    "mdy": "month first",
    "dmy": "day first",
    "ymd": "year first",
    "point": "with a decimal point",
    "comma": "with a decimal comma",
    "hours": "as hours and minutes",
    "minutes": "as minutes and seconds",
}
_EPOCH_UNITS = {"seconds": SECOND, "milliseconds": 10**6, "microseconds": 1000, "nanoseconds": 1}
_SPREADSHEET_DAYS = (32_874, 58_441)  # 1990 to 2060.
_SPREADSHEET_DAY_OF_1970 = 25_569
_LEAST_EPOCH_TIME = 10**8  # 1973. Smaller numbers are more likely counters or durations.
_DECADE = 3652 * DAY
_FIRST_INSTANT, _END_OF_TIME = nanoseconds(datetime.min), nanoseconds(datetime.max) + 1000

Reading = Value | Readings | None
Clock = Callable[[Value], Value]


class OrderedColumn:
    """Call `read_all` on all the cells, then `settle`, and then `values` on what was read."""

    def __init__(
        self,
        name: str,
        notes: Notes,
        date_order: str | None,
        decimal_commas: bool,
        remedy: str,
        respell: Callable[[object], object] | None = None,
        zone: Zone | None = None,
    ) -> None:
        self.name = quoted(name)
        self.kind: Kind | None = None
        self.first_empty_line: int | None = None
        self.conventions: list[str] = []  # Those that fit every cell so far, the likeliest first.
        self.first_local: tuple[str, int] | None = None  # A time with no offset, and its line.
        self.has_offsets = False
        self._zone = zone  # Of such times, if they are dates.
        self._odd_hours: dict[tuple[str, str], str] = {}  # By convention and fault, a warning.
        self._notes = notes
        self._date_order = date_order
        self._decimal_commas = decimal_commas
        self._remedy = remedy
        self._first = self._narrowed_by = self._doubtful = ("", 0)  # Cells, with their lines.
        self._ranges: dict[str, tuple[Value, Value]] = {}  # "" holds the cells with one reading.
        self._all_compact_dates = True
        self._day_and_month_differ = False
        self._respell = respell
        self._numeric_dates = bulk.NumericDates(None)
        self._known: dict[str, Reading] = {}

    def read_all(self, cells: Sequence[Any], lines: Sequence[int]) -> Sequence[Reading]:
        """Each cell's value, its readings while several are possible, or None if it is empty."""
        if not cells:
            return []
        self._read(cells[0], lines[0])  # It tells which short cut may apply.
        if not self._respell and (values := self._read_quickly(cells)) is not None:
            return values
        if set(map(type, cells)) != {str}:
            return list(map(self._read, cells, lines))
        known = self._known
        if len(known) > bulk.MAX_KNOWN_CELLS:
            known.clear()
        return [
            known[cell] if cell in known else known.setdefault(cell, self._read(cell, line))
            for cell, line in zip(cells, lines, strict=True)
        ]

    def _read_quickly(self, cells: Sequence[Any]) -> Sequence[Value] | None:
        """The values, if all cells have one of the commonest spellings and none is in doubt."""
        settled = self.conventions[0] if len(self.conventions) == 1 else None
        if self.kind == "date":
            convention = self._date_order or settled
            if self._numeric_dates.convention != convention:
                self._numeric_dates = bulk.NumericDates(convention)
            return self._read_dates(cells)
        if self.kind != "number":
            return None
        numbers: Sequence[Value] | None = bulk.whole_numbers(cells)
        if numbers:
            if self._all_compact_dates:
                self._all_compact_dates = None not in map(_compact_date, set(numbers))
            convention = ""
        elif settled == "point" and (numbers := bulk.decimals(cells)):
            convention = settled
        else:
            return None
        self._widen_range(convention, min(numbers))
        self._widen_range(convention, max(numbers))
        return numbers

    def _read_dates(self, cells: Sequence[Any]) -> Sequence[Value] | None:
        """Each short cut takes only cells that all have an offset, or all have none."""
        values = bulk.iso_instants(cells) or self._numeric_dates.instants(cells)
        if values and self._zone and not has_offset(cells[0]):
            return self._zone.instants(values)
        return values

    def _read(self, cell: object, line: int) -> Reading:
        try:
            bare, zone = without_zone_name(self._respell(cell) if self._respell else cell)
            meaning = read_cell(bare)
            if zone and (meaning is None or meaning[0] != "date"):
                raise ValueError(cell)
        except ValueError:
            raise self.error(f"{quoted(cell)} is not a time or a number", line) from None
        if meaning is None:
            self.first_empty_line = self.first_empty_line or line
            return None
        kind, value = meaning
        if kind != self.kind:
            if self.kind:
                raise self.error(
                    f"{quoted(cell)} is a {kind}, but {self._cite(self._first)} is a {self.kind}",
                    line,
                )
            self.kind, self._first = kind, (str(cell), line)
        if kind != "number":
            if zone or has_offset(bare):
                self.has_offsets = True
            else:
                self.first_local = self.first_local or (str(cell), line)
                zone = self._zone if kind == "date" else None
        if zone and isinstance(value, dict):
            value = {way: self.in_utc(each, zone, line, way) for way, each in value.items()}
        elif zone and not isinstance(value, dict):
            value = self.in_utc(value, zone, line)
        if isinstance(value, dict):
            return self._narrow(value, (str(cell), line))
        if kind != "date":
            self._widen_range("", value)
            if self._all_compact_dates:
                self._all_compact_dates = _compact_date(value) is not None
        return value

    def in_utc(self, local: Value, zone: Zone, line: int, convention: str = "") -> Value:
        """A local time as an instant. `warn_of_odd_hours` tells if the clocks changed then."""
        instant, fault = zone.instant(local)
        if fault and (convention, fault) not in self._odd_hours:
            remedy = (
                "Such times were read as the first of the two, so some events may be an hour "
                "early, and out of order. Only times with offsets can settle that"
                if "twice" in fault
                else "Check that this is the file's zone"
            )
            self._odd_hours[convention, fault] = (
                f"in {self.name}, {Times([int(local) // 1000])[0]:%Y-%m-%d %H:%M} on "
                f"{self._notes.unit} {line} is in an hour that {fault} in {zone.name}. {remedy}"
            )
        return instant

    def warn_of_odd_hours(self) -> None:
        taken = ("", self._date_order, *self.conventions[:1])
        for (convention, _), warning in self._odd_hours.items():
            if convention in taken:
                self._notes.warn(warning)

    def settle(self, *, beside_date: bool = False) -> None:
        """Put the likeliest convention first, and drop the others where custom decides."""
        if not self._doubtful[1]:  # Every cell means the same under those that are left.
            del self.conventions[1:]
        if len(self.conventions) < 2:
            return
        if self.kind == "date":
            self._settle_dates()
        elif self.kind == "number":
            self.conventions.sort(key=lambda name: (name == "comma") != self._decimal_commas)
            if "." in self._doubtful[0] and not self._decimal_commas:
                self.conventions = ["point"]
        elif beside_date or "" not in self._ranges:
            self.conventions = ["hours"]
        else:
            self._settle_mixed_clocks()

    def values(self, readings: Sequence[Any], convention: str | None = None) -> list[Any]:
        """What `read_all` returned, under a convention or else the likeliest."""
        if not self._doubtful[1] or dict not in set(map(type, readings)):
            return list(readings)
        name = convention or self.conventions[0]
        return [each[name] if isinstance(each, dict) else each for each in readings]

    def ambiguity_error(self) -> SeqpatError:
        """The error for conventions that give different orders."""
        text, line = self._doubtful
        ways = " or ".join(_WORDS_OF_CONVENTION[name] for name in sorted(self.conventions))
        if self.kind == "number":
            remedy = "write the numbers with no thousands separator, and not three decimals"
        elif self.kind == "time of day":
            remedy = "write them all with hours, minutes and seconds"
        else:
            remedy = "give " + " or ".join(f"--date-order {c}" for c in sorted(self.conventions))
        return self._notes.error(
            f"{quoted(text)} and the rest of {self.name} can be read {ways}, "
            f"and the order of events depends on it; {remedy}",
            line,
        )

    def warn_of_guess(self) -> None:
        """Say which convention was taken for dates whose order is the same under all of them."""
        if self.conventions == ["ymd"]:  # One impossible date can leave only this reading.
            self._notes.warn(
                f"read {self.name} year first, because of {self._cite(self._narrowed_by)}"
            )
        elif len(self.conventions) > 1 and self.kind == "date":
            self._notes.warn(
                f"read dates such as {self._cite(self._doubtful)} "
                f"{_WORDS_OF_CONVENTION[self.conventions[0]]}; the order of events is the same "
                "either way, but if the times are wrong, give --date-order"
            )

    def clock(self, *, asked_for: bool) -> Clock | None:
        """What turns values into nanoseconds since 1970, or None if they are no points in time."""
        if self.kind == "date":
            return int
        if self.kind != "number":
            return None
        ranges = [
            self._ranges[name] for name in ("", *self.conventions[:1]) if name in self._ranges
        ]
        least, greatest = min(low for low, _ in ranges), max(high for _, high in ranges)
        if self._all_compact_dates and not self.conventions:
            self.first_local = self._first
            return lambda value: _compact_date(value) or 0
        if _SPREADSHEET_DAYS[0] <= least and greatest < _SPREADSHEET_DAYS[1]:
            self._notes.warn(f"read the numbers of {self.name} as a spreadsheet's days since 1900")
            self.first_local = self._first
            return _spreadsheet_instant
        size = max(-least, greatest)
        if size < _LEAST_EPOCH_TIME and not asked_for:
            return None
        for unit, scale in _EPOCH_UNITS.items():
            if size * scale < 1000 * _LEAST_EPOCH_TIME * SECOND:
                if least * 500 < greatest and least >= _LEAST_EPOCH_TIME:
                    raise self.error(f"{least} and {greatest} are in different units", None)
                self._notes.tell(f"read the numbers of {self.name} as {unit} since 1970")
                return partial(mul, scale)
        raise self.error(f"{quoted(size)} is too large for a time", None)

    def error(self, cause: str, line: int | None) -> SeqpatError:
        """An error about this column, with the options that avoid it."""
        return self._notes.error(f"in the column {self.name}, {cause}; {self._remedy}", line)

    def _settle_dates(self) -> None:
        if {"dmy", "mdy"} <= set(self.conventions):
            if not self._day_and_month_differ:
                self.conventions.remove("mdy")
            elif "." in self._doubtful[0][:3]:
                self.conventions.remove("mdy")
                self._notes.tell(f"in the dotted dates of {self.name}, the month is in the middle")
        spans = {name: self._ranges[name][1] - self._ranges[name][0] for name in self.conventions}
        # Events a few days apart are likelier than events on the same day of several months.
        self.conventions.sort(key=spans.__getitem__)
        # Nearly every 31/01/24 can be read year first, but then a month's days become decades.
        if spans.get("ymd", 0) > max(_DECADE, 4 * spans[self.conventions[0]]):
            self.conventions.remove("ymd")
            self._notes.warn(
                f"read dates such as {self._cite(self._doubtful)} with the year last, since they "
                f"would otherwise span {spans['ymd'] * 10 // _DECADE} years; "
                "if the year is first, give --date-order ymd"
            )

    def _settle_mixed_clocks(self) -> None:
        """Decide what 59:30 counts, in a column that also has cells such as 1:00:05."""
        short, full = self._ranges["hours"][1], self._ranges[""][1]
        if full < DAY < short:
            self.conventions = ["minutes"]
        elif short <= DAY and full >= 6 * HOUR:  # A stopwatch would have passed 24:00 long ago.
            self.conventions = ["hours"]
        else:
            return
        self._notes.warn(
            f"read times such as {self._cite(self._doubtful)} "
            f"{_WORDS_OF_CONVENTION[self.conventions[0]]}"
        )

    def _narrow(self, readings: Readings, cell: tuple[str, int]) -> Value | Readings:
        text, line = cell
        if len(self.conventions) == 1 and self.kind == "date" and self.conventions[0] in readings:
            return readings[self.conventions[0]]
        if self._date_order and self.kind == "date":
            if self._date_order not in readings:
                raise self._notes.error(
                    f"{quoted(text)} is not a date under --date-order {self._date_order}", line
                )
            return readings[self._date_order]
        fitting = [name for name in self.conventions or _WORDS_OF_CONVENTION if name in readings]
        if not fitting:
            raise self._notes.error(
                f"in the column {self.name}, {quoted(text)} is written "
                f"{_WORDS_OF_CONVENTION[next(iter(readings))]}, but "
                f"{self._cite(self._narrowed_by)} {_WORDS_OF_CONVENTION[self.conventions[0]]}; "
                "write them all one way",
                line,
            )
        if fitting != self.conventions:
            self.conventions, self._narrowed_by = fitting, cell
        for name in fitting:
            self._widen_range(name, readings[name])
        self._day_and_month_differ |= readings.get("dmy") != readings.get("mdy")
        if all(readings[name] == readings[fitting[0]] for name in fitting):
            return readings[fitting[0]]
        if not self._doubtful[1]:
            self._doubtful = cell
        return readings

    def _widen_range(self, convention: str, value: Value) -> None:
        least, greatest = self._ranges.setdefault(convention, (value, value))
        if not least <= value <= greatest:
            self._ranges[convention] = (min(least, value), max(greatest, value))

    def _cite(self, cell: tuple[str, int]) -> str:
        return f"{quoted(cell[0])} on {self._notes.unit} {cell[1]}"


def instants(
    values: Sequence[Any], clock: Clock, times_of_day: Sequence[Any] | None = None
) -> Sequence[Any]:
    """A column's values as nanoseconds since 1970, or None where one is missing."""
    if None in values:
        rows = zip(values, times_of_day or repeat(0), strict=False)
        return [None if day is None else instants([day], clock, [time])[0] for day, time in rows]
    found = values if clock is int else list(map(int, map(clock, values)))
    if times_of_day:
        return list(map(add, found, (int(time or 0) for time in times_of_day)))
    return found


def moments(instants: Sequence[Any]) -> Sequence[datetime | None]:
    """Nanoseconds since 1970 as times. Raises ArithmeticError past years 1 to 9999."""
    try:
        times = Times([instant // 1000 for instant in instants])
    except TypeError:
        return [None if instant is None else moments([instant])[0] for instant in instants]
    if times and not _FIRST_INSTANT <= min(instants) <= max(instants) < _END_OF_TIME:
        raise OverflowError
    return times


def is_spreadsheet_day(text: str) -> bool:
    return len(text) == 5 and text.isdecimal() and int(text) in range(*_SPREADSHEET_DAYS)


def _spreadsheet_instant(days: Value) -> int:
    # A spreadsheet keeps milliseconds; the digits below them are rounding.
    return round(int((days - _SPREADSHEET_DAY_OF_1970) * DAY), -6)


def _compact_date(number: Value) -> int | None:
    """The instant that a number such as 20240131 or 20240131093000 spells, if it does."""
    if not 19_000_000 < number < 22 * 10**12 or number != int(number):
        return None
    digits = str(int(number))
    if len(digits) not in (8, 12, 14) or not "19" <= digits[:2] <= "21":
        return None
    try:
        return nanoseconds(datetime.fromisoformat(f"{digits[:8]}T{digits[8:] or '00'}"))
    except ValueError:
        return None
