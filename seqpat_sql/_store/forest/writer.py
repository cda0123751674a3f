"""Applies operations to a dataset: locks the trees that they reach, and gives each its edits."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import datetime
from itertools import islice
from operator import add
from typing import NamedTuple

from seqpat_sql._errors import InvalidInputError, SeqpatError
from seqpat_sql._records import Period, UpdateStats
from seqpat_sql._session.session import Session, check_revision
from seqpat_sql._session.statements import integers, texts
from seqpat_sql._shaping.rules import Shaping
from seqpat_sql._store.crown.marking import leave_marks
from seqpat_sql._store.crown.marks import Marks
from seqpat_sql._store.folding import KeyedEdit, Operation
from seqpat_sql._store.partitions import Partition, Partitioning
from seqpat_sql._store.tree.event_rows import read_events
from seqpat_sql._store.tree.tree_writer import TreeRow, TreeWriter, build_stale, tree_capacity


class _DatasetRow(NamedTuple):
    revision: str
    id: int
    cap: int
    attached: bool
    segment: str | None
    period: Period | None
    timezone: str
    shaping: str | None


class Writer:
    """Writes one dataset. Use it within one `Session.transaction`, and end with `finish`.

    It locks each tree when it first needs it, until the transaction ends. With `alone` it also
    takes turns with every other such writer of the dataset.
    """

    def __init__(self, session: Session, name: str, *, alone: bool = False):
        self.session, self.name = session, name
        self.stats = UpdateStats()
        """The sum of all that this writer has done."""
        self.on_progress: Callable[[int], None] = lambda added: None
        """Hears how many events this writer has added so far."""
        self._trees: dict[int, TreeWriter] = {}
        self._open: dict[Partition, TreeWriter] = {}
        """The locked trees that take their partitions' new sequences."""
        self._numbered: set[str] = set()
        self.segments: Counter[str] = Counter()
        """How many new sequences each segment got."""
        self.marks = Marks()
        self._alone = alone
        session.claim(name)
        self._read_dataset("hold_dataset" if alone else "open_dataset")

    def _read_dataset(self, statement: str) -> None:
        row = _DatasetRow(*self.session.run(statement, {"dataset": self.name})[0])
        check_revision(row.revision)
        self.id, self.cap, self.attached = row.id, row.cap, row.attached
        self.partitioning = Partitioning(row.segment, row.period, row.timezone)
        self.shaping = Shaping.from_json(row.shaping)

    def refuse_if_attached(self) -> None:
        if self.attached:
            raise InvalidInputError(
                f"dataset {self.name!r} is attached to a table, so it cannot be edited directly. "
                "Change the table and sync, or detach the dataset."
            )

    def apply(self, operations: Sequence[Operation]) -> None:
        """Apply the operations, in order, as one update of each tree that they reach."""
        if operations:
            self.apply_locked(operations, self.lock_homes(operations))

    def apply_locked(self, operations: Sequence[Operation], stored: list[KeyedEdit]) -> None:
        """The same, given what `lock_homes` returned for these very operations."""
        self._write(self._fold(operations, stored))

    def _write(self, edits: list[KeyedEdit]) -> None:
        by_tree: dict[int, list[KeyedEdit]] = defaultdict(list)
        # A key must have left one tree before it comes to another.
        moving = self._route(edits)
        for edit in edits:
            by_tree[edit.tree].append(edit)
        for tree in sorted(by_tree):
            self._trees[tree].apply([e for e in by_tree[tree] if e.sequence or e.key not in moving])
            by_tree[tree] = [e for e in by_tree[tree] if not e.sequence]
        for tree in sorted(by_tree):
            if by_tree[tree]:
                self._trees[tree].apply(by_tree[tree])

    def expire(self, before: datetime) -> None:
        given = {"dataset": self.id, "before": before}
        self.marks.hasten()
        done: set[int] = set()
        # While it waits for a tree, a rebuild may move old events to a new one. So look again.
        while expiring := self.session.run("lock_expiring", given | {"done": integers(done)}):
            for whole, *row in expiring:
                tree = self._hold(TreeRow(*row))
                done.add(tree.id)
                if whole:
                    tree.clear()
                else:
                    tree.apply(self._expired(tree, before))

    def _expired(self, tree: TreeWriter, before: datetime) -> list[KeyedEdit]:
        edits = []
        expired = self.session.run("read_expired", {"tree": tree.id, "before": before})
        for key, sequence, start, end, events in expired:
            edit = KeyedEdit.of(key, tree.id, sequence, start, end)
            edit.keep_start += events
            edits += edit.settled()
        return edits

    def lock(self, trees: Iterable[int]) -> list[TreeWriter]:
        """Those of these trees that still exist."""
        rows = self.session.run("lock_trees", {"trees": integers(trees)})
        return [self._hold(TreeRow(*row)) for row in rows]

    def size(self) -> int:
        """How many events the dataset has."""
        return sum(tree.events for tree in self._listed_trees())

    def _listed_trees(self) -> list[TreeRow]:
        return [TreeRow(*row) for row in self.session.run("trees_of", {"dataset": self.name})]

    def clear(self) -> None:
        """Remove every sequence, with no need to read a tree."""
        done: set[int] = set()
        # While it waits for a tree, a rebuild may add another.
        while rest := {row.id for row in self._listed_trees()} - done:
            done |= rest
            for tree in self.lock(rest):
                tree.clear()
        self._fell_empty_trees()

    def plant_beside(self, tree: TreeWriter) -> TreeWriter:
        """A further tree in the same partition, which takes its new sequences from now on."""
        (row,) = self.session.run("plant_next_tree", {"tree": tree.id})
        if not tree.crowned:
            tree.crowned = True
            self.marks.add_whole(tree.id, tree.events)
        self._open[tree.partition] = self._hold(TreeRow(*row))
        return self._open[tree.partition]

    def finish(self) -> UpdateStats:
        """Build the trees that only took events, remove the empty ones, and tell the crown."""
        build_stale(
            self._trees.values(), lambda added: self.on_progress(self.stats.events_added + added)
        )
        self._fell_empty_trees()
        if marks := self.marks.take():
            leave_marks(self.session, self.id, marks, alone=self._alone)
        return self.stats

    def _fell_empty_trees(self) -> None:
        for tree in list(self._trees.values()):
            # A dataset with no partitions keeps its first tree, for its writers to queue on.
            if not tree.events and (tree.number or self.partitioning.splits):
                self.session.run("fell_tree", {"tree": tree.id})
                del self._trees[tree.id]
        self._open = {place: tree for place, tree in self._open.items() if tree.id in self._trees}

    def _hold(self, row: TreeRow) -> TreeWriter:
        if row.id not in self._trees:
            self._trees[row.id] = TreeWriter(self.session, row, self.cap, self._count, self.marks)
        return self._trees[row.id]

    def _count(self, more: UpdateStats) -> None:
        self.stats = UpdateStats(*map(add, self.stats, more))
        self.on_progress(self.stats.events_added)

    def lock_homes(self, operations: Sequence[Operation]) -> list[KeyedEdit]:
        """Lock the tree that each key is in, or else the one that it would go to.

        Returns an edit that changes nothing yet for each sequence that exists.
        """
        while True:
            homes = dict.fromkeys((op.key, self._likely_partition(op)) for op in operations)
            # A key that is deleted and comes back may need another tree. Taking that in the same
            # round keeps the order of locks.
            deleted = {op.key for op in operations if op.kind == "delete"}
            homes |= {
                (None, place): None
                for key, place in homes
                if key in deleted and place and self.partitioning.splits
            }
            stored = self._lock(list(homes))
            if self._trees:
                return stored
            # Nothing was locked. Perhaps the dataset was dropped, and its name taken again.
            before, shaping = self.id, self.shaping
            self._read_dataset("open_dataset")
            if self.id == before:
                return []
            self.refuse_if_attached()
            if self.shaping != shaping:
                raise SeqpatError(f"dataset {self.name!r} was made anew meanwhile. Try again.")

    def _likely_partition(self, operation: Operation) -> Partition | None:
        if operation.events or not self.partitioning.splits:
            # It is an error only if the sequence proves to be new.
            with suppress(SeqpatError):
                return self.partitioning.of(operation.events, operation.key)
        return None

    def _lock(self, homes: Sequence[tuple[str | None, Partition | None]]) -> list[KeyedEdit]:
        rows = self.session.run(
            "lock_homes",
            {
                "dataset": self.id,
                "keys": texts(key for key, _ in homes),
                "segments": texts(place and place.segment for _, place in homes),
                "periods": texts(place and place.period for _, place in homes),
            },
        )
        stored = []
        for is_open, keys, ids, starts, ends, *row in rows:
            tree = self._hold(TreeRow(*row))
            if is_open:
                self._open[tree.partition] = tree
            for key, id, start, end in zip(keys, ids, starts, ends, strict=True):
                stored.append(KeyedEdit.of(key, tree.id, id, start, end))
                stored[-1].partition = tree.partition
        return stored

    def unused_keys(self, count: int, operations: Sequence[Operation]) -> list[str]:
        """The next numbers that are the key of no sequence, and of none of these operations."""
        taken = [op.key for op in operations if op.key and op.key.isdecimal()]
        given = {"dataset": self.id, "count": count, "taken": taken}
        return list(self.session.run("unused_keys", given)[0][0])

    @staticmethod
    def refuse_numbered(numbered: set[str], operations: Sequence[Operation]) -> None:
        if clashes := numbered and numbered.intersection(op.key for op in operations):
            raise InvalidInputError(
                f"the key {min(clashes)!r} was already given to a sequence that came without one, "
                "earlier in this load. Put the sequences that have keys first."
            )

    def _fold(self, operations: Sequence[Operation], stored: list[KeyedEdit]) -> list[KeyedEdit]:
        by_key = {op.key: KeyedEdit.of(op.key) for op in operations if op.key is not None}
        self.refuse_numbered(self._numbered, operations)
        by_key.update((edit.key, edit) for edit in stored)
        numbers = iter(list[str]())
        if keyless := sum(operation.key is None for operation in operations):
            numbers = iter(self.unused_keys(keyless, operations))
        for operation in operations:
            if (key := operation.key) is None:
                key = next(numbers)
                by_key[key] = KeyedEdit.of(key)
                self._numbered.add(key)
            by_key[key].fold(operation, self.name, self.partitioning)
        self._keep_what_is_shared(by_key.values())
        return [settled for edit in by_key.values() for settled in edit.settled()]

    def _keep_what_is_shared(self, edits: Iterable[KeyedEdit]) -> None:
        replaced: dict[int, list[KeyedEdit]] = defaultdict(list)
        for edit in edits:
            if edit.replaces and edit.added and self._stays_in_its_partition(edit):
                replaced[edit.tree].append(edit)
        for tree, group in replaced.items():
            old_events = read_events(
                self.session, tree, ((e.sequence, e.start, e.end) for e in group)
            )
            for edit in group:
                edit.keep_what_is_shared(islice(old_events, edit.end - edit.start))

    def _stays_in_its_partition(self, edit: KeyedEdit) -> bool:
        return bool(edit.tree) and self._trees[edit.tree].partition == edit.partition

    def _route(self, edits: Sequence[KeyedEdit]) -> set[str]:
        """Give each new sequence a tree. Returns the keys that come from another tree."""
        new: dict[Partition, list[KeyedEdit]] = defaultdict(list)
        sizes: dict[int, int] = defaultdict(int)
        for edit in edits:
            if edit.sequence or (
                self._stays_in_its_partition(edit) and self._trees[edit.tree].has_sequence_ids
            ):
                sizes[edit.tree] += edit.added - edit.removed
            elif edit.partition:
                new[edit.partition].append(edit)
        if unlocked := new.keys() - self._open.keys():
            self._lock([(None, partition) for partition in unlocked])

        moving, capacity = set(), tree_capacity()
        for partition, arrivals in new.items():
            self.segments[partition.segment] += len(arrivals)
            tree = self._open[partition]
            size = tree.events + sizes[tree.id]
            # Topping up a large tree would cost as much as building all of it again.
            overflows = size + sum(edit.added for edit in arrivals) > capacity
            full = not tree.has_sequence_ids or (
                overflows and not tree.stale and 2 * size > capacity
            )
            for edit in arrivals:
                if full or 0 < size > capacity - edit.added:
                    tree, size, full = self.plant_beside(tree), 0, False
                if edit.tree not in (0, tree.id):
                    moving.add(edit.key)
                edit.tree = tree.id
                size += edit.added
        return moving
