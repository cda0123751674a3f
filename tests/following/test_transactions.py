"""Sync among other transactions, and what it reads and writes."""

from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

import seqpat_sql
from support.following_tables import PARTITIONED, PLAIN, add, assert_follows, attach
from support.judging import assert_exact
from support.observing import value, wait_for_queue

ROWS_READ = """
SELECT sum(seq_tup_read + coalesce(idx_tup_fetch, 0)) FROM pg_stat_xact_user_tables
WHERE relid = %s::regclass
"""


def test_transactions_that_commit_out_of_order(url, db, connection):
    connection.execute(PLAIN)
    visits = attach(db)
    with psycopg.connect(url) as slow, psycopg.connect(url) as undone:
        add(slow, 1, "b", start=2)
        add(undone, 1, "x", start=2)
        add(connection, 1, "a")
        add(connection, 1, "c", start=3)
        visits.sync()
        assert_exact(visits, {"1": list("ac")})
        undone.rollback()
    assert not visits.sync().reloaded
    assert_exact(visits, {"1": list("abc")})


@pytest.mark.parametrize("reload", [False, True])
def test_writes_during_a_sync_wait_for_nothing_and_count_once(url, db, connection, reload):
    connection.execute(PLAIN)
    visits = attach(db)
    add(connection, 1, "ab")
    with psycopg.connect(url) as obstacle, ThreadPoolExecutor() as pool:
        # This stops the sync after it has claimed the queue.
        obstacle.execute("LOCK TABLE seqpat_store.blocks")
        syncing = pool.submit(visits.sync, reload=reload)
        wait_for_queue(connection)
        add(connection, 1, "ab", start=3)
        obstacle.rollback()
        assert syncing.result().changes == 2
    assert_exact(visits, {"1": list("ab")})
    assert visits.sync().changes == 2
    assert_follows(visits, connection)


def test_attach_and_detach_let_writes_pass_while_they_wait_for_the_table(url, db, connection):
    connection.execute(PLAIN)
    with psycopg.connect(url) as slow, ThreadPoolExecutor() as pool:
        for call in lambda: attach(db), lambda: db.dataset("visits").detach():
            add(slow, 1, "ab")
            waiting = pool.submit(call)
            wait_for_queue(connection)
            add(connection, 2, "cd")
            slow.commit()
            waiting.result()
    assert_exact(db.dataset("visits"), {"1": list("ab"), "2": list("cd")})


def test_attach_under_a_snapshot_that_is_older_than_its_triggers(url, db, connection):
    connection.execute(PLAIN)
    with psycopg.connect(url) as caller:
        caller.isolation_level = psycopg.IsolationLevel.REPEATABLE_READ
        caller.execute("SELECT")
        add(connection, 1, "ab")
        attach(seqpat_sql.connect(caller)).sync()
    db.dataset("visits").sync()
    assert_follows(db.dataset("visits"), connection)


def test_a_callers_rollback_undoes_attach_and_sync(url, db, connection):
    connection.execute(PLAIN)
    with psycopg.connect(url) as caller:
        theirs = seqpat_sql.connect(caller)
        attach(theirs)
        caller.rollback()
        visits = attach(db)
        add(connection, 1, "ab")
        add(caller, 1, "c", start=3)
        theirs.dataset("visits").sync()
        assert_exact(theirs.dataset("visits"), {"1": list("abc")})
        caller.rollback()
    assert (visits.info().events, visits.info().pending) == (0, 2)


def test_a_lock_timeout_ends_the_wait_for_another_sync(url, db, connection):
    connection.execute(PLAIN)
    visits = attach(db)
    add(connection, 1, "ab")
    with psycopg.connect(url) as caller:
        seqpat_sql.connect(caller).dataset("visits").sync()
        with pytest.raises(seqpat_sql.SeqpatError, match="lock timeout"):
            visits.sync(lock_timeout=0.01)
    assert visits.sync().changes == 0


def test_changes_near_the_ends_of_a_long_sequence_read_little_and_no_change_writes_nothing(
    url, db, connection
):
    connection.execute(
        f"{PLAIN}; INSERT INTO app.events (visitor, action, at)"
        " SELECT 1, hashint4(n) % 20, 2 * n FROM generate_series(1, 5000) AS n"
    )
    attach(db)
    with psycopg.connect(url) as caller:
        visits = seqpat_sql.connect(caller).dataset("visits")
        for change, added, removed in [
            ("INSERT INTO app.events (visitor, action, at) VALUES (1, 'new', 10001)", 1, 0),
            ("DELETE FROM app.events WHERE at <= 20", 0, 10),
            ("INSERT INTO app.events (visitor, action, at) VALUES (1, 'late', 9997)", 4, 3),
            ("UPDATE app.events SET action = 'edited' WHERE at = 24", 2, 2),
        ]:
            connection.execute(change)
            before = value(caller, ROWS_READ, ["seqpat_store.raw_rows"])
            assert visits.sync()[1:3] == (added, removed)
            assert value(caller, ROWS_READ, ["app.events"]) == 0
            assert value(caller, ROWS_READ, ["seqpat_store.raw_rows"]) - before < 50
            caller.commit()
        assert visits.sync() == seqpat_sql.SyncResult()
        assert value(caller, "SELECT pg_current_xact_id_if_assigned()") is None
        assert_follows(visits, connection)


def test_a_writer_whose_snapshot_is_older_than_the_attach_causes_no_reload(url, db, connection):
    connection.execute(PARTITIONED)
    with psycopg.connect(url) as writer:
        writer.isolation_level = psycopg.IsolationLevel.REPEATABLE_READ
        writer.execute("SELECT")
        visits = attach(db)
        add(writer, 1, "ab")
    assert not visits.sync().reloaded
    assert_follows(visits, connection)


def test_a_partition_that_is_newer_than_a_writers_snapshot_is_noticed(url, db, connection):
    connection.execute(PARTITIONED)
    visits = attach(db)
    with psycopg.connect(url) as writer:
        writer.isolation_level = psycopg.IsolationLevel.REPEATABLE_READ
        writer.execute("SELECT")
        connection.execute("CREATE TABLE app.rest PARTITION OF app.events DEFAULT")
        writer.execute("INSERT INTO app.events VALUES (5000000, 1, 'gone', 1)")
    connection.execute("DROP TABLE app.rest")
    assert not visits.sync().reloaded
    assert visits.sequences() == {}


def test_a_write_in_the_writers_own_style_between_a_new_type_and_its_reload(url, db, connection):
    connection.execute(PLAIN)
    visits = attach(db)
    connection.execute("ALTER TABLE app.events ALTER action TYPE date USING NULL")
    with psycopg.connect(url) as writer:
        writer.execute("SET DateStyle = German")
        add(writer, 1, ["2024-02-01"])
        visits.sync()
        writer.commit()
        visits.sync()
        add(writer, 1, ["2024-02-02"], start=2)
    assert not visits.sync().reloaded
    assert_exact(visits, {"1": ["2024-02-01", "2024-02-02"]})
