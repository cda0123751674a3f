"""`verify` finds where an attached dataset differs from its table, and nothing where it lags."""

from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

import seqpat_sql
from seqpat_sql._cli import main
from support.following_tables import KEYLESS, PLAIN, add, attach
from support.observing import wait_for_queue

LOSE_THE_QUEUE = "DELETE FROM seqpat_store.queue"
INSERT = "INSERT INTO app.events (visitor, action, at) VALUES"


def test_each_kind_of_difference_is_found_and_a_reload_mends_it(db, connection):
    connection.execute(f"{KEYLESS}; ALTER TABLE app.events ADD seen timestamptz, ADD extra jsonb")
    add(connection, 1, "abc")
    add(connection, 10, "ab")
    visits = attach(db, time="seen", data="extra")
    update = "UPDATE app.events SET"
    for lost_change, expected in [
        (f"{INSERT} (1, 'c', 3)", "in sequence '1' at position 4."),
        (f"{INSERT} (2, 'a', 1), (2, 'b', 2)", "in sequence '2' at position 1."),
        ("DELETE FROM app.events WHERE visitor = 2", "in sequence '2' at position 1."),
        (f"{update} at = 0 WHERE visitor = 10 AND at = 2", "in sequence '10' at position 1."),
        (f"{update} action = 'x' WHERE at = 2", "in sequence '1' at position 2."),
        (f"{update} seen = now() WHERE at = 3", "in sequence '1' at position 3."),
        (f"""{update} extra = '{{"bb": 1e30, "a": 0.10}}'""", "position 1, sequence '10' at"),
        (f"{INSERT} (1, NULL, 9)", "count of skipped rows is 0, not 1"),
        (f"{INSERT} (generate_series(20, 27), 'a', 1)", "'24' at position 1, and in 3 more"),
    ]:
        connection.execute(f"{lost_change}; {LOSE_THE_QUEUE}; {INSERT} (1, 'queued', 50)")
        (problem,) = visits.verify()
        assert expected in problem
        assert "seqpat sync visits --reload" in problem
        connection.execute("DELETE FROM app.events WHERE action = 'queued'")
        visits.sync(reload=True)
        assert visits.verify() == []

    connection.execute("DELETE FROM app.events WHERE visitor = 20")
    connection.execute("UPDATE seqpat_store.queue SET copies = 1")
    assert "sequence '20' at position 1" in visits.verify()[0]


def test_keys_whose_text_is_not_their_cell(db, connection):
    connection.execute(
        "CREATE SCHEMA app; CREATE TABLE app.events (visitor char(3), action bool, at int);"
        r" INSERT INTO app.events VALUES ('a', true, 1), (E'a\t', false, 2), ('B', true, 3)"
    )
    assert attach(db).verify() == attach(db, "flags", sequence="action", item="at").verify() == []


def test_changes_to_the_table_that_leave_the_queue_useless(db, connection):
    connection.execute(f"{PLAIN}; ALTER TABLE app.events ALTER at TYPE text")
    visits = attach(db)
    for change, expected in [
        (
            f"{INSERT} (1, 'a', 'x'); ALTER TABLE app.events ALTER at TYPE int USING 1",
            "no longer take",
        ),
        ("ALTER TABLE app.events DROP CONSTRAINT events_pkey", "primary key has changed"),
    ]:
        connection.execute(change)
        assert expected in visits.verify()[0]
        visits.sync()
    connection.execute("TRUNCATE app.events")
    assert visits.verify() == []


def test_a_read_only_transaction_is_compared_at_one_moment(url, db, connection):
    connection.execute(PLAIN)
    add(connection, 1, "ab")
    visits = attach(db)
    with (
        psycopg.connect(url) as reader,
        psycopg.connect(url) as writer,
        ThreadPoolExecutor() as pool,
    ):
        reader.read_only = True
        theirs = seqpat_sql.connect(reader).dataset("visits")
        reader.commit()
        # The comparison stops at the queue. By the time it goes on, a write has been synced.
        writer.execute("LOCK TABLE seqpat_store.queue")
        verifying = pool.submit(theirs.verify)
        wait_for_queue(connection)
        add(writer, 1, "c", start=3)
        seqpat_sql.connect(writer).dataset("visits").sync()
        writer.commit()
        assert verifying.result() == theirs.verify() == []
        add(connection, 1, "d", start=4)
        connection.execute(LOSE_THE_QUEUE)
        assert theirs.verify() == visits.verify() != []


def test_a_table_that_cannot_be_read_gives_a_warning(new_role, url, db, connection, capsys):
    role, role_url = new_role(url)
    db.grant(role, write=True)
    connection.execute(PLAIN)
    add(connection, 1, "ab")
    visits = attach(db)
    assert main(["verify", "visits", "--db", role_url]) == 0
    assert "warning: dataset 'visits' was not compared" in capsys.readouterr().err

    with psycopg.connect(url) as caller:
        caller.isolation_level = psycopg.IsolationLevel.REPEATABLE_READ
        theirs = seqpat_sql.connect(caller).dataset("visits")
        connection.execute("ALTER TABLE app.events ALTER note TYPE int USING 0")
        with pytest.warns(UserWarning, match="was rewritten"):
            assert theirs.verify() == []
    connection.execute("DROP TABLE app.events")
    with pytest.warns(UserWarning, match="does not exist"):
        assert visits.verify() == []
