"""Statements and transactions, on a connection from any source."""

import json
import os
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

import psycopg
from psycopg import sql
from psycopg.pq import TransactionStatus
from psycopg.rows import tuple_row

from seqpat_sql._errors import SchemaVersionError, SeqpatError
from seqpat_sql._session import cancellation
from seqpat_sql._session.connections import Connection, Lease, PlainCursor, Source, turn_for
from seqpat_sql._session.failures import CONFLICTS, own_errors
from seqpat_sql._session.statements import statement

REVISION = "0004"
"""The newest Alembic revision. Any change to `sql/routines` comes with a new one."""
MAX_ATTEMPTS = 8
SNAPSHOT = "REPEATABLE READ READ ONLY"

Parameters = Sequence[Any] | Mapping[str, Any]
Settings = Mapping[str, str]
T = TypeVar("T")

_ROWS_A_FETCH = 2_000
# Arrays of times have nulls in them.
_FOR_UPDATES = {"array_nulls": "on"}
_NO_TIMEOUTS = dict.fromkeys(
    ["statement_timeout", "idle_in_transaction_session_timeout", "transaction_timeout"], "0"
)
_HOW_TO_UPGRADE = 'Run "seqpat db upgrade", or call Database.upgrade().'
_ENDED_EARLY = (
    "the transaction was committed or rolled back inside a group of calls, so the group is no "
    "longer all or nothing. End it after the block of Database.transaction() or snapshot()."
)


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


class _Brackets(NamedTuple):
    """The statements that begin, commit and undo a call."""

    begin: str = ""
    commit: str = ""
    undo: str = ""


class _Level(NamedTuple):
    """A transaction or savepoint that is open, and the settings that are in force in it."""

    lease: Lease
    settings: Settings
    in_transaction: bool


@dataclass
class _Caller:
    """What one thread is in the middle of."""

    process: int = field(default_factory=os.getpid)
    levels: list[_Level] = field(default_factory=list)
    wanted: Settings = field(default_factory=dict)
    own_failure: psycopg.Error | None = None

    def still_holds(self, level: _Level) -> bool:
        """False in a forked child, and once the application has ended the transaction."""
        return (
            self.process == os.getpid()
            and level.lease.is_held()
            and not (level.in_transaction and _is_idle(level.lease.connection))
        )


class Session:
    """Runs the named statements. It leaves no setting, lock or prepared statement behind it."""

    def __init__(self, source: Source):
        self.owned = source.owned
        self._source = source
        self._closed = False
        self._schema_checked = False
        self._threads = threading.local()

    def close(self) -> None:
        self._closed = True
        self._source.close()

    @property
    def _caller(self) -> _Caller:
        caller: _Caller | None = getattr(self._threads, "caller", None)
        if caller is None or caller.process != os.getpid():
            caller = self._threads.caller = _Caller()
        return caller

    @property
    def _connection(self) -> Connection:
        return self._caller.levels[-1].lease.connection

    @contextmanager
    def cursor(self) -> Iterator[psycopg.Cursor[tuple[Any, ...]]]:
        """A plain cursor for one statement, whatever factories and adapters the connection has."""
        with cancellation.stoppable(self._connection.cancel_safe), self._cursor() as cursor:
            yield cursor

    @contextmanager
    def _cursor(self) -> Iterator[PlainCursor]:
        try:
            with PlainCursor(self._connection, row_factory=tuple_row) as cursor:
                yield cursor
        except psycopg.Error as error:
            self._caller.own_failure = error
            raise

    def run(self, name: str, parameters: Parameters | None = None) -> list[tuple[Any, ...]]:
        """The rows of a statement in `sql/statements`. Call it within `transaction`."""
        with self.cursor() as cursor:
            cursor.execute(statement(name), parameters, prepare=False, binary=True)
            rows: list[tuple[Any, ...]] = []
            # psycopg lets no other thread, and so no event loop, run while it makes rows.
            while cursor.rownumber is not None and cursor.rownumber < cursor.rowcount:
                rows += cursor.fetchmany(_ROWS_A_FETCH)
            return rows

    def execute(self, text: str | sql.Composed) -> None:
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

        for retry in range(attempts - 1 if self.owned and not self._caller.levels else 0):
            try:
                return attempt()
            except CONFLICTS:
                time.sleep(0.005 * 2**retry)
        return attempt()

    @contextmanager
    def long_work(self) -> Iterator[None]:
        """Lift the server's limits on time within the block, but for `lock_timeout`.

        Put it around whole calls, or inside one. Work that reads or builds in Python belongs
        within it too, since a transaction of the caller's is idle meanwhile.
        """
        caller = self._caller
        before, caller.wanted = caller.wanted, {**caller.wanted, **_NO_TIMEOUTS}
        try:
            lift_now = before != caller.wanted and not self.is_outside_transaction()
            with self.transaction(check_schema=False) if lift_now else nullcontext():
                yield
        finally:
            caller.wanted = before

    def is_outside_transaction(self) -> bool:
        """Whether the next call would begin and commit a transaction of its own."""
        if self.owned:
            return not self._caller.levels
        with self._lease() as lease:
            return lease.connection.autocommit and _is_idle(lease.connection)

    def setting(self, settings: Settings) -> AbstractContextManager[None]:
        """Give those of these settings that the server has. Call it within `transaction`."""
        return self._transaction(None, settings, check_schema=False)

    @contextmanager
    def hearing(self, prefix: str, listener: Callable[[str], object]) -> Iterator[None]:
        """Pass on the server's notices that begin with `prefix`. Call it within `transaction`."""

        def hear(notice: psycopg.errors.Diagnostic) -> None:
            if (text := notice.message_primary or "").startswith(prefix):
                listener(text.removeprefix(prefix))

        connection = self._connection
        connection.add_notice_handler(hear)
        try:
            with self.setting({"client_min_messages": "notice"}):
                yield
        finally:
            connection.remove_notice_handler(hear)

    @contextmanager
    def group(self, mode: str | None = None, *, check_schema: bool) -> Iterator[None]:
        """A `transaction` around the application's own code, so it changes no setting."""
        with self._source.grouping(), self._transaction(mode, {}, check_schema=check_schema):
            yield

    def transaction(
        self, mode: str | None = None, *, single_statement: bool = False, check_schema: bool = True
    ) -> AbstractContextManager[None]:
        """All or nothing: a transaction in `mode` if none is open, and otherwise a savepoint.

        Errors of our statements leave it as ours. Those of the caller's code leave it unchanged.
        """
        settings = {**({} if single_statement else _FOR_UPDATES), **self._caller.wanted}
        return self._transaction(
            mode, settings, bare=single_statement and not settings, check_schema=check_schema
        )

    @contextmanager
    def _transaction(
        self, mode: str | None, settings: Settings, *, bare: bool = False, check_schema: bool
    ) -> Iterator[None]:
        caller = self._caller
        with self._lease() as lease:
            connection = lease.connection
            # psycopg sends the BEGIN on such a connection, and a snapshot needs its mode set.
            adopts = mode == SNAPSHOT and _is_idle(connection) and not connection.autocommit
            begin, commit, undo = self._brackets(connection, mode, bare)
            in_force = caller.levels[-1].settings if caller.levels else {}
            level = _Level(lease, {**in_force, **settings}, in_transaction=bool(begin))
            depth, begun = len(caller.levels), False
            try:
                caller.levels.append(level)
                if adopts:
                    undo = "ROLLBACK"
                    begin = self._as_snapshot(begin)
                if level.settings == in_force:
                    settings = {}
                # An ordinary edit in a transaction of its own has nothing to put back.
                plain = commit == "COMMIT" and settings == _FOR_UPDATES
                changed = self._send(
                    begin, statement("for_updates") if plain else _setting(settings)
                )
                begun = True
                if check_schema and not self._schema_checked:
                    self.check_schema()
                yield
                cancellation.check()
                if not caller.still_holds(level):
                    raise SeqpatError(_ENDED_EARLY)
                if connection.info.transaction_status == TransactionStatus.INERROR:
                    raise SeqpatError("a statement failed, so the transaction was rolled back")
                begun = False
                self._commit(commit, {name: value for name, value, _ in changed})
                # Even a snapshot can write to temporary tables, and that is the caller's to end.
                if adopts and not self.run("has_written")[0][0]:
                    self._send("COMMIT")
            except BaseException as error:
                ours = error is caller.own_failure
                # An interrupt can land between a BEGIN and our knowing of it.
                if undo and (begun or undo == "ROLLBACK") and caller.still_holds(level):
                    self._undo(undo)
                with own_errors() if ours else nullcontext():
                    raise
            finally:
                del caller.levels[depth:]
                caller.own_failure = None

    @contextmanager
    def _lease(self) -> Iterator[Lease]:
        if self._closed:
            raise SeqpatError("this Database is closed")
        cancellation.check()
        caller = self._caller
        outer = caller.levels[-1].lease if caller.levels else None
        if not all(map(caller.still_holds, caller.levels)):
            raise SeqpatError(_ENDED_EARLY)
        # A lender is asked again within a group, since it may have a savepoint yet to send.
        with nullcontext(outer) if outer and self.owned else self._source.lease() as lease:
            if outer and outer.connection.pgconn is not lease.connection.pgconn:
                raise SeqpatError(_ENDED_EARLY)
            with turn_for(lease.connection.pgconn):
                yield lease

    def _brackets(self, connection: Connection, mode: str | None, bare: bool) -> _Brackets:
        # psycopg's own `transaction()` would commit on an idle connection of the caller's.
        if not (_is_idle(connection) and connection.autocommit):
            # An interrupt can leave a savepoint behind, which must not hide an outer call's.
            name = f"seqpat_{turn_for(connection.pgconn).depth}"
            release = f"RELEASE {name}"
            return _Brackets(f"SAVEPOINT {name}", release, f"ROLLBACK TO {name}; {release}")
        if bare:
            return _Brackets()
        if self.owned and not mode:
            # The trees' locks already make writers serial. Under a server's stricter default,
            # a writer that had queued would always fail.
            mode = "READ COMMITTED"
        begin = f"BEGIN ISOLATION LEVEL {mode}" if mode else "BEGIN"
        if self.owned and connection.read_only:
            begin += " READ ONLY"
        return _Brackets(begin, "COMMIT", "ROLLBACK")

    def _as_snapshot(self, savepoint: str) -> str:
        """READ ONLY ends with the savepoint, so the transaction can go on if it has to."""
        if self._send("SHOW transaction_isolation") != [("serializable",)]:
            savepoint = f"SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; {savepoint}"
        return f"{savepoint}; SET TRANSACTION READ ONLY"

    def _send(self, *statements: str) -> list[tuple[Any, ...]]:
        """Send brackets in one round trip, and return the last one's rows. None is cut short."""
        if not any(statements):
            return []
        with self._cursor() as cursor:
            cursor.execute("; ".join(filter(None, statements)), prepare=False)
            cursor.set_result(-1)
            return cursor.fetchall() if cursor.rownumber is not None else []

    def _commit(self, commit: str, settings_before: Settings) -> None:
        try:
            self._send("" if commit == "COMMIT" else _setting(settings_before), commit)
        except psycopg.errors.InvalidSavepointSpecification as error:
            raise SeqpatError(_ENDED_EARLY) from error

    def _undo(self, rollback: str) -> None:
        try:
            self._send(rollback)
        except psycopg.Error:
            # The first error is the one to report. Closing rolls back what this could not.
            if self.owned:
                self._connection.pgconn.finish()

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


def _is_idle(connection: Connection) -> bool:
    return connection.info.transaction_status == TransactionStatus.IDLE


def _setting(settings: Settings) -> str:
    """The statement that gives these settings until the transaction ends, if there are any."""
    if not settings:
        return ""
    return sql.SQL(statement("change_settings")).format(settings=json.dumps(settings)).as_string()
