"""What we take for granted about psycopg beyond its manual, and a check of that at first use.

There are two things. A connection takes its `lock`, in a `with`, for whatever it sends. And the
blocking and the asynchronous connection keep the same state, in their `__dict__`.
"""

import asyncio
import threading
from collections.abc import Callable
from functools import cache
from typing import Any

import psycopg

from seqpat_sql._errors import SeqpatError
from seqpat_sql._session import loop


class BlockingTwin(psycopg.Connection[Any]):
    """The same session on the server as an `AsyncConnection`, for use in a thread.

    With a twin, a COPY or a large answer is read in the thread, with no trip to the event loop for
    each row.
    """

    def __init__(self, original: psycopg.AsyncConnection[Any]):
        check_psycopg()
        self.original = original
        self._loops_lock = _LoopsLock(original)
        vars(self).update(vars(original), lock=self._loops_lock)

    def __del__(self, *unused: object) -> None:
        """The original is the one to close."""

    def cancel_safe(self, *, timeout: float = 30.0) -> None:
        """Cancel our statement, but not one of another task's that ours is waiting behind."""
        with self._loops_lock.releasing:
            if self._loops_lock.depth:
                super().cancel_safe(timeout=timeout)


def innermost(lock: Any) -> asyncio.Lock:
    """The lock that our statements take: the connection's, or that of the gate in its place."""
    inner: asyncio.Lock = getattr(lock, "inner", lock)
    return inner


class _LoopsLock:
    """An asynchronous connection's lock, taken from a thread, which may take it again."""

    def __init__(self, connection: psycopg.AsyncConnection[Any]):
        self._connection = connection
        self.depth = 0
        self.releasing = threading.Lock()

    def __enter__(self) -> None:
        if not self.depth:
            self._taken = innermost(self._connection.lock)
            loop.on_loop(self._taken.acquire, stoppable=False)
        self.depth += 1

    def __exit__(self, *exception: object) -> None:
        with self.releasing:
            self.depth -= 1
        if not self.depth:
            loop.current.get().call_soon_threadsafe(self._taken.release)


class _Tripwire:
    """A lock that notes that it was asked for, and stops the asker."""

    is_tripped = False

    def __enter__(self) -> None:
        self.is_tripped = True
        raise RuntimeError

    def __exit__(self, *exception: object) -> None: ...

    async def __aenter__(self) -> None:
        self.__enter__()

    async def __aexit__(self, *exception: object) -> None: ...


def _takes_lock(connection: Any, use: Callable[[Any], Any]) -> bool:
    connection.lock = tripwire = _Tripwire()
    try:
        if asyncio.iscoroutine(started := use(connection)):
            started.send(None)
    except Exception:
        return tripwire.is_tripped
    return False


def _is_as_expected() -> bool:
    # This is no connection string, so nothing is opened.
    pgconn = psycopg.pq.PGconn.connect_start(b"?")
    blocking: psycopg.Connection[Any] = psycopg.Connection(pgconn)
    awaited: psycopg.AsyncConnection[Any] = psycopg.AsyncConnection(pgconn)
    return (
        vars(blocking).keys() == vars(awaited).keys()
        and type(blocking.lock) is type(threading.Lock())
        and type(awaited.lock) is asyncio.Lock
        and all(
            _takes_lock(connection, use)
            for connection in (blocking, awaited)
            for use in (
                lambda each: each.commit(),
                lambda each: each.rollback(),
                lambda each: each.cursor_factory(each).execute(""),
            )
        )
    )


@cache
def check_psycopg() -> None:
    cause = None
    try:
        if _is_as_expected():
            return
    except Exception as error:
        cause = error
    raise SeqpatError(
        f"psycopg {psycopg.__version__} works in a way that this seqpat-sql does not know, so it "
        "cannot safely use a connection of yours or an asynchronous pool. Pass the database's URL "
        "instead, or install a newer seqpat-sql, or psycopg 3.3."
    ) from cause
