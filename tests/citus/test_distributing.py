"""Distributing a filled database, and looking after the cluster."""

import random
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

import psycopg
import pytest
from psycopg import sql
from psycopg.conninfo import conninfo_to_dict, make_conninfo

import seqpat_sql
from seqpat_sql import Event, SeqpatError
from seqpat_sql._citus.catalogue import MOVED
from support import cluster
from support.judging import assert_exact

START = datetime(2024, 1, 1, tzinfo=UTC)
AWKWARD = ["a", "b", 'c="\\', "(d,{e})", "NULL", "."]
VIEWS = "SELECT table_name FROM information_schema.views WHERE table_schema = 'seqpat'"


def fill(db):
    rng = random.Random(3)
    items = {str(key): rng.choices(AWKWARD, [9, 6, 3, 1, 1, 1], k=6) for key in range(12)}
    events = {
        key: [
            Event(item, START + timedelta(seconds=at / 3), {"on": str(int(key) % 6)})
            for at, item in enumerate(each)
        ]
        for key, each in items.items()
    }
    db.create_dataset("one").insert_many(events)
    db.create_dataset("many", segment="on").insert_many(events)
    return items


def everything(connection):
    """Every row of every view."""
    return {
        view: sorted(map(repr, connection.execute(f"SELECT * FROM seqpat.{view}")))
        for (view,) in connection.execute(VIEWS).fetchall()
    }


def servers_with_trees(connection):
    ((servers,),) = connection.execute(
        "SELECT count(DISTINCT groupid) FROM seqpat_store.trees, pg_dist_placement"
        " WHERE shardid = get_shard_id_for_distribution_column('seqpat_shards.trees', id)"
    )
    return servers


@contextmanager
def appending(url, items):
    def append():
        with seqpat_sql.connect(url) as db:
            while not stop.wait(0.05):
                key = rng.choice(sorted(items))
                db.dataset("many").append(key, ["b"])
                items[key].append("b")

    stop, rng = threading.Event(), random.Random(4)
    with ThreadPoolExecutor() as pool:
        writer = pool.submit(append)
        try:
            yield
        finally:
            stop.set()
        writer.result()


def test_a_filled_database_through_upgrade_a_new_worker_and_rebalancing(
    server_url, workers, plain_url, plain_db, admin
):
    items = fill(plain_db)
    admin.execute("CREATE VIEW public.mine AS SELECT count(*) FROM seqpat.events")
    admin.execute("SET DateStyle = 'ISO, DMY'; SET TimeZone = 'Asia/Kolkata'")
    before = everything(admin)
    assert all(before[view] for view in ("events", "patterns", "tree_arcs", "journeys"))

    assert plain_db.distribute(shards=4)
    assert not plain_db.distribute()
    assert everything(admin) == before
    assert plain_db.upgrade(force=True)
    assert admin.execute("SELECT * FROM public.mine").fetchall() == [(144,)]

    cluster.join(server_url, workers[1:], conninfo_to_dict(plain_url)["dbname"])
    assert servers_with_trees(admin) == 1
    with appending(plain_url, items):
        admin.execute(
            "SELECT rebalance_table_shards('seqpat_shards.trees',"
            " rebalance_strategy => 'by_shard_count')"
        )
    assert servers_with_trees(admin) > 1
    assert_exact(plain_db.dataset("many"), items)
    assert plain_db.dataset("one").verify() == []


def test_a_restored_dump_is_distributed_again(server_url, workers, url, db, connection, tmp_path):
    items, dump = fill(db), tmp_path / "dump"
    ((programs,),) = connection.execute("SELECT setting FROM pg_config WHERE name = 'BINDIR'")
    subprocess.run([f"{programs}/pg_dump", "--format=custom", "--file", dump, url], check=True)
    with cluster.scratch_everywhere(server_url, workers) as name:
        copy = make_conninfo(server_url, dbname=name)
        subprocess.run([f"{programs}/pg_restore", "--exit-on-error", "-d", copy, dump], check=True)
        with seqpat_sql.connect(copy) as restored, psycopg.connect(copy, autocommit=True) as admin:
            many = restored.dataset("many")
            for call in many.item_counts, lambda: many.append("0", ["a"]):
                with pytest.raises(SeqpatError, match="seqpat db distribute"):
                    call()
            cluster.join(server_url, workers, name)
            assert restored.distribute(shards=3)
            assert not restored.distribute()
            assert everything(admin) == everything(connection)
            assert servers_with_trees(admin) > 1
            many.append("0", ["a"])
            assert_exact(many, items | {"0": [*items["0"], "a"]})


def test_a_limit_chooses_the_same_places_in_every_question(db):
    fill(db)
    many = db.dataset("many")
    for limit in range(1, many.support(["a"]), 3):
        places = many.find(["a"], limit)
        assert len(set(places)) == limit
        assert [each[:2] for each in many.find_events(["a"], limit)] == places
        assert [each[:2] for each in many.find_in_context(["a"], 1, limit)] == places


def test_an_ordinary_owner_is_told_what_each_server_lacks(new_role, server_url, workers):
    def on(server, command):
        with psycopg.connect(make_conninfo(server, dbname=name), autocommit=True) as admin:
            admin.execute("SET citus.enable_ddl_propagation = off")
            admin.execute(sql.SQL(command).format(sql.Identifier(name), sql.Identifier(owner)))

    first, second = ("{}:{}".format(*cluster.address(each)) for each in workers[:2])
    with cluster.scratch_everywhere(server_url, workers) as name:
        cluster.join(server_url, workers, name)
        url = make_conninfo(server_url, dbname=name)
        owner, its_url = new_role(url)
        on(workers[0], "REVOKE CONNECT ON DATABASE {0} FROM PUBLIC")
        with seqpat_sql.connect(its_url) as db, seqpat_sql.connect(url) as superuser:
            with pytest.raises(SeqpatError) as refusal:
                db.distribute(shards=2)
            for fault in "coordinator needs", f"log in to the worker {first}", f"{second} needs":
                assert fault in str(refusal.value)

            for server in server_url, *workers:
                on(server, "GRANT CONNECT, CREATE ON DATABASE {} TO {}")
            db.distribute(shards=2)
            superuser.upgrade(force=True)
            items = fill(db)
            assert_exact(db.dataset("many"), items)

            on(workers[1], "REVOKE CREATE ON DATABASE {} FROM {}")
            with pytest.raises(SeqpatError, match=f"The worker {second} needs GRANT CREATE"):
                db.upgrade(force=True)


def test_a_users_view_of_a_private_table_stops_it_with_nothing_changed(plain_db, admin):
    items = fill(plain_db)
    admin.execute("CREATE VIEW public.mine AS SELECT * FROM seqpat_store.nodes")
    with pytest.raises(SeqpatError, match=r"these views read: public\.mine"):
        plain_db.distribute(shards=1)
    assert admin.execute("SELECT count(*) FROM pg_dist_partition").fetchall() == [(0,)]
    assert_exact(plain_db.dataset("one"), items)


def test_no_routine_on_the_coordinator_can_read_an_empty_shell(db, connection):
    naming_shards = connection.execute(
        "SELECT pronamespace::regnamespace || '.' || proname, l.lanname FROM pg_proc"
        " JOIN pg_language AS l ON l.oid = prolang WHERE prosrc ~ 'seqpat_shards'"
        " AND pronamespace::regnamespace::text !~ '^seqpat_(shard_|worker)'"
    ).fetchall()
    assert {name for name, _ in naming_shards if not name.startswith("seqpat_citus.")} == {
        "seqpat_store.move_sequences"
    }
    # Only a function in SQL can be inlined where Citus does not see it. This one reads the catalog.
    assert [name for name, language in naming_shards if language != "plpgsql"] == [
        "seqpat_citus.columns_of"
    ]
    assert not connection.execute(
        "SELECT viewname FROM pg_views WHERE definition ~ '(FROM|JOIN|,)[ (\\n]*seqpat_shards'"
    ).fetchall()

    # A routine that nobody derived, in the shape that Citus gets wrong, reads the true rows.
    fill(db)
    connection.execute("SET citus.enable_ddl_propagation = off")
    for table in MOVED:
        connection.execute(
            f"CREATE OR REPLACE FUNCTION public.probe(tree integer) RETURNS SETOF integer"
            f" LANGUAGE sql STABLE AS 'SELECT 1 FROM seqpat_store.{table} WHERE tree_id = tree'"
        )
        found = connection.execute(
            "WITH RECURSIVE walk (n) AS (SELECT 0 UNION ALL SELECT p FROM walk,"
            " seqpat_store.trees AS t, public.probe(t.id) AS p WHERE n = 0) SELECT sum(n) FROM walk"
        ).fetchall()
        assert found == connection.execute(f"SELECT count(*) FROM seqpat_shards.{table}").fetchall()
