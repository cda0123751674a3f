"""Changes a crown's nodes by some sequences, one depth at a time. It does no I/O of its own.

A build is a fold into an empty crown, and `verify` folds every copy out again.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from seqpat_sql._store.crown import lists
from seqpat_sql._store.crown.lists import LOW_HALF, DamageError, Lists, Mask, Numbers, Tally
from seqpat_sql._store.crown.text import Copy, Text


class Nodes(NamedTuple):
    """Some nodes of one depth. One that is not `stored` is being made."""

    parents: Numbers
    codes: Numbers
    ids: Numbers
    stored: Mask


class Contents(NamedTuple):
    """The nodes' arrays. Their `nodes` are indexes of a `Nodes`."""

    histories: list[Lists]
    """Of sequences, repeats, starts, ends and wholes."""
    exits: Lists


class Crown(Protocol):
    def floor(self, length: int) -> int:
        """How often a pattern of this length must occur to get a node."""

    def find(self, parents: Numbers, codes: Numbers) -> Numbers:
        """The id of each of these children, or 0."""

    def read(self, nodes: Nodes, wanted: Mask, depth: int) -> Contents: ...

    def copies(self, ids: Sequence[int]) -> list[Copy]: ...

    def new_ids(self, count: int) -> Numbers: ...

    def write(self, nodes: Nodes, changed: Mask, contents: Contents) -> None:
        """A changed node that counts nothing is removed."""

    def count_steps(self, steps: int) -> None: ...


class _Front(NamedTuple):
    """The nodes of one depth, and their places: by node, with those of one sequence together."""

    nodes: Nodes
    places: Numbers
    node_of_place: Numbers


class _Ways(NamedTuple):
    """A front's places that have a next item, grouped by node << 32 | that item."""

    keys: Numbers
    places: Numbers
    way_of_place: Numbers
    gains: Numbers
    children: Numbers
    """The stored child that each leads to, or 0."""


def fold(crown: Crown, text: Text, *, is_empty: bool = False) -> None:
    zero = np.zeros(1, np.int64)
    root = Nodes(parents=zero, codes=zero, ids=zero, stored=np.array([not is_empty]))
    for places in text.parts():
        front, depth = _Front(root, places, np.zeros(len(places), np.int64)), 0
        del places
        while len(front.places):
            front = _step(crown, text, front, depth)
            depth += 1


def _step(crown: Crown, text: Text, front: _Front, depth: int) -> _Front:
    """Write the front's nodes, and return the next front."""
    nodes, floor = front.nodes, crown.floor(depth + 1)
    ways = _ways_on(crown, text, front, depth)
    is_exit = ways.children == 0
    grows = is_exit & (ways.gains >= floor)
    if not depth:
        if (is_exit & ~grows).any():
            raise DamageError("an item of the copies has no node")
        return _next_front(crown, text, nodes, ways, grows, lists.NOTHING, lists.NOTHING, depth)

    changes = _history_changes(crown, text, front, depth)
    exit_changes = _exit_changes(text, ways, is_exit & ~grows)
    changed = ~nodes.stored
    changed[ways.keys[grows] >> 32] = changed[ways.keys[exit_changes.keys >> 32] >> 32] = True
    for change in changes:
        changed[change.keys >> 32] = True
    if not changed.any():
        return _next_front(crown, text, nodes, ways, grows, lists.NOTHING, lists.NOTHING, depth)
    old = crown.read(nodes, changed & nodes.stored, depth)

    # A way that reaches the floor becomes a child, and its exits say where the rest of it is.
    old_ways = lists.ways_of(old.exits)
    had = np.searchsorted(old_ways, ways.keys, "right") - np.searchsorted(old_ways, ways.keys)
    grows |= is_exit & (ways.gains > 0) & (ways.gains + had >= floor)
    moved = np.isin(old_ways, ways.keys[grows])
    stays = ~grows[exit_changes.keys >> 32]
    keys, counts = exit_changes.keys[stays], exit_changes.counts[stays]
    kept = Lists(old.exits.nodes[~moved], old.exits.entries[~moved])
    exits = lists.changed_exits(kept, ways.keys[keys >> 32], keys & LOW_HALF, counts)
    histories = list(map(lists.changed_histories, old.histories, changes))
    crown.write(nodes, changed, Contents(histories, exits))

    moved_ways = np.searchsorted(ways.keys, old_ways[moved])
    moved_copies = (old.exits.entries[moved] & LOW_HALF) >> 1
    return _next_front(crown, text, nodes, ways, grows, moved_ways, moved_copies, depth)


def _ways_on(crown: Crown, text: Text, front: _Front, depth: int) -> _Ways:
    following = text.codes[front.places + depth]
    going_on = np.flatnonzero(following)
    keys = lists.pair(front.node_of_place[going_on], following[going_on])
    order = np.argsort(keys, kind="stable")
    keys, places = keys[order], front.places[going_on[order]]
    del following, going_on, order
    firsts = lists.firsts(keys)
    keys, way_of_place = keys[firsts], np.cumsum(firsts) - 1
    gains = np.bincount(way_of_place, text.signs[text.owners[places]], len(keys)).astype(np.int64)
    children = np.zeros(len(keys), np.int64)
    if (asked := front.nodes.stored[keys >> 32]).any():
        children[asked] = crown.find(front.nodes.ids[keys[asked] >> 32], keys[asked] & LOW_HALF)
    return _Ways(keys, places, way_of_place, gains, children)


def _history_changes(crown: Crown, text: Text, front: _Front, depth: int) -> list[Tally]:
    owners = text.owners[front.places]
    keys, signs = lists.pair(front.node_of_place, text.slots[owners]), text.signs[owners]
    crown.count_steps(int(signs.sum()))
    firsts = lists.firsts(owners) | lists.firsts(front.node_of_place)
    starts, ends = text.codes[front.places - 1] == 0, text.codes[front.places + depth] == 0
    return [
        lists.tally(keys[each], signs[each])
        for each in (firsts, ~firsts, starts, ends, starts & ends)
    ]


def _exit_changes(text: Text, ways: _Ways, leaves: Mask) -> Tally:
    """By the way's index << 32 | the copy << 1 | whether the place begins it."""
    leaving = leaves[ways.way_of_place]
    places = ways.places[leaving]
    owners = text.owners[places]
    holders = text.copies[owners] << 1 | (text.codes[places - 1] == 0)
    return lists.tally(lists.pair(ways.way_of_place[leaving], holders), text.signs[owners])


def _next_front(
    crown: Crown,
    text: Text,
    nodes: Nodes,
    ways: _Ways,
    grows: Mask,
    moved_ways: Numbers,
    moved_copies: Numbers,
    depth: int,
) -> _Front:
    stored = ways.children != 0
    ids = ways.children.copy()
    ids[grows] = crown.new_ids(int(grows.sum()))
    # A new node has nothing to take the old places away from.
    is_added = text.signs[text.owners[ways.places]] > 0
    going_on = stored[ways.way_of_place] | (grows[ways.way_of_place] & is_added)
    places, way_of_place = ways.places[going_on], ways.way_of_place[going_on]
    if len(moved_ways):
        unchanged = ~np.isin(moved_copies, text.changed)
        wanted = np.unique(lists.pair(moved_ways[unchanged], moved_copies[unchanged]))
        more = _places_behind_exits(crown, text, ways, wanted, depth + 1)
        way_of_place = np.concatenate([way_of_place, more[:, 0]])
        order = np.argsort(way_of_place, kind="stable")
        places, way_of_place = np.concatenate([places, more[:, 1]])[order], way_of_place[order]
    kept = stored | grows
    keys = ways.keys[kept]
    children = Nodes(nodes.ids[keys >> 32], keys & LOW_HALF, ids[kept], stored[kept])
    return _Front(children, places, (np.cumsum(kept) - 1)[way_of_place])


def _places_behind_exits(
    crown: Crown, text: Text, ways: _Ways, wanted: Numbers, length: int
) -> Numbers:
    """Rows of a way and a place, for each of the `wanted` way << 32 | copy."""
    way_numbers, copies = wanted >> 32, (wanted & LOW_HALF).tolist()
    if lacking := [copy for copy in set(copies) if text.lacks(copy)]:
        if len(found := crown.copies(lacking)) < len(lacking):
            raise DamageError("an exit names a copy that is missing")
        text.take_in(found)
    examples = ways.places[np.searchsorted(ways.way_of_place, way_numbers)].tolist()
    rows = [
        (way, place)
        for way, copy, example in zip(way_numbers.tolist(), copies, examples, strict=True)
        for place in text.places_like(example, length, copy)
    ]
    return np.array(rows, np.int64).reshape(-1, 2)
