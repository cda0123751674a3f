"""Each invariant of `verify` catches a row damaged on purpose, and `rebuild` mends the tree."""

import re

import psycopg
import pytest

import seqpat_sql
from seqpat_sql import Event
from seqpat_sql._cli import main
from seqpat_sql._store.forest.maintenance import MAX_PROBLEMS
from support.judging import assert_exact
from support.random_edits import EPOCH
from support.workload import VISITS, items_of

EVENTS = {key: [Event(item, EPOCH, {"n": 1}) for item in items] for key, items in VISITS.items()}
CAP = 4

# In these, {ab} is the id of the node with that label, and {u1} that of the sequence with that key.
# The nodes are ab, abc, b, bc, c, cab and d. FIRST is the terminal of u1's first event. Each trial
# first spills every terminal into a row of its own, where it is easy to damage.
FIRST = "sequence_id = {u1} AND position = {start}"
SPILL = """
INSERT INTO spilled_terminals (tree_id, sequence_id, position, parent, first_item, starts)
SELECT tree_id, t.* FROM nodes, unpacked(id, terminals) AS t;
UPDATE nodes SET terminals = ''
"""
TREE_DAMAGE = [
    ("DELETE FROM nodes WHERE id = 0", "the root node is missing"),
    ("UPDATE nodes SET link = {b} WHERE id = 0", "node 0: the root must have no parent"),
    ("DELETE FROM nodes WHERE id = {ab}", "node {abc}: its parent, node {ab}, does not exist"),
    ("UPDATE nodes SET parent = {abc} WHERE id = {ab}", "node {ab}: T1 fails"),
    (
        "UPDATE nodes SET depth = 5 WHERE id = {abc}",
        "node {abc}: its depth 5 is past the length cap",
    ),
    (
        "UPDATE nodes SET ref_sequence = 99 WHERE id = {ab}",
        "node {ab}: its reference to an unknown sequence (id 99)",
    ),
    (
        "UPDATE nodes SET ref_sequence = {u1}, ref_position = {start} + 4 WHERE id = {ab}",
        "node {ab}: its reference to sequence 'u1', position 5 reaches no stored events",
    ),
    (
        "UPDATE nodes SET parent = {b} WHERE id = {abc}",
        "node {abc}: its label does not begin with that of its parent, node {b}",
    ),
    ("UPDATE nodes SET first_item = 99 WHERE id = {ab}", "node {ab}: its arc's first item is not"),
    ("UPDATE nodes SET long_arc = false WHERE id = {ab}", "node {ab}: its mark for an arc of"),
    ("UPDATE nodes SET long_arc = true WHERE id = {abc}", "node {abc}: its mark for an arc of"),
    (
        "UPDATE nodes SET link = {ab} WHERE id = {abc}",
        "node {abc}: its suffix link to node {ab} is wrong",
    ),
    (
        f"UPDATE spilled_terminals SET parent = {{ab}}, first_item = {{code_c}} WHERE {FIRST}",
        "node {abc}: T2 fails",
    ),
    (
        f"UPDATE spilled_terminals SET parent = {{ab}}, first_item = {{code_c}} WHERE {FIRST}",
        "node {ab}: T3 fails",
    ),
    (
        "UPDATE nodes SET occurrences = 5 WHERE id = {ab}",
        "node {ab}: its occurrences support is 5, not 4",
    ),
    (
        "UPDATE nodes SET sequences = 4 WHERE id = {ab}",
        "node {ab}: its sequences support is 4, not 3",
    ),
    (
        f"DELETE FROM spilled_terminals WHERE {FIRST}",
        "sequence 'u1', position 1: it has no terminal",
    ),
    (
        f"UPDATE spilled_terminals SET position = position + 5 WHERE {FIRST}",
        "terminal at sequence 'u1', position 6: there is no such event",
    ),
    (
        f"UPDATE spilled_terminals SET parent = 99 WHERE {FIRST}",
        "sequence 'u1', position 1: its parent, node 99, does not exist",
    ),
    (
        f"UPDATE spilled_terminals SET parent = {{abc}} WHERE {FIRST} + 3",
        "sequence 'u1', position 4: its suffix is shorter than the label of its parent",
    ),
    (
        f"UPDATE spilled_terminals SET parent = {{cab}} WHERE {FIRST}",
        "sequence 'u1', position 1: its label does not begin with that of its parent, node {cab}",
    ),
    (
        f"UPDATE spilled_terminals SET first_item = 99 WHERE {FIRST}",
        "sequence 'u1', position 1: its arc's first item is not",
    ),
    ("UPDATE nodes SET starts = 1 WHERE id = {ab}", "node {ab}: its count of starts is 1, not 2"),
    (f"UPDATE spilled_terminals SET starts = 0 WHERE {FIRST}", "position 1: its mark for a whole"),
    (
        "UPDATE nodes SET terminals = int4send({code_a}) || int4send(-{u1}) || int8send({start})"
        " WHERE id = {abc}",
        "sequence 'u1', position 1: it is stored twice",
    ),
    ("UPDATE nodes SET terminals = '\\x00' WHERE id = {ab}", "node {ab}: its packed terminals"),
    (
        "UPDATE chains SET parents[{start} + 2] = 0 WHERE sequence_id = {u1}",
        "sequence 'u1', position 2: the chain has another parent",
    ),
    ("DELETE FROM chains WHERE sequence_id = {u1}", "position 5: the chain has another parent"),
    (
        "UPDATE chains SET parents[99] = 0 WHERE sequence_id = {u1}",
        "sequence 'u1': the chain has terminals for events that it does not have",
    ),
    (
        "UPDATE trees SET latest_time = '2000-01-01'",
        "latest time is earlier than one of its events",
    ),
    ("UPDATE trees SET sequences = 0", "count of sequences is 0, not 3"),
    ("UPDATE trees SET events = 0", "count of events is 0, not 13"),
    ("UPDATE trees SET events = 10 ^ 9", "count of events is 1000000000, not 13"),
    ("UPDATE trees SET nodes = 2", "count of nodes is 2, not 8"),
    ("UPDATE trees SET next_node = 3", "next node id, 3, is not above those in use"),
    ("UPDATE trees SET next_sequence = 2", "next sequence id, 2, is not above those in use"),
    (
        "INSERT INTO items VALUES ({tree}, 99, 'z')",
        "item code 99: the dictionary has it, but no",
    ),
    (
        "UPDATE sequences SET first_time = NULL WHERE id = {u1}",
        "sequence 'u1': its first time is not that of its first event",
    ),
    (
        "INSERT INTO event_data VALUES ({start} + 5, {tree}, {u1}, '1')",
        "sequence 'u1': it has data for events that it does not have",
    ),
    (
        "INSERT INTO event_data VALUES (1, {tree}, 99, '1')",
        "sequence id 99: it has data for events that it does not have",
    ),
]
EVENT_DAMAGE = [
    ("DELETE FROM blocks WHERE sequence_id = {u1}", "sequence 'u1': it should have 5 events"),
    (
        "UPDATE blocks SET items = items[:3], times = times[:3] WHERE sequence_id = {u1}",
        "sequence 'u1': it should have 5 events, but its blocks differ from position 4 on",
    ),
    ("UPDATE sequences SET length = 4 WHERE id = {u1}", "sequence 'u1': it should have 4 events"),
    ("UPDATE sequences SET start = start + 1 WHERE id = {u1}", "sequence 'u1': it should have 5"),
    ("DELETE FROM sequences WHERE id = {u1}", "sequence id {u1}: it has events, but no key"),
    (
        "DELETE FROM items WHERE item = 'c'",
        "item code {code_c}: events have it, but the dictionary",
    ),
    ("UPDATE items SET item = 'a' WHERE item = 'c'", "the dictionary has its item more than once"),
    (
        "UPDATE blocks SET number = 9 WHERE sequence_id = {u1}",
        "sequence 'u1': a block of its events",
    ),
    (
        "UPDATE blocks SET times = times[:3] WHERE sequence_id = {u1}",
        "sequence 'u1': a block of its",
    ),
    ("UPDATE blocks SET items[2] = NULL WHERE sequence_id = {u1}", "sequence 'u1': a block of its"),
]


@pytest.fixture
def damage(db, connection):
    """Gives a fresh dataset one fault. Returns the dataset, and the names for its messages."""
    connection.execute("SET search_path = seqpat_store")

    def make(statement):
        dataset = db.create_dataset("visits", length_cap=CAP)
        dataset.insert_many(EVENTS)
        connection.execute(SPILL)
        assert dataset.verify() == []
        names = dict(
            connection.execute("""
                SELECT replace(label, ' → ', ''), node FROM seqpat.tree_nodes
                UNION ALL SELECT key, id FROM sequences
                UNION ALL SELECT 'start', start FROM sequences WHERE key = 'u1'
                UNION ALL SELECT 'code_' || item, code FROM items
                UNION ALL SELECT 'tree', id FROM trees
            """).fetchall()
        )
        assert connection.execute(statement.format(**names)).rowcount == 1, statement
        return dataset, names

    return make


@pytest.mark.usefixtures("one_server")
def test_rebuild_mends_each_fault_of_the_tree(db, damage):
    for statement, message in TREE_DAMAGE:
        dataset, names = damage(statement)
        assert message.format(**names) in "\n".join(dataset.verify()), statement
        dataset.rebuild()
        assert dataset.verify() == [], statement
        assert {key: dataset.events(key) for key in VISITS} == EVENTS
        dataset.insert("new", list("abcx"))
        assert_exact(dataset, items_of(EVENTS) | {"new": list("abcx")}, CAP)
        db.drop_dataset("visits")


@pytest.mark.usefixtures("one_server")
def test_damaged_events_are_reported_and_rebuild_refuses_them(db, damage):
    for statement, message in EVENT_DAMAGE:
        dataset, names = damage(statement)
        problems = dataset.verify()
        assert message.format(**names) in problems[0], statement
        with pytest.raises(seqpat_sql.SeqpatError, match=re.escape(problems[0])):
            dataset.rebuild()
        assert dataset.verify() == problems
        db.drop_dataset("visits")


def test_a_node_at_the_length_cap_has_no_suffix_link(db, connection, tree_schema):
    dataset = db.create_dataset("visits", length_cap=2)
    dataset.insert_many(VISITS)
    connection.execute(f"UPDATE {tree_schema}.nodes SET link = 0 WHERE depth = 2")
    assert "its suffix link to node 0 is wrong" in dataset.verify()[0]
    dataset.rebuild()
    assert_exact(dataset, VISITS, cap=2)


def test_the_commands_report_a_bounded_list_and_mend_one_dataset(
    url, db, visits, connection, tree_schema, capsys
):
    sequences = {"key": [str(number) for number in range(MAX_PROBLEMS + 1)]}
    db.create_dataset("long").insert_many(sequences)
    connection.execute(f"DELETE FROM {tree_schema}.spilled_terminals")
    connection.execute(f"UPDATE {tree_schema}.nodes SET terminals = ''")
    assert main(["verify", "long", "--db", url]) == 1
    *problems, last = capsys.readouterr().out.splitlines()
    assert (len(problems), last) == (MAX_PROBLEMS, "there are more problems than these 1,000")
    assert main(["rebuild", "long", "--db", url]) == 0
    assert main(["verify", "long", "--db", url]) == 0
    assert_exact(db.dataset("long"), sequences)
    assert len(visits.verify()) == 13


def test_rebuild_of_an_empty_dataset(db, connection, tree_schema):
    dataset = db.create_dataset("empty")
    connection.execute(f"DELETE FROM {tree_schema}.nodes")
    dataset.rebuild()
    assert_exact(dataset, {})


def test_rebuild_refuses_what_the_memory_budget_cannot_hold(db, monkeypatch):
    dataset, sequences = db.create_dataset("long"), {"key": list(map(str, range(4000)))}
    dataset.insert_many(sequences)
    monkeypatch.setattr("seqpat_sql._store.tree.tree_writer.memory_budget", lambda: 2**20)
    with pytest.raises(seqpat_sql.LimitExceededError, match=r"4,000.*SEQPAT_MEMORY_MB"):
        dataset.rebuild()
    assert_exact(dataset, sequences)


def test_a_rebuild_that_is_rolled_back_changes_nothing(url, visits, connection, tree_schema):
    connection.execute(f"UPDATE {tree_schema}.nodes SET occurrences = 99 WHERE id = 0")
    with psycopg.connect(url) as caller:
        dataset = seqpat_sql.connect(caller).dataset("visits")
        dataset.rebuild()
        assert_exact(dataset, VISITS)
        caller.rollback()
    assert visits.verify() == ["node 0: its occurrences support is 99, not 13"]
