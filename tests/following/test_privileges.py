"""What each role needs, and what the triggers never give it."""

import psycopg
import pytest

import seqpat_sql
from seqpat_sql import SeqpatError
from support.following_tables import PARTITIONED, PLAIN, add, assert_follows, attach

ON_THIS_SERVER = "SET citus.enable_ddl_propagation = off"
"""Citus would repeat the application's DDL on workers where it has no privilege."""


def test_each_missing_privilege_is_named(new_role, url, db, connection):
    (syncer, syncer_url), (reader, reader_url) = new_role(url), new_role(url)
    connection.execute(f'{PLAIN}; GRANT USAGE ON SCHEMA app TO "{syncer}"')
    add(connection, 1, "abab")
    db.grant(reader)
    db.grant(syncer, write=True)
    with seqpat_sql.connect(syncer_url) as theirs:
        for privilege in "SELECT", "TRIGGER":
            with pytest.raises(SeqpatError, match=f"needs the {privilege} privilege"):
                attach(theirs)
            connection.execute(f'GRANT {privilege} ON app.events TO "{syncer}"')
        visits = attach(theirs)
        connection.execute(f'REVOKE TRIGGER ON app.events FROM "{syncer}"')
        add(connection, 2, "ab")

        with psycopg.connect(reader_url, autocommit=True) as analyst:
            assert analyst.execute("SELECT pending FROM seqpat.datasets").fetchall() == [(2,)]
            with pytest.raises(psycopg.errors.InsufficientPrivilege):
                analyst.execute("TABLE seqpat_store.queue")
            readable = seqpat_sql.connect(analyst).dataset("visits")
            for call in readable.sync, readable.detach:
                with pytest.raises(SeqpatError, match="seqpat db grant"):
                    call()

        connection.execute("ALTER TABLE app.events ENABLE ROW LEVEL SECURITY")
        with pytest.raises(SeqpatError, match="row-level security"):
            visits.sync(reload=True)
        connection.execute(f'ALTER ROLE "{syncer}" BYPASSRLS')
        assert visits.sync().changes == 2
        assert_follows(visits, connection)
        visits.detach()
    assert db.attachments() == []


def test_the_application_needs_no_grant_even_to_add_partitions(new_role, url, db, connection):
    (owner, owner_url), (syncer, syncer_url) = new_role(url), new_role(url)
    connection.execute(f'GRANT CREATE ON DATABASE {connection.info.dbname} TO "{owner}"')
    db.grant(syncer, write=True)
    with psycopg.connect(owner_url, autocommit=True) as app, seqpat_sql.connect(syncer_url) as sync:
        app.execute(ON_THIS_SERVER)
        app.execute(f'{PARTITIONED}; GRANT USAGE ON SCHEMA app TO "{syncer}"')
        app.execute(f'GRANT SELECT ON app.events TO "{syncer}"')
        visits = attach(db)
        db.upgrade(force=True)
        add(app, 1, "abab")
        assert not sync.dataset("visits").sync().reloaded

        app.execute("CREATE TABLE app.rest PARTITION OF app.events DEFAULT")
        for id in 1000001, 1000002:
            app.execute("INSERT INTO app.rest VALUES (%s, 2, 'a', 1)", [id])
            assert visits.info().pending == 1
            assert "TRIGGER privilege" in sync.dataset("visits").sync().warning
            assert_follows(visits, connection)

        assert visits.sync().warning is None
        app.execute("DELETE FROM app.rest WHERE id = 1000001")
        assert not sync.dataset("visits").sync().reloaded
        assert_follows(visits, connection)


@pytest.mark.parametrize("role", ["origin", "replica"], ids=["by statement", "by row"])
def test_no_function_of_the_tables_owner_runs_in_a_trigger_or_a_sync(
    new_role, url, db, connection, role
):
    owner, owner_url = new_role(url)
    connection.execute(f'GRANT CREATE ON DATABASE {connection.info.dbname} TO "{owner}"')
    connection.execute(f'ALTER ROLE "{owner}" SET session_replication_role = {role}')
    only_as_owner = f"""LANGUAGE plpgsql AS $$ BEGIN
        ASSERT current_user = '{owner}', 'ran as ' || current_user;
        RETURN NULL; END $$"""
    with psycopg.connect(owner_url, autocommit=True) as app:
        app.execute(ON_THIS_SERVER)
        app.execute(
            f"""CREATE SCHEMA app; CREATE TYPE app.deed AS ENUM ('a', 'b');
            CREATE FUNCTION app.concat(app.deed) RETURNS text {only_as_owner};
            CREATE FUNCTION app.as_json(app.deed) RETURNS json {only_as_owner};
            CREATE FUNCTION app.as_deed(text) RETURNS app.deed {only_as_owner};
            CREATE FUNCTION app.passes(int) RETURNS boolean {only_as_owner};
            CREATE CAST (app.deed AS text) WITH FUNCTION app.concat AS IMPLICIT;
            CREATE CAST (app.deed AS json) WITH FUNCTION app.as_json;
            CREATE CAST (text AS app.deed) WITH FUNCTION app.as_deed;
            CREATE DOMAIN app.moment AS int CHECK (app.passes(VALUE));
            CREATE TABLE app.events (visitor int, action app.deed, at app.moment, to_json app.deed);
            SET search_path = app, pg_catalog;
            INSERT INTO events VALUES (1, 'b', 1, 'a')"""
        )
        visits = attach(db, order=["at", "action"], data="to_json")
        app.execute("INSERT INTO events VALUES (1, 'a', 1, 'b')")
        assert visits.verify() == []
        assert not visits.sync().reloaded
        assert [event.item for event in visits.events("1")] == ["a", "b"]
        # Written as row.to_json, a column that is gone would become a call that uses the cast.
        app.execute("ALTER TABLE events DROP to_json; INSERT INTO events VALUES (1, 'a', 2)")
        assert visits.info().pending == 1
