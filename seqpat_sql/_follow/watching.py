"""Syncs attached datasets over and over, and outlasts their troubles and the database's."""

import logging
import threading
import time
from collections.abc import Callable

import psycopg

from seqpat_sql._errors import InvalidInputError, NotFoundError, SchemaVersionError, SeqpatError
from seqpat_sql._records import Attachment, SyncResult
from seqpat_sql._session import cancellation
from seqpat_sql._session.session import Session
from seqpat_sql._shaping.renaming import RenameError

_LOCK_WAIT_SECONDS = 2
_LONGEST_REST_SECONDS = 300
_REST_AFTER_SLOW_RENAME_SECONDS = 60

_log = logging.getLogger("seqpat_sql")


def log_trouble(name: str | None, trouble: str | None) -> None:
    level = logging.WARNING if trouble else logging.INFO
    _log.log(level, "%s: %s", name or "the database", trouble or "working again")


class Watch:
    """Syncs one dataset, or each that is attached in turn, and reports each trouble once."""

    def __init__(
        self,
        session: Session,
        name: str | None,
        sync: Callable[[str, float], SyncResult],
        on_sync: Callable[[str, SyncResult], object] | None,
        on_trouble: Callable[[str | None, str | None], object],
    ):
        self._session, self._name, self._sync = session, name, sync
        self._on_sync, self._on_trouble = on_sync, on_trouble
        self._name_checked = False
        self._troubles: dict[str | None, str] = {}
        self._not_before: dict[str, float] = {}

    def run(self, interval: float, stop: threading.Event) -> None:
        while not stop.is_set():
            for name in self._chosen():
                if not stop.is_set() and time.monotonic() >= self._not_before.get(name, 0):
                    self._try_sync(name)
            with cancellation.stoppable(stop.set):
                stop.wait(interval)

    def _chosen(self) -> list[str]:
        try:
            self._refuse_open_transaction()
            if self._name is None:
                names = [Attachment(*row).dataset for row in self._session.ask("attachments")]
            else:
                self._check_name(self._name)
                names = [self._name]
        except (InvalidInputError, NotFoundError, SchemaVersionError):
            raise
        except (SeqpatError, psycopg.Error) as error:
            self._report(None, str(error))
            return []
        self._report(None, None)
        return names

    def _refuse_open_transaction(self) -> None:
        if not self._session.is_outside_transaction():
            raise InvalidInputError(
                "watch must commit each sync, so it cannot run in a transaction of yours. "
                "Connect by URL, or give a connection in autocommit."
            )

    def _check_name(self, name: str) -> None:
        """A wrong name is an error at the start. A dataset that goes away later may come back."""
        if not self._name_checked:
            self._session.ask("attached_columns", {"dataset": name})
            self._name_checked = True

    def _try_sync(self, name: str) -> None:
        began, least_rest = time.monotonic(), 0
        try:
            result = self._sync(name, _LOCK_WAIT_SECONDS)
        except SchemaVersionError:
            raise
        except (SeqpatError, psycopg.Error) as error:
            busy = isinstance(error.__cause__, psycopg.errors.LockNotAvailable)
            trouble: str | None = "waiting for another sync, or a lock" if busy else str(error)
            if isinstance(error, RenameError):
                least_rest = _REST_AFTER_SLOW_RENAME_SECONDS
        else:
            trouble = result.warning
            read_again = result.reloaded or result.events_added or result.events_removed
            if self._on_sync and (result.changes or (read_again and not trouble)):
                self._on_sync(name, result)
        self._report(name, trouble)
        if trouble:
            # Most of the time goes to the datasets that are well.
            now = time.monotonic()
            self._not_before[name] = now + min(
                least_rest + 4 * (now - began), _LONGEST_REST_SECONDS
            )

    def _report(self, name: str | None, trouble: str | None) -> None:
        if trouble != self._troubles.pop(name, None):
            self._on_trouble(name, trouble)
        if trouble:
            self._troubles[name] = trouble
