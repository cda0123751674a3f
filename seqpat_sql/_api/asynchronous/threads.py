"""Runs calls in threads, so that neither waiting nor building a tree holds up the event loop."""

import asyncio
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import (
    AbstractAsyncContextManager,
    AbstractContextManager,
    ExitStack,
    asynccontextmanager,
    nullcontext,
)
from contextvars import ContextVar, copy_context
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

import psycopg

from seqpat_sql._errors import SeqpatError
from seqpat_sql._session import cancellation, holding, loop

T = TypeVar("T")

_MOST_CALLS_AT_ONCE = 64
_SECONDS_BETWEEN_CANCELS = 0.2


@dataclass
class _Group:
    """An `async with` block. A transaction belongs to a thread, so all its calls run in one.

    Tasks that are started in the block inherit it, and take turns for as long as it is open.
    """

    owner: "Threads"
    thread: ThreadPoolExecutor
    outer: "_Group | None"
    """The block that this one is written in, of whichever database."""
    task: object = field(default_factory=asyncio.current_task)
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)
    inner: "_Group | None" = None
    """The nested group that has the turn."""
    turns_taken: int = 0
    is_open: bool = True
    has_failed: bool = False

    @asynccontextmanager
    async def taking_turn(self) -> AsyncIterator[None]:
        await holding.acquire_patiently(self.turn, self._progress, _kept_waiting)
        try:
            yield
        finally:
            self.turns_taken += 1
            self.inner = None
            self.turn.release()

    def _progress(self) -> object:
        """It stands still only while this group's own task is idle in a nested group."""
        if not self.inner or self.inner.task is not self.task:
            return object()
        inner = self.inner
        return id(inner), inner.turns_taken, inner.turn.locked() and inner._progress()

    async def end(self, leave: Callable[[], object], parties: tuple[object, ...]) -> None:
        async with self.turn:
            self.is_open = False
            await _run(self.thread, leave, parties)


def _kept_waiting() -> SeqpatError:
    return SeqpatError(
        "this task was started in a group of calls, and a group nested in that one has made no "
        f"call for {holding.PATIENCE_SECONDS:g} seconds, so it may be waiting for this task. "
        "Await the task outside the nested group, or start it inside."
    )


_group: ContextVar[_Group | None] = ContextVar("group", default=None)


class Threads:
    """One database's. Past a limit, calls wait on the event loop, without a thread."""

    def __init__(self) -> None:
        self.lender: object = None
        """The caller's connection or session, if the database is on one."""
        self._limit = asyncio.Semaphore(_MOST_CALLS_AT_ONCE)

    async def call(self, work: Callable[[], T]) -> T:
        async with self._thread() as (thread, limit, _), limit:
            return await _run(thread, work, _with_new_party())

    @asynccontextmanager
    async def batch(self, start: Callable[[], AbstractContextManager[T]]) -> AsyncIterator[T]:
        """For a context manager that only collects. Leaving it without an error is one call."""
        with ExitStack() as entered:
            yield entered.enter_context(start())
            await self.call(entered.close)

    @asynccontextmanager
    async def group(self, start: Callable[[], AbstractContextManager[T]]) -> AsyncIterator[T]:
        """Enter and leave a context manager in the thread that runs the calls within it."""
        async with self._thread() as (thread, limit, joined):
            group, entered = _Group(self, thread, _group.get()), ExitStack()
            if joined:
                joined.inner = group
            parties = _with_new_party()
            _group.set(group)
            loop.parties.set(parties)
            try:
                async with limit:
                    value = await _run(thread, lambda: entered.enter_context(start()), parties)
                yield value
                await group.end(entered.close, parties)
            except BaseException as error:
                group.has_failed = True
                undo = partial(entered.__exit__, type(error), error, None)
                await _despite_cancellation(asyncio.create_task(group.end(undo, parties)))
                raise
            finally:
                _group.set(group.outer)
                loop.parties.set(parties[:-1])

    def _shares_connection(self, other: "Threads") -> bool:
        return other is self or (self.lender is not None and self.lender is other.lender)

    def _may_share_connection(self, other: "Threads") -> bool:
        """SQLAlchemy's objects do not say, without I/O, which connection they would lend."""
        lenders = self.lender, other.lender
        return self._shares_connection(other) or (
            None not in lenders
            and not all(isinstance(each, psycopg.AsyncConnection) for each in lenders)
        )

    def _refuse_if_failed(self, group: _Group | None) -> None:
        """`gather` lets the other tasks run on when one fails. They must not commit their part."""
        while group:
            if group.has_failed and self._shares_connection(group.owner):
                raise SeqpatError(
                    "this task was started inside a group of calls that has since failed"
                )
            group = group.outer

    @asynccontextmanager
    async def _thread(
        self,
    ) -> AsyncIterator[tuple[ThreadPoolExecutor, AbstractAsyncContextManager[None], _Group | None]]:
        group = _group.get()
        while group:
            if self._may_share_connection(group.owner):
                async with group.taking_turn():
                    self._refuse_if_failed(group)
                    if group.is_open:
                        yield group.thread, nullcontext(), group
                        return
            group = group.outer
        # Not the loop's shared threads: calls that wait for a tree's lock could take them all,
        # and leave none for the transaction that holds it.
        thread = ThreadPoolExecutor(1, "seqpat")
        try:
            yield thread, self._limit, None
        finally:
            thread.shutdown(wait=False)


def _with_new_party() -> tuple[object, ...]:
    return *loop.parties.get(), object()


async def _run(thread: ThreadPoolExecutor, work: Callable[[], T], parties: tuple[object, ...]) -> T:
    """If the task is cancelled, stop the work, and wait until it has cleaned up."""
    running, context, stop = asyncio.get_running_loop(), copy_context(), cancellation.Cancellation()
    context.run(loop.current.set, running)
    context.run(loop.parties.set, parties)
    context.run(cancellation.current.set, stop)
    done = running.run_in_executor(thread, context.run, work)
    try:
        await asyncio.wait([done])
    except asyncio.CancelledError:
        stop.request()
        stopping = running.create_task(_keep_interrupting(stop, done))
        try:
            await _despite_cancellation(done)
        finally:
            stopping.cancel()
        raise
    return done.result()


async def _despite_cancellation(future: asyncio.Future[Any]) -> None:
    """Wait for a clean-up to end, however it ends, and only then pass on a cancellation."""
    cancelled = None
    while not future.done():
        try:
            await asyncio.wait([future])
        except asyncio.CancelledError as error:
            cancelled = error
    if not future.cancelled():
        future.exception()  # The caller is to see the first error, not this one.
    if cancelled:
        raise cancelled


async def _keep_interrupting(stop: cancellation.Cancellation, done: asyncio.Future[Any]) -> None:
    while not done.done():
        await asyncio.to_thread(stop.interrupt)
        await asyncio.sleep(_SECONDS_BETWEEN_CANCELS)
