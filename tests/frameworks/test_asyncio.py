"""The awaited API: its targets, its groups, and what a cancelled call leaves."""

import asyncio
from contextlib import suppress

import asyncpg
import pytest
from psycopg.conninfo import conninfo_to_dict
from sqlalchemy.ext.asyncio import create_async_engine

import seqpat_sql
from seqpat_sql import connect_async
from seqpat_sql._session.session import Session
from support.awaiting import in_a_loop, opened
from support.judging import assert_exact
from support.observing import value, wait_for_queue
from support.scratch import alchemy_url
from support.workload import VISITS

CALLERS = ["connection", "SQLAlchemy connection", "session"]
POOLS = ["pool", "engine"]


@pytest.mark.parametrize("kind", ["URL", *POOLS, *CALLERS])
@in_a_loop
async def test_a_whole_life(url, db, kind):
    async with opened(kind, url) as target, await connect_async(target) as awaited:
        dataset = await awaited.create_dataset("visits")
        assert (type(dataset), dataset.name) == (seqpat_sql.AsyncDataset, "visits")
        await dataset.insert_many(VISITS)
        async with dataset.batch() as batch:
            batch.insert("new", ["a"])
        assert batch.stats.events_added == 1
        with pytest.raises(seqpat_sql.AlreadyExistsError):
            await dataset.insert("new", ["b"])
        await asyncio.gather(*(dataset.append("new", ["b"]) for _ in range(4)))
        with suppress(KeyError):
            async with awaited.transaction():
                await asyncio.gather(dataset.delete("u1"), dataset.delete("u2"))
                assert "u1" not in await dataset.sequences()
                raise KeyError
        assert await dataset.verify() == []
        if kind in CALLERS:
            assert db.datasets() == []
            await target.commit()
            await dataset.append("new", ["undone"])
            await target.rollback()
        async with awaited.snapshot():
            whole = await dataset.slice()
            assert type(whole) is seqpat_sql.AsyncSlice
            assert await whole.patterns(2) == db.dataset("visits").patterns(2)
            assert await whole.events("u1") == db.dataset("visits").events("u1")
    assert_exact(db.dataset("visits"), VISITS | {"new": list("abbbb")})


@in_a_loop
async def test_an_asynchronous_stream_is_loaded(url, visits):
    async def copies():
        for key in await dataset.sequences():
            yield f"{key} again", await dataset.events(key)

    async with await connect_async(url) as db:
        dataset = await db.dataset("visits")
        await dataset.insert_many(copies())
    assert_exact(visits, VISITS | {f"{key} again": items for key, items in VISITS.items()})


@pytest.mark.parametrize("kind", ["URL", "pool", "connection"])
@in_a_loop
async def test_groups_of_different_tasks_stay_apart(url, visits, kind):
    async def work(key, kept):
        with suppress(KeyError):
            async with db.transaction():
                await dataset.append(key, ["a"])
                await asyncio.sleep(0)
                await dataset.append(key, ["b"])
                if not kept:
                    raise KeyError

    async def several(prefix):
        await asyncio.gather(*(work(f"{prefix}{number}", number % 2) for number in range(4)))

    async def afterwards():
        await group_ended.wait()
        await dataset.append("late", ["a"])

    async with opened(kind, url) as target, await connect_async(target) as db:
        dataset, group_ended = await db.dataset("visits"), asyncio.Event()
        await several("outer ")
        async with db.transaction():
            await several("inner ")
            outliving = asyncio.create_task(afterwards())
        group_ended.set()
        await outliving
    kept = {f"{prefix} {number}": ["a", "b"] for prefix in ("outer", "inner") for number in (1, 3)}
    assert_exact(visits, VISITS | kept | {"late": ["a"]})


@pytest.mark.parametrize("kind", ["URL", "pool"])
@in_a_loop
async def test_tasks_that_outlive_a_failed_group_commit_nothing(url, visits, kind):
    async def in_steps(key):
        for _ in range(3):
            await dataset.append(key, ["a"])

    async def in_a_group(key):
        async with db.transaction():
            await in_steps(key)

    async with opened(kind, url) as target, await connect_async(target) as db:
        dataset = await db.dataset("visits")
        with suppress(seqpat_sql.NotFoundError):
            async with db.transaction():
                work = dataset.delete("nobody"), in_a_group("x"), in_steps("y"), in_steps("z")
                tasks = list(map(asyncio.create_task, work))
                await asyncio.gather(*tasks)
        for error in await asyncio.gather(*tasks[1:], return_exceptions=True):
            assert "has since failed" in str(error)
        await dataset.append("new", ["a"])
    assert_exact(visits, VISITS | {"new": ["a"]})


@in_a_loop
async def test_a_task_of_a_group_may_be_awaited_in_a_batch(url, visits):
    async with await connect_async(url) as db:
        dataset = await db.dataset("visits")
        async with db.transaction():
            appending = asyncio.create_task(dataset.append("new", ["a"]))
            async with dataset.batch() as batch:
                await appending
                batch.append("new", ["b"])
    assert_exact(visits, VISITS | {"new": ["a", "b"]})


@in_a_loop
async def test_in_a_nested_group_it_is_refused_in_the_end(url, visits, impatient):
    async with await connect_async(url) as db:
        dataset = await db.dataset("visits")
        async with db.transaction():
            appending = asyncio.create_task(dataset.append("new", ["a"]))
            async with db.transaction():
                with pytest.raises(seqpat_sql.SeqpatError, match="outside the nested group"):
                    await appending
    assert_exact(visits, VISITS)


@pytest.mark.parametrize("kind", ["URL", "connection"])
@pytest.mark.parametrize("block", ["batch", "transaction"])
@in_a_loop
async def test_a_failure_is_nothing_to_another_database(url, visits, kind, block):
    async def afterwards():
        await has_failed.wait()
        await elsewhere.append("new", ["a"])

    async with (
        opened(kind, url) as one,
        opened(kind, url) as another,
        await connect_async(one) as db,
        await connect_async(another) as other,
    ):
        dataset, elsewhere = await db.dataset("visits"), await other.dataset("visits")
        has_failed = asyncio.Event()
        with suppress(KeyError):
            async with dataset.batch() if block == "batch" else db.transaction():
                outliving = asyncio.create_task(afterwards())
                raise KeyError
        has_failed.set()
        await outliving
    assert_exact(visits, VISITS | {"new": ["a"]})


@pytest.mark.parametrize("kind", ["connection", "session"])
@in_a_loop
async def test_two_databases_on_one_connection_share_its_groups(url, visits, kind):
    async with opened(kind, url) as target:
        with suppress(KeyError):
            async with (await connect_async(target)).transaction():
                same = await connect_async(
                    await target.connection() if kind == "session" else target
                )
                await (await same.dataset("visits")).delete("u1")
                raise KeyError
        await target.commit()
    assert_exact(visits, VISITS)


@in_a_loop
async def test_the_callers_statements_and_savepoints_mix_with_ours(url, visits):
    async with opened("session", url) as session:
        db = await connect_async(session)
        dataset = await db.dataset("visits")
        async with db.transaction():
            nested = await session.begin_nested()
            await dataset.append("new", ["undone"])
            await nested.rollback()
            await dataset.append("new", ["a"])
        await session.commit()
    async with opened("connection", url) as connection:

        async def count():
            return [
                (await (await connection.execute(f"SELECT {n}")).fetchone())[0] for n in range(50)
            ]

        dataset = await (await connect_async(connection)).dataset("visits")
        assert (await asyncio.gather(count(), dataset.append("new", ["b"])))[0] == list(range(50))
    assert_exact(visits, VISITS | {"new": ["a", "b"]})


@pytest.mark.parametrize("kind", ["URL", "pool", "connection", "session"])
@in_a_loop
async def test_a_call_that_waits_blocks_nothing_and_can_be_cancelled(
    url, db, visits, connection, kind
):
    async with opened(kind, url) as target, await connect_async(target) as awaited:
        dataset = await awaited.dataset("visits")
        await (await awaited.create_dataset("other")).insert("u1", ["kept"])
        with db.transaction():
            visits.append("new", ["a"])
            waiting = asyncio.create_task(dataset.append("new", ["cancelled"]))
            await asyncio.to_thread(wait_for_queue, connection)
            waiting.cancel()
            with pytest.raises(asyncio.CancelledError):
                await waiting
            assert (
                value(
                    connection,
                    "SELECT count(*) FROM pg_locks WHERE NOT granted AND pid IN"
                    " (SELECT pid FROM pg_stat_activity WHERE datname = current_database())",
                )
                == 0
            )
        await dataset.append("new", ["b"])
        if kind in CALLERS:
            await target.commit()
    assert_exact(visits, VISITS | {"new": ["a", "b"]})
    assert_exact(db.dataset("other"), {"u1": ["kept"]})


@pytest.mark.parametrize("kind", POOLS)
@in_a_loop
async def test_a_wait_for_the_pool_can_be_cancelled(url, kind):
    async with opened(kind, url, size=1) as target:
        db = await connect_async(target)
        async with target.connection() if kind == "pool" else target.connect():
            with pytest.raises(TimeoutError):
                await asyncio.wait_for(db.datasets(), 0.05)
        assert await db.datasets() == []


@pytest.mark.parametrize("kind", ["URL", "connection"])
@in_a_loop
async def test_wherever_it_is_cancelled_a_call_leaves_nothing(
    url, db, visits, connection, kind, monkeypatch
):
    connection.execute("CREATE TABLE public.events AS SELECT 1 AS id, 'a' AS action")
    loop, cursor, countdown = asyncio.get_running_loop(), Session.cursor, [0]

    async def cancel():
        task.cancel()
        for _ in range(3):  # It reaches the call within two turns of the loop.
            await asyncio.sleep(0)
        task.cancel()

    def counting(session):
        countdown[0] -= 1
        if countdown[0] == 0:
            asyncio.run_coroutine_threadsafe(cancel(), loop).result()
        return cursor(session)

    async def group():
        async with awaited.transaction():
            await dataset.append("new", ["a"])
            await (await awaited.create_dataset("loaded")).insert_many(VISITS)

    def attach():
        return awaited.attach("followed", table="public.events", item="action", order="id")

    monkeypatch.setattr(Session, "cursor", counting)
    async with opened(kind, url) as target, await connect_async(target) as awaited:
        dataset = await awaited.dataset("visits")
        for work in group, attach:
            before, statement = await awaited.datasets(), 0
            while countdown[0] <= 0:
                assert await awaited.datasets() == before
                statement = countdown[0] = statement + (1 if work is group else 3)
                task = asyncio.create_task(work())
                await asyncio.wait([task])
                assert task.cancelled() == (countdown[0] <= 0)
            task.result()
            countdown[0] = 0
            assert statement > 10
    assert_exact(visits, VISITS | {"new": ["a"]})
    assert_exact(db.dataset("loaded"), VISITS)
    assert_exact(db.dataset("followed"), {"1": ["a"]})


@in_a_loop
async def test_a_watch_runs_beside_other_calls_until_it_is_cancelled(url, connection):
    connection.execute("CREATE TABLE public.events AS SELECT 1 AS id, 'a' AS action")
    async with await connect_async(url) as db:
        dataset = await db.attach("followed", table="public.events", item="action", order="id")
        watching = asyncio.create_task(db.watch(interval=0.01))
        connection.execute("INSERT INTO public.events VALUES (2, 'b')")
        while not await dataset.support(["a", "b"]):
            await asyncio.sleep(0.01)
        watching.cancel()
        with pytest.raises(asyncio.CancelledError):
            await watching


@in_a_loop
async def test_the_wrong_way_to_connect_is_told_the_right_one(url, connection):
    refused = seqpat_sql.InvalidInputError
    async with opened("session", url) as session:
        with pytest.raises(refused, match=r"run_sync would block .* `await connect_async"):
            await session.run_sync(lambda inner: seqpat_sql.connect(inner).datasets())
        with pytest.raises(
            refused, match=r"AsyncSession is asynchronous\. Use `await connect_async"
        ):
            seqpat_sql.connect(session)
    with pytest.raises(refused, match=r"takes a URL, a psycopg AsyncConnection.* not Connection"):
        await connect_async(connection)
    with pytest.raises(refused, match=r"not postgresql\+asyncpg\. Change the driver"):
        await connect_async(create_async_engine(alchemy_url(url, "asyncpg")))
    given, info = conninfo_to_dict(url), connection.info
    other = await asyncpg.connect(
        host=info.host,
        port=info.port,
        user=info.user,
        password=given.get("password"),
        database=info.dbname,
    )
    with pytest.raises(refused, match=r"asyncpg's\. Pass the database's URL"):
        await connect_async(other)
    await other.close()
