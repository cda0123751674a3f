"""Connecting, and managing the schema and the datasets."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING, Self, TypeAlias

import psycopg
from psycopg.conninfo import conninfo_to_dict

from seqpat_sql._api import arguments
from seqpat_sql._api.dataset import Dataset
from seqpat_sql._errors import AlreadyExistsError, InvalidInputError
from seqpat_sql._records import Attachment, DatasetInfo
from seqpat_sql._store import schema
from seqpat_sql._store.event_list import ordered_list
from seqpat_sql._store.session import SNAPSHOT, Connection, Session

if TYPE_CHECKING:
    import sqlalchemy.orm

Target: TypeAlias = "str | Connection | sqlalchemy.Connection | sqlalchemy.orm.Session"


class Database:
    """A PostgreSQL database that holds datasets. Get one from `connect`."""

    def __init__(self, session: Session):
        self._session = session

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connection, unless it is the caller's."""
        self._session.close()

    def transaction(self) -> AbstractContextManager[None]:
        """Group calls so that all take effect or none. Within a transaction it is a savepoint."""
        return self._session.transaction(check_schema=False)

    def snapshot(self) -> AbstractContextManager[None]:
        """Group questions so that all see the same moment. An open transaction keeps its own."""
        return self._session.transaction(SNAPSHOT)

    def upgrade(self, *, force: bool = False) -> bool:
        """Create or migrate the schema. False if it was current, which is checked without a lock.

        `force` installs the functions and views again even so.
        """
        return schema.upgrade(self._session, force=force)

    def grant(self, role: str, *, write: bool = False) -> None:
        """Let a role ask every question, and with `write` also edit, create and drop datasets."""
        given = arguments.word(role, "the role"), bool(write)
        self._session.update(lambda: self._session.run("grant_access", given))

    def create_dataset(
        self,
        name: str,
        by: str = "occurrences",
        length_cap: int | None = None,
        *,
        exist_ok: bool = False,
    ) -> Dataset:
        """Make an empty dataset. With `exist_ok`, one of that name is returned as it is."""
        name = arguments.dataset_name(name)
        given = name, arguments.word(by, "by"), arguments.optional_count(length_cap, "length_cap")
        ((created,),) = self._session.update(lambda: self._session.run("create_dataset", given))
        if not created and not exist_ok:
            raise AlreadyExistsError(f"dataset {name!r} already exists")
        return Dataset(self._session, name)

    def dataset(self, name: str) -> Dataset:
        """The dataset with this name, which must exist."""
        dataset = Dataset(self._session, arguments.dataset_name(name))
        dataset.info()
        return dataset

    def datasets(self) -> list[DatasetInfo]:
        """Every dataset's name, size and defaults, in code-point order."""
        return [DatasetInfo(*row) for row in self._session.ask("datasets", {"dataset": None})]

    def drop_dataset(self, name: str) -> None:
        """Remove a dataset and all that it holds, with its triggers if it is attached."""
        from seqpat_sql._follow.attaching import drop

        drop(self._session, arguments.dataset_name(name))

    def attach(
        self,
        name: str,
        *,
        table: str,
        sequence: str | None = None,
        item: str | Iterable[str],
        order: str | Iterable[str] = (),
        time: str | None = None,
        data: str | Iterable[str] = (),
        by: str = "occurrences",
        length_cap: int | None = None,
    ) -> Dataset:
        """Make a dataset of a table's rows, and queue the table's changes for `Dataset.sync`.

        Rows are sorted by `order`, or else by `time`, and then by the primary key. With no
        `sequence` column the table is one sequence.
        """
        from seqpat_sql._follow.attaching import Source, attach

        name = arguments.dataset_name(name)
        source = Source(
            arguments.word(table, "table"),
            arguments.optional_word(sequence, "sequence"),
            _column_names(item, "item"),
            _column_names(order, "order"),
            arguments.optional_word(time, "time"),
            _column_names(data, "data"),
        )
        if not source.items:
            raise InvalidInputError("item must name at least one column")
        cap = arguments.optional_count(length_cap, "length_cap")
        attach(self._session, name, arguments.word(by, "by"), cap, source)
        return Dataset(self._session, name)

    def attachments(self) -> list[Attachment]:
        """The datasets that follow a table, in code-point order."""
        return [Attachment(*row) for row in self._session.ask("attachments")]


def _column_names(given: str | Iterable[str], what: str) -> list[str]:
    names = [given] if isinstance(given, str) else ordered_list(given, what)
    return [arguments.word(name, f"a column of {what}") for name in names]


def connect(target: "Target | None" = None) -> Database:
    """Open a database by URL or conninfo string, or work within the caller's connection.

    With no target it is `SEQPAT_DATABASE_URL`, or else the embedded server under `SEQPAT_HOME`,
    which is started and migrated as need be.
    """
    if target is not None and not isinstance(target, str):
        return Database(Session(_borrower(target), owned=False))
    if url := chosen_url(target):
        return Database(Session(lambda: _own_connection(url), owned=True))
    return _connect_to_embedded_server()


def chosen_url(given: str | None) -> str | None:
    """The connection string to use, or None for the embedded server."""
    if given is not None and not given.strip():
        # Most likely an unset variable. Guessing would write to the wrong database.
        raise InvalidInputError("the database's URL is empty")
    url = given or os.environ.get("SEQPAT_DATABASE_URL")
    if not url:
        return None
    url = url.replace("postgresql+psycopg://", "postgresql://", 1)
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


def _connect_to_embedded_server() -> Database:
    from seqpat_sql._embedded import EmbeddedServer

    server = EmbeddedServer()
    database = Database(Session(lambda: _own_connection(server.start()), owned=True))
    try:
        database.upgrade()
    except BaseException:
        database.close()
        raise
    return database


def _borrower(target: object) -> Callable[[], Connection]:
    """A function that gives the psycopg connection that the caller is using just now."""
    if isinstance(target, psycopg.Connection):
        return lambda: target
    if "sqlalchemy" in sys.modules:
        from seqpat_sql._api.alchemy import borrower

        if found := borrower(target):
            return found
    raise InvalidInputError(
        "connect takes a URL, a psycopg Connection, or a SQLAlchemy Connection or Session, "
        f"not {type(target).__name__}"
    )
