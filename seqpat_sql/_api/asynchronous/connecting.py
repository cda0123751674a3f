"""Lends an asynchronous connection to the thread that runs a call."""

import threading
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import AbstractAsyncContextManager, asynccontextmanager, contextmanager
from typing import TYPE_CHECKING, Any, TypeAlias

import psycopg

from seqpat_sql._api.asynchronous.threads import Threads, entered_on_loop, on_loop, soon_on_loop
from seqpat_sql._connect.targets import (
    Address,
    check_pools_process,
    is_instance,
    open_session,
    unusable,
)
from seqpat_sql._session.connections import (
    CallersConnection,
    Connection,
    Lease,
    PooledConnections,
    Source,
    turn_for,
)
from seqpat_sql._session.session import Session

if TYPE_CHECKING:
    from psycopg_pool import AsyncConnectionPool
    from sqlalchemy.ext import asyncio as alchemy_async

AsyncConnection = psycopg.AsyncConnection[Any]
AsyncTarget: TypeAlias = """(
    Address | AsyncConnection | AsyncConnectionPool[Any]
    | alchemy_async.AsyncEngine | alchemy_async.AsyncConnection | alchemy_async.AsyncSession
)"""


class _LoopsLock:
    """An asynchronous connection's own lock, taken from a thread."""

    def __init__(self, connection: AsyncConnection):
        self._lock = connection.lock
        self.is_ours = False
        self.releasing = threading.Lock()

    def __enter__(self) -> None:
        on_loop(self._lock.acquire, stoppable=False)
        self.is_ours = True

    def __exit__(self, *exception: object) -> None:
        with self.releasing:
            self.is_ours = False
        soon_on_loop(self._lock.release)


class _BlockingTwin(psycopg.Connection[Any]):
    """The same session on the server as an `AsyncConnection`, for use in a thread.

    psycopg's two classes keep the same state, and differ in how they lock and wait. With a twin,
    a COPY or a large answer is read in the thread, with no trip to the event loop for each row.
    """

    def __init__(self, original: AsyncConnection):
        self._loops_lock = _LoopsLock(original)
        vars(self).update(vars(original), lock=self._loops_lock)

    def __del__(self, *unused: object) -> None:
        """The original is the one to close."""

    def cancel_safe(self, *, timeout: float = 30.0) -> None:
        """Cancel our statement, but not one of another task's that ours is waiting behind."""
        with self._loops_lock.releasing:
            if self._loops_lock.is_ours:
                super().cancel_safe(timeout=timeout)


async def open_async_session(target: object, threads: Threads) -> Session:
    if target is None or isinstance(target, str) or is_instance(target, "sqlalchemy", "URL"):
        return await threads.call(lambda: open_session(target))
    return Session(_source_for(target))


def _source_for(target: Any) -> Source:
    if isinstance(target, psycopg.AsyncConnection):
        turn_for(target.pgconn)
        return CallersConnection(lambda: Lease(_BlockingTwin(target)))
    if is_instance(target, "psycopg_pool", "AsyncConnectionPool"):
        check_pools_process(target)
        return _pooled(lambda: _from_pool(target))
    if is_instance(target, "sqlalchemy.ext.asyncio", "AsyncEngine"):
        from seqpat_sql._connect.alchemy import check_driver

        check_driver(target.dialect, asynchronous=True)
        return _pooled(lambda: _from_engine(target))
    if is_instance(target, "sqlalchemy.ext.asyncio", "AsyncConnection", "AsyncSession"):
        return CallersConnection(lambda: _alchemy_lease(target), lender=lambda: target)
    raise unusable(
        target,
        "connect_async takes a URL, a psycopg AsyncConnection or AsyncConnectionPool, or a "
        "SQLAlchemy AsyncEngine, AsyncConnection or AsyncSession",
    )


def _pooled(take: Callable[[], AbstractAsyncContextManager[AsyncConnection]]) -> Source:
    @contextmanager
    def twin() -> Iterator[Connection]:
        with entered_on_loop(take()) as connection:
            yield _BlockingTwin(connection)

    return PooledConnections(twin)


def _from_pool(pool: "AsyncConnectionPool[Any]") -> AbstractAsyncContextManager[AsyncConnection]:
    check_pools_process(pool)
    return pool.connection()


@asynccontextmanager
async def _from_engine(engine: "alchemy_async.AsyncEngine") -> AsyncIterator[AsyncConnection]:
    from seqpat_sql._connect.alchemy import alchemy_errors, check_engines_process

    check_engines_process(engine.sync_engine)
    with alchemy_errors():
        connection = await engine.connect()
    driver: Any = (await connection.get_raw_connection()).driver_connection
    try:
        yield driver
    finally:
        if driver.closed:
            await connection.invalidate()
        await connection.close()


def _alchemy_lease(lender: Any) -> Lease:
    from seqpat_sql._connect.alchemy import alchemy_errors, lease

    with alchemy_errors():
        connection, is_held = on_loop(lambda: lender.run_sync(lease, asynchronous=True))
    return Lease(_BlockingTwin(connection), is_held)
