"""The application ends the transaction, or uses the connection, in the middle of a call."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from threading import Event

import psycopg
import pytest
import sqlalchemy
from psycopg.pq import TransactionStatus
from sqlalchemy import orm

import seqpat_sql
from seqpat_sql import SeqpatError, connect_async
from seqpat_sql._session import internals
from support.awaiting import in_a_loop, opened
from support.judging import assert_exact
from support.observing import value, wait_for_queue
from support.scratch import engine_for
from support.workload import VISITS

LOAD = {f"new {number}": ["a", "b", "c"] for number in range(20)}
REFUSED = "middle of a seqpat-sql update"
STOPPED = "middle of a call"
ORDER = "INSERT INTO public.orders VALUES (%s)"


@contextmanager
def lender(kind, url):
    if kind in ("connection", "autocommit"):
        with psycopg.connect(url, autocommit=kind == "autocommit") as connection:
            yield connection
    else:
        engine = engine_for(url)
        with orm.Session(engine) if kind == "session" else engine.connect() as caller:
            yield caller


def at_call(number, act):
    """An `on_progress` that acts once."""
    calls = []

    def on_progress(*unused):
        calls.append(None)
        if len(calls) == number:
            act()

    return on_progress


@pytest.mark.parametrize("kind", ["connection", "autocommit", "session", "SQLAlchemy connection"])
def test_a_commit_from_any_call_of_on_progress_is_refused(url, db, kind):
    stored, calls = db.create_dataset("visits"), []
    db.create_dataset("counted").insert_many(LOAD, on_progress=lambda *_: calls.append(None))
    with lender(kind, url) as caller:
        dataset = seqpat_sql.connect(caller).dataset("visits")
        # SQLAlchemy wraps psycopg's error, and either is the callback's own.
        for number in range(1, len(calls) + 1):
            with pytest.raises((psycopg.Error, sqlalchemy.exc.DBAPIError), match=REFUSED):
                dataset.insert_many(LOAD, on_progress=at_call(number, caller.commit))
            caller.rollback()
            assert_exact(stored, {})
        dataset.insert_many(LOAD)
        caller.commit()
    assert_exact(stored, LOAD)


@pytest.mark.parametrize("kind", ["connection", "autocommit"])
def test_no_statement_of_ours_runs_in_the_transaction_that_follows(url, db, orders, kind):
    stored = db.create_dataset("visits")
    with lender(kind, url) as caller:
        guest = seqpat_sql.connect(caller)
        dataset = guest.dataset("visits")

        def hide_the_refusal():
            with suppress(psycopg.Error):
                caller.commit()

        def roll_back_and_edit():
            caller.rollback()
            seqpat_sql.connect(caller).create_dataset("other").insert("u1", ["a"])

        def roll_back_further():
            caller.execute("ROLLBACK TO mine")

        endings = [
            hide_the_refusal,
            caller.rollback,
            lambda: caller.execute("ROLLBACK AND CHAIN"),
            roll_back_and_edit,
            roll_back_further,
        ]
        for number, end in enumerate(endings):
            if end is roll_back_further:
                caller.execute("BEGIN; SAVEPOINT mine" if caller.autocommit else "SAVEPOINT mine")
            go_on = at_call(1, lambda end=end, id=number: (end(), caller.execute(ORDER, [id])))
            with pytest.raises(SeqpatError, match=STOPPED):
                dataset.insert_many(LOAD, on_progress=go_on)
            caller.commit()
            assert_exact(stored, {})
    assert orders() == list(range(len(endings)))
    assert_exact(db.dataset("other"), {"u1": ["a"]})


def test_a_callback_may_use_the_connection_and_edit_another_dataset(url, db, orders):
    stored, log = db.create_dataset("visits"), db.create_dataset("log")
    with lender("connection", url) as caller:

        def record():
            with caller.transaction():
                caller.execute(ORDER, [1])
            seqpat_sql.connect(caller).dataset("log").append("load", ["begun"])

        dataset = seqpat_sql.connect(caller).dataset("visits")
        with pytest.raises(psycopg.Error, match=REFUSED):
            dataset.insert_many(LOAD, on_progress=at_call(1, lambda: (record(), caller.commit())))
        caller.execute("SET CONSTRAINTS ALL IMMEDIATE")
        dataset.insert_many(LOAD, on_progress=at_call(1, record))
    assert orders() == [1]
    assert_exact(stored, LOAD)
    assert_exact(log, {"load": ["begun"]})


def test_threads_that_each_append_and_commit(url, visits):
    def work(key):
        for _ in range(10):
            dataset.append(key, ["a", "b"])
            time.sleep(0.002)  # This gives the other thread's call a start.
            caller.commit()

    with lender("connection", url) as caller, ThreadPoolExecutor() as threads:
        dataset = seqpat_sql.connect(caller).dataset("visits")
        list(threads.map(work, "xy"))
    assert_exact(visits, VISITS | {key: ["a", "b"] * 10 for key in "xy"})


@pytest.mark.parametrize("kind", ["connection", "autocommit"])
@pytest.mark.parametrize("failing", ["call", "group"])
def test_our_failure_does_not_undo_another_threads_rows(url, visits, orders, kind, failing):
    def fail():
        if failing == "call":
            dataset.insert("u1", ["a"])
        with guest.transaction():
            dataset.delete("u1")
            dataset.delete("u1")

    with lender(kind, url) as caller, ThreadPoolExecutor() as threads:
        guest = seqpat_sql.connect(caller)
        dataset = guest.dataset("visits")
        ordering = threads.submit(lambda: [caller.execute(ORDER, [id]) for id in range(100)])
        while not ordering.done():
            with pytest.raises((seqpat_sql.AlreadyExistsError, seqpat_sql.NotFoundError)):
                fail()
        ordering.result()
    assert orders() == list(range(100))
    assert_exact(visits, VISITS)


def test_a_thread_that_the_call_waits_for_is_refused_in_the_end(url, visits, impatient):
    with lender("connection", url) as caller, ThreadPoolExecutor() as threads:
        dataset, lock = seqpat_sql.connect(caller).dataset("visits"), caller.lock
        ask = at_call(1, lambda: threads.submit(caller.execute, "SELECT").result())
        with pytest.raises(SeqpatError, match="Give each thread or task a connection of its own"):
            dataset.insert_many(LOAD, on_progress=ask)
        assert caller.lock is lock
        assert threads.submit(value, caller, "SELECT 1").result() == 1
    assert_exact(visits, VISITS)


def test_a_thread_waits_for_as_long_as_the_call_has_a_statement_running(
    url, db, visits, connection, impatient
):
    with lender("connection", url) as caller, ThreadPoolExecutor() as threads:
        dataset = seqpat_sql.connect(caller).dataset("visits")
        with db.transaction():
            visits.append("new", ["a"])
            appending = threads.submit(dataset.append, "new", ["b"])
            wait_for_queue(connection)
            committing = threads.submit(caller.commit)
            with pytest.raises(TimeoutError):
                committing.result(timeout=0.2)
        appending.result()
    assert_exact(visits, VISITS | {"new": ["a", "b"]})


@pytest.mark.parametrize("kind", ["connection", "SQLAlchemy connection", "session"])
@in_a_loop
async def test_a_commit_by_another_task_waits_for_the_call(url, db, visits, connection, kind):
    async with opened(kind, url) as caller:
        dataset = await (await connect_async(caller)).dataset("visits")
        with db.transaction():
            visits.append("new", ["a"])
            appending = asyncio.create_task(dataset.append("new", ["b"]))
            await asyncio.to_thread(wait_for_queue, connection)
            committing = asyncio.create_task(caller.commit())
            await asyncio.sleep(0)
        await asyncio.gather(appending, committing)
        assert_exact(visits, VISITS | {"new": ["a", "b"]})


@in_a_loop
async def test_tasks_that_each_append_and_commit(url, visits):
    async def work(key):
        for _ in range(10):
            await dataset.append(key, ["a", "b"])
            await caller.commit()

    async with opened("connection", url) as caller:
        dataset = await (await connect_async(caller)).dataset("visits")
        await asyncio.gather(*map(work, "xy"))
    assert_exact(visits, VISITS | {key: ["a", "b"] * 10 for key in "xy"})


@in_a_loop
async def test_a_call_during_another_tasks_commit_of_the_session_is_refused(
    url, visits, connection, orders
):
    connection.execute("ALTER TABLE public.orders ADD UNIQUE (id) INITIALLY DEFERRED")
    connection.execute("ALTER TABLE public.orders DROP CONSTRAINT orders_pkey")
    async with opened("session", url) as session:
        dataset = await (await connect_async(session)).dataset("visits")
        await dataset.append("new", ["a"])
        with connection.transaction(force_rollback=True), lender("autocommit", url) as observer:
            connection.execute(ORDER, [1])
            await session.execute(sqlalchemy.text(ORDER % 1))
            committing = asyncio.create_task(session.commit())
            await asyncio.to_thread(wait_for_queue, observer)
            with pytest.raises(SeqpatError, match="Give each its own"):
                await dataset.append("new", ["refused"])
        await committing
    assert_exact(visits, VISITS | {"new": ["a"]})


@pytest.mark.parametrize("in_a_group", [False, True])
@in_a_loop
async def test_our_failure_does_not_undo_another_tasks_rows(url, visits, orders, in_a_group):
    async def order():
        for id in range(100):
            await caller.execute(ORDER, [id])

    async def side_by_side():
        ordering = asyncio.create_task(order())
        while not ordering.done():
            with pytest.raises(seqpat_sql.AlreadyExistsError):
                await dataset.insert("u1", ["a"])
        await ordering

    async with await psycopg.AsyncConnection.connect(url, autocommit=True) as caller:
        guest, lock = await connect_async(caller), caller.lock
        dataset = await guest.dataset("visits")
        if in_a_group:
            async with guest.transaction():
                await side_by_side()
        else:
            await side_by_side()
        assert caller.lock is lock
    assert orders() == list(range(100))
    assert_exact(visits, VISITS)


@pytest.mark.parametrize("kind", ["connection", "session"])
@pytest.mark.parametrize("end", ["commit", "rollback"])
@in_a_loop
async def test_a_task_that_on_progress_starts_cannot_end_half_a_call(url, db, kind, end):
    stored, loop, has_begun = db.create_dataset("visits"), asyncio.get_running_loop(), Event()
    started = []

    async def end_it():
        loop.call_soon(has_begun.set)
        await getattr(caller, end)()

    def start():
        started.append(asyncio.run_coroutine_threadsafe(end_it(), loop))
        has_begun.wait()

    async with opened(kind, url) as caller:
        dataset = await (await connect_async(caller)).dataset("visits")
        with pytest.raises(SeqpatError, match=STOPPED):
            await dataset.insert_many(LOAD, on_progress=at_call(1, start))
        (outcome,) = await asyncio.gather(asyncio.wrap_future(started[0]), return_exceptions=True)
        assert (REFUSED in str(outcome)) == (end == "commit")
        if kind == "connection":
            assert caller.info.transaction_status == TransactionStatus.IDLE
        await caller.rollback()
        await dataset.insert("u1", ["a"])
        await caller.commit()
    assert_exact(stored, {"u1": ["a"]})


@in_a_loop
async def test_an_earlier_task_that_a_group_waits_for_is_refused_in_the_end(url, impatient):
    async def ask():
        await is_open.wait()
        await caller.execute("SELECT")

    async with opened("connection", url) as caller:
        is_open, asking = asyncio.Event(), asyncio.create_task(ask())
        async with (await connect_async(caller)).transaction():
            is_open.set()
            with pytest.raises(SeqpatError, match="connection of its own"):
                await asking


@pytest.mark.parametrize("change", ["other state", "no lock"])
@in_a_loop
async def test_a_psycopg_that_works_otherwise_is_refused(url, connection, monkeypatch, change):
    def with_more_state(self, *given, original=psycopg.Connection.__init__):
        original(self, *given)
        self._waiter = None

    async with opened("connection", url) as caller:
        with monkeypatch.context() as patch:
            if change == "other state":
                patch.setattr(psycopg.Connection, "__init__", with_more_state)
            else:
                patch.setattr(psycopg.Connection, "rollback", lambda self: None)
            internals.check_psycopg.cache_clear()
            advice = r"psycopg 3\S+ works in a way .* Pass the database's URL"
            with pytest.raises(SeqpatError, match=advice):
                await (await connect_async(caller)).datasets()
            with pytest.raises(SeqpatError, match=advice):
                seqpat_sql.connect(connection).datasets()
            async with await connect_async(url) as own:
                assert await own.datasets() == []


def test_a_callback_cannot_edit_the_dataset_that_is_being_edited(db):
    dataset, other = db.create_dataset("visits"), db.create_dataset("other")
    with pytest.raises(SeqpatError, match="visits"):
        dataset.insert_many(LOAD, on_progress=at_call(1, lambda: dataset.append("u1", ["a"])))
    assert_exact(dataset, {})
    dataset.insert_many(LOAD, on_progress=at_call(1, lambda: other.append("u1", ["a"])))
    assert_exact(dataset, LOAD)
    assert_exact(other, {"u1": ["a"]})
