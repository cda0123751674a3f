"""Compares an attached dataset with its table, as two sorted streams read at one moment."""

import heapq
import json
import shlex
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from itertools import groupby, islice
from operator import attrgetter, itemgetter
from typing import NamedTuple

from psycopg import errors

from seqpat_sql._errors import InvalidInputError, NotFoundError, SeqpatError, warn_caller
from seqpat_sql._follow.layout import Layout
from seqpat_sql._follow.rows import Columns, Fetched, OpenRows, by_column
from seqpat_sql._follow.sequencing import Sequencer, runs
from seqpat_sql._follow.syncing import pinned_settings
from seqpat_sql._limits import MAX_KEY_BYTES
from seqpat_sql._session.session import Session
from seqpat_sql._store.partitions import Partition

_KEYS_NAMED = 5


class _Event(NamedTuple):
    source: str
    key: str
    segment: str
    period: date
    item: str
    time: datetime | None
    data: str | None


def differences(session: Session, name: str) -> list[str]:
    """How a dataset differs from its table, beyond what is queued. Nothing if it has no table.

    It warns if the table cannot be compared, since the dataset may be right all the same.
    """
    if not session.ask("is_attached", {"dataset": name})[0][0]:
        return []
    try:
        with session.long_work():
            difference = session.call(lambda: _compare(session, name))
    except (SeqpatError, errors.SerializationFailure) as error:
        if isinstance(error.__cause__, errors.DataError) and not isinstance(
            error, InvalidInputError
        ):
            difference = "the queue holds values that the table's columns no longer take"
        elif _bars_comparison(error):
            message = f"dataset {name!r} was not compared with its table: {error}"
            warn_caller(message)
            return []
        else:
            raise
    if difference is None:
        return []
    command = f"seqpat sync {shlex.quote(name)} --reload"
    return [f'{difference}. To reload it, run "{command}", or call sync(reload=True).']


def _bars_comparison(error: Exception) -> bool:
    """The table is gone, unfit, newer than the caller's snapshot, or closed to this role."""
    return isinstance(
        error, NotFoundError | InvalidInputError | errors.SerializationFailure
    ) or isinstance(error.__cause__, errors.InsufficientPrivilege)


def _compare(session: Session, name: str) -> str | None:
    with pinned_settings(session):
        session.run("hold_table", {"dataset": name})
        layout = Layout.read(session, name)
        if not layout.is_queued:
            return "the table's primary key has changed since the dataset was loaded"
        rows = OpenRows(session, layout)
        suffix = MAX_KEY_BYTES - rows.shaper.max_source_bytes
        given = {"dataset": name, "suffix": suffix, **layout.parameters()}
        ((opened, skipped),) = session.run("open_comparison", given)
        if not opened:
            return None

        sequencer = Sequencer(rows.shaper, layout.partitioning)
        mismatches = _mismatches(_expected_events(rows, sequencer), _stored_events(session))
        named = list(islice(mismatches, _KEYS_NAMED))
        more = sum(1 for _ in mismatches)
        session.run("close_events")
        session.run("close_rows")

    if named:
        places = ", ".join(f"sequence {key!r} at position {position}" for key, position in named)
        return f"the dataset differs from its table in {places}" + (
            f", and in {more:,} more" if more else ""
        )
    if skipped != (expected := rows.skipped + sequencer.skipped):
        return f"the dataset's count of skipped rows is {skipped:,}, not {expected:,}"
    return None


def _expected_events(rows: OpenRows, sequencer: Sequencer) -> Iterator[_Event]:
    partition = Partition()
    for source, _, run in runs(map(_each_copy, rows)):
        for piece in sequencer.next_pieces(source, run):
            partition = partition if piece.continues else sequencer.partition(piece)
            for event in piece.events.rows():
                yield _Event(source, piece.key, partition.segment, partition.period, *event)


def _each_copy(fetched: Fetched) -> tuple[list[str], Columns]:
    keys, rows = [], []
    for key, row, copies in fetched.changes():
        keys += [key] * abs(copies)
        # Below zero, the queue has added a row that the table lacks. No event has an empty item.
        rows += [row if copies > 0 else ("", *row[1:])] * abs(copies)
    return keys, by_column(rows)


def _stored_events(session: Session) -> Iterator[_Event]:
    while fetched := session.run("fetch_events"):
        yield from map(_Event._make, fetched)


def _mismatches(expected: Iterator[_Event], stored: Iterator[_Event]) -> Iterator[tuple[str, int]]:
    """The key of each sequence that differs, and the first position where it does."""
    places = heapq.merge(_placed(expected), _placed(stored), key=itemgetter(0))
    last_key = None
    for (_, key, position), both in groupby(places, key=itemgetter(0)):
        if key != last_key and not _agree([event for _, event in both]):
            last_key = key
            yield key, position


def _placed(events: Iterator[_Event]) -> Iterator[tuple[tuple[str, str, int], _Event]]:
    for key, sequence in groupby(events, key=attrgetter("key")):
        for position, event in enumerate(sequence, 1):
            yield (event.source, key, position), event


def _agree(events: list[_Event]) -> bool:
    if len(events) != 2:
        return False
    one, other = events
    return one == other or (
        one._replace(data=other.data) == other and _value(one.data) == _value(other.data)
    )


def _value(data: str | None) -> object:
    """`jsonb` keeps a value, but not the order of its members or the spelling of its numbers."""
    return data and json.loads(data, parse_float=Decimal, parse_int=Decimal)
