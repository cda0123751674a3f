"""What the asyncio classes share: each runs the methods of an ordinary object in a thread."""

from collections.abc import AsyncIterable, Callable
from typing import Any, TypeVar

from seqpat_sql._api.asynchronous.threads import Threads

T = TypeVar("T")


class Face:
    def __init__(self, behind: object, threads: Threads):
        self._behind = behind
        self._threads = threads

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self._behind!r}>"

    async def _call(self, method: Callable[..., T], /, *given: Any, **named: Any) -> T:
        arguments = [await _plain(value) for value in given]
        options = {name: await _plain(value) for name, value in named.items()}
        return await self._threads.call(lambda: method(*arguments, **options))


async def _plain(value: Any) -> Any:
    if isinstance(value, AsyncIterable):
        return [each async for each in value]
    return value._behind if isinstance(value, Face) else value
