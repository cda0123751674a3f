"""Changes that fire no trigger never fail the application's writes, and sync notices them."""

import psycopg
import pytest

from seqpat_sql import NotFoundError
from support.following_tables import KEYLESS, PARTITIONED, PLAIN, add, assert_follows, attach
from support.judging import stored_sequences
from support.observing import value

ALTER = "ALTER TABLE app.events"
WRITE = "INSERT INTO app.events (visitor, action, at) VALUES (1, 'n', 9)"
WRITE_WITHOUT_ACTION = (
    "INSERT INTO app.events (visitor, at) VALUES (1, 0), (2, 0);"
    " UPDATE app.events SET at = at + 1; DELETE FROM app.events WHERE visitor = 2"
)


def assert_noticed(visits, connection, change, **how):
    """One reload makes up for the change, and the queue serves again after it."""
    connection.execute(change)
    result = visits.sync()
    assert (result.reloaded, result.warning) == (True, None), change
    assert_follows(visits, connection, **how)
    # Every trigger runs, so this connection has plans for the next change to invalidate.
    connection.execute(f"{WRITE}; {WRITE}; UPDATE app.events SET action = 'a' WHERE action = 'n'")
    connection.execute("DELETE FROM app.events WHERE id = (SELECT max(id) FROM app.events)")
    assert not visits.sync().reloaded, change
    assert_follows(visits, connection, **how)


@pytest.mark.parametrize("table", [PLAIN, PARTITIONED], ids=["plain", "partitioned"])
def test_changes_to_columns_keys_and_triggers(db, connection, table):
    connection.execute(table)
    add(connection, 1, "abcabcabcabc")
    visits = attach(db)
    swap = f"{ALTER} RENAME action TO x; {ALTER} RENAME note TO action; {ALTER} RENAME x TO note"
    for change in [
        f"{ALTER} DISABLE TRIGGER USER; {WRITE}; {ALTER} ENABLE TRIGGER USER",
        f"{ALTER} DISABLE TRIGGER USER; {WRITE}",
        f"DROP TRIGGER IF EXISTS seqpat_1_insert ON app.events;"
        f" DROP TRIGGER IF EXISTS seqpat_1_row ON app.events; {WRITE}",
        f"{ALTER} ENABLE TRIGGER ALL; {WRITE}",
        f"{ALTER} RENAME action TO deed; UPDATE app.events SET deed = 'r' WHERE at = 2;"
        f" {ALTER} RENAME deed TO action",
        f"{swap}; {WRITE}; {swap}",
        f"{ALTER} ALTER action TYPE text USING upper(action)",
        f"{ALTER} ALTER at TYPE text; {WRITE}; DELETE FROM app.events WHERE at = '1'",
        f"{ALTER} ALTER at TYPE numeric USING at::numeric; {WRITE}",
        f"{ALTER} DROP action, ADD action text DEFAULT 'd'; {WRITE}",
        f"CREATE TYPE app.deed AS ENUM ('a', 'd', 'n'); {ALTER} ALTER action DROP DEFAULT;"
        f" {ALTER} ALTER action TYPE app.deed USING action::app.deed; {WRITE}",
        "ALTER TYPE app.deed RENAME VALUE 'd' TO 'done'",
    ]:
        assert_noticed(visits, connection, change)
    new_key = f"{ALTER} DROP CONSTRAINT events_pkey, ADD PRIMARY KEY (action, id)"
    assert_noticed(visits, connection, new_key, order="at, action, id")

    connection.execute(f"{ALTER} ADD other int, DROP note; {WRITE}; ANALYZE app.events")
    connection.execute(f"SET session_replication_role = replica; {WRITE}")
    connection.execute("VACUUM FULL app.events")
    assert not visits.sync().reloaded
    assert_follows(visits, connection, order="at, action, id")


def test_a_lost_column_or_table_is_an_error_in_sync_alone(db, connection):
    connection.execute(PLAIN)
    add(connection, 1, "abc")
    visits = attach(db)
    recreate = PLAIN.removeprefix("CREATE SCHEMA app;") + f"; {WRITE}"
    for change, message, remedy in [
        (f"{ALTER} RENAME action TO deed", "no column 'action'", f"{ALTER} RENAME deed TO action"),
        (f"{ALTER} DROP action", "no column 'action'", f"{ALTER} ADD action text DEFAULT 'z'"),
        (f"{ALTER} RENAME TO old", "app.events does not exist", recreate),
        ("DROP TABLE app.events", "app.events does not exist", recreate),
    ]:
        connection.execute(change)
        if "column" in message:
            connection.execute(WRITE_WITHOUT_ACTION)
        with pytest.raises(NotFoundError, match=message):
            visits.sync()
        assert_noticed(visits, connection, remedy)

    connection.execute("DELETE FROM app.old")
    assert visits.info().pending == 0


@pytest.mark.parametrize(
    ("type", "value"),
    [
        ("app.pair", "ROW('a', 1)"),
        ("app.checked[]", "'{a}'"),
        ("app.span", "'[a,b)'"),
        ("app.span_multirange", "'{[a,b)}'"),
        ("app.deep[]", "ARRAY[ROW(ARRAY[ROW('a', 1)::app.pair])::app.deep]"),
    ],
)
def test_a_label_is_renamed_within_another_type(db, connection, type, value):
    connection.execute(
        f"""{PLAIN}; CREATE TYPE app.deed AS ENUM ('a', 'b'); CREATE DOMAIN app.checked AS app.deed;
        CREATE TYPE app.pair AS (deed app.checked, number int);
        CREATE DOMAIN app.pairs AS app.pair[]; CREATE TYPE app.deep AS (pairs app.pairs);
        CREATE TYPE app.span AS RANGE (subtype = app.deed);
        {ALTER} ALTER action TYPE {type} USING NULL;
        INSERT INTO app.events (visitor, action) VALUES (1, {value})"""
    )
    visits = attach(db)
    connection.execute("ALTER TYPE app.deed RENAME VALUE 'a' TO 'renamed'")
    visits.sync()
    assert "renamed" in visits.events(1)[0].item
    connection.execute("ALTER TYPE app.pair DROP ATTRIBUTE number")
    assert visits.sync().reloaded == (type in ("app.pair", "app.deep[]"))
    assert_follows(visits, connection)


@pytest.mark.parametrize("write", ["DELETE FROM {}", "UPDATE {} SET action = 'x'"])
@pytest.mark.parametrize("level", ["READ COMMITTED", "REPEATABLE READ"])
def test_inheritance_that_is_over_before_the_sync(url, db, connection, write, level):
    connection.execute(f"{KEYLESS}; CREATE TABLE app.parent (action text, note text)")
    add(connection, 1, "ab")
    visits = attach(db)
    # The first child is newer than the writer's snapshot in every way. The second is not the first.
    for afterwards in "", "ANALYZE app.events":
        connection.execute("CREATE TABLE app.child AS TABLE app.events")
        connection.execute("ALTER TABLE app.child ALTER id SET NOT NULL")
        connection.execute("UPDATE app.child SET note = 'child'")
        with psycopg.connect(url, autocommit=True) as writer:
            writer.execute(f"BEGIN ISOLATION LEVEL {level}; SELECT")
            connection.execute("ALTER TABLE app.child INHERIT app.events")
            assert writer.execute(f"{write.format('app.events')} WHERE note = 'child'").rowcount
            writer.execute("COMMIT")
        connection.execute(f"DROP TABLE app.child; {afterwards}")
        visits.sync()
        assert stored_sequences(visits) == {"1": ["a", "b"]}

    as_a_child = f"{write.format('app.parent')} WHERE action = 'a'"
    change = f"{ALTER} INHERIT app.parent; {as_a_child}; {ALTER} NO INHERIT app.parent"
    connection.execute(f"SET default_transaction_isolation = '{level}'")
    assert_noticed(visits, connection, change, order="at, action")


@pytest.mark.parametrize("had_triggers", [False, True])
def test_a_snapshot_from_before_the_first_trigger_cannot_rule_out_a_child(
    url, db, connection, had_triggers
):
    connection.execute(PLAIN)
    add(connection, 1, "ab")
    if had_triggers:
        attach(db, "earlier")
    with psycopg.connect(url, autocommit=True) as writer:
        writer.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT")
        visits = attach(db)
        writer.execute("DELETE FROM app.events WHERE action = 'a'; COMMIT")
    result = visits.sync()
    assert stored_sequences(visits) == {"1": ["b"]}
    assert result.reloaded == (not had_triggers and has_statement_triggers(connection))


def has_statement_triggers(connection):
    return value(connection, "SELECT seqpat_store.statement_triggers_suffice('app.events')")


@pytest.mark.parametrize("target", ["app.events", "app.late"])
def test_a_merge_that_inserts_and_then_updates_through_partitions(db, connection, target):
    connection.execute(PARTITIONED)
    connection.execute("INSERT INTO app.events VALUES (51, 1, 'old', 2)")
    visits = attach(db)
    connection.execute("SET enable_hashjoin = off")  # That join would update first.
    connection.execute(
        f"MERGE INTO {target} AS e USING (VALUES (50), (51)) AS s (id) ON e.id = s.id"
        " WHEN MATCHED THEN UPDATE SET action = 'updated'"
        " WHEN NOT MATCHED THEN INSERT VALUES (s.id, 1, 'inserted', 1)"
    )
    assert not visits.sync().reloaded
    assert [event.item for event in visits.events(1)] == ["inserted", "updated"]
