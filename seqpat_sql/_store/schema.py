"""Creates and migrates the schema."""

import io
from contextlib import suppress

from psycopg import sql

from seqpat_sql._errors import SchemaVersionError, SeqpatError
from seqpat_sql._store.session import REVISION, Session, check_not_newer, check_revision
from seqpat_sql._store.statements import bundled, statement


def upgrade(session: Session, *, force: bool = False) -> bool:
    """Bring the schema to this code's revision, in one transaction. False if it was there."""
    if not force:
        # The usual case takes no lock and no privilege, so any role can do it at every start.
        with suppress(SchemaVersionError):
            check_revision(session.ask("schema_version")[0][0])
            return False
    with session.transaction("READ COMMITTED", check_schema=False):
        session.run("lock_schema")
        ((encoding, schemas, installed),) = session.run("inspect_schema")
        if encoding != "UTF8":
            raise SeqpatError(f"the database's encoding is {encoding}; seqpat-sql needs UTF8")
        revision = session.run("installed_revision")[0][0] if installed else None
        if revision == REVISION and not force:
            return False
        if revision:
            check_not_newer(revision)
        for schema in sorted({"seqpat", "seqpat_store"}.difference(schemas)):
            create = sql.SQL(statement("create_schema"))
            session.execute(create.format(schema=sql.Identifier(schema)))
        if revision != REVISION:
            session.execute(migration_script(revision))
        for file in sorted((bundled("sql") / "routines").glob("*.sql")):
            session.execute(file.read_text("utf-8"))
    return True


def migration_script(installed: str | None, target: str = REVISION) -> str:
    """The SQL that Alembic writes to go from one revision to another."""
    from alembic import command
    from alembic.config import Config

    script = io.StringIO()
    config = Config(output_buffer=script)
    config.set_main_option("script_location", str(bundled("migrations")).replace("%", "%%"))
    command.upgrade(config, f"{installed or 'base'}:{target}", sql=True)
    return script.getvalue()
