"""The three counts of every node of a whole tree, in O(n log n) on any data."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from seqpat_sql._tree.numbering import Numbers, preorder
from seqpat_sql._tree.rows import NO_NODE


class Counts(NamedTuple):
    """By node: the terminals below it, their distinct sequences, and the sequences it begins."""

    occurrences: Numbers
    sequences: Numbers
    starts: Numbers


def counts(parent: Sequence[int], terminal_parent: Sequence[int]) -> Counts:
    """`terminal_parent` is as in a `FlatTree`, with `NO_NODE` after each sequence.

    Sequences are counted by Hui's method: count each terminal, and take one off at the lowest
    common ancestor of each two terminals of a sequence that are neighbours in preorder.
    """
    order, hung = preorder(parent), np.asarray(terminal_parent, np.int32)
    is_event = hung != NO_NODE
    places, is_first = order.number[hung[is_event]], np.roll(~is_event, 1)[is_event]
    occurrences, starts = order.count_below(places), order.count_below(places[is_first])
    if np.count_nonzero(is_first) == 1:
        return Counts(occurrences, np.ones_like(starts), starts)

    # This sorts each sequence's places, and leaves the sequences where they are.
    places = np.sort(is_first.cumsum(dtype=np.int64) << 32 | places).astype(np.int32)
    above = np.empty_like(order.number)
    above[order.number] = order.number[np.asarray(parent)]
    follows = ~is_first[1:]
    meetings = _common_ancestors(above, places[:-1][follows], places[1:][follows])
    return Counts(occurrences, occurrences - order.count_below(meetings), starts)


def _common_ancestors(above: Numbers, earlier: Numbers, later: Numbers) -> Numbers:
    """In preorder, that of two nodes is the least parent of those after one, up to the other."""
    common, distances = later.copy(), later - earlier
    least, width, widest = above, 1, distances.max(initial=0)
    while width <= widest:  # `least` is the least parent of `width` nodes from each on.
        now = np.flatnonzero((distances >= width) & (distances < 2 * width))
        common[now] = np.minimum(least[earlier[now] + 1], least[later[now] + 1 - width])
        least, width = np.minimum(least[:-width], least[width:]), 2 * width
    return common
