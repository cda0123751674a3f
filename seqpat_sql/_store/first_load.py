"""Builds a whole tree in memory and writes it by binary COPY."""

from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate, count, islice, pairwise
from struct import Struct

from seqpat_sql._store.session import Session
from seqpat_sql._store.statements import statement
from seqpat_sql._tree import supports
from seqpat_sql._tree.construction import FlatTree, build
from seqpat_sql._tree.rows import END, Span

_HEADER = b"PGCOPY\n\xff\r\n\0" + bytes(8)
_TRAILER = b"\xff\xff"
# A row is its number of fields, then each field's size and value.
_TERMINAL = Struct(">h ii iq iq iq ii")
_NODE = Struct(">h ii iq iq ii ii iq iq iq iq iq i?")
# libpq buffers without limit whatever the server has not taken yet, so a COPY is kept short.
_ROWS_A_COPY = 100_000
_ROWS_A_WRITE = 2_000
_BUILDING_SHARE = 0.4


def load_tree(
    session: Session,
    dataset: int,
    cap: int,
    sequences: Sequence[Span],
    text: list[int],
    on_progress: Callable[[float], None] = lambda share: None,
) -> int:
    """Give a dataset with a bare root the tree of the `joined` text. Returns its node count."""
    tree = build(text, cap, lambda done: on_progress(_BUILDING_SHARE * done / len(text)))
    offsets = list(accumulate((end - start + 1 for _, start, end in sequences), initial=0))
    events, nodes = len(text) - len(sequences), len(tree.depth)
    copied = 0

    def copy(name: str, rows: Iterator[bytes], total: int) -> None:
        nonlocal copied
        for first in range(0, total, _ROWS_A_COPY):
            size = min(_ROWS_A_COPY, total - first)
            copy_rows(session, name, islice(rows, size))
            copied += size
            on_progress(_BUILDING_SHARE + (1 - _BUILDING_SHARE) * copied / (events + nodes))

    # Python counts the supports while the server is busy with the terminals.
    with ThreadPoolExecutor(1) as pool:
        counted = pool.submit(_count_supports, tree, offsets)
        copy("copy_terminals", _terminal_rows(dataset, cap, tree, sequences, offsets), events)
        rows = _node_rows(dataset, tree, sequences, offsets, *counted.result())
    copy("copy_nodes", rows, nodes - 1)
    session.run("finish_load", (dataset, nodes, len(sequences), events))
    return nodes


def copy_rows(session: Session, name: str, rows: Iterator[bytes]) -> None:
    with session.cursor() as cursor, cursor.copy(statement(name)) as copy:
        copy.write(_HEADER)
        while piece := b"".join(islice(rows, _ROWS_A_WRITE)):
            copy.write(piece)
        copy.write(_TRAILER)


def _count_supports(tree: FlatTree, offsets: Sequence[int]) -> tuple["array[int]", "array[int]"]:
    order = supports.top_down(tree.depth)
    parents = memoryview(tree.terminal_parent)
    chains = [parents[start : end - 1] for start, end in pairwise(offsets)]
    return (
        supports.count_occurrences(tree.parent, order, chains),
        supports.count_sequences(tree.parent, order, chains),
    )


def _terminal_rows(
    dataset: int, cap: int, tree: FlatTree, sequences: Iterable[Span], offsets: Iterable[int]
) -> Iterator[bytes]:
    text, depths, pack = tree.text, tree.depth, _TERMINAL.pack
    for (id, start, end), offset in zip(sequences, offsets, strict=False):
        shift = start - offset
        for at, parent in enumerate(tree.terminal_parent[offset : offset + end - start], offset):
            depth = depths[parent]
            item = text[at + depth]
            if item < 0 or depth == cap:
                item = END
            yield pack(5, 4, dataset, 8, id, 8, at + shift, 8, parent, 4, item)


def _node_rows(
    dataset: int,
    tree: FlatTree,
    sequences: Sequence[Span],
    offsets: Sequence[int],
    occurrences: Iterable[int],
    sequence_counts: Iterable[int],
) -> Iterator[bytes]:
    text, depths, pack = tree.text, tree.depth, _NODE.pack
    columns = tree.parent, depths, tree.link, tree.reference, occurrences, sequence_counts
    for id, parent, depth, link, at, below, distinct in islice(zip(count(), *columns), 1, None):
        index = bisect_right(offsets, at) - 1
        sequence, start, _ = sequences[index]
        above = depths[parent]
        yield pack(
            11, 4, dataset, 8, id, 8, parent, 4, text[at + above], 4, depth, 8, link,
            8, sequence, 8, start + at - offsets[index], 8, below, 8, distinct,
            1, depth > above + 1,
        )  # fmt: skip
