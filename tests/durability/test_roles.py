"""What an ordinary owner, a reader, a writer and a stranger can each do."""

import psycopg
import pytest
from psycopg import sql
from psycopg.errors import InsufficientPrivilege

import seqpat_sql
from seqpat_sql._cli import main
from support.asking import CALLS, python_answers, sql_answers, statements, views
from support.judging import assert_exact
from support.observing import value
from support.workload import OPTIONS, VISITS, Script, judge

QUESTIONS = [
    "datasets",
    "patterns visits",
    "rules visits",
    "find visits a b",
    "find visits a b --context 1",
    "predict visits a b",
    "tune visits",
]
EDITS = [
    "create other",
    "insert visits u4 a b",
    "append visits u4 c",
    "prepend visits u4 d",
    "trim visits u4 --first 1",
    "delete visits u4",
    "expire visits --before 2024-01-01",
    "tune visits --min-support 1",
    "rebuild visits",
]
TABLES = "SELECT ARRAY(SELECT tablename::text FROM pg_tables WHERE schemaname = 'seqpat_store')"


def seqpat(command, url):
    return main([*command.split(), "--db", url])


def assert_denied(url, attempts):
    with psycopg.connect(url, autocommit=True) as opened:
        for statement in attempts:
            with pytest.raises(InsufficientPrivilege):
                opened.execute(statement)


@pytest.mark.parametrize(
    "preparation",
    [
        "GRANT CREATE ON DATABASE {database} TO {role}",
        "CREATE SCHEMA seqpat AUTHORIZATION {role};"
        " CREATE SCHEMA seqpat_store AUTHORIZATION {role}",
    ],
    ids=["may create schemas", "owns the two schemas"],
)
def test_an_ordinary_owner_installs_uses_and_grants(new_role, bare_url, preparation):
    (owner, owner_url), (reader, reader_url) = new_role(bare_url), new_role(bare_url)
    with psycopg.connect(bare_url, autocommit=True) as admin, seqpat_sql.connect(owner_url) as db:
        with pytest.raises(seqpat_sql.SeqpatError, match="permission denied for database"):
            db.upgrade()
        names = {"database": sql.Identifier(admin.info.dbname), "role": sql.Identifier(owner)}
        admin.execute(sql.SQL(preparation).format(**names))
        assert db.upgrade()
        db.create_dataset("visits").insert_many(VISITS)
        db.grant(reader)
        assert db.upgrade(force=True)
        with psycopg.connect(reader_url) as analyst:
            assert sql_answers(analyst) == sql_answers(admin)
        assert value(admin, "SELECT array_agg(extname::text) FROM pg_extension") == ["plpgsql"]
        assert_exact(db.dataset("visits"), VISITS)


def test_a_grant_to_the_owner_takes_nothing_away(new_role, bare_url):
    owner, owner_url = new_role(bare_url)
    with psycopg.connect(bare_url) as admin:
        admin.execute(f'GRANT CREATE ON DATABASE {admin.info.dbname} TO "{owner}"')
    with seqpat_sql.connect(owner_url) as db:
        db.upgrade()
        db.grant(owner, write=True)
        assert db.upgrade(force=True)
        db.create_dataset("visits").insert_many(VISITS)
        assert_exact(db.dataset("visits"), VISITS)


def test_the_trials_ask_every_public_function(connection):
    public = "SELECT proname FROM pg_proc WHERE pronamespace = 'seqpat'::regnamespace"
    # A trend needs periods, so the tests of partitions ask a reader for it.
    assert {name for (name,) in connection.execute(public)} == {*CALLS, "tune", "trend"}


def test_a_reader_gets_every_answer(new_role, url, visits, connection, capsys):
    role, role_url = new_role(url)
    assert main(["db", "grant", role, "--read", "--db", url]) == 0
    with psycopg.connect(role_url) as analyst:
        answers = sql_answers(analyst)
    assert answers == sql_answers(connection)
    # Nothing is unusual beside itself, so that question gets another reference below.
    empty = [statement for statement, rows in answers.items() if not rows]
    assert all("unusual" in each or "crowns" in each for each in empty), empty
    assert main(["create", "nothing", "--db", url]) == 0
    with seqpat_sql.connect(role_url) as db:
        assert not db.upgrade()
        assert python_answers(db.dataset("visits")) == python_answers(visits)
        assert len(db.dataset("visits").unusual("nothing")) == len(VISITS)
    for command in QUESTIONS:
        capsys.readouterr()
        printed = [(seqpat(command, each), capsys.readouterr()) for each in (url, role_url)]
        assert printed[0] == printed[1]
        assert printed[1][0] == 0
    assert_exact(visits, VISITS)


def test_a_reader_has_no_way_to_write(new_role, url, db, visits, connection, capsys):
    role, role_url = new_role(url)
    db.grant(role)
    before = sql_answers(connection)
    for command in *EDITS, "drop visits", "db upgrade --force":
        assert seqpat(command, role_url) == 1
        assert "permission denied" in capsys.readouterr().err, command
    assert_denied(
        role_url,
        [
            "SELECT seqpat.tune('visits', min_support => 1)",
            "SELECT seqpat_store.clear_tree(1)",
            "CREATE TABLE seqpat.mine ()",
            *(f"DELETE FROM seqpat_store.{table}" for table in value(connection, TABLES)),
        ],
    )
    writable = "SELECT has_table_privilege(%s, 'seqpat.' || %s, 'INSERT, UPDATE, DELETE, TRIGGER')"
    assert not any(value(connection, writable, [role, view]) for view in views(connection))
    # A function that runs with the owner's rights cannot write unless it is volatile.
    assert not connection.execute(
        "SELECT proname FROM pg_proc WHERE pronamespace::regnamespace::text ~ '^seqpat'"
        " AND proname <> 'schema_version' AND prosecdef AND provolatile = 'v'"
        " AND has_function_privilege(%s, oid, 'EXECUTE')",
        [role],
    ).fetchall()
    assert sql_answers(connection) == before
    assert_exact(visits, VISITS)


def test_a_writer_updates_but_runs_no_ddl(new_role, url, visits, connection):
    role, role_url = new_role(url)
    assert main(["db", "grant", role, "--write", "--db", url]) == 0
    for command in *QUESTIONS, *EDITS, "verify visits", "drop other":
        assert seqpat(command, role_url) == 0, command
    with seqpat_sql.connect(role_url) as db:
        dataset, script = db.create_dataset("random", **OPTIONS), Script(1, 0)
        for number in range(10):
            script.apply(number, dataset)
        assert judge(dataset, [script]) == [10]
        db.create_dataset("long").insert("key", range(1000))  # Enough to bring on an ANALYZE.
        for call in lambda: db.upgrade(force=True), lambda: db.grant(role, write=True):
            with pytest.raises(seqpat_sql.SeqpatError, match="permission denied"):
                call()
    assert_denied(
        role_url,
        [
            "CREATE TABLE seqpat.mine ()",
            "CREATE TABLE seqpat_store.mine ()",
            "ALTER TABLE seqpat_store.nodes ADD mine text",
            "DROP VIEW seqpat.rules",
            "DROP FUNCTION seqpat.support",
            "UPDATE seqpat_store.alembic_version SET version_num = '9999'",
            *(f"TRUNCATE seqpat_store.{table}" for table in value(connection, TABLES)),
        ],
    )
    assert_exact(visits, VISITS)


@pytest.mark.parametrize("revoked", [False, True], ids=["never granted", "revoked"])
def test_a_role_with_no_grant_sees_nothing(new_role, url, db, visits, connection, revoked):
    role, role_url = new_role(url)
    if revoked:
        db.grant(role, write=True)
        connection.execute(f'REVOKE ALL ON SCHEMA seqpat, seqpat_store FROM "{role}"')
    db.upgrade(force=True)
    tables = [f"SELECT * FROM seqpat_store.{table}" for table in value(connection, TABLES)]
    assert_denied(role_url, statements(connection) + tables)
    with seqpat_sql.connect(role_url) as stranger:
        for call in stranger.datasets, stranger.upgrade:
            with pytest.raises(seqpat_sql.SeqpatError, match=r"permission denied.*db grant"):
                call()
    assert_exact(visits, VISITS)


def test_functions_with_the_owners_rights_pin_their_search_path(connection):
    rows = connection.execute(
        "SELECT proname, proconfig FROM pg_proc"
        " WHERE pronamespace::regnamespace::text ~ '^seqpat' AND prosecdef"
    ).fetchall()
    assert rows
    assert [name for name, set in rows if "search_path=pg_catalog, pg_temp" not in set] == []
