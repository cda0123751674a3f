"""Runs calls in threads, so that neither waiting nor building a tree holds up the event loop."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import (
    AbstractAsyncContextManager,
    AbstractContextManager,
    AsyncExitStack,
    ExitStack,
    asynccontextmanager,
    contextmanager,
    nullcontext,
)
from contextvars import ContextVar, copy_context
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from seqpat_sql._errors import SeqpatError
from seqpat_sql._session import cancellation

T = TypeVar("T")

_MOST_CALLS_AT_ONCE = 64
_SECONDS_BETWEEN_CANCELS = 0.2


@dataclass
class _Group:
    """An `async with` block. A transaction belongs to a thread, so all its calls run in one.

    Tasks that are started in the block inherit it, and take turns for as long as it is open.
    """

    thread: ThreadPoolExecutor
    outer: "_Group | None"
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)
    is_open: bool = True
    has_failed: bool = False

    async def end(self, leave: Callable[[], object]) -> None:
        async with self.turn:
            self.is_open = False
            await _run(self.thread, leave)

    def refuse_if_failed(self) -> None:
        """`gather` lets the other tasks run on when one fails. They must not commit their part."""
        if self.has_failed:
            raise SeqpatError("this task was started inside a group of calls that has since failed")
        if self.outer:
            self.outer.refuse_if_failed()


_group: ContextVar[_Group | None] = ContextVar("group", default=None)
_loop: ContextVar[asyncio.AbstractEventLoop] = ContextVar("loop")


class Threads:
    """One database's. Past a limit, calls wait on the event loop, without a thread."""

    def __init__(self) -> None:
        self._limit = asyncio.Semaphore(_MOST_CALLS_AT_ONCE)

    async def call(self, work: Callable[[], T]) -> T:
        async with self._thread() as (thread, limit), limit:
            return await _run(thread, work)

    @asynccontextmanager
    async def group(self, start: Callable[[], AbstractContextManager[T]]) -> AsyncIterator[T]:
        """Enter and leave a context manager in the thread that runs the calls within it."""
        async with self._thread() as (thread, limit):
            group, entered = _Group(thread, _group.get()), ExitStack()
            _group.set(group)
            try:
                async with limit:
                    value = await _run(thread, lambda: entered.enter_context(start()))
                yield value
                await group.end(entered.close)
            except BaseException as error:
                group.has_failed = True
                undo = partial(entered.__exit__, type(error), error, None)
                await _despite_cancellation(asyncio.create_task(group.end(undo)))
                raise
            finally:
                _group.set(group.outer)

    @asynccontextmanager
    async def _thread(
        self,
    ) -> AsyncIterator[tuple[ThreadPoolExecutor, AbstractAsyncContextManager[None]]]:
        group = _group.get()
        while group:
            async with group.turn:
                group.refuse_if_failed()
                if group.is_open:
                    yield group.thread, nullcontext()
                    return
            group = group.outer
        # Not the loop's shared threads: calls that wait for a tree's lock could take them all,
        # and leave none for the transaction that holds it.
        thread = ThreadPoolExecutor(1, "seqpat")
        try:
            yield thread, self._limit
        finally:
            thread.shutdown(wait=False)


async def _run(thread: ThreadPoolExecutor, work: Callable[[], T]) -> T:
    """If the task is cancelled, stop the work, and wait until it has cleaned up."""
    loop, context, stop = asyncio.get_running_loop(), copy_context(), cancellation.Cancellation()
    context.run(_loop.set, loop)
    context.run(cancellation.current.set, stop)
    done = loop.run_in_executor(thread, context.run, work)
    try:
        await asyncio.wait([done])
    except asyncio.CancelledError:
        stop.request()
        stopping = loop.create_task(_keep_interrupting(stop, done))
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


def on_loop(work: Callable[[], Awaitable[T]], *, stoppable: bool = True) -> T:
    """From a call's thread, await something on the event loop that made the call."""
    loop, running = _loop.get(), []

    async def run() -> T:
        running.append(asyncio.current_task())
        return await work()

    def cancel() -> None:
        if running and (task := running.pop()):
            task.cancel()

    stop = partial(loop.call_soon_threadsafe, cancel)
    with cancellation.stoppable(stop) if stoppable else nullcontext():
        return asyncio.run_coroutine_threadsafe(run(), loop).result()


@contextmanager
def entered_on_loop(manager: AbstractAsyncContextManager[T]) -> Iterator[T]:
    entered = AsyncExitStack()
    try:
        yield on_loop(lambda: entered.enter_async_context(manager))
    finally:
        on_loop(entered.aclose, stoppable=False)


def soon_on_loop(callback: Callable[[], object]) -> None:
    _loop.get().call_soon_threadsafe(callback)
