"""Every parameter of every question, alone and combined, against brute force."""

import random
from itertools import pairwise

import pytest

from seqpat_sql import Event
from support import brute_force
from support.judging import assert_same_rules
from support.random_questions import (
    assert_random_patterns,
    assert_random_places,
    assert_random_predictions,
    assert_random_rules,
    random_run,
    random_sequences,
)
from support.workload import SOAK

pytestmark = pytest.mark.soak


@pytest.fixture
def cases(db, request):
    """Small random datasets, side by side in one database. Every other is of several trees."""
    cap = request.param
    rng = random.Random(f"{request.node.name}")
    found = []
    for number in range(12 if SOAK else 6):
        sequences = random_sequences(rng)
        dataset = db.create_dataset(f"case {number}", length_cap=cap, segment="on")
        trees = rng.choice([2, 3, 9]) if number % 2 else 1
        dataset.insert_many(
            (key, [Event(item, None, {"on": rng.randrange(trees)}) for item in items])
            for key, items in sequences.items()
        )
        found.append((rng, dataset, sequences, cap))
    return found


every_cap = pytest.mark.parametrize("cases", [None, 1, 2, 4, 30], indirect=True)


@every_cap
def test_patterns(cases):
    for rng, dataset, sequences, cap in cases:
        for _ in range(40):
            assert_random_patterns(rng, dataset, sequences, cap)


@every_cap
def test_rules(cases):
    for rng, dataset, sequences, cap in cases:
        for _ in range(25):
            assert_random_rules(rng, dataset, sequences, cap)


@pytest.mark.parametrize("cap", [None, 4])
def test_filters_on_rare_items(db, cap):
    """A rare run is searched from its own places instead of from the root."""
    rng = random.Random(cap)
    motifs = [rng.choices("abcxyz", k=rng.randint(2, 6)) for _ in range(6)]
    sequences = {str(key): rng.choices("abc", k=rng.randint(3, 14)) for key in range(70)}
    for key in rng.choices(list(sequences), k=14):
        at = rng.choice([0, 2, 20])
        sequences[key][at:at] = rng.choice(motifs)
    dataset = db.create_dataset("rare", length_cap=cap)
    dataset.insert_many(sequences)
    for _ in range(100):
        by, support = rng.choice(["occurrences", "sequences"]), rng.choice([1, 1, 2, 3])
        given = {"top": rng.choice([None, 3, 30]), "max_length": rng.choice([None, None, 3])}
        for name in rng.sample(["containing", "ends_with"], rng.choice([1, 1, 2])):
            given[name] = random_run(rng, dict(enumerate(motifs)), 3)
        if rng.random() < 0.7:
            given["kind"] = rng.choice(["all", "closed", "maximal"])
            expected = brute_force.patterns(sequences, by, support, cap, **given)
            assert dataset.patterns(support, by=by, **given) == expected, (by, support, given)
        else:
            expected = brute_force.rules(sequences, by, support, 0.3, cap, **given)
            assert_same_rules(dataset.rules(support, 0.3, by=by, **given), expected)


@every_cap
def test_support_and_places(cases):
    for rng, dataset, sequences, cap in cases:
        for _ in range(10):
            assert_random_places(rng, dataset, sequences, cap)


@every_cap
def test_predictions(cases):
    for rng, dataset, sequences, cap in cases:
        for _ in range(15):
            assert_random_predictions(rng, dataset, sequences, cap)


@every_cap
def test_transitions(cases, connection):
    for _, dataset, sequences, cap in cases:
        firsts = [first for items in sequences.values() for first, _ in pairwise(items)]
        expected = {
            (*pair, *supports, supports[0] / firsts.count(pair[0]))
            for pair, supports in brute_force.counts(sequences, cap).items()
            if len(pair) == 2
        }
        rows = connection.execute(
            "SELECT item, next_item, occurrences, sequences, probability"
            " FROM seqpat.transitions WHERE dataset = %s",
            [dataset.name],
        )
        assert sorted(rows) == sorted(expected)
