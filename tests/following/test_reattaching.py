"""Going on after the table or a column was renamed."""

import psycopg
import pytest

import seqpat_sql
from seqpat_sql import InvalidInputError, NotFoundError
from seqpat_sql._cli import main
from support.following_tables import PARTITIONED, PLAIN, add, attach
from support.judging import assert_exact


@pytest.mark.parametrize("table", [PLAIN, PARTITIONED], ids=["plain", "partitioned"])
def test_renames_in_a_migration(url, db, connection, table):
    connection.execute(table)
    add(connection, 1, "ab")
    visits = attach(db, data="note")
    add(connection, 1, "c", start=3)
    with psycopg.connect(url) as migration:
        migration.execute(
            "ALTER TABLE app.events RENAME action TO x;"
            " ALTER TABLE app.events RENAME note TO action;"
            ' ALTER TABLE app.events RENAME x TO note; ALTER TABLE app.events RENAME at TO "At";'
            " ALTER TABLE app.events RENAME TO steps; ALTER SCHEMA app RENAME TO shop;"
            " INSERT INTO shop.steps VALUES (10, 1, 'd', 4); SET LOCAL search_path = shop"
        )
        renamed = {"action": "note", "note": "action", "at": "At"}
        seqpat_sql.connect(migration).dataset("visits").reattach(table="steps", columns=renamed)
    assert visits.info().attached_table == "shop.steps"
    assert visits.sync().reloaded
    connection.execute("INSERT INTO shop.steps VALUES (11, 1, 'e', 0, 'first')")
    assert not visits.sync().reloaded
    assert_exact(visits, {"1": list("eabcd")})
    assert visits.events("1")[0].data == {"action": "first"}


def test_another_table_on_the_command_line(url, db, connection):
    connection.execute(f"{PLAIN}; CREATE TABLE app.other (visitor int, deed text, at int)")
    add(connection, 1, "ab")
    visits = attach(db)
    command = "reattach visits --table app.other --column action deed"
    assert main([*command.split(), "--db", url]) == 0
    connection.execute("INSERT INTO app.other VALUES (2, 'x', 1)")
    add(connection, 1, "c")
    assert visits.sync().changes == 1
    assert_exact(visits, {"2": ["x"]})


def test_bad_input_is_named_and_changes_nothing(db, connection):
    connection.execute(f"{PLAIN}; CREATE VIEW app.seen AS TABLE app.events")
    connection.execute("CREATE TABLE app.narrow (visitor int)")
    visits = attach(db)
    for given, error, message in [
        ({}, InvalidInputError, "needs the new name"),
        ({"columns": ["action"]}, InvalidInputError, "must map"),
        ({"columns": {"action": None}}, InvalidInputError, "must be text"),
        ({"columns": {"note": "at"}}, NotFoundError, "It follows: visitor, action, at"),
        ({"columns": {"action": "deed"}}, NotFoundError, 'no column "deed"'),
        ({"table": "app.none"}, NotFoundError, "does not exist"),
        ({"table": "app.seen"}, InvalidInputError, "is not a table"),
        ({"table": "app.narrow"}, NotFoundError, "no column 'action'"),
    ]:
        with pytest.raises(error, match=message):
            visits.reattach(**given)
    assert visits.sync() == seqpat_sql.SyncResult()
    with pytest.raises(InvalidInputError, match="is not attached"):
        db.create_dataset("loose").reattach(table="app.events")
