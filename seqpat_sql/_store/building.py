"""Builds a whole tree in memory from its stored events, and writes it by binary COPY."""

import sys
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from struct import Struct
from typing import NamedTuple

from seqpat_sql._store.event_rows import BLOCK, blocks
from seqpat_sql._store.session import Session
from seqpat_sql._store.statements import statement
from seqpat_sql._store.stored_tree import PACKED_BYTES, PACKED_TERMINAL
from seqpat_sql._tree import supports
from seqpat_sql._tree.construction import FlatTree, build
from seqpat_sql._tree.rows import END, NO_NODE, ROOT

_HEADER = b"PGCOPY\n\xff\r\n\0" + bytes(8)
_TRAILER = b"\xff\xff"
# A row is its number of fields, then each field's size and value.
_SPILLED = Struct(">h ii ii iq ii ii ii")
_NODE = Struct(">h ii ii ii ii ii ii ii iq ii ii ii i? i")
# An array is its dimensions, whether it has nulls, its type, its length and its first subscript.
_CHAIN = Struct(">h ii ii iq i iiiii")
_INTEGER_TYPE = 23
# libpq buffers without limit whatever the server has not taken yet, so a COPY is kept short.
_ROWS_A_COPY = 100_000
_ROWS_A_WRITE = 2_000
_BUILDING_SHARE = 0.5


class _Extent(NamedTuple):
    """Where a sequence lies among the stored positions, and in the joined text."""

    id: int
    start: int
    offset: int
    length: int


def build_tree(session: Session, tree: int, cap: int, on_progress: Callable[[float], None]) -> int:
    """Replace a tree's nodes and terminals by those of its events. Returns the number of nodes."""
    text, extents = _read_text(session, tree)
    session.run("clear_nodes", {"tree": tree})
    flat = build(text, cap, lambda done: on_progress(_BUILDING_SHARE * done / len(text)))
    nodes = len(flat.depth)
    parents = memoryview(flat.terminal_parent)
    chains = [parents[each.offset : each.offset + each.length] for each in extents]
    packed = [b""] * nodes

    _copy(session, "copy_chains", _chain_rows(tree, extents, chains))
    _copy(session, "copy_spilled_terminals", _spilled_rows(tree, cap, flat, extents, packed))
    _copy(
        session,
        "copy_nodes",
        _node_rows(tree, flat, extents, chains, packed),
        lambda done: on_progress(_BUILDING_SHARE + (1 - _BUILDING_SHARE) * done / nodes),
    )
    counts = {"nodes": nodes, "sequences": len(extents), "events": len(text) - len(extents)}
    session.run("finish_build", {"tree": tree, **counts})
    return nodes


def _read_text(session: Session, tree: int) -> tuple[list[int], list[_Extent]]:
    """The paper's S1 $1 ... Sk $k, with a negative number for each `$`."""
    text: list[int] = []
    firsts: list[tuple[int, int, int]] = []
    shared = {END: END}.setdefault  # One object for each code keeps the list small.
    last = None
    with session.cursor() as cursor, cursor.copy(statement("read_blocks"), {"tree": tree}) as copy:
        copy.set_types(["int4", "int8", "int4[]"])
        for sequence, start, codes in copy.rows():
            if sequence != last:
                if firsts:
                    text.append(-len(firsts))
                firsts.append((sequence, start, len(text)))
                last = sequence
            text += map(shared, codes, codes)
    if not firsts:
        return [], []
    text.append(-len(firsts))
    ends = [*(offset for _, _, offset in firsts[1:]), len(text)]
    return text, [
        _Extent(id, start, offset, end - offset - 1)
        for (id, start, offset), end in zip(firsts, ends, strict=True)
    ]


def _copy(
    session: Session,
    name: str,
    rows: Iterator[bytes],
    on_progress: Callable[[int], None] = lambda done: None,
) -> None:
    pieces = iter(lambda: b"".join(islice(rows, _ROWS_A_WRITE)), b"")
    for done, first in zip(count(0, _ROWS_A_COPY), pieces):
        on_progress(done)
        with session.cursor() as cursor, cursor.copy(statement(name)) as copy:
            copy.write(_HEADER + first)
            for piece in islice(pieces, _ROWS_A_COPY // _ROWS_A_WRITE - 1):
                copy.write(piece)
            copy.write(_TRAILER)


def _chain_rows(
    tree: int, extents: Sequence[_Extent], chains: Sequence[memoryview]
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
    tree: int, cap: int, flat: FlatTree, extents: Sequence[_Extent], packed: list[bytes]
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


def _node_rows(
    tree: int,
    flat: FlatTree,
    extents: Sequence[_Extent],
    chains: Sequence[Sequence[int]],
    packed: Sequence[bytes],
) -> Iterator[bytes]:
    text, depths, pack = flat.text, flat.depth, _NODE.pack
    order = supports.top_down(depths)
    rows = zip(
        count(),
        flat.parent,
        depths,
        flat.link,
        flat.reference,
        supports.count_occurrences(flat.parent, order, chains),
        supports.count_sequences(flat.parent, order, chains),
        supports.count_starts(flat.parent, chains),
        packed,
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
