"""Every parameter of every question, alone and combined, against brute force."""

import random
from itertools import pairwise
from math import ceil

import pytest

import brute_force
from judging import assert_same_rules

# Their code-point order differs from any dictionary's, and one is a prefix of another.
ITEMS = ["a", "B", "a b", "é"]


def random_sequences(rng):
    alphabet = ITEMS[: rng.randint(1, 4)]
    sequences = {}
    for key in range(rng.choice([1, 2, 5, 25])):
        items = rng.choices(alphabet, k=rng.randint(1, 14))
        if sequences and rng.random() < 0.4:
            items = rng.choice(list(sequences.values()))[rng.randint(0, 1) :] or items
        sequences[f"s{key}"] = items
    return sequences


def random_run(rng, sequences, longest):
    if rng.random() < 0.1:
        return rng.choices([*ITEMS, "absent"], k=rng.randint(1, longest))
    items = rng.choice(list(sequences.values()))
    return items[rng.randrange(len(items)) :][: rng.randint(1, longest)]


def random_filters(rng, sequences, cap):
    low, high = sorted(rng.randint(1, cap or 7) for _ in "lh")
    choices = {"min_length": low, "max_length": high, "top": rng.choice([0, 1, 2, 5, 12, 40])}
    for name in "starts_with", "ends_with", "containing":
        choices[name] = random_run(rng, sequences, min(cap or 3, 3))
    names = rng.sample(sorted(choices), rng.choice([0, 1, 1, 1, 2, 2, 3, 6]))
    return {name: choices[name] for name in [*names, *["top"] * (rng.random() < 0.25)]}


@pytest.fixture
def cases(db, request):
    """Small random datasets, side by side in one database."""
    cap = request.param
    rng = random.Random(f"{request.node.name}")
    found = []
    for number in range(10):
        sequences = random_sequences(rng)
        dataset = db.create_dataset(f"case {number}", length_cap=cap)
        dataset.insert_many(sequences)
        found.append((rng, dataset, sequences, cap))
    return found


every_cap = pytest.mark.parametrize("cases", [None, 1, 2, 4, 30], indirect=True)


def random_threshold(rng, sequences):
    """The arguments that give a threshold, and the count that they mean."""
    by = rng.choice(["occurrences", "sequences"])
    if rng.random() < 0.2:
        percent = rng.randint(1, 40)
        count = ceil(percent * brute_force.total(sequences, by) / 100)
        return {"by": by, "min_support_ratio": percent / 100}, count
    count = rng.choice([1, 1, 2, 2, 3, 5, 16, 17])
    return {"by": by, "min_support": count}, count


@every_cap
def test_patterns(cases):
    for rng, dataset, sequences, cap in cases:
        for _ in range(40):
            threshold, count = random_threshold(rng, sequences)
            given = random_filters(rng, sequences, cap)
            given["kind"] = rng.choice(["all", "closed", "maximal"])
            expected = brute_force.patterns(sequences, threshold["by"], count, cap, **given)
            assert dataset.patterns(**threshold, **given) == expected, (sequences, threshold, given)


@every_cap
def test_rules(cases):
    for rng, dataset, sequences, cap in cases:
        for _ in range(25):
            threshold, count = random_threshold(rng, sequences)
            given = random_filters(rng, sequences, cap)
            given["min_confidence"] = rng.choice([0, 0.2, 0.5, 0.75, 1])
            expected = brute_force.rules(sequences, threshold["by"], count, cap=cap, **given)
            assert_same_rules(dataset.rules(**threshold, **given), expected)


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
            run = random_run(rng, sequences, cap or 6)
            places = brute_force.places(sequences, run)
            assert dataset.support(run) == len(places)
            assert dataset.support(run, by="sequences") == len({key for key, _ in places})
            assert dataset.find(run) == places

            limit, width = rng.choice([0, 1, 2, 7, 1000]), rng.randint(0, 4)
            some = dataset.find(run, limit=limit)
            assert some == sorted(set(some) & set(places))
            assert len(some) == min(limit, len(places))
            assert dataset.find_in_context(run, width) == [
                (
                    key,
                    at,
                    tuple(sequences[key][max(at - 1 - width, 0) : at - 1]),
                    tuple(sequences[key][at - 1 + len(run) :][:width]),
                )
                for key, at in places
            ]


@every_cap
def test_predictions(cases):
    for rng, dataset, sequences, cap in cases:
        for _ in range(15):
            context = random_run(rng, sequences, 2) + random_run(rng, sequences, 5)
            context = context[rng.randint(0, 3) :]
            top, support = rng.choice([None, 0, 1, 2, 5]), rng.choice([1, 1, 2, 4, 20])
            expected = brute_force.predictions(sequences, context, top, support, cap)
            assert dataset.predict(context, top=top, min_support=support) == expected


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
