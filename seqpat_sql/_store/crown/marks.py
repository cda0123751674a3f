"""Collects which sequences a writer changes. It does no I/O."""

from collections.abc import Sequence
from typing import NamedTuple

from seqpat_sql._store.folding import KeyedEdit

WHOLE = 0
"""In place of a sequence it marks a whole tree, and in place of a tree the whole dataset."""
AT_ONCE = 10**12
"""An effort that makes the upkeep due."""

# Effort is in loose events that the upkeep may fold. A long sequence waits until its edits have
# paid for reading all of it, so an append's cost never grows with its length.
_EFFORT_AN_EDIT, _EFFORT_AN_EVENT = 300, 20
_MANY_SEQUENCES = 100


class Mark(NamedTuple):
    tree: int
    sequence: int
    size: int
    kept: int
    effort: int


class Marks:
    """What one writer has changed in crowned trees."""

    def __init__(self) -> None:
        self._by_tree: dict[int, dict[int, Mark]] = {}
        self._is_urgent = False

    def add(self, tree: int, edits: Sequence[KeyedEdit], sequences: int) -> None:
        """`sequences` is how many the tree has."""
        sizes = [max(edit.end - edit.start, edit.new_end - edit.new_start) for edit in edits]
        marks = self._by_tree.setdefault(tree, {})
        if WHOLE in marks or len(edits) >= max(_MANY_SEQUENCES, sequences // 2):
            self.add_whole(tree, sum(sizes))
            return
        for edit, size in zip(edits, sizes, strict=True):
            effort = _EFFORT_AN_EDIT + _EFFORT_AN_EVENT * (edit.added + edit.removed)
            kept = 0 if edit.prefix or edit.keep_start > edit.start else edit.kept
            if earlier := marks.get(edit.sequence):
                size, kept = max(size, earlier.size), min(kept, earlier.kept)
                effort += earlier.effort
            marks[edit.sequence] = Mark(tree, edit.sequence, size, kept, effort)

    def add_whole(self, tree: int, events: int) -> None:
        events += sum(mark.size for mark in self._by_tree.get(tree, {}).values())
        self._by_tree[tree] = {WHOLE: Mark(tree, WHOLE, min(events, 2**30), 0, AT_ONCE)}

    def hasten(self) -> None:
        """Make the upkeep due, however little has changed."""
        self._is_urgent = True

    def take(self) -> list[Mark]:
        """All the marks so far, which it then forgets."""
        marks = [mark for each in self._by_tree.values() for mark in each.values()]
        if marks and self._is_urgent:
            marks[0] = marks[0]._replace(effort=AT_ONCE)
        self._by_tree, self._is_urgent = {}, False
        return marks
