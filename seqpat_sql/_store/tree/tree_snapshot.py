"""All of one tree's rows at one moment, and what is wrong with them."""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from seqpat_sql._session.session import Session
from seqpat_sql._session.statements import statement
from seqpat_sql._tree import soundness
from seqpat_sql._tree.rows import NO_NODE

_Blocks = list[tuple[int, "array[int]"]]
"""Pieces of one sequence, each with its first position."""


class _Counters(NamedTuple):
    cap: int
    sequences: int
    events: int
    nodes: int
    next_node: int
    next_sequence: int
    latest_time_is_wrong: int


class _Listing(NamedTuple):
    """A sequence as its own row has it."""

    key: str
    start: int
    length: int


class TreeSnapshot:
    """The blocks are the truth about a tree's events."""

    def __init__(self, session: Session, tree: int, *, with_nodes: bool):
        self._nodes = soundness.Rows(soundness.NODE_WIDTH)
        self._terminals = soundness.Rows(soundness.TERMINAL_WIDTH)
        self._codes: dict[int, int] = {}
        """For each code in the dictionary, the lowest one that has the same item."""
        self._listed: dict[int, _Listing] = {}
        self._counters: _Counters | None = None
        self._blocks: dict[int, _Blocks] = defaultdict(list)
        self._chains: dict[int, _Blocks] = defaultdict(list)
        self._malformed: set[int] = set()
        self._malformed_nodes: list[int] = []
        self._data_ranges: list[list[int]] = []
        self.wrong_first_time: list[int] = []
        given = {"tree": tree, "with_nodes": with_nodes}
        with session.cursor() as cursor, cursor.copy(statement("read_tree"), given) as copy:
            copy.set_types(["text", "int8[]", "text"])
            for kind, values, key in copy.rows():
                self._take(kind, values, key)

        self.sequences: dict[int, soundness.StoredSequence] = {}
        self.lost_events = [
            f"{self._name(id)}: a block of its events is malformed"
            for id in sorted(self._malformed)
        ]
        for id in sorted(self._blocks.keys() | self._listed.keys()):
            self._join_blocks(id, sorted(self._blocks.pop(id, ())))
        self.events = sum(len(sequence.items) for sequence in self.sequences.values())
        self._used = set(chain.from_iterable(each.items for each in self.sequences.values()))
        self.lost_events += self._dictionary_problems()
        self.stray_data: list[int] = []
        for id, first, last in self._data_ranges:
            _, start, length = self._listed.get(id, ("", 0, 0))
            if not start <= first <= last < start + length:
                self.stray_data.append(id)

    def _take(self, kind: str, values: list[int], key: str) -> None:
        if kind == "terminal":
            self._terminals.values.extend(values)
        elif kind in ("node", "malformed node"):
            self._nodes.values.extend(values)
            if kind == "malformed node":
                self._malformed_nodes.append(values[0])
        elif kind in ("block", "malformed block", "chain"):
            id, start, *cells = values
            (self._chains if kind == "chain" else self._blocks)[id].append(
                (start, array("i", cells))
            )
            if kind == "malformed block":
                self._malformed.add(id)
        elif kind == "sequence":
            id, start, length, first_time_is_wrong = values
            self._listed[id] = _Listing(key, start, length)
            self.wrong_first_time += [id] * first_time_is_wrong
        elif kind == "item":
            code, self._codes[code] = values
        elif kind == "data":
            self._data_ranges.append(values)
        else:
            self._counters = _Counters(*values)

    def problems(self) -> Iterator[str]:
        if not self._counters:
            return  # The tree has gone since it was listed.
        yield from self.lost_events
        yield from soundness.problems(
            self.sequences, self._nodes, self._terminals, self._counters.cap
        )
        yield from self._bookkeeping_problems(self._counters)

    def _name(self, id: int) -> str:
        return f"sequence {self._listed[id].key!r}" if id in self._listed else f"sequence id {id}"

    def _dictionary_problems(self) -> Iterator[str]:
        items: set[int] = set()
        for code in sorted(self._used):
            if code not in self._codes:
                yield f"item code {code}: events have it, but the dictionary does not"
            elif self._codes[code] in items:
                yield f"item code {code}: the dictionary has its item more than once"
            else:
                items.add(self._codes[code])

    def _join_blocks(self, id: int, blocks: _Blocks) -> None:
        if id not in self._listed:
            self.lost_events.append(f"sequence id {id}: it has events, but no key")
            return
        key, start, length = self._listed[id]
        items = array("i")
        for block_start, block in blocks:
            if block_start != start + len(items):
                break
            items += block
        if len(items) != length or length != sum(len(block) for _, block in blocks):
            self.lost_events.append(
                f"sequence {key!r}: it should have {length} events, but its blocks differ "
                f"from position {min(len(items), length) + 1} on"
            )
        self.sequences[id] = soundness.StoredSequence(key, start, items, self._chain(id, items))

    def _chain(self, id: int, items: "array[int]") -> "array[int]":
        """The chain's parent for each event. Entries for any other position stay in `_chains`."""
        start, parents = self._listed[id].start, array("i", [NO_NODE]) * len(items)
        for first, row in self._chains.pop(id, ()):
            for index, parent in enumerate(row, first - start):
                if 0 <= index < len(parents):
                    parents[index] = parent
                elif parent != NO_NODE:
                    self._chains[id] = []
        return parents

    def _bookkeeping_problems(self, kept: _Counters) -> Iterator[str]:
        node_ids = self._nodes.values[:: soundness.NODE_WIDTH]
        for what, stored, count in (
            ("sequences", kept.sequences, len(self.sequences)),
            ("events", kept.events, self.events),
            ("nodes", kept.nodes, len(node_ids)),
        ):
            if stored != count:
                yield f"the tree's count of {what} is {stored}, not {count}"
        for what, upcoming, highest in (
            ("node", kept.next_node, max(node_ids, default=0)),
            ("sequence", kept.next_sequence, max(self.sequences, default=0)),
        ):
            if upcoming <= highest:
                yield f"the tree's next {what} id, {upcoming}, is not above those in use"
        for id in self._malformed_nodes:
            yield f"node {id}: its packed terminals are malformed"
        if kept.latest_time_is_wrong:
            yield "the tree's latest time is earlier than one of its events"
        for code in sorted(self._codes.keys() - self._used):
            yield f"item code {code}: the dictionary has it, but no event does"
        for id in sorted(self.wrong_first_time):
            yield f"{self._name(id)}: its first time is not that of its first event"
        for id in sorted(self.stray_data):
            yield f"{self._name(id)}: it has data for events that it does not have"
        for id in sorted(self._chains):
            yield f"{self._name(id)}: the chain has terminals for events that it does not have"
