"""Creates and migrates the schema."""

import io
import threading
from collections.abc import Callable
from contextlib import nullcontext, suppress
from pathlib import Path

from psycopg import sql

from seqpat_sql._errors import SchemaVersionError, SeqpatError
from seqpat_sql._session.session import REVISION, Session, check_not_newer
from seqpat_sql._session.statements import bundled, planner_settings, statement

_PROGRESS = "seqpat: "
"""A revision reports its progress by notices that begin with this."""
# Two threads that import Alembic at once can each get half of it.
_one_script_at_a_time = threading.Lock()


def upgrade(
    session: Session,
    *,
    force: bool = False,
    on_progress: Callable[[str], object] | None = None,
    afterwards: Callable[[], None] = lambda: None,
) -> bool:
    """Bring the schema to this code's revision, in one transaction. False if it was there.

    `afterwards` is called in that transaction, if the routines were installed.
    """
    if not force:
        # The usual case takes no lock and no privilege, so any role can do it at every start.
        with suppress(SchemaVersionError):
            session.call(session.check_schema, single_statement=True, check_schema=False)
            return False

    def work() -> bool:
        with session.hearing(_PROGRESS, on_progress) if on_progress else nullcontext():
            if changed := install(session, force):
                afterwards()
            return changed

    with session.long_work():
        return session.call(work, "READ COMMITTED", check_schema=False)


def install(session: Session, force: bool) -> bool:
    """The work of `upgrade`. Call it within a transaction."""
    # On a Citus coordinator, what is made here belongs to this server alone.
    with session.setting({"citus.enable_ddl_propagation": "off"}):
        return _install(session, force)


def _install(session: Session, force: bool) -> bool:
    session.run("lock_schema")
    ((encoding, schemas, owner, acts_as_owner),) = session.run("inspect_schema")
    if encoding != "UTF8":
        raise SeqpatError(f"the database's encoding is {encoding}; seqpat-sql needs UTF8")
    if owner and not acts_as_owner:
        check_not_newer(session.run("schema_version")[0][0])
        raise SeqpatError(f"permission denied: only its owner, {owner!r}, can upgrade the schema")
    revision = session.run("installed_revision")[0][0] if owner else None
    if revision == REVISION and not force:
        return False
    if revision:
        check_not_newer(revision)
    for schema in sorted({"seqpat", "seqpat_store"}.difference(schemas)):
        create = sql.SQL(statement("create_schema"))
        session.execute(create.format(schema=sql.Identifier(schema)))
    scripts = [statement("hold_writers")] if owner else []
    if revision != REVISION:
        with _one_script_at_a_time:
            scripts.append(migration_script(revision))
    routines = (file.read_text("utf-8") for file in routine_files())
    scripts += (text.replace("{planner}", planner_settings()) for text in routines)
    session.execute("\n;\n".join([*scripts, statement("hand_over_to_owner")]))
    return True


def routine_files() -> list[Path]:
    """Today's functions, views and grants, in the order of their manifest."""
    folder = bundled("sql") / "routines"
    lines = (folder / "manifest.txt").read_text("utf-8").splitlines()
    return [folder / line for line in lines if line and not line.startswith("#")]


def migration_script(installed: str | None) -> str:
    """The SQL that Alembic writes to go from a revision to this code's.

    We run it in our own or the caller's transaction. So a revision is plain SQL, and never reads
    from the database in Python.
    """
    from alembic.operations import Operations
    from alembic.runtime.migration import MigrationContext, MigrationStep
    from alembic.script import ScriptDirectory

    history = ScriptDirectory(str(bundled("migrations")))
    revisions = list(history.iterate_revisions(REVISION, installed))[::-1]
    steps = [MigrationStep.upgrade_from_script(history.revision_map, each) for each in revisions]
    script = io.StringIO()
    context = MigrationContext.configure(
        dialect_name="postgresql",
        dialect_opts={"paramstyle": "named"},
        opts={
            "as_sql": True,
            "output_buffer": script,
            "starting_rev": installed,
            "fn": lambda heads, context: steps,
            "transactional_ddl": False,
            # Our history lives in our schema, clear of any that the application keeps.
            "version_table_schema": "seqpat_store",
        },
    )
    # `alembic.op` and `alembic.context` are one for the whole process, and the application's own
    # migration may be using them. So there is no env.py, and each revision gets an `op` of its own.
    for each in revisions:
        vars(each.module)["op"] = Operations(context)
    context.run_migrations()
    return script.getvalue()
