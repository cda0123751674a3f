"""What the first rows of a column hold: dates, times of day, numbers, or none of those."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Literal

from seqpat_sql._errors import SeqpatError
from seqpat_sql._readers.columns.names import plain, role_of
from seqpat_sql._readers.notes import Notes
from seqpat_sql._readers.times.ordering import OrderedColumn, instants, moments
from seqpat_sql._readers.times.spellings import DAY, Value

Grain = Literal["instant", "date", "time of day", "elapsed", "number", "unknown"]

_WIDEST_OFFSET = timedelta(hours=14)


class Profile:
    """A column's sample, read as times or numbers if all of it can be."""

    def __init__(self, place: int, name: str, texts: Sequence[str], date_order: str | None) -> None:
        self.place = place
        self.name = plain(name)
        self.role = role_of(name)
        self.texts = texts
        self.grain: Grain = "unknown"
        self.is_numeric = False
        self.values: list[Value | None] = []  # What it sorts by, under the likeliest convention.
        self.readings: list[list[datetime | None]] = []  # Its times under each convention.
        column = OrderedColumn(name, Notes("", lambda note: None), date_order, False, "")
        try:
            self._read(column)
        except (SeqpatError, ArithmeticError):  # Reported with its line, if the column is used.
            self.grain = "unknown"

    def _read(self, column: OrderedColumn) -> None:
        cells = column.read_all(self.texts, [1] * len(self.texts))
        column.settle()
        self.values = column.values(cells)
        self.is_numeric = column.kind == "number"
        if clock := column.clock(asked_for=False):
            self.readings = [
                list(moments(instants(column.values(cells, name), clock)))
                for name in column.conventions or [""]
            ]
            has_hours = any(
                moment and moment.time() != datetime.min.time() for moment in self.readings[0]
            )
            self.grain = "instant" if has_hours else "date"
        elif column.kind == "time of day":
            # An offset can carry a time of day past midnight.
            is_long = any(
                value is not None and value > DAY and not re.search("[-A-Z]", text)
                for value, text in zip(self.values, self.texts, strict=True)
            )
            self.grain = "elapsed" if is_long or column.conventions == ["minutes"] else column.kind
        elif self.is_numeric:
            self.grain = "number"

    def counts_days(self) -> bool:
        return self.grain == "date" or (self.name, self.grain) == ("day", "number")

    def refines(self, coarse: "Profile") -> bool:
        """Whether this column's times fall on the other's days, or at its times of day."""
        return any(coarse._agrees_with(times) for times in self.readings)

    def _agrees_with(self, times: list[datetime | None]) -> bool:
        if self.readings:
            return self.grain == "date" and any(
                all(
                    moment and -_WIDEST_OFFSET <= moment - day < timedelta(1) + _WIDEST_OFFSET
                    for day, moment in zip(days, times, strict=True)
                    if day
                )
                for days in self.readings
            )
        spelling = "{0.day}$" if self.name == "day" else "{0.hour}:{0.minute:02}"
        return all(
            moment and re.match("0?" + spelling.format(moment), text)
            for text, moment in zip(self.texts, times, strict=True)
            if text
        )
