"""What attach makes of a table, what it refuses, and what detach leaves."""

import re
from datetime import UTC, datetime

import psycopg
import pytest

import seqpat_sql
from seqpat_sql import Attachment, Event, InvalidInputError, NotFoundError
from support.following_tables import PLAIN, add, assert_follows, attach
from support.judging import assert_exact, stored_sequences

TRACES = """
SELECT (SELECT count(*) FROM pg_trigger WHERE tgname LIKE 'seqpat%')
    + (SELECT count(*) FROM pg_proc WHERE proname ~ '^queue_(rows|reload)_')
    + (SELECT count(*) FROM seqpat_store.queue) + (SELECT count(*) FROM seqpat_store.raw_rows)
    + (SELECT count(*) FROM seqpat_store.attachments)
"""


def test_a_dataset_lags_until_sync_and_refuses_edits_until_detach(db, connection):
    connection.execute(PLAIN)
    add(connection, 1, "abc")
    visits = attach(db, by="sequences")
    add(connection, 1, ["a", None, "b"], start=4)
    connection.execute("UPDATE app.events SET note = 'not captured'")
    assert db.attachments() == [Attachment("visits", "app.events", pending=3, skipped=0)]
    assert_exact(visits, {"1": list("abc")})
    assert visits.sync() == seqpat_sql.SyncResult(changes=3, events_added=2, skipped=1)

    upsert = "INSERT INTO app.events VALUES (1, 1, 'x', 1), (90, 2, 'y', 1) ON CONFLICT (id) DO"
    connection.execute(f"{upsert} UPDATE SET action = excluded.action")
    visits.sync()
    visits.rebuild()
    with pytest.raises(InvalidInputError, match="is attached"):
        visits.append("1", ["z"])

    add(connection, 3, "never")
    visits.detach()
    assert connection.execute(TRACES).fetchone() == (0,)
    visits.append("2", ["z"])
    assert_exact(visits, {"1": list("xbcab"), "2": list("yz")})
    for call in visits.sync, visits.detach:
        with pytest.raises(InvalidInputError, match="is not attached"):
            call()


def test_dropping_one_dataset_leaves_the_table_and_the_other_working(db, connection):
    connection.execute(PLAIN)
    attach(db, "doomed")
    visits = attach(db)
    add(connection, 1, "ab")
    db.drop_dataset("doomed")
    add(connection, 1, "ab", start=3)
    visits.sync()
    assert_follows(visits, connection)
    connection.execute("DROP TABLE app.events")
    db.drop_dataset("visits")
    assert connection.execute(TRACES).fetchone() == (0,)


def test_bad_input_is_named_and_leaves_nothing(db, connection, monkeypatch):
    connection.execute(
        f"""{PLAIN}; ALTER TABLE app.events ADD spot point, ADD tags text[];
        CREATE VIEW app.seen AS TABLE app.events;
        CREATE UNLOGGED TABLE app.scratch (LIKE app.events);
        CREATE TABLE app.keyless (LIKE app.events);
        CREATE TABLE app.base (LIKE app.events); CREATE TABLE app.heir () INHERITS (app.base);
        CREATE TABLE app.whole (LIKE app.events) PARTITION BY LIST (id);
        CREATE TABLE app.part PARTITION OF app.whole DEFAULT"""
    )
    db.create_dataset("taken")
    for changes, error, message in [
        ({"name": "taken"}, seqpat_sql.AlreadyExistsError, "already exists"),
        ({"table": "events"}, NotFoundError, "table events does not exist"),
        ({"table": 'a.b.c.d"; DROP'}, NotFoundError, "does not exist"),
        ({"table": "app.seen"}, InvalidInputError, "is not a table"),
        ({"table": "app.scratch"}, InvalidInputError, "unlogged"),
        ({"table": "app.base"}, InvalidInputError, "inheritance"),
        ({"table": "app.part"}, InvalidInputError, "attach its parent"),
        ({"table": "app.keyless", "order": []}, InvalidInputError, "needs an order"),
        ({"item": "acton"}, NotFoundError, 'no column "acton". Its columns are: id, visitor'),
        ({"item": []}, InvalidInputError, "at least one column"),
        ({"order": [3]}, InvalidInputError, "must be text"),
        ({"order": "spot"}, InvalidInputError, "cannot be sorted"),
        ({"order": "tags"}, InvalidInputError, "cannot give the order"),
        ({"time": "at"}, InvalidInputError, "has type integer"),
        ({"by": "rows"}, InvalidInputError, "cannot be counted by"),
    ]:
        with pytest.raises(error, match=re.escape(message)):
            attach(db, **changes)
    # This one fails in the load, after the triggers were committed.
    monkeypatch.setenv("SEQPAT_MEMORY_MB", "plenty")
    with pytest.raises(InvalidInputError, match="SEQPAT_MEMORY_MB"):
        attach(db)
    assert [info.dataset for info in db.datasets()] == ["taken"]
    assert connection.execute(TRACES).fetchone() == (0,)


def test_awkward_names_and_a_uuid_key(db, connection):
    key, table = "0e4f6a52-3b1c-4f7e-9d2a-5c8b7a6e1f30", '"My App"."Ev.ents %s"'
    connection.execute(
        f'CREATE SCHEMA "My App"; CREATE TABLE {table} ("User ""Id""" uuid, "$body$ %I\'" text,'
        " cells int, tg_op int, source int, new_rows int, PRIMARY KEY (source, new_rows))"
    )
    fill = (
        f"INSERT INTO {table} VALUES ('{key}', 'b', 1, 1, {{0}}, 1), ('{key}', 'a', 1, 0, {{0}}, 2)"
    )
    connection.execute(fill.format(1))
    datasets = [
        db.attach(name, table=name, sequence=sequence, item="$body$ %I'", order=["CELLS", "tg_op"])
        for name, sequence in [(table, '"User ""Id"""'), ("My App.Ev.ents %s", 'User "Id"')]
    ]
    connection.execute(fill.format(2))
    for dataset in datasets:
        assert not dataset.sync().reloaded
        assert_exact(dataset, {key: list("aabb")})


def test_order_is_by_the_columns_own_types_and_collations(db, connection):
    has_icu = connection.execute("SELECT FROM pg_collation WHERE collname = 'und-x-icu'").rowcount
    collation = "und-x-icu" if has_icu else "POSIX"
    connection.execute(
        f"""CREATE SCHEMA app; CREATE TYPE app.size AS ENUM ('small', 'medium', 'large');
        CREATE DOMAIN app.amount AS numeric;
        CREATE TABLE app.events (id serial PRIMARY KEY, visitor int DEFAULT 1, action text,
            size app.size, amount app.amount, word text COLLATE "{collation}", wait interval)"""
    )
    fill = """
        INSERT INTO app.events (action, size, amount, word, wait)
        SELECT n, (enum_range(NULL::app.size))[1 + n %% 4], (ARRAY[10, 9, 9.0, -1])[1 + n %% 5],
            (ARRAY['b', 'A', 'a', 'NULL', '', 'é"\\,{', 'Z'])[1 + n %% 8],
            make_interval(days => n %% 3 - 1, hours => 30 - 20 * (n %% 7))
        FROM generate_series(%s::int, %s) AS n"""
    connection.execute(fill, [1, 30])
    orders = ["size", "amount"], ["word"], ["wait"]
    datasets = [attach(db, order[0], order=order) for order in orders]
    connection.execute(fill, [31, 60])
    for dataset, order in zip(datasets, orders, strict=True):
        assert dataset.verify() == []
        assert not dataset.sync().reloaded
        assert_follows(dataset, connection, order=", ".join([*order, "id"]))


def test_events_are_the_same_whatever_the_settings_of_writer_and_syncer(url, db, connection):
    connection.execute(
        """CREATE SCHEMA app; CREATE TABLE app.events (id serial PRIMARY KEY, day date,
            weight float8, paid boolean, code char(4), wait interval, raw bytea, at timestamptz,
            extra jsonb, price numeric)"""
    )
    fill = """INSERT INTO app.events (day, weight, paid, code, wait, raw, at, extra, price) VALUES
        ('2024-02-01', 0.1::float8 + 0.2, true, 'a,b', '-1 day +2 hours', 'A', '2024-02-01 10:00Z',
            '{"b": [1], "a": null}', 2.50),
        ('2024-02-01', 7, NULL, NULL, NULL, NULL, 'infinity', NULL, 'NaN')"""
    odd = (
        "SET TimeZone = 'Asia/Kathmandu'; SET DateStyle = 'German'; SET extra_float_digits = -3;"
        " SET IntervalStyle = sql_standard; SET bytea_output = escape"
    )
    connection.execute(fill)
    with psycopg.connect(url) as caller:
        caller.execute(odd)
        settings = "SELECT name, setting FROM pg_settings WHERE name !~ '^plpgsql'"
        before = caller.execute(settings).fetchall()
        dataset = seqpat_sql.connect(caller).attach(
            "mixed",
            table="app.events",
            sequence="day",
            item=["weight", "paid", "code", "wait", "raw"],
            time="at",
            data=["extra", "price", "paid", "at"],
        )
        caller.execute(fill)
        assert not dataset.sync().reloaded
        assert caller.execute(settings).fetchall() == before

    time = datetime(2024, 2, 1, 10, tzinfo=UTC)
    full = Event(
        r'(0.30000000000000004, true, "a,b", -1 days +02:00:00, \x41)',
        time,
        {"extra": {"a": None, "b": [1]}, "price": 2.5, "paid": True, "at": time.isoformat()},
    )
    sparse = Event(
        '(7, "", "", "", "")', None, {"extra": None, "price": "NaN", "paid": None, "at": "infinity"}
    )
    dataset = db.dataset("mixed")
    assert dataset.events("2024-02-01") == [full, full, sparse, sparse]
    connection.execute("DELETE FROM app.events WHERE id = 3")
    assert dataset.verify() == []
    assert not dataset.sync().reloaded
    assert dataset.events("2024-02-01") == [full, sparse, sparse]


def test_rows_that_cannot_be_stored_are_skipped_and_counted(db, connection):
    connection.execute(
        "CREATE SCHEMA app;"
        " CREATE TABLE app.events (at serial PRIMARY KEY, visitor text, action text, extra json)"
    )
    fill = r"""INSERT INTO app.events (visitor, action, extra) VALUES
        (NULL, 'a', NULL), ('', 'a', NULL), (repeat('k', 2001), 'a', NULL), ('u', '', NULL),
        ('u', repeat('é', 32769), NULL), ('u', 'a', to_json(repeat('x', 2000000))),
        ('u', 'a', '"\u0000"'), ('u', 'a', '"\ud800"'), ('u', 'a', '{"\u0000": 1}'),
        ('u', 'a', (repeat('[', 3000) || repeat(']', 3000))::json), ('u', 'kept', '1')"""
    connection.execute(fill)
    visits = attach(db, data="extra")
    connection.execute(fill)
    assert visits.sync().skipped == 20
    assert stored_sequences(visits) == {"u": ["kept", "kept"]}
    connection.execute("DELETE FROM app.events WHERE at <= 11")
    assert visits.verify() == []
    assert visits.sync() == seqpat_sql.SyncResult(changes=11, events_removed=1, skipped=10)


def test_long_numbers_within_json_keep_their_digits(db, connection):
    connection.execute(f"{PLAIN}; ALTER TABLE app.events ADD extra jsonb")
    add(connection, 1, "a")
    connection.execute("UPDATE app.events SET extra = '[0.1234567890123456789012, 2.50]'")
    (event,) = attach(db, data="extra").events("1")
    assert event.data == {"extra": ["0.1234567890123456789012", 2.5]}
