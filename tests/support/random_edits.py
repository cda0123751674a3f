"""Makes random edits of every kind to a dataset, and to plain lists beside it."""

from datetime import UTC, datetime, timedelta

from seqpat_sql import Event

EPOCH = datetime(2024, 1, 1, tzinfo=UTC)


class Model:
    def __init__(self, rng, alphabet, keys, longest=30, most_added=6):
        self.rng, self.alphabet, self.keys = rng, alphabet, list(keys)
        self.longest, self.most_added = longest, most_added
        self.events = {}
        self.edits = 0

    def items(self):
        return {key: [event.item for event in events] for key, events in self.events.items()}

    def edit(self, dataset):
        """One call: a single edit, a batch of them, or an expiry."""
        choice = self.rng.random()
        if choice < 0.07:
            self.expire(dataset)
        elif choice < 0.4:
            with dataset.batch() as batch:
                for _ in range(self.rng.randint(2, 6)):
                    self.single_edit(batch)
        else:
            self.single_edit(dataset)

    def expire(self, dataset):
        before = self._time()
        dataset.expire(before)
        self.edits += 1
        for key, events in list(self.events.items()):
            while events and events[0].occurred_at and events[0].occurred_at < before:
                events = events[1:]
            self._set(key, events)

    def single_edit(self, target):
        rng = self.rng
        key = rng.choice(self.keys)
        old, new = self.events.get(key, []), self._new_events()
        kinds = ["append", "prepend", "replace"]
        kinds += ["append", "prepend", "trim", "trim", "delete"] if old else ["insert"]
        kind = "trim" if len(old) + len(new) > self.longest and old else rng.choice(kinds)
        first = rng.randint(0, len(old)) * rng.randint(0, 1)
        last = rng.randint(0, len(old) - first) * rng.randint(0, 1)
        middle = old[first : len(old) - last]
        if kind == "delete":
            target.delete(key)
            result = []
        elif kind == "trim":
            target.trim(key, first=first, last=last)
            result = middle
        elif kind == "replace":
            cut = rng.randint(0, len(new))
            result = new[:cut] + middle + new[cut:]
            target.replace(key, result)
        else:
            getattr(target, kind)(key, new)
            result = new + old if kind == "prepend" else old + new
        self.edits += 1
        self._set(key, result)

    def _set(self, key, events):
        self.events[key] = events
        if not events:
            del self.events[key]

    def _time(self):
        return EPOCH + timedelta(hours=self.rng.randrange(10), microseconds=1)

    def _new_events(self):
        rng = self.rng
        count = rng.randint(1, self.most_added)
        items = rng.choices(self.alphabet, k=count)
        if self.events and rng.random() < 0.4:  # Long repeats are where splitters go wrong.
            model = rng.choice(list(self.events.values()))
            items = [event.item for event in model[rng.randrange(len(model)) :][: 2 * count]]
        if rng.random() < 0.4:
            return [Event(item) for item in items]
        return [
            Event(
                item,
                self._time() if rng.random() < 0.9 else None,
                rng.choice([None, 0, {"n": [1]}]),
            )
            for item in items
        ]
