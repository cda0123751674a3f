"""A dataset ends equal to its table, whatever is killed, pooled or restored on the way."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import count
from random import Random
from threading import Event

import psycopg
import pytest
from psycopg import errors, sql
from psycopg.conninfo import make_conninfo

import seqpat_sql
from support.following_tables import (
    BY_DAY,
    PARTITIONED,
    PLAIN,
    TERMINATE_WATCHERS,
    add,
    assert_follows,
    attach,
    random_partition_change,
    random_write,
    watcher,
)
from support.observing import value, wait_until
from support.pooler import pgbouncer
from support.private_server import standby_of
from support.shaping_judge import HOUR, shaped, stored
from support.workload import SOAK

TRIALS = 6 if SOAK else 1
ROUNDS = 10 if SOAK else 2
# The application's writers may collide with one another, or with a change to the partitions.
COLLISIONS = (
    errors.TransactionRollback,
    errors.DeadlockDetected,
    errors.SerializationFailure,
    errors.CheckViolation,
)
TIMED = """
ALTER TABLE app.events ADD seen timestamptz GENERATED ALWAYS AS (to_timestamp(at * 3600)) STORED
"""
# A table's first trigger changes its row in the catalog, as its first child would. A writer whose
# snapshot is older then asks for a reload, and these trials allow none.
AN_EARLIER_TRIGGER = """
CREATE TRIGGER earlier BEFORE UPDATE ON app.events
FOR EACH ROW WHEN (false) EXECUTE FUNCTION suppress_redundant_updates_trigger()
"""
SHAPING = {"drop": ["c"], "session_gap": HOUR, "collapse": True, "period": "day"}


@contextmanager
def application(url, seed, clock, totals):
    """Three writers, one at each isolation level, that commit or roll back at random."""
    done = Event()

    def write(level):
        random, statements = Random(f"{seed} {level}"), 0
        with psycopg.connect(url, prepare_threshold=None) as connection:
            connection.isolation_level = level
            while not done.wait(0.005):
                with suppress(*COLLISIONS):
                    for _ in range(length := random.randint(1, 3)):
                        random_write(connection, random, next(clock) // 4)
                    if random.random() < 0.9:
                        connection.commit()
                        statements += length
                connection.rollback()
        return statements

    with ThreadPoolExecutor() as pool:
        writing = [pool.submit(write, level) for level in list(psycopg.IsolationLevel)[1:]]
        try:
            yield
        finally:
            done.set()
    totals["statements on attached tables"] += sum(each.result() for each in writing)


def settle(visits, connection):
    """A reload would hide a change that was lost or applied twice."""
    assert not visits.sync().reloaded
    assert_follows(visits, connection)


def settle_sessions(sessions, connection):
    assert not sessions.sync().reloaded
    raw = {}
    for visitor, action, time_seen, note in connection.execute(
        "SELECT visitor::text, action, seen, note FROM app.events"
        " WHERE visitor IS NOT NULL AND action <> '' ORDER BY seen, id"
    ):
        raw.setdefault(visitor, []).append((action, time_seen, {"platform": note}))
    assert stored(connection, "sessions") == shaped(raw, SHAPING | {"segment": "note"}, [])
    assert sessions.verify() == []


def assert_never_reloaded(*processes):
    for process in processes:
        notes = process.stderr.read()
        assert "reloaded" not in notes
        assert "Traceback" not in notes


@pytest.mark.large
@pytest.mark.soak
@pytest.mark.parametrize("seed", range(TRIALS))
@pytest.mark.filterwarnings("ignore:drop names", "ignore:no sequence of this load")
def test_two_syncs_at_once_are_killed_and_cut_off(url, db, connection, totals, seed):
    random, clock = Random(seed), count()
    connection.execute(PARTITIONED if seed % 2 else PLAIN)
    connection.execute(f"{TIMED}; {AN_EARLIER_TRIGGER}")
    with application(url, seed, clock, totals):
        wait_until(lambda: value(connection, "SELECT count(*) > 5 FROM app.events"))
        visits = attach(db)
        sessions = attach(db, "sessions", order=[], time="seen", segment="note", **SHAPING)
    settle(visits, connection)

    for round in range(ROUNDS):
        with (
            watcher(url) as first,
            watcher(url) as second,
            application(url, f"{seed} {round}", clock, totals),
        ):
            time.sleep(random.random() * 0.3)
            cut_off = value(connection, TERMINATE_WATCHERS)
            for process in first, second:
                time.sleep(random.random() * 0.3)
                assert process.poll() is None
                process.kill()
            assert_never_reloaded(first, second)
        totals.update({"kills": 2 + cut_off, "kills of sync": 2, "kills of backends": cut_off})
        settle(visits, connection)
        settle_sessions(sessions, connection)


@pytest.mark.large
@pytest.mark.soak
@pytest.mark.parametrize("seed", range(TRIALS))
def test_partitions_come_and_go_among_writers_and_syncs(url, db, connection, totals, seed):
    random, clock = Random(seed), count()
    connection.execute(BY_DAY)
    visits = attach(db)
    for round in range(ROUNDS):
        with watcher(url) as process, application(url, f"{seed} {round}", clock, totals):
            for _ in range(25):
                with suppress(*COLLISIONS):
                    random_partition_change(connection, random, next(clock) // 4)
                    totals["changes to partitions"] += 1
                connection.rollback()
                time.sleep(random.random() * 0.05)
            process.kill()
            assert_never_reloaded(process)
        assert not visits.sync().reloaded
        assert_follows(visits, connection, order='at, action COLLATE "C"')


@pytest.mark.large
@pytest.mark.soak
@pytest.mark.parametrize("seed", range(TRIALS))
def test_a_watcher_goes_on_after_kill_9_of_the_server(own_server, totals, seed):
    url, random, clock = own_server.new_database(), Random(seed), count()
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(PLAIN)
        attach(seqpat_sql.connect(connection))
    with watcher(url) as process:
        for _ in range(3 if SOAK else 1):
            with psycopg.connect(url, autocommit=True) as connection:
                for _ in range(random.randint(10, 60)):
                    random_write(connection, random, next(clock))
            own_server.kill()
            own_server.start()
            totals.update({"kills": 1, "kills of the server": 1})
            with psycopg.connect(url, autocommit=True) as connection:
                add(connection, 9, "ab", start=next(clock))
                visits = seqpat_sql.connect(connection).dataset("visits")
                wait_until(lambda visits=visits: visits.info().pending == 0)
                assert_follows(visits, connection)
        process.kill()
        assert_never_reloaded(process)


@pytest.mark.large
@pytest.mark.soak
def test_attach_sync_and_detach_behind_pgbouncer(url, connection, totals):
    left_behind = (
        "SELECT (SELECT count(*) FROM pg_cursors WHERE name <> '')"
        " + (SELECT count(*) FROM pg_prepared_statements)"
        " + (SELECT count(*) FROM pg_settings WHERE source = 'session'"
        "    AND name NOT IN ('application_name', 'client_encoding'))"
    )
    connection.execute(f"{PLAIN}; {AN_EARLIER_TRIGGER}")
    with pgbouncer(url, size=4) as pooled, seqpat_sql.connect(pooled) as db:
        with application(pooled, "pooled", count(), totals):
            visits = attach(db)
            for _ in range(5 * ROUNDS):
                wait_until(lambda: visits.info().pending)
                assert visits.verify() == []
                assert not visits.sync().reloaded
        settle(visits, connection)
        visits.detach()
        with psycopg.connect(pooled, autocommit=True) as other:
            assert [value(other, left_behind) for _ in range(4)] == [0] * 4


def test_a_restored_table_is_still_followed(url, bare_url, db, connection, copy_database):
    random = Random(1)
    connection.execute(PARTITIONED)
    visits = attach(db)
    for now in range(30):
        random_write(connection, random, now)
        if now == 20:
            visits.sync()
    assert visits.info().pending

    copy_database(url, bare_url)

    with psycopg.connect(bare_url, autocommit=True) as restored:
        visits = seqpat_sql.connect(restored).dataset("visits")
        add(restored, 9, "abab")
        visits.sync()
        assert_follows(visits, restored)
        for now in range(30, 50):
            random_write(restored, random, now)
        settle(visits, restored)


def test_a_table_that_a_crash_emptied_while_it_was_unlogged(own_server):
    url = own_server.new_database()
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(PLAIN)
        add(connection, 1, "ab")
        attach(seqpat_sql.connect(connection))
        connection.execute("ALTER TABLE app.events SET UNLOGGED")
    own_server.kill()
    own_server.start()
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute("ALTER TABLE app.events SET LOGGED")
        visits = seqpat_sql.connect(connection).dataset("visits")
        visits.sync()
        assert visits.sequences() == {}


def test_verify_compares_with_the_table_on_a_standby(own_server):
    url = own_server.new_database()
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(PLAIN)
        for name in "whole", "lacking":
            attach(seqpat_sql.connect(connection), name)
        add(connection, 1, "ab")
        connection.execute("DELETE FROM seqpat_store.queue WHERE dataset_id = 2")
        database = connection.info.dbname
    with (
        standby_of(own_server) as standby,
        seqpat_sql.connect(make_conninfo(standby.start(), dbname=database)) as copy,
    ):
        assert copy.dataset("whole").verify() == []
        assert "sequence '1' at position 1" in copy.dataset("lacking").verify()[0]


def test_tables_that_a_subscription_fills(own_server):
    with psycopg.connect(own_server.start(), autocommit=True) as admin:
        admin.execute("ALTER SYSTEM SET wal_level = logical")
        admin.execute("ALTER SYSTEM SET wal_retrieve_retry_interval = 10")
    own_server.stop()
    source_url = own_server.new_database()
    with psycopg.connect(source_url, autocommit=True) as source:
        source.execute(f"{PLAIN}; CREATE PUBLICATION events FOR TABLE app.events")
        add(source, 1, "abcabc")
        for table in PLAIN, PARTITIONED:
            with psycopg.connect(own_server.new_database(), autocommit=True) as copy:
                copy.execute(table)
                follow_a_subscription(source_url, source, copy)


def follow_a_subscription(source_url, source, copy):
    def await_copy():
        rows = "SELECT array_agg(e::text ORDER BY id) FROM app.events AS e"
        wait_until(lambda: value(copy, rows) == value(source, rows))

    random, visits = Random(1), attach(seqpat_sql.connect(copy))
    # Within one server, a subscription cannot make its own slot.
    source.execute("SELECT pg_create_logical_replication_slot('copy', 'pgoutput')")
    subscribe = "CREATE SUBSCRIPTION copy CONNECTION {} PUBLICATION events WITH (create_slot = off)"
    copy.execute(sql.SQL(subscribe).format(source_url))
    await_copy()
    settle(visits, copy)
    for now in range(30):
        random_write(source, random, now)
    await_copy()
    copy.execute("DROP SUBSCRIPTION copy")
    settle(visits, copy)
