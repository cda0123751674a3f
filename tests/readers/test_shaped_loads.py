"""Files that are loaded with shaping: URLs, late events, and times on their way to the database."""

import io
import random
from datetime import UTC, datetime, timedelta

import pytest

from seqpat_sql import Event, InvalidInputError, read_sequences
from seqpat_sql._shaping.urls import clean_url
from support.reading import as_csv

pytestmark = pytest.mark.filterwarnings("ignore:.*(just one event|tie on)")
START = datetime(2024, 5, 1, tzinfo=UTC)


def file_of(rows):
    return io.BytesIO(as_csv([["case", "event", "time", "os"], *rows]).encode())


def stored(dataset):
    return {key: list(dataset.events(key)) for key in dataset.sequences()}


@pytest.mark.parametrize(
    ("clean", "spellings"),
    [
        ("/cart/:id", ["https://a.test/#/cart/7?x=1", "/?ad=1#!/cart/%37/", "#/cart/7"]),
        ("/app/cart", ["/app/#/cart", "/app#/cart#top"]),
        ("/docs", ["/docs#intro", "/docs#a/b", "/docs#!x", "/docs#/", "/docs#a#/b"]),
        ("/café x", ["/caf%C3%A9%20x", "/caf%c3%a9 x", "/café x", "/#/caf%C3%A9 x"]),
        ("/a%2Fb%3F%25", ["/a%2fb%3f%", "/%61%2Fb%3F%25"]),
        ("/%E9%00%0A", ["/%e9%00\n", "/%E9%00%0a"]),
        ("#cart", ["#cart"]),
    ],
)
def test_a_page_has_one_spelling(clean, spellings):
    assert set(map(clean_url, [clean, *spellings])) == {clean}


def test_a_new_dataset_keeps_routes(db):
    dataset = db.create_dataset("d", clean_urls=True)
    dataset.insert("k", ["/#/pay", "/caf%C3%A9"])
    assert [event.item for event in dataset.events("k")] == ["/pay", "/café"]


def test_files_with_a_session_gap_are_merged_by_time(db):
    chance = random.Random(1)
    minutes = chance.sample(range(3000), 300)
    rows = [[f"k{m % 4}", f"i{m % 7}", START + timedelta(minutes=m), f"os{m % 3}"] for m in minutes]
    whole, parts = (db.create_dataset(name, session_gap="30m", segment="os") for name in "wp")
    whole.load(file_of(rows), data="os")
    parts.load(*(file_of(rows[n::3]) for n in range(3)), data="os", if_exists="append")
    assert stored(parts) == stored(whole)
    assert (parts.partitions(), parts.info().events) == (whole.partitions(), 300)


def test_late_events_are_refused_or_skipped(db):
    dataset = db.create_dataset("d", session_gap="30m")
    dataset.insert("k", [Event("a", START)])
    offsets = {"late": -30, "b": 0, "c": 60}
    rows = [["k", item, START + timedelta(seconds=s), ""] for item, s in offsets.items()]
    with pytest.raises(InvalidInputError, match=r"'late' of key 'k'.*give --late skip"):
        dataset.load(file_of(rows), if_exists="append")
    with pytest.warns(UserWarning, match="left out 1 late event, "):
        dataset.load(file_of(rows), if_exists="append", late="skip")
    with pytest.warns(UserWarning, match="left out 2 late events"):
        dataset.insert_many({"k": [Event("late", START)] * 2}, if_exists="append", late="skip")
    assert [[event.item for event in each] for each in stored(dataset).values()] == [list("abc")]
    with pytest.raises(InvalidInputError, match="has no session gap"):
        db.create_dataset("plain").load(file_of(rows), late="skip")
    with pytest.raises(InvalidInputError, match="late must be"):
        dataset.load(file_of(rows), late="drop")


@pytest.mark.parametrize("unit", [1, 1000, 10**6])
def test_stored_times_are_those_of_the_file(db, connection, unit):
    chance, first = random.Random(unit), datetime(1, 1, 1, tzinfo=UTC)
    span = (datetime.max.replace(tzinfo=UTC) - first) // timedelta(microseconds=unit)
    times = [
        first + timedelta(microseconds=unit) * n
        for n in (0, span, *chance.sample(range(span), 2100))
    ]
    rows = [["k", chance.randrange(50), time.isoformat(), ""] for time in times]
    dataset = db.create_dataset("d")
    dataset.load(file_of(rows))
    assert [event.occurred_at for event in dataset.events("k")] == sorted(times)
    assert stored(dataset) == dict(read_sequences(file_of(rows)))
    assert dataset.verify() == []
