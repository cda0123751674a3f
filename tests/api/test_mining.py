"""`mine` stores only the part of the tree that its question needs."""

import random

import pytest

from seqpat_sql._api.mining import scratch_dataset
from support import brute_force
from support.judging import assert_same_rules
from support.random_questions import random_filters, random_sequences, random_threshold


@pytest.mark.parametrize("cap", [None, 3])
def test_a_pruned_tree_gives_the_answers_of_the_whole(db, cap):
    rng = random.Random(cap)
    for _ in range(70):
        sequences = random_sequences(rng)
        threshold, count = random_threshold(rng, sequences)
        given, kind = random_filters(rng, sequences, cap), rng.choice(["all", "closed", "maximal"])
        with scratch_dataset(db, threshold, length_cap=cap) as dataset:
            dataset.insert_many(sequences)
            patterns = dataset.patterns(**threshold, **given, kind=kind)
            rules = dataset.rules(**threshold, **given, min_confidence=0.3)
        by = threshold["by"]
        assert patterns == brute_force.patterns(sequences, by, count, cap, kind, **given)
        assert_same_rules(rules, brute_force.rules(sequences, by, count, 0.3, cap, **given))
    assert db.datasets() == []


@pytest.mark.parametrize(("memory", "most_nodes"), [("4000", 1500), ("1", 10_000)])
def test_a_rare_filter_is_answered_within_the_budget_and_past_it(
    db, monkeypatch, memory, most_nodes
):
    monkeypatch.setenv("SEQPAT_MEMORY_MB", memory)
    rng = random.Random(1)
    sequences = {key: rng.choices("abc", k=60) + ["z", "a"] * (key < 9) for key in range(100)}
    with scratch_dataset(db, {"min_support": 8}) as dataset:
        dataset.insert_many(sequences)
        found, nodes = dataset.patterns(8, containing=["z"]), dataset.info().nodes
    assert found == brute_force.patterns(sequences, "occurrences", 8, containing=["z"]) != []
    assert nodes < most_nodes
