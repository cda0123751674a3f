"""Databases on a Citus cluster. Each is one database, of the same name, on every server."""

import uuid
from contextlib import ExitStack, contextmanager

import psycopg
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from seqpat_sql import Event
from support.scratch import scratch_database

KEYS = "uvwxyz"


def workers_of(server_url):
    """Empty unless the database of `server_url` has Citus."""
    with psycopg.connect(server_url) as admin:
        if not admin.execute("SELECT to_regclass('pg_dist_node')").fetchone()[0]:
            return []
        nodes = admin.execute("SELECT nodename, nodeport FROM pg_dist_node WHERE groupid > 0")
        return [make_conninfo(server_url, host=host, port=port) for host, port in sorted(nodes)]


@contextmanager
def scratch_everywhere(server_url, workers, template="template0"):
    name = f"seqpat_test_{uuid.uuid4().hex[:12]}"
    with ExitStack() as stack:
        for server in *workers, server_url:
            stack.enter_context(scratch_database(server, template, name))
        yield name


def seal(servers, name):
    """Citus keeps a process in each database that it was used in, and that would bar a copy."""
    for server in servers:
        with psycopg.connect(server, autocommit=True) as admin:
            admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
            admin.execute(
                "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = %s", (name,)
            )


def join(server_url, workers, name):
    """Make a cluster of the databases called `name`, or add these workers to it."""
    for server in *workers, server_url:
        with psycopg.connect(make_conninfo(server, dbname=name), autocommit=True) as admin:
            admin.execute("CREATE EXTENSION IF NOT EXISTS citus")
    with (
        psycopg.connect(server_url, autocommit=True) as turn,
        psycopg.connect(make_conninfo(server_url, dbname=name), autocommit=True) as admin,
    ):
        # Adding a node rewrites its roles, which tests that run side by side share.
        turn.execute("SELECT pg_advisory_lock(0)")
        admin.execute("SELECT citus_set_coordinator_host(%s, %s)", address(server_url))
        for worker in workers:
            admin.execute("SELECT citus_add_node(%s, %s)", address(worker))


def forest_in(db, name="forest"):
    dataset = db.create_dataset(name, segment="on")
    dataset.insert_many({key: [Event("a", None, {"on": key})] for key in KEYS})
    return dataset


def append_to_all(dataset):
    dataset.insert_many({key: ["a"] for key in KEYS}, if_exists="append")


def address(server):
    given = conninfo_to_dict(server)
    return given["host"], int(given.get("port", 5432))
