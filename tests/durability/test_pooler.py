"""Behind PgBouncer in transaction mode, where each transaction gets another backend."""

import psycopg
import pytest

import seqpat_sql
from support.asking import python_answers
from support.crowd import Crowd
from support.judging import assert_exact
from support.observing import value
from support.pooler import pgbouncer
from support.workload import VISITS

LEFT_BEHIND = """
SELECT (SELECT count(*) FROM pg_prepared_statements)
    + (SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid())
    + (SELECT count(*) FROM pg_settings WHERE source = 'session'
           AND name NOT IN ('application_name', 'client_encoding'))
    + pg_my_temp_schema()::bigint, pg_backend_pid()
"""


@pytest.mark.large
@pytest.mark.soak
@pytest.mark.parametrize("callers_isolation", [None, psycopg.IsolationLevel.REPEATABLE_READ])
def test_eight_writers_and_four_readers_share_three_backends(url, totals, callers_isolation):
    with pgbouncer(url, size=3) as pooled:
        totals += Crowd(pooled, f"pooled {callers_isolation}", callers_isolation).run()


def test_a_whole_life_through_the_pooler_leaves_nothing_on_its_backends(bare_url):
    with pgbouncer(bare_url, size=3) as pooled, seqpat_sql.connect(pooled) as db:
        assert db.upgrade()
        visits = db.create_dataset("visits")
        visits.insert_many(VISITS)
        for _ in range(7):  # psycopg would prepare a statement at its sixth use.
            visits.append("new", ["a"])
            assert all(python_answers(visits))
        visits.rebuild()
        assert_exact(visits, VISITS | {"new": ["a"] * 7})
        db.drop_dataset("visits")
        with psycopg.connect(pooled, autocommit=True) as other:
            assert value(other, "SELECT count(*) FROM seqpat.datasets") == 0
            found = {other.execute(LEFT_BEHIND, prepare=False).fetchone() for _ in range(6)}
    assert [left for left, _ in found] == [0, 0, 0]
