"""Finds the psycopg connection under a SQLAlchemy engine, connection or session."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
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
    Lender,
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
        return CallersConnection(lambda: lease(target), shared=lambda: target)
    # A scoped session stands for another session in each thread.
    session = target if isinstance(target, orm.scoped_session) else lambda: target
    return CallersConnection(
        lambda: lease(session()), shared=session, lender=OrmSession(lambda work: work(session()))
    )


class OrmSession(Lender):
    """`run` calls a function with the session, wherever that may do I/O."""

    keeps_objects = True

    def __init__(self, run: Callable[[Callable[[orm.Session], Any]], Any]):
        self._run = run

    @contextmanager
    def savepoint(self) -> Iterator[None]:
        nested = self._run(lambda session: session.begin_nested().__enter__())
        try:
            yield
        except BaseException as error:
            failure = type(error), error, error.__traceback__
            # The first error is the one to report.
            with suppress(sqlalchemy.exc.SQLAlchemyError):
                self._run(lambda _: nested.__exit__(*failure))
            raise
        self._run(lambda _: nested.__exit__(None, None, None))

    def flush(self) -> None:
        self._run(_flush)

    def autoflush(self) -> None:
        self._run(lambda session: _flush(session) if session.autoflush else None)


def _flush(session: orm.Session) -> None:
    # A listener may call us in the middle of a flush, and SQLAlchemy has no public way to tell.
    if not getattr(session, "_flushing", False):
        session.flush()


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
        message = str(cause).strip()
        if "'prepared' state" in message or "concurrent operations" in message:
            message += " Another thread or task may be using the session. Give each its own."
        raise SeqpatError(message) from cause
