"""Writes that statement triggers miss or misreport, and rows that are not the table's."""

from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

import seqpat_sql
from support.following_tables import PARTITIONED, PLAIN, add, assert_follows, attach
from support.judging import stored_sequences
from support.observing import wait_for_queue

BOTH_TABLES = pytest.mark.parametrize("table", [PLAIN, PARTITIONED], ids=["plain", "partitioned"])


def test_a_merge_that_moves_a_row_to_another_partition(db, connection):
    connection.execute(PARTITIONED)
    visits = attach(db)
    for other_action in [
        "",
        "WHEN NOT MATCHED THEN INSERT (visitor) VALUES (1)",
        "WHEN MATCHED AND action = 'z' THEN DELETE",
    ]:
        connection.execute(
            "DELETE FROM app.events; INSERT INTO app.events VALUES (1, 1, 'a', 1), (2, 1, 'b', 2)"
        )
        visits.sync()
        connection.execute(
            f"MERGE INTO app.events USING (VALUES (1)) AS s (moved) ON id = moved {other_action}"
            " WHEN MATCHED THEN UPDATE SET id = 50, at = 3"
        )
        assert not visits.sync().reloaded
        assert stored_sequences(visits) == {"1": ["b", "a"]}


@BOTH_TABLES
def test_a_merge_beside_an_insert(db, connection, table):
    connection.execute(table)
    visits = attach(db)
    connection.execute(
        "WITH i AS (INSERT INTO app.events VALUES (1, 1, 'a', 1))"
        " MERGE INTO app.events USING (VALUES (2)) AS s (new) ON id = new"
        " WHEN NOT MATCHED THEN INSERT VALUES (new, 1, 'b', 2)"
    )
    assert not visits.sync().reloaded
    assert stored_sequences(visits) == {"1": ["a", "b"]}


@BOTH_TABLES
def test_a_rewrite_that_is_newer_than_a_callers_snapshot(url, db, connection, table):
    connection.execute(table)
    add(connection, 1, "ab")
    visits = attach(db)
    with (
        psycopg.connect(url) as caller,
        psycopg.connect(url) as altering,
        ThreadPoolExecutor() as pool,
    ):
        caller.isolation_level = psycopg.IsolationLevel.REPEATABLE_READ
        theirs = seqpat_sql.connect(caller).dataset("visits")
        altering.execute("ALTER TABLE app.events ALTER note TYPE int USING 0")
        syncing = pool.submit(theirs.sync, reload=True)
        wait_for_queue(connection)
        altering.commit()
        with pytest.raises(psycopg.errors.SerializationFailure, match="was rewritten"):
            syncing.result()
    assert stored_sequences(visits) == {"1": ["a", "b"]}


def test_an_interrupted_detach_of_a_partition(url, db, connection):
    connection.execute(PARTITIONED)
    add(connection, 1, "abc" * 15)
    visits = attach(db)
    with psycopg.connect(url) as reader, psycopg.connect(url, autocommit=True) as detaching:
        reader.execute("TABLE app.events")
        detaching.execute("SET lock_timeout = 10")
        with pytest.raises(psycopg.errors.LockNotAvailable):
            detaching.execute("ALTER TABLE app.events DETACH PARTITION app.early CONCURRENTLY")
    visits.sync()
    for change in [
        "INSERT INTO app.early VALUES (-1, 2, 'x', 1)",
        "ALTER TABLE app.events DETACH PARTITION app.early FINALIZE",
    ]:
        connection.execute(change)
        visits.sync()
        assert_follows(visits, connection)
        assert visits.sequences() == {"1": 6}


@BOTH_TABLES
def test_a_stranger_cannot_queue_rows_of_its_own(new_role, url, db, connection, table):
    role, role_url = new_role(url)
    connection.execute(f'{table}; GRANT pg_read_all_data TO "{role}"')
    add(connection, 1, "ab")
    visits = attach(db)
    with psycopg.connect(role_url, autocommit=True) as stranger:
        stranger.execute("CREATE TEMPORARY TABLE events (LIKE app.events)")
        for name, clause, routine in [
            ("insert", "REFERENCING NEW TABLE new_rows", "queue_rows_1"),
            ("row", "FOR EACH ROW", "queue_rows_1"),
            ("truncate", "", "queue_reload_1"),
        ]:
            stranger.execute(
                f"CREATE TRIGGER seqpat_1_{name} AFTER INSERT ON events {clause}"
                f" EXECUTE FUNCTION seqpat_store.{routine}()"
            )
        db.upgrade(force=True)
        stranger.execute("INSERT INTO events VALUES (9, 1, 'forged', 3)")
        assert visits.sync() == seqpat_sql.SyncResult()
        assert stored_sequences(visits) == {"1": ["a", "b"]}
        visits.detach()


def test_an_upgrade_while_the_table_has_another_name(db, connection):
    connection.execute(PLAIN)
    visits = attach(db)
    connection.execute("ALTER TABLE app.events RENAME TO away")
    db.upgrade(force=True)
    connection.execute("INSERT INTO app.away VALUES (1, 1, 'a', 1)")
    connection.execute("ALTER TABLE app.away RENAME TO events")
    visits.sync()
    assert stored_sequences(visits) == {"1": ["a"]}
