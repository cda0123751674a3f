"""Derives the asynchronous classes from the ordinary ones, so that no method is written twice."""

import inspect
from collections.abc import AsyncIterable, AsyncIterator, Callable
from contextlib import AbstractContextManager, asynccontextmanager
from functools import wraps
from types import new_class
from typing import Any, ClassVar, Self, get_origin

from seqpat_sql._api.asynchronous.connecting import AsyncTarget, open_async_session
from seqpat_sql._api.asynchronous.threads import Threads
from seqpat_sql._api.database import Database
from seqpat_sql._api.dataset import Dataset
from seqpat_sql._api.slices import Slice
from seqpat_sql._session.session import Session


class Face:
    """Has each public method of the class that it is `of`, to be awaited or used in `async with`.

    A result that holds a session gets a face too, whether or not a class is declared for it.
    """

    _by_class: ClassVar[dict[type, type["Face"]]] = {}

    def __init_subclass__(cls, of: type | None = None):
        if of:
            Face._by_class[of] = cls
            for name, method in inspect.getmembers(of, inspect.isfunction):
                if not name.startswith("_"):
                    derive = _as_async_with if _is_for_with(method) else _as_awaited
                    setattr(cls, name, wraps(method)(derive(method)))

    def __init__(self, behind: object, threads: Threads):
        self._behind = behind
        self._threads = threads

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self._behind!r}>"

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._behind, name)

    def _faced(self, result: object) -> object:
        if not any(isinstance(part, Session) for part in getattr(result, "__dict__", {}).values()):
            return result
        kind = type(result)
        face = Face._by_class.get(kind) or new_class(f"Async{kind.__name__}", (Face,), {"of": kind})
        return face(result, self._threads)


def _is_for_with(method: Callable[..., Any]) -> bool:
    returned = inspect.signature(method).return_annotation
    return get_origin(returned) is AbstractContextManager or (
        hasattr(method, "__wrapped__") and inspect.isgeneratorfunction(inspect.unwrap(method))
    )


async def _bound(method: Callable[..., Any], /, *given: Any, **named: Any) -> Callable[[], Any]:
    async def plain(value: Any) -> Any:
        if isinstance(value, AsyncIterable):
            return [each async for each in value]
        return value._behind if isinstance(value, Face) else value

    arguments = [await plain(value) for value in given]
    options = {name: await plain(value) for name, value in named.items()}
    return lambda: method(*arguments, **options)


def _as_awaited(method: Callable[..., Any]) -> Callable[..., Any]:
    async def call(self: Face, /, *given: Any, **named: Any) -> object:
        return self._faced(await self._threads.call(await _bound(method, self, *given, **named)))

    return call


def _as_async_with(method: Callable[..., Any]) -> Callable[..., Any]:
    @asynccontextmanager
    async def group(self: Face, /, *given: Any, **named: Any) -> AsyncIterator[object]:
        async with self._threads.group(await _bound(method, self, *given, **named)) as value:
            yield self._faced(value)

    return group


class AsyncSlice(Face, of=Slice):
    """A `Slice` whose methods are awaited. Get one from an `AsyncDataset`."""


class AsyncDataset(Face, of=Dataset):
    """A `Dataset` whose methods are awaited. Get one from an `AsyncDatabase`."""


class AsyncDatabase(Face, of=Database):
    """A `Database` whose methods are awaited. Get one from `connect_async`."""

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.close()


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
