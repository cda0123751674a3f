"""Checks a stored tree against its events, in linear time, and says what is wrong and where.

Labels are compared by a polynomial fingerprint with a fresh random base, so two different labels
of n items pass for equal with a probability below n / 2^61.
"""

import secrets
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, zip_longest
from typing import NamedTuple

from seqpat_sql._tree.rows import END, NO_NODE, ROOT

NODE_WIDTH = 11
"""The columns of a `WrittenNode`."""
TERMINAL_WIDTH = 5
_PRIME = 2**61 - 1


class StoredSequence(NamedTuple):
    key: str
    start: int
    items: Sequence[int]
    chain: Sequence[int]
    """The parent of each event's terminal, as the terminal chain has it."""


class Rows:
    """A table of integers, kept compactly."""

    def __init__(self, width: int, rows: Iterable[Sequence[int]] = ()):
        self._width = width
        self.values = array("q")
        for row in rows:
            self.values.extend(row)

    def columns(self) -> list["array[int]"]:
        return [self.values[column :: self._width] for column in range(self._width)]


class _Fingerprints:
    def __init__(self, text: Sequence[int], longest: int):
        base = secrets.randbelow(_PRIME - 2) + 2
        self._prefixes = array(
            "q", accumulate(text, lambda h, x: (h * base + x) % _PRIME, initial=0)
        )
        self._powers = array(
            "q", accumulate(range(longest), lambda p, _: p * base % _PRIME, initial=1)
        )

    def equal(self, one: int, other: int, length: int) -> bool:
        if one == other:
            return True
        prefixes = self._prefixes
        shifted = (prefixes[one] - prefixes[other]) * self._powers[length]
        return not (prefixes[one + length] - prefixes[other + length] - shifted) % _PRIME


def problems(
    sequences: Mapping[int, StoredSequence], nodes: Rows, terminals: Rows, cap: int
) -> Iterator[str]:
    """Each fault found. Later checks are left out when they need what an earlier one faulted."""
    tree = _Checker(sequences, nodes, cap)
    if ROOT not in tree.index:
        yield "the root node is missing"
        return
    broken = False
    for problem in (*tree.check_nodes(), *tree.check_terminals(terminals)):
        broken = True
        yield problem
    if not broken:
        yield from tree.check_labels()
        yield from tree.check_branching()
        yield from tree.check_subtrees()
        yield from tree.check_chain()


class _Checker:
    """The tree as flat arrays: nodes by index, with the root at 0, and terminals by text offset."""

    def __init__(self, sequences: Mapping[int, StoredSequence], nodes: Rows, cap: int):
        self.sequences, self.cap = sequences, cap
        self.text = array("i")
        self.offsets: dict[int, int] = {}
        for id, sequence in sequences.items():
            self.offsets[id] = len(self.text)
            self.text.extend(sequence.items)
            self.text.append(END)

        columns = nodes.columns()
        if ROOT in columns[0]:
            root = columns[0].index(ROOT)
            for column in columns:
                column[0], column[root] = column[root], column[0]
        self.id, self.parent_id, self.item, self.depth, self.link = columns[:5]
        self.ref_sequence, self.ref_position = columns[5:7]
        self.occurrences, self.sequence_counts, self.starts, self.long_arc = columns[7:]
        self.index = {id: index for index, id in enumerate(self.id)}
        self.parent = array("i", (self.index.get(id, NO_NODE) for id in self.parent_id))
        self.reference = array("i", [0]) * len(self.id)
        self.terminal_parent = array("i", [NO_NODE]) * len(self.text)
        self.terminal_item = array("q", [END]) * len(self.text)

    def _offset(self, sequence: int, position: int, length: int) -> int | None:
        """Where `length` events from this place start in the text, if they all exist."""
        found = self.sequences.get(sequence)
        if found is None or not 0 <= position - found.start <= len(found.items) - length:
            return None
        return self.offsets[sequence] + position - found.start

    def _place(self, sequence: int, position: int) -> str:
        found = self.sequences.get(sequence)
        if found is None:
            return f"an unknown sequence (id {sequence}), position {position}"
        return f"sequence {found.key!r}, position {position - found.start + 1}"

    def _terminals(self) -> Iterator[tuple[int, int, int]]:
        """The offset, sequence and position of every event."""
        for id, sequence in self.sequences.items():
            offset = self.offsets[id]
            for index in range(len(sequence.items)):
                yield offset + index, id, sequence.start + index

    def check_nodes(self) -> Iterator[str]:
        if (self.parent_id[0], self.depth[0], self.link[0]) != (NO_NODE, 0, ROOT):
            yield f"node {ROOT}: the root must have no parent, depth 0 and a link to itself"
        for node in range(1, len(self.id)):
            name, depth = f"node {self.id[node]}", self.depth[node]
            if self.parent[node] == NO_NODE:
                yield f"{name}: its parent, node {self.parent_id[node]}, does not exist"
            elif depth <= self.depth[self.parent[node]]:
                yield f"{name}: T1 fails, as the arc from node {self.parent_id[node]} is empty"
            if depth > self.cap:
                yield f"{name}: its depth {depth} is past the length cap"
            place = self.ref_sequence[node], self.ref_position[node]
            offset = self._offset(*place, max(depth, 1))
            if offset is None:
                yield f"{name}: its reference to {self._place(*place)} reaches no stored events"
            else:
                self.reference[node] = offset

    def check_terminals(self, terminals: Rows) -> Iterator[str]:
        seen = bytearray(len(self.text))
        for sequence, position, parent_id, item, starts in zip(*terminals.columns(), strict=True):
            offset, parent = self._offset(sequence, position, 1), self.index.get(parent_id)
            if offset is None:
                yield f"terminal at {self._place(sequence, position)}: there is no such event"
                continue
            seen[offset] += 1
            if seen[offset] > 1:
                seen[offset], fault = 1, "it is stored twice"
            elif starts != (offset == self.offsets[sequence]):
                fault = "its mark for a whole sequence is wrong"
            elif parent is None:
                fault = f"its parent, node {parent_id}, does not exist"
            elif self._offset(sequence, position, self.depth[parent]) is None:
                fault = f"its suffix is shorter than the label of its parent, node {parent_id}"
            else:
                self.terminal_parent[offset], self.terminal_item[offset] = parent, item
                continue
            yield f"terminal at {self._place(sequence, position)}: {fault}"
        for offset, sequence, position in self._terminals():
            if not seen[offset]:
                yield f"event at {self._place(sequence, position)}: it has no terminal"

    def check_labels(self) -> Iterator[str]:
        text, depths, references = self.text, self.depth, self.reference
        equal = _Fingerprints(text, max(depths)).equal

        def arc_fault(start: int, parent: int, item: int) -> str | None:
            depth = depths[parent]
            if not equal(start, references[parent], depth):
                return f"its label does not begin with that of its parent, node {self.id[parent]}"
            if item != (text[start + depth] if depth != self.cap else END):
                return "its arc's first item is not the first item of the arc's label"
            return None

        for node in range(1, len(self.id)):
            start, depth = references[node], depths[node]
            if fault := arc_fault(start, self.parent[node], self.item[node]):
                yield f"node {self.id[node]}: {fault}"
            if self.long_arc[node] != (depth > depths[self.parent[node]] + 1):
                yield f"node {self.id[node]}: its mark for an arc of several items is wrong"
            if depth == self.cap:
                sound = self.link[node] == NO_NODE
            else:
                target = self.index.get(self.link[node])
                sound = (
                    target is not None
                    and depths[target] == depth - 1
                    and equal(start + 1, references[target], depth - 1)
                )
            if not sound:
                yield f"node {self.id[node]}: its suffix link to node {self.link[node]} is wrong"
        for offset, sequence, position in self._terminals():
            if fault := arc_fault(offset, self.terminal_parent[offset], self.terminal_item[offset]):
                yield f"terminal at {self._place(sequence, position)}: {fault}"

    def check_branching(self) -> Iterator[str]:
        children = array("i", [0]) * len(self.id)
        arcs: set[int] = set()
        for parents, items in (self.parent, self.item), (self.terminal_parent, self.terminal_item):
            for parent, item in zip(parents, items, strict=True):
                if parent == NO_NODE:
                    continue
                children[parent] += 1
                arc = item * len(children) + parent
                if arc in arcs:
                    yield f"node {self.id[parent]}: T3 fails, as two arcs begin with the same item"
                elif item != END:
                    arcs.add(arc)
        for node in range(1, len(self.id)):
            if children[node] < 2:
                yield f"node {self.id[node]}: T2 fails, as it has fewer than two children"

    def check_subtrees(self) -> Iterator[str]:
        from seqpat_sql._tree import supports

        counts = supports.counts(self.parent, self.terminal_parent)
        for name, kept, counted in (
            ("occurrences support", self.occurrences, counts.occurrences),
            ("sequences support", self.sequence_counts, counts.sequences),
            ("count of starts", self.starts, counts.starts),
        ):
            for node, count in enumerate(counted.tolist()):
                if kept[node] != count:
                    yield f"node {self.id[node]}: its {name} is {kept[node]}, not {count}"

    def check_chain(self) -> Iterator[str]:
        for id, sequence in self.sequences.items():
            offset = self.offsets[id]
            parents = self.terminal_parent[offset : offset + len(sequence.items)]
            pairs = zip_longest(map(self.id.__getitem__, parents), sequence.chain)
            for position, (parent, chained) in enumerate(pairs, sequence.start):
                if parent != chained:
                    yield f"terminal at {self._place(id, position)}: the chain has another parent"
