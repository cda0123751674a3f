"""No question sees half of an edit, whatever the timing, and whichever server dies."""

import os
import socket
import subprocess
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, nullcontext, suppress
from pathlib import Path
from shutil import chown

import psutil
import psycopg
import pytest
from psycopg.conninfo import conninfo_to_dict, make_conninfo

import seqpat_sql
from seqpat_sql import SeqpatError
from support import cluster
from support.cluster import KEYS, append_to_all, forest_in
from support.judging import assert_exact
from support.observing import value, wait_until


def test_readers_see_each_edit_whole_or_not_at_all(url, db):
    def read(query):
        seen = set()
        with psycopg.connect(url, autocommit=True) as reader:
            while not stop.is_set():
                seen.add(reader.execute(query).fetchone()[0])
        return seen

    forest, stop = forest_in(db), threading.Event()
    with ThreadPoolExecutor() as pool:
        readers = [
            pool.submit(read, query)
            for query in (
                "SELECT seqpat.support('forest', '{a}')",
                "SELECT count(*) FROM seqpat.find('forest', '{a}')",
                "SELECT count(*) FROM seqpat.events",
                "SELECT support / share FROM seqpat.patterns WHERE length = 1 AND share = 1",
            )
        ]
        try:
            for _ in range(15):
                append_to_all(forest)
        finally:
            stop.set()
        for seen in (reader.result() for reader in readers):
            assert len(seen) > 2
            assert {count % len(KEYS) for count in seen} == {0}


def test_a_snapshot_keeps_its_moment_or_fails(url, db):
    forest = forest_in(db)
    with seqpat_sql.connect(url) as other:
        with other.snapshot():
            assert other.dataset("forest").slice(["u"]).support(["a"]) == 1
            append_to_all(forest)
            assert len(other.dataset("forest").find(["a"])) == len(KEYS)
        with other.snapshot():
            late = other.dataset("forest")
            append_to_all(forest)
            with pytest.raises(psycopg.errors.SerializationFailure), other.transaction():
                late.find(["a"])


def test_an_edit_of_one_tree_commits_in_two_phases(db, connection):
    forest = forest_in(db)
    records = "SELECT gid FROM pg_dist_transaction"
    before = set(connection.execute(records))
    forest.append("u", ["a"])
    assert len(set(connection.execute(records)) - before) == 1


def test_a_worker_that_lacks_a_tree_gives_an_error(db, connection):
    forest = forest_in(db)
    connection.execute("DELETE FROM seqpat_shards.trees WHERE segment = 'u'")
    for call in forest.item_counts, forest.verify, lambda: forest.append("u", ["a"]):
        with pytest.raises(psycopg.errors.SerializationFailure, match="a worker does not hold"):
            call()


class PrivateServer:
    """A server of the coordinator's own build, on loopback, that a test may kill."""

    def __init__(self, programs, folder):
        self.programs, self.data = Path(programs), Path(folder)
        self.account = "postgres" if os.geteuid() == 0 else None
        if self.account:
            chown(folder, self.account)
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]

    def run(self, program, *arguments):
        command = [self.programs / program, "-D", self.data, *arguments]
        subprocess.run(command, check=True, user=self.account, cwd="/", stdout=subprocess.DEVNULL)

    def start(self):
        options = (
            f"-p {self.port} -c listen_addresses=127.0.0.1 -k '' -c shared_preload_libraries=citus"
            " -c citus.enable_statistics_collection=off -c citus.node_conninfo=sslmode=disable"
        )
        self.run("pg_ctl", "-l", self.data / "log", "-o", options, "-w", "start")

    def kill(self):
        postmaster = psutil.Process(int((self.data / "postmaster.pid").read_text().split()[0]))
        postmaster.suspend()
        processes = [*postmaster.children(), postmaster]
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        psutil.wait_procs(processes, timeout=5)
        (self.data / "postmaster.pid").unlink()


@contextmanager
def private_server(server_url):
    with psycopg.connect(server_url) as admin:
        ((programs,),) = admin.execute("SELECT setting FROM pg_config WHERE name = 'BINDIR'")
    if cluster.address(server_url)[0] not in ("127.0.0.1", "localhost"):
        pytest.skip("needs a Citus cluster on this machine")
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        worker = PrivateServer(programs, folder)
        user = conninfo_to_dict(server_url)["user"]
        worker.run("initdb", "--no-sync", "-U", user, "-A", "trust", "-E", "UTF8")
        worker.start()
        try:
            yield worker
        finally:
            with suppress(FileNotFoundError):
                worker.kill()


@contextmanager
def cluster_with_a_doomed(role, server_url, workers):
    """Yields that server, and the connection strings of the coordinator and the two workers."""
    with private_server(server_url) as doomed:
        own = make_conninfo(server_url, host="127.0.0.1", port=doomed.port)
        servers = [own, *workers[:2]] if role == "coordinator" else [server_url, workers[0], own]
        first, *rest = (each for each in servers if each != own)
        with cluster.scratch_everywhere(first, rest) as name:
            with psycopg.connect(own, autocommit=True) as admin:
                admin.execute(f"CREATE DATABASE {name}")
            cluster.join(servers[0], servers[1:], name)
            urls = [make_conninfo(each, dbname=name) for each in servers]
            warned = pytest.warns(UserWarning, match=f"not logical on 127.0.0.1:{doomed.port},")
            with seqpat_sql.connect(urls[0]) as db:
                with warned if role == "worker" else nullcontext():
                    db.distribute(shards=2)
                append_to_all(forest_in(db))
            yield doomed, *urls


def test_a_killed_worker_gives_errors_and_loses_nothing(server_url, workers):
    with (
        cluster_with_a_doomed("worker", server_url, workers) as (doomed, url, _, _),
        seqpat_sql.connect(url) as db,
    ):
        forest = db.dataset("forest")

        def die_before_the_commit():
            with db.transaction():
                append_to_all(forest)
                doomed.kill()

        with pytest.raises(SeqpatError):
            die_before_the_commit()
        for call in forest.item_counts, forest.verify, lambda: append_to_all(forest):
            with pytest.raises(SeqpatError, match="connection"):
                call()

        doomed.start()
        assert_exact(forest, {key: ["a", "a"] for key in KEYS})
        append_to_all(forest)
        assert forest.support(["a"]) == 3 * len(KEYS)


# A worker checks this key as it prepares to commit, and waits for any rival that has the same one.
BRAKE = """
CREATE TABLE public.brake (key integer UNIQUE DEFERRABLE INITIALLY DEFERRED);
SELECT create_distributed_table('public.brake', 'key', colocate_with => 'seqpat_shards.trees')
"""
PULL_BRAKE = """
INSERT INTO public.brake
SELECT min(key) FROM generate_series(1, 100) AS key, pg_dist_shard_placement
WHERE shardid = get_shard_id_for_distribution_column('public.brake', key) AND nodeport = %s
"""
PREPARED = "SELECT count(*) FROM pg_prepared_xacts WHERE database = current_database()"


@pytest.mark.parametrize("role", ["worker", "coordinator"])
def test_a_kill_between_the_two_phases_of_a_commit(server_url, workers, role):
    def edit():
        with psycopg.connect(url) as caller:
            append_to_all(seqpat_sql.connect(caller).dataset("forest"))
            caller.execute(PULL_BRAKE, cluster.address(slow)[1:])

    def prepared_on(worker):
        with psycopg.connect(worker) as observer:
            return value(observer, PREPARED)

    def is_settled():
        admin.execute("SELECT recover_prepared_transactions()")
        return prepared_on(slow) == prepared_on(quick) == 0

    with cluster_with_a_doomed(role, server_url, workers) as (doomed, url, slow, quick):
        with psycopg.connect(url, autocommit=True) as admin:
            admin.execute(BRAKE)
        with ThreadPoolExecutor() as pool, closing(psycopg.connect(url)) as rival:
            rival.execute(PULL_BRAKE, cluster.address(slow)[1:])
            editing = pool.submit(edit)
            wait_until(lambda: prepared_on(quick))
            doomed.kill()
        acknowledged = editing.exception() is None
        doomed.start()

        expected = {key: ["a"] * (2 + acknowledged) for key in KEYS}
        with psycopg.connect(url, autocommit=True) as admin:
            forest = seqpat_sql.connect(admin).dataset("forest")
            with suppress(psycopg.errors.SerializationFailure):
                assert len(forest.find(["a"])) == (2 + acknowledged) * len(KEYS)
            wait_until(is_settled)
            assert_exact(forest, expected)
            append_to_all(forest)
            assert_exact(forest, {key: [*items, "a"] for key, items in expected.items()})
