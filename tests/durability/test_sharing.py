"""Threads and forked processes that share a connection, and pools that lend them one each."""

import multiprocessing
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from threading import Barrier

import psycopg
import pytest
import sqlalchemy
from psycopg_pool import ConnectionPool
from sqlalchemy import orm

import seqpat_sql
from support.judging import assert_exact
from support.observing import value, wait_until
from support.scratch import engine_for
from support.workload import VISITS

pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")

OTHERS = "FROM pg_stat_activity WHERE application_name = 'pooled' AND datname = current_database()"


@contextmanager
def opened(kind, url):
    """Something to connect to, which has been used already."""
    url += " application_name=pooled"
    if kind == "URL":
        yield url
    elif kind == "connection":
        with psycopg.connect(url, autocommit=True) as connection:
            yield connection
    elif kind == "pool":
        with ConnectionPool(url, min_size=2, timeout=5) as pool:
            pool.wait()
            yield pool
    else:
        engine = engine_for(url, poolclass=sqlalchemy.QueuePool, pool_size=2, max_overflow=0)
        engine.connect().close()
        with orm.Session(engine.execution_options(isolation_level="AUTOCOMMIT")) as session:
            yield engine if kind == "engine" else session
        engine.dispose()


def in_children(work, count=2):
    """What `work(number)` returns or raises in each of several forked processes."""
    context = multiprocessing.get_context("fork")
    results = context.Queue()

    def report(number):
        try:
            results.put((number, work(number)))
        except Exception as error:
            results.put((number, error))

    children = [context.Process(target=report, args=[number]) for number in range(count)]
    for child in children:
        child.start()
    try:
        return [result for _, result in sorted(results.get(timeout=30) for _ in children)]
    finally:
        for child in children:
            child.kill()
            child.join()


def test_forked_children_open_their_own_connections(db, visits):
    def work(number):
        lengths = []
        for _ in range(10):
            visits.append(f"child {number}", ["a"] * (number + 1))
            lengths.append(len(visits.events(f"child {number}")))
        db.close()
        return lengths

    assert in_children(work) == [list(range(1, 11)), list(range(2, 21, 2))]
    assert_exact(visits, VISITS | {"child 0": ["a"] * 10, "child 1": ["a"] * 20})


def test_a_fork_inside_a_group_leaves_the_parents_transaction_alone(db, visits):
    group = db.transaction()

    def work(number):
        seen = visits.support(["uncommitted"])
        group.__exit__(SystemExit, SystemExit(), None)
        db.close()
        return seen

    with group:
        visits.append("new", ["uncommitted"])
        assert in_children(work) == [0, 0]
        visits.append("new", ["b"])
    assert_exact(visits, VISITS | {"new": ["uncommitted", "b"]})


@pytest.mark.parametrize("kind", ["connection", "session", "pool", "engine"])
def test_the_callers_connections_are_refused_in_a_child(url, visits, kind):
    with opened(kind, url) as target:
        db = seqpat_sql.connect(target)
        assert db.datasets()
        for error in in_children(
            lambda anew: (seqpat_sql.connect(target) if anew else db).datasets()
        ):
            assert isinstance(error, seqpat_sql.InvalidInputError)
            assert "forked" in str(error)
        assert_exact(db.dataset("visits"), VISITS)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
@pytest.mark.parametrize("kind", ["connection", "session", "pool", "engine"])
def test_so_are_those_that_we_first_see_in_the_child(url, kind):
    with opened(kind, url) as target:
        (error,) = in_children(lambda _: seqpat_sql.connect(target).datasets(), count=1)
        assert "forked" in str(error)
        assert seqpat_sql.connect(target).datasets() == []


def test_the_advice_for_an_engine_works(url, visits):
    with opened("engine", url) as engine:
        dataset = seqpat_sql.connect(engine).dataset("visits")
        supports = in_children(lambda _: engine.dispose(close=False) or dataset.support(["a", "b"]))
        assert supports == [4, 4]
        assert_exact(dataset, VISITS)


@pytest.mark.parametrize("kind", ["connection", "session", "pool", "engine"])
def test_threads_that_each_connect_take_turns(url, visits, kind):
    def work(number):
        db = seqpat_sql.connect(target)
        for step in range(6):
            db.dataset("visits").append(f"thread {number}", ["a", "b"])
            with suppress(KeyError), db.transaction():
                db.dataset("visits").append(f"thread {number}", [f"undone {step}"])
                raise KeyError

    with opened(kind, url) as target, ThreadPoolExecutor() as threads:
        list(threads.map(work, range(3)))
    assert_exact(visits, VISITS | {f"thread {number}": ["a", "b"] * 6 for number in range(3)})


@pytest.mark.parametrize("kind", ["pool", "engine"])
def test_threads_use_a_pool_side_by_side_and_leave_it_as_it_was(url, visits, connection, kind):
    both_are_in = Barrier(2, timeout=20)

    def work(name):
        with db.transaction():
            db.dataset(name).append("new", ["a"])
            both_are_in.wait()

    with opened(kind, url) as target, ThreadPoolExecutor() as threads:
        with seqpat_sql.connect(target) as db:
            db.create_dataset("other")
            list(threads.map(work, ["visits", "other"]))
        assert value(connection, f"SELECT array_agg(state) {OTHERS}") == ["idle", "idle"]
        with target.connection() if kind == "pool" else target.connect() as lent:
            assert not (lent if kind == "pool" else lent.connection).autocommit
    assert_exact(visits, VISITS | {"new": ["a"]})


@pytest.mark.parametrize("kind", ["URL", "pool", "engine"])
def test_a_lost_connection_is_replaced(url, visits, connection, kind):
    with opened(kind, url) as target, seqpat_sql.connect(target) as db:
        dataset = db.dataset("visits")
        connection.execute(f"SELECT pg_terminate_backend(pid) {OTHERS}")
        wait_until(lambda: value(connection, f"SELECT count(*) = 0 {OTHERS}"))
        # A pool finds out by lending each of its two connections once.
        for _ in range(0 if kind == "URL" else 2):
            with suppress(seqpat_sql.SeqpatError):
                dataset.info()
        assert_exact(dataset, VISITS)


def test_an_exhausted_pool_is_our_error(url):
    engine = engine_for(
        url, poolclass=sqlalchemy.QueuePool, pool_size=1, max_overflow=0, pool_timeout=0.01
    )
    with ConnectionPool(url, min_size=1) as pool, pool.connection(), engine.connect():
        pool.timeout = 0.01
        for target, words in (pool, "couldn't get a connection"), (engine, "timed out"):
            with pytest.raises(seqpat_sql.SeqpatError, match=words):
                seqpat_sql.connect(target).datasets()
    engine.dispose()


def test_a_read_only_engine_stays_so(url, visits):
    engine = engine_for(url).execution_options(postgresql_readonly=True)
    dataset = seqpat_sql.connect(engine).dataset("visits")
    with pytest.raises(seqpat_sql.SeqpatError, match="read-only"):
        dataset.append("new", ["a"])
    with seqpat_sql.connect(engine).snapshot():
        assert_exact(dataset, VISITS)
