"""Random edits over random partitions, and the questions that only a slice can answer."""

from datetime import date, timedelta
from zoneinfo import ZoneInfo

from seqpat_sql import Event
from support import brute_force
from support.judging import assert_same_rules
from support.random_edits import EPOCH, Model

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


def assert_random_comparisons(rng, part, sequences, model, cap):
    rest = {key: items for key, items in model.items().items() if key not in sequences}
    given = {"min_support": rng.randint(1, 3), "top": rng.choice([None, 1, 4])}
    expected = brute_force.differences(sequences, rest, cap=cap, **given)
    assert_same_rules(part.compare(**given), expected, exact=3)
    if model.period:
        run = rng.choices(model.alphabet, k=rng.randint(1, cap or 4))
        days = {key: model.homes[key][1] for key in sequences}
        assert part.trend(run) == brute_force.trend(sequences, days, model.period, run)
