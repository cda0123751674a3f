"""SQLAlchemy's connections and sessions as callers, and its reflection as a BI tool uses it."""

import psycopg
import pytest
import sqlalchemy
from sqlalchemy import orm, text

import seqpat_sql
from durability.observing import value
from durability.questions import views
from durability.workload import VISITS
from judging import assert_exact


def engine_for(url, **options):
    """It has no pool, so a session has another connection after each commit."""
    return sqlalchemy.create_engine(
        "postgresql+psycopg://",
        creator=lambda: psycopg.connect(url),
        poolclass=sqlalchemy.NullPool,
        **options,
    )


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
    metadata = sqlalchemy.MetaData()
    with engine_for(role_url).connect() as reader:
        metadata.reflect(reader, schema="seqpat", views=True)
        assert sorted(view.name for view in metadata.tables.values()) == views(connection)
        for view in metadata.tables.values():
            assert view.comment, view
            assert [column.name for column in view.columns if not column.comment] == []
            assert reader.execute(view.select().where(view.c.dataset == "visits")).all(), view
        patterns = metadata.tables["seqpat.patterns"]
        support = sqlalchemy.select(patterns.c.support).where(patterns.c["items"] == ["a", "b"])
        assert reader.scalar(support) == 4
    assert_exact(visits, VISITS)
