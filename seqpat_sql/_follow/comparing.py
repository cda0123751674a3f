"""Compares an attached dataset with its table, as two sorted streams read at one moment."""

import heapq
import json
import shlex
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from itertools import groupby, islice, repeat
from operator import itemgetter
from typing import NamedTuple

from psycopg import errors

from seqpat_sql._errors import InvalidInputError, NotFoundError, SeqpatError, warn_caller
from seqpat_sql._follow.layout import Layout
from seqpat_sql._follow.rows import OpenRows
from seqpat_sql._follow.syncing import pinned_settings
from seqpat_sql._store.session import Session

_KEYS_NAMED = 5


class _Event(NamedTuple):
    key: str
    item: str
    time: datetime | None
    data: str | None


def differences(session: Session, name: str) -> list[str]:
    """How a dataset differs from its table, beyond what is queued. Nothing if it has no table.

    It warns if the table cannot be compared, since the dataset may be right all the same.
    """
    if not session.ask("is_attached", (name,))[0][0]:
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
        session.run("hold_table", (name,))
        layout = Layout.read(session, name)
        if session.run("captured_columns", (name,))[0][0] != layout.captured:
            return "the table's primary key has changed since the dataset was loaded"
        given = {
            "dataset": name,
            "columns": [column.name for column in layout.sorting],
            "types": [column.sort_type for column in layout.sorting],
            "collations": [column.collation for column in layout.sorting],
        }
        ((opened, skipped),) = session.run("open_comparison", given)
        if not opened:
            return None

        rows = OpenRows(session, layout)
        mismatches = _mismatches(_expected_events(rows), _stored_events(session))
        named = list(islice(mismatches, _KEYS_NAMED))
        more = sum(1 for _ in mismatches)
        session.run("close_events")
        session.run("close_rows")

    if named:
        places = ", ".join(f"sequence {key!r} at position {position}" for key, position in named)
        return f"the dataset differs from its table in {places}" + (
            f", and in {more:,} more" if more else ""
        )
    if skipped != rows.skipped:
        return f"the dataset's count of skipped rows is {skipped:,}, not {rows.skipped:,}"
    return None


def _expected_events(rows: OpenRows) -> Iterator[_Event]:
    for key, row, copies in rows:
        # Below zero, the queue has added a row that the table lacks. No event has an empty item.
        item = row.item if copies > 0 else ""
        yield from repeat(_Event(key, item, row.time, row.data), abs(copies))


def _stored_events(session: Session) -> Iterator[_Event]:
    while fetched := session.run("fetch_events"):
        yield from map(_Event._make, fetched)


def _mismatches(expected: Iterator[_Event], stored: Iterator[_Event]) -> Iterator[tuple[str, int]]:
    """The key of each sequence that differs, and the first position where it does."""
    places = heapq.merge(_placed(expected), _placed(stored), key=itemgetter(0))
    last_key = None
    for (key, position), both in groupby(places, key=itemgetter(0)):
        if key != last_key and not _agree([event for _, event in both]):
            last_key = key
            yield key, position


def _placed(events: Iterator[_Event]) -> Iterator[tuple[tuple[str, int], _Event]]:
    for key, sequence in groupby(events, key=itemgetter(0)):
        for position, event in enumerate(sequence, 1):
            yield (key, position), event


def _agree(events: list[_Event]) -> bool:
    if len(events) != 2:
        return False
    one, other = events
    return one == other or (
        (one.item, one.time) == (other.item, other.time) and _value(one.data) == _value(other.data)
    )


def _value(data: str | None) -> object:
    """`jsonb` keeps a value, but not the order of its members or the spelling of its numbers."""
    return data and json.loads(data, parse_float=Decimal, parse_int=Decimal)
