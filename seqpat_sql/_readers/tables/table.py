"""Turn rows, one an event and in any order, into ordered sequences.

The first pass gathers the rows by key while the order and time columns learn their spelling.
The second sorts each sequence, so every fault in the rows is found before a sequence is yielded.
"""

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from datetime import datetime, timedelta
from itertools import repeat
from operator import add, itemgetter

from seqpat_sql._errors import LimitExceededError, SeqpatError
from seqpat_sql._readers.columns.roles import Columns
from seqpat_sql._readers.items import SharedItems
from seqpat_sql._readers.notes import Notes, listed
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.tables.cells import Rows, Unnamed, cell_text, event_data
from seqpat_sql._readers.tables.grouping import Entry, Groups, Key
from seqpat_sql._readers.tables.selection import chosen_rows
from seqpat_sql._readers.times.ordering import OrderedColumn
from seqpat_sql._readers.times.spellings import Value
from seqpat_sql._records import Event, SegmentedEvents, record_item

# An entry is a plain tuple, for speed: these four, then a value for each ordered column.
_LINE, _ITEM, _DATA, _SEGMENT, _FIRST_VALUE = range(5)


def read_table(
    rows: Rows,
    columns: Columns,
    options: Options,
    notes: Notes,
    *,
    decimal_commas: bool = False,
    in_order: bool = False,
) -> Iterator[KeyedSequence]:
    """The rows' sequences. `in_order` lets the file's order stand where a time is missing."""
    notes.tell(columns.describe())
    if options.date_order and columns.time is None and not columns.order:
        raise notes.error("--date-order needs a column of dates; name it with --time or --order")
    try:
        with closing(Groups()) as groups:
            table = _Table(columns, options, notes, groups, decimal_commas)
            table.gather(chosen_rows(rows, columns, options, notes))
            notes.report_tallies()
            if groups.is_empty():
                needed = [p for p in (columns.sequence, *columns.item) if p is not None]
                raise notes.error(
                    "holds no events, since no row fills in "
                    + listed(columns.names[place] for place in needed)
                )
            table.settle(in_order)
            yield from table.sequences()
    except sqlite3.Error as error:
        raise notes.error(
            f"cannot sort the rows in a temporary file ({error}); set TMPDIR to a roomier folder",
            kind=LimitExceededError,
        ) from None


class _Table:
    def __init__(
        self, columns: Columns, options: Options, notes: Notes, groups: Groups, decimal_commas: bool
    ) -> None:
        self._columns = columns
        self._options = options
        self._notes = notes
        self._groups = groups
        self._shared = SharedItems(notes)
        times = [place for place in (columns.time, columns.time_of_day) if place is not None]
        self._places = list(dict.fromkeys([*columns.order, *times]))
        self._ordered = [
            OrderedColumn(
                columns.names[place], notes, options.date_order, decimal_commas, self._remedy(place)
            )
            for place in self._places
        ]
        # These hold places in `_ordered`.
        self._sorted_by = [self._places.index(place) for place in columns.order]
        self._time = self._places.index(times[0]) if times else None
        self._time_of_day = self._places.index(times[1]) if times[1:] else None

    def gather(self, rows: Rows) -> None:
        columns, notes = self._columns, self._notes
        readers = [(c.read, place) for c, place in zip(self._ordered, self._places, strict=True)]
        data_names = [columns.names[place] for place in columns.data]
        for line, cells in rows:
            key = self._key(cells)
            texts = self._item_texts(cells, line)
            if key == "" or not texts:
                if any(map(cell_text, cells)):
                    missing = "key" if key == "" else "item"
                    notes.tally(f"skipped {{count}} row{{s}} with an empty {missing}", line)
                continue
            if isinstance(key, str) and key not in self._groups.in_memory:
                notes.check_key(key, line)
            values = [read(cells[place], line) for read, place in readers]
            data, size = None, 120 + 80 * len(values)
            if data_names:
                try:
                    data, data_size = event_data(data_names, [cells[p] for p in columns.data])
                except SeqpatError as error:
                    raise notes.error(error, line, type(error)) from None
                size += 200 + 60 * len(data) + data_size
            segment = "" if columns.segment is None else cell_text(cells[columns.segment])
            for text in texts:
                item = self._shared.get(text) or self._shared.of([text], line)[0]
                self._groups.add(key, (line, item, data, segment, *values), size + len(item))

    def settle(self, in_order: bool) -> None:
        """Decide each column's spelling, and refuse a table whose order is in doubt."""
        for index, column in enumerate(self._ordered):
            column.settle(beside_date=index == self._time_of_day)
            if index not in self._sorted_by or column.first_empty_line is None:
                continue
            if column.kind is None and not (self._options.order or self._options.time):
                self._notes.warn(f"{column.name} is empty, so events keep the file's order")
                self._sorted_by = []
            elif self._options.order or not in_order:
                raise column.error(
                    "the cell is empty, so the event has no place in the order",
                    column.first_empty_line,
                )
        for index in self._sorted_by:
            for convention in self._ordered[index].conventions[1:]:
                for _, entries in self._groups:
                    if self._sorted(entries) != self._sorted(entries, {index: convention}):
                        raise self._ordered[index].ambiguity_error()
        for column in self._ordered:
            column.warn_of_guess()

    def sequences(self) -> Iterator[KeyedSequence]:
        clock = self._clock()
        for key, unsorted in self._groups:
            name = key if isinstance(key, str) else None
            entries = self._sorted(unsorted)
            if entries is None:
                entries = unsorted
                self._notes.tally(
                    "kept the file's order in {count} sequence{s} where a time is missing",
                    entries[0][_LINE],
                )
            # Items that come back from disk are copies, so they are shared again.
            items = self._shared.of(map(itemgetter(_ITEM), entries), entries[0][_LINE])
            events: list[str] | list[Event] = items
            if clock is not None or self._columns.data:
                data = map(itemgetter(_DATA), entries)
                events = list(map(Event, items, self._times(entries, clock), data))
            if self._columns.segment is not None:
                events = SegmentedEvents(events, map(itemgetter(_SEGMENT), entries))
            yield name, events

    def _key(self, cells: Sequence[object]) -> Key:
        if self._columns.sequence is None:
            return 0
        cell = cells[self._columns.sequence]
        return cell.number if isinstance(cell, Unnamed) else cell_text(cell)

    def _item_texts(self, cells: Sequence[object], line: int) -> list[str]:
        """A row's item, or its items if the cell is a list."""
        if len(self._columns.item) > 1:
            parts = [cell_text(cells[place]) for place in self._columns.item]
            return [record_item(parts)] if any(parts) else []
        cell = cells[self._columns.item[0]]
        if not isinstance(cell, list):
            text = cell_text(cell)
            return [text] if text else []
        if any(isinstance(element, dict) for element in cell):
            raise self._notes.error("the item is a list of objects; give each its own row", line)
        texts = [text for element in cell if (text := cell_text(element))]
        for _ in range(len(cell) - len(texts) if texts else 0):
            self._notes.tally("skipped {count} empty item{s}", line)
        return texts

    def _sorted(
        self, entries: list[Entry], conventions: dict[int, str] | None = None
    ) -> list[Entry] | None:
        """The entries in order, ties as in the file, or None if one has no value to sort by."""
        for index in reversed(self._sorted_by):
            column, slot = self._ordered[index], _FIRST_VALUE + index
            values = list(map(itemgetter(slot), entries))
            if None in values:
                return None
            if column.conventions:
                convention = (conventions or {}).get(index)
                values = [column.value(value, convention) for value in values]
            if index == self._time and column.kind == "date" and not self._options.order:
                # With offsets, a late hour of one day can follow an early hour of the next.
                values = list(map(add, values, self._times_of_day(entries)))
            entries = [entries[i] for i in sorted(range(len(values)), key=values.__getitem__)]
        return entries

    def _clock(self) -> Callable[[Value], datetime] | None:
        if self._time is None:
            return None
        column = self._ordered[self._time]
        clock = column.clock(asked_for=bool(self._options.time))
        if clock is None and column.kind:
            self._notes.warn(f"{column.name} holds no dates, so the events get no time")
        return clock

    def _times(
        self, entries: list[Entry], clock: Callable[[Value], datetime] | None
    ) -> list[datetime | None]:
        if clock is None or self._time is None:
            return [None] * len(entries)
        column, slot = self._ordered[self._time], _FIRST_VALUE + self._time
        times: list[datetime | None] = []
        for entry, time_of_day in zip(entries, self._times_of_day(entries), strict=False):
            try:
                time = None if entry[slot] is None else clock(column.value(entry[slot]))
                if time_of_day and time:
                    time += timedelta(microseconds=int(time_of_day) // 1000)
                times.append(time)
            except ArithmeticError:
                raise column.error("the time is outside years 1 to 9999", entry[_LINE]) from None
        return times

    def _times_of_day(self, entries: list[Entry]) -> Iterable[Value]:
        if self._time_of_day is None:
            return repeat(0)
        column, slot = self._ordered[self._time_of_day], _FIRST_VALUE + self._time_of_day
        return [column.value(entry[slot] or 0) for entry in entries]

    def _remedy(self, place: int) -> str:
        ordered_by_name = place in self._columns.order and self._options.order
        option = "--order" if ordered_by_name or place != self._columns.time else "--time"
        return f"correct it, name another column with {option}, or give {option} '' for none"
