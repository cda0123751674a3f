"""Random edits over random partitions and tiny memory budgets, judged on random slices."""

import random

import pytest

from seqpat_sql._store.tree import tree_writer
from seqpat_sql._tree import doubts
from support.judging import stored_sequences
from support.random_partitions import ZONE, PartitionedModel, assert_random_comparisons
from support.random_questions import assert_random_questions
from support.workload import SOAK


@pytest.mark.soak
@pytest.mark.parametrize(
    ("segment", "period", "capacity", "cap", "alphabet"),
    [
        (None, None, 25, None, "ab"),
        (None, None, 14, 3, "abc"),
        ("on", None, 10**6, None, "a"),
        ("on", None, 20, 4, "ab"),
        (None, "day", 10**6, 1, "abc"),
        (None, "month", 30, None, "abc"),
        ("on", "week", 10**6, None, "abcd"),
        ("on", "month", 15, 2, "ab"),
    ],
)
def test_every_slice_is_exact_after_every_edit(
    db, monkeypatch, segment, period, capacity, cap, alphabet
):
    rng = random.Random(f"{segment} {period} {capacity}")
    # Small inputs must reach the paths that large ones take.
    monkeypatch.setattr(tree_writer, "memory_budget", lambda: capacity)
    monkeypatch.setattr(tree_writer, "BUILD_BYTES", 1)
    monkeypatch.setattr(tree_writer, "_UPDATE_BYTES", capacity // 5)
    monkeypatch.setattr(tree_writer, "_SMALL_EDIT", 14)
    monkeypatch.setattr(doubts, "FIRST_ALLOWANCE", 2)
    monkeypatch.setattr(doubts, "_EVENTS_A_TERMINAL", 0.5)
    split = {"segment": segment, "period": period, "timezone": ZONE if period else "UTC"}
    dataset = db.create_dataset("forest", length_cap=cap, **split)
    model = PartitionedModel(rng, alphabet, "rstuvwxyz", longest=12, segment=segment, period=period)
    most_trees = 0
    for _ in range(36 if SOAK else 20):
        model.edit(dataset)
        assert dataset.verify() == []
        assert {key: dataset.events(key) for key in dataset.sequences()} == model.events
        assert dataset.partitions() == model.partitions()
        most_trees = max(most_trees, len(db._session.ask("trees_of", {"dataset": "forest"})))

        choice = model.random_choice()
        part, sequences = dataset.slice(**choice), model.chosen(**choice)
        assert stored_sequences(part) == sequences
        assert part.info()[1:3] == (len(sequences), sum(map(len, sequences.values())))
        if sequences:
            assert_random_questions(rng, part, sequences, cap)
        assert_random_comparisons(rng, part, sequences, model, cap)
        if rng.random() < 0.1:
            part.rebuild()
    assert most_trees > 1
