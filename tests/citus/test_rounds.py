"""A question over several trees goes to all workers at once, and not once for each row or tree."""

import random

from seqpat_sql import Event
from support.observing import value
from support.random_edits import EPOCH

TREES = 40
QUESTIONS = [
    "support('d', '{a,b}')",
    "patterns('d', 200)",
    "patterns('d', 200, kind => 'closed')",
    "patterns('d', 200, kind => 'maximal')",
    "patterns('d', 200, ends_with => '{a}')",
    "patterns('d', 200, containing => '{a,b}')",
    "rules('d', 200, 0.1)",
    "concise_rules('d', 200, 0.1, 0)",
    "predict('d', '{a,unknown,b,c}')",
    "transitions('d')",
    "find('d', '{a,b}')",
    "find_in_context('d', '{a,b}')",
    "find_events('d', '{a,b}')",
    "paths('d', steps => 2)",
    "paths('d', before => '{a}', steps => 1, min_support => 200)",
    "variants('d')",
    "variants('d', 3)",
    "funnel('d', '{a,b}', '1 hour')",
    "durations('d', '{a,b}')",
    "trend('d', '{a,b}')",
    "compare(seqpat.slice('d', '{0}'), min_support => 200)",
    "unusual('d', 'other')",
]
ROUNDS_SO_FAR = "SELECT coalesce(pg_stat_get_xact_function_calls('seqpat_citus.read'::regproc), 0)"


def test_a_question_takes_fewer_rounds_than_there_are_trees(db, connection):
    rng = random.Random(14)
    dataset = db.create_dataset("d", segment="on", period="day")
    dataset.insert_many(
        (key, [Event(item, EPOCH, {"on": key % TREES}) for item in rng.choices("abcd", k=3)])
        for key in range(9_000)
    )
    db.create_dataset("other").insert("s", list("abc"))
    connection.execute("SET track_functions = 'pl'")
    rounds = {}
    for question in QUESTIONS:
        with connection.transaction():
            before = value(connection, ROUNDS_SO_FAR)
            assert value(connection, f"SELECT count(*) FROM seqpat.{question}"), question
            rounds[question] = value(connection, ROUNDS_SO_FAR) - before
    assert {question: count for question, count in rounds.items() if not 0 < count < TREES} == {}
