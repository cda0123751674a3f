"""Choose the columns that say when an event happened.

A name is not enough: "date" may hold whole days beside a finer "created_at", and "time" may hold
only the time of day. The first rows show which.
"""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from seqpat_sql._errors import SeqpatError
from seqpat_sql._readers.columns.names import best_candidates, plain, role_of
from seqpat_sql._readers.notes import Notes
from seqpat_sql._readers.times.ordering import OrderedColumn
from seqpat_sql._readers.times.spellings import DAY

Sample = Sequence[Sequence[str]]
Grain = Literal["instant", "date", "time of day", "elapsed", "number", "unknown"]

_TIMELY_NAME = re.compile("time|date|datum|zeit|stamp|day|when|edat$")
_DATE_PARTS = ("year", "month", "week", "weekday", "day")
_CLOCK_PARTS = ("hour", "minute", "second")
_XES_TIME = "timetimestamp"
_WIDEST_OFFSET = timedelta(hours=14)


class Chronology(NamedTuple):
    """Places of columns. With `rivals`, the order is a question for the user."""

    time: int | None = None
    time_of_day: int | None = None
    order: tuple[int, ...] = ()
    rivals: tuple[int, ...] = ()


class _Column:
    """What the first rows of a column hold."""

    def __init__(self, place: int, name: str, sample: Sample, date_order: str | None) -> None:
        self.place = place
        self.name = plain(name)
        self.role = role_of(name)
        self.grain: Grain = "unknown"
        self.readings: list[list[datetime | None]] = []  # Its times under each convention.
        self.texts = [row[place] if place < len(row) else "" for row in sample]
        column = OrderedColumn(name, Notes("", lambda note: None), date_order, False, "")
        try:
            self._read(column)
        except (SeqpatError, ArithmeticError):  # Reported with its line, if the column is used.
            self.grain = "unknown"

    def _read(self, column: OrderedColumn) -> None:
        # A repeat of the header is no value.
        cells = [None if plain(text) == self.name else column.read(text, 1) for text in self.texts]
        column.settle()
        if clock := column.clock(asked_for=False):
            self.readings = [
                [None if cell is None else clock(column.value(cell, name)) for cell in cells]
                for name in column.conventions or [""]
            ]
            has_hours = any(
                moment and moment.time() != datetime.min.time() for moment in self.readings[0]
            )
            self.grain = "instant" if has_hours else "date"
        elif column.kind == "time of day":
            # An offset can carry a time of day past midnight.
            is_long = any(
                cell is not None and column.value(cell) > DAY and not re.search("[-A-Z]", text)
                for cell, text in zip(cells, self.texts, strict=True)
            )
            self.grain = "elapsed" if is_long or column.conventions == ["minutes"] else column.kind
        elif column.kind == "number":
            self.grain = "number"

    def counts_days(self) -> bool:
        return self.grain == "date" or (self.name, self.grain) == ("day", "number")

    def refines(self, coarse: "_Column") -> bool:
        """Whether this column's times fall on the other's days, or at its times of day."""
        return any(coarse._agrees_with(moments) for moments in self.readings)

    def _agrees_with(self, moments: list[datetime | None]) -> bool:
        if self.readings:
            return self.grain == "date" and any(
                all(
                    moment and -_WIDEST_OFFSET <= moment - day < timedelta(1) + _WIDEST_OFFSET
                    for day, moment in zip(days, moments, strict=True)
                    if day
                )
                for days in self.readings
            )
        spelling = "{0.day}$" if self.name == "day" else "{0.hour}:{0.minute:02}"
        return all(
            moment and re.match("0?" + spelling.format(moment), text)
            for text, moment in zip(self.texts, moments, strict=True)
            if text and plain(text) != self.name
        )


def may_tell_order(name: str) -> bool:
    """Whether `choose_chronology` looks at the cells of a column with this name."""
    return (
        role_of(name) in ("time", "order")
        or plain(name) in _DATE_PARTS + _CLOCK_PARTS
        or bool(_TIMELY_NAME.search(plain(name)))
    )


def may_serve(names: Sequence[str], place: int, sample: Sample) -> bool:
    """Names such as "step", "position" and "day" head words as often as numbers."""
    if plain(names[place]) != "day" and role_of(names[place]) != "order":
        return True
    return any(place < len(row) and re.match(r"[+-]?\d", row[place]) for row in sample)


def choose_chronology(
    names: Sequence[str], sample: Sample, places: Sequence[int], date_order: str | None
) -> Chronology:
    """The time and the order, among the columns at `places`."""
    serving = [place for place in places if may_serve(names, place, sample)]
    best = best_candidates("time", names, serving)
    if not best:
        return Chronology()
    columns = [_Column(p, names[p], sample, date_order) for p in places if may_tell_order(names[p])]
    leaders = [column for column in columns if column.place in best]
    first = leaders[0]
    if len(leaders) == 1 and (first.grain in ("instant", "unknown") or first.name == _XES_TIME):
        return Chronology(first.place, order=(first.place,))
    if finer := _finer_than(leaders, columns):
        if finer.grain == "instant":
            return Chronology(finer.place, order=(finer.place,))
        first, leaders = finer, [finer]
        columns = [column for column in columns if column.name not in _DATE_PARTS]

    rivals = [column for column in columns if column in leaders or _adds_to(first, column)]
    if len(rivals) == 1:
        steps = [column for column in columns if column.role == "order" and column.place in serving]
        return _with_steps(first, steps)
    days = [column for column in rivals if column.counts_days() and column.role == "time"]
    clocks = [c for c in rivals if c.grain == "time of day" and c.role == "time"]
    if len(rivals) == 2 and len(days) == len(clocks) == 1:
        return Chronology(days[0].place, clocks[0].place, (days[0].place, clocks[0].place))
    time = first.place if len(leaders) == 1 else None
    return Chronology(time, rivals=tuple(column.place for column in rivals))


def _finer_than(leaders: list[_Column], columns: list[_Column]) -> _Column | None:
    """The one column with a usual name that says all that the leaders do, and more."""
    agreeing = [
        column
        for column in columns
        if column.role == "time"
        and column.readings
        and all(column is leader or column.refines(leader) for leader in leaders)
    ]
    finest = [column for column in agreeing if column.grain == "instant"]
    if not finest and any(leader.name == "day" and leader.grain == "number" for leader in leaders):
        finest = agreeing
    return finest[0] if len(finest) == 1 else None


def _with_steps(time: _Column, steps: list[_Column]) -> Chronology:
    """Whole days tie too often to leave it to the file, if a column numbers the events."""
    if not steps or not (time.counts_days() or time.grain == "time of day"):
        return Chronology(time.place, order=(time.place,))
    places = (time.place, *(step.place for step in steps))
    if time.counts_days() and len(steps) == 1 and steps[0].grain == "number":
        return Chronology(time.place, order=places)
    return Chronology(time.place, rivals=places)


def _adds_to(chosen: _Column, other: _Column) -> bool:
    """Whether another column may know something of the order that the chosen one does not."""
    if other is chosen or other.role == "order" or not any(other.texts):
        return False
    if chosen.grain == "date":
        if other.grain == "instant":
            return other.role == "time" or other.refines(chosen)
        return other.grain == "time of day" or other.name in _CLOCK_PARTS
    if chosen.name == "day":
        return other.grain not in ("number", "unknown") or other.name in _DATE_PARTS + _CLOCK_PARTS
    if chosen.grain == "time of day":
        return bool(other.readings) or other.name in _DATE_PARTS
    # Small numbers and elapsed times may be durations.
    return chosen.grain != "instant" and bool(other.readings) and other.role == "time"
