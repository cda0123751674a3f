"""Builds a whole tree in memory, and encodes its rows for binary COPY. It does no I/O."""

import sys
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise
from struct import Struct
from typing import Any, NamedTuple

from seqpat_sql._store.tree.event_rows import BLOCK, blocks
from seqpat_sql._store.tree.stored_tree import PACKED_BYTES, PACKED_TERMINAL
from seqpat_sql._tree.construction import FlatTree, build
from seqpat_sql._tree.rows import END, NO_NODE, ROOT

# A row is its number of fields, then each field's size and value.
_SPILLED = ("i4", "i4", "i8", "i4", "i4", "i4")
_NODE = ("i4", "i4", "i4", "i4", "i4", "i4", "i4", "i8", "i4", "i4", "i4", "u1")
# An array is its dimensions, whether it has nulls, its type, its length and its first subscript.
_CHAIN = Struct(">h ii ii iq i iiiii")
_INTEGER_TYPE = 23
_ROWS_A_PIECE = 2_000
_ROWS_AT_ONCE = 50_000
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
    from seqpat_sql._tree.numbering import breadth_first

    tree, cap, text, extents = source
    flat = build(text, cap, lambda done: on_progress(_BUILDING_SHARE * done / len(text)))
    # In this order both of the nodes' indexes only grow at their ends, and siblings share pages.
    flat = breadth_first(flat)
    nodes = len(flat.depth)
    packed, spilled = _terminals(tree, cap, flat, extents)
    for name, rows in (
        ("copy_chains", _chain_rows(tree, flat, extents)),
        ("copy_spilled_terminals", spilled),
        ("copy_nodes", node_rows(tree, flat, extents, packed)),
    ):
        done = 0
        while group := list(islice(rows, _ROWS_A_PIECE)):
            done += len(group) * (name == "copy_nodes")
            share = _BUILDING_SHARE + (1 - _BUILDING_SHARE) * done / nodes
            yield Piece(name, len(group), b"".join(group), share)


def _chain_rows(tree: int, flat: FlatTree, extents: Sequence[Extent]) -> Iterator[bytes]:
    pack, parents = _CHAIN.pack, memoryview(flat.terminal_parent)
    for id, start, first, length in extents:
        cells = array("i", [4, 0]) * length
        memoryview(cells)[1::2] = parents[first : first + length]
        if sys.byteorder == "little":
            cells.byteswap()
        for part in blocks(start, length):
            values = cells[2 * part.start : 2 * part.stop].tobytes()
            offset = (start + part.start) % BLOCK
            yield pack(
                4, 4, tree, 4, id, 8, start + part.start - offset, 20 + len(values),
                1, 0, _INTEGER_TYPE, len(values) // 8, offset + 1,
            ) + values  # fmt: skip


def _terminals(
    tree: int, cap: int, flat: FlatTree, extents: Sequence[Extent]
) -> tuple[Iterator[bytes], Iterator[bytes]]:
    """Each node's first terminals, packed for its row; and the rows of those that find no room."""
    import numpy

    text, depths = numpy.array(flat.text, "i4"), numpy.array(flat.depth, "i4")
    parents = numpy.asarray(flat.terminal_parent)
    # The sequences' ends have no parent, so they come first.
    by_parent = numpy.argsort(parents, kind="stable")[len(extents) :].astype("i4")
    counts = numpy.bincount(parents[by_parent], minlength=len(depths)).astype("i4")
    room = PACKED_BYTES // PACKED_TERMINAL.size
    limits = numpy.repeat(counts.cumsum(dtype="i4") - counts + room, counts)
    fits = numpy.arange(len(by_parent), dtype="i4") < limits
    locate = _locator(extents)

    def fields(at: Any) -> tuple[Any, ...]:
        depth = depths[parents[at]]
        item = text[at + depth]
        return numpy.where((item < 0) | (depth == cap), END, item), *locate(at)

    def spilled(places: Any) -> Iterator[bytes]:
        for at in numpy.split(places, range(_ROWS_AT_ONCE, len(places), _ROWS_AT_ONCE)):
            item, id, position, is_first = fields(at)
            yield from _rows(_SPILLED, [tree, id, position, parents[at], item, is_first], len(at))

    def packed(places: Any) -> Iterator[bytes]:
        for some in numpy.split(counts, range(_ROWS_AT_ONCE, len(counts), _ROWS_AT_ONCE)):
            ends = numpy.minimum(some, room).cumsum()
            item, id, position, is_first = fields(places[: ends[-1]])
            places = places[ends[-1] :]
            cells = numpy.empty(len(item), ">i4, >i4, >i8")  # As `PACKED_TERMINAL`.
            cells["f0"], cells["f1"], cells["f2"] = item, numpy.where(is_first, -id, id), position
            data, offsets = cells.tobytes(), (ends * cells.itemsize).tolist()
            yield from (data[start:end] for start, end in pairwise([0, *offsets]))

    return packed(by_parent[fits]), spilled(numpy.sort(by_parent[~fits]))


def _locator(extents: Sequence[Extent]) -> Callable[[Any], tuple[Any, Any, Any]]:
    """For places in the text: their sequences, their positions, and whether they begin those."""
    import numpy

    ids, starts, offsets, _ = numpy.array(extents or [Extent(0, 0, 0, 0)], "i8").T

    def locate(at: Any) -> tuple[Any, Any, Any]:
        number = offsets.searchsorted(at, "right") - 1
        within = at - offsets[number]
        return ids[number], starts[number] + within, within == 0

    return locate


def _rows(
    kinds: Sequence[str], columns: Sequence[Any], count: int, more_fields: int = 0
) -> Iterator[bytes]:
    """Rows of whole numbers. A column is an array, or one number for all."""
    import numpy

    rows = numpy.empty(count, ">i2" + "".join(f", >i4, >{kind}" for kind in kinds))
    rows["f0"] = len(kinds) + more_fields
    for place, (kind, values) in enumerate(zip(kinds, columns, strict=True)):
        rows[f"f{2 * place + 1}"], rows[f"f{2 * place + 2}"] = int(kind[1]), values
    data, width = rows.tobytes(), rows.itemsize
    return (data[start : start + width] for start in range(0, len(data), width))


def node_rows(
    tree: int, flat: FlatTree, extents: Sequence[Extent], packed: Iterable[bytes]
) -> Iterator[bytes]:
    import numpy

    from seqpat_sql._tree import supports

    counts = supports.counts(flat.parent, flat.terminal_parent)
    text, depths = numpy.array(flat.text, "i4"), numpy.array(flat.depth, "i4")
    locate = _locator(extents)

    def below_the_root(first: int) -> Iterator[bytes]:
        ids = numpy.arange(first, min(first + _ROWS_AT_ONCE, len(depths)))
        parent, link, at, *totals = (
            numpy.take(column, ids) for column in (flat.parent, flat.link, flat.reference, *counts)
        )
        depth, above = depths[ids], depths[parent]
        columns = [tree, ids, parent, text[at + above], depth, link, *locate(at)[:2], *totals]
        return _rows(_NODE, [*columns, depth > above + 1], len(ids), more_fields=1)

    root = [tree, ROOT, NO_NODE, END, 0, ROOT, 0, 0, *(each[ROOT] for each in counts), False]
    others = chain.from_iterable(map(below_the_root, range(1, len(depths), _ROWS_AT_ONCE)))
    rows = chain(_rows(_NODE, root, 1, more_fields=1), others)
    for row, terminals in zip(rows, packed, strict=True):
        yield row + len(terminals).to_bytes(4) + terminals
