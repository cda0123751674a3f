"""Orders of a whole tree's nodes. All nodes are handled at once, however deep the tree is."""

from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqpat_sql._tree.construction import FlatTree
from seqpat_sql._tree.rows import NO_NODE, ROOT

Numbers = NDArray[np.int32]


class Preorder(NamedTuple):
    """A node's subtree is the nodes numbered from `number` up to, but not, `number + size`."""

    number: Numbers
    size: Numbers

    def count_below(self, numbers: Numbers) -> Numbers:
        """For each node, how many of these numbers are in its subtree."""
        before = np.bincount(numbers + 1, minlength=len(self.number) + 1).cumsum(dtype=np.int32)
        counts: Numbers = before[self.number + self.size] - before[self.number]
        return counts


def preorder(parent: Sequence[int]) -> Preorder:
    size = np.ones(len(parent), np.int32)
    for nodes, ancestors in _leaps(parent):
        np.add.at(size, ancestors, size[nodes])
    # A node comes after its parent, and after the subtrees of its elder siblings.
    by_parent = np.argsort(parent, kind="stable")[1:]
    before = size[by_parent].cumsum() - size[by_parent]
    is_eldest = np.diff(np.take(parent, by_parent), prepend=NO_NODE) != 0
    after_parent = np.zeros(len(parent), np.int32)
    after_parent[by_parent] = 1 + before - np.maximum.accumulate(before * is_eldest)
    return Preorder(_summed_from_the_root(parent, after_parent), size)


def _summed_from_the_root(parent: Sequence[int], values: Numbers) -> Numbers:
    for nodes, ancestors in _leaps(parent):
        values[nodes] += values[ancestors]
    return values


def _leaps(parent: Sequence[int]) -> Iterator[tuple[Numbers, Numbers]]:
    """For 1, 2, 4 and so on: the nodes that have an ancestor so far up, and those ancestors."""
    above = np.array(parent, np.int32)
    nodes = np.arange(1, len(above), dtype=np.int32)
    while len(nodes):
        ancestors = above[nodes]
        yield nodes, ancestors
        above[nodes] = further = above[ancestors]
        nodes = nodes[further != NO_NODE]


def breadth_first(tree: FlatTree) -> FlatTree:
    """The same tree, with its nodes numbered in the order of their parents."""
    order = np.empty(len(tree.parent), np.int32)
    order[preorder(tree.parent).number] = np.arange(len(order), dtype=np.int32)
    levels = _summed_from_the_root(tree.parent, np.ones(len(order), np.int32))
    return _renumbered(tree, order[np.argsort(levels[order], kind="stable")])


def top_of(tree: FlatTree, floor: int) -> FlatTree:
    """The nodes with that many occurrences. Each terminal hangs from the lowest one above it."""
    order, hung = preorder(tree.parent), np.array(tree.terminal_parent, np.int32)
    is_event = hung != NO_NODE
    is_kept = order.count_below(order.number[hung[is_event]]) >= floor
    is_kept[ROOT] = True
    lowest = np.where(is_kept, np.arange(len(is_kept), dtype=np.int32), tree.parent)
    while not is_kept[lowest].all():
        lowest = lowest[lowest]
    hung[is_event] = lowest[hung[is_event]]
    kept = np.flatnonzero(is_kept).astype(np.int32)
    return _renumbered(tree._replace(terminal_parent=array("i", hung.tobytes())), kept)


def _renumbered(tree: FlatTree, order: Numbers) -> FlatTree:
    """The tree of the nodes in `order`, numbered by it. It must hold their parents and links."""
    # One more, for NO_NODE to index.
    numbers = np.full(len(tree.parent) + 1, NO_NODE, np.int32)
    numbers[order] = np.arange(len(order))
    return FlatTree(
        tree.text,
        array("i", numbers[tree.terminal_parent].tobytes()),
        array("i", numbers[np.take(tree.parent, order)].tobytes()),
        np.array(tree.depth, np.int32)[order].tolist(),
        array("i", numbers[np.take(tree.link, order)].tobytes()),
        array("i", np.take(tree.reference, order).tobytes()),
    )
