"""`mine` keeps nothing, and meanwhile stores only the part of the tree that its question needs."""

import asyncio
import io
import random

import pytest

import seqpat_sql
from seqpat_sql import InvalidInputError, NotFoundError
from support import brute_force
from support.judging import assert_same_rules
from support.random_questions import random_filters, random_sequences, random_threshold

LINES = b"a b c\na b\nb c\n"
SEQUENCES = {"1": list("abc"), "2": list("ab"), "3": list("bc")}


def frame_of(sequences):
    import pyarrow

    rows = [{"key": str(key), "item": item} for key in sequences for item in sequences[key]]
    return pyarrow.Table.from_pylist(rows)


def mined(db, sequences, **options):
    return db.mine(
        frame_of(sequences), sequence="key", item="item", on_note=lambda _: None, **options
    )


@pytest.mark.parametrize("cap", [None, 3])
def test_a_pruned_tree_gives_the_answers_of_the_whole(db, cap):
    rng = random.Random(cap)
    for _ in range(40):
        if not (sequences := random_sequences(rng)):
            continue
        threshold, count = random_threshold(rng, sequences)
        given, kind = random_filters(rng, sequences, cap), rng.choice(["all", "closed", "maximal"])
        mining = mined(db, sequences, length_cap=cap)
        patterns = mining.patterns(**threshold, **given, kind=kind)
        rules = mining.rules(**threshold, **given, min_confidence=0.3)
        by = threshold["by"]
        assert patterns == brute_force.patterns(sequences, by, count, cap, kind, **given)
        assert_same_rules(rules, brute_force.rules(sequences, by, count, 0.3, cap, **given))
    assert db.datasets() == []


@pytest.mark.parametrize(("memory", "most_nodes"), [("4000", 1500), ("1", 10_000)])
def test_a_rare_filter_is_answered_within_the_budget_and_past_it(
    db, monkeypatch, memory, most_nodes
):
    monkeypatch.setenv("SEQPAT_MEMORY_MB", memory)
    rng = random.Random(1)
    sequences = {key: rng.choices("abc", k=60) + ["z", "a"] * (key < 9) for key in range(100)}
    mining = mined(db, sequences)
    found = mining.patterns(8, containing=["z"])
    assert found == brute_force.patterns(sequences, "occurrences", 8, containing=["z"]) != []
    assert mining.info.nodes < most_nodes


def test_a_later_question_may_have_a_lower_support(db, tmp_path):
    (tmp_path / "log.txt").write_bytes(LINES)
    mining = db.mine(tmp_path / "log.txt")
    for support in 3, 1:
        assert mining.patterns(support) == brute_force.patterns(SEQUENCES, "occurrences", support)
    assert (mining.info.events, mining.commonest) == (7, (("b",), 3, 3, 3))


def test_a_stream_answers_one_question_and_a_bad_one_does_not_use_it_up(db):
    mining = db.mine(io.BytesIO(LINES))
    with pytest.raises(InvalidInputError, match="min_support"):
        mining.patterns(0)
    assert mining.patterns(2) == brute_force.patterns(SEQUENCES, "occurrences", 2)
    with pytest.raises(InvalidInputError, match="only once"):
        mining.rules(2)


def test_the_callers_own_work_stays(db, tmp_path):
    with db.transaction():
        db.create_dataset("kept")
        assert db.mine(io.BytesIO(LINES)).patterns(3)
        with pytest.raises(NotFoundError):
            db.mine(tmp_path / "absent.txt").patterns()
    assert [each.dataset for each in db.datasets()] == ["kept"]


def test_it_can_be_awaited(url):
    async def ask():
        async with await seqpat_sql.connect_async(url) as db:
            mining = await db.mine(io.BytesIO(LINES))
            return await mining.patterns(2), mining.info.sequences

    assert asyncio.run(ask()) == (brute_force.patterns(SEQUENCES, "occurrences", 2), 3)
