"""The worked examples of Wang and Tan (1996), down to the tree's shape and supports."""

import pytest

from support.judging import stored_shape


@pytest.fixture
def tree(connection):
    """Each node's occurrences, and each terminal's parent, with labels as the paper writes them."""

    def read():
        nodes, terminals = stored_shape(connection, "paper")
        parents = ["".join(label) for _, label in sorted(terminals.items())]
        return {"".join(label): supports[0] for label, supports in nodes.items()}, parents

    return read


def links(connection):
    rows = connection.execute("SELECT label, target_label FROM seqpat.suffix_links")
    return {label.replace(" → ", ""): target.replace(" → ", "") for label, target in rows}


def dataset_of(db, digits):
    dataset = db.create_dataset("paper")
    dataset.insert("S", list(digits))
    return dataset


def test_example_2_1_construction(db, connection, tree):
    dataset = dataset_of(db, "123523423")
    assert tree() == ({"": 9, "23": 3, "3": 3}, ["", "23", "3", "", "23", "3", "", "23", "3"])
    assert links(connection) == {"23": "3", "3": ""}
    arcs = connection.execute(
        "SELECT a.label FROM seqpat.tree_arcs a JOIN seqpat.tree_nodes n ON n.node = a.parent"
        " WHERE n.label = '2 → 3'"
    )
    assert {label.replace(" → ", "") for (label,) in arcs} == {"523423$", "423$", "$"}
    assert dataset.rules(min_support=2) == [(("2",), ("3",), 3, 1.0, 3.0)]


def test_example_3_1_replacing_52_by_678(db, connection, tree):
    dataset = dataset_of(db, "123523423")
    dataset.trim("S", last=6)
    assert tree() == ({"": 3}, ["", "", ""])
    dataset.append("S", list("6783423"))
    assert tree() == (
        {"": 10, "23": 2, "3": 3},
        ["", "23", "3", "", "", "", "3", "", "23", "3"],
    )
    assert links(connection) == {"23": "3", "3": ""}
    assert dataset.verify() == []


def test_example_3_1_from_the_left(db, tree):
    dataset = dataset_of(db, "123523423")
    dataset.trim("S", first=5)
    assert tree() == ({"": 4, "3": 2}, ["3", "", "", "3"])
    dataset.prepend("S", list("123678"))
    assert tree() == (
        {"": 10, "23": 2, "3": 3},
        ["", "23", "3", "", "", "", "3", "", "23", "3"],
    )
    assert dataset.find(["2", "3"]) == [("S", 2), ("S", 9)]
    assert dataset.verify() == []


def test_example_3_2_deleting_335_repairs_the_references(db, connection, tree):
    dataset = dataset_of(db, "3353432334333")
    assert tree()[0] == {"": 13, "3": 9, "33": 4, "343": 2, "43": 2}
    dataset.trim("S", first=3)
    assert tree() == (
        {"": 10, "3": 7, "33": 3, "343": 2, "43": 2},
        ["343", "43", "3", "", "33", "343", "43", "33", "33", "3"],
    )
    arcs = connection.execute(
        "SELECT label, from_position, to_position FROM seqpat.tree_arcs WHERE NOT terminal"
    ).fetchall()
    assert sorted(label for label, _, _ in arcs) == ["3", "3", "4 → 3", "4 → 3"]
    for label, start, end in arcs:
        assert " → ".join("3432334333"[start - 1 : end]) == label
    assert dataset.verify() == []


def test_deleting_a_whole_sequence_repairs_the_references_into_it(db, connection):
    dataset = db.create_dataset("paper")
    dataset.insert_many({"1": list("abx"), "2": list("aby"), "3": list("abz")})
    dataset.delete("1")
    arcs = connection.execute("SELECT label, sequence FROM seqpat.tree_arcs WHERE NOT terminal")
    assert {label: key in "23" for label, key in arcs} == {"a → b": True, "b": True}
    assert dataset.verify() == []
