"""Folds any mix of operations into one edit at the ends of each sequence."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self

from seqpat_sql._errors import AlreadyExistsError, InvalidInputError, NotFoundError
from seqpat_sql._shaping.event_list import EventList, Stored, comparable
from seqpat_sql._store.partitions import Partition, Partitioning
from seqpat_sql._tree.overlap import longest_common_run
from seqpat_sql._tree.rows import Edit


def _no_events() -> EventList:
    return EventList([])


class Operation(NamedTuple):
    """One call of the user's. An insert with no key takes the next unused number."""

    kind: Literal["insert", "delete", "append", "prepend", "trim", "replace"]
    key: str | None
    events: EventList = _no_events()
    first: int = 0
    last: int = 0


@dataclass(slots=True)
class KeyedEdit(Edit[EventList]):
    """An edit as the dataset has it: by key, with whole events. A new sequence has no id yet."""

    key: str
    tree: int = 0
    partition: Partition | None = None
    """Where the sequence will be."""
    replaces: bool = False
    """Whether `suffix` is a whole new content, part of which may be there already."""

    @classmethod
    def of(cls, key: str, tree: int = 0, sequence: int = 0, start: int = 1, end: int = 1) -> Self:
        """The edit that leaves a sequence as it is."""
        return cls(sequence, start, end, start, end, _no_events(), _no_events(), key, tree)

    def fold(self, operation: Operation, dataset: str, partitioning: Partitioning) -> None:
        """Take in one more operation. Its events are left as they are, for a retry."""
        kind, length = operation.kind, self.new_end - self.new_start
        if operation.events and not length:
            self.partition = partitioning.of(operation.events, self.key)
        if kind == "insert" and length:
            if not self.sequence:
                raise AlreadyExistsError(f"sequence {self.key!r} comes twice in this update")
            raise AlreadyExistsError(f"dataset {dataset!r} already has a sequence {self.key!r}")
        if kind in ("delete", "trim") and not length:
            raise NotFoundError(f"dataset {dataset!r} has no sequence {self.key!r}")
        if kind == "trim":
            if operation.first + operation.last > length:
                raise InvalidInputError(
                    f"cannot trim {operation.first + operation.last:,} events from sequence "
                    f"{self.key!r}, which has {length:,}"
                )
            self._trim(operation.first, operation.last)
        elif kind == "prepend":
            self.prefix, behind = operation.events[:], self.prefix
            self.prefix.extend(behind)
        else:
            if kind in ("delete", "replace"):
                self._trim(length, 0)
                self.replaces = kind == "replace"
            self.suffix.extend(operation.events)

    def _trim(self, first: int, last: int) -> None:
        before, kept, after = len(self.prefix), self.kept, len(self.suffix)
        stop = before + kept + after - last
        self.prefix = self.prefix[first:stop]
        self.suffix = self.suffix[max(first - before - kept, 0) : max(stop - before - kept, 0)]
        self.keep_end = self.keep_start + min(max(stop - before, 0), kept)
        self.keep_start += min(max(first - before, 0), kept)

    def keep_what_is_shared(self, old: Iterable[Stored]) -> None:
        """Turn a replacement into the fewest edits at the ends."""
        content = self._content()
        codes: dict[Stored, int] = {}
        old_codes, new_codes = (
            [codes.setdefault(comparable(event), len(codes) + 1) for event in events]
            for events in (old, content.rows())
        )
        in_old, in_new, length = longest_common_run(old_codes, new_codes)
        self.keep_start = self.start + in_old
        self.keep_end = self.keep_start + length
        self.prefix, self.suffix = content[:in_new], content[in_new + length :]

    def _content(self) -> EventList:
        if self.prefix:
            self.prefix.extend(self.suffix)
            self.prefix, self.suffix = _no_events(), self.prefix
        return self.suffix

    def settled(self) -> list[Self]:
        """What is left to do. A sequence that keeps no event is removed, and a new one made."""
        if self.kept:
            return [self] if self.added or self.removed else []
        if not self.sequence:
            return [self] if self._content() else []
        edits = [self.of(self.key, self.tree, self.sequence, self.start, self.end)]
        edits[0].keep_start = self.end
        if self.added:
            edits.append(self.of(self.key, self.tree))
            edits[-1].suffix, edits[-1].partition = self._content(), self.partition
        return edits

    def split(self, events: int) -> tuple[Self, Self]:
        """A first step that touches up to `events` events, and what remains after it."""
        step = self.of(self.key, self.tree, self.sequence, self.start, self.end)
        rest = replace(self)
        if self.keep_start > self.start:
            step.keep_start = rest.start = min(self.start + events, self.keep_start)
        elif self.keep_end < self.end:
            step.keep_end = rest.end = max(self.end - events, self.keep_end)
        elif self.suffix:
            step.suffix, rest.suffix = self.suffix[:events], self.suffix[events:]
            rest.keep_end = rest.end = step.new_end
        else:
            step.prefix, rest.prefix = self.prefix[-events:], self.prefix[:-events]
            rest.keep_start = rest.start = step.new_start
        return step, rest
