import random
from datetime import UTC, datetime, timedelta

import pytest

from seqpat_sql import Event


class Year:
    """Visits on three platforms over six weeks, and a dataset of them that has a crown."""

    def __init__(self, db):
        self.rng = random.Random(1)
        self.dataset = db.create_dataset("year", segment="on", period="week")
        self.events = {f"v{number}": self.visit("abc"[number % 3]) for number in range(240)}
        self.dataset.insert_many(self.events)

    def visit(self, platform, items=None):
        time = datetime(2024, 1, 1, tzinfo=UTC) + timedelta(days=self.rng.randrange(42))
        items = items or self.rng.choices("pqrs", [8, 4, 2, 1], k=self.rng.randint(2, 9))
        return [Event(item, time, {"on": platform}) for item in items]

    def append(self, key, items, dataset=None):
        added = [Event(item) for item in items]
        (dataset or self.dataset).append(key, added)
        self.events[key] = self.events[key] + added

    def items(self):
        return {key: [event.item for event in events] for key, events in self.events.items()}


@pytest.fixture
def year(db):
    return Year(db)
