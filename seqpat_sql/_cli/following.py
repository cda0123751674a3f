"""The commands that follow a table of the application's."""

import argparse
import signal
import time
from contextlib import suppress
from types import FrameType

import psycopg

from seqpat_sql._api.database import Database, connect
from seqpat_sql._cli.options import Commands, Options, add_by, add_length_cap, opened_dataset
from seqpat_sql._cli.output import counted, note
from seqpat_sql._errors import InvalidInputError, SchemaVersionError, SeqpatError
from seqpat_sql._records import SyncResult

_STOP_SIGNALS = signal.SIGINT, signal.SIGTERM
_LOCK_WAIT_SECONDS = 2
_LONGEST_REST_SECONDS = 300


def add_commands(commands: Commands) -> None:
    parser = commands.add("attach", attach)
    add = parser.add_argument
    add("--table", metavar="TABLE", required=True, help="the table, such as app.events")
    add("--sequence", metavar="COL", help="the sequence's key (default: all is one sequence)")
    add("--item", metavar="COL", action="append", required=True, help="the item; repeatable")
    add("--order", metavar="COL", action="append", help="repeatable (default: --time, if given)")
    add("--time", metavar="COL", help="when each event occurred")
    add("--data", metavar="COL", action="append", help="to keep with each event; repeatable")
    add_by(parser)
    add_length_cap(parser)

    parser = commands.add("sync", sync, dataset=False)
    add = parser.add_argument
    add("name", metavar="NAME", nargs="?", help="the dataset (default: all that are attached)")
    add("--interval", metavar="SECONDS", type=seconds, help="for --watch (default: 0.5)")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--watch", action="store_true", help="go on until stopped")
    add("--reload", action="store_true", help="read the whole table again")

    commands.add("detach", detach)


def seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) <= 86_400:
            return float(text)
    raise argparse.ArgumentTypeError(
        f"{text!r} is not a number of seconds, above 0 and up to a day"
    )


def attach(options: Options) -> None:
    """Make a dataset that follows a table."""
    with connect(options.db) as db:
        info = db.attach(
            options.name,
            table=options.table,
            sequence=options.sequence or None,
            item=options.item,
            order=options.order or (),
            time=options.time or None,
            data=options.data or (),
            by=options.by or "occurrences",
            length_cap=options.length_cap,
        ).info()
        skipped = sum(each.skipped for each in db.attachments() if each.dataset == options.name)
    size = f"{counted(info.events, 'event')} in {counted(info.sequences, 'sequence')}"
    note(f"{options.name}: attached, with {size}{_skipped(skipped)}")


def detach(options: Options) -> None:
    """Stop following a table, and keep the dataset as it is."""
    with opened_dataset(options) as dataset:
        dataset.detach()
    note(f"{options.name}: detached")


def sync(options: Options) -> int:
    """Bring attached datasets up to date with their tables."""
    if options.watch:
        _Watch(options).run()
        return 0
    if options.interval:
        options.usage_error("--interval needs --watch")
    failed = False
    with connect(options.db) as db:
        names = _chosen(db, options)
        for name in names:
            try:
                result = db.dataset(name).sync(reload=options.reload)
            except SeqpatError as error:
                note(f"seqpat: {name}: {error}")
                failed = True
            else:
                note(f"{name}: {_summary(result)}")
                if result.warning:
                    note(f"{name}: {result.warning}")
    if not names:
        note("no dataset is attached to a table")
    return int(failed)


def _chosen(db: Database, options: Options) -> list[str]:
    if options.name is not None:
        return [options.name]
    return [attachment.dataset for attachment in db.attachments()]


def _summary(result: SyncResult) -> str:
    if result.reloaded:
        done = f"reloaded {counted(result.events_added, 'event')}"
    else:
        done = f"applied {counted(result.changes, 'change')}" if result.changes else "up to date"
    return done + _skipped(result.skipped)


def _skipped(rows: int) -> str:
    return f"; {counted(rows, 'row')} of the table skipped" if rows else ""


class _Watch:
    """Syncs each dataset in turn until a signal comes, and reports each trouble once."""

    def __init__(self, options: Options):
        self._options = options
        self._db: Database | None = None
        self._troubles: dict[str, str] = {}
        self._not_before: dict[str, float] = {}

    def run(self) -> None:
        handlers = {number: signal.signal(number, self._stop) for number in _STOP_SIGNALS}
        try:
            while True:
                self._round()
                time.sleep(self._options.interval or 0.5)
        except KeyboardInterrupt:
            note("stopped")
        finally:
            if self._db:
                self._db.close()
            for number, handler in handlers.items():
                signal.signal(number, handler)

    def _stop(self, number: int, frame: FrameType | None) -> None:
        # A sync under way rolls back, and its changes stay in the queue.
        raise KeyboardInterrupt

    def _round(self) -> None:
        first = self._db is None
        try:
            db = self._db = self._db or connect(self._options.db)
            names = _chosen(db, self._options)
        except (InvalidInputError, SchemaVersionError):
            raise
        except (SeqpatError, psycopg.Error) as error:
            self._report("the database", str(error))
            return
        self._report("the database", None)
        if first:
            if self._options.name is not None:
                _check_attached(db, self._options.name)
            note(f"watching {self._options.name or 'every attached dataset'}")
        for name in names:
            if time.monotonic() >= self._not_before.get(name, 0):
                self._sync(db, name)

    def _sync(self, db: Database, name: str) -> None:
        began = time.monotonic()
        try:
            result = db.dataset(name).sync(lock_timeout=_LOCK_WAIT_SECONDS)
        except SchemaVersionError:
            raise
        except (SeqpatError, psycopg.Error) as error:
            busy = isinstance(error.__cause__, psycopg.errors.LockNotAvailable)
            trouble: str | None = "waiting for another sync, or a lock" if busy else str(error)
        else:
            trouble = result.warning
            if result.changes or (result.reloaded and not trouble):
                note(f"{name}: {_summary(result)}")
        self._report(name, trouble)
        if trouble:
            # Most of the time goes to the datasets that are well.
            now = time.monotonic()
            self._not_before[name] = now + min(4 * (now - began), _LONGEST_REST_SECONDS)

    def _report(self, subject: str, trouble: str | None) -> None:
        if trouble != self._troubles.pop(subject, None):
            note(f"{subject}: {trouble or 'working again'}")
        if trouble:
            self._troubles[subject] = trouble


def _check_attached(db: Database, name: str) -> None:
    db.dataset(name)
    if name not in (attachment.dataset for attachment in db.attachments()):
        raise InvalidInputError(f"dataset {name!r} is not attached to a table")
