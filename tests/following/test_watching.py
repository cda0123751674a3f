"""The watch loop, in Python."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from queue import Queue
from threading import Event

import psycopg
import pytest

import seqpat_sql
from seqpat_sql import InvalidInputError, NotFoundError, SchemaVersionError
from seqpat_sql._shaping import renaming
from support.following_tables import PLAIN, add, assert_follows, attach, watcher


def test_it_reports_syncs_and_troubles_until_it_is_stopped(url, db, connection):
    connection.execute(PLAIN)
    visits, heard, stop = attach(db), Queue(), Event()

    def hear(*report):
        heard.put(report)

    with seqpat_sql.connect(url) as own, ThreadPoolExecutor() as pool:
        watching = pool.submit(own.watch, interval=0.01, stop=stop, on_sync=hear, on_trouble=hear)
        try:
            add(connection, 1, "a")
            assert heard.get(timeout=60) == ("visits", seqpat_sql.SyncResult(1, events_added=1))
            connection.execute("ALTER TABLE app.events RENAME action TO deed")
            assert "no column 'action'" in heard.get(timeout=60)[1]
            connection.execute("ALTER TABLE app.events RENAME deed TO action")
            assert heard.get(timeout=60)[1].reloaded
            assert heard.get(timeout=60) == ("visits", None)
        finally:
            stop.set()
        watching.result()
    assert_follows(visits, connection)


def test_troubles_are_logged_by_default(db, connection, caplog):
    connection.execute(PLAIN)
    attach(db, "broken", item="note")
    attach(db)
    connection.execute("ALTER TABLE app.events DROP note")
    add(connection, 1, "a")
    stop = Event()
    db.watch(stop=stop, on_sync=lambda name, result: stop.set())
    assert "broken: the attached table app.events has no column 'note'" in caplog.text


def test_a_task_that_watches_can_be_cancelled_while_it_rests(url, db, connection):
    connection.execute(PLAIN)
    visits, synced = attach(db), Event()
    add(connection, 1, "a")

    async def watch_once():
        async with await seqpat_sql.connect_async(url) as own:
            task = asyncio.create_task(own.watch(interval=3600, on_sync=lambda *_: synced.set()))
            await asyncio.to_thread(synced.wait, 60)
            task.cancel()
            with pytest.raises(asyncio.CancelledError):
                await task

    asyncio.run(watch_once())
    assert_follows(visits, connection)


def test_what_cannot_work_is_refused(url, db):
    db.create_dataset("loose")
    for given, error, message in [
        ({"name": "none"}, NotFoundError, "does not exist"),
        ({"name": "loose"}, InvalidInputError, "is not attached"),
        ({"interval": 0}, InvalidInputError, "interval must be"),
        ({"stop": False}, InvalidInputError, "stop must be"),
        ({"on_sync": "print"}, InvalidInputError, "must be functions"),
    ]:
        with pytest.raises(error, match=message):
            db.watch(**given)
    with psycopg.connect(url) as caller, db.transaction():
        for within_a_transaction in db, seqpat_sql.connect(caller):
            with pytest.raises(InvalidInputError, match="must commit each sync"):
                within_a_transaction.watch()


@pytest.mark.parametrize("attached", [False, True])
def test_a_watch_ends_with_a_failure_once_the_schema_is_newer(url, db, connection, attached):
    if attached:
        connection.execute(PLAIN)
        attach(db)
    with watcher(url) as process:
        connection.execute(
            "CREATE OR REPLACE FUNCTION seqpat.schema_version() RETURNS text"
            " LANGUAGE sql AS $$ SELECT '9999' $$"
        )
        if attached:
            connection.execute("DROP FUNCTION seqpat_store.signature")
        assert process.wait(60) == 1
        assert "newer than this seqpat-sql" in process.stderr.read().splitlines()[-1]
    with pytest.raises(SchemaVersionError, match="newer"):
        db.watch()


def test_a_rename_that_hangs_is_one_datasets_trouble(db, connection, monkeypatch):
    monkeypatch.setattr(renaming, "MAX_RENAME_SECONDS", 0.2)
    connection.execute(PLAIN)
    attach(db, "hanging", rename=[("^(a+)+$", "x")])
    visits, stop, troubles = attach(db), Event(), []
    add(connection, 1, ["a" * 40 + "!"])
    db.watch(stop=stop, on_sync=lambda *_: stop.set(), on_trouble=lambda *t: troubles.append(t))
    ((name, trouble),) = troubles
    assert name == "hanging"
    assert "^(a+)+$" in trouble
    assert db.dataset(name).info().pending == 1
    assert_follows(visits, connection)
