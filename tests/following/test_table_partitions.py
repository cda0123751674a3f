"""A partition that comes or goes costs its own rows, whatever else happens meanwhile."""

from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

import seqpat_sql
from seqpat_sql import SyncResult
from seqpat_sql._cli import main
from seqpat_sql._follow import blocks
from support.following_tables import BY_DAY, add, assert_follows, attach, day_bounds
from support.observing import value, wait_for_queue

ALTER = "ALTER TABLE app.events"
ROWS_READ = """
SELECT coalesce(sum(seq_tup_read + coalesce(idx_tup_fetch, 0)), 0) FROM pg_stat_xact_user_tables
WHERE relid::regclass::text LIKE %s
"""
TRIGGERS = "SELECT count(*) FROM pg_trigger WHERE tgrelid = %s::regclass"


def create(day):
    return f"CREATE TABLE app.day_{day} PARTITION OF app.events {day_bounds(day)}"


def attach_day(day):
    return f"{ALTER} ATTACH PARTITION app.day_{day} {day_bounds(day)}"


def fill(day, table="app.events"):
    """Ten rows, for a visitor of that day's own and for one who comes every day."""
    return (
        f"INSERT INTO {table} (id, visitor, action, at) SELECT n, n % 2 * {day}, n % 3,"
        f" {10 * day} + n FROM generate_series(0, 9) AS n"
    )


@pytest.fixture
def visits(db, connection):
    connection.execute(BY_DAY)
    for day in range(1, 6):
        connection.execute(f"{create(day)}; {fill(day)}")
    return attach(db)


def test_the_work_is_that_of_the_partitions_own_rows(url, visits, connection, monkeypatch):
    connection.execute(
        "INSERT INTO app.events (visitor, action, at) SELECT generate_series(100, 140), 'a', 45"
    )
    visits.sync()
    opened, unpacked = [], blocks.unpacked
    monkeypatch.setattr(blocks, "unpacked", lambda packed: opened.append(1) or unpacked(packed))
    outside = f"CREATE TABLE app.day_7 (LIKE app.events); {fill(7, 'app.day_7')}"
    for change, read, added, removed in [
        (create(8), 0, 0, 0),
        ("DROP TABLE app.day_8", 0, 0, 0),
        (f"{create(6)}; {fill(6)}", 10, 10, 0),
        (f"{outside}; {attach_day(7)}", 10, 10, 0),
        (f"{create(8)}; {fill(8)}; DROP TABLE app.day_8", 0, 0, 0),
        (f"{fill(1)}; DELETE FROM app.day_1 WHERE id = 3; DROP TABLE app.day_1", 0, 0, 10),
        (f"{ALTER} DETACH PARTITION app.day_2; UPDATE app.day_2 SET action = 'x'", 0, 0, 10),
        (f"{attach_day(2)}; {ALTER} DETACH PARTITION app.day_2", 0, 0, 0),
        ("TRUNCATE app.day_3", 0, 0, 10),
        (f"{fill(7)}; TRUNCATE app.day_7; {fill(7)}; DELETE FROM app.day_7 WHERE id > 3", 4, 4, 10),
        ("VACUUM FULL app.day_4", 0, 0, 0),
        (fill(8), 0, 10, 0),
    ]:
        connection.execute(change)
        assert visits.verify() == [], change
        with psycopg.connect(url) as caller:
            result = seqpat_sql.connect(caller).dataset("visits").sync()
            assert result[1:] == (added, removed, 0, False, None), change
            assert value(caller, ROWS_READ, ["app.%"]) == read, change
        assert len(opened) <= (6 if added or removed else 0), change
        opened.clear()
        assert_follows(visits, connection)
        assert visits.sync() == SyncResult()


def test_the_command_and_the_watch_tell_of_a_change_that_queued_nothing(
    url, db, visits, connection, capsys
):
    connection.execute("DROP TABLE app.day_1")
    assert main(["sync", "--db", url]) == 0
    assert "visits: added 0 events, removed 10" in capsys.readouterr().err

    def stop(name, result):
        raise StopIteration(result.events_removed)

    connection.execute("DROP TABLE app.day_2")
    with pytest.raises(StopIteration, match="10"):
        db.watch(on_sync=stop)


def test_verify_still_compares_while_a_new_partition_waits(visits, connection):
    connection.execute("DELETE FROM app.day_1 WHERE id = 1; DELETE FROM seqpat_store.queue")
    connection.execute(f"{create(6)}; {fill(6)}")
    assert "sequence '1' at position 1." in visits.verify()[0]


def test_a_detached_partition_loses_its_trigger_once_it_is_not_in_use(url, visits, connection):
    connection.execute(f"{ALTER} DETACH PARTITION app.day_1")
    with psycopg.connect(url) as archiving:
        archiving.execute("TABLE app.day_1")
        assert visits.sync() == SyncResult(events_removed=10)
        archiving.execute("TRUNCATE app.day_1")
    assert (visits.info().pending, value(connection, TRIGGERS, ["app.day_1"])) == (0, 1)
    assert visits.sync() == SyncResult()
    assert value(connection, TRIGGERS, ["app.day_1"]) == 0


def test_a_write_to_a_new_partition_that_commits_after_it_was_read(url, visits, connection):
    connection.execute(f"{create(6)}; {fill(6)}")
    with psycopg.connect(url) as slow:
        add(slow, 6, "z", start=68)
        # The writer keeps the TRUNCATE trigger off it, so it is read again.
        assert "reads whole partitions" in visits.sync().warning
        assert visits.info().events == 60
    assert visits.sync()[3:] == (0, False, None)
    assert_follows(visits, connection)


@pytest.mark.parametrize(
    "change",
    [
        f"TRUNCATE app.day_5; {fill(5)}",
        "DROP TABLE app.day_5",
        f"{ALTER} DETACH PARTITION app.day_5",
        "ALTER TABLE app.day_5 RENAME TO other; CREATE TABLE app.day_5 (LIKE app.events)",
    ],
    ids=["truncated", "dropped", "detached", "renamed"],
)
def test_a_partition_changes_while_sync_waits_to_read_it(url, visits, connection, change):
    connection.execute(f"TRUNCATE app.day_5; {fill(5)}; {fill(5)}")
    with psycopg.connect(url) as altering, ThreadPoolExecutor() as pool:
        altering.execute(change)
        syncing = pool.submit(visits.sync)
        wait_for_queue(connection)
        altering.commit()
        assert not syncing.result().reloaded
    # A partition that is only detached can still be read as it was when the sync began.
    if "DETACH" in change:
        assert visits.sync() == SyncResult(events_removed=20)
    assert_follows(visits, connection)


def test_changes_after_a_sync_has_taken_its_moment_count_next_time(url, visits, connection):
    connection.execute(f"{create(6)}; {fill(6)}")
    with psycopg.connect(url) as obstacle, ThreadPoolExecutor() as pool:
        obstacle.execute("LOCK TABLE seqpat_store.blocks")
        syncing = pool.submit(visits.sync)
        wait_for_queue(connection)
        connection.execute(f"{fill(6)}; TRUNCATE app.day_2; DROP TABLE app.day_1; {create(7)}")
        obstacle.rollback()
        assert syncing.result() == SyncResult(10, events_added=10)
    assert not visits.sync().reloaded
    assert_follows(visits, connection)


def test_a_reload_leaves_out_a_partition_that_is_newer_than_its_snapshot(url, visits, connection):
    connection.execute(f"CREATE TABLE app.day_6 (LIKE app.events); {fill(6, 'app.day_6')}")
    with psycopg.connect(url) as caller:
        caller.isolation_level = psycopg.IsolationLevel.REPEATABLE_READ
        theirs = seqpat_sql.connect(caller).dataset("visits")
        connection.execute(attach_day(6))
        theirs.sync(reload=True)
    connection.execute("DROP TABLE app.day_6")
    visits.sync()
    assert_follows(visits, connection)


def test_a_partition_that_the_role_can_read_only_through_the_table(
    new_role, url, db, visits, connection
):
    role, role_url = new_role(url)
    db.grant(role, write=True)
    connection.execute(f'GRANT USAGE ON SCHEMA app TO "{role}"')
    connection.execute(f'GRANT SELECT ON app.events, app.day_4 TO "{role}"')
    connection.execute("ALTER TABLE app.day_4 ENABLE ROW LEVEL SECURITY")
    connection.execute(f"TRUNCATE app.day_4, app.day_5; {fill(4)}; {fill(5)}")
    connection.execute(f"{ALTER} DETACH PARTITION app.day_1")
    with seqpat_sql.connect(role_url) as theirs:
        assert theirs.dataset("visits").sync()[3:] == (0, False, None)
    assert_follows(visits, connection)
