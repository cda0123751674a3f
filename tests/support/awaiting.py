"""Runs a test on an event loop, with each kind of asynchronous target."""

import asyncio
from contextlib import asynccontextmanager
from functools import wraps

import psycopg
from psycopg_pool import AsyncConnectionPool
from sqlalchemy.ext.asyncio import AsyncSession, create_async_engine

from support.scratch import alchemy_url


def in_a_loop(test):
    @wraps(test)
    def run(**fixtures):
        asyncio.run(asyncio.wait_for(test(**fixtures), 60))

    return run


@asynccontextmanager
async def opened(kind, url, size=2):
    if kind == "URL":
        yield url
    elif kind == "connection":
        async with await psycopg.AsyncConnection.connect(url) as connection:
            yield connection
    elif kind == "pool":
        async with AsyncConnectionPool(url, min_size=size, open=False) as pool:
            yield pool
    else:
        engine = create_async_engine(alchemy_url(url), pool_size=size, max_overflow=0)
        if kind == "engine":
            yield engine
        else:
            async with AsyncSession(engine) if kind == "session" else engine.connect() as caller:
                yield caller
        await engine.dispose()
