"""Reads and writes events. They are stored in blocks of 128, apart from the tree."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime, timedelta
from itertools import chain
from typing import Any

from seqpat_sql._store.changes import Change
from seqpat_sql._store.event_list import EventList, Stored
from seqpat_sql._store.session import Session
from seqpat_sql._store.statements import integers, records
from seqpat_sql._tree.rows import Edit, Place

_BLOCK = 128
_TEXT_A_STATEMENT = 8_000_000
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)

_Piece = tuple[Place, *tuple[str | None, ...]]


def encode_items(session: Session, dataset: int, changes: Iterable[Change]) -> dict[str, int]:
    """The code of every item that the changes add."""
    lists = (events.items for change in changes for events in (change.prefix, change.suffix))
    codes: dict[str, int] = {}
    for rows in _bounded((None, item) for item in dict.fromkeys(chain.from_iterable(lists))):
        items = [item for _, item in rows]
        codes.update(zip(items, session.run("encode_items", (dataset, items))[0][0], strict=True))
    return codes


def read_events(session: Session, dataset: int, changes: Sequence[Change]) -> Iterator[Stored]:
    """All the events that these sequences have before the changes, in order."""
    spans = records((change.id, change.start, change.end) for change in changes)
    for item, microseconds, data in session.run("read_events", (dataset, spans)):
        time = None if microseconds is None else _EPOCH + timedelta(microseconds=microseconds)
        yield item, time, data


def write_events(
    session: Session, dataset: int, changes: Sequence[Change], edits: Sequence[Edit]
) -> None:
    """Make the blocks and data hold the changed sequences. `edits` has their items as codes."""
    if cuts := [edit[:5] for change, edit in zip(changes, edits, strict=True) if change.removed]:
        session.run("remove_events", (dataset, records(cuts)))
    prefixes = [
        (e.sequence, e.new_start, e.prefix, c.prefix)
        for c, e in zip(changes, edits, strict=True)
        if e.prefix
    ]
    suffixes = [
        (e.sequence, e.keep_end, e.suffix, c.suffix)
        for c, e in zip(changes, edits, strict=True)
        if e.suffix
    ]
    # One block can grow at both ends, but only once in a statement.
    for additions in prefixes, suffixes:
        _send(session, "add_events", dataset, (p for each in additions for p in _pieces(*each)))
    data = (
        ((sequence, position), text)
        for sequence, start, _, events in chain(prefixes, suffixes)
        for position, text in enumerate(events.data or (), start)
        if text is not None
    )
    _send(session, "add_data", dataset, data)


def _pieces(sequence: int, start: int, codes: list[int], events: EventList) -> Iterator[_Piece]:
    for block_start in range(-(start % _BLOCK), len(codes), _BLOCK):
        part = slice(max(block_start, 0), block_start + _BLOCK)
        times = None
        if events.times and any(events.times[part]):
            texts = (time.isoformat() if time else "NULL" for time in events.times[part])
            times = "{" + ",".join(texts) + "}"
        yield (sequence, start + part.start), integers(codes[part]), times


def _send(session: Session, name: str, dataset: int, pieces: Iterable[_Piece]) -> None:
    for rows in _bounded(pieces):
        places, *columns = zip(*rows, strict=True)
        session.run(name, (dataset, records(places), *map(list, columns)))


def _bounded(rows: Iterable[tuple[Any, ...]]) -> Iterator[list[tuple[Any, ...]]]:
    """Groups of rows whose text fits one statement, since a message cannot pass 1 GB."""
    group, size = [], 0
    for row in rows:
        group.append(row)
        size += sum(len(text) + 20 for text in row[1:] if text)
        if size > _TEXT_A_STATEMENT:
            yield group
            group, size = [], 0
    if group:
        yield group
