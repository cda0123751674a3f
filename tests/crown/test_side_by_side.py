"""The upkeep beside other writers, and when it is cut off."""

import random
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
from psycopg import IsolationLevel
from psycopg.conninfo import make_conninfo

import seqpat_sql
from support import brute_force
from support.crowns import crown_of, shrink_crowns
from support.judging import assert_exact, stored_sequences
from support.observing import wait_for_queue, wait_until
from support.workload import SOAK

CUT_OFF_WAITERS = (
    "SELECT pg_terminate_backend(pid) FROM pg_locks WHERE NOT granted AND database = %s"
)


def guest(url, level):
    """It would fail at once, where another would wait."""
    connection = psycopg.connect(make_conninfo(url, options="-c lock_timeout=1ms"))
    connection.isolation_level = level
    return connection


@pytest.mark.parametrize("level", [IsolationLevel.READ_COMMITTED, IsolationLevel.REPEATABLE_READ])
@pytest.mark.usefixtures("one_server")
def test_no_writer_waits_or_fails_for_an_upkeep(year, url, connection, monkeypatch, level):
    shrink_crowns(monkeypatch.setattr, loose_events=1)
    with guest(url, level) as one, guest(url, level) as two:
        first, second = (seqpat_sql.connect(each).dataset("year") for each in (one, two))
        year.append("v0", "pq", first)
        assert crown_of(one, "year")["loose_sequences"] == 0
        year.append("v1", "qr", second)
        assert crown_of(two, "year")["loose_sequences"] == 1
        one.commit()
        # Under a snapshot, the crown is now newer than this writer sees.
        year.append("v1", "rs", second)
        assert second.support(["q", "r", "r", "s"]) >= 1
        two.commit()
    assert_exact(year.dataset, year.items(), min_support=6)
    year.append("v2", "p")
    assert crown_of(connection, "year")["loose_sequences"] == 0
    assert_exact(year.dataset, year.items(), min_support=6)


@pytest.mark.usefixtures("one_server")
def test_a_serializable_writer_keeps_up_between_transactions(year, url, connection, monkeypatch):
    shrink_crowns(monkeypatch.setattr, loose_events=1)
    read_by_it = """
        SELECT count(*) FROM pg_locks JOIN pg_class ON oid = relation
        WHERE mode = 'SIReadLock' AND pid = pg_backend_pid() AND relname ~ '^(crown|loose)'"""
    with guest(url, IsolationLevel.SERIALIZABLE) as strict:
        dataset = seqpat_sql.connect(strict).dataset("year")
        year.append("v0", "pq", dataset)
        assert strict.execute(read_by_it).fetchone() == (0,)
        strict.commit()
        assert crown_of(connection, "year")["loose_sequences"] == 1
        dataset.info()
        assert crown_of(connection, "year")["loose_sequences"] == 0
    assert_exact(year.dataset, year.items(), min_support=6)


def test_an_upkeep_that_is_cut_off_loses_nothing(year, url, connection):
    year.append("v0", "pqrs")
    with ThreadPoolExecutor() as pool, psycopg.connect(url) as blocker:
        # By then it has taken the marks and replaced the copy.
        blocker.execute("LOCK seqpat_store.crown_nodes IN SHARE MODE")
        (database,) = connection.execute(
            "SELECT oid FROM pg_database WHERE datname = current_database()"
        ).fetchone()
        keeping_up = pool.submit(year.dataset.upkeep)
        wait_until(lambda: connection.execute(CUT_OFF_WAITERS, [database]).fetchall())
        assert isinstance(keeping_up.exception(), seqpat_sql.SeqpatError)
    assert crown_of(connection, "year")["loose_sequences"] == 1
    assert_exact(year.dataset, year.items(), min_support=6)


@pytest.mark.large
@pytest.mark.soak
def test_writers_of_different_partitions_and_a_reader_at_once(year, url, monkeypatch):
    shrink_crowns(monkeypatch.setattr, loose_events=25)

    def write(platform):
        rng = random.Random(platform)
        with seqpat_sql.connect(url) as db:
            for _ in range(400 if SOAK else 20):
                key = f"v{3 * rng.randrange(80) + platform}"
                year.append(key, rng.choices("pqrst", k=2), db.dataset("year"))

    with ThreadPoolExecutor() as pool, seqpat_sql.connect(url) as db:
        writers, dataset = (
            [pool.submit(write, platform) for platform in range(3)],
            db.dataset("year"),
        )
        while not all(writer.done() for writer in writers):
            with db.snapshot():
                expected = brute_force.patterns(stored_sequences(dataset), "occurrences", 6)
                assert dataset.patterns(6) == expected
        assert [writer.result() for writer in writers] == [None] * 3
    assert_exact(year.dataset, year.items(), min_support=6)


def test_two_loads_side_by_side_both_reach_the_crown(year, url, db, connection):
    loads = [{f"{on}{n}": year.visit(on, "pq") for n in range(900)} for on in "de"]
    with db.transaction(), seqpat_sql.connect(url) as other:
        year.dataset.insert_many(loads[0])
        other.dataset("year").insert_many(loads[1])
        assert not crown_of(connection, "year")["in_use"]
    assert crown_of(connection, "year")["sequences"] == 240 + 1_800


def test_a_drop_waits_for_a_rebuild_and_does_not_cross_it(year, url, db, connection):
    with ThreadPoolExecutor() as pool, psycopg.connect(url) as other:
        with db.transaction():
            year.dataset.slice().rebuild()
            dropping = pool.submit(seqpat_sql.connect(other).drop_dataset, "year")
            wait_for_queue(connection)
            year.dataset.rebuild()
        dropping.result()
    assert db.datasets() == []
