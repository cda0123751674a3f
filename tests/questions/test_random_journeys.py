"""Random questions about journeys, on random slices and under caps, judged by brute force."""

import random
from datetime import UTC, datetime, timedelta

import pytest

from seqpat_sql import Event
from support import brute_force, brute_journeys
from support.judging import assert_same_rules
from support.random_journeys import check_concise_rules, check_paths, check_variants, items_of
from support.random_questions import ITEMS, random_run

SEGMENTS = ["app", "web", "few"]
NOON = datetime(2024, 3, 30, 12, tzinfo=UTC)


def random_events(rng, alphabet):
    """Common variants and rare ones, a rare item, and times that tie, fall or are missing."""
    variants = [rng.choices(alphabet, k=rng.randint(1, 7)) for _ in range(6)]
    events = {}
    for number in range(150):
        items = rng.choices(alphabet, k=rng.randint(1, 10))
        if rng.random() < 0.6:
            items = rng.choices(variants, [8, 5, 3, 2, 2, 1])[0]
        elif rng.random() < 0.1:
            items.insert(rng.randrange(len(items)), "rare")
        time, segment = NOON, "few" if number < 3 else rng.choice(SEGMENTS[:2])
        events[f"s{number}"] = [
            Event(item, None if at and rng.random() < 0.1 else time, {"on": segment})
            for at, item in enumerate(items)
            if (time := time + timedelta(hours=rng.choice([0, 1, 1, 2, 9, -2]), seconds=0.25))
        ]
    return events


def assert_same_times(found, expected):
    def plain(rows):
        return [v.total_seconds() if isinstance(v, timedelta) else v for row in rows for v in row]

    assert plain(found) == pytest.approx(plain(expected), abs=2e-6)


def check_funnel(rng, part, events, cap, most_steps=4):
    choices = [*ITEMS, *ITEMS[:2], "rare"]
    given = {
        "steps": rng.choices(choices, k=rng.randint(1, most_steps)),
        "within": rng.choice([None, *(timedelta(hours=n, seconds=0.5) for n in (0, 2, 24))]),
        "without": rng.sample(choices, rng.choice([0, 0, 1, 2])),
    }
    assert part.funnel_sequences(**given) == brute_journeys.funnel_sequences(events, **given), given
    found, expected = part.funnel(**given), brute_journeys.funnel(events, **given)
    assert_same_times(found[1:], expected[1:])
    assert found[0] == (*expected[0][:5], timedelta() if found[0].sequences else None)


def check_places(rng, part, events, cap):
    run = random_run(rng, items_of(events), cap or 4)
    places = brute_force.places(items_of(events), run)
    assert part.find_events(run) == [(key, at, *events[key][at - 1][1:]) for key, at in places]
    if len(run) > 1:
        assert_same_times(part.durations(run), brute_journeys.durations(events, run))


CHECKS = [check_paths, check_paths, check_variants, check_funnel, check_places, check_concise_rules]


@pytest.mark.parametrize(("cap", "letters"), [(None, 2), (None, 4), (1, 3), (3, 2), (5, 3)])
def test_every_question_on_every_slice(db, connection, cap, letters):
    rng = random.Random(f"{cap} {letters}")
    events = random_events(rng, ITEMS[:letters])
    dataset = db.create_dataset("journeys", length_cap=cap, segment="on")
    dataset.insert_many(events)
    # Edits at the front move the starts, and leave positions below 1.
    with dataset.batch() as batch:
        for key in rng.sample(sorted(events), 20):
            if len(events[key]) > 1 and rng.random() < 0.5:
                batch.trim(key, first=1)
                del events[key][0]
            else:
                batch.prepend(key, events[key][:3])
                events[key][:0] = events[key][:3]

    def random_slice():
        segments = rng.choice([SEGMENTS, SEGMENTS, ["app"], ["web", "few"], ["few"]])
        chosen = {key: each for key, each in events.items() if each[0].data["on"] in segments}
        return segments, dataset.slice(segments), chosen

    for _ in range(20):
        segments, part, chosen = random_slice()
        for check in CHECKS:
            check(rng, part, chosen, cap)

    for _ in range(12):
        _, part, chosen = random_slice()
        _, reference, usual = random_slice()
        given = {"length": rng.choice([1, 2, 3, 4, 6, 12]), "top": rng.choice([None, None, 0, 3])}
        expected = brute_journeys.unusual(items_of(chosen), items_of(usual), **given)
        assert part.unusual(reference, **given) == expected

    for segments, _, chosen in (random_slice() for _ in range(3)):
        for view, columns in {
            "journeys": "step_1, step_2, step_3, step_4, step_5, step_6",
            "flows": "step, source, target",
        }.items():
            rows = connection.execute(
                f"SELECT {columns}, sum(sequences) FROM seqpat.{view}"
                f" WHERE segment = ANY (%s) GROUP BY {columns}",
                [segments],
            )
            expected = getattr(brute_journeys, view)(items_of(chosen))
            assert {row[:-1]: row[-1] for row in rows} == expected


@pytest.mark.parametrize("cap", [None, 4])
def test_a_few_sequences_against_a_large_reference(db, cap):
    rng = random.Random(cap)
    usual = {str(key): rng.choices("abc", [9, 3, 1], k=rng.randint(1, 6)) for key in range(500)}
    reference = db.create_dataset("usual", length_cap=cap, segment="on")
    reference.insert_many(
        {key: [Event(item, data={"on": key[0] < "3"}) for item in usual[key]] for key in usual}
    )
    sequences = {str(key): rng.choices("abcd", [2, 3, 4, 1], k=key % 5 + 1) for key in range(25)}
    dataset = db.create_dataset("new")
    dataset.insert_many(sequences)
    for length in range(1, 8):
        expected = brute_journeys.unusual(sequences, usual, length)
        assert dataset.unusual(reference, length) == expected != []


def test_sequences_of_several_blocks(db):
    rng = random.Random(1)
    events = {}
    for key, length in enumerate([126, 127, 128, 129, 400, 300, 5]):
        hours = range(length) if key % 2 else rng.sample(range(length), length)
        events[str(key)] = [
            Event(item, None if 0 < at < 130 * (key == 4) else NOON + timedelta(hours=hour))
            for at, hour in enumerate(hours)
            for item in rng.choices([*ITEMS, "rare"], [20, 20, 9, 2, 1])
        ]
    events |= {f"copy {n}": [Event("B", NOON)] * 260 for n in range(4)}
    dataset = db.create_dataset("long")
    dataset.insert_many(events)
    for _ in range(15):
        for check in check_paths, check_variants, check_places:
            check(rng, dataset, events, None)
    for n in range(4):
        dataset.delete(f"copy {n}")
        del events[f"copy {n}"]
    for key in "345":
        run = items_of(events)[key][126:128]
        assert_same_times(dataset.durations(run), brute_journeys.durations(events, run))
    for _ in range(12):
        check_funnel(rng, dataset, events, None, most_steps=rng.choice([2, 2, 2, 3]))

    # Among so many others, their items are rare, and are found by their places.
    dataset.insert_many({f"other {n}": [Event("other", NOON)] for n in range(1500)})
    for _ in range(12):
        check_funnel(rng, dataset, events, None, most_steps=2)
    for key in "345":
        run = items_of(events)[key][124:132]
        assert_same_times(dataset.durations(run), brute_journeys.durations(events, run))


def test_a_concise_rule_may_be_long(db):
    middle = [str(number) for number in range(40)]
    sequences = {f"{n}{first}": [first, *middle, first.upper()] for n in range(3) for first in "ab"}
    dataset = db.create_dataset("long")
    dataset.insert_many(sequences)
    found = dataset.concise_rules(2)
    assert_same_rules(found, brute_journeys.concise_rules(sequences, "occurrences", 2, 0.5))
    assert found[-1][:2] == (("b", *middle), ("B",))
