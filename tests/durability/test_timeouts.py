"""Managed servers limit statements and idle transactions. Long work outlasts both."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import UTC, datetime

import psycopg
import pytest
from psycopg.conninfo import make_conninfo

import seqpat_sql
from support.judging import assert_exact
from support.observing import value, wait_for_queue, wait_until
from support.workload import VISITS

LIMIT_MS = 300
PAST_THE_LIMIT = 1.2 * LIMIT_MS / 1000
IDLE = "idle_in_transaction_session_timeout"
LIMITED = (
    "FROM pg_stat_activity WHERE application_name = 'limited' AND datname = current_database()"
)


def limited(url, *settings):
    options = " ".join(f"-c {setting}={LIMIT_MS}" for setting in settings)
    return make_conninfo(url, options=options, application_name="limited")


def test_a_load_outlasts_the_limit_on_idle_transactions(url, db):
    pauses = [PAST_THE_LIMIT]
    with seqpat_sql.connect(limited(url, IDLE)) as own:
        own.create_dataset("visits").insert_many(
            VISITS, on_progress=lambda stored, read: pauses and time.sleep(pauses.pop())
        )
    assert not pauses
    assert_exact(db.dataset("visits"), VISITS)


def test_so_does_reading_its_input_in_the_callers_transaction(url, db):
    def slow_file():
        time.sleep(PAST_THE_LIMIT)
        yield from VISITS.items()

    with psycopg.connect(limited(url, IDLE, "statement_timeout")) as caller:
        seqpat_sql.connect(caller).create_dataset("visits").insert_many(slow_file())
        for setting in IDLE, "statement_timeout":
            assert value(caller, f"SHOW {setting}") == f"{LIMIT_MS}ms"
    assert_exact(db.dataset("visits"), VISITS)


def test_long_work_outlasts_the_limit_on_statements_and_other_calls_name_it(url, db, connection):
    connection.execute("CREATE TABLE public.events AS SELECT 1 AS id, 'a' AS action")
    columns = {"table": "public.events", "item": "action", "order": "id"}
    long_work = {
        "load": lambda own, dataset: dataset.insert_many({"new": ["a"]}),
        "expire": lambda own, dataset: dataset.expire(datetime.now(UTC)),
        "verify": lambda own, dataset: dataset.verify(),
        "rebuild": lambda own, dataset: dataset.rebuild(),
        "drop": lambda own, dataset: own.drop_dataset("drop"),
        "sync": lambda own, dataset: dataset.sync(reload=True),
        "detach": lambda own, dataset: dataset.detach(),
    }
    short_work = {
        "append": lambda own, dataset: dataset.append("new", ["a"]),
        "patterns": lambda own, dataset: dataset.patterns(),
    }
    with ExitStack() as stack, ThreadPoolExecutor(10) as threads:
        given = {}
        for name in long_work | short_work:
            db.attach(name, **columns) if name in ("sync", "detach") else db.create_dataset(name)
            own = stack.enter_context(seqpat_sql.connect(limited(url, "statement_timeout")))
            given[name] = own, own.dataset(name)
        # A lock makes a statement last as long as we like.
        with psycopg.connect(url) as blocker:
            blocker.execute("LOCK seqpat_store.datasets")
            calls = {name: threads.submit(long_work[name], *given[name]) for name in long_work}
            wait_for_queue(connection, len(long_work))
            for call in [threads.submit(short_work[name], *given[name]) for name in short_work]:
                assert "Raise statement_timeout" in str(call.exception())
    assert {name: calls[name].exception() for name in long_work} == dict.fromkeys(long_work)


def test_a_group_that_idles_too_long_is_told_the_setting(url, visits, connection):
    def idle():
        with own.transaction():
            own.dataset("visits").append("new", ["a"])
            wait_until(lambda: value(connection, f"SELECT count(*) = 0 {LIMITED}"))

    with seqpat_sql.connect(limited(url, IDLE)) as own:
        with pytest.raises(seqpat_sql.SeqpatError, match=f"Raise {IDLE}"):
            idle()
        assert_exact(own.dataset("visits"), VISITS)
