"""Builds trees from their stored events, and writes them by binary COPY."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from itertools import chain, groupby, islice
from operator import attrgetter

from seqpat_sql._limits import memory_budget
from seqpat_sql._session.session import Session
from seqpat_sql._session.statements import statement
from seqpat_sql._store.tree import builder_process
from seqpat_sql._store.tree.builder_process import BuilderProcess
from seqpat_sql._store.tree.tree_rows import Extent, Piece, Source, pieces
from seqpat_sql._tree.construction import has_small_alphabet
from seqpat_sql._tree.rows import END

BUILD_BYTES = 380
"""Peak memory for each event, measured, with a margin. A small alphabet takes half of it."""
_WORTH_A_PROCESS = 200_000
_MOST_PROCESSES = 4

COPY_HEADER = b"PGCOPY\n\xff\r\n\0" + bytes(8)
COPY_TRAILER = b"\xff\xff"
# libpq buffers without limit whatever the server has not taken yet, so a COPY is kept short.
_PIECES_A_COPY = 50


def build_trees(
    session: Session, cap: int, sizes: dict[int, int], on_progress: Callable[[int, float], None]
) -> Iterator[tuple[int, int]]:
    """Replace the nodes of the trees in `sizes`. Yields each one's id and its number of nodes.

    Several large ones are built in other processes, as many at once as the memory budget holds.
    `on_progress` hears which tree is being written, and how far that has come.
    """
    processes = min(builder_process.available(), _MOST_PROCESSES, len(sizes))
    if processes < 2 or sum(sizes.values()) - max(sizes.values()) < _WORTH_A_PROCESS:
        for tree in sizes:
            source, progress = _read_source(session, tree, cap), partial(on_progress, tree)
            yield tree, write_tree(session, tree, pieces(source, progress), progress)
        return

    with ExitStack() as stack:
        idle = [stack.enter_context(BuilderProcess()) for _ in range(processes)]
        busy: deque[tuple[int, int, BuilderProcess]] = deque()

        def write_oldest() -> tuple[int, int]:
            tree, _, process = busy.popleft()
            nodes = write_tree(session, tree, process.pieces(), partial(on_progress, tree))
            idle.append(process)
            return tree, nodes

        for tree in sizes:
            source = _read_source(session, tree, cap)
            need = sizes[tree] * BUILD_BYTES // (1 + has_small_alphabet(source.text))
            while busy and (not idle or need + sum(each for _, each, _ in busy) > memory_budget()):
                yield write_oldest()
            idle[-1].start(source)
            busy.append((tree, need, idle.pop()))
            del source
        while busy:
            yield write_oldest()


def write_tree(
    session: Session, tree: int, rows: Iterator[Piece], on_progress: Callable[[float], None]
) -> int:
    """Put these rows in the place of a tree's own. Returns the number of nodes."""
    session.run("clear_nodes", {"tree": tree})
    ((distributed,),) = session.run("is_distributed")
    send = _send_to_worker if distributed else _copy
    nodes = 0
    for name, group in groupby(rows, attrgetter("statement")):
        for some in _batches(group):
            sent = send(session, tree, name, some)
            nodes += sum(piece.rows for piece in sent) * (name == "copy_nodes")
            on_progress(sent[-1].share)
    session.run("finish_build", {"tree": tree, "nodes": nodes})
    return nodes


def _batches(rows: Iterator[Piece]) -> Iterator[Iterator[Piece]]:
    """Each is lazy, so that the server writes one piece while the next is made."""
    for first in rows:
        yield chain([first], islice(rows, _PIECES_A_COPY - 1))


def _copy(session: Session, tree: int, name: str, rows: Iterator[Piece]) -> list[Piece]:
    sent = []
    with session.cursor() as cursor, cursor.copy(statement(name)) as copy:
        copy.write(COPY_HEADER)
        for piece in rows:
            copy.write(piece.data)
            sent.append(piece)
        copy.write(COPY_TRAILER)
    return sent


def _send_to_worker(session: Session, tree: int, name: str, rows: Iterator[Piece]) -> list[Piece]:
    """A cluster's coordinator passes the bytes on unread, so that it has no work for each row."""
    sent = list(rows)
    data = b"".join(piece.data for piece in sent)
    session.run("add_built_rows", {"tree": tree, "table": name.removeprefix("copy_"), "rows": data})
    return sent


def _read_source(session: Session, tree: int, cap: int) -> Source:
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
        return Source(tree, cap, [], [])
    text.append(-len(firsts))
    ends = [*(offset for _, _, offset in firsts[1:]), len(text)]
    extents = [
        Extent(id, start, offset, end - offset - 1)
        for (id, start, offset), end in zip(firsts, ends, strict=True)
    ]
    return Source(tree, cap, text, extents)
