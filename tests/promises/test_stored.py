"""What a release stored opens whole, and what users built on its SQL keeps working."""

import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import psycopg
import pytest
from psycopg.conninfo import make_conninfo
from psycopg.rows import dict_row

import seqpat_sql
from promises import contents
from promises.contents import ATTACHED, CAPS, EDITS, START, clicks, edited, plain, timed, visit
from seqpat_sql import Event
from support import brute_force
from support.crowns import crown_of
from support.judging import assert_exact, assert_same_rules, stored_shape
from support.observing import wait_until
from support.scratch import scratch_database, scratch_roles

DUMPS = {file.parent.name: file for file in sorted(Path(__file__).parent.glob("*/dump.sql"))}
WITH_FORESTS = pytest.mark.parametrize("release", [*filter(contents.forests, DUMPS)], indirect=True)
# A restore gives the tables new identities, which asks for a reload. This undoes that, with the
# release's own functions, so that the database is as one that was never dumped.
AS_IF_NEVER_DUMPED = """
UPDATE seqpat_store.attachments AS a
SET signature = seqpat_store.signature(a, seqpat_store.checked_table(a))
"""
CUT_OFF_WAITERS = """
SELECT pg_terminate_backend(pid) FROM pg_locks
WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))
"""
FUNCTIONS = """
SELECT proname, pg_get_function_arguments(oid), pg_get_function_result(oid)
FROM pg_proc WHERE pronamespace = 'seqpat'::regnamespace
"""
VIEW_COLUMNS = """
SELECT relname, attnum, attname, format_type(atttypid, atttypmod)
FROM pg_class AS c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0
WHERE relnamespace = 'seqpat'::regnamespace
"""
# Node ids, the place that an arc refers to, and sizes are the storage's own business.
FREE_TO_CHANGE = {
    "view_datasets": ["approximate_bytes"],
    "view_tree_nodes": ["node", "parent"],
    "view_suffix_links": ["node", "target"],
    "view_terminal_chain": ["parent"],
    "view_tree_arcs": ["parent", "child", "sequence", "from_position", "to_position"],
    "view_variants": ["example"],
    "function_schema_version": ["revision"],
}


def catalogue(url):
    with psycopg.connect(url) as connection:
        return {*connection.execute(FUNCTIONS), *connection.execute(VIEW_COLUMNS)}


def users_views(url):
    answers = {}
    with psycopg.connect(url, row_factory=dict_row) as reader:
        views = reader.execute("SELECT viewname FROM pg_views WHERE schemaname = 'mine'")
        for name in {row["viewname"] for row in views} - {"function_tune"}:
            free = dict.fromkeys(FREE_TO_CHANGE.get(name, ()))
            rows = reader.execute(f"SELECT * FROM mine.{name}")
            answers[name] = sorted(repr(row | free) for row in rows)
    return answers


@pytest.fixture(scope="module", params=DUMPS)
def release(request, server_url):
    """The restored dump, which an ordinary role owns. Tests upgrade copies of it."""
    with scratch_roles(server_url) as new_role, scratch_database(server_url) as name:
        url = make_conninfo(server_url, dbname=name)
        roles = {role: new_role(url, role) for role in contents.ROLES}
        owner, owner_url = roles[contents.OWNER]
        dump = DUMPS[request.param].read_text()
        dump = re.sub("|".join(roles), lambda m: f'"{roles[m[0]][0]}"', dump)
        with psycopg.connect(url) as admin:
            admin.execute(f'ALTER DATABASE {name} OWNER TO "{owner}"')
        with psycopg.connect(owner_url) as restoring:
            restoring.execute(dump)

        @contextmanager
        def upgraded(*, in_place):
            with scratch_database(server_url, name) as copy:
                urls = [make_conninfo(each, dbname=copy) for _, each in roles.values()]
                with psycopg.connect(urls[0], autocommit=True) as application:
                    if in_place:
                        application.execute(AS_IF_NEVER_DUMPED)
                    with seqpat_sql.connect(urls[0]) as db:
                        db.upgrade()
                    yield SimpleNamespace(application=application, reader=urls[1], writer=urls[2])

        yield SimpleNamespace(
            revision=request.param,
            upgraded=upgraded,
            name=name,
            roles=roles,
            catalogue=catalogue(url),
            answers=users_views(roles[contents.READER][1]),
        )


@pytest.fixture(scope="module")
def upgraded(release):
    """Shared, so each test changes only datasets that no other reads."""
    with release.upgraded(in_place=True) as database:
        database.answers = users_views(database.reader)
        yield database


def assert_holds(dataset, sequences, connection):
    cap = CAPS.get(dataset.name)
    items = {key: [event.item for event in events] for key, events in sequences.items()}
    assert_exact(dataset, items, cap)
    assert {key: dataset.events(key) for key in sequences} == sequences
    assert dataset.patterns(2, by="sequences") == brute_force.patterns(items, "sequences", 2, cap)
    rules = dataset.rules(3, 0.5, by="occurrences")
    assert_same_rules(rules, brute_force.rules(items, "occurrences", 3, 0.5, cap))
    assert dataset.find(["a", "b"]) == brute_force.places(items, "ab")
    assert dataset.predict(["a"]) == brute_force.predictions(items, "a", 5, 1, cap)
    assert stored_shape(connection, dataset.name) == brute_force.tree_shape(items, cap)
    assert dataset.info()[1:3] == (len(items), sum(map(len, items.values())))


def test_sql_signatures_and_view_columns_stay(release, upgraded, url):
    names = {row[0] for row in release.catalogue if len(row) == 3}
    assert names == contents.function_calls(release.revision).keys()
    for today in catalogue(upgraded.reader), catalogue(url):
        assert release.catalogue - today == set()
        # An overload would make a call with NULL or an untyped literal ambiguous.
        assert {
            row for row in today - release.catalogue if len(row) == 3 and row[0] in names
        } == set()
    assert catalogue(upgraded.reader) == catalogue(url)


def test_no_private_routine_of_the_release_is_left(upgraded, connection, one_server):
    private = """
        SELECT oid::regprocedure::text FROM pg_proc
        WHERE pronamespace = 'seqpat_store'::regnamespace AND prorettype <> 'trigger'::regtype"""
    assert {*upgraded.application.execute(private)} == {*connection.execute(private)}


def test_users_views_answer_as_before(release, upgraded):
    for name, rows in release.answers.items():
        assert rows, name
        assert upgraded.answers[name] == rows, name


def test_an_upgrade_that_is_cut_off_changes_nothing(release, server_url):
    with scratch_database(server_url, release.name) as copy:
        owner, reader, _ = (make_conninfo(url, dbname=copy) for _, url in release.roles.values())
        steps = []
        with (
            ThreadPoolExecutor() as pool,
            seqpat_sql.connect(owner) as db,
            psycopg.connect(make_conninfo(server_url, dbname=copy)) as admin,
        ):
            # Replacing the views waits for this lock with all else converted.
            admin.execute("LOCK seqpat.tree_arcs IN ACCESS SHARE MODE")
            upgrading = pool.submit(db.upgrade, on_progress=steps.append)
            wait_until(lambda: admin.execute(CUT_OFF_WAITERS).fetchall())
            assert isinstance(upgrading.exception(), seqpat_sql.SeqpatError)
        assert ("packing the nodes" in "".join(steps)) == (release.revision == "0002")
        assert users_views(reader) == release.answers
        with seqpat_sql.connect(owner) as db:
            assert db.upgrade()
        assert users_views(reader) == release.answers


def test_a_process_of_the_release_learns_that_it_is_too_old(upgraded):
    first_of_each_update = """
        SELECT seqpat.schema_version(), id, length_cap, sequences, events, next_sequence,
            nodes, next_node, attached
        FROM seqpat_store.lock_dataset('plain')"""
    with psycopg.connect(upgraded.writer) as old:
        assert old.execute(first_of_each_update).fetchone()[0] > "0002"


def test_the_reader_still_only_reads(release, upgraded):
    with seqpat_sql.connect(upgraded.reader) as db:
        names = [*EDITS, *ATTACHED, *contents.forests(release.revision)]
        assert [info.dataset for info in db.datasets()] == sorted(names)
        with pytest.raises(seqpat_sql.SeqpatError, match="permission denied"):
            db.dataset("plain").append("u1", ["a"])


@pytest.mark.parametrize("name", EDITS)
def test_a_dataset_is_whole_and_takes_edits(upgraded, name):
    sequences = edited({}, EDITS[name])
    edits = [("insert", "new", plain("abcabz"))]
    for number, (key, events) in enumerate(list(sequences.items())[:6]):
        edits += [("append", key, timed(number, 3, 500)), ("prepend", key, timed(9, 2, -50))]
        edits += [("trim", key, 3, 1) if number != 2 or len(events) > 99 else ("delete", key)]
    with seqpat_sql.connect(upgraded.writer) as db:
        dataset = db.dataset(name)
        assert_holds(dataset, sequences, upgraded.application)
        if name == "timed":
            # This goes by each sequence's first time, which must have come through too.
            dataset.expire(START)
            sequences["long"] = sequences["long"][17:]
        for kind, *given in edits:
            getattr(dataset, kind)(*given)
        assert_holds(dataset, edited(sequences, edits), upgraded.application)
        dataset.rebuild()
        assert_holds(dataset, edited(sequences, edits), upgraded.application)


def assert_forest_holds(dataset, sequences):
    items = {key: [event.item for event in events] for key, events in sequences.items()}
    assert_exact(dataset, items)
    assert {key: dataset.events(key) for key in sequences} == sequences
    assert dataset.patterns(5, by="sequences") == brute_force.patterns(items, "sequences", 5)


@WITH_FORESTS
def test_a_split_dataset_is_whole_and_takes_edits(upgraded):
    sequences = edited({}, contents.SPLIT_EDITS)
    edits = [("insert", "new", visit(61, 6)), ("append", "v4", plain("ab")), ("delete", "v5")]
    with seqpat_sql.connect(upgraded.writer) as db:
        dataset = db.dataset("split")
        assert dataset.partitioning()._asdict() == contents.SPLIT
        crown = crown_of(upgraded.application, "split")
        assert (crown["in_use"], crown["sequences"]) == (True, len(sequences))
        assert_forest_holds(dataset, sequences)
        for kind, *given in edits:
            getattr(dataset, kind)(*given)
        sequences = edited(sequences, edits)
        assert_forest_holds(dataset, sequences)
        on_the_web = {k: e for k, e in sequences.items() if e[0].data == {"platform": "web"}}
        assert_forest_holds(dataset.slice(["web"]), on_the_web)


@WITH_FORESTS
def test_a_shaped_dataset_goes_on_by_the_rules_that_it_was_made_with(upgraded):
    with seqpat_sql.connect(upgraded.writer) as db:
        dataset = db.dataset("shaped")
        assert_forest_holds(dataset, contents.SESSIONS)
        dataset.append("u1", clicks(("/#/pay", 91), ("/old", 92), ("/caf%C3%A9", 93), ("/a", 200)))
        later = {
            "u1@2024-05-01T01:30:00Z": clicks(("/", 90), ("/a", 92), ("/caf%C3%A9", 93)),
            "u1@2024-05-01T03:20:00Z": clicks(("/a", 200)),
        }
        assert_forest_holds(dataset, contents.SESSIONS | later)


@WITH_FORESTS
@pytest.mark.parametrize("in_place", [True, False], ids=["in place", "restored"])
def test_attached_sessions_apply_their_queue(release, in_place):
    with release.upgraded(in_place=in_place) as database:
        db = seqpat_sql.connect(database.application)
        dataset = db.dataset("sessions")
        assert dataset.info().pending > 0
        dataset.sync()
        afresh = db.attach("afresh", table="app.events", **contents.FOLLOWED_SESSIONS)
        assert len(afresh.partitions()) > 2
        assert dataset.partitions() == afresh.partitions()
        assert_forest_holds(dataset, {key: afresh.events(key) for key in afresh.sequences()})


def test_a_dataset_can_be_made_tuned_and_dropped(upgraded):
    with seqpat_sql.connect(upgraded.writer) as db:
        db.create_dataset("later").insert("u1", ["a", "b", "a"])
        assert_holds(db.dataset("later"), {"u1": plain("aba")}, upgraded.application)
        db.drop_dataset("later")
        upgraded.application.execute("SELECT * FROM mine.function_tune")
        assert db.dataset("empty").info().min_support == 7


def table_events(connection, name):
    """What a plain ORDER BY makes of the table, and how many rows give no event."""
    key, order = ("1", "id") if name == "whole" else ("visitor", "at, id")
    query = f"SELECT {key}::text, action, at, note FROM {ATTACHED[name]} ORDER BY {order}"
    sequences, skipped = {}, 0
    for key, action, at, note in connection.execute(query):
        if key is None or action is None:
            skipped += 1
        else:
            event = Event(action) if name == "whole" else Event(action, at, {"note": note})
            sequences.setdefault(key, []).append(event)
    return sequences, skipped


def assert_still_follows(database):
    def check(db):
        for name in ATTACHED:
            dataset = db.dataset(name)
            assert dataset.info().pending > 0
            result = dataset.sync()
            sequences, skipped = table_events(database.application, name)
            assert_holds(dataset, sequences, database.application)
            assert (result.skipped, dataset.info().pending) == (skipped, 0)

    # The owner syncs, since a restore or an upgrade may leave triggers to mend.
    check(seqpat_sql.connect(database.application))
    for table in set(ATTACHED.values()):
        database.application.execute(
            f"INSERT INTO {table} VALUES (60, 2, 'b', '2024-05-01 05:00Z', 'in the middle');"
            f"UPDATE {table} SET at = at + interval '3 hours', action = 'a' WHERE id IN (4, 25);"
            f"DELETE FROM {table} WHERE id IN (12, 41)"
        )
    with seqpat_sql.connect(database.writer) as db:
        check(db)
        db.dataset("parted").detach()
        db.dataset("parted").append("0", ["z"])
        assert db.dataset("parted").verify() == []
        db.drop_dataset("whole")
    database.application.execute("DELETE FROM app.events; DELETE FROM app.parted")


@pytest.mark.parametrize("in_place", [True, False], ids=["in place", "restored"])
def test_attached_datasets_apply_their_queue_and_go_on(release, in_place):
    with release.upgraded(in_place=in_place) as database:
        assert_still_follows(database)
