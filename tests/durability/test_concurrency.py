"""Who waits for whom, and what becomes of conflicts."""

from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
from psycopg import IsolationLevel, sql
from psycopg.conninfo import make_conninfo
from psycopg.errors import DeadlockDetected, SerializationFailure

import seqpat_sql
from seqpat_sql._session.session import MAX_ATTEMPTS
from support.asking import python_answers, sql_answers
from support.crowd import Crowd
from support.judging import assert_exact
from support.observing import value, wait_for_queue
from support.workload import SOAK, VISITS

pytestmark = pytest.mark.usefixtures("frequent_upkeep")

STRICT = [IsolationLevel.REPEATABLE_READ, IsolationLevel.SERIALIZABLE]
LEVELS = [IsolationLevel.READ_COMMITTED, *STRICT]


def set_default(connection, setting, to):
    """For every later connection to this database."""
    statement = sql.SQL("ALTER DATABASE {} SET {} = {}")
    connection.execute(
        statement.format(*map(sql.Identifier, (connection.info.dbname, setting)), to)
    )


def set_default_isolation(connection, level):
    set_default(connection, "default_transaction_isolation", level.name.replace("_", " "))


@pytest.mark.large
@pytest.mark.soak
@pytest.mark.parametrize("owner", ["library", "caller"])
@pytest.mark.parametrize("level", LEVELS, ids=lambda level: level.name)
@pytest.mark.filterwarnings("ignore:the crown kept changing")
def test_many_writers_and_four_readers(url, connection, totals, level, owner):
    if owner == "library":
        set_default_isolation(connection, level)
    # Callers at a strict level fail whenever they have queued, so more of them only retry more.
    writers = 64 if SOAK and (owner == "library" or level not in STRICT) else 8
    crowd = Crowd(url, f"{owner} {level.name}", level if owner == "caller" else None, writers)
    totals += crowd.run()


def test_writers_are_served_in_the_order_in_which_they_came(url, db, visits, connection):
    def append(item):
        with seqpat_sql.connect(url) as own:
            own.dataset("visits").append("queue", [item])

    items = list("abcdefghij")
    with ThreadPoolExecutor(len(items)) as pool, db.transaction():
        visits.insert("queue", ["first"])
        for length, item in enumerate(items, 1):
            pool.submit(append, item)
            wait_for_queue(connection, length)
    assert_exact(visits, VISITS | {"queue": ["first", *items]})


@pytest.mark.parametrize("level", LEVELS, ids=lambda level: level.name)
def test_readers_never_wait_for_a_writer(url, db, visits, connection, level):
    before = python_answers(visits), sql_answers(connection)
    set_default_isolation(connection, level)
    set_default(connection, "lock_timeout", "1ms")  # Any wait is now an error.
    with seqpat_sql.connect(url) as reader, psycopg.connect(url) as analyst, db.transaction():
        for write in (
            lambda: visits.append("u1", ["c"]),
            lambda: visits.insert("long", map(str, range(1000))),  # Enough to bring on an ANALYZE.
            visits.rebuild,
            lambda: db.drop_dataset("visits"),
            lambda: db.create_dataset("visits").insert_many(VISITS),
        ):
            write()
            assert (python_answers(reader.dataset("visits")), sql_answers(analyst)) == before
    assert_exact(visits, VISITS)


def test_writers_to_different_datasets_do_not_queue(url, db, visits, connection):
    set_default(connection, "lock_timeout", "1ms")
    long = [str(number) for number in range(1000)]  # Enough for each to bring on an ANALYZE.
    with seqpat_sql.connect(url) as second, db.transaction():
        visits.insert("long", long)
        other = second.create_dataset("other")
        other.insert("long", long * 3)
        other.trim("long", first=2000)
        other.rebuild()
        assert_exact(other, {"long": long})
        second.drop_dataset("other")
        with pytest.raises(seqpat_sql.SeqpatError, match="lock timeout"):
            second.dataset("visits").append("u1", ["x"])
    assert_exact(visits, VISITS | {"long": long})


@pytest.mark.parametrize("grouped", [False, True])
@pytest.mark.parametrize("level", LEVELS, ids=lambda level: level.name)
def test_writers_to_one_dataset_queue(url, db, visits, connection, level, grouped):
    set_default_isolation(connection, level)

    def second_writer():
        with seqpat_sql.connect(url) as second:
            if grouped:
                with second.transaction():
                    second.dataset("visits").append("new", ["second"])
            else:
                second.dataset("visits").append("new", ["second"])

    with ThreadPoolExecutor() as pool:
        with db.transaction():
            visits.append("new", ["first"])
            queued = pool.submit(second_writer)
            wait_for_queue(connection)
            visits.append("new", ["again"])
        queued.result()
    assert_exact(visits, VISITS | {"new": ["first", "again", "second"]})


def test_a_queued_writer_finds_its_dataset_dropped(url, db, visits, connection):
    with seqpat_sql.connect(url) as second, ThreadPoolExecutor() as pool:
        doomed = second.dataset("visits")
        with db.transaction():
            db.drop_dataset("visits")
            queued = pool.submit(doomed.append, "u1", ["x"])
            wait_for_queue(connection)
        assert isinstance(queued.exception(), seqpat_sql.NotFoundError)
    assert value(connection, "SELECT count(*) FROM seqpat_store.nodes") == 0


@pytest.mark.parametrize("level", STRICT, ids=lambda level: level.name)
def test_a_caller_with_a_stale_snapshot_gets_psycopgs_error(url, visits, level):
    with psycopg.connect(url) as caller:
        caller.isolation_level = level
        stale = seqpat_sql.connect(caller).dataset("visits")
        visits.append("new", ["first"])
        with pytest.raises(SerializationFailure):
            stale.append("new", ["second"])
        caller.rollback()
        stale.append("new", ["second"])
    assert_exact(visits, VISITS | {"new": ["first", "second"]})


def fail_updates(connection, times, when):
    """Make so many updates end in a serialization failure. A sequence counts the attempts."""
    connection.execute(f"""
        CREATE SEQUENCE public.attempts;
        CREATE FUNCTION public.fail() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN
            IF nextval('public.attempts') <= {times} THEN RAISE serialization_failure; END IF;
            RETURN NULL;
        END $$;
        CREATE CONSTRAINT TRIGGER fail AFTER INSERT ON seqpat_store.sequences INITIALLY {when}
        FOR EACH ROW EXECUTE FUNCTION public.fail()
    """)
    return lambda: value(connection, "SELECT last_value FROM public.attempts")


@pytest.mark.parametrize("when", ["IMMEDIATE", "DEFERRED"])
def test_own_connection_retries_a_serialization_failure(visits, connection, when):
    attempts = fail_updates(connection, MAX_ATTEMPTS - 1, when)
    visits.insert_many(iter([("new", iter("abx"))]))
    assert attempts() == MAX_ATTEMPTS
    assert_exact(visits, VISITS | {"new": list("abx")})


def test_the_retries_are_bounded(visits, connection):
    attempts = fail_updates(connection, 1000, "IMMEDIATE")
    with pytest.raises(SerializationFailure):
        visits.append("new", ["a"])
    assert attempts() == MAX_ATTEMPTS
    assert_exact(visits, VISITS)


def test_only_a_whole_transaction_of_the_librarys_is_retried(url, db, visits, connection):
    attempts = fail_updates(connection, 1000, "IMMEDIATE")
    with pytest.raises(SerializationFailure), db.transaction():
        visits.append("new", ["a"])
    with psycopg.connect(url) as caller, pytest.raises(SerializationFailure):
        seqpat_sql.connect(caller).dataset("visits").append("new", ["a"])
    assert attempts() == 2
    assert_exact(visits, VISITS)


def deadlocked(url, connection, call):
    """Run a call into a real deadlock that it loses, and return its future.

    An update or a question takes `datasets`, then `items`, then `nodes`. A gate holds it at the
    second until a rival, which has the third, is waiting for the first. Only the call's backend
    looks for the cycle in time.
    """
    with ThreadPoolExecutor() as pool, psycopg.connect(url) as rival, psycopg.connect(url) as gate:
        rival.execute("SET deadlock_timeout = '1h'; LOCK seqpat_store.nodes")
        gate.execute("LOCK seqpat_store.items")
        outcome = pool.submit(call)
        wait_for_queue(connection, 1)
        locked = pool.submit(rival.execute, "LOCK seqpat_store.datasets")
        wait_for_queue(connection, 2)
        gate.rollback()
        locked.result()
    return outcome


@pytest.fixture
def watchful_url(url):
    return make_conninfo(url, options="-c deadlock_timeout=10ms")


@pytest.mark.usefixtures("one_server")
def test_own_connection_retries_a_deadlock(url, watchful_url, visits, connection):
    with seqpat_sql.connect(watchful_url) as db:
        dataset = db.dataset("visits")
        deadlocked(url, connection, lambda: dataset.append("new", ["a", "x"])).result()
        assert deadlocked(url, connection, lambda: dataset.support(["x"])).result() == 1
    assert_exact(visits, VISITS | {"new": ["a", "x"]})


@pytest.mark.usefixtures("one_server")
def test_a_deadlock_reaches_the_caller_as_psycopgs_error(url, watchful_url, visits, connection):
    def append():
        with psycopg.connect(watchful_url) as caller:
            seqpat_sql.connect(caller).dataset("visits").append("new", ["a", "x"])

    assert isinstance(deadlocked(url, connection, append).exception(), DeadlockDetected)
    assert_exact(visits, VISITS)


def test_threads_can_share_a_database(db, visits):
    def append_twice(thread):
        with db.transaction():
            visits.append("new", [thread])
            visits.append("new", [thread])

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(append_twice, "stuvwxyz"))
    items = [event.item for event in visits.events("new")]
    assert items[::2] == items[1::2]
    assert sorted(items[::2]) == list("stuvwxyz")
    assert_exact(visits, VISITS | {"new": items})
