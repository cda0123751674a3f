"""Installing and upgrading the schema beside an application's own objects."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import psycopg
import pytest
from alembic import command
from alembic.config import Config
from psycopg.conninfo import make_conninfo

import seqpat_sql
from seqpat_sql._cli import main
from seqpat_sql._session import schema, session
from seqpat_sql._session.statements import bundled
from support.asking import sql_answers
from support.judging import assert_exact
from support.observing import value, wait_for_queue
from support.scratch import engine_for, scratch_database
from support.workload import VISITS

LATER = f"{int(session.REVISION) + 1:04}"
LATER_REVISION = f'''
from alembic import op
revision, down_revision = "{LATER}", "{session.REVISION}"
def upgrade():
    op.execute("CREATE TABLE seqpat_store.remarks AS SELECT '100%' AS remark")
    op.execute("""DO $$ BEGIN
        RAISE NOTICE 'seqpat: converting 1 of 2'; RAISE NOTICE 'not for users';
        PERFORM pg_sleep(current_setting('test.sleep', true)::float);
        RAISE NOTICE 'seqpat: converting 2 of 2'; END $$""")
'''
LATER_ROUTINES = "CREATE OR REPLACE VIEW seqpat.remarks AS SELECT remark FROM seqpat_store.remarks"
# A catalog row that is written again, even unchanged, gets another xmin.
CATALOG = """
SELECT ARRAY(SELECT (oid, xmin)::text FROM pg_proc WHERE pronamespace::regnamespace::text ~ 'seqpat'
    UNION SELECT (oid, xmin)::text FROM pg_class WHERE relnamespace::regnamespace::text ~ 'seqpat'
    UNION SELECT version_num FROM seqpat_store.alembic_version ORDER BY 1)
"""


@pytest.fixture
def later_release(tmp_path, monkeypatch):
    """Within it, the library has one more revision, which adds a table and a view."""
    for folder in "sql", "migrations":
        shutil.copytree(bundled(folder), tmp_path / folder)
    (tmp_path / "migrations" / "versions" / f"{LATER}_remarks.py").write_text(LATER_REVISION)
    with (tmp_path / "sql" / "routines" / "views" / "comments.sql").open("a") as routines:
        routines.write(LATER_ROUTINES)

    @contextmanager
    def installed():
        with monkeypatch.context() as patch:
            patch.setattr(schema, "bundled", tmp_path.joinpath)
            for module in schema, session:
                patch.setattr(module, "REVISION", LATER)
            yield

    return installed


def upgrade(url, **options):
    with seqpat_sql.connect(url) as db:
        return db.upgrade(**options)


def test_first_installs_at_once(bare_url):
    with psycopg.connect(bare_url, autocommit=True) as watcher, ThreadPoolExecutor() as pool:
        database = watcher.info.dbname
        watcher.execute(f"ALTER DATABASE {database} SET default_transaction_isolation=serializable")
        with psycopg.connect(bare_url) as gate:
            # Both installers pass every check before either can create anything.
            gate.execute("CREATE SCHEMA seqpat")
            installs = [pool.submit(upgrade, bare_url) for _ in range(2)]
            wait_for_queue(watcher, 2)
            gate.rollback()
        assert sorted(install.result() for install in installs) == [False, True]
    with seqpat_sql.connect(bare_url) as db:
        db.create_dataset("visits").insert_many(VISITS)
        assert_exact(db.dataset("visits"), VISITS)


def test_a_newer_schema_is_refused_and_left_unchanged(url, db, visits, connection, later_release):
    with later_release():
        assert upgrade(url)
    before = value(connection, CATALOG), sql_answers(connection)
    with seqpat_sql.connect(url) as fresh:
        for call in (
            fresh.upgrade,
            lambda: fresh.upgrade(force=True),
            fresh.datasets,
            lambda: fresh.create_dataset("other"),
            # This one was connected, and had checked the revision, before the upgrade.
            lambda: visits.append("u1", ["a"]),
            visits.rebuild,
            lambda: db.drop_dataset("visits"),
            db.upgrade,
        ):
            with pytest.raises(seqpat_sql.SchemaVersionError, match=f"{LATER}, which is newer"):
                call()
    assert (value(connection, CATALOG), sql_answers(connection)) == before
    with later_release():
        assert_exact(visits, VISITS)


def test_a_missing_or_older_schema_is_not_migrated_unasked(url, bare_url, later_release):
    with later_release():
        for database, problem in (bare_url, "no seqpat schema"), (url, f"needs {LATER}"):
            with seqpat_sql.connect(database) as db:
                with pytest.raises(seqpat_sql.SchemaVersionError, match=f"{problem}.*db upgrade"):
                    db.create_dataset("visits")
                assert db.upgrade()
                db.create_dataset("visits").insert_many(VISITS)
                assert_exact(db.dataset("visits"), VISITS)


@pytest.mark.parametrize("real", [False, True], ids=["forced", "to a later revision"])
def test_an_upgrade_keeps_users_views_and_grants(
    new_role, url, db, visits, connection, later_release, real
):
    (reader, reader_url), (writer, writer_url) = new_role(url), new_role(url)
    db.grant(reader)
    db.grant(writer, write=True)
    before = sql_answers(connection)
    for number, statement in enumerate(before):
        connection.execute(f"CREATE VIEW public.mine_{number} AS {statement}")

    def check():
        with psycopg.connect(reader_url) as analyst:
            answers = sql_answers(analyst)
            assert not value(analyst, "SELECT has_schema_privilege('seqpat_store', 'USAGE')")
        for number, statement in enumerate(before):
            mine = connection.execute(f"SELECT * FROM public.mine_{number}")
            assert sorted(map(repr, mine)) == answers[statement]
        changed = {key: rows for key, rows in answers.items() if rows != before.get(key)}
        with seqpat_sql.connect(writer_url) as writing:
            writing.dataset("visits").append("new", ["a", "b"])
        assert_exact(visits, VISITS | {"new": ["a", "b"]})
        return list(changed.values())

    if real:
        with later_release():
            assert db.upgrade()
            assert check() == [[f"('{LATER}',)"], ["('100%',)"]]
    else:
        assert db.upgrade(force=True)
        assert check() == []


def test_a_failed_upgrade_changes_nothing(url, visits, connection, later_release):
    connection.execute("CREATE TABLE seqpat.remarks ()")
    before = value(connection, CATALOG)
    with later_release(), pytest.raises(seqpat_sql.SeqpatError, match="not a view"):
        upgrade(url)
    assert value(connection, CATALOG) == before
    assert_exact(visits, VISITS)


def test_an_upgrade_waits_for_an_update_under_way(url, db, visits, connection):
    with ThreadPoolExecutor() as pool:
        with db.transaction():
            visits.append("new", ["a"])
            upgrading = pool.submit(upgrade, url, force=True)
            wait_for_queue(connection)
            # It must not hold a view yet, or this question would deadlock with it.
            assert visits.info().sequences == 4
            visits.append("new", ["b"])
        assert upgrading.result()
    visits.append("new", ["c"])
    assert_exact(visits, VISITS | {"new": ["a", "b", "c"]})


def test_old_code_that_queued_behind_an_upgrade_is_refused(url, visits, connection, later_release):
    with ThreadPoolExecutor() as pool, psycopg.connect(url) as deployer:
        with later_release():
            assert seqpat_sql.connect(deployer).upgrade()
        queued = pool.submit(visits.append, "new", ["a"])
        wait_for_queue(connection)
        deployer.commit()
        assert isinstance(queued.exception(), seqpat_sql.SchemaVersionError)
    with later_release():
        assert_exact(visits, VISITS)


def test_old_code_whose_snapshot_is_older_than_an_upgrade_cannot_write(url, visits, later_release):
    with psycopg.connect(url) as caller:
        caller.isolation_level = psycopg.IsolationLevel.REPEATABLE_READ
        caller.execute("SELECT")
        with later_release():
            assert upgrade(url)
        with pytest.raises(psycopg.errors.SerializationFailure):
            seqpat_sql.connect(caller).dataset("visits").append("new", ["a"])
    with later_release():
        assert_exact(visits, VISITS)


def test_an_administrators_upgrade_leaves_everything_to_the_owner(
    new_role, bare_url, later_release
):
    owner, owner_url = new_role(bare_url)
    with psycopg.connect(bare_url) as admin, seqpat_sql.connect(owner_url) as db:
        admin.execute(f'GRANT CREATE ON DATABASE {admin.info.dbname} TO "{owner}"')
        admin.commit()
        db.upgrade()
        with later_release():
            assert seqpat_sql.connect(admin).upgrade()
            assert value(admin, "SELECT current_user") == admin.info.user
            admin.commit()
            db.create_dataset("visits").insert_many(VISITS)
            assert_exact(db.dataset("visits"), VISITS)
            assert db.upgrade(force=True)


def test_the_applications_alembic_history_is_untouched(bare_url, later_release):
    history = "SELECT array_agg((xmin, version_num)::text) FROM public.alembic_version"
    with psycopg.connect(bare_url, autocommit=True, options="-c search_path=public") as caller:
        caller.execute("CREATE TABLE alembic_version AS SELECT '3f2a9c'::text AS version_num")
        before = value(caller, history)
        db = seqpat_sql.connect(caller)
        assert db.upgrade()
        db.create_dataset("visits").insert_many(VISITS)
        with later_release():
            assert db.upgrade()
            assert_exact(db.dataset("visits"), VISITS)
        assert value(caller, history) == before
        in_public = "SELECT count(*) FROM pg_class WHERE relnamespace = 'public'::regnamespace"
        assert value(caller, in_public + " AND relname <> 'alembic_version'") == 0


APPLICATIONS_ENV = """
from alembic import context
context.configure(connection=context.config.attributes["connection"], version_table_schema="public")
with context.begin_transaction():
    context.run_migrations()
"""
APPLICATIONS_REVISION = """
import seqpat_sql
from alembic import context, op
revision, down_revision = "a1", None
def upgrade():
    op.execute("CREATE TABLE public.events AS SELECT 1 AS id, 'a' AS action")
    db = seqpat_sql.connect(op.get_bind())
    assert db.upgrade()
    db.attach("visits", table="public.events", item="action", order="id")
    op.execute("INSERT INTO public.events VALUES (2, 'b')")
    assert not context.is_offline_mode()
"""


def test_an_upgrade_inside_the_applications_own_revision(bare_url, tmp_path):
    (tmp_path / "versions").mkdir()
    (tmp_path / "env.py").write_text(APPLICATIONS_ENV)
    (tmp_path / "versions" / "a1.py").write_text(APPLICATIONS_REVISION)
    with engine_for(bare_url).connect() as connection:
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(tmp_path))
        command.upgrade(config, "head")
    with psycopg.connect(bare_url) as connection:
        assert value(connection, "SELECT version_num FROM public.alembic_version") == "a1"
        visits = seqpat_sql.connect(connection).dataset("visits")
        visits.sync()
        assert_exact(visits, {"1": ["a", "b"]})


def test_several_databases_are_upgraded_from_threads(server_url):
    with ExitStack() as stack, ThreadPoolExecutor(3) as pool:
        names = [stack.enter_context(scratch_database(server_url)) for _ in range(3)]
        urls = [make_conninfo(server_url, dbname=name) for name in names]
        assert list(pool.map(upgrade, urls)) == [True] * 3
        assert list(pool.map(upgrade, urls)) == [False] * 3


def test_a_long_upgrade_reports_progress_and_outlasts_timeouts(url, visits, later_release):
    options = "-c test.sleep=0.4 -c statement_timeout=200 -c client_min_messages=error"
    heard = []
    with later_release(), psycopg.connect(url, options=options) as caller:
        assert seqpat_sql.connect(caller).upgrade(on_progress=heard.append)
        assert value(caller, "SHOW statement_timeout") == "200ms"
        assert value(caller, "SHOW client_min_messages") == "error"
        caller.execute("SET client_min_messages = notice")
        caller.execute("DO $$ BEGIN RAISE NOTICE 'seqpat: too late'; END $$")
    assert heard == ["converting 1 of 2", "converting 2 of 2"]


@pytest.mark.parametrize("embedded", [False, True])
def test_the_command_line_prints_the_progress(url, later_release, capsys, monkeypatch, embedded):
    monkeypatch.setattr("seqpat_sql._embedded.EmbeddedServer.start", lambda server: url)
    with later_release():
        assert main(["datasets"] if embedded else ["db", "upgrade", "--db", url]) == 0
    assert capsys.readouterr().err.startswith("converting 1 of 2\nconverting 2 of 2\n")
