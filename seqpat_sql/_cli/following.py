"""The commands that follow a table of the application's."""

import argparse
import signal
import time
from contextlib import suppress
from types import FrameType

import psycopg

from seqpat_sql._api.database import Database, connect
from seqpat_sql._cli.options import (
    Commands,
    Options,
    add_by,
    add_length_cap,
    add_partitioning,
    opened_dataset,
    partitioning,
)
from seqpat_sql._cli.output import counted, note
from seqpat_sql._cli.shaping import add_shaping, shaping, summary
from seqpat_sql._errors import InvalidInputError, SchemaVersionError, SeqpatError
from seqpat_sql._questions import arguments
from seqpat_sql._records import ShapingStats, SyncResult

_STOP_SIGNALS = signal.SIGINT, signal.SIGTERM


def add_commands(commands: Commands) -> None:
    example = "visits --table app.events --sequence user_id --item action --time created_at"
    parser = commands.add("attach", attach, example)
    add = parser.add_argument
    add("--table", metavar="TABLE", required=True, help="the table, such as app.events")
    add("--sequence", metavar="COL", help="the sequence's key (default: the table is one sequence)")
    add("--item", metavar="COL", action="append", required=True, help="the item; repeatable")
    add(
        "--order",
        metavar="COL",
        action="append",
        help="to sort by; repeatable (default: --time, if given)",
    )
    add("--time", metavar="COL", help="when each event occurred")
    add("--data", metavar="COL", action="append", help="to keep with each event; repeatable")
    add(
        "--where",
        metavar="COL=VALUE",
        action="append",
        help="only the rows with this value, or with COL!=VALUE the others; repeatable",
    )
    add_by(parser)
    add_length_cap(parser)
    add_partitioning(parser)
    add_shaping(parser)

    parser = commands.add("sync", sync, "visits --watch", dataset=False)
    add = parser.add_argument
    add("name", metavar="NAME", nargs="?", help="the dataset (default: all that are attached)")
    add("--interval", metavar="SECONDS", type=seconds, help="for --watch: 0.5 (default), 2m")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--watch", action="store_true", help="go on until stopped")
    add("--reload", action="store_true", help="read the whole table again")

    add = commands.add("reattach", reattach, "visits --table app.page_views").add_argument
    add("--table", metavar="TABLE", help="the table's new name")
    add(
        "--column",
        metavar=("OLD", "NEW"),
        nargs=2,
        action="append",
        help="a column's old name and its new one; repeatable",
    )

    commands.add("detach", detach, "visits")


def seconds(text: str) -> float:
    given: float | str = text
    with suppress(ValueError):
        given = float(text)
    try:
        return arguments.seconds(given, "the interval")
    except InvalidInputError:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a number of seconds or a duration, above 0 and up to a day"
        ) from None


def attach(options: Options) -> None:
    """Make a dataset that follows a table."""
    shaped: list[ShapingStats] = []
    with connect(options.db) as db:
        dataset = db.attach(
            options.name,
            table=options.table,
            sequence=options.sequence or None,
            item=options.item,
            order=options.order or (),
            time=options.time or None,
            data=options.data or (),
            by=options.by or "occurrences",
            length_cap=options.length_cap,
            where=options.where or (),
            on_shaped=shaped.append,
            **partitioning(options),
            **shaping(options),
        )
        for stats in shaped:
            if options.where:
                note(f"--where left out {counted(stats.rows_left_out, 'row')}")
            if shaping(options):
                note(summary(dataset.shaping(), stats))
        info = dataset.info()
        skipped = sum(each.skipped for each in db.attachments() if each.dataset == options.name)
    size = f"{counted(info.events, 'event')} in {counted(info.sequences, 'sequence')}"
    note(f"{options.name}: attached, with {size}{_skipped(skipped)}")


def reattach(options: Options) -> None:
    """Go on following after the table or a column was renamed."""
    columns = dict(options.column or ())
    if options.table is None and not columns:
        options.usage_error("give --table, --column or both")
    if len(columns) < len(options.column or ()):
        options.usage_error("--column gives one column two new names")
    with opened_dataset(options) as dataset:
        dataset.reattach(table=options.table, columns=columns)
    note(f"{options.name}: reattached; the next sync reloads it")


def detach(options: Options) -> None:
    """Stop following a table, and keep the dataset as it is."""
    with opened_dataset(options) as dataset:
        dataset.detach()
    note(f"{options.name}: detached")


def sync(options: Options) -> int:
    """Bring attached datasets up to date with their tables."""
    if options.watch:
        _watch(options)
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
    elif result.changes:
        done = f"applied {counted(result.changes, 'change')}"
    elif result.events_added or result.events_removed:
        done = f"added {counted(result.events_added, 'event')}, removed {result.events_removed:,}"
    else:
        done = "up to date"
    return done + _skipped(result.skipped)


def _skipped(rows: int) -> str:
    return f"; {counted(rows, 'row')} of the table skipped" if rows else ""


def _watch(options: Options) -> None:
    interval = options.interval or 0.5
    handlers = {number: signal.signal(number, _stop) for number in _STOP_SIGNALS}
    try:
        with _connect_patiently(options, interval) as db:
            note(f"watching {options.name or 'every attached dataset'}")
            db.watch(
                options.name,
                interval=interval,
                on_sync=lambda name, result: note(f"{name}: {_summary(result)}"),
                on_trouble=_note_trouble,
            )
    except KeyboardInterrupt:
        note("stopped")
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def _stop(number: int, frame: FrameType | None) -> None:
    # A sync under way rolls back, and its changes stay in the queue.
    raise KeyboardInterrupt


def _connect_patiently(options: Options, interval: float) -> Database:
    """A service may be started before its database is."""
    trouble = None
    while True:
        try:
            return connect(options.db)
        except (InvalidInputError, SchemaVersionError):
            raise
        except (SeqpatError, psycopg.Error) as error:
            if str(error) != trouble:
                _note_trouble(None, trouble := str(error))
        time.sleep(interval)


def _note_trouble(name: str | None, trouble: str | None) -> None:
    note(f"{name or 'the database'}: {trouble or 'working again'}")
