"""Moves the trees to the workers, and derives the routines again after each upgrade."""

import json
from collections.abc import Iterable

from seqpat_sql._citus.catalogue import MOVED, Catalogue
from seqpat_sql._citus.declarations import Declarations
from seqpat_sql._citus.readiness import check_cluster, check_servers
from seqpat_sql._citus.routes import route_statements, stand_in
from seqpat_sql._citus.scripts import script, template
from seqpat_sql._citus.sql_text import STORE, tidied, usage
from seqpat_sql._citus.workers import worker_statements
from seqpat_sql._errors import InvalidInputError, SeqpatError
from seqpat_sql._session import schema
from seqpat_sql._session.session import Session
from seqpat_sql._session.statements import statement
from seqpat_sql._store.forest.maintenance import crown_upgraded

MAX_SHARDS = 256
OWN_ROUTINES = ("forest_walk", "moving", "built_rows")
"""The scripts of the only routines that are written for a cluster, or written anew."""

_MOVED_NAMES = f"'{{{', '.join(MOVED)}}}'"
_SETTINGS = {
    "search_path": "pg_catalog, pg_temp",
    "quote_all_identifiers": "off",
    "check_function_bodies": "off",
    "client_min_messages": "error",
    "citus.enable_ddl_propagation": "off",
    "citus.multi_shard_modify_mode": "sequential",
    "citus.create_object_propagation": "immediate",
    "citus.shard_replication_factor": "1",
    "citus.use_citus_managed_tables": "off",
    "citus.enable_schema_based_sharding": "off",
}


def distribute(session: Session, shards: int | None) -> bool:
    """Spread the trees over the workers, in one transaction. False if they already were."""
    if shards is not None and not 1 <= shards <= MAX_SHARDS:
        raise InvalidInputError(f"shards must be from 1 to {MAX_SHARDS}, not {shards}")

    def work() -> bool:
        usual_shards = check_cluster(session)
        session.run("lock_schema")
        if session.run("has_shards")[0][0]:
            return False
        with session.setting(_as_owner(session)):
            check_servers(session, warns=True)
        sharding = script(
            "sharding", shards=shards or min(usual_shards, MAX_SHARDS), tables=_MOVED_NAMES
        )
        with session.setting(_SETTINGS):
            if session.run("is_distributed")[0][0]:  # It was restored from a cluster's dump.
                with session.setting(_as_owner(session)):
                    session.execute(sharding)
                schema.install(session, force=True)
            else:
                schema.install(session, force=False)
                with session.setting(_as_owner(session)):
                    _move_tables(session, sharding)
                schema.install(session, force=True)
                _drop_moved_tables(session)
            _derive(session)
        return True

    with session.long_work():
        changed = session.call(work, "READ COMMITTED", check_schema=False)
    if changed:  # That may have been an upgrade too.
        crown_upgraded(session, None)
    return changed


def route(session: Session) -> None:
    """Derive the routines of a distributed database. The plain ones must be freshly installed."""
    if session.run("has_shards")[0][0]:
        with session.setting(_as_owner(session)):  # A worker that was added since may lack a grant.
            check_servers(session, warns=False)
    _derive(session)


def _derive(session: Session) -> None:
    with session.setting({**_SETTINGS, **_as_owner(session)}):
        _run(session, [script("upgrading")])
        _add_tree_columns(session)
        _install_calls(session)
        _run(session, [*map(script, OWN_ROUTINES), script("grants")])
        declared = declarations(session)
        shards = {shard: json.loads(names) for shard, names in session.run("shards")}
        stale = [f"DROP SCHEMA {name} CASCADE" for (name,) in session.run("derived_schemas")]
        with session.setting({"citus.enable_ddl_propagation": "on"}):
            _run(session, [*stale, *worker_statements(declared, shards)])
        _run(session, route_statements(declared))


def declarations(session: Session) -> Declarations:
    """Checked for every routine that this code defines. Any other is a user's, and left alone."""
    texts = [*(file.read_text("utf-8") for file in schema.routine_files())]
    texts += map(script, OWN_ROUTINES)
    declared = Declarations(Catalogue(session))
    declared.check({name.removeprefix(STORE) for x in texts for name in usage(tidied(x)).calls})
    return declared


def _add_tree_columns(session: Session) -> None:
    with session.setting({"citus.enable_ddl_propagation": "on"}):
        for column, type in session.run("new_tree_columns"):
            session.execute(template("add_tree_column", column=column, type=type))
            session.execute(template("send_tree_column", column=column))


def _as_owner(session: Session) -> dict[str, str]:
    """Routines that run with their owner's rights must all have the same one."""
    ((_, _, owner, _),) = session.run("inspect_schema")
    return {"role": owner} if owner else {}


def _move_tables(session: Session, sharding: str) -> None:
    session.execute(statement("hold_writers"))
    session.execute(f"LOCK {STORE}trees IN EXCLUSIVE MODE")
    relations = Catalogue(session).relations
    session.execute(script("tables", tables=_MOVED_NAMES, sharding=sharding))
    _install_calls(session)
    _run(session, (stand_in(relations[name]) for name in MOVED))


def _install_calls(session: Session) -> None:
    columns = [name for name, _ in Catalogue(session).relations["trees"].columns[1:]]
    new_tree = ", ".join(f"NEW.{name}" for name in columns)
    calls = script("calls", tree_columns=", ".join(columns), new_tree=new_tree)
    view_question = template(
        "asking",
        datasets="dataset",
        answer=template("view_answer"),
        answer_again=template("view_answer_again"),
    )
    listings = script("listings", view_question=view_question)
    _run(session, [script("asking"), script("gate"), calls, listings])


def _drop_moved_tables(session: Session) -> None:
    if views := [name for (name,) in session.run("foreign_dependents")]:
        raise SeqpatError(
            f"cannot move the private tables that these views read: {', '.join(views)}. "
            "Drop them, or base them on the views in the schema seqpat."
        )
    tables = ", ".join(f"seqpat_moved.{name}" for name in MOVED)
    session.execute(f"DROP TABLE {tables}; DROP SCHEMA seqpat_moved")


def _run(session: Session, statements: Iterable[str]) -> None:
    # One at a time, since Citus passes on the text that a statement came in.
    for each in statements:
        session.execute(each)
