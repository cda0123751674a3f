"""Turns psycopg's errors into ours."""

from collections.abc import Iterator
from contextlib import contextmanager

import psycopg

from seqpat_sql._errors import (
    AlreadyExistsError,
    InvalidInputError,
    LimitExceededError,
    NotFoundError,
    SeqpatError,
)

CONFLICTS = (psycopg.errors.SerializationFailure, psycopg.errors.DeadlockDetected)

_ERRORS: dict[str | None, type[SeqpatError]] = {
    "22023": InvalidInputError,
    "42704": NotFoundError,
    "42710": AlreadyExistsError,
    "54000": LimitExceededError,
}
# By the server's words, since libpq can drop the SQLSTATE when the connection ends too.
_TIMEOUTS = {
    "statement timeout": "statement_timeout",
    "lock timeout": "lock_timeout",
    "idle-in-transaction timeout": "idle_in_transaction_session_timeout",
    "idle-session timeout": "idle_session_timeout",
    "transaction timeout": "transaction_timeout",
}


@contextmanager
def own_errors() -> Iterator[None]:
    """Raise ours for psycopg's, but for the conflicts that a retry loop looks for."""
    try:
        yield
    except CONFLICTS:
        raise
    except psycopg.Error as error:
        message = error.diag.message_primary or str(error).strip()
        hint = _hint(error.sqlstate, message) or error.diag.message_hint
        kind = _ERRORS.get(error.sqlstate, SeqpatError)
        raise kind(f"{message}. {hint}" if hint else message) from error


def _hint(sqlstate: str | None, message: str) -> str | None:
    if sqlstate == "42501" and "seqpat" in message and "owner" not in message:
        return 'The schema\'s owner gives access with "seqpat db grant ROLE --read|--write".'
    if sqlstate in ("42883", "42P01") and "seqpat" in message:
        return (
            "If the schema was upgraded after this transaction began, install the newer "
            'seqpat-sql. Otherwise run "seqpat db upgrade --force".'
        )
    for words, setting in _TIMEOUTS.items():
        if f"due to {words}" in message:
            return f"Raise {setting} to allow more time."
    return None
