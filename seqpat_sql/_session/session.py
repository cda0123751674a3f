"""Runs calls: their statements, their retries, and the transactions that they nest in."""

import math
import os
import threading
import time
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

import psycopg
from psycopg import sql

from seqpat_sql._collector import collector_resumed
from seqpat_sql._errors import SchemaVersionError, SeqpatError
from seqpat_sql._session import cancellation, upkeep
from seqpat_sql._session.connections import Lease, Source, turn_for
from seqpat_sql._session.failures import CONFLICTS, own_errors
from seqpat_sql._session.statements import statement
from seqpat_sql._session.transactions import FOR_UPDATES, Purpose, Settings, Transaction, is_idle
from seqpat_sql._session.transactions import SNAPSHOT as SNAPSHOT

REVISION = "0004"
"""The newest Alembic revision. Any change to `sql/routines` comes with a new one."""
MAX_ATTEMPTS = 8
SCHEMA_TRUSTED_SECONDS = 1.0
"""So long after a check of the revision, calls save its round trip."""

Parameters = Sequence[Any] | Mapping[str, Any]
T = TypeVar("T")

_ROWS_A_FETCH = 2_000
_NO_TIMEOUTS = dict.fromkeys(
    ["statement_timeout", "idle_in_transaction_session_timeout", "transaction_timeout"], "0"
)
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


@dataclass
class _Caller:
    """What one thread is in the middle of."""

    process: int = field(default_factory=os.getpid)
    levels: list[Transaction] = field(default_factory=list)
    wanted: Settings = field(default_factory=dict)
    jobs: upkeep.Jobs = field(default_factory=dict)
    """The upkeep that is due once the outermost call has succeeded."""


class Session:
    """Runs the named statements. It leaves no setting, lock or prepared statement behind it."""

    def __init__(self, source: Source):
        self.owned = source.owned
        self._source = source
        self._closed = False
        self._schema_checked_at = -math.inf
        self._jobs: upkeep.Jobs = {}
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

    @contextmanager
    def cursor(self) -> Iterator[psycopg.Cursor[tuple[Any, ...]]]:
        """A plain cursor for one statement, whatever factories and adapters the connection has."""
        level = self._caller.levels[-1]
        with cancellation.stoppable(level.connection.cancel_safe), level.cursor() as cursor:
            yield cursor

    def run(self, name: str, parameters: Parameters | None = None) -> list[tuple[Any, ...]]:
        """The rows of a statement in `sql/statements`. Call it within `transaction`."""
        with self.cursor() as cursor:
            with collector_resumed():  # It may wait for a lock.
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
        """Run `work` as one call, of which nobody can commit a part.

        It is tried only once if it cannot be repeated.
        """
        attempts = MAX_ATTEMPTS if repeatable else 1
        return self._retried(work, lambda: self._call(Purpose.UPDATE), attempts)

    def claim(self, dataset: str) -> None:
        """Say that this `update` writes a dataset. Refused in a callback of another that does."""
        self._caller.levels[-1].claim(dataset)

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
        transaction = partial(
            self.transaction, mode, single_statement=single_statement, check_schema=check_schema
        )
        return self._retried(work, transaction, attempts)

    def _retried(
        self,
        work: Callable[[], T],
        transaction: Callable[[], AbstractContextManager[None]],
        attempts: int,
    ) -> T:
        def attempt() -> T:
            with transaction():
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
            return lease.connection.autocommit and is_idle(lease.connection)

    def setting(self, settings: Settings) -> AbstractContextManager[None]:
        """Give those of these settings that the server has. Call it within `transaction`."""
        return self._transaction(Purpose.CALL, settings=settings)

    @contextmanager
    def hearing(self, prefix: str, listener: Callable[[str], object]) -> Iterator[None]:
        """Pass on the server's notices that begin with `prefix`. Call it within `transaction`."""

        def hear(notice: psycopg.errors.Diagnostic) -> None:
            if (text := notice.message_primary or "").startswith(prefix):
                listener(text.removeprefix(prefix))

        connection = self._caller.levels[-1].connection
        connection.add_notice_handler(hear)
        try:
            with self.setting({"client_min_messages": "notice"}):
                yield
        finally:
            connection.remove_notice_handler(hear)

    @contextmanager
    def group(self, mode: str | None = None, *, check_schema: bool) -> Iterator[None]:
        """A `transaction` around the application's own code, so it changes no setting."""
        with self._with_upkeep(), ExitStack() as stack:
            lender = self._source.lender
            if not self.owned:
                stack.enter_context(self._lease())
                stack.enter_context(lender.atomic(is_group=True))
            if lender.keeps_objects and mode != SNAPSHOT:
                lender.flush()
                if self.is_outside_transaction():  # Its savepoint needs one.
                    stack.enter_context(self._transaction(Purpose.GROUP))
                stack.enter_context(lender.savepoint())
            with self._transaction(Purpose.GROUP, mode, check_schema=check_schema):
                yield

    def transaction(
        self, mode: str | None = None, *, single_statement: bool = False, check_schema: bool = True
    ) -> AbstractContextManager[None]:
        """All or nothing: a transaction in `mode` if none is open, and otherwise a savepoint.

        Errors of our statements leave it as ours. Those of the caller's code leave it unchanged.
        """
        purpose = Purpose.ONE_STATEMENT if single_statement else Purpose.CALL
        return self._call(purpose, mode, check_schema=check_schema)

    @contextmanager
    def _call(
        self, purpose: Purpose, mode: str | None = None, *, check_schema: bool = True
    ) -> Iterator[None]:
        wanted, is_single = self._caller.wanted, purpose is Purpose.ONE_STATEMENT
        settings = {**({} if is_single else FOR_UPDATES), **wanted}
        if is_single and settings:
            purpose = Purpose.CALL
        with self._with_upkeep(), ExitStack() as stack:
            # Long work is what runs the application's callbacks and iterators.
            if wanted and not (self.owned or is_single or mode):
                stack.enter_context(self._lease())
                self._source.lender.autoflush()
                stack.enter_context(self._source.lender.atomic(is_group=False))
            with self._transaction(purpose, mode, settings, check_schema=check_schema):
                yield

    def when_idle(self, key: Hashable, work: Callable[[], object]) -> None:
        """Have `work` run in a READ COMMITTED transaction of our own, if this call succeeds.

        That is straight after the call if it commits, and otherwise before a later call that finds
        no transaction open. So it may never run. It replaces earlier work with the same `key`.
        """
        self._caller.jobs[key] = work

    @contextmanager
    def _with_upkeep(self) -> Iterator[None]:
        caller = self._caller
        if caller.levels:
            yield
            return
        self._do_upkeep()
        try:
            yield
            self._jobs.update(caller.jobs)
        finally:
            caller.jobs.clear()
        self._do_upkeep()

    def _do_upkeep(self) -> None:
        if self._jobs:
            own = partial(self._transaction, Purpose.UPKEEP, "READ COMMITTED", FOR_UPDATES)
            upkeep.run_if_idle(self._jobs, self._source, self._lease, own)

    @contextmanager
    def _transaction(
        self,
        purpose: Purpose,
        mode: str | None = None,
        settings: Settings | None = None,
        *,
        check_schema: bool = False,
    ) -> Iterator[None]:
        levels = self._caller.levels
        with self._lease() as lease:
            depth = len(levels)
            outer = levels[-1] if levels else None
            level = Transaction(lease, outer, purpose, owned=self.owned)
            try:
                levels.append(level)
                level.begin(mode, settings or {})
                unchecked_for = time.monotonic() - self._schema_checked_at
                if check_schema and unchecked_for >= SCHEMA_TRUSTED_SECONDS:
                    self.check_schema()
                yield
                cancellation.check()
                level.commit()
            except BaseException as error:
                ours = error is level.failure
                level.undo()
                # A snapshot cannot see a later upgrade, so look again when it has ended.
                unexplained = mode and isinstance(error, SeqpatError) and error.__cause__
                if _may_come_of_an_upgrade(error if ours else unexplained):
                    levels[-1] = Transaction(lease, outer, Purpose.ONE_STATEMENT, owned=self.owned)
                    self._refuse_if_newer(levels[-1], mode)
                with own_errors() if ours else nullcontext():
                    raise
            finally:
                del levels[depth:]
                level.forget()

    def _refuse_if_newer(self, level: Transaction, mode: str | None) -> None:
        """After a failure, in a fresh `level`. If the revision is unknown, the failure stands."""
        revision = REVISION
        try:
            with suppress(psycopg.Error, SeqpatError):
                level.require_intact()
                level.begin(mode, {})
                ((revision,),) = self.run("schema_version")
                level.commit()
        finally:
            level.undo()
        if revision != REVISION:
            self._schema_checked_at = -math.inf
            check_not_newer(revision)

    @contextmanager
    def _lease(self) -> Iterator[Lease]:
        if self._closed:
            raise SeqpatError("this Database is closed")
        cancellation.check()
        outer = levels[-1] if (levels := self._caller.levels) else None
        if outer:
            outer.require_intact()
        # A lender is asked again within a group, since it may have a savepoint yet to send.
        with nullcontext(outer.lease) if outer and self.owned else self._source.lease() as lease:
            if outer and not self.owned:
                if outer.connection.pgconn is not lease.connection.pgconn:
                    raise outer.ended_early()
                outer.require_intact()  # Another task may have had its turn meanwhile.
            with turn_for(lease.connection.pgconn):
                yield lease

    def check_schema(self) -> None:
        """Refuse any revision but this code's. Call it within `transaction`."""
        try:
            ((revision,),) = self.run("schema_version")
        except (psycopg.errors.InvalidSchemaName, psycopg.errors.UndefinedFunction):
            raise SchemaVersionError(
                f"the database has no seqpat schema yet. {_HOW_TO_UPGRADE}"
            ) from None
        check_revision(revision)
        self._schema_checked_at = time.monotonic()


def _may_come_of_an_upgrade(error: object) -> bool:
    """A lost connection, a timeout or a conflict does not."""
    return isinstance(error, psycopg.Error) and not isinstance(error, psycopg.OperationalError)
