"""Starts and ends the following of a table."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

import psycopg

from seqpat_sql._errors import AlreadyExistsError, InvalidInputError, SeqpatError, warn_caller
from seqpat_sql._follow.ends import keep_ends
from seqpat_sql._follow.layout import Layout
from seqpat_sql._follow.syncing import catch_up
from seqpat_sql._records import ShapingStats
from seqpat_sql._session.session import Session
from seqpat_sql._shaping.conditions import Condition
from seqpat_sql._store.forest.writer import Writer

_PATIENCE_SECONDS = 60
_LONGEST_PAUSE_SECONDS = 3

T = TypeVar("T")


class Source(NamedTuple):
    """A table and its columns, as the user named them."""

    table: str
    sequence: str | None
    items: list[str]
    order: list[str]
    time: str | None
    data: list[str]
    where: tuple[Condition, ...]


def attach(session: Session, dataset: dict[str, Any], source: Source) -> ShapingStats | None:
    """Make a dataset from the parameters of `create_dataset`. None if another sync loaded it.

    The triggers commit before the load begins, so the application can write throughout it.
    """
    name = dataset["dataset"]

    def install() -> None:
        ((created,),) = session.run("create_dataset", dataset)
        if not created:
            raise AlreadyExistsError(f"dataset {name!r} already exists")
        writer = Writer(session, name, alone=True)
        if not source.time and (writer.shaping.session_gap or writer.partitioning.period):
            needy = "a session gap" if writer.shaping.session_gap else "a period"
            raise InvalidInputError(f"{needy} needs the events' times. Name their column as time.")
        where = {
            "where": [condition.column for condition in source.where],
            "where_tests": [str(condition._replace(column="")) for condition in source.where],
        }
        session.run("attach", {"id": writer.id, **source._asdict(), **where})
        _start_queueing(writer)

    _update_when_table_is_free(session, install)
    loads: list[tuple[ShapingStats, list[str]]] = []
    try:
        catch_up(session, name, on_load=lambda stats, doubts: loads.append((stats, doubts)))
        stats, doubts = loads[-1] if loads else (None, [])
        for doubt in doubts:
            warn_caller(doubt)
    except BaseException:
        # If this fails too, the dataset stays attached and empty, and any sync loads it.
        with suppress(SeqpatError, psycopg.Error):
            drop(session, name)
        raise
    return stats


def reattach(session: Session, name: str, table: str | None, columns: dict[str, str]) -> None:
    """The load is left to the next sync, since a migration that renames holds the table's lock."""

    def work() -> None:
        writer = Writer(session, name, alone=True)
        names = {"old_names": list(columns), "new_names": list(columns.values())}
        session.run("reattach", {"dataset": name, "table": table, **names})
        _start_queueing(writer)

    _update_when_table_is_free(session, work)


def _start_queueing(writer: Writer) -> None:
    session = writer.session
    layout = Layout.read(session, writer.name)
    try:
        layout.sorted_indexes(session, [])
    except psycopg.errors.UndefinedFunction as error:
        message = error.diag.message_primary
        raise InvalidInputError(f"the order columns cannot be sorted: {message}") from None
    session.run("capture_columns", {"id": writer.id, "columns": layout.captured})
    session.run("install_triggers", {"dataset": writer.name})


def detach(session: Session, name: str) -> None:
    def work() -> None:
        writer = Writer(session, name, alone=True)
        if writer.attached and writer.shaping.looks_back:
            keep_ends(writer)
        session.run("detach", {"dataset": name})

    _update_when_table_is_free(session, work)


def drop(session: Session, name: str) -> None:
    """Drop any dataset. One that is attached must wait for its table, as `detach` does."""

    def work() -> None:
        Writer(session, name)
        session.run("drop_dataset", {"dataset": name})

    _update_when_table_is_free(session, work)


def _update_when_table_is_free(session: Session, work: Callable[[], T]) -> T:
    """Changing triggers waits only briefly for the table's lock. Writers go on between tries."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    pause = 0.1
    while True:
        try:
            return session.update(work)
        except SeqpatError as error:
            cause = error.__cause__
            if not isinstance(cause, psycopg.errors.LockNotAvailable):
                raise
            # An error that names no table is from the caller's own lock_timeout.
            if not cause.diag.table_name:
                raise
            if time.monotonic() > deadline:
                raise SeqpatError(
                    f"the table stayed locked for {_PATIENCE_SECONDS} seconds, so its triggers "
                    "could not be changed. Look for a long transaction that uses it."
                ) from cause
        time.sleep(pause)
        pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)
