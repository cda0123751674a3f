"""From the thread that runs an awaited call, reaches the event loop that made the call."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from contextlib import AbstractAsyncContextManager, AsyncExitStack, contextmanager, nullcontext
from contextvars import ContextVar
from functools import partial
from typing import TypeVar

from seqpat_sql._session import cancellation

T = TypeVar("T")

current: ContextVar[asyncio.AbstractEventLoop] = ContextVar("loop")
parties: ContextVar[tuple[object, ...]] = ContextVar("parties", default=())
"""A token for each group or call that this code was started in, the innermost last."""


def on_loop(work: Callable[[], Awaitable[T]], *, stoppable: bool = True) -> T:
    loop, running = current.get(), []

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
