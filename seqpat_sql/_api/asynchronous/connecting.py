"""Lends an asynchronous connection to the thread that runs a call."""

from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import AbstractAsyncContextManager, asynccontextmanager, contextmanager
from typing import TYPE_CHECKING, Any, TypeAlias

import psycopg

from seqpat_sql._api.asynchronous.threads import Threads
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
from seqpat_sql._session.internals import BlockingTwin
from seqpat_sql._session.loop import entered_on_loop, on_loop
from seqpat_sql._session.session import Session

if TYPE_CHECKING:
    from psycopg_pool import AsyncConnectionPool
    from sqlalchemy.ext import asyncio as alchemy_async

AsyncConnection = psycopg.AsyncConnection[Any]
AsyncTarget: TypeAlias = """(
    Address | AsyncConnection | AsyncConnectionPool[Any]
    | alchemy_async.AsyncEngine | alchemy_async.AsyncConnection | alchemy_async.AsyncSession
)"""


async def open_async_session(target: object, threads: Threads) -> Session:
    if target is None or isinstance(target, str) or is_instance(target, "sqlalchemy", "URL"):
        return await threads.call(lambda: open_session(target))
    source = _source_for(target)
    if not source.owned:
        threads.lender = target
    return Session(source)


def _source_for(target: Any) -> Source:
    if isinstance(target, psycopg.AsyncConnection):
        turn_for(target.pgconn)
        return CallersConnection(lambda: Lease(BlockingTwin(target)))
    if is_instance(target, "psycopg_pool", "AsyncConnectionPool"):
        check_pools_process(target)
        return _pooled(lambda: _from_pool(target))
    if is_instance(target, "sqlalchemy.ext.asyncio", "AsyncEngine"):
        from seqpat_sql._connect.alchemy import check_driver

        check_driver(target.dialect, asynchronous=True)
        return _pooled(lambda: _from_engine(target))
    if is_instance(target, "sqlalchemy.ext.asyncio", "AsyncConnection"):
        return CallersConnection(lambda: _alchemy_lease(target), shared=lambda: target)
    if is_instance(target, "sqlalchemy.ext.asyncio", "AsyncSession"):
        from seqpat_sql._connect.alchemy import OrmSession

        session = OrmSession(lambda work: on_loop(lambda: target.run_sync(work), stoppable=False))
        return CallersConnection(
            lambda: _alchemy_lease(target), shared=lambda: target, lender=session
        )
    raise unusable(
        target,
        "connect_async takes a URL, a psycopg AsyncConnection or AsyncConnectionPool, or a "
        "SQLAlchemy AsyncEngine, AsyncConnection or AsyncSession",
    )


def _pooled(take: Callable[[], AbstractAsyncContextManager[AsyncConnection]]) -> Source:
    @contextmanager
    def twin() -> Iterator[Connection]:
        with entered_on_loop(take()) as connection:
            yield BlockingTwin(connection)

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
    return Lease(BlockingTwin(connection), is_held)
