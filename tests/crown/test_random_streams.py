"""Random edits of a dataset that has a crown, judged on random slices after each."""

import random

import pytest

from support.crowns import shrink_crowns
from support.random_journeys import check_concise_rules, check_paths, check_variants
from support.random_partitions import ZONE, PartitionedModel, assert_random_comparisons
from support.random_questions import (
    assert_random_patterns,
    assert_random_places,
    assert_random_predictions,
    assert_random_rules,
)
from support.workload import SOAK

STREAMS = [
    ("ab", None, 2, 40),
    ("abc", None, 3, 90),
    ("abcdefgh", None, 4, 60),
    ("ab", 3, 3, 150),
    ("aaab", None, 3, 25),
]


def ask_at_random(rng, dataset, model, cap):
    choice = model.random_choice()
    part, sequences = dataset.slice(**choice), model.chosen(**choice)
    assert_random_comparisons(rng, part, sequences, model, cap)
    if sequences:
        for check in assert_random_patterns, assert_random_rules, assert_random_predictions:
            check(rng, part, sequences, cap)
        rng.choice([assert_random_patterns, assert_random_places])(rng, part, sequences, cap)
        events = {key: model.events[key] for key in sequences}
        check_paths(rng, part, events, cap)
        rng.choice([check_variants, check_concise_rules])(rng, part, events, cap)


@pytest.mark.soak
@pytest.mark.parametrize("seed", range(4 if SOAK else 1))
@pytest.mark.parametrize(("alphabet", "cap", "floor", "loose_events"), STREAMS)
def test_every_slice_is_exact_at_every_moment(
    db, connection, monkeypatch, seed, alphabet, cap, floor, loose_events
):
    shrink_crowns(monkeypatch.setattr, floor, loose_events)
    rng = random.Random(f"{alphabet} {cap} {seed}")
    split = {"segment": "on", "period": "month"}
    dataset = db.create_dataset("stream", length_cap=cap, timezone=ZONE, **split)
    model = PartitionedModel(rng, alphabet, map(str, range(60)), longest=12, **split)
    with dataset.batch() as batch:
        for _ in range(120):
            model.single_edit(batch)
    states = set()
    for step in range(60 if SOAK else 12):
        with db.transaction():
            model.edit(dataset)
            if step % 4 == 0:
                ask_at_random(rng, dataset, model, cap)
        if step % 4:
            ask_at_random(rng, dataset, model, cap)
        if step % 5 == 0:
            assert dataset.verify() == []
        states |= {*connection.execute("SELECT nodes > 0, loose_events > 0 FROM seqpat.crowns")}
    assert dataset.verify() == []
    assert {(True, True), (True, False)} <= states
