"""Random questions about the journeys that the pattern tree answers, judged by brute force."""

from support import brute_journeys
from support.judging import assert_same_rules
from support.random_questions import random_filters, random_run, random_threshold


def items_of(events):
    return {key: [event.item for event in each] for key, each in events.items()}


def check_paths(rng, part, events, cap):
    sequences = items_of(events)
    given = {"steps": rng.choice([0, 1, 1, 2, 3, 5, 50])}
    given["min_support"] = rng.choice([None, 1, 2, 5, 17, 30])
    if side := rng.choice([None, "after", "before", "before"]):
        given[side] = random_run(rng, sequences, min(cap or 3, 3))
    assert part.paths(**given) == brute_journeys.paths(sequences, **given), given


def check_variants(rng, part, events, cap):
    sequences, top = items_of(events), rng.choice([None, 0, 1, 2, 3, 5, 20])
    found = part.variants(top)
    assert [row[:3] for row in found] == brute_journeys.variants(sequences, top)
    assert [tuple(sequences[row.example]) for row in found] == [row.items for row in found]


def check_concise_rules(rng, part, events, cap):
    sequences = items_of(events)
    threshold, count = random_threshold(rng, sequences)
    given = random_filters(rng, sequences, cap)
    given["min_confidence"] = rng.choice([0, 0.2, 0.5, 1])
    given["min_improvement"] = rng.choice([0, 0.05, 0.05, 0.25, 1])
    expected = brute_journeys.concise_rules(sequences, threshold["by"], count, cap=cap, **given)
    assert_same_rules(part.concise_rules(**threshold, **given), expected)
