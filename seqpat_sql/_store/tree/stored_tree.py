"""One tree in PostgreSQL, as the update algorithm sees it.

A terminal is in two places: its parent's id is in the terminal chain, and the terminal itself is
packed into its parent's row, or spilled into a row of its own if that is full.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from struct import Struct
from typing import Any

from seqpat_sql._session.session import Session
from seqpat_sql._session.statements import integers, records
from seqpat_sql._store.tree.event_rows import BLOCK
from seqpat_sql._tree.rows import (
    END,
    NO_NODE,
    Match,
    NodeRow,
    Outcome,
    Place,
    Run,
    Span,
    Splitter,
    TerminalRow,
    WrittenNode,
)

PACKED_TERMINAL = Struct(">iiq")
"""The arc's first item, the sequence, negated if the suffix is all of it, and the position."""
PACKED_BYTES = 8 * PACKED_TERMINAL.size
"""The most that one node's row takes."""


class PostgresTree:
    """The `StoredTree` of a locked tree, for one update."""

    def __init__(self, session: Session, tree: int, cap: int):
        self._session, self._tree, self._cap = session, tree, cap
        self._packed: dict[int, bytes] = {}

    def _run(self, name: str, **parameters: object) -> list[tuple[Any, ...]]:
        return self._session.run(name, {"tree": self._tree, **parameters})

    def terminals(self, spans: Sequence[Span], tails: Sequence[Span]) -> list[Splitter]:
        rows = self._run("read_terminals", spans=records(spans), tails=records(tails))
        return [Splitter(row[:-1], row[-1]) for row in rows]

    def texts(self, spans: Sequence[Span]) -> list[list[int]]:
        wanted = [(sequence, start, end) for sequence, start, end in spans if start < end]
        rows = iter(self._run("read_texts", spans=records(wanted)) if wanted else ())
        return [next(rows)[0] if start < end else [] for _, start, end in spans]

    def matches(self, runs: Sequence[Run]) -> list[Match]:
        if not runs:
            return []
        text: list[int] = []
        starts = []
        for run in runs:
            starts.append((len(text), len(text) + run.suffixes, run.node, run.depth, run.known))
            text += run.text
            text[-1] = END
        rows = self._run("read_matches", cap=self._cap, text=integers(text), runs=records(starts))
        return [
            Match(length, next_item, node, sequence and (sequence, position, node, item, whole))
            for length, next_item, node, sequence, position, item, whole in rows
        ]

    def paths(self, nodes: Iterable[int]) -> list[NodeRow]:
        return self._node_rows(self._run("read_paths", nodes=integers(nodes)))

    def children(self, wanted: Mapping[int, int]) -> tuple[list[NodeRow], list[TerminalRow]]:
        rows = self._run("read_children", nodes=integers(wanted), counts=integers(wanted.values()))
        terminals = [
            (sequence, position, parent, item, whole)
            for id, parent, item, _, _, sequence, position, _, _, whole, _ in rows
            if id is None
        ]
        return self._node_rows([row for row in rows if row[0] is not None]), terminals

    def holders(self, wanted: Sequence[tuple[int, Span]]) -> list[bool]:
        nodes, spans = zip(*wanted, strict=True)
        rows = self._run("read_holders", nodes=integers(nodes), spans=records(spans))
        return [held for (held,) in rows]

    def _node_rows(self, rows: list[tuple[Any, ...]]) -> list[NodeRow]:
        """The last column, the packed terminals, is kept here until the node is written."""
        self._packed.update([(row[0], row[-1]) for row in rows])
        return [row[:-1] for row in rows]

    def write(self, outcome: Outcome, extents: Mapping[str, object]) -> None:
        """`extents` are the parameters of `write_sequences`, which shares the round trip."""
        unspilled = [old[:2] for old, _ in outcome.terminals if old and not self._unpack(old)]
        spilled = [new for _, new in outcome.terminals if new and not self._pack(new)]
        packed = bytearray()

        def with_terminals(nodes: Iterable[WrittenNode]) -> Iterable[tuple[int, ...]]:
            for node in nodes:
                terminals = self._packed.get(node[0], b"")
                yield *node, len(packed) + 1, len(terminals)
                packed.extend(terminals)

        patches, chain_changes = _chain_patches(outcome.terminals)
        self._run(
            "write_update",
            **extents,
            new_nodes=records(with_terminals(outcome.new_nodes)),
            changed_nodes=records(with_terminals(outcome.changed_nodes)),
            packed=bytes(packed),
            removed_nodes=integers(outcome.removed_nodes),
            spilled=records(spilled),
            unspilled=records(unspilled),
            patches=records(patches),
            chain_changes=integers(chain_changes),
            removed_items=integers(outcome.removed_items),
            next_node=outcome.next_node,
        )

    def _unpack(self, terminal: TerminalRow) -> bool:
        """Take it out of its parent's row. False if it was not there."""
        parent, piece = _packed(terminal)
        packed = self._packed[parent]
        for at in range(0, len(packed), len(piece)):
            if packed.startswith(piece, at):
                self._packed[parent] = packed[:at] + packed[at + len(piece) :]
                return True
        return False

    def _pack(self, terminal: TerminalRow) -> bool:
        """Put it into its parent's row. False if there is no room."""
        parent, piece = _packed(terminal)
        packed = self._packed.get(parent, b"")
        if len(packed) >= PACKED_BYTES:
            return False
        self._packed[parent] = packed + piece
        return True


def _packed(terminal: TerminalRow) -> tuple[int, bytes]:
    sequence, position, parent, item, whole = terminal
    return parent, PACKED_TERMINAL.pack(item, -sequence if whole else sequence, position)


def _chain_patches(
    terminals: Iterable[tuple[TerminalRow | None, TerminalRow | None]],
) -> tuple[list[tuple[int, ...]], list[int]]:
    """For each row of the chain that changes, its range in one list of subscripts and parents."""
    by_row: dict[Place, list[int]] = defaultdict(list)
    for old, new in terminals:
        if terminal := new or old:
            sequence, position, parent, _, _ = terminal
            offset = position % BLOCK
            by_row[sequence, position - offset] += offset + 1, parent if new else NO_NODE
    patches: list[tuple[int, ...]] = []
    changes: list[int] = []
    for place, row_changes in by_row.items():
        patches.append((*place, len(changes) + 1, len(changes) + len(row_changes)))
        changes += row_changes
    return patches, changes
