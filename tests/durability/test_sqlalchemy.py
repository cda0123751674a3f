"""SQLAlchemy's connections and sessions as callers, and its reflection as a BI tool uses it."""

import pytest
import sqlalchemy
from sqlalchemy import orm, text

import seqpat_sql
from support.asking import views
from support.judging import assert_exact
from support.observing import value
from support.scratch import alchemy_url, engine_for
from support.workload import VISITS

OPENERS = {
    "Connection": sqlalchemy.Engine.connect,
    "Session": orm.Session,
    "scoped_session": lambda engine: orm.scoped_session(orm.sessionmaker(engine)),
}


@pytest.mark.parametrize("kind", OPENERS)
def test_calls_join_each_of_the_callers_transactions(url, visits, connection, kind):
    connection.execute("CREATE TABLE public.orders (id integer)")
    caller = OPENERS[kind](engine_for(url))
    dataset = seqpat_sql.connect(caller).dataset("visits")

    def order(number):
        dataset.append("new", [number])
        caller.execute(text("INSERT INTO public.orders VALUES (:id)"), {"id": number})

    try:
        for number, end in enumerate([caller.commit, caller.rollback, caller.commit]):
            order(number)
            end()
        nested = caller.begin_nested()
        order(3)
        nested.rollback()
        with pytest.raises(seqpat_sql.AlreadyExistsError):
            dataset.insert("u1", ["a"])
        order(4)
        caller.commit()
        dataset.append("new", ["alone"])  # SQLAlchemy itself runs nothing in this transaction.
        caller.commit()
        order(5)
    finally:
        caller.close()
    assert value(connection, "SELECT array_agg(id ORDER BY id) FROM public.orders") == [0, 2, 4]
    assert_exact(visits, VISITS | {"new": ["0", "2", "4", "alone"]})


def test_with_an_autocommit_engine_each_call_commits(url, visits):
    with engine_for(url, isolation_level="AUTOCOMMIT").connect() as caller:
        seqpat_sql.connect(caller).dataset("visits").append("new", ["a"])
        assert_exact(visits, VISITS | {"new": ["a"]})


def test_another_driver_is_refused():
    with sqlalchemy.create_engine("sqlite://").connect() as caller:
        db = seqpat_sql.connect(caller)
        with pytest.raises(seqpat_sql.InvalidInputError, match="not sqlite"):
            db.datasets()


@pytest.mark.filterwarnings("error::sqlalchemy.exc.SAWarning")
def test_a_reader_reflects_every_view(new_role, url, db, visits, connection):
    role, role_url = new_role(url)
    db.grant(role)
    split = db.create_dataset("split", segment="on")
    split.insert_many({on: [seqpat_sql.Event("a", None, {"on": on})] for on in "xy"})
    metadata = sqlalchemy.MetaData()
    with engine_for(role_url).connect() as reader:
        metadata.reflect(reader, schema="seqpat", views=True)
        assert sorted(view.name for view in metadata.tables.values()) == views(connection)
        for view in metadata.tables.values():
            assert view.comment, view
            assert [column.name for column in view.columns if not column.comment] == []
            name = "split" if view.name == "crowns" else "visits"
            assert reader.execute(view.select().where(view.c.dataset == name)).all(), view
        patterns = metadata.tables["seqpat.patterns"]
        support = sqlalchemy.select(patterns.c.support).where(patterns.c["items"] == ["a", "b"])
        assert reader.scalar(support) == 4
    assert_exact(visits, VISITS)


@pytest.mark.parametrize("kind", OPENERS)
def test_the_callers_savepoint_works_inside_a_group(url, visits, kind):
    caller = OPENERS[kind](engine_for(url))
    db = seqpat_sql.connect(caller)
    dataset = db.dataset("visits")
    with db.transaction():
        for item, kept in ("a", True), ("undone", False), ("b", True):
            nested = caller.begin_nested()
            dataset.append("new", [item])
            nested.commit() if kept else nested.rollback()
    caller.commit()
    caller.close()
    assert_exact(visits, VISITS | {"new": ["a", "b"]})


@pytest.mark.parametrize("goes_on", [True, False])
def test_a_commit_inside_a_group_keeps_us_off_the_pools_connection(url, visits, goes_on):
    engine = engine_for(url, poolclass=sqlalchemy.QueuePool, pool_size=1, max_overflow=0)
    session = orm.Session(engine)
    db = seqpat_sql.connect(session)
    dataset, others = db.dataset("visits"), []

    def commit_early():
        with db.transaction():
            dataset.append("new", ["a"])
            session.commit()
            others.append(engine.connect())
            others[0].execute(text("CREATE TABLE public.theirs ()"))
            if goes_on:
                dataset.append("new", ["in another's transaction"])

    with pytest.raises(seqpat_sql.SeqpatError, match="inside a group"):
        commit_early()
    with others[0] as other:
        other.execute(text("SELECT FROM public.theirs"))
        other.commit()
    assert_exact(dataset, VISITS | {"new": ["a"]})
    session.close()
    engine.dispose()


def test_a_url_opens_a_connection_of_our_own_whatever_its_driver(new_role, url, db, visits):
    role, role_url = new_role(url)
    db.grant(role, write=True)
    for driver in "psycopg", "psycopg2", "asyncpg":
        address = alchemy_url(role_url, driver).difference_update_query(["user", "password"])
        address = address.set(username=role, password="test")
        for target in address, address.render_as_string(hide_password=False).replace(" ", "%20"):
            with seqpat_sql.connect(target) as own:
                own.dataset("visits").append("new", ["a"])
    assert_exact(visits, VISITS | {"new": ["a"] * 6})
    with pytest.raises(seqpat_sql.InvalidInputError, match="not sqlite"):
        seqpat_sql.connect(sqlalchemy.make_url("sqlite://"))


def test_a_psycopg2_engine_is_told_what_to_do(url):
    engine = sqlalchemy.create_engine(alchemy_url(url, "psycopg2"))
    with pytest.raises(seqpat_sql.InvalidInputError, match=r"psycopg2. .* pass engine\.url"):
        seqpat_sql.connect(engine)
    with seqpat_sql.connect(engine.url) as db:
        assert db.datasets() == []
