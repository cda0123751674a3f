"""Finds the psycopg connection under a SQLAlchemy connection or session."""

from collections.abc import Callable

import psycopg
import sqlalchemy
from sqlalchemy import orm

from seqpat_sql._errors import InvalidInputError
from seqpat_sql._store.session import Connection


def borrower(target: object) -> Callable[[], Connection] | None:
    """It is called for every call, since a session gives its connection up at each commit."""
    if isinstance(target, orm.Session | orm.scoped_session):
        return lambda: _driver_connection(target.connection())
    if isinstance(target, sqlalchemy.Connection):
        return lambda: _driver_connection(target)
    return None


def _driver_connection(connection: sqlalchemy.Connection) -> Connection:
    driver = connection.connection.driver_connection
    if not isinstance(driver, psycopg.Connection):
        raise InvalidInputError(
            f"the SQLAlchemy engine must use postgresql+psycopg, not "
            f"{connection.dialect.name}+{connection.dialect.driver}"
        )
    # SQLAlchemy commits only a transaction that it knows of.
    if not connection.in_transaction():
        connection.begin()
    return driver
