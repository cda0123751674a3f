"""Conversion, drivers, the process map and patterns with gaps, judged by brute force."""

import random
from collections import defaultdict
from datetime import UTC, datetime, timedelta
from math import ceil

import pytest

from seqpat_sql import Event
from support import brute_conversion
from support.random_questions import ITEMS

SEGMENTS = ["app", "Web", "few"]
NOON = datetime(2024, 3, 30, 12, tzinfo=UTC)
CHOICES = [*ITEMS, *ITEMS[:2], "rare", "x", "absent"]
WINDOWS = [None, None, *(timedelta(hours=n) for n in (0, 2, 9, 30, 200))]


def random_events(rng, lengths):
    """A rare item, and in some sequences times that tie, fall or are missing."""
    events = {}
    for number, length in enumerate(lengths):
        time, messy = NOON + timedelta(hours=rng.randrange(60)), rng.random() < 0.4
        segment = "few" if number < 3 else rng.choice(SEGMENTS[:2])
        items = rng.choices([*ITEMS, "x", "y", "rare"], [30, 20, 9, 9, 9, 4, 1], k=length)
        events[f"s{number}"] = [
            Event(item, None if at and messy and rng.random() < 0.2 else time, {"on": segment})
            for at, item in enumerate(items)
            if (time := time + timedelta(hours=rng.choice([0, 1, 1, 2, 9, -2 * messy])))
        ]
    return events


def items_of(events):
    return {key: [event.item for event in each] for key, each in events.items()}


def assert_close(found, expected, given=None):
    def plain(rows):
        return [v.total_seconds() if isinstance(v, timedelta) else v for row in rows for v in row]

    assert plain(found) == pytest.approx(plain(expected), abs=2e-6), given


class Trial:
    def __init__(self, db, seed, lengths, **settings):
        self.rng = rng = random.Random(seed)
        self.events = events = random_events(rng, lengths)
        self.dataset = db.create_dataset("trial", segment="on", **settings)
        self.dataset.insert_many(events)
        self.partition = {
            key: (first.data["on"], first.occurred_at.date() if "period" in settings else None)
            for key, (first, *_) in events.items()
        }
        # Edits at the front move the starts, and leave positions below 1.
        with self.dataset.batch() as batch:
            for key in rng.sample(sorted(events), len(events) // 5):
                if len(events[key]) > 1 and rng.random() < 0.5:
                    batch.trim(key, first=1)
                    del events[key][0]
                else:
                    batch.prepend(key, events[key][:3])
                    events[key][:0] = events[key][:3]

    def random_slice(self):
        segments = self.rng.choice([SEGMENTS, SEGMENTS, ["app"], ["Web", "few"], ["few"]])
        keys = [key for key in self.events if self.partition[key][0] in segments]
        return self.dataset.slice(segments), {key: self.events[key] for key in keys}

    def random_funnel(self):
        steps = self.rng.choices(CHOICES, k=self.rng.choice([1, 2, 2, 2, 3, 4]))
        return {"steps": steps, "within": self.rng.choice(WINDOWS)}

    def check_conversion(self, per):
        part, events = self.random_slice()
        given = self.random_funnel()
        given["without"] = self.rng.sample(CHOICES, self.rng.choice([0, 0, 1, 2]))
        groups = defaultdict(list)
        for key, each in events.items():
            segment, day = self.partition[key]
            group = None if per == "period" else segment, None if per == "segment" else day
            groups[group].append(each)
        latest = max(time for each in self.events.values() for _, time, _ in each if time)
        expected = brute_conversion.conversion(groups, latest, **given)
        assert_close(part.conversion(per=per, **given), expected, given)

    def check_drivers(self):
        part, events = self.random_slice()
        given = self.random_funnel()
        given["min_support"] = self.rng.choice([None, 1, 1, 9])
        given["top"] = self.rng.choice([None, None, None, 0, 2])
        assert_close(part.drivers(**given), brute_conversion.drivers(events, **given), given)

    def check_gaps(self, longest):
        rng, (part, events) = self.rng, self.random_slice()
        given = {
            "max_length": rng.randint(1, longest),
            "max_gap": rng.choice([None, None, None, 0, 1, 2, 4, 8, 9]),
            "top": rng.choice([None, None, None, 0, 1, 4, 30]),
            "starts_with": rng.choices(CHOICES, k=rng.choice([0, 0, 0, 1, 1, 2])),
            "ends_with": rng.choices(CHOICES, k=rng.choice([0, 0, 0, 1, 1, 2])),
        }
        given["min_length"] = rng.choice([1, rng.randint(1, given["max_length"])])
        support = rng.choice([None, 1, 2, 6])
        least = support or ceil(len(events) / 20)
        expected = brute_conversion.gapped_patterns(items_of(events), least, **given)
        assert part.gapped_patterns(support, **given) == expected, (support, given)

    def check_map(self):
        part, events = self.random_slice()
        assert_close(part.process_map(), brute_conversion.process_map(events))
        assert part.item_counts() == brute_conversion.item_counts(items_of(events))


@pytest.mark.parametrize("cap", [None, 1])
def test_every_question_on_every_slice(db, cap):
    lengths = random.Random(cap or 0).choices(range(1, 12), k=150)
    trial = Trial(db, cap or 0, lengths, length_cap=cap, period="day")
    for _ in range(10):
        for per in "period", "segment", "partition":
            trial.check_conversion(per)
            trial.check_drivers()
    for _ in range(50):
        trial.check_gaps(longest=5)
    for _ in range(4):
        trial.check_map()


def test_sequences_of_several_blocks(db):
    trial = Trial(db, 3, [126, 127, 128, 129, 255, 256, 300, 5, 140, 1, 130, 9])
    for others in 0, 1500:
        # Among so many others, their items are rare, and are found by their places.
        more = {f"other {n}": [Event("other", NOON, {"on": "app"})] for n in range(others)}
        trial.dataset.insert_many(more)
        trial.events |= more
        trial.partition |= dict.fromkeys(more, ("app", None))
        for _ in range(8):
            trial.check_conversion("segment")
            trial.check_drivers()
            trial.check_gaps(longest=3)
        for _ in range(2):
            trial.check_map()
