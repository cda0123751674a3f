"""Applies operations to a dataset, under its lock."""

from collections import deque
from collections.abc import Callable, Sequence
from datetime import datetime
from itertools import islice
from operator import add

from seqpat_sql._errors import InvalidInputError
from seqpat_sql._limits import memory_budget
from seqpat_sql._records import UpdateStats
from seqpat_sql._store import event_rows
from seqpat_sql._store.changes import Change, Operation
from seqpat_sql._store.first_load import load_tree
from seqpat_sql._store.session import Session, check_revision
from seqpat_sql._store.statements import records
from seqpat_sql._store.stored_tree import PostgresTree
from seqpat_sql._tree.construction import joined
from seqpat_sql._tree.rows import UNCAPPED, Edit
from seqpat_sql._tree.update import update

# Peak memory for each event, measured, with a margin.
_FIRST_LOAD_BYTES = 380
_UPDATE_BYTES = 4_000
_MAX_UPDATE_EVENTS = 200_000
# A guess at the nodes that an edit makes beyond one for each event. Any more get new ids.
_SPLITS_AT_AN_END = 8


def first_load_capacity() -> int:
    """How many events the memory budget lets a tree be built from at once."""
    return memory_budget() // _FIRST_LOAD_BYTES


class Writer:
    """Holds a dataset's lock from its creation to the end of the transaction.

    Use it only within one `Session.transaction`: it remembers the dataset's counters.
    """

    def __init__(self, session: Session, name: str):
        self.session, self.name = session, name
        ((revision, *row),) = session.run("lock_dataset", (name,))
        check_revision(revision)
        self.id: int = row[0]
        self.cap: int = row[1] or UNCAPPED
        self.sequences: int = row[2]
        self.events: int = row[3]
        self._next_sequence: int = row[4]
        self._nodes: int = row[5]
        self._next_node: int = row[6]
        self.attached: bool = row[7]
        self.stats = UpdateStats()
        """The sum of all that this writer has done."""
        self._numbered: set[str] = set()

    def refuse_if_attached(self) -> None:
        if self.attached:
            raise InvalidInputError(
                f"dataset {self.name!r} is attached to a table, so it cannot be edited directly. "
                "Change the table and sync, or detach the dataset."
            )

    def apply(
        self, operations: Sequence[Operation], on_progress: Callable[[int], None] | None = None
    ) -> None:
        """Apply the operations as one update, or as several if memory would not hold it.

        `on_progress` hears how many events this writer has added so far.
        """
        changes = self._fold(operations)
        removed = sum(not change.kept and bool(change.id) for change in changes)
        if removed and removed == self.sequences:
            self.clear()
            changes = [change for change in changes if not change.id]
        for change in changes:
            if not change.id:
                change.id = self._next_sequence
                self._next_sequence += 1

        waiting = deque(changes)
        while waiting:
            self._apply_step(self._next_step(waiting), on_progress or (lambda added: None))

    def expire(self, before: datetime) -> None:
        expired = self.session.run("read_expired", (self.id, before))
        self.apply([Operation("trim", key, first=events) for key, events in expired])

    def clear(self) -> None:
        """Remove every sequence, with no need to read the tree."""
        self.session.run("clear_dataset", (self.id,))
        self._count(UpdateStats(events_removed=self.events))
        self.sequences = self.events = 0
        self._nodes = self._next_node = 1

    def _fold(self, operations: Sequence[Operation]) -> list[Change]:
        run = self.session.run
        by_key = {op.key: Change(op.key) for op in operations if op.key is not None}
        if clashes := self._numbered.intersection(by_key):
            raise InvalidInputError(
                f"the key {min(clashes)!r} was already given to a sequence that came without one, "
                "earlier in this load. Put the sequences that have keys first."
            )
        if by_key and self.sequences:
            for key, id, start, length in run("read_sequences", (self.id, list(by_key))):
                by_key[key] = Change(key, id, start, start + length, start, start + length)
        numbers = iter(())
        if keyless := sum(operation.key is None for operation in operations):
            taken = [key for key in by_key if key.isdecimal()]
            numbers = iter(run("unused_keys", (self.id, keyless, taken))[0][0])
        for operation in operations:
            if (key := operation.key) is None:
                key = next(numbers)
                by_key[key] = Change(key)
                self._numbered.add(key)
            by_key[key].fold(operation, self.name)

        if replaced := [c for c in by_key.values() if c.replaces and c.id and c.added]:
            old_events = event_rows.read_events(self.session, self.id, replaced)
            for change in replaced:
                change.keep_what_is_shared(islice(old_events, change.end - change.start))
        return [settled for change in by_key.values() for settled in change.settled()]

    def _next_step(self, waiting: deque[Change]) -> list[Change]:
        room = first_load_capacity()
        if self.events:
            room = min(memory_budget() // _UPDATE_BYTES, _MAX_UPDATE_EVENTS)
        step = []
        while waiting and (size := waiting[0].added + waiting[0].removed) <= room:
            step.append(waiting.popleft())
            room -= size
        if not step:
            first, waiting[0] = waiting[0].split(room)
            step.append(first)
        return step

    def _apply_step(self, changes: list[Change], on_progress: Callable[[int], None]) -> None:
        code = event_rows.encode_items(self.session, self.id, changes).__getitem__
        edits = [
            Edit(
                c.id,
                c.start,
                c.end,
                c.keep_start,
                c.keep_end,
                list(map(code, c.prefix.items)),
                list(map(code, c.suffix.items)),
            )
            for c in changes
        ]
        added = sum(change.added for change in changes)
        removed = sum(change.removed for change in changes)
        if self.events:
            tree = PostgresTree(self.session, self.id, self.cap)
            spare_ids = self._spare_node_ids(added + _SPLITS_AT_AN_END * len(edits))
            tree_changes = update(tree, edits, self.cap, self._next_node, spare_ids)
            self._write_events(changes, edits, added - removed)
            tree.write(tree_changes)
            self._nodes += len(tree_changes.new_nodes) - len(tree_changes.removed_nodes)
            self._next_node = tree_changes.next_node
            read, written = tree_changes.nodes_read, tree_changes.nodes_written
        else:
            self._write_events(changes, edits, added)
            spans = [(edit.sequence, edit.new_start, edit.new_end) for edit in edits]
            text = joined(edit.suffix for edit in edits)
            del edits
            before = self.stats.events_added
            self._nodes = self._next_node = load_tree(
                self.session, self.id, self.cap, spans, text,
                lambda share: on_progress(before + int(share * added)),
            )  # fmt: skip
            read, written = 0, added + self._next_node
        self._count(UpdateStats(added, removed, read, written))
        on_progress(self.stats.events_added)

    def _spare_node_ids(self, wanted: int) -> list[int]:
        """Empty until a fifth of all ids are unused, so that finding them is quick."""
        if 4 * self._next_node < 5 * self._nodes:
            return []
        ids: list[int] = self.session.run("unused_node_ids", (self.id, wanted))[0][0]
        return ids

    def _write_events(self, changes: list[Change], edits: list[Edit], more_events: int) -> None:
        event_rows.write_events(self.session, self.id, changes, edits)
        more_sequences = sum((e.new_start < e.new_end) - (e.start < e.end) for e in edits)
        spans = records((edit.sequence, edit.new_start, edit.new_end) for edit in edits)
        keys = [change.key for change in changes]
        self.session.run(
            "write_sequences",
            (self.id, spans, keys, more_sequences, more_events, self._next_sequence),
        )
        self.sequences += more_sequences
        self.events += more_events

    def _count(self, more: UpdateStats) -> None:
        self.stats = UpdateStats(*map(add, self.stats, more))
