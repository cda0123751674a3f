"""Random edits over random partitions and tiny memory budgets, judged on random slices."""

import random
from datetime import date, timedelta
from zoneinfo import ZoneInfo

import pytest

from seqpat_sql import Event
from seqpat_sql._store.tree import tree_writer
from seqpat_sql._tree import doubts
from support import brute_force
from support.judging import assert_same_rules, stored_sequences
from support.random_edits import EPOCH, Model
from support.random_questions import assert_random_questions

SEGMENTS = ["", "app", "Web"]
ZONE = "Pacific/Auckland"


class PartitionedModel(Model):
    """Remembers the partition that each sequence's first event gave it."""

    def __init__(self, *arguments, segment, period, **named):
        super().__init__(*arguments, **named)
        self.segment, self.period, self.homes = segment, period, {}

    def _set(self, key, events):
        if events and key not in self.events:
            self.homes[key] = self._home(events[0])
        super()._set(key, events)

    def _home(self, event):
        day = event.occurred_at.astimezone(ZoneInfo(ZONE)).date()
        while (self.period == "week" and day.weekday()) or (self.period == "month" and day.day > 1):
            day -= timedelta(days=1)
        return (event.data or {}).get("on", "") if self.segment else "", self.period and day

    def _time(self):
        return EPOCH + timedelta(days=self.rng.choice([0, 6, 30, 65]), hours=self.rng.randrange(24))

    def _new_events(self):
        return [
            Event(
                event.item, self._time(), {"on": on} if (on := self.rng.choice(SEGMENTS)) else None
            )
            for event in super()._new_events()
        ]

    def random_choice(self):
        days = sorted({day for _, day in self.homes.values() if day}) or [None]
        since, until = sorted(self.rng.choices(days, k=2), key=lambda day: day or date.min)
        choice = {"since": since, "until": until}
        if self.segment:
            choice["segments"] = self.rng.sample([*SEGMENTS, "absent"], self.rng.randint(1, 3))
        return {name: value for name, value in choice.items() if self.rng.random() < 0.5}

    def chosen(self, segments=SEGMENTS, since=None, until=None):
        return {
            key: items
            for key, items in self.items().items()
            for segment, day in [self.homes[key]]
            if segment in segments and (not since or day >= since) and (not until or day < until)
        }

    def partitions(self):
        sizes = {}
        for key, events in self.events.items():
            sizes.setdefault(self.homes[key], []).append(len(events))
        return sorted((*home, len(lengths), sum(lengths)) for home, lengths in sizes.items())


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
    for _ in range(36):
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
        rest = {key: items for key, items in model.items().items() if key not in sequences}
        given = {"min_support": rng.randint(1, 3), "top": rng.choice([None, 1, 4])}
        expected = brute_force.differences(sequences, rest, cap=cap, **given)
        assert_same_rules(part.compare(**given), expected, exact=3)
        if period:
            run = rng.choices(alphabet, k=rng.randint(1, cap or 2))
            days = {key: model.homes[key][1] for key in sequences}
            assert part.trend(run) == brute_force.trend(sequences, days, period, run)
        if rng.random() < 0.1:
            part.rebuild()
    assert most_trees > 1
