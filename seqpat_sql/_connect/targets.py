"""Finds the source of connections for whatever `connect` was given."""

import logging
import os
import re
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import psycopg
from psycopg.conninfo import conninfo_to_dict

from seqpat_sql._errors import InvalidInputError
from seqpat_sql._session import schema
from seqpat_sql._session.connections import (
    CallersConnection,
    Connection,
    Lease,
    OwnConnection,
    PooledConnections,
    Source,
    turn_for,
)
from seqpat_sql._session.session import Session

if TYPE_CHECKING:
    import sqlalchemy
    from psycopg_pool import ConnectionPool
    from sqlalchemy import orm


class DjangoConnection(Protocol):
    def ensure_connection(self) -> None: ...


Address: TypeAlias = "str | sqlalchemy.URL"
Target: TypeAlias = """(
    Address | Connection | ConnectionPool[Any] | DjangoConnection
    | sqlalchemy.Engine | sqlalchemy.Connection | orm.Session | orm.scoped_session[Any]
)"""

log = logging.getLogger("seqpat_sql")

OTHER_DRIVER = (
    "seqpat-sql runs on psycopg 3, and cannot join a transaction of {driver}'s. Pass the "
    "database's URL instead, and it opens a connection of its own. To have it follow what you "
    "write with {driver}, attach a dataset to your table."
)


def open_session(target: object) -> Session:
    if is_instance(target, "sqlalchemy", "URL"):
        from seqpat_sql._connect.alchemy import conninfo

        target = conninfo(target)
    if target is not None and not isinstance(target, str):
        return Session(_source_for(target))
    if url := chosen_url(target):
        return Session(OwnConnection(lambda: _own_connection(url)))
    return _embedded_session()


def chosen_url(given: str | None) -> str | None:
    """The connection string to use, or None for the embedded server."""
    if given is not None and not given.strip():
        # Most likely an unset variable. Guessing would write to the wrong database.
        raise InvalidInputError("the database's URL is empty")
    url = given or os.environ.get("SEQPAT_DATABASE_URL")
    if not url:
        return None
    # SQLAlchemy's URLs name a driver, which makes no difference to a connection of our own.
    url = re.sub(r"^postgresql\+\w+://", "postgresql://", url)
    with _malformed_url_refused():
        conninfo_to_dict(url)
    return url


@contextmanager
def _malformed_url_refused() -> Iterator[None]:
    try:
        yield
    except (psycopg.ProgrammingError, UnicodeError):
        # libpq's message quotes the string, which may hold a password.
        raise InvalidInputError(
            "the database must be given as a URL (postgresql://user@host/name) "
            "or a conninfo string (host=... dbname=...)"
        ) from None


def _own_connection(url: str) -> Connection:
    with _malformed_url_refused():
        return psycopg.connect(
            url, autocommit=True, client_encoding="UTF8", fallback_application_name="seqpat"
        )


def _embedded_session() -> Session:
    from seqpat_sql._embedded import EmbeddedServer

    server = EmbeddedServer()
    session = Session(OwnConnection(lambda: _own_connection(server.start())))
    try:
        if schema.upgrade(session, on_progress=log.info):
            from seqpat_sql._store.forest.maintenance import crown_upgraded

            crown_upgraded(session, log.info)
    except BaseException:
        session.close()
        raise
    return session


def is_instance(value: object, module: str, *classes: str) -> bool:
    """`isinstance`, without importing a library that the application does not use."""
    loaded = sys.modules.get(module)
    return bool(loaded) and isinstance(value, tuple(getattr(loaded, name) for name in classes))


def is_async(target: object) -> bool:
    alchemy = "AsyncEngine", "AsyncConnection", "AsyncSession"
    return (
        isinstance(target, psycopg.AsyncConnection)
        or is_instance(target, "psycopg_pool", "AsyncConnectionPool")
        or is_instance(target, "sqlalchemy.ext.asyncio", *alchemy)
    )


def _source_for(target: Any) -> Source:
    if isinstance(target, psycopg.Connection):
        turn_for(target.pgconn)
        return CallersConnection(lambda: Lease(target))
    if is_instance(target, "psycopg_pool", "ConnectionPool"):
        check_pools_process(target)
        return PooledConnections(lambda: _from_pool(target))
    if is_instance(target, "sqlalchemy", "Engine", "Connection") or is_instance(
        target, "sqlalchemy.orm", "Session", "scoped_session"
    ):
        from seqpat_sql._connect import alchemy

        return alchemy.source_for(target)
    if is_instance(target, "django.utils.connection", "ConnectionProxy") or is_instance(
        target, "django.db.backends.base.base", "BaseDatabaseWrapper"
    ):
        from seqpat_sql._connect import django

        return django.source_for(target)
    if is_async(target):
        raise InvalidInputError(
            f"this {type(target).__name__} is asynchronous. Use `await connect_async(...)`."
        )
    raise unusable(
        target,
        "connect takes a URL, a psycopg Connection or ConnectionPool, a SQLAlchemy Engine, "
        "Connection or Session, or Django's connection",
    )


def check_pools_process(pool: Any) -> None:
    """A pool may be made before a fork, so long as it is opened afterwards."""
    if not pool.closed:
        turn_for(pool, "Open the pool after the fork.")


def _from_pool(pool: "ConnectionPool[Any]") -> AbstractContextManager[Connection]:
    check_pools_process(pool)
    return pool.connection()


def unusable(target: object, what_is_taken: str) -> InvalidInputError:
    packages = {kind.__module__.partition(".")[0] for kind in type(target).__mro__}
    for driver in "psycopg2", "asyncpg", "pg8000":
        if driver in packages:
            return InvalidInputError(OTHER_DRIVER.format(driver=driver))
    return InvalidInputError(f"{what_is_taken}, not {type(target).__name__}")
