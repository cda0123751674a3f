"""Checks that a cluster can take the trees, before anything is changed."""

import json

from seqpat_sql._errors import SeqpatError, warn_caller
from seqpat_sql._session.session import Session


def check_cluster(session: Session) -> int:
    """The cluster's usual number of shards, once it is clear that this is its coordinator."""
    if not session.run("has_citus")[0][0]:
        raise SeqpatError(
            "this database has no Citus. A superuser must run CREATE EXTENSION citus on the "
            "coordinator and on each worker, and add the workers with citus_add_node."
        )
    ((is_coordinator, is_listed, workers, shards),) = session.run("inspect_cluster")
    if not is_coordinator:
        raise SeqpatError("this server is a Citus worker. Connect to the coordinator.")
    if not workers:
        raise SeqpatError(
            "the Citus cluster has no worker. A superuser must add one with citus_add_node."
        )
    if not is_listed:
        raise SeqpatError(
            "the Citus cluster does not list its coordinator. A superuser must call "
            "citus_set_coordinator_host."
        )
    return int(shards)


def check_servers(session: Session, *, warns: bool) -> None:
    """Refuse unless the current role can work on every server. Each one at fault is named.

    `warns` asks for a warning about the workers that could not be rebalanced under a writer.
    """
    ((role, database, can_create),) = session.run("inspect_role")
    grant = f"GRANT CREATE ON DATABASE {database} TO {role}"
    faults = [] if can_create else [f"The coordinator needs {grant}."]
    not_logical = []
    for worker, reached, result in session.run("inspect_workers"):
        if not reached:
            faults.append(
                f"The coordinator cannot log in to the worker {worker} as {role} "
                f"({' '.join(result.split())}). The role must exist there, with its password in "
                "the coordinator's pg_dist_authinfo."
            )
            continue
        can_create, wal_level = json.loads(result)
        if not can_create:
            faults.append(f"The worker {worker} needs {grant}.")
        if wal_level != "logical":
            not_logical.append(worker)
    if faults:
        raise SeqpatError(" ".join(["the cluster is not ready.", *faults]))
    if not_logical and warns:
        warn_caller(
            f"wal_level is not logical on {', '.join(not_logical)}, so shards can be moved from "
            "there only while edits wait. Set it, and restart, before you rebalance."
        )
