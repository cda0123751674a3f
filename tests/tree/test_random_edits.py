"""Random edits of every kind in memory, judged after each by the tree's definition."""

import random

import pytest

from seqpat_sql._tree import construction, doubts, substrings, supports, update
from seqpat_sql._tree.construction import build, joined
from seqpat_sql._tree.numbering import breadth_first
from seqpat_sql._tree.overlap import longest_common_run
from seqpat_sql._tree.rows import UNCAPPED
from support import brute_force
from support.memory_tree import MemoryTree


def random_items(rng, alphabet, tree, at_least=0):
    """Often a piece of what is stored, since long repeats are where splitters go wrong."""
    items = [rng.randint(1, alphabet) for _ in range(rng.randint(at_least, 5))]
    if tree.items and rng.random() < 0.5:
        model = rng.choice(list(tree.items.values()))
        start = rng.randrange(len(model))
        items = model[start : start + rng.randint(1, 10)] + items[: rng.randint(0, 2)]
    return items


def random_edit(rng, alphabet, tree, sequence):
    length = len(tree.items.get(sequence, ()))
    if not length:
        return tree.edit(sequence, suffix=random_items(rng, alphabet, tree, at_least=1))
    if rng.random() < 0.1 or length > 30:
        return tree.edit(sequence, first=length)
    first = rng.randrange(length) if rng.random() < 0.35 else 0
    last = rng.randrange(length - first) if rng.random() < 0.35 else 0
    prefix, suffix = (random_items(rng, alphabet, tree) * (rng.random() < 0.5) for _ in "ps")
    return tree.edit(sequence, first, last, prefix, suffix)


def shape_from_scratch(sequences, cap):
    tree = breadth_first(build(joined(sequences.values()), cap or UNCAPPED))
    assert list(tree.parent) == sorted(tree.parent)
    labels = [
        tuple(tree.text[at : at + depth])
        for at, depth in zip(tree.reference, tree.depth, strict=True)
    ]
    for label, link in zip(labels, tree.link, strict=True):
        assert link == -1 if len(label) == cap else labels[link] == label[1:]
    chains, offset = {}, 0
    for key, items in sequences.items():
        chains[key] = tree.terminal_parent[offset : offset + len(items)]
        offset += len(items) + 1
    occurrences, holders, _ = supports.counts(tree.parent, tree.terminal_parent)
    both = zip(occurrences.tolist(), holders.tolist(), strict=True)
    return dict(zip(labels, both, strict=True)), {
        (key, position): labels[node]
        for key, chain in chains.items()
        for position, node in enumerate(chain, 1)
    }


@pytest.mark.parametrize("cap", [None, 1, 2, 3, 6])
@pytest.mark.parametrize("alphabet", [1, 2, 3, 4])
def test_every_edit_leaves_the_tree_of_the_new_sequences(alphabet, cap, monkeypatch):
    for seed in range(12):
        rng = random.Random(f"{alphabet} {cap} {seed}")
        # Small inputs must reach the paths that large ones take.
        monkeypatch.setattr(update, "FIRST_WINDOW", rng.choice([1, 256]))
        monkeypatch.setattr(doubts, "FIRST_ALLOWANCE", rng.choice([1, 3, 4096]))
        monkeypatch.setattr(doubts, "_GROWTH", 2)
        monkeypatch.setattr(doubts, "_EVENTS_A_TERMINAL", rng.choice([0.2, 1]))
        monkeypatch.setattr(substrings, "_FEW_NEEDLES", rng.choice([0, 100]))
        monkeypatch.setattr(construction, "_WIDEST_TABLE", rng.choice([0, 64]))
        tree = MemoryTree(cap)
        keys = range(1, rng.choice([2, 3, 6]))
        for _ in range(30):
            before = {item for items in tree.items.values() for item in items}
            edited = rng.sample(keys, rng.randint(1, len(keys)))
            outcome = tree.apply([random_edit(rng, alphabet, tree, key) for key in edited])

            assert tree.problems() == []
            expected = brute_force.tree_shape(tree.items, cap)
            assert tree.shape() == expected
            assert shape_from_scratch(tree.items, cap) == expected
            assert set(outcome.removed_items) == before.difference(*tree.items.values())


def test_the_longest_common_run_is_found():
    rng = random.Random(1)
    for _ in range(2000):
        alphabet = [1, 256, 65536][: rng.randint(1, 3)]
        old, new = (rng.choices(alphabet, k=rng.randint(1, 12)) for _ in "on")
        in_old, in_new, length = longest_common_run(old, new)
        shared = brute_force.counts({"old": old, "new": new})
        assert length == max((len(p) for p, both in shared.items() if both[1] == 2), default=0)
        assert old[in_old : in_old + length] == new[in_new : in_new + length]
        assert len(old[in_old : in_old + length]) == length
