"""Statements and transactions, on a connection that is ours or the caller's."""

import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from typing import Any, TypeVar

import psycopg
from psycopg.pq import PipelineStatus, TransactionStatus
from psycopg.rows import tuple_row
from psycopg.types.string import StrDumperUnknown

from seqpat_sql._errors import (
    AlreadyExistsError,
    InvalidInputError,
    LimitExceededError,
    NotFoundError,
    SchemaVersionError,
    SeqpatError,
)
from seqpat_sql._store.statements import statement

REVISION = "0003"
"""The newest Alembic revision. Any change to `sql/routines` comes with a new one."""
MAX_ATTEMPTS = 8
SNAPSHOT = "REPEATABLE READ READ ONLY"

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


def _check_borrowed(connection: Connection) -> None:
    if connection.closed:
        raise SeqpatError("the connection is closed")
    if connection.info.pipeline_status != PipelineStatus.OFF:
        raise InvalidInputError(
            "the connection is in pipeline mode, and each of our statements needs the answer to "
            "the last. Make the call outside `with connection.pipeline()`."
        )
    if (encoding := connection.info.parameter_status("client_encoding")) != "UTF8":
        raise InvalidInputError(
            f"the connection's client_encoding is {encoding}. Open it with client_encoding=UTF8."
        )


@contextmanager
def _own_errors() -> Iterator[None]:
    """Turn psycopg's errors into ours, but for the conflicts that a retry loop looks for."""
    try:
        yield
    except _CONFLICTS:
        raise
    except psycopg.Error as error:
        message = error.diag.message_primary or str(error).strip()
        hint = error.diag.message_hint
        if (
            error.sqlstate == "42501"
            and not hint
            and "seqpat" in message
            and "owner" not in message
        ):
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
            with _own_errors():
                self._connection = connect()
        self._closed = False
        self._depth = 0
        self._schema_checked = False
        self._own_failure: psycopg.Error | None = None
        self._one_thread = threading.RLock()

    def close(self) -> None:
        self._closed = True
        if self.owned:
            self._connection.close()

    @contextmanager
    def cursor(self) -> Iterator[psycopg.Cursor[tuple[Any, ...]]]:
        """A plain cursor for one statement, whatever factories the connection has."""
        try:
            with psycopg.Cursor(self._connection, row_factory=tuple_row) as cursor:
                if not self.owned:
                    # Arrays of rows go as untyped literals, which a caller may have turned off.
                    cursor.adapters.register_dumper(str, StrDumperUnknown)
                yield cursor
        except psycopg.Error as error:
            self._own_failure = error
            raise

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
        return self.call(lambda: self.run(name, parameters), single_statement=True)

    def update(self, work: Callable[[], T], *, repeatable: bool = True) -> T:
        """Run `work` as one call. It is tried only once if it cannot be repeated."""
        return self.call(work, attempts=MAX_ATTEMPTS if repeatable else 1)

    def call(
        self,
        work: Callable[[], T],
        mode: str | None = None,
        *,
        attempts: int = MAX_ATTEMPTS,
        single_statement: bool = False,
        check_schema: bool = True,
    ) -> T:
        """Run `work` in a `transaction`. If all of that is ours, try again after a conflict."""

        def attempt() -> T:
            with self.transaction(
                mode, single_statement=single_statement, check_schema=check_schema
            ):
                return work()

        with self._one_thread:
            for retry in range(attempts - 1 if self.owned and not self._depth else 0):
                try:
                    return attempt()
                except _CONFLICTS:
                    time.sleep(0.005 * 2**retry)
            return attempt()

    @contextmanager
    def transaction(
        self, mode: str | None = None, *, single_statement: bool = False, check_schema: bool = True
    ) -> Iterator[None]:
        """All or nothing: a transaction in `mode` if none is open, and otherwise a savepoint.

        Errors of our statements leave it as ours. Those of the caller's code leave it unchanged.
        """
        with self._one_thread:
            connection = self._current_connection()
            begin, commit, undo = self._brackets(mode, single_statement)
            begun = False
            self._depth += 1
            try:
                if begin:
                    self.execute(begin)
                begun = True
                if check_schema and not self._schema_checked:
                    self.check_schema()
                yield
                if connection.info.transaction_status == TransactionStatus.INERROR:
                    raise SeqpatError("a statement failed, so the transaction was rolled back")
                begun = False
                if commit:
                    self.execute(commit)
            except BaseException as error:
                ours = error is self._own_failure
                # An interrupt can land between a BEGIN and our knowing of it.
                if undo and (begun or undo == "ROLLBACK"):
                    self._undo(undo)
                with _own_errors() if ours else nullcontext():
                    raise
            finally:
                self._depth -= 1
                self._own_failure = None

    def _brackets(self, mode: str | None, single_statement: bool) -> tuple[str, str, str]:
        """The statements that begin, commit and undo a call."""
        idle = self._connection.info.transaction_status == TransactionStatus.IDLE
        if idle and not self._connection.autocommit and mode == SNAPSHOT:
            # psycopg sends the BEGIN. Nothing can be written, so a rollback loses nothing.
            return f"SET TRANSACTION ISOLATION LEVEL {mode}", "ROLLBACK", "ROLLBACK"
        # psycopg's own `transaction()` would commit on an idle connection of the caller's.
        if not (idle and self._connection.autocommit):
            # An interrupt can leave a savepoint behind, which must not hide an outer call's.
            name = f"seqpat_{self._depth}"
            return f"SAVEPOINT {name}", f"RELEASE {name}", f"ROLLBACK TO {name}; RELEASE {name}"
        if single_statement:
            return "", "", ""
        if self.owned and not mode:
            # The dataset's lock already makes writers serial. Under a server's stricter default,
            # a writer that had queued would always fail.
            mode = "READ COMMITTED"
        return f"BEGIN ISOLATION LEVEL {mode}" if mode else "BEGIN", "COMMIT", "ROLLBACK"

    def _current_connection(self) -> Connection:
        if self._closed:
            raise SeqpatError("this Database is closed")
        # A SQLAlchemy session may have another connection by now; ours may have been lost.
        if not self._depth and (not self.owned or self._connection.closed):
            with _own_errors():
                self._connection = self._connect()
        if not self.owned:
            _check_borrowed(self._connection)
        return self._connection

    def check_schema(self) -> None:
        """Refuse any revision but this code's. Call it within `transaction`."""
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
