"""Makes events of a table's rows, which arrive as the text of their cells."""

import json
import math
from collections.abc import Iterator
from datetime import UTC, datetime
from decimal import Decimal
from json.encoder import encode_basestring
from typing import NamedTuple

from seqpat_sql._errors import SeqpatError
from seqpat_sql._follow.layout import TIME_TYPES, Column, Layout
from seqpat_sql._limits import MAX_DATA_BYTES, MAX_ITEM_BYTES, MAX_KEY_BYTES, check_text
from seqpat_sql._records import Event, record_item
from seqpat_sql._store.event_list import EventList
from seqpat_sql._store.session import Session

ONLY_KEY = "1"
"""The key of the one sequence that a table with no sequence column is."""
ROW_BYTES = 800
"""Peak memory for a row on its way into the tree, apart from its texts."""

_NUMBER_TYPES = ("smallint", "integer", "bigint", "real", "double precision", "numeric")


class Row(NamedTuple):
    sort_key: str
    item: str
    time: datetime | None
    data: str | None

    def size(self) -> int:
        return ROW_BYTES + 2 * (len(self.sort_key) + len(self.item) + len(self.data or ""))


class OpenRows:
    """The open cursor's rows, as (key, row, copies). Those that give no event are only counted."""

    def __init__(self, session: Session, layout: Layout):
        self._session, self._sequence = session, layout.sequence
        at = layout.captured.index
        self._items = [(column, at(column.name)) for column in layout.items]
        self._time = at(layout.time.name) if layout.time else None
        self._data = [(column, at(column.name)) for column in layout.data]
        self._sorting = [at(column.name) for column in layout.sorting]
        self.skipped = 0

    def __iter__(self) -> Iterator[tuple[str, Row, int]]:
        while fetched := self._session.run("fetch_rows"):
            for cells, copies in fetched:
                try:
                    key, row = self._key(cells), self._row(cells)
                except (SeqpatError, ValueError, RecursionError):
                    self.skipped += copies
                else:
                    yield key, row, copies

    def _key(self, cells: list[str | None]) -> str:
        if self._sequence is None:
            return ONLY_KEY
        return check_text(_text(self._sequence, cells[0]), "the key", MAX_KEY_BYTES)

    def _row(self, cells: list[str | None]) -> Row:
        parts = [_text(column, cells[at]) for column, at in self._items]
        item = record_item(parts) if len(parts) > 1 and any(parts) else parts[0]
        check_text(item, "the item", MAX_ITEM_BYTES)
        time = None if self._time is None else _time(cells[self._time])
        data = None
        if self._data:
            values = {column.name: _json(column, cells[at]) for column, at in self._data}
            ((_, _, data),) = EventList.checked([Event(item, None, values)], "the row").rows()
        sort_key = [
            "null" if (cell := cells[at]) is None else encode_basestring(cell)
            for at in self._sorting
        ]
        return Row(f"[{','.join(sort_key)}]", item, time, data)


def _text(column: Column, cell: str | None) -> str:
    """A cell as a cast to text would give it."""
    if cell is None:
        return ""
    if column.type == "boolean":
        return "true" if cell == "t" else "false"
    return cell.rstrip(" ") if column.type == "character" else cell


def _time(cell: str | None) -> datetime | None:
    """None also for the infinities, and for years that Python does not have."""
    try:
        time = datetime.fromisoformat(cell or "")
    except ValueError:
        return None
    return time if time.tzinfo else time.replace(tzinfo=UTC)


def _json(column: Column, cell: str | None) -> object:
    if cell is None:
        return None
    if len(cell) > MAX_DATA_BYTES:
        raise ValueError("the cell was cut short")
    if column.type in ("json", "jsonb"):
        return json.loads(cell, parse_float=_number)
    if column.type == "boolean":
        return cell == "t"
    if column.type in _NUMBER_TYPES:
        return _number(cell)
    if column.type in TIME_TYPES:
        return cell.replace(" ", "T", 1).replace("+00", "+00:00") if _time(cell) else cell
    return _text(column, cell)


def _number(cell: str) -> int | float | str:
    """Text keeps what a JSON number would lose: digits past a float's, NaN and the infinities."""
    number = float(cell)
    if not math.isfinite(number):
        return cell
    if cell.lstrip("-").isdecimal():
        return int(cell)
    return number if Decimal(repr(number)) == Decimal(cell) else cell
