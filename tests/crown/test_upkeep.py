"""When a crown is made and kept up, what it costs, and what it leaves behind."""

import random
from datetime import UTC, date, datetime

import pytest

import seqpat_sql
from seqpat_sql import Event
from seqpat_sql._cli import main
from seqpat_sql._store.tree import tree_writer
from support import brute_force
from support.crowns import crown_of
from support.judging import assert_exact
from support.observing import value

TABLES = "crowns", "crown_nodes", "crown_copies", "crown_items", "loose"
TREE_READS = """
SELECT coalesce(sum(seq_scan + idx_scan), 0) FROM pg_stat_xact_user_tables
WHERE relname IN ('nodes', 'spilled_terminals', 'chains', 'blocks', 'items')"""


def row_counts(connection):
    return [value(connection, f"SELECT count(*) FROM seqpat_store.{table}") for table in TABLES]


def on(segment, items):
    return [Event(item, None, {"on": segment}) for item in items]


def test_the_worked_example_of_the_design(db, connection):
    dataset = db.create_dataset("example", segment="on")
    dataset.insert_many({f"app {n}": on("app", "ab") for n in range(4)})
    dataset.insert_many(
        {f"web {n}": on("web", items) for n, items in enumerate(["ab", "ab", "ac"])}
    )
    dataset.upkeep()
    assert crown_of(connection, "example")["nodes"] == 4
    dataset.append("web 2", ["a", "b"])
    assert dataset.slice(["web"]).support(["a", "b"], "sequences") == 3
    assert dataset.support(["a", "c"]) == 1


def test_small_edits_stay_loose_until_there_are_enough(year, connection):
    assert crown_of(connection, "year")["loose_events"] == 0
    loose = []
    for number in range(100):
        year.append(f"v{number}", "pqrs" * 3)
        loose.append(crown_of(connection, "year")["loose_events"])
    assert 900 < max(loose) < 1_500
    assert loose.count(0) == 1
    assert_exact(year.dataset, year.items(), min_support=7)


@pytest.mark.usefixtures("one_server")
def test_questions_read_no_tree(year, connection):
    year.append("v1", ["new", "p"])
    year.dataset.delete("v2")
    whole = seqpat_sql.connect(connection).dataset("year")
    part = whole.slice(["a", "b"], date(2024, 1, 15), date(2024, 2, 5))

    def ask():
        for each in whole, part:
            assert each.patterns(2, kind="closed")
            assert each.patterns(8, containing=["s"], top=5)
            assert each.rules(8, 0.3, top=5)
            assert each.concise_rules(8, 0.3)
            assert each.paths()
            assert each.paths(before=["s", "s"], steps=15)
            assert each.variants(3)
            assert each.predict(["s", "r", "q"])
            assert each.support(["new", "p"]) <= 1
            assert each.trend(["p", "q"])
        assert part.compare(min_support=8)
        return value(connection, TREE_READS)

    with connection.transaction():
        by_the_planner = ask()
        assert ask() == by_the_planner
        assert part.find(["s"])
        assert value(connection, TREE_READS) > by_the_planner


def test_removed_events_leave_nothing_behind(year, url, connection):
    year.dataset.insert("secret", year.visit("d", ["hidden"] * 9))
    year.dataset.upkeep()
    hidden = "SELECT count(*) FROM seqpat_store.crown_items WHERE item = 'hidden'"
    assert value(connection, hidden) == 1
    year.dataset.trim("secret", first=1)
    year.dataset.replace("secret", year.visit("d", "p"))
    assert main(["upkeep", "year", "--db", url]) == 0
    assert value(connection, hidden) == 0
    year.dataset.expire(datetime(2024, 1, 8, tzinfo=UTC))
    crown, info = crown_of(connection, "year"), year.dataset.info()
    assert (crown["sequences"], crown["events"]) == (info.sequences, info.events)
    assert year.dataset.verify() == []
    year.dataset.expire(datetime(2025, 1, 1, tzinfo=UTC))
    assert row_counts(connection) == [1, 0, 0, 0, 1]


def test_a_dropped_dataset_leaves_no_row(year, db, connection):
    year.append("v1", "p")
    assert all(row_counts(connection))
    db.drop_dataset("year")
    assert not any(row_counts(connection))


def test_one_tree_has_no_crown_until_it_overflows(db, connection, monkeypatch):
    rng = random.Random(1)
    sequences = {str(number): rng.choices("abc", k=10) for number in range(60)}
    dataset = db.create_dataset("plain")
    dataset.insert_many(dict(list(sequences.items())[:20]))
    dataset.delete("0")
    dataset.rebuild()
    dataset.upkeep()
    assert not any(row_counts(connection))
    monkeypatch.setattr(tree_writer, "memory_budget", lambda: 250 * tree_writer.BUILD_BYTES)
    dataset.insert_many(sequences, if_exists="replace")
    assert crown_of(connection, "plain")["events"] == 600
    dataset.trim("1", first=1)
    assert_exact(dataset, sequences | {"1": sequences["1"][1:]}, min_support=6)


@pytest.mark.parametrize(
    ("count", "length"), [(2, 1_200), (60, 400)], ids=["long sequences", "heartbeats"]
)
def test_data_that_suits_the_trees_better_gets_no_crown(db, connection, count, length):
    dataset = db.create_dataset("beats", segment="on", length_cap=8)
    dataset.insert_many({number: on(number % 2, "x" * length) for number in range(count)})
    dataset.append(0, ["y", "z"])
    dataset.upkeep()
    assert not crown_of(connection, "beats")["in_use"]
    assert row_counts(connection) == [1, 0, 0, 0, 1]
    assert dataset.support(["x"] * 8) == count * (length - 7)
    assert dataset.verify() == []


def test_a_long_sequence_is_not_folded_at_each_append(year, connection):
    year.events["long"] = year.visit("a", year.rng.choices("pqrs", k=20_000))
    year.dataset.insert("long", year.events["long"])
    for _ in range(20):
        year.append("long", "p")
    assert crown_of(connection, "year")["loose_events"] == 20_020
    expected = brute_force.patterns(year.items(), "occurrences", 1_000, 4)
    assert year.dataset.patterns(1_000, max_length=4) == expected
    assert value(connection, "SELECT max(cardinality(items)) FROM seqpat_store.loose") == 1
    assert len(year.dataset.predict(["p"], top=2**63)) == 4


def test_copies_of_a_long_sequence_go_to_the_walk_in_step(year):
    items = [str(number) for number in range(400)]
    year.dataset.insert_many({platform: year.visit(platform, items) for platform in "ab"})
    year.dataset.upkeep()
    longest = year.dataset.patterns(2, kind="closed", min_length=20)
    assert [(pattern.items, pattern.support) for pattern in longest] == [(tuple(items), 2)]
    assert year.dataset.support(items[100:300]) == 2


def test_more_segments_than_a_slice_has_quick_ranges(db):
    sequences = {f"{segment} {n}": "ab"[: 1 + n % 2] for segment in range(12) for n in range(20)}
    dataset = db.create_dataset("many", segment="on")
    dataset.insert_many({key: on(key.split()[0], items) for key, items in sequences.items()})
    dataset.upkeep()
    chosen = ["0", "10", "2", "4", "6", "9"]
    inside = {key: list(items) for key, items in sequences.items() if key.split()[0] in chosen}
    assert dataset.slice(chosen).patterns(6) == brute_force.patterns(inside, "occurrences", 6)


def test_a_reader_uses_the_crown_and_cannot_keep_it_up(new_role, url, db, year):
    name, reader_url = new_role(url, "reader")
    db.grant(name)
    with seqpat_sql.connect(reader_url) as reader:
        assert reader.dataset("year").patterns(8) == year.dataset.patterns(8)
        with pytest.raises(seqpat_sql.SeqpatError, match="permission denied"):
            reader.dataset("year").upkeep()


def test_a_walk_reads_no_rare_child(db, connection):
    rng = random.Random(1)
    dataset = db.create_dataset("wide", segment="on")
    dataset.insert_many({key: on(key % 2, rng.choices("bcd", k=100)) for key in range(200)})
    # With statistics like these, PostgreSQL 18 takes the index of frequent nodes for a dear one.
    connection.execute(
        "ALTER TABLE seqpat_store.crown_nodes ALTER occurrences SET (n_distinct = 30);"
        " ANALYZE seqpat_store.crown_nodes"
    )
    read_so_far = "SELECT idx_tup_fetch FROM pg_stat_xact_user_tables WHERE relname = 'crown_nodes'"
    with connection.transaction():
        before = value(connection, read_so_far)
        found = value(connection, "SELECT count(*) FROM seqpat.patterns('wide', 1500)")
        assert found == value(connection, read_so_far) - before == 3 + 9
