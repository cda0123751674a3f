"""The Python API at its edges: defaults, exact thresholds, odd text and bad input."""

from datetime import UTC, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction

import pytest

import seqpat_sql
from seqpat_sql import (
    AlreadyExistsError,
    Event,
    InvalidInputError,
    LimitExceededError,
    NotFoundError,
    SchemaVersionError,
    SeqpatError,
)
from support.judging import assert_exact, stored_sequences

NOON = datetime(2024, 5, 1, 12, tzinfo=UTC)


@pytest.fixture
def visits(db):
    dataset = db.create_dataset("visits", length_cap=3)
    dataset.insert("u1", ["home", "search", "cart"])
    return dataset


REFUSALS = [
    (lambda d: d.insert("u1", ["a"]), AlreadyExistsError, "'u1'"),
    (lambda d: d.insert_many([("k", ["a"]), ("k", ["b"])]), AlreadyExistsError, "'k' comes twice"),
    (lambda d: d.insert("k", []), InvalidInputError, "no events"),
    (lambda d: d.insert("k", "abc"), InvalidInputError, "not a string"),
    (lambda d: d.insert("k", {"a", "b"}), InvalidInputError, "not set"),
    (lambda d: d.insert("k", Event("a")), InvalidInputError, "not Event"),
    (lambda d: d.insert("", ["a"]), InvalidInputError, "key is empty"),
    (lambda d: d.insert(None, ["a"]), InvalidInputError, "key must be text"),
    (lambda d: d.insert("k" * 2001, ["a"]), LimitExceededError, "2,000"),
    (lambda d: d.append("u1", ["a", ""]), InvalidInputError, "'u1', event 2: the item is empty"),
    (lambda d: d.append("u1", ["a", None]), InvalidInputError, "event 2"),
    (lambda d: d.append("u1", [1.5]), InvalidInputError, "not float"),
    (lambda d: d.append("u1", [True]), InvalidInputError, "not bool"),
    (lambda d: d.append("u1", ["a\0"]), InvalidInputError, "NUL"),
    (lambda d: d.append("u1", ["\ud800"]), InvalidInputError, "Unicode"),
    (lambda d: d.append("u1", ["x" * 65_537]), LimitExceededError, "65,536"),
    (lambda d: d.append("u1", [Event("a", datetime(2024, 1, 1))]), InvalidInputError, "time zone"),
    (lambda d: d.append("u1", [Event("a", "noon")]), InvalidInputError, "datetime"),
    (lambda d: d.append("u1", [Event("a", data=float("nan"))]), InvalidInputError, "not JSON"),
    (lambda d: d.append("u1", [Event("a", data={"k": "\0"})]), InvalidInputError, "NUL"),
    (lambda d: d.insert_many(["ab"]), InvalidInputError, "number 1 is not"),
    (lambda d: d.insert_many({}, if_exists="skip"), InvalidInputError, "if_exists"),
    (lambda d: d.insert_many({}, on_progress=3), InvalidInputError, "on_progress"),
    (lambda d: d.append("u1", 3), InvalidInputError, "not int"),
    (lambda d: d.delete("nobody"), NotFoundError, "'nobody'"),
    (lambda d: d.trim("nobody", first=1), NotFoundError, "'nobody'"),
    (lambda d: d.trim("u1", first=2, last=2), InvalidInputError, "which has 3"),
    (lambda d: d.trim("u1", first=-1), InvalidInputError, "negative"),
    (lambda d: d.expire("yesterday"), InvalidInputError, "datetime"),
    (lambda d: d.events("nobody"), NotFoundError, "nobody"),
    (lambda d: d.events("u1", start=0), InvalidInputError, "start"),
    (lambda d: d.patterns(min_support=0), InvalidInputError, "at least 1"),
    (lambda d: d.patterns(min_support=0.5), InvalidInputError, "min_support_ratio"),
    (lambda d: d.patterns(min_support=1, min_support_ratio=0.5), InvalidInputError, "both"),
    (lambda d: d.patterns(min_support_ratio=float("nan")), InvalidInputError, "ratio"),
    (lambda d: d.patterns(by="users"), InvalidInputError, "users"),
    (lambda d: d.patterns(kind="open"), InvalidInputError, "open"),
    (lambda d: d.patterns(min_length=3, max_length=2), InvalidInputError, "max_length"),
    (lambda d: d.patterns(top=-1), InvalidInputError, "top"),
    (lambda d: d.patterns(starts_with="home"), InvalidInputError, "not a string"),
    (lambda d: d.patterns(max_length=4), InvalidInputError, "length_cap of 3"),
    (lambda d: d.rules(containing=list("abcd")), InvalidInputError, "length_cap of 3"),
    (lambda d: d.rules(min_confidence=80), InvalidInputError, "0 to 1"),
    (lambda d: d.support(list("abcd")), InvalidInputError, "length_cap of 3"),
    (lambda d: d.support([]), InvalidInputError, "at least one item"),
    (lambda d: d.find(["home"], limit=-1), InvalidInputError, "limit must be at least 0"),
    (lambda d: d.tune(min_support=1, min_support_ratio=0.1), InvalidInputError, "both"),
]


def test_bad_input_is_refused_by_cause_and_changes_nothing(visits):
    before = visits.info()
    for call, error, words in REFUSALS:
        with pytest.raises(error, match=words):
            call(visits)
    assert visits.info() == before
    assert_exact(visits, {"u1": ["home", "search", "cart"]}, cap=3)


def test_datasets_are_created_listed_and_dropped(db, visits, connection):
    with pytest.raises(AlreadyExistsError):
        db.create_dataset("visits")
    for arguments in [""], ["x", "users"], ["x", "sequences", 0]:
        with pytest.raises(InvalidInputError):
            db.create_dataset(*arguments)
    visits.append("u1", [Event("pay", NOON, {"sum": 5})])
    assert [info[:8] for info in db.datasets()] == [
        ("visits", 1, 4, "occurrences", 2, 0.001, 0.5, 3)
    ]

    db.drop_dataset("visits")
    for call in visits.patterns, visits.verify, visits.sequences, visits.rebuild:
        with pytest.raises(NotFoundError, match="visits"):
            call()
    for call in db.dataset, db.drop_dataset:
        with pytest.raises(NotFoundError, match="visits"):
            call("visits")
    for table in "items", "sequences", "blocks", "event_data", "nodes", "chains", "trees":
        assert connection.execute(f"SELECT count(*) FROM seqpat_store.{table}").fetchone() == (0,)


def test_a_batch_applies_in_order_or_not_at_all(visits):
    def failing_batch():
        with visits.batch() as batch:
            batch.append("u1", ["pay"])
            batch.delete("u2")

    with pytest.raises(NotFoundError):
        failing_batch()
    with visits.batch() as batch:
        batch.insert("u2", ["a", "b"])
        batch.delete("u1")
        batch.insert("u1", ["c"])
        batch.trim("u2", last=1)
    assert stored_sequences(visits) == {"u1": ["c"], "u2": ["a"]}
    assert batch.stats[:2] == (2, 3)
    with pytest.raises(InvalidInputError, match="ended"):
        batch.delete("u1")


def test_thresholds_are_inclusive_and_exact(db):
    dataset = db.create_dataset("exact", by="sequences")
    kinds = [["a", "b"]] * 7 + [["a"]] * 18 + [["c"]] * 75
    dataset.insert_many(enumerate(kinds))
    for ratio in 0.07, Decimal("0.07"):
        assert ("a", "b") in [p.items for p in dataset.patterns(min_support_ratio=ratio)]
    assert ("a", "b") not in [p.items for p in dataset.patterns(min_support_ratio=0.0701)]
    assert len(dataset.rules(min_confidence=0.28)) == 1
    assert dataset.rules(min_confidence=0.2800000001) == []

    dataset.insert_many({f"x{n}": ["x", "y"] if n else ["x"] for n in range(6)})
    for five_sixths in Fraction(5, 6), Decimal(5) / 6:
        assert len(dataset.rules(min_confidence=five_sixths)) == 1
    assert dataset.rules(min_confidence=0.8333333333333334) == []


def test_defaults_apply_and_can_be_tuned(db):
    dataset = db.create_dataset("tuned")
    dataset.insert("s", ["a"] * 3 + ["b"] * 2 + list(range(1995)))
    assert len(dataset.patterns()) == 3
    dataset.append("s", ["c"])  # 0.001 of 2,001 rounds up to 3.
    assert [p.items for p in dataset.patterns()] == [("a",)]
    dataset.tune(min_support=2, min_confidence=0.7)
    assert (len(dataset.patterns()), dataset.rules()) == (3, [])
    dataset.tune(by="sequences", min_support_ratio=1)
    assert len(dataset.patterns(max_length=1)) == 1998
    assert dataset.info()[3:7] == ("sequences", 1, 1.0, 0.7)


def test_any_text_is_an_item_or_a_key(db):
    items = ["NULL", '"', "\\", "{a,b}", "%s", "'; --", " ", "a → b", "😀", "e\u0301", "é", "\n"]
    items += ["x" * 10_000, "007"]
    sequences = {item[:1000]: [item, *items] for item in items}
    dataset = db.create_dataset("odd '\"%s name")
    dataset.insert_many(sequences)
    dataset.append(7, [7, "7"])
    assert_exact(dataset, sequences | {"7": ["7", "7"]})


def test_times_and_data_come_back(db, connection):
    dataset = db.create_dataset("timed")
    events = [
        Event("a", datetime(2024, 5, 1, 14, 0, 0, 999_999, timezone(timedelta(hours=2)))),
        Event("b", None, {"path": "C:\\u0000", "n": [1, 2.5, None], "é": False}),
        Event("c", datetime(1492, 10, 12, tzinfo=UTC), ""),
    ]
    dataset.insert("s", events)
    assert dataset.events("s") == events
    assert dataset.events("s", start=2, count=1) == events[1:2]
    assert dataset.events("s", start=9) == []
    assert dataset.replace("s", events)[:2] == (0, 0)
    dataset.append("other", ["a"])
    dataset.trim("s", last=2)
    assert connection.execute("SELECT item FROM seqpat_store.items").fetchall() == [("a",)]
    assert connection.execute("SELECT FROM seqpat_store.event_data").fetchall() == []


def test_replace_makes_the_fewest_edits(visits):
    visits.replace("u1", list("abcdefgh"))
    assert visits.replace("u1", list("xcdefyz"))[:2] == (3, 4)
    assert visits.replace("u1", [*"xcdefy", Event("z", NOON)])[:2] == (1, 1)
    assert visits.replace("u1", [])[:2] == (0, 7)
    assert visits.sequences() == {}


@pytest.mark.parametrize("data", [{2: "a", 10: "b", "k": 1}, [6.02e23, 1e23, 1e16], -0.0, 1e-7])
def test_replace_knows_data_that_jsonb_writes_differently(visits, data):
    visits.replace("u1", [Event("a", data=data)])
    assert visits.replace("u1", [Event("a", data=data), "b"])[:2] == (1, 0)


def test_sequences_without_keys_take_unused_numbers(visits):
    visits.insert(2, ["a"])
    visits.insert_many([(None, ["b"]), (None, ["c"]), ("3", ["d"])])
    assert {key: items[0] for key, items in stored_sequences(visits).items()} == {
        "1": "b", "2": "a", "3": "d", "4": "c", "u1": "home",
    }  # fmt: skip


def test_item_codes_wrap_around_those_in_use(visits, connection):
    connection.execute("UPDATE seqpat_store.trees SET last_item_code = 2147483646")
    visits.append("u1", ["x", "y", "x"])
    visits.rebuild()
    assert_exact(visits, {"u1": ["home", "search", "cart", "x", "y", "x"]}, cap=3)


def test_only_the_embedded_server_is_migrated_unasked(bare_url):
    with seqpat_sql.connect(bare_url) as db:
        with pytest.raises(SchemaVersionError, match="seqpat db upgrade"):
            db.datasets()
        assert (db.upgrade(), db.upgrade(), db.datasets()) == (True, False, [])
    with pytest.raises(SeqpatError, match="closed"):
        db.datasets()


@pytest.mark.parametrize("target", [5, "", "postgres:/user:secret@x"])
def test_a_bad_target_is_refused_without_being_repeated(target):
    with pytest.raises(InvalidInputError) as refusal:
        seqpat_sql.connect(target)
    assert "secret" not in str(refusal.value)
