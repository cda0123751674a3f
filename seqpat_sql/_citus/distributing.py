"""Moves the trees to the workers, and derives the routines again after each upgrade."""

import json
from collections.abc import Iterable

from seqpat_sql._citus.catalogue import MOVED, STORE, Catalogue
from seqpat_sql._citus.routes import route_statements, stand_in
from seqpat_sql._citus.scripts import script
from seqpat_sql._citus.workers import worker_statements
from seqpat_sql._errors import InvalidInputError, SeqpatError
from seqpat_sql._session import schema
from seqpat_sql._session.session import Session
from seqpat_sql._session.statements import statement

MAX_SHARDS = 256
REPLACEMENTS = ("forest_walk", "moving")
"""The scripts of the only routines that are written anew for a cluster."""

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
        usual_shards = _check_cluster(session)
        session.run("lock_schema")
        if session.run("has_shards")[0][0]:
            return False
        sharding = script(
            "sharding", shards=str(shards or min(usual_shards, MAX_SHARDS)), tables=_MOVED_NAMES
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
            route(session)
        return True

    with session.long_work():
        return session.call(work, "READ COMMITTED", check_schema=False)


def route(session: Session) -> None:
    """Derive the routines of a distributed database. The plain ones must be freshly installed."""
    with session.setting({**_SETTINGS, **_as_owner(session)}):
        session.run("close_all_gates")
        _install_calls(session)
        _run(session, ["DROP SCHEMA IF EXISTS seqpat_routes CASCADE"])
        _run(session, map(script, REPLACEMENTS))
        catalogue = Catalogue(session)
        shards = {shard: json.loads(names) for shard, names in session.run("shards")}
        stale = [f"DROP SCHEMA {name} CASCADE" for (name,) in session.run("derived_schemas")]
        with session.setting({"citus.enable_ddl_propagation": "on"}):
            _run(session, [*stale, *worker_statements(catalogue, shards)])
        revoke = "REVOKE ALL ON ALL FUNCTIONS IN SCHEMA seqpat_routes FROM PUBLIC"
        _run(session, [*route_statements(catalogue), revoke])


def _check_cluster(session: Session) -> int:
    """The cluster's usual number of shards, once it is clear that it can take the trees."""
    if not session.run("has_citus")[0][0]:
        raise SeqpatError(
            "this database has no Citus. Run CREATE EXTENSION citus on the coordinator and on "
            "each worker, and add the workers with citus_add_node."
        )
    ((is_coordinator, is_listed, workers, shards),) = session.run("inspect_cluster")
    if not is_coordinator:
        raise SeqpatError("this server is a Citus worker. Connect to the coordinator.")
    if not workers:
        raise SeqpatError("the Citus cluster has no worker. Add one with citus_add_node.")
    if not is_listed:
        raise SeqpatError(
            "the Citus cluster does not list its coordinator. Call citus_set_coordinator_host."
        )
    return int(shards)


def _as_owner(session: Session) -> dict[str, str]:
    """Routines that run with their owner's rights must all have the same one."""
    ((_, _, owner, _),) = session.run("inspect_schema")
    return {"role": owner}


def _move_tables(session: Session, sharding: str) -> None:
    session.execute(statement("hold_writers"))
    session.execute(f"LOCK {STORE}trees IN EXCLUSIVE MODE")
    relations = Catalogue(session).relations
    session.execute(script("tables", tables=_MOVED_NAMES, sharding=sharding))
    _install_calls(session)
    _run(session, (stand_in(relations[STORE + name]) for name in MOVED))


def _install_calls(session: Session) -> None:
    columns = [name for name, _ in Catalogue(session).relations[f"{STORE}trees"].columns[1:]]
    new_tree = ", ".join(f"NEW.{name}" for name in columns)
    calls = script("calls", tree_columns=", ".join(columns), new_tree=new_tree)
    _run(session, [calls, script("gate")])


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
