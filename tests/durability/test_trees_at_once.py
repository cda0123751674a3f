"""Writers of one dataset's trees."""

from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import psycopg
import pytest
from psycopg.conninfo import make_conninfo
from psycopg.errors import SerializationFailure

import seqpat_sql
from seqpat_sql import Event
from support.judging import assert_exact, stored_sequences
from support.observing import value, wait_for_queue


def on(segment, items):
    return [Event(item, None, {"on": segment}) for item in items]


@pytest.fixture
def forest(db):
    dataset = db.create_dataset("forest", segment="on")
    dataset.insert_many({"a": on("app", "xy"), "b": on("web", "xy"), "c": on("tv", "x")})
    return dataset


@pytest.fixture
def second(url, forest):
    with seqpat_sql.connect(url) as db:
        yield db.dataset("forest")


def test_writers_to_different_trees_do_not_wait(url, db, forest):
    impatient = make_conninfo(url, options="-c lock_timeout=1ms")
    with seqpat_sql.connect(impatient) as other, db.transaction():
        forest.append("a", ["new item"])
        forest.insert("d", on("car", "x"))
        forest.delete("c")
        second = other.dataset("forest")
        second.append("b", ["new item"])
        second.insert("e", on("watch", "x"))
        second.delete("e")
        second.slice(["web"]).rebuild()
        with pytest.raises(seqpat_sql.SeqpatError, match="lock timeout"):
            second.insert("f", on("app", "x"))
    assert_exact(forest, {"a": [*"xy", "new item"], "b": [*"xy", "new item"], "d": ["x"]}, None, 1)


def test_an_edit_of_several_trees_is_all_or_nothing(forest, connection, tree_schema):
    before = stored_sequences(forest)
    connection.execute(
        f"ALTER TABLE {tree_schema}.items ADD CONSTRAINT fussy CHECK (item <> 'refused')"
    )
    for key in "abc":
        sequences = {each: ["refused" if each == key else "z"] for each in "abc"}
        with pytest.raises(seqpat_sql.SeqpatError, match="check constraint"):
            forest.insert_many(sequences, if_exists="append")
    assert_exact(forest, before)


@pytest.mark.parametrize(
    ("first", "expected", "partitions"),
    [
        (lambda d: d.insert("k", on("car", "p")), "pq", ["app", "car", "tv", "web"]),
        (lambda d: d.insert("k", on("web", "p")), "pq", ["app", "tv", "web"]),
        (
            lambda d: (d.insert("j", on("car", "p")), d.delete("j")),
            "q",
            ["app", "car", "tv", "web"],
        ),
    ],
    ids=["the same new partition", "the same key in another tree", "a tree that goes again"],
)
def test_two_writers_bring_new_keys(db, forest, second, connection, first, expected, partitions):
    with ThreadPoolExecutor() as pool:
        with db.transaction():
            first(forest)
            queued = pool.submit(second.append, "k", on("car", "q"))
            if expected != "q":
                wait_for_queue(connection)
        queued.result()
    assert [row.segment for row in forest.partitions()] == partitions
    assert value(connection, "SELECT count(*) FROM seqpat.trees") == len(partitions)
    assert_exact(forest, {"a": list("xy"), "b": list("xy"), "c": ["x"], "k": list(expected)})


def test_a_queued_writer_follows_its_key_to_another_tree(db, forest, second, connection):
    with ThreadPoolExecutor() as pool:
        with db.transaction():
            forest.delete("c")
            forest.insert("c", on("web", "p"))
            queued = pool.submit(second.append, "c", ["q"])
            wait_for_queue(connection)
        queued.result()
    assert_exact(forest.slice(["web"]), {"b": list("xy"), "c": list("pq")})


def test_a_queued_writer_goes_on_in_a_dataset_that_took_the_name(db, forest, second, connection):
    with ThreadPoolExecutor() as pool:
        with db.transaction():
            db.drop_dataset("forest")
            db.create_dataset("forest")
            queued = pool.submit(second.append, "a", ["q"])
            wait_for_queue(connection)
        queued.result()
    assert_exact(forest, {"a": ["q"]})


@pytest.mark.parametrize(
    "call",
    [
        lambda db: db.dataset("forest").append("k", on("car", "q")),
        lambda db: db.dataset("forest").append("k", on("app", "q")),
        lambda db: db.drop_dataset("forest"),
    ],
)
def test_a_snapshot_that_is_older_than_a_tree_cannot_miss_it(url, forest, call):
    with psycopg.connect(url) as caller:
        caller.isolation_level = psycopg.IsolationLevel.REPEATABLE_READ
        stale = seqpat_sql.connect(caller)
        stale.datasets()
        forest.insert("k", on("car", "p"))
        with pytest.raises(SerializationFailure):
            call(stale)
    assert_exact(forest, {"a": list("xy"), "b": list("xy"), "c": ["x"], "k": ["p"]})


def test_an_expiry_that_waits_for_a_rebuild_sees_its_new_trees(url, db, connection, monkeypatch):
    old = datetime(2020, 1, 1, tzinfo=UTC)
    dataset = db.create_dataset("large")
    dataset.insert_many({key: [Event(str(n), old) for n in range(1500)] for key in "ab"})
    monkeypatch.setenv("SEQPAT_MEMORY_MB", "1")
    with seqpat_sql.connect(url) as other, ThreadPoolExecutor() as pool:
        with db.transaction():
            dataset.rebuild()
            queued = pool.submit(other.dataset("large").expire, datetime.now(UTC))
            wait_for_queue(connection)
        assert queued.result().events_removed == 3000
    assert_exact(dataset, {})


def test_a_second_expiry_does_not_queue_for_each_tree_of_the_first(url, db, connection):
    dataset = db.create_dataset("days", period="day")
    dataset.insert_many(
        {day: [Event("x", datetime.fromtimestamp(day * 86_400, UTC))] for day in range(80)}
    )
    now = datetime.now(UTC)
    with psycopg.connect(url) as late, ThreadPoolExecutor() as pool:
        with db.transaction():
            assert dataset.expire(now).events_removed == 80
            second = pool.submit(seqpat_sql.connect(late).dataset("days").expire, now)
            wait_for_queue(connection)
        assert second.result().events_removed == 0
        held = "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND pid = %s"
        assert value(connection, held, [late.info.backend_pid]) <= 33
