"""The upkeep: folds the loose sequences into the crown, or builds it afresh if that is cheaper."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import chain, count, repeat
from typing import NamedTuple

from psycopg.errors import SerializationFailure

from seqpat_sql._errors import warn_caller
from seqpat_sql._limits import memory_budget
from seqpat_sql._session.session import Session
from seqpat_sql._session.statements import records
from seqpat_sql._store.crown.changes import Loose, portions
from seqpat_sql._store.crown.fold import fold
from seqpat_sql._store.crown.lists import DAY_BITS, DamageError
from seqpat_sql._store.crown.marks import WHOLE, Mark
from seqpat_sql._store.crown.stored_crown import CrownRow, PostgresCrown, TooRepetitiveError
from seqpat_sql._store.crown.text import Text

# The trees do better on long sequences, and on data in which each event is part of many patterns.
_LONGEST_MEAN = 1_000
_STEPS_AN_EVENT, _SPARE_STEPS = 24, 1_000_000
# Folding an event in costs about as much as building for this many.
FOLD_COST = 6
# A fold also reads the copies behind the exits that become nodes, which can be far more.
_BYTES_A_FOLD = 10_000_000
_IDS_RUN_SHORT = 2**30
_SLOTS = 2**31 - 2**DAY_BITS


class _Tree(NamedTuple):
    id: int
    segment: str
    day: int
    sequences: int
    events: int


def keep_up(session: Session, dataset: int, *, waits: bool = False, afresh: bool = False) -> bool:
    """Leave nothing loose. Call it within an update. False if it was left to another.

    Unless it `waits`, it gives way to any other upkeep, and never fails for the sake of one.
    """
    gives_way = () if waits else (SerializationFailure,)
    with suppress(*gives_way), session.long_work(), session.transaction():
        for row in session.run("lock_crown", {"dataset": dataset, "waits": waits}):
            _keep_up(session, dataset, CrownRow(*row), afresh)
            return True
    return False


def _keep_up(session: Session, dataset: int, row: CrownRow, afresh: bool) -> None:
    marks = [Loose(*mark) for mark in session.run("take_marks", {"dataset": dataset})]
    trees = [_Tree(*tree) for tree in session.run("crowned_trees", {"dataset": dataset})]
    events = sum(tree.events for tree in trees)
    if len(trees) < 2 or events > _LONGEST_MEAN * sum(tree.sequences for tree in trees):
        _do_without(session, dataset, 0)
        return
    if not afresh and row.given_up_at // 2 < events < 2 * row.given_up_at:
        _do_without(session, dataset, row.given_up_at)
        return
    afresh = (
        afresh
        or any(mark.tree == WHOLE for mark in marks)
        or FOLD_COST * sum(mark.size for mark in marks) > events
        or max(row.last_code, row.last_node, row.last_copy) > _IDS_RUN_SHORT
    )
    try:
        if afresh or not row.sequences:
            _build(session, dataset, trees)
        else:
            try:
                _fold_marks(session, dataset, row, trees, marks)
            except DamageError as damage:
                warn_caller(f"a dataset's crown was damaged, so it is made again: {damage}")
                _build(session, dataset, trees)
    except TooRepetitiveError:
        _do_without(session, dataset, events)


def _do_without(session: Session, dataset: int, given_up_at: int) -> None:
    """One mark says that everything is loose, so questions go to the trees."""
    session.run("clear_crown", {"dataset": dataset})
    PostgresCrown(session, dataset, CrownRow(given_up_at=given_up_at)).save()
    everything = records([Mark(WHOLE, WHOLE, size=0, kept=0, effort=0)])
    session.run("mark_loose", {"dataset": dataset, "marks": everything, "longest": 0})


def _build(session: Session, dataset: int, trees: Sequence[_Tree]) -> None:
    session.run("clear_crown", {"dataset": dataset})
    _fold(session, dataset, CrownRow(), trees, [tree.id for tree in trees], [])


def _fold_marks(
    session: Session, dataset: int, row: CrownRow, trees: Sequence[_Tree], marks: Sequence[Loose]
) -> None:
    live = {tree.id for tree in trees}
    whole = {mark.tree for mark in marks if mark.sequence == WHOLE} | set(row.trees) - live
    sequences = [mark for mark in marks if mark.tree in live and mark.tree not in whole]
    _fold(session, dataset, row, trees, sorted(whole), sequences)


def _fold(
    session: Session,
    dataset: int,
    row: CrownRow,
    trees: Sequence[_Tree],
    whole: Sequence[int],
    sequences: Sequence[Loose],
) -> None:
    _give_slots(row, trees)
    most_steps = _SPARE_STEPS + _STEPS_AN_EVENT * sum(tree.events for tree in trees)
    crown = PostgresCrown(session, dataset, row, most_steps)
    usual = min(_BYTES_A_FOLD, memory_budget())
    rooms = chain([usual if row.nodes else memory_budget() * 3 // 4], repeat(usual))
    for added, removed in portions(session, crown, whole, sequences, rooms):
        crown.replace_copies(added, removed)
        text = Text(added, removed)
        added.clear()
        fold(crown, text, is_empty=not row.nodes)
    crown.save()


def _give_slots(row: CrownRow, trees: Sequence[_Tree]) -> None:
    """Any slots give the right counts. A segment's days go together, to make a slice few ranges."""
    old = dict(zip(row.trees, row.slots, strict=True))
    slots = {tree.id: old[tree.id] for tree in trees if tree.id in old}
    used = set(old.values())
    blocks = {tree.segment: slots[tree.id] >> DAY_BITS for tree in trees if tree.id in slots}
    used_blocks = set(blocks.values())
    free_blocks = (block for block in count() if block not in used_blocks)
    for tree in trees:
        if tree.id not in slots:
            if tree.segment not in blocks:
                blocks[tree.segment] = next(free_blocks)
            first = blocks[tree.segment] << DAY_BITS | tree.day % 2**DAY_BITS
            slots[tree.id] = next(s % _SLOTS for s in count(first) if s % _SLOTS not in used)
            used.add(slots[tree.id])
    row.trees = sorted(slots, key=slots.__getitem__)
    row.slots = [slots[tree] for tree in row.trees]
