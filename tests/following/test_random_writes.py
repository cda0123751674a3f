"""After any writes and a sync, the dataset is what a plain ORDER BY makes of the table."""

from random import Random

import pytest

from support.following_tables import (
    BY_DAY,
    KEYLESS,
    PARTITIONED,
    PLAIN,
    assert_follows,
    attach,
    random_partition_change,
    random_write,
)

BY_ITEM = 'at, action COLLATE "C"'
SKIPPED = "SELECT count(*) FROM app.events WHERE visitor IS NULL OR coalesce(action, '') = ''"


@pytest.mark.parametrize(
    ("table", "order"),
    [(PLAIN, "at, id"), (PARTITIONED, "at, id"), (KEYLESS, BY_ITEM), (BY_DAY, BY_ITEM)],
    ids=["plain", "partitioned", "keyless", "by day"],
)
def test_two_datasets_follow_random_writes(db, connection, table, order):
    random = Random(len(table))
    connection.execute(table)
    for now in range(20):
        random_write(connection, random, now)
    visits = attach(db)
    whole = attach(db, "whole", sequence=None, length_cap=4)

    for now in range(20, 45):
        role = random.choice(["origin", "origin", "replica"])
        connection.execute(f"SET session_replication_role = {role}")
        for _ in range(random.randint(1, 5)):
            random_write(connection, random, now)
            if table == BY_DAY and random.random() < 0.7:
                random_partition_change(connection, random, now)
        if now == 38:
            connection.execute("TRUNCATE app.events")
            random_write(connection, random, now)
        if now % 2:
            assert visits.verify() == whole.verify() == []
        result = visits.sync()
        # A reload would hide any mistake in placing the changes.
        assert result.reloaded == (now == 38)
        assert result.skipped == connection.execute(SKIPPED).fetchone()[0]
        assert_follows(visits, connection, order=order)
        if now % 3 == 0:
            assert whole.sync().reloaded == (now == 39)
            assert_follows(whole, connection, cap=4, order=order, key="1")


def test_a_small_memory_budget_gives_the_same_dataset(db, connection, monkeypatch):
    monkeypatch.setenv("SEQPAT_MEMORY_MB", "1")
    fill = (
        "INSERT INTO app.events (visitor, action, at) SELECT n %% %s, hashint4(n) %% 9, n %% 700"
        " FROM generate_series(1, %s) AS n"
    )
    connection.execute(PLAIN)
    connection.execute(fill, [1, 1500])
    visits = attach(db)
    assert_follows(visits, connection)

    connection.execute(fill.replace("SELECT n", "SELECT 1 + n"), [40, 900])
    assert not visits.sync().reloaded
    assert_follows(visits, connection)

    # The middle of the long sequence is further in than this budget can look.
    connection.execute("DELETE FROM app.events WHERE at = 350")
    assert visits.sync().reloaded
    assert_follows(visits, connection)
