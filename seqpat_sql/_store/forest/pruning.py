"""Stores only the part of a tree that reaches a support, for a dataset that is asked once.

Patterns and rules at that support or above never look further, so they come out as from the whole
tree. Anything else would be wrong, so the transaction must be rolled back after the question.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate, repeat

from seqpat_sql._records import UpdateStats
from seqpat_sql._session.session import Session
from seqpat_sql._store.folding import KeyedEdit, Operation
from seqpat_sql._store.forest.writer import Writer
from seqpat_sql._store.tree import event_rows
from seqpat_sql._store.tree.building import write_tree
from seqpat_sql._store.tree.tree_rows import Extent, Piece, node_rows
from seqpat_sql._store.tree.tree_writer import tree_capacity
from seqpat_sql._tree.construction import build, joined
from seqpat_sql._tree.numbering import top_of


class PruningWriter(Writer):
    """For the one update of a new dataset with no partitions, which nobody else can see yet.

    `floor` gives the lowest support that will be asked for, given the sequences and the events.
    """

    def __init__(self, session: Session, name: str, floor: Callable[[int, int], int]):
        super().__init__(session, name)
        self._floor = floor

    def lock_homes(self, operations: Sequence[Operation]) -> list[KeyedEdit]:
        return super().lock_homes([Operation("insert", None)])

    def _write(self, edits: list[KeyedEdit]) -> None:
        events = sum(len(edit.suffix) for edit in edits)
        floor = self._floor(len(edits), events)
        if floor < 2 or not floor <= events <= tree_capacity():
            super()._write(edits)
            return
        (tree,) = self._trees
        for sequence, edit in enumerate(edits, 1):
            edit.sequence = sequence
        codes = event_rows.coded(self.session, tree, edits)
        offsets = list(accumulate((len(edit.suffix) + 1 for edit in codes), initial=0))
        extents = [
            Extent(edit.sequence, edit.start, offset, len(edit.suffix))
            for edit, offset in zip(codes, offsets, strict=False)
        ]
        top = top_of(build(joined(edit.suffix for edit in codes), self.cap), floor)

        # Only the labels' own sequences are ever read.
        spelling = sorted({bisect_right(offsets, at) - 1 for at in top.reference})
        event_rows.write_events(
            self.session, tree, [edits[at] for at in spelling], [codes[at] for at in spelling]
        )
        rows = node_rows(tree, top, extents, repeat(b"", len(top.depth)))
        pieces = (Piece("copy_nodes", 1, row, 1) for row in rows)
        write_tree(self.session, tree, pieces, lambda share: None)
        self._count(UpdateStats(events_added=events))
        self._trees.clear()
