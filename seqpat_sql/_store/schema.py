"""Creates and migrates the schema."""

import io
from contextlib import suppress

from psycopg import sql

from seqpat_sql._errors import SchemaVersionError, SeqpatError
from seqpat_sql._store.session import REVISION, Session, check_not_newer
from seqpat_sql._store.statements import bundled, statement


def upgrade(session: Session, *, force: bool = False) -> bool:
    """Bring the schema to this code's revision, in one transaction. False if it was there."""
    if not force:
        # The usual case takes no lock and no privilege, so any role can do it at every start.
        with suppress(SchemaVersionError):
            session.call(session.check_schema, single_statement=True, check_schema=False)
            return False
    return session.call(lambda: _install(session, force), "READ COMMITTED", check_schema=False)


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
        scripts.append(migration_script(revision))
    routines = sorted((bundled("sql") / "routines").glob("*.sql"))
    scripts += (file.read_text("utf-8") for file in routines)
    session.execute("\n;\n".join([*scripts, statement("hand_over_to_owner")]))
    return True


def migration_script(installed: str | None) -> str:
    """The SQL that Alembic writes to go from a revision to this code's."""
    from alembic import command
    from alembic.config import Config

    script = io.StringIO()
    config = Config(output_buffer=script)
    config.set_main_option("script_location", str(bundled("migrations")).replace("%", "%%"))
    command.upgrade(config, f"{installed or 'base'}:{REVISION}", sql=True)
    return script.getvalue()
