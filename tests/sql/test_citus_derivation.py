"""What a Citus cluster's routines are derived from. These need no Citus, so they guard it in CI."""

import random

import psycopg
import pytest

import seqpat_sql
from seqpat_sql import Event
from seqpat_sql._citus.catalogue import MOVED, SPLIT, STORE, Catalogue, called, named
from seqpat_sql._citus.scripts import script
from seqpat_sql._session.statements import _statements
from support.random_questions import assert_random_questions


@pytest.fixture
def plain(bare_url):
    with seqpat_sql.connect(bare_url) as db:
        db.upgrade()
        with psycopg.connect(bare_url) as connection:
            connection.execute(script("forest_walk"))
        yield db


def test_every_routine_has_its_place(plain):
    catalogue = plain._session.call(lambda: Catalogue(plain._session))
    routines, tables = catalogue.routines, {STORE + name for name in MOVED}
    assert {STORE + name for name in SPLIT} <= routines.keys()

    sent = called(" ".join(_statements().values())) & routines.keys()
    waiting, here = [*sent, *(name for name in routines if name.startswith("seqpat."))], set()
    while waiting:
        routine = routines[name := waiting.pop()]
        if (
            name not in here
            and not catalogue.is_routed(routine)
            and not catalogue.is_split(routine)
        ):
            here.add(name)
            waiting += called(routine.body) & routines.keys()
    # Any other on the coordinator would fetch a whole tree through a stand-in, or fail to write.
    assert {name for name in here if named(routines[name].body) & tables} == {
        f"{STORE}grant_access",
        f"{STORE}move_sequences",  # It is replaced.
        f"{STORE}certain_pairings",  # Only a question of one tree calls it, and that goes whole.
    }
    assert catalogue.can_go_whole(routines["seqpat.rules"])
    assert not catalogue.can_go_whole(routines["seqpat.compare"])
    assert not catalogue.is_routed(routines[f"{STORE}common_length"])

    public = [each for each in routines.values() if each.schema == "seqpat"]
    assert [
        each.name
        for each in public
        if catalogue.needs_workers(each.body) and not catalogue.is_question(each)
    ] == []
    assert all(view.columns[0] == ("dataset", "text") for view in catalogue.views())
    assert {view.name for view in catalogue.views() if catalogue.lists_by_tree(view)} == {
        "events", "tree_nodes", "tree_arcs", "suffix_links", "terminal_chain",
    }  # fmt: skip


def test_a_replacement_has_the_signature_of_what_it_replaces(plain, bare_url):
    with psycopg.connect(bare_url) as connection:
        connection.execute(script("moving", citus=""))
        assert not connection.execute(
            "SELECT proname FROM pg_proc WHERE pronamespace = 'seqpat_store'::regnamespace"
            " GROUP BY proname HAVING count(*) > 1"
        ).fetchall()


def test_the_walk_in_rounds_is_exact(plain):
    rng = random.Random(14)
    sequences = {str(key): rng.choices("aabc", k=rng.randint(1, 25)) for key in range(24)}
    dataset = plain.create_dataset("forest", segment="on")
    dataset.insert_many(
        {
            key: [Event(item, None, {"on": str(int(key) % 3)}) for item in items]
            for key, items in sequences.items()
        }
    )
    for _ in range(12):
        assert_random_questions(rng, dataset, sequences, None)


def test_distributing_needs_citus(plain):
    with pytest.raises(seqpat_sql.SeqpatError, match="this database has no Citus"):
        plain.distribute()
    with pytest.raises(seqpat_sql.InvalidInputError, match="shards must be from 1 to 256, not 0"):
        plain.distribute(shards=0)
