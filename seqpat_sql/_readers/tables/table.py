"""Turn rows, in any order, into ordered sequences.

The first pass gathers the rows by key while the order and time columns learn their spelling.
The second sorts the sequences, so a fault in a row is found before any sequence is yielded.
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from itertools import accumulate, repeat
from operator import add, and_, eq, ge, gt, lt, ne, neg
from typing import Any

from seqpat_sql._collector import collector_paused
from seqpat_sql._readers.batches import Table
from seqpat_sql._readers.columns.doubts import Census, Doubts
from seqpat_sql._readers.columns.evidence import Evidence
from seqpat_sql._readers.columns.roles import Columns, choose_columns
from seqpat_sql._readers.notes import Notes, quoted
from seqpat_sql._readers.options import KeyedSequence, Options
from seqpat_sql._readers.tables.gathering import DATA, ITEM, LINE, SEGMENT, STEP, Gatherer
from seqpat_sql._readers.tables.grouping import Groups, Lot, grouped, picked
from seqpat_sql._readers.tables.nesting import unnested
from seqpat_sql._readers.tables.selection import chosen_rows
from seqpat_sql._readers.tables.time_parts import with_joined_time
from seqpat_sql._readers.times.ordering import (
    Clock,
    OrderedColumn,
    instants,
    is_spreadsheet_day,
    moments,
)
from seqpat_sql._readers.times.spellings import respelled_clock, respelled_date
from seqpat_sql._readers.times.zones import zone_called
from seqpat_sql._records import Event, SegmentedEvents
from seqpat_sql._shaping.event_list import EventList

_FEWEST_NEIGHBOURS = 3  # Fewer fall by chance too often to show that a file runs newest first.


def read_table(table: Table, options: Options, notes: Notes) -> Iterator[KeyedSequence]:
    """The table's sequences."""
    table = chosen_rows(unnested(table, options, notes), options, notes)
    table, options = with_joined_time(table, options, notes)
    evidence = Evidence(table, options.date_order)
    columns = choose_columns(table, evidence, options, notes)
    notes.tell(columns.describe())
    if table.header_doubt:
        notes.warn(table.header_doubt)
    if options.date_order and columns.time is None and not columns.order:
        raise notes.error("--date-order needs a column of dates; name it with --time or --order")
    if options.input_timezone and columns.time is None:
        raise notes.error("--input-timezone needs a column of times; name it with --time")
    census = Census()
    doubts = Doubts(evidence, columns, census, options, notes)
    with grouped(notes) as groups:
        reader = _Reader(table, columns, options, notes, groups, census)
        reader.gather(doubts)
        reader.settle()
        yield from reader.sequences()
    doubts.report()


class _Reader:
    def __init__(
        self,
        table: Table,
        columns: Columns,
        options: Options,
        notes: Notes,
        groups: Groups,
        census: Census,
    ) -> None:
        self._census = census
        self._zone = zone_called(options.input_timezone) if options.input_timezone else None
        self._table = table
        self._columns = columns
        self._options = options
        self._notes = notes
        self._groups = groups
        self._ordered = {p: self._ordered_column(p) for p in [*columns.order, *columns.times()]}
        self._sorted_by = list(columns.order)
        self._gatherer = Gatherer(columns, self._ordered, groups, options, notes)

    def gather(self, doubts: Doubts) -> None:
        columns = self._columns
        batches = self._table.batches(columns.used())
        while True:
            with collector_paused():
                if (batch := next(batches, None)) is None:
                    break
                self._gatherer.add(batch)
                del batch  # The collector would search its cells.
        self._census.rows, self._census.empty_keys = self._gatherer.rows, self._gatherer.empty_keys
        self._notes.report_tallies()
        if self._groups.is_empty():
            needed = columns.listed([*columns.sequence, *columns.item])
            advice = f"; {doubts.other_keys()}" if self._census.empty_keys else ""
            raise self._notes.error(f"holds no events, since no row fills in {needed}{advice}")

    def settle(self) -> None:
        """Decide each column's spelling, and refuse a table whose order is in doubt."""
        options = self._options
        for place, column in self._ordered.items():
            column.settle(beside_date=place == self._columns.time_of_day)
            if place not in self._sorted_by or column.first_empty_line is None:
                continue
            if column.kind is None and not (options.order or options.time):
                self._notes.warn(f"{column.name} is empty, so events keep the file's order")
                self._sorted_by = []
            elif options.order or not self._table.in_order:
                raise column.error(
                    "the cell is empty, so the event has no place in the order",
                    column.first_empty_line,
                )
        for place in self._sorted_by:
            for convention in self._ordered[place].conventions[1:]:
                for lot in self._groups.lots():
                    ranks, others = self._ranks(lot), self._ranks(lot, {place: convention})
                    if lot.rising_order(ranks) != lot.rising_order(others):
                        raise self._ordered[place].ambiguity_error()
        for column in self._ordered.values():
            column.warn_of_guess()
        if self._sorted_by and "" not in options.order:
            self._census.newest_first = self._runs_newest_first()

    def _runs_newest_first(self) -> bool:
        """Whether no sequence rises, and some fall, or else each is older than the one before."""
        falls, neighbours = False, 0
        firsts: list[Any] = []
        for lot in self._groups.lots():
            ranks = self._ranks(lot)
            if any(_between_neighbours(lot, lt, ranks)):
                return False
            neighbours += sum(lot.lengths) - len(lot.keys)
            if not (falls := falls or any(_between_neighbours(lot, gt, ranks))):
                firsts += (ranks[start] for start, _ in lot.spans())
        if neighbours < _FEWEST_NEIGHBOURS:
            return False
        return falls or (firsts[0] > firsts[-1] and all(map(ge, firsts, firsts[1:])))

    def sequences(self) -> Iterator[KeyedSequence]:
        clock = self._clock()
        for lot in self._groups.lots():
            with collector_paused():
                sequences = self._sequences_of(lot, clock)
            yield from sequences
        for column in self._ordered.values():
            column.warn_of_odd_hours()
        zone = self._options.dataset_timezone
        if (
            clock
            and zone not in (None, "UTC")
            and not self._zone
            and (local := self._first_local())
        ):
            self._notes.warn(
                f"times such as {quoted(local[0])} have no offset, so they were read as UTC, "
                f"though the dataset's periods are in {zone}. If they are local times, give "
                f"--input-timezone {zone}; if not, give --input-timezone UTC"
            )

    def _first_local(self) -> tuple[str, int] | None:
        return self._ordered[self._columns.times()[-1]].first_local

    def _sequences_of(self, lot: Lot, clock: Clock | None) -> list[KeyedSequence]:
        self._census.count_sequences(lot.keys, lot.lengths)
        if self._sorted_by:
            lot = self._sorted(lot)
        items = list(lot.fields[ITEM])
        if self._groups.is_on_disk():  # Items come back as copies, so they are shared again.
            items = self._gatherer.shared.of_rows(items, lot.fields[LINE])
        times = None if clock is None else self._times(lot, clock)
        data, segments = (list(lot.fields[f]) if f in lot.fields else None for f in (DATA, SEGMENT))
        parts: list[Any]
        if self._options.dataset_timezone:
            every = EventList(items, times, data, segments)
            parts = [every[start:end] for start, end in lot.spans()]
        else:
            if times or data:
                fields = zip(items, times or repeat(None), data or repeat(None), strict=False)
                items = list(map(tuple.__new__, repeat(Event), fields))  # Quicker than Event().
            parts = [items[start:end] for start, end in lot.spans()]
            if segments:
                parts = list(map(SegmentedEvents, parts, (segments[a:b] for a, b in lot.spans())))
        keys = (key if isinstance(key, str) else None for key in lot.keys)
        return list(zip(keys, parts, strict=True))

    def _sorted(self, lot: Lot) -> Lot:
        """The lot with each sequence in order, and ties as in the file, or else reversed."""
        ranks = self._ranks(lot, tally=True)
        falls = sum(_between_neighbours(lot, gt, ranks))
        self._census.falls += falls
        if falls or self._census.newest_first:
            order = self._reversed(lot) if self._census.newest_first else lot.rising_order(ranks)
            ranks = picked(ranks, order)
            lot = lot.in_order(order)
        if any(tied := _between_neighbours(lot, eq, ranks)):
            if self._gatherer.has_lists:  # A list gives its own events an order.
                tied = list(map(and_, tied, _between_neighbours(lot, ne, lot.fields[LINE])))
            self._census.ties += sum(tied)
            differ = _between_neighbours(lot, ne, lot.fields[ITEM])
            self._census.telling_ties += sum(map(and_, tied, differ))
        return lot

    def _reversed(self, lot: Lot) -> list[int]:
        """The events of one list keep their order."""
        ranks = self._ranks(lot)
        back = lot.fields[LINE] if self._gatherer.has_lists else range(len(ranks))
        return lot.rising_order(list(zip(ranks, map(neg, back), strict=True)))

    def _ranks(
        self, lot: Lot, conventions: dict[int, str] | None = None, *, tally: bool = False
    ) -> Sequence[Any]:
        """What to sort each event by, within its sequence."""
        fields = [self._values(lot, p, (conventions or {}).get(p)) for p in self._sorted_by]
        if any(self._ordered[place].first_empty_line for place in self._sorted_by):
            for start, end in lot.spans():
                if any(None in field[start:end] for field in fields):
                    for field in fields:
                        field[start:end] = range(start, end)
                    if tally:
                        self._notes.tally(
                            "kept the file's order in {count} sequence{s} where a time is missing",
                            lot.fields[LINE][start],
                        )
        is_in_two = len(fields) == 2 and self._sorted_by == self._columns.times()
        if is_in_two and self._ordered[self._sorted_by[0]].kind == "date":
            # With offsets, a late hour of one day can follow an early hour of the next.
            fields = [list(map(add, *fields))]
        if STEP in lot.fields:
            fields.append(self._steps(lot, fields[0], tally=tally))
        return fields[0] if len(fields) == 1 else list(zip(*fields, strict=True))

    def _steps(self, lot: Lot, times: list[Any], *, tally: bool) -> list[Any]:
        """What breaks ties. A sequence in which a step is missing keeps its ties as in the file."""
        steps = list(lot.fields[STEP])
        for start, end in lot.spans() if None in steps else ():
            if None in steps[start:end]:
                if tally and len(set(times[start:end])) < end - start:
                    self._notes.tally(
                        "kept the file's order of ties in {count} sequence{s} where a step is "
                        "missing or is no number",
                        lot.fields[LINE][steps.index(None, start)],
                    )
                steps[start:end] = repeat(0, end - start)
        return steps

    def _values(self, lot: Lot, place: int, convention: str | None = None) -> list[Any]:
        return self._ordered[place].values(lot.fields[place], convention)

    def _clock(self) -> Clock | None:
        if self._columns.time is None:
            return None
        column = self._ordered[self._columns.time]
        # Numbered days beside a time of day are not seconds since 1970.
        clock = column.clock(asked_for=len(self._options.time) == 1)
        if clock is None and column.kind:
            self._notes.tell(f"{column.name} holds no dates, so the events get no time")
        return clock

    def _times(self, lot: Lot, clock: Clock) -> Sequence[datetime | None]:
        days, *rest = (self._values(lot, place) for place in self._columns.times())
        column = self._ordered[self._columns.times()[0]]
        found = instants(days, clock, *rest)
        # A column of whole dates and times has put itself in the zone.
        if (zone := self._zone) and (rest or column.kind != "date") and self._first_local():
            if rest and (clocks := self._ordered[self._columns.times()[1]]).has_offsets:
                raise self._notes.error(
                    f"only some times of day in {clocks.name} have an offset; write them alike"
                )
            found = (None not in found and zone.instants(found)) or [
                None if local is None else column.in_utc(local, zone, line)
                for local, line in zip(found, lot.fields[LINE], strict=True)
            ]
        try:
            return moments(found)
        except ArithmeticError:
            for instant, line in zip(found, lot.fields[LINE], strict=True):
                try:
                    moments([instant])
                except ArithmeticError:
                    raise column.error("the time is outside years 1 to 9999", line) from None
            raise

    def _ordered_column(self, place: int) -> OrderedColumn:
        columns, options = self._columns, self._options
        ordered_by_name = place in columns.order and options.order
        option = "--order" if ordered_by_name or place not in columns.times() else "--time"
        respell = None
        if columns.time_of_day is not None and place in columns.times():
            texts = self._table.sample.texts(place)
            widths = {len(text) for text in texts if text.isdecimal()}
            if place == columns.time_of_day:
                respell = respelled_clock if widths else None
            elif widths and widths <= {5, 6} and not all(map(is_spreadsheet_day, texts)):
                respell = respelled_date
        return OrderedColumn(
            columns.names[place],
            self._notes,
            options.date_order,
            self._table.decimal_commas,
            f"correct it, name another column with {option}, "
            f"or give {option} '' to keep the file's order",
            respell,
            self._zone if columns.time_of_day is None else None,
        )


def _between_neighbours(
    lot: Lot, compare: Callable[[Any, Any], Any], values: Sequence[Any]
) -> list[bool]:
    """Compare each event's value with the next one's. A sequence's last gives False."""
    results = [*map(compare, values, values[1:]), False]
    for end in accumulate(lot.lengths):
        results[end - 1] = False
    return results
