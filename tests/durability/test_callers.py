"""On a caller's connection, the library is a guest in the caller's transaction."""

from contextlib import suppress
from datetime import UTC, datetime

import psycopg
import psycopg2
import pytest
from psycopg.pq import TransactionStatus
from psycopg.rows import dict_row, tuple_row
from psycopg.types.json import JsonbDumper
from psycopg.types.string import StrDumper, TextBinaryLoader

import seqpat_sql
from support.asking import python_answers
from support.judging import assert_exact
from support.observing import value
from support.workload import OPTIONS, VISITS, Script, judge

LEFT_ON_THE_SERVER = """
SELECT name, setting FROM pg_settings
UNION ALL SELECT 'role', current_user
UNION ALL SELECT name, statement FROM pg_prepared_statements
UNION ALL SELECT name, statement FROM pg_cursors WHERE name <> ''
UNION ALL SELECT 'channel', pg_listening_channels()
UNION ALL SELECT 'temporary schema', pg_my_temp_schema()::text
ORDER BY 1
"""


@pytest.fixture
def caller(url, connection):
    connection.execute("CREATE TABLE public.orders (id integer PRIMARY KEY)")
    with psycopg.connect(url) as opened:
        yield opened


def orders(connection):
    return value(connection, "SELECT ARRAY(SELECT id FROM public.orders ORDER BY id)")


@pytest.mark.parametrize("idle", [True, False])
def test_a_rollback_undoes_the_update_with_the_callers_rows(caller, visits, connection, idle):
    dataset = seqpat_sql.connect(caller).dataset("visits")
    caller.commit()
    for end, kept, added in (caller.rollback, [], {}), (caller.commit, [1], {"new": ["a"]}):
        if not idle:
            caller.execute("SELECT")
        dataset.append("new", ["a"])
        caller.execute("INSERT INTO public.orders VALUES (1)")
        assert_exact(visits, VISITS)
        end()
        assert orders(connection) == kept
        assert_exact(visits, VISITS | added)


@pytest.mark.parametrize("savepoint", ["mine", "seqpat_0"])
def test_a_rollback_to_a_savepoint(caller, visits, connection, savepoint):
    dataset = seqpat_sql.connect(caller).dataset("visits")
    for number, kept in enumerate([True, False, True]):
        caller.execute(f"SAVEPOINT {savepoint}")
        caller.execute("INSERT INTO public.orders VALUES (%s)", [number])
        dataset.append("new", ["a", f"item {number}"])
        caller.execute(f"{'RELEASE' if kept else 'ROLLBACK TO'} {savepoint}")
    caller.commit()
    assert orders(connection) == [0, 2]
    assert_exact(visits, VISITS | {"new": ["a", "item 0", "a", "item 2"]})


def test_a_rollback_undoes_an_install_and_a_first_load(bare_url):
    with psycopg.connect(bare_url) as caller:
        db = seqpat_sql.connect(caller)
        for _ in range(2):
            assert db.upgrade()
            db.create_dataset("visits").insert_many(VISITS)
            assert_exact(db.dataset("visits"), VISITS)
            caller.rollback()
            assert value(caller, "SELECT to_regnamespace('seqpat_store')") is None


def test_a_failed_call_changes_nothing_and_leaves_the_transaction_usable(
    caller, visits, connection, tree_schema
):
    connection.execute(f"ALTER TABLE {tree_schema}.nodes ADD CHECK (occurrences < 50)")
    db = seqpat_sql.connect(caller)
    dataset, empty = db.dataset("visits"), db.create_dataset("empty")
    failures = [
        (seqpat_sql.NotFoundError, lambda: dataset.events("nobody")),
        (seqpat_sql.InvalidInputError, lambda: dataset.patterns(min_support=0)),
        (seqpat_sql.InvalidInputError, lambda: dataset.trim("u1", first=99)),
        (seqpat_sql.AlreadyExistsError, lambda: dataset.insert_many({"u0": ["a"], "u1": ["a"]})),
        # The server refuses these two late: in the last statement, and in the middle of a COPY.
        (seqpat_sql.SeqpatError, lambda: dataset.append("u1", ["x"] * 60)),
        (seqpat_sql.SeqpatError, lambda: empty.insert("u1", ["x"] * 60)),
    ]
    for number, (error, call) in enumerate(failures):
        caller.execute("INSERT INTO public.orders VALUES (%s)", [number])
        with pytest.raises(error):
            call()
    dataset.append("new", ["a"])
    assert_exact(empty, {})
    caller.commit()
    assert orders(connection) == list(range(len(failures)))
    assert_exact(visits, VISITS | {"new": ["a"]})


def test_a_failed_transaction_stays_the_callers_to_roll_back(caller, visits):
    dataset = seqpat_sql.connect(caller).dataset("visits")
    with suppress(psycopg.errors.DivisionByZero):
        caller.execute("SELECT 1 / 0")
    with pytest.raises(seqpat_sql.SeqpatError, match="aborted"):
        dataset.append("new", ["a"])
    assert caller.info.transaction_status == TransactionStatus.INERROR
    caller.rollback()
    assert_exact(dataset, VISITS)


@pytest.mark.parametrize(
    ("options", "in_transaction"),
    [
        ({}, False),
        ({}, True),
        ({"autocommit": True}, False),
        ({"autocommit": True}, True),
        ({"row_factory": dict_row, "prepare_threshold": 0}, True),
        ({"cursor_factory": psycopg.ClientCursor}, False),
        ({"cursor_factory": psycopg.RawCursor}, False),
    ],
    ids=["idle", "busy", "autocommit", "autocommit, busy", "dict_row", "client", "raw"],
)
def test_the_connection_is_never_committed_closed_or_reconfigured(url, db, options, in_transaction):
    def state():
        with psycopg.Cursor(caller, row_factory=tuple_row) as cursor:
            on_the_server = cursor.execute(LEFT_ON_THE_SERVER, prepare=False).fetchall()
        names = "autocommit isolation_level read_only row_factory cursor_factory prepare_threshold"
        return on_the_server, [getattr(caller, name) for name in names.split()]

    settings = "-c work_mem=1MB -c TimeZone=Asia/Kolkata -c DateStyle=German -c search_path=public"
    with psycopg.connect(url, options=settings, **options) as caller:
        caller.execute("LOAD 'plpgsql'", prepare=False)  # It brings settings of its own.
        caller.commit()
        before = state()
        caller.commit()
        if in_transaction:
            caller.execute("BEGIN" if caller.autocommit else "SELECT", prepare=False)
        with seqpat_sql.connect(caller) as guest:
            guest.upgrade(force=True)
            dataset, script = guest.create_dataset("random", **OPTIONS), Script(1, 0)
            for number in range(7):  # psycopg would prepare a statement at its sixth use.
                script.apply(number, dataset)
            dataset.rebuild()
            assert judge(dataset, [script]) == [7]
            guest.create_dataset("visits").insert_many(VISITS)
            assert all(python_answers(guest.dataset("visits")))
        still_open = in_transaction or not caller.autocommit
        assert (caller.info.transaction_status == TransactionStatus.INTRANS) == still_open
        assert state() == before
        caller.rollback()
        assert len(db.datasets()) == (0 if still_open else 2)


def test_a_connection_that_cannot_serve_is_refused(url, caller, visits):
    dataset = seqpat_sql.connect(caller).dataset("visits")
    with caller.pipeline(), pytest.raises(seqpat_sql.InvalidInputError, match="pipeline"):
        dataset.patterns()
    for encoding in "LATIN1", "SQL_ASCII":
        with (
            psycopg.connect(url, client_encoding=encoding) as other,
            pytest.raises(seqpat_sql.InvalidInputError, match=encoding),
        ):
            seqpat_sql.connect(other).datasets()


def test_a_psycopg2_user_is_told_what_to_do(url):
    caller = psycopg2.connect(url)
    with pytest.raises(seqpat_sql.InvalidInputError, match=r"psycopg2's\. Pass the database's URL"):
        seqpat_sql.connect(caller)
    caller.close()


def test_the_callers_adapters_do_not_matter(caller, visits):
    before = python_answers(visits)
    caller.adapters.register_dumper(str, StrDumper)
    caller.adapters.register_dumper(list, JsonbDumper)
    caller.adapters.register_loader("int8", TextBinaryLoader)
    dataset = seqpat_sql.connect(caller).dataset("visits")
    assert python_answers(dataset) == before
    dataset.append("new", ["a"])
    assert value(caller, "SELECT pg_typeof(%s) || ' ' || pg_typeof(%s)", ["a", []]) == "text jsonb"
    caller.commit()
    assert_exact(visits, VISITS | {"new": ["a"]})


@pytest.mark.parametrize("autocommit", [False, True])
def test_array_nulls_may_be_off(caller, autocommit):
    caller.autocommit = autocommit
    caller.execute("SET array_nulls = off")
    db = seqpat_sql.connect(caller)
    events = [seqpat_sql.Event("NULL", datetime.now(UTC), {"n": 1}), seqpat_sql.Event("b")]
    dataset = db.create_dataset("visits")
    dataset.insert("u1", events)
    with db.transaction():
        dataset.prepend("u1", events)
        assert value(caller, "SHOW array_nulls") == "off"
    dataset.append("u1", events)
    assert dataset.events("u1") == events * 3
    assert dataset.support(["NULL", "b"]) == 3
    assert_exact(dataset, {"u1": ["NULL", "b"] * 3})
    assert value(caller, "SHOW array_nulls") == "off"


@pytest.mark.parametrize("kept", [True, False])
def test_a_write_to_a_temporary_table_in_a_snapshot_is_the_callers_to_end(caller, visits, kept):
    caller.execute("CREATE TEMPORARY TABLE found (support integer)")
    db = seqpat_sql.connect(caller)
    dataset = db.dataset("visits")
    caller.commit()
    with db.snapshot():
        caller.execute("INSERT INTO found VALUES (%s)", [dataset.support(["a", "b"])])
        with pytest.raises(seqpat_sql.SeqpatError, match="read-only"):
            dataset.append("new", ["a"])
    assert value(caller, "SELECT support FROM found") == 4
    caller.execute("INSERT INTO public.orders VALUES (1)")
    caller.commit() if kept else caller.rollback()
    assert value(caller, "SELECT count(*) FROM found") == len(orders(caller)) == kept


@pytest.mark.parametrize("autocommit", [False, True])
@pytest.mark.parametrize("then", ["a call", "a statement", "nothing"])
def test_a_rollback_inside_a_group_is_an_error(caller, visits, autocommit, then):
    caller.autocommit = autocommit
    db = seqpat_sql.connect(caller)

    def end_early():
        with db.transaction():
            db.dataset("visits").append("new", ["a"])
            caller.rollback()
            if then == "a call":
                db.dataset("visits").append("new", ["half of the group"])
            elif then == "a statement":
                caller.execute("SELECT")

    with pytest.raises(seqpat_sql.SeqpatError, match="inside a group"):
        end_early()
    caller.commit()
    assert_exact(visits, VISITS)


def test_a_snapshot_on_an_idle_connection_sees_one_moment(caller, visits, workers):
    guest = seqpat_sql.connect(caller)
    with guest.snapshot():
        dataset = guest.dataset("visits")
        if workers:  # They take their snapshots at the first question.
            assert dataset.support(["a"]) == 4
        visits.append("new", ["later"])
        assert dataset.support(["later"]) == 0
    assert caller.info.transaction_status == TransactionStatus.IDLE
    assert dataset.support(["later"]) == 1


@pytest.mark.parametrize("owner", ["library", "caller", "caller in autocommit"])
def test_transaction_groups_calls_and_nests(url, caller, visits, owner):
    caller.autocommit = owner == "caller in autocommit"
    with seqpat_sql.connect(url if owner == "library" else caller) as db:
        dataset = db.dataset("visits")
        with suppress(KeyError), db.transaction():
            dataset.delete("u1")
            db.create_dataset("other")
            raise KeyError
        with db.transaction():
            dataset.append("new", ["a"])
            with suppress(KeyError), db.transaction():
                dataset.append("new", ["undone"])
                raise KeyError
            with pytest.raises(seqpat_sql.NotFoundError):
                dataset.events("nobody")
            dataset.append("new", ["b"])
            assert_exact(visits, VISITS)
        assert [info.dataset for info in db.datasets()] == ["visits"]
    if owner == "caller":
        assert_exact(visits, VISITS)
        caller.commit()
    assert_exact(visits, VISITS | {"new": ["a", "b"]})


def test_the_callers_own_error_passes_through_a_group_unchanged(caller, visits, connection):
    db = seqpat_sql.connect(caller)

    def order(number):
        with db.transaction():
            db.dataset("visits").append("new", [number])
            caller.execute("INSERT INTO public.orders VALUES (%s)", [number])

    order(1)
    with pytest.raises(psycopg.errors.UniqueViolation):
        order(1)
    order(2)
    caller.commit()
    assert orders(connection) == [1, 2]
    assert_exact(visits, VISITS | {"new": ["1", "2"]})


def test_a_group_that_hides_a_failed_statement_is_rolled_back(caller, visits):
    db = seqpat_sql.connect(caller)

    def hide_a_failure():
        with db.transaction(), suppress(psycopg.errors.DivisionByZero):
            db.dataset("visits").append("new", ["a"])
            caller.execute("SELECT 1 / 0")

    with pytest.raises(seqpat_sql.SeqpatError, match="rolled back"):
        hide_a_failure()
    assert_exact(db.dataset("visits"), VISITS)


class Interruptible(psycopg.Connection):
    """A real connection, on which Ctrl-C arrives just as the nth exchange with the server ends."""

    exchanges_left = -1

    def wait(self, *given, **named):
        result = super().wait(*given, **named)
        self.exchanges_left -= 1
        if self.exchanges_left == 0:
            raise KeyboardInterrupt
        return result


def test_a_group_is_whole_or_absent_wherever_ctrl_c_lands(url, visits):
    with Interruptible.connect(url) as caller:
        db = seqpat_sql.connect(caller)
        dataset, outcomes = db.dataset("visits"), []
        while caller.exchanges_left <= 0:
            caller.rollback()
            caller.exchanges_left = len(outcomes) + 1
            with suppress(KeyboardInterrupt), db.transaction():
                dataset.append("new", ["a"])
                dataset.append("new", ["b"])
            left, caller.exchanges_left = caller.exchanges_left, -1
            outcomes.append(dataset.sequences().get("new", 0))
            caller.exchanges_left = left
        caller.exchanges_left = -1
    assert set(outcomes) == {0, 2}
    assert_exact(visits, VISITS | {"new": ["a", "b"]})
