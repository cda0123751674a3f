"""A process that runs on through an upgrade is told that the schema is newer."""

import math

import psycopg
import pytest

import seqpat_sql
from seqpat_sql import SchemaVersionError, SeqpatError
from seqpat_sql._session import session
from support.observing import value

NEWER = "9999, which is newer"
UPGRADE = "UPDATE seqpat_store.alembic_version SET version_num = '9999'"
RENAME_THE_ROUTINES = """
DO $$ DECLARE routine record; BEGIN
    FOR routine IN SELECT oid::regprocedure AS signature, proname FROM pg_proc
        WHERE pronamespace::regnamespace::text ~ '^seqpat' AND proname <> 'schema_version'
    LOOP
        EXECUTE format('ALTER ROUTINE %s RENAME TO %I', routine.signature, routine.proname || '2');
    END LOOP;
END $$
"""

pytestmark = pytest.mark.usefixtures("one_server")


@pytest.mark.parametrize("kind", ["URL", "autocommit", "transaction"])
def test_a_call_that_fails_says_why(url, visits, connection, monkeypatch, kind):
    monkeypatch.setattr(session, "SCHEMA_TRUSTED_SECONDS", 3600)
    with psycopg.connect(url, autocommit=kind == "autocommit") as caller:
        calls = [
            lambda dataset: dataset.patterns(),
            lambda dataset: dataset.sync(),
            lambda dataset: dataset.append("u1", ["a"]),
            lambda dataset: dataset.tune(min_support=3),
            lambda dataset: dataset.verify(),
        ]
        databases = [seqpat_sql.connect(url if kind == "URL" else caller) for _ in calls]
        datasets = [db.dataset("visits") for db in databases]
        connection.execute(f"{UPGRADE}; {RENAME_THE_ROUTINES}")
        for call, db, dataset in zip(calls, databases, datasets, strict=True):
            with db, pytest.raises(SchemaVersionError, match=NEWER):
                call(dataset)
        assert value(caller, "SELECT 1") == 1


def test_a_snapshot_from_before_the_upgrade_says_so_as_it_ends(db, visits, connection):
    def ask():
        with db.snapshot():
            visits.support(["a"])
            connection.execute(f"{UPGRADE}; {RENAME_THE_ROUTINES}")
            visits.patterns()

    with pytest.raises(SchemaVersionError, match=NEWER):
        ask()


def test_a_call_that_would_work_is_refused_once_the_last_check_is_old(
    db, visits, connection, monkeypatch
):
    connection.execute(UPGRADE)
    monkeypatch.setattr(session, "SCHEMA_TRUSTED_SECONDS", -math.inf)
    for call in db.datasets, visits.patterns, lambda: db.create_dataset("other"):
        with pytest.raises(SchemaVersionError, match=NEWER):
            call()


def test_a_routine_that_is_missing_from_this_revision_is_not_blamed_on_one(visits, connection):
    connection.execute(RENAME_THE_ROUTINES)
    with pytest.raises(SeqpatError, match=r"does not exist.*upgrade --force") as raised:
        visits.patterns()
    assert type(raised.value) is SeqpatError
