"""Random edits of every kind through PostgreSQL, judged after each by brute force."""

import random
from datetime import UTC, datetime, timedelta

import pytest

from seqpat_sql import Event, InvalidInputError
from seqpat_sql._store.tree import tree_writer
from seqpat_sql._tree import update
from support import brute_force
from support.judging import assert_exact, assert_same_rules, stored_shape
from support.random_edits import Model
from support.workload import SOAK


@pytest.mark.soak
@pytest.mark.parametrize("cap", [None, 1, 3])
@pytest.mark.parametrize("alphabet", ["a", "ab", "abc", "abcd"])
def test_every_answer_is_exact_after_every_edit(db, connection, alphabet, cap, monkeypatch):
    rng = random.Random(f"{alphabet} {cap}")
    monkeypatch.setattr(update, "FIRST_WINDOW", 2)
    dataset = db.create_dataset("edited", length_cap=cap)
    model = Model(rng, alphabet, keys="wxyz"[: rng.randint(2, 4)], longest=22)
    for _ in range(45 if SOAK else 24):
        model.edit(dataset)
        sequences = model.items()
        assert_exact(dataset, sequences, cap, min_support=1)
        assert stored_shape(connection, "edited") == brute_force.tree_shape(sequences, cap)
        assert {key: dataset.events(key) for key in sequences} == model.events
        by = rng.choice(["occurrences", "sequences"])
        expected = brute_force.rules(sequences, by, 2, 0.6, cap)
        assert_same_rules(dataset.rules(min_support=2, min_confidence=0.6, by=by), expected)
        expected = brute_force.rules(sequences, "occurrences", 2, 0, cap, top=4)
        assert_same_rules(dataset.rules(min_support=2, min_confidence=0, top=4), expected)
        pattern = rng.choices(alphabet, k=rng.randint(1, cap or 4))
        assert dataset.find(pattern) == brute_force.places(sequences, pattern)
    edited = stored_shape(connection, "edited")
    dataset.rebuild()
    assert stored_shape(connection, "edited") == edited


@pytest.mark.parametrize("step", [200_000, 70])
def test_long_edits_across_blocks_and_in_bounded_steps(db, step, monkeypatch):
    monkeypatch.setattr(tree_writer, "_MAX_UPDATE_EVENTS", step)
    dataset = db.create_dataset("long")
    model = Model(random.Random(step), "abc", keys="xyz", longest=700, most_added=300)
    for _ in range(30):
        model.edit(dataset)
        assert dataset.verify() == []
        assert {key: dataset.events(key) for key in dataset.sequences()} == model.events
    assert_exact(dataset, model.items(), min_support=8)


def test_a_load_past_the_memory_budget_goes_on_in_steps(db, monkeypatch):
    monkeypatch.setenv("SEQPAT_MEMORY_MB", "1")
    rng = random.Random(5)
    sequences = {"long": rng.choices("abcd", k=3500)}
    sequences |= {str(key): rng.choices("abcd", k=40) for key in range(80)}
    start = datetime(2024, 1, 1, tzinfo=UTC)
    progress = []
    dataset = db.create_dataset("big")
    stats = dataset.insert_many(
        (
            (key, [Event(item, start + timedelta(seconds=n)) for n, item in enumerate(items)])
            for key, items in sequences.items()
        ),
        on_progress=lambda stored, read: progress.append((stored, read)),
    )
    assert stats.events_added == 6700
    assert stats.nodes_read > 0
    assert progress == sorted(progress)
    assert progress[-1] == (6700, 6700)
    assert_exact(dataset, sequences, min_support=10)


@pytest.mark.parametrize("if_exists", ["error", "append", "replace"])
def test_a_later_step_of_a_load_cannot_take_a_key_that_was_numbered(db, monkeypatch, if_exists):
    monkeypatch.setenv("SEQPAT_MEMORY_MB", "1")
    dataset = db.create_dataset("big")
    sequences = [(None, ["a"]), ("long", list(map(str, range(3000)))), ("1", ["b"])]
    with pytest.raises(InvalidInputError, match="the key '1' was already given"):
        dataset.insert_many(sequences, if_exists=if_exists)
    assert dataset.sequences() == {}
