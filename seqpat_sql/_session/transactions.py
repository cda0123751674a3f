"""One transaction or savepoint of ours: how it begins and ends, and whether it is still there."""

import itertools
import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from enum import Enum, auto
from typing import Any, NamedTuple

import psycopg
from psycopg import sql
from psycopg.pq import TransactionStatus
from psycopg.rows import tuple_row

from seqpat_sql._errors import InvalidInputError, SeqpatError
from seqpat_sql._session import holding
from seqpat_sql._session.connections import Connection, Lease, PlainCursor, turn_for
from seqpat_sql._session.statements import statement

SNAPSHOT = "REPEATABLE READ READ ONLY"
# Arrays of times have nulls in them.
FOR_UPDATES = {"array_nulls": "on"}

Settings = Mapping[str, str]

_marks = itertools.count(1)


class Purpose(Enum):
    CALL = auto()
    ONE_STATEMENT = auto()
    """In autocommit it needs no transaction."""
    UPDATE = auto()
    """The database refuses a commit before its end."""
    GROUP = auto()
    UPKEEP = auto()
    """It finds no transaction open, and commits its own even if autocommit is off."""


class _Brackets(NamedTuple):
    """The statements that begin, commit and undo a call."""

    begin: str = ""
    commit: str = ""
    undo: str = ""


class Transaction:
    """A transaction if none is open, and otherwise a savepoint. Make it with the lease's `Turn`."""

    def __init__(self, lease: Lease, outer: "Transaction | None", purpose: Purpose, *, owned: bool):
        self.lease, self.connection = lease, lease.connection
        self.failure: psycopg.Error | None = None
        """The last error of a statement of ours, to tell it from those of the caller's code."""
        self._outer, self._owned, self._purpose = outer, owned, purpose
        self._settings: Settings = outer._settings if outer else {}
        self._settings_before: Settings = {}
        self._process = os.getpid()
        turn = turn_for(self.connection.pgconn)
        # An interrupt can leave a savepoint behind, which must not hide an outer call's.
        self._name = f"seqpat_{turn.depth}"
        self._updates, self._outer_updates = turn.updates, len(turn.updates)
        # A callback may update another dataset. The guard stays on after that.
        self._guards = purpose is Purpose.UPDATE and not turn.updates
        self._mark = str(next(_marks))
        self._brackets = _Brackets()
        self._adopts = self._is_open = self._is_lost = False
        self._checked_at = holding.applications_statements(self.connection)

    def begin(self, mode: str | None, settings: Settings) -> None:
        if self._purpose is Purpose.UPDATE:
            self._updates.append(set())
        # psycopg sends the BEGIN on such a connection, and a snapshot needs its mode set.
        self._adopts = (
            mode == SNAPSHOT and is_idle(self.connection) and not self.connection.autocommit
        )
        self._brackets = self._brackets_for(mode)
        begin, commit, _ = self._brackets
        if self._adopts:
            self._brackets = self._brackets._replace(undo="ROLLBACK")
            begin = self._as_snapshot(begin)
        if settings.items() <= self._settings.items():
            settings = {}
        self._settings = {**self._settings, **settings}
        # An ordinary edit in a transaction of its own has nothing to put back.
        plain = commit == "COMMIT" and settings == FOR_UPDATES
        changed = self._send(
            begin,
            self._naming_mark("set_mark") if begin and not self._owned else "",
            statement("begin_update") if self._guards else "",
            statement("for_updates") if plain else _setting(settings),
        )
        self._settings_before = {name: value for name, value, _ in changed}
        self._is_open = bool(begin)

    def _brackets_for(self, mode: str | None) -> _Brackets:
        if self._purpose is Purpose.UPKEEP and not self.connection.autocommit:
            return _Brackets(f"SET TRANSACTION ISOLATION LEVEL {mode}", "COMMIT", "ROLLBACK")
        # psycopg's own `transaction()` would commit on an idle connection of the caller's.
        if not (is_idle(self.connection) and self.connection.autocommit):
            name, release = self._name, f"RELEASE {self._name}"
            return _Brackets(f"SAVEPOINT {name}", release, f"ROLLBACK TO {name}; {release}")
        if self._purpose is Purpose.ONE_STATEMENT:
            return _Brackets()
        if self._owned and not mode:
            # The trees' locks already make writers serial. Under a server's stricter default,
            # a writer that had queued would always fail.
            mode = "READ COMMITTED"
        begin = f"BEGIN ISOLATION LEVEL {mode}" if mode else "BEGIN"
        if self._owned and self.connection.read_only:
            begin += " READ ONLY"
        return _Brackets(begin, "COMMIT", "ROLLBACK")

    def _as_snapshot(self, savepoint: str) -> str:
        """READ ONLY ends with the savepoint, so the transaction can go on if it has to."""
        if self._send("SHOW transaction_isolation") != [("serializable",)]:
            savepoint = f"SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; {savepoint}"
        return f"{savepoint}; SET TRANSACTION READ ONLY"

    @contextmanager
    def cursor(self) -> Iterator[PlainCursor]:
        """For one statement, which runs in this transaction or not at all."""
        with holding.own_statements(self.connection):
            self.require_intact()
            with self._cursor() as cursor:
                yield cursor

    def commit(self) -> None:
        with holding.own_statements(self.connection):
            self.require_intact()
            if self.connection.info.transaction_status == TransactionStatus.INERROR:
                raise SeqpatError("a statement failed, so the transaction was rolled back")
            self._is_open, commit = False, self._brackets.commit
            try:
                self._send(
                    statement("end_update") if self._guards else "",
                    "" if commit == "COMMIT" else _setting(self._settings_before),
                    commit,
                )
            except psycopg.errors.InvalidSavepointSpecification as error:
                raise self.ended_early() from error
            # Even a snapshot can write to temporary tables, and that is the caller's to end.
            if self._adopts and not self._send(statement("has_written"))[0][0]:
                self._send("COMMIT")
            self._brackets = _Brackets()

    def undo(self) -> None:
        """Roll back whatever of it there is, and nothing else."""
        undo = self._brackets.undo
        if self._process != os.getpid():
            return
        with holding.own_statements(self.connection):
            # An interrupt can land between a BEGIN and our knowing of it.
            if (self._is_open or undo == "ROLLBACK") and self._is_there():
                try:
                    self._send(undo)
                except psycopg.Error:
                    # The first error is the one to report. Closing rolls back what this could not.
                    if self._owned:
                        self.connection.pgconn.finish()

    def forget(self) -> None:
        """The last step, however it has ended."""
        del self._updates[self._outer_updates :]

    def claim(self, dataset: str) -> None:
        if any(dataset in outer for outer in self._updates[:-1]):
            raise InvalidInputError(
                f"dataset {dataset!r} is in the middle of an update, so that update's own callback "
                "or iterator cannot change it. Do so after the call has returned."
            )
        if self._updates:
            self._updates[-1].add(dataset)

    def require_intact(self) -> None:
        """Fail in a forked child, and once the application has ended the transaction."""
        if self._process != os.getpid() or not self._is_lent():
            raise self.ended_early()
        if self._is_open and not self._is_there():
            raise self.ended_early()

    def _is_lent(self) -> bool:
        return self.lease.is_held() and (not self._outer or self._outer._is_lent())

    def _is_there(self) -> bool:
        if not self._is_lost and self._checked_at != holding.applications_statements(
            self.connection
        ):
            with holding.own_statements(self.connection):
                self._is_lost = not (self._is_lent() and self._finds_mark())
        return not (self._is_lost or is_idle(self.connection))

    def _finds_mark(self) -> bool:
        """The application may have rolled back and begun anew. A local setting would be gone."""
        if self.connection.info.transaction_status == TransactionStatus.INTRANS:
            self._checked_at = holding.applications_statements(self.connection)
            with suppress(psycopg.Error):
                return self._send(self._naming_mark("read_mark")) == [(self._mark,)]
        # If it has failed, so does the statement that follows.
        return not is_idle(self.connection)

    def _naming_mark(self, name: str) -> str:
        return statement(name).format(name=self._name, mark=self._mark)

    def ended_early(self) -> SeqpatError:
        if self._purpose is Purpose.GROUP:
            return SeqpatError(
                "the transaction was committed or rolled back inside a group of calls, so the "
                "group is no longer all or nothing. End it after the block of "
                "Database.transaction() or snapshot()."
            )
        return SeqpatError(
            "the transaction was committed or rolled back in the middle of a call, as by its "
            "on_progress or its iterator, so the call was stopped. End the transaction after the "
            "call has returned."
        )

    @contextmanager
    def _cursor(self) -> Iterator[PlainCursor]:
        try:
            with PlainCursor(self.connection, row_factory=tuple_row) as cursor:
                yield cursor
        except psycopg.Error as error:
            self.failure = error
            raise

    def _send(self, *statements: str) -> list[tuple[Any, ...]]:
        """Send brackets in one round trip, and return the last one's rows. None is cut short."""
        if not any(statements):
            return []
        with holding.own_statements(self.connection), self._cursor() as cursor:
            cursor.execute("; ".join(filter(None, statements)), prepare=False)
            cursor.set_result(-1)
            return cursor.fetchall() if cursor.rownumber is not None else []


def is_idle(connection: Connection) -> bool:
    return connection.info.transaction_status == TransactionStatus.IDLE


def _setting(settings: Settings) -> str:
    """The statement that gives these settings until the transaction ends, if there are any."""
    if not settings:
        return ""
    return sql.SQL(statement("change_settings")).format(settings=json.dumps(settings)).as_string()
