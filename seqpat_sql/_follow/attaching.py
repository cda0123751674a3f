"""Starts and ends the following of a table."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple, TypeVar

import psycopg

from seqpat_sql._errors import AlreadyExistsError, InvalidInputError, SeqpatError
from seqpat_sql._follow.layout import Layout
from seqpat_sql._follow.syncing import catch_up
from seqpat_sql._store.partitions import Partitioning
from seqpat_sql._store.session import Session
from seqpat_sql._store.writer import Writer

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


def attach(session: Session, name: str, by: str, length_cap: int | None, source: Source) -> None:
    """The triggers commit before the load begins, so the application can write throughout it."""

    def install() -> None:
        given = {"dataset": name, "by": by, "length_cap": length_cap, **Partitioning()._asdict()}
        given["shaping"] = None
        if not session.run("create_dataset", given)[0][0]:
            raise AlreadyExistsError(f"dataset {name!r} already exists")
        writer = Writer(session, name, alone=True)
        session.run("attach", (writer.id, *source))
        _start_queueing(writer)

    _update_when_table_is_free(session, install)
    try:
        catch_up(session, name)
    except BaseException:
        # If this fails too, the dataset stays attached and empty, and any sync loads it.
        with suppress(SeqpatError, psycopg.Error):
            drop(session, name)
        raise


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
    session.run("capture_columns", (writer.id, layout.captured))
    session.run("install_triggers", (writer.name,))


def detach(session: Session, name: str) -> None:
    def work() -> None:
        Writer(session, name, alone=True)
        session.run("detach", (name,))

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
            # Outside install_triggers and uninstall_triggers it is the caller's own lock_timeout.
            if "install_triggers" not in (cause.diag.context or ""):
                raise
            if time.monotonic() > deadline:
                raise SeqpatError(
                    f"the table stayed locked for {_PATIENCE_SECONDS} seconds, so its triggers "
                    "could not be changed. Look for a long transaction that uses it."
                ) from cause
        time.sleep(pause)
        pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)
