"""A user's program, for mypy and never run. Each wrong line names the error that it must give."""

from collections.abc import AsyncIterator
from datetime import timedelta
from typing import assert_type

import seqpat_sql
from seqpat_sql import AsyncDataset, Dataset, Pattern, Results, Rule, UpdateStats


def ordinary() -> None:
    with seqpat_sql.connect() as db:
        shop = db.create_dataset("shop", by="sequences", period="week", session_gap="30m")
        assert_type(shop, Dataset)
        assert_type(shop.load("log.csv", sequence="user", date_order="dmy"), UpdateStats)
        assert_type(shop.append("u1", ["cart"]), UpdateStats)
        assert_type(shop.patterns(5, by=shop.info().support_by, kind="closed"), Results[Pattern])
        assert_type(db.mine("log.csv", item="url").rules(5), Results[Rule])
        shop.slice(since="2024-05-06").compare(shop.slice(["web"]))
        shop.funnel(["cart", "pay"], within="30m")
        shop.funnel(["cart", "pay"], within=timedelta(hours=1))
        shop.sync(lock_timeout="2s")
        db.watch(interval="500ms")
        with db.transaction(), shop.batch() as batch:
            batch.trim("u1", last=1)

        shop.paterns()  # type: ignore[attr-defined]
        shop.patterns(by="sequence")  # type: ignore[arg-type]
        shop.patterns(kind="closd")  # type: ignore[arg-type]
        shop.load("log.csv", sequnce="user")  # type: ignore[call-arg]
        shop.load("log.csv", input_format="cvs")  # type: ignore[arg-type]
        shop.funnel(["cart", "pay"], within=30)  # type: ignore[arg-type]
        shop.compare(db.mine("log.csv"))  # type: ignore[arg-type]
        db.create_dataset("shop", period="weekly")  # type: ignore[arg-type]
        db.mine("log.csv", sequnce="user")  # type: ignore[call-arg]
        db.mine("log.csv").support(["cart"])  # type: ignore[attr-defined]
        print(batch.delete("u1"))  # type: ignore[func-returns-value]


async def awaited(stream: AsyncIterator[tuple[str, list[str]]]) -> None:
    async with await seqpat_sql.connect_async() as db:
        shop = await db.create_dataset("shop", by="sequences", period="week", session_gap="30m")
        assert_type(shop, AsyncDataset)
        assert_type(shop.name, str)
        assert_type(await shop.load("log.csv", sequence="user"), UpdateStats)
        assert_type(await shop.insert_many(stream), UpdateStats)
        assert_type(await shop.patterns(5, by="sequences", kind="closed"), Results[Pattern])
        assert_type(await (await db.mine("log.csv")).rules(5), Results[Rule])
        await shop.compare(await shop.slice(["web"]))
        await shop.funnel(["cart", "pay"], within="30m")
        async with db.transaction(), shop.batch() as batch:
            batch.trim("u1", last=1)

        await shop.paterns()  # type: ignore[attr-defined]
        await shop.patterns(by="sequence")  # type: ignore[arg-type]
        await shop.patterns(kind="closd")  # type: ignore[arg-type]
        await shop.load("log.csv", sequnce="user")  # type: ignore[call-arg]
        await (await shop.slice()).append("u1", ["cart"])  # type: ignore[attr-defined]
        shop.append("u1", ["cart"])  # type: ignore[unused-coroutine]
        len(shop.rules())  # type: ignore[arg-type]
        with db.snapshot():  # type: ignore[attr-defined]
            pass
