"""Compares a stored dataset with what brute force makes of the same sequences."""

import os
from pathlib import Path

import pytest

from support import brute_force

REAL_DATA = Path(os.environ.get("SEQPAT_TEST_DATA", Path(__file__).parents[3] / "shared" / "data"))


def real_file(name):
    if not (REAL_DATA / name).exists():
        pytest.skip(f"{name} is not here")
    return REAL_DATA / name


def stored_sequences(dataset):
    return {key: [event.item for event in dataset.events(key)] for key in dataset.sequences()}


def assert_same_rules(found, expected, exact=4):
    """The first `exact` fields are equal, and the rest as nearly as floats allow."""
    assert [row[:exact] for row in found] == [row[:exact] for row in expected]
    floats = [[value for row in rows for value in row[exact:]] for rows in (found, expected)]
    assert floats[0] == pytest.approx(floats[1])


def assert_exact(dataset, sequences, cap=None, min_support=2):
    """The dataset holds these sequences, its tree is sound, and its patterns are the true ones."""
    assert dataset.verify() == []
    assert stored_sequences(dataset) == sequences
    expected = brute_force.patterns(sequences, "occurrences", min_support, cap)
    assert dataset.patterns(min_support=min_support, by="occurrences") == expected


def stored_shape(connection, name):
    """The tree as the administrators' views show it, in the form of `brute_force.tree_shape`."""
    rows = connection.execute(
        "SELECT node, label, occurrences, sequences FROM seqpat.tree_nodes WHERE dataset = %s",
        [name],
    ).fetchall()
    labels = {node: tuple(label.split(" → ")) if label else () for node, label, _, _ in rows}
    assert len(set(labels.values())) == len(rows)
    chain = connection.execute(
        "SELECT sequence, position, parent FROM seqpat.terminal_chain WHERE dataset = %s", [name]
    )
    return (
        {labels[row[0]]: row[2:] for row in rows},
        {(key, position): labels[parent] for key, position, parent in chain},
    )
