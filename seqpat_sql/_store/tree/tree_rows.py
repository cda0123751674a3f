"""Builds a whole tree in memory, and encodes its rows for binary COPY. It does no I/O."""

import sys
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from struct import Struct
from typing import NamedTuple

from seqpat_sql._store.tree.event_rows import BLOCK, blocks
from seqpat_sql._store.tree.stored_tree import PACKED_BYTES, PACKED_TERMINAL
from seqpat_sql._tree import supports
from seqpat_sql._tree.construction import FlatTree, breadth_first, build
from seqpat_sql._tree.rows import END, NO_NODE, ROOT

# A row is its number of fields, then each field's size and value.
_SPILLED = Struct(">h ii ii iq ii ii ii")
_NODE = Struct(">h ii ii ii ii ii ii ii iq ii ii ii i? i")
# An array is its dimensions, whether it has nulls, its type, its length and its first subscript.
_CHAIN = Struct(">h ii ii iq i iiiii")
_INTEGER_TYPE = 23
_ROWS_A_PIECE = 2_000
_BUILDING_SHARE = 0.6


class Extent(NamedTuple):
    """Where a sequence lies among the stored positions, and in the joined text."""

    id: int
    start: int
    offset: int
    length: int


class Source(NamedTuple):
    """What a tree is built from. `text` is as `construction.joined` makes it."""

    tree: int
    cap: int
    text: list[int]
    extents: list[Extent]


class Piece(NamedTuple):
    """Encoded rows for one COPY statement, and the share of the work that is done with them."""

    statement: str
    rows: int
    data: bytes
    share: float


def pieces(
    source: Source, on_progress: Callable[[float], None] = lambda share: None
) -> Iterator[Piece]:
    """All the rows of a tree. `on_progress` hears of the work that comes before the first."""
    tree, cap, text, extents = source
    flat = build(text, cap, lambda done: on_progress(_BUILDING_SHARE * done / len(text)))
    # In this order both of the nodes' indexes only grow at their ends, and siblings share pages.
    flat = breadth_first(flat)
    nodes = len(flat.depth)
    parents = memoryview(flat.terminal_parent)
    chains = [parents[each.offset : each.offset + each.length] for each in extents]
    packed = [b""] * nodes
    for name, rows in (
        ("copy_chains", _chain_rows(tree, extents, chains)),
        ("copy_spilled_terminals", _spilled_rows(tree, cap, flat, extents, packed)),
        ("copy_nodes", node_rows(tree, flat, extents, chains, packed)),
    ):
        done = 0
        while group := list(islice(rows, _ROWS_A_PIECE)):
            done += len(group) * (name == "copy_nodes")
            share = _BUILDING_SHARE + (1 - _BUILDING_SHARE) * done / nodes
            yield Piece(name, len(group), b"".join(group), share)


def _chain_rows(
    tree: int, extents: Sequence[Extent], chains: Sequence[memoryview]
) -> Iterator[bytes]:
    pack = _CHAIN.pack
    for (id, start, _, length), chain in zip(extents, chains, strict=True):
        cells = array("i", [4, 0]) * length
        memoryview(cells)[1::2] = chain
        if sys.byteorder == "little":
            cells.byteswap()
        for part in blocks(start, length):
            values = cells[2 * part.start : 2 * part.stop].tobytes()
            offset = (start + part.start) % BLOCK
            yield pack(
                4, 4, tree, 4, id, 8, start + part.start - offset, 20 + len(values),
                1, 0, _INTEGER_TYPE, len(values) // 8, offset + 1,
            ) + values  # fmt: skip


def _spilled_rows(
    tree: int, cap: int, flat: FlatTree, extents: Sequence[Extent], packed: list[bytes]
) -> Iterator[bytes]:
    """Pack each terminal for its parent's row, and yield those that find no room."""
    text, depths, pack = flat.text, flat.depth, PACKED_TERMINAL.pack
    for id, start, offset, length in extents:
        shift, marked = start - offset, -id
        for at, parent in enumerate(flat.terminal_parent[offset : offset + length], offset):
            depth = depths[parent]
            item = text[at + depth]
            if item < 0 or depth == cap:
                item = END
            if len(siblings := packed[parent]) < PACKED_BYTES:
                packed[parent] = siblings + pack(item, marked, at + shift)
            else:
                yield _SPILLED.pack(
                    6, 4, tree, 4, id, 8, at + shift, 4, parent, 4, item, 4, marked < 0
                )
            marked = id


def node_rows(
    tree: int,
    flat: FlatTree,
    extents: Sequence[Extent],
    chains: Sequence[Sequence[int]],
    packed: Iterable[bytes],
) -> Iterator[bytes]:
    text, depths, pack = flat.text, flat.depth, _NODE.pack
    order = range(1, len(depths))
    rows = zip(
        range(len(depths)),
        flat.parent,
        depths,
        flat.link,
        flat.reference,
        supports.count_occurrences(flat.parent, order, chains),
        supports.count_sequences(flat.parent, order, chains),
        supports.count_starts(flat.parent, chains),
        packed,
        strict=True,
    )
    *_, occurrences, sequences, starts, terminals = next(rows)
    yield pack(
        13, 4, tree, 4, ROOT, 4, NO_NODE, 4, END, 4, 0, 4, ROOT, 4, 0, 8, 0,
        4, occurrences, 4, sequences, 4, starts, 1, False, len(terminals),
    ) + terminals  # fmt: skip
    offsets = [extent.offset for extent in extents]
    for id, parent, depth, link, at, occurrences, sequences, starts, terminals in rows:
        sequence, start, offset, _ = extents[bisect_right(offsets, at) - 1]
        above = depths[parent]
        yield pack(
            13, 4, tree, 4, id, 4, parent, 4, text[at + above], 4, depth, 4, link,
            4, sequence, 8, start + at - offset, 4, occurrences, 4, sequences, 4, starts,
            1, depth > above + 1, len(terminals),
        ) + terminals  # fmt: skip
