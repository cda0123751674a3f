"""Opens a database for asyncio."""

from seqpat_sql._api.asynchronous.classes import AsyncDatabase
from seqpat_sql._api.asynchronous.connecting import AsyncTarget, open_async_session
from seqpat_sql._api.asynchronous.threads import Threads
from seqpat_sql._api.database import Database


async def connect_async(target: "AsyncTarget | None" = None) -> AsyncDatabase:
    """Like `connect`, for asyncio. Await every method, and use groups and batches in `async with`.

    `target` is one of these:

    - A URL, a conninfo string, a SQLAlchemy `URL` or None, as for `connect`.
    - A `psycopg_pool.AsyncConnectionPool` or a SQLAlchemy `AsyncEngine`. Each call takes a
      connection from it, and commits.
    - A psycopg `AsyncConnection`, or a SQLAlchemy `AsyncConnection` or `AsyncSession`. Each call
      joins the caller's transaction.
    """
    threads = Threads()
    return AsyncDatabase(Database(await open_async_session(target, threads)), threads)
