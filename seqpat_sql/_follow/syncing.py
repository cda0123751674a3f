"""One sync: mend the triggers if need be, then apply the queue or load the table again."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from psycopg import errors

from seqpat_sql._errors import SeqpatError
from seqpat_sql._follow.draining import drain
from seqpat_sql._follow.loading import OnLoad, load
from seqpat_sql._follow.placement import ReloadNeededError
from seqpat_sql._records import SyncResult
from seqpat_sql._session.session import Session
from seqpat_sql._store.forest.writer import Writer


class _State(NamedTuple):
    covered: bool
    """Whether the table itself has just the triggers that it should."""
    partitions_covered: bool
    has_former_partitions: bool
    behind: bool
    skipped: int

    @property
    def needs_mending(self) -> bool:
        return not (self.covered and self.partitions_covered)


def sync(
    session: Session, name: str, *, reload: bool = False, lock_timeout_ms: int | None = None
) -> SyncResult:
    """Make the dataset equal to the table as it is at one moment during the call."""
    state = session.call(lambda: _state(session, name), single_statement=True)
    if state.has_former_partitions:
        session.update(lambda: session.run("release_former_partitions", {"dataset": name}))
    if not (state.needs_mending or state.behind or reload):
        return SyncResult(skipped=state.skipped)

    warning = None
    if state.needs_mending:
        try:
            # By itself, so that the table is open to writers again during the load.
            session.update(lambda: _mend_triggers(session, name, lock_timeout_ms))
        except SeqpatError as error:
            if not isinstance(
                error.__cause__, errors.InsufficientPrivilege | errors.LockNotAvailable
            ):
                raise
            read = "whole partitions" if state.covered else "the whole table"
            warning = f"every sync reads {read} until the triggers are mended: {error}"

    result = catch_up(session, name, reload=reload, lock_timeout_ms=lock_timeout_ms)
    # Another sync may have mended them meanwhile.
    if warning and session.call(lambda: _state(session, name), single_statement=True).needs_mending:
        return result._replace(warning=warning)
    return result


def catch_up(
    session: Session,
    name: str,
    *,
    reload: bool = False,
    lock_timeout_ms: int | None = None,
    on_load: OnLoad | None = None,
) -> SyncResult:
    """The one transaction that changes the dataset and deletes the queued rows that it used."""

    def work() -> SyncResult:
        with pinned_settings(session, lock_timeout_ms):
            writer = Writer(session, name, alone=True)
            covered = _state(session, name).covered
            if covered and not reload:
                with suppress(ReloadNeededError), session.transaction():
                    return drain(writer)
                # The first one counted what was rolled back.
                writer = Writer(session, name, alone=True)
            return load(writer, provisional=not covered, on_load=on_load)

    return session.update(work)


def _state(session: Session, name: str) -> _State:
    return _State(*session.run("sync_state", {"dataset": name})[0])


def _mend_triggers(session: Session, name: str, lock_timeout_ms: int | None) -> None:
    with pinned_settings(session, lock_timeout_ms):
        Writer(session, name, alone=True)
        # Another sync may have done it while this one waited.
        if _state(session, name).needs_mending:
            session.run("install_triggers", {"dataset": name})


@contextmanager
def pinned_settings(session: Session, lock_timeout_ms: int | None = None) -> Iterator[None]:
    """After an error it is the rollback that restores them."""
    ((before,),) = session.run("pin_settings", {"lock_timeout": lock_timeout_ms})
    yield
    session.run("restore_settings", {"settings": before})
