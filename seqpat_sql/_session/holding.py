"""Keeps other threads and tasks off a caller's connection for as long as a call or group lasts.

psycopg takes `connection.lock` for each statement. We hold that lock throughout, and put a gate in
its place that lets the call's own code by. `internals` checks that psycopg still works so.
"""

import asyncio
import threading
from collections.abc import Awaitable, Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import Any
from weakref import WeakKeyDictionary

import psycopg
from psycopg.pq import TransactionStatus
from psycopg.pq.abc import PGconn

from seqpat_sql._errors import SeqpatError
from seqpat_sql._session import internals, loop
from seqpat_sql._session.internals import BlockingTwin

PATIENCE_SECONDS = 30.0
"""A holder that sends nothing for so long may be waiting for the very code that waits for it."""


class _Traffic:
    """Counts what has passed a connection's gates."""

    def __init__(self) -> None:
        self.statements = 0
        self.not_ours = 0


_traffic: WeakKeyDictionary[PGconn, _Traffic] = WeakKeyDictionary()


def _traffic_of(pgconn: PGconn) -> _Traffic:
    return _traffic.get(pgconn) or _traffic.setdefault(pgconn, _Traffic())


def applications_statements(connection: psycopg.Connection[Any]) -> int:
    """A number that grows whenever the application uses a connection that we hold."""
    return _traffic_of(connection.pgconn).not_ours


@contextmanager
def held(connection: psycopg.Connection[Any]) -> Iterator[None]:
    """Call it with the connection's `Turn`, so that any gate that is there is this thread's."""
    internals.check_psycopg()
    gate: Any = (
        connection.original.lock if isinstance(connection, BlockingTwin) else connection.lock
    )
    if isinstance(gate, _Gate) or (
        isinstance(gate, _LoopsGate) and gate.party is loop.parties.get()[-1]
    ):
        yield
    elif isinstance(connection, BlockingTwin):
        gate = _LoopsGate(connection.original)
        try:
            loop.on_loop(gate.put_up)
            yield
        finally:
            loop.on_loop(gate.take_down, stoppable=False)
    else:
        with _Gate(connection).up():
            yield


@contextmanager
def own_statements(connection: psycopg.Connection[Any]) -> Iterator[None]:
    """Around statements of ours. Not even the call's own tasks come between them."""
    lock: Any = connection.lock
    alone: AbstractContextManager[object] = nullcontext()
    if isinstance(connection, BlockingTwin):
        alone = lock
    elif isinstance(lock, _Gate):
        alone = lock.for_us()
    try:
        with alone:
            yield
    finally:
        _traffic_of(connection.pgconn).statements += 1


async def acquire_patiently(
    lock: asyncio.Lock, progress: Callable[[], object], refusal: Callable[[], SeqpatError]
) -> None:
    """Wait for as long as what `progress` returns keeps changing."""
    while True:
        before = progress()
        with suppress(TimeoutError):
            async with asyncio.timeout(PATIENCE_SECONDS):
                await lock.acquire()
                return
        if progress() == before:
            raise refusal()


def _progress(pgconn: PGconn) -> object:
    is_busy = pgconn.transaction_status == TransactionStatus.ACTIVE
    return object() if is_busy else _traffic_of(pgconn).statements


def _kept_waiting() -> SeqpatError:
    return SeqpatError(
        "this statement was not sent. A seqpat-sql call or group in another thread or task holds "
        f"the connection, and has sent nothing for {PATIENCE_SECONDS:g} seconds, so it may be "
        "waiting for this one. Give each thread or task a connection of its own."
    )


class _Gate:
    """Stands in for a connection's lock. The holding thread passes, and the others wait."""

    def __init__(self, connection: psycopg.Connection[Any]):
        self._connection, self._lock = connection, connection.lock
        self._traffic = _traffic_of(connection.pgconn)
        self._holder: int | None = None
        self._is_for_us = False
        self._is_in_use = False

    @contextmanager
    def up(self) -> Iterator[None]:
        # The gate comes first, so that nobody begins to wait for the bare lock, with no bound.
        vars(self._connection)["lock"] = self
        try:
            with self._lock:
                try:
                    self._holder = threading.get_ident()
                    yield
                finally:
                    self._holder = None
        finally:
            self._connection.lock = self._lock

    @contextmanager
    def for_us(self) -> Iterator[None]:
        before, self._is_for_us = self._is_for_us, True
        try:
            yield
        finally:
            self._is_for_us = before

    def __enter__(self) -> None:
        if self._holder == threading.get_ident():
            self._traffic.not_ours += not self._is_for_us
            return
        while True:
            before = _progress(self._connection.pgconn)
            if self._lock.acquire(timeout=PATIENCE_SECONDS):
                self._is_in_use = True
                return
            if _progress(self._connection.pgconn) == before:
                raise _kept_waiting()

    def __exit__(self, *exception: object) -> None:
        self._traffic.statements += 1
        if self._is_in_use:
            self._is_in_use = False
            self._lock.release()


class _LoopsGate:
    """The same for an asynchronous connection. Tasks that were started in the party pass in turn.

    A call within a group puts up a second gate, since the group's tasks may run beside it.
    """

    def __init__(self, connection: psycopg.AsyncConnection[Any]):
        self.party = loop.parties.get()[-1]
        self.inner = asyncio.Lock()
        self._connection = connection
        self._traffic = _traffic_of(connection.pgconn)
        self._outer: asyncio.Lock | _LoopsGate = connection.lock
        self._held: asyncio.Lock = internals.innermost(self._outer)
        self._is_up = False

    async def put_up(self) -> None:
        vars(self._connection)["lock"] = self
        await self._held.acquire()
        self._is_up = True

    async def take_down(self) -> None:
        async with self.inner:
            vars(self._connection)["lock"] = self._outer
            if self._is_up:
                self._is_up = False
                self._held.release()

    async def __aenter__(self) -> None:
        if self._is_up and self.party in loop.parties.get():
            await self._wait_for(self.inner)
            if self._is_up:
                self._traffic.not_ours += 1
                return
            self.inner.release()
        if isinstance(self._outer, _LoopsGate):
            await self._outer.__aenter__()
        else:
            await self._wait_for(self._outer)

    async def __aexit__(self, *exception: object) -> None:
        self._traffic.statements += 1
        if self._is_up:
            self.inner.release()
        else:
            await self._outer.__aexit__(None, None, None)

    def _wait_for(self, lock: asyncio.Lock) -> Awaitable[None]:
        return acquire_patiently(lock, lambda: _progress(self._connection.pgconn), _kept_waiting)
