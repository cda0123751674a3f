"""The three counts of every node of a whole tree, without recursion."""

from array import array
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from seqpat_sql._tree.rows import NO_NODE


class Preorder(NamedTuple):
    """A node's subtree is the nodes numbered from `number` up to, but not, `number + size`."""

    number: "array[int]"
    size: "array[int]"


def top_down(depth: Sequence[int]) -> "array[int]":
    """Every node but the root, parents before their children."""
    return array("i", sorted(range(1, len(depth)), key=depth.__getitem__))


def _summed_upwards(counts: "array[int]", parent: Sequence[int], order: Sequence[int]) -> None:
    for node in reversed(order):
        counts[parent[node]] += counts[node]


def preorder(parent: Sequence[int], order: Sequence[int]) -> Preorder:
    size = array("i", [1]) * len(parent)
    _summed_upwards(size, parent, order)
    number = array("i", [0]) * len(parent)
    unused = array("i", [1]) * len(parent)
    for node in order:
        above = parent[node]
        number[node] = first = unused[above]
        unused[above] = first + size[node]
        unused[node] = first + 1
    return Preorder(number, size)


def count_occurrences(
    parent: Sequence[int], order: Sequence[int], chains: Iterable[Iterable[int]]
) -> "array[int]":
    """Terminals below each node. A chain holds the parents of one sequence's terminals."""
    counts = array("i", [0]) * len(parent)
    for chain in chains:
        for node in chain:
            counts[node] += 1
    _summed_upwards(counts, parent, order)
    return counts


def count_starts(parent: Sequence[int], chains: Iterable[Sequence[int]]) -> "array[int]":
    """Sequences that begin with each node's label. No path is longer than its sequence."""
    counts = array("i", [0]) * len(parent)
    for chain in chains:
        node = chain[0] if len(chain) else NO_NODE
        while node != NO_NODE:
            counts[node] += 1
            node = parent[node]
    return counts


def count_sequences(
    parent: Sequence[int], order: Sequence[int], chains: Sequence[Sequence[int]]
) -> "array[int]":
    """Distinct sequences below each node, in O(n log n) on any data.

    Hui's method: count each terminal, and take one off at the lowest common ancestor of each two
    terminals of a sequence that are neighbours in preorder.
    """
    if len(chains) <= 1:
        return array("i", [len(chains)]) * len(parent)
    number = preorder(parent, order).number
    # From here on nodes go by their preorder numbers. `jump` holds skew-binary jump pointers.
    above, jump, level = (array("i", [0]) * len(parent) for _ in range(3))
    for node in order:
        here = number[node]
        up = above[here] = number[parent[node]]
        level[here] = level[up] + 1
        far = jump[up]
        jump[here] = jump[far] if level[up] + level[jump[far]] == 2 * level[far] else up
    counts = _less_ancestors_of_neighbours(chains, number, above, jump)
    counts[0] += len(chains)  # Each chain's first terminal was paired with the root.
    _summed_upwards(counts, above, range(1, len(parent)))
    return array("i", map(counts.__getitem__, number))


def _less_ancestors_of_neighbours(
    chains: Sequence[Sequence[int]], *by_node: "array[int]"
) -> "array[int]":
    """Each node's terminals, less the pairs that meet there. All pairs climb at once."""
    import numpy

    number, above, jump = map(numpy.asarray, by_node)
    nodes = len(number)
    places = numpy.repeat(numpy.arange(len(chains), dtype="i8") * nodes, list(map(len, chains)))
    places += number[numpy.concatenate([numpy.asarray(chain, "i4") for chain in chains])]
    places.sort()
    common = (places % nodes).astype("i4")
    counts = numpy.bincount(common, minlength=nodes)
    # A sequence's first terminal has the root before it.
    previous = numpy.roll(common, 1) * (numpy.diff(places // nodes, prepend=-1) == 0)
    climbing = numpy.flatnonzero(common > previous)
    while len(climbing):
        here, limit = common[climbing], previous[climbing]
        far = jump[here]
        common[climbing] = here = numpy.where(far > limit, far, above[here])
        climbing = climbing[here > limit]
    counts -= numpy.bincount(common, minlength=nodes)
    return array("i", counts.astype("i4").tobytes())
