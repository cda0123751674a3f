"""Statements and transactions, on a connection that is ours or the caller's."""

import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import psycopg
from psycopg.pq import TransactionStatus
from psycopg.rows import tuple_row

from seqpat_sql._errors import (
    AlreadyExistsError,
    InvalidInputError,
    LimitExceededError,
    NotFoundError,
    SchemaVersionError,
    SeqpatError,
)
from seqpat_sql._store.statements import statement

REVISION = "0002"
"""The newest Alembic revision. Any change to `sql/routines` comes with a new one."""
MAX_ATTEMPTS = 8

Connection = psycopg.Connection[Any]
Parameters = Sequence[Any] | Mapping[str, Any]
T = TypeVar("T")

_CONFLICTS = (psycopg.errors.SerializationFailure, psycopg.errors.DeadlockDetected)
_ERRORS: dict[str | None, type[SeqpatError]] = {
    "22023": InvalidInputError,
    "42704": NotFoundError,
    "42710": AlreadyExistsError,
    "54000": LimitExceededError,
}
_HOW_TO_UPGRADE = 'Run "seqpat db upgrade", or call Database.upgrade().'


def check_not_newer(revision: str) -> None:
    if not revision.isdecimal() or revision > REVISION:
        raise SchemaVersionError(
            f"the database's schema is at revision {revision}, which is newer than this "
            f"seqpat-sql knows ({REVISION}). Install a newer seqpat-sql."
        )


def check_revision(revision: str) -> None:
    check_not_newer(revision)
    if revision != REVISION:
        raise SchemaVersionError(
            f"the database's schema is at revision {revision}, and this seqpat-sql needs "
            f"{REVISION}. {_HOW_TO_UPGRADE}"
        )


@contextmanager
def own_errors() -> Iterator[None]:
    """Turn psycopg's errors into ours, but for the conflicts that a retry loop looks for."""
    try:
        yield
    except _CONFLICTS:
        raise
    except psycopg.Error as error:
        message = error.diag.message_primary or str(error).strip()
        hint = error.diag.message_hint
        if error.sqlstate == "42501" and not hint and "seqpat" in message:
            hint = 'The schema\'s owner gives access with "seqpat db grant ROLE --read|--write".'
        kind = _ERRORS.get(error.sqlstate, SeqpatError)
        raise kind(f"{message}. {hint}" if hint else message) from error


class Session:
    """Runs the named statements. It leaves no setting, lock or prepared statement behind it.

    `connect` opens a connection of our own, in autocommit, or hands over the caller's.
    """

    def __init__(self, connect: Callable[[], Connection], *, owned: bool):
        self.owned = owned
        self._connect = connect
        if owned:
            with own_errors():
                self._connection = connect()
        self._closed = False
        self._depth = 0
        self._schema_checked = False
        self._one_thread = threading.RLock()

    def close(self) -> None:
        self._closed = True
        if self.owned:
            self._connection.close()

    def cursor(self) -> psycopg.Cursor[tuple[Any, ...]]:
        """A plain cursor for one statement, whatever factories the connection has."""
        return psycopg.Cursor(self._connection, row_factory=tuple_row)

    def run(self, name: str, parameters: Parameters | None = None) -> list[tuple[Any, ...]]:
        """The rows of a statement in `sql/statements`. Call it within `transaction`."""
        with self.cursor() as cursor:
            cursor.execute(statement(name), parameters, prepare=False, binary=True)
            return cursor.fetchall() if cursor.rownumber is not None else []

    def execute(self, text: str | psycopg.sql.Composed) -> None:
        with self.cursor() as cursor:
            cursor.execute(text, prepare=False)

    def ask(self, name: str, parameters: Parameters | None = None) -> list[tuple[Any, ...]]:
        """Run one statement as a whole call."""
        with self.transaction(single_statement=True):
            return self.run(name, parameters)

    def update(
        self, work: Callable[[], T], *, repeatable: bool = True, mode: str = "READ COMMITTED"
    ) -> T:
        """Run `work` as one call. If the transaction is ours, try it again after a conflict.

        The dataset's lock already makes writers serial, so our own transactions need no stricter
        isolation, under which a queued writer would always fail.
        """
        with self._one_thread:
            retries = MAX_ATTEMPTS - 1 if self.owned and repeatable and not self._depth else 0
            for attempt in range(retries):
                try:
                    with self.transaction(mode):
                        return work()
                except _CONFLICTS:
                    time.sleep(0.005 * 2**attempt)
            with self.transaction(mode if self.owned else None):
                return work()

    @contextmanager
    def transaction(
        self, mode: str | None = None, *, single_statement: bool = False, check_schema: bool = True
    ) -> Iterator[None]:
        """All or nothing: a transaction in `mode` if none is open, and otherwise a savepoint."""
        with self._one_thread, own_errors():
            connection = self._current_connection()
            idle = connection.info.transaction_status == TransactionStatus.IDLE
            # psycopg's own `transaction()` would commit on an idle connection of the caller's.
            if not (idle and connection.autocommit):
                begin, commit = "SAVEPOINT seqpat", "RELEASE seqpat"
                undo = "ROLLBACK TO seqpat; RELEASE seqpat"
            elif single_statement:
                begin = commit = undo = ""
            else:
                begin, commit = f"BEGIN ISOLATION LEVEL {mode}" if mode else "BEGIN", "COMMIT"
                undo = "ROLLBACK"
            begun = False
            self._depth += 1
            try:
                if begin:
                    self.execute(begin)
                begun = True
                if check_schema and not self._schema_checked:
                    self._check_schema()
                yield
                if connection.info.transaction_status == TransactionStatus.INERROR:
                    raise SeqpatError("a statement failed, so the transaction was rolled back")
                begun = False
                if commit:
                    self.execute(commit)
            except BaseException:
                # An interrupt can land between a BEGIN and our knowing of it.
                if undo and (begun or undo == "ROLLBACK"):
                    self._undo(undo)
                raise
            finally:
                self._depth -= 1

    def _current_connection(self) -> Connection:
        if self._closed:
            raise SeqpatError("this Database is closed")
        # A SQLAlchemy session may have another connection by now; ours may have been lost.
        if not self._depth and (not self.owned or self._connection.closed):
            self._connection = self._connect()
        return self._connection

    def _check_schema(self) -> None:
        try:
            ((revision,),) = self.run("schema_version")
        except (psycopg.errors.InvalidSchemaName, psycopg.errors.UndefinedFunction):
            raise SchemaVersionError(
                f"the database has no seqpat schema yet. {_HOW_TO_UPGRADE}"
            ) from None
        check_revision(revision)
        self._schema_checked = True

    def _undo(self, rollback: str) -> None:
        if self._connection.info.transaction_status == TransactionStatus.IDLE:
            return
        try:
            self.execute(rollback)
        except psycopg.Error:
            # The first error is the one to report. Closing rolls back what this could not.
            if self.owned:
                self._connection.close()
