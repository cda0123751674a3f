"""Finds the psycopg connection under Django's."""

from typing import Any

import psycopg
from django.db import Error, transaction

from seqpat_sql._errors import InvalidInputError, SeqpatError
from seqpat_sql._session.connections import CallersConnection, Lease, Source


def source_for(wrapper: Any) -> Source:
    """`django.db.connection` stands for another connection in each thread, so ask it each time."""
    return CallersConnection(
        lambda: _lease(wrapper),
        # Django's own atomic blocks, which the ORM opens unasked, cannot begin inside our BEGIN.
        grouping=lambda: transaction.atomic(using=wrapper.alias),
    )


def _lease(wrapper: Any) -> Lease:
    if wrapper.vendor != "postgresql":
        raise InvalidInputError(f"Django's database must be PostgreSQL, not {wrapper.display_name}")
    try:
        wrapper.validate_thread_sharing()
        wrapper.validate_no_broken_transaction()
        # Asking for a cursor connects, after the health check that the settings may ask for.
        wrapper.cursor().close()
    except Error as error:
        raise SeqpatError(str(error).strip()) from error.__cause__ or error
    driver = wrapper.connection
    if not isinstance(driver, psycopg.Connection):
        raise InvalidInputError(
            "Django is connected through psycopg2, and seqpat-sql runs on psycopg 3. Django 4.2 "
            "and later use psycopg 3 where it is installed. Until then, pass the database's URL."
        )
    return Lease(driver, lambda: wrapper.connection is driver)
