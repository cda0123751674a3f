"""Applies the queue's net changes, and those of the table's partitions that came or went.

A partitioned table's members are the partitions that hold its rows, and each raw row names its own.
The queue cannot account for a stale member: one that has come or gone, was truncated, or was out of
the triggers' sight. So all its stored rows are removed, and any that it has now are read and added.
Nothing else of the application's table is read.
"""

import json
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from seqpat_sql._errors import AlreadyExistsError, InvalidInputError, NotFoundError
from seqpat_sql._follow.blocks import (
    RowEdit,
    StoredRows,
    find_rows,
    read_ends,
    rows_of_members,
    write_edits,
)
from seqpat_sql._follow.ends import ends_at
from seqpat_sql._follow.layout import Layout
from seqpat_sql._follow.placement import Placement, ReloadNeededError
from seqpat_sql._follow.rows import OpenRows, Row
from seqpat_sql._follow.sequencing import Sequencer
from seqpat_sql._limits import memory_budget
from seqpat_sql._records import SyncResult
from seqpat_sql._store.folding import Operation
from seqpat_sql._store.forest.writer import Writer

_BATCH_BYTES = 50_000_000
_STATEMENT_BYTES = 800_000_000  # Its sort keys go in one message, which cannot pass 1 GB.
_LONG_QUEUE = 100_000

_Change = tuple[str, Row, int]
"""A source key gained so many copies of a row, or lost them."""


class _Opened(NamedTuple):
    queued: int
    stale_members: list[str]
    signatures: str | None
    skipped_by_member: str


def drain(writer: Writer) -> SyncResult:
    """Apply all that has changed by now, in batches of whole source keys."""
    session = writer.session
    # Read first, so that the signature's check vouches for it too.
    layout = Layout.read(session, writer.name)
    opened = _open_changes(writer, layout)
    # Building a tree afresh is far quicker, for each event, than updating one. But the table of a
    # shaped dataset may be any number of times larger than the dataset.
    is_plain = not (layout.conditions or any(layout.shaping))
    if is_plain and opened.queued > _LONG_QUEUE and opened.queued > writer.size():
        raise ReloadNeededError
    rows = OpenRows(session, layout)
    sequencer = Sequencer(rows.shaper, layout.partitioning)
    if stale := set(opened.stale_members):
        removals = ((key, row, -1) for key, row in rows_of_members(writer, stale))
        _apply_all(writer, layout, sequencer, removals)
    changes = chain.from_iterable(fetched.changes() for fetched in rows)
    _apply_all(writer, layout, sequencer, changes)
    session.run("remove_claimed")

    by_member = Counter[str](json.loads(opened.skipped_by_member))
    no_longer_skipped = sum(by_member.pop(member, 0) for member in stale)
    found = {
        "more": rows.skipped + sequencer.skipped - no_longer_skipped,
        "skipped_by_member": json.dumps(by_member + rows.skipped_by_member),
        "members": opened.signatures,
    }
    ((skipped,),) = session.run("record_changes", {"id": writer.id, **found})
    stats = writer.finish()
    return SyncResult(opened.queued, stats.events_added, stats.events_removed, skipped)


def _open_changes(writer: Writer, layout: Layout) -> _Opened:
    run, given = writer.session.run, {"dataset": writer.name, **layout.parameters()}
    (opened,) = run("open_changes", given)
    if opened[0] is None and layout.has_members:
        # A member may have changed as it was opened. None can under this lock, a reload's own.
        run("hold_table", given)
        (opened,) = run("open_changes", given)
    if opened[0] is None or not layout.is_queued:
        raise ReloadNeededError
    return _Opened(*opened)


def _apply_all(
    writer: Writer, layout: Layout, sequencer: Sequencer, changes: Iterable[_Change]
) -> None:
    for batch in _batches(changes):
        find_rows(writer, [placement.stored for placement in batch])
        waiting = deque(batch)
        batch.clear()
        while waiting:
            waiting += _apply(writer, layout, sequencer, _next_group(waiting))


def _limits() -> tuple[int, int]:
    """The bytes that a batch aims for, and the most that one source key's changes may take."""
    most = min(memory_budget() // 2, _STATEMENT_BYTES)
    return min(_BATCH_BYTES, most), most


def _batches(changes: Iterable[_Change]) -> Iterator[list[Placement]]:
    aim, most = _limits()
    batch: list[Placement] = []
    size = 0
    for key, row, copies in changes:
        if not batch or batch[-1].stored.key != key:
            size += batch[-1].change_bytes if batch else 0
            if size > aim:
                yield batch
                batch, size = [], 0
            batch.append(Placement(StoredRows(key)))
        batch[-1].take(row, copies)
        if batch[-1].change_bytes > most:
            raise ReloadNeededError
    if batch:
        yield batch


def _next_group(waiting: deque[Placement]) -> list[Placement]:
    room, most = _limits()
    group = []
    while waiting and room > 0:
        group.append(waiting.popleft())
        if (size := group[-1].size()) > most:
            raise ReloadNeededError
        room -= size
    return group


def _apply(
    writer: Writer, layout: Layout, sequencer: Sequencer, group: list[Placement]
) -> list[Placement]:
    """Apply the changes that lie within reach. Returns the rest, with a longer reach."""
    edits = _edits(writer, layout, group)
    last_kept = {
        edit.stored.key: edit.stored.between(edit.kept.stop - 1, edit.kept.stop)[0]
        for edit in edits
        if edit and edit.kept and (edit.last or edit.suffix)
    }
    if len(ends := ends_at(writer, sequencer.shaper, last_kept)) < len(last_kept):
        raise ReloadNeededError

    operations: list[Operation] = []
    done, unplaced = [], []
    for placement, edit in zip(group, edits, strict=True):
        end = ends.get(placement.stored.key)
        if (
            edit
            and (more := sequencer.operations(edit, placement.first_kept(edit), end)) is not None
        ):
            operations += more
            done.append(edit)
        else:
            placement.widen()
            unplaced.append(placement)
    try:
        writer.apply(operations)
    except (AlreadyExistsError, InvalidInputError, NotFoundError) as error:
        # The sequences are not those of the stored rows.
        raise ReloadNeededError from error
    write_edits(writer, done, layout.has_members)
    return unplaced


def _edits(writer: Writer, layout: Layout, group: list[Placement]) -> list[RowEdit | None]:
    read_ends(writer, [(placement.stored, placement.reach) for placement in group])
    for placement in group:
        placement.look()
    lists = [placement.sort_keys() for placement in group]
    owners = [(owner, number) for owner, each in enumerate(lists) for number in range(len(each))]
    orders: list[list[int]] = [[] for _ in group]
    for index in layout.sorted_indexes(writer.session, list(chain.from_iterable(lists))):
        owner, number = owners[index]
        orders[owner].append(number)
    return [placement.edit(order) for placement, order in zip(group, orders, strict=True)]
