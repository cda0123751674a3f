"""Keeps each source key's raw rows, in the table's order, so that sync never reads the table.

Positions count as a sequence's do, and go below zero when rows are added in front. A block is a
JSON array of columns, under zlib. A column may instead be null, if it is all nulls, or the number
of an earlier one that it equals. An upgrade writes blocks without zlib, which SQL does not have.
"""

import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any, NamedTuple

from seqpat_sql._follow.rows import ITEM, MEMBER, Columns, Row, by_column
from seqpat_sql._session.statements import integers, statement
from seqpat_sql._store.forest.writer import Writer

BLOCK_ROWS = 64
_to_json = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":")).encode


class Block(NamedTuple):
    key: str
    number: int
    start: int
    length: int
    text_bytes: int
    packed: bytes
    members: list[int] | None
    """The partitions of the table that its rows came from, if that has any."""


@dataclass(slots=True)
class StoredRows:
    """Where a source key's rows lie, and those of its blocks that were read."""

    key: str
    start: int = 0
    stop: int = 0
    text_bytes: int = 0
    """Of one row, going by those at the ends."""
    blocks: dict[int, list[Row]] = field(default_factory=dict)

    def __len__(self) -> int:
        return self.stop - self.start

    def between(self, start: int, stop: int) -> list[Row]:
        rows = []
        for number in _numbers(start, stop):
            first = max(number * BLOCK_ROWS, self.start)
            rows += self.blocks[number][max(start - first, 0) : stop - first]
        return rows


class RowEdit(NamedTuple):
    """A source key loses its `first` and `last` rows, and then gains rows at its ends."""

    stored: StoredRows
    first: int
    last: int
    prefix: list[Row]
    suffix: list[Row]

    @property
    def kept(self) -> range:
        return range(self.stored.start + self.first, self.stored.stop - self.last)


def find_rows(writer: Writer, wanted: Sequence[StoredRows]) -> None:
    """Learn where these keys' rows lie."""
    by_key = {stored.key: stored for stored in wanted}
    found = writer.session.run("find_raw_rows", {"id": writer.id, "keys": list(by_key)})
    for key, start, stop, text_bytes in found:
        by_key[key].start, by_key[key].stop, by_key[key].text_bytes = start, stop, text_bytes


def read_ends(writer: Writer, wanted: Sequence[tuple[StoredRows, int]]) -> None:
    """Read the blocks that hold so many rows at each end of each key."""
    places = [
        (stored, number)
        for stored, reach in wanted
        for number in {
            *_numbers(stored.start, min(stored.start + reach, stored.stop)),
            *_numbers(max(stored.stop - reach, stored.start), stored.stop),
        }
    ]
    found = writer.session.run("read_raw_rows", _addressed(writer, places))
    for (stored, number), (packed,) in zip(places, found, strict=True):
        stored.blocks[number] = unpacked(packed) if packed else []


def rows_of_members(writer: Writer, members: set[str]) -> Iterator[tuple[str, Row]]:
    """The rows that came from these members, by source key, as they were before any edit since."""
    session = writer.session
    session.run("open_raw_rows_of", {"id": writer.id, "members": list(members)})
    while fetched := session.run("fetch_blocks"):
        for key, packed in fetched:
            yield from ((key, row) for row in unpacked(packed) if row[MEMBER] in members)
    session.run("close_blocks")


def write_edits(writer: Writer, edits: Sequence[RowEdit], has_members: bool) -> None:
    """Rewrite the blocks that the edits touch, all of which were read."""
    stale: list[tuple[StoredRows, int]] = []
    fresh: list[Block] = []

    def pack(key: str, start: int, rows: list[Row]) -> None:
        if rows:
            fresh.extend(packed_blocks(key, start, by_column(rows), has_members))

    for edit in edits:
        stored, start, stop = edit.stored, edit.kept.start, edit.kept.stop
        head_stop = (start // BLOCK_ROWS + 1) * BLOCK_ROWS
        tail_start = (stop - 1) // BLOCK_ROWS * BLOCK_ROWS
        if head_stop >= stop:
            rows = edit.prefix + stored.between(start, stop) + edit.suffix
            stale += zip(repeat(stored), _numbers(stored.start, stored.stop))
            pack(stored.key, start - len(edit.prefix), rows)
            continue
        if edit.first or edit.prefix:
            rows = edit.prefix + stored.between(start, head_stop)
            stale += zip(repeat(stored), _numbers(stored.start, head_stop))
            pack(stored.key, start - len(edit.prefix), rows)
        if edit.last or edit.suffix:
            rows = stored.between(tail_start, stop) + edit.suffix
            stale += zip(repeat(stored), _numbers(tail_start, stored.stop))
            pack(stored.key, tail_start, rows)
    writer.session.run("remove_raw_rows", _addressed(writer, stale))
    add_blocks(writer, fresh)


def add_blocks(writer: Writer, blocks: Iterable[Block]) -> None:
    with writer.session.cursor() as cursor, cursor.copy(statement("copy_raw_rows")) as copy:
        copy.set_types(["int4", "text", "int8", "int8", "int4", "int4", "bytea", "oid[]"])
        for block in blocks:
            copy.write_row((writer.id, *block))


def packed_blocks(key: str, start: int, run: Columns, has_members: bool) -> Iterator[Block]:
    stop = start + len(run[ITEM])
    for number in _numbers(start, stop):
        first, after = max(number * BLOCK_ROWS, start), min((number + 1) * BLOCK_ROWS, stop)
        part = [column[first - start : after - start] for column in run]
        columns: list[Any] = []
        for column in part:
            if column[0] is None and column.count(None) == len(column):
                columns.append(None)
            else:
                columns.append(columns.index(column) if column in columns else column)
        text = _to_json(columns).encode()
        members = list(map(int, set(part[MEMBER]))) if has_members else None
        yield Block(key, number, first, after - first, len(text), zlib.compress(text, 1), members)


def unpacked(packed: bytes) -> list[Row]:
    columns = json.loads(packed if packed.startswith(b"[") else zlib.decompress(packed))
    whole = (columns[c] if isinstance(c, int) else c or repeat(None) for c in columns)
    return list(zip(*whole, strict=False))


def _numbers(start: int, stop: int) -> range:
    """Those of the blocks that these positions lie in."""
    return range(start // BLOCK_ROWS, (stop - 1) // BLOCK_ROWS + 1) if start < stop else range(0)


def _addressed(writer: Writer, places: Sequence[tuple[StoredRows, int]]) -> dict[str, object]:
    keys = [stored.key for stored, _ in places]
    return {"id": writer.id, "keys": keys, "numbers": integers(number for _, number in places)}
