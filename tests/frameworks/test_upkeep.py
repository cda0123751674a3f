"""Work that a call leaves for a transaction of the library's own."""

from contextlib import suppress

import psycopg
import pytest
from psycopg.pq import TransactionStatus
from sqlalchemy import orm

import seqpat_sql
from support.scratch import engine_for

ORDER_IF_READ_COMMITTED = """
INSERT INTO public.orders SELECT {}
WHERE current_setting('transaction_isolation') = 'read committed'
"""


def ask_for(db, id, key="key"):
    session = db._session
    upkeep = ORDER_IF_READ_COMMITTED.format(id)
    session.update(lambda: session.when_idle(key, lambda: session.execute(upkeep)))


@pytest.fixture
def strict_url(url):
    return f"{url} options='-c default_transaction_isolation=serializable'"


@pytest.mark.parametrize("kind", ["URL", "autocommit"])
def test_it_follows_our_own_commit(strict_url, orders, kind, caplog):
    with (
        psycopg.connect(strict_url, autocommit=True) as caller,
        seqpat_sql.connect(strict_url if kind == "URL" else caller) as db,
    ):
        with suppress(KeyError), db.transaction():
            ask_for(db, 1, "of a group that fails")
            raise KeyError
        with db.transaction():
            ask_for(db, 2)
            ask_for(db, 3)
            ask_for(db, 4, "another key")
            assert db._session.is_outside_transaction() is False
        assert orders() == [3, 4]
        ask_for(db, 3)
        assert "duplicate key" in caplog.text
        assert db._session.is_outside_transaction()


def test_it_comes_before_the_callers_next_transaction(strict_url, orders):
    with psycopg.connect(strict_url) as caller:
        db = seqpat_sql.connect(caller)
        ask_for(db, 1)
        db.datasets()
        caller.commit()
        with caller.transaction():
            db.datasets()
        assert orders() == []
        db.datasets()
        assert orders() == [1]
        assert caller.info.transaction_status == TransactionStatus.INTRANS
        assert caller.execute("SHOW transaction_isolation").fetchone() == ("serializable",)


def test_it_keeps_out_of_a_frameworks_transactions(strict_url, orders):
    with orm.Session(engine_for(strict_url)) as session:
        db = seqpat_sql.connect(session)
        ask_for(db, 1)
        session.commit()
        db.datasets()
        session.commit()
    assert orders() == []
