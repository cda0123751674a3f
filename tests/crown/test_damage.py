"""`verify` finds each kind of damage to a crown, and `rebuild` mends it."""

from itertools import count

import psycopg
import pytest

import seqpat_sql
from seqpat_sql._store.crown import checking
from support.judging import assert_exact

A_NODE = "id = (SELECT min(id) FROM crown_nodes WHERE parent > 0 AND {})"
DAMAGE = [
    (f"UPDATE crown_nodes SET sequences = 1 WHERE {A_NODE.format('true')}", "totals"),
    (f"UPDATE crown_nodes SET peak = 1 WHERE {A_NODE.format('true')}", "totals"),
    (
        "UPDATE crown_nodes SET end_history = NULL WHERE " + A_NODE.format("end_history > '{}'"),
        "counts fewer places",
    ),
    (
        "UPDATE crown_nodes SET whole_history = '{1}' WHERE "
        + A_NODE.format("whole_history IS NULL"),
        "counts more than",
    ),
    (
        f"UPDATE crown_nodes SET exits = exits[2:] WHERE {A_NODE.format('cardinality(exits) > 1')}",
        "lacks an exit",
    ),
    (
        "UPDATE crown_nodes SET exits = ARRAY(SELECT unnest(exits) ORDER BY 1 DESC) WHERE "
        + A_NODE.format("exits[1] < exits[2]"),
        "out of order",
    ),
    ("UPDATE crowns SET floors[2:9] = '{2,2,2,2,2,2,2,2}'", "reaches the floor"),
    (f"DELETE FROM crown_nodes WHERE {A_NODE.format('true')}", "counts of nodes"),
    (
        "INSERT INTO crown_nodes SELECT 1, 1, dataset_id, 9999, 1, 10000, 1, 0 FROM crowns",
        "no pattern in the copies",
    ),
    ("UPDATE crown_copies SET codes = codes || codes WHERE id = 1", "copy of sequence"),
    ("DELETE FROM crown_copies WHERE id = 1", "copy of sequence"),
    ("UPDATE crown_copies SET slot = slot + 1 WHERE id = 1", "its slots"),
    ("UPDATE crown_items SET item = 'other' WHERE item = 's'", "copy of sequence"),
    ("INSERT INTO crown_items SELECT dataset_id, 99, 'spare' FROM crowns", "its items"),
    ("UPDATE crowns SET trees = trees || 9999, slots = slots || 999999999", "tree 9999"),
    ("DELETE FROM loose", "copy of sequence"),
    ("UPDATE loose SET items = '{p}'", "copy of sequence"),
    ("UPDATE loose SET kept = kept - 1", "copy of sequence"),
    ("DELETE FROM crowns", "counts of nodes"),
]


def test_each_kind_of_damage(year, connection):
    connection.execute("SET search_path = seqpat_store")
    for statement, problem in DAMAGE:
        year.append("v0", "s")
        assert connection.execute(statement).rowcount, statement
        assert problem in " ".join(year.dataset.verify()), statement
        year.dataset.rebuild()
    assert_exact(year.dataset, year.items(), min_support=6)


def test_an_upkeep_that_meets_damage_makes_the_crown_again(year, connection):
    connection.execute("UPDATE seqpat_store.crown_nodes SET sequence_history = NULL")
    year.dataset.trim("v0", first=1)
    year.events["v0"] = year.events["v0"][1:]
    with pytest.warns(UserWarning, match="crown was damaged"):
        year.dataset.upkeep()
    assert_exact(year.dataset, year.items(), min_support=6)


@pytest.mark.parametrize("depth", [1, 2])
def test_nodes_that_go_while_verify_has_no_snapshot_are_no_damage(url, year, monkeypatch, depth):
    year.dataset.insert_many({f"gone {n}": year.visit("a", "xy") for n in range(6)})
    year.dataset.upkeep()
    find, calls = checking._Emptied.find, count(1)

    def find_and_lose(crown, parents, codes):
        found = find(crown, parents, codes)
        if next(calls) == depth:
            for n in range(6):
                year.dataset.delete(f"gone {n}")
            year.dataset.upkeep()
        return found

    monkeypatch.setattr(checking._Emptied, "find", find_and_lose)
    with psycopg.connect(url) as own:
        own.execute("SELECT")
        assert seqpat_sql.connect(own).dataset("year").verify() == []
    assert year.dataset.support(["x"]) == 0
