"""A node's histories and exits, for many nodes at once. It does no I/O."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]
Codes = NDArray[np.int32]
Mask = NDArray[np.bool_]

LOW_HALF = 2**32 - 1
DAY_BITS = 17
"""A slot's low bits are its period's first day. SQL has this, and the days of a peak, too."""
_PEAK_DAYS = 31
NOTHING: Numbers = np.zeros(0, np.int64)


class DamageError(Exception):
    """A crown's rows do not agree with its copies."""


class Lists(NamedTuple):
    """One array of each node, end to end. `nodes` says whose each entry is, and never falls."""

    nodes: Numbers
    entries: Numbers


class Tally(NamedTuple):
    """Counts by key, in the keys' order. None is 0."""

    keys: Numbers
    counts: Numbers


def pair(high: Numbers, low: Numbers | Codes) -> Numbers:
    return high << 32 | low


def firsts(values: Numbers | Codes) -> Mask:
    """Which values differ from the one before."""
    differs = np.ones(len(values), np.bool_)
    np.not_equal(values[1:], values[:-1], out=differs[1:])
    return differs


def tally(keys: Numbers, weights: Numbers) -> Tally:
    if not len(keys):
        return Tally(NOTHING, NOTHING)
    if (keys[1:] < keys[:-1]).any():
        order = np.argsort(keys, kind="stable")
        keys, weights = keys[order], weights[order]
    starts = np.flatnonzero(firsts(keys))
    counts = np.add.reduceat(weights, starts, dtype=np.int64)
    kept = counts != 0
    return Tally(keys[starts][kept], counts[kept])


def counts_of(histories: Lists) -> Tally:
    """Histories as counts by node << 32 | slot."""
    totals = histories.entries & LOW_HALF
    counts = np.where(firsts(histories.nodes), totals, np.diff(totals, prepend=0))
    return Tally(pair(histories.nodes, histories.entries >> 32), counts)


def changed_histories(histories: Lists, changes: Tally) -> Lists:
    if len(histories.nodes):
        changes = tally(*map(np.concatenate, zip(counts_of(histories), changes, strict=True)))
    keys, counts = changes
    if (counts < 0).any():
        raise DamageError("a node counts fewer places than the copies have")
    nodes, totals = keys >> 32, np.cumsum(counts)
    before_node = np.maximum.accumulate(np.where(firsts(nodes), totals - counts, 0))
    return Lists(nodes, pair(keys & LOW_HALF, totals - before_node))


def summaries(histories: Sequence[Lists], nodes: int) -> list[Numbers]:
    """Each node's occurrences, peak, sequences and starts."""
    sequences, repeats, starts = (_totals(each, nodes) for each in histories[:3])
    return [sequences + repeats, _peaks(histories[:2], nodes), sequences, starts]


def _peaks(histories: Sequence[Lists], nodes: int) -> Numbers:
    keys, counts = map(np.concatenate, zip(*map(counts_of, histories), strict=True))
    days, counts = tally(keys & ~(LOW_HALF >> DAY_BITS << DAY_BITS), counts)
    before = np.concatenate([[0], np.cumsum(counts)])
    in_window = before[np.searchsorted(days, days + _PEAK_DAYS)] - before[:-1]
    starts = np.flatnonzero(firsts(days >> 32))
    peaks = np.zeros(nodes, np.int64)
    peaks[days[starts] >> 32] = np.maximum.reduceat(in_window, starts)
    return peaks


def _totals(histories: Lists, nodes: int) -> Numbers:
    totals = np.zeros(nodes, np.int64)
    lasts = np.roll(firsts(histories.nodes), -1)
    totals[histories.nodes[lasts]] = histories.entries[lasts] & LOW_HALF
    return totals


def ways_of(exits: Lists) -> Numbers:
    """Each exit's node << 32 | code."""
    return pair(exits.nodes, exits.entries >> 32)


def changed_exits(exits: Lists, ways: Numbers, holders: Numbers, counts: Numbers) -> Lists:
    """Add so many exits by these ways, from these copies, or take them away."""
    ways = np.concatenate([ways_of(exits), ways])
    holders = np.concatenate([exits.entries & LOW_HALF, holders])
    distinct, numbers = np.unique(ways, return_inverse=True)
    weights = np.concatenate([np.ones(len(exits.nodes), np.int64), counts])
    keys, counts = tally(pair(numbers, holders), weights)
    if (counts < 0).any():
        raise DamageError("a node lacks an exit that the copies have")
    keys = np.repeat(keys, counts)
    ways = distinct[keys >> 32]
    return Lists(ways >> 32, pair(ways & LOW_HALF, keys & LOW_HALF))
