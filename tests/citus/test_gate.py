"""Questions and commits hold each other up only briefly, and no lock outlives a question."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import psycopg
import pytest

import seqpat_sql
from support.cluster import KEYS, append_to_all, forest_in
from support.observing import value, wait_for_queue

GATES = """
SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND pid = %s AND classid >= 1936029000
"""
# `find` calls this between its two rounds.
PAUSE = """
SET citus.enable_ddl_propagation = off;
CREATE OR REPLACE FUNCTION seqpat_store.max_rows() RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM pg_advisory_xact_lock_shared(1);
    RETURN 1000000;
END $$
"""


@contextmanager
def paused(url, connection, query):
    """Yields the future of a query's rows, once it waits for the advisory lock 1."""
    with ThreadPoolExecutor() as pool, psycopg.connect(url, autocommit=True) as reader:
        connection.execute("SELECT pg_advisory_lock(1)")
        asked = pool.submit(lambda: reader.execute(query).fetchall())
        try:
            wait_for_queue(connection)
            yield asked
        finally:
            connection.execute("SELECT pg_advisory_unlock(1)")
        asked.exception()


def test_a_slow_question_holds_up_no_commit_and_keeps_its_moment(url, db, connection):
    forest = forest_in(db)
    connection.execute(PAUSE)
    with paused(url, connection, "SELECT * FROM seqpat.find('forest', '{a}')") as asked:
        append_to_all(forest)
    assert asked.result() == [(key, 1) for key in KEYS]


def test_a_question_that_an_edit_has_overtaken_is_asked_again(url, db, connection):
    forest = forest_in(db)
    late = "SELECT pg_advisory_xact_lock(1), (SELECT count(*) FROM seqpat.find('forest', '{a}'))"
    with paused(url, connection, late) as asked:
        append_to_all(forest)
    assert asked.result() == [("", 12)]


def test_a_statement_keeps_its_moment_or_fails(url, db, connection):
    forest = forest_in(db)
    find = "(SELECT count(*) FROM seqpat.find('forest', '{a}'))"
    twice = f"SELECT {find}, pg_advisory_xact_lock(1), {find}"
    assert connection.execute(twice).fetchall() == [(6, "", 6)]
    with paused(url, connection, twice) as asked:
        append_to_all(forest)
    with pytest.raises(psycopg.errors.SerializationFailure, match="between two questions"):
        asked.result()


def test_what_the_crown_answers_can_be_joined_across_an_edit(url, db, connection):
    forest = forest_in(db)
    append_to_all(forest)
    answers = """(SELECT sum(support) FROM seqpat.patterns JOIN seqpat.sequences USING (dataset)),
        (SELECT sum(support) FROM seqpat.rules('forest', 1, 0)), seqpat.support('forest', '{a}'),
        (SELECT sum(occurrences) FROM seqpat.paths('forest'))"""
    (before,) = connection.execute(f"SELECT {answers}")
    with paused(url, connection, f"SELECT {answers}, pg_advisory_xact_lock(1), {answers}") as asked:
        append_to_all(forest)
    assert asked.result() == [(*before, "", *before)]
    assert before[2] == 12


def test_a_commit_goes_by_a_gate_that_stays_held(url, db):
    forest = forest_in(db)
    with psycopg.connect(url) as reader:
        reader.execute(
            "SELECT pg_advisory_xact_lock_shared(1936029000 + turn, id)"
            " FROM seqpat_store.datasets, generate_series(0, 249) AS turn"
        )
        append_to_all(forest)
        assert forest.support(["a"]) == 12


def test_a_commit_closes_its_gates_in_the_order_of_the_datasets(url, db, connection):
    def edit_both():
        with db.transaction():
            append_to_all(second)
            append_to_all(first)

    first, second = forest_in(db, "first"), forest_in(db, "second")
    with ThreadPoolExecutor() as pool, psycopg.connect(url) as reader:
        reader.execute(
            "SELECT pg_advisory_xact_lock_shared(1936029000 + turn, 1)"
            " FROM generate_series(0, 249) AS turn"
        )
        editing = pool.submit(edit_both)
        waiting = []
        while not waiting:
            assert not editing.done()
            waiting = connection.execute(
                "SELECT array_agg(DISTINCT objid::integer) FROM pg_locks"
                " WHERE locktype = 'advisory' AND classid >= 1936029000 AND mode = 'ExclusiveLock'"
                " GROUP BY pid HAVING NOT bool_and(granted)"
            ).fetchall()
        editing.result()
    assert waiting == [([1],)]


def test_constraints_made_immediate_hold_up_no_question_and_no_writer(url, db):
    forest = forest_in(db)
    with psycopg.connect(url) as caller:
        seqpat_sql.connect(caller).dataset("forest").append("u", ["a"])
        caller.execute("SET CONSTRAINTS ALL IMMEDIATE")
        assert len(forest.find(["a"])) == 6
        with db.snapshot():
            assert len(forest.find(["a"])) == 6
        forest.append("v", ["a"])
    assert len(forest.find(["a"])) == 8


def test_no_lock_outlives_a_question_however_it_ends(url, db, connection):
    def cancel_twice(after):
        threading.Event().wait(after)
        reader.cancel_safe()
        reader.cancel_safe()

    forest_in(db)
    # Every try now fails, so the later ones hold the gate.
    connection.execute("UPDATE seqpat_shards.trees SET updated_at = 'epoch' WHERE segment = 'u'")
    question, endings = "SELECT * FROM seqpat.find('forest', '{a}')", set()
    with ThreadPoolExecutor() as pool, psycopg.connect(url, autocommit=True) as reader:
        for turn in range(60):
            cancelling = pool.submit(cancel_twice, turn / 400) if turn else None
            with pytest.raises(psycopg.OperationalError) as ended:
                reader.execute(question)
            endings.add(ended.value.sqlstate)
            if cancelling:
                cancelling.result()
            assert value(connection, GATES, [reader.info.backend_pid]) == 0
        assert endings == {"40001", "57014"}

        with suppress(psycopg.errors.QueryCanceled):
            reader.execute("SELECT")
        with reader.transaction():
            reader.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            reader.execute("SELECT * FROM seqpat.find(seqpat.slice('forest', '{v}'), '{a}')")
            assert value(connection, GATES, [reader.info.backend_pid]) == 0


def test_a_long_reading_of_events_takes_in_appends_and_gives_way_to_a_trim(url, db):
    def read_around(edit):
        with psycopg.connect(url) as reader, reader.cursor("events") as cursor:
            rows = cursor.execute("SELECT position, item FROM seqpat.events").fetchmany(10)
            edit()
            return rows + cursor.fetchall()

    dataset, items = db.create_dataset("long"), [str(at) for at in range(10_010)]
    dataset.insert("s", items)
    assert read_around(lambda: dataset.append("s", ["new"])) == list(enumerate([*items, "new"], 1))
    with pytest.raises(psycopg.errors.SerializationFailure, match="gave way to an edit"):
        read_around(lambda: dataset.trim("s", first=1))
