"""The SQL surface, as a client with no Python sees it."""

import random
from datetime import UTC, datetime

import psycopg
import pytest

from seqpat_sql import Event

VIEWS = ["datasets", "sequences", "events", "patterns", "rules", "transitions"]
VIEWS += ["tree_nodes", "tree_arcs", "suffix_links", "terminal_chain", "partitions", "trees"]
VIEWS += ["journeys", "flows", "variants", "concise_rules"]


@pytest.fixture
def shop(db):
    dataset = db.create_dataset("shop", by="sequences")
    dataset.insert_many({"u1": ["home", "cart"], "u2": ["home", "cart", "pay"], "u3": ["home"]})
    dataset.prepend("u3", [Event("ad", datetime(2024, 1, 1, tzinfo=UTC), {"id": 1})])
    return dataset


def rows(connection, query, *parameters):
    return connection.execute(query, parameters).fetchall()


def test_the_views_hold_the_answers_at_the_defaults(shop, connection):
    assert rows(connection, "SELECT * FROM seqpat.patterns") == [
        ("shop", ["home"], "home", 1, 3, 3, 3, 1.0),
        ("shop", ["cart"], "cart", 1, 2, 2, 2, 2 / 3),
        ("shop", ["home", "cart"], "home → cart", 2, 2, 2, 2, 2 / 3),
    ]
    assert rows(connection, "SELECT * FROM seqpat.rules") == [
        ("shop", ["home"], ["cart"], "home ⇒ cart", 2, 2 / 3, 1.0, "home", "cart", 2 / 3)
    ]
    assert rows(connection, "SELECT * FROM seqpat.events WHERE sequence = 'u3'") == [
        ("shop", "u3", 1, "ad", datetime(2024, 1, 1, tzinfo=UTC), {"id": 1}, "", None),
        ("shop", "u3", 2, "home", None, None, "", None),
    ]
    assert rows(connection, "SELECT sum(length) FROM seqpat.sequences") == [(7,)]
    connection.execute("SELECT seqpat.tune('shop', min_confidence => 0.7)")
    assert rows(connection, "SELECT * FROM seqpat.rules") == []


def test_everything_public_has_a_comment(connection):
    described = rows(
        connection,
        """
        SELECT relname::text, obj_description(oid, 'pg_class') FROM pg_class
        WHERE relnamespace = 'seqpat'::regnamespace
        UNION ALL
        SELECT relname || '.' || attname, col_description(attrelid, attnum)
        FROM pg_class JOIN pg_attribute ON attrelid = oid
        WHERE relnamespace = 'seqpat'::regnamespace
        UNION ALL
        SELECT proname || '()', obj_description(oid, 'pg_proc') FROM pg_proc
        WHERE pronamespace = 'seqpat'::regnamespace
        """,
    )
    assert {*VIEWS, "rules.lift", "find()"} <= {name for name, _ in described}
    assert [name for name, comment in described if not comment] == []


@pytest.mark.parametrize("analysed", [False, True])
def test_a_condition_on_the_dataset_leaves_the_others_unread(db, shop, connection, analysed):
    rng = random.Random(1)
    other = db.create_dataset("other")
    other.insert_many({key: rng.choices("abc", k=4) for key in range(4000)})
    other.insert("beats", ["beat"] * 7000)
    other.tune(min_support=2)  # Its patterns are too many to list, so reading them would fail.
    if analysed:
        connection.execute("ANALYZE")
    read_so_far = """
        SELECT sum(seq_tup_read + idx_tup_fetch) FROM pg_stat_xact_user_tables
        WHERE schemaname = 'seqpat_store' AND relname NOT IN ('items', 'event_data')"""
    with connection.transaction():
        for view in VIEWS:
            ((before,),) = rows(connection, read_so_far)
            assert rows(connection, f"SELECT * FROM seqpat.{view} WHERE dataset = 'shop'")
            ((after,),) = rows(connection, read_so_far)
            assert 0 < after - before < 150, view


def test_a_limited_question_stops_early(db, connection):
    dataset = db.create_dataset("large")
    dataset.insert("s", [*random.Random(2).choices("abcd", k=60_000), "rare", "a", "b"])
    read_so_far = "SELECT sum(seq_tup_read + idx_tup_fetch) FROM pg_stat_xact_user_tables"
    for question in (
        "find('large', '{a}', max_rows => 5)",
        "patterns('large', min_support => 1, top => 20)",
        "patterns('large', min_support => 2, top => 20, kind => 'closed')",
        "patterns('large', min_support => 1, top => 20, support_by => 'sequences')",
        "patterns('large', min_support => 2, starts_with => '{a,b,c,d,a}')",
        "patterns('large', min_support => 1, top => 20, containing => '{rare}')",
        "rules('large', min_support => 2, top => 20)",
    ):
        with connection.transaction():
            ((before,),) = rows(connection, read_so_far)
            assert rows(connection, f"SELECT * FROM seqpat.{question}")
            ((after,),) = rows(connection, read_so_far)
            assert after - before < 2000, question


def test_errors_have_a_fitting_state_and_a_hint(shop, connection):
    for call, state in {
        "patterns('nothing')": "42704",
        "rules(NULL)": "42704",
        "support('nothing', '{a}')": "42704",
        "find('nothing', '{a}')": "42704",
        "predict('nothing', '{a}')": "42704",
        "events('shop', 'nobody')": "42704",
        "patterns('shop', min_support => 0)": "22023",
        "patterns('shop', min_support => 1, min_support_ratio => 0.5)": "22023",
        "patterns('shop', support_by => 'users')": "22023",
        "patterns('shop', starts_with => '{a,NULL}')": "22023",
        "patterns('shop', containing => '{{a},{b}}')": "22023",
        "rules('shop', min_confidence => 'NaN')": "22023",
        "support('shop', NULL)": "22023",
        "find('shop', '{home}', max_rows => -1)": "22023",
        "predict('shop', '{home}', min_support => 0)": "22023",
    }.items():
        with pytest.raises(psycopg.Error) as refusal:
            connection.execute(f"SELECT * FROM seqpat.{call}")
        assert (refusal.value.sqlstate, bool(refusal.value.diag.message_hint)) == (state, True), (
            call
        )


def test_arguments_may_be_of_any_fitting_type(shop, connection):
    huge = 2**63 - 1
    for call, count in {
        "rules('shop', min_support => 2::smallint, min_confidence => 2 / 3.0)": 1,
        "rules('shop'::varchar, min_confidence => 0.5::real, starts_with => '[0:0]={home}')": 1,
        """patterns('shop' COLLATE "C", ends_with => '{cart}'::varchar[] COLLATE "C")""": 2,
        f"patterns('shop', top => {huge}, max_length => {huge})": 3,
        f"patterns('shop', min_length => {huge}, kind => 'closed', top => 1)": 0,
        f"rules('shop', top => {huge}, support_by => 'occurrences')": 1,
        f"rules('shop', min_support => {huge})": 0,
        f"events('shop', 'u2', start => 2, count => {huge})": 2,
        f"find_in_context('shop', '{{pay}}', {huge}, {huge})": 1,
        f"predict('shop', NULL, top => {huge})": 4,
    }.items():
        assert len(rows(connection, f"SELECT * FROM seqpat.{call}")) == count, call


def test_a_long_label_says_how_much_is_left_out(db, connection):
    db.create_dataset("long").insert("s", list(range(60)))
    ((label,),) = rows(connection, "SELECT label FROM seqpat.terminal_chain WHERE position = 1")
    assert label.endswith("48 → 49 → … (10 more)")
