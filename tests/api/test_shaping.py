"""Raw events that come by calls and from files, against shaping by brute force."""

import threading
import time
from datetime import timedelta
from random import Random

import psycopg
import pytest

import seqpat_sql
from seqpat_sql import (
    AlreadyExistsError,
    Event,
    InvalidInputError,
    LimitExceededError,
    NotFoundError,
    Shaping,
    ShapingStats,
    read_sequences,
)
from seqpat_sql._cli import main
from seqpat_sql._shaping.urls import clean_url
from support.judging import real_file
from support.shaping_judge import HOUR, ITEMS, SEPSIS, START, random_options, shaped, stored


def at(hours, item="a", platform="web"):
    return Event(item, START + hours * HOUR, {"platform": platform})


def sources(connection):
    return [key for (key,) in connection.execute("SELECT key FROM seqpat_store.sources ORDER BY 1")]


@pytest.mark.parametrize(
    ("raw", "clean"),
    [
        ("https://shop.test", "/"),
        ("HTTP://shop.test:80?next=/a/1", "/"),
        ("https://shop.test/a/12/b//#c/3", "/a/:id/b"),
        ("/1/2/v3/123E4567-e89b-12d3-a456-426614174000?x", "/:id/:id/v3/:id"),
        ("/\u0663/1a", "/\u0663/1a"),
        ("ftp://shop.test/1", "ftp://shop.test/1"),
        ("a/1/", "a/1/"),
    ],
)
def test_a_url_keeps_its_path(raw, clean):
    assert clean_url(raw) == clean


def test_pieces_equal_the_whole(db, connection):
    for seed in range(12):
        random = Random(seed)
        options = random_options(random)
        dataset, raw, now = db.create_dataset(f"d{seed}", **options), {}, 0
        for _ in range(6):
            with dataset.batch() as batch:
                for _ in range(random.randint(1, 5)):
                    key = random.choice(["u", "u@1", "u@2024-03-29T00:00:00Z"])
                    events = [
                        at(now := now + random.choice([0, 1, 2, 3]), item, random.choice("xy"))
                        for item in random.choices(ITEMS, k=random.randint(1, 4))
                    ]
                    if not shaped({key: raw.get(key, [])}, options):
                        batch.insert(key, events)
                        raw[key] = events
                    elif random.random() < 0.75:
                        batch.append(key, events)
                        raw[key] += events
                    elif random.random() < 0.5:
                        batch.delete(key)
                        del raw[key]
                    else:
                        # A replacement leaves a sequence in its partition, so keep the beginning.
                        raw[key] = raw[key][: random.randint(4, 9)]
                        batch.replace(key, raw[key])
            assert stored(connection, dataset.name) == shaped(raw, options), options
        assert dataset.verify() == []
        db.drop_dataset(dataset.name)
    assert sources(connection) == []


def test_the_last_raw_event_counts_if_it_was_collapsed_but_not_if_it_was_dropped(db):
    dataset = db.create_dataset("d", session_gap="1h", collapse=True, drop=["ping"])
    for event in at(0), at(1), at(2, "b"), at(3, "ping"), at(4, "b"):
        dataset.append("u", [event])
    assert dataset.sequences() == {"u@2024-03-29T00:00:00Z": 2, "u@2024-03-29T04:00:00Z": 1}


def test_an_expired_or_deleted_source_leaves_no_trace(db, connection):
    dataset = db.create_dataset("d", session_gap="2h", collapse=True, period="day")
    dataset.insert_many({"old": [at(0), at(2)], "u": [at(0), at(2, "b")], "v": [at(5), at(50)]})
    dataset.expire(START + HOUR)
    dataset.delete("v")
    assert sources(connection) == ["u"]
    dataset.insert_many({"old": [at(3)], "u": [at(3, "b"), at(4)]}, if_exists="append")
    assert dataset.sequences() == {"old@2024-03-29T03:00:00Z": 1, "u@2024-03-29T00:00:00Z": 2}


def test_keys_stay_apart(db):
    quick = db.create_dataset("quick", session_gap="100ms")
    quick.insert("u", [Event("a", START), Event("a", START + timedelta(seconds=0.5))])
    assert list(quick.sequences()) == [f"u@2024-03-29T00:00:00.{n}00000Z" for n in (0, 5)]
    dataset = db.create_dataset("d", session_gap="1h")
    dataset.insert("1", [at(0)])
    dataset.insert_many([(None, [at(0), at(2)]), ("2", [at(0)])])
    assert [key[:15] for key in dataset.sequences()] == [
        "1@2024-03-29T00", "2@2024-03-29T00", "3@2024-03-29T00", "3@2024-03-29T02",
    ]  # fmt: skip
    dataset.insert("k" * 1979, [at(0)])
    with pytest.raises(LimitExceededError, match="1,979"):
        dataset.insert("k" * 1980, [at(0)])


def test_what_is_refused(db):
    dataset = db.create_dataset("d", session_gap=HOUR)
    dataset.insert("u", [at(1)])
    for error, words, call in [
        (InvalidInputError, "has no time", lambda: dataset.append("u", ["a"])),
        (InvalidInputError, "older than", lambda: dataset.append("u", [at(0)])),
        (InvalidInputError, "older than", lambda: dataset.insert("v", [at(2), at(1)])),
        (InvalidInputError, "cannot prepend", lambda: dataset.prepend("u", [at(0)])),
        (InvalidInputError, "cannot trim", lambda: dataset.trim("u", 1)),
        (AlreadyExistsError, "'u'", lambda: dataset.insert("u", [at(9)])),
        (NotFoundError, "source key", lambda: dataset.delete("u@2024-03-29T01:00:00Z")),
    ]:
        with pytest.raises(error, match=words):
            call()
    assert dataset.info().events == 1
    for name, values in {
        "rename": [[("(", "")], [("a", r"\2")], [("a", r"\g<b>")], ("ab", "cd"), {"a": "b"}],
        "session_gap": ["30", "soon", "0m", 30, -HOUR, "9" * 30 + "d"],
        "drop": ["ping", [""]],
        "collapse": ["no"],
    }.items():
        for value in values:
            with pytest.raises(InvalidInputError, match=name):
                db.create_dataset("bad", **{name: value})


def test_a_load_says_what_it_did(db):
    dataset = db.create_dataset("d", drop=["pong", "ping"], session_gap="1h30m", collapse=True)
    assert dataset.shaping() == Shaping(False, (), ("ping", "pong"), (), 1.5 * HOUR, True)
    heard = []
    with pytest.warns(UserWarning, match="drop names 'pong'"):
        dataset.insert_many({"u": [at(0), at(1), at(1, "ping"), at(5)]}, on_shaped=heard.append)
    assert heard == [ShapingStats(events=4, dropped=1, collapsed=1, sessions=2)]


@pytest.mark.parametrize("stored_before", [True, False])
def test_writers_of_one_source_take_turns_across_trees(db, url, connection, stored_before):
    dataset = db.create_dataset("d", session_gap="1h", segment="platform")
    dataset.insert_many({"x": [at(0, "a", "x")], "y": [at(0, "a", "y")]})
    if stored_before:
        dataset.insert("u", [at(0)])
    second = threading.Thread(target=dataset.append, args=("u", [at(6, "b", "y")]))
    with psycopg.connect(url) as first:
        seqpat_sql.connect(first).dataset("d").append("u", [at(5, "a", "x")])
        dataset.append("y", [at(1, "a", "y")])  # Another source, in another tree, does not wait.
        second.start()
        while second.is_alive():
            if connection.execute(
                "SELECT FROM pg_stat_activity WHERE %s = ANY (pg_blocking_pids(pid))",
                [first.info.backend_pid],
            ).rowcount:
                break
            time.sleep(0.01)
    second.join()
    assert stored(connection, "d")["u@2024-03-29T05:00:00Z"][1:4] == ("x", None, ["a", "b"])


def test_tomorrows_file_continues_todays_sessions(url, db, tmp_path, capsys):
    def seqpat(*words):
        status = main([*map(str, words), "--db", url])
        return status, "".join(capsys.readouterr())

    today, tomorrow = tmp_path / "today.csv", tmp_path / "tomorrow.csv"
    today.write_text("user,page,time\nu,/a/1,2024-03-01 23:40\nu,/a/2,2024-03-01 23:55\n")
    tomorrow.write_text("user,page,time\nu,/b,2024-03-02 00:20\nu,/b,2024-03-02 09:00\n")
    flags = ["--clean-urls", "--session-gap", "30m", "--collapse"]
    assert "shaped 2 events: collapsed 1, made 1 session" in seqpat("load", "d", today, *flags)[1]
    status, said = seqpat("load", "d", tomorrow, "--append", "--session-gap", "1h")
    assert status == 1
    assert "Leave --session-gap out" in said
    assert seqpat("load", "d", tomorrow, "--append", "--collapse")[0] == 0
    assert list(db.dataset("d").sequences().values()) == [2, 1]
    assert seqpat("shaping", "d") == (0, " ".join(flags) + "\n")
    assert (
        "/a/:id → /b" in seqpat("mine", today, tomorrow, "--append", "--min-support=1", *flags)[1]
    )


@pytest.mark.large
def test_shaped_sepsis(db):
    cases = list(read_sequences(real_file("sepsis.csv.gz")))
    for number, (options, expected) in enumerate(SEPSIS):
        dataset = db.create_dataset(f"file{number}", "sequences", **options)
        dataset.insert_many(cases)
        found = len(dataset.patterns(50)), len(dataset.variants())
        assert (*dataset.info()[1:3], *found) == expected
