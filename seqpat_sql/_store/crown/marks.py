"""A writer's part: say which sequences it changed, and see whether the upkeep is due."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from seqpat_sql._session.session import Session
from seqpat_sql._session.statements import records
from seqpat_sql._store.folding import KeyedEdit

WHOLE = 0
"""In place of a sequence it marks a whole tree, and in place of a tree the whole dataset."""
AT_ONCE = 10**12
"""An effort that makes the upkeep due."""

# Questions count the loose events one by one, and up to this many they hardly notice.
LOOSE_EVENTS = 1_000
_MOST_MARKS = 256
# Effort is in loose events that the upkeep may fold. A long sequence waits until its edits have
# paid for reading all of it, so an append's cost never grows with its length.
_EFFORT_AN_EDIT, _EFFORT_AN_EVENT, _EFFORT_AN_UPKEEP = 1_000, 20, 15_000
_LONGEST_WITH_ITEMS = 512
_MOST_WITH_ITEMS = 8_000
_MANY_SEQUENCES = 100
_MARKS_A_LOOK = 8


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
                kept, effort = min(kept, earlier.kept), effort + earlier.effort
            marks[edit.sequence] = Mark(tree, edit.sequence, size, kept, effort)

    def add_whole(self, tree: int, events: int) -> None:
        events += sum(mark.size for mark in self._by_tree.get(tree, {}).values())
        self._by_tree[tree] = {WHOLE: Mark(tree, WHOLE, min(events, 2**30), 0, AT_ONCE)}

    def hasten(self) -> None:
        """Make the upkeep due, however little has changed."""
        self._is_urgent = True

    def forget(self) -> None:
        self._by_tree, self._is_urgent = {}, False

    def store(self, session: Session, dataset: int, *, alone: bool) -> None:
        """Call it when the trees are written. `alone` says that no other writer can be at work."""
        marks = [mark for each in self._by_tree.values() for mark in each.values()]
        if not marks:
            return
        if self._is_urgent:
            marks[0] = marks[0]._replace(effort=AT_ONCE)
        self.forget()
        # Many are folded in at once, and their items would never be read.
        is_few = sum(mark.size for mark in marks) <= _MOST_WITH_ITEMS
        given = {"dataset": dataset, "marks": records(marks)}
        ((last_id, *looseness),) = session.run(
            "mark_loose", given | {"longest": _LONGEST_WITH_ITEMS if is_few else -1}
        )
        if looseness[0] is not None:
            _keep_up_if_due(session, dataset, looseness)
        elif alone:
            _keep_up_if_due(session, dataset)
        elif last_id % _MARKS_A_LOOK < len(marks) or _is_due(0, *_sums(marks)):
            # Under SERIALIZABLE, reading the other trees would make their writers fail.
            session.when_idle(dataset, partial(_keep_up_when_idle, session, dataset))


def _sums(marks: list[Mark]) -> tuple[int, int]:
    return sum(mark.size for mark in marks), sum(mark.effort for mark in marks)


def _is_due(marks: int, events: int, effort: int) -> bool:
    is_paid_for = events >= LOOSE_EVENTS and effort >= events + _EFFORT_AN_UPKEEP
    return is_paid_for or effort >= AT_ONCE or marks >= _MOST_MARKS


def _keep_up_if_due(session: Session, dataset: int, looseness: Sequence[int] = ()) -> None:
    if _is_due(*(looseness or _looseness(session, dataset))):
        from seqpat_sql._store.crown.upkeep import keep_up

        # A writer that came meanwhile has left its share to this one.
        if keep_up(session, dataset) and _is_due(*_looseness(session, dataset)):
            keep_up(session, dataset)


def _looseness(session: Session, dataset: int) -> Sequence[int]:
    return session.run("looseness", {"dataset": dataset})[0]


def _keep_up_when_idle(session: Session, dataset: int) -> None:
    session.run("hold_off_upgrades")
    session.check_schema()
    _keep_up_if_due(session, dataset)
