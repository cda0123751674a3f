"""A cluster's routines, derived and run on plain PostgreSQL, so that CI guards them."""

import hashlib
import os
import random
import re
from contextlib import contextmanager, nullcontext
from pathlib import Path

import psycopg
import pytest
from psycopg.conninfo import make_conninfo

import seqpat_sql
from seqpat_sql import Event, SeqpatError
from seqpat_sql._citus import distributing
from seqpat_sql._citus.catalogue import COPIED, MOVED, Catalogue
from seqpat_sql._citus.declarations import SENT
from seqpat_sql._citus.scripts import script
from seqpat_sql._citus.sql_text import tidied, usage
from seqpat_sql._citus.workers import needed
from seqpat_sql._session import schema
from seqpat_sql._session.statements import _statements
from support.judging import assert_exact
from support.random_edits import Model
from support.random_questions import assert_random_questions
from support.rounds import QUESTIONS, fill_for_questions, rounds_of, without_crowns
from support.scratch import scratch_database

HERE = Path(__file__).parent
ROUTING = HERE / "citus_routing.txt"
VIEWS = "SELECT table_name FROM information_schema.views WHERE table_schema = 'seqpat'"
TREES = 24


def respelled(text):
    """The same SQL in other words: in lower case, with bare aliases and with spelled-out joins."""
    for pattern, replacement in [
        (r"\b(UPDATE|INSERT INTO|DELETE FROM) (?=seqpat_store\.)", lambda verb: verb[0].lower()),
        (r"update seqpat_store\.sequences", 'update ONLY /* here */ SEQPAT_STORE . "sequences"'),
        (rf"(seqpat_store\.(?:{'|'.join(MOVED + COPIED)})) AS (\w)\b(?! \()", r"\1 \2"),
        (
            r"unnest\(trees\) AS tree,(?!\s*LATERAL)",
            "unnest(trees) AS one (tree) CROSS JOIN LATERAL",
        ),
        (r"seqpat_store\.resolved\(dataset\)", "seqpat_store.Resolved ( dataset )"),
    ]:
        text, count = re.subn(pattern, replacement, text)
        assert count, pattern
    return text


def routing(declared):
    """Every call that can leave the coordinator, and what a worker cannot do."""
    catalogue = declared.catalogue
    here = declared.at("question", "coordinator")
    lines = []
    for routine in catalogue.reached(here, lambda each: declared.place(each) not in SENT):
        if declared.place(routine) not in SENT:
            lines += [f"{routine.key}: goes whole"] * declared.goes_whole(routine)
            for how, places in [
                ("at once", ["split"]),
                ("tree by tree", ["reads_tree", "writes_tree"]),
                ("through stand-ins", ["beside_tree"]),
            ]:
                keys = [
                    x.key for x in catalogue.called(routine.body) if declared.place(x) in places
                ]
                lines += [f"{routine.key}: {how} {', '.join(sorted(keys))}"] * bool(keys)
    for view in catalogue.views():
        how = "listed by each tree" if catalogue.lists_by_tree(view) else "made here"
        lines.append(f"view {view.name}: {how}")
    lines += [f"worker: cannot call {each.key}" for each in needed(declared)[1]]
    return "".join(f"{line}\n" for line in sorted(lines))


def answer(rows, query):
    """Which of several equal sequences is a variant's example depends on the order of the trees."""
    return sorted(repr(row[:-1] if query.startswith("variants") else row) for row in rows)


@contextmanager
def new_database(server_url):
    with (
        scratch_database(server_url) as name,
        psycopg.connect(make_conninfo(server_url, dbname=name), autocommit=True) as connection,
    ):
        yield connection


@contextmanager
def imitating(routines):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(schema, "routine_files", lambda: routines)
        patch.setattr(distributing, "check_cluster", lambda session: 2)
        patch.setattr(distributing, "check_servers", lambda session, warns: None)
        patch.setitem(distributing._SETTINGS, "check_function_bodies", "on")
        yield


@pytest.fixture(scope="module")
def plain(server_url):
    """A connection to a database with nothing in it but the schema."""
    with new_database(server_url) as connection:
        seqpat_sql.connect(connection).upgrade()
        yield connection


def declarations_after(connection, *edits):
    session = seqpat_sql.connect(connection)._session
    with connection.transaction(force_rollback=True):
        for text in *map(script, distributing.OWN_ROUTINES), *edits:
            connection.execute(text)
        return session.call(lambda: distributing.declarations(session))


@pytest.fixture(scope="module", params=["as written", "respelled"])
def imitation(request, server_url, tmp_path_factory):
    """A filled database whose shards are partitions, and its answers from before it had any."""
    routines = schema.routine_files()
    if request.param == "respelled":
        file = tmp_path_factory.mktemp("routines") / "all.sql"
        file.write_text(respelled("\n".join(x.read_text("utf-8") for x in routines)), "utf-8")
        routines = [file]
    with new_database(server_url) as connection:
        db = seqpat_sql.connect(connection)
        with imitating(routines):
            db.upgrade()
            queries = fill_for_questions(db, random.Random(14), TREES, 60)
            # A slice of one tree takes another way.
            queries += [
                x.replace("('d'", "(seqpat.slice('d', '{0}')") for x in queries if "{0}" not in x
            ]
            queries += [view for (view,) in connection.execute(VIEWS)]
            if request.param == "respelled":
                queries = [each for each in queries if each.startswith(("variants", "funnel"))]
            before = {
                x: answer(connection.execute(f"SELECT * FROM seqpat.{x}"), x) for x in queries
            }
            connection.execute((HERE.parent / "support" / "citus_catalog.sql").read_text("utf-8"))
            assert db.distribute()
        yield db, connection, before


def test_the_routing_is_as_recorded(plain):
    """If a change to it is meant, run this with SEQPAT_RECORD=1, and read the difference."""
    found = routing(declarations_after(plain))
    if os.environ.get("SEQPAT_RECORD"):
        ROUTING.write_text(found, "utf-8")
    assert found == ROUTING.read_text("utf-8")


def test_every_public_question_is_tried_here(plain):
    declared = declarations_after(plain).at("question")
    tried = {question.partition("(")[0] for question in QUESTIONS}
    assert tried == {each.name for each in declared if each.schema == "seqpat"}


def test_what_is_written_anew_has_not_changed_since(plain):
    """If this fails, make the same change in sql/citus, and then put the new digest here."""
    session = seqpat_sql.connect(plain)._session
    before = session.call(lambda: Catalogue(session)).routines
    after = declarations_after(plain).catalogue.routines
    replaced = {key: each for key, each in before.items() if each.body != after[key].body}
    assert all(each.signature == after[key].signature for key, each in replaced.items())
    assert {
        key: hashlib.sha256("".join(each.body.lower().split()).encode()).hexdigest()[:8]
        for key, each in replaced.items()
    } == {"lengthened": "eef5db75", "merged_children": "19d0dacf", "move_sequences": "69e68f43"}


def test_no_statement_goes_round_the_routines():
    private = {f"seqpat_store.{name}" for name in MOVED}
    uses = {name: usage(tidied(text)) for name, text in _statements().items()}
    assert {
        name
        for name, use in uses.items()
        if use.names & private or "seqpat_store.sequences" in use.writes
    } == {"copy_chains", "copy_nodes", "copy_spilled_terminals"}  # A cluster has add_built_rows.


@pytest.mark.parametrize("way", [nullcontext, without_crowns])
def test_questions_and_views_answer_as_before_and_in_few_rounds(imitation, way):
    _, connection, before = imitation
    for query, expected in before.items():
        if way is without_crowns and ("(" not in query or "('d', '{0}')," in query):
            continue
        with way(connection):
            rows, rounds = rounds_of(connection, f"SELECT * FROM seqpat.{query}")
        assert answer(rows, query) == expected, query
        # A view may ask each tree by itself.
        assert "(" not in query or rounds < TREES, query
        assert rows or "slice" in query or "(" not in query, query


def test_edits_are_exact_and_keep_the_copies_alike(imitation):
    db, connection, _ = imitation
    rng = random.Random(7)
    with connection.transaction(force_rollback=True):
        one, model = db.create_dataset("one"), Model(rng, "abc", "uvwx")
        for _ in range(15):
            model.edit(one)
        assert_exact(one, model.items())
        assert_random_questions(rng, one, model.items(), None)
        one.prepend("long", list("abcab" * 30))
        one.rebuild()
        assert one.verify() == []

        sequences = {str(key): rng.choices("aabc", k=rng.randint(1, 12)) for key in range(9)}
        sequences |= {key: list("abcdefghijklmnopqrstuvwxyz"[: int(key)]) for key in ("24", "26")}
        many = db.create_dataset("many", segment="on")
        many.insert_many(
            {
                key: [Event(item, None, {"on": int(key) % 3}) for item in items]
                for key, items in sequences.items()
            }
        )
        for key in "147":  # The last of these takes its tree with it.
            many.delete(key)
            del sequences[key]
        assert_exact(many, sequences)
        with without_crowns(connection):
            assert_exact(many, sequences)
            assert_random_questions(rng, many, sequences, None)
        for table in COPIED:
            ours, theirs = (
                sorted(connection.execute(f"SELECT r::text FROM {schema}.{table} AS r"))
                for schema in ("seqpat_store", "seqpat_shards")
            )
            assert ours == theirs


def test_a_worker_needs_nothing_of_the_coordinators(imitation):
    _, connection, _ = imitation
    definitions = connection.execute(
        "SELECT proname, pg_get_functiondef(oid) FROM pg_proc"
        " WHERE pronamespace::regnamespace::text ~ '^seqpat_(worker|shard_)'"
    ).fetchall()
    assert len(definitions) > 100
    ours = r"(?i)seqpat_(store|citus|routes)\b"
    assert [name for name, text in definitions if re.search(ours, text)] == []


@pytest.mark.parametrize("imitation", ["as written"], indirect=True)
def test_an_upgrade_gives_the_workers_a_new_column_of_trees(imitation):
    db, connection, _ = imitation
    with connection.transaction(force_rollback=True):
        connection.execute("ALTER TABLE seqpat_store.trees ADD twice integer")
        connection.execute("UPDATE seqpat_store.trees SET twice = 2 * id")
        with imitating(schema.routine_files()):
            db.upgrade(force=True)
        db.dataset("other").append("s", ["a"])
        found = connection.execute("SELECT twice = 2 * id FROM seqpat_shards.trees").fetchall()
        assert found == [(True,)] * (TREES + 1)


SUM_OF_DATASET = """
    SELECT sum(events) FROM seqpat_store.trees
    WHERE dataset_id = (SELECT dataset_id FROM seqpat_store.trees WHERE id = tree)"""


def test_a_routine_that_is_not_declared_is_refused(plain, monkeypatch, tmp_path):
    new = f"""CREATE FUNCTION seqpat_store.total(tree integer) RETURNS bigint
        LANGUAGE sql STABLE AS $$ {SUM_OF_DATASET} $$"""
    declarations_after(plain, new)  # One that the project does not define is left alone.
    (tmp_path / "new.sql").write_text(new)
    files = [*schema.routine_files(), tmp_path / "new.sql"]
    monkeypatch.setattr(schema, "routine_files", lambda: files)
    with pytest.raises(SeqpatError, match="total is not declared"):
        declarations_after(plain, new)


@pytest.mark.parametrize(
    ("routine", "added", "fault"),
    [
        ("dictionary", SUM_OF_DATASET.replace("SELECT", "PERFORM", 1), "uses dataset_id"),
        ("dictionary", "perform from seqpat_store.sources", "names sources, which only the"),
        ("add_data", 'update "seqpat_store".Sequences s set length = 0', "writes event_data, seq"),
        ("add_data", "execute 'select'", "uses EXECUTE"),
        ("fell_tree", "delete\nfrom only seqpat_store.sequences", "writes sequences"),
        ("seqpat.trend", "perform from seqpat_store.trees, seqpat_store.nodes", "names nodes"),
        ("seqpat.trend", "perform seqpat_store.resolved('x')", "resolves more datasets"),
        ("seqpat.size", "perform seqpat_store.dictionary(1)", "reads from the workers"),
    ],
)
def test_a_body_that_does_not_fit_its_declaration_is_refused(plain, routine, added, fault):
    name = routine if "." in routine else f"seqpat_store.{routine}"
    ((definition,),) = plain.execute("SELECT pg_get_functiondef(%s::regproc)", [name])
    with pytest.raises(SeqpatError, match=f"{routine} {fault}"):
        declarations_after(plain, definition.replace("\nBEGIN\n", f"\nBEGIN\n{added};\n", 1))


def test_a_fan_out_that_becomes_a_call_for_each_tree_changes_the_routing(plain):
    ((definition,),) = plain.execute("SELECT pg_get_functiondef('seqpat.durations'::regproc)")
    slow = definition.replace(
        "seqpat_store.times_in_each(s.trees,",
        "unnest(s.trees) AS tree, seqpat_store.times_in(tree,",
    )
    line = "seqpat.durations: tree by tree times_in\n"
    assert line in routing(declarations_after(plain, slow))
    assert line not in ROUTING.read_text("utf-8")


def test_distributing_needs_citus(plain):
    db = seqpat_sql.connect(plain)
    with pytest.raises(SeqpatError, match="this database has no Citus"):
        db.distribute()
    with pytest.raises(seqpat_sql.InvalidInputError, match="shards must be from 1 to 256, not 0"):
        db.distribute(shards=0)
