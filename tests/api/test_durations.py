"""A duration may be text wherever one is taken."""

import threading
from datetime import UTC, datetime, timedelta

import pytest

from seqpat_sql import Event, InvalidInputError

NOON = datetime(2024, 5, 1, 12, tzinfo=UTC)


def test_within(db):
    dataset = db.create_dataset("timed")
    for minutes in 29, 30, 31:
        dataset.insert(minutes, [Event("a", NOON), Event("b", NOON + timedelta(minutes=minutes))])
    for within in "30m", "0.5h", timedelta(minutes=30):
        assert [step.sequences for step in dataset.funnel(["a", "b"], within)] == [3, 2]
        assert dataset.funnel_sequences(["a", "b"], within) == [("29", 2), ("30", 2), ("31", 1)]
    for wrong in "30", "1 month", 30:
        with pytest.raises(InvalidInputError, match=r"^within must be"):
            dataset.funnel(["a", "b"], wrong)


def test_waits(db, connection):
    connection.execute("CREATE TABLE public.log (id int PRIMARY KEY, item text)")
    dataset, stop = db.attach("log", table="public.log", item="item"), threading.Event()
    for number, wait in enumerate(["500ms", timedelta(seconds=1), 0.5]):
        connection.execute("INSERT INTO public.log VALUES (%s, 'a')", [number])
        assert dataset.sync(lock_timeout=wait).events_added == 1
    connection.execute("INSERT INTO public.log VALUES (9, 'a')")
    db.watch(interval="10ms", stop=stop, on_sync=lambda *_: stop.set())
    assert dataset.support(["a"]) == 4
    for wrong in "0s", "2d", "soon", timedelta(-1):
        with pytest.raises(InvalidInputError, match=r"^lock_timeout must be"):
            dataset.sync(lock_timeout=wrong)
        with pytest.raises(InvalidInputError, match=r"^interval must be"):
            db.watch(interval=wrong, stop=stop)
