"""Counts the rounds in which the coordinator of a cluster calls its workers."""

from contextlib import contextmanager

from seqpat_sql import Event
from support.observing import value
from support.random_edits import EPOCH

QUESTIONS = [
    "support('d', '{a,b}')",
    "patterns('d', {often})",
    "patterns('d', top => 3)",
    "patterns('d', {often}, kind => 'closed')",
    "patterns('d', {often}, kind => 'maximal')",
    "patterns('d', {often}, ends_with => '{a}')",
    "patterns('d', {often}, containing => '{a,b}')",
    "rules('d', {often}, 0.1)",
    "rules('d', {often}, 0.1, top => 3)",
    "concise_rules('d', {often}, 0.1, 0)",
    "predict('d', '{a,unknown,b,c}')",
    "transitions('d')",
    "find('d', '{a,b}')",
    "find_in_context('d', '{a,b}')",
    "find_events('d', '{a,b}')",
    "paths('d', steps => 2)",
    "paths('d', before => '{a}', steps => 1, min_support => {often})",
    "paths('d', before => '{a,b}', steps => 9, min_support => 1)",
    "variants('d')",
    "variants('d', 3)",
    "funnel('d', '{a,b}', '1 hour')",
    "funnel_sequences('d', '{a,b}')",
    "durations('d', '{a,b}')",
    "conversion('d', '{a,b}', within => '1 hour')",
    "drivers('d', '{a,b}', min_support => 1)",
    "process_map('d')",
    "item_counts('d')",
    "has_whole_days('d')",
    "events('d', '0')",
    "gapped_patterns('d', {often})",
    "trend('d', '{a,b}')",
    "compare(seqpat.slice('d', '{0}'), min_support => {often})",
    "unusual('d', 'other')",
]
_SO_FAR = "SELECT coalesce(pg_stat_get_xact_function_calls('seqpat_citus.read'::regproc), 0)"


def fill_for_questions(db, rng, trees, sequences):
    """Makes the datasets that the questions are about, and returns the questions."""
    db.create_dataset("d", segment="on", period="day").insert_many(
        (key, [Event(item, EPOCH, {"on": key % trees}) for item in rng.choices("abcd", k=3)])
        for key in range(sequences)
    )
    db.create_dataset("other").insert("s", list("abc"))
    return [each.replace("{often}", str(sequences // 45 + 2)) for each in QUESTIONS]


@contextmanager
def without_crowns(connection):
    """Within the block every dataset is wholly loose, so the workers' trees must answer."""
    with connection.transaction(force_rollback=True):
        connection.execute(
            "INSERT INTO seqpat_store.loose (dataset_id, tree_id, sequence_id, size, effort)"
            " SELECT id, 0, 0, 0, 0 FROM seqpat_store.datasets"
        )
        yield


def rounds_of(connection, query):
    """The query's rows, and its number of rounds."""
    with connection.transaction():
        connection.execute("SET LOCAL track_functions = 'pl'")
        before = value(connection, _SO_FAR)
        rows = connection.execute(query).fetchall()
        return rows, value(connection, _SO_FAR) - before
