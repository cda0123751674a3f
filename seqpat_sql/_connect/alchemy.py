"""Finds the psycopg connection under a SQLAlchemy engine, connection or session."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import sqlalchemy
from psycopg.conninfo import make_conninfo
from sqlalchemy import orm
from sqlalchemy.dialects.postgresql.psycopg import dialect as psycopg_dialect

from seqpat_sql._errors import InvalidInputError, SeqpatError
from seqpat_sql._session.connections import (
    CallersConnection,
    Connection,
    Lease,
    PooledConnections,
    Source,
    turn_for,
)
from seqpat_sql._session.failures import own_errors


def conninfo(url: Any) -> str:
    """A `URL` as libpq takes it. Its text would hide the password, and spell spaces otherwise."""
    if url.get_backend_name() != "postgresql":
        raise InvalidInputError(f"the URL must be PostgreSQL's, not {url.get_backend_name()}'s")
    with own_errors(), alchemy_errors():
        _, settings = psycopg_dialect().create_connect_args(url)  # type: ignore[no-untyped-call]
        settings.pop("context", None)
        return make_conninfo(**settings) or "postgresql://"


def source_for(
    target: "sqlalchemy.Engine | sqlalchemy.Connection | orm.Session | orm.scoped_session[Any]",
) -> Source:
    if isinstance(target, sqlalchemy.Engine):
        check_driver(target.dialect)
        if isinstance(target.pool, sqlalchemy.QueuePool) and target.pool.checkedin():
            check_engines_process(target)
        return PooledConnections(lambda: _from_engine(target))
    if isinstance(target, sqlalchemy.Connection):
        turn_for(target)
    # A scoped session stands for another session in each thread.
    lender = target if isinstance(target, orm.scoped_session) else lambda: target
    return CallersConnection(lambda: lease(lender()), lender=lender)


def lease(lender: sqlalchemy.Connection | orm.Session, *, asynchronous: bool = False) -> Lease:
    with alchemy_errors():
        # This also sends the SAVEPOINT of a `begin_nested`, which a session puts off.
        connection = lender.connection() if isinstance(lender, orm.Session) else lender
        check_driver(connection.dialect, asynchronous=asynchronous)
        driver: Any = connection.connection.driver_connection
        # SQLAlchemy commits only a transaction that it knows of.
        outermost = connection.get_transaction() or connection.begin()
    innermost = connection.get_nested_transaction() or outermost
    return Lease(driver, lambda: outermost.is_active and innermost.is_active)


@contextmanager
def _from_engine(engine: sqlalchemy.Engine) -> Iterator[Connection]:
    check_engines_process(engine)
    with alchemy_errors():
        connection = engine.connect()
    with connection:
        driver: Any = connection.connection.driver_connection
        try:
            yield driver
        finally:
            if driver.closed:
                connection.invalidate()


def check_engines_process(engine: sqlalchemy.Engine) -> None:
    if not isinstance(engine.pool, sqlalchemy.NullPool):
        turn_for(engine.pool, "Call engine.dispose(close=False) after the fork.")


def check_driver(dialect: sqlalchemy.Dialect, *, asynchronous: bool = False) -> None:
    if (dialect.name, dialect.driver) != ("postgresql", "psycopg"):
        advice = (
            ". Change the driver in its URL, or pass engine.url, and seqpat-sql opens a "
            "connection of its own, outside your transactions."
        )
        raise InvalidInputError(
            f"the SQLAlchemy engine must use postgresql+psycopg, not {dialect.name}+"
            f"{dialect.driver}{advice if dialect.name == 'postgresql' else ''}"
        )
    if dialect.is_async and not asynchronous:
        raise InvalidInputError(
            "this SQLAlchemy connection is asynchronous, and a call under run_sync would block "
            "the event loop. Use `await connect_async(...)` on the AsyncSession or "
            "AsyncConnection itself; in an Alembic revision, op.run_async gives you that."
        )


@contextmanager
def alchemy_errors() -> Iterator[None]:
    try:
        yield
    except sqlalchemy.exc.SQLAlchemyError as error:
        cause = getattr(error, "orig", None) or error
        raise SeqpatError(str(cause).strip()) from cause
