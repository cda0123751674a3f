"""Makes raw rows of a table's cells, a fetch at a time and a column at a time."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime
from functools import lru_cache
from itertools import compress, repeat
from typing import Any, NamedTuple

from seqpat_sql._errors import SeqpatError
from seqpat_sql._follow.cells import RESPELLED_TYPES, cell_text, cell_value, utc_times
from seqpat_sql._follow.layout import Field, Layout
from seqpat_sql._limits import MAX_ITEM_BYTES, MAX_SEGMENT_BYTES, check_text
from seqpat_sql._records import Event, record_item
from seqpat_sql._session.session import Session
from seqpat_sql._shaping.conditions import column_tests
from seqpat_sql._shaping.event_list import EventList
from seqpat_sql._shaping.members import json_object, member, member_text
from seqpat_sql._shaping.renaming import RenameError
from seqpat_sql._shaping.shaper import Shaper

ONLY_KEY = "1"
"""The key of the one sequence that a table with no sequence column is."""

Row = tuple[Any, ...]
"""A raw row: a cleaned item; a time, data and a segment, as text or None; and the cells that it is
sorted by."""
Columns = Sequence[tuple[Any, ...]]
"""Raw rows by column. A load keeps them so, which spares it a tuple for each event."""
ITEM, TIME, SORT_KEY, MEMBER = 0, 1, slice(4, None), -1

_TEXTS_REMEMBERED = 20_000
_EDGE_DAYS = ("0001-01-01", "9999-12-31")


class Fetched(NamedTuple):
    """Rows that came together. The table gained so many copies of each, or lost them."""

    keys: Sequence[str]
    columns: Columns
    copies: Sequence[int]

    def changes(self) -> Iterator[tuple[str, Row, int]]:
        return zip(self.keys, zip(*self.columns, strict=True), self.copies, strict=True)


def by_column(rows: Iterable[Row]) -> Columns:
    return list(zip(*rows, strict=True))


class _Cells:
    """One fetch, by column. A JSON cell is parsed once, however many of its members are used."""

    def __init__(self, layout: Layout, fetched: list[tuple[Any, ...]]):
        self.copies, self.member_keys, *columns = zip(*fetched, strict=True)
        self.columns = dict(zip(layout.captured, columns, strict=True))
        self._objects: dict[str, list[object]] = {}

    def texts(self, field: Field) -> Sequence[str]:
        column = field.column
        cells = self.columns[column.name]
        if field.path:
            if column.name not in self._objects:
                self._objects[column.name] = list(map(json_object, cells))
            return [member_text(member(each, field.path)) for each in self._objects[column.name]]
        if column.type not in RESPELLED_TYPES and None not in cells:
            return cells
        texts = {cell: cell_text(column, cell) for cell in set(cells)}
        return list(map(texts.__getitem__, cells))


class OpenRows:
    """The open cursor's rows. Those that are left out, or can give no event, are only counted."""

    def __init__(self, session: Session, layout: Layout):
        self._session, self._layout = session, layout
        self.shaper = Shaper(layout.shaping)
        self._tests = column_tests(layout.conditions)
        self._key = _or_none(lambda text: check_text(text, "the key", self.shaper.max_source_bytes))
        self._item = _or_none(lambda t: self.shaper.item(check_text(t, "the item", MAX_ITEM_BYTES)))
        self._segment = _or_none(lambda t: t and check_text(t, "the segment", MAX_SEGMENT_BYTES))
        self.unmatched = layout.conditions
        """The conditions whose value no row has had."""
        self.left_out = self.skipped = self.dropped = 0
        self.skipped_by_member: Counter[str] = Counter()

    def __iter__(self) -> Iterator[Fetched]:
        while fetched := self._session.run("fetch_rows"):
            yield self._made(_Cells(self._layout, fetched))

    def _made(self, cells: _Cells) -> Fetched:
        layout, copies = self._layout, cells.copies
        chosen = self._chosen(cells)
        keys = list(map(self._key, self._keys(cells)))
        items = list(map(self._item, self._items(cells, chosen)))
        nothing = [None] * len(copies)
        times = utc_times(layout.time, cells.columns[layout.time.name]) if layout.time else nothing
        data = self._data(cells, items) if layout.data else nothing
        segments = (
            list(map(self._segment, cells.texts(layout.segment))) if layout.segment else nothing
        )
        sort_keys = (cells.columns[column.name] for column in layout.sorting)
        columns: Columns = list(map(tuple, [items, times, data, segments, *sort_keys]))

        # A row needs a value in each of these.
        needed: list[Sequence[object]] = [keys, items]
        if layout.data:
            needed.append(data)
        if layout.segment:
            needed.append([segment is not None for segment in segments])
        if layout.shaping.session_gap:
            needed.append(times)
        if layout.partitioning.period:
            needed.append([not t or t[:10] not in _EDGE_DAYS or self._has_period(t) for t in times])
        if all(map(all, needed)):
            return Fetched(keys, columns, copies)
        sound = list(map(all, zip(*needed, strict=True)))
        for place, is_sound in enumerate(sound):
            if is_sound:
                continue
            if not chosen[place]:
                self.left_out += copies[place]
            elif keys[place] and items[place] == "":
                self.dropped += copies[place]
            else:
                self.skipped += copies[place]
                if layout.has_members:
                    self.skipped_by_member[columns[MEMBER][place]] += copies[place]
        columns = [tuple(compress(column, sound)) for column in columns]
        return Fetched(list(compress(keys, sound)), columns, list(compress(copies, sound)))

    def _chosen(self, cells: _Cells) -> list[bool]:
        chosen = [True] * len(cells.copies)
        for name, test in self._tests.items():
            texts = cells.texts(self._layout.where[name])
            self.unmatched = [c for c in self.unmatched if c.column != name or c.value not in texts]
            passing = set(filter(test.passes, set(texts)))
            chosen = [
                so_far and text in passing for so_far, text in zip(chosen, texts, strict=True)
            ]
        return chosen

    def _keys(self, cells: _Cells) -> Iterable[str]:
        field = self._layout.sequence
        if field is None:
            return repeat(ONLY_KEY, len(cells.copies))
        # The server reads a key that is a member, since it has to sort by it.
        return cells.member_keys if field.path else cells.texts(field)

    def _items(self, cells: _Cells, chosen: list[bool]) -> Sequence[str]:
        """Empty for the rows that are not chosen, which thus have no say in `drop` and `keep`."""
        items, *more = map(cells.texts, self._layout.items)
        if more:
            records = zip(items, *more, strict=True)
            items = [record_item(parts) if any(parts) else "" for parts in records]
        if all(chosen):
            return items
        return [item if is_chosen else "" for item, is_chosen in zip(items, chosen, strict=True)]

    def _data(self, cells: _Cells, items: Sequence[str | None]) -> list[str | None]:
        columns = (cells.columns[field.column.name] for field in self._layout.data)
        rows = zip(items, *columns, strict=True)
        return [self._document(values) if item else None for item, *values in rows]

    def _document(self, cells: list[str | None]) -> str | None:
        try:
            values = {}
            for (name, column, path), cell in zip(self._layout.data, cells, strict=True):
                value = cell_value(column, cell)
                values[name] = member(value, path) if path else value
            ((_, _, text),) = EventList.checked([Event("item", None, values)], "the row").rows()
        except (SeqpatError, ValueError, RecursionError):
            return None
        return text

    def _has_period(self, time: str) -> bool:
        """At the ends of the calendar, the day in the dataset's time zone may lie beyond them."""
        try:
            self._layout.partitioning.of(EventList([""], [datetime.fromisoformat(time)]), None)
        except SeqpatError:
            return False
        return True


def _or_none(check: Callable[[str], str]) -> Callable[[str], Any]:
    @lru_cache(_TEXTS_REMEMBERED)
    def checked(text: str) -> str | None:
        try:
            return check(text)
        except RenameError:
            raise
        except SeqpatError:
            return None

    return checked
