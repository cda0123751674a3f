"""Reads and writes one tree's events. They are stored in blocks, apart from the nodes."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from itertools import chain, islice
from typing import Any

from seqpat_sql._session.session import Session
from seqpat_sql._session.statements import records, texts
from seqpat_sql._shaping.event_list import EventList, Stored
from seqpat_sql._shaping.times import EPOCH, Memo, time_arrays
from seqpat_sql._store.folding import KeyedEdit
from seqpat_sql._tree.rows import CodedEdit, Edit, Place, Span

BLOCK = 128
"""How many positions a row of events, or of the terminal chain, covers. SQL has it too."""
_TEXT_A_STATEMENT = 8_000_000
_PIECES_AT_ONCE = 500

_Piece = tuple[Place, *tuple[str | None, ...]]


def coded(session: Session, tree: int, edits: Sequence[KeyedEdit]) -> list[CodedEdit]:
    """The edits with their items as codes. New items go into the tree's dictionary."""
    lists = (events.items for edit in edits for events in (edit.prefix, edit.suffix))
    codes: dict[str, int] = {}
    for rows in _bounded((None, item) for item in dict.fromkeys(chain.from_iterable(lists))):
        items = [item for _, item in rows]
        ((found,),) = session.run("encode_items", {"tree": tree, "items": texts(items)})
        codes.update(zip(items, found, strict=True))
    code = codes.__getitem__
    return [
        Edit(
            edit.sequence,
            edit.start,
            edit.end,
            edit.keep_start,
            edit.keep_end,
            list(map(code, edit.prefix.items)),
            list(map(code, edit.suffix.items)),
        )
        for edit in edits
    ]


def read_events(session: Session, tree: int, spans: Iterable[Span]) -> Iterator[Stored]:
    """All the events in these spans, in order."""
    for item, microseconds, data in session.run(
        "read_events", {"tree": tree, "spans": records(spans)}
    ):
        time = None if microseconds is None else EPOCH + timedelta(microseconds=microseconds)
        yield item, time, data


def write_events(
    session: Session, tree: int, edits: Sequence[KeyedEdit], codes: Sequence[CodedEdit]
) -> None:
    """Make the blocks and data hold the edited sequences."""
    if cuts := [(e.sequence, e.start, e.end, e.keep_start, e.keep_end) for e in edits if e.removed]:
        session.run("remove_events", {"tree": tree, "cuts": records(cuts)})
    pairs = list(zip(edits, codes, strict=True))
    prefixes = [(e.sequence, e.new_start, c.prefix, e.prefix) for e, c in pairs if c.prefix]
    suffixes = [(e.sequence, e.keep_end, c.suffix, e.suffix) for e, c in pairs if c.suffix]
    # One block can grow at both ends, but only once in a statement.
    for additions in prefixes, suffixes:
        _send(session, "add_events", tree, ("items", "times"), _pieces(additions))
    data = (
        ((sequence, position), text)
        for sequence, start, _, events in chain(prefixes, suffixes)
        for position, text in enumerate(events.data or (), start)
        if text is not None
    )
    _send(session, "add_data", tree, ("documents",), data)


def blocks(start: int, length: int) -> Iterator[slice]:
    """Cuts a list that begins at a position into the parts that lie in one block each."""
    for first in range(-(start % BLOCK), length, BLOCK):
        yield slice(max(first, 0), first + BLOCK)


def _pieces(additions: Iterable[tuple[int, int, list[int], EventList]]) -> Iterator[_Piece]:
    spelled = Memo[int, str](str).__getitem__
    pieces = (
        (
            (sequence, start + part.start),
            "{" + ",".join(map(spelled, codes[part])) + "}",
            events.times and events.times[part],
        )
        for sequence, start, codes, events in additions
        for part in blocks(start, len(codes))
    )
    while some := list(islice(pieces, _PIECES_AT_ONCE)):
        places, items, times = zip(*some, strict=True)
        yield from zip(places, items, time_arrays(times), strict=True)


def _send(
    session: Session, name: str, tree: int, names: Sequence[str], pieces: Iterable[_Piece]
) -> None:
    for rows in _bounded(pieces):
        places, *columns = zip(*rows, strict=True)
        arrays = dict(zip(names, map(texts, columns), strict=True))
        session.run(name, {"tree": tree, "places": records(places), **arrays})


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
