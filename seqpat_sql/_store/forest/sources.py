"""Turns operations on source keys and raw events into operations on a dataset's sequences.

With a session gap or collapsing, each source has a row that holds its `End`, so an append reads no
event. The row is also the source's lock, since its sessions may lie in any trees. It is taken after
those trees, so that writers of one tree queue there and cannot deadlock over it.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from seqpat_sql._errors import AlreadyExistsError, InvalidInputError, NotFoundError
from seqpat_sql._records import ShapingStats
from seqpat_sql._session.statements import texts
from seqpat_sql._shaping.shaper import End, Shaper, end_after
from seqpat_sql._shaping.time_keys import TimeKey
from seqpat_sql._store.folding import Operation
from seqpat_sql._store.forest.writer import Writer


class _Sources(NamedTuple):
    """What is stored of the sources that some operations name."""

    ends: dict[str, End]
    sequences: dict[str, list[str]]
    """All the keys of each source that is deleted or replaced."""


class _Plan(NamedTuple):
    operations: list[Operation]
    ends: dict[str, End]
    counts: Counter[str]
    late: Counter[str]


class SourceWriter:
    """A `Writer` behind its dataset's shaping. With no shaping it passes operations straight on."""

    def __init__(self, writer: Writer):
        self.writer = writer
        self.shaper = Shaper(writer.shaping)
        self.skips_late = False
        self.late: Counter[str] = Counter()
        """How many events of each source were left out for being older than its last."""
        self._counts: Counter[str] = Counter()
        self._numbered: set[str] = set()

    @property
    def stats(self) -> ShapingStats:
        return ShapingStats(**self._counts)

    def apply(self, operations: Sequence[Operation]) -> None:
        shaping = self.writer.shaping
        operations = self._spelled_as_stored(operations)
        if any(shaping):
            raw = sum(len(op.events) for op in operations)
            if shaping.changes_items:
                operations = [
                    op._replace(events=self.shaper.cleaned(op.events)) for op in operations
                ]
            self._counts.update(events=raw, dropped=raw - sum(len(op.events) for op in operations))
        if shaping.looks_back and operations:
            self._apply_after_ends(operations)
        else:
            self.writer.apply(operations)

    def expire(self, before: datetime) -> None:
        self.writer.expire(before)
        if self.writer.shaping.looks_back and self.writer.stats.events_removed:
            self.writer.session.run("forget_empty_sources", {"dataset": self.writer.id})

    def _spelled_as_stored(self, operations: Sequence[Operation]) -> Sequence[Operation]:
        """Let keys and segments that hold a typed time find those stored in another spelling."""
        run, given = self.writer.session.run, {"dataset": self.writer.name}
        segments = [op.events.segments for op in operations if op.events.segments]
        if timed := [each for each in segments if TimeKey in map(type, each)]:
            used = {segment for (segment,) in run("segments_in_use", given)}
            for each in timed:
                each[:] = (text.as_in(used) if type(text) is TimeKey else text for text in each)
        keys = [key for op in operations if type(op.key) is TimeKey for key in op.key.spellings()]
        if not keys:
            return operations
        if self.writer.shaping.looks_back:
            used = set(self._read_ends(keys, lock=False))
        else:
            used = {key for (key,) in run("keys_in_use", given | {"keys": texts(keys)})}
        return [
            op._replace(key=op.key.as_in(used)) if type(op.key) is TimeKey else op
            for op in operations
        ]

    def _apply_after_ends(self, operations: Sequence[Operation]) -> None:
        self.writer.refuse_numbered(self._numbered, operations)
        sources = self._read(operations, lock=False)
        while True:
            plan = self._plan(operations, sources)
            stored = self.writer.lock_homes(plan.operations)
            planned_for = operations, sources
            operations = self._with_numbers(operations)
            sources = self._read(operations, lock=True)
            if (operations, sources) == planned_for:
                break
        self.writer.apply_locked(plan.operations, stored)
        write_ends(self.writer, sources.ends, plan.ends)
        self._counts += plan.counts
        self.late += plan.late

    def _with_numbers(self, operations: Sequence[Operation]) -> Sequence[Operation]:
        """Give each operation with no key the next number that is no source's."""
        if not (keyless := sum(op.key is None for op in operations)):
            return operations
        free: list[str] = []
        while len(free) < keyless:
            keys = self.writer.unused_keys(keyless - len(free), operations)
            used = self._read_ends(keys, lock=False)
            free += (key for key in keys if key not in used)
        self._numbered.update(free)
        numbers = iter(free)
        return [op if op.key else op._replace(key=next(numbers)) for op in operations]

    def _read(self, operations: Sequence[Operation], *, lock: bool) -> _Sources:
        ends = self._read_ends(list({op.key for op in operations if op.key}), lock=lock)
        emptied = ends.keys() & {op.key for op in operations if op.kind in ("delete", "replace")}
        if not emptied or not self.writer.shaping.session_gap:
            return _Sources(ends, {source: [source] for source in emptied})
        given = {"dataset": self.writer.id, "sources": list(emptied)}
        return _Sources(ends, dict(self.writer.session.run("read_sessions", given)))

    def _read_ends(self, sources: list[str], *, lock: bool) -> dict[str, End]:
        given = {"dataset": self.writer.id, "sources": sources, "lock": lock}
        return {
            source: End(sequence, item, time and time.replace(tzinfo=UTC))
            for source, sequence, item, time in self.writer.session.run("read_sources", given)
        }

    def _plan(self, operations: Sequence[Operation], sources: _Sources) -> _Plan:
        plan = _Plan([], sources.ends.copy(), Counter(), Counter())
        sequences = {source: keys.copy() for source, keys in sources.sequences.items()}
        for kind, source, events, _, _ in operations:
            self._check(kind, source, source in plan.ends, source in sources.ends)
            end = plan.ends.get(source) if source and kind == "append" else None
            if source and self.skips_late:
                given, events = events, self.shaper.in_time(events, end)
                plan.late[source] += len(given) - len(events)
            pieces = self.shaper.pieces(source or "", events, end)
            begun = [piece.key for piece in pieces if not piece.continues]
            if source and kind in ("delete", "replace"):
                gone = set(sequences.pop(source, ())).difference(begun)
                plan.operations.extend(Operation("replace", key) for key in sorted(gone))
                plan.ends.pop(source, None)
            plan.operations.extend(
                Operation(kind, source and piece.key, piece.events)
                for piece in pieces
                if piece.events
            )
            if source and pieces:
                plan.ends[source] = end_after(events, pieces)
                sequences.setdefault(source, []).extend(begun)
            plan.counts["collapsed"] += len(events) - sum(len(piece.events) for piece in pieces)
            plan.counts["sessions"] += len(begun) if self.writer.shaping.session_gap else 0
        return plan

    def _check(self, kind: str, source: str | None, exists: bool, is_stored: bool) -> None:
        name = self.writer.name
        if kind in ("prepend", "trim"):
            why = "has a session gap" if self.writer.shaping.session_gap else "collapses repeats"
            raise InvalidInputError(
                f"dataset {name!r} {why}, so it cannot {kind}. Use replace, delete or expire."
            )
        if kind == "insert" and exists:
            if not is_stored:
                raise AlreadyExistsError(f"the key {source!r} comes twice in this update")
            raise AlreadyExistsError(f"dataset {name!r} already has events of the key {source!r}")
        if kind == "delete" and not exists:
            hint = ". Give a source key, not a session's." if "@" in (source or "") else ""
            raise NotFoundError(
                f"dataset {name!r} has no events of the key {source!r}"
                + (hint if self.writer.shaping.session_gap else "")
            )


def write_ends(writer: Writer, old: Mapping[str, End], new: Mapping[str, End]) -> None:
    """Store where sources now stand. Those in `old` are locked."""
    changed = {source: end for source, end in new.items() if old.get(source) != end}
    writer.session.run(
        "write_sources",
        {
            "dataset": writer.id,
            "gone": list(old.keys() - new.keys()),
            "sources": list(changed),
            "sequences": [end.sequence for end in changed.values()],
            "items": [end.item for end in changed.values()],
            "times": [end.time and end.time.isoformat() for end in changed.values()],
            "stored": [source in old for source in changed],
        },
    )
