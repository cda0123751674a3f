"""An ORM session holds changes in memory, which must follow our savepoints."""

from contextlib import suppress

import pytest
from sqlalchemy import event, exc, orm, select

import seqpat_sql
from support.awaiting import in_a_loop, opened
from support.judging import assert_exact
from support.scratch import engine_for
from support.workload import VISITS


class Base(orm.DeclarativeBase):
    pass


class Order(Base):
    __tablename__, __table_args__ = "orders", {"schema": "public"}
    id: orm.Mapped[int] = orm.mapped_column(primary_key=True)


@pytest.mark.parametrize("isolation", ["READ COMMITTED", "AUTOCOMMIT"])
def test_a_group_is_a_nested_transaction_of_the_session(url, visits, orders, isolation):
    with orm.Session(engine_for(url, isolation_level=isolation)) as session:
        db = seqpat_sql.connect(session)
        dataset = db.dataset("visits")
        session.add(Order(id=1))
        with suppress(KeyError), db.transaction():
            session.add(Order(id=2))
            session.flush()
            dataset.append("new", ["undone"])
            session.add(Order(id=3))
            raise KeyError
        with db.transaction():
            dataset.append("new", ["a"])
            session.add(Order(id=4))

        def order_again():
            with db.transaction():
                dataset.append("new", ["undone by the flush at the end"])
                session.add(Order(id=1))

        with pytest.raises(exc.IntegrityError):
            order_again()
        session.commit()
    assert orders() == [1, 4]
    assert_exact(visits, VISITS | {"new": ["a"]})


@in_a_loop
async def test_so_it_is_of_an_asynchronous_session(url, visits, orders):
    async with opened("session", url) as session:
        db = await seqpat_sql.connect_async(session)
        dataset = await db.dataset("visits")
        session.add(Order(id=1))
        with suppress(KeyError):
            async with db.transaction():
                session.add(Order(id=2))
                await session.flush()
                await dataset.append("new", ["undone"])
                session.add(Order(id=3))
                raise KeyError
        async with db.transaction():
            await dataset.append("new", ["a"])
            session.add(Order(id=4))
        await session.commit()
    assert orders() == [1, 4]
    assert_exact(visits, VISITS | {"new": ["a"]})


def test_a_failed_load_whose_iterator_queries_loses_no_earlier_object(url, visits, orders):
    def sequences():
        for order in session.scalars(select(Order)):
            yield f"u{order.id}", ["a"]

    with orm.Session(engine_for(url)) as session:
        dataset = seqpat_sql.connect(session).dataset("visits")
        session.add(Order(id=1))
        with pytest.raises(seqpat_sql.AlreadyExistsError):
            dataset.insert_many(sequences())
        session.commit()
    assert orders() == [1]
    assert_exact(visits, VISITS)


@pytest.mark.parametrize("moment", ["before_flush", "after_flush", "before_commit"])
def test_a_listener_may_load(url, visits, orders, moment):
    with orm.Session(engine_for(url)) as session:
        dataset = seqpat_sql.connect(session).dataset("visits")
        event.listen(session, moment, lambda *_: dataset.insert_many({"new": ["a"]}))
        session.add(Order(id=1))
        session.commit()
    assert orders() == [1]
    assert_exact(visits, VISITS | {"new": ["a"]})
