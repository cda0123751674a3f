"""Upkeep that follows a commit needs to know whether the transaction was the library's own."""

import psycopg
import pytest

import seqpat_sql


@pytest.mark.parametrize("kind", ["URL", "autocommit", "transaction"])
def test_a_session_knows_whether_its_next_call_would_commit(url, kind):
    with (
        psycopg.connect(url, autocommit=kind == "autocommit") as caller,
        seqpat_sql.connect(url if kind == "URL" else caller) as db,
    ):
        assert db._session.is_outside_transaction() == (kind != "transaction")
        with db.transaction():
            assert not db._session.is_outside_transaction()
        with caller.transaction():
            assert db._session.is_outside_transaction() == (kind == "URL")
