"""Finds the psycopg connection under Django's."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import psycopg
from django.db import Error, transaction

from seqpat_sql._errors import InvalidInputError, SeqpatError
from seqpat_sql._session.connections import CallersConnection, Lease, Lender, Source
from seqpat_sql._session.failures import own_errors


def source_for(wrapper: Any) -> Source:
    """`django.db.connection` stands for another connection in each thread, so ask it each time."""
    return CallersConnection(lambda: _lease(wrapper), lender=_Django(wrapper))


class _Django(Lender):
    def __init__(self, wrapper: Any):
        self._wrapper = wrapper

    @contextmanager
    def atomic(self, *, is_group: bool) -> Iterator[None]:
        """Django's own atomic blocks, which the ORM opens unasked, cannot begin in our BEGIN."""
        with ExitStack() as block:
            with _django_errors():
                block.enter_context(transaction.atomic(using=self._wrapper.alias))
            yield
            if is_group:
                return
            if self._wrapper.get_rollback():
                raise SeqpatError("a callback left Django's transaction marked for rollback")
            with _django_errors():
                block.close()


@contextmanager
def _django_errors() -> Iterator[None]:
    try:
        yield
    except Error as error:
        if isinstance(error.__cause__, psycopg.Error):
            with own_errors():
                raise error.__cause__ from None
        raise SeqpatError(str(error).strip()) from error


def _lease(wrapper: Any) -> Lease:
    if wrapper.vendor != "postgresql":
        raise InvalidInputError(f"Django's database must be PostgreSQL, not {wrapper.display_name}")
    with _django_errors():
        wrapper.validate_thread_sharing()
        wrapper.validate_no_broken_transaction()
        # Django replaces a lost connection between requests, and a watch or a command has none.
        if wrapper.autocommit and wrapper.connection is not None and wrapper.connection.closed:
            wrapper.close()
        # Asking for a cursor connects, after the health check that the settings may ask for.
        wrapper.cursor().close()
    driver = wrapper.connection
    if not isinstance(driver, psycopg.Connection):
        raise InvalidInputError(
            "Django is connected through psycopg2, and seqpat-sql runs on psycopg 3. Django 4.2 "
            "and later use psycopg 3 where it is installed. Until then, pass the database's URL."
        )
    return Lease(driver, lambda: wrapper.connection is driver)
