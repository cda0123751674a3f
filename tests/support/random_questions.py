"""Random questions with every parameter, each judged by brute force."""

from math import ceil

from support import brute_force
from support.judging import assert_same_rules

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


def random_threshold(rng, sequences):
    """The arguments that give a threshold, and the count that they mean."""
    by = rng.choice(["occurrences", "sequences"])
    if rng.random() < 0.2:
        percent = rng.randint(1, 40)
        count = ceil(percent * brute_force.total(sequences, by) / 100)
        return {"by": by, "min_support_ratio": percent / 100}, count
    count = rng.choice([1, 1, 2, 2, 3, 5, 16, 17])
    return {"by": by, "min_support": count}, count


def assert_random_patterns(rng, dataset, sequences, cap):
    threshold, count = random_threshold(rng, sequences)
    given = random_filters(rng, sequences, cap)
    given["kind"] = rng.choice(["all", "closed", "maximal"])
    expected = brute_force.patterns(sequences, threshold["by"], count, cap, **given)
    assert dataset.patterns(**threshold, **given) == expected, (sequences, threshold, given)


def assert_random_rules(rng, dataset, sequences, cap):
    threshold, count = random_threshold(rng, sequences)
    given = random_filters(rng, sequences, cap)
    given["min_confidence"] = rng.choice([0, 0.2, 0.5, 0.75, 1])
    expected = brute_force.rules(sequences, threshold["by"], count, cap=cap, **given)
    assert_same_rules(dataset.rules(**threshold, **given), expected)


def assert_random_places(rng, dataset, sequences, cap):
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


def assert_random_predictions(rng, dataset, sequences, cap):
    context = random_run(rng, sequences, 2) + random_run(rng, sequences, 5)
    context = context[rng.randint(0, 3) :]
    top, support = rng.choice([None, 0, 1, 2, 5]), rng.choice([1, 1, 2, 4, 20])
    expected = brute_force.predictions(sequences, context, top, support, cap)
    assert dataset.predict(context, top=top, min_support=support) == expected


def assert_random_questions(rng, dataset, sequences, cap):
    for check in (
        assert_random_patterns,
        assert_random_patterns,
        assert_random_rules,
        assert_random_places,
        assert_random_predictions,
    ):
        check(rng, dataset, sequences, cap)
