"""Applies edits to one locked tree: by splitter updates, or by building it if that is cheaper."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from typing import NamedTuple, Protocol

from seqpat_sql._collector import collector_paused
from seqpat_sql._limits import memory_budget
from seqpat_sql._records import UpdateStats
from seqpat_sql._session.session import Session
from seqpat_sql._session.statements import records, texts
from seqpat_sql._store.folding import KeyedEdit
from seqpat_sql._store.partitions import Partition
from seqpat_sql._store.tree import event_rows
from seqpat_sql._store.tree.building import BUILD_BYTES, build_trees
from seqpat_sql._store.tree.stored_tree import PostgresTree
from seqpat_sql._tree.rows import CodedEdit
from seqpat_sql._tree.update import update

# Peak memory for each event, measured, with a margin.
_UPDATE_BYTES = 4_000
_MAX_UPDATE_EVENTS = 200_000
# Updating for one event costs about as much as building for this many.
_UPDATE_COST = 20
# An edit smaller than this is always an update, so that it writes only the nodes that it affects.
_SMALL_EDIT = 4_000
# A guess at the nodes that an edit makes beyond one for each event. Any more get new ids.
_SPLITS_AT_AN_END = 8
_IDS_RUN_SHORT = 2**30


def tree_capacity() -> int:
    """How many events the memory budget lets a tree be built from."""
    return min(memory_budget() // BUILD_BYTES, _IDS_RUN_SHORT // 2)


class TreeRow(NamedTuple):
    id: int
    segment: str
    period: date
    number: int
    sequences: int
    events: int
    nodes: int
    next_sequence: int
    next_node: int
    crowned: bool


class Changes(Protocol):
    """Hears what changes in a crowned tree."""

    def add(self, tree: int, edits: Sequence[KeyedEdit], sequences: int) -> None: ...

    def add_whole(self, tree: int, events: int) -> None: ...


class TreeWriter:
    """Remembers the tree's counters, so use it only within the transaction that locked it.

    A tree that is to be built afresh only takes the events, and is `stale` until `build_stale`.
    So a load of any number of portions builds each tree once.
    """

    def __init__(
        self,
        session: Session,
        row: TreeRow,
        cap: int,
        on_stats: Callable[[UpdateStats], None],
        changes: Changes,
    ):
        self._session, self._cap, self._on_stats, self._changes = session, cap, on_stats, changes
        self.id, self.number = row.id, row.number
        self.partition = Partition(row.segment, row.period)
        self.crowned = row.crowned
        self.sequences, self.events = row.sequences, row.events
        self._nodes, self._next_node = row.nodes, row.next_node
        self._next_sequence = row.next_sequence
        self.stale = False
        self._unbuilt = 0

    @property
    def has_sequence_ids(self) -> bool:
        return self._next_sequence < _IDS_RUN_SHORT

    def apply(self, edits: Sequence[KeyedEdit]) -> None:
        """Apply the edits as one update, or as several if memory would not hold it."""
        if (
            edits
            and sum(bool(edit.sequence) and not edit.kept for edit in edits) == self.sequences > 0
        ):
            self.clear()
            edits = [edit for edit in edits if not edit.sequence]
        for edit in edits:
            if not edit.sequence:
                edit.sequence = self._next_sequence
                self._next_sequence += 1
        if edits and self.crowned:
            self._changes.add(self.id, edits, self.sequences)

        waiting, capacity = deque(edits), tree_capacity()
        if self._building_is_cheaper(edits, capacity):
            self._defer(waiting.copy())
            return
        if not self.events:
            self._defer(_next_step(waiting, capacity))
        while waiting:
            build_stale([self])
            room = min(memory_budget() // _UPDATE_BYTES, _MAX_UPDATE_EVENTS)
            self._update(_next_step(waiting, room))

    def clear(self) -> None:
        """Remove every sequence, with no need to read the tree."""
        self._session.run("clear_tree", {"tree": self.id})
        if self.crowned:
            self._changes.add_whole(self.id, self.events)
        self._on_stats(UpdateStats(events_added=self._unbuilt, events_removed=self.events))
        self.sequences = self.events = self._unbuilt = 0
        self._nodes = self._next_node = self._next_sequence = 1
        self.stale = False

    def _built(self, nodes: int) -> None:
        self._nodes = self._next_node = nodes
        added, self._unbuilt, self.stale = self._unbuilt, 0, False
        self._on_stats(UpdateStats(events_added=added, nodes_written=self.events + nodes))

    def _building_is_cheaper(self, edits: Sequence[KeyedEdit], capacity: int) -> bool:
        added, removed = sum(e.added for e in edits), sum(e.removed for e in edits)
        size = self.events + added - removed
        if size > capacity:
            return False
        if self.stale or not self.events or self._next_node > _IDS_RUN_SHORT:
            return True
        return added + removed >= max(_SMALL_EDIT, size // _UPDATE_COST)

    def _defer(self, edits: Iterable[KeyedEdit]) -> None:
        edits = list(edits)
        extents = self._write_events(edits, event_rows.coded(self._session, self.id, edits))
        self._session.run("write_sequences", extents)
        self.stale = True
        self._unbuilt += sum(edit.added for edit in edits)
        self._on_stats(UpdateStats(events_removed=sum(edit.removed for edit in edits)))

    def _update(self, edits: list[KeyedEdit]) -> None:
        codes = event_rows.coded(self._session, self.id, edits)
        added, removed = sum(e.added for e in edits), sum(e.removed for e in edits)
        stored = PostgresTree(self._session, self.id, self._cap)
        spare_ids = self._spare_node_ids(added + _SPLITS_AT_AN_END * len(edits))
        # Nodes that outlive a collection would bring on a search of all the application's objects.
        with collector_paused(only_reads=True):
            outcome = update(stored, codes, self._cap, self._next_node, spare_ids)
        stored.write(outcome, self._write_events(edits, codes))
        self._nodes += len(outcome.new_nodes) - len(outcome.removed_nodes)
        self._next_node = outcome.next_node
        self._on_stats(UpdateStats(added, removed, outcome.nodes_read, outcome.nodes_written))

    def _spare_node_ids(self, wanted: int) -> list[int]:
        """Empty until a fifth of all ids are unused, so that finding them is quick."""
        if 4 * self._next_node < 5 * self._nodes:
            return []
        ((ids,),) = self._session.run("unused_node_ids", {"tree": self.id, "count": wanted})
        return list(ids)

    def _write_events(self, edits: list[KeyedEdit], codes: list[CodedEdit]) -> dict[str, object]:
        """Returns the parameters of `write_sequences`, which must follow."""
        event_rows.write_events(self._session, self.id, edits, codes)
        sequences = sum((e.new_start < e.new_end) - (e.start < e.end) for e in edits)
        events = sum(edit.added - edit.removed for edit in edits)
        self.sequences += sequences
        self.events += events
        return {
            "tree": self.id,
            "spans": records((edit.sequence, edit.new_start, edit.new_end) for edit in edits),
            "keys": texts(edit.key if edit.start == edit.end else None for edit in edits),
            "sequences": sequences,
            "events": events,
            "next_sequence": self._next_sequence,
            "latest": _latest_time(edits),
        }


def build_stale(
    trees: Iterable[TreeWriter], on_progress: Callable[[int], None] = lambda added: None
) -> None:
    """Make each stale tree that of its events. `on_progress` hears how many of one's are in."""
    if stale := {tree.id: tree for tree in trees if tree.stale}:
        first = next(iter(stale.values()))
        for id, nodes in build_trees(
            first._session,
            first._cap,
            {id: tree.events for id, tree in stale.items()},
            lambda id, share: on_progress(int(share * stale[id]._unbuilt)),
        ):
            stale[id]._built(nodes)


def _next_step(waiting: deque[KeyedEdit], room: int) -> list[KeyedEdit]:
    step = []
    while waiting and (size := waiting[0].added + waiting[0].removed) <= room:
        step.append(waiting.popleft())
        room -= size
    if not step:
        first, waiting[0] = waiting[0].split(room)
        step.append(first)
    return step


def _latest_time(edits: Iterable[KeyedEdit]) -> str:
    """An event with no time never expires, as if it were later than all."""
    latest = []
    for events in (events for edit in edits for events in (edit.prefix, edit.suffix) if events):
        if (time := events.latest()) is None:
            return "infinity"
        latest.append(time)
    return max(latest).isoformat() if latest else "-infinity"
