"""An update's cost follows the update. These count statements and nodes, and time nothing."""

import random

import pytest

from seqpat_sql import Event, LimitExceededError
from seqpat_sql._session.session import Session
from support.judging import assert_exact
from support.workload import SOAK


def fibonacci(length):
    shorter, longer = "a", "ab"
    while len(longer) < length:
        shorter, longer = longer, longer + shorter
    return list(longer[:length])


PERIODIC = {
    "one item": lambda length: ["a"] * length,
    "period 2": lambda length: ["a", "b"] * (length // 2),
    "fibonacci": fibonacci,
}


@pytest.fixture
def statements(monkeypatch):
    """Grows by one for each statement that the library sends."""
    sent = []
    cursor = Session.cursor
    monkeypatch.setattr(Session, "cursor", lambda self: sent.append(None) or cursor(self))
    return sent


@pytest.mark.large
@pytest.mark.soak
@pytest.mark.parametrize("kind", PERIODIC)
def test_periodic_data_takes_linear_work(db, statements, kind):
    length = 100_000 if SOAK else 10_000
    items = PERIODIC[kind](length + 2)
    dataset = db.create_dataset("periodic")
    dataset.insert("s", items[:length])
    for edit in (
        lambda: dataset.append("s", items[length:]),
        lambda: dataset.trim("s", first=1, last=1),
    ):
        statements.clear()
        stats = edit()
        assert len(statements) <= 25
        assert stats.nodes_read + stats.nodes_written <= 6 * length
    assert dataset.verify() == []
    text = "".join(items[1:-1])
    assert dataset.support(items[:20]) == sum(
        text.startswith("".join(items[:20]), start) for start in range(length)
    )


@pytest.mark.parametrize("kind", PERIODIC)
def test_periodic_copies_in_a_collection(db, statements, kind):
    items = PERIODIC[kind](3000)
    dataset = db.create_dataset("periodic")
    dataset.insert("first", [*items, "c"])
    for edit in (
        lambda: dataset.insert("second", items[:-2]),
        lambda: dataset.append("second", [*items[-2:], "c"]),
        lambda: dataset.prepend("second", items[:2]),
        lambda: dataset.trim("first", last=2),
        lambda: dataset.delete("first"),
    ):
        statements.clear()
        edit()
        assert len(statements) <= 25
        assert dataset.verify() == []


def test_a_length_cap_bounds_the_work_on_periodic_data(db):
    dataset = db.create_dataset("capped", length_cap=32)
    dataset.insert("s", ["beat"] * 20_000)
    for stats in dataset.append("s", ["beat"]), dataset.trim("s", first=1):
        assert stats.nodes_read <= 70
        assert stats.nodes_written <= 70
    assert dataset.support(["beat"] * 32) == 20_000 - 31


def test_statements_do_not_grow_with_events_or_sequences(db, statements):
    rng = random.Random(3)
    dataset = db.create_dataset("ordinary")
    dataset.insert_many({key: rng.choices("abcdefgh", k=40) for key in range(300)})
    for sequences, events in (1, 10), (1, 500), (250, 8):
        statements.clear()
        with dataset.batch() as batch:
            for key in range(sequences):
                batch.trim(key, first=2, last=2)
                batch.append(key, rng.choices("abcdefgh", k=events))
                batch.prepend(key, rng.choices("abcdefgh", k=events))
        assert len(statements) <= 17
    assert dataset.verify() == []


def test_an_update_never_reads_all_of_a_nodes_children(db):
    dataset = db.create_dataset("wide")
    dataset.insert_many({f"same{n}": ["x", "y"] for n in range(5000)})
    dataset.insert("words", [f"word{n}" for n in range(5000)])
    for stats in (
        dataset.delete("same0"),
        dataset.append("same1", ["word7"]),
        dataset.trim("words", first=1, last=1),
    ):
        assert stats.nodes_read < 20
    assert dataset.verify() == []


def test_an_enormous_answer_is_refused_but_a_part_of_it_is_not(db):
    dataset = db.create_dataset("beats")
    dataset.insert("s", ["beat"] * 10_000)
    for question in dataset.patterns, dataset.rules:
        with pytest.raises(LimitExceededError, match="top, max_length or starts_with"):
            question(min_support=2)
    assert [p.support for p in dataset.patterns(min_support=2, top=3)] == [10_000, 9_999, 9_998]
    assert [len(p.items) for p in dataset.patterns(min_support=2, kind="maximal")] == [9_999]
    assert dataset.rules(min_support=2, top=1)[0][:3] == (("beat",), ("beat",), 9_999)


def test_the_top_of_billions_of_tied_rules(db):
    items = [f"{n:04}" for n in range(2000)]
    dataset = db.create_dataset("twins")
    dataset.insert_many({"one": items, "two": items})
    for by in "occurrences", "sequences":
        assert [rule[:3] for rule in dataset.rules(min_support=2, by=by, top=300)] == [
            (("0000",), tuple(items[1:end]), 2) for end in range(2, 302)
        ]


def test_an_answer_with_too_much_text_is_refused(db):
    dataset = db.create_dataset("wordy")
    dataset.insert("s", ["x" * 60_000] * 200)
    with pytest.raises(LimitExceededError, match="500 MB"):
        dataset.patterns(min_support=2)
    assert len(dataset.patterns(min_support=2, max_length=3)) == 3


def test_context_is_refused_only_if_it_is_really_too_large(db):
    dataset = db.create_dataset("mixed")
    dataset.insert_many({key: ["a", "b"] for key in range(4000)})
    dataset.insert("wordy", ["x" * 60_000] * 200)
    assert {place.after for place in dataset.find_in_context(["a"], 10_000)} == {("b",)}
    with pytest.raises(LimitExceededError, match=r"500 MB of text\. Lower context"):
        dataset.find_in_context(["x" * 60_000], 100)


def test_a_common_filter_needs_no_search_of_long_arcs(db):
    items = random.Random(4).choices("ACGT", k=12_000)
    dataset = db.create_dataset("genome")
    dataset.insert("s", items)
    assert [list(p.items) for p in dataset.patterns(1, kind="maximal", containing=["A"])] == [items]


def test_a_sliding_window_reuses_the_ids_of_removed_nodes(db, connection):
    rng = random.Random(5)
    items = rng.choices("abcd", k=1000)
    dataset = db.create_dataset("window")
    dataset.insert("s", items)
    for _ in range(50):
        items += rng.choices("abcd", k=100)
        with dataset.batch() as batch:
            batch.trim("s", first=100)
            batch.append("s", items[-100:])
    assert_exact(dataset, {"s": items[-1000:]}, min_support=2)
    ((highest, nodes),) = connection.execute("SELECT max(node), count(*) FROM seqpat.tree_nodes")
    assert highest < 1.5 * nodes


@pytest.mark.soak_only
def test_the_limit_on_text_counts_all_trees_together(db):
    dataset, padding = db.create_dataset("large", segment="on"), "x" * 1_000_000
    for on in range(3):
        dataset.insert(on, [Event("a", None, {"on": on, "padding": padding})] * 170)
    assert len(dataset.find_events(["a"], 2)) == 2
    with pytest.raises(LimitExceededError, match="more than 500 MB"):
        dataset.find_events(["a"])
