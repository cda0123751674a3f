"""Changes that fire no trigger never fail the application's writes, and sync notices them."""

import pytest

from seqpat_sql import NotFoundError
from support.following_tables import PARTITIONED, PLAIN, add, assert_follows, attach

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


def test_partitions_come_and_go(db, connection):
    connection.execute(PARTITIONED)
    add(connection, 1, "abc" * 15)
    visits = attach(db)
    connection.execute("UPDATE app.odd SET action = 'o'; DELETE FROM app.late WHERE id = 42")
    connection.execute("INSERT INTO app.early VALUES (-1, 2, 'e', 1)")
    connection.execute("UPDATE app.events SET id = 1000 WHERE id = 3")
    assert not visits.sync().reloaded
    assert_follows(visits, connection)

    bounds = "FOR VALUES FROM (1000000) TO (2000000)"
    create = f"CREATE TABLE app.next PARTITION OF app.events {bounds}"
    for change in [
        f"{create}; INSERT INTO app.events VALUES (1000001, 5, 'g', 1); DROP TABLE app.next",
        f"{create}; INSERT INTO app.next VALUES (1000001, 5, 'x', 1), (1000000, 5, 'y', 2)",
        f"{ALTER} DETACH PARTITION app.next; UPDATE app.next SET action = 'gone'",
        f"{ALTER} ATTACH PARTITION app.next {bounds}",
        "TRUNCATE app.odd",
        "DROP TABLE app.early",
    ]:
        assert_noticed(visits, connection, change)

    connection.execute("INSERT INTO app.next VALUES (1000002, 5, 'z', 3)")
    assert not visits.sync().reloaded
    assert_follows(visits, connection)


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
