"""A question over several trees goes to all workers at once, and not once for each row or tree."""

import random

from seqpat_sql import Event
from support import brute_force
from support.rounds import fill_for_questions, rounds_of, without_crowns

TREES = 40


def test_a_question_takes_fewer_rounds_than_there_are_trees(db, connection):
    for question in fill_for_questions(db, random.Random(14), TREES, 9_000):
        with without_crowns(connection):
            rows, rounds = rounds_of(connection, f"SELECT * FROM seqpat.{question}")
        assert rows, question
        assert rounds < TREES, question


def test_rounds_follow_the_longest_pattern_however_many_long_arcs_there_are(db, connection):
    rng = random.Random(5)
    journeys = [[f"{kind}.{step}" for step in range(rng.randint(5, 30))] for kind in range(20)]
    sequences = {
        f"{kind} {tree}": journey[: len(journey) - tree]
        for kind, journey in enumerate(journeys)
        for tree in range(3)
    }
    db.create_dataset("d", segment="on").insert_many(
        {
            key: [Event(item, None, {"on": key[-1]}) for item in items]
            for key, items in sequences.items()
        }
    )
    with without_crowns(connection):
        rows, rounds = rounds_of(connection, "SELECT items, support FROM seqpat.patterns('d', 2)")
    expected = brute_force.patterns(sequences, "occurrences", 2, None)
    assert rows == [(list(each[0]), each[1]) for each in expected]
    assert rounds < 15


def test_a_preview_of_the_events_reads_only_the_first(db, connection):
    db.create_dataset("d", segment="on").insert_many(
        {key: [Event(f"{key} {at}", None, {"on": key}) for at in range(6_000)] for key in range(3)}
    )
    rows, rounds = rounds_of(connection, "SELECT item FROM seqpat.events LIMIT 10000")
    assert (len(set(rows)), rounds) == (10_000, 1)
    rows, rounds = rounds_of(connection, "SELECT item FROM seqpat.events")
    assert sorted(rows) == sorted((f"{key} {at}",) for key in range(3) for at in range(6_000))
    assert rounds == 2
