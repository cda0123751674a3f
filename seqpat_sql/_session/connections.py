"""Where a call's connection comes from: it is our own, a pool's, or the caller's.

Whatever the source, one thread has a connection at a time, and only in the process that opened it.
"""

import os
import selectors
import stat
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from functools import cache
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import psycopg
from psycopg.adapt import AdaptersMap
from psycopg.pq import PipelineStatus, TransactionStatus
from psycopg.types.array import register_all_arrays

from seqpat_sql._errors import InvalidInputError, SeqpatError
from seqpat_sql._session import cancellation, holding
from seqpat_sql._session.failures import own_errors

Connection = psycopg.Connection[Any]


class PlainCursor(psycopg.Cursor[tuple[Any, ...]]):
    """It ignores any adapters that the application registered, on the connection or globally."""

    @property
    def adapters(self) -> AdaptersMap:
        return _default_adapters()


@cache
def _default_adapters() -> AdaptersMap:
    adapters = AdaptersMap(types=psycopg.postgres.types)
    psycopg.postgres.register_default_adapters(adapters)
    register_all_arrays(adapters)
    return adapters


class Turn:
    """The right to use something that all threads of one process share."""

    def __init__(self) -> None:
        self.process = os.getpid()
        self.depth = 0
        """How many times the thread whose turn it is has taken it."""
        self.updates: list[set[str]] = []
        """For each update under way on a connection, the datasets that it writes."""
        self._lock = threading.RLock()

    def __enter__(self) -> None:
        while not self._lock.acquire(timeout=0.1):
            cancellation.check()
        self.depth += 1

    def __exit__(self, *exception: object) -> None:
        self.depth -= 1
        self._lock.release()


_turns: WeakKeyDictionary[object, Turn] = WeakKeyDictionary()
_inherited_sockets: set[int] = set()
_OPEN_ANOTHER = "Open another after the fork."


def _note_inherited_sockets() -> None:
    """Linux can tell of a parent's connection even if the parent never showed it to us."""
    with suppress(OSError):
        for descriptor in os.listdir("/proc/self/fd"):
            with suppress(OSError):
                if stat.S_ISSOCK((status := os.fstat(int(descriptor))).st_mode):
                    _inherited_sockets.add(status.st_ino)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_note_inherited_sockets)


def _from_before_fork(remedy: str) -> InvalidInputError:
    return InvalidInputError(
        "the connection was opened before this process was forked, and processes that share one "
        f"get each other's answers. {remedy}"
    )


def turn_for(shared: object, remedy: str = _OPEN_ANOTHER) -> Turn:
    """The turn for a connection, a session or a pool. It belongs to the first process to ask."""
    turn = _turns.get(shared) or _turns.setdefault(shared, Turn())
    if turn.process != os.getpid():
        raise _from_before_fork(remedy)
    return turn


class Lease(NamedTuple):
    """A connection for one call. `is_held` is false once its lender has ended the transaction."""

    connection: Connection
    is_held: Callable[[], bool] = lambda: True


class Lender:
    """A framework that lends us its connection. This one needs to know of nothing that we do."""

    keeps_objects = False
    """Whether it holds changes in memory, which a savepoint that it does not know of can lose."""

    def atomic(self, *, is_group: bool) -> AbstractContextManager[object]:
        """What it needs around a transaction of ours in which it may run statements."""
        return nullcontext()

    def savepoint(self) -> AbstractContextManager[object]:
        """A savepoint of its own, which rolls its objects back too."""
        return nullcontext()

    def flush(self) -> None:
        """Write the changes that it holds."""

    def autoflush(self) -> None:
        """The same, if it would do so before a query."""


class Source(ABC):
    owned = True
    """Whether the transactions are ours to begin, commit and repeat."""
    lender = Lender()

    @property
    def has_framework(self) -> bool:
        """Whether something above psycopg keeps its own account of transactions."""
        return False

    @abstractmethod
    def lease(self) -> AbstractContextManager[Lease]:
        """A connection that no other thread uses meanwhile. If `owned`, it is in autocommit."""

    def close(self) -> None:  # noqa: B027
        """Close what is ours."""


class OwnConnection(Source):
    """It is opened again if it was lost, and in a forked child."""

    def __init__(self, connect: Callable[[], Connection]):
        self._connect = connect
        with own_errors():
            self._connections = {os.getpid(): connect()}
        self._turns: dict[int, Turn] = {}

    @contextmanager
    def lease(self) -> Iterator[Lease]:
        process = os.getpid()
        with self._turns.setdefault(process, Turn()):
            connection = self._connections.get(process)
            if not (connection and _is_alive(connection)):
                with own_errors():
                    connection = self._connections[process] = self._connect()
            yield Lease(connection)

    def close(self) -> None:
        # Closing a parent's connection would end its session on the server.
        if connection := self._connections.get(os.getpid()):
            connection.close()


def _is_alive(connection: Connection) -> bool:
    """Notices, without a round trip, that the server has ended an idle session."""
    if not connection.closed:
        with selectors.DefaultSelector() as selector:
            selector.register(connection, selectors.EVENT_READ)
            # All that a server says unasked is its last words. The socket closes only later.
            if selector.select(0):
                connection.close()
    return not connection.closed


class PooledConnections(Source):
    """Each call takes a connection from the caller's pool, and returns it as it was."""

    def __init__(self, take: Callable[[], AbstractContextManager[Connection]]):
        self._take = take

    @contextmanager
    def lease(self) -> Iterator[Lease]:
        with ExitStack() as stack:
            with own_errors():
                connection = stack.enter_context(self._take())
            stack.enter_context(_turn_on(connection))
            _check_usable(connection)
            if connection.info.transaction_status != TransactionStatus.IDLE:
                raise InvalidInputError("the pool gave a connection that is in a transaction")
            autocommit, connection.autocommit = connection.autocommit, True
            try:
                yield Lease(connection)
            finally:
                with suppress(psycopg.Error):  # The pool discards a connection that was lost.
                    connection.autocommit = autocommit


class CallersConnection(Source):
    """`find` is asked at every call, since a session has another connection after each commit."""

    owned = False

    def __init__(
        self,
        find: Callable[[], Lease],
        *,
        shared: Callable[[], object] | None = None,
        lender: Lender = Source.lender,
    ):
        """`shared` gives the object behind `find`, if threads must take turns with that too."""
        self._find, self._shared, self.lender = find, shared, lender

    @property
    def has_framework(self) -> bool:
        return bool(self._shared) or self.lender is not Source.lender

    @contextmanager
    def lease(self) -> Iterator[Lease]:
        with turn_for(self._shared()) if self._shared else nullcontext():
            for _ in range(3):
                with own_errors():
                    lease = self._find()
                with _turn_on(lease.connection), holding.held(lease.connection):
                    # While we waited, a commit may have given it back to the lender's pool.
                    if lease.is_held():
                        _check_usable(lease.connection)
                        yield lease
                        return
        raise SeqpatError("the connection's transaction is no longer active. Roll it back.")


def _turn_on(connection: Connection) -> Turn:
    turn = turn_for(connection.pgconn)
    if (
        _inherited_sockets
        and not connection.closed
        and _socket_of(connection) in _inherited_sockets
    ):
        raise _from_before_fork(_OPEN_ANOTHER)
    return turn


def _check_usable(connection: Connection) -> None:
    if connection.closed:
        raise SeqpatError("the connection is closed")
    if connection.info.pipeline_status != PipelineStatus.OFF:
        raise InvalidInputError(
            "the connection is in pipeline mode, and each of our statements needs the answer "
            "to the last. Make the call outside `with connection.pipeline()`."
        )
    if (encoding := connection.info.parameter_status("client_encoding")) != "UTF8":
        raise InvalidInputError(
            f"the connection's client_encoding is {encoding}. Open it with client_encoding=UTF8."
        )


def _socket_of(connection: Connection) -> int | None:
    return os.fstat(connection.fileno()).st_ino or None
